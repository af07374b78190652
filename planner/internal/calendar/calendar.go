// Package calendar converts between the plant's wall clock and machine time,
// and knows when trucks leave and arrive.
//
// Every answer comes from counting whole weeks between exceptions, never from
// walking day by day, so a date in the year 9999 costs no more than tomorrow.
package calendar

import (
	"errors"
	"fmt"
)

// Calendar knows when one machine works.
type Calendar struct {
	start  Clock
	week   Week
	rota   rota
	before int64 // worked(start)
}

// New returns the calendar of a machine that starts at start. Of two
// exceptions for one day, the later holds.
func New(start Clock, week Week, exceptions []Exception) (*Calendar, error) {
	c := &Calendar{start: start, week: week, rota: newRota(week, exceptions)}
	if c.rota[0].upTo[7] == 0 {
		return nil, errors.New("there is no working day; give some, such as Mon-Fri")
	}
	for i, p := range c.rota {
		// A period repeats after a week, and its first day follows another period's last.
		for d := p.first; d <= p.first+7 && (i+1 == len(c.rota) || d < c.rota[i+1].first); d++ {
			if err := checkDay(c.rota.shiftsOn(d-1), p.week[d.Weekday()]); err != nil && i > 0 {
				return nil, fmt.Errorf("on %s, %w", d.At(0).Time().Format("Mon 2 Jan 2006"), err)
			} else if err != nil {
				return nil, err
			}
		}
	}
	c.before = c.worked(start)
	return c, nil
}

func checkDay(yesterday, shifts []Shift) error {
	free := int64(0)
	if len(yesterday) > 0 {
		free = yesterday[len(yesterday)-1].To - Day
	}
	for _, shift := range shifts {
		if shift.From < 0 || shift.To <= shift.From || shift.To > 2*Day {
			return errors.New("a shift must end after it starts, and by the end of the next day")
		}
		if shift.From < free {
			return errors.New("the working hours overlap; list each hour of the day once")
		}
		free = shift.To
	}
	return nil
}

// Start returns when the machine is first free.
func (c *Calendar) Start() Clock { return c.start }

// ShiftsOn returns the shifts that belong to a day.
func (c *Calendar) ShiftsOn(d Date) []Shift { return c.rota.shiftsOn(d) }

// UsualShiftsOn returns the shifts that a day would have without exceptions.
func (c *Calendar) UsualShiftsOn(d Date) []Shift { return c.week[d.Weekday()] }

// DayBegins returns when the first shift from that day on begins. The end of
// the night before is not that day's.
func (c *Calendar) DayBegins(d Date) Clock {
	return c.Resume(c.rota.timeBefore(d) - c.before)
}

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
	begins, _ := c.stretch(elapsed)
	return begins
}

// stretch returns when the next work begins after that much machine time, and when its shift ends.
func (c *Calendar) stretch(elapsed int64) (begins, ends Clock) {
	day := c.rota.dayOf(c.before + elapsed)
	rest, shifts := c.before+elapsed-c.rota.timeBefore(day), c.rota.shiftsOn(day)
	for ; rest >= length(shifts[:1]); shifts = shifts[1:] {
		rest -= length(shifts[:1])
	}
	return day.At(shifts[0].From + rest), day.At(shifts[0].To)
}

// worked returns the machine time up to t, from an arbitrary origin.
func (c *Calendar) worked(t Clock) int64 {
	// Only yesterday's and today's shifts can still be running.
	yesterday := t.Date() - 1
	total := c.rota.timeBefore(yesterday)
	for day := yesterday; day <= yesterday+1; day++ {
		for _, shift := range c.rota.shiftsOn(day) {
			total += max(0, min(int64(t-day.At(0)), shift.To)-shift.From)
		}
	}
	return total
}
