package rows

import (
	"fmt"
	"slices"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
)

// selectOutside explains the rows that are not the table's own, and sees to it
// that no order is lost among them.
func (r *reader) selectOutside() {
	second := r.checkOtherTables()
	owners := r.owners()
	var above []*grid.Row
	own := r.table.Rows
	for i := range r.table.Sheet.Rows {
		row := &r.table.Sheet.Rows[i]
		if len(own) > 0 && own[0] == row {
			own = own[1:]
			continue
		}
		owner, owned := owners[row.Number]
		switch isAbove := row.Number < r.table.HeaderRow; {
		case r.table.InHeaders(row.Number):
			owner = read
		case isAbove && !owned && r.isStray(row) && (r.hasLikeID(row) || r.columns[header.Order] == nil && r.knows(r.at(header.Customer, row))) && !r.isTotal(row, runningSums{}):
			r.Warn(r.corner(row), "this row stands above the headers, and is planned as an order", "move it below them, or delete it")
			above = append(above, row)
			continue
		case !second && !isAbove && r.isStray(row):
			r.Fail(r.corner(row), "this row looks like an order, but stands below other headers", "move it up to the orders, or remove those headers")
		case owned:
		case isAbove:
			if owner = titles; r.isStray(row) && !r.isTotal(row, runningSums{}) {
				r.Warn(r.corner(row), "this row looks like an order, but stands above the headers and is passed over", "if it is one, move it below them")
			}
		default:
			if owner = aside; len(row.Cells) > 2 && slices.ContainsFunc(row.Cells, column.IsDate) && len(r.table.Cells(row)) == 0 {
				r.Warn(finding.Place{Sheet: r.Out.Name, Row: row.Number, Column: int(row.Cells[0].Column)},
					"this row stands beside the orders, and is passed over", "if it is one of them, move it under their headers")
			}
		}
		r.ledger.Pass(row, owner)
	}
	r.rows = append(above, r.rows...)
}

// owners returns why the rows of the sheet's other tables are no orders.
func (r *reader) owners() map[int]Reason {
	owners := map[int]Reason{}
	claim := func(why Reason, tables ...*table.Table) {
		for _, t := range tables {
			for number := t.HeaderRow; t.InHeaders(number); number++ {
				owners[number] = why
			}
			for _, row := range t.Rows {
				owners[row.Number] = why
			}
		}
	}
	claim(otherTable, r.found.Others...)
	claim(read, slices.Concat(r.found.Customers, r.found.Products, r.found.Priorities)...)
	for _, number := range r.table.Repeats {
		owners[number] = repeats
	}
	return owners
}

// checkOtherTables reports whether there is a second table of orders, which is an error.
func (r *reader) checkOtherTables() (second bool) {
	for _, t := range r.found.Others {
		at := finding.Place{Sheet: r.Out.Name, Row: t.HeaderRow, Column: t.Left()}
		switch {
		case (t.IsOrders() || t.CanBePlanned() && !r.table.IsOrders()) && t.HasValues():
			second = true
			r.Fail(at, "a second table of orders begins here, in other columns than the one at "+r.table.Corner(),
				"give both the same columns, one below the other, or move one to a sheet of its own")
		case t.HeaderRow > r.table.HeaderRow && t.Overlaps(r.table), (t.Score() > 2 || t.CanBePlanned()) && t.HasValues():
			r.Warn(at, fmt.Sprintf("the table in %s has other headers than the orders, and is passed over", t.Range()), "")
		}
	}
	return second
}

// isStray reports whether a row outside the table would make an order: it has a
// due date, or else an id like those of the orders and is no customer's row.
func (r *reader) isStray(row *grid.Row) bool {
	if !r.isWhole(row) || r.columns.Work(row).Style().IsDate() {
		return false
	}
	lists := slices.Concat(r.found.Customers, r.found.Products, r.found.Priorities)
	listed := slices.ContainsFunc(lists, func(t *table.Table) bool { return t.HeaderRow < row.Number && t.Overlaps(r.table) })
	return column.IsDate(r.at(header.Due, row)) || r.hasLikeID(row) && !listed
}
