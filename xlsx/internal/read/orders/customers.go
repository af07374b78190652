package orders

import (
	"fmt"
	"math"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

type customer struct {
	planner.Customer
	entry *lists.Entry

	incomplete bool              // one of its values is nowhere to be found
	defaulted  bool              // one of its values is a default
	faults     []finding.Finding // why its values cannot be read
	used       bool              // by an order that is planned
	index      int               // in the book
}

// fillGroups gives the rows without a customer the one above, if each customer is named only on its first row.
// Elsewhere a blank is a slip, or an order for stock.
func (r *reader) fillGroups() {
	c, all := r.column(header.Customer), r.allRows
	if c == nil || len(all) == 0 || !c.Has(all[0]) || !slices.ContainsFunc(all, func(row *grid.Row) bool { return !c.Has(row) }) {
		return
	}
	seen := map[string]bool{}
	for i, row := range all {
		if i > 0 && row.Number > all[i-1].Number+1 && c.Has(row) { // after a gap or a heading, the groups may begin again
			clear(seen)
		}
		if key := value.NameKey(c.At(row).String()); seen[key] {
			return
		} else if c.Has(row) {
			seen[key] = true
		}
	}
	for i, row := range all {
		if c.At(row).Kind == grid.Blank {
			r.Warn(c.Place(row), "the customer is blank, and is taken from the row above", "if that is wrong, enter the customer in every row")
			c.Repeat(row, all[i-1])
		}
	}
}

// readCustomers gives each order its customer, and each customer its values.
// An order without one leaves by itself, as a customer without a name.
func (r *reader) readCustomers(drafts []draft) {
	names := r.column(header.Customer)
	own := *r.columns
	if r.ownSetups {
		own.Set[header.Setup] = nil
	}
	inline := lists.InOrderRows(&own, names)
	hasInline := slices.ContainsFunc(customerFields, func(f header.Field) bool { return own.Set[f] != nil })
	var ordered []*customer
	var entries []*lists.Entry
	byEntry := map[*lists.Entry]*customer{}
	for i := range drafts {
		d := &drafts[i]
		e := r.customers.Named(names.At(d.row))
		if d.customer = byEntry[e]; d.customer == nil {
			d.customer = &customer{entry: e}
			if ordered = append(ordered, d.customer); e != nil {
				d.customer.Name, byEntry[e], entries = e.Name, d.customer, append(entries, e)
			} else {
				d.customer.entry = &lists.Entry{Position: math.MaxInt32}
			}
		}
		if hasInline {
			d.customer.entry.Mention(inline, d.row)
		}
	}
	r.mentionNoCustomers()
	r.readTerms(ordered, &own.Set)
	tabled := r.customers.Gives(header.Setup, header.Delivery)
	for i := range drafts {
		drafts[i].check(r.checkCustomer(&drafts[i], tabled))
	}
	if len(r.customers.Listings) == 0 {
		r.warnOfTwins(entries)
	}
	r.customers.WarnOfNewNames(entries, r.Report)
}

func (r *reader) mentionNoCustomers() {
	if r.column(header.Customer) != nil {
		return
	}
	r.Assume(`there is no "Customer" column, so each order leaves by itself when it is done`)
	if len(r.customers.Listings) > 0 && !r.customers.Listings[0].Names.IsEmpty() {
		r.Warn(r.corner(), fmt.Sprintf(`the table of customers on sheet %q has no effect, since the orders have no "Customer" column%s`,
			r.customers.Listings[0].Table.Sheet.Name, r.instead(header.Customer)), "add one, or name yours with "+column.Choice(header.Customer, "Header"))
	}
}

// checkCustomer hands an order the faults of its customer. With tabled, a table gives setup times or delivery costs.
func (r *reader) checkCustomer(d *draft, tabled bool) *finding.Finding {
	names, c := r.column(header.Customer), d.customer
	selfContained := !c.incomplete && !c.defaulted
	switch cell := names.At(d.row); {
	case names == nil || c.entry.Listed:
	case value.Failure(cell) != nil:
		return names.Fault(d.row, value.Failure(cell), "")
	case value.IsBlank(cell) && c.incomplete && tabled:
		return names.Blank(d.row, `enter the customer in every row, or set "Default setup time" and "Default delivery cost" for the orders without one`)
	case value.IsBlank(cell):
		r.Warn(names.Place(d.row), "the customer is blank, so the order leaves by itself", "")
	case len(r.customers.Listings) == 0:
	case tabled && (c.incomplete || !selfContained && r.customers.Hint(c.entry) != ""):
		return r.customers.Unlisted(c.entry, names.Place(d.row))
	case !selfContained && tabled || !tabled && r.customers.Gives(slices.Concat(customerFields, table.PenaltyFields)...):
		r.Warn(names.Place(d.row), fmt.Sprintf("customer %s is not in the table of customers, and takes the defaults", value.Quote(c.Name)), "")
	}
	d.faults = append(d.faults, c.faults...)
	return nil
}

// warnOfTwins points out names that differ only in accents or punctuation,
// where no table says which customers there are.
func (r *reader) warnOfTwins(customers []*lists.Entry) {
	first := map[string]*lists.Entry{}
	for _, c := range customers {
		key := value.Key(c.Name)
		if twin := first[key]; twin != nil {
			r.Warn(r.column(header.Customer).Head(), fmt.Sprintf("%s and %s are planned as two customers", value.Quote(twin.Name), value.Quote(c.Name)),
				"if they are one, spell them alike")
		}
		first[key] = c
	}
}
