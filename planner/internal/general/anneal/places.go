package anneal

import (
	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/general/tariff"
)

// machineFor returns an order on a machine to try: mostly its own, or else any that can make it.
func (c *chain) machineFor(t *tariff.Term) *tariff.Term {
	terms := c.table.Terms(t.Order)
	if len(terms) == 1 || c.random.oneIn(2) {
		return t
	}
	if there := &terms[c.random.below(len(terms))]; !c.barred[there.Machine] {
		return there
	}
	return t
}

// spotFor returns a spot to try for an order of a batch: near where it is, or near its deadline.
func (c *chain) spotFor(b *sequence.Batch, t *tariff.Term) spot {
	there := c.machineFor(t)
	machine, length := there.Machine, c.state.Len(there.Machine)
	var place int
	switch {
	case c.random.oneIn(6):
		place = c.state.PlaceAt(machine, there.Deadline) - c.random.distance(min(length, 8)) + 1
	case machine != b.Machine:
		place = c.state.PlaceAt(machine, c.state.Ready(b)) + c.random.direction()*(c.random.distance(min(length, 16))-1)
	case c.random.oneIn(2):
		place = b.Place + 1 + c.random.distance(length)
	default:
		place = b.Place - c.random.distance(length)
	}
	return spot{machine, max(0, min(place, length))}
}

// sibling returns another batch of the same customer to try for an order, mostly the one before or after. It may be nil.
func (c *chain) sibling(b *sequence.Batch, t *tariff.Term) *sequence.Batch {
	direction := c.random.direction()
	from := spot{b.Machine, b.Place + direction}
	if there := c.machineFor(t); there != t {
		from = spot{there.Machine, c.state.PlaceAt(there.Machine, c.state.Ready(b)) + min(direction, 0)}
	} else if c.random.oneIn(5) {
		from = c.spotFor(b, t)
		from.place += min(direction, 0)
	}
	other := c.state.Next(from.machine, from.place, direction, b.Customer)
	if other == nil {
		other = c.state.Next(from.machine, from.place-direction, -direction, b.Customer)
	}
	if other == b {
		return nil
	}
	return other
}

// anyOf returns one of a batch's orders.
func (c *chain) anyOf(b *sequence.Batch) *tariff.Term { return b.Orders[c.random.below(len(b.Orders))] }

// fits reports whether a batch of the plan can take that much more.
func (c *chain) fits(b *sequence.Batch, load int64) bool {
	truck := c.table.Problem.Customers[b.Customer].Truck
	return truck == 0 || b.Load()+load <= truck
}
