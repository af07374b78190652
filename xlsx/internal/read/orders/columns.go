package orders

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/rows"
	"batchplan/xlsx/internal/read/status"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

var (
	customerFields = []header.Field{header.Setup, header.Delivery, header.Transit, header.TruckSize, header.DeliveryDays}
	speedFields    = []header.Field{header.PerUnit, header.Rate}
)

func (r *reader) isOff(f header.Field) bool { return header.IsNone(r.Settings.Columns[f]) }

// isOffInTables reports whether "none" is meant for the other tables. It is
// meant for the orders' own column, if they have one; but no machine is no machine.
func (r *reader) isOffInTables(f header.Field) bool {
	return r.isOff(f) && (f == header.Machine || f == header.Family || !r.table.Has(f))
}

func (r *reader) list(f header.Field, tables lists.Tables, choose func(*column.Chooser)) *lists.List {
	if r.isOff(f) {
		tables = lists.Tables{}
	}
	return lists.New(f, tables, lists.Reading{Orders: r.columns, Report: r.Report, IsOff: r.isOffInTables, Choose: choose})
}

func chooseEach(ch *column.Chooser, fields ...header.Field) {
	for _, f := range fields {
		ch.Choose(f)
	}
}

// chooseCoreColumns finds the columns by which a row is known as an order, and the tables that they refer to.
func (r *reader) chooseCoreColumns() {
	r.columns = column.NewChooser(r.table, r.Report, r.isOff)
	products := lists.Tables{OnSheet: r.Found.Products, Elsewhere: r.Products, Plant: r.Fallback.Products}
	r.columns.ChooseCore(products.Give(header.PerUnit, header.Rate, header.Processing, header.LoadPerUnit))
	r.columns.Choose(header.Product)
	r.customers = r.list(header.Customer, lists.Tables{OnSheet: r.Found.Customers, Elsewhere: r.Customers, Plant: r.Fallback.Customers}, func(ch *column.Chooser) {
		chooseEach(ch, header.DeliveryDays, header.Setup, header.Delivery, header.Transit, header.TruckSize)
		choosePenalties(ch)
		column.AttachUnits(ch.Table, ch.Set[header.Setup])
	})
	r.products = r.list(header.Product, products, r.chooseProductColumns)
	// A "Company" that is the same throughout is the plant's own.
	unpriced := len(r.customers.Listings) == 0 && r.Settings.DeliveryCost == nil && !r.table.Has(header.Delivery)
	if c := r.column(header.Customer); c.IsEmpty() && len(r.table.Rows) > 0 && !r.customers.Gives(customerFields...) ||
		c != nil && unpriced && c.Sureness() <= header.Weak && len(c.Keys()) == 1 && len(r.table.Rows) > 1 {
		r.columns.Set[header.Customer] = nil
	}
}

// choosePenalties takes the surest columns of a table that had no say in the plan before it had penalties.
func choosePenalties(ch *column.Chooser) {
	for _, f := range table.PenaltyFields {
		columns := slices.DeleteFunc(ch.Fitting(f), func(c *column.Column) bool { return c.Sureness() < header.Exact && !c.Mostly(column.IsAmount) })
		ch.ChooseAmong(f, columns[:min(1, len(columns))])
	}
}

func (r *reader) chooseProductColumns(ch *column.Chooser) {
	chooseEach(ch, header.Machine, header.Family, header.LoadPerUnit)
	if !r.columns.LacksTimes() {
		return
	}
	ch.Choose(header.PerUnit)
	ch.ChooseSpeed()
	if times := ch.Fitting(header.Processing); ch.Set[header.PerUnit] == nil && ch.Set[header.Rate] == nil && len(times) > 0 {
		times[0].Field, ch.Set[header.PerUnit] = header.PerUnit, times[0]
		r.Warn(times[0].Head(), times[0].String()+" is read as the time of one unit", `if that is right, name it "Time per unit"`)
	}
	ch.Choose(header.Setup)
	column.AttachUnits(ch.Table, ch.Set[header.PerUnit], ch.Set[header.Setup])
}

// chooseFurtherColumns finds the other columns, which only the orders' rows need bear out.
func (r *reader) chooseFurtherColumns() {
	ch := r.columns
	r.status = status.NewReader(ch, r.rows, r.Settings, r.Report)
	ch.JudgeBy(func(row *grid.Row) bool {
		_, found := slices.BinarySearchFunc(r.rows, row, func(a, b *grid.Row) int { return a.Number - b.Number })
		return found && r.status.WhyClosed(row) == ""
	})
	core := ch.Set
	for _, f := range []header.Field{header.DeliveryDays, header.Setup, header.Delivery, header.Transit, header.TruckSize} {
		r.chooseCustomerValue(f)
	}
	ch.ChooseMachine(r.rows)
	ch.ChooseEarliest()
	chooseEach(ch, header.Priority, header.PerDay, header.PerHour, header.Sequence)
	r.priorities = r.list(header.Priority, lists.Tables{OnSheet: r.Found.Priorities, Elsewhere: r.Priorities, Plant: r.Fallback.Priorities}, choosePenalties)
	ch.ChooseAmong(header.Family, slices.DeleteFunc(ch.Fitting(header.Family), func(c *column.Column) bool {
		return c.Sureness() <= header.Weak && !r.hasChangeovers
	}))
	if r.hasTrucks() {
		ch.Choose(header.Load)
	}
	column.AttachUnits(r.table, r.column(header.Processing), r.column(header.Remaining), r.column(header.PerUnit), r.column(header.Setup))
	ch.AskAboutHidden(header.Processing, header.Due, header.Penalty)
	for f, c := range ch.Set {
		if core[f] == nil {
			rows.ResolveDittos(c, r.rows, r.Report)
		}
	}
}

