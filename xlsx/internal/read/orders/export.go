package orders

import (
	"slices"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// Export is what a table of orders shows of its plant, even if it cannot be planned.
type Export struct {
	Columns map[header.Field]table.Column // that each field is read from, if that is settled
	Asked   []header.Field                // those for which the planner must choose among several
	Names   map[header.Field][]string     // the distinct customers, products, machines, priorities and families
}

// Survey returns the columns of a table of orders and the names in it.
func Survey(in Input) Export {
	r := newReader(in)
	e := Export{Columns: map[header.Field]table.Column{}, Names: map[header.Field][]string{}}
	if r.column(header.Quantity) == nil {
		r.columns.Choose(header.Quantity)
	}
	e.Asked = r.columns.Asked
	for _, f := range header.Choosable {
		if c := r.column(f); c != nil && r.isSettled(c) {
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
	e.Names[header.Machine] = r.machines.names
	return e
}

// isSettled reports whether naming a column would change nothing. It would answer
// a question about it, and turn off any further column of statuses.
func (r *reader) isSettled(c *column.Column) bool {
	others := slices.ContainsFunc(r.closers, func(other *column.Column) bool { return other.Field == c.Field && other != c })
	return !others && !slices.Contains(r.columns.Asked, c.Field) && !c.IsDoubted()
}
