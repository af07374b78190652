// Package grid loads the cells of a worksheet as the planner sees them: with
// their types, number formats, merged ranges and formula results. It loads a
// sheet whole or not at all.
package grid

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Kind tells what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Blank        Kind = iota // also a cell of spaces alone
	Text                     // Cell.Text, trimmed
	Number                   // Cell.Number; dates and durations count days
	Bool                     // Cell.Text is "TRUE" or "FALSE"
	Error                    // Cell.Text is such as "#N/A"
	Uncalculated             // a formula whose result is not known
)

// Cell is the content of one cell.
type Cell struct {
	Text   string
	Number float64
	style  *Style
	Column int16 // from 1
	Kind   Kind

	Formula bool
	Sum     bool // its formula sums up or counts its own column
	Today   bool // its formula calls TODAY or NOW
	Merged  bool // it shows the cell above, with which it is merged
	doubted bool // its stored result of 0 may never have been calculated
}

// Style returns the cell's formatting, which is never nil.
func (c Cell) Style() *Style {
	if c.style == nil {
		return &general
	}
	return c.style
}

// Time returns the number as a date and time, to the second. It fails outside
// the years 1900 to 9999.
func (c Cell) Time() (time.Time, bool) { return c.Style().time(c.Number) }

// String returns the cell much as Excel shows it, but with all its digits.
func (c Cell) String() string {
	if c.Kind != Number {
		return c.Text
	}
	return c.Style().show(c.Number)
}

// Row is a row that holds something.
type Row struct {
	Number int // from 1
	Hidden bool
	Cells  []Cell // from left to right, without the blank ones
}

// Sheet is a loaded worksheet.
type Sheet struct {
	Name string
	Rows []Row // from top to bottom

	// Calculated lists the cells that At has had to calculate.
	Calculated []string

	merges       map[int][]area // by first column, from top to bottom
	totals       []area
	hidden       []area // columns
	book         *Book
	uncalculated int
}

type area struct{ top, left, bottom, right int }

// At returns the cell in a column of one of the sheet's rows. Every row of a
// merged range shows its value, and a formula without a stored result is
// calculated.
func (s *Sheet) At(row *Row, column int) Cell {
	if m, ok := s.mergeAt(row.Number, column); ok && m.top < row.Number {
		cell := s.At(s.Row(m.top), column)
		cell.Merged = true
		return cell
	}
	cell := row.find(column)
	if cell == nil {
		return Cell{}
	}
	if cell.Kind == Uncalculated && cell.Text == "" {
		s.calculate(cell, Reference(row.Number, column))
	} else if cell.doubted {
		s.confirm(cell, Reference(row.Number, column))
	}
	return *cell
}

// find returns the row's cell in a column, or nil. Every cell is looked up many times, so it copies none.
func (r *Row) find(column int) *Cell {
	from, to := 0, min(len(r.Cells), column)
	for from < to {
		switch i := (from + to) / 2; {
		case int(r.Cells[i].Column) < column:
			from = i + 1
		case int(r.Cells[i].Column) > column:
			to = i
		default:
			return &r.Cells[i]
		}
	}
	return nil
}

// Row returns the row with a number; an empty one if it holds nothing.
func (s *Sheet) Row(number int) *Row {
	if i, ok := slices.BinarySearchFunc(s.Rows, number, func(r Row, n int) int { return r.Number - n }); ok {
		return &s.Rows[i]
	}
	return &Row{Number: number}
}

// Width returns how many columns the cell spans that starts in a column.
func (s *Sheet) Width(row *Row, column int) int {
	if m, ok := s.mergeAt(row.Number, column); ok {
		return m.right - m.left + 1
	}
	return 1
}

// IsHidden reports whether a column is hidden or has no width.
func (s *Sheet) IsHidden(column int) bool {
	return slices.ContainsFunc(s.hidden, func(a area) bool { return a.left <= column && column <= a.right })
}

// InTotals reports whether a cell is in the totals row of an Excel Table.
func (s *Sheet) InTotals(row *Row, column int) bool {
	return slices.ContainsFunc(s.totals, func(a area) bool { return a.top == row.Number && a.left <= column && column <= a.right })
}

func (s *Sheet) mergeAt(row, column int) (area, bool) {
	if len(s.merges) == 0 {
		return area{}, false
	}
	merges := s.merges[column]
	i, _ := slices.BinarySearchFunc(merges, row, func(m area, row int) int { return cmp.Compare(m.bottom, row) })
	if i < len(merges) && merges[i].top <= row {
		return merges[i], true
	}
	return area{}, false
}

// Excel's own limits.
const (
	maxRow    = 1 << 20
	maxColumn = 1 << 14
)

// ColumnName returns the letters of a column, such as "AB" for 28.
func ColumnName(column int) string {
	if column <= 0 {
		return ""
	}
	return ColumnName((column-1)/26) + string(rune('A'+(column-1)%26))
}

// Reference returns the name of a cell, such as "C7".
func Reference(row, column int) string { return ColumnName(column) + strconv.Itoa(row) }

// Address is where a cell is. Its zero value is nowhere.
type Address struct{ Row, Column int }

func (a Address) String() string { return Reference(a.Row, a.Column) }

func parseReference[T string | []byte](ref T) (row, column int, ok bool) {
	for i := 0; i < len(ref) && row <= maxRow && column <= maxColumn; i++ {
		switch c := ref[i]; {
		case c >= '0' && c <= '9':
			row = row*10 + int(c-'0')
		case c|0x20 >= 'a' && c|0x20 <= 'z' && row == 0:
			column = column*26 + int(c|0x20-'a') + 1
		case c != '$':
			return 0, 0, false
		}
	}
	return row, column, row >= 1 && row <= maxRow && column >= 1 && column <= maxColumn
}

func parseArea(ref string) (area, bool) {
	first, last, _ := strings.Cut(ref, ":")
	top, left, firstOK := parseReference(first)
	bottom, right, lastOK := parseReference(last)
	return area{top, left, bottom, right}, firstOK && lastOK && top <= bottom && left <= right
}
