package plant

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/value"
)

// Describe says, in lines, how the calendar and the tables of a completed book were read.
func (ts Tables) Describe(book *planner.OrderBook) []string {
	lines := []string{"Calendar: none; due times count machine time since the start"}
	if book.Calendar != nil {
		lines[0] = "Calendar: " + describeCalendar(book.Calendar)
	}
	if book.MostDaysEarly != nil {
		lines = append(lines, fmt.Sprintf("Most days early: %d", *book.MostDaysEarly))
	}
	for _, m := range book.Machines {
		if text := describeMachine(m); text != "" {
			lines = append(lines, fmt.Sprintf("Machine %s: %s", value.Quote(m.Name), text))
		}
	}
	for _, t := range ts {
		if !t.IsEmpty() {
			lines = append(lines, t.describe())
		}
	}
	return lines
}

func (t *Table) describe() string {
	text := fmt.Sprintf("%s table: sheet %q, %s:%s", t.Kind, t.sheet.Name, grid.Reference(t.headerRow, t.left), grid.Reference(t.lastRow(), t.right))
	switch {
	case t.isGrid && t.runsToDown():
		return text + ", from the family across to the family down"
	case t.isGrid:
		return text + ", from the family down to the family across"
	case t.others == nil:
		return text
	}
	var unused []string
	for _, h := range t.others {
		unused = append(unused, value.Quote(h.text))
	}
	return text + "; not used: " + some(unused)
}

func describeCalendar(c *planner.Calendar) string {
	parts := []string{"start " + c.Start.Format(DayLayout+" 15:04"), describeDays(c.WorkingDays), describeShifts(c.Shifts)}
	for i := range time.Weekday(7) {
		day := (i + 1) % 7
		if shifts, ok := c.WeekdayShifts[day]; ok {
			parts = append(parts, day.String()[:3]+" "+describeShifts(shifts))
		}
	}
	if c.CutOff != 0 {
		parts = append(parts, "dispatch cut-off "+value.ShowClock(c.CutOff))
	}
	var holidays []string
	for _, day := range c.Holidays {
		holidays = append(holidays, day.Format(time.DateOnly))
	}
	if holidays != nil {
		parts = append(parts, "holidays "+some(holidays))
	}
	return strings.Join(append(parts, describeExceptions(c.Exceptions)...), "; ")
}

func describeMachine(m planner.Machine) string {
	var parts []string
	if m.WorkingDays != nil {
		parts = append(parts, describeDays(m.WorkingDays))
	}
	if m.Shifts != nil {
		parts = append(parts, describeShifts(m.Shifts))
	}
	if !m.FreeFrom.IsZero() {
		parts = append(parts, "free from "+m.FreeFrom.Format(DayLayout+" 15:04"))
	}
	return strings.Join(append(parts, describeExceptions(m.Exceptions)...), "; ")
}

func describeExceptions(exceptions []planner.Exception) []string {
	const most = 4
	var parts []string
	for _, e := range exceptions[:min(most, len(exceptions))] {
		text := e.Date.Format(time.DateOnly)
		if e.Until.After(e.Date) {
			text += " to " + e.Until.Format(time.DateOnly)
		}
		parts = append(parts, text+" "+describeShifts(e.Shifts))
	}
	if len(exceptions) > most {
		parts = append(parts, fmt.Sprintf("%d more from the Calendar", len(exceptions)-most))
	}
	return parts
}

func describeShifts(shifts []planner.Shift) string {
	if len(shifts) == 0 {
		return "closed"
	}
	var texts []string
	for _, s := range shifts {
		texts = append(texts, value.ShowClock(s.From)+"-"+value.ShowClock(s.To))
	}
	return strings.Join(texts, ", ")
}

// describeDays returns such as "Mon-Wed, Sat".
func describeDays(days []time.Weekday) string {
	works := func(day int) bool { return day <= 7 && slices.Contains(days, time.Weekday(day%7)) }
	name := func(day int) string { return time.Weekday(day % 7).String()[:3] }
	var runs []string
	for day := 1; day <= 7; day++ {
		first := day
		if !works(first) {
			continue
		}
		for works(day + 1) {
			day++
		}
		if runs = append(runs, name(first)); day > first {
			runs[len(runs)-1] += "-" + name(day)
		}
	}
	return strings.Join(runs, ", ")
}
