package sweep

import (
	"slices"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/lumps"
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep/label"
	"batchplan/planner/internal/work"
)

// columnDone is the state of a column whose customers are all decided.
const columnDone label.State = 0

// bounds holds the states of a sweep and several price tables for them. A
// label's bound is the best that any table gives. Table 0 guides the branching.
type bounds struct {
	in      *slotted.Instance
	columns columns
	tables  []*lagrange.Table // the first count are in use
	count   int
	stride  int         // the most tables that this sweep may use
	behind  [][]float64 // per table, then customer: the whole cost of those after it in its column

	lumps      *lumps.Bound    // may be nil
	potentials *lagrange.Table // its table, which stands at lumpsTable

	places []slotted.Place // per state
	turn   []int32         // per state
	riders map[slotted.Place]label.State

	// The tables' values side by side, so that one label reads them in a row.
	toGo         []float64 // per state, then table
	price, worth []float64 // per level, then table
}

func (b *bounds) reset(in *slotted.Instance, tables int) {
	b.in, b.count, b.stride, b.lumps = in, 0, tables, nil
	b.columns.assign(in)
	for len(b.tables) < tables {
		b.tables, b.behind = append(b.tables, new(lagrange.Table)), append(b.behind, nil)
	}
	b.places, b.turn = append(b.places[:0], slotted.Place{}), append(b.turn[:0], int32(len(in.Turns)))
	for a, s := range in.Slots {
		b.places = append(b.places, slotted.Place{Slot: int32(a)}, slotted.Place{Slot: int32(a), Mode: slotted.Paid})
		b.turn = append(b.turn, s.Turn, s.Turn)
	}
	if b.riders == nil {
		b.riders = map[slotted.Place]label.State{}
	}
	clear(b.riders)
	b.toGo = scratch.Zeroed(b.toGo, len(b.places)*tables)
	b.price, b.worth = scratch.Resized(b.price, (len(in.Dues)+1)*tables), scratch.Resized(b.worth, (len(in.Dues)+1)*tables)
}

// stateAt numbers a place. After a customer's last slot comes the next customer of its column.
func (b *bounds) stateAt(at slotted.Place) label.State {
	if k := b.in.Slots[at.Slot].Customer; at.Slot == b.in.Customers[k].End {
		if b.columns.follower[k] == none {
			return columnDone
		}
		at = b.in.Customers[b.columns.follower[k]].Start()
	}
	if at.Mode != slotted.Riding {
		return label.State(1 + 2*at.Slot + int32(at.Mode))
	}
	s, known := b.riders[at]
	if !known {
		s = label.State(len(b.places))
		b.riders[at] = s
		b.places, b.turn = append(b.places, at), append(b.turn, b.in.Slots[at.Slot].Turn)
		b.toGo = append(b.toGo, make([]float64, b.stride)...)
		for i := range b.count {
			b.toGo[int(s)*b.stride+i] = b.columnToGo(i, at)
		}
	}
	return s
}

const lumpsTable = 1

func (b *bounds) table(i int) *lagrange.Table {
	if i == lumpsTable && b.lumps != nil {
		return b.potentials
	}
	return b.tables[i]
}

// columnToGo returns table i's cost to go from a place, with that of the
// customers that wait behind it in its column.
func (b *bounds) columnToGo(i int, at slotted.Place) float64 {
	return b.table(i).ToGo(at) + b.behind[i][b.in.Slots[at.Slot].Customer]
}

// installLumps adds the lumps bound, before the sweep begins.
func (b *bounds) installLumps(l *lumps.Bound, potentials *lagrange.Table, m *work.Meter) {
	b.lumps, b.potentials = l, potentials
	b.install(lumpsTable, 0, m)
}

// install copies table i, just filled from that turn on, into the rows.
func (b *bounds) install(i int, turn int32, m *work.Meter) {
	in, t := b.in, b.table(i)
	b.count = max(b.count, i+1)
	b.behind[i] = scratch.Zeroed(b.behind[i], len(in.Customers))
	for _, k := range slices.Backward(b.columns.byStart) {
		if next := b.columns.follower[k]; next != none && in.Slots[in.Customers[next].First].Turn >= turn {
			b.behind[i][k] = b.columnToGo(i, in.Customers[next].Start())
		}
	}
	for s := 1; s < len(b.places); s++ {
		if at := b.places[s]; b.turn[s] >= turn && int(b.turn[s]) < len(b.in.Turns) {
			b.toGo[s*b.stride+i] = b.columnToGo(i, at)
			m.Add(3 + len(t.ChainsOf(b.in.Slots[at.Slot].Customer)))
		}
	}
	for level, worth := range t.Worth {
		b.price[level*b.stride+i], b.worth[level*b.stride+i] = t.Level[level], worth
	}
	m.Add(len(b.places) + 2*len(t.Worth))
}

