// Package modeltest gives tests a second opinion: full enumeration, seeded
// random problems and cases with known answers.
package modeltest

import "batchplan/planner/internal/model"

// Optimum returns the least cost of p, or false if no plan keeps its promises.
// It tries every sequence of every set of batches, and assumes nothing about
// the shape of an optimal plan. It suits up to about 10 orders.
func Optimum(p *model.Problem) (int64, bool) {
	e := enumeration{p: p, owned: make([]uint, len(p.Customers)), known: map[remainder]int64{}}
	for j, order := range p.Orders {
		e.owned[order.Customer] |= 1 << j
	}
	cost := e.cheapest(remainder{orders: 1<<len(p.Orders) - 1})
	return cost, cost < impossible
}

const impossible = int64(1)<<62 - 1

// remainder is the orders still to make, as a bit set, and the time by then.
type remainder struct {
	orders uint
	now    int64
}

type enumeration struct {
	p     *model.Problem
	owned []uint
	known map[remainder]int64
}

func (e *enumeration) cheapest(r remainder) int64 {
	if cost, ok := e.known[r]; ok {
		return cost
	}
	best := impossible
	if r.orders == 0 || e.p.Rule == model.Separate {
		best = e.lateBatches(r.orders)
	}
	for k, owned := range e.owned {
		left := r.orders & owned
		for batch := left; batch != 0; batch = (batch - 1) & left {
			if ready, cost := e.send(k, batch, r.now); cost < impossible {
				best = min(best, cost+e.cheapest(remainder{r.orders &^ batch, ready}))
			}
		}
	}
	e.known[r] = best
	return best
}

// send returns when a batch started now is ready, and what it costs.
func (e *enumeration) send(k int, batch uint, now int64) (ready, cost int64) {
	ready, cost = now+e.p.Customers[k].Setup, e.p.Customers[k].Delivery
	for j, order := range e.p.Orders {
		if batch>>j&1 == 1 {
			ready += order.Processing
		}
	}
	for j, order := range e.p.Orders {
		if batch>>j&1 == 1 && ready > order.Due {
			if order.Promised || e.p.Rule == model.Separate {
				return ready, impossible
			}
			cost += order.Penalty
		}
	}
	return ready, cost
}

// lateBatches is the cost of sending all these orders late.
func (e *enumeration) lateBatches(orders uint) int64 {
	var cost int64
	for k, owned := range e.owned {
		if orders&owned != 0 {
			cost += e.p.Customers[k].Delivery
		}
	}
	for j, order := range e.p.Orders {
		if orders>>j&1 == 1 {
			if order.Promised {
				return impossible
			}
			cost += order.Penalty
		}
	}
	return cost
}
