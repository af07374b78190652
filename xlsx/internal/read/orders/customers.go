package orders

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

var customerFields = []header.Field{header.Setup, header.Delivery, header.Transit}

// The places that give a customer's values, of which the nearer wins.
const (
	inOrderRows = iota
	onThisSheet
	onOtherSheets
	distances
)

// listing is a table that gives values of customers.
type listing struct {
	names    *column
	values   map[header.Field]*column
	distance int
}

// mention is a row of a listing that is about one customer.
type mention struct {
	*listing
	row *grid.Row
}

type customer struct {
	planner.Customer
	mentions [distances][]mention
	position int  // among all the customers, as they are listed
	listed   bool // in a table of customers
	ordered  bool

	incomplete bool      // one of its values is nowhere to be found
	defaulted  bool      // one of its values is a default
	faults     []finding // why its values cannot be read
	used       bool      // by an order that is planned
	index      int       // in the book
}

// directory holds the customers by the keys of their names.
type directory struct {
	listings []*listing // the tables of customers
	byKey    map[string]*customer
	byText   map[string]*customer // saves folding a name for each order
	names    []string             // of the listed customers
	hints    map[*customer]string
}

func (d *directory) hasTables() bool { return len(d.listings) > 0 }

// find returns the customer that a cell names, or nil. A code that is stored
// as a number in one table has lost the leading zeros that it has in the other.
func (d *directory) find(cell grid.Cell) *customer {
	name := cell.String()
	c, ok := d.byText[name]
	if !ok {
		if c = d.byKey[value.NameKey(name)]; c == nil && value.IsDigits(name) {
			c = d.byKey[unpadded(name)]
		}
		if c != nil {
			d.byText[name] = c
		}
	}
	return c
}

// unpadded returns a key that no name has.
func unpadded(code string) string { return " " + strings.TrimLeft(code, "0") }

// knows reports whether a cell names a customer of a table.
func (d *directory) knows(cell grid.Cell) bool {
	c := d.find(cell)
	return c != nil && c.listed
}

func (d *directory) add(name string) *customer {
	key := value.NameKey(name)
	if d.byKey[key] == nil {
		d.byKey[key] = &customer{Customer: planner.Customer{Name: name}, position: len(d.byKey)}
	}
	return d.byKey[key]
}

// listCustomers fills the directory from the tables of customers.
func (r *reader) listCustomers() {
	r.customers = directory{byKey: map[string]*customer{}, byText: map[string]*customer{}, hints: map[*customer]string{}}
	for _, t := range r.Found.Customers {
		r.list(t, onThisSheet)
	}
	for _, t := range r.Customers {
		r.list(t, onOtherSheets)
	}
	padded := map[string][]*customer{}
	for _, name := range r.customers.names {
		if value.IsDigits(name) {
			padded[unpadded(name)] = append(padded[unpadded(name)], r.customers.byKey[name])
		}
	}
	for key, customers := range padded {
		if len(customers) == 1 {
			r.customers.byKey[key] = customers[0]
		}
	}
}

func (r *reader) list(t *table.Table, distance int) {
	l := &listing{names: r.matchNames(t), values: map[header.Field]*column{}, distance: distance}
	for _, f := range customerFields {
		l.values[f] = r.choose(fitting(t, f))
	}
	attachUnits(t, l.values[header.Setup])
	r.customers.listings = append(r.customers.listings, l)
	for _, row := range t.Rows {
		cell := l.names.at(row)
		if value.IsBlank(cell) || value.Failure(cell) != nil {
			continue
		}
		c := r.customers.add(cell.String())
		if !c.listed {
			c.listed, r.customers.names = true, append(r.customers.names, c.Name)
		}
		c.mentions[distance] = append(c.mentions[distance], mention{l, row})
	}
}

