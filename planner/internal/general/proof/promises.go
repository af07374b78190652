package proof

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/general/relax"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// mostWindows limits the releases from which the promised work of a machine is added up.
const mostWindows = 64

// lacksTime reports whether the promises plainly need more time than there is. It counts in
// integers, so it sees an overrun of one second, for which prices would have to be exact.
func lacksTime(m *relax.Model, meter *work.Meter) bool {
	t := m.Table
	bound := make([][]*tariff.Term, len(m.Lines)) // by machine, the promised orders that no other can make in time
	for _, party := range m.Parties {
		for _, j := range party.Orders {
			if !t.Problem.Orders[j].Promised {
				continue
			}
			switch able := inTime(m, j); len(able) {
			case 0:
				return true
			case 1:
				bound[able[0].Machine] = append(bound[able[0].Machine], able[0])
			}
		}
	}
	for machine, terms := range bound {
		if m.Lines[machine].Broken || overloaded(m, &m.Lines[machine], terms, meter) {
			return true
		}
	}
	return false
}

// inTime returns the terms on which an order would be in time, if it came right after the fixed ones.
func inTime(m *relax.Model, order int) (able []*tariff.Term) {
	for i := range m.Table.Terms(order) {
		term := &m.Table.Terms(order)[i]
		line := &m.Lines[term.Machine]
		start := line.Start() + sureSetup(m, line, term)
		if term.Family == shop.NoFamily {
			start += term.Setup
		}
		if max(start, term.Release)+term.Processing <= term.Deadline {
			able = append(able, term)
		}
	}
	return able
}

// sureSetup returns the setup that an order's customer needs after the fixed orders.
func sureSetup(m *relax.Model, line *relax.Line, term *tariff.Term) int64 {
	if term.Customer == line.Open {
		return 0
	}
	return m.Table.Problem.Customers[term.Customer].Setup
}

// overloaded adds up the work that must be done between a release and a deadline (Horn, 1974).
// Setups may be done before a release, so they count only from the machine's start: each
// order's own, one for each truck that a customer needs, and without a table one for each family.
func overloaded(m *relax.Model, line *relax.Line, terms []*tariff.Term, meter *work.Meter) bool {
	slices.SortStableFunc(terms, func(a, b *tariff.Term) int { return cmp.Compare(a.Deadline, b.Deadline) })
	var releases []int64
	now, room, entries := line.Start(), map[int]int64{}, familyEntries(m, line, terms)
	for _, term := range terms {
		left, begun := room[term.Customer]
		if truck := m.Table.Problem.Customers[term.Customer].Truck; !begun || truck > 0 && left < term.Load {
			now, left = now+sureSetup(m, line, term), left+truck
		}
		if term.Family == shop.NoFamily {
			now += term.Setup
		}
		now, room[term.Customer], entries[term.Family] = now+entries[term.Family]+term.Processing, left-term.Load, 0
		if now > term.Deadline {
			return true
		}
		releases = append(releases, term.Release)
	}
	slices.Sort(releases)
	releases = slices.Compact(releases)
	meter.Add(len(terms) * (100 + min(len(releases), mostWindows)))
	for i := 0; i < len(releases); i += 1 + len(releases)/mostWindows {
		now = releases[i]
		for _, term := range terms {
			if term.Release >= releases[i] {
				if now += term.Processing; now > term.Deadline {
					return true
				}
			}
		}
	}
	return false
}

// familyEntries returns the least time that the first change to each family takes. With a table, it gives none.
func familyEntries(m *relax.Model, line *relax.Line, terms []*tariff.Term) map[int]int64 {
	entries := map[int]int64{}
	if len(terms) == 0 || m.Table.Problem.Changeovers != nil {
		return entries
	}
	for _, term := range m.Table.On(terms[0].Machine) {
		if least, known := entries[term.Family]; !known || term.Setup < least {
			entries[term.Family] = term.Setup
		}
	}
	entries[shop.NoFamily], entries[line.Family] = 0, 0
	return entries
}
