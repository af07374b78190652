package sequence

import (
	"math"
	"slices"

	"batchplan/planner/internal/shop"
)

// change is a list of edits, by machine and place. Places are those before the change.
type change struct {
	edits    []edit
	drafts   []*Batch
	machines []int // in the order in which they were first edited
	overfull bool
}

// edit puts a batch before a place, or if that is nil takes out the batch in the place.
type edit struct {
	machine, place int
	put            *Batch
}

// Begin starts a new change, and drops one that was not committed.
func (s *State) Begin() {
	c := &s.change
	for _, b := range c.drafts {
		if !b.planned {
			s.spare = append(s.spare, b)
		}
	}
	c.edits, c.drafts, c.machines, c.overfull = c.edits[:0], c.drafts[:0], c.machines[:0], false
}

// Draft returns an empty batch, which lasts until the next Begin unless it is committed.
func (s *State) Draft(machine, customer int) *Batch {
	b := s.fresh(machine, customer)
	s.change.drafts = append(s.change.drafts, b)
	return b
}

func (s *State) fresh(machine, customer int) *Batch {
	if len(s.spare) == 0 {
		return &Batch{Machine: machine, Customer: customer}
	}
	b := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	b.Orders, b.Machine, b.Customer, b.sealed, b.planned = b.Orders[:0], machine, customer, false, false
	return b
}

// Remove takes a batch out of the plan. Pricing is quickest if the machine that gains is edited first.
func (s *State) Remove(b *Batch) { s.add(edit{machine: b.Machine, place: b.Place}) }

// Insert puts a draft, or a batch that the change removes, before a place on
// its machine, and after others that were put there. It skips an empty draft.
func (s *State) Insert(b *Batch, place int) {
	if len(b.Orders) == 0 {
		return
	}
	if !b.sealed && !s.seal(b) {
		s.change.overfull = true
	}
	s.add(edit{machine: b.Machine, place: place, put: b})
}

// Replace puts a draft in the place of a batch.
func (s *State) Replace(old, draft *Batch) {
	s.Insert(draft, old.Place)
	s.Remove(old)
}

func (s *State) add(e edit) {
	c := &s.change
	if !slices.Contains(c.machines, e.machine) {
		c.machines = append(c.machines, e.machine)
	}
	i := len(c.edits)
	c.edits = append(c.edits, e)
	for ; i > 0 && e.precedes(&c.edits[i-1]); i-- {
		c.edits[i] = c.edits[i-1]
	}
	c.edits[i] = e
	s.work += editWork
}

func (e *edit) precedes(other *edit) bool {
	if e.machine != other.machine {
		return e.machine < other.machine
	}
	return e.place < other.place || e.place == other.place && e.put != nil && other.put == nil
}

// on returns the edits of one machine.
func (c *change) on(machine int) []edit {
	if len(c.machines) == 1 {
		return c.edits
	}
	from := 0
	for c.edits[from].machine != machine {
		from++
	}
	to := from + 1
	for to < len(c.edits) && c.edits[to].machine == machine {
		to++
	}
	return c.edits[from:to]
}

// Price returns what the change adds to the value. It returns infinity if the
// change is empty or breaks a rule, and may stop at any sum above limit.
func (s *State) Price(limit float64) float64 {
	c := &s.change
	if c.overfull || len(c.edits) == 0 {
		return math.Inf(1)
	}
	var sum float64
	for i, machine := range c.machines {
		edits := c.on(machine)
		if !s.keepsFirst(machine, edits) {
			return math.Inf(1)
		}
		rest := math.Inf(1)
		if i == len(c.machines)-1 {
			rest = limit - sum
		}
		sum += s.priceLine(machine, edits, rest)
	}
	return sum
}

// cursor is a machine part of the way through a changed line.
type cursor struct {
	now    int64
	family int
	sum    float64
}

