package orders

import (
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// Export is what a table of orders shows of its plant, even if it cannot be planned.
type Export struct {
	Columns map[header.Field]table.Column // that each field is read from, if any
	Names   map[header.Field][]string     // the distinct customers, products, machines, priorities and families
}

// Survey returns the columns of a table of orders and the names in it.
func Survey(in Input) Export {
	r := &reader{Input: in, table: in.Found.Orders}
	r.out = &source.Sheet{Name: r.table.Sheet.Name}
	r.chooseColumns()
	r.listCustomers()
	r.selectRows()
	e := Export{Columns: map[header.Field]table.Column{}, Names: map[header.Field][]string{}}
	for _, f := range header.Choosable {
		if all := candidates(r.table, f); r.columns[f] == nil && f >= header.Product && len(all) > 0 {
			r.columns[f] = all[0]
		}
		if c := r.columns[f]; c != nil {
			e.Columns[f] = c.Column
		}
	}
	for _, f := range []header.Field{header.Customer, header.Product, header.Machine, header.Priority, header.Family} {
		seen := map[string]bool{}
		for _, row := range r.rows {
			if cell := r.columns[f].at(row); !value.IsBlank(cell) && !seen[value.NameKey(cell.String())] {
				seen[value.NameKey(cell.String())], e.Names[f] = true, append(e.Names[f], cell.String())
			}
		}
	}
	return e
}
