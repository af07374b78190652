package planner

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"batchplan/planner/internal/calendar"
)

// clocks are the calendars of a book with dates.
type clocks struct {
	plant    *calendar.Calendar
	machines []*calendar.Calendar // those without hours of their own share the plant's
	dispatch *calendar.Dispatch
	routes   map[routeKey]*calendar.Route
}

type routeKey struct {
	machine *calendar.Calendar
	days    [7]bool
	transit int
}

func (b *OrderBook) clocks() (*clocks, error) {
	c := b.Calendar
	switch {
	case !inRange(c.Start):
		return nil, fmt.Errorf("the start is outside the years 1 to %d", lastYear)
	case c.CutOff < 0 || c.CutOff > 48*time.Hour:
		return nil, errors.New("the dispatch cut-off is not a time of day")
	case len(c.Shifts) == 0 && len(c.WeekdayShifts) == 0:
		return nil, errors.New("there are no working hours; give some, such as 08:00-16:00")
	}
	var holidays []Exception
	for _, day := range c.Holidays {
		holidays = append(holidays, Exception{Date: day})
	}
	exceptions, err := exceptionsOf(slices.Concat(holidays, c.Exceptions))
	if err != nil {
		return nil, err
	}
	week, start := c.weekOf(Machine{}), calendar.At(c.Start)
	k := &clocks{routes: map[routeKey]*calendar.Route{}}
	if k.plant, err = calendar.New(start, week, exceptions); err != nil {
		return nil, err
	}
	k.dispatch = calendar.NewDispatch(week, exceptions, c.CutOff.Microseconds())
	for _, m := range b.machines() {
		own := k.plant
		if m.hasOwnHours() {
			if own, err = c.calendarOf(m, exceptions); err != nil {
				return nil, fmt.Errorf("machine %q: %w", m.Name, err)
			}
		}
		k.machines = append(k.machines, own)
	}
	return k, nil
}

func (b *OrderBook) machines() []Machine {
	if len(b.Machines) == 0 {
		return []Machine{{}}
	}
	return b.Machines
}

func (m Machine) hasOwnHours() bool {
	return len(m.WorkingDays)+len(m.Shifts)+len(m.Exceptions) > 0 || !m.FreeFrom.IsZero()
}

func (c *Calendar) calendarOf(m Machine, plant []calendar.Exception) (*calendar.Calendar, error) {
	own, err := exceptionsOf(m.Exceptions)
	if err != nil {
		return nil, err
	}
	if !inRange(m.FreeFrom) {
		return nil, fmt.Errorf("it is free from a day outside the years 1 to %d", lastYear)
	}
	return calendar.New(max(calendar.At(c.Start), calendar.At(m.FreeFrom)), c.weekOf(m), slices.Concat(plant, own))
}

func (c *Calendar) weekOf(m Machine) (week calendar.Week) {
	for day := range time.Weekday(7) {
		shifts, listed := c.WeekdayShifts[day]
		works := len(shifts) > 0 || !listed && slices.Contains(c.WorkingDays, day)
		if len(m.WorkingDays) > 0 {
			works = slices.Contains(m.WorkingDays, day)
		}
		for _, choice := range [][]Shift{m.Shifts, shifts, c.Shifts} {
			if works && week[day] == nil {
				week[day] = shiftsOf(choice)
			}
		}
	}
	return week
}

func shiftsOf(shifts []Shift) (sorted []calendar.Shift) {
	for _, shift := range shifts {
		sorted = append(sorted, calendar.Shift{From: shift.From.Microseconds(), To: shift.To.Microseconds()})
	}
	slices.SortFunc(sorted, func(a, b calendar.Shift) int { return cmp.Compare(a.From, b.From) })
	return sorted
}

func exceptionsOf(exceptions []Exception) (converted []calendar.Exception, err error) {
	for _, e := range exceptions {
		first, last := calendar.At(e.Date).Date(), calendar.At(cmp.Or(e.Until, e.Date)).Date()
		if !inRange(e.Date) || !inRange(e.Until) || last < first {
			return nil, fmt.Errorf("the exception from %s ends before it begins, or lies outside the years 1 to %d", e.Date.Format(dayLayout), lastYear)
		}
		converted = append(converted, calendar.Exception{First: first, Last: last, Shifts: shiftsOf(e.Shifts)})
	}
	return converted, nil
}

func (k *clocks) route(machine int, customer Customer) *calendar.Route {
	key := routeKey{k.machines[machine], customer.DeliveryDays, customer.TransitDays}
	route := k.routes[key]
	if route == nil {
		route = k.dispatch.Route(key.machine, key.days, key.transit)
		k.routes[key] = route
	}
	return route
}

// reach returns the machine time in that many years from the plant's start.
func (k *clocks) reach(c *calendar.Calendar, years int) Duration {
	return Duration(c.Elapsed(calendar.At(k.plant.Start().Time().AddDate(years, 0, 0))))
}

// due returns by when an order with a deadline must arrive.
func (k *clocks) due(due Due) calendar.Clock {
	switch due.Kind {
	case DueOn:
		return k.dispatch.EndOf(calendar.At(due.Date).Date())
	case DueAt:
		return calendar.At(due.Date)
	}
	// Further than this from the start, the clock would overflow and no work reaches.
	return k.plant.Finish(int64(min(max(due.After, k.reach(k.plant, -maxYears)), k.reach(k.plant, 2*maxYears))))
}
