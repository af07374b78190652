// Package lagrange bounds the cost of a plan, or of any part that remains of
// one, by Lagrangian relaxation (Fisher 1981).
//
// The condition that the batches with a deadline up to the due time d[l] fit into
// it gets a multiplier μ[l] ≥ 0. The price of machine time at level l is the sum
// of the multipliers from l on, so it is never negative and never rises. With the
// conditions priced, the customers no longer compete, and for any prices
//
//	Σ over customers of the cheapest route − Σ μ[l]·d[l]
//
// is a lower bound. A route is a shortest path through one customer's slots, as in
// lot sizing (Wagner and Whitin 1958). Ascent seeks the best prices, and a Table
// holds the routes' costs from every slot at one set of them.
//
// The conditions are strengthened by energetic reasoning (Erschler, Lopez and
// Thuriot 1991): a batch of length L with a later deadline D must have at least
// L − (D − d[l]) made by d[l]. That term is true even where it is negative, so a
// batch may be charged it from any level on, its pivot. The charge stays linear
// in L: the pivot's price for each unit, less a rebate. The best pivot is where
// the batch would begin. Without pivots, a batch that spans many due times would
// get all its time at the low price of the last.
package lagrange

import (
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// Table turns one set of prices into a lower bound for any label:
//
//	cost so far + each customer's cost to go + price × time used − worth
//
// This is safe for any prices that are never negative and never rise. The
// batches with a deadline up to a due time fit into that time, so a plan never
// pays more for machine time than all the time left is worth; and no customer
// pays less than its cheapest route.
type Table struct {
	Prices

	Worth []float64 // per level: all machine time, at the prices from this level on
	Costs []float64 // the cost to go from each slot of each chain

	routes     router
	chains     []Chain
	firstChain []int32 // per customer, into chains
}

// Chain is one customer's slots in one mode, kept from start to end. Riders
// have a chain for each range of slots within which their batch opens.
type Chain struct {
	At    int // plus a slot gives that slot's index in a table's costs
	Mode  slotted.Mode
	Terms lateTerms
	Entry float64 // the cost of choosing this mode
}

// maxRides caps a customer's ranges. Beyond it a range spans several prices,
// which weakens the bound a little and keeps the table's size linear.
const maxRides = 48

// Fill computes the table for the slots from that turn on, at its prices. No
// cost of interest exceeds ceiling.
func (t *Table) Fill(in *slotted.Instance, turn int32, ceiling float64, m *work.Meter) {
	t.routes.reset(in, &t.Prices, m)
	slots := len(in.Slots)
	t.Costs, t.chains, t.firstChain = scratch.Resized(t.Costs, 2*slots), t.chains[:0], append(t.firstChain[:0], 0)
	for k := range in.Customers {
		c := &in.Customers[k]
		from := c.First
		for from < c.End && in.Slots[from].Turn < turn {
			from++
		}
		t.chains = append(t.chains, Chain{Mode: slotted.Punctual}, Chain{At: slots, Mode: slotted.Paid, Entry: float64(c.LateDelivery)})
		routeWork := t.routes.lateRoutes(c, from, lateTerms{}, t.Costs[slots+int(c.First):])
		m.Add(routeWork + t.routes.punctualRoutes(c, from, t.Costs[c.First:]))
		if c.MayRide {
			t.fillRides(c, from, min(maxRides, 1+mostRideWork/routeWork), m)
		}
		t.firstChain = append(t.firstChain, int32(len(t.chains)))
	}
	t.fillWorth(ceiling)
	m.Add(4 * slots)
}

// fillRides makes one ride for each price among the customer's slots, up to that many.
func (t *Table) fillRides(c *slotted.Customer, from int32, most int, m *work.Meter) {
	prices := 0
	for a := from; a < c.End; a = t.routes.lastAtPrice(a, c.End-1) + 1 {
		prices++
	}
	perRide, size := (prices+most-1)/most, int(c.End-c.First)+1
	for a := from; a < c.End; {
		last := a - 1
		for i := 0; i < perRide && last < c.End-1; i++ {
			last = t.routes.lastAtPrice(last+1, c.End-1)
		}
		ride := Chain{At: len(t.Costs) - int(c.First), Mode: slotted.Riding, Terms: t.routes.riderTerms(a, last)}
		t.Costs = append(t.Costs, make([]float64, size)...)
		m.Add(t.routes.lateRoutes(c, from, ride.Terms, t.Costs[ride.At+int(c.First):]))
		t.chains, a = append(t.chains, ride), last+1
	}
}

// fillWorth values the machine time, margin included.
func (t *Table) fillWorth(ceiling float64) {
	margin := t.RoundingMargin(t.routes.in, ceiling)
	t.Worth = append(t.Worth[:0], t.routes.worth...)
	for level := range t.routes.in.Dues {
		t.Worth[level] += margin
	}
}

// Tariff returns the charges for a batch that opens at slot a.
func (t *Table) Tariff(a int32) Tariff { return t.routes.tariff[a] }

// TimeTerm returns the price of the time used less the worth of all, for a plan at that turn and time.
func (t *Table) TimeTerm(turn int32, time int64) float64 {
	level := t.FirstLevel(t.routes.in, turn, time)
	return t.Level[level]*float64(time) - t.Worth[level]
}

// RoundingMargin is what to take off a bound computed in floating point so that it is
// still a true bound. A bound is a sum of a few terms per order, none larger
// than the worth of all machine time plus the ceiling on costs, and each
// addition errs by at most one part in 2^53 of that.
func (p *Prices) RoundingMargin(in *slotted.Instance, ceiling float64) float64 {
	var worth, rebates, spanned float64
	for level, due := range in.Dues {
		worth += (p.Level[level] - p.Level[level+1]) * float64(due)
	}
	// A route may collect every rebate. Each is at most its unit price for the time
	// since the pivot, and inherits one rounding of the worth per level that it spans.
	for _, a := range in.Turns {
		rebates += p.Unit(a) * float64(in.Slots[a].Due-in.Dues[p.pivot[a]])
		spanned += float64(in.Slots[a].Level - p.pivot[a])
	}
	return (ceiling+worth+rebates)*float64(len(in.Orders)+64)*0x1p-48 + worth*spanned*0x1p-52
}

// ChainsOf returns a customer's chains: the punctual one, the paid one, and then those with riders.
func (t *Table) ChainsOf(customer int32) []Chain {
	return t.chains[t.firstChain[customer]:t.firstChain[customer+1]]
}

// ToGo returns the cost of the cheapest route from a place.
func (t *Table) ToGo(at slotted.Place) float64 {
	slots := t.routes.in.Slots
	if at.Mode == slotted.Paid {
		return t.Costs[len(slots)+int(at.Slot)]
	}
	chains := t.ChainsOf(slots[at.Slot].Customer)
	if at.Mode == slotted.Riding {
		chains = chains[slotted.Riding:]
	}
	cost := infinity
	for i := range chains {
		ch := &chains[i]
		if through := t.Costs[ch.At+int(at.Slot)] + ch.Entry + ch.Terms.RiderPrice*float64(at.Carried); through < cost {
			cost = through
		}
	}
	return cost
}

// LastBatchCost is the cost of one batch for slot a and all after it, without the riders.
func (t *Table) LastBatchCost(c *slotted.Customer, a int32) float64 {
	return t.routes.lastBatchCost(c, a)
}

// TableBytes is about the memory of one price table, with its share of bounds.
func TableBytes(in *slotted.Instance) int64 {
	floats := 5*len(in.Dues) + 9*len(in.Slots)
	for _, c := range in.Customers {
		if slots := int(c.End - c.First); c.MayRide {
			floats += (slots + 5) * min(slots, maxRides)
		}
	}
	return 8 * int64(floats)
}

// GoingOnSaves is the most that a batch can save by going on after slot b
// instead of closing: the next batch's delivery and setup, as that batch's
// time is no dearer. If both are free, going on is never needed.
func (t *Table) GoingOnSaves(c *slotted.Customer, b int32) float64 {
	if c.Delivery+c.Setup == 0 {
		return -infinity
	}
	return t.Tariff(b + 1).Opening
}
