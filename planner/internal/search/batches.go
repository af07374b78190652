package search

import (
	"cmp"
	"math"
	"slices"
)

// batch is one way to fill a batch that leaves some orders late, or none.
type batch struct {
	lastSlot int32
	chain    link
	taken    int64   // processing time of its orders
	left     int64   // processing time of the late orders in its slots
	penalty  int64   // their penalties
	regret   float64 // how much dearer the best route through it is than the best of all
}

// filling is a batch under way. It counts from the default, in which each
// order is taken if it is worth its price, so that an order too clear-cut to
// branch on costs no work per filling.
type filling struct {
	taken, penalty int64
	regret         float64
	before         int64 // the whole time taken before the current slot
	chain          link
	flipped        bool // on the order being decided, and not yet in chain
}

// batcher lists the batches worth opening at a slot. The list does not depend
// on the other customers, so it is made once and serves every node that waits there.
type batcher struct {
	in     *instance
	trail  *trail
	meter  *meter
	width  int   // the most fillings to keep
	memory int64 // of the whole sweep
	alone  bool  // no two customers' slots overlap in time

	found []batch
	lost  float64 // the least regret of a filling dropped for lack of width

	fillings, spare []filling
	taken, penalty  int64     // of the default
	closing         []float64 // per slot from the first: the default's regret if it ends there
	cheapest        []float64 // the least closing regret from that slot on
	doubtful        []doubt
	regrets         []float64
}

// doubt is an order and the regret of treating it otherwise than its price says.
type doubt struct {
	order  int32
	regret float64
}

// batchRequest asks for the batches that open at slot and take at most room,
// whose regret under a route table is within budget.
type batchRequest struct {
	slot       int32
	table      *priceTable
	riderPrice float64
	toGo       []float64 // from the customer's first slot
	room       int64
	budget     float64
	latest     int64 // the latest that one can be set up
}

// list fills b.found, and reports whether it ran to the end.
func (b *batcher) list(r batchRequest) bool {
	b.found, b.lost = b.found[:0], infinity
	slots := b.in.slots
	b.priceClosings(r)
	if len(b.closing) == 0 {
		return true
	}
	price := r.table.price[slots[r.slot].level] - r.riderPrice
	b.fillings = append(b.fillings[:0], filling{chain: b.trail.open(opening{slot: r.slot, price: price})})
	b.taken, b.penalty = 0, 0
	for i := 0; i < len(b.closing) && len(b.fillings) > 0; i++ {
		last := r.slot + int32(i)
		budget := r.budget - b.cheapest[i]
		free := b.takeClearCut(&slots[last], price, budget)
		b.dropTooLong(r.room)
		for _, d := range b.doubtful {
			b.branch(d, price, budget, r.room)
			if len(b.fillings) > b.width {
				b.narrow(b.cheapest[i])
			}
			if len(b.fillings) > 64 && b.mustStop(len(b.found)) {
				return false
			}
		}
		b.endSlot(r, last, free)
	}
	return true
}

// fullAt returns the earliest that a batch opened at one slot may end if it
// closes before another. Where no other customer's batch can come between,
// a batch with room for any later slot is not full: it could take the next
// batch's first slot at no cost, and only put that batch's deadline off.
func (b *batcher) fullAt(opens, next int32) int64 {
	s := &b.in.slots[opens]
	if c := &b.in.customers[s.customer]; !b.alone || next == c.end || c.setup+c.delivery == 0 {
		return 0
	}
	return s.due - b.in.slots[next].longest + 1
}

// mustStop reports whether work or memory has run out, with that many batches or moves listed.
func (b *batcher) mustStop(listed int) bool {
	return b.meter.spent() || len(b.trail.entries) > trailLimit(b.memory) || int64(listed) > b.memory>>9
}

// priceClosings finds the regret of ending the batch after each slot, as far as any is within budget.
func (b *batcher) priceClosings(r batchRequest) {
	in := b.in
	c := &in.customers[in.slots[r.slot].customer]
	price := r.table.price[in.slots[r.slot].level]
	sum := float64(c.delivery) + price*float64(c.setup) - r.toGo[r.slot-c.first]
	b.closing = b.closing[:0]
	for last := r.slot; last < c.end && r.toGo[last+1-c.first] < infinity; last++ {
		s := &in.slots[last]
		sum += slotCost(in.rates[s.first:s.end], price-r.riderPrice) + r.riderPrice*float64(s.processing)
		regret := sum + r.toGo[last+1-c.first]
		b.closing = append(b.closing, regret)
		b.meter.add(4 + int(s.end-s.first))
		if regret-r.table.goingOnSaves(c, last) > r.budget {
			break
		}
	}
	for len(b.closing) > 0 && b.closing[len(b.closing)-1] > r.budget {
		b.closing = b.closing[:len(b.closing)-1]
	}
	b.cheapest = append(b.cheapest[:0], b.closing...)
	for i := len(b.cheapest) - 2; i >= 0; i-- {
		b.cheapest[i] = min(b.cheapest[i], b.cheapest[i+1])
	}
}

