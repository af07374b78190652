package calendar

import (
	"cmp"
	"slices"
)

// Dispatch knows on which days the plant's trucks leave and travel.
type Dispatch struct {
	closures []Exception
	open     days  // on which the plant works, overtime included
	road     days  // its usual days, unless it is closed: overtime makes no truck faster
	opens    int64 // the time of day at which it usually begins
	cutOff   int64 // zero if there is none
	dayEnds  int64 // midnight, unless the cut-off is later
}

// NewDispatch returns the dispatch of a plant with that week, which must have a working day.
func NewDispatch(week Week, exceptions []Exception, cutOff int64) *Dispatch {
	d := &Dispatch{opens: Day, cutOff: cutOff, dayEnds: max(Day, cutOff)}
	var usual [7]bool
	for day, shifts := range week {
		if usual[day] = len(shifts) > 0; usual[day] {
			d.opens = min(d.opens, shifts[0].From)
		}
	}
	d.open = newDays(usual, exceptions)
	// With every weekday in it, a set lacks just the days that end up closed.
	periods := newDays([7]bool(slices.Repeat([]bool{true}, 7)), exceptions).rota
	for i, p := range periods {
		if p.upTo[7] == 0 {
			d.closures = append(d.closures, Exception{First: p.first, Last: periods[i+1].first - 1})
		}
	}
	d.road = newDays(usual, d.closures)
	return d
}

// EndOf returns the moment by which goods that are due on that day must arrive.
func (d *Dispatch) EndOf(day Date) Clock { return day.At(d.dayEnds) }

// Route is the way from one machine to one customer.
type Route struct {
	*Dispatch
	machine *Calendar
	trucks  *days // nil if goods leave whenever they are ready
	transit int
}

// Route returns the way from a machine to a customer whose trucks leave on
// those weekdays, or on any working day if there are none.
func (d *Dispatch) Route(machine *Calendar, weekdays [7]bool, transitDays int) *Route {
	r := &Route{Dispatch: d, machine: machine, transit: transitDays}
	if weekdays != [7]bool{} {
		r.trucks = new(newDays(weekdays, d.closures))
	} else if d.cutOff != 0 {
		r.trucks = &d.open
	}
	return r
}

func (r *Route) lastTruck() int64 { return cmp.Or(r.cutOff, Day) }

// firstTruck returns when goods that have waited for a day leave on it. That is
// no later than the machine can finish any others, so goods never overtake.
func (r *Route) firstTruck(day Date) Clock {
	dawn := r.EndOf(day - 1)
	works := r.machine.Resume(r.machine.worked(dawn) - r.machine.before)
	if works >= r.EndOf(day) {
		works = day.At(r.opens)
	}
	return min(max(works, dawn+1), day.At(r.lastTruck()))
}

// firstEndingBy returns the first day on which that time of day is not before t.
func firstEndingBy(t Clock, timeOfDay int64) Date { return (t - 1 - Clock(timeOfDay)).Date() + 1 }

// Leaves returns when goods that are ready at t leave.
func (r *Route) Leaves(t Clock) Clock {
	if r.trucks == nil {
		return t
	}
	return max(t, r.firstTruck(r.trucks.from(firstEndingBy(t, r.lastTruck()), 0)))
}

// Arrives returns when goods that are ready at t arrive. Days on the road
// count from the first working day on which the goods are under way.
func (r *Route) Arrives(t Clock) Clock {
	if t = r.Leaves(t); r.transit == 0 {
		return t
	}
	day := r.road.from(firstEndingBy(t, r.dayEnds), 0)
	return max(t, r.firstTruck(day)) + r.onTheRoad(day)
}

func (r *Route) onTheRoad(from Date) Clock { return Clock(r.road.from(from, r.transit)-from) * Day }

// ReadyBy returns the last moment at which goods can be ready and still arrive by due.
func (r *Route) ReadyBy(due Clock) Clock {
	if r.transit > 0 {
		day := r.road.from(firstEndingBy(due, r.dayEnds)+1, -1-r.transit)
		if r.firstTruck(day)+r.onTheRoad(day) > due {
			day = r.road.from(day, -1)
		}
		due = min(due-r.onTheRoad(day), r.EndOf(day))
	}
	if r.trucks == nil {
		return due
	}
	day := r.trucks.from(firstEndingBy(due, r.dayEnds)+1, -1)
	if r.firstTruck(day) > due {
		day = r.trucks.from(day, -1)
	}
	return min(due, day.At(r.lastTruck()))
}

// Steady returns a machine time above elapsed. For all goods that are ready after
// elapsed and by then, the arrival is either the same or keeps pace with the work.
func (r *Route) Steady(elapsed int64) int64 {
	begins, ends := r.machine.stretch(elapsed)
	for _, timeOfDay := range []int64{r.dayEnds, r.lastTruck()} {
		ends = min(ends, firstEndingBy(begins+1, timeOfDay).At(timeOfDay))
	}
	return elapsed + int64(ends-begins)
}
