package table

import (
	"slices"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
)

// Found holds the tables of one sheet.
type Found struct {
	Orders     *Table // the most like a table of orders, if any has two of the OrderFields
	Customers  []*Table
	Products   []*Table
	Priorities []*Table
	Others     []*Table // further tables with known headers and with rows
}

// Find returns the tables of a sheet. Each runs from its headers down to the
// next headers within its width, over any blank rows.
func Find(sheet *grid.Sheet, words *header.Vocabulary) Found {
	var tables, open []*Table
	anyOrders := false
	for i := range sheet.Rows {
		row := &sheet.Rows[i]
		var begun []*Table
		if (anyOrders || i < MaxRowsAbove) && slices.ContainsFunc(row.Cells, mayBeHeader) {
			begun = headings(sheet, i, unclaimed(row, open), words)
		}
		for _, t := range begun {
			open = slices.DeleteFunc(open, t.Overlaps)
			if j := slices.IndexFunc(tables, t.repeats); j >= 0 {
				for number := t.HeaderRow; number <= t.lastHeaderRow; number++ {
					tables[j].Repeats = append(tables[j].Repeats, number)
				}
				tables[j].resumesAfter = t.lastHeaderRow
				t = tables[j]
			} else if len(tables) < maxTables {
				tables = append(tables, t)
			}
			t.noteValued()
			open, anyOrders = append(open, t), anyOrders || t.IsOrders() || t.CanBePlanned()
		}
		for _, t := range open {
			if !t.inHeaders(row) && len(t.Cells(row)) > 0 {
				t.Rows = append(t.Rows, row)
			}
		}
	}
	found := sortOut(tables, words.Read(sheet.Name).Is(header.Customer))
	found.addNamedList(sheet, words)
	return found
}

// MaxRowsAbove is how many filled rows can stand above the first table of
// orders. It spares a large sheet of other data the search.
const MaxRowsAbove = 5000

// maxTables keeps a sheet that is full of headers from taking quadratic time.
const maxTables = 1000

func mayBeHeader(cell grid.Cell) bool {
	return cell.Kind == grid.Text || cell.Kind == grid.Uncalculated
}

func (t *Table) inHeaders(row *grid.Row) bool {
	return row.Number <= max(t.lastHeaderRow, t.resumesAfter)
}

func (t *Table) noteValued() {
	if t.valued != nil || !t.IsOrders() && !t.CanBePlanned() {
		return
	}
	for _, c := range t.Columns {
		if c.Is(header.Processing) || c.Is(header.PerUnit) || c.Is(header.Remaining) || c.Is(header.Due) {
			t.valued = append(t.valued, c.Index)
		}
	}
}

// unclaimed returns a row without the cells that belong to an open table, and
// so are no headers whatever they say: its own second row of headers, or an order.
func unclaimed(row *grid.Row, open []*Table) *grid.Row {
	rest := *row
	for _, t := range open {
		if t.inHeaders(row) || slices.ContainsFunc(t.valued, func(column int) bool { return holdsValue(t.Sheet.At(row, column)) }) {
			from, to := t.span(&rest)
			rest.Cells = slices.Concat(rest.Cells[:from], rest.Cells[to:])
		}
	}
	return &rest
}

// HasValues reports whether some row has two numbers or dates under known
// headers, which tells a table from a title that names some fields.
func (t *Table) HasValues() bool {
	return slices.ContainsFunc(t.Rows, func(row *grid.Row) bool {
		values := 0
		for _, c := range t.Columns {
			if c.Known() && holdsValue(t.Sheet.At(row, c.Index)) {
				values++
			}
		}
		return values >= 2
	})
}

// sortOut tells the tables apart. On a sheet that is named for customers, their
// table may well have further columns such as "Orders" or "Deadline".
func sortOut(tables []*Table, forCustomers bool) Found {
	isCustomers := func(t *Table) bool {
		return t.isCustomers() || forCustomers && t.givesCustomers() && (!t.Holds(header.Processing) || !t.Holds(header.Due))
	}
	var found Found
	weight := func(t *Table) int {
		weight := t.Score()
		if t.IsOrders() {
			weight += 5
		}
		if t.IsOrders() || t.CanBePlanned() {
			weight += 10
			if t.HasValues() {
				weight += 10
			}
		}
		return weight
	}
	for _, t := range tables {
		switch {
		case isCustomers(t):
			found.Customers = append(found.Customers, t)
		case t.isProducts():
			found.Products = append(found.Products, t)
		case t.isPriorities():
			found.Priorities = append(found.Priorities, t)
		case (t.Score() >= 2 || t.CanBePlanned()) && (found.Orders == nil || weight(t) > weight(found.Orders)):
			found.Orders = t
		}
	}
	for _, t := range tables {
		if t != found.Orders && !isCustomers(t) && !t.isList() && len(t.Rows) > 0 {
			found.Others = append(found.Others, t)
		}
	}
	return found
}
