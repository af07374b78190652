package table

import (
	"slices"

	"batchplan/xlsx/internal/grid"
	"batchplan/xlsx/internal/header"
)

// Found holds the tables of one sheet.
type Found struct {
	Orders    *Table // the most like a table of orders, if any has two of the OrderFields
	Customers []*Table
	Others    []*Table // further tables with known headers and with rows
}

// Find returns the tables of a sheet. Each runs from its headers down to the
// next headers within its width, over any blank rows.
func Find(sheet *grid.Sheet, words *header.Vocabulary) Found {
	var tables, open []*Table
	for i := 0; i < len(sheet.Rows); i++ {
		row := &sheet.Rows[i]
		for _, t := range headings(sheet, i, words) {
			if slices.ContainsFunc(open, func(o *Table) bool { return o.overlaps(t) && o.claims(row) }) {
				continue
			}
			open = slices.DeleteFunc(open, t.overlaps)
			if j := slices.IndexFunc(tables, t.sameHeaders); j >= 0 {
				tables[j].Repeats = append(tables[j].Repeats, t.HeaderRow)
				tables[j].resumesAfter = t.lastHeaderRow
				t = tables[j]
			} else if len(tables) < maxTables {
				tables = append(tables, t)
			}
			open = append(open, t)
		}
		for _, t := range open {
			if row.Number > max(t.lastHeaderRow, t.resumesAfter) && len(t.Cells(row)) > 0 {
				t.Rows = append(t.Rows, row)
			}
		}
	}
	return sortOut(tables)
}

// maxTables keeps a sheet that is full of headers from taking quadratic time.
const maxTables = 1000

// claims reports whether a row that looks like headers belongs to t all the
// same: as the second row of its headers, or as an order whose texts happen to
// be names of fields.
func (t *Table) claims(row *grid.Row) bool {
	if row.Number <= max(t.lastHeaderRow, t.resumesAfter) {
		return true
	}
	if !t.IsOrders() {
		return false
	}
	for _, c := range t.Columns {
		if (c.Is(header.Processing) || c.Is(header.PerUnit) || c.Is(header.Due)) && holdsValue(t.Sheet.At(row, c.Index)) {
			return true
		}
	}
	return false
}

func sortOut(tables []*Table) Found {
	var found Found
	weight := func(t *Table) int {
		weight := t.Score()
		if t.IsOrders() {
			weight += 10
			if len(t.Rows) > 0 {
				weight += 10
			}
		}
		return weight
	}
	for _, t := range tables {
		switch {
		case t.isCustomers():
			found.Customers = append(found.Customers, t)
		case t.Score() >= 2 && (found.Orders == nil || weight(t) > weight(found.Orders)):
			found.Orders = t
		}
	}
	for _, t := range tables {
		if t != found.Orders && !t.isCustomers() && len(t.Rows) > 0 {
			found.Others = append(found.Others, t)
		}
	}
	return found
}
