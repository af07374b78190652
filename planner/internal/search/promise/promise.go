// Package promise finds a plan that keeps every promise, or proves that none does.
//
// With several customers and setups that is NP-hard (Bruno and Downey 1978), so it
// takes a sweep over the promised orders, with no way for one to go late.
package promise

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep"
	"batchplan/planner/internal/work"
)

// Keep returns a plan for p in which every promised order is on time.
// Without one, it reports whether it proved that there is none.
//
// Only the promised orders matter, as all others can go late, after them.
func Keep(p *model.Problem, workers int, memory int64, m *work.Meter) (plan model.Plan, impossible bool) {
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
	if m.Add(20 * len(promised)); overloaded(p, promised) {
		return nil, true
	}
	if plan, impossible = allOnTime(p, promised, workers, memory, m); plan == nil {
		return nil, impossible
	}
	for customer, orders := range late {
		if len(orders) > 0 {
			plan = append(plan, model.Batch{Customer: customer, Orders: orders, Late: true})
		}
	}
	return plan, false
}

// overloaded reports whether one of the orders, which go by due time, is late
// even with only one setup per customer.
func overloaded(p *model.Problem, orders []int) bool {
	setUp := make([]bool, len(p.Customers))
	var now int64
	for _, j := range orders {
		o := p.Orders[j]
		if now += o.Processing; !setUp[o.Customer] {
			setUp[o.Customer], now = true, now+p.Customers[o.Customer].Setup
		}
		if now > o.Due {
			return true
		}
	}
	return false
}

// allOnTime plans the orders, which go by due time, so that none is late.
func allOnTime(p *model.Problem, orders []int, workers int, memory int64, m *work.Meter) (plan model.Plan, impossible bool) {
	if len(orders) == 0 {
		return model.Plan{}, false
	}
	// Setups stand in for costs, which steers the sweep to plans that save
	// time. No feasible plan has more setup time than is spare at the end.
	only := &model.Problem{Customers: make([]model.Customer, len(p.Customers))}
	for i, c := range p.Customers {
		only.Customers[i] = model.Customer{Setup: c.Setup, Delivery: c.Setup}
	}
	spare := p.Orders[orders[len(orders)-1]].Due
	for _, j := range orders {
		o := p.Orders[j]
		o.Penalty, spare = 0, spare-o.Processing
		only.Orders = append(only.Orders, o)
	}
	in := slotted.New(only)
	prices, toBeat := lagrange.FirstPrices(in), min(spare+1, in.Dearest)
	m.Add(300*len(orders) + 10*len(only.Customers))
	var climber lagrange.Ascent
	var sweeper sweep.Sweep
	for width := 2; !m.Spent(); width = min(4*width, sweep.Widest) {
		got := sweeper.Run(in, sweep.Settings{Prices: prices, ToBeat: toBeat, Width: width, Refills: true, Workers: workers, Memory: memory}, m)
		if got.BatchOf != nil {
			plan = slotted.NewSolution(in, got.BatchOf).Plan(only)
			for b, batch := range plan {
				for i, j := range batch.Orders {
					plan[b].Orders[i] = orders[j]
				}
			}
			return plan, false
		}
		if got.Bound == toBeat {
			return nil, true
		}
		climber.Run(in, in.Whole(), prices, lagrange.Climb{Steps: lagrange.ShortClimb, StepSize: lagrange.FirstStepSize, Enough: float64(toBeat)}, m)
	}
	return nil, false
}
