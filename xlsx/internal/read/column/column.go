// Package column decides which column of a table holds each field. A column
// counts only if its cells bear out its header, and no other fits as well.
package column

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// Column is a column that is read for a field.
type Column struct {
	table.Column
	Table *table.Table
	Field header.Field

	Decimal value.Mark
	Units   *Column // gives the time unit of each row, if any does

	above map[int]*grid.Row // the rows whose cells stand for those of other rows
}

// Set holds a table's columns by field; nil for a field that it lacks.
type Set [header.FieldCount]*Column

// Candidates returns the columns whose headers can name a field, the surest first.
func Candidates(t *table.Table, f header.Field) []*Column {
	var columns []*Column
	for _, c := range t.Candidates(f) {
		columns = append(columns, &Column{Column: c, Table: t, Field: f})
	}
	return columns
}

// At returns the cell of a row, which is blank if there is no column.
func (c *Column) At(row *grid.Row) grid.Cell {
	if c == nil {
		return grid.Cell{}
	}
	if c.above != nil && c.above[row.Number] != nil {
		row = c.above[row.Number]
	}
	return c.Table.Sheet.At(row, c.Index)
}

// Has reports whether there is a column, and it holds something in a row.
func (c *Column) Has(row *grid.Row) bool { return c != nil && !value.IsBlank(c.At(row)) }

// Repeat makes a row show the cell of an earlier one, as under a ditto mark.
func (c *Column) Repeat(row, earlier *grid.Row) {
	if c.above == nil {
		c.above = map[int]*grid.Row{}
	}
	if first := c.above[earlier.Number]; first != nil {
		earlier = first
	}
	c.above[row.Number] = earlier
}

// Sureness returns how surely the header names the column's field.
func (c *Column) Sureness() header.Rank { return c.Rank(c.Field) }

// Place returns the column's cell in a row.
func (c *Column) Place(row *grid.Row) finding.Place {
	return finding.Place{Sheet: c.Table.Sheet.Name, Row: row.Number, Column: c.Index}
}

// Head returns the cell of the header.
func (c *Column) Head() finding.Place {
	return finding.Place{Sheet: c.Table.Sheet.Name, Row: c.Table.HeaderRow, Column: c.Index}
}

func (c *Column) String() string {
	return fmt.Sprintf("%s (column %s)", value.Quote(c.Text), grid.ColumnName(c.Index))
}

// Noun returns what a message calls a value of the column.
func (c *Column) Noun() string { return Noun(c.Field) }

// Noun returns what a message calls a value of a field.
func Noun(f header.Field) string {
	switch f {
	case header.Due:
		return "due date"
	case header.Rate:
		return "speed"
	case header.Promise, header.Shipped:
		return fmt.Sprintf("%q value", f.Title())
	}
	return f.Noun()
}

// Fault returns the finding for a cell that cannot be read.
func (c *Column) Fault(row *grid.Row, err error, advice string) *finding.Finding {
	return finding.At(c.Place(row), fmt.Sprintf("%s %s %v", c.Noun(), value.Quote(c.At(row).String()), err), value.Advice(err, advice))
}

// Blank returns the finding for a cell that must not be blank.
func (c *Column) Blank(row *grid.Row, advice string) *finding.Finding {
	return finding.At(c.Place(row), "the "+c.Noun()+" is blank", advice)
}

// tally counts the first filled cells, and those of them that pass a test.
func (c *Column) tally(test func(grid.Cell) bool) (filled, passed int) {
	const enough = 1000
	for _, row := range c.Table.Rows {
		if cell := c.At(row); !value.IsBlank(cell) {
			if filled++; test(cell) {
				passed++
			}
		}
		if filled == enough {
			break
		}
	}
	return filled, passed
}

// Mostly reports whether the column has values, and at least half of them pass a test.
func (c *Column) Mostly(test func(grid.Cell) bool) bool {
	filled, passed := c.tally(test)
	return filled > 0 && 2*passed >= filled
}

// IsEmpty reports whether there is no column, or nothing in it.
func (c *Column) IsEmpty() bool { return c == nil || !slices.ContainsFunc(c.Table.Rows, c.Has) }

// Keys returns the keys of the names in the column, without leading zeros.
func (c *Column) Keys() map[string]bool {
	keys, seen := map[string]bool{}, map[string]bool{}
	for _, row := range c.Table.Rows {
		if cell := c.At(row); !value.IsBlank(cell) && !seen[cell.String()] {
			seen[cell.String()], keys[strings.TrimLeft(value.NameKey(cell.String()), "0")] = true, true
		}
	}
	return keys
}

// Uses reports whether some field is read from a column of the sheet.
func (s *Set) Uses(index int) bool {
	return slices.ContainsFunc(s[:], func(c *Column) bool {
		return c != nil && (c.Index == index || c.Units != nil && c.Units.Index == index)
	})
}

// Unused returns the filled columns of a table that no field is read from.
func (s *Set) Unused(t *table.Table) []*Column {
	var columns []*Column
	for _, tc := range t.Columns {
		if c := (&Column{Column: tc, Table: t}); !s.Uses(c.Index) && !c.IsEmpty() {
			columns = append(columns, c)
		}
	}
	return columns
}

// Headers lists the headers of all the columns, in quotes.
func Headers(columns []*Column) string {
	headers := make([]string, len(columns))
	for i, c := range columns {
		headers[i] = c.Text
	}
	return finding.AllQuoted(headers)
}

var workFields = []header.Field{header.Processing, header.Remaining, header.Quantity, header.Open, header.PerUnit, header.Rate}

// Work returns the cell that tells how much work a row is.
func (s *Set) Work(row *grid.Row) grid.Cell {
	for _, f := range workFields {
		if c := s[f]; c.Has(row) {
			return c.At(row)
		}
	}
	return grid.Cell{}
}

// HasWork reports whether any column tells how much work a row is.
func (s *Set) HasWork() bool {
	return slices.ContainsFunc(workFields, func(f header.Field) bool { return s[f] != nil })
}

// Choice tells the two ways to choose a column.
func Choice(f header.Field, text string) string {
	if !header.IsNone(text) {
		text = value.Quote(text)
	}
	return fmt.Sprintf(`--column %s=%s or "Column for %s" on the Settings sheet`, f.Key(), text, f.Key())
}
