package orders

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// selectRows tells the orders from totals, notes and rows of idle formulas. A
// row that may be an order is taken for one, so that its faults are reported,
// and whatever is passed over is mentioned.
func (r *reader) selectRows() {
	rows := r.table.Rows
	end := len(rows) // after the last row that is surely an order
	for end > 0 && !r.isWhole(rows[end-1]) {
		end--
	}
	var totals, notes []int
	var sums runningSums
	below := false // a gap or a totals row has come after the last sure order
	for i, row := range rows {
		below = below || i >= end && end > 0 && row.Number > rows[i-1].Number+1
		switch {
		case r.isIdle(row):
		case r.isTotal(row, sums):
			totals, sums.part, below = append(totals, row.Number), 0, below || i >= end
		case r.isNote(row, i == 0, below):
			if r.mayBeOrder(row) {
				r.warn(place{r.out.Name, row.Number, int(r.table.Cells(row)[0].Column)}, "the row is not a whole order, and is passed over",
					"if it is meant as one, fill in its customer, processing time and due date")
			} else {
				notes = append(notes, row.Number)
			}
		default:
			r.rows = append(r.rows, row)
			sums.add(r.work(row))
		}
	}
	r.passedOver = map[string][]int{"totals": totals, "notes": notes, "repeated headers": r.table.Repeats}
	r.checkOtherTables()
}

// work returns the cell that a row's processing time comes from.
func (r *reader) work(row *grid.Row) grid.Cell {
	if cell := r.columns[header.Processing].at(row); !value.IsBlank(cell) {
		return cell
	}
	if cell := r.columns[header.Quantity].at(row); !value.IsBlank(cell) {
		return cell
	}
	return r.columns[header.PerUnit].at(row)
}

func (r *reader) isWhole(row *grid.Row) bool {
	return !isUnset(r.columns[header.Customer].at(row)) && hasDigit(r.work(row)) && hasDigit(r.columns[header.Due].at(row))
}

// isUnset reports whether a cell is blank, or shows what a formula makes of blanks.
func isUnset(cell grid.Cell) bool {
	return value.IsBlank(cell) || cell.Formula && (cell.Kind == grid.Error || cell.Kind == grid.Number && cell.Number == 0)
}

// isIdle reports whether a row is only the lower part of merged cells, or has
// only formulas and checkboxes that wait for an order to be typed.
func (r *reader) isIdle(row *grid.Row) bool {
	for _, f := range []header.Field{header.Customer, header.Processing, header.Quantity} {
		if cell := r.columns[f].at(row); !cell.Merged && !isUnset(cell) {
			return false
		}
	}
	for _, cell := range r.table.Cells(row) {
		if !cell.Formula && cell.Kind != grid.Bool && !value.IsBlank(cell) && !r.continues(row, cell) {
			return false
		}
	}
	id, customer := r.columns[header.Order].at(row), r.columns[header.Customer].at(row)
	// An id that a formula has fetched, with a customer that it failed to find, is an order.
	return id.Merged || isUnset(id) || customer.Kind != grid.Error
}

// continues reports whether a cell is a further line, in a column that planning
// does not use, of an order whose cells are merged over several rows.
func (r *reader) continues(row *grid.Row, cell grid.Cell) bool {
	return r.work(row).Merged && !r.uses(int(cell.Column))
}

// isNote reports whether a row is a remark, a heading over a group of orders, a
// row of explanations under the headers, or part of a summary below the table.
func (r *reader) isNote(row *grid.Row, first, below bool) bool {
	id, customer, due := r.columns[header.Order].at(row), r.columns[header.Customer].at(row), r.columns[header.Due].at(row)
	work, penalty := r.work(row), r.columns[header.Penalty].at(row)
	known := r.customers.knows(customer)
	switch {
	case isUnset(work) && isUnset(due) && isUnset(penalty):
		return value.IsBlank(id) || isUnset(customer) || !known && (below || !hasDigit(id))
	case known:
		return below && value.IsBlank(id) && r.columns[header.Order] != nil && isUnset(due) // a sum per customer
	case first && !hasDigit(id) && !slices.ContainsFunc([]grid.Cell{work, due, penalty}, beginsAsValue) && !isUnset(due):
		return len(r.table.Rows) > 1
	case !slices.ContainsFunc([]grid.Cell{id, work, due, penalty}, hasDigit):
		return below || value.Key(id.Text+customer.Text) == ""
	}
	partial := isUnset(customer) || isUnset(work) || isUnset(due) && isUnset(penalty)
	return below && partial && !hasDigit(id)
}

func beginsAsValue(cell grid.Cell) bool {
	first, _ := utf8.DecodeRuneInString(cell.Text)
	return !isUnset(cell) && !unicode.IsLetter(first) && first != '('
}

// mayBeOrder reports whether a row that is passed over has more in it than one
// text, or has an id like those of the orders.
func (r *reader) mayBeOrder(row *grid.Row) bool {
	cells := r.table.Cells(row)
	if len(cells) > 1 {
		return slices.ContainsFunc(cells, hasDigit) || r.customers.knows(r.columns[header.Customer].at(row))
	}
	id := r.columns[header.Order]
	if id == nil || int(cells[0].Column) != id.Index {
		return r.uses(int(cells[0].Column)) && !strings.Contains(cells[0].Text, " ") && hasDigit(cells[0])
	}
	return len(r.rows) == 0 && hasDigit(cells[0]) && !strings.Contains(cells[0].Text, " ") ||
		len(r.rows) > 0 && shape(cells[0].String()) == shape(id.at(r.rows[0]).String())
}

// shape returns "A-9" for "PO-1042".
func shape(id string) string {
	return string(slices.Compact([]rune(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsDigit(r):
			return '9'
		case unicode.IsLetter(r):
			return 'A'
		}
		return r
	}, id))))
}
