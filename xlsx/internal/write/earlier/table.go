package earlier

import (
	"iter"
	"math"
	"strconv"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
)

// NotesHeader heads the column whose texts are read back.
const NotesHeader = "Notes"

// table is the main table of a result sheet.
type table struct {
	sheet   *grid.Sheet
	header  *grid.Row
	columns map[string]int // by header
}

// loadTable returns nil if the sheet holds no table. Without notes, a column of
// that name is one of the planner's own, carried over from the orders.
func loadTable(cells *grid.Book, tab archive.Sheet, notes bool) *table {
	sheet, err := cells.Load(tab)
	if err != nil {
		return nil
	}
	for i, row := range sheet.Rows {
		t := &table{sheet: sheet, header: &sheet.Rows[i], columns: map[string]int{}}
		for _, cell := range row.Cells {
			if t.columns[cell.Text] == 0 && (notes || cell.Text != NotesHeader) {
				t.columns[cell.Text] = int(cell.Column)
			}
		}
		if t.columns[NotesHeader] > 0 || t.columns["Batch"] > 0 && t.columns["Customer"] > 0 {
			return t
		}
	}
	return nil
}

func (t *table) rows() iter.Seq[*grid.Row] {
	return func(yield func(*grid.Row) bool) {
		for i, row := range t.sheet.Rows {
			if row.Number > t.header.Number && !yield(&t.sheet.Rows[i]) {
				return
			}
		}
	}
}

// notes yields the rows that have one. A note that is struck through is done with, and stays on the sheet, which is kept.
func (t *table) notes() iter.Seq2[*grid.Row, string] {
	return func(yield func(*grid.Row, string) bool) {
		for row := range t.rows() {
			if cell := t.at(row, NotesHeader); cell.Kind != grid.Blank && !cell.Style().Struck && !yield(row, cell.String()) {
				return
			}
		}
	}
}

func (t *table) at(row *grid.Row, header string) grid.Cell {
	return t.sheet.At(row, t.columns[header])
}

// between returns the columns between two others.
func (t *table) between(left, right string) (columns []int) {
	for column := t.columns[left] + 1; column > 1 && column < t.columns[right]; column++ {
		columns = append(columns, column)
	}
	return columns
}

func (t *table) order(row *grid.Row) Order {
	o := Order{
		ID: t.at(row, "Order").String(), Customer: t.at(row, "Customer").String(),
		Due: due(t.at(row, "Due")), Duration: duration(t.at(row, "Duration")), Unit: unit(t.at(row, "Duration")),
		Batch: int(t.at(row, "Batch").Number), Machine: t.at(row, "Machine").String(),
		Start: date(t.at(row, "Start")), Leaves: date(t.at(row, "Leaves")),
		Late: strings.HasPrefix(t.at(row, "Status").Text, "Late"), step: t.at(row, "Step").Number,
	}
	if o.Leaves.IsZero() {
		o.Ready = duration(t.at(row, "Leaves"))
	}
	return o
}

func date(cell grid.Cell) time.Time {
	if t, ok := cell.Time(); ok && cell.Kind == grid.Number && cell.Style().IsDate() {
		return t
	}
	return time.Time{}
}

var units = map[string]planner.TimeUnit{"h": planner.Hours, "min": planner.Minutes, "s": planner.Seconds}

// unit returns the unit of machine time that a cell's format shows.
func unit(cell grid.Cell) planner.TimeUnit {
	if cell.Style().IsDuration() {
		return planner.Hours
	}
	return units[strings.TrimSpace(cell.Style().Label)]
}

func duration(cell grid.Cell) planner.Duration {
	one := unit(cell).Length()
	if cell.Style().IsDuration() { // the number counts days
		one *= 24
	}
	return planner.Duration(math.Round(cell.Number * float64(one)))
}

func due(cell grid.Cell) planner.Due {
	switch {
	case cell.Kind != grid.Number:
		return planner.Due{}
	case cell.Style().Format == grid.Date:
		return planner.Due{Kind: planner.DueOn, Date: date(cell)}
	case cell.Style().Format == grid.DateTime:
		return planner.Due{Kind: planner.DueAt, Date: date(cell)}
	}
	return planner.Due{Kind: planner.DueAfter, After: duration(cell)}
}

// Spell returns a value of the planner's own in the form in which it is read back.
func Spell(v source.Value) string {
	switch v.Kind {
	case source.Number:
		return strconv.FormatFloat(v.Number, 'g', 12, 64)
	case source.Date:
		return v.Date.Format(time.DateTime)
	default:
		return strings.Join(strings.Fields(v.Text), " ")
	}
}

func spellCell(cell grid.Cell) string {
	if t := date(cell); !t.IsZero() {
		return Spell(source.Value{Kind: source.Date, Date: t})
	} else if cell.Kind == grid.Number {
		return Spell(source.Value{Kind: source.Number, Number: cell.Number})
	}
	return Spell(source.Value{Text: cell.Text})
}
