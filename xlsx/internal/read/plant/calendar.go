package plant

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// DayLayout is how messages show a date.
const DayLayout = "Mon 2006-01-02"

const wholeDay = 24 * time.Hour

// timetable is the working time of the plant and of each machine.
type timetable struct {
	*planner.Calendar
	days     []days    // the plant's rows of the Calendar
	machines []machine // one without a name, if the book has none
}

func (r *reader) addCalendar() {
	tt := timetable{machines: r.readMachines()}
	tt.Calendar = r.workingWeek(tt.machines)
	byScope := r.readDays()
	tt.days, tt.Exceptions = byScope[wholePlant], exceptions(byScope[wholePlant])
	for i := range tt.machines {
		if m := &tt.machines[i]; m.Name != "" {
			m.days = byScope[value.NameKey(m.Name)]
			m.Exceptions = exceptions(m.days)
		}
	}
	if len(tt.machines) == 0 {
		tt.machines = make([]machine, 1)
	}
	if len(r.errors) == 0 {
		r.checkNights(tt)
	}
	r.settleStart(tt)
	for i := range r.book.Machines {
		r.book.Machines[i] = tt.machines[i].Machine
	}
	if tt.CutOff == 0 && slices.ContainsFunc(r.book.Orders, func(o planner.Order) bool { return o.Due.Kind == planner.DueOn }) {
		r.assume(`a due date without a time means the end of that day, since no "Dispatch cut-off" is set`)
	}
	r.book.Calendar, r.book.Unit = tt.Calendar, cmp.Or(r.book.Unit, planner.Hours)
}

// workingWeek returns the calendar of the settings, and says what it assumes where they are silent.
func (r *reader) workingWeek(machines []machine) *planner.Calendar {
	s := r.settings
	c := &planner.Calendar{Start: s.Start, WorkingDays: s.WorkingDays, Shifts: s.Shifts, WeekdayShifts: s.WeekdayShifts, Holidays: s.Holidays, CutOff: s.CutOff}
	if c.Start.IsZero() {
		c.Start = s.Today
		r.assume(fmt.Sprintf(`the work starts today, %s, since no "Start" is set`, c.Start.Format(DayLayout)))
	}
	if s.StartSaved && c.Start.Before(s.Today) {
		r.warn(source.Problem{Sheet: r.out.Name, Fix: `for the day of the run, type "today" or leave it blank`,
			What: fmt.Sprintf(`"Start" is a formula that moves with the day, but still holds %s from when the workbook was last saved`, c.Start.Format(DayLayout))})
	}
	var assumed, unset []string
	where := ""
	assume := func(what, setting string, hasOwn func(machine) bool) {
		without := slices.DeleteFunc(slices.Clone(machines), hasOwn)
		if len(without) == 0 && len(machines) > 0 {
			return
		}
		if len(without) < len(machines) || c.WeekdayShifts != nil {
			where = "where nothing else is given, "
		}
		assumed, unset = append(assumed, what), append(unset, strconv.Quote(setting))
	}
	if c.WorkingDays == nil {
		c.WorkingDays = []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
		assume("Mon-Fri", "Working days", func(m machine) bool { return m.WorkingDays != nil })
	}
	if c.Shifts == nil {
		c.Shifts = []planner.Shift{{From: 8 * time.Hour, To: 16 * time.Hour}}
		assume("08:00-16:00", "Working hours", func(m machine) bool { return m.Shifts != nil })
	}
	if assumed != nil {
		r.assume(fmt.Sprintf("%swork is %s, since no %s are set", where, strings.Join(assumed, ", "), strings.Join(unset, " or ")))
	}
	return c
}

// usual returns the shifts that a machine starts on a weekday.
func (tt timetable) usual(m *machine, day time.Weekday) []planner.Shift {
	own, differs := tt.WeekdayShifts[day]
	works := slices.Contains(tt.WorkingDays, day)
	switch {
	case m.WorkingDays != nil:
		works = slices.Contains(m.WorkingDays, day)
	case differs:
		works = own != nil
	}
	switch {
	case !works:
		return nil
	case m.Shifts != nil:
		return m.Shifts
	case own != nil:
		return own
	}
	return tt.Shifts
}

// on returns the shifts that a machine starts on a day, and the cell that
// gives them unless the settings do.
func (tt timetable) on(m *machine, day time.Time) ([]planner.Shift, spot) {
	for _, rows := range [][]days{m.days, tt.days} {
		if d, ok := rowFor(rows, day); ok {
			return d.Shifts, d.hoursAt
		}
	}
	if slices.ContainsFunc(tt.Holidays, day.Equal) {
		return nil, spot{}
	}
	return tt.usual(m, day.Weekday()), m.hoursAt
}