func (b *bounds) row(values []float64, index int32) []float64 {
	return values[int(index)*b.stride:][:b.count]
}

// remainder spells out what remains after a label with this key.
func (b *bounds) remainder(key []label.State, turn int32, time int64, places []slotted.Place) slotted.Remainder {
	for _, s := range key {
		if s == columnDone {
			continue
		}
		places = append(places, b.places[s])
		for k := b.columns.follower[b.in.Slots[b.places[s].Slot].Customer]; k != none; k = b.columns.follower[k] {
			places = append(places, b.in.Customers[k].Start())
		}
	}
	return slotted.Remainder{Turn: turn, Time: time, Places: places}
}

// riderBytes is about the memory of the states with riders, which only grow in number.
func (b *bounds) riderBytes() int64 { return int64(len(b.riders)) * int64(80+8*b.stride) }

// keyCost is a key's cost to go under each table. Neighbouring keys differ in
// few columns, so it moves from key to key by those columns alone.
type keyCost struct {
	key     []label.State
	toGo    []float64
	changes int // since it was last summed afresh
}

func (t *keyCost) copyFrom(other *keyCost) {
	t.key, t.toGo, t.changes = append(t.key[:0], other.key...), append(t.toGo[:0], other.toGo...), other.changes
}

func (t *keyCost) forget() { t.key = t.key[:0] }

// moveTo makes t the cost of key, and returns the work done.
func (t *keyCost) moveTo(b *bounds, key []label.State) (work int) {
	// Summing afresh keeps the rounding errors within the table's margin.
	if len(t.key) == 0 || t.changes > len(b.in.Orders) {
		t.key, t.toGo, t.changes = scratch.Zeroed(t.key, len(key)), scratch.Zeroed(t.toGo, b.count), 0
	}
	before := t.changes
	for column, s := range key {
		if old := t.key[column]; old != s {
			in, out := b.row(b.toGo, int32(s)), b.row(b.toGo, int32(old))
			for i, cost := range in {
				t.toGo[i] += cost - out[i]
			}
			t.key[column] = s
			t.changes++
		}
	}
	return len(key)/2 + (t.changes-before)*(4+b.count/2)
}

// prune bounds labels that wait for that turn with one key, whose cost to go is
// given, and drops those above cutoff. floor is their least bound under table 0.
func (b *bounds) prune(labels []label.Label, toGo []float64, turn int32, cutoff float64) (kept []label.Label, floor float64) {
	kept, floor = labels[:0], infinity
	if int(turn) == len(b.in.Turns) {
		for _, n := range labels {
			if n.Bound = float64(n.Cost); n.Bound <= cutoff {
				kept = append(kept, n)
			}
		}
		return kept, floor
	}
	own := int(b.in.Slots[b.in.Turns[turn]].Level)*b.stride + lumpsTable
	for _, n := range labels {
		level := b.tables[0].FirstLevel(b.in, turn, n.Time)
		price := b.row(b.price, level)
		worth, toGo := b.row(b.worth, level)[:len(price)], toGo[:len(price)]
		time, cost := float64(n.Time), float64(n.Cost)
		first := toGo[0] + price[0]*time - worth[0]
		best, limit := first, cutoff-cost
		i := 1
		if b.lumps != nil {
			best = max(best, toGo[i]+b.price[own]*time-b.worth[own]+b.lumps.ExtraAt(turn, n.Time))
			i++
		}
		for ; i < len(price) && best <= limit; i++ {
			if bound := toGo[i] + price[i]*time - worth[i]; bound > best {
				best = bound
			}
		}
		if n.Bound = cost + best; n.Bound <= cutoff {
			kept = append(kept, n)
			if cost+first < floor {
				floor = cost + first
			}
		}
	}
	return kept, floor
}
