// Package trail remembers the batches that led to each label of a sweep, so that
// the plan can be read back at the end.
package trail

import (
	"math"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
)

// Link is an index into a trail; zero is the empty trail.
type Link int32

// Trail remembers how each label was reached. Its entries only point back, and
// form two kinds of chain. A label's chain has one entry per batch, whose value
// links to that batch's chain. A batch's chain holds its last slot, then the
// orders treated otherwise than their price says, then its opening. Values
// that are not links are stored inverted, and so negative.
type Trail struct {
	entries  []entry
	openings []Opening
	moved    []Link // scratch for compact
}

type entry struct{ before, value Link }

// Opening is the start of a batch.
type Opening struct {
	Slot   int32
	Price  float64 // an order is taken if it is worth making at this price
	Riders bool    // it also takes all the customer's late orders
}

// Reset empties the trail.
func (t *Trail) Reset() {
	t.entries, t.openings = append(t.entries[:0], entry{}), t.openings[:0]
}

// Limit is the most entries that a sweep's memory and the size of a link allow.
func Limit(memory int64) int { return int(min(memory/32, math.MaxInt32/2)) }

// Size returns the number of entries.
func (t *Trail) Size() int { return len(t.entries) }

// Reserve sets n entries aside for record, and returns the first.
func (t *Trail) Reserve(n int) Link {
	t.entries = append(t.entries, make([]entry, n)...)
	return Link(len(t.entries) - n)
}

// Record extends a label's chain by a batch, in a reserved entry. Workers may do so at the same time.
func (t *Trail) Record(at, before, batch Link) { t.entries[at] = entry{before, batch} }

// Note extends a batch's chain.
func (t *Trail) Note(before Link, value int32) Link {
	t.entries = append(t.entries, entry{before, Link(^value)})
	return Link(len(t.entries) - 1)
}

// Open begins a batch's chain.
func (t *Trail) Open(o Opening) Link {
	t.openings = append(t.openings, o)
	return t.Note(0, int32(len(t.openings)-1))
}

// Compact drops the entries that none of the links leads to, and renumbers the links.
func (t *Trail) Compact(links func(visit func(*Link))) {
	const used = 1
	t.moved = scratch.Zeroed(t.moved, len(t.entries))
	links(func(l *Link) { t.moved[*l] = used })
	for i := len(t.entries) - 1; i > 0; i-- {
		if e := t.entries[i]; t.moved[i] == used {
			t.moved[e.before], t.moved[max(e.value, 0)] = used, used
		}
	}
	t.moved[0] = 0
	kept := t.entries[:1]
	for i := 1; i < len(t.entries); i++ {
		if e := t.entries[i]; t.moved[i] == used {
			e.before = t.moved[e.before]
			if e.value > 0 {
				e.value = t.moved[e.value]
			}
			t.moved[i], kept = Link(len(kept)), append(kept, e)
		}
	}
	t.entries = kept
	links(func(l *Link) { *l = t.moved[*l] })
}

// BatchesOf returns the batch of each order in a finished plan, given its
// chain and its last batch, which may be zero.
func (t *Trail) BatchesOf(in *slotted.Instance, chain, last Link) []int32 {
	batchOf := make([]int32, len(in.Orders))
	for j := range batchOf {
		batchOf[j] = slotted.LateBatch
	}
	// From the last batch back, so that earlier batches reclaim their orders from the riders.
	if last != 0 {
		t.place(in, last, batchOf)
	}
	for at := chain; at != 0; at = t.entries[at].before {
		t.place(in, t.entries[at].value, batchOf)
	}
	return batchOf
}

// place puts the orders of one batch into batchOf.
func (t *Trail) place(in *slotted.Instance, batch Link, batchOf []int32) {
	lastSlot := ^t.entries[batch].value
	var flipped []int32
	at := t.entries[batch].before
	for ; t.entries[at].before != 0; at = t.entries[at].before {
		flipped = append(flipped, int32(^t.entries[at].value))
	}
	o := t.openings[^t.entries[at].value]
	first := in.Slots[o.Slot].First
	if o.Riders {
		first = in.Slots[in.Customers[in.Slots[o.Slot].Customer].First].First
	}
	taken := make([]bool, in.Slots[lastSlot].End-first)
	for i := range taken {
		taken[i] = in.Rates[int(first)+i].Makes(o.Price)
	}
	for _, j := range flipped {
		taken[j-first] = !taken[j-first]
	}
	for i, isTaken := range taken {
		if isTaken {
			batchOf[int(first)+i] = o.Slot
		}
	}
}
