package plant

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/value"
)

// MachineNames returns the machines that the tables list. A list in the order
// workbook comes first, and the plant workbook's adds to it.
func (ts Tables) MachineNames() []string {
	var names []string
	seen := map[string]bool{}
	for _, t := range slices.Backward(ts.of(Machines)) {
		for _, row := range t.rows {
			name := t.cell(row, machineField)
			if key := value.NameKey(name.String()); !name.isBlank() && value.Failure(name.Cell) == nil && !seen[key] {
				names, seen[key] = append(names, name.String()), true
			}
		}
	}
	return names
}

// machine is what the tables say of one machine.
type machine struct {
	planner.Machine
	freeTimed bool // FreeFrom has a time of day
	hoursAt   spot
	days      []days // its rows of the Calendar
}

// readMachines returns the machines of the book. Each value comes from the highest table that gives it.
func (r *reader) readMachines() []machine {
	machines := make([]machine, len(r.book.Machines))
	for i, m := range r.book.Machines {
		machines[i].Machine = m
	}
	for _, t := range r.tables.of(Machines) {
		trial := slices.Clone(machines)
		if r.accept(t, func() { r.readMachineRows(t, trial) }) {
			machines = trial
			r.warnOfWeekdayColumns(t)
		}
	}
	return machines
}

func (r *reader) readMachineRows(t *Table, machines []machine) {
	index := r.machineIndex()
	order := r.dateOrder(t, freeField)
	first := map[string]*grid.Row{}
	for _, row := range t.rows {
		name, days, hours, free := t.cell(row, machineField), t.cell(row, daysField), t.cell(row, hoursField), t.cell(row, freeField)
		key := value.NameKey(name.String())
		if name.isBlank() {
			if !days.isBlank() || !hours.isBlank() || !free.isBlank() {
				r.fail(name, "the machine has no name", "enter its name as the orders spell it")
			}
			continue
		}
		if earlier := first[key]; earlier != nil {
			r.checkRepeat(t, earlier, row)
			continue
		}
		first[key] = row
		m := &machine{} // one that has no orders is checked all the same
		if i, ok := index[key]; ok {
			m = &machines[i]
		}
		r.fits(name, machineField, nil, "")
		var err error
		if !days.isBlank() {
			m.WorkingDays, err = value.ParseWorkingDays(days.String())
			r.fits(days, daysField, err, "enter days such as Mon-Fri or Mon, Wed, Sat")
		}
		if !hours.isBlank() {
			m.Shifts, err = value.ParseShifts(hours.String(), nil)
			m.hoursAt = hours
			r.fits(hours, hoursField, err, settings.HoursAdvice)
		}
		if !free.isBlank() {
			m.FreeFrom, m.freeTimed, err = moment(free.Cell, order)
			r.fits(free, freeField, err, "enter a date such as 2026-03-04, or a date and time such as 2026-03-04 12:00")
		}
	}
}

func (r *reader) checkRepeat(t *Table, earlier, row *grid.Row) {
	for _, f := range []field{daysField, hoursField, freeField} {
		if a, b := t.cell(earlier, f), t.cell(row, f); a.String() != b.String() {
			r.fail(b, fmt.Sprintf("%s of machine %s is %s here but %s in %s", f, value.Quote(t.cell(row, machineField).String()),
				value.Quote(b.String()), value.Quote(a.String()), a.seenFrom(b)), "keep one row for each machine, with all its shifts in one cell")
		}
	}
}

func (r *reader) warnOfWeekdayColumns(t *Table) {
	for _, h := range t.others {
		if settings.NamesWeekdayHours(h.text) {
			r.warn(t.cellIn(t.sheet.Row(t.headerRow), h.column).problem(value.Quote(h.text)+" is not used: a machine's own hours hold on all its working days",
				"enter the days that differ on the Calendar sheet"))
		}
	}
}

// machineIndex returns the places of the book's machines by the keys of their names.
func (r *reader) machineIndex() map[string]int {
	index := map[string]int{}
	for i, m := range r.book.Machines {
		index[value.NameKey(m.Name)] = i
	}
	return index
}

// dateOrder returns the order of day and month in a table's text dates.
func (r *reader) dateOrder(t *Table, fields ...field) value.DateOrder {
	if r.settings.DateOrder != "" {
		return r.settings.DateOrder
	}
	var dates value.Dates
	for _, row := range t.rows {
		for _, f := range fields {
			if cell := t.cell(row, f); cell.Kind == grid.Text {
				if d, err := value.ParseDate(cell.Text); err == nil {
					dates.See(d)
				}
			}
		}
	}
	order, _ := dates.Order()
	return order
}

func moment(cell grid.Cell, order value.DateOrder) (t time.Time, timed bool, err error) {
	if date, ok := value.AsDate(cell); ok {
		cell = date
	} else if cell.Kind == grid.Number && !cell.Style().IsDate() {
		return t, false, value.ErrNotDate
	}
	if t, timed, err = value.Moment(cell, order); err == nil && t.Year() > 9000 {
		return time.Time{}, false, errors.New("is too far away")
	}
	return t, timed && !value.IsMidnight(t), err
}
