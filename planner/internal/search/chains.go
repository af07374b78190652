package search

import (
	"math"
	"slices"
)

// chain is one customer's slots in one mode, kept from start to end.
type chain struct {
	at       int // plus a slot gives that slot's index in the chains' tables
	terms    lateTerms
	punctual bool
	entry    float64 // the cost of choosing this mode
	budget   float64 // the most regret that a cheaper plan can have in this mode
}

// chains lists the steps that customers can take in a plan cheaper than the
// best, and prices them against potentials.
//
// A potential is any number put on a slot of a chain. If each step costs the
// potential it reaches less the one it leaves, then a customer's steps add up
// to its true cost less its first potential, whatever the potentials are.
type chains struct {
	in     *instance
	prices priceTable // its costs to go are where the potentials start
	base   []float64  // those costs, in one table; infinite in a chain that is ruled out
	reach  []int32    // the last slot worth covering by a batch opened here
	list   []chain
	first  []int32 // per customer, into list

	potential []float64
	shifted   priceTable // the potentials as a table for a sweep
}

// reset starts afresh at these prices.
func (c *chains) reset(in *instance, price []float64, ceiling float64, m *meter) {
	var l lanes
	l.assign(in)
	c.in, c.prices.price = in, slices.Clone(price)
	t, slots := &c.prices, len(in.slots)
	t.fill(in, &l, 0, ceiling, m)
	c.base = slices.Concat(t.punctual, t.paid, t.rideCosts)
	c.potential, c.reach = slices.Clone(c.base), make([]int32, len(c.base))
	c.shifted = *t
	c.shifted.punctual, c.shifted.paid, c.shifted.rideCosts = c.potential[:slots], c.potential[slots:2*slots], c.potential[2*slots:]
	c.shifted.worth, c.shifted.behind = nil, nil
	c.list, c.first = nil, []int32{0}
	for k, customer := range in.customers {
		c.list = append(c.list, chain{punctual: true}, chain{at: slots, entry: float64(customer.lateDelivery)})
		for _, r := range t.ridesOf(int32(k)) {
			c.list = append(c.list, chain{at: 2*slots + r.at - int(customer.first), terms: r.terms})
		}
		c.first = append(c.first, int32(len(c.list)))
	}
}

func (c *chains) of(customer int32) []chain { return c.list[c.first[customer]:c.first[customer+1]] }

// start returns the cheapest way for a customer to begin, by these costs, and its index.
func (c *chains) start(customer int32, costs []float64) (cost float64, index int) {
	cost = infinity
	for _, ch := range c.of(customer) {
		if at := ch.at + int(c.in.customers[customer].first); ch.entry+costs[at] < cost {
			cost, index = ch.entry+costs[at], at
		}
	}
	return cost, index
}

// ruleOut drops the chains and batches that no plan within ceiling can use. A
// plan costs at least the price bound plus the regrets of its steps, and no
// regret is negative. It returns how many rows one pass over all steps takes.
func (c *chains) ruleOut(ceiling float64, m *meter) (rows int64) {
	gap := ceiling + c.prices.worth[0]
	for k := range c.in.customers {
		cheapest, _ := c.start(int32(k), c.base)
		gap -= cheapest
	}
	var moves stepList
	for k, customer := range c.in.customers {
		cheapest, _ := c.start(int32(k), c.base)
		for i := range c.of(int32(k)) {
			ch := &c.of(int32(k))[i]
			toGo := c.base[ch.at+int(customer.first):][:customer.end-customer.first+1]
			if ch.budget = gap - (ch.entry + toGo[0] - cheapest); !(ch.budget >= 0) {
				for a := range toGo {
					toGo[a] = infinity
				}
			}
			for a := customer.first; a < customer.end && !m.spent(); a++ {
				c.reach[ch.at+int(a)] = a - 1
				if toGo[a-customer.first] < infinity {
					c.reach[ch.at+int(a)] = c.furthest(ch, a, m)
					c.stepsAt(ch, a, c.base, &moves)
					rows += int64(len(moves.jumps) + len(moves.steps) + int(c.reach[ch.at+int(a)]-a+1))
				}
			}
		}
	}
	return rows
}

