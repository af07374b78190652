package search

import (
	"cmp"
	"math"
	"slices"
)

// gaps finds room for late orders in a plan as it stands.
type gaps struct {
	*solution
	least []int64 // the least slack in each block of levels
}

const levelsPerBlock = 128

func gapsIn(s *solution) gaps {
	g := gaps{solution: s}
	for block := range slices.Chunk(s.slack, levelsPerBlock) {
		g.least = append(g.least, slices.Min(block))
	}
	return g
}

// spare returns the least slack from one level up to another.
func (g gaps) spare(from, to int32) int64 {
	least := int64(math.MaxInt64)
	for from < to {
		if from%levelsPerBlock == 0 && from+levelsPerBlock <= to {
			least, from = min(least, g.least[from/levelsPerBlock]), from+levelsPerBlock
		} else {
			least, from = min(least, g.slack[from]), from+1
		}
	}
	return least
}

// insertion returns a batch in which late order j would be on time with no
// other order moved, or lateBatch, and what that would save.
func (g gaps) insertion(j int32) (host int32, saves int64) {
	in, o := g.in, &g.in.orders[j]
	own, c, end := &in.slots[o.slot], in.customerOf(j), int32(len(in.dues))
	if own.overdue {
		return lateBatch, 0
	}
	// A rider already has its time from its batch's deadline on.
	saves, rides := o.penalty, end
	if g.host[j] != lateBatch {
		rides = in.slots[g.host[j]].level
	} else if g.late[own.customer] == 1 {
		saves += c.lateDelivery
	}
	if batch := g.batchFor(j); batch != lateBatch && g.spare(in.slots[batch].level, rides) >= o.processing {
		return batch, saves
	}
	if g.spare(own.level, rides) >= c.setup+o.processing && g.spare(rides, end) >= c.setup {
		return o.slot, saves - c.delivery
	}
	return lateBatch, 0
}

// lateOrders lists the late orders, dearest first.
func (s *solution) lateOrders() []int32 {
	var late []int32
	for j := range int32(len(s.host)) {
		if s.isLate(j) {
			late = append(late, j)
		}
	}
	slices.SortStableFunc(late, func(i, j int32) int { return cmp.Compare(s.in.orders[j].penalty, s.in.orders[i].penalty) })
	return late
}

// fill puts late orders on time wherever there is room and it costs nothing.
// Of two plans with one cost, a planner wants the one with fewer late orders.
// Only the context stops it: it is quick, and the reasons rely on it.
func (s *solution) fill(m *meter) {
	for filled := true; filled; {
		filled = false
		g := gapsIn(s)
		for _, j := range s.lateOrders() {
			m.add(300)
			if host, saves := g.insertion(j); host != lateBatch && saves >= 0 && !m.ended() {
				s.apply(change{{j, host}}, m)
				g, filled = gapsIn(s), true
			}
		}
	}
}
