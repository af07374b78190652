package orders

import (
	"fmt"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/header"
)

func (r *reader) isDated() bool { return r.dues.dated || !r.Settings.Start.IsZero() }

const dayLayout = "Mon 2006-01-02"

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
		past += one(o.Due.Date.Before(start.Truncate(24 * time.Hour)))
		ahead += one(o.Due.Date.After(start.AddDate(0, 0, farAhead)))
		if o.Due.Date.Before(start.AddDate(0, -11, 0)) {
			ancient = append(ancient, r.out.Rows[i])
		} else if o.Due.Date.After(start.AddDate(farYears, 0, 0)) && o.Due.Date.Year() < standInYear {
			distant = append(distant, r.out.Rows[i])
		}
	}
	const fix = `check "Start" on the Settings sheet, or pass --start`
	switch sheet := (place{sheet: r.out.Name}); {
	case dated == 0:
	case past == dated:
		r.warn(sheet, fmt.Sprintf("every due date is before the start, %s", start.Format(dayLayout)), fix)
	case ahead == dated:
		r.warn(sheet, fmt.Sprintf("every due date is more than %d days after the start, %s", farAhead, start.Format(dayLayout)), fix)
	default:
		for _, row := range ancient {
			r.warn(place{r.out.Name, row, r.columns[header.Due].Index}, "the order was due about a year or more before the start", "check its year")
		}
		for _, row := range distant {
			r.warn(place{r.out.Name, row, r.columns[header.Due].Index}, fmt.Sprintf("the order is due more than %d years after the start", farYears), "check its year")
		}
	}
}
