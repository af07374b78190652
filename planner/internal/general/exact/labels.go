package exact

import (
	"math/bits"
	"slices"

	"batchplan/planner/internal/shop"
)

// set holds orders by their number in the search. A party's are adjacent.
type set struct{ low, high uint64 }

func setOf(members uint64, offset uint) set {
	if offset >= 64 {
		return set{high: members << (offset - 64)}
	}
	return set{members << offset, members >> (64 - offset)}
}

// from returns the 64 bits from an offset on.
func (s set) from(offset uint) uint64 {
	if offset >= 64 {
		return s.high >> (offset - 64)
	}
	return s.low>>offset | s.high<<(64-offset)
}

func (s set) with(t set) set   { return set{s.low | t.low, s.high | t.high} }
func (s set) holds(t set) bool { return t.low&^s.low|t.high&^s.high == 0 }
func (s set) size() int        { return bits.OnesCount64(s.low) + bits.OnesCount64(s.high) }

const (
	none = -1
	// idle is the family of a label whose machine has not begun, not even its fixed orders.
	idle = shop.NoFamily - 1

	labelBytes = 200 // with its entry in a layer, and the spare room of both
)

// label is a begun plan: its parent, and one more batch or the step to the next machine.
type label struct {
	done       set
	time, cost int64
	sequence   uint64 // the batch's members, four bits each from the last; zero if they go by number
	parent     int32
	rival      int32 // the next label of the same state
	family     int32
	blocked    int32 // the first stop at which the batch's party may have another
	opening    int32 // if the parent is idle, which of the machine's openings this begins with
	machine    int32
	party      int16 // of the batch, or none
	beaten     bool
}

type state struct {
	done   set
	family int32
}

// layer holds the labels of one machine that have done the same number of orders, or are idle.
type layer struct {
	first  map[state]int32
	labels []int32
}

// pass is one run of the dynamic program, for plans that cost at most the ceiling.
type pass struct {
	ceiling int64
	limit   float64 // the ceiling with a margin for rounding
	labels  []label
	layers  []layer
	current int // layer
	work    int64
}

// advance expands a few labels, and reports whether any are left.
func (s *Search) advance() bool {
	p := s.pass
	for ; p.current < len(p.layers); p.current++ {
		layer := &p.layers[p.current]
		for layer.first = nil; len(layer.labels) > 0; layer.labels = layer.labels[1:] {
			if s.steps > 20_000 || s.stuck {
				return true
			}
			if at := layer.labels[0]; !p.labels[at].beaten {
				s.expand(at)
			}
		}
		layer.labels = nil
	}
	return false
}

// keep adds a label, unless one of the same state is no later and no dearer. That one
// can go on in every way that this can, and no penalty falls with time.
func (s *Search) keep(l label) {
	p := s.pass
	number := int(l.machine) * (s.model.Orders + 2)
	if l.family != idle {
		number += 1 + l.done.size()
	}
	layer, key := &p.layers[number], state{l.done, l.family}
	if layer.first == nil {
		layer.first = map[state]int32{}
	}
	s.steps += 30 + min(len(layer.labels)>>9, 60)
	l.rival = none
	if first, known := layer.first[key]; known {
		l.rival = first
	}
	for at := l.rival; at != none; at = p.labels[at].rival {
		if rival := &p.labels[at]; rival.time <= l.time && rival.cost <= l.cost {
			return
		}
		s.steps += 5
	}
	for link := &l.rival; *link != none; {
		if rival := &p.labels[*link]; l.time <= rival.time && l.cost <= rival.cost {
			rival.beaten, *link = true, rival.rival
		} else {
			link = &rival.rival
		}
	}
	at := int32(len(p.labels))
	layer.first[key], layer.labels, p.labels = at, append(layer.labels, at), append(p.labels, l)
	s.steps += 60
	s.spend(0)
}

// spend counts memory that is kept from pass to pass.
func (s *Search) spend(bytes int) {
	s.cached += int64(bytes)
	s.stuck = s.stuck || s.cached+labelBytes*int64(len(s.pass.labels)) > s.room
}

// planOf follows a finished label back to the start.
func (s *Search) planOf(l label) shop.Plan {
	plan := make(shop.Plan, len(s.model.Lines))
	for l.parent != none {
		parent := s.pass.labels[l.parent]
		var batches []shop.Batch
		if l.family != idle && parent.family == idle {
			batches = s.machines[l.machine].openings[l.opening].batches(s.table.Problem, int(l.machine))
		}
		if l.party != none {
			party := &s.parties[l.party]
			if parent.family != idle {
				batches = []shop.Batch{{Customer: party.Customer}}
			}
			last := &batches[len(batches)-1]
			last.Orders = append(last.Orders, party.inOrder(party.left(parent.done)&^party.left(l.done), l.sequence)...)
		}
		if batches != nil {
			plan[l.machine] = slices.Concat(batches, plan[l.machine])
		}
		l = parent
	}
	return plan
}
