package layout

import (
	"batchplan/xlsx/internal/write/page"
)

// column is the head of a column and its size.
type column struct {
	header string
	look   page.Look // Right over numbers
	page.Column
}

func words(header string) column   { return column{header: header} }
func figures(header string) column { return column{header: header, look: page.Right} }

func centred(header string) column { return column{header: header, look: page.Centred} }

func (c column) hiddenIf(hidden bool) column { c.Hidden = hidden; return c }
func (c column) upTo(width float64) column   { c.Max = width; return c }

// addHeader starts a table, and returns the number of its header row. The first table of a sheet sizes its columns.
func addHeader(s *page.Sheet, columns ...column) int {
	cells := make([]page.Cell, len(columns))
	for i, c := range columns {
		cells[i] = page.Header(c.header).With(c.look)
		if i == len(s.Columns) {
			s.Columns = append(s.Columns, c.Column)
		}
	}
	row := s.Add(cells...)
	s.Row(row).Height = 22
	return row
}

// addRow adds a ruled row of a table.
func addRow(s *page.Sheet, fill page.Color, look page.Look, cells ...page.Cell) int {
	for i := range cells {
		cells[i].Fill = fill
		cells[i].Look |= look | page.Ruled
	}
	return s.Add(cells...)
}

func addTotals(s *page.Sheet, cells ...page.Cell) int {
	return addRow(s, page.Mist, page.Bold|page.Overline, cells...)
}

// addKey adds the line that explains a sheet's main table.
func addKey(s *page.Sheet, key string) { s.Row(s.Add(page.Note(key))).Height = 24 }

func addSection(s *page.Sheet, title string) {
	s.Add()
	s.Add(page.Text(title).With(page.Bold | page.Large).In(page.Navy).Across(page.Overflow))
}

// sum returns the formula that adds up a column from top to bottom; none for no
// rows. The range is absolute, or Excel would warn that it omits adjacent cells.
func sum(column, top, bottom int) string {
	if bottom < top {
		return ""
	}
	return "SUM(" + page.Down(column, top, bottom).Absolute() + ")"
}

// name returns an id or a name, which stays text even when someone edits the cell.
func name(text string) page.Cell {
	cell := page.Text(text).With(page.Wrapped)
	cell.Format = page.TextFormat
	return cell
}

func whole(n int) page.Cell { return page.Number(float64(n), "#,##0") }

// serial returns a number that names something, as that of a batch does.
func serial(n int) page.Cell { return page.Number(float64(n), "0").With(page.Centred) }
