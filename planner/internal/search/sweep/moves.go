package sweep

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep/batch"
	"batchplan/planner/internal/search/sweep/label"
	"batchplan/planner/internal/search/sweep/trail"
	"batchplan/planner/internal/work"
)

// move is one step of the customer whose turn it is: a batch, or a skipped slot.
type move struct {
	time, cost int64
	full       int64      // the least time at which it may end
	rise       float64    // of the bound under table 0
	batch      trail.Link // zero for a skip
	to         label.State
}

// moveList holds the moves from one state, in runs that lead to the same state.
// The runs, and the moves within each, go by rising bound.
type moveList struct {
	from             label.State
	floor            float64 // the least bound under table 0 of a label in that state
	earliest, latest int64   // the least and the most time of one
	moves            []move
	runs             []run
}

type run struct{ start, end int32 }

// moveLister draws up the move lists of one turn.
type moveLister struct {
	in      *slotted.Instance
	trail   *trail.Trail
	meter   *work.Meter
	batches batch.Lister
	width   int // about the most batches to list at once
	bounds  *bounds
	lists   []moveList
	listOf  []int32 // per state; holds only for the states of this turn

	slot    int32
	cutoff  float64
	offered int
	lowest  float64 // the least bound lost to a narrowed list of batches
}

// survey starts a move list for each state of the slot's customer among the waiting groups.
func (c *moveLister) survey(waiting []*label.Block, slot int32) {
	c.slot, c.lists = slot, c.lists[:0]
	c.listOf = append(c.listOf, make([]int32, max(0, len(c.bounds.places)-len(c.listOf)))...)
	column := c.bounds.columns.column[c.in.Slots[slot].Customer]
	for _, p := range waiting {
		for i, g := range p.Groups {
			m := c.listFor(p.Key(i)[column])
			if g.Floor < m.floor {
				m.floor = g.Floor
			}
			m.earliest = min(m.earliest, p.Labels[p.Start(i)].Time)
			m.latest = max(m.latest, p.Labels[g.End-1].Time)
		}
		c.meter.Add(5 * len(p.Groups))
	}
}

func (c *moveLister) listFor(from label.State) *moveList {
	if at := int(c.listOf[from]); at < len(c.lists) && c.lists[at].from == from {
		return &c.lists[at]
	}
	c.listOf[from] = int32(len(c.lists))
	c.lists = slices.Grow(c.lists, 1)[:len(c.lists)+1] // keeps the old move list's memory
	m := &c.lists[len(c.lists)-1]
	m.from, m.floor, m.earliest, m.latest = from, infinity, c.in.Slots[c.slot].Due, 0
	return m
}

// list lists every move that keeps some label within cutoff, and reports whether it ran to the end.
func (c *moveLister) list(cutoff float64) bool {
	c.cutoff, c.lowest, c.offered = cutoff, infinity, 0
	s := &c.in.Slots[c.slot]
	table := c.bounds.tables[0]
	for i := range c.lists {
		m := &c.lists[i]
		m.moves = m.moves[:0]
		c.offerSkips(m)
		if !s.Overdue {
			c.offerWholeBatches(m)
		}
	}
	for _, ch := range table.ChainsOf(s.Customer)[slotted.Paid:] {
		opens := !s.Overdue && (ch.Mode == slotted.Paid || ch.Terms.LastTo > c.slot)
		if opens && !c.offerBatches(batch.Request{Slot: c.slot, Table: table, Chain: ch, Width: c.width}) {
			return false
		}
	}
	for i := range c.lists {
		c.arrange(&c.lists[i])
	}
	return true
}

// rise returns what a move to that place adds to the bound under table 0.
func (c *moveLister) rise(m *moveList, to slotted.Place, time, cost int64, opens bool) float64 {
	charge := float64(cost)
	if tariff := c.bounds.tables[0].Tariff(c.slot); opens {
		charge += tariff.Unit*float64(time) - tariff.Rebate
	}
	return charge + c.bounds.columnToGo(0, to) - c.bounds.row(c.bounds.toGo, int32(m.from))[0]
}

func (c *moveLister) offer(m *moveList, to slotted.Place, time, cost int64, batch trail.Link) {
	var full int64
	if batch != 0 {
		full = c.batches.FullAt(c.slot, to.Slot)
	}
	if m.latest+time < full {
		return
	}
	if rise := c.rise(m, to, time, cost, batch != 0); m.floor+rise <= c.cutoff {
		m.moves = append(m.moves, move{full: full, time: time, cost: cost, rise: rise, batch: batch, to: c.bounds.stateAt(to)})
		c.offered++
	}
	c.meter.Add(20)
	if to.Mode == slotted.Riding {
		c.meter.Add(60)
	}
}

