// Package orders turns a table of orders, the tables of its customers and the
// settings into an order book. What it cannot read for certain becomes an
// error; what it takes for granted, an assumption or a warning.
package orders

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/plant"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// Input is what one order sheet is read from.
type Input struct {
	Found       table.Found    // the tables of the sheet itself; Orders is not nil
	Customers   []*table.Table // on other sheets
	Products    []*table.Table // on other sheets
	Priorities  []*table.Table // on other sheets
	Fallback    table.Found    // the plant workbook's, for what the others do not give
	Plant       plant.Tables
	Settings    *settings.Settings
	SkipBadRows bool
}

type reader struct {
	Input
	verdict
	table      *table.Table
	columns    map[header.Field]*column // nil for a field that the table lacks
	rows       []*grid.Row              // those that are orders
	passedOver map[string][]int         // the other rows, by what they are

	customers directory
	units     units
	currency  currency
	dues      dueColumn
	planted   []source.Problem
}

// Read returns the order book of a sheet, or its errors. It returns nil for a
// table that has headers but no orders.
func Read(in Input) *source.Sheet {
	r := &reader{Input: in, table: in.Found.Orders}
	r.out = &source.Sheet{Name: r.table.Sheet.Name}
	r.Settings, r.out.Assumptions, r.out.Warnings = in.Settings.For(r.table)
	r.chooseColumns()
	r.listCustomers()
	r.selectRows()
	if len(r.rows) == 0 && len(r.errors) == 0 && r.table.IsOrders() {
		return nil
	}
	r.requireColumns()
	r.settleDecimalMarks()
	r.settleUnit()
	r.surveyDues()
	orders := r.readOrders()
	r.checkUnits()
	r.checkCurrency()
	r.warnOfRows()
	r.warnOfFormulas()
	r.warnOfUnusedColumns()
	book := r.assemble(orders)
	if len(r.errors)+len(r.planted) == 0 {
		if err := book.Validate(); err != nil {
			r.fail(place{sheet: r.out.Name}, err.Error(), "")
		}
	}
	r.describe(book)
	r.finish()
	if r.out.Errors = append(r.out.Errors, r.planted...); len(r.out.Errors) == 0 {
		r.out.Book, r.out.Extra = book, r.extraColumns()
	}
	return r.out
}

// draft is an order as far as its row could be read.
type draft struct {
	planner.Order
	row      int
	customer *customer
	faults   []finding
}

func (r *reader) readOrders() []draft {
	r.gatherCustomers()
	drafts := make([]draft, len(r.rows))
	defaults := 0
	for i, row := range r.rows {
		d := &drafts[i]
		check := func(f *finding) {
			if f != nil {
				d.faults = append(d.faults, *f)
			}
		}
		d.row, d.ID = row.Number, r.id(row)
		check(r.readCustomer(row, d))
		check(r.readProcessing(row, d))
		check(r.readDue(row, d))
		check(r.readPromise(row, d))
		switch c := r.columns[header.Penalty]; {
		case !value.IsBlank(c.at(row)):
			var fault *finding
			d.LatePenalty, fault = r.amount(c, row)
			check(fault)
		case r.columns[header.Due] != nil && r.hasNoDeadline(row): // it is never late
		case r.Settings.LatePenalty != nil:
			d.LatePenalty = *r.Settings.LatePenalty
			defaults++
		case c != nil && !d.MustBeOnTime:
			check(c.blank(row, `enter an amount (0 for none), or set "Default late penalty" on the Settings sheet`))
		}
	}
	if defaults > 0 {
		r.assume("the default late penalty of %s holds for %s without one", r.Settings.LatePenalty, count(defaults, "order"))
	}
	return drafts
}

func (r *reader) id(row *grid.Row) string {
	c := r.columns[header.Order]
	switch cell := c.at(row); {
	case c == nil:
	case cell.Kind == grid.Blank:
		r.warn(c.place(row), "the order has no id, and goes by its row number", "")
	case value.Failure(cell) != nil:
		r.warn(c.place(row), "the formula gives no id, so the order goes by its row number", value.Advice(value.Failure(cell), ""))
	default:
		return cell.String()
	}
	return strconv.Itoa(row.Number)
}

