package layout

import (
	"cmp"
	"math"
	"slices"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/page"
)

// roundAxis returns a scale of at most that many round steps, which ends soon after end.
func roundAxis(end, steps float64) page.Axis {
	if end <= 0 {
		return page.Axis{Format: fixed(0), Step: 1, Max: 1}
	}
	exponent := int(math.Floor(math.Log10(end / steps)))
	var step float64
	for _, factor := range []float64{1, 2, 5, 10} {
		if step = factor * math.Pow10(exponent); end/step <= steps {
			break
		}
	}
	return page.Axis{Format: fixed(max(0, -int(math.Floor(math.Log10(step)+1e-9)))), Step: step, Max: math.Ceil(end/step) * step}
}

// ruler puts dates on a scale of working time. An axis cannot do that, so the
// dates are a bar of their own, cut into labelled pieces of equal length.
type ruler struct {
	title  string
	lead   planner.Duration // from the ruler's left end to the start of the plan
	step   planner.Duration
	labels []string // when each piece begins
}

func newRuler(calendar *planner.Calendar, end planner.Duration) ruler {
	days := newWorkingDays(calendar)
	r, layout := ruler{title: "Day", step: days.length}, "Mon 2 Jan"
	pieces := func() int { return int(max(days.gone%r.step+end-1, 0)/r.step) + 1 }
	const most, mostShort = 10, 16 // labels that fit, with and without the weekday
	switch week := planner.Duration(len(calendar.WorkingDays)); {
	case end < days.length*3/2:
		r.title, layout = "Time", "Mon 15:04"
		for _, minutes := range []planner.Duration{1, 5, 15, 30, 60, 120, 240} {
			if r.step = minutes * planner.Minute; pieces() <= most {
				break
			}
		}
	case pieces() > mostShort:
		r.title, layout = "From", "2 Jan"
		for r.step = 2 * days.length; pieces() > most+2; {
			r.step = days.length * week * (r.step/(days.length*week) + 1)
		}
		if end > 30*week*days.length {
			layout = "2 Jan 06"
		}
	case pieces() > most:
		layout = "2 Jan"
	}
	r.lead = days.gone % r.step
	for i := range planner.Duration(pieces()) {
		day, clock := days.at(days.gone - r.lead + i*r.step)
		if r.step >= days.length && r.title != "Time" {
			clock = day // a night shift belongs to the day it starts
		}
		r.labels = append(r.labels, clock.Format(layout))
	}
	return r
}

// draw adds the pieces to the sheet, and to the first bar of its chart.
func (r ruler) draw(s *page.Sheet, chart *page.Chart, length func(planner.Duration) page.Cell) {
	s.Add()
	addHeader(s, words("Scale"), figures("Length"))
	for i, label := range r.labels {
		row := addRow(s, page.NoColor, 0, page.Text(label), length(r.step))
		chart.Series = append(chart.Series, page.Series{
			Name: page.Down(1, row, row), Values: page.Down(2, row, row), Color: []page.Color{page.Mist, page.Line}[i%2], Labelled: true,
		})
	}
	step := r.step.In(planner.Hours)
	chart.Axis = page.Axis{Step: step, Max: step * float64(len(r.labels)), Unlabelled: true}
}

// workingDays lists a calendar's working days, from the one that the plan starts on.
type workingDays struct {
	calendar     *planner.Calendar
	shifts       []planner.Shift  // in order
	length, gone planner.Duration // of one day; and of the first, before the start
	days         []time.Time
}

func newWorkingDays(calendar *planner.Calendar) *workingDays {
	w := &workingDays{calendar: calendar, shifts: slices.Clone(calendar.Shifts)}
	slices.SortFunc(w.shifts, func(a, b planner.Shift) int { return cmp.Compare(a.From, b.From) })
	_, offset := calendar.Start.Zone()
	start := calendar.Start.UTC().Add(time.Duration(offset) * time.Second)
	day := w.after(start.Truncate(24*time.Hour).AddDate(0, 0, -2)) // yesterday's shift may still be running
	for !day.Add(w.shifts[len(w.shifts)-1].To).After(start) {
		day = w.after(day)
	}
	for _, shift := range w.shifts {
		w.length += planner.Duration((shift.To - shift.From).Microseconds())
		w.gone += planner.Duration((min(max(start.Sub(day), shift.From), shift.To) - shift.From).Microseconds())
	}
	w.days = []time.Time{day}
	return w
}

func (w *workingDays) after(day time.Time) time.Time {
	for {
		day = day.AddDate(0, 0, 1)
		holiday := slices.ContainsFunc(w.calendar.Holidays, func(h time.Time) bool { return h.YearDay() == day.YearDay() && h.Year() == day.Year() })
		if !holiday && slices.Contains(w.calendar.WorkingDays, day.Weekday()) {
			return day
		}
	}
}

// at returns the working day and the clock after that much working time from the beginning of the first day.
func (w *workingDays) at(worked planner.Duration) (day, clock time.Time) {
	for len(w.days) <= int(worked/w.length) {
		w.days = append(w.days, w.after(w.days[len(w.days)-1]))
	}
	day = w.days[worked/w.length]
	rest := time.Duration(worked%w.length) * time.Microsecond
	for _, shift := range w.shifts {
		if clock = day.Add(shift.From + rest); rest < shift.To-shift.From {
			break
		}
		rest -= shift.To - shift.From
	}
	return day, clock
}
