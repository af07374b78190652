package show

import (
	"batchplan/xlsx/internal/write/page"
)

// HeaderRow is where the first table of every sheet has its header.
const HeaderRow = 4

// Column is the head of a column and its size.
type Column struct {
	Header string
	Look   page.Look // Right over numbers
	page.Column
}

// Words returns a column of text.
func Words(header string) Column { return Column{Header: header} }

// Figures returns a column of numbers or dates.
func Figures(header string) Column { return Column{Header: header, Look: page.Right} }

// Centred returns a column of numbers that name something.
func Centred(header string) Column { return Column{Header: header, Look: page.Centred} }

// HiddenIf returns c, hidden if the plan has no use for it.
func (c Column) HiddenIf(hidden bool) Column { c.Hidden = hidden; return c }

// UpTo returns c with a greatest width for its text.
func (c Column) UpTo(width float64) Column { c.Max = width; return c }

// AtLeast returns c with a least width.
func (c Column) AtLeast(width float64) Column { c.Min = width; return c }

// AddHeader starts a table, and returns the number of its header row. The first table of a sheet sizes its columns.
func AddHeader(s *page.Sheet, columns ...Column) int {
	cells := make([]page.Cell, len(columns))
	for i, c := range columns {
		cells[i] = page.Header(c.Header).With(c.Look)
		if i == len(s.Columns) {
			s.Columns = append(s.Columns, c.Column)
		}
	}
	row := s.Add(cells...)
	s.Row(row).Height = 22
	return row
}

// AddRow adds a ruled row of a table. A cell with a fill of its own keeps it.
func AddRow(s *page.Sheet, fill page.Color, look page.Look, cells ...page.Cell) int {
	for i := range cells {
		if cells[i].Fill == page.NoColor {
			cells[i].Fill = fill
		}
		cells[i].Look |= look | page.Ruled
	}
	return s.Add(cells...)
}

// AddTotals ends a table.
func AddTotals(s *page.Sheet, cells ...page.Cell) int {
	return AddRow(s, page.Mist, page.Bold|page.Overline, cells...)
}

// AddKey adds the line that explains a sheet's main table.
func AddKey(s *page.Sheet, key string) { s.Row(s.Add(page.Note(key))).Height = 24 }

// AddSection adds a gap and a title.
func AddSection(s *page.Sheet, title string) {
	s.Add()
	s.Add(page.Text(title).With(page.Bold | page.Large).In(page.Navy).Across(page.Overflow))
}

// Sum returns the formula that adds up a column from top to bottom; none for no
// rows. The range is absolute, or Excel would warn that it omits adjacent cells.
func Sum(column, top, bottom int) string {
	if bottom < top {
		return ""
	}
	return "SUM(" + page.Down(column, top, bottom).Absolute() + ")"
}

// Name returns an id, a name or a note, which stays text even when someone edits the cell.
func Name(text string) page.Cell {
	cell := page.Text(text).With(page.Wrapped)
	cell.Format = page.TextFormat
	return cell
}

// Whole returns a count.
func Whole(n int) page.Cell { return page.Number(float64(n), "#,##0") }

// Serial returns a number that names something, as that of a batch does.
func Serial(n int) page.Cell { return page.Number(float64(n), "0").With(page.Centred) }

// Sentence returns a cell of running text, which begins with a capital.
func Sentence(text string) page.Cell { return page.Text(Capital(text)).With(page.Wrapped) }