func (r *reader) readProcessing(row *grid.Row, d *draft) (fault *finding) {
	whole, quantity, each := r.columns[header.Processing], r.columns[header.Quantity], r.columns[header.PerUnit]
	byQuantity := quantity != nil && each != nil
	switch {
	case !value.IsBlank(whole.at(row)):
		d.ProcessingTime, fault = r.duration(whole, row, 1)
		return fault
	case whole != nil && (!byQuantity || value.IsBlank(each.at(row))):
		return whole.blank(row, durationAdvice)
	case !byQuantity:
		return nil // the sheet has its error
	case value.IsBlank(quantity.at(row)):
		return quantity.blank(row, "enter how many to make")
	case value.IsBlank(each.at(row)):
		return each.blank(row, durationAdvice)
	}
	pieces, label, err := value.Plain(quantity.at(row), quantity.decimal)
	switch key := value.Key(label); {
	case err != nil:
	case quantity.at(row).Kind == grid.Text && label != "" && (len(key) < 2 && key != "x" || key == "mio" || key == "tsd"): // "5k", "5%"
		err = value.ErrNotNumber
	case pieces < 0:
		err = value.ErrNegative
	}
	if err != nil {
		return quantity.fault(row, err, "enter how many to make, such as 250")
	}
	d.ProcessingTime, fault = r.duration(each, row, pieces)
	return fault
}

func (r *reader) readPromise(row *grid.Row, d *draft) *finding {
	c := r.columns[header.Promise]
	cell := c.at(row)
	if value.IsBlank(cell) {
		return nil
	}
	yes, ok := value.YesNo(cell.String())
	if !ok {
		return c.fault(row, cmp.Or(value.Failure(cell), errNotYesNo), "enter yes or no, or leave it blank")
	}
	d.MustBeOnTime = yes
	return nil
}

// assemble makes a book of the good orders, and reports or leaves out the others.
func (r *reader) assemble(drafts []draft) *planner.OrderBook {
	book := &planner.OrderBook{Orders: make([]planner.Order, 0, len(drafts)), Unit: r.units.shown(), Currency: r.currency.shown}
	skip := r.SkipBadRows && slices.ContainsFunc(drafts, func(d draft) bool { return len(d.faults) == 0 })
	drafts = slices.DeleteFunc(drafts, func(d draft) bool {
		if len(d.faults) > 0 && skip {
			r.leaveOut(d)
		} else {
			r.errors = append(r.errors, d.faults...)
		}
		return len(d.faults) > 0 || d.customer == nil
	})
	var customers []*customer
	for _, d := range drafts {
		if !d.customer.used {
			d.customer.used, customers = true, append(customers, d.customer)
		}
	}
	slices.SortStableFunc(customers, func(a, b *customer) int { return a.position - b.position })
	for i, c := range customers {
		c.index, book.Customers = i, append(book.Customers, c.Customer)
	}
	for _, d := range drafts {
		d.Customer = d.customer.index
		book.Orders, r.out.Rows = append(book.Orders, d.Order), append(r.out.Rows, d.row)
	}
	r.planted = r.Plant.Complete(book, r.Settings, r.isDated(), r.out)
	if book.Calendar != nil {
		r.warnOfStart(book)
	}
	return book
}

func (r *reader) leaveOut(d draft) {
	first := d.faults[0]
	what := fmt.Sprintf("order %s is left out: ", value.Quote(d.ID))
	if first.sheet != r.out.Name || first.row != d.row {
		what = fmt.Sprintf("order %s (sheet %q, row %d) is left out: ", value.Quote(d.ID), r.out.Name, d.row)
	}
	first.what = what + first.what
	for _, f := range d.faults[1:] {
		first.fix += "; also, " + f.problem().String()
	}
	fault := first.problem()
	r.out.LeftOut = append(r.out.LeftOut, source.LeftOut{ID: d.ID, Row: d.row, Why: d.faults[0].problem().String(), Fault: &fault})
}
