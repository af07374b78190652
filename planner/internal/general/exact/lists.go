package exact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"
)

// list holds the batches that a rest may have at one stop of a plain machine, by rising time.
// It has all with which the rest can pay at most the limit, at the model's prices.
// Many labels have the same rest, and share its lists.
type list struct {
	limit   float64
	entries []entry
}

type entry struct {
	members uint64
	time    int64   // with the setup
	money   float64 // at least its delivery and penalties, and what the remaining members pay
}

// fromLists offers the batches of a waiting party, slot by slot.
func (s *Search) fromLists(waiting int) {
	o := &s.outlook
	w, m := o.waiting[waiting], o.machine
	at := &w.party.on[o.label.machine]
	latest := o.time + w.party.terms.Setup
	for _, term := range s.termsOf(nil, at, w.members&at.members) {
		latest += term.Setup + term.Processing
	}
	worth := m.Worth(m.Slot(o.time), o.time)
	for slot := w.from - m.FirstStop; slot < len(m.Flat) && m.Opens(slot) <= latest; slot++ {
		room := s.pass.limit - float64(o.cost) - s.others(waiting, slot)
		least := s.least(w.rest, m.FirstStop+slot)
		if s.steps += 10; !(least <= room+worth) {
			continue
		}
		entries := s.listOf(w.rest, slot, least, room+worth)
		first := sort.Search(len(entries), func(i int) bool { return o.time+entries[i].time >= m.Opens(slot) })
		s.steps += 30
		for _, e := range entries[first:] {
			ready := o.time + e.time
			if ready > m.Ends[slot+1] {
				break
			}
			if s.steps += 2; e.money-m.Worth(slot, ready) > room {
				continue
			}
			if penalty, kept := s.penalties(s.termsOf(nil, at, e.members), ready); kept {
				s.offer(waiting, draft{members: e.members, time: ready, family: int(o.family)}, slot, o.cost+w.party.terms.Delivery+penalty, none)
			}
		}
	}
}

func (s *Search) listOf(r *rest, slot int, least, limit float64) []entry {
	m := s.outlook.machine
	if r.lists == nil {
		r.lists = make([]list, s.model.Stops)
		s.spend(32 * len(r.lists))
	}
	l := &r.lists[m.FirstStop+slot]
	if l.entries == nil || l.limit < limit {
		// A wider limit spares making the list again for the next label.
		b := lister{Search: s, rest: r, at: &r.party.on[s.outlook.label.machine], m: m, slot: slot, limit: limit + (limit-least)/4}
		b.run()
		s.spend(24 * (cap(b.entries) - cap(l.entries)))
		*l = list{b.limit, b.entries}
	}
	return l.entries
}

// lister makes one list, by branch and bound over the members.
type lister struct {
	*Search
	rest    *rest
	at      *station
	m       *machine
	slot    int
	limit   float64
	entries []entry

	next    int    // the first stop of the party's next batch
	marks   uint64 // the members that block it until just then, one of which must go
	choices []choice
}

// choice is a member that may go with the batch.
type choice struct {
	member        int
	after         uint64 // the members that must go too
	time          int64
	penalty, cost float64 // the cost includes the price of its time
	in, out       float64 // what either answer adds to the bound
}

// run takes the batches by the stop until which they block the party. Given that, the duals
// of relax.Menu.LeastCapped hold for any members that stay, so each adds to the bound by itself.
func (b *lister) run() {
	menu, stop := b.rest.party.menu, b.m.FirstStop+b.slot
	var blocks [64]int
	var nexts []int
	var able uint64
	for left := b.rest.members & b.at.members; left != 0; left &= left - 1 {
		if j := bits.TrailingZeros64(left); !math.IsInf(menu.Costs[j][stop], 1) {
			blocks[j], able = b.blockedUntil(b.at, b.m, 1<<j, b.m.Opens(b.slot)), able|1<<j
			nexts = append(nexts, blocks[j])
			b.steps += 30
		}
	}
	slices.Sort(nexts)
	b.entries = []entry{}
	var allowed uint64
	for _, b.next = range slices.Compact(nexts) {
		b.marks = 0
		for left := able; left != 0; left &= left - 1 {
			if j := bits.TrailingZeros64(left); blocks[j] == b.next {
				b.marks |= 1 << j
			}
		}
		allowed |= b.marks
		if bound := menu.Fees[stop] + menu.LeastCapped(b.rest.members, b.next, allowed, stop); bound <= b.limit {
			b.branch(0, entry{time: b.rest.party.terms.Setup, money: float64(b.rest.party.terms.Delivery)}, menu.Fees[stop], bound+b.weigh(allowed))
		}
	}
	b.collect(b.rest.party)
	slices.SortFunc(b.entries, func(x, y entry) int { return cmp.Or(cmp.Compare(x.time, y.time), cmp.Compare(x.members, y.members)) })
	b.steps += 100 + 60*len(b.entries)
}

// weigh lists the choices, and returns what the cheaper answers add to the bound.
func (b *lister) weigh(allowed uint64) (least float64) {
	menu := b.rest.party.menu
	b.choices = b.choices[:0]
	for ; allowed != 0; allowed &= allowed - 1 {
		j := bits.TrailingZeros64(allowed)
		term, cost := b.at.terms[j], menu.Costs[j][b.m.FirstStop+b.slot]
		in, out := cost-menu.Duals[j], max(0, menu.Cheapest[j][b.next]-menu.Duals[j])
		penalty := float64(term.At(b.m.Opens(b.slot)))
		after := b.at.preceding(j, b.m.Opens(b.slot)).from(b.rest.party.offset) & b.rest.members
		b.choices = append(b.choices, choice{j, after, term.Setup + term.Processing, penalty, cost, in - min(in, out), out - min(in, out)})
		least += min(in, out)
		b.steps += 15
	}
	return least
}

func (b *lister) branch(depth int, e entry, cost, bound float64) {
	b.steps += 8
	b.stuck = b.stuck || b.steps > mostAtOnce
	if bound > b.limit || e.time > b.m.Ends[b.slot+1]-b.m.Start() || b.stuck {
		return
	}
	if depth == len(b.choices) {
		if e.members&b.marks == 0 {
			return
		}
		if least := b.least(b.restOf(b.rest.party, b.rest.members&^e.members), b.next); cost+least <= b.limit {
			e.money += least
			b.entries = append(b.entries, e)
		}
		return
	}
	c := &b.choices[depth]
	b.branch(depth+1, e, cost, bound+c.out)
	if c.after&^e.members == 0 {
		b.branch(depth+1, entry{e.members | 1<<c.member, e.time + c.time, e.money + c.penalty}, cost+c.cost, bound+c.in)
	}
}
