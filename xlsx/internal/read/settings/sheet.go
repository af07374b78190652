package settings

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

var sheetNames = strings.Fields(`settings setting parameters config configuration options einstellungen parameter parametres reglages
	ajustes configuracion parametros impostazioni parametri instellingen configuracoes definicoes 设置 参数 設定`)

// NamesHolidays reports whether a sheet's name says that it lists days without work.
func NamesHolidays(name string) bool {
	r, _ := ruleFor(name)
	return r.name == "Holidays"
}

// SheetRank returns how surely a sheet's name is that of the Settings sheet:
// 2 for that very name, 1 for another word for it, and else 0.
func SheetRank(name string) int {
	switch slices.Index(sheetNames, value.Key(name)) {
	case -1:
		return 0
	case 0:
		return 2
	}
	return 1
}

// collect returns the entries of a sheet by the names of their rules.
func (s *Settings) collect(from Sheet) map[string]entry {
	entries := map[string]entry{}
	if from.Cells == nil {
		return entries
	}
	sheet, tables, columns, warned := from.Cells, from.Tables, surveyColumns(from.Cells), len(s.Warnings)
	var list openList
	for i := range sheet.Rows {
		row := &sheet.Rows[i]
		cells := slices.DeleteFunc(filled(sheet, row), func(c located) bool {
			return slices.ContainsFunc(tables, func(t *table.Table) bool { return t.HeaderRow == row.Number && t.Covers(row.Number, int(c.Column)) })
		})
		if len(cells) == 0 {
			continue
		}
		r, e, ok := readEntry(sheet, row, cells, columns)
		if ok {
			list = openList{r, e.column}
		} else if slices.ContainsFunc(tables, func(t *table.Table) bool { return t.Covers(row.Number, int(cells[0].Column)) }) {
			continue
		} else if more := list.continuation(sheet, row, cells, columns); len(more) > 0 {
			r, e = list.rule, entry{sheet: sheet.Name, cells: more}
		} else {
			if s.passOver(sheet, cells); int(cells[0].Column) <= list.labelColumn {
				list = openList{}
			}
			continue
		}
		for _, name := range r.names() {
			s.enter(entries, name, r.list, e)
		}
	}
	if len(entries) == 0 && !from.Sure { // the planner's own parameters, for something else
		s.Warnings = s.Warnings[:warned]
	}
	return entries
}

func (s *Settings) enter(entries map[string]entry, name string, list bool, e entry) {
	switch old, twice := entries[name]; {
	case len(e.cells) == 0:
	case twice && list:
		old.cells = append(slices.Clip(old.cells), e.cells...)
		entries[name] = old
	case twice && old.cells[0].String() != e.cells[0].String():
		s.Errors = append(s.Errors, source.Problem{Sheet: e.sheet, Cell: e.cells[0].at.String(), Fix: "keep one of them",
			What: fmt.Sprintf("%s is %s here but %s in cell %s", name, value.Quote(e.cells[0].String()), value.Quote(old.cells[0].String()), old.cells[0].at.String())})
	default:
		entries[name] = e
	}
}

// use tells what a column of the sheet holds.
type use uint8

const (
	unused use = iota
	inUse
	forRemarks // whose examples must not be taken for more of a list
)

var remarkHeadings = strings.Fields("note notes comment comments remark remarks description example examples default help meaning whatitmeans")

func surveyColumns(sheet *grid.Sheet) map[int]use {
	columns := map[int]use{}
	for _, row := range sheet.Rows {
		for _, cell := range row.Cells {
			columns[int(cell.Column)] = max(columns[int(cell.Column)], inUse)
			if slices.Contains(remarkHeadings, value.Key(cell.Text)) {
				columns[int(cell.Column)] = forRemarks
			}
		}
	}
	return columns
}

func filled(sheet *grid.Sheet, row *grid.Row) []located {
	var cells []located
	for _, cell := range row.Cells {
		column := int(cell.Column)
		if cell = sheet.At(row, column); !value.IsBlank(cell) {
			cells = append(cells, located{cell, grid.Address{Row: row.Number, Column: column}})
		}
	}
	return cells
}