// chooseCustomerValue finds the column of the order table that gives a value of each order's
// customer. Only its exact name beats a table of customers, but an order may have its own setup.
func (r *reader) chooseCustomerValue(f header.Field) {
	columns := slices.DeleteFunc(r.columns.Fitting(f), func(c *column.Column) bool { return c.Sureness() <= header.Weak })
	switch {
	case len(columns) > 0 && columns[0].Sureness() < header.Exact && !r.customers.Gives(f) && r.variesByOrder(columns[0]):
		r.Warn(columns[0].Head(), columns[0].String()+" is not used, since it differs from order to order",
			fmt.Sprintf(`give each customer's %q in a table "Customers", or silence this with %s`, f.Title(), column.Choice(f, "none")))
	case len(columns) == 0 || columns[0].Sureness() >= header.Exact || !r.customers.Gives(f) || r.column(header.Customer) == nil:
		r.columns.ChooseAmong(f, columns)
	case f == header.Setup:
		r.columns.ChooseAmong(f, columns[:1])
	default:
		r.preferTable(columns[0])
	}
}

// variesByOrder reports whether a column differs within the customers, and so is about something
// else: the freight that each order is charged, say. One cost that differs is more likely a slip.
func (r *reader) variesByOrder(c *column.Column) bool {
	if c.Field == header.Setup || c.Field == header.Transit {
		return false
	}
	first, later, other := map[string]string{}, 0, 0
	for _, row := range r.rows {
		if name := r.column(header.Customer).At(row).String(); name != "" && c.Has(row) {
			if text, seen := first[name]; !seen {
				first[name] = c.At(row).String()
			} else if later++; text != c.At(row).String() {
				other++
			}
		}
	}
	return other > 0 && c.Field != header.Delivery || other > 1 && 2*other > later
}

func (r *reader) preferTable(c *column.Column) {
	r.columns.Set[c.Field] = nil
	r.Assume("the %s comes from the table of customers, not from %s", c.Noun(), c)
}

func (r *reader) hasTrucks() bool {
	return r.column(header.TruckSize) != nil || r.customers.Gives(header.TruckSize)
}

// requireColumns reports the columns that the order table lacks.
func (r *reader) requireColumns() {
	tabled := r.products.Gives(speedFields...)
	switch bySpeed := r.column(header.PerUnit) != nil || r.column(header.Rate) != nil; {
	case r.column(header.Processing) != nil || r.column(header.Remaining) != nil:
	case !bySpeed && !tabled && r.column(header.Product) != nil && r.hasQuantities() && len(r.Fallback.Products) > 0:
		t := r.Fallback.Products[0]
		r.Add(finding.Want(finding.Place{Sheet: t.Sheet.Name, Row: t.HeaderRow, Column: t.Left()},
			"no product has a time yet, and the orders have none of their own", `give each product its "Time per unit" or its "Units per hour"`))
	case !bySpeed && !tabled && r.column(header.Product) != nil && r.hasQuantities():
		r.lack(header.Processing, `, or give each product its "Time per unit" or "Units per hour" in a table "Products"`)
	case !bySpeed && !tabled:
		r.lack(header.Processing, `, or add "Quantity" and "Time per unit"`)
	case !r.hasQuantities():
		r.lack(header.Quantity, "")
	case !bySpeed && r.column(header.Product) == nil:
		r.lack(header.Product, "")
	}
	if r.column(header.Due) == nil {
		r.lack(header.Due, "")
	}
	if r.Out.RowsForIDs = r.column(header.Order) == nil; r.Out.RowsForIDs {
		r.Assume(`there is no "Order" column, so each order goes by its row number`)
	}
}

func (r *reader) hasQuantities() bool {
	return r.column(header.Quantity) != nil || r.column(header.Open) != nil
}

func (r *reader) corner() finding.Place {
	return finding.Place{Sheet: r.Out.Name, Row: r.table.HeaderRow, Column: r.table.Left()}
}

func (r *reader) lack(f header.Field, otherwise string) {
	fix := fmt.Sprintf("add a column %q, or name yours with %s%s", f.Title(), column.Choice(f, "Header"), otherwise)
	r.Add(finding.Want(r.corner(), fmt.Sprintf("the orders have no %q column%s", f.Title(), r.instead(f)), fix))
}

// instead says what the table has in the place of a field that it lacks.
func (r *reader) instead(f header.Field) string {
	var remarks, unused []string
	for _, c := range r.table.Columns {
		switch {
		case f == header.Penalty && (c.Is(header.Priority) || c.Is(header.Weight)):
			remarks = append(remarks, value.Quote(c.Text)+" is not taken for one unasked: a penalty is money")
		case r.columns.Uses(c.Index):
		case c.Is(f) && (&column.Column{Column: c, Table: r.table}).IsEmpty():
			remarks = append(remarks, value.Quote(c.Text)+" is empty")
		case c.Rank(f) == header.Refused:
			remarks = append(remarks, fmt.Sprintf("%s is a rate, where the whole %s is needed", value.Quote(c.Text), f.Noun()))
		default:
			unused = append(unused, value.Quote(c.Text))
		}
	}
	if unused != nil {
		remarks = append(remarks, "not used: "+finding.List(unused))
	}
	if remarks == nil {
		return ""
	}
	return " (" + strings.Join(remarks, "; ") + ")"
}
