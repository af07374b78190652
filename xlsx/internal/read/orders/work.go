package orders

import (
	"cmp"
	"fmt"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/machines"
	"batchplan/xlsx/internal/read/measure"
	"batchplan/xlsx/internal/read/value"
)

// readWork gives each order its machines, and its time on each.
func (r *reader) readWork(drafts []draft) {
	r.listMachines(drafts)
	tabled := r.products.Gives(speedFields...)
	var wanted []*lists.Entry
	for i := range drafts {
		d := &drafts[i]
		named, fault := r.shop.Named(r.column(header.Machine), d.row)
		d.check(fault)
		own, hasOwn, fault := r.ownTime(d.row)
		var ways []planner.Alternative
		switch {
		case hasOwn && len(r.shop.Names) == 0:
			d.ProcessingTime = own
		case hasOwn:
			ways = r.waysAt(own, named, d)
		case tabled && r.column(header.Product) != nil && r.hasQuantities():
			ways, fault = r.waysOfProduct(named, d)
			wanted, d.timedByProduct = append(wanted, d.product), fault == nil
		default:
			fault = r.noTime(d.row)
		}
		if d.check(fault); len(ways) > 0 {
			d.Machine, d.ProcessingTime, d.others = ways[0].Machine, ways[0].ProcessingTime, ways[1:]
		}
		r.readPosition(d)
	}
	r.products.WarnOfNewNames(wanted, r.Report)
}

// listMachines finds the machines: those of their table, and those that the orders and their products name.
func (r *reader) listMachines(drafts []draft) {
	if r.isOff(header.Machine) {
		r.shop = machines.NewShop(nil, r.Report)
		return
	}
	r.shop = machines.NewShop(r.Plant.MachineNames(), r.Report)
	for _, c := range r.products.Columns() {
		for i := 0; c.Field == header.Machine && i < len(c.Table.Rows); i++ {
			r.shop.Know(c.At(c.Table.Rows[i]).String())
		}
	}
	seen := map[*lists.Entry]bool{}
	for i := range drafts {
		d := &drafts[i]
		if r.shop.See(r.column(header.Machine), d.row); seen[d.product] {
			continue
		}
		seen[d.product] = true
		for _, m := range slices.Concat(d.product.Rows(header.Machine), d.product.Rows(speedFields...)) {
			r.shop.See(m.Set[header.Machine], m.Row)
		}
	}
	r.shop.Settle()
}

// isPartial reports whether a row says how much of its order is left.
func (r *reader) isPartial(row *grid.Row) bool {
	return r.column(header.Open).Has(row) || r.column(header.Finished).Has(row)
}

// quantity returns how many units are left to make, and the column that says so. Some column has quantities.
func (r *reader) quantity(row *grid.Row) (float64, *column.Column, *finding.Finding) {
	c := r.column(header.Open)
	if !c.Has(row) {
		c = cmp.Or(r.column(header.Quantity), c)
	}
	if !c.Has(row) {
		return 0, c, c.Blank(row, "enter how many to make")
	}
	n, fault := r.measure.Quantity(c, row)
	if finished := r.column(header.Finished); fault == nil && finished.Has(row) {
		var made float64
		made, fault = r.measure.Quantity(finished, row)
		n -= made
	}
	return n, c, fault
}

// ownTime returns the time that an order's row gives, if it gives one.
func (r *reader) ownTime(row *grid.Row) (length planner.Duration, found bool, fault *finding.Finding) {
	whole, speed := r.column(header.Processing), speedIn(&r.columns.Set, row)
	switch remaining := r.column(header.Remaining); {
	case remaining.Has(row):
		length, fault = r.measure.Duration(remaining, row, 1)
	case speed != nil && r.hasQuantities() && (!whole.Has(row) || r.isPartial(row)):
		length, fault = r.timeAt(speed, row, row)
	case whole.Has(row):
		var share float64
		if share, fault = r.openShare(row); fault == nil {
			length, fault = r.measure.Duration(whole, row, share)
		}
	default:
		return 0, false, nil
	}
	return length, true, fault
}

// speedIn returns the column in which a row has a time per unit or a speed, if any.
func speedIn(columns *column.Set, row *grid.Row) *column.Column {
	for _, f := range speedFields {
		if columns[f].Has(row) {
			return columns[f]
		}
	}
	return nil
}

// timeAt returns the time for an order's quantity, at the speed in some row of a column.
func (r *reader) timeAt(speed *column.Column, speedRow, order *grid.Row) (planner.Duration, *finding.Finding) {
	n, counted, fault := r.quantity(order)
	if fault == nil {
		fault = r.measure.CheckCounted(counted, order, speed)
	}
	switch {
	case fault != nil:
		return 0, fault
	case speed.Field == header.Rate:
		return r.measure.AtSpeed(speed, speedRow, n)
	}
	return r.measure.Duration(speed, speedRow, n)
}

