package lumps

import (
	"math"
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// table holds the cost of the cheapest path from each turn and time, beyond
// what the potentials and prices account for.
//
// To keep the table small, times are held in cells of grain units. A step may
// then end in either cell that a time of its first cell can reach, and all
// times far before the due time share the first cell. That only adds paths.
type table struct {
	chains
	grain       int64
	rows        []tableRow // per turn
	extra       []float64  // per turn and cell
	shiftMargin float64    // for rounding errors in the potentials

	steps       stepList
	after, open []float64 // scratch rows
}

// tableRow is the cells of one turn: from first up to that of its due time.
type tableRow struct {
	first int64
	at    int // into extra
	cells int
}

// work is that of one pass over the row.
func (r tableRow) work() int { return 30 + int(workPerCell*float64(r.cells)) }

// layOut gives each turn about that many cells, for the times from lookBack
// before the previous due time up to its own.
func (l *table) layOut(cells int, lookBack int64) {
	in := l.in
	from := func(s *slotted.Slot) int64 {
		if s.Level == 0 {
			return 0
		}
		return max(0, in.Dues[s.Level-1]-lookBack)
	}
	var span float64
	for _, a := range in.Turns {
		if s := &in.Slots[a]; l.prices.Level[s.Level] > 0 {
			span += float64(s.Due - from(s))
		}
	}
	l.grain = 1 + int64(span/float64(len(in.Turns)*cells))
	l.rows = l.rows[:0]
	var row tableRow
	for _, a := range in.Turns {
		last := in.Slots[a].Due / l.grain
		row.at += row.cells
		row.first = max(row.first, from(&in.Slots[a])/l.grain, last-4*int64(cells))
		row.cells = int(last-row.first) + 1
		l.rows = append(l.rows, row)
	}
	l.extra = scratch.Resized(l.extra, row.at+row.cells)
}

// ExtraAt returns the least that the steps and idle time from a turn on add to
// the potentials' bound, for a label that has used that much machine time.
func (l *table) ExtraAt(turn int32, time int64) float64 {
	if l.grain > 1 {
		time /= l.grain
	}
	row := &l.rows[turn]
	return l.extra[row.at+int(max(0, time-row.first))]
}

// fill computes the table at the present potentials, and returns the bound.
func (l *table) fill(m *work.Meter) float64 {
	for turn := len(l.rows) - 1; turn >= 0 && !m.Spent(); turn-- {
		row, a := l.rows[turn], l.in.Turns[turn]
		extra := l.extra[row.at:][:row.cells]
		l.fillAfter(turn)
		copy(extra, l.after)
		passes := 2
		for i := range l.of(l.in.Slots[a].Customer) {
			if ch := &l.of(l.in.Slots[a].Customer)[i]; l.base[ch.At+int(a)] < infinity {
				l.stepsAt(ch, a, l.potential, &l.steps)
				passes += l.lower(row, extra)
			}
		}
		m.Add(passes * row.work())
	}
	bound := l.ExtraAt(0, 0) - l.prices.Worth[0]
	for k := range l.in.Customers {
		cost, _ := l.start(int32(k), l.potential)
		bound += cost
	}
	return bound
}

// fillAfter sets l.after to the cost to go from each cell once this turn's step
// is made. After a due time's last turn, the time left idle loses its price.
func (l *table) fillAfter(turn int) {
	row, s := l.rows[turn], &l.in.Slots[l.in.Turns[turn]]
	if turn+1 == len(l.rows) {
		l.after = scratch.Zeroed(l.after, row.cells)
	} else {
		next := l.rows[turn+1]
		early := int(min(next.first-row.first, int64(row.cells)))
		l.after = append(filled(l.after, early, l.extra[next.at]), l.extra[next.at:][:row.cells-early]...)
	}
	if drop := l.prices.Level[s.Level] - l.prices.Level[l.in.LevelAt(int32(turn+1))]; drop > 0 {
		for c := range l.after {
			l.after[c] += drop * float64(max(0, s.Due-((row.first+int64(c)+1)*l.grain-1)))
		}
	}
}

// lower brings extra down to what l.steps achieve, and returns the passes made over the row.
func (l *table) lower(row tableRow, extra []float64) (passes int) {
	for _, j := range l.steps.jumps {
		ends := l.after
		if j.orLonger {
			l.open = append(l.open[:0], l.after...)
			for c := len(l.open) - 2; c >= 0; c-- {
				l.open[c] = min(l.open[c], l.open[c+1])
			}
			ends = l.open
		}
		l.pull(row, extra, ends, step{time: j.time, take: j.cost})
	}
	if len(l.steps.steps) == 0 {
		return len(l.steps.jumps)
	}
	l.open = filled(l.open, row.cells, infinity)
	for _, s := range slices.Backward(l.steps.steps) {
		if s.to != nowhere && l.potential[s.to] < infinity {
			l.pull(row, l.open, l.after, step{take: l.potential[s.to]})
			passes++
		}
		l.pull(row, l.open, l.open, s)
	}
	l.pull(row, extra, l.open, step{take: l.steps.opens})
	return passes + len(l.steps.jumps) + len(l.steps.steps) + 2
}

// cellsOf returns the least and most cells by which that much time moves a path.
func (l *table) cellsOf(time int64, row tableRow) (least, most int) {
	return int(min(time/l.grain, int64(row.cells))), int(min((time+l.grain-1)/l.grain, int64(row.cells)))
}

// pull sets each cell of to to the cheaper of staying, at s.late, and moving
// on to a cell of from, at s.take. The two rows may be one.
func (l *table) pull(row tableRow, to, from []float64, s step) {
	least, most := l.cellsOf(s.time, row)
	early := infinity
	if row.first > 0 {
		// The first cell holds all earlier times, so a step from it can end in any cell on the way.
		for _, cost := range from[:min(least, len(from))] {
			early = min(early, cost+s.take)
		}
	}
	both := len(to) - most
	near, far, own := from[least:][:both], from[most:][:both], to[:both]
	if least == most {
		for c, cost := range near {
			own[c] = min(own[c]+s.late, cost+s.take)
		}
	} else {
		for c, cost := range near {
			own[c] = min(own[c]+s.late, min(cost, far[c])+s.take)
		}
		to[both] = min(to[both]+s.late, from[both+least]+s.take)
		both++
	}
	for c := both; c < len(to); c++ {
		to[c] += s.late
	}
	to[0] = min(to[0], early)
}

func filled(row []float64, n int, value float64) []float64 {
	row = scratch.Resized(row, n)
	for i := range row {
		row[i] = value
	}
	return row
}

var infinity = math.Inf(1)
