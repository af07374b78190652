package planner

import (
	"cmp"
	"reflect"
	"slices"
	"time"

	"batchplan/planner/internal/calendar"
	"batchplan/planner/internal/shop"
)

const (
	// Each measure gets a share of the search's work, and enough for a week's book in any case.
	overtimeShare, leastOvertimeWork = 30, 100_000_000
	mostOvertimeDays                 = 5
	longestExtraDay                  = 8 * Hour
	// A fresh search may end a little dearer than one that began from the plan in
	// hand. Unless both are proved, this share of the cost is held back from the saving.
	savingReserve = 200
)

// overtime tries what a plant can really do about its worst due date, and returns what saves the most.
func (r *run) overtime(s *Schedule) (best *Overtime) {
	want, found := r.shortage(s)
	if !found {
		return nil
	}
	measures := r.overtimeMeasures(want)
	for i, measure := range measures {
		const begins = (explainedBy + advisedBy) / 2
		stage := begins + (advisedBy-begins)*float64(i+1)/float64(len(measures))
		if r.ctx.Err() == nil && r.price(s, &measure, want.Machine, stage) &&
			(best == nil || cmp.Or(cmp.Compare(measure.Saves, best.Saves), cmp.Compare(best.Added, measure.Added)) > 0) {
			best = &measure
		}
	}
	return best
}

// shortage returns where time is lacking: at the overload, or else where the dearest order that could be on time is due.
func (r *run) shortage(s *Schedule) (want Overload, found bool) {
	if r.clocks == nil {
		return want, false
	}
	dearest := Money(0)
	for _, batch := range s.Batches {
		for _, o := range batch.Orders {
			if o.Missed && o.ReadyBy.Elapsed >= 0 && o.Penalty > dearest {
				dearest, want = o.Penalty, Overload{ReadyBy: *o.ReadyBy, Lacking: o.Finish.Elapsed - o.Start.Elapsed, Machine: batch.Machine}
			}
		}
	}
	if o := s.Overload; o != nil && dearest > 0 {
		if want.ReadyBy, want.Lacking = o.ReadyBy, o.Lacking; o.Machine >= 0 {
			want.Machine = o.Machine
		}
	}
	return want, dearest > 0
}

// overtimeMeasures lists an hour or two more on the days before the shortage, and the next free day.
func (r *run) overtimeMeasures(want Overload) (measures []Overtime) {
	add := func(measure Overtime) {
		if len(measure.Days) > 0 && !slices.ContainsFunc(measures, func(o Overtime) bool { return reflect.DeepEqual(o, measure) }) {
			measures = append(measures, measure)
		}
	}
	daysFor := func(extra Duration) int { return int(min((want.Lacking+extra-1)/extra, mostOvertimeDays)) }
	add(r.longerDays(want, Hour, daysFor(Hour)))
	add(r.longerDays(want, 2*Hour, daysFor(2*Hour)))
	add(r.longerDays(want, 2*Hour, mostOvertimeDays))
	add(r.freeDay(want))
	return measures
}

// isUsual reports whether no holiday or exception touches a machine's day, which the planner has then not yet decided on.
func (r *run) isUsual(machine int, day calendar.Date) bool {
	covers := func(e Exception) bool {
		return calendar.At(e.Date).Date() <= day && day <= calendar.At(cmp.Or(e.Until, e.Date)).Date()
	}
	c := r.book.Calendar
	return !slices.ContainsFunc(c.Exceptions, covers) && !slices.ContainsFunc(r.book.machines()[machine].Exceptions, covers) &&
		!slices.ContainsFunc(c.Holidays, func(holiday time.Time) bool { return covers(Exception{Date: holiday}) })
}

// longerDays lengthens the last working days on which the extra time comes before the shortage.
func (r *run) longerDays(want Overload, extra Duration, days int) (measure Overtime) {
	c, by := r.clocks.machines[want.Machine], calendar.At(want.ReadyBy.Clock)
	const mostDaysBack = 28
	for day := by.Date(); day >= max(c.Start().Date(), by.Date()-mostDaysBack) && len(measure.Days) < days; day-- {
		shifts := slices.Clone(c.ShiftsOn(day))
		if len(shifts) == 0 {
			continue
		}
		last := &shifts[len(shifts)-1]
		ends := day.At(last.To)
		last.To += int64(extra)
		if ends >= c.Start() && ends < by && day.At(last.To) <= c.DayBegins(day+1) && last.To <= shifts[0].From+calendar.Day && r.isUsual(want.Machine, day) {
			measure.Days, measure.Added = append(measure.Days, r.overtimeDay(want.Machine, day, shifts)), measure.Added+extra
		}
	}
	slices.Reverse(measure.Days)
	return measure
}

// freeDay works the next weekly day off, for one shift at the hours of the day before.
func (r *run) freeDay(want Overload) Overtime {
	c := r.clocks.machines[want.Machine]
	for day := c.Start().Date() + 1; day <= c.Start().Date()+7; day++ {
		if len(c.ShiftsOn(day)) > 0 || len(c.UsualShiftsOn(day-1)) == 0 || !r.isUsual(want.Machine, day) {
			continue
		}
		var shifts []calendar.Shift
		var added Duration
		for _, shift := range c.UsualShiftsOn(day - 1) {
			if shift.To = min(shift.To, shift.From+int64(longestExtraDay-added)); shift.To > shift.From {
				shifts, added = append(shifts, shift), added+Duration(shift.To-shift.From)
			}
		}
		return Overtime{Days: []OvertimeDay{r.overtimeDay(want.Machine, day, shifts)}, Added: added}
	}
	return Overtime{}
}

func (r *run) overtimeDay(machine int, day calendar.Date, shifts []calendar.Shift) OvertimeDay {
	o := OvertimeDay{Date: day.At(0).Time(), Machine: machine}
	if len(r.book.Machines) == 0 {
		o.Machine = -1
	}
	for _, shift := range shifts {
		o.Shifts = append(o.Shifts, Shift{From: time.Duration(shift.From) * time.Microsecond, To: time.Duration(shift.To) * time.Microsecond})
	}
	return o
}

// with returns a copy of the book with those days among its exceptions.
func (b *OrderBook) with(days []OvertimeDay) *OrderBook {
	changed := *b
	changed.Calendar, changed.Machines = new(*b.Calendar), slices.Clone(b.Machines)
	for _, day := range days {
		exceptions := &changed.Calendar.Exceptions
		if day.Machine >= 0 {
			exceptions = &changed.Machines[day.Machine].Exceptions
		}
		*exceptions = append(slices.Clip(*exceptions), Exception{Date: day.Date, Shifts: day.Shifts})
	}
	return &changed
}

// price plans a measure for real, fills in what it gains, and reports whether it saves anything.
func (r *run) price(s *Schedule, measure *Overtime, machine int, stage float64) bool {
	t, found := r.replan(r.book.with(measure.Days), overtimeShare, leastOvertimeWork, stage, func(m int) bool { return m == machine })
	if found == nil {
		return false
	}
	if measure.Saves = s.TotalCost - t.money(found.Cost); s.Status != Optimal || !found.Proved() {
		measure.Saves -= t.money((found.Cost + savingReserve - 1) / savingReserve)
	}
	count, _ := shop.Check(t.problem, found.Plan)
	for _, batch := range s.Batches {
		for _, o := range batch.Orders {
			if o.Charged && !count.Charged[o.Order] {
				measure.Rescues = append(measure.Rescues, o.Order)
			}
		}
	}
	return measure.Saves > 0
}
