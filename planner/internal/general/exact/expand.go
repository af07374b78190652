package exact

import (
	"math"
	"math/bits"
	"slices"
)

// outlook holds what all children of one label share.
type outlook struct {
	label
	at      int32
	machine *machine
	waiting []waiting // the parties with orders left

	slots  []int     // by slot, 1 more than its place in others
	others []float64 // for some slots and each waiting party: see Search.others
}

// waiting is what a party has left, and the first stop that the rules leave it.
type waiting struct {
	*rest
	number, from int
}

// expand keeps the children of a label that may lead to a plan within the ceiling.
//
// All that is still to be made takes time after the label's. So the rest costs at least what
// the parties would pay for it at the model's prices, less the worth of all that time.
func (s *Search) expand(at int32) {
	l := s.pass.labels[at]
	if int(l.machine) == len(s.model.Lines) {
		if l.cost < s.cost {
			s.plan, s.cost = s.planOf(l), l.cost
			s.lower(s.cost - s.model.Unit)
		}
		return
	}
	o := s.look(at)
	if l.family == idle {
		s.open()
		return
	}
	slot := o.machine.Slot(l.time)
	bound := float64(l.cost) + o.machine.later - o.machine.Worth(slot, l.time)
	for _, w := range o.waiting {
		bound += s.least(w.rest, w.from)
	}
	if bound > s.pass.limit {
		return
	}
	s.close()
	for i, w := range o.waiting {
		switch station := &w.party.on[l.machine]; {
		case w.members&station.members == 0:
		case station.listed:
			s.fromLists(i)
		default:
			s.walkFrom(i, draft{time: l.time + w.party.terms.Setup, family: int(l.family)}, l.cost+w.party.terms.Delivery, none)
		}
	}
}

func (s *Search) look(at int32) *outlook {
	o := &s.outlook
	o.label, o.at = s.pass.labels[at], at
	m := &s.machines[o.label.machine]
	o.machine, o.waiting, o.others = m, o.waiting[:0], o.others[:0]
	o.slots = slices.Grow(o.slots[:0], len(m.Flat))[:len(m.Flat)]
	clear(o.slots)

	var blocked [mostOrders]int32
	lower, labels := 0, s.pass.labels
	for l := &o.label; l.family != idle && labels[l.parent].family != idle; l = &labels[l.parent] {
		blocked[l.party] = max(blocked[l.party], l.blocked)
		if s.steps += 5; l == &o.label {
			lower = m.stopForLower(m.Slot(o.time))
		}
	}
	for k := range s.parties {
		p := &s.parties[k]
		left := p.left(o.done)
		if left == 0 {
			continue
		}
		from := m.FirstStop
		if o.family != idle {
			from = max(int(blocked[k]), p.firstStop(m, &p.on[o.label.machine], left, o.time))
		}
		if k < int(o.party) {
			from = max(from, lower)
		}
		o.waiting = append(o.waiting, waiting{s.restOf(p, left), k, from})
		s.steps += 15 + 2*bits.OnesCount64(left)
	}
	return o
}

// firstStop returns the first stop at which a batch can be ready that begins at a time.
func (p *party) firstStop(m *machine, at *station, left uint64, time int64) int {
	if left &= at.members; left == 0 {
		return m.FirstStop + len(m.Flat)
	}
	shortest := int64(math.MaxInt64)
	for ; left != 0; left &= left - 1 {
		shortest = min(shortest, at.terms[bits.TrailingZeros64(left)].Processing)
	}
	return m.FirstStop + m.Slot(time+p.terms.Setup+shortest)
}

// others bounds what all but one waiting party pay, once that one has had a batch in a slot.
func (s *Search) others(waiting, slot int) float64 {
	o := &s.outlook
	if o.slots[slot] == 0 {
		o.slots[slot] = 1 + len(o.others)
		stop, lower, sum := o.machine.FirstStop+slot, o.machine.stopForLower(slot), o.machine.later
		if o.family == idle {
			lower = stop
		}
		for _, w := range o.waiting {
			o.others = append(o.others, sum)
			sum += s.least(w.rest, max(w.from, lower))
		}
		sum = 0
		for i, w := range slices.Backward(o.waiting) {
			o.others[o.slots[slot]-1+i] += sum
			sum += s.least(w.rest, max(w.from, stop))
		}
		s.steps += 6 * len(o.waiting)
	}
	return o.others[o.slots[slot]-1+waiting]
}

// open begins a machine with its fixed orders, if it has any.
func (s *Search) open() {
	o := &s.outlook
	for number, opening := range o.machine.openings {
		cost := o.cost + opening.cost
		if opening.open == nil {
			s.keep(label{
				done: o.done, time: opening.time, cost: cost, family: int32(opening.family),
				parent: o.at, machine: o.label.machine, opening: int32(number), party: none,
			})
		}
		for i, w := range o.waiting {
			if opening.takes(w.party) {
				s.walkFrom(i, draft{time: opening.time, family: opening.family, load: opening.load}, cost, number)
			}
		}
	}
}

// close leaves all other orders to the later machines.
func (s *Search) close() {
	o := &s.outlook
	if !o.done.holds(o.machine.needs) {
		return
	}
	bound := float64(o.cost) + o.machine.later
	for _, w := range o.waiting {
		bound += s.least(w.rest, o.machine.FirstStop+len(o.machine.Flat))
	}
	if bound <= s.pass.limit {
		s.keep(label{done: o.done, cost: o.cost, family: idle, parent: o.at, machine: o.label.machine + 1, party: none})
	}
}

// offer keeps the child that ends with a batch of a waiting party, unless a rule or its bound forbids it.
func (s *Search) offer(waiting int, d draft, slot int, cost int64, opening int) {
	o := &s.outlook
	w, m := o.waiting[waiting], o.machine
	at, stop := &w.party.on[o.label.machine], m.FirstStop+slot
	child := label{
		done: o.done.with(setOf(d.members, w.party.offset)), time: d.time, cost: cost, sequence: d.sequence, family: int32(d.family),
		parent: o.at, machine: o.label.machine, opening: int32(opening), party: int16(w.number),
	}
	if s.steps += 20; stop < w.from || opening == none && !at.inTurn(d.members, d.time, child.done) {
		return
	}
	bound := float64(cost) + s.others(waiting, slot) - m.Worth(slot, d.time)
	if left := w.members &^ d.members; left != 0 {
		if opening == none {
			child.blocked = int32(s.blockedUntil(at, m, d.members, d.time))
			s.steps += 10 * bits.OnesCount64(d.members)
		}
		bound += s.least(s.restOf(w.party, left), max(stop, int(child.blocked)))
	}
	if bound <= s.pass.limit {
		s.keep(child)
	}
}
