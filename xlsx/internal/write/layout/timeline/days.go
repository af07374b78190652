package timeline

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
)

const wholeDay = 24 * time.Hour

// workingDays is one scale for all machines: the days on which any of them may
// work, each with the hours that any of them works on any day. Where all days
// and machines are alike, that is machine time.
type workingDays struct {
	days   []time.Time     // midnights, from the day that the plan starts on
	hours  []planner.Shift // in order and apart, within 24 hours of the first
	length time.Duration   // of those hours
	week   int             // the days in a usual week
}

func newWorkingDays(book *planner.OrderBook, start, end time.Time) *workingDays {
	// The shift of the day before may still be running.
	first, last := start.Truncate(wholeDay).AddDate(0, 0, -1), end.Truncate(wholeDay)
	weekdays, shifts := usualWeek(book)
	open, closed := map[time.Time]bool{}, map[time.Time]bool{}
	for _, holiday := range book.Calendar.Holidays {
		closed[midnight(holiday)] = true
	}
	except := func(e planner.Exception, wholePlant bool) {
		from, until := midnight(e.Date), midnight(cmp.Or(e.Until, e.Date))
		if from.Before(first) {
			from = first
		}
		for day := from; !day.After(until) && !day.After(last); day = day.Add(wholeDay) {
			if len(e.Shifts) > 0 {
				open[day] = true
			} else if wholePlant {
				closed[day] = true
			}
			for _, shift := range e.Shifts {
				shifts[shift] = true
			}
		}
	}
	for _, e := range book.Calendar.Exceptions {
		except(e, true)
	}
	for _, machine := range book.Machines {
		for _, e := range machine.Exceptions {
			except(e, false)
		}
	}
	w := &workingDays{week: max(len(weekdays), 1)}
	w.setHours(slices.Collect(maps.Keys(shifts)))
	// The last piece of a ruler may reach well past the plan.
	for day, reach := first, last.AddDate(0, 0, 14).Add(last.Sub(first)/2); !day.After(reach); day = day.Add(wholeDay) {
		if (open[day] || weekdays[day.Weekday()] && !closed[day]) && day.Add(w.hours[len(w.hours)-1].To).After(start) {
			w.days = append(w.days, day)
		}
	}
	if len(w.days) == 0 { // the plan takes no time
		w.days = []time.Time{last}
	}
	return w
}

func midnight(t time.Time) time.Time { return show.WallClock(t).Truncate(wholeDay) }

// usualWeek returns the weekdays and the shifts that some machine works.
func usualWeek(book *planner.OrderBook) (map[time.Weekday]bool, map[planner.Shift]bool) {
	plant, machines := book.Calendar, book.Machines
	if len(machines) == 0 {
		machines = make([]planner.Machine, 1)
	}
	weekdays, shifts := map[time.Weekday]bool{}, map[planner.Shift]bool{}
	for _, machine := range machines {
		for day := range time.Weekday(7) {
			hours, special := plant.WeekdayShifts[day]
			works := len(hours) > 0 || !special && slices.Contains(plant.WorkingDays, day)
			if len(machine.WorkingDays) > 0 {
				works = slices.Contains(machine.WorkingDays, day)
			}
			if len(machine.Shifts) > 0 {
				hours = machine.Shifts
			} else if len(hours) == 0 {
				hours = plant.Shifts
			}
			for _, shift := range hours {
				if works {
					weekdays[day], shifts[shift] = true, true
				}
			}
		}
	}
	return weekdays, shifts
}

// setHours joins shifts. What runs into the next day's hours is folded onto them.
func (w *workingDays) setHours(shifts []planner.Shift) {
	if len(shifts) == 0 {
		shifts = []planner.Shift{{To: wholeDay}}
	}
	byStart := func(a, b planner.Shift) int { return cmp.Compare(a.From, b.From) }
	limit := slices.MinFunc(shifts, byStart).From + wholeDay
	for i, shift := range shifts {
		if shift.To > limit {
			shifts[i] = planner.Shift{From: min(shift.From, limit), To: limit}
			shifts = append(shifts, planner.Shift{From: max(shift.From, limit) - wholeDay, To: min(shift.To-wholeDay, limit)})
		}
	}
	slices.SortFunc(shifts, byStart)
	for _, shift := range shifts {
		if last := len(w.hours) - 1; last >= 0 && shift.From <= w.hours[last].To {
			w.hours[last].To = max(w.hours[last].To, shift.To)
		} else if shift.To > shift.From {
			w.hours = append(w.hours, shift)
		}
	}
	for _, shift := range w.hours {
		w.length += shift.To - shift.From
	}
}

func machineTime(d time.Duration) planner.Duration { return planner.Duration(d.Microseconds()) }

// place returns the working time from the beginning of the first day to a clock.
func (w *workingDays) place(clock time.Time) planner.Duration {
	i := max(sort.Search(len(w.days), func(i int) bool { return w.days[i].Add(w.hours[0].From).After(clock) })-1, 0)
	since, worked := clock.Sub(w.days[i]), time.Duration(0)
	for _, shift := range w.hours {
		worked += min(max(since, shift.From), shift.To) - shift.From
	}
	return planner.Duration(i)*machineTime(w.length) + machineTime(worked)
}

// at returns the day and the clock at a place on one of the days.
func (w *workingDays) at(place planner.Duration) (day, clock time.Time) {
	length := machineTime(w.length)
	day = w.days[min(int(place/length), len(w.days)-1)]
	rest := time.Duration(place%length) * time.Microsecond
	for _, shift := range w.hours {
		if clock = day.Add(shift.From + rest); rest < shift.To-shift.From {
			break
		}
		rest -= shift.To - shift.From
	}
	return day, clock
}
