package orders

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
)

// place is a cell, or with row 0 a whole sheet.
type place struct {
	sheet       string
	row, column int
}

func (p place) cell() string {
	if p.row == 0 {
		return ""
	}
	return grid.Reference(p.row, p.column)
}

// from names p for a message about another place.
func (p place) from(other place) string {
	if p.sheet != other.sheet {
		return fmt.Sprintf("sheet %q, cell %s", p.sheet, p.cell())
	}
	return "cell " + p.cell()
}

// finding is a problem that has not yet been grouped with its like.
type finding struct {
	place
	what, fix string
}

func (f finding) problem() source.Problem {
	return source.Problem{Sheet: f.sheet, Cell: f.cell(), What: f.what, Fix: f.fix}
}

// verdict gathers what there is to say about a sheet.
type verdict struct {
	out              *source.Sheet
	errors, warnings []finding
}

func (r *verdict) fail(at place, what, fix string) {
	r.errors = append(r.errors, finding{at, what, fix})
}

func (r *verdict) warn(at place, what, fix string) {
	r.warnings = append(r.warnings, finding{at, what, fix})
}

func (r *verdict) assume(format string, args ...any) {
	r.out.Assumptions = append(r.out.Assumptions, fmt.Sprintf(format, args...))
}

func (r *verdict) understand(format string, args ...any) {
	r.out.Understood = append(r.out.Understood, fmt.Sprintf(format, args...))
}

func (r *verdict) finish() {
	r.out.Errors, r.out.Warnings = r.group(r.errors), append(r.out.Warnings, r.group(r.warnings)...)
}

// mostPerColumn keeps a column that is wrong throughout from burying the other problems.
const mostPerColumn = 50

// group orders findings by column and row, and makes one of those in a column
// that say the same.
func (r *verdict) group(findings []finding) []source.Problem {
	elsewhere := func(f finding) string {
		if f.sheet == r.out.Name {
			return ""
		}
		return f.sheet
	}
	slices.SortStableFunc(findings, func(a, b finding) int {
		return cmp.Or(cmp.Compare(elsewhere(a), elsewhere(b)), a.column-b.column, a.row-b.row)
	})
	var problems []source.Problem
	for len(findings) > 0 {
		n := slices.IndexFunc(findings, func(f finding) bool { return f.sheet != findings[0].sheet || f.column != findings[0].column })
		if n < 0 {
			n = len(findings)
		}
		problems, findings = append(problems, groupColumn(findings[:n])...), findings[n:]
	}
	return problems
}

func groupColumn(findings []finding) []source.Problem {
	var firsts []finding
	var rest []string
	repeats := map[string][]string{}
	seen := map[finding]bool{}
	for _, f := range findings {
		cells, known := repeats[f.what]
		switch {
		case seen[f]: // a customer's fault comes with each of its orders
		case known:
			repeats[f.what] = append(cells, f.cell())
		case len(firsts) < mostPerColumn:
			firsts, repeats[f.what] = append(firsts, f), nil
		default:
			rest = append(rest, f.cell())
		}
		seen[f] = true
	}
	var problems []source.Problem
	for _, f := range firsts {
		if cells := repeats[f.what]; len(cells) > 0 {
			f.what += " (also in " + some(cells) + ")"
		}
		problems = append(problems, f.problem())
	}
	if len(rest) > 0 {
		problems = append(problems, source.Problem{Sheet: findings[0].sheet,
			What: fmt.Sprintf("column %s has more problems, in %s", grid.ColumnName(findings[0].column), some(rest))})
	}
	return problems
}

// some lists the first of many items, and counts the others.
func some(items []string) string {
	const most = 8
	if len(items) > most {
		items = append(items[:most-1:most-1], strconv.Itoa(len(items)-most+1)+" more")
	}
	return list(items)
}

func list(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// rowList returns "row 3" or "rows 3, 5 and 9".
func rowList(rows []int) string {
	numbers := make([]string, len(rows))
	for i, row := range rows {
		numbers[i] = strconv.Itoa(row)
	}
	if len(rows) == 1 {
		return "row " + numbers[0]
	}
	return "rows " + some(numbers)
}
