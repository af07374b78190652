// Package finding gathers what there is to say about a sheet, and makes one
// message of the cells of a column that have the same problem.
package finding

import (
	"cmp"
	"fmt"
	"slices"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
)

// Place is a cell, or with Row 0 a whole sheet.
type Place struct {
	Sheet       string
	Row, Column int
}

// Cell returns such as "C7", or nothing for a whole sheet.
func (p Place) Cell() string {
	if p.Row == 0 {
		return ""
	}
	return grid.Reference(p.Row, p.Column)
}

// From names p for a message about another place.
func (p Place) From(other Place) string {
	if p.Sheet != other.Sheet {
		return fmt.Sprintf("sheet %q, cell %s", p.Sheet, p.Cell())
	}
	return "cell " + p.Cell()
}

// Finding is a problem that has not yet been grouped with its like.
type Finding struct {
	Place
	What, Fix string

	// Want is true if nothing is wrong with the cell, but a fact about the plant is lacking.
	Want bool
}

// At returns a finding.
func At(at Place, what, fix string) *Finding { return &Finding{Place: at, What: what, Fix: fix} }

// Want returns a finding about a fact that is lacking.
func Want(at Place, what, fix string) *Finding {
	return &Finding{Place: at, What: what, Fix: fix, Want: true}
}

// Problem returns the finding as it is shown.
func (f Finding) Problem() source.Problem {
	return source.Problem{Sheet: f.Sheet, Cell: f.Cell(), What: f.What, Fix: f.Fix}
}

// Report gathers the findings about one order sheet.
type Report struct {
	Out              *source.Sheet
	errors, warnings groups
}

// NewReport returns an empty report on a sheet.
func NewReport(sheet string) *Report { return &Report{Out: &source.Sheet{Name: sheet}} }

// Sheet returns the place of the sheet as a whole.
func (r *Report) Sheet() Place { return Place{Sheet: r.Out.Name} }

// Add notes an error, unless it is nil.
func (r *Report) Add(f *Finding) {
	if f != nil {
		r.errors.add(*f)
		r.Out.WantsFacts = r.Out.WantsFacts || f.Want
	}
}

// Fail notes an error.
func (r *Report) Fail(at Place, what, fix string) { r.Add(At(at, what, fix)) }

// Failed reports whether there is an error.
func (r *Report) Failed() bool { return len(r.errors.list) > 0 }

// Warn notes a warning.
func (r *Report) Warn(at Place, what, fix string) { r.warnings.add(*At(at, what, fix)) }

// Assume notes what is taken for granted, once.
func (r *Report) Assume(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !slices.Contains(r.Out.Assumptions, line) {
		r.Out.Assumptions = append(r.Out.Assumptions, line)
	}
}

// Understand notes how something was read.
func (r *Report) Understand(format string, args ...any) {
	r.Out.Understood = append(r.Out.Understood, fmt.Sprintf(format, args...))
}

// Finish hands the errors and warnings to Out, by column and row.
func (r *Report) Finish() {
	r.Out.Errors = append(r.errors.problems(r.Out.Name), r.Out.Errors...)
	r.Out.Warnings = append(r.Out.Warnings, r.warnings.problems(r.Out.Name)...)
}

// group is the findings of one column that say the same.
type group struct {
	Finding
	rows []int32
}

type groups struct {
	list  []*group
	byKey map[Finding]*group
}

func (gs *groups) add(f Finding) {
	key := Finding{Place: Place{Sheet: f.Sheet, Column: f.Column}, What: f.What}
	g := gs.byKey[key]
	if g == nil {
		if gs.byKey == nil {
			gs.byKey = map[Finding]*group{}
		}
		g = &group{Finding: f}
		gs.byKey[key], gs.list = g, append(gs.list, g)
	}
	g.Row, g.rows = min(g.Row, f.Row), append(g.rows, int32(f.Row))
}

func (gs *groups) problems(home string) []source.Problem {
	// So many keep a column that is wrong throughout from burying the other problems.
	const mostPerColumn = 50
	elsewhere := func(g *group) string {
		if g.Sheet == home {
			return ""
		}
		return g.Sheet
	}
	list := gs.list
	slices.SortStableFunc(list, func(a, b *group) int {
		return cmp.Or(cmp.Compare(elsewhere(a), elsewhere(b)), a.Column-b.Column, a.Row-b.Row)
	})
	var problems []source.Problem
	for len(list) > 0 {
		first, rest := list[0], []int32(nil)
		for n := 0; len(list) > 0 && list[0].Sheet == first.Sheet && list[0].Column == first.Column; n, list = n+1, list[1:] {
			if n < mostPerColumn {
				problems = append(problems, list[0].problem())
			} else {
				rest = append(rest, list[0].rows...)
			}
		}
		if rest != nil {
			problems = append(problems, source.Problem{Sheet: first.Sheet,
				What: fmt.Sprintf("column %s has more problems, in %s", grid.ColumnName(first.Column), first.cells(distinct(rest)))})
		}
	}
	return problems
}

func (g *group) problem() source.Problem {
	p := g.Problem()
	if others := distinct(g.rows)[1:]; len(others) > 0 { // a customer's fault comes with each of its orders
		p.What += " (also in " + g.cells(others) + ")"
	}
	return p
}

func distinct(rows []int32) []int32 {
	slices.Sort(rows)
	return slices.Compact(rows)
}

func (g *group) cells(rows []int32) string {
	return someOf(len(rows), func(i int) string { return grid.Reference(int(rows[i]), g.Column) })
}