// openShare returns the part of an order's processing time that is left.
func (r *reader) openShare(row *grid.Row) (float64, *finding.Finding) {
	quantity := r.column(header.Quantity)
	if !r.isPartial(row) || !quantity.Has(row) {
		return 1, nil
	}
	open, _, fault := r.quantity(row)
	all, other := r.measure.Quantity(quantity, row)
	if fault = cmp.Or(fault, other); fault != nil || open >= all {
		return 1, fault
	}
	r.Assume(`a partly made order takes only its open share of %s; if that is the time left, name it "Remaining time"`,
		value.Quote(r.column(header.Processing).Text))
	return open / all, nil
}

// noTime returns the fault of a row without a time, unless the sheet has its error.
func (r *reader) noTime(row *grid.Row) *finding.Finding {
	c := cmp.Or(r.column(header.Processing), r.column(header.Remaining))
	if c == nil && r.hasQuantities() {
		c = cmp.Or(r.column(header.PerUnit), r.column(header.Rate))
	}
	switch {
	case c == nil:
		return nil
	case c.Field == header.Rate:
		return c.Blank(row, "enter how many are made in an hour")
	}
	return c.Blank(row, measure.DurationAdvice)
}

// waysAt returns the machines for an order that has its own time: those that it names, or its product does, or all.
func (r *reader) waysAt(length planner.Duration, named []int, d *draft) []planner.Alternative {
	if named == nil {
		for _, m := range d.product.Rows(header.Machine) {
			machines, fault := r.shop.Named(m.Set[header.Machine], m.Row)
			d.check(fault)
			named = append(named, slices.DeleteFunc(slices.Clone(machines), func(i int) bool { return slices.Contains(named, i) })...)
		}
	}
	if named == nil {
		named = r.shop.Any()
	}
	ways := make([]planner.Alternative, len(named))
	for i, machine := range named {
		ways[i] = planner.Alternative{Machine: machine, ProcessingTime: length}
	}
	return ways
}

// waysOfProduct returns the machines that can make an order's product, each with the time at its speed.
func (r *reader) waysOfProduct(named []int, d *draft) ([]planner.Alternative, *finding.Finding) {
	products := r.column(header.Product)
	speeds := d.product.Rows(speedFields...)
	switch {
	case d.product == nil:
		return nil, products.Blank(d.row, "enter a name from the table of products, or give the order its own time")
	case !d.product.Listed:
		return nil, r.products.Unlisted(d.product, products.Place(d.row))
	case speeds == nil:
		return nil, d.product.Blank(`enter its "Time per unit" or its "Units per hour"`, speedFields...)
	}
	ways, general, fault := r.timesByMachine(speeds, d)
	if fault != nil || named == nil && general == nil {
		return ways, fault
	}
	if named == nil {
		named = r.shop.Any()
	}
	var allowed []planner.Alternative
	for _, machine := range named {
		if i := slices.IndexFunc(ways, func(w planner.Alternative) bool { return w.Machine == machine }); i >= 0 {
			allowed = append(allowed, ways[i])
		} else if general != nil {
			allowed = append(allowed, planner.Alternative{Machine: machine, ProcessingTime: *general})
		}
	}
	if allowed == nil {
		c := r.column(header.Machine)
		return nil, finding.Want(c.Place(d.row), fmt.Sprintf("machine %s cannot make product %s: sheet %q gives its speed only for others",
			value.Quote(c.At(d.row).String()), value.Quote(d.product.Name), speeds[0].Table.Sheet.Name), "add a row there for this machine, or choose another")
	}
	return allowed, nil
}

// timesByMachine returns an order's time on each machine that its product's rows name, and the time in a row that names none.
func (r *reader) timesByMachine(speeds []lists.Mention, d *draft) (ways []planner.Alternative, general *planner.Duration, fault *finding.Finding) {
	const anyOther = -1
	type origin struct {
		lists.Mention
		length planner.Duration
	}
	origins := map[int]origin{}
	for _, m := range speeds {
		speed := speedIn(&m.Set, m.Row)
		length, fault := r.timeAt(speed, m.Row, d.row)
		machines, other := r.shop.Named(m.Set[header.Machine], m.Row)
		if fault = cmp.Or(fault, other); fault != nil {
			return nil, nil, fault
		}
		if machines == nil {
			machines = []int{anyOther}
		}
		for _, machine := range machines {
			first, seen := origins[machine]
			switch {
			case seen && first.length != length && r.isOff(header.Machine):
				r.Assume("with machines turned off, a product with several speeds takes its first")
			case seen && first.length != length:
				return nil, nil, d.product.Disagreement(speed, m, speedIn(&first.Set, first.Row), first.Mention)
			case seen:
			case machine == anyOther:
				origins[machine], general = origin{m, length}, &length
			default:
				origins[machine], ways = origin{m, length}, append(ways, planner.Alternative{Machine: machine, ProcessingTime: length})
			}
		}
	}
	return ways, general, nil
}

func (r *reader) readPosition(d *draft) {
	c := r.column(header.Sequence)
	if !c.Has(d.row) {
		return
	}
	var fault *finding.Finding
	d.FixedSequence, fault = r.measure.Position(c, d.row)
	if d.check(fault); d.FixedSequence > 0 && len(d.others) > 0 {
		d.others = nil
		r.Assume(`an order with a "Fixed sequence" and a choice of machines is made on the first of them; to place it on another, name only that one`)
	}
}
