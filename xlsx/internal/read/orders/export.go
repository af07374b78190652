package orders

import (
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// Export is what a table of orders shows of its plant, even if it cannot be planned.
type Export struct {
	Columns map[header.Field]table.Column // that each field is read from, if any
	Names   map[header.Field][]string     // the distinct customers, products, machines, priorities and families

	HasSpeeds bool // in a table of products
}

// Survey returns the columns of a table of orders and the names in it.
func Survey(in Input) Export {
	r := newReader(in)
	e := Export{Columns: map[header.Field]table.Column{}, Names: map[header.Field][]string{}}
	if r.column(header.Quantity) == nil {
		r.columns.Choose(header.Quantity)
	}
	e.HasSpeeds = r.products.Gives(speedFields...)
	for _, f := range header.Choosable {
		if c := r.column(f); c != nil {
			e.Columns[f] = c.Column
		}
	}
	for _, f := range []header.Field{header.Customer, header.Product, header.Priority, header.Family} {
		seen := map[string]bool{}
		for _, row := range r.rows {
			if cell := r.column(f).At(row); !value.IsBlank(cell) && value.Failure(cell) == nil && !seen[value.NameKey(cell.String())] {
				seen[value.NameKey(cell.String())], e.Names[f] = true, append(e.Names[f], cell.String())
			}
		}
	}
	drafts := make([]draft, len(r.rows))
	for i, row := range r.rows {
		drafts[i].row = row
	}
	r.listMachines(drafts)
	e.Names[header.Machine] = r.shop.Names
	return e
}
