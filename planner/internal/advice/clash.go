package advice

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Clash is a set of promised orders that cannot all be on time.
type Clash struct {
	Orders  []int // by deadline
	Minimal bool  // without any one of them, the others can
	// Short is the least time by which one of them is late, or less if the work ran out.
	Short int64
	// Fixing is true if they can all be on time once no order has a fixed place.
	Fixing bool
}

// Grace lets deadlines slip by times that are finer than the problem's own.
type Grace struct {
	Deadline func(order, machine int, grace int64) int64
	Enough   int64 // for any plan, unless an order was overdue
}

// FindClash narrows the promises of p, which must be proved impossible, down to a clash.
func FindClash(ctx context.Context, p *shop.Problem, solve Solver, grace Grace, most int64) Clash {
	n := narrowing{ctx: ctx, Problem: p, solve: solve, meter: work.NewMeter(ctx, most), grace: grace}
	var orders []int
	for j, o := range p.Orders {
		if o.Promised {
			orders = append(orders, j)
		}
	}
	slices.SortStableFunc(orders, func(i, j int) int {
		return cmp.Compare(p.Orders[i].Options[0].Deadline, p.Orders[j].Options[0].Deadline)
	})
	// A bisection ends at a count for which its test held, or at all of them.
	orders = orders[:1+sort.Search(len(orders)-1, func(i int) bool { return n.keep(orders[:i+1], 0).Impossible })]
	clash := Clash{Orders: orders, Minimal: true}
	// Trying the shortest first tends to leave the fewest.
	for _, j := range slices.SortedStableFunc(slices.Values(orders), func(i, j int) int {
		return cmp.Compare(p.Orders[i].Options[0].Processing, p.Orders[j].Options[0].Processing)
	}) {
		others := slices.DeleteFunc(slices.Clone(clash.Orders), func(i int) bool { return i == j })
		if found := n.keep(others, 0); found.Impossible {
			clash.Orders = others
		} else if found.Plan == nil && len(others) > 0 {
			clash.Minimal = false
		}
	}
	clash.Short = n.leastGrace(clash.Orders)
	if n.hasFixed() {
		free := *p
		free.Machines = slices.Clone(p.Machines)
		for m := range free.Machines {
			free.Machines[m].First = nil
		}
		n.Problem, n.meter = &free, work.NewMeter(ctx, most)
		clash.Fixing = n.keep(clash.Orders, 0).Plan != nil
	}
	return clash
}

type narrowing struct {
	*shop.Problem
	ctx   context.Context
	solve Solver
	meter *work.Meter
	grace Grace
}

func (n narrowing) hasFixed() bool {
	return slices.ContainsFunc(n.Machines, func(m shop.Machine) bool { return len(m.First) > 0 })
}

// keep asks for any plan in which those orders are at most grace late.
func (n narrowing) keep(promised []int, grace int64) shop.Result {
	if n.meter.Spent() || len(promised) == 0 {
		return shop.Result{}
	}
	// Without costs, the first plan that keeps the promises is the cheapest, and ends the search.
	free := *n.Problem
	free.Customers, free.Orders = slices.Clone(n.Customers), slices.Clone(n.Orders)
	for k := range free.Customers {
		free.Customers[k].Delivery = 0
	}
	for j := range free.Orders {
		o := &free.Orders[j]
		o.Penalty, o.PerDay, o.PerHour, o.Promised = 0, 0, 0, false
	}
	for _, j := range promised {
		o := &free.Orders[j]
		o.Promised, o.Options = true, slices.Clone(o.Options)
		for i, option := range o.Options {
			o.Options[i].Deadline = n.grace.Deadline(j, option.Machine, grace)
		}
	}
	changed := &free
	// Other orders can go last, unless they are fixed or can shorten a changeover.
	if n.Changeovers == nil && !n.hasFixed() && !slices.ContainsFunc(n.Orders, func(o shop.Order) bool { return o.Family != shop.NoFamily }) {
		machines := make([]int, len(n.Machines))
		for m := range machines {
			machines[m] = m
		}
		changed = free.Part(machines, slices.Sorted(slices.Values(promised))).Problem
	}
	const searches = 20 // that the work is sure to last for
	found := n.solve(n.ctx, changed, nil, max(n.meter.Left()/searches, leastSearchWork), 0)
	n.meter.Add(int(found.Work) + len(n.Orders)*10*workPerLook)
	return found
}

// leastGrace bisects for the least lateness with which the orders can be planned.
func (n narrowing) leastGrace(orders []int) int64 {
	least, enough := int64(1), n.grace.Enough
	for least < enough {
		if middle := least + (enough-least)/2; n.keep(orders, middle).Impossible {
			least = middle + 1
		} else {
			enough = middle
		}
	}
	return least
}
