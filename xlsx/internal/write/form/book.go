// Package form draws the workbooks that a planner fills in: the plant
// workbook, and the sheets that the template and the samples share with it.
package form

import (
	"cmp"
	"time"

	"github.com/xuri/excelize/v2"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/write/fresh"
)

// The number formats.
const (
	AsText   = "@"
	AsDay    = "ddd yyyy-mm-dd"
	AsMoment = "ddd yyyy-mm-dd hh:mm"
	AsHours  = "0.00"
	AsWhole  = "#,##0"
	AsAmount = "#,##0.00"
	AsClock  = "hh:mm"
)

const headerFill = "1F3864"

// Book is a workbook being drawn. It keeps the first error.
type Book struct {
	File   *excelize.File
	styles map[Look]int
	err    error
}

// Render returns the workbook that draw makes.
func Render(draw func(*Book)) ([]byte, error) {
	b := &Book{File: excelize.NewFile(), styles: map[Look]int{}}
	draw(b)
	b.Check(b.File.SetDocProps(&excelize.DocProperties{Creator: "batchplan"}))
	data, err := fresh.Bytes(b.File)
	return data, cmp.Or(b.err, err)
}

// Check notes an error for Render to return.
func (b *Book) Check(err error) { b.err = cmp.Or(b.err, err) }

// Look is how a cell is formatted.
type Look struct {
	Format, Align       string
	Fill                string // of a cell to fill in, which gets a frame too
	Heading, Bold, Note bool
	Indent              int
	Size                float64
}

// Style returns excelize's number for a look.
func (b *Book) Style(l Look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: cmp.Or(l.Size, 11), Bold: l.Bold || l.Heading},
		Alignment: &excelize.Alignment{Horizontal: l.Align, Vertical: "center", Indent: l.Indent},
	}
	if l.Format != "" {
		style.CustomNumFmt = &l.Format
	}
	if l.Note {
		style.Font.Color = "595959"
	}
	if l.Heading {
		style.Font.Color, style.Fill = "FFFFFF", excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{headerFill}}
	}
	if l.Fill != "" {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{l.Fill}}
		for _, side := range []string{"left", "right", "top", "bottom"} {
			style.Border = append(style.Border, excelize.Border{Type: side, Color: "BFBFBF", Style: 1})
		}
	}
	id, err := b.File.NewStyle(style)
	b.Check(err)
	b.styles[l] = id
	return id
}

// Sheet is a sheet being drawn.
type Sheet struct {
	*Book
	Name string
}

// Sheet adds a sheet.
func (b *Book) Sheet(name string) Sheet {
	const first = "Sheet1"
	if b.File.GetSheetName(0) == first {
		b.Check(b.File.SetSheetName(first, name))
	} else {
		_, err := b.File.NewSheet(name)
		b.Check(err)
	}
	s := Sheet{b, name}
	s.FitToPage()
	return s
}

// FitToPage prints the sheet one page wide.
func (s Sheet) FitToPage() {
	s.Check(s.File.SetSheetProps(s.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	s.Check(s.File.SetPageLayout(s.Name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}

// Ref returns the name of a cell, such as "C7".
func Ref(row, column int) string { return grid.Reference(row, column) }

// Cell is a value that can write itself. A nil Cell is blank.
type Cell func(s Sheet, ref string) error

// Text returns a cell that holds text, whatever that looks like.
func Text(t string) Cell {
	if t == "" {
		return nil
	}
	return func(s Sheet, ref string) error { return s.File.SetCellStr(s.Name, ref, t) }
}

// Number returns a cell that holds a number.
func Number[T int | float64](n T) Cell {
	return func(s Sheet, ref string) error { return s.File.SetCellFloat(s.Name, ref, float64(n), -1, 64) }
}

// Date returns a cell that holds a date, and needs a format to show it.
func Date(t time.Time) Cell {
	return Number(t.Sub(time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)).Hours() / 24)
}

// Formatted gives a cell, which may be blank, another look than its column has.
func (c Cell) Formatted(l Look) Cell {
	return func(s Sheet, ref string) error {
		if c != nil {
			s.Check(c(s, ref))
		}
		return s.File.SetCellStyle(s.Name, ref, ref, s.Style(l))
	}
}

// Row writes cells from a column on.
func (s Sheet) Row(row, column int, cells ...Cell) {
	for i, c := range cells {
		if c != nil {
			s.Check(c(s, Ref(row, column+i)))
		}
	}
}

// Column is a column of a table.
type Column struct {
	Header string
	Width  float64
	Look
}

// Words returns a column of text.
func Words(header string, width float64) Column { return Column{header, width, Look{Align: "left"}} }

// Figures returns a column of numbers or dates.
func Figures(header string, width float64, format string) Column {
	return Column{header, width, Look{Format: format, Align: "right"}}
}

// Columns formats whole columns from first on, so that new rows look like the
// old, and writes their headers into a row.
func (s Sheet) Columns(row, first int, columns ...Column) {
	for i, c := range columns {
		s.width(first+i, c.Width)
		s.Check(s.File.SetColStyle(s.Name, grid.ColumnName(first+i), s.Style(c.Look)))
	}
	s.Headers(row, first, columns...)
	s.Check(s.File.SetPanes(s.Name, &excelize.Panes{Freeze: true, YSplit: row, TopLeftCell: Ref(row+1, 1), ActivePane: "bottomLeft"}))
}

func (s Sheet) width(column int, width float64) {
	s.Check(s.File.SetColWidth(s.Name, grid.ColumnName(column), grid.ColumnName(column), width))
}

// Headers writes a row of headers.
func (s Sheet) Headers(row, first int, columns ...Column) {
	for i, c := range columns {
		s.Row(row, first+i, Text(c.Header).Formatted(Look{Heading: true, Align: c.Align, Indent: c.Indent}))
	}
	s.Check(s.File.SetRowHeight(s.Name, row, 21))
}
