// Package orders turns a table of orders, the tables that go with it and the
// settings into an order book. What it cannot read for certain becomes an
// error; what it takes for granted, an assumption or a warning.
package orders

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/machines"
	"batchplan/xlsx/internal/read/measure"
	"batchplan/xlsx/internal/read/plant"
	"batchplan/xlsx/internal/read/rows"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/status"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// Input is what one order sheet is read from.
type Input struct {
	Found                           table.Found    // the tables of the sheet itself; Orders is not nil
	Customers, Products, Priorities []*table.Table // on other sheets
	Fallback                        table.Found    // the plant workbook's, for what the others do not give
	Plant                           plant.Tables
	Settings                        *settings.Settings
	SkipBadRows                     bool
}

type reader struct {
	Input
	*finding.Report
	table   *table.Table
	columns *column.Chooser
	allRows []*grid.Row // the orders
	rows    []*grid.Row // the orders that are to be made
	ledger  *rows.Ledger
	lines   *column.Column // see lineNumbers
	measure *measure.Reader

	customers, products, priorities *lists.List
	status                          *status.Reader
	shop                            *machines.Shop
	ownSetups, hasChangeovers       bool
	noMoney                         bool
}

// draft is an order as far as its row could be read.
type draft struct {
	planner.Order
	row      *grid.Row
	customer *customer
	product  *lists.Entry
	vague    measure.Vagueness
	others   []planner.Alternative // without their Order
	faults   []finding.Finding

	timedByProduct bool // at a speed from the table of products
}

func (d *draft) check(f *finding.Finding) {
	if f != nil {
		d.faults = append(d.faults, *f)
	}
}

// Read returns the order book of a sheet, or its errors. It returns nil for a
// table that has headers but no orders.
func Read(in Input) *source.Sheet {
	r := newReader(in)
	if len(r.rows) == 0 && !r.Failed() && (r.table.IsOrders() || r.table.CanBePlanned()) {
		return nil
	}
	r.requireColumns()
	r.measure = measure.NewReader(r.columns, r.rows, slices.Concat(r.customers.Columns(), r.products.Columns(), r.priorities.Columns()), r.Settings, r.Report)
	if r.leaveOutClosed(); r.Out.NothingLeft {
		r.Finish()
		return r.Out
	}
	drafts := r.readOrders()
	r.measure.Check()
	r.warnOfOddities()
	r.warnOfMixedUnits(drafts)
	book := r.assemble(drafts)
	r.check(book)
	r.describe(book)
	if r.Finish(); len(r.Out.Errors) == 0 {
		r.Out.Book, r.Out.Extra = book, r.extraColumns()
	}
	return r.Out
}

// newReader finds the columns and the rows of the orders.
func newReader(in Input) *reader {
	r := &reader{Input: in, table: in.Found.Orders, Report: finding.NewReport(in.Found.Orders.Sheet.Name)}
	r.Settings, r.Out.Assumptions, r.Out.Warnings = in.Settings.For(r.table)
	r.hasChangeovers = in.Plant.HaveChangeovers()
	r.chooseCoreColumns()
	r.rows, r.ledger = rows.Select(r.Found, &r.columns.Set, r.customers.Knows, r.Report)
	r.allRows = r.rows
	r.chooseFurtherColumns()
	r.lines = r.lineNumbers()
	return r
}

func (r *reader) column(f header.Field) *column.Column { return r.columns.Set[f] }

func (r *reader) readOrders() []draft {
	r.fillGroups()
	r.dropRepeats()
	drafts := make([]draft, len(r.rows))
	for i, row := range r.rows {
		d := &drafts[i]
		d.row, d.ID, d.product = row, r.id(row), r.products.Named(r.column(header.Product).At(row))
		due, fault := r.measure.Due(row)
		d.Due, d.vague = due.Due, due.Vague
		d.check(fault)
		d.check(r.readPromise(d))
		d.Earliest, fault = r.measure.Earliest(row)
		d.check(fault)
	}
	r.readWork(drafts)
	r.readFamilies(drafts)
	r.readSetups(drafts)
	r.readCustomers(drafts)
	r.readLoads(drafts)
	r.readPenalties(drafts)
	return r.settleRepeats(drafts)
}