func (s *State) priceLine(machine int, edits []edit, limit float64) float64 {
	line, place := s.lines[machine], edits[0].place
	var at cursor
	at.now, at.family = s.Start(machine, place)
	for i := range edits {
		e := &edits[i]
		if place < e.place {
			s.pass(&at, line[place:e.place], math.Inf(1))
			place = e.place
		}
		if e.put != nil {
			at.sum += s.run(&at, e.put)
		} else {
			at.sum -= line[place].value()
			place++
		}
	}
	s.pass(&at, line[place:], limit)
	return at.sum
}

// run moves the cursor over a batch, and returns its value there.
func (s *State) run(at *cursor, b *Batch) float64 {
	busy, floor, family := s.timing(b, at.family)
	at.now, at.family = max(at.now+busy, floor), family
	return s.value(b, at.now)
}

// pass moves the cursor over slots that the change only shifts. Once they are
// delayed, no later one can gain, so it stops if the sum is then above limit.
func (s *State) pass(at *cursor, slots []slot, limit float64) {
	for len(slots) > 0 && int(slots[0].before) != at.family {
		at.sum += s.run(at, slots[0].batch) - slots[0].value()
		slots = slots[1:]
	}
	if len(slots) == 0 {
		return
	}
	last := &slots[len(slots)-1]
	now, sum, i := at.now, at.sum, 0
	for ; i < len(slots); i++ {
		sl := &slots[i]
		if now += sl.busy; i > 0 && now >= sl.low && now <= sl.high {
			sum += sl.slope * float64(now-sl.ready)
			continue
		}
		if now = max(now, sl.floor); now == sl.ready {
			now = last.ready
			break
		}
		if now < sl.low || now > sl.high {
			sum += s.value(sl.batch, now) - sl.value()
		} else {
			sum += sl.slope * float64(now-sl.ready)
		}
		if sum > limit && now > sl.ready {
			break
		}
	}
	at.now, at.family, at.sum = now, int(last.after), sum
	s.work += 3 + 3*i/4
}

// keepsFirst reports whether a machine still begins as it must after the edits.
func (s *State) keepsFirst(machine int, edits []edit) bool {
	first := s.table.Problem.Machines[machine].First
	if len(first) == 0 || edits[0].place > s.home[first[len(first)-1].Order].Place {
		return true
	}
	line := s.lines[machine]
	for place := 0; len(first) > 0; {
		var b *Batch
		if len(edits) > 0 && edits[0].place == place {
			b, edits = edits[0].put, edits[1:]
			if b == nil {
				place++
				continue
			}
		} else {
			b = line[place].batch
			place++
		}
		s.work += 1 + len(b.Orders)
		for i, t := range b.Orders[:min(len(b.Orders), len(first))] {
			ends := i == len(b.Orders)-1
			if link := first[0].Then; first[0].Order != t.Order || link == shop.SameBatch && ends || link == shop.NewBatch && !ends {
				return false
			}
			first = first[1:]
		}
	}
	return true
}

// Commit makes the change, whose price must have been finite.
func (s *State) Commit() {
	for _, machine := range s.change.machines {
		s.commitLine(machine, s.change.on(machine))
	}
}

func (s *State) commitLine(machine int, edits []edit) {
	line, from := s.lines[machine], edits[0].place
	middle, place := s.middle[:0], from
	for _, e := range edits {
		middle = append(middle, line[place:e.place]...)
		if place = e.place; e.put != nil {
			middle = append(middle, s.adopt(e.put))
			continue
		}
		old := line[place].batch
		if !slices.ContainsFunc(edits, func(other edit) bool { return other.put == old }) {
			s.spare = append(s.spare, old)
		}
		s.forget(&line[place])
		place++
	}
	line = slices.Replace(line, from, place, middle...)
	if end := from + len(middle); end != place {
		for i := end; i < len(line); i++ {
			line[i].batch.Place = i
		}
		s.work += len(line) - end
	}
	s.lines[machine], s.middle = line, middle
	s.work += editWork*len(edits) + len(middle)
	s.retime(machine, from, from+len(middle))
}
