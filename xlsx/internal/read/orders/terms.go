package orders

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// readCustomerValues gives each customer its value for one of the customerFields.
func (r *reader) readCustomerValues(f header.Field, customers []*customer) {
	hasColumn := r.columns[f] != nil || slices.ContainsFunc(r.customers.listings, func(l *listing) bool { return l.values[f] != nil })
	fallback, shown := r.defaultValue(f)
	if !hasColumn && shown == "" && f != header.Transit {
		r.lackCustomerColumn(f)
		return
	}
	var defaulted []string
	for _, c := range customers {
		n, found := r.customerValue(c, f)
		switch {
		case found || f == header.Transit:
		case shown != "":
			n, c.defaulted, defaulted = fallback, true, append(defaulted, value.Quote(c.Name))
		default:
			c.incomplete = true
			c.faults = append(c.faults, c.blank(f)...)
		}
		switch f {
		case header.Setup:
			c.SetupTime = planner.Duration(n)
		case header.Delivery:
			c.DeliveryCost = planner.Money(n)
		default:
			c.TransitDays = int(n)
		}
	}
	if len(defaulted) == 0 {
		return
	}
	if f == header.Setup {
		r.units.useDefault(*r.Settings.SetupTime)
	}
	if len(defaulted) == len(customers) {
		defaulted = []string{"every customer"}
	}
	r.assume("the default %s of %s holds for %s", f.Noun(), shown, some(defaulted))
}

// defaultValue returns the default of a field and how to show it, or "" if it has none.
func (r *reader) defaultValue(f header.Field) (int64, string) {
	switch s := r.Settings; {
	case f == header.Delivery && s.DeliveryCost != nil:
		return int64(*s.DeliveryCost), s.DeliveryCost.String()
	case f == header.Setup && s.SetupTime != nil:
		length, _ := r.units.length(*s.SetupTime, 1) // settings keep it in range
		unit := s.SetupTime.Unit
		if unit == planner.NoUnit {
			unit = r.units.plain
		} else if s.SetupTime.Clock {
			unit = planner.Minutes
		}
		return int64(length), showDuration(length, unit)
	}
	return 0, ""
}

func defaultAdvice(f header.Field) string {
	flag := "--delivery-cost"
	if f == header.Setup {
		flag = "--setup-time"
	}
	return fmt.Sprintf(`give a default with %s or "Default %s" on the Settings sheet`, flag, f.Noun())
}

func (r *reader) lackCustomerColumn(f header.Field) {
	if !r.customers.hasTables() {
		r.fail(place{sheet: r.out.Name}, fmt.Sprintf("no table of customers gives their %s", f.Noun()),
			fmt.Sprintf(`add a sheet "Customers" with the columns "Customer", "Setup time" and "Delivery cost", or %s`, defaultAdvice(f)))
		return
	}
	t := r.customers.listings[0].names.table
	what := fmt.Sprintf("the customers have no %q column", f.Title())
	if i := slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Rank(f) == header.Refused }); i >= 0 {
		what += fmt.Sprintf(" (%s is a rate, where the %s of one batch is needed)", value.Quote(t.Columns[i].Text), f.Noun())
	}
	r.fail(place{t.Sheet.Name, t.HeaderRow, t.Left()}, what, fmt.Sprintf("add one, name yours with %s, or %s", choice(f, "Header"), defaultAdvice(f)))
}

// blank returns the fault of a customer that lacks a value, at the cell where
// it belongs: in a table of customers if there is one.
func (c *customer) blank(f header.Field) []finding {
	for _, distance := range []int{onThisSheet, onOtherSheets, inOrderRows} {
		for _, m := range c.mentions[distance] {
			if column := m.values[f]; column != nil {
				return []finding{{column.place(m.row), fmt.Sprintf("the %s of %s is blank", f.Noun(), value.Quote(c.Name)), "enter it (0 for none), or " + defaultAdvice(f)}}
			}
		}
	}
	for _, m := range slices.Concat(c.mentions[:]...) {
		return []finding{{m.names.place(m.row), fmt.Sprintf("no table gives the %s of %s", f.Noun(), value.Quote(c.Name)), "add it beside the name, or " + defaultAdvice(f)}}
	}
	return nil // it is in no table, which its orders report
}

// customerValue returns a value from the nearest place that gives one. All the
// rows there must agree.
func (r *reader) customerValue(c *customer, f header.Field) (n int64, found bool) {
	const mostFaults = 10 // each comes with every order of the customer
	for _, mentions := range c.mentions {
		var first *mention
		for i, m := range mentions {
			column := m.values[f]
			if value.IsBlank(column.at(m.row)) || len(c.faults) >= mostFaults && found {
				continue
			}
			found = true
			next, fault := r.readCustomerCell(column, m.row)
			switch {
			case fault != nil:
				c.faults = append(c.faults, *fault)
			case first == nil:
				n, first = next, &mentions[i]
			case next != n:
				at, other := column.place(m.row), first.values[f]
				c.faults = append(c.faults, finding{at,
					fmt.Sprintf("the %s of %s is %s here but %s in %s", f.Noun(), value.Quote(c.Name),
						value.Quote(column.at(m.row).String()), value.Quote(other.at(first.row).String()), other.place(first.row).from(at)),
					"give each customer one " + f.Noun()})
			}
		}
		if found {
			break
		}
	}
	return n, found
}

const maxTransitDays = 365

func (r *reader) readCustomerCell(c *column, row *grid.Row) (int64, *finding) {
	switch c.field {
	case header.Setup:
		length, fault := r.duration(c, row, 1)
		return int64(length), fault
	case header.Delivery:
		amount, fault := r.amount(c, row)
		return int64(amount), fault
	}
	days, label, err := value.Plain(c.at(row), c.decimal)
	unit, isUnit := value.Unit(label)
	if !isUnit {
		unit = c.Unit
	}
	switch {
	case err != nil:
	case days < 0:
		err = value.ErrNegative
	case days > maxTransitDays:
		err = value.ErrTooLarge
	case days != math.Trunc(days), unit != planner.NoUnit && unit != value.Days, label != "" && !isUnit:
		err = errors.New("is not a whole number of days")
	}
	if err != nil {
		return 0, c.fault(row, err, "enter whole working days, such as 2")
	}
	return int64(days), nil
}
