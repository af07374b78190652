package anneal

import (
	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/general/tariff"
)

// The moves in this file change the places of whole batches.

// relocate moves a batch.
func (c *chain) relocate(b *sequence.Batch, t *tariff.Term) bool {
	to := c.spotFor(b, t)
	if to.machine == b.Machine && (to.place == b.Place || to.place == b.Place+1) {
		return false
	}
	moved := c.carried(b, to, to.place)
	if moved == nil {
		return false
	}
	c.state.Remove(b)
	c.state.Insert(moved, to.place)
	return true
}

// swap exchanges the places of two batches.
func (c *chain) swap(b *sequence.Batch, t *tariff.Term) bool {
	to := c.spotFor(b, t)
	if to.machine == b.Machine && to.place > b.Place {
		to.place--
	}
	if to == spotOf(b) || to.place == c.state.Len(to.machine) {
		return false
	}
	other := c.state.At(to.machine, to.place)
	back := c.carried(other, spotOf(b), b.Place+1)
	if back == nil {
		return false
	}
	moved := c.carried(b, to, to.place+1)
	if moved == nil {
		return false
	}
	c.state.Replace(b, back)
	c.state.Replace(other, moved)
	return true
}

// displace moves a batch, and one from near its new place to near its old one.
// Unlike swap, it lets each of the two choose its side of a day's end.
func (c *chain) displace(b *sequence.Batch, t *tariff.Term) bool {
	to := c.spotFor(b, t)
	place := to.place + c.random.direction()*c.random.distance(4)
	if place < 0 || place >= c.state.Len(to.machine) || (spot{to.machine, place}) == spotOf(b) {
		return false
	}
	other := c.state.At(to.machine, place)
	home := spot{b.Machine, max(0, min(b.Place+c.random.below(6)-2, c.state.Len(b.Machine)))}
	back, moved := c.carried(other, home, home.place), c.carried(b, to, to.place)
	if back == nil || moved == nil {
		return false
	}
	c.state.Remove(b)
	c.state.Remove(other)
	c.state.Insert(back, home.place)
	c.state.Insert(moved, to.place)
	return true
}

// longestRun is the most batches that move together.
const longestRun = 24

// relocateRun moves several batches that follow each other: those of one family, or any few.
func (c *chain) relocateRun(b *sequence.Batch, t *tariff.Term) bool {
	from, to := c.runAround(b)
	if to-from < 2 {
		return false
	}
	target := c.spotFor(b, t)
	if target.machine == b.Machine {
		if target.place > b.Place {
			target.place = min(target.place+to-b.Place-1, c.state.Len(b.Machine))
		} else {
			target.place = max(target.place+from-b.Place, 0)
		}
	}
	target.place = c.familyEdge(target)
	if target.machine == b.Machine && from <= target.place && target.place <= to {
		return false
	}
	for place := from; place < to; place++ {
		c.state.Remove(c.state.At(b.Machine, place))
	}
	for place := from; place < to; place++ {
		moved := c.state.At(b.Machine, place)
		if target.machine != b.Machine {
			if moved = c.carried(moved, target, target.place); moved == nil {
				return false
			}
		}
		c.state.Insert(moved, target.place)
	}
	return true
}

// runAround returns the places of a run that holds a batch, the last excluded.
func (c *chain) runAround(b *sequence.Batch) (from, to int) {
	from, to = b.Place, b.Place+1
	length := c.state.Len(b.Machine)
	if !c.families || c.random.oneIn(4) {
		return from, min(length, to+1+c.random.below(3))
	}
	sides := c.random.below(4)
	for sides != 0 && to-from < longestRun && c.continues(b.Machine, from) {
		from--
	}
	for sides != 1 && to-from < longestRun && c.continues(b.Machine, to) {
		to++
	}
	return from, to
}

// continues reports whether the batch in a place begins with the family that the machine has.
func (c *chain) continues(machine, place int) bool {
	c.work += 2
	lead := c.leadAt(machine, place)
	_, family := c.state.Start(machine, place)
	return lead != nil && lead.Family == family
}

// familyEdge returns a place near a spot that does not cut a run of one family in two, if there is one.
func (c *chain) familyEdge(at spot) int {
	direction := c.random.direction()
	for n := 0; c.families && n < longestRun && c.continues(at.machine, at.place); n++ {
		at.place += direction
	}
	return at.place
}

// regroup moves a batch next to one that ends with the family that it begins with.
func (c *chain) regroup(b *sequence.Batch, t *tariff.Term) bool {
	if b.Lead() == nil {
		return false
	}
	to, direction := c.spotFor(b, t), c.random.direction()
	for range 2 * longestRun {
		c.work++
		_, family := c.state.Start(to.machine, to.place)
		own := to.machine == b.Machine && (to.place == b.Place || to.place == b.Place+1)
		if family == b.Lead().Family && !own {
			moved := c.carried(b, to, to.place)
			if moved == nil {
				return false
			}
			c.state.Remove(b)
			c.state.Insert(moved, to.place)
			return true
		}
		if to.place += direction; to.place < 0 || to.place > c.state.Len(to.machine) {
			break
		}
	}
	return false
}
