// Package rows tells the orders of a sheet from its other rows, and keeps a
// ledger in which every filled row is either an order or explained.
package rows

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

type reader struct {
	*finding.Report
	found   table.Found
	table   *table.Table
	columns *column.Set
	knows   func(grid.Cell) bool // a customer of a table
	ledger  *Ledger
	rows    []*grid.Row // the orders so far
}

// Select returns the rows that are orders, and a ledger of the others. A row
// that may be an order is taken for one, so that its faults are reported.
func Select(found table.Found, columns *column.Set, knows func(grid.Cell) bool, report *finding.Report) ([]*grid.Row, *Ledger) {
	r := &reader{Report: report, found: found, table: found.Orders, columns: columns, knows: knows, ledger: &Ledger{sheet: found.Orders.Sheet}}
	r.resolveDittos()
	r.selectInside()
	r.selectOutside()
	return r.rows, r.ledger
}

// resolveDittos gives a cell with a ditto mark the value above it.
func (r *reader) resolveDittos() {
	for _, c := range r.columns {
		ResolveDittos(c, r.table.Rows, r.Report)
	}
}

// ResolveDittos gives each cell of a column that has a ditto mark the value in the row before.
func ResolveDittos(c *column.Column, rows []*grid.Row, report *finding.Report) {
	for i := 1; c != nil && i < len(rows); i++ {
		if column.IsDitto(c.At(rows[i])) && c.Has(rows[i-1]) {
			report.Warn(c.Place(rows[i]), fmt.Sprintf("%s is read as the %s above it", value.Quote(c.At(rows[i]).Text), c.Noun()), "")
			c.Repeat(rows[i], rows[i-1])
		}
	}
}

func (r *reader) selectInside() {
	rows := r.table.Rows
	end := len(rows) // after the last row that is surely an order
	for end > 0 && !r.isWhole(rows[end-1]) {
		end--
	}
	var sums runningSums
	below := false // a gap or a totals row has come after the last sure order
	for i, row := range rows {
		below = below || i >= end && end > 0 && row.Number > rows[i-1].Number+1
		switch parts := r.parts(row); {
		case r.isIdle(row):
			r.ledger.Pass(row, idle)
		case parts == 0 && r.isFilledDown(row):
			r.ledger.Pass(row, leftovers)
		case r.isTotal(row, sums):
			sums.part, below = 0, below || i >= end
			r.passTotal(row)
		case r.isNote(row, i == 0, below):
			r.passNote(row, i == 0, i < end)
		case parts == 0:
			r.ledger.Pass(row, leftovers)
		case parts == 1 && i >= end && end > 0 && r.needsMore(row):
			r.passUnfinished(row)
		default:
			r.rows = append(r.rows, row)
			r.doubtTotal(row)
			sums.add(r.columns.Work(row))
		}
	}
}

// isFilledDown reports whether a row has just one number that was typed, of which a sheet may have a million.
func (r *reader) isFilledDown(row *grid.Row) bool {
	return len(row.Cells) == 1 && row.Cells[0].Kind == grid.Number && !row.Cells[0].Formula && int(row.Cells[0].Column) > r.table.Left()
}

// parts counts how many of the things that make an order a row has.
func (r *reader) parts(row *grid.Row) int {
	parts := 0
	for _, cell := range [...]grid.Cell{r.at(header.Order, row), r.at(header.Customer, row), r.at(header.Product, row), r.columns.Work(row), r.at(header.Due, row)} {
		if !isUnset(cell) || cell.Kind == grid.Error {
			parts++
		}
	}
	return parts
}

// needsMore reports whether a row with one part cannot be an order, as a time alone can where orders have no names.
func (r *reader) needsMore(row *grid.Row) bool {
	return isUnset(r.columns.Work(row)) || r.columns[header.Order] != nil || r.columns[header.Customer] != nil
}

func (r *reader) at(f header.Field, row *grid.Row) grid.Cell { return r.columns[f].At(row) }

// lacks reports whether the table has a column for a field, and a row has nothing in it.
func (r *reader) lacks(f header.Field, row *grid.Row) bool {
	return r.columns[f] != nil && isUnset(r.at(f, row))
}

func (r *reader) isWhole(row *grid.Row) bool {
	due := r.at(header.Due, row)
	return (column.HasDigit(due) || column.Says(due, header.AtOnce)) && (column.HasDigit(r.columns.Work(row)) || !r.columns.HasWork()) &&
		(!r.lacks(header.Customer, row) || column.HasDigit(r.at(header.Order, row)) && column.IsDate(due))
}

// isUnset reports whether a cell is blank, or shows what a formula makes of blanks.
func isUnset(cell grid.Cell) bool {
	return value.IsBlank(cell) || cell.Formula && (cell.Kind == grid.Error || cell.Kind == grid.Number && cell.Number == 0)
}

// isIdle reports whether a row is only the lower part of merged cells, or has
// only formulas and checkboxes that wait for an order to be typed.
func (r *reader) isIdle(row *grid.Row) bool {
	for _, f := range [...]header.Field{header.Customer, header.Processing, header.Remaining, header.Quantity, header.Open} {
		if cell := r.at(f, row); !cell.Merged && !isUnset(cell) {
			return false
		}
	}
	for _, cell := range r.table.Cells(row) {
		if !cell.Formula && cell.Kind != grid.Bool && !value.IsBlank(cell) && !r.continues(row, cell) {
			return false
		}
	}
	// An id that a formula has fetched, with a value that it failed to find, is an order.
	id, lookedUp := r.at(header.Order, row), r.at(header.Customer, row)
	if r.columns[header.Customer] == nil {
		lookedUp = r.columns.Work(row)
	}
	return id.Merged || isUnset(id) || lookedUp.Kind != grid.Error
}

