package anneal

import (
	"slices"

	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
)

// A move drafts a change around an order and its batch, and reports whether it found one.
type move func(*chain, *sequence.Batch, *tariff.Term) bool

// book is what all chains know about a problem. It never changes.
type book struct {
	table              *tariff.Table
	families, releases bool
	choice             bool   // some order has several machines
	fixed              []bool // the orders whose places are given
	// menus holds the moves for each customer's orders, each as often as it is to be tried.
	menus  [][]move
	widest int64 // the ramp at the start of a run
}

func newBook(table *tariff.Table) *book {
	p := table.Problem
	b := &book{table: table, fixed: make([]bool, len(p.Orders)), menus: make([][]move, len(p.Customers))}
	orders, joins := make([]int, len(p.Customers)), make([]bool, len(p.Customers))
	for j := range p.Orders {
		order := &p.Orders[j]
		orders[order.Customer]++
		b.families = b.families || order.Family != shop.NoFamily
		b.choice = b.choice || len(order.Options) > 1
		for _, option := range order.Options {
			b.releases = b.releases || option.Release > 0
		}
	}
	for _, machine := range p.Machines {
		for _, fixed := range machine.First {
			b.fixed[fixed.Order] = true
			k := p.Orders[fixed.Order].Customer
			joins[k] = joins[k] || fixed.Then == shop.SameBatch
		}
	}
	alone, free, together := b.makeMenus()
	for k, customer := range p.Customers {
		switch {
		case orders[k] == 1:
			b.menus[k] = alone
		case customer.Setup == 0 && customer.Delivery == 0 && !joins[k]:
			b.menus[k] = free
		default:
			b.menus[k] = together
		}
	}
	b.widest = widestRamp(table)
	return b
}

// makeMenus returns the moves for a customer with one order, for one whose batches
// cost nothing and so never gain by growing, and for any other.
func (b *book) makeMenus() (alone, free, together []move) {
	var menu []move
	add := func(m move, times int) { menu = append(menu, slices.Repeat([]move{m}, times)...) }
	add((*chain).relocate, 8)
	add((*chain).swap, 8)
	add((*chain).displace, 3)
	add((*chain).relocateRun, 2)
	if b.families {
		add((*chain).regroup, 3)
	}
	alone = menu
	add((*chain).detach, 3)
	free = menu
	add((*chain).transfer, 10)
	add((*chain).trade, 4)
	add((*chain).counterTransfer, 3)
	add((*chain).split, 3)
	add((*chain).pour, 3)
	add((*chain).merge, 3)
	add((*chain).dissolve, 2)
	add((*chain).reshare, 3)
	if b.choice {
		add((*chain).migrate, 4)
	}
	if b.families {
		add((*chain).rearrange, 4)
	} else if b.releases {
		add((*chain).rearrange, 1)
	}
	return alone, free, menu
}

// widestRamp returns a typical working day, where penalties rise by the
// day, and otherwise the time of a few orders. It looks at a sample of the orders.
func widestRamp(table *tariff.Table) int64 {
	var days, times []int64
	orders := len(table.Problem.Orders)
	for j := 0; j < orders; j += orders/64 + 1 {
		t := &table.Terms(j)[0]
		times = append(times, t.Processing+t.Setup+table.Problem.Customers[t.Customer].Setup)
		if t.PerDay > 0 && t.Deadline < table.Horizon(t.Machine) {
			if step := tariff.StepAt([]*tariff.Term{t}, t.Deadline+1); step.To < table.Horizon(t.Machine) {
				days = append(days, step.To-step.From+1)
			}
		}
	}
	if len(times) == 0 {
		return 0
	}
	if 4*len(days) >= len(times) {
		return median(days)
	}
	return 4 * min(median(times), shop.Never/16)
}

func median(values []int64) int64 {
	slices.Sort(values)
	return values[len(values)/2]
}
