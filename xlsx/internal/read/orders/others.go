package orders

import (
	"fmt"
	"slices"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
)

// checkOtherTables sees to it that no order is lost to another table's headers.
func (r *reader) checkOtherTables() {
	second := false
	for _, t := range r.Found.Others {
		at := place{r.out.Name, t.HeaderRow, t.Left()}
		switch {
		case t.IsOrders() && t.HasValues():
			second = true
			r.fail(at, "a second table of orders begins here, in other columns than the one at "+r.table.Corner(),
				"give both the same columns, one below the other, or move one to a sheet of its own")
		case t.HeaderRow > r.table.HeaderRow && t.Overlaps(r.table), t.Score() > 2 && t.HasValues():
			r.warn(at, fmt.Sprintf("the table in %s has other headers than the orders, and is passed over", t.Range()), "")
		}
	}
	own := r.table.Rows
	for i := range r.table.Sheet.Rows {
		switch row := &r.table.Sheet.Rows[i]; {
		case len(own) > 0 && own[0] == row:
			own = own[1:]
		case !second && row.Number > r.table.HeaderRow && r.isStray(row):
			r.fail(r.columns[header.Customer].place(row), "this row looks like an order, but stands below other headers",
				"move it up to the orders, or remove those headers")
		}
	}
}

// isStray reports whether a row outside the table would make an order: it has a
// due date, or else an id like those of the orders and is no customer's row.
func (r *reader) isStray(row *grid.Row) bool {
	if !r.isWhole(row) {
		return false
	}
	id := r.columns[header.Order]
	likeID := id != nil && len(r.rows) > 0 && shape(id.at(row).String()) == shape(id.at(r.rows[0]).String())
	amongCustomers := slices.ContainsFunc(r.Found.Customers, func(t *table.Table) bool { return t.HeaderRow < row.Number && t.Overlaps(r.table) })
	return looksLikeDate(r.columns[header.Due].at(row)) || likeID && !amongCustomers
}