// continues reports whether a cell is a further line, in a column that planning
// does not use, of an order whose cells are merged over several rows.
func (r *reader) continues(row *grid.Row, cell grid.Cell) bool {
	return r.columns.Work(row).Merged && !r.columns.Uses(int(cell.Column))
}

// isNote reports whether a row is a remark, a heading over a group of orders, a
// row of explanations under the headers, or part of a summary below the table.
func (r *reader) isNote(row *grid.Row, first, below bool) bool {
	id, customer, due := r.at(header.Order, row), r.at(header.Customer, row), r.at(header.Due, row)
	work, penalty := r.columns.Work(row), r.at(header.Penalty, row)
	known := r.knows(customer)
	switch {
	case isUnset(work) && isUnset(due) && isUnset(penalty):
		return value.IsBlank(id) || isUnset(customer) || !known && (below || !column.HasDigit(id))
	case known:
		return below && value.IsBlank(id) && r.columns[header.Order] != nil && isUnset(due) // a sum per customer
	case first && !column.HasDigit(id) && !slices.ContainsFunc([]grid.Cell{work, due, penalty}, beginsAsValue) && (!isUnset(due) || r.parts(row) < 2):
		return len(r.table.Rows) > 1
	case !slices.ContainsFunc([]grid.Cell{id, work, due, penalty}, column.HasDigit):
		return below || value.Key(id.Text+customer.Text) == ""
	}
	partial := r.lacks(header.Customer, row) || isUnset(work) || isUnset(due) && isUnset(penalty)
	return below && partial && !column.HasDigit(id)
}

func beginsAsValue(cell grid.Cell) bool {
	first, _ := utf8.DecodeRuneInString(cell.Text)
	return !isUnset(cell) && !unicode.IsLetter(first) && !strings.ContainsRune("([/%", first) && !unicode.Is(unicode.Sc, first) || unicode.Is(unicode.Sc, first) && column.HasDigit(cell)
}

func (r *reader) corner(row *grid.Row) finding.Place {
	return finding.Place{Sheet: r.Out.Name, Row: row.Number, Column: int(r.table.Cells(row)[0].Column)}
}

func (r *reader) passUnfinished(row *grid.Row) {
	r.Warn(r.corner(row), "the row is not a whole order, and is passed over", "if it is meant as one, fill in its other cells")
	r.ledger.Pass(row, unfinished)
}

func (r *reader) passNote(row *grid.Row, first, overOrders bool) {
	if first {
		r.checkUnitsRow(row)
	}
	if r.mayBeOrder(row) {
		r.passUnfinished(row)
		return
	}
	if text := r.table.Cells(row)[0].Text; overOrders && header.StateOf(text) >= header.Doubtful {
		r.Warn(r.corner(row), fmt.Sprintf("the orders under the heading %s are planned all the same", value.Quote(text)),
			`delete those that are not to be made, or mark them "done" in a column "Status"`)
	}
	if r.parts(row) == 0 && int(r.table.Cells(row)[0].Column) > r.table.Left() {
		r.ledger.Pass(row, leftovers)
	} else {
		r.ledger.Pass(row, notes)
	}
}

// checkUnitsRow sees to it that a remark under a header is not passed over if it changes what the numbers mean.
func (r *reader) checkUnitsRow(row *grid.Row) {
	for _, f := range []header.Field{header.Processing, header.Remaining, header.PerUnit, header.Rate, header.Quantity, header.Due, header.Penalty} {
		c := r.columns[f]
		if text := c.At(row).Text; text != "" && len(value.Words(text)) <= 3 && !header.Read(c.Text+" ("+text+")").Means(header.Read(c.Text)) {
			r.Fail(c.Place(row), fmt.Sprintf("%s changes what the numbers under %s mean", value.Quote(text), value.Quote(c.Text)),
				fmt.Sprintf("give the %s of each order as it is, with its unit in the header", c.Noun()))
		}
	}
}

// mayBeOrder reports whether a row that is passed over has more in it than one
// text, or has an id like those of the orders.
func (r *reader) mayBeOrder(row *grid.Row) bool {
	cells := r.table.Cells(row)
	if r.parts(row) == 0 {
		return false
	}
	if len(cells) > 1 {
		return slices.ContainsFunc(cells, column.HasDigit) || r.knows(r.at(header.Customer, row))
	}
	id := r.columns[header.Order]
	if id == nil || int(cells[0].Column) != id.Index || len(r.rows) == 0 {
		return !strings.Contains(cells[0].Text, " ") && column.HasDigit(cells[0])
	}
	return r.hasLikeID(row)
}

func (r *reader) hasLikeID(row *grid.Row) bool {
	return r.columns[header.Order].Has(row) && len(r.rows) > 0 && shape(r.at(header.Order, row).String()) == shape(r.at(header.Order, r.rows[0]).String())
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
