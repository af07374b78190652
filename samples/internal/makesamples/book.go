package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/xuri/excelize/v2"
)

// The number formats.
const (
	asText     = "@"
	asDay      = "ddd yyyy-mm-dd"
	asMoment   = "ddd yyyy-mm-dd hh:mm"
	asHours    = "0.00"
	asWhole    = "#,##0"
	asAmount   = "#,##0.00"
	asClock    = "hh:mm"
	headerFill = "1F3864"
)

// book is a workbook being drawn. It keeps the first error.
type book struct {
	file *excelize.File
	err  error
}

func render(draw func(*book)) ([]byte, error) {
	b := &book{file: excelize.NewFile()}
	draw(b)
	b.check(b.file.SetDocProps(&excelize.DocProperties{Creator: "batchplan"}))
	data, err := b.file.WriteToBuffer()
	if err := cmp.Or(b.err, err); err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

func (b *book) check(err error) { b.err = cmp.Or(b.err, err) }

// look is how a cell is formatted.
type look struct {
	format, align       string
	heading, bold, note bool
	size                float64
}

func (b *book) style(l look) int {
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: cmp.Or(l.size, 11), Bold: l.bold || l.heading},
		Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "center"},
	}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	if l.note {
		style.Font.Color = "595959"
	}
	if l.heading {
		style.Font.Color, style.Fill = "FFFFFF", excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{headerFill}}
	}
	id, err := b.file.NewStyle(style)
	b.check(err)
	return id
}

type sheet struct {
	*book
	name string
}

func (b *book) sheet(name string) sheet {
	const first = "Sheet1"
	if b.file.GetSheetName(0) == first {
		b.check(b.file.SetSheetName(first, name))
	} else {
		_, err := b.file.NewSheet(name)
		b.check(err)
	}
	s := sheet{b, name}
	s.fitToPage()
	return s
}

func (s sheet) fitToPage() {
	s.check(s.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	s.check(s.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}

func letter(column int) string { return string(rune('A' + column - 1)) }

func ref(row, column int) string { return fmt.Sprint(letter(column), row) }

// cell is a value that can write itself. A nil cell is blank.
type cell func(s sheet, ref string) error

func text(t string) cell {
	if t == "" {
		return nil
	}
	return func(s sheet, ref string) error { return s.file.SetCellStr(s.name, ref, t) }
}

func number[T int | float64](n T) cell {
	return func(s sheet, ref string) error { return s.file.SetCellFloat(s.name, ref, float64(n), -1, 64) }
}

func date(t time.Time) cell {
	return number(t.Sub(time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)).Hours() / 24)
}

// formatted gives a cell another look than its column has.
func (c cell) formatted(l look) cell {
	return func(s sheet, ref string) error {
		return cmp.Or(c(s, ref), s.file.SetCellStyle(s.name, ref, ref, s.style(l)))
	}
}

// row writes cells from a column on.
func (s sheet) row(row, column int, cells ...cell) {
	for i, c := range cells {
		if c != nil {
			s.check(c(s, ref(row, column+i)))
		}
	}
}

type column struct {
	header string
	width  float64
	look
}

// columns formats whole columns from first on, so that new rows look like the
// old, and writes their headers into a row.
func (s sheet) columns(row, first int, columns ...column) {
	for i, c := range columns {
		s.check(s.file.SetColWidth(s.name, letter(first+i), letter(first+i), c.width))
		s.check(s.file.SetColStyle(s.name, letter(first+i), s.style(c.look)))
	}
	s.headers(row, first, columns...)
	s.check(s.file.SetPanes(s.name, &excelize.Panes{Freeze: true, YSplit: row, TopLeftCell: ref(row+1, 1), ActivePane: "bottomLeft"}))
}

func (s sheet) headers(row, first int, columns ...column) {
	for i, c := range columns {
		s.row(row, first+i, text(c.header).formatted(look{heading: true, align: c.align}))
	}
	s.check(s.file.SetRowHeight(s.name, row, 21))
}

func words(header string, width float64) column { return column{header, width, look{align: "left"}} }

func figures(header string, width float64, format string) column {
	return column{header, width, look{format: format, align: "right"}}
}

// setting is a row of a Settings sheet.
type setting struct {
	label  string
	values []cell
}

func set(label string, values ...cell) setting { return setting{label, values} }

func day(t time.Time) cell { return date(t).formatted(look{format: asDay, align: "left"}) }

func clock(hour int) cell {
	return number(float64(hour) / 24).formatted(look{format: asClock, align: "left"})
}

func (b *book) settings(rows ...setting) {
	s := b.sheet("Settings")
	s.columns(1, 1, words("Setting", 24), words("Value", 28))
	s.check(s.file.SetColWidth(s.name, "C", "F", 16))
	for i, row := range rows {
		s.row(i+2, 1, append([]cell{text(row.label)}, row.values...)...)
	}
}
