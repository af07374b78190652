package search

// link is an index into a trail; zero is the empty trail.
type link int32

// trail remembers how each node was reached. Its entries only point back, and
// form two kinds of chain. A node's chain has one entry per batch, whose value
// links to that batch's chain. A batch's chain holds its last slot, then the
// orders treated otherwise than their price says, then its opening. Values
// that are not links are stored inverted, and so negative.
type trail struct {
	entries  []entry
	openings []opening
	moved    []link // scratch for compact
}

type entry struct{ before, value link }

// opening is the start of a batch.
type opening struct {
	slot   int32
	price  float64 // an order is taken if it is worth making at this price
	riders bool    // it also takes all the customer's late orders
}

func (t *trail) reset() {
	t.entries, t.openings = append(t.entries[:0], entry{}), t.openings[:0]
}

// note extends a batch's chain.
func (t *trail) note(before link, value int32) link {
	t.entries = append(t.entries, entry{before, link(^value)})
	return link(len(t.entries) - 1)
}

func (t *trail) open(o opening) link {
	t.openings = append(t.openings, o)
	return t.note(0, int32(len(t.openings)-1))
}

// compact drops the entries that no node leads to.
func (t *trail) compact(pages []*page) {
	const used = 1
	t.moved = zeroed(t.moved, len(t.entries))
	for _, p := range pages {
		for _, n := range p.nodes {
			t.moved[n.trail], t.moved[n.move] = used, used
		}
	}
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
			t.moved[i], kept = link(len(kept)), append(kept, e)
		}
	}
	t.entries = kept
	for _, p := range pages {
		for i := range p.nodes {
			n := &p.nodes[i]
			n.trail, n.move = t.moved[n.trail], t.moved[n.move]
		}
	}
}

// hosts returns the batch of each order in the finished plan n.
func (t *trail) hosts(in *instance, n node) []int32 {
	host := make([]int32, len(in.orders))
	for j := range host {
		host[j] = lateBatch
	}
	// From the last batch back, so that earlier batches reclaim their orders from the riders.
	if n.move != 0 {
		t.place(in, n.move, host)
	}
	for at := n.trail; at != 0; at = t.entries[at].before {
		t.place(in, t.entries[at].value, host)
	}
	return host
}

// place puts the orders of one batch into host.
func (t *trail) place(in *instance, batch link, host []int32) {
	lastSlot := ^t.entries[batch].value
	var flipped []int32
	at := t.entries[batch].before
	for ; t.entries[at].before != 0; at = t.entries[at].before {
		flipped = append(flipped, int32(^t.entries[at].value))
	}
	o := t.openings[^t.entries[at].value]
	first := in.slots[o.slot].first
	if o.riders {
		first = in.slots[in.customers[in.slots[o.slot].customer].first].first
	}
	taken := make([]bool, in.slots[lastSlot].end-first)
	for i := range taken {
		taken[i] = in.rates[int(first)+i].makes(o.price)
	}
	for _, j := range flipped {
		taken[j-first] = !taken[j-first]
	}
	for i, isTaken := range taken {
		if isTaken {
			host[int(first)+i] = o.slot
		}
	}
}
