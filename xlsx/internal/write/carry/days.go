package carry

import (
	"slices"
	"time"

	"batchplan/planner"
)

// endOfDays returns the end of so many working days from the start. The day of
// the start counts if work is left in it, and a night shift belongs to the day on which it begins.
func endOfDays(c *planner.Calendar, days int) time.Time {
	const day, longestPause = 24 * time.Hour, 3660 // in days; the machines may work while the plant's own calendar never does
	hour, minute, second := c.Start.Clock()
	start := midnight(c.Start).Add(time.Duration(3600*hour+60*minute+second) * time.Second)
	end := start
	for date, idle := midnight(start), 0; days > 0 && idle < longestPause; date, idle = date.Add(day), idle+1 {
		var last time.Duration
		for _, shift := range shiftsOn(c, date) {
			last = max(last, shift.To)
		}
		if last > 0 && date.Add(last).After(start) {
			end, days, idle = date.Add(max(last, day)), days-1, 0
		}
	}
	return end
}

func shiftsOn(c *planner.Calendar, date time.Time) []planner.Shift {
	for _, e := range slices.Backward(c.Exceptions) {
		if date.Equal(midnight(e.Date)) || date.After(midnight(e.Date)) && !date.After(midnight(e.Until)) {
			return e.Shifts
		}
	}
	if slices.ContainsFunc(c.Holidays, func(holiday time.Time) bool { return date.Equal(midnight(holiday)) }) {
		return nil
	}
	if shifts, ok := c.WeekdayShifts[date.Weekday()]; ok || !slices.Contains(c.WorkingDays, date.Weekday()) {
		return shifts
	}
	return c.Shifts
}

// midnight returns the start of a day on the wall clock, held in UTC as a plan's times are.
func midnight(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
}