// readEntry looks for a label among the first two cells of a row, the first of
// which may name a group of settings.
func readEntry(sheet *grid.Sheet, row *grid.Row, cells []located, columns map[int]use) (rule, entry, bool) {
	for i, cell := range cells[:min(2, len(cells))] {
		label, inline, _ := strings.Cut(cell.Text, ":")
		r, ok := ruleFor(cell.Text)
		if ok {
			label, inline = cell.Text, ""
		} else if r, ok = ruleFor(label); !ok {
			continue
		}
		e := entry{sheet: sheet.Name, label: label, column: cell.at.Column}
		if inline = strings.TrimSpace(inline); inline != "" {
			cell.Text = inline
			e.cells = []located{cell}
			return r, e, true
		}
		// The value is in the next column that is in use. What stands further
		// right beside an empty value is a remark or an example.
		next := int(cell.Column) + sheet.Width(row, int(cell.Column))
		rest := cells[i+1:]
		for len(rest) > 0 && columns[next] == unused && next < int(rest[0].Column) {
			next++
		}
		switch {
		case len(rest) == 0:
		case r.name == "Holidays":
			e.cells = slices.DeleteFunc(joinRanges(sheet, row, rest), func(c located) bool { return int(c.Column) != next && isRemark(r, c.Cell) })
		case int(rest[0].Column) != next:
		case r.name == "Start" && len(rest) > 1 && rest[1].Style().Format == grid.Clock:
			e.cells = rest[:2]
		case len(rest) > 1 && isUnit(rest[1]) && !r.list:
			e.label, e.cells = e.label+" ("+rest[1].Text+")", rest[:1]
		case len(rest) > 1 && columns[int(rest[1].Column)] == forRemarks:
			e.cells = rest[:1]
		case strings.HasPrefix(r.name, "Working hours") && len(rest) > 1 && isClock(rest[0]) && isClock(rest[1]):
			e.cells = pairUp(rest)
		case r.list:
			e.cells = rest
		default:
			e.cells = rest[:1]
		}
		return r, e, true
	}
	return rule{}, entry{}, false
}

// isUnit reports whether a cell says what the value before it counts, as "min", "k€" and "per day" do.
func isUnit(cell located) bool {
	_, ok := value.Unit(strings.TrimPrefix(cell.Text, "in "))
	beside := readLabel("(" + cell.Text + ")")
	return ok || cell.Kind == grid.Text && beside.Unread == "" && (beside.Scale != 0 || beside.Per != "")
}

var headings = strings.Fields("setting settings name label parameter option key item einstellung")

// passOver warns of a row that looks like a setting, for it may be a mistyped one.
func (s *Settings) passOver(sheet *grid.Sheet, cells []located) {
	const most = 20
	label := cells[0]
	if len(s.Warnings) < most && isCalendarValue(label) {
		s.Warnings = append(s.Warnings, source.Problem{Sheet: sheet.Name, Cell: label.at.String(),
			What: value.Quote(label.String()) + " belongs to no setting, and is passed over", Fix: `put it beside its label, such as "Holidays" or "Working hours"`})
		return
	}
	if len(s.Warnings) == most || len(cells) < 2 || label.Kind != grid.Text || slices.Contains(headings, value.Key(label.Text)) {
		return
	}
	var names []string
	for _, r := range rules() {
		names = append(names, r.name)
	}
	p := source.Problem{Sheet: sheet.Name, Cell: label.at.String(), What: value.Quote(label.Text) + " is not a setting, and is passed over",
		Fix: `"batchplan template" writes a workbook with all the settings`}
	if i := value.Nearest(label.Text, names); i >= 0 {
		p.Fix = fmt.Sprintf("did you mean %q?", names[i])
	}
	s.Warnings = append(s.Warnings, p)
}

func ruleFor(label string) (rule, bool) {
	if r, ok := ruleForWeekdays(label); ok {
		return r, true
	}
	name, _, _ := strings.Cut(label, "(")
	key := value.Key(name)
	if rest, ok := strings.CutPrefix(key, "columnfor"); ok {
		if field, ok := header.FieldNamed(rest); ok {
			key = value.Key(columnLabel(field))
		}
	}
	for _, r := range rules() {
		if slices.Contains(r.keys, key) || r.list && slices.Contains(r.keys, strings.TrimRight(key, "123456789")) { // "Shift 2"
			return r, true
		}
	}
	return rule{}, false
}
