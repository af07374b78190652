package anneal

import (
	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/general/tariff"
)

// The moves in this file change which orders travel together.

// transfer moves an order to another batch of its customer.
func (c *chain) transfer(b *sequence.Batch, t *tariff.Term) bool {
	return c.transferTo(b, t, c.sibling(b, t))
}

func (c *chain) transferTo(b *sequence.Batch, t *tariff.Term, other *sequence.Batch) bool {
	if other == nil || !c.fits(other, t.Load) {
		return false
	}
	grown := c.without(other, nil)
	if !c.join(grown, t, other.Place, other.Place+1) {
		return false
	}
	c.state.Replace(b, c.without(b, t))
	c.state.Replace(other, grown)
	return true
}

// trade swaps an order with one in another batch of its customer.
func (c *chain) trade(b *sequence.Batch, t *tariff.Term) bool {
	other := c.sibling(b, t)
	if other == nil {
		return false
	}
	u := c.anyOf(other)
	if !c.fits(other, t.Load-u.Load) || !c.fits(b, u.Load-t.Load) {
		return false
	}
	here, there := c.without(b, t), c.without(other, u)
	if !c.join(here, u, b.Place, b.Place+1) || !c.join(there, t, other.Place, other.Place+1) {
		return false
	}
	c.state.Replace(b, here)
	c.state.Replace(other, there)
	return true
}

// migrate moves a batch to another machine, as far as that can make its orders. The rest join another batch, or stay.
func (c *chain) migrate(b *sequence.Batch, t *tariff.Term) bool {
	terms := c.table.Terms(t.Order)
	there := &terms[c.random.below(len(terms))]
	if there == t || c.barred[there.Machine] || len(b.Orders) == 1 {
		return false
	}
	place := c.state.PlaceAt(there.Machine, c.state.Ready(b))
	var host, keeper *sequence.Batch
	if c.random.oneIn(2) {
		direction := c.random.direction()
		host = c.state.Next(there.Machine, place+min(direction, 0), direction, b.Customer)
	}
	moved, rest, restPlace := c.state.Draft(there.Machine, b.Customer), c.state.Draft(b.Machine, b.Customer), b.Place
	if host != nil {
		moved.Orders = append(moved.Orders, host.Orders...)
		if c.random.oneIn(2) {
			place = host.Place
		}
	}
	if !c.random.oneIn(3) {
		direction := c.random.direction()
		if keeper = c.state.Next(b.Machine, b.Place+direction, direction, b.Customer); keeper != nil {
			rest.Orders, restPlace = append(rest.Orders, keeper.Orders...), keeper.Place
		}
	}
	for _, u := range b.Orders {
		if !c.join(moved, u, place, place) {
			c.join(rest, u, restPlace, restPlace+1)
		}
	}
	c.state.Remove(b)
	if keeper != nil {
		c.state.Remove(keeper)
	}
	c.state.Insert(rest, restPlace)
	if host != nil {
		c.state.Remove(host)
	}
	c.state.Insert(moved, place)
	return true
}

// reshare shares the orders of two batches anew, the pressing ones first, and moves one of the two.
func (c *chain) reshare(b *sequence.Batch, t *tariff.Term) bool {
	other := c.sibling(b, t)
	if other == nil {
		return false
	}
	place := max(0, min(b.Place+c.random.direction()*c.random.distance(32), c.state.Len(b.Machine)))
	ready, _ := c.state.Start(b.Machine, place)
	ready += t.Processing
	here, there := c.state.Draft(b.Machine, b.Customer), c.state.Draft(other.Machine, b.Customer)
	otherReady := c.state.Ready(other)
	sooner, later := min(ready, otherReady), max(ready, otherReady)
	bar := c.haste(t, sooner, later)
	for _, u := range b.Orders {
		h := c.haste(u, sooner, later)
		if (h >= bar && h > 0) == (ready < otherReady) || !c.join(there, u, other.Place, other.Place+1) {
			c.join(here, u, place, place)
		}
	}
	for _, u := range other.Orders {
		h := c.haste(u, sooner, later)
		if (h >= bar && h > 0) != (ready < otherReady) || !c.join(here, u, place, place) {
			c.join(there, u, other.Place, other.Place+1)
		}
	}
	c.state.Remove(b)
	c.state.Replace(other, there)
	c.state.Insert(here, place)
	return true
}

// counterTransfer transfers an order, and one of another customer the opposite way, which keeps full days full.
func (c *chain) counterTransfer(b *sequence.Batch, t *tariff.Term) bool {
	other := c.sibling(b, t)
	if other == nil {
		return false
	}
	place := other.Place + c.random.direction()*c.random.distance(8)
	if place < 0 || place >= c.state.Len(other.Machine) {
		return false
	}
	second := c.state.At(other.Machine, place)
	if second.Customer == b.Customer {
		return false
	}
	direction, from := c.random.direction(), b.Place
	if b.Machine == other.Machine {
		if direction = 1; b.Place < other.Place {
			direction = -1
		}
		from = place + direction
	}
	back := c.state.Next(b.Machine, from, direction, second.Customer)
	return back != nil && c.transferTo(b, t, other) && c.transferTo(second, c.anyOf(second), back)
}

// detach gives an order a batch of its own.
func (c *chain) detach(b *sequence.Batch, t *tariff.Term) bool {
	if len(b.Orders) == 1 {
		return false
	}
	to := c.spotFor(b, t)
	alone := c.state.Draft(to.machine, b.Customer)
	c.join(alone, t, to.place, to.place)
	c.state.Replace(b, c.without(b, t))
	c.state.Insert(alone, to.place)
	return true
}

