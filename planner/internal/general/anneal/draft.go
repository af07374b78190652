package anneal

import (
	"math"
	"slices"

	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
)

// spot is a place on a machine, before the batch that is there now.
type spot struct{ machine, place int }

func spotOf(b *sequence.Batch) spot { return spot{b.Machine, b.Place} }

// without returns a draft of a batch that lacks one order, or none if that is nil.
func (c *chain) without(b *sequence.Batch, order *tariff.Term) *sequence.Batch {
	draft := c.state.Draft(b.Machine, b.Customer)
	for _, t := range b.Orders {
		if t != order {
			draft.Orders = append(draft.Orders, t)
		}
	}
	return draft
}

// termOn returns the same order on a machine, or nil.
func (c *chain) termOn(t *tariff.Term, machine int) *tariff.Term {
	if t.Machine == machine {
		return t
	}
	c.work += 8
	return c.table.Term(t.Order, machine)
}

// join adds an order to a draft that will stand at a place, where it loses the
// least time. It reports whether the draft's machine can make the order.
func (c *chain) join(draft *sequence.Batch, t *tariff.Term, place, next int) bool {
	if t = c.termOn(t, draft.Machine); t == nil {
		return false
	}
	index := len(draft.Orders)
	switch {
	case c.families && index > 0:
		index = c.cheapestIndex(draft, t, place, next)
	case c.releases:
		// Without families, no sequence is done sooner than the one by when each can begin its setup.
		for ; index > 0; index-- {
			if before := draft.Orders[index-1]; c.fixed[before.Order] || before.Release-before.Setup <= t.Release-t.Setup {
				break
			}
		}
	}
	draft.Orders = append(draft.Orders, t)
	if index < len(draft.Orders)-1 {
		copy(draft.Orders[index+1:], draft.Orders[index:])
		draft.Orders[index] = t
	}
	c.work += 3
	return true
}

// cheapestIndex returns where in a draft an order adds the least changeover and
// wait. The draft is to stand at one place, and before the batch at next.
func (c *chain) cheapestIndex(draft *sequence.Batch, t *tariff.Term, place, next int) int {
	now, family := c.state.Start(draft.Machine, place)
	now += c.table.Problem.Customers[draft.Customer].Setup
	best, least := 0, int64(math.MaxInt64)
	for i := 0; i <= len(draft.Orders); i++ {
		var after *tariff.Term
		if i < len(draft.Orders) {
			after = draft.Orders[i]
		} else {
			after = c.leadAt(draft.Machine, next)
		}
		lost := max(c.table.Changeover(family, t), t.Release-now)
		if after != nil {
			direct := c.table.Changeover(family, after)
			if t.Family != shop.NoFamily {
				lost += c.table.Changeover(t.Family, after) - direct
			}
			now = max(now+direct, after.Release) + after.Processing
			if after.Family != shop.NoFamily {
				family = after.Family
			}
		}
		if lost <= least && (i == len(draft.Orders) || !c.fixed[after.Order]) {
			best, least = i, lost
		}
	}
	c.work += 8 + 6*len(draft.Orders)
	return best
}

// leadAt returns the first order with a family of the batch in a place, or nil.
func (c *chain) leadAt(machine, place int) *tariff.Term {
	if place >= c.state.Len(machine) {
		return nil
	}
	return c.state.At(machine, place).Lead()
}

// carried returns a batch as it would stand at another spot, before the batch
// at next, or nil if that machine cannot make it. Now and then its orders take a
// new sequence, to suit the families of its new neighbours.
func (c *chain) carried(b *sequence.Batch, to spot, next int) *sequence.Batch {
	rearrange := c.families && len(b.Orders) > 1 && len(b.Orders) <= mostRearranged && c.random.oneIn(2)
	if to.machine == b.Machine && !rearrange {
		return b
	}
	draft := c.state.Draft(to.machine, b.Customer)
	for _, t := range b.Orders {
		if t = c.termOn(t, to.machine); t == nil {
			return nil
		}
		if rearrange {
			c.join(draft, t, to.place, next)
		} else {
			draft.Orders = append(draft.Orders, t)
		}
	}
	return draft
}

// mostRearranged is the size of a batch up to which building its sequence anew pays.
const mostRearranged = 6

// rearrange moves one order, or the run of its family, to another place within its batch.
func (c *chain) rearrange(b *sequence.Batch, t *tariff.Term) bool {
	from := slices.Index(b.Orders, t)
	to := from + 1
	if t.Family != shop.NoFamily && !c.random.oneIn(4) {
		for from > 0 && b.Orders[from-1].Family == t.Family {
			from--
		}
		for to < len(b.Orders) && b.Orders[to].Family == t.Family {
			to++
		}
	}
	others := len(b.Orders) - (to - from)
	if others == 0 {
		return false
	}
	index := c.random.below(others)
	if index >= from {
		index++
	}
	draft := c.state.Draft(b.Machine, b.Customer)
	draft.Orders = append(append(draft.Orders, b.Orders[:from]...), b.Orders[to:]...)
	draft.Orders = slices.Insert(draft.Orders, index, b.Orders[from:to]...)
	c.state.Replace(b, draft)
	return true
}
