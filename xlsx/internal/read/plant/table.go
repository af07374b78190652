// Package plant reads what describes the plant rather than its orders: the
// working week, and the tables of machines, calendar days and changeovers.
package plant

import (
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/value"
)

// Kind tells what a table lists. It is the name of that table's sheet.
type Kind string

// The kinds of table.
const (
	Machines    Kind = "Machines"
	Calendar    Kind = "Calendar"
	Changeovers Kind = "Changeovers"
)

// Level tells where a table stands. Where two tables differ, the higher level holds.
type Level uint8

// The levels.
const (
	InPlantWorkbook Level = iota
	InOrderWorkbook
	OnOrderSheet
)

// Tables are those that hold for one sheet of orders, by rising Level.
type Tables []*Table

// Table is a row of headers and the rows below it.
type Table struct {
	Kind Kind

	level       Level
	sheet       *grid.Sheet
	headerRow   int
	left, right int
	columns     map[field]heading
	others      []heading // headers that name no field; in a grid, the families across
	rows        []*grid.Row

	isGrid bool
	title  string // above a grid or in its corner, where it may give the unit
	loose  bool   // it goes by other names than ours, and so may be meant for something else
}

type heading struct {
	text   string
	column int
}

// field is a column of a table, by its exact header.
type field string

const (
	machineField field = "Machine"
	daysField    field = "Working days"
	hoursField   field = "Working hours"
	freeField    field = "Free from"
	dateField    field = "Date"
	untilField   field = "Until"
	fromField    field = "From"
	toField      field = "To"
	timeField    field = "Changeover time"
)

var fieldsOf = map[Kind][]field{
	Machines:    {machineField, daysField, hoursField, freeField},
	Calendar:    {dateField, untilField, hoursField, machineField},
	Changeovers: {fromField, toField, timeField},
}

// The other names of sheets and columns.
var (
	sheetNames = map[Kind]header.Meaning{Machines: header.MachinesSheet, Calendar: header.CalendarSheet, Changeovers: header.ChangeoversSheet}
	fieldNames = map[field]header.Meaning{
		freeField: header.FreeFrom, dateField: header.FirstDay, untilField: header.LastDay,
		fromField: header.FromFamily, toField: header.ToFamily, timeField: header.ChangeoverTime,
	}
)

func among(m header.Meaning, text string) bool { return m.Is(bare(text)) }

// bare returns a header without what it has in brackets.
func bare(text string) string {
	if i := strings.IndexAny(text, "([（"); i > 0 {
		return text[:i]
	}
	return text
}

func (f field) isExactly(text string) bool { return value.Key(bare(text)) == value.Key(string(f)) }

func (f field) goesBy(text string, words *header.Vocabulary) bool {
	switch f {
	case machineField:
		return f.isExactly(text) || words.Read(text).Rank(header.Machine) > header.Weak
	case hoursField:
		return settings.NamesHours(bare(text)) || value.Key(bare(text)) == "hours"
	case daysField:
		return settings.NamesDays(bare(text)) || value.Key(bare(text)) == "days"
	}
	return f.isExactly(text) || among(fieldNames[f], text)
}

// KindNamed returns the kind of table that a sheet's name promises, if any.
func KindNamed(sheet string) Kind {
	for kind, names := range sheetNames {
		if among(names, sheet) {
			return kind
		}
	}
	return ""
}

// Needs says which headers a table of this kind must have.
func (k Kind) Needs() string {
	switch k {
	case Machines:
		return `a column headed "Machine"`
	case Calendar:
		return `the headers "Date" and "Working hours"`
	}
	return `the headers "From", "To" and "Changeover time", or the families down and across`
}

// IsEmpty reports whether there is nothing below the headers.
func (t *Table) IsEmpty() bool { return len(t.rows) == 0 }

func (t *Table) has(f field) bool { return t.columns[f].column > 0 }

func (t *Table) cell(row *grid.Row, f field) spot { return t.cellIn(row, t.columns[f].column) }

func (t *Table) cellIn(row *grid.Row, column int) spot {
	s := spot{sheet: t.sheet.Name, at: grid.Address{Row: row.Number, Column: column}}
	if column > 0 {
		s.Cell = t.sheet.At(row, column)
	}
	return s
}

func (t *Table) holds(cell grid.Cell) bool {
	return int(cell.Column) >= t.left && int(cell.Column) <= t.right
}

func (ts Tables) of(kind Kind) Tables {
	return slices.DeleteFunc(slices.Clone(ts), func(t *Table) bool { return t.Kind != kind || t.IsEmpty() })
}