// matchNames returns the column of a table of customers that has the most of
// the orders' customers in it, for a table may have both codes and names. If
// none has any, the orders may have a second column that fits.
func (r *reader) matchNames(t *table.Table) *column {
	listed := slices.Concat(candidates(t, header.Customer), candidates(t, header.Name))
	chosen := r.columns[header.Customer]
	ordered := candidates(r.table, header.Customer)
	if chosen == nil || len(listed) == 1 && len(ordered) == 1 {
		return listed[0]
	}
	if chosen.Rank(header.Customer) >= header.Chosen || r.customers.hasTables() {
		ordered = nil
	}
	for _, from := range append([]*column{chosen}, ordered...) {
		wanted := nameKeys(from)
		best, most := listed[0], 0
		for _, c := range listed {
			hits := 0
			for key := range nameKeys(c) {
				if wanted[key] {
					hits++
				}
			}
			if hits > most {
				best, most = c, hits
			}
		}
		if most > 0 {
			r.columns[header.Customer] = from
			return best
		}
	}
	return listed[0]
}

func nameKeys(c *column) map[string]bool {
	keys := map[string]bool{}
	for _, row := range c.table.Rows {
		if cell := c.at(row); !value.IsBlank(cell) {
			keys[strings.TrimLeft(value.NameKey(cell.String()), "0")] = true
		}
	}
	return keys
}

// gatherCustomers finds the customer of each order, and reads its values.
func (r *reader) gatherCustomers() {
	inline := &listing{names: r.columns[header.Customer], values: r.columns}
	hasInline := slices.ContainsFunc(customerFields, func(f header.Field) bool { return r.columns[f] != nil })
	var ordered []*customer
	for _, row := range r.rows {
		cell := inline.names.at(row)
		if value.IsBlank(cell) || value.Failure(cell) != nil {
			continue
		}
		c := r.customers.find(cell)
		if c == nil {
			c = r.customers.add(cell.String())
		}
		if !c.ordered {
			c.ordered, ordered = true, append(ordered, c)
		}
		if hasInline {
			c.mentions[inOrderRows] = append(c.mentions[inOrderRows], mention{inline, row})
		}
	}
	for _, f := range customerFields {
		r.readCustomerValues(f, ordered)
	}
	if !r.customers.hasTables() {
		r.warnOfTwins(ordered)
	}
}

func (r *reader) readCustomer(row *grid.Row, d *draft) *finding {
	names := r.columns[header.Customer]
	cell := names.at(row)
	switch {
	case names == nil:
		return nil
	case value.IsBlank(cell):
		return names.blank(row, "enter the customer in every row")
	case value.Failure(cell) != nil:
		return names.fault(row, value.Failure(cell), "")
	}
	d.customer = r.customers.find(cell)
	if c := d.customer; !c.listed && r.customers.hasTables() && (c.incomplete || r.customers.hint(c) != "" && !c.selfContained()) {
		what := fmt.Sprintf("customer %s is not in the table of customers on sheet %q", value.Quote(cell.String()), r.customers.listings[0].names.table.Sheet.Name)
		if hint := r.customers.hint(c); hint != "" {
			return &finding{names.place(row), what, fmt.Sprintf("did you mean %s? If not, add it there", value.Quote(hint))}
		}
		return &finding{names.place(row), what, "add it there, or correct the name"}
	} else if !c.listed && r.customers.hasTables() && !c.selfContained() {
		r.warn(names.place(row), fmt.Sprintf("customer %s is not in the table of customers, and takes the defaults", value.Quote(c.Name)), "")
	}
	d.faults = append(d.faults, d.customer.faults...)
	return nil
}

// selfContained reports whether the order rows give the customer's values.
func (c *customer) selfContained() bool { return !c.incomplete && !c.defaulted }

// hint returns the listed name that an unlisted customer's is nearest to, if any is near.
func (d *directory) hint(c *customer) string {
	const mostComparisons = 2_000_000
	hint, ok := d.hints[c]
	if !ok && len(d.hints)*len(d.names) < mostComparisons {
		if i := value.Nearest(c.Name, d.names); i >= 0 {
			hint = d.names[i]
		}
		d.hints[c] = hint
	}
	return hint
}

// warnOfTwins points out names that differ only in accents or punctuation,
// where no table says which customers there are.
func (r *reader) warnOfTwins(customers []*customer) {
	first := map[string]*customer{}
	for _, c := range customers {
		key := value.Key(c.Name)
		if twin := first[key]; twin != nil {
			r.warn(r.columns[header.Customer].head(), fmt.Sprintf("%s and %s are planned as two customers", value.Quote(twin.Name), value.Quote(c.Name)),
				"if they are one, spell them alike")
		}
		first[key] = c
	}
}
