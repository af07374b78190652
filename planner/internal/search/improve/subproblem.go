package improve

import (
	"math"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// subproblem is the problem that remains when most of a plan is held fixed. It is
// the same problem with earlier due times, so the same sweep solves it.
//
// Two kinds of orders are free. For a few customers, a stretch of slots is
// planned afresh. Single orders of the others may enter or leave a batch that
// is there anyway, and so have no setup or delivery of their own.
type subproblem struct {
	whole *slotted.Solution

	stretches []stretch
	singles   []slotted.Assignment // each with the batch it may be in

	in     slotted.Instance
	cost   int64           // of the subproblem as it stands in the whole plan
	prices lagrange.Prices // the whole's prices, at the subproblem's levels

	room   []int64 // per level of the whole: the time the fixed batches leave by then
	orders []slotted.Order
}

// stretch is a customer's slots from one batch up to another.
type stretch struct{ customer, from, to int32 }

func (p *subproblem) reset(whole *slotted.Solution) {
	p.whole, p.stretches, p.singles = whole, p.stretches[:0], p.singles[:0]
}

// build lays out the subproblem, once its stretches and singles are chosen.
func (p *subproblem) build(wholePrices *lagrange.Prices, m *work.Meter) {
	p.in.Reset()
	p.cost = 0
	p.findRoom()
	for _, s := range p.stretches {
		p.addStretch(s)
	}
	p.addSingles()
	p.in.Index()

	p.prices.Reset(&p.in)
	price := p.prices.Level
	for _, o := range p.in.Orders {
		if level := p.in.Slots[o.Slot].Level; o.Due >= 0 {
			price[level] = max(price[level], wholePrices.Unit(p.opensAt(o)))
		}
	}
	for level := len(p.in.Dues) - 1; level >= 0; level-- {
		price[level] = max(price[level], price[level+1])
	}
	m.Add(1000 + 200*len(p.in.Orders) + 3*len(p.room))
}

// findRoom gives back the free orders' time. Free work due by a level must fit
// into the room at that level and at every later one.
func (p *subproblem) findRoom() {
	s, in := p.whole, p.whole.In
	p.room = scratch.Zeroed(p.room, len(in.Dues))
	for _, st := range p.stretches {
		for a := st.from; a < st.to; a++ {
			p.room[in.Slots[a].Level] += s.Length[a]
		}
	}
	for _, single := range p.singles {
		if !s.IsLate(single.Order) {
			p.room[in.Slots[single.Batch].Level] += in.Orders[single.Order].Processing
		}
	}
	var freed int64
	for level, slack := range s.Slack {
		freed += p.room[level]
		p.room[level] = slack + freed
	}
	least := int64(math.MaxInt64)
	for level := len(p.room) - 1; level >= 0; level-- {
		least = min(least, p.room[level])
		p.room[level] = least
	}
}

// addStretch adds a customer with the orders of a stretch. If the stretch holds
// the last batch, it also gets all late orders from before, as they may ride in it.
func (p *subproblem) addStretch(st stretch) {
	s, in := p.whole, p.whole.In
	c := in.Customers[st.customer]
	c.MayRide = c.MayRide && st.to == c.End
	first, end := in.Slots[st.from].First, in.Slots[st.to].First
	p.orders = p.orders[:0]
	if c.MayRide {
		for j := in.Slots[c.First].First; j < first; j++ {
			if s.IsLate(j) {
				p.orders = append(p.orders, p.free(j, -1))
			}
		}
	}
	for j := first; j < end; j++ {
		// A rider in a fixed batch stays there.
		if o := &in.Orders[j]; s.BatchOf[j] < st.to {
			p.orders = append(p.orders, p.free(j, min(o.Due, p.room[in.Slots[o.Slot].Level])))
		}
	}
	freedLate := int32(0)
	for _, o := range p.orders {
		if s.BatchOf[o.ID] == slotted.LateBatch {
			freedLate++
		}
	}
	if freedLate < s.LateCount[st.customer] {
		c.LateDelivery = 0
	} else if freedLate > 0 {
		p.cost += c.LateDelivery
	}
	for a := st.from; a < st.to; a++ {
		if s.Opens[a] {
			p.cost += c.Delivery
		}
	}
	p.in.Add(c, p.orders)
}

// addSingles adds the single orders as one customer, except those whose own
// customer has no late batch: each of these would have to pay for one.
func (p *subproblem) addSingles() {
	s, in := p.whole, p.whole.In
	p.orders = p.orders[:0]
	for _, single := range p.singles {
		o, k := p.free(single.Order, p.room[in.Slots[single.Batch].Level]), in.Slots[single.Batch].Customer
		o.Single = true
		if s.LateCount[k] > 0 {
			p.orders = append(p.orders, o)
		} else {
			p.in.Add(slotted.Customer{LateDelivery: in.Customers[k].LateDelivery}, []slotted.Order{o})
		}
	}
	p.in.Add(slotted.Customer{}, p.orders)
}

// free returns order j of the whole as an order of the subproblem, and adds its present cost.
func (p *subproblem) free(j int32, due int64) slotted.Order {
	o := p.whole.In.Orders[j]
	if p.whole.IsLate(j) {
		p.cost += o.Penalty
	}
	return slotted.Order{Processing: o.Processing, Penalty: o.Penalty, Due: due, Promised: o.Promised, ID: j}
}

// opensAt returns the slot of the whole at which a batch for this order alone would be.
func (p *subproblem) opensAt(o slotted.Order) int32 {
	if o.Single {
		return p.whole.BatchFor(o.ID)
	}
	return p.whole.In.Orders[o.ID].Slot
}

// changeFor turns a plan for the subproblem into a change to the whole. A batch gets
// the earliest true due time among its on-time orders.
func (p *subproblem) changeFor(batchOf []int32) slotted.Change {
	named := make([]int32, len(p.in.Slots))
	for a := range named {
		named[a] = math.MaxInt32
	}
	for j, o := range p.in.Orders {
		if h := batchOf[j]; h != slotted.LateBatch && h <= o.Slot {
			named[h] = min(named[h], p.whole.In.Orders[o.ID].Slot)
		}
	}
	c := make(slotted.Change, len(batchOf))
	for j, o := range p.in.Orders {
		switch h := batchOf[j]; {
		case h == slotted.LateBatch:
			c[j] = slotted.Assignment{Order: o.ID, Batch: slotted.LateBatch}
		case o.Single:
			c[j] = slotted.Assignment{Order: o.ID, Batch: p.whole.BatchFor(o.ID)}
		default:
			c[j] = slotted.Assignment{Order: o.ID, Batch: named[h]}
		}
	}
	return c
}