// haste returns what an order gains, for each unit of its time, by being ready at one time and not at a later one.
func (c *chain) haste(t *tariff.Term, sooner, later int64) float64 {
	c.work += 10
	gain := float64(t.At(later) - t.At(sooner))
	if t.Promised && later > t.Deadline {
		gain += c.state.Fine()
	}
	return gain / float64(t.Processing+1)
}

// divide returns what is left of a batch after a draft, which will stand at a
// place and be ready at about a time, has taken the orders that suit it as well as t does.
func (c *chain) divide(b *sequence.Batch, t *tariff.Term, draft *sequence.Batch, place, next int, ready int64) *sequence.Batch {
	rest, now := c.state.Draft(b.Machine, b.Customer), c.state.Ready(b)
	ready = min(ready, c.table.Horizon(b.Machine))
	sooner, later := min(now, ready), max(now, ready)
	bar := c.haste(t, sooner, later)
	for _, u := range b.Orders {
		suits := u == t
		if !suits && !c.fixed[u.Order] {
			haste := c.haste(u, sooner, later)
			suits = ready < now && haste >= bar && haste > 0 && u.Release < ready || ready >= now && haste <= bar
		}
		if !suits || !c.join(draft, u, place, next) {
			rest.Orders = append(rest.Orders, u)
		}
	}
	return rest
}

// split opens a batch for an order, and for the others of its batch that are as pressing, or as little.
func (c *chain) split(b *sequence.Batch, t *tariff.Term) bool {
	if len(b.Orders) < 3 {
		return false
	}
	to := c.spotFor(b, t)
	start, _ := c.state.Start(to.machine, to.place)
	draft := c.state.Draft(to.machine, b.Customer)
	c.state.Replace(b, c.divide(b, t, draft, to.place, to.place, start+t.Processing))
	c.state.Insert(draft, to.place)
	return true
}

// pour moves an order to another batch of its customer, with those that are as pressing, or as little.
// That batch may move as it takes them.
func (c *chain) pour(b *sequence.Batch, t *tariff.Term) bool {
	other := c.sibling(b, t)
	if other == nil || !c.fits(other, t.Load) {
		return false
	}
	place, next, ready := other.Place, other.Place+1, c.state.Ready(other)
	if c.random.oneIn(2) {
		place = max(0, min(place+c.random.direction()*c.random.distance(16), c.state.Len(other.Machine)))
		next = place
		ready, _ = c.state.Start(other.Machine, place)
		ready += t.Processing
	}
	grown := c.without(other, nil)
	c.state.Replace(b, c.divide(b, t, grown, place, next, ready))
	c.state.Remove(other)
	c.state.Insert(grown, place)
	return true
}

// merge joins two batches of a customer, in the place of one or somewhere between.
func (c *chain) merge(b *sequence.Batch, t *tariff.Term) bool {
	other := c.sibling(b, t)
	if other == nil || !c.fits(other, b.Load()) {
		return false
	}
	place, next := other.Place, other.Place+1
	if b.Machine == other.Machine && c.random.oneIn(2) {
		low, high := min(b.Place, other.Place), max(b.Place, other.Place)
		place = low + 1 + c.random.below(high-low)
		next = place
	}
	both := c.without(other, nil)
	for _, u := range b.Orders {
		if !c.join(both, u, place, next) {
			return false
		}
	}
	c.state.Remove(b)
	c.state.Remove(other)
	c.state.Insert(both, place)
	return true
}

// dissolve shares a batch's orders between two others of its customer.
func (c *chain) dissolve(b *sequence.Batch, t *tariff.Term) bool {
	if len(b.Orders) == 1 {
		return false
	}
	first, second := c.sibling(b, t), c.sibling(b, t)
	if first == nil || second == nil || first == second {
		return false
	}
	if c.state.Ready(first) > c.state.Ready(second) {
		first, second = second, first
	}
	horizon := c.table.Horizon(b.Machine)
	sooner, later := min(c.state.Ready(first), horizon), min(c.state.Ready(second), horizon)
	bar := c.haste(t, sooner, later)
	early, late := c.without(first, nil), c.without(second, nil)
	for _, u := range b.Orders {
		haste := c.haste(u, sooner, later)
		if haste >= bar && haste > 0 && c.join(early, u, first.Place, first.Place+1) {
			continue
		}
		if !c.join(late, u, second.Place, second.Place+1) && !c.join(early, u, first.Place, first.Place+1) {
			return false
		}
	}
	c.state.Remove(b)
	c.state.Replace(first, early)
	c.state.Replace(second, late)
	return true
}

// recut cuts a batch after an order, or at its end joins the next to it. All
// orders keep their sequence, so this is the one move for those whose places are given.
func (c *chain) recut(b *sequence.Batch, t *tariff.Term) bool {
	head, tail := c.state.Draft(b.Machine, b.Customer), c.state.Draft(b.Machine, b.Customer)
	part := head
	for _, u := range b.Orders {
		if part.Orders = append(part.Orders, u); u == t {
			part = tail
		}
	}
	if b.Place+1 < c.state.Len(b.Machine) {
		next := c.state.At(b.Machine, b.Place+1)
		if next.Customer == b.Customer && (len(tail.Orders) == 0 || c.random.oneIn(2)) {
			if len(tail.Orders) == 0 {
				part = head
			}
			part.Orders = append(part.Orders, next.Orders...)
			c.state.Remove(next)
		}
	}
	c.state.Insert(head, b.Place)
	c.state.Replace(b, tail)
	return len(head.Orders) != len(b.Orders)
}
