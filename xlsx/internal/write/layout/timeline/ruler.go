package timeline

import (
	"math"
	"strconv"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
)

// ruler is the scale of a timeline, cut into labelled pieces of equal length.
// With dates it is working time: on the clock, nights and weekends would take
// up most of it, and make a short job look long.
type ruler struct {
	title  string
	step   planner.Duration
	labels []string // when each piece begins

	days *workingDays     // nil without dates
	left planner.Duration // the place among the days of its left end
}

func (r ruler) length() planner.Duration { return r.step * planner.Duration(len(r.labels)) }

// place returns how far a moment lies from the left end.
func (r ruler) place(m planner.Moment) planner.Duration {
	if r.days == nil {
		return m.Elapsed
	}
	return r.days.place(m.Clock) - r.left
}

// beyond reports whether a moment lies past the right end.
func (r ruler) beyond(m planner.Moment) bool {
	if d := r.days; d != nil && m.Clock.After(d.days[len(d.days)-1].Add(max(wholeDay, d.hours[len(d.hours)-1].To))) {
		return true
	}
	return r.place(m) > r.length()
}

// placeDue returns where to mark a due time, which is at the left end if it is past.
func (r ruler) placeDue(due *planner.Moment) (place planner.Duration, ok bool) {
	if due == nil || r.beyond(*due) {
		return 0, false
	}
	return max(r.place(*due), 0), true
}

func newRuler(book *planner.OrderBook, start, end planner.Moment) ruler {
	if book.Calendar == nil {
		return plainRuler(book.Unit, end.Elapsed)
	}
	days := newWorkingDays(book, start.Clock, end.Clock)
	day, gone := machineTime(days.length), days.place(start.Clock)
	span := days.place(end.Clock) - gone
	r, layout := ruler{title: "Day", step: day, days: days}, "Mon 2 Jan"
	pieces := func() int { return int(max(gone%r.step+span-1, 0)/r.step) + 1 }
	const most, mostShort = 10, 16 // labels that fit, with and without the weekday
	switch week := planner.Duration(days.week); {
	case span < day*3/2:
		r.title, layout = "Time", "Mon 15:04"
		for _, minutes := range []planner.Duration{1, 5, 15, 30, 60, 120, 240} {
			if r.step = minutes * planner.Minute; pieces() <= most {
				break
			}
		}
	case pieces() > mostShort:
		r.title, layout = "From", "2 Jan"
		for r.step = 2 * day; pieces() > most+2; {
			r.step = day * week * (r.step/(day*week) + 1)
		}
		if span > 30*week*day {
			layout = "2 Jan 06"
		}
	case pieces() > most:
		layout = "2 Jan"
	}
	r.left = gone - gone%r.step
	for i := range planner.Duration(pieces()) {
		date, clock := days.at(r.left + i*r.step)
		if r.title != "Time" {
			clock = date // a night shift belongs to the day it starts
		}
		r.labels = append(r.labels, clock.Format(layout))
	}
	return r
}

func plainRuler(unit planner.TimeUnit, end planner.Duration) ruler {
	const ticks = 12
	axis := show.RoundAxis(end.In(unit), ticks)
	r := ruler{step: max(planner.Duration(math.Round(axis.Step*float64(unit.Length()))), 1)}
	for i := range planner.Duration(math.Round(axis.Max / axis.Step)) {
		r.labels = append(r.labels, strconv.FormatFloat((i*r.step).In(unit), 'f', -1, 64))
	}
	return r
}
