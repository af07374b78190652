// Package table finds the tables of orders and of customers on a sheet, wherever
// they stand and whatever else the sheet holds.
package table

import (
	"slices"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
)

// Column is a column of a table.
type Column struct {
	header.Header
	Index int // on the sheet, from 1
}

func (c Column) isBasic() bool { return slices.ContainsFunc(header.Basic, c.Is) || c.Is(header.Name) }

// Table is a row of headers and the rows below it.
type Table struct {
	Sheet     *grid.Sheet
	HeaderRow int
	Columns   []Column    // those that have a header, from left to right
	Rows      []*grid.Row // those that hold something within its width
	Repeats   []int       // the rows that repeat its headers

	lastHeaderRow int   // HeaderRow, or the next if the headers take two rows
	valued        []int // the columns of an order table that hold times
	resumesAfter  int   // the last row of the latest repeat
}

// Left returns the index of the first column.
func (t *Table) Left() int { return t.Columns[0].Index }

// Right returns the index of the last column.
func (t *Table) Right() int { return t.Columns[len(t.Columns)-1].Index }

// Corner returns the name of the first header's cell.
func (t *Table) Corner() string { return grid.Reference(t.HeaderRow, t.Left()) }

// Range returns the table's cells, such as "A1:E6".
func (t *Table) Range() string {
	last := t.lastHeaderRow
	if len(t.Rows) > 0 {
		last = t.Rows[len(t.Rows)-1].Number
	}
	return t.Corner() + ":" + grid.Reference(last, t.Right())
}

// InHeaders reports whether a row holds the table's own headers, and not a repeat of them.
func (t *Table) InHeaders(row int) bool { return row >= t.HeaderRow && row <= t.lastHeaderRow }

// Covers reports whether a cell is within the table's width, and not above it.
func (t *Table) Covers(row, column int) bool {
	return row >= t.HeaderRow && column >= t.Left() && column <= t.Right()
}

// Has reports whether some column can hold a field.
func (t *Table) Has(f header.Field) bool {
	return slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Is(f) })
}

// Candidates returns the columns that can hold a field, the surest first.
func (t *Table) Candidates(f header.Field) []Column {
	columns := slices.DeleteFunc(slices.Clone(t.Columns), func(c Column) bool { return !c.Is(f) })
	slices.SortStableFunc(columns, func(a, b Column) int { return int(b.Rank(f) - a.Rank(f)) })
	return columns
}

// Cells returns the cells of a row that are within the table's width.
func (t *Table) Cells(row *grid.Row) []grid.Cell {
	from, to := t.span(row)
	return row.Cells[from:to]
}

func (t *Table) span(row *grid.Row) (from, to int) {
	byColumn := func(c grid.Cell, column int) int { return int(c.Column) - column }
	from, _ = slices.BinarySearchFunc(row.Cells, t.Left(), byColumn)
	to, _ = slices.BinarySearchFunc(row.Cells, t.Right()+1, byColumn)
	return from, to
}

// OrderFields are the fields of which an order table has all or nearly all.
var OrderFields = []header.Field{header.Order, header.Customer, header.Processing, header.Due, header.Penalty}

// Holds reports whether an order table has one of the OrderFields, counting
// whatever gives a processing time as one.
func (t *Table) Holds(f header.Field) bool {
	return t.Has(f) || f == header.Processing && (t.Has(header.PerUnit) || t.surelyHas(header.Rate) || t.Has(header.Remaining))
}

// CanBePlanned reports whether the table has due dates, and either times or
// products that a table may give the times of. Other lists have those too, so
// it is one of orders only where no table IsOrders.
func (t *Table) CanBePlanned() bool {
	return t.Has(header.Due) && (t.Holds(header.Processing) || t.Has(header.Product) && t.hasAny(header.Quantity, header.Open))
}

func (t *Table) hasAny(fields ...header.Field) bool { return slices.ContainsFunc(fields, t.Has) }

// Score returns how many of the OrderFields the table holds.
func (t *Table) Score() int {
	score := 0
	for _, f := range OrderFields {
		if t.Holds(f) {
			score++
		}
	}
	return score
}

// IsOrders reports whether the table can only be meant as a table of orders.
func (t *Table) IsOrders() bool {
	if t.Has(header.Due) && !t.surelyHas(header.Due) && t.Candidates(header.Due)[0].Is(header.Delivery) && !t.Has(header.Order) {
		return false // "Delivery" is more often a customer's cost than a date
	}
	return t.Score() >= len(OrderFields)-1 || t.Holds(header.Customer) && t.Holds(header.Processing) && t.Holds(header.Due)
}

// IsPlainlyOrders is IsOrders by the usual names alone, without those that only some exports use.
func (t *Table) IsPlainlyOrders() bool {
	usual := Table{Columns: slices.DeleteFunc(slices.Clone(t.Columns), func(c Column) bool {
		return !slices.ContainsFunc(header.Basic, func(f header.Field) bool { return c.Is(f) && c.Rank(f) != header.Likely && c.Rank(f) != header.Faint })
	})}
	return usual.IsOrders()
}

// IsScheduled reports whether the nearest thing to a due date is such as "Scheduled finish".
func (t *Table) IsScheduled() bool {
	return t.Has(header.Due) && t.Candidates(header.Due)[0].Rank(header.Due) == header.Faint
}

func (t *Table) surelyHas(f header.Field) bool {
	return slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Rank(f) > header.Weak })
}

func (t *Table) hasExactly(f header.Field) bool {
	return slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Rank(f) == header.Exact })
}

func (t *Table) givesCustomers() bool {
	if t.isProducts() {
		return false
	}
	terms := []header.Field{header.Setup, header.Delivery, header.Transit, header.TruckSize, header.DeliveryDays}
	penalties := t.Columns[0].Is(header.Customer) && slices.ContainsFunc(PenaltyFields, t.hasExactly) &&
		!t.hasAny(header.Order, header.Processing, header.Due, header.Product)
	return (t.Has(header.Customer) || t.Has(header.Name)) && (slices.ContainsFunc(terms, t.surelyHas) || penalties)
}

// isCustomers reports whether the table gives values per customer, and is
// neither a table of orders nor a list of their shipments.
func (t *Table) isCustomers() bool {
	if !t.givesCustomers() || t.IsOrders() || t.surelyHas(header.Due) {
		return false
	}
	if t.CanBePlanned() && t.surelyHas(header.Order) {
		return false
	}
	if t.surelyHas(header.Processing) {
		return !t.surelyHas(header.Order) && !t.surelyHas(header.Penalty)
	}
	return !t.surelyHas(header.Order) || t.surelyHas(header.Setup)
}

// Overlaps reports whether two tables share a column.
func (t *Table) Overlaps(other *Table) bool {
	return t.Left() <= other.Right() && other.Left() <= t.Right()
}

// repeats reports whether t has the headers of an earlier table, in the same
// columns and with the same units. It may leave out some that planning does not need.
func (t *Table) repeats(earlier *Table) bool {
	for _, c := range t.Columns {
		same := func(other Column) bool {
			other.Text, other.Unread = c.Text, c.Unread
			return other == c
		}
		if (c.isBasic() || c.Is(header.Unit) || c.Is(header.Machine) || c.Is(header.Status)) && !slices.ContainsFunc(earlier.Columns, same) {
			return false
		}
	}
	return t.fields() >= 2 && t.fields() == earlier.fields() || t.IsOrders() && t.Score() == earlier.Score()
}
