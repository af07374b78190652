package orders

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// readTerms gives the customers what their batches take and cost. Inline are the columns of the order rows.
func (r *reader) readTerms(customers []*customer, inline *column.Set) {
	setups := term[planner.Duration]{
		field: header.Setup, inline: inline, of: func(c *customer) *planner.Duration { return &c.SetupTime },
		read: func(c *column.Column, row *grid.Row) (planner.Duration, *finding.Finding) {
			return r.measure.Duration(c, row, 1)
		},
	}
	if r.Settings.SetupTime != nil {
		setups.fallback = r.measure.DefaultSetup
	}
	costs := term[planner.Money]{field: header.Delivery, inline: inline, of: func(c *customer) *planner.Money { return &c.DeliveryCost }, read: r.measure.Amount}
	if cost := r.Settings.DeliveryCost; cost != nil {
		costs.fallback = func() (planner.Money, string) { return *cost, cost.String() }
	}
	var zero []header.Field
	if (!r.ownSetups || setups.isGiven(r)) && !setups.require(r, customers) && !r.refusesTerm(header.Setup) && !r.hasChangeovers {
		zero = append(zero, header.Setup)
	}
	if !costs.require(r, customers) && !r.refusesTerm(header.Delivery) {
		zero = append(zero, header.Delivery)
	}
	r.mentionZero(zero)
	for _, c := range customers {
		c.TransitDays, _ = valueOf(c, header.Transit, r.measure.TransitDays)
		c.TruckSize, _ = valueOf(c, header.TruckSize, r.readTruckSize)
		c.DeliveryDays, _ = valueOf(c, header.DeliveryDays, readWeekdays)
		if c.DeliveryDays != [7]bool{} && !r.measure.IsDated() {
			c.DeliveryDays = [7]bool{}
			r.Warn(r.Sheet(), `"Delivery days" have no effect, since the orders have no dates`, `give due dates, or set "Start"`)
		}
	}
}

func valueOf[T comparable](c *customer, f header.Field, read func(*column.Column, *grid.Row) (T, *finding.Finding)) (T, bool) {
	v, found, faults := lists.Value(c.entry, f, read)
	c.faults = append(c.faults, faults...)
	return v, found
}

// term is a value that every customer must have, if any has it.
type term[T comparable] struct {
	field    header.Field
	inline   *column.Set
	of       func(*customer) *T
	read     func(*column.Column, *grid.Row) (T, *finding.Finding)
	fallback func() (T, string) // the default and how to show it, if one is set
}

func (t term[T]) isGiven(r *reader) bool {
	return !t.inline[t.field].IsEmpty() || r.column(header.Customer) != nil && r.customers.Gives(t.field)
}

// require gives every customer the value, and reports whether anything gives one.
func (t term[T]) require(r *reader, customers []*customer) bool {
	if t.fallback == nil && !t.isGiven(r) {
		return false
	}
	var defaulted []string
	var shown string
	for _, c := range customers {
		var found bool
		switch *t.of(c), found = valueOf(c, t.field, t.read); {
		case found:
		case t.fallback != nil:
			*t.of(c), shown = t.fallback()
			c.defaulted, defaulted = true, append(defaulted, c.Name)
		default:
			c.incomplete = true
			if fault := c.entry.Blank("enter it (0 for none), or "+defaultAdvice(t.field), t.field); fault != nil {
				c.faults = append(c.faults, *fault)
			}
		}
	}
	named := slices.DeleteFunc(slices.Clone(defaulted), func(name string) bool { return name == "" })
	switch format := "the default " + t.field.Noun() + " of %s holds for %s"; {
	case defaulted == nil:
	case len(named) == 0:
		r.Assume(format, shown, "each order that leaves by itself")
	case len(defaulted) == len(customers):
		r.Assume(format, shown, "every customer")
	default:
		r.Assume(format, shown, finding.SomeQuoted(named))
	}
	return true
}

func defaultAdvice(f header.Field) string {
	flag := "--delivery-cost"
	if f == header.Setup {
		flag = "--setup-time"
	}
	return fmt.Sprintf(`give a default with %s or "Default %s" on the Settings sheet`, flag, f.Noun())
}

