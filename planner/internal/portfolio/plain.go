package portfolio

import (
	"slices"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/shop"
)

// isPlain reports whether p is the paper's problem, once its fixed orders are made.
// Under the shared rule, the general search is the one to batch those.
func isPlain(p *shop.Problem) bool {
	if len(p.Machines) != 1 {
		return false
	}
	first := p.Machines[0].First
	if !p.Separate && slices.ContainsFunc(first, func(f shop.Fixed) bool { return f.Then == shop.EitherBatch }) || len(first) > 0 && first[len(first)-1].Then == shop.SameBatch {
		return false
	}
	return !slices.ContainsFunc(p.Orders, func(o shop.Order) bool {
		return o.PerDay+o.PerHour > 0 || o.Options[0].Release > 0 || o.Family != shop.NoFamily || o.Load > 0 && p.Customers[o.Customer].Truck > 0
	})
}

// plain is the paper's problem of the orders that follow the fixed ones.
type plain struct {
	*model.Problem
	orders []int // their indexes in the general problem
	// If orders may join the last fixed batch, one more order stands in for it: promised,
	// of no length, and due when that batch must be ready. Its delivery is paid in this problem.
	standIn bool
	offset  int64 // the cost of the fixed batches, but for that
}

// reduce returns a problem whose optimum, with the offset, is that of one opening. For several it
// takes the best side of each, so that no plan of theirs is lost and the optimum is a lower bound.
func reduce(f *fixedWork, others []int, openings []*opening) plain {
	first, last := openings[0], openings[len(openings)-1]
	r := plain{Problem: &model.Problem{Rule: model.Shared}, orders: others, standIn: first.by != closed, offset: first.cost}
	if f.Separate {
		r.Rule = model.Separate
	}
	for _, c := range f.Customers {
		r.Customers = append(r.Customers, model.Customer{Setup: c.Setup, Delivery: c.Delivery})
	}
	start := first.done
	for _, o := range openings {
		start, r.offset = min(start, o.done), min(r.offset, o.cost)
	}
	var horizon int64 // no batch is ever ready later
	for _, j := range others {
		horizon += f.Customers[f.Orders[j].Customer].Setup + f.length(j)
	}
	var standIn []model.Order
	if r.standIn {
		customer := f.batch(first.from, first.to).Customer
		c := f.Customers[customer]
		start, horizon, r.offset = start-c.Setup, horizon+c.Setup, r.offset-c.Delivery
		standIn = []model.Order{{Customer: customer, Due: min(last.by-start, horizon), Promised: true}}
	}
	for _, j := range others {
		o, due := f.Orders[j], int64(-1)
		// What is due before the last fixed batch is ready must be late. So no batch
		// is more urgent than the stand-in's, which can therefore always go first.
		if by := f.Option(j).Deadline; by >= first.by {
			due = min(max(by-start, -1), horizon)
		}
		r.Orders = append(r.Orders, model.Order{Customer: o.Customer, Processing: f.length(j), Penalty: o.Penalty, Promised: o.Promised, Due: due})
	}
	r.Orders = append(r.Orders, standIn...)
	return r
}

// widen returns a plan in the terms of the general problem, after the fixed batches.
func (r plain) widen(batches []shop.Batch, plan model.Plan) shop.Plan {
	last := len(batches) - 1
	for _, batch := range plan {
		var orders []int
		for _, j := range batch.Orders {
			if j < len(r.orders) {
				orders = append(orders, r.orders[j])
			}
		}
		if len(orders) < len(batch.Orders) {
			batches[last].Orders = slices.Concat(batches[last].Orders, orders)
		} else {
			batches = append(batches, shop.Batch{Customer: batch.Customer, Orders: orders, Late: batch.Late && r.Rule == model.Separate})
		}
	}
	return shop.Plan{batches}
}

// narrow returns a start plan in the paper's terms, or nil if it breaks a
// promise. Under Separate, its late orders go to their batches at the end.
func (r plain) narrow(start shop.Plan) model.Plan {
	if start == nil || r.standIn {
		return nil
	}
	var plan model.Plan
	var now int64
	late := make([][]int, len(r.Customers))
	for _, batch := range start[0] {
		var orders []int
		ready := now + r.Customers[batch.Customer].Setup
		for _, j := range batch.Orders {
			if j, free := slices.BinarySearch(r.orders, j); free {
				orders, ready = append(orders, j), ready+r.Orders[j].Processing
			}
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
