package exact

import (
	"math/bits"

	"batchplan/planner/internal/general/tariff"
)

// draft is a batch that is being built.
type draft struct {
	members, sequence uint64
	time, load        int64
	family            int
	next              int // its place in station.sequence
}

// walk holds the drafts of one party, by rising size.
type walk struct {
	drafts []draft
	known  map[state]int // with families, the draft of those members that ends in a family
	terms  []*tariff.Term
}

// termsOf returns the terms of some fixed orders and members, until the next call.
func (s *Search) termsOf(fixed []*tariff.Term, at *station, members uint64) []*tariff.Term {
	s.walk.terms = append(s.walk.terms[:0], fixed...)
	for ; members != 0; members &= members - 1 {
		s.walk.terms = append(s.walk.terms, at.terms[bits.TrailingZeros64(members)])
	}
	return s.walk.terms
}

// walkFrom offers every batch of a waiting party, adding one order at a time to an empty draft.
//
// A draft is given up with all that extend it if it is too dear already: its
// orders can only get later, and the others pay at least their cheapest stop.
func (s *Search) walkFrom(waiting int, empty draft, cost int64, opening int) {
	o := &s.outlook
	w, m := o.waiting[waiting], o.machine
	at := &w.party.on[o.label.machine]
	var fixed []*tariff.Term
	if opening != none {
		fixed = m.openings[opening].open
	}
	s.walk.drafts, s.walk.known = s.walk.drafts[:0], nil
	s.extend(w, at, empty)
	for i := 0; i < len(s.walk.drafts) && !s.stuck; i++ {
		d := s.walk.drafts[i]
		s.stuck = s.steps > mostAtOnce
		penalty, kept := s.penalties(s.termsOf(fixed, at, d.members), d.time)
		if s.steps += 25; !kept {
			continue
		}
		slot := m.Slot(d.time)
		bound := float64(cost+penalty) + s.others(waiting, slot) - m.Worth(slot, d.time)
		for left := w.members &^ d.members; left != 0; left &= left - 1 {
			bound += w.party.menu.Cheapest[bits.TrailingZeros64(left)][m.FirstStop+slot]
		}
		if bound <= s.pass.limit {
			s.offer(waiting, d, slot, cost+penalty, opening)
			s.extend(w, at, d)
		}
	}
}

// extend adds the drafts with one more order. Of those with the same members and family, the earliest will do.
func (s *Search) extend(w waiting, at *station, d draft) {
	left := w.members & at.members &^ d.members
	for place := d.next; place < len(at.sequence); place++ {
		if longer, fits := s.longer(w.party, at, d, at.sequence[place], left); fits {
			longer.next = place + 1
			s.walk.drafts = append(s.walk.drafts, longer)
		}
	}
	for j := 0; at.sequence == nil && left>>j != 0; j++ {
		longer, fits := s.longer(w.party, at, d, j, left)
		if !fits {
			continue
		}
		key := state{set{low: longer.members}, int32(longer.family)}
		if place, known := s.walk.known[key]; known {
			if longer.time < s.walk.drafts[place].time {
				s.walk.drafts[place] = longer
			}
			continue
		}
		if d.members != 0 {
			if s.walk.known == nil {
				s.walk.known = map[state]int{}
			}
			s.walk.known[key] = len(s.walk.drafts)
			s.steps += 50
		}
		s.walk.drafts = append(s.walk.drafts, longer)
	}
}

func (s *Search) longer(p *party, at *station, d draft, j int, left uint64) (draft, bool) {
	if left>>j&1 == 0 || p.terms.Truck > 0 && at.terms[j].Load > p.terms.Truck-d.load {
		return d, false
	}
	s.steps += 20
	d.members, d.sequence, d.load = d.members|1<<j, d.sequence<<4|uint64(j), d.load+at.terms[j].Load
	d.time, d.family = s.make(at.terms[j], d.time, d.family)
	return d, true
}
