package improve

import (
	"math"
	"math/rand/v2"
	"slices"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// neighbourhood chooses which orders of a plan to free.
type neighbourhood struct {
	rng    *rand.Rand
	chosen []bool // per customer: it has a stretch
	near   []candidate
	values []float64
}

// candidate is an order and the regret of treating it as the plan does not.
type candidate struct {
	order  int32
	regret float64
}

// around frees about size orders in stretches near a turn, beginning with that
// turn's customer, and the most doubtful single orders of the other customers.
func (k *neighbourhood) around(p *subproblem, turn int32, size int, prices *lagrange.Prices, m *work.Meter) {
	in := p.whole.In
	k.chosen = scratch.Zeroed(k.chosen, len(in.Customers))
	// From a few customers over a long time to many over a short one.
	perCustomer := int32(float64(size) / k.between(fewestStretches, mostStretches))
	reach := max(int32(size), perCustomer*int32(len(in.Customers))/customersInReach)
	freed := 0
	for try := 0; freed < size && try < 4*size && len(p.stretches) < len(in.Customers); try++ {
		at := turn
		if try > 0 {
			at += k.rng.Int32N(2*reach+1) - reach
		}
		if at < 0 || int(at) >= len(in.Turns) || k.chosen[in.Slots[in.Turns[at]].Customer] {
			continue
		}
		st := k.stretchAt(p.whole, in.Turns[at], perCustomer)
		k.chosen[st.customer], p.stretches = true, append(p.stretches, st)
		// Orders that share a slot are little work to decide.
		slots, orders := st.to-st.from, in.Slots[st.to].First-in.Slots[st.from].First
		freed += int(slots+min(orders, ordersPerSlot*slots)) / 2
	}
	k.pickSingles(p, turn, int(float64(size)*singlesShare), prices, m)
	m.Add(len(in.Customers) / 4)
}

// between draws a number evenly on a logarithmic scale.
func (k *neighbourhood) between(least, most float64) float64 {
	return least * math.Pow(most/least, k.rng.Float64())
}

// stretchAt returns whole batches around a slot: at least two, and about that many orders.
func (k *neighbourhood) stretchAt(s *slotted.Solution, slot, orders int32) stretch {
	in := s.In
	st := stretch{customer: in.Slots[slot].Customer, from: slot + 1, to: slot}
	c := &in.Customers[st.customer]
	earlier := func() {
		st.from--
		for st.from > c.First && !s.Opens[st.from] {
			st.from--
		}
	}
	later := func() {
		st.to++
		for st.to < c.End && !s.Opens[st.to] {
			st.to++
		}
	}
	earlier()
	later()
	for grown := false; (!grown || in.Slots[st.to].First-in.Slots[st.from].First < orders) && st.to-st.from < c.End-c.First; grown = true {
		if st.to == c.End || st.from > c.First && k.rng.IntN(2) == 0 {
			earlier()
		} else {
			later()
		}
	}
	return st
}

// pickSingles frees that many orders near the turn whose penalty is closest to the price of their time.
func (k *neighbourhood) pickSingles(p *subproblem, turn int32, count int, prices *lagrange.Prices, m *work.Meter) {
	s, in := p.whole, p.whole.In
	reach := int32(float64(count) * k.between(leastSinglesReach, mostSinglesReach))
	k.near, k.values = k.near[:0], k.values[:0]
	for _, a := range in.Turns[max(0, turn-reach):min(int(turn+reach)+1, len(in.Turns))] {
		slot := &in.Slots[a]
		if k.chosen[slot.Customer] {
			continue
		}
		batch := s.BatchFor(slot.First)
		m.Add(10 + int(a-max(batch, in.Customers[slot.Customer].First))/2 + 15*int(slot.End-slot.First))
		for j := slot.First; j < slot.End && batch != slotted.LateBatch; j++ {
			r := in.Rates[j]
			if s.BatchOf[j] > a || in.Orders[j].Promised {
				continue
			}
			regret := r.Penalty - prices.Unit(batch)*r.Processing
			if s.BatchOf[j] == slotted.LateBatch {
				regret = -regret
			} else if s.LateCount[slot.Customer] == 0 {
				regret += float64(in.Customers[slot.Customer].LateDelivery)
			}
			regret *= 1 + singlesNoise*k.rng.Float64()
			k.near, k.values = append(k.near, candidate{j, regret}), append(k.values, regret)
		}
	}
	if len(k.near) > count {
		q := scratch.QuotaOf(k.values, count)
		k.near = slices.DeleteFunc(k.near, func(d candidate) bool { return !q.Admits(d.regret) })
	}
	for _, d := range k.near {
		p.singles = append(p.singles, slotted.Assignment{Order: d.order, Batch: s.BatchFor(d.order)})
	}
}
