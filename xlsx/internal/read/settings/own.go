package settings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// ownNames are the settings that can differ from sheet to sheet.
var ownNames = []string{
	"Start", "Time unit", "Working days", "Working hours", "Holidays", "Dispatch cut-off", "Date order", "Decimal mark", "Currency",
	"Default late penalty", "Default setup time", "Default delivery cost", "Default penalty per day", "Most days early", "Frozen days",
	"Leave out status", "Repeated orders",
}

// For returns the settings of one table of orders, and says which are its own.
// A setting above its headers beats the Settings sheet, so that each week or
// line can have its own start or shifts. The titles of a report have labels
// too, so only exact ones count, and one with an odd value is only a warning.
func (s *Settings) For(t *table.Table) (own *Settings, notes []string, warnings []source.Problem) {
	own = s
	for _, found := range entriesAbove(t) {
		r, e := found.rule, found.entry
		if len(e.cells) == 0 || s.entries[r.name].flag != "" {
			continue
		}
		next := own.with(r, e)
		if i := slices.IndexFunc(next.Errors, func(p source.Problem) bool { return !slices.Contains(s.Errors, p) }); i >= 0 {
			next.Errors[i].What += ", and is passed over"
			warnings = append(warnings, next.Errors[i])
			continue
		}
		more := ""
		if r.list && len(e.cells) > 1 {
			more = " and more"
		}
		own, notes = next, append(notes, fmt.Sprintf("%q is %s%s on this sheet, as cell %s says", r.name, e.cells[0], more, e.cells[0].at))
		warnings = append(warnings, slices.DeleteFunc(next.Warnings, func(p source.Problem) bool { return slices.Contains(s.Warnings, p) })...)
	}
	return own, notes, warnings
}

type ruledEntry struct {
	rule
	entry
}

// entriesAbove returns the settings above a table's headers. A start with an
// end is the period of a report, and is left out.
func entriesAbove(t *table.Table) (found []ruledEntry) {
	period := false
	for i := 0; t.Sheet.Rows[i].Number < t.HeaderRow; i++ {
		row := &t.Sheet.Rows[i]
		cells := filled(t.Sheet, row)
		period = period || slices.ContainsFunc(cells, func(c located) bool { return slices.Contains([]string{"end", "enddate"}, value.Key(labelOf(c))) })
		parts := cutAtLabels(cells)
		for _, part := range parts {
			r, e, _ := readEntry(t.Sheet, row, part, nil)
			found = append(found, ruledEntry{r, e})
		}
		if n := len(found); parts == nil && n > 0 && len(cells) > 0 && isCalendarValue(cells[0]) {
			last := &found[n-1]
			last.cells = append(slices.Clip(last.cells), openList{last.rule, last.column}.continuation(t.Sheet, row, cells, nil)...)
		}
	}
	return slices.DeleteFunc(found, func(f ruledEntry) bool { return period && f.name == "Start" })
}

func (s *Settings) with(r rule, e entry) *Settings {
	next := &Settings{Columns: map[header.Field]string{}, Today: s.Today, entries: maps.Clone(s.entries), plantHolidays: s.plantHolidays}
	for _, name := range r.names() {
		next.entries[name] = e
	}
	if r.name == "Start" {
		delete(next.entries, "Start time")
	}
	next.apply()
	return next
}

// cutAtLabels returns the cells of a row from each of the ownNames to the next.
func cutAtLabels(cells []located) [][]located {
	var parts [][]located
	for _, cell := range cells {
		if last := len(parts) - 1; isOwnName(labelOf(cell)) {
			parts = append(parts, []located{cell})
		} else if last >= 0 {
			parts[last] = append(parts[last], cell)
		}
	}
	return parts
}

func labelOf(cell located) string {
	label, _, _ := strings.Cut(cell.Text, ":")
	return label
}

func isOwnName(label string) bool {
	name, _, _ := strings.Cut(label, "(")
	key := value.Key(name)
	return key == "startdate" || key == "planstart" || strings.HasPrefix(key, "workinghours") && NamesWeekdayHours(label) ||
		slices.ContainsFunc(rules(), func(r rule) bool { return r.keys[len(r.keys)-1] == key && slices.Contains(ownNames, r.name) })
}
