package search

// state numbers a place, so that a key is a row of small integers.
type state int32

// laneDone is the state of a lane whose customers are all decided.
const laneDone state = 0

// bounds holds the states of a sweep and several price tables for them. A
// node's bound is the best that any table gives. Table 0 guides the branching.
type bounds struct {
	in     *instance
	lanes  lanes
	tables []*priceTable // the first count are in use
	count  int
	lumps  *lumps // if not nil, table lumpsTable holds its potentials
	stride int    // the most tables that this sweep may use

	places []place // per state
	turn   []int32 // per state
	riders map[place]state

	// The tables' values side by side, so that one node reads them in a row.
	toGo         []float64 // per state, then table
	price, worth []float64 // per level, then table
}

func (b *bounds) reset(in *instance, tables int) {
	b.in, b.count, b.stride, b.lumps = in, 0, tables, nil
	b.lanes.assign(in)
	for len(b.tables) < tables {
		b.tables = append(b.tables, new(priceTable))
	}
	b.places, b.turn = append(b.places[:0], place{}), append(b.turn[:0], int32(len(in.turns)))
	for a, s := range in.slots {
		b.places = append(b.places, place{slot: int32(a)}, place{slot: int32(a), mode: paid})
		b.turn = append(b.turn, s.turn, s.turn)
	}
	if b.riders == nil {
		b.riders = map[place]state{}
	}
	clear(b.riders)
	b.toGo = zeroed(b.toGo, len(b.places)*tables)
	b.price, b.worth = resized(b.price, (len(in.dues)+1)*tables), resized(b.worth, (len(in.dues)+1)*tables)
}

// stateAt numbers a place. After a customer's last slot comes the next customer of its lane.
func (b *bounds) stateAt(at place) state {
	if k := b.in.slots[at.slot].customer; at.slot == b.in.customers[k].end {
		if b.lanes.follower[k] == none {
			return laneDone
		}
		at = b.in.customers[b.lanes.follower[k]].start()
	}
	if at.mode != riding {
		return state(1 + 2*at.slot + int32(at.mode))
	}
	s, known := b.riders[at]
	if !known {
		s = state(len(b.places))
		b.riders[at] = s
		b.places, b.turn = append(b.places, at), append(b.turn, b.in.slots[at.slot].turn)
		b.toGo = append(b.toGo, make([]float64, b.stride)...)
		for i := range b.count {
			b.toGo[int(s)*b.stride+i] = b.table(i).toGo(at)
		}
	}
	return s
}

const lumpsTable = 1

func (b *bounds) table(i int) *priceTable {
	if i == lumpsTable && b.lumps != nil {
		return &b.lumps.shifted
	}
	return b.tables[i]
}

// installLumps adds the lumps bound, before the sweep begins.
func (b *bounds) installLumps(l *lumps, m *meter) {
	b.lumps = l
	l.shifted.fillBehind(&b.lanes, 0)
	l.shifted.worth = append(l.shifted.worth[:0], l.prices.worth...)
	for level := range l.shifted.worth {
		l.shifted.worth[level] += l.shiftMargin
	}
	b.install(lumpsTable, 0, m)
}

// install copies table i, just filled from that turn on, into the rows.
func (b *bounds) install(i int, turn int32, m *meter) {
	t := b.table(i)
	b.count = max(b.count, i+1)
	for s := 1; s < len(b.places); s++ {
		if at := b.places[s]; b.turn[s] >= turn && int(b.turn[s]) < len(b.in.turns) {
			b.toGo[s*b.stride+i] = t.toGo(at)
			m.add(5 + len(t.ridesOf(b.in.slots[at.slot].customer)))
		}
	}
	for level, worth := range t.worth {
		b.price[level*b.stride+i], b.worth[level*b.stride+i] = t.price[level], worth
	}
	m.add(len(b.places) + 2*len(t.worth))
}

func (b *bounds) row(values []float64, index int32) []float64 {
	return values[int(index)*b.stride:][:b.count]
}

// outlook spells out what remains after a node with this key.
func (b *bounds) outlook(key []state, turn int32, time int64, places []place) outlook {
	for _, s := range key {
		if s == laneDone {
			continue
		}
		places = append(places, b.places[s])
		for k := b.lanes.follower[b.in.slots[b.places[s].slot].customer]; k != none; k = b.lanes.follower[k] {
			places = append(places, b.in.customers[k].start())
		}
	}
	return outlook{turn: turn, time: time, places: places}
}

// riderBytes is about the memory of the states with riders, which only grow in number.
func (b *bounds) riderBytes() int64 { return int64(len(b.riders)) * int64(80+8*b.stride) }

// tally is a key's cost to go under each table. Neighbouring keys differ in
// few lanes, so it moves from key to key by those lanes alone.
type tally struct {
	key     []state
	toGo    []float64
	changes int // since it was last summed afresh
}

func (t *tally) copyFrom(other *tally) {
	t.key, t.toGo, t.changes = append(t.key[:0], other.key...), append(t.toGo[:0], other.toGo...), other.changes
}

func (t *tally) forget() { t.key = t.key[:0] }

// moveTo makes t the tally of key, and returns the work done.
func (t *tally) moveTo(b *bounds, key []state) (work int) {
	// Summing afresh keeps the rounding errors within priceTable's margin.
	if len(t.key) == 0 || t.changes > len(b.in.orders) {
		t.key, t.toGo, t.changes = zeroed(t.key, len(key)), zeroed(t.toGo, b.count), 0
	}
	before := t.changes
	for lane, s := range key {
		if old := t.key[lane]; old != s {
			in, out := b.row(b.toGo, int32(s)), b.row(b.toGo, int32(old))
			for i, cost := range in {
				t.toGo[i] += cost - out[i]
			}
			t.key[lane] = s
			t.changes++
		}
	}
	return len(key)/2 + (t.changes-before)*(4+b.count/2)
}

// sift bounds nodes that wait for that turn with one key, whose cost to go is
// given, and drops those above cutoff. floor is their least bound under table 0.
func (b *bounds) sift(nodes []node, toGo []float64, turn int32, cutoff float64) (kept []node, floor float64) {
	kept, floor = nodes[:0], infinity
	if int(turn) == len(b.in.turns) {
		for _, n := range nodes {
			if n.bound = float64(n.cost); n.bound <= cutoff {
				kept = append(kept, n)
			}
		}
		return kept, floor
	}
	level := b.in.slots[b.in.turns[turn]].level
	price := b.row(b.price, level)
	worth, toGo := b.row(b.worth, level)[:len(price)], toGo[:len(price)]
	for _, n := range nodes {
		time, cost := float64(n.time), float64(n.cost)
		first := toGo[0] + price[0]*time - worth[0]
		best, limit := first, cutoff-cost
		i := 1
		if b.lumps != nil {
			best = max(best, toGo[i]+price[i]*time-worth[i]+b.lumps.extraAt(turn, n.time))
			i++
		}
		for ; i < len(price) && best <= limit; i++ {
			if bound := toGo[i] + price[i]*time - worth[i]; bound > best {
				best = bound
			}
		}
		if n.bound = cost + best; n.bound <= cutoff {
			kept = append(kept, n)
			if cost+first < floor {
				floor = cost + first
			}
		}
	}
	return kept, floor
}
