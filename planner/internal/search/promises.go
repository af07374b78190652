package search

import (
	"cmp"
	"context"
	"slices"

	"batchplan/planner/internal/model"
)

// Clash is a set of promised orders that cannot all be on time.
type Clash struct {
	Orders  []int // by due time
	Minimal bool  // without any one of them, the others can

	// One of them must be at least this late. It is the least such time,
	// unless the work ran out.
	Short int64
}

// KeepPromises returns a plan for p in which every promised order is on time,
// or else a clash. Both are nil if ctx or the work ended before either was found.
//
// Only the promised orders matter, as all others can go late, after them.
func KeepPromises(ctx context.Context, p *model.Problem, opt Options, work int64) (model.Plan, *Clash) {
	k := keeper{problem: p, opt: opt, meter: newMeter(ctx, work)}
	plan, verdict := k.keep()
	if verdict == impossible {
		return nil, k.clashAmong(k.promised)
	}
	return plan, nil
}

func (k *keeper) keep() (model.Plan, verdict) {
	p := k.problem
	var promised []int
	late := make([][]int, len(p.Customers))
	for j, o := range p.Orders {
		if o.Promised {
			promised = append(promised, j)
		} else {
			late[o.Customer] = append(late[o.Customer], j)
		}
	}
	slices.SortStableFunc(promised, func(i, j int) int { return cmp.Compare(p.Orders[i].Due, p.Orders[j].Due) })
	plan, verdict := k.schedule(promised, 0)
	if k.promised = promised; verdict != possible {
		return nil, verdict
	}
	for customer, orders := range late {
		if len(orders) > 0 {
			plan = append(plan, model.Batch{Customer: customer, Orders: orders, Late: true})
		}
	}
	return plan, possible
}

type verdict int

const (
	undecided verdict = iota
	possible
	impossible
)

// keeper decides whether sets of orders can all be on time. With several
// customers and setups that is NP-hard, so it takes a sweep. Sets go by due time.
type keeper struct {
	problem *model.Problem
	opt     Options
	meter   *meter
	ascent  ascent
	sweep   sweep

	promised []int
}

// overload returns the most time that is lacking at a due time, even with only
// one setup per customer, and how many of the orders are due by the first time any is.
func (k *keeper) overload(orders []int) (lacking int64, dueBy int) {
	setUp := map[int]bool{}
	var work int64
	for i, j := range orders {
		o := k.problem.Orders[j]
		if work += o.Processing; !setUp[o.Customer] {
			setUp[o.Customer], work = true, work+k.problem.Customers[o.Customer].Setup
		}
		if lacking = max(lacking, work-o.Due); lacking > 0 && dueBy == 0 {
			dueBy = i + 1
		}
	}
	k.meter.add(20 * len(orders))
	return lacking, dueBy
}

// schedule plans the orders so that none is more than grace late.
func (k *keeper) schedule(orders []int, grace int64) (model.Plan, verdict) {
	if lacking, _ := k.overload(orders); lacking > grace {
		return nil, impossible
	}
	if len(orders) == 0 {
		return model.Plan{}, possible
	}
	// Setups stand in for costs, which steers the sweep to plans that save
	// time. No feasible plan has more setup time than is spare at the end.
	only := &model.Problem{Customers: make([]model.Customer, len(k.problem.Customers))}
	for i, c := range k.problem.Customers {
		only.Customers[i] = model.Customer{Setup: c.Setup, Delivery: c.Setup}
	}
	spare := k.problem.Orders[orders[len(orders)-1]].Due + grace
	for _, j := range orders {
		o := k.problem.Orders[j]
		o.Due, o.Penalty, spare = o.Due+grace, 0, spare-o.Processing
		only.Orders = append(only.Orders, o)
	}
	in := newInstance(only)
	price, toBeat := in.firstPrices(), min(spare+1, in.dearest)
	k.meter.add(300*len(orders) + 10*len(only.Customers))
	for width := 2; !k.meter.spent(); width = min(4*width, widest) {
		got := k.sweep.run(in, k.opt.sweepSettings(price, toBeat, width, true), k.meter)
		if got.host != nil {
			plan := newSolution(in, got.host).plan(only)
			for b, batch := range plan {
				for i, j := range batch.Orders {
					plan[b].Orders[i] = orders[j]
				}
			}
			return plan, possible
		}
		if got.bound == toBeat {
			return nil, impossible
		}
		k.ascent.climb(in, in.outlook(), price, climbing{steps: shortClimb, stepSize: firstStepSize, enough: float64(toBeat)}, k.meter)
	}
	return nil, undecided
}

// clashAmong narrows orders that cannot all be on time down to a clash, by
// leaving out each in turn for good if the others still cannot.
func (k *keeper) clashAmong(orders []int) *Clash {
	if _, dueBy := k.overload(orders); dueBy > 0 {
		orders = orders[:dueBy]
	}
	clash := &Clash{Orders: orders, Minimal: true}
	// Trying the shortest first tends to leave the fewest.
	byLength := slices.Clone(orders)
	slices.SortStableFunc(byLength, func(i, j int) int {
		return cmp.Compare(k.problem.Orders[i].Processing, k.problem.Orders[j].Processing)
	})
	for _, j := range byLength {
		if k.meter.spent() {
			clash.Minimal = false
			break
		}
		others := slices.DeleteFunc(slices.Clone(clash.Orders), func(i int) bool { return i == j })
		switch _, verdict := k.schedule(others, 0); verdict {
		case impossible:
			clash.Orders = others
		case undecided:
			clash.Minimal = false
		case possible:
		}
	}
	clash.Short = k.leastGrace(clash.Orders)
	return clash
}

// leastGrace bisects for the least lateness with which the orders can be planned.
func (k *keeper) leastGrace(orders []int) int64 {
	lacking, _ := k.overload(orders)
	// Shipping each order alone needs no more than a further setup each.
	least, enough := max(lacking, 1), lacking
	for _, j := range orders {
		enough += k.problem.Customers[k.problem.Orders[j].Customer].Setup
	}
	for least < enough {
		middle := least + (enough-least)/2
		switch _, verdict := k.schedule(orders, middle); verdict {
		case possible:
			enough = middle
		case impossible:
			least = middle + 1
		case undecided:
			return least
		}
	}
	return least
}
