package search

import "slices"

// priceTable turns one set of prices into a lower bound for any node:
//
//	cost so far + each customer's cost to go + price × time used − worth
//
// This is safe for any prices that are never negative and never rise. The
// batches with a deadline up to a due time fit into that time, so a plan never
// pays more for machine time than all the time left is worth; and no customer
// pays less than its cheapest route.
type priceTable struct {
	router
	worth []float64 // per level: all machine time, at the prices from this level on

	// The cost to go from each slot. Index them through toGo.
	punctual, paid []float64
	rides          []ride
	rideCosts      []float64
	firstRide      []int32   // per customer, into rides
	behind         []float64 // per customer: the whole cost of those after it in its lane
}

// ride is a customer's cost to go if its last batch opens within a range of slots.
type ride struct {
	terms lateTerms
	at    int // into rideCosts
}

// maxRides caps a customer's ranges. Beyond it a range spans several prices,
// which weakens the bound a little and keeps the table's size linear.
const maxRides = 48

// fill computes the table for the slots from that turn on, at t.price. No
// cost of interest exceeds ceiling.
func (t *priceTable) fill(in *instance, lanes *lanes, turn int32, ceiling float64, m *meter) {
	t.in, t.watch = in, m
	t.step = resized(t.step, len(in.slots))
	t.punctual, t.paid = resized(t.punctual, len(in.slots)), resized(t.paid, len(in.slots))
	t.rides, t.rideCosts, t.firstRide = t.rides[:0], t.rideCosts[:0], append(t.firstRide[:0], 0)
	for k := range in.customers {
		c := &in.customers[k]
		from := c.first
		for from < c.end && in.slots[from].turn < turn {
			from++
		}
		routeWork := t.lateRoutes(c, from, lateTerms{}, t.paid[c.first:])
		m.add(routeWork + t.punctualRoutes(c, from, t.punctual[c.first:]))
		if c.mayRide {
			t.fillRides(c, from, min(maxRides, 1+mostRideWork/routeWork), m)
		}
		t.firstRide = append(t.firstRide, int32(len(t.rides)))
	}
	t.fillBehind(lanes, turn)
	t.fillWorth(ceiling)
	m.add(4 * len(in.slots))
}

func (t *priceTable) fillBehind(lanes *lanes, turn int32) {
	in := t.in
	t.behind = zeroed(t.behind, len(in.customers))
	for _, k := range slices.Backward(lanes.byStart) {
		if next := lanes.follower[k]; next != none && in.slots[in.customers[next].first].turn >= turn {
			t.behind[k] = t.toGo(in.customers[next].start())
		}
	}
}

// fillRides makes one ride for each price among the customer's slots, up to that many.
func (t *priceTable) fillRides(c *customer, from int32, most int, m *meter) {
	prices := 0
	for a := from; a < c.end; a = t.lastAtPrice(a, c.end-1) + 1 {
		prices++
	}
	perRide, size := (prices+most-1)/most, int(c.end-c.first)+1
	for a := from; a < c.end; {
		last := a - 1
		for i := 0; i < perRide && last < c.end-1; i++ {
			last = t.lastAtPrice(last+1, c.end-1)
		}
		r := ride{terms: t.riderTerms(a, last), at: len(t.rideCosts)}
		t.rideCosts = append(t.rideCosts, make([]float64, size)...)
		m.add(t.lateRoutes(c, from, r.terms, t.rideCosts[r.at:]))
		t.rides, a = append(t.rides, r), last+1
	}
}

// fillWorth values the machine time, margin included.
func (t *priceTable) fillWorth(ceiling float64) {
	dues := t.in.dues
	t.worth = zeroed(t.worth, len(dues)+1)
	for level := len(dues) - 1; level >= 0; level-- {
		t.worth[level] = t.worth[level+1] + (t.price[level]-t.price[level+1])*float64(dues[level])
	}
	margin := t.in.margin(t.price, ceiling)
	for level := range dues {
		t.worth[level] += margin
	}
}

// margin is what to take off a bound computed in floating point so that it is
// still a true bound. A bound is a sum of a few terms per order, none larger
// than the worth of all machine time plus the ceiling on costs, and each
// addition errs by at most one part in 2^53 of that.
func (in *instance) margin(price []float64, ceiling float64) float64 {
	for level, due := range in.dues {
		ceiling += (price[level] - price[level+1]) * float64(due)
	}
	return ceiling * float64(len(in.orders)+64) * 0x1p-48
}

func (t *priceTable) ridesOf(customer int32) []ride {
	return t.rides[t.firstRide[customer]:t.firstRide[customer+1]]
}

// toGo returns the cost of the cheapest route from a place, and of the
// customers that wait behind it in its lane.
func (t *priceTable) toGo(at place) float64 {
	k := t.in.slots[at.slot].customer
	c := &t.in.customers[k]
	cost := infinity
	switch at.mode {
	case paid:
		return t.paid[at.slot] + t.behind[k]
	case punctual:
		cost = min(t.punctual[at.slot], t.paid[at.slot]+float64(c.lateDelivery))
	case riding:
	}
	for _, r := range t.ridesOf(k) {
		if riders := t.rideCosts[r.at+int(at.slot-c.first)] + r.terms.riderPrice*float64(at.carried); riders < cost {
			cost = riders
		}
	}
	return cost + t.behind[k]
}

// tableBytes is about the memory of one price table, with its share of bounds.
func (in *instance) tableBytes() int64 {
	floats := 4*len(in.dues) + 5*len(in.slots)
	for _, c := range in.customers {
		if slots := int(c.end - c.first); c.mayRide {
			floats += (slots + 5) * min(slots, maxRides)
		}
	}
	return 8 * int64(floats)
}
