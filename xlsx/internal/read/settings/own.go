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
}

// For returns the settings of one table of orders, and says which are its own.
// A setting above its headers beats the Settings sheet, so that each week or
// line can have its own start or shifts. The titles of a report have labels
// too, so only exact ones count, and one with an odd value is only a warning.
func (s *Settings) For(t *table.Table) (own *Settings, notes []string, warnings []source.Problem) {
	own = s
	for i := 0; t.Sheet.Rows[i].Number < t.HeaderRow; i++ {
		row := &t.Sheet.Rows[i]
		for _, cells := range cutAtLabels(filled(t.Sheet, row)) {
			r, e, _ := readEntry(t.Sheet, row, cells, nil)
			if len(e.cells) == 0 || s.entries[r.name].flag != "" {
				continue
			}
			next := own.with(r, e)
			if i := slices.IndexFunc(next.Errors, func(p source.Problem) bool { return !slices.Contains(s.Errors, p) }); i >= 0 {
				next.Errors[i].What += ", and is passed over"
				warnings = append(warnings, next.Errors[i])
				continue
			}
			own, notes = next, append(notes, fmt.Sprintf("%q is %s on this sheet, as cell %s says", r.name, e.cells[0], e.cells[0].at))
		}
	}
	return own, notes, warnings
}

func (s *Settings) with(r rule, e entry) *Settings {
	next := &Settings{Columns: map[header.Field]string{}, Today: s.Today, entries: maps.Clone(s.entries), plantHolidays: s.plantHolidays}
	if next.entries[r.name] = e; r.name == "Start" {
		delete(next.entries, "Start time")
	}
	next.apply()
	return next
}

// cutAtLabels returns the cells of a row from each of the ownNames to the next.
// A "Start" with an "End" is the period of a report, and is left out.
func cutAtLabels(cells []located) [][]located {
	var parts [][]located
	for _, cell := range cells {
		label, _, _ := strings.Cut(cell.Text, ":")
		switch last := len(parts) - 1; {
		case isOwnName(label):
			parts = append(parts, []located{cell})
		case last >= 0 && value.Key(label) == "end":
			parts = parts[:last]
		case last >= 0:
			parts[last] = append(parts[last], cell)
		}
	}
	return parts
}

func isOwnName(label string) bool {
	key := value.Key(label)
	return slices.ContainsFunc(rules(), func(r rule) bool { return r.keys[len(r.keys)-1] == key && slices.Contains(ownNames, r.name) })
}
