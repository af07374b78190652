package orders

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

func (r *reader) isDated() bool { return r.dues.dated || !r.Settings.Start.IsZero() }

// addCalendar gives a book with dates its calendar.
func (r *reader) addCalendar(book *planner.OrderBook) {
	if !r.isDated() {
		return
	}
	s := r.Settings
	c := &planner.Calendar{Start: s.Start, WorkingDays: s.WorkingDays, Shifts: s.Shifts, Holidays: s.Holidays, CutOff: s.CutOff}
	if c.Start.IsZero() {
		c.Start = s.Today
		r.assume(`the work starts today, %s, since no "Start" is set`, c.Start.Format(dayLayout))
	}
	if s.StartSaved && c.Start.Before(s.Today) {
		r.warn(place{sheet: r.out.Name}, fmt.Sprintf(`"Start" is a formula that moves with the day, but still holds %s from when the workbook was last saved`,
			c.Start.Format(dayLayout)), `for the day of the run, type "today" or leave it blank`)
	}
	if c.WorkingDays == nil {
		c.WorkingDays = []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
		r.assume(`the machine works Mon-Fri, since no "Working days" are set`)
	}
	if c.Shifts == nil {
		c.Shifts = []planner.Shift{{From: 8 * time.Hour, To: 16 * time.Hour}}
		r.assume(`the machine works 08:00-16:00, since no "Working hours" are set`)
	}
	// A day begins with its own first shift, not with the end of the night before.
	if !s.StartTimed || value.IsMidnight(c.Start) && c.Shifts[len(c.Shifts)-1].To <= 24*time.Hour {
		c.Start = c.Start.Add(c.Shifts[0].From)
	}
	if c.CutOff == 0 && slices.ContainsFunc(book.Orders, func(o planner.Order) bool { return o.Due.Kind == planner.DueOn }) {
		r.assume(`a due date without a time means the end of that day, since no "Dispatch cut-off" is set`)
	}
	book.Calendar, book.Unit = c, cmp.Or(book.Unit, planner.Hours)
	r.warnOfStart(book)
}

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

func describeCalendar(c *planner.Calendar) string {
	var shifts []string
	for _, s := range c.Shifts {
		shifts = append(shifts, value.ShowClock(s.From)+"-"+value.ShowClock(s.To))
	}
	text := fmt.Sprintf("start %s; %s; %s", c.Start.Format(dayLayout+" 15:04"), describeDays(c.WorkingDays), strings.Join(shifts, ", "))
	if c.CutOff != 0 {
		text += "; dispatch cut-off " + value.ShowClock(c.CutOff)
	}
	var holidays []string
	for _, day := range c.Holidays {
		holidays = append(holidays, day.Format(time.DateOnly))
	}
	if holidays != nil {
		text += "; holidays " + some(holidays)
	}
	return text
}

// describeDays returns such as "Mon-Wed, Sat".
func describeDays(days []time.Weekday) string {
	works := func(day int) bool { return day <= 7 && slices.Contains(days, time.Weekday(day%7)) }
	name := func(day int) string { return time.Weekday(day % 7).String()[:3] }
	var runs []string
	for day := 1; day <= 7; day++ {
		first := day
		if !works(first) {
			continue
		}
		for works(day + 1) {
			day++
		}
		if runs = append(runs, name(first)); day > first {
			runs[len(runs)-1] += "-" + name(day)
		}
	}
	return strings.Join(runs, ", ")
}