// overnight returns how far a day's shifts reach into the next.
func overnight(shifts []planner.Shift) time.Duration {
	if len(shifts) == 0 {
		return 0
	}
	return max(0, shifts[len(shifts)-1].To-wholeDay)
}

// checkNights objects to a night shift that runs into the next day's first.
// One list of shifts has been checked against itself, so this can happen only
// from one weekday to the next, and at the ends of a Calendar row.
func (r *reader) checkNights(tt timetable) {
	const fix = "let one shift end before the other begins"
	clash := func(night, morning []planner.Shift) string {
		if len(morning) == 0 || morning[0].From >= overnight(night) {
			return ""
		}
		return fmt.Sprintf("begins at %s, but the shift of the night before runs until %s", value.ShowClock(morning[0].From), value.ShowClock(overnight(night)))
	}
	reported := map[source.Problem]bool{}
	report := func(p source.Problem) {
		if !reported[p] {
			r.errors, reported[p] = append(r.errors, p), true
		}
	}
	for i := range tt.machines {
		m := &tt.machines[i]
		for day := range time.Weekday(7) {
			before := (day + 6) % 7
			if what := clash(tt.usual(m, before), tt.usual(m, day)); what != "" {
				sheet, cell := r.settings.HoursAt(day)
				otherSheet, other := r.settings.HoursAt(before)
				if cell == "" {
					sheet, cell = otherSheet, other
				} else if other != "" {
					what += " (cell " + other + ")"
				}
				report(source.Problem{Sheet: sheet, Cell: cell, What: fmt.Sprintf("the work on %s %s", day, what), Fix: fix})
			}
		}
		for _, d := range slices.Concat(tt.days, m.days) {
			for _, day := range []time.Time{d.Date, d.Until.Add(wholeDay)} {
				night, nightAt := tt.on(m, day.Add(-wholeDay))
				if overnight(night) == 0 {
					continue
				}
				morning, morningAt := tt.on(m, day)
				if what := clash(night, morning); what != "" && (nightAt.at == d.hoursAt.at || morningAt.at == d.hoursAt.at) {
					at := morningAt
					if at.sheet == "" {
						at = nightAt
					} else if nightAt.sheet != "" {
						what += " (" + nightAt.seenFrom(at) + ")"
					}
					report(at.problem(fmt.Sprintf("the work on %s %s", day.Format(DayLayout), what), fix))
				}
			}
		}
	}
}

// opening returns when a machine's day begins: with its own first shift, and not with the end of the night before.
func (tt timetable) opening(m *machine, day time.Time) (at time.Time, works bool) {
	if shifts, _ := tt.on(m, day); shifts != nil {
		return day.Add(shifts[0].From), true
	}
	return day.Add(max(tt.Shifts[0].From, tt.nightBefore(m, day))), false
}

func (tt timetable) nightBefore(m *machine, day time.Time) time.Duration {
	shifts, _ := tt.on(m, day.Add(-wholeDay))
	return overnight(shifts)
}

// settleStart gives a time of day to the start and to each "Free from" that has none.
func (r *reader) settleStart(tt timetable) {
	day := tt.Start
	wholeDays := !r.settings.StartTimed || value.IsMidnight(day) && !slices.ContainsFunc(tt.machines, func(m machine) bool { return tt.nightBefore(&m, day) > 0 })
	if wholeDays {
		var working, idle []time.Time
		for i := range tt.machines {
			if at, works := tt.opening(&tt.machines[i], day); works {
				working = append(working, at)
			} else {
				idle = append(idle, at)
			}
		}
		if working == nil {
			working = idle
		}
		tt.Start = slices.MinFunc(working, time.Time.Compare)
	}
	for i := range tt.machines {
		m := &tt.machines[i]
		if !m.FreeFrom.IsZero() && !m.freeTimed {
			m.FreeFrom, _ = tt.opening(m, m.FreeFrom)
		}
		if night := day.Add(tt.nightBefore(m, day)); wholeDays && night.After(tt.Start) && night.After(m.FreeFrom) {
			m.FreeFrom = night
		}
	}
}

// Works reports whether a shift of a machine starts on a day.
func Works(book *planner.OrderBook, machine int, day time.Time) bool {
	c := book.Calendar
	var m planner.Machine
	if machine < len(book.Machines) {
		m = book.Machines[machine]
	}
	for _, e := range slices.Backward(slices.Concat(c.Exceptions, m.Exceptions)) {
		if day.Equal(e.Date) || day.After(e.Date) && !day.After(e.Until) {
			return len(e.Shifts) > 0
		}
	}
	shifts, special := c.WeekdayShifts[day.Weekday()]
	switch {
	case slices.ContainsFunc(c.Holidays, day.Equal):
		return false
	case m.WorkingDays != nil:
		return slices.Contains(m.WorkingDays, day.Weekday())
	case special:
		return len(shifts) > 0
	}
	return slices.Contains(c.WorkingDays, day.Weekday())
}
