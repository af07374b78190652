// Package baseline makes the plans that people make by rules of thumb, to compare with.
// Each begins with what is fixed, keeps to the trucks, and may break a promise.
package baseline

import (
	"slices"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/paper"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
)

// DueOrder makes the orders in the sequence given, each on the machine that has
// it done first. A customer's orders with one day go together, at the place of the first;
// without days, each is shipped alone. Promised batches move just far enough forward.
func DueOrder(p *shop.Problem, sequence []int, day func(order int) int64) shop.Plan {
	plan, isFixed := fixedBatches(p)
	lines := timing.Lines(p, plan)
	busy := make([]int64, len(lines))
	for m, l := range lines {
		busy[m] = l.Before(len(l.Batches)).Time
	}
	type truck struct {
		machine, customer int
		day               int64
	}
	open := map[truck]int{}
	for _, j := range sequence {
		if isFixed[j] {
			continue
		}
		order, option := p.Orders[j], soonest(p.Orders[j], busy)
		m, key := option.Machine, truck{option.Machine, order.Customer, int64(j)}
		if day != nil {
			key.day = day(j)
		}
		busy[m] = max(busy[m]+order.Setup, option.Release) + option.Processing
		if b, ok := open[key]; ok && lines[m].Fits(plan[m][b], j) {
			plan[m][b].Orders = append(plan[m][b].Orders, j)
			continue
		}
		open[key], busy[m] = len(plan[m]), busy[m]+p.Customers[order.Customer].Setup
		plan[m] = append(plan[m], shop.Batch{Customer: order.Customer, Orders: []int{j}})
	}
	for m, l := range timing.Lines(p, plan) {
		plan[m] = pullPromisesForward(l)
	}
	return plan
}

func soonest(order shop.Order, busy []int64) shop.Option {
	done := func(o shop.Option) int64 { return max(busy[o.Machine], o.Release) + o.Processing }
	best := order.Options[0]
	for _, option := range order.Options[1:] {
		if done(option) < done(best) {
			best = option
		}
	}
	return best
}

// fixedBatches returns the orders with a fixed place, each alone unless it must not be.
func fixedBatches(p *shop.Problem) (plan shop.Plan, isFixed []bool) {
	plan, isFixed = make(shop.Plan, len(p.Machines)), make([]bool, len(p.Orders))
	for m, machine := range p.Machines {
		for i, f := range machine.First {
			if isFixed[f.Order] = true; i > 0 && machine.First[i-1].Then == shop.SameBatch {
				last := &plan[m][len(plan[m])-1]
				last.Orders = append(last.Orders, f.Order)
			} else {
				plan[m] = append(plan[m], shop.Batch{Customer: p.Orders[f.Order].Customer, Orders: []int{f.Order}})
			}
		}
	}
	return plan, isFixed
}

// pullPromisesForward fills the sequence from its end, and holds back each promised batch until it is in time.
func pullPromisesForward(l *timing.Line) []shop.Batch {
	promisedBy := func(b int) int64 {
		by := shop.Never
		for _, j := range l.Batches[b].Orders {
			if l.Orders[j].Promised {
				by = min(by, l.Option(j).Deadline)
			}
		}
		return by
	}
	var sequence []shop.Batch // last first
	var waiting []int
	end := l.Before(len(l.Batches)).Time
	place := func(b int) {
		sequence, end = append(sequence, l.Batches[b]), end-l.Length(b)-l.Steps[b].Wait
	}
	for b := len(l.Batches) - 1; b >= l.Fixed; b-- {
		if promisedBy(b) == shop.Never {
			place(b)
		} else {
			waiting = append(waiting, b)
		}
		for ; len(waiting) > 0 && (promisedBy(waiting[0]) >= end || b == l.Fixed); waiting = waiting[1:] {
			place(waiting[0])
		}
	}
	slices.Reverse(sequence)
	return append(l.Batches[:l.Fixed:l.Fixed], sequence...)
}

// Heuristic applies the paper's heuristic HA to each machine, which must have the paper's problem after its fixed orders.
func Heuristic(p *shop.Problem) shop.Plan {
	plan, isFixed := fixedBatches(p)
	free := make([][]int, len(plan))
	for j, o := range p.Orders {
		if m := o.Options[0].Machine; !isFixed[j] {
			free[m] = append(free[m], j)
		}
	}
	for m, l := range timing.Lines(p, plan) {
		for _, batch := range paper.Heuristic(simplified(l, free[m])) {
			orders := make([]int, len(batch.Orders))
			for i, j := range batch.Orders {
				orders[i] = free[m][j]
			}
			plan[m] = append(plan[m], shop.Batch{Customer: p.Orders[orders[0]].Customer, Orders: orders, Late: batch.Late && p.Separate})
		}
	}
	return plan
}

// simplified returns the paper's problem for orders that follow a line.
func simplified(l *timing.Line, orders []int) *model.Problem {
	var customers []int
	var horizon int64
	for _, j := range orders {
		customers = append(customers, l.Orders[j].Customer)
		horizon += l.Customers[l.Orders[j].Customer].Setup + l.Orders[j].Setup + l.Option(j).Processing
	}
	slices.Sort(customers)
	customers = slices.Compact(customers)
	simple := &model.Problem{}
	for _, k := range customers {
		simple.Customers = append(simple.Customers, model.Customer{Setup: l.Customers[k].Setup, Delivery: l.Customers[k].Delivery})
	}
	for _, j := range orders {
		o := &l.Orders[j]
		customer, _ := slices.BinarySearch(customers, o.Customer)
		simple.Orders = append(simple.Orders, model.Order{
			Customer: customer, Processing: o.Setup + l.Option(j).Processing, Penalty: o.Penalty, Promised: o.Promised,
			Due: min(max(l.Option(j).Deadline-l.Before(len(l.Batches)).Time, -1), horizon),
		})
	}
	return simple
}
