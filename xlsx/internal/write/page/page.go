// Package page describes formatted sheets as plain values, and renders them
// into a fresh workbook.
package page

import (
	"strconv"
	"strings"
	"time"
)

// Sheet is one tab. Rows and columns count from 1, as in Excel.
type Sheet struct {
	Name    string
	Tab     Color
	Columns []Column
	Rows    []Row
	Chart   *Chart

	// The first FrozenRows stay in view, and are repeated on every printed page.
	FrozenRows, FrozenColumns int
	RepeatedRow               int // if set, it is repeated in their place

	Filter    Range // the header and rows that get filter buttons, if any
	PrintArea Range // zero for all
	// The first LeadColumns are printed beside a PrintArea further right, and the columns between are not.
	LeadColumns int
	PageBreaks  []int // the rows that begin a page
	Paper       Paper
	Portrait    bool
	PagesAcross int  // 1 if it is not set
	OnePage     bool // print on one page, not just at its width
}

// Column is sized to fit its cells, within Min and Max characters.
type Column struct {
	Min, Max float64 // a zero Max stands for a sensible one
	Width    float64 // if set, it holds whatever the cells
	Hidden   bool
}

// Row is a line of cells, from column A on. It grows to fit wrapped text.
type Row struct {
	Cells  []Cell
	Height float64 // at least, in points
	Hidden bool
	Exact  bool // Height holds whatever the cells
}

// Add appends a row and returns its number.
func (s *Sheet) Add(cells ...Cell) int {
	s.Rows = append(s.Rows, Row{Cells: cells})
	return len(s.Rows)
}

// Row returns the row with that number.
func (s *Sheet) Row(number int) *Row { return &s.Rows[number-1] }

// At returns a cell for changing, and adds blank rows and cells up to it.
func (s *Sheet) At(column, row int) *Cell {
	for len(s.Rows) < row {
		s.Add()
	}
	r := s.Row(row)
	for len(r.Cells) < column {
		r.Cells = append(r.Cells, Cell{})
	}
	return &r.Cells[column-1]
}

type kind uint8

const (
	blank kind = iota
	text
	number
	date
)

// Cell is a value and its look. The zero Cell is blank.
type Cell struct {
	Style
	Formula string // without "="; the value is then its cached result
	Link    *Link
	Span    int32 // the number of columns that it is merged across; or Overflow

	kind   kind
	text   string
	number float64 // for a date, Unix seconds
}

// Overflow as a Span lets text run over blank neighbours, and not widen its column.
const Overflow = -1

// Link leads to a sheet of the same workbook, or to another file.
type Link struct{ Sheet, URL string }

// Text returns a cell that holds s as text, whatever it looks like.
func Text(s string) Cell {
	if s == "" {
		return Cell{}
	}
	return Cell{kind: text, text: s}
}

// Number returns a cell that shows x in an Excel number format.
func Number(x float64, format string) Cell {
	return Cell{kind: number, number: x, Style: Style{Format: format, Look: Right}}
}

// Date returns a cell that shows the wall clock of t in an Excel number format.
func Date(t time.Time, format string) Cell {
	_, offset := t.Zone()
	seconds := float64(t.Unix()+int64(offset)) + float64(t.Nanosecond())/1e9
	return Cell{kind: date, number: seconds, Style: Style{Format: format, Look: Right}}
}

// IsBlank reports whether c has no value.
func (c Cell) IsBlank() bool { return c.kind == blank }

// With returns c with more in its look.
func (c Cell) With(look Look) Cell { c.Look |= look; return c }

// In returns c with its text in a colour.
func (c Cell) In(ink Color) Cell { c.Ink = ink; return c }

// On returns c on a background.
func (c Cell) On(fill Color) Cell { c.Fill = fill; return c }

// Across returns c with a Span.
func (c Cell) Across(columns int) Cell { c.Span = int32(columns); return c }

// From returns c as the cached result of a formula.
func (c Cell) From(formula string) Cell { c.Formula = formula; return c }

// To returns c as a link.
func (c Cell) To(link Link) Cell {
	c.Link = &link
	return c.In(Blue).With(Underlined)
}

// Range is a block of cells. The zero Range is none.
type Range struct{ Left, Top, Right, Bottom int }

// Down returns the cells of one column from top to bottom.
func Down(column, top, bottom int) Range { return Range{column, top, column, bottom} }

// String returns r as "A1:B2".
func (r Range) String() string { return Ref(r.Left, r.Top) + ":" + Ref(r.Right, r.Bottom) }

// Absolute returns r as "$A$1:$B$2", or one cell as "$A$1".
func (r Range) Absolute() string {
	first := "$" + letters(r.Left) + "$" + strconv.Itoa(r.Top)
	if r.Left == r.Right && r.Top == r.Bottom {
		return first
	}
	return first + ":$" + letters(r.Right) + "$" + strconv.Itoa(r.Bottom)
}

// On returns r as a reference that holds on any sheet.
func (r Range) On(sheet string) string { return Quote(sheet) + "!" + r.Absolute() }

// Ref returns the name of a cell, such as "B7".
func Ref(column, row int) string { return letters(column) + strconv.Itoa(row) }

func letters(column int) string {
	name := ""
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// Quote returns a sheet name as formulas spell it.
func Quote(sheet string) string { return "'" + strings.ReplaceAll(sheet, "'", "''") + "'" }