// offerSkips sends all the slot's orders late.
func (c *moveLister) offerSkips(m *moveList) {
	s, at := &c.in.Slots[c.slot], c.bounds.places[m.from]
	customer := &c.in.Customers[s.Customer]
	if s.Promised {
		return
	}
	switch {
	case at.Mode == slotted.Paid:
		c.offer(m, slotted.Place{Slot: c.slot + 1, Mode: slotted.Paid}, 0, s.Penalty, 0)
	case at.Mode == slotted.Punctual || c.slot+1 == customer.End:
		// Riders that give up at the last slot match a label that paid earlier.
		// No proof needs this move, but it keeps a narrow sweep from dying out.
		c.offer(m, slotted.Place{Slot: c.slot + 1, Mode: slotted.Paid}, 0, s.Penalty+customer.LateDelivery, 0)
	}
	if at.Mode != slotted.Paid && customer.MayRide {
		c.offer(m, slotted.Place{Slot: c.slot + 1, Mode: slotted.Riding, Carried: at.Carried + s.Processing}, 0, s.Penalty, 0)
	}
}

// offerWholeBatches opens the batches that leave no order late.
func (c *moveLister) offerWholeBatches(m *moveList) {
	slots, at := c.in.Slots, c.bounds.places[m.from]
	s := &slots[c.slot]
	customer := &c.in.Customers[s.Customer]
	room := s.Due - m.earliest
	switch at.Mode {
	case slotted.Riding:
		// Riders go in the last batch, where they delay the fewest others.
		if time := customer.Setup + s.Remaining + at.Carried; time <= room {
			chain := c.trail.Note(c.trail.Open(trail.Opening{Slot: c.slot, Riders: true}), customer.End-1)
			c.offer(m, slotted.Place{Slot: customer.End}, time, customer.Delivery, chain)
		}
	case slotted.Punctual:
		opened := c.trail.Open(trail.Opening{Slot: c.slot})
		for last := c.slot; last < customer.End; last++ {
			time := customer.Setup + s.Remaining - slots[last+1].Remaining
			to := slotted.Place{Slot: last + 1}
			if time > room {
				break
			}
			bound := m.floor + c.rise(m, to, time, customer.Delivery, true)
			if bound <= c.cutoff {
				c.offer(m, to, time, customer.Delivery, c.trail.Note(opened, last))
			}
			c.meter.Add(10)
			if bound-c.bounds.tables[0].GoingOnSaves(customer, last) > c.cutoff {
				break
			}
		}
	case slotted.Paid:
	}
}

// offerBatches opens the batches of one route table, for the move lists that are in
// its mode or can enter it.
func (c *moveLister) offerBatches(r batch.Request) bool {
	s, mode := &c.in.Slots[c.slot], r.Chain.Mode
	customer := &c.in.Customers[s.Customer]
	entry := func(at slotted.Place) int64 {
		if at.Mode == slotted.Punctual && mode == slotted.Paid {
			return customer.LateDelivery
		}
		return 0
	}
	// base is the least bound of a label of m that takes this table's best route.
	base := func(m *moveList) float64 {
		at := c.bounds.places[m.from]
		if at.Mode != mode && at.Mode != slotted.Punctual {
			return infinity
		}
		route := float64(entry(at)) + r.Table.Costs[r.Chain.At+int(c.slot)] + r.Chain.Terms.RiderPrice*float64(at.Carried)
		return m.floor + route + c.bounds.behind[0][s.Customer] - c.bounds.row(c.bounds.toGo, int32(m.from))[0]
	}
	least := infinity
	for i := range c.lists {
		if bound := base(&c.lists[i]); bound <= c.cutoff {
			least, r.Room = min(least, bound), max(r.Room, s.Due-c.lists[i].earliest-customer.Setup)
			r.Latest = max(r.Latest, c.lists[i].latest+customer.Setup)
		}
	}
	c.meter.Add(8 * len(c.lists))
	if least == infinity {
		return true
	}
	r.Budget = c.cutoff - least
	if !c.batches.List(r) {
		return false
	}
	c.lowest = min(c.lowest, least+c.batches.Lost)
	for i := range c.lists {
		m := &c.lists[i]
		at, budget := c.bounds.places[m.from], c.cutoff-base(m)
		if budget < 0 {
			continue
		}
		for _, b := range c.batches.Found {
			// A customer with no late order stays punctual, which leaves it every choice.
			if b.Regret > budget || at.Mode == slotted.Punctual && b.Left == 0 {
				continue
			}
			to := slotted.Place{Slot: b.LastSlot + 1, Mode: mode}
			if mode == slotted.Riding {
				to.Carried = at.Carried + b.Left
			}
			c.offer(m, to, customer.Setup+b.Taken, customer.Delivery+b.Penalty+entry(at), b.Link)
		}
		if c.meter.Add(len(c.batches.Found)); len(c.batches.Found) > 64 && c.batches.MustStop(c.offered+4*len(c.bounds.riders)) {
			return false
		}
	}
	return true
}

// arrange sorts a move list into runs.
func (c *moveLister) arrange(m *moveList) {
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
	c.meter.Add(30 + 40*len(m.moves))
}