func (r *reader) id(row *grid.Row) string {
	c := r.column(header.Order)
	switch cell := c.At(row); {
	case c == nil:
	case cell.Kind == grid.Blank:
		r.Warn(c.Place(row), "the order has no id, and goes by its row number", "")
	case value.Failure(cell) != nil:
		r.Warn(c.Place(row), "the formula gives no id, so the order goes by its row number", value.Advice(value.Failure(cell), ""))
	default:
		return cell.String()
	}
	return strconv.Itoa(row.Number)
}

func (r *reader) readPromise(d *draft) *finding.Finding {
	c := r.column(header.Promise)
	if !c.Has(d.row) {
		return nil
	}
	cell := c.At(d.row)
	yes, remark, ok := value.Answer(cell.String())
	if !ok {
		return c.Fault(d.row, cmp.Or(value.Failure(cell), errNotYesNo), "enter yes or no, or leave it blank")
	}
	if d.MustBeOnTime = yes; remark {
		r.Warn(c.Place(d.row), fmt.Sprintf("%s is read as %s", value.Quote(cell.Text), map[bool]string{true: "yes", false: "no"}[yes]), "")
	}
	return nil
}

var errNotYesNo = errors.New("is not a yes or a no")

// assemble makes a book of the good orders, and reports or leaves out the others.
func (r *reader) assemble(drafts []draft) *planner.OrderBook {
	book := &planner.OrderBook{Unit: r.measure.Unit(), NoMoney: r.noMoney}
	if !r.noMoney {
		book.Currency = r.measure.Currency()
	}
	drafts = r.withoutBadRows(drafts)
	var customers []*customer
	for i := range drafts {
		if c := drafts[i].customer; !c.used {
			c.used, customers = true, append(customers, c)
		}
	}
	slices.SortStableFunc(customers, func(a, b *customer) int { return a.entry.Position - b.entry.Position })
	for i, c := range customers {
		c.index, book.Customers = i, append(book.Customers, c.Customer)
	}
	for _, name := range r.shop.Names {
		book.Machines = append(book.Machines, planner.Machine{Name: name})
	}
	book.Orders, r.Out.Rows = make([]planner.Order, len(drafts)), make([]int, len(drafts))
	for i := range drafts {
		d := &drafts[i]
		d.Customer = d.customer.index
		book.Orders[i], r.Out.Rows[i] = d.Order, d.row.Number
		for _, other := range d.others {
			other.Order = i
			book.Alternatives = append(book.Alternatives, other)
		}
	}
	r.nameLines(book)
	r.Out.Errors = r.Plant.Complete(book, r.Settings, r.measure.IsDated(), r.Out)
	if book.Calendar != nil {
		settleVagueDates(book, drafts)
		r.warnOfStart(book)
	}
	return book
}

func (r *reader) withoutBadRows(drafts []draft) []draft {
	skip := r.SkipBadRows && slices.ContainsFunc(drafts, func(d draft) bool { return len(d.faults) == 0 })
	drafts = slices.DeleteFunc(drafts, func(d draft) bool {
		if len(d.faults) > 0 && skip {
			r.leaveOutBad(d)
			return true
		}
		for i := range d.faults {
			r.Add(&d.faults[i])
		}
		return len(d.faults) > 0
	})
	slices.SortStableFunc(r.Out.LeftOut, func(a, b source.LeftOut) int { return a.Row - b.Row })
	return drafts
}

func (r *reader) leaveOutBad(d draft) {
	slices.SortStableFunc(d.faults, func(a, b finding.Finding) int { return a.Column - b.Column })
	first := d.faults[0]
	what := fmt.Sprintf("order %s is left out: ", value.Quote(d.ID))
	if first.Sheet != r.Out.Name || first.Row != d.row.Number {
		what = fmt.Sprintf("order %s (sheet %q, row %d) is left out: ", value.Quote(d.ID), r.Out.Name, d.row.Number)
	}
	first.What = what + first.What
	for _, f := range d.faults[1:] {
		first.Fix += "; also, " + f.Problem().String()
	}
	fault := first.Problem()
	r.Out.LeftOut = append(r.Out.LeftOut, r.leftOut(d.row, d.ID, d.faults[0].Problem().String(), &fault))
}

// check holds a book without errors against the planner's limits, and its rows against the sheet's.
func (r *reader) check(book *planner.OrderBook) {
	if r.Failed() || len(r.Out.Errors) > 0 {
		return
	}
	if err := cmp.Or(r.ledger.Balance(r.Out), book.Validate()); err != nil {
		r.Fail(r.Sheet(), err.Error(), "")
	}
}
