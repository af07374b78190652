// Package calendar converts between the plant's wall clock and machine time.
//
// Every answer comes from counting whole weeks and holidays, never from
// walking day by day, so a date in the year 9999 costs no more than tomorrow.
package calendar

import (
	"cmp"
	"errors"
	"slices"
	"sort"
	"time"
)

// Clock is a wall-clock time in microseconds since 1970, in no time zone.
type Clock int64

// Day is the length of a day on the wall clock, in microseconds.
const Day = 24 * 3600 * 1_000_000

// At returns the wall clock that t shows, whatever its location.
func At(t time.Time) Clock {
	_, offset := t.Zone()
	return Clock(t.UnixMicro() + int64(offset)*1_000_000)
}

// Time returns c as a time in UTC.
func (c Clock) Time() time.Time { return time.UnixMicro(int64(c)).UTC() }

// Midnight returns the start of c's day.
func (c Clock) Midnight() Clock { return Clock(c.day() * Day) }

func (c Clock) day() int64 { return floorDivide(int64(c), Day) }

// Shift is a stretch of work, in microseconds from the midnight of the day it belongs to.
type Shift struct{ From, To int64 }

// Calendar knows when the machine works.
type Calendar struct {
	start  Clock
	days   workingDays
	shifts []Shift
	daily  int64 // machine time in one working day
	before int64 // worked(start)
}

// New returns the calendar of a machine that starts at start.
func New(start Clock, weekdays []time.Weekday, shifts []Shift, holidays []Clock) (*Calendar, error) {
	c := &Calendar{start: start, days: newWorkingDays(weekdays, holidays), shifts: slices.Clone(shifts)}
	if c.days.perWeek() == 0 {
		return nil, errors.New("there is no working day; give some, such as Mon-Fri")
	}
	if len(shifts) == 0 {
		return nil, errors.New("there are no working hours; give some, such as 08:00-16:00")
	}
	slices.SortFunc(c.shifts, func(a, b Shift) int { return cmp.Compare(a.From, b.From) })
	for i, shift := range c.shifts {
		if shift.From < 0 || shift.To <= shift.From || shift.To > 2*Day {
			return nil, errors.New("a shift must end after it starts, and by the end of the next day")
		}
		if i > 0 && shift.From < c.shifts[i-1].To || shift.To > c.shifts[0].From+Day {
			return nil, errors.New("the working hours overlap; list each hour of the day once")
		}
		c.daily += shift.To - shift.From
	}
	c.before = c.worked(start)
	return c, nil
}

// Daily returns the machine time in one working day.
func (c *Calendar) Daily() int64 { return c.daily }

// Elapsed returns the machine time from the start to t. It is negative
// whenever t is before the start, even if the machine rested in between.
func (c *Calendar) Elapsed(t Clock) int64 {
	elapsed := c.worked(t) - c.before
	if t < c.start {
		return min(elapsed, -1)
	}
	return elapsed
}

// Finish returns when that much machine time has been worked. Work that ends
// on a break is finished at the break, not after it.
func (c *Calendar) Finish(elapsed int64) Clock {
	if elapsed == 0 {
		return c.start
	}
	return c.Resume(elapsed-1) + 1
}

// Resume returns when the next work begins after that much machine time.
func (c *Calendar) Resume(elapsed int64) Clock {
	wholeDays := floorDivide(c.before+elapsed, c.daily)
	rest := c.before + elapsed - wholeDays*c.daily
	i := 0
	for ; rest >= c.shifts[i].To-c.shifts[i].From; i++ {
		rest -= c.shifts[i].To - c.shifts[i].From
	}
	return Clock(c.days.nth(wholeDays)*Day + c.shifts[i].From + rest)
}

// Arrival returns when goods that are ready at t arrive, after that many
// working days on the road. Goods ready on a day off leave on the next working day.
func (c *Calendar) Arrival(t Clock, transitDays int) Clock {
	if transitDays == 0 {
		return t
	}
	day := (t - 1).day() // midnight ends the day before
	arrives := c.days.nth(c.days.before(day) + int64(transitDays))
	return t + Clock((arrives-day)*Day)
}

// LeaveBy returns when goods must be ready to arrive on the day that begins
// at midnight, by that time of day. Nothing arrives on a day off, so then they
// must arrive on the working day before, by lastCall.
func (c *Calendar) LeaveBy(midnight Clock, timeOfDay, lastCall int64, transitDays int) Clock {
	if transitDays == 0 {
		return midnight + Clock(timeOfDay)
	}
	day := midnight.day()
	if !c.days.has(day) {
		timeOfDay = lastCall
	}
	leaves := c.days.nth(c.days.before(day+1) - 1 - int64(transitDays))
	return Clock(leaves*Day + timeOfDay)
}

// worked returns the machine time from 1970 to t.
func (c *Calendar) worked(t Clock) int64 {
	// Only yesterday's and today's shifts can still be running.
	yesterday := t.day() - 1
	total := c.days.before(yesterday) * c.daily
	for day := yesterday; day <= yesterday+1; day++ {
		if c.days.has(day) {
			for _, shift := range c.shifts {
				total += max(0, min(int64(t)-day*Day, shift.To)-shift.From)
			}
		}
	}
	return total
}

// workingDays counts working days; day 0 is Thursday, 1 January 1970.
type workingDays struct {
	week     []int64 // the working days among days 0 to 6
	holidays []int64 // sorted, and only those that would be working days
}

func newWorkingDays(weekdays []time.Weekday, holidays []Clock) workingDays {
	var w workingDays
	for day := range int64(7) {
		if slices.Contains(weekdays, time.Weekday((day+int64(time.Thursday))%7)) {
			w.week = append(w.week, day)
		}
	}
	var off []int64
	for _, holiday := range holidays {
		if w.has(holiday.day()) {
			off = append(off, holiday.day())
		}
	}
	slices.Sort(off)
	w.holidays = slices.Compact(off)
	return w
}

func (w workingDays) perWeek() int64 { return int64(len(w.week)) }

func (w workingDays) has(day int64) bool { return w.before(day+1) > w.before(day) }

// before returns the number of working days before day, from an arbitrary origin.
func (w workingDays) before(day int64) int64 {
	weeks := floorDivide(day, 7)
	thisWeek, _ := slices.BinarySearch(w.week, day-7*weeks)
	off, _ := slices.BinarySearch(w.holidays, day)
	return weeks*w.perWeek() + int64(thisWeek-off)
}

// nth returns the working day that has n working days before it.
func (w workingDays) nth(n int64) int64 {
	n += int64(sort.Search(len(w.holidays), func(i int) bool { return w.before(w.holidays[i]) > n }))
	weeks := floorDivide(n, w.perWeek())
	return 7*weeks + w.week[n-weeks*w.perWeek()]
}

func floorDivide(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
