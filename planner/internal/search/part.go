package search

import "math"

// part is the problem that remains when most of a plan is held fixed. It is
// the same problem with earlier due times, so the same sweep solves it.
//
// Two kinds of orders are free. For a few customers, a stretch of slots is
// planned afresh. Single orders of the others may enter or leave a batch that
// is there anyway, and so have no setup or delivery of their own.
type part struct {
	whole *solution

	stretches []stretch
	singles   []hosting // each with the batch it may be in
	promised  int32     // an order that must be on time in this part, or none

	in    instance
	cost  int64     // of the part as it stands in the whole plan
	price []float64 // the whole's prices, at the part's levels

	room   []int64 // per level of the whole: the time the fixed batches leave by then
	orders []order
}

// stretch is a customer's slots from one batch up to another.
type stretch struct{ customer, from, to int32 }

func (p *part) reset(whole *solution) {
	p.whole, p.stretches, p.singles, p.promised = whole, p.stretches[:0], p.singles[:0], none
}

// build lays out the part, once its stretches and singles are chosen.
func (p *part) build(wholePrice []float64, m *meter) {
	p.in.reset()
	p.cost = 0
	p.findRoom()
	for _, s := range p.stretches {
		p.addStretch(s)
	}
	p.addSingles()
	p.in.index()

	whole := p.whole.in
	p.price = zeroed(p.price, len(p.in.dues)+1)
	for _, o := range p.in.orders {
		if level := p.in.slots[o.slot].level; o.due >= 0 {
			p.price[level] = max(p.price[level], wholePrice[whole.slots[p.opensAt(o)].level])
		}
	}
	for level := len(p.in.dues) - 1; level >= 0; level-- {
		p.price[level] = max(p.price[level], p.price[level+1])
	}
	m.add(1000 + 200*len(p.in.orders) + 3*len(p.room))
}

// findRoom gives back the free orders' time. Free work due by a level must fit
// into the room at that level and at every later one.
func (p *part) findRoom() {
	s, in := p.whole, p.whole.in
	p.room = zeroed(p.room, len(in.dues))
	for _, st := range p.stretches {
		for a := st.from; a < st.to; a++ {
			p.room[in.slots[a].level] += s.length[a]
		}
	}
	for _, single := range p.singles {
		if !s.isLate(single.order) {
			p.room[in.slots[single.host].level] += in.orders[single.order].processing
		}
	}
	var freed int64
	for level, slack := range s.slack {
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
func (p *part) addStretch(st stretch) {
	s, in := p.whole, p.whole.in
	c := in.customers[st.customer]
	c.mayRide = c.mayRide && st.to == c.end
	first, end := in.slots[st.from].first, in.slots[st.to].first
	p.orders = p.orders[:0]
	if c.mayRide {
		for j := in.slots[c.first].first; j < first; j++ {
			if s.isLate(j) {
				p.orders = append(p.orders, p.free(j, -1))
			}
		}
	}
	for j := first; j < end; j++ {
		// A rider in a fixed batch stays there.
		if o := &in.orders[j]; s.host[j] < st.to || j == p.promised {
			p.orders = append(p.orders, p.free(j, min(o.due, p.room[in.slots[o.slot].level])))
		}
	}
	freedLate := int32(0)
	for _, o := range p.orders {
		if s.host[o.id] == lateBatch {
			freedLate++
		}
	}
	if freedLate < s.late[st.customer] {
		c.lateDelivery = 0
	} else if freedLate > 0 {
		p.cost += c.lateDelivery
	}
	for a := st.from; a < st.to; a++ {
		if s.named[a] {
			p.cost += c.delivery
		}
	}
	p.in.add(c, p.orders)
}

// addSingles adds the single orders as one customer, except those whose own
// customer has no late batch: each of these would have to pay for one.
func (p *part) addSingles() {
	s, in := p.whole, p.whole.in
	p.orders = p.orders[:0]
	for _, single := range p.singles {
		o, k := p.free(single.order, p.room[in.slots[single.host].level]), in.slots[single.host].customer
		o.single = true
		if s.late[k] > 0 {
			p.orders = append(p.orders, o)
		} else {
			p.in.add(customer{lateDelivery: in.customers[k].lateDelivery}, []order{o})
		}
	}
	p.in.add(customer{}, p.orders)
}

// free returns order j of the whole as an order of the part, and adds its present cost.
func (p *part) free(j int32, due int64) order {
	o := p.whole.in.orders[j]
	if p.whole.isLate(j) {
		p.cost += o.penalty
	}
	return order{processing: o.processing, penalty: o.penalty, due: due, promised: o.promised || j == p.promised, id: j}
}

// opensAt returns the slot of the whole at which a batch for this order alone would be.
func (p *part) opensAt(o order) int32 {
	if o.single {
		return p.whole.batchFor(o.id)
	}
	return p.whole.in.orders[o.id].slot
}

// changeFor turns a plan for the part into a change to the whole. A batch gets
// the earliest true due time among its on-time orders.
func (p *part) changeFor(host []int32) change {
	named := make([]int32, len(p.in.slots))
	for a := range named {
		named[a] = math.MaxInt32
	}
	for j, o := range p.in.orders {
		if h := host[j]; h != lateBatch && h <= o.slot {
			named[h] = min(named[h], p.whole.in.orders[o.id].slot)
		}
	}
	c := make(change, len(host))
	for j, o := range p.in.orders {
		switch h := host[j]; {
		case h == lateBatch:
			c[j] = hosting{o.id, lateBatch}
		case o.single:
			c[j] = hosting{o.id, p.whole.batchFor(o.id)}
		default:
			c[j] = hosting{o.id, named[h]}
		}
	}
	return c
}