// takeClearCut decides the orders of a slot that no filling can afford to
// treat otherwise, and lists the rest, most clear-cut first, which keeps the
// fillings few for longest. It reports whether an order takes no time: such an
// order is always taken, as that harms nothing.
func (b *batcher) takeClearCut(s *slot, price, budget float64) (free bool) {
	b.doubtful = b.doubtful[:0]
	for j := s.first; j < s.end; j++ {
		r := b.in.rates[j]
		regret := math.Abs(r.penalty - price*r.processing)
		switch {
		case regret <= budget && r.processing > 0:
			b.doubtful = append(b.doubtful, doubt{j, regret})
		case r.makes(price):
			b.taken += b.in.orders[j].processing
			free = free || r.processing == 0
		default:
			b.penalty += b.in.orders[j].penalty
		}
	}
	if len(b.doubtful) > 1 {
		slices.SortFunc(b.doubtful, func(x, y doubt) int { return cmp.Or(cmp.Compare(y.regret, x.regret), cmp.Compare(x.order, y.order)) })
	}
	b.meter.add(10 + 3*int(s.end-s.first) + 30*len(b.doubtful))
	return free
}

// branch decides one order both ways in every filling, and keeps the front: a
// filling that takes no more time for no more penalty is at least as good.
// That also holds for riders, since time not taken now is only taken later.
func (b *batcher) branch(d doubt, price, budget float64, room int64) {
	o := b.in.orders[d.order]
	moreTime, morePenalty := o.processing, -o.penalty
	if b.in.rates[d.order].makes(price) {
		b.taken += o.processing
		moreTime, morePenalty = -moreTime, -morePenalty
	} else {
		b.penalty += o.penalty
	}
	old, next := b.fillings, b.spare[:0]
	for same, other := 0, 0; ; {
		for other < len(old) && old[other].regret+d.regret > budget {
			other++
		}
		if same == len(old) && other == len(old) {
			break
		}
		var f filling
		if other < len(old) && (same == len(old) || old[other].taken+moreTime < old[same].taken) {
			f, other = old[other], other+1
			f.taken, f.penalty, f.regret, f.flipped = f.taken+moreTime, f.penalty+morePenalty, f.regret+d.regret, true
		} else {
			f, same = old[same], same+1
		}
		if b.taken+f.taken > room {
			break
		}
		last := len(next) - 1
		switch {
		case last >= 0 && f.penalty >= next[last].penalty:
		case last >= 0 && f.taken == next[last].taken:
			next[last] = f
		default:
			next = append(next, f)
		}
	}
	for i := range next {
		if f := &next[i]; f.flipped {
			f.chain, f.flipped = b.trail.note(f.chain, d.order), false
		}
	}
	b.fillings, b.spare = next, old
	b.meter.add(10 + 8*len(old) + 4*len(next))
}

func (b *batcher) dropTooLong(room int64) {
	for len(b.fillings) > 0 && b.taken+b.fillings[len(b.fillings)-1].taken > room {
		b.fillings = b.fillings[:len(b.fillings)-1]
	}
}

// narrow keeps the fillings with the least regret.
func (b *batcher) narrow(closing float64) {
	b.regrets = b.regrets[:0]
	for _, f := range b.fillings {
		b.regrets = append(b.regrets, f.regret)
	}
	q := quotaOf(b.regrets, b.width)
	b.lost = min(b.lost, q.limit+closing)
	b.fillings = slices.DeleteFunc(b.fillings, func(f filling) bool { return !q.admits(f.regret) })
	b.meter.add(15 * len(b.regrets))
}

// endSlot closes the fillings after this slot. A batch must take an order from
// its first slot and from its last: otherwise skipping that slot gives the
// same plan, or one with a later deadline. Where batches must be full, closing
// earlier may not be allowed, so there the last slot can be all late.
func (b *batcher) endSlot(r batchRequest, last int32, free bool) {
	i := int(last - r.slot)
	work := b.in.slots[r.slot].remaining - b.in.slots[last+1].remaining
	kept, full := b.fillings[:0], b.fullAt(r.slot, last+1)
	for _, f := range b.fillings {
		taken := b.taken + f.taken
		took := free || taken > f.before
		if regret := f.regret + b.closing[i]; (took || b.alone && i > 0) && regret <= r.budget && r.latest+taken >= full {
			b.found = append(b.found, batch{
				lastSlot: last, chain: b.trail.note(f.chain, last),
				taken: taken, left: work - taken, penalty: b.penalty + f.penalty, regret: regret,
			})
		}
		if (took || i > 0) && i+1 < len(b.cheapest) && f.regret+b.cheapest[i+1] <= r.budget {
			f.before = taken
			kept = append(kept, f)
		}
	}
	b.meter.add(10 * len(b.fillings))
	b.fillings = kept
}
