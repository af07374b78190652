package measure

import (
	"cmp"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// surveyEarliest settles the order of day and month, and drops a column of dates from a book without any.
func (r *Reader) surveyEarliest() {
	c := r.columns[header.Earliest]
	if c == nil {
		return
	}
	if !r.IsDated() && c.Mostly(column.IsDate) {
		r.Warn(c.Head(), c.String()+" is not used, since the orders have no dates", `give due dates, or set "Start"`)
		r.columns[header.Earliest] = nil
		return
	}
	var texts value.Dates
	for _, row := range r.rows {
		if d, err := value.ParseDate(c.At(row).Text); err == nil {
			texts.See(d)
		}
	}
	order, _ := texts.Order()
	r.earliest = cmp.Or(c.DateOrder, r.settings.DateOrder, order, r.dues.order)
}

// Earliest reads when an order's material is there.
func (r *Reader) Earliest(row *grid.Row) (earliest planner.Earliest, fault *finding.Finding) {
	const advice = "enter a date such as 2026-03-20, a date and time, or leave it blank for at once"
	c := r.columns[header.Earliest]
	cell := c.At(row)
	switch week, isWeek := weekIn(c, cell); {
	case column.Says(cell, header.NoDeadline):
		r.Warn(c.Place(row), "there is no earliest start, so the order may start at once", "")
		return earliest, nil
	case column.IsNoDate(cell) || column.Says(cell, header.AtOnce):
		return earliest, nil
	case isWeek && r.IsDated():
		earliest.Date, fault = r.monday(c, row, week)
		return earliest, fault
	}
	date, serial := value.AsDate(cell)
	switch {
	case serial && r.dues.dated && c.Unit == planner.NoUnit:
		cell = date
	case column.IsDate(cell) && !r.IsDated():
		return earliest, c.Fault(row, value.ErrIsDate, "enter machine time since the start, like the due times")
	case column.IsDate(cell):
	case r.dues.dated && c.Unit == planner.NoUnit && (isBareNumber(cell, c.Decimal) || !isSpan(cell) || cell.Style().Format == grid.Clock):
		return earliest, c.Fault(row, cmp.Or(value.Failure(cell), value.ErrNotDate), advice)
	default:
		span, fault := r.span(c, row, advice)
		after, _ := r.units.length(span, 1)
		return planner.Earliest{After: max(0, after)}, fault
	}
	t, timed, err := value.Moment(cell, r.earliest)
	if err == nil && t.After(r.start().AddDate(50, 0, 0)) {
		err = value.ErrTooLarge
	}
	if err != nil {
		return earliest, c.Fault(row, err, advice)
	}
	return planner.Earliest{Date: t, Timed: timed && !value.IsMidnight(t)}, nil
}
