package search

import (
	"cmp"
	"slices"
)

// move is one step of the customer whose turn it is: a batch, or a skipped slot.
type move struct {
	time, cost int64
	full       int64   // the least time at which it may end
	rise       float64 // of the bound under table 0
	batch      link    // zero for a skip
	to         state
}

// menu holds the moves from one state, in runs that lead to the same state.
// The runs, and the moves within each, go by rising bound.
type menu struct {
	from             state
	floor            float64 // the least bound under table 0 of a node in that state
	earliest, latest int64   // the least and the most time of one
	moves            []move
	runs             []run
}

type run struct{ start, end int32 }

// chooser draws up the menus of one turn.
type chooser struct {
	batcher
	bounds *bounds
	menus  []menu
	menuOf []int32 // per state; holds only for the states of this turn

	slot    int32
	cutoff  float64
	offered int
	lowest  float64 // the least bound lost to a narrowed list of batches
}

// survey starts a menu for each state of the slot's customer among the waiting groups.
func (c *chooser) survey(waiting []*page, slot int32) {
	c.slot, c.menus = slot, c.menus[:0]
	c.menuOf = append(c.menuOf, make([]int32, max(0, len(c.bounds.places)-len(c.menuOf)))...)
	lanes, lane := len(c.bounds.lanes.leader), c.bounds.lanes.lane[c.in.slots[slot].customer]
	for _, p := range waiting {
		for i, g := range p.groups {
			m := c.menuFor(p.key(i, lanes)[lane])
			if g.floor < m.floor {
				m.floor = g.floor
			}
			m.earliest = min(m.earliest, p.nodes[p.start(i)].time)
			m.latest = max(m.latest, p.nodes[g.end-1].time)
		}
		c.meter.add(5 * len(p.groups))
	}
}

func (c *chooser) menuFor(from state) *menu {
	if at := int(c.menuOf[from]); at < len(c.menus) && c.menus[at].from == from {
		return &c.menus[at]
	}
	c.menuOf[from] = int32(len(c.menus))
	c.menus = slices.Grow(c.menus, 1)[:len(c.menus)+1] // keeps the old menu's memory
	m := &c.menus[len(c.menus)-1]
	m.from, m.floor, m.earliest, m.latest = from, infinity, c.in.slots[c.slot].due, 0
	return m
}

// choose lists every move that keeps some node within cutoff, and reports whether it ran to the end.
func (c *chooser) choose(cutoff float64) bool {
	c.cutoff, c.lowest, c.offered = cutoff, infinity, 0
	s := &c.in.slots[c.slot]
	customer, table := &c.in.customers[s.customer], c.bounds.tables[0]
	for i := range c.menus {
		m := &c.menus[i]
		m.moves = m.moves[:0]
		c.offerSkips(m)
		if !s.overdue {
			c.offerWholeBatches(m)
		}
	}
	if !s.overdue {
		request := batchRequest{slot: c.slot, table: table, toGo: table.paid[customer.first:]}
		if !c.offerBatches(request, paid) {
			return false
		}
		for _, r := range table.ridesOf(s.customer) {
			request.riderPrice, request.toGo = r.terms.riderPrice, table.rideCosts[r.at:]
			if r.terms.lastTo > c.slot && !c.offerBatches(request, riding) {
				return false
			}
		}
	}
	for i := range c.menus {
		c.arrange(&c.menus[i])
	}
	return true
}

// rise returns what a move to that place adds to the bound under table 0.
func (c *chooser) rise(m *menu, to place, time, cost int64) float64 {
	table := c.bounds.tables[0]
	return float64(cost) + table.price[c.in.slots[c.slot].level]*float64(time) + table.toGo(to) - c.bounds.row(c.bounds.toGo, int32(m.from))[0]
}

func (c *chooser) offer(m *menu, to place, time, cost int64, batch link) {
	var full int64
	if batch != 0 {
		full = c.fullAt(c.slot, to.slot)
	}
	if m.latest+time < full {
		return
	}
	if rise := c.rise(m, to, time, cost); m.floor+rise <= c.cutoff {
		m.moves = append(m.moves, move{full: full, time: time, cost: cost, rise: rise, batch: batch, to: c.bounds.stateAt(to)})
		c.offered++
	}
	c.meter.add(20)
	if to.mode == riding {
		c.meter.add(60)
	}
}

// offerSkips sends all the slot's orders late.
func (c *chooser) offerSkips(m *menu) {
	s, at := &c.in.slots[c.slot], c.bounds.places[m.from]
	customer := &c.in.customers[s.customer]
	if s.promised {
		return
	}
	switch {
	case at.mode == paid:
		c.offer(m, place{slot: c.slot + 1, mode: paid}, 0, s.penalty, 0)
	case at.mode == punctual || c.slot+1 == customer.end:
		// Riders that give up at the last slot match a node that paid earlier.
		// No proof needs this move, but it keeps a narrow sweep from dying out.
		c.offer(m, place{slot: c.slot + 1, mode: paid}, 0, s.penalty+customer.lateDelivery, 0)
	}
	if at.mode != paid && customer.mayRide {
		c.offer(m, place{slot: c.slot + 1, mode: riding, carried: at.carried + s.processing}, 0, s.penalty, 0)
	}
}

