package exact

import (
	"cmp"
	"math/bits"
	"slices"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
)

// The three rules hold on plain machines only, and not for a batch with fixed
// orders. The package comment says why they can be used together.

// blockedUntil returns the first stop at which a party may have its next batch, after one that is ready then.
//
// Until the penalty of some order in the batch rises, that order could as well
// go with the next batch. That delays nothing, and makes the later batch larger.
func (s *Search) blockedUntil(at *station, m *machine, members uint64, ready int64) int {
	if !at.movable {
		return 0
	}
	for until := ready; ; members &= members - 1 {
		if members == 0 {
			return m.stopAfter(until)
		}
		term := at.terms[bits.TrailingZeros64(members)]
		if until = max(until, term.Until(ready)); until >= s.table.Horizon(term.Machine) {
			return m.FirstStop + len(m.Flat)
		}
	}
}

func (m *machine) stopAfter(time int64) int { return m.FirstStop + m.Slot(time+1) }

// stopForLower returns the first stop for the parties of lower number than that of a batch in a slot.
//
// Two batches in a row that are ready in one flat slot can change places at no
// cost. So within such a slot, the parties go by rising number.
func (m *machine) stopForLower(slot int) int {
	if m.plain && m.Flat[slot] {
		slot++
	}
	return m.FirstStop + slot
}

// precedence lists orders that need not be ready after a member, if that is ready at some time or later.
type precedence struct {
	from   int64
	orders set
}

// findPrecedence compares each member of a party with the orders of lower number.
//
// Let i be no longer than j, and from the time at which j is ready let its penalty rise whenever
// j's does, by no less. If i is ready after j, let them change places: i is then ready no later
// than j was, j when i was, and nothing else is later (after Emmons, 1969). They must be of one
// party and fit the same trucks, or both leave alone; and i must have no other machine.
func (s *Search) findPrecedence(k, m int) {
	p := &s.parties[k]
	at := &p.on[m]
	at.before = make([][]precedence, len(at.terms))
	for j, late := range at.terms {
		if late == nil || !s.machines[m].plain {
			continue
		}
		var found []precedence
		for other, q := range s.parties[:k+1] {
			if other < k && (len(p.Orders) > 1 || len(q.Orders) > 1) {
				continue
			}
			for i, early := range q.on[m].terms {
				if early == nil || other == k && (i >= j || !at.movable && early.Load != late.Load) || len(s.table.Terms(early.Order)) > 1 {
					continue
				}
				if q.terms.Setup+early.Setup+early.Processing <= p.terms.Setup+late.Setup+late.Processing {
					found = append(found, precedence{s.risesAsFastFrom(early, late), setOf(1<<i, q.offset)})
				}
				s.steps += 40
			}
		}
		at.before[j] = accumulate(found)
	}
}

// accumulate sorts by time, and lets each entry hold the orders of those before it.
func accumulate(found []precedence) (sums []precedence) {
	slices.SortFunc(found, func(a, b precedence) int { return cmp.Compare(a.from, b.from) })
	var orders set
	for i, p := range found {
		if orders = orders.with(p.orders); i+1 == len(found) || found[i+1].from > p.from {
			sums = append(sums, precedence{p.from, orders})
		}
	}
	return sums
}

// risesAsFastFrom returns a time from which a's penalty always rises by at least
// as much as b's, or shop.Never. A broken promise is an endless rise.
func (s *Search) risesAsFastFrom(a, b *tariff.Term) int64 {
	switch {
	case b.Deadline >= s.table.Horizon(b.Machine), a.Promised && a.Deadline <= b.Deadline:
		return 0
	case b.Promised:
		return shop.Never
	}
	// After this time b's penalty stays as it is, or both are late and rise in step.
	last := b.Deadline
	if b.PerDay > 0 || b.PerHour > 0 {
		if last = max(a.Deadline, b.Deadline); last >= s.table.Horizon(b.Machine) || !s.inStep(a, b) {
			return shop.Never
		}
	}
	switch {
	case last >= 0 && a.At(last+1)-a.At(last) < b.At(last+1)-b.At(last):
		return last + 1
	case last > b.Deadline:
		return last
	}
	return 0
}

// inStep reports whether a's rates are at least b's, and their days and hours begin together.
func (s *Search) inStep(a, b *tariff.Term) bool {
	problem := s.table.Problem
	arrivals := problem.Machines[a.Machine].Arrivals
	x, y := arrivals[a.Customer], arrivals[b.Customer]
	return a.PerDay >= b.PerDay && a.PerHour >= b.PerHour && len(x) == len(y) && &x[0] == &y[0] &&
		(b.PerDay == 0 || (a.Due-b.Due)%problem.Day == 0) && (b.PerHour == 0 || (a.Due-b.Due)%problem.Hour == 0)
}

// preceding returns the orders that must not be ready after a member that is ready then.
func (at *station) preceding(member int, ready int64) (orders set) {
	for _, p := range at.before[member] {
		if p.from > ready {
			break
		}
		orders = p.orders
	}
	return orders
}

// inTurn reports whether all orders that precede a batch's members are done, or in the batch.
func (at *station) inTurn(members uint64, ready int64, done set) bool {
	for ; members != 0; members &= members - 1 {
		if !done.holds(at.preceding(bits.TrailingZeros64(members), ready)) {
			return false
		}
	}
	return true
}
