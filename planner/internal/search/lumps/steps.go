package lumps

import (
	"math"
	"slices"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// chains lists the steps that customers can take in a plan cheaper than the
// best, and prices them against potentials.
//
// A potential is any number put on a slot of a chain. If each step costs the
// potential it reaches less the one it leaves, then a customer's steps add up
// to its true cost less its first potential, whatever the potentials are.
type chains struct {
	in     *slotted.Instance
	prices lagrange.Table // its costs to go are where the potentials start

	// These are indexed as the table's costs are.
	base      []float64 // those costs; infinite in a chain that is ruled out
	reach     []int32   // the last slot worth covering by a batch opened here
	potential []float64

	list [][]limitedChain // per customer
}

// limitedChain is a chain and the most regret that a cheaper plan can have in it.
type limitedChain struct {
	lagrange.Chain
	budget float64
}

// reset starts afresh at these prices, which must have no pivots before their slots' levels.
func (c *chains) reset(in *slotted.Instance, prices *lagrange.Prices, ceiling float64, m *work.Meter) {
	c.in, c.prices.Prices = in, *prices
	c.prices.Fill(in, 0, ceiling, m)
	c.base = c.prices.Costs
	c.potential, c.reach = slices.Clone(c.base), make([]int32, len(c.base))
	c.list = make([][]limitedChain, len(in.Customers))
	for k := range c.list {
		for _, ch := range c.prices.ChainsOf(int32(k)) {
			c.list[k] = append(c.list[k], limitedChain{Chain: ch})
		}
	}
}

func (c *chains) of(customer int32) []limitedChain { return c.list[customer] }

// start returns the cheapest way for a customer to begin, by these costs, and its index.
func (c *chains) start(customer int32, costs []float64) (cost float64, index int) {
	cost = infinity
	for _, ch := range c.of(customer) {
		if at := ch.At + int(c.in.Customers[customer].First); ch.Entry+costs[at] < cost {
			cost, index = ch.Entry+costs[at], at
		}
	}
	return cost, index
}

// ruleOut drops the chains and batches that no plan within ceiling can use. A
// plan costs at least the price bound plus the regrets of its steps, and no
// regret is negative. It returns how many rows one pass over all steps takes.
func (c *chains) ruleOut(ceiling float64, m *work.Meter) (rows int64) {
	gap := ceiling + c.prices.Worth[0]
	for k := range c.in.Customers {
		cheapest, _ := c.start(int32(k), c.base)
		gap -= cheapest
	}
	var moves stepList
	for k, customer := range c.in.Customers {
		cheapest, _ := c.start(int32(k), c.base)
		for i := range c.of(int32(k)) {
			ch := &c.of(int32(k))[i]
			toGo := c.base[ch.At+int(customer.First):][:customer.End-customer.First+1]
			if ch.budget = gap - (ch.Entry + toGo[0] - cheapest); !(ch.budget >= 0) {
				for a := range toGo {
					toGo[a] = infinity
				}
			}
			for a := customer.First; a < customer.End && !m.Spent(); a++ {
				c.reach[ch.At+int(a)] = a - 1
				if toGo[a-customer.First] < infinity {
					c.reach[ch.At+int(a)] = c.furthest(ch, a, m)
					c.stepsAt(ch, a, c.base, &moves)
					rows += int64(len(moves.jumps) + len(moves.steps) + int(c.reach[ch.At+int(a)]-a+1))
				}
			}
		}
	}
	return rows
}

// furthest returns the last slot that a batch opened at a can cover within the chain's budget.
func (c *chains) furthest(ch *limitedChain, a int32, m *work.Meter) int32 {
	in, reach := c.in, a-1
	customer, price := &in.Customers[in.Slots[a].Customer], c.prices.Level[in.Slots[a].Level]
	sum := float64(customer.Delivery) + price*float64(customer.Setup) - c.base[ch.At+int(a)]
	for b := a; b < customer.End && !in.Slots[a].Overdue; b++ {
		s := &in.Slots[b]
		if ch.Mode != slotted.Punctual {
			sum += lagrange.SlotCost(in.Rates[s.First:s.End], price-ch.Terms.RiderPrice) + ch.Terms.RiderPrice*float64(s.Processing)
		} else if sum += price * float64(s.Processing); customer.Setup+in.Slots[a].Remaining-in.Slots[b+1].Remaining > in.Slots[a].Due {
			break
		}
		m.Add(20 + 4*int(s.End-s.First))
		regret := sum + c.base[ch.At+int(b)+1]
		if regret <= ch.budget {
			reach = b
		}
		if regret < infinity && c.prices.GoingOnSaves(customer, b) < regret-ch.budget || ch.Terms.Riders && b >= ch.Terms.LastTo {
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

// nowhere stands for the index of a potential where a step has none.
const nowhere = -1

// jump is a move of known length.
type jump struct {
	time     int64
	cost     float64
	to       int  // the index reached, or nowhere
	orLonger bool // riders add to its time
}

// step adds time to a batch at the cost take, or else pays late.
type step struct {
	time       int64
	take, late float64
	to         int // the index reached if the batch closes after this step, or nowhere
}

// stepsAt lists what a chain can do at slot a, against these potentials.
func (c *chains) stepsAt(ch *limitedChain, a int32, potential []float64, list *stepList) {
	in, s, from := c.in, &c.in.Slots[a], ch.At+int(a)
	customer, price, rider := &in.Customers[s.Customer], c.prices.Level[s.Level], ch.Terms.RiderPrice
	list.jumps, list.steps = list.jumps[:0], list.steps[:0]
	list.opens = float64(customer.Delivery) - potential[from]
	offer := func(time int64, cost float64, to int) {
		if cost+c.base[to]-c.base[from] <= ch.budget {
			list.jumps = append(list.jumps, jump{time: time, cost: cost + potential[to] - potential[from], to: to})
		}
	}
	if ch.Mode == slotted.Punctual {
		for b := a; b <= c.reach[from]; b++ {
			time := customer.Setup + s.Remaining - in.Slots[b+1].Remaining
			offer(time, float64(customer.Delivery)+price*float64(time), ch.At+int(b)+1)
		}
		return
	}
	if !s.Promised {
		offer(0, float64(s.Penalty)+rider*float64(s.Processing), from+1)
	}
	if last := c.prices.LastBatchCost(customer, a); ch.Terms.Riders && a >= ch.Terms.LastFrom && last-c.base[from] <= ch.budget {
		list.jumps = append(list.jumps, jump{time: customer.Setup + s.Remaining, cost: last - potential[from], to: nowhere, orLonger: true})
	}
	// Orders too clear-cut to go either way are bundled into one step per slot.
	sure := step{time: customer.Setup, take: price * float64(customer.Setup)}
	for b := a; b <= c.reach[from]; b++ {
		for j := in.Slots[b].First; j < in.Slots[b].End; j++ {
			r := in.Rates[j]
			take, late := price*r.Processing, r.Penalty+rider*r.Processing
			switch {
			case math.Abs(take-late) <= ch.budget:
				list.steps = append(list.steps, step{time: in.Orders[j].Processing, take: take, late: late, to: nowhere})
			case take < late:
				sure.time, sure.take = sure.time+in.Orders[j].Processing, sure.take+take
			default:
				sure.take += late
			}
		}
		if sure != (step{}) || len(list.steps) == 0 || list.steps[len(list.steps)-1].to != nowhere {
			list.steps, sure = append(list.steps, step{time: sure.time, take: sure.take, late: infinity}), step{}
		}
		list.steps[len(list.steps)-1].to = ch.At + int(b) + 1
	}
}
