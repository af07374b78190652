package search

import "slices"

// lumps is the second lower bound. Prices treat machine time as a fluid, but
// batches come in lumps, which leave priced time idle or do not fit. Most of
// the price bound's gap is that.
//
// So this bound keeps the machine time exact and relaxes the customers
// instead: at each turn it may take any one step of the slot in hand, at its
// cost against the potentials, whether or not the customer's steps join up.
// Every true plan is such a path, so the cheapest path is a bound. It is found
// backwards, which gives the extra cost to go from each turn and time.
//
// To keep the table small, times are held in cells of grain units. A step may
// then end in either cell that a time of its first cell can reach, and all
// times far before the due time share the first cell. That only adds paths.
type lumps struct {
	chains
	grain       int64
	rows        []lumpRow // per turn
	extra       []float64 // per turn and cell
	shiftMargin float64   // for rounding errors in the potentials

	steps       stepList
	after, open []float64 // scratch rows
}

// lumpRow is the cells of one turn: from first up to that of its due time.
type lumpRow struct {
	first int64
	at    int // into extra
	cells int
}

// work is that of one pass over the row.
func (r lumpRow) work() int { return 30 + int(workPerCell*float64(r.cells)) }

// layOut gives each turn about that many cells, for the times from lookBack
// before the previous due time up to its own.
func (l *lumps) layOut(cells int, lookBack int64) {
	in := l.in
	from := func(s *slot) int64 {
		if s.level == 0 {
			return 0
		}
		return max(0, in.dues[s.level-1]-lookBack)
	}
	var span float64
	for _, a := range in.turns {
		if s := &in.slots[a]; l.prices.price[s.level] > 0 {
			span += float64(s.due - from(s))
		}
	}
	l.grain = 1 + int64(span/float64(len(in.turns)*cells))
	l.rows = l.rows[:0]
	var row lumpRow
	for _, a := range in.turns {
		last := in.slots[a].due / l.grain
		row.at += row.cells
		row.first = max(row.first, from(&in.slots[a])/l.grain, last-4*int64(cells))
		row.cells = int(last-row.first) + 1
		l.rows = append(l.rows, row)
	}
	l.extra = resized(l.extra, row.at+row.cells)
}

// extraAt returns the least that the steps and idle time from a turn on add to
// the potentials' bound, for a node that has used that much machine time.
func (l *lumps) extraAt(turn int32, time int64) float64 {
	if l.grain > 1 {
		time /= l.grain
	}
	row := &l.rows[turn]
	return l.extra[row.at+int(max(0, time-row.first))]
}

// fill computes the table at the present potentials, and returns the bound.
func (l *lumps) fill(m *meter) float64 {
	for turn := len(l.rows) - 1; turn >= 0 && !m.spent(); turn-- {
		row, a := l.rows[turn], l.in.turns[turn]
		extra := l.extra[row.at:][:row.cells]
		l.fillAfter(turn)
		copy(extra, l.after)
		passes := 2
		for i := range l.of(l.in.slots[a].customer) {
			if ch := &l.of(l.in.slots[a].customer)[i]; l.base[ch.at+int(a)] < infinity {
				l.stepsAt(ch, a, l.potential, &l.steps)
				passes += l.lower(row, extra)
			}
		}
		m.add(passes * row.work())
	}
	bound := l.extraAt(0, 0) - l.prices.worth[0]
	for k := range l.in.customers {
		cost, _ := l.start(int32(k), l.potential)
		bound += cost
	}
	return bound
}

// fillAfter sets l.after to the cost to go from each cell once this turn's step
// is made. After a due time's last turn, the time left idle loses its price.
func (l *lumps) fillAfter(turn int) {
	row, s := l.rows[turn], &l.in.slots[l.in.turns[turn]]
	if turn+1 == len(l.rows) {
		l.after = zeroed(l.after, row.cells)
	} else {
		next := l.rows[turn+1]
		early := int(min(next.first-row.first, int64(row.cells)))
		l.after = append(filled(l.after, early, l.extra[next.at]), l.extra[next.at:][:row.cells-early]...)
	}
	if drop := l.prices.price[s.level] - l.prices.price[l.in.levelAt(int32(turn+1))]; drop > 0 {
		for c := range l.after {
			l.after[c] += drop * float64(max(0, s.due-((row.first+int64(c)+1)*l.grain-1)))
		}
	}
}

// lower brings extra down to what l.steps achieve, and returns the passes made over the row.
func (l *lumps) lower(row lumpRow, extra []float64) (passes int) {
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
		if s.to != none && l.potential[s.to] < infinity {
			l.pull(row, l.open, l.after, step{take: l.potential[s.to]})
			passes++
		}
		l.pull(row, l.open, l.open, s)
	}
	l.pull(row, extra, l.open, step{take: l.steps.opens})
	return passes + len(l.steps.jumps) + len(l.steps.steps) + 2
}

// cellsOf returns the least and most cells by which that much time moves a path.
func (l *lumps) cellsOf(time int64, row lumpRow) (least, most int) {
	return int(min(time/l.grain, int64(row.cells))), int(min((time+l.grain-1)/l.grain, int64(row.cells)))
}

// pull sets each cell of to to the cheaper of staying, at s.late, and moving
// on to a cell of from, at s.take. The two rows may be one.
func (l *lumps) pull(row lumpRow, to, from []float64, s step) {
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
	row = resized(row, n)
	for i := range row {
		row[i] = value
	}
	return row
}
