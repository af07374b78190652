package search

import (
	"math"
	"math/rand/v2"
	"slices"
)

// picker chooses which orders of a plan to free.
type picker struct {
	rng    *rand.Rand
	chosen []bool // per customer: it has a stretch
	near   []doubt
	values []float64
}

// around frees about size orders in stretches near a turn, beginning with that
// turn's customer, and the most doubtful single orders of the other customers.
func (k *picker) around(p *part, turn int32, size int, price []float64, m *meter) {
	in := p.whole.in
	k.chosen = zeroed(k.chosen, len(in.customers))
	// From a few customers over a long time to many over a short one.
	perCustomer := int32(float64(size) / k.between(fewestStretches, mostStretches))
	reach := max(int32(size), perCustomer*int32(len(in.customers))/customersInReach)
	freed := 0
	for try := 0; freed < size && try < 4*size && len(p.stretches) < len(in.customers); try++ {
		at := turn
		if try > 0 {
			at += k.rng.Int32N(2*reach+1) - reach
		}
		if at < 0 || int(at) >= len(in.turns) || k.chosen[in.slots[in.turns[at]].customer] {
			continue
		}
		st := k.stretchAt(p.whole, in.turns[at], perCustomer)
		k.chosen[st.customer], p.stretches = true, append(p.stretches, st)
		// Orders that share a slot are little work to decide.
		slots, orders := st.to-st.from, in.slots[st.to].first-in.slots[st.from].first
		freed += int(slots+min(orders, ordersPerSlot*slots)) / 2
	}
	k.pickSingles(p, turn, int(float64(size)*singlesShare), price, m)
	m.add(len(in.customers) / 4)
}

// between draws a number evenly on a logarithmic scale.
func (k *picker) between(least, most float64) float64 {
	return least * math.Pow(most/least, k.rng.Float64())
}

// stretchAt returns whole batches around a slot: at least two, and about that many orders.
func (k *picker) stretchAt(s *solution, slot, orders int32) stretch {
	in := s.in
	st := stretch{customer: in.slots[slot].customer, from: slot + 1, to: slot}
	c := &in.customers[st.customer]
	earlier := func() {
		st.from--
		for st.from > c.first && !s.named[st.from] {
			st.from--
		}
	}
	later := func() {
		st.to++
		for st.to < c.end && !s.named[st.to] {
			st.to++
		}
	}
	earlier()
	later()
	for grown := false; (!grown || in.slots[st.to].first-in.slots[st.from].first < orders) && st.to-st.from < c.end-c.first; grown = true {
		if st.to == c.end || st.from > c.first && k.rng.IntN(2) == 0 {
			earlier()
		} else {
			later()
		}
	}
	return st
}

// pickSingles frees that many orders near the turn whose penalty is closest to the price of their time.
func (k *picker) pickSingles(p *part, turn int32, count int, price []float64, m *meter) {
	s, in := p.whole, p.whole.in
	reach := int32(float64(count) * k.between(leastSinglesReach, mostSinglesReach))
	k.near, k.values = k.near[:0], k.values[:0]
	for _, a := range in.turns[max(0, turn-reach):min(int(turn+reach)+1, len(in.turns))] {
		slot := &in.slots[a]
		if k.chosen[slot.customer] {
			continue
		}
		batch := s.batchFor(slot.first)
		m.add(10 + int(a-max(batch, in.customers[slot.customer].first))/2 + 15*int(slot.end-slot.first))
		for j := slot.first; j < slot.end && batch != lateBatch; j++ {
			r := in.rates[j]
			if s.host[j] > a || in.orders[j].promised {
				continue
			}
			regret := r.penalty - price[in.slots[batch].level]*r.processing
			if s.host[j] == lateBatch {
				regret = -regret
			} else if s.late[slot.customer] == 0 {
				regret += float64(in.customers[slot.customer].lateDelivery)
			}
			regret *= 1 + singlesNoise*k.rng.Float64()
			k.near, k.values = append(k.near, doubt{j, regret}), append(k.values, regret)
		}
	}
	if len(k.near) > count {
		q := quotaOf(k.values, count)
		k.near = slices.DeleteFunc(k.near, func(d doubt) bool { return !q.admits(d.regret) })
	}
	for _, d := range k.near {
		p.singles = append(p.singles, hosting{d.order, s.batchFor(d.order)})
	}
}
