package xlsx

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/edits"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
	"batchplan/xlsx/internal/write/save"
	"batchplan/xlsx/internal/write/splice"
)

// Table is a sheet of plain rows, for WriteTables.
type Table struct {
	Name    string   // of the sheet; shortened and numbered if Excel demands it
	Title   string   // without a title or notes, the headers stand in row 1
	Notes   []string // lines under the title
	Columns []Column
	Rows    [][]Cell
	Chart   *LineChart // drawn beside the table
}

// Column is a column of a Table.
type Column struct {
	Header string
	Format string // an Excel number format, such as "#,##0.00"; empty for General
}

// Cell is a cell of a Table. The zero Cell is blank.
type Cell struct {
	text, link string
	number     *float64
	alarm      bool
}

// TextCell returns a cell that holds text, whatever it looks like.
func TextCell(text string) Cell { return Cell{text: text} }

// AlarmCell returns a cell of text that nobody can miss: it is red, and so are its row and the sheet's tab.
func AlarmCell(text string) Cell { return Cell{text: text, alarm: true} }

// NumberCell returns a cell that holds a number; a blank one for NaN or infinity.
func NumberCell(x float64) Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}
	}
	return Cell{number: &x}
}

// LinkCell returns a cell that opens a file when it is clicked. The path is
// absolute, or relative to the folder of the workbook that holds the link.
func LinkCell(text, path string) Cell { return Cell{text: text, link: path} }

// LineChart plots columns of a Table, which it names by their index. It shows no value below zero.
type LineChart struct {
	Title, AxisTitle string
	X                int   // the column of the labels along the bottom
	Y                []int // a line for each of these columns
	Logarithmic      bool
}

// WriteTables writes a new workbook with a sheet for each table. Replacing a
// file that it did not write, or that was edited since, needs Force.
func WriteTables(path string, tables []Table, opt WriteOptions) error {
	if len(tables) == 0 {
		return errors.New("a workbook needs at least one table")
	}
	ctx := context.Background()
	if err := checkExtension(path, ".xlsx"); err != nil {
		return err
	}
	names := page.Names{}
	sheets := make([]*page.Sheet, len(tables))
	for i, table := range tables {
		if c := table.Chart; c != nil && slices.ContainsFunc(append([]int{c.X}, c.Y...), func(i int) bool { return i < 0 || i >= len(table.Columns) }) {
			return fmt.Errorf("the chart of table %q names a column that it does not have", table.Name)
		}
		sheets[i] = table.draw(names.New(table.Name, ""))
	}
	guest, err := page.Render(ctx, sheets, false)
	if err != nil {
		return err
	}
	cells, err := edits.Of(guest).Digest(ctx)
	if err != nil {
		return err
	}
	// The splice adds the mark, compresses and verifies; its host is a blank workbook.
	blank, err := page.Render(ctx, []*page.Sheet{{Name: sheets[0].Name}}, false)
	if err != nil {
		return err
	}
	mark := marker.Mark{Role: marker.Tables, Digest: cells}.On(sheets[0].Name)
	data, err := splice.Apply(ctx, blank, splice.Change{Guest: guest, AddNames: []archive.DefinedName{mark}})
	if err != nil {
		return err
	}
	return save.Replace(path, data, 0o666, func() error { return mayReplace(ctx, path, marker.Tables, opt, nil) })
}

func (t Table) draw(name string) *page.Sheet {
	s := &page.Sheet{Name: name, Columns: make([]page.Column, len(t.Columns))}
	if t.Title != "" {
		s.Add(page.Heading(t.Title))
	}
	for _, note := range t.Notes {
		s.Add(page.Note(note))
	}
	if len(s.Rows) > 0 {
		s.Add()
	}
	top := s.Add()
	for i, column := range t.Columns {
		*s.At(i+1, top) = page.Header(column.Header)
		s.Columns[i].Max = 70
	}
	for _, row := range t.Rows {
		cells := make([]page.Cell, len(t.Columns))
		for i, cell := range row[:min(len(row), len(cells))] {
			cells[i] = cell.draw(t.Columns[i].Format)
			s.At(i+1, top).Look |= cells[i].Look & page.Right // a header stands over its numbers
		}
		fill := page.NoColor
		if slices.ContainsFunc(row, func(c Cell) bool { return c.alarm }) {
			fill, s.Tab = page.Blush, page.Rust
		}
		show.AddRow(s, fill, 0, cells...)
	}
	s.FrozenRows = top
	if len(t.Columns) > 0 {
		s.Filter = page.Range{Left: 1, Top: top, Right: len(t.Columns), Bottom: len(s.Rows)}
	}
	if t.Chart != nil && len(t.Rows) > 0 {
		s.Chart = t.Chart.draw(s.Filter)
		s.Chart.CategoryTitle = t.Columns[t.Chart.X].Header
		s.Columns = append(s.Columns, page.Column{}, page.Column{Min: 80})
	} else if width := sum(s.Widths()); width > 1.5*show.PaperWidth { // too small to read on one page
		s.PagesAcross, s.LeadColumns = int(math.Ceil(width/(1.25*show.PaperWidth))), 1
	}
	return s
}

func sum(widths []float64) (total float64) {
	for _, width := range widths {
		total += width
	}
	return total
}

func (c Cell) draw(format string) page.Cell {
	switch {
	case c.number != nil:
		return page.Number(*c.number, format)
	case c.alarm:
		return page.Text(c.text).With(page.Bold).In(page.White).On(page.Rust)
	case c.link == "":
		return page.Text(c.text).With(page.Wrapped)
	}
	return page.Text(c.text).To(page.Link{URL: linkTo(c.link)})
}

// linkTo leaves letters beyond ASCII as they are: Windows would decode their escapes in its local code page.
func linkTo(path string) string {
	target := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		target.Scheme, target.Path = "file", "/"+strings.TrimPrefix(target.Path, "/")
	}
	return escapedLetters.ReplaceAllStringFunc(target.String(), func(escaped string) string {
		if letters, err := url.PathUnescape(escaped); err == nil && utf8.ValidString(letters) {
			return letters
		}
		return escaped
	})
}

var escapedLetters = regexp.MustCompile(`(%[89A-F][0-9A-F])+`)

func (c LineChart) draw(table page.Range) *page.Chart {
	const height = 20 // rows
	colors := []page.Color{page.Navy, page.Rust, page.Sky, page.Amber, page.Grey, page.Slate}
	chart := &page.Chart{
		Title: c.Title, Description: c.Title, Lines: true,
		Place:      page.Down(table.Right+2, table.Top+1, table.Top+height),
		Categories: page.Down(c.X+1, table.Top+1, table.Bottom),
		Axis:       page.Axis{Title: c.AxisTitle, Logarithmic: c.Logarithmic},
	}
	for i, y := range c.Y {
		chart.Series = append(chart.Series, page.Series{
			Name: page.Down(y+1, table.Top, table.Top), Values: page.Down(y+1, table.Top+1, table.Bottom), Color: colors[i%len(colors)],
		})
	}
	return chart
}
