// Package status tells which orders of an export are done, shipped, cancelled or
// held. An order counts as open unless a column says otherwise for certain.
package status

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/rows"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/value"
)

// Reader reads the statuses and shipments of one table.
type Reader struct {
	Columns []*column.Column // an export may have several

	settings *settings.Settings
	report   *finding.Report
	states   map[string]header.State
}

// NewReader chooses the columns that can say that one of the orders is not to be made.
func NewReader(ch *column.Chooser, orders []*grid.Row, s *settings.Settings, report *finding.Report) *Reader {
	r := &Reader{settings: s, report: report, states: map[string]header.State{}}
	ch.JudgeBy(func(row *grid.Row) bool { return column.HasDigit(ch.Work(row)) })
	for _, f := range []header.Field{header.Status, header.Shipped} {
		for _, c := range ch.Fitting(f) {
			// A "State" may be part of an address.
			isKnown := func(row *grid.Row) bool { return r.stateOf(c.At(row)) != header.Unknown }
			if f == header.Shipped || c.Sureness() >= header.Exact || strings.Contains(value.Key(c.Text), "status") || slices.ContainsFunc(orders, isKnown) {
				r.Columns, ch.Set[f] = append(r.Columns, c), cmp.Or(ch.Set[f], c)
				rows.ResolveDittos(c, orders, report)
			}
		}
	}
	return r
}

func (r *Reader) stateOf(cell grid.Cell) header.State {
	const remembered = 1000
	text := cell.String()
	state, ok := r.states[text]
	if ok {
		return state
	}
	state = header.StateOf(text)
	if slices.ContainsFunc(r.settings.LeaveOut, func(named string) bool { return value.NameKey(named) == value.NameKey(text) }) {
		state = header.Closed
	}
	if len(r.states) < remembered {
		r.states[text] = state
	}
	return state
}

// WhyClosed returns why an order's status or shipment leaves it out, or nothing.
func (r *Reader) WhyClosed(row *grid.Row) string {
	for _, c := range r.Columns {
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
func (r *Reader) isAhead(cell grid.Cell) bool {
	if date, ok := value.AsDate(cell); ok {
		cell = date
	}
	for _, order := range []value.DateOrder{value.DayFirst, value.MonthFirst} {
		t, _, err := value.Moment(cell, cmp.Or(r.settings.DateOrder, order))
		if day := t.Truncate(24 * time.Hour); err == nil && (!day.After(r.settings.Today) || !day.After(r.settings.Start)) {
			return false
		}
	}
	return true
}

// MentionOpen tells of the planned orders whose status or shipment was not understood for certain.
func (r *Reader) MentionOpen(planned []*grid.Row) {
	for _, c := range r.Columns {
		r.mentionOpen(c, planned)
	}
}

func (r *Reader) mentionOpen(c *column.Column, planned []*grid.Row) {
	const fix = `name the values that mean done or cancelled in "Leave out status" on the Settings sheet`
	var unknown []string
	seen := map[string]bool{}
	for _, row := range planned {
		cell := c.At(row)
		if column.IsNoDate(cell) {
			continue
		}
		_, _, isAnswer := value.Answer(cell.String())
		switch state := r.stateOf(cell); {
		case c.Field == header.Shipped && column.IsDay(cell):
			r.report.Warn(c.Place(row), fmt.Sprintf("the date under %s is still to come, so the order is planned", value.Quote(c.Text)), "")
		case c.Field == header.Shipped && isAnswer, state == header.ToMake:
		case state == header.Doubtful || c.Field == header.Shipped:
			r.report.Warn(c.Place(row), fmt.Sprintf("%s is taken for open, so the order is planned", value.Quote(cell.String())), fix)
		case !seen[cell.String()]:
			seen[cell.String()], unknown = true, append(unknown, cell.String())
		}
	}
	if unknown != nil {
		r.report.Assume("the orders with %s under %s are still to be made; %s", finding.SomeQuoted(unknown), value.Quote(c.Text), fix)
	}
}
