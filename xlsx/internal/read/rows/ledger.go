package rows

import (
	"fmt"
	"slices"

	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
)

// Reason is why a filled row is no order of its own.
type Reason uint8

// The reasons.
const (
	read Reason = iota // as headers, or as a row of customers, products or priorities
	titles
	repeats
	totals
	notes
	unfinished
	leftovers
	idle
	otherTable
	aside
	CountedOnce
	AddedUp
	reasonCount
)

// sentences end a line that begins with one row, or with several.
var sentences = [reasonCount][2]string{
	titles:      {"stands above the headers", "stand above the headers"},
	repeats:     {"repeats the headers", "repeat the headers"},
	totals:      {"is a total", "are totals"},
	notes:       {"is a note or a heading", "are notes or headings"},
	unfinished:  {"is not a whole order", "are not whole orders"},
	leftovers:   {"has no id, customer, time or due date", "have no id, customer, time or due date"},
	idle:        {"has only formulas, dashes or the rest of merged cells", "have only formulas, dashes or the rest of merged cells"},
	otherTable:  {"belongs to another table", "belong to another table"},
	aside:       {"has cells only beside the orders", "have cells only beside the orders"},
	CountedOnce: {"repeats an order that is counted once", "repeat orders that are counted once"},
	AddedUp:     {"is added to the first row of its order", "are added to the first rows of their orders"},
}

// Ledger holds the rows of a sheet that are no orders.
type Ledger struct {
	sheet  *grid.Sheet
	passed [reasonCount][]int
}

// Pass notes why a row is no order.
func (l *Ledger) Pass(row *grid.Row, why Reason) { l.passed[why] = append(l.passed[why], row.Number) }

// Lines returns a line for each reason for which rows were passed over.
func (l *Ledger) Lines() []string {
	var lines []string
	for why := read + 1; why < reasonCount; why++ {
		if rows := l.passed[why]; len(rows) > 0 {
			slices.Sort(rows)
			lines = append(lines, finding.Rows(rows)+" "+finding.Plural(len(rows), sentences[why][0], sentences[why][1]))
		}
	}
	return lines
}

// Balance checks that each filled row of the sheet is planned, left out or passed over, and only one of these.
func (l *Ledger) Balance(out *source.Sheet) error {
	entries := slices.Concat(append(l.passed[:], out.Rows)...)
	for _, row := range out.LeftOut {
		entries = append(entries, row.Row)
	}
	slices.Sort(entries)
	for i, row := range l.sheet.Rows {
		if i == len(entries) || entries[i] != row.Number {
			return fmt.Errorf("internal error: row %d, or the one before it, is not accounted for once", row.Number)
		}
	}
	if len(entries) > len(l.sheet.Rows) {
		return fmt.Errorf("internal error: row %d is accounted for twice", entries[len(entries)-1])
	}
	return nil
}
