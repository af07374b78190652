package portfolio

import (
	"slices"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
)

// isPlain reports whether p is the paper's problem, once the batches that are wholly fixed are made.
func isPlain(p *shop.Problem) bool {
	if len(p.Machines) != 1 {
		return false
	}
	first := p.Machines[0].First
	if slices.ContainsFunc(first, func(f shop.Fixed) bool { return f.Then == shop.EitherBatch }) || len(first) > 0 && first[len(first)-1].Then != shop.NewBatch {
		return false
	}
	return !slices.ContainsFunc(p.Orders, func(o shop.Order) bool {
		return o.PerDay+o.PerHour > 0 || o.Options[0].Release > 0 || o.Family != shop.NoFamily || o.Load > 0 && p.Customers[o.Customer].Truck > 0
	})
}

// plain is the paper's problem of the orders that follow the fixed batches.
type plain struct {
	*model.Problem
	orders  []int // their indexes in the general problem
	batches []shop.Batch
	fixed   timing.Score // of those batches
}

func reduce(p *shop.Problem) plain {
	r := plain{Problem: &model.Problem{Rule: model.Shared}}
	if p.Separate {
		r.Rule = model.Separate
	}
	isFixed, opens := make([]bool, len(p.Orders)), true
	for _, f := range p.Machines[0].First {
		if opens {
			r.batches = append(r.batches, shop.Batch{Customer: p.Orders[f.Order].Customer})
		}
		last := &r.batches[len(r.batches)-1]
		last.Orders, isFixed[f.Order], opens = append(last.Orders, f.Order), true, f.Then == shop.NewBatch
	}
	line := timing.NewLine(timing.Machine{Problem: p}, r.batches)
	r.fixed = timing.Total(line)
	for _, c := range p.Customers {
		r.Customers = append(r.Customers, model.Customer{Setup: c.Setup, Delivery: c.Delivery})
	}
	var horizon int64 // no batch is ever ready later
	for j, o := range p.Orders {
		if !isFixed[j] {
			r.orders = append(r.orders, j)
			horizon += p.Customers[o.Customer].Setup + o.Setup + o.Options[0].Processing
		}
	}
	free := line.Before(len(r.batches)).Time
	for _, j := range r.orders {
		o := p.Orders[j]
		r.Orders = append(r.Orders, model.Order{
			Customer: o.Customer, Processing: o.Setup + o.Options[0].Processing, Penalty: o.Penalty, Promised: o.Promised,
			Due: min(max(o.Options[0].Deadline-free, -1), horizon),
		})
	}
	return r
}

// widen returns a result in the terms of the general problem.
func (r plain) widen(found model.Result) shop.Result {
	batches := slices.Clone(r.batches)
	for _, batch := range found.Plan {
		orders := make([]int, len(batch.Orders))
		for i, j := range batch.Orders {
			orders[i] = r.orders[j]
		}
		batches = append(batches, shop.Batch{Customer: batch.Customer, Orders: orders, Late: batch.Late && r.Rule == model.Separate})
	}
	return shop.Result{Plan: shop.Plan{batches}, Cost: r.fixed.Cost + found.Cost, LowerBound: r.fixed.Cost + found.LowerBound}
}

// narrow returns a start plan in the paper's terms, or nil if it breaks a
// promise. Under Separate, its late orders go to their batches at the end.
func (r plain) narrow(start shop.Plan) model.Plan {
	if start == nil {
		return nil
	}
	var plan model.Plan
	var now int64
	late := make([][]int, len(r.Customers))
	for _, batch := range start[0][len(r.batches):] {
		orders, ready := make([]int, len(batch.Orders)), now+r.Customers[batch.Customer].Setup
		for i, j := range batch.Orders {
			orders[i], _ = slices.BinarySearch(r.orders, j)
			ready += r.Orders[orders[i]].Processing
		}
		if r.Rule == model.Separate {
			orders = slices.DeleteFunc(orders, func(j int) bool {
				if !batch.Late && ready <= r.Orders[j].Due {
					return false
				}
				late[batch.Customer], ready = append(late[batch.Customer], j), ready-r.Orders[j].Processing
				return true
			})
		}
		if len(orders) > 0 {
			plan, now = append(plan, model.Batch{Customer: batch.Customer, Orders: orders}), ready
		}
	}
	for customer, orders := range late {
		if len(orders) > 0 {
			plan = append(plan, model.Batch{Customer: customer, Orders: orders, Late: true})
		}
	}
	if _, err := model.Check(r.Problem, plan); err != nil {
		return nil
	}
	return plan
}
