package shoptest

import (
	"slices"

	"batchplan/planner/internal/shop"
)

// Optimum returns a cheapest plan and its cost, or nil if no plan keeps the
// promises. Six orders take milliseconds, and eight up to seconds.
func Optimum(p *shop.Problem) (best shop.Plan, least int64) {
	EachPlan(p, func(plan shop.Plan, count shop.Count) {
		if best == nil || count.Total() < least {
			best, least = Clone(plan), count.Total()
		}
	})
	return best, least
}

// EachPlan visits every plan that shop.Check accepts. The plan changes after the visit.
func EachPlan(p *shop.Problem, visit func(shop.Plan, shop.Count)) {
	e := enumeration{p: p, visit: visit, plan: make(shop.Plan, len(p.Machines)), placed: make([]bool, len(p.Orders))}
	e.extend(0, len(p.Orders))
}

// Clone returns a copy of plan that shares no memory with it.
func Clone(plan shop.Plan) shop.Plan {
	plan = slices.Clone(plan)
	for m := range plan {
		plan[m] = slices.Clone(plan[m])
		for b := range plan[m] {
			plan[m][b].Orders = slices.Clone(plan[m][b].Orders)
		}
	}
	return plan
}

type enumeration struct {
	p      *shop.Problem
	visit  func(shop.Plan, shop.Count)
	plan   shop.Plan
	placed []bool
}

// extend tries every way to add the orders that are left to machine m and those after it.
func (e *enumeration) extend(m, left int) {
	if left == 0 {
		if count, err := shop.Check(e.p, e.plan); err == nil {
			e.visit(e.plan, count)
		}
		return
	}
	if m == len(e.plan) {
		return
	}
	for j, order := range e.p.Orders {
		if e.placed[j] || !slices.ContainsFunc(order.Options, func(o shop.Option) bool { return o.Machine == m }) {
			continue
		}
		e.placed[j] = true
		batches := len(e.plan[m])
		if last := batches - 1; last >= 0 && e.plan[m][last].Customer == order.Customer {
			before := e.plan[m][last].Orders
			e.plan[m][last].Orders = append(e.plan[m][last].Orders, j)
			e.extend(m, left-1)
			e.plan[m][last].Orders = before
		}
		e.plan[m] = append(e.plan[m], shop.Batch{Customer: order.Customer, Orders: []int{j}})
		e.extend(m, left-1)
		e.plan[m], e.placed[j] = e.plan[m][:batches], false
	}
	e.extend(m+1, left)
}
