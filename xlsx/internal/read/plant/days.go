package plant

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/value"
)

// days is a row of a Calendar table, for the plant or for one machine.
type days struct {
	planner.Exception // Until is never zero
	level             Level
	dateAt, hoursAt   spot
}

// wholePlant is the scope of a row that names no machine; that of any other is the key of its machine's name.
const wholePlant = ""

// readDays returns the rows of the Calendar tables by scope, each by rising level and then by date.
func (r *reader) readDays() map[string][]days {
	byScope := map[string][]days{}
	known := r.knownMachines()
	for _, t := range r.tables.of(Calendar) {
		read := map[string][]days{}
		order := r.dateOrder(t, dateField, untilField)
		if r.accept(t, func() {
			for _, row := range t.rows {
				if d, ok := r.readDaysRow(t, row, order); ok {
					for _, scope := range r.scopes(t.cell(row, machineField), known) {
						read[scope] = append(read[scope], d)
					}
				}
			}
		}) {
			for scope, rows := range read {
				byScope[scope] = append(byScope[scope], rows...)
			}
		}
	}
	for _, scope := range slices.Sorted(maps.Keys(byScope)) {
		byScope[scope] = r.withoutOverlaps(byScope[scope])
	}
	return byScope
}

var errTimed = errors.New("has a time of day")

func (r *reader) readDaysRow(t *Table, row *grid.Row, order value.DateOrder) (d days, ok bool) {
	date, until, hours := t.cell(row, dateField), t.cell(row, untilField), t.cell(row, hoursField)
	d, ok = days{level: t.level, dateAt: date, hoursAt: hours}, true
	readDay := func(s spot, f field) time.Time {
		day, timed, err := moment(s.Cell, order)
		advice := "enter a date such as 2026-03-07"
		if timed {
			err, advice = errTimed, `enter the date alone, and under "Working hours" the hours that are worked on it`
		}
		ok = r.fits(s, f, err, advice) && ok
		return day
	}
	switch {
	case date.isBlank() && until.isBlank() && hours.isBlank() && t.cell(row, machineField).isBlank(): // a remark
		return d, false
	case date.isBlank():
		r.fail(date, "the date is blank", "enter a date such as 2026-03-07")
		return d, false
	}
	d.Date = readDay(date, dateField)
	if d.Until = d.Date; !until.isBlank() {
		if d.Until = readDay(until, untilField); ok && d.Until.Before(d.Date) {
			r.fail(until, fmt.Sprintf("Until %s is before the date in %s", value.Quote(until.String()), date.seenFrom(until)), "enter the last day, or leave it blank for one day")
			ok = false
		}
	}
	const hoursAdvice = settings.HoursAdvice + `, or "closed"`
	switch {
	case hours.isBlank():
		r.fail(hours, "the working hours are blank", hoursAdvice)
		return d, false
	case !settings.IsClosed(hours.String()):
		var err error
		d.Shifts, err = value.ParseShifts(hours.String(), nil)
		ok = r.fits(hours, hoursField, err, hoursAdvice) && ok
	}
	return d, ok
}

// knownMachines returns the names of the book's machines and of those listed, by their keys.
func (r *reader) knownMachines() map[string]string {
	known := map[string]string{}
	for _, name := range r.tables.MachineNames() {
		known[value.NameKey(name)] = name
	}
	for _, m := range r.book.Machines {
		known[value.NameKey(m.Name)] = m.Name
	}
	delete(known, wholePlant)
	return known
}

// scopes returns whom a row is for. A machine that is not known may have no
// orders this week, so it gets a warning and no error.
func (r *reader) scopes(cell spot, known map[string]string) []string {
	text := cell.String()
	switch {
	case !r.fits(cell, machineField, nil, ""):
		return nil
	case known[value.NameKey(text)] != "":
		return []string{value.NameKey(text)}
	case cell.isBlank() || among(header.AllMachines, text):
		return []string{wholePlant}
	}
	var scopes []string
	for name := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(",;、\n", c) }) {
		if key := value.NameKey(name); known[key] != "" {
			scopes = append(scopes, key)
			continue
		}
		names := slices.Sorted(maps.Values(known))
		fix := "check its spelling, or list it on the Machines sheet"
		if len(names) == 0 {
			fix = "the orders name no machines, so leave the cell blank if the row is meant for them"
		} else if i := value.Nearest(name, names); i >= 0 {
			fix = fmt.Sprintf("did you mean %q?", names[i])
		}
		r.warn(cell.problem(fmt.Sprintf("there is no machine %s, so the row has no effect on it", value.Quote(name)), fix))
	}
	return scopes
}

// withoutOverlaps sorts the rows of one scope, and objects to two of one level
// that give a day different hours. Rows that agree are cut to fit.
func (r *reader) withoutOverlaps(rows []days) []days {
	slices.SortStableFunc(rows, func(a, b days) int { return cmp.Or(cmp.Compare(a.level, b.level), a.Date.Compare(b.Date)) })
	var kept []days
	for _, d := range rows {
		if n := len(kept); n > 0 && kept[n-1].level == d.level && !d.Date.After(kept[n-1].Until) {
			last := kept[n-1]
			if !slices.Equal(last.Shifts, d.Shifts) {
				r.fail(d.hoursAt, fmt.Sprintf("the working hours of %s are %s here but %s in %s", d.Date.Format(DayLayout), value.Quote(d.hoursAt.String()),
					value.Quote(last.hoursAt.String()), last.hoursAt.seenFrom(d.hoursAt)), "keep one row for that day, with all its shifts in one cell")
			}
			if d.Date = last.Until.AddDate(0, 0, 1); d.Date.After(d.Until) {
				continue
			}
		}
		kept = append(kept, d)
	}
	return kept
}

// rowFor returns the row of the highest level that holds a day.
func rowFor(rows []days, day time.Time) (days, bool) {
	for _, level := range []Level{OnOrderSheet, InOrderWorkbook, InPlantWorkbook} {
		i, _ := slices.BinarySearchFunc(rows, day, func(d days, day time.Time) int { return cmp.Or(cmp.Compare(d.level, level), d.Until.Compare(day)) })
		if i < len(rows) && rows[i].level == level && !rows[i].Date.After(day) {
			return rows[i], true
		}
	}
	return days{}, false
}

func exceptions(rows []days) []planner.Exception {
	var list []planner.Exception
	for _, d := range rows {
		list = append(list, d.Exception)
	}
	return list
}
