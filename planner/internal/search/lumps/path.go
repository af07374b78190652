package lumps

import "batchplan/planner/internal/work"

// hop is the step that the cheapest path takes at one turn.
type hop struct {
	cost     float64
	from, to int // indexes of the potentials; nowhere if there is no such end
	cell     int
}

// findSubgradient follows the cheapest path of the table just filled. For each
// potential it counts the steps that reach it less those that leave it, which
// is the bound's subgradient in that potential.
func (l *table) findSubgradient(subgradient []float64, m *work.Meter) {
	clear(subgradient)
	for k := range l.in.Customers {
		_, index := l.start(int32(k), l.potential)
		subgradient[index]++
	}
	var at int64 // the path's cell
	for turn, row := range l.rows {
		a, cell := l.in.Turns[turn], int(max(0, at-row.first))
		l.fillAfter(turn)
		best := hop{cost: l.after[cell], from: nowhere, to: nowhere, cell: cell}
		passes := 2
		for i := range l.of(l.in.Slots[a].Customer) {
			if ch := &l.of(l.in.Slots[a].Customer)[i]; l.extra[row.at+cell] < best.cost-1e-9 && l.base[ch.At+int(a)] < infinity {
				l.stepsAt(ch, a, l.potential, &l.steps)
				passes += l.cheapestHop(row, cell, ch.At+int(a), &best)
			}
		}
		m.Add(passes * row.work())
		if best.from != nowhere {
			subgradient[best.from]--
		}
		if best.to != nowhere {
			subgradient[best.to]++
		}
		at = row.first + int64(best.cell)
	}
}

// cheapestHop lowers best to the cheapest of l.steps from one cell, and returns the passes made over the row.
func (l *table) cheapestHop(row tableRow, cell, from int, best *hop) (passes int) {
	consider := func(cost float64, to, cell int) {
		if cost += l.after[cell]; cost < best.cost {
			*best = hop{cost: cost, from: from, to: to, cell: cell}
		}
	}
	for _, j := range l.steps.jumps {
		first, last := l.landing(row, cell, j.time)
		if j.orLonger {
			last = row.cells - 1
		}
		for c := first; c <= last; c++ {
			consider(j.cost, j.to, c)
		}
	}
	l.open = filled(l.open, row.cells, infinity)
	l.open[cell] = l.steps.opens
	top := cell
	for _, s := range l.steps.steps {
		// Downwards, so that no cell is read after this step has reached it.
		for c := top; c >= cell; c-- {
			cost := l.open[c]
			if cost == infinity {
				continue
			}
			l.open[c] += s.late
			first, last := l.landing(row, c, s.time)
			for ; first <= last; first++ {
				l.open[first], top = min(l.open[first], cost+s.take), max(top, first)
			}
		}
		for c := cell; c <= top && s.to != nowhere; c++ {
			consider(l.open[c]+l.potential[s.to], s.to, c)
		}
	}
	return 1 + 2*len(l.steps.steps)
}

// landing returns the cells in which that much time from a cell can end.
func (l *table) landing(row tableRow, cell int, time int64) (first, last int) {
	least, most := l.cellsOf(time, row)
	if cell == 0 && row.first > 0 {
		least = 0
	}
	return cell + least, min(cell+most, row.cells-1)
}
