package orders

import (
	"fmt"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/measure"
	"batchplan/xlsx/internal/read/plant"
)

// settleVagueDates moves "ASAP" to the first working day, and a week to its last.
func settleVagueDates(book *planner.OrderBook, drafts []draft) {
	const week, year = 7, 366
	for i := range drafts {
		o := &book.Orders[i]
		from, step, days := o.Due.Date, 1, 0
		switch drafts[i].vague {
		case measure.FirstDay:
			from, days = book.Calendar.Start.Truncate(24*time.Hour), year
		case measure.EndOfWeek:
			from, step, days = from.AddDate(0, 0, week-1), -1, week
		}
		o.Due.Date = from
		for n := range days {
			if day := from.AddDate(0, 0, n*step); plant.Works(book, o.Machine, day) {
				o.Due.Date = day
				break
			}
		}
	}
}

// warnOfStart points out due dates that are so far from the start that one or
// the other is likely a slip, such as last month's Start or a mistyped year.
func (r *reader) warnOfStart(book *planner.OrderBook) {
	const (
		farAhead, farYears = 90, 5 // days, and years
		standInYear        = 2099  // from here on, a date stands for "no deadline"
	)
	start := book.Calendar.Start
	dated, past, ahead := 0, 0, 0
	var ancient, distant []int
	for i, o := range book.Orders {
		if o.Due.Kind != planner.DueOn && o.Due.Kind != planner.DueAt || o.Due.Date.Year() > 9000 {
			continue
		}
		dated++
		if o.Due.Date.Before(start.Truncate(24 * time.Hour)) {
			past++
		} else if o.Due.Date.After(start.AddDate(0, 0, farAhead)) {
			ahead++
		}
		if o.Due.Date.Before(start.AddDate(0, -11, 0)) {
			ancient = append(ancient, r.Out.Rows[i])
		} else if o.Due.Date.After(start.AddDate(farYears, 0, 0)) && o.Due.Date.Year() < standInYear {
			distant = append(distant, r.Out.Rows[i])
		}
	}
	const fix = `check "Start" on the Settings sheet, or pass --start`
	switch sheet := r.Sheet(); {
	case dated == 0:
	case past == dated:
		r.Warn(sheet, fmt.Sprintf("every due date is before the start, %s", start.Format(plant.DayLayout)), fix)
	case ahead == dated:
		r.Warn(sheet, fmt.Sprintf("every due date is more than %d days after the start, %s", farAhead, start.Format(plant.DayLayout)), fix)
	default:
		for _, row := range ancient {
			r.Warn(r.column(header.Due).Place(&grid.Row{Number: row}), "the order was due about a year or more before the start", "check its year")
		}
		for _, row := range distant {
			r.Warn(r.column(header.Due).Place(&grid.Row{Number: row}), fmt.Sprintf("the order is due more than %d years after the start", farYears), "check its year")
		}
	}
}
