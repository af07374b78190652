package orders

import (
	"cmp"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// readFamilies gives each order the family of its row, or else of its product.
// Families count only where they decide a setup or a changeover.
func (r *reader) readFamilies(drafts []draft) {
	c := r.column(header.Family)
	if c == nil && !r.products.Gives(header.Family) {
		return
	}
	spelling := map[string]string{}
	read := func(c *column.Column, row *grid.Row) (string, *finding.Finding) {
		cell := c.At(row)
		if err := value.Failure(cell); err != nil {
			return "", c.Fault(row, err, "")
		}
		key := value.NameKey(cell.String())
		spelling[key] = cmp.Or(spelling[key], cell.String())
		return spelling[key], nil
	}
	for i := range drafts {
		d := &drafts[i]
		var fault *finding.Finding
		if c.Has(d.row) {
			d.Family, fault = read(c, d.row)
		} else if rows := d.product.Rows(header.Family); rows != nil {
			d.Family, fault = read(rows[0].Set[header.Family], rows[0].Row)
		}
		if r.hasChangeovers || r.column(header.Setup) != nil {
			d.check(fault)
		}
	}
}

// readSetups decides whether the setup times in the order rows are the orders' own or their customers'.
func (r *reader) readSetups(drafts []draft) {
	c := r.column(header.Setup)
	switch {
	case c.IsEmpty():
		r.ownSetups = r.products.Gives(header.Setup)
	case r.column(header.Customer) == nil || r.setupsDiffer(drafts, r.customerKey):
		r.ownSetups = true
	case slices.ContainsFunc(drafts, func(d draft) bool { return d.Family != "" }):
		r.ownSetups = !r.setupsDiffer(drafts, func(d *draft) string { return d.Family })
	}
	switch {
	case r.ownSetups:
		r.readOwnSetups(drafts)
	case c != nil && c.Sureness() < header.Exact && r.customers.Gives(header.Setup):
		r.preferTable(c)
	}
	if !r.ownSetups && !r.hasChangeovers {
		for i := range drafts {
			drafts[i].Family = ""
		}
		if c := r.column(header.Family); c != nil {
			r.Assume(`going from one %s to another takes no time; for that, add a table "Changeovers", or give the orders a "Setup time"`, value.Quote(c.Text))
		}
	}
}

func (r *reader) customerKey(d *draft) string {
	return value.NameKey(r.column(header.Customer).At(d.row).String())
}

// setupsDiffer reports whether two orders of one group have different setup times.
func (r *reader) setupsDiffer(drafts []draft, group func(*draft) string) bool {
	c := r.column(header.Setup)
	first := map[string]planner.Duration{}
	for i := range drafts {
		if key := group(&drafts[i]); key != "" && c.Has(drafts[i].row) {
			length, fault := r.measure.Duration(c, drafts[i].row, 1)
			if earlier, seen := first[key]; fault == nil && seen && earlier != length {
				return true
			} else if fault == nil {
				first[key] = length
			}
		}
	}
	return false
}

func (r *reader) readOwnSetups(drafts []draft) {
	c := r.column(header.Setup)
	defaults, families := 0, false
	for i := range drafts {
		d := &drafts[i]
		var fault *finding.Finding
		switch ofProduct := d.product.Rows(header.Setup); {
		case c.Has(d.row):
			d.SetupTime, fault = r.measure.Duration(c, d.row, 1)
		case ofProduct != nil:
			d.SetupTime, fault = r.measure.Duration(ofProduct[0].Set[header.Setup], ofProduct[0].Row, 1)
		case r.customers.Gives(header.Setup) && r.column(header.Customer) != nil: // it has its customer's
		case r.Settings.SetupTime != nil:
			d.SetupTime, _ = r.measure.DefaultSetup()
			defaults++
		case !c.IsEmpty():
			fault = c.Blank(d.row, "enter it (0 for none), or "+defaultAdvice(header.Setup))
		case d.product != nil:
			fault = d.product.Blank("enter it (0 for none), or "+defaultAdvice(header.Setup), header.Setup)
		}
		d.check(fault)
		families = families || d.Family != ""
	}
	if defaults > 0 {
		_, shown := r.measure.DefaultSetup()
		r.Assume("the default setup time of %s holds for %s without one", shown, finding.Count(defaults, "order"))
	}
	switch {
	case families:
		r.Assume("each order has its own setup time, which is spent only when the family changes")
	case r.column(header.Customer) != nil:
		r.Assume(`each order has its own setup time, which is always spent; add a "Family" for the orders that can share one`)
	}
}
