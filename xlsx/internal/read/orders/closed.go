package orders

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/rows"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// chooseClosers finds the columns that can say that an order is not to be made. An export may have several.
func (r *reader) chooseClosers() {
	r.columns.JudgeBy(func(row *grid.Row) bool { return column.HasDigit(r.columns.Work(row)) })
	for _, f := range []header.Field{header.Status, header.Shipped} {
		for _, c := range r.columns.Fitting(f) {
			// A "State" may be part of an address.
			isKnown := func(row *grid.Row) bool { return r.stateOf(c.At(row)) != header.Unknown }
			if f == header.Shipped || c.Sureness() >= header.Exact || strings.Contains(value.Key(c.Text), "status") || slices.ContainsFunc(r.rows, isKnown) {
				r.closers, r.columns.Set[f] = append(r.closers, c), cmp.Or(r.column(f), c)
				rows.ResolveDittos(c, r.rows, r.Report)
			}
		}
	}
}

func (r *reader) stateOf(cell grid.Cell) header.State {
	const remembered = 1000
	text := cell.String()
	state, ok := r.states[text]
	if ok {
		return state
	}
	state = header.StateOf(text)
	if slices.ContainsFunc(r.Settings.LeaveOut, func(named string) bool { return value.NameKey(named) == value.NameKey(text) }) {
		state = header.Closed
	}
	if len(r.states) < remembered {
		r.states[text] = state
	}
	return state
}

// whyClosed returns why an order's status or shipment leaves it out, or nothing.
func (r *reader) whyClosed(row *grid.Row) string {
	for _, c := range r.closers {
		cell := c.At(row)
		if column.IsNoDate(cell) && c.Field == header.Shipped || value.IsBlank(cell) {
			continue
		}
		yes, _, isAnswer := value.Answer(cell.String())
		switch {
		case c.Field == header.Status:
			if r.stateOf(cell) == header.Closed {
				return "its status is " + value.Quote(cell.String())
			}
		case column.IsDay(cell):
			if !r.isAhead(cell) {
				return "it has a date under " + value.Quote(c.Text)
			}
		case yes || !isAnswer && r.stateOf(cell) == header.Closed:
			return "it is marked under " + value.Quote(c.Text)
		}
	}
	return ""
}

// isAhead reports whether a date is still to come, however its day and month are read.
func (r *reader) isAhead(cell grid.Cell) bool {
	if date, ok := value.AsDate(cell); ok {
		cell = date
	}
	for _, order := range []value.DateOrder{value.DayFirst, value.MonthFirst} {
		t, _, err := value.Moment(cell, cmp.Or(r.Settings.DateOrder, order))
		if day := t.Truncate(24 * time.Hour); err == nil && (!day.After(r.Settings.Today) || !day.After(r.Settings.Start)) {
			return false
		}
	}
	return true
}

// leaveOutClosed keeps only the orders of which something is left to make.
func (r *reader) leaveOutClosed() {
	all := len(r.rows)
	r.rows = slices.DeleteFunc(slices.Clone(r.rows), func(row *grid.Row) bool {
		why := r.whyClosed(row)
		if why == "" && r.isMade(row) {
			why = "nothing of it is left to make"
		}
		if id := r.column(header.Order).At(row); why != "" {
			r.Out.LeftOut = append(r.Out.LeftOut, source.LeftOut{ID: cmp.Or(id.String(), strconv.Itoa(row.Number)), Row: row.Number, Why: why})
		}
		return why != ""
	})
	if len(r.rows) == 0 && all > 0 && !r.Failed() {
		r.Out.NothingLeft = true
		r.Fail(r.corner(), fmt.Sprintf("no order is left to make: all are left out, such as %s, since %s", value.Quote(r.Out.LeftOut[0].ID), r.Out.LeftOut[0].Why),
			"to plan them all the same, turn that column off, as with --column status=none")
	}
	for _, c := range r.closers {
		r.mentionOpen(c)
	}
}

func (r *reader) isMade(row *grid.Row) bool {
	if c := r.column(header.Remaining); c.Has(row) {
		span, err := value.Length(c.At(row), c.Decimal, c.MinutesFirst)
		return err == nil && span.Number <= 0
	}
	if !r.isPartial(row) {
		return false
	}
	n, _, fault := r.quantity(row)
	return fault == nil && n <= 0
}

// mentionOpen tells of the planned orders whose status or shipment was not understood for certain.
func (r *reader) mentionOpen(c *column.Column) {
	const fix = `name the values that mean done or cancelled in "Leave out status" on the Settings sheet`
	var unknown []string
	seen := map[string]bool{}
	for _, row := range r.rows {
		cell := c.At(row)
		if column.IsNoDate(cell) {
			continue
		}
		_, _, isAnswer := value.Answer(cell.String())
		switch state := r.stateOf(cell); {
		case c.Field == header.Shipped && column.IsDay(cell):
			r.Warn(c.Place(row), fmt.Sprintf("the date under %s is still to come, so the order is planned", value.Quote(c.Text)), "")
		case c.Field == header.Shipped && isAnswer, state == header.ToMake:
		case state == header.Doubtful || c.Field == header.Shipped:
			r.Warn(c.Place(row), fmt.Sprintf("%s is taken for open, so the order is planned", value.Quote(cell.String())), fix)
		case !seen[cell.String()]:
			seen[cell.String()], unknown = true, append(unknown, cell.String())
		}
	}
	if unknown != nil {
		r.Assume("the orders with %s under %s are still to be made; %s", finding.SomeQuoted(unknown), value.Quote(c.Text), fix)
	}
}
