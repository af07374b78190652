package plant

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// Complete adds to a book what the settings and the tables say of the plant: its
// calendar if it is dated, its machines' hours, and its changeovers. The book has
// its orders, its machines' names and its unit. Assumptions and warnings go to
// out, and errors are returned.
func (ts Tables) Complete(book *planner.OrderBook, s *settings.Settings, dated bool, out *source.Sheet) []source.Problem {
	r := &reader{tables: ts, book: book, settings: s, out: out}
	if dated {
		r.addCalendar()
		book.MostDaysEarly, out.FrozenDays = s.MostDaysEarly, s.FrozenDays
	} else {
		r.warnOfNoDates()
	}
	r.addChangeovers()
	const most = 50 // so that a column that is wrong throughout does not bury the other problems
	if more := len(r.errors) - most; more > 0 {
		return append(r.errors[:most], source.Problem{Sheet: r.errors[most].Sheet, What: fmt.Sprintf("there are %d more problems", more)})
	}
	return r.errors
}

type reader struct {
	tables   Tables
	book     *planner.OrderBook
	settings *settings.Settings
	out      *source.Sheet
	errors   []source.Problem
}

// spot is a cell and its place.
type spot struct {
	grid.Cell
	sheet string
	at    grid.Address
}

func (s spot) isBlank() bool { return value.IsBlank(s.Cell) }

func (s spot) problem(what, fix string) source.Problem {
	return source.Problem{Sheet: s.sheet, Cell: s.at.String(), What: what, Fix: fix}
}

// seenFrom names s for a message about another cell.
func (s spot) seenFrom(other spot) string {
	if s.sheet != other.sheet {
		return fmt.Sprintf("sheet %q, cell %s", s.sheet, s.at)
	}
	return "cell " + s.at.String()
}

func (r *reader) fail(s spot, what, fix string) {
	if p := s.problem(what, fix); len(r.errors) == 0 || r.errors[len(r.errors)-1] != p {
		r.errors = append(r.errors, p)
	}
}

// fits reports whether a cell was read without an error, and else notes the error.
func (r *reader) fits(s spot, f field, err error, advice string) bool {
	if err = cmp.Or(value.Failure(s.Cell), err); err != nil {
		r.fail(s, fmt.Sprintf("%s %s %v", f, value.Quote(s.String()), err), value.Advice(err, advice))
	}
	return err == nil
}

func (r *reader) warn(p source.Problem) {
	if !slices.Contains(r.out.Warnings, p) {
		r.out.Warnings = append(r.out.Warnings, p)
	}
}

func (r *reader) assume(text string) { r.out.Assumptions = append(r.out.Assumptions, text) }

// accept reads a table, and reports whether it counts. One that goes by other
// names than ours and has faults may be meant for something else, and does not.
func (r *reader) accept(t *Table, read func()) bool {
	before := len(r.errors)
	read()
	if !t.loose || len(r.errors) == before {
		return true
	}
	p := r.errors[before]
	p.What += fmt.Sprintf(", so this is not read as a table of the kind %q", t.Kind)
	r.errors = r.errors[:before]
	r.warn(p)
	return false
}

func (r *reader) warnOfNoDates() {
	const what, fix = "%s has no effect, since the orders have no dates", `give due dates, or set "Start"`
	for _, t := range slices.Concat(r.tables.of(Calendar), r.tables.of(Machines)) {
		timed := slices.ContainsFunc(t.rows, func(row *grid.Row) bool {
			return !t.cell(row, hoursField).isBlank() || !t.cell(row, daysField).isBlank() || !t.cell(row, freeField).isBlank()
		})
		if timed {
			r.warn(source.Problem{Sheet: t.sheet.Name, What: fmt.Sprintf(what, "the working time in this table"), Fix: fix})
		}
	}
	if r.settings.MostDaysEarly != nil {
		r.warn(source.Problem{Sheet: r.out.Name, What: fmt.Sprintf(what, `"Most days early"`), Fix: fix})
	}
	if r.settings.FrozenDays > 0 {
		r.warn(source.Problem{Sheet: r.out.Name, What: fmt.Sprintf(what, `"Frozen days"`), Fix: fix})
	}
}

// some lists the first of many items, and counts the others.
func some(items []string) string {
	const most = 8
	if len(items) > most {
		items = append(items[:most-1:most-1], strconv.Itoa(len(items)-most+1)+" more")
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
