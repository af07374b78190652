package exact

import (
	"math/bits"

	"batchplan/planner/internal/general/tariff"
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

// findPrecedence finds for each order those of lower number that need never be ready after it.
//
// Let i be no longer than j, and its penalty rise whenever j's does, by no less. If i is ready
// after j, let them change places: i is then ready no later than j was, j when i was, and nothing
// else is later (after Emmons, 1969). They must be of one party, or both leave alone.
func (s *Search) findPrecedence(k, m int) {
	p := &s.parties[k]
	at := &p.on[m]
	at.before = make([]set, len(at.terms))
	for j, late := range at.terms {
		for other := 0; late != nil && s.machines[m].plain && other <= k; other++ {
			q := &s.parties[other]
			if other < k && (len(p.Orders) > 1 || len(q.Orders) > 1) {
				continue
			}
			for i, early := range q.on[m].terms {
				if early == nil || other == k && (i >= j || !at.movable && early.Load != late.Load) || len(s.table.Terms(early.Order)) > 1 {
					continue
				}
				if q.terms.Setup+early.Setup+early.Processing <= p.terms.Setup+late.Setup+late.Processing && s.risesAsFast(early, late) {
					at.before[j] = at.before[j].with(setOf(1<<i, q.offset))
				}
				s.steps += 15
			}
		}
	}
}

// risesAsFast reports whether a's penalty rises at each time by at least as much as b's. A broken promise is an endless rise.
func (s *Search) risesAsFast(a, b *tariff.Term) bool {
	problem := s.table.Problem
	switch {
	case b.Deadline >= s.table.Horizon(b.Machine):
		return true
	case a.Deadline > b.Deadline:
		return false
	case a.Promised || b.Promised:
		return a.Promised
	case b.Deadline >= 0 && a.At(b.Deadline+1)-a.At(b.Deadline) < b.At(b.Deadline+1):
		return false
	case b.PerDay == 0 && b.PerHour == 0:
		return true
	}
	// From here on both are late, and they must begin their days and hours together.
	arrivals := problem.Machines[a.Machine].Arrivals
	x, y := arrivals[a.Customer], arrivals[b.Customer]
	return a.PerDay >= b.PerDay && a.PerHour >= b.PerHour && len(x) == len(y) && &x[0] == &y[0] &&
		(b.PerDay == 0 || (a.Due-b.Due)%problem.Day == 0) && (b.PerHour == 0 || (a.Due-b.Due)%problem.Hour == 0)
}

// inTurn reports whether all orders that precede a batch's members are done, or in the batch.
func (at *station) inTurn(members uint64, done set) bool {
	for ; members != 0; members &= members - 1 {
		if !done.holds(at.before[bits.TrailingZeros64(members)]) {
			return false
		}
	}
	return true
}
