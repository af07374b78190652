package calendar

import (
	"slices"
	"sort"
)

// Shift is a stretch of work, in microseconds from the midnight of the day it belongs to.
type Shift struct{ From, To int64 }

// Week lists each day's shifts in their order, by time.Weekday.
type Week [7][]Shift

// Exception gives the days from First to Last other shifts; none is closed.
type Exception struct {
	First, Last Date
	Shifts      []Shift
}

// rota gives every day its shifts, and adds up their time over any span of days.
type rota []period

// period is a run of days that follow one Week. It lasts until the next.
type period struct {
	first  Date
	week   Week
	upTo   [8]int64 // the time in its first 0 to 7 days
	before int64    // the time in all earlier periods
}

// origin lies before every date that a book can reach.
const origin Date = -1 << 20

// newRota lays the exceptions over the week, each over those before it.
func newRota(week Week, exceptions []Exception) rota {
	firsts := []Date{origin}
	for _, e := range exceptions {
		firsts = append(firsts, e.First, e.Last+1)
	}
	slices.Sort(firsts)
	firsts = slices.Compact(firsts)
	r := make(rota, len(firsts))
	for i, first := range firsts {
		r[i] = period{first: first, week: week}
	}
	for _, e := range exceptions {
		for i := r.index(e.First); r[i].first <= e.Last; i++ {
			r[i].week = Week(slices.Repeat([][]Shift{e.Shifts}, 7))
		}
	}
	for i := range r {
		p := &r[i]
		for d := range Date(7) {
			p.upTo[d+1] = p.upTo[d] + length(p.week[(p.first+d).Weekday()])
		}
		if i > 0 {
			p.before = r[i-1].timeBefore(p.first)
		}
	}
	return r
}

func length(shifts []Shift) (total int64) {
	for _, shift := range shifts {
		total += shift.To - shift.From
	}
	return total
}

func (p *period) timeBefore(d Date) int64 {
	days := int64(d - p.first)
	weeks := floorDivide(days, 7)
	return p.before + weeks*p.upTo[7] + p.upTo[days-7*weeks]
}

func (r rota) index(d Date) int {
	return max(0, sort.Search(len(r), func(i int) bool { return r[i].first > d })-1)
}

func (r rota) shiftsOn(d Date) []Shift { return r[r.index(d)].week[d.Weekday()] }

// timeBefore returns the time in all days before d, from an arbitrary origin.
func (r rota) timeBefore(d Date) int64 { return r[r.index(d)].timeBefore(d) }

// dayOf returns the day in which the work goes on after that much time.
func (r rota) dayOf(time int64) Date {
	// The last period that begins by then has work in it, or the next would begin by then too.
	p := &r[max(0, sort.Search(len(r), func(i int) bool { return r[i].before > time })-1)]
	weeks := floorDivide(time-p.before, p.upTo[7])
	rest, day := time-p.before-weeks*p.upTo[7], 0
	for p.upTo[day+1] <= rest {
		day++
	}
	return p.first + Date(7*weeks) + Date(day)
}

// days is a set of days: a rota in which each of them counts 1.
type days struct{ rota }

// newDays returns those weekdays, with the days of each exception put in or, if it is closed, taken out.
func newDays(weekdays [7]bool, exceptions []Exception) days {
	unit := map[bool][]Shift{true: {{0, 1}}}
	var week Week
	for d, has := range weekdays {
		week[d] = unit[has]
	}
	exceptions = slices.Clone(exceptions)
	for i, e := range exceptions {
		exceptions[i].Shifts = unit[len(e.Shifts) > 0]
	}
	return days{newRota(week, exceptions)}
}

// from returns the first day of the set from d on, or the one n places from that.
func (s days) from(d Date, n int) Date { return s.dayOf(s.timeBefore(d) + int64(n)) }
