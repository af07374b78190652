package table

import (
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
)

// PenaltyFields are the kinds of penalty.
var PenaltyFields = []header.Field{header.Penalty, header.PerDay, header.PerHour}

// isList reports whether the headers alone show a table of products or of priorities.
func (t *Table) isList() bool { return t.isProducts() || t.isPriorities() }

func (t *Table) namesOrders() bool {
	return t.surelyHas(header.Order) || t.surelyHas(header.Due) || t.CanBePlanned()
}

func (t *Table) isProducts() bool {
	if !t.Has(header.Product) || t.namesOrders() || t.surelyHas(header.Customer) && t.hasAny(header.Quantity, header.Delivery) {
		return false
	}
	hasSpeed := slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Is(header.Rate) && c.Per != "" })
	return hasSpeed || t.surelyHas(header.Rate) || t.hasAny(header.PerUnit, header.LoadPerUnit) ||
		len(t.Columns) <= 3 && t.Columns[0].Rank(header.Product) == header.Exact && t.fields() == 0 && (t.hasExactly(header.Family) || t.hasExactly(header.Machine))
}

func (t *Table) isPriorities() bool {
	return t.Has(header.Priority) && t.hasAny(PenaltyFields...) && !t.namesOrders() && !t.hasAny(header.Processing, header.Customer)
}

// standsApartFrom reports whether t is a list of its own, and not some columns of
// its neighbour beyond an empty one: orders may have a product and its speed too.
func (t *Table) standsApartFrom(other *Table) bool {
	return t.isProducts() && other.Has(header.Product) || t.isPriorities() && other.Has(header.Priority) ||
		t.isList() && (other.isCustomers() || other.isList())
}

// addNamedList takes the table on a sheet that is named for a list as that list,
// if it has one of the list's values and holds no orders.
func (f *Found) addNamedList(sheet *grid.Sheet, words *header.Vocabulary) {
	const titleRows = 20
	var list *[]*Table
	var key header.Field
	values := PenaltyFields
	switch {
	case f.Orders != nil && (f.Orders.IsOrders() || f.Orders.CanBePlanned()):
		return
	case header.CustomersSheet.Is(sheet.Name):
		list, key = &f.Customers, header.Customer
	case header.PrioritiesSheet.Is(sheet.Name):
		list, key = &f.Priorities, header.Priority
	case header.ProductsSheet.Is(sheet.Name):
		list, key = &f.Products, header.Product
		values = []header.Field{header.PerUnit, header.Rate, header.Processing, header.Machine, header.Family, header.LoadPerUnit}
	default:
		return
	}
	for i := 0; len(*list) == 0 && i < min(len(sheet.Rows), titleRows); i++ {
		if t := headersAt(sheet, i, words); t.hasAny(key, header.Name) && t.hasAny(values...) {
			t.takeRowsBelow(i)
			*list, f.Orders, f.Others = []*Table{t}, nil, nil
		}
	}
}

// headersAt returns the sheet's ith row as headers, whatever they say.
func headersAt(sheet *grid.Sheet, i int, words *header.Vocabulary) *Table {
	row := &sheet.Rows[i]
	t := &Table{Sheet: sheet, HeaderRow: row.Number, lastHeaderRow: row.Number}
	for _, cell := range row.Cells {
		t.Columns = append(t.Columns, Column{words.Read(cell.String()), int(cell.Column)})
	}
	return t
}

func (t *Table) takeRowsBelow(i int) {
	for j := i + 1; j < len(t.Sheet.Rows); j++ {
		if row := &t.Sheet.Rows[j]; len(t.Cells(row)) > 0 {
			t.Rows = append(t.Rows, row)
		}
	}
}

// Guess returns the table that a sheet seems to hold, though its headers are not
// known: the first of the widest rows of text. It returns nil if there is none.
func Guess(sheet *grid.Sheet, words *header.Vocabulary) *Table {
	const titleRows = 30
	best, most := -1, 1
	for i, row := range sheet.Rows[:max(0, min(len(sheet.Rows)-1, titleRows))] {
		texts := 0
		for _, cell := range row.Cells {
			if cell.Kind == grid.Text && strings.IndexAny(cell.Text, "0123456789") != 0 {
				texts++
			}
		}
		if texts > most && 4*texts >= 3*len(row.Cells) && (best < 0 || 2*texts > 3*most) {
			best, most = i, texts
		}
	}
	if best < 0 {
		return nil
	}
	t := headersAt(sheet, best, words)
	t.takeRowsBelow(best)
	return t
}

// Headers returns the text of each header, on one line.
func (t *Table) Headers() []string {
	headers := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		headers[i] = strings.Join(strings.Fields(c.Text), " ")
	}
	return headers
}