// offerWholeBatches opens the batches that leave no order late.
func (c *chooser) offerWholeBatches(m *menu) {
	slots, at := c.in.slots, c.bounds.places[m.from]
	s := &slots[c.slot]
	customer := &c.in.customers[s.customer]
	room := s.due - m.earliest
	switch at.mode {
	case riding:
		// Riders go in the last batch, where they delay the fewest others.
		if time := customer.setup + s.remaining + at.carried; time <= room {
			chain := c.trail.note(c.trail.open(opening{slot: c.slot, riders: true}), customer.end-1)
			c.offer(m, place{slot: customer.end}, time, customer.delivery, chain)
		}
	case punctual:
		opened := c.trail.open(opening{slot: c.slot})
		for last := c.slot; last < customer.end; last++ {
			time := customer.setup + s.remaining - slots[last+1].remaining
			to := place{slot: last + 1}
			if time > room {
				break
			}
			bound := m.floor + c.rise(m, to, time, customer.delivery)
			if bound <= c.cutoff {
				c.offer(m, to, time, customer.delivery, c.trail.note(opened, last))
			}
			c.meter.add(10)
			if bound-c.bounds.tables[0].goingOnSaves(customer, last) > c.cutoff {
				break
			}
		}
	case paid:
	}
}

// offerBatches opens the batches of one route table, for the menus that are in
// its mode or can enter it.
func (c *chooser) offerBatches(r batchRequest, mode mode) bool {
	s := &c.in.slots[c.slot]
	customer := &c.in.customers[s.customer]
	entry := func(at place) int64 {
		if at.mode == punctual && mode == paid {
			return customer.lateDelivery
		}
		return 0
	}
	// base is the least bound of a node of m that takes this table's best route.
	base := func(m *menu) float64 {
		at := c.bounds.places[m.from]
		if at.mode != mode && at.mode != punctual {
			return infinity
		}
		route := float64(entry(at)) + r.toGo[c.slot-customer.first] + r.riderPrice*float64(at.carried)
		return m.floor + route + r.table.behind[s.customer] - c.bounds.row(c.bounds.toGo, int32(m.from))[0]
	}
	least := infinity
	for i := range c.menus {
		if bound := base(&c.menus[i]); bound <= c.cutoff {
			least, r.room = min(least, bound), max(r.room, s.due-c.menus[i].earliest-customer.setup)
			r.latest = max(r.latest, c.menus[i].latest+customer.setup)
		}
	}
	c.meter.add(8 * len(c.menus))
	if least == infinity {
		return true
	}
	r.budget = c.cutoff - least
	if !c.list(r) {
		return false
	}
	c.lowest = min(c.lowest, least+c.lost)
	for i := range c.menus {
		m := &c.menus[i]
		at, budget := c.bounds.places[m.from], c.cutoff-base(m)
		if budget < 0 {
			continue
		}
		for _, b := range c.found {
			// A customer with no late order stays punctual, which leaves it every choice.
			if b.regret > budget || at.mode == punctual && b.left == 0 {
				continue
			}
			to := place{slot: b.lastSlot + 1, mode: mode}
			if mode == riding {
				to.carried = at.carried + b.left
			}
			c.offer(m, to, customer.setup+b.taken, customer.delivery+b.penalty+entry(at), b.chain)
		}
		if c.meter.add(len(c.found)); len(c.found) > 64 && c.mustStop(c.offered+4*len(c.bounds.riders)) {
			return false
		}
	}
	return true
}

// arrange sorts a menu into runs.
func (c *chooser) arrange(m *menu) {
	slices.SortFunc(m.moves, func(a, b move) int {
		if a.to != b.to {
			return cmp.Compare(a.to, b.to)
		}
		return cmp.Compare(a.rise, b.rise)
	})
	// Several rides can find the same batch.
	m.moves = slices.CompactFunc(m.moves, func(a, b move) bool { return a.to == b.to && a.time == b.time && a.cost == b.cost })
	m.runs = m.runs[:0]
	for i, move := range m.moves {
		if i == 0 || move.to != m.moves[i-1].to {
			m.runs = append(m.runs, run{start: int32(i)})
		}
		m.runs[len(m.runs)-1].end = int32(i + 1)
	}
	slices.SortFunc(m.runs, func(a, b run) int { return cmp.Compare(m.moves[a.start].rise, m.moves[b.start].rise) })
	c.meter.add(30 + 40*len(m.moves))
}