// furthest returns the last slot that a batch opened at a can cover within the chain's budget.
func (c *chains) furthest(ch *chain, a int32, m *meter) int32 {
	in, reach := c.in, a-1
	customer, price := &in.customers[in.slots[a].customer], c.prices.price[in.slots[a].level]
	sum := float64(customer.delivery) + price*float64(customer.setup) - c.base[ch.at+int(a)]
	for b := a; b < customer.end && !in.slots[a].overdue; b++ {
		s := &in.slots[b]
		if !ch.punctual {
			sum += slotCost(in.rates[s.first:s.end], price-ch.terms.riderPrice) + ch.terms.riderPrice*float64(s.processing)
		} else if sum += price * float64(s.processing); customer.setup+in.slots[a].remaining-in.slots[b+1].remaining > in.slots[a].due {
			break
		}
		m.add(20 + 4*int(s.end-s.first))
		regret := sum + c.base[ch.at+int(b)+1]
		if regret <= ch.budget {
			reach = b
		}
		if regret < infinity && c.prices.goingOnSaves(customer, b) < regret-ch.budget || ch.terms.riders && b >= ch.terms.lastTo {
			break
		}
	}
	return reach
}

// stepList is all that a chain can do at one slot.
type stepList struct {
	jumps []jump
	steps []step // the orders of a batch that may leave some late, one after another
	opens float64
}

// jump is a move of known length.
type jump struct {
	time     int64
	cost     float64
	to       int  // the index reached, or none
	orLonger bool // riders add to its time
}

// step adds time to a batch at the cost take, or else pays late.
type step struct {
	time       int64
	take, late float64
	to         int // the index reached if the batch closes after this step, or none
}

// stepsAt lists what a chain can do at slot a, against these potentials.
func (c *chains) stepsAt(ch *chain, a int32, potential []float64, list *stepList) {
	in, s, from := c.in, &c.in.slots[a], ch.at+int(a)
	customer, price, rider := &in.customers[s.customer], c.prices.price[s.level], ch.terms.riderPrice
	list.jumps, list.steps = list.jumps[:0], list.steps[:0]
	list.opens = float64(customer.delivery) - potential[from]
	offer := func(time int64, cost float64, to int) {
		if cost+c.base[to]-c.base[from] <= ch.budget {
			list.jumps = append(list.jumps, jump{time: time, cost: cost + potential[to] - potential[from], to: to})
		}
	}
	if ch.punctual {
		for b := a; b <= c.reach[from]; b++ {
			time := customer.setup + s.remaining - in.slots[b+1].remaining
			offer(time, float64(customer.delivery)+price*float64(time), ch.at+int(b)+1)
		}
		return
	}
	if !s.promised {
		offer(0, float64(s.penalty)+rider*float64(s.processing), from+1)
	}
	if last := c.prices.lastBatchCost(customer, a); ch.terms.riders && a >= ch.terms.lastFrom && last-c.base[from] <= ch.budget {
		list.jumps = append(list.jumps, jump{time: customer.setup + s.remaining, cost: last - potential[from], to: none, orLonger: true})
	}
	// Orders too clear-cut to go either way are bundled into one step per slot.
	sure := step{time: customer.setup, take: price * float64(customer.setup)}
	for b := a; b <= c.reach[from]; b++ {
		for j := in.slots[b].first; j < in.slots[b].end; j++ {
			r := in.rates[j]
			take, late := price*r.processing, r.penalty+rider*r.processing
			switch {
			case math.Abs(take-late) <= ch.budget:
				list.steps = append(list.steps, step{time: in.orders[j].processing, take: take, late: late, to: none})
			case take < late:
				sure.time, sure.take = sure.time+in.orders[j].processing, sure.take+take
			default:
				sure.take += late
			}
		}
		if sure != (step{}) || len(list.steps) == 0 || list.steps[len(list.steps)-1].to != none {
			list.steps, sure = append(list.steps, step{time: sure.time, take: sure.take, late: infinity}), step{}
		}
		list.steps[len(list.steps)-1].to = ch.at + int(b) + 1
	}
}
