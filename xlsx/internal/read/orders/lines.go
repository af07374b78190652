package orders

import (
	"fmt"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// The lines of one order share its id, and are told apart by their numbers or their products.

// lineNumbers returns the column that numbers the lines of each order, if any. Some order
// must have two lines in it, or it might be a place in a queue, which changes every week.
func (r *reader) lineNumbers() *column.Column {
	ids := r.column(header.Order)
	for _, c := range r.columns.Unused(r.table) {
		if !header.LineNumber.Is(c.Text) || !c.Mostly(column.HasDigit) {
			continue
		}
		lines := map[string]string{}
		if slices.ContainsFunc(r.allRows, func(row *grid.Row) bool {
			id, line := ids.At(row).String(), c.At(row).String()
			other, seen := lines[id]
			lines[id] = line
			return seen && hasID(ids, row) && line != other
		}) {
			return c
		}
	}
	return nil
}

// nameLines gives the orders that share an id the first of these that tells them apart: line, product, row.
func (r *reader) nameLines(book *planner.OrderBook) {
	byID := make(map[string][]int, len(book.Orders))
	for i, o := range book.Orders {
		byID[o.ID] = append(byID[o.ID], i)
	}
	for _, lines := range byID {
		if len(lines) == 1 {
			continue
		}
		for _, name := range []func(*grid.Row) string{
			func(row *grid.Row) string { return "line " + r.lines.At(row).String() },
			func(row *grid.Row) string { return r.column(header.Product).At(row).String() },
			func(row *grid.Row) string { return fmt.Sprint("row ", row.Number) },
		} {
			names := map[string]bool{}
			for _, i := range lines {
				book.Orders[i].Line = name(r.table.Sheet.Row(r.Out.Rows[i]))
				names[book.Orders[i].Line] = true
			}
			if len(names) == len(lines) {
				break
			}
		}
	}
}

// warnOfMixedUnits points out a product that is counted in two units, though its table gives it one speed.
func (r *reader) warnOfMixedUnits(drafts []draft) {
	for _, c := range r.columns.Unused(r.table) {
		if !c.Is(header.Unit) || c.Sureness() >= header.Exact || c.Mostly(column.HasDigit) {
			continue
		}
		unit := func(row *grid.Row) string {
			if text := c.At(row).String(); !header.Piece.Is(text) {
				return value.Key(text)
			}
			return string(header.Piece)
		}
		first := map[string]*grid.Row{}
		for i := range drafts {
			switch d := &drafts[i]; {
			case !d.timedByProduct || !c.Has(d.row):
			case first[d.product.Name] == nil:
				first[d.product.Name] = d.row
			case unit(first[d.product.Name]) != unit(d.row):
				other := first[d.product.Name]
				r.Warn(c.Place(d.row), fmt.Sprintf("product %s is counted in %s here and in %s in row %d, but both are planned at its one speed",
					value.Quote(d.product.Name), value.Quote(c.At(d.row).String()), value.Quote(c.At(other).String()), other.Number),
					"give each product's quantities in the unit that its speed is for")
			}
		}
	}
}