// refusesTerm objects to a value that the customers have only in a form that cannot be used.
func (r *reader) refusesTerm(f header.Field) bool {
	for _, l := range r.customers.Listings {
		t := l.Table
		if i := slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Rank(f) == header.Refused }); i >= 0 && !r.isOff(f) {
			r.Fail(finding.Place{Sheet: t.Sheet.Name, Row: t.HeaderRow, Column: t.Left()},
				fmt.Sprintf("the customers have no %q column (%s is a rate, where the %s of one batch is needed)", f.Title(), value.Quote(t.Columns[i].Text), f.Noun()),
				fmt.Sprintf("add one, name yours with %s, or %s", column.Choice(f, "Header"), defaultAdvice(f)))
			return true
		}
	}
	return false
}

// mentionZero tells in one line of the values that nothing gives.
func (r *reader) mentionZero(fields []header.Field) {
	var nouns []string
	for _, f := range fields {
		nouns = append(nouns, strconv.Quote(f.Title()))
	}
	where := `a table "Customers"`
	if r.column(header.Customer) == nil {
		where = "the orders"
	}
	if fields != nil {
		r.Assume("no %s, so none is counted; add any to %s", strings.Join(nouns, " or "), where)
	}
}

func (r *reader) readTruckSize(c *column.Column, row *grid.Row) (planner.Load, *finding.Finding) {
	size, fault := r.measure.Load(c, row, 1)
	if fault == nil && size == 0 {
		fault = c.Fault(row, errors.New("holds nothing"), "enter what one truck holds, or leave it blank for no limit")
	}
	return size, fault
}

func readWeekdays(c *column.Column, row *grid.Row) (week [7]bool, fault *finding.Finding) {
	cell := c.At(row)
	if column.Says(cell, header.Any) {
		return week, nil
	}
	days, err := value.ParseWorkingDays(cell.String())
	if err != nil {
		return week, c.Fault(row, cmp.Or(value.Failure(cell), err), "enter days such as Tue, Thu, or leave it blank for any working day")
	}
	for _, day := range days {
		week[day] = true
	}
	return week, nil
}

// readLoads gives a load to each order whose customer has a truck size.
func (r *reader) readLoads(drafts []draft) {
	c := r.column(header.Load)
	switch {
	case !r.hasTrucks():
		if loads := column.Candidates(r.table, header.Load); len(loads) > 0 && loads[0].Sureness() >= header.Exact && !r.columns.Uses(loads[0].Index) && !loads[0].IsEmpty() && !r.isOff(header.Load) {
			r.Assume(`a truck holds any load; to limit it, give the customers a "Truck size"`)
		}
		return
	case c == nil && !r.products.Gives(header.LoadPerUnit):
		r.Warn(r.Sheet(), `"Truck size" has no effect, since the orders have no loads`, `add a column "Load", or give the products a "Load per unit"`)
	}
	for i := range drafts {
		if d := &drafts[i]; d.customer.TruckSize > 0 {
			d.check(r.readLoad(d))
		}
	}
}

func (r *reader) readLoad(d *draft) (fault *finding.Finding) {
	c := r.column(header.Load)
	switch ofProduct := d.product.Rows(header.LoadPerUnit); {
	case c.Has(d.row):
		d.Load, fault = r.measure.Load(c, d.row, 1)
	case ofProduct != nil && r.hasQuantities():
		var n float64
		if n, c, fault = r.quantity(d.row); fault == nil {
			d.Load, fault = r.measure.Load(ofProduct[0].Set[header.LoadPerUnit], ofProduct[0].Row, n)
		}
	case c != nil || r.column(header.Product) != nil && r.products.Gives(header.LoadPerUnit):
		r.Warn(cmp.Or(c, r.column(header.Product)).Place(d.row), "the order has no load, and takes no room on its truck", "")
	}
	if size := d.customer.TruckSize; fault == nil && d.Load > size {
		return finding.At(c.Place(d.row), fmt.Sprintf("the load of %s is more than the truck size of %s, so no truck can take order %s", showLoad(d.Load), showLoad(size), value.Quote(d.ID)),
			`split the order into rows that fit, or raise the customer's "Truck size"`)
	}
	return fault
}

func showLoad(load planner.Load) string {
	return strconv.FormatFloat(float64(load)/float64(planner.LoadUnit), 'f', -1, 64)
}
