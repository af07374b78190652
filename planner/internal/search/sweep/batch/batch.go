// Package batch lists the ways to fill a batch that are worth a sweep's while.
//
// That is a knapsack problem, solved by keeping the undominated pairs of time and
// penalty (Nemhauser and Ullmann 1969). The regret, or reduced cost, of a batch is
// what it adds to the price bound. An order whose regret alone exceeds the budget
// is fixed as its price says, so only a core of orders is branched on.
package batch

import (
	"cmp"
	"math"
	"slices"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep/trail"
	"batchplan/planner/internal/work"
)

// Batch is one way to fill a batch that leaves some orders late, or none.
type Batch struct {
	LastSlot int32
	Link     trail.Link // into the trail
	Taken    int64      // processing time of its orders
	Left     int64      // processing time of the late orders in its slots
	Penalty  int64      // their penalties
	Regret   float64    // how much dearer the best route through it is than the best of all
}

// filling is a batch under way. It counts from the default, in which each
// order is taken if it is worth its price, so that an order too clear-cut to
// branch on costs no work per filling.
type filling struct {
	taken, penalty int64
	regret         float64
	before         int64 // the whole time taken before the current slot
	chain          trail.Link
	flipped        bool // on the order being decided, and not yet in chain
}

// Lister lists the batches worth opening at a slot. The list does not depend
// on the other customers, so it is made once and serves every label that waits there.
type Lister struct {
	in     *slotted.Instance
	trail  *trail.Trail
	meter  *work.Meter
	memory int64 // of the whole sweep
	alone  bool  // no two customers' slots overlap in time

	Found []Batch
	Lost  float64 // the least regret of a filling dropped for lack of width

	fillings, spare []filling
	taken, penalty  int64     // of the default
	closing         []float64 // per slot from the first: the default's regret if it ends there
	cheapest        []float64 // the least closing regret from that slot on
	undecided       []orderRegret
	regrets         []float64
}

// orderRegret is an order and the regret of treating it otherwise than its price says.
type orderRegret struct {
	order  int32
	regret float64
}

// Request asks for the batches that open at slot and take at most room,
// whose regret under a route table is within budget.
type Request struct {
	Slot   int32
	Table  *lagrange.Table
	Chain  lagrange.Chain
	Width  int // about the most batches to list
	Room   int64
	Budget float64
	Latest int64 // the latest that one can be set up
}

// Reset prepares for a sweep with that much memory. If it is alone, no two customers' slots overlap in time.
func (b *Lister) Reset(in *slotted.Instance, t *trail.Trail, alone bool, memory int64, m *work.Meter) {
	b.in, b.trail, b.alone, b.memory, b.meter = in, t, alone, memory, m
}

// leastFillings are kept in any case, as even a narrow sweep needs a choice of batches.
const leastFillings = 16

// List fills b.Found, and reports whether it ran to the end.
func (b *Lister) List(r Request) bool {
	b.Found, b.Lost = b.Found[:0], infinity
	slots := b.in.Slots
	b.priceClosings(r)
	if len(b.closing) == 0 {
		return true
	}
	price := r.Table.Unit(r.Slot) - r.Chain.Terms.RiderPrice
	b.fillings = append(b.fillings[:0], filling{chain: b.trail.Open(trail.Opening{Slot: r.Slot, Price: price})})
	b.taken, b.penalty = 0, 0
	// Each filling can close after each slot.
	width := max(min(r.Width/len(b.closing), int(b.memory>>14)), leastFillings)
	for i := 0; i < len(b.closing) && len(b.fillings) > 0; i++ {
		last := r.Slot + int32(i)
		budget := r.Budget - b.cheapest[i]
		free := b.takeClearCut(&slots[last], price, budget)
		b.dropTooLong(r.Room)
		for _, d := range b.undecided {
			b.branch(d, price, budget, r.Room)
			if len(b.fillings) > width {
				b.narrow(width, b.cheapest[i])
			}
			if len(b.fillings) > 64 && b.MustStop(len(b.Found)) {
				return false
			}
		}
		b.endSlot(r, last, free)
	}
	return true
}

// FullAt returns the earliest that a batch opened at one slot may end if it
// closes before another. Where no other customer's batch can come between,
// a batch with room for any later slot is not full: it could take the next
// batch's first slot at no cost, and only put that batch's deadline off.
func (b *Lister) FullAt(opens, next int32) int64 {
	s := &b.in.Slots[opens]
	if c := &b.in.Customers[s.Customer]; !b.alone || next == c.End || c.Setup+c.Delivery == 0 {
		return 0
	}
	return s.Due - b.in.Slots[next].Longest + 1
}

// MustStop reports whether work or memory has run out, with that many batches or moves listed.
func (b *Lister) MustStop(listed int) bool {
	return b.meter.Spent() || b.trail.Size() > trail.Limit(b.memory) || int64(listed) > b.memory>>9
}

// priceClosings finds the regret of ending the batch after each slot, as far as any is within budget.
func (b *Lister) priceClosings(r Request) {
	in := b.in
	c := &in.Customers[in.Slots[r.Slot].Customer]
	price := r.Table.Unit(r.Slot)
	toGo := r.Table.Costs[r.Chain.At+int(c.First):]
	sum := r.Table.Tariff(r.Slot).Opening - toGo[r.Slot-c.First]
	b.closing = b.closing[:0]
	for last := r.Slot; last < c.End && toGo[last+1-c.First] < infinity; last++ {
		s := &in.Slots[last]
		sum += lagrange.SlotCost(in.Rates[s.First:s.End], price-r.Chain.Terms.RiderPrice) + r.Chain.Terms.RiderPrice*float64(s.Processing)
		regret := sum + toGo[last+1-c.First]
		b.closing = append(b.closing, regret)
		b.meter.Add(4 + int(s.End-s.First))
		if regret-r.Table.GoingOnSaves(c, last) > r.Budget {
			break
		}
	}
	for len(b.closing) > 0 && b.closing[len(b.closing)-1] > r.Budget {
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
func (b *Lister) takeClearCut(s *slotted.Slot, price, budget float64) (free bool) {
	b.undecided = b.undecided[:0]
	for j := s.First; j < s.End; j++ {
		r := b.in.Rates[j]
		regret := math.Abs(r.Penalty - price*r.Processing)
		switch {
		case regret <= budget && r.Processing > 0:
			b.undecided = append(b.undecided, orderRegret{j, regret})
		case r.Makes(price):
			b.taken += b.in.Orders[j].Processing
			free = free || r.Processing == 0
		default:
			b.penalty += b.in.Orders[j].Penalty
		}
	}
	if len(b.undecided) > 1 {
		slices.SortFunc(b.undecided, func(x, y orderRegret) int {
			return cmp.Or(cmp.Compare(y.regret, x.regret), cmp.Compare(x.order, y.order))
		})
	}
	b.meter.Add(10 + 3*int(s.End-s.First) + 30*len(b.undecided))
	return free
}

// branch decides one order both ways in every filling, and keeps the front: a
// filling that takes no more time for no more penalty is at least as good.
// That also holds for riders, since time not taken now is only taken later.
func (b *Lister) branch(d orderRegret, price, budget float64, room int64) {
	o := b.in.Orders[d.order]
	moreTime, morePenalty := o.Processing, -o.Penalty
	if b.in.Rates[d.order].Makes(price) {
		b.taken += o.Processing
		moreTime, morePenalty = -moreTime, -morePenalty
	} else {
		b.penalty += o.Penalty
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
			f.chain, f.flipped = b.trail.Note(f.chain, d.order), false
		}
	}
	b.fillings, b.spare = next, old
	b.meter.Add(10 + 8*len(old) + 4*len(next))
}

func (b *Lister) dropTooLong(room int64) {
	for len(b.fillings) > 0 && b.taken+b.fillings[len(b.fillings)-1].taken > room {
		b.fillings = b.fillings[:len(b.fillings)-1]
	}
}

// narrow keeps the fillings with the least regret.
func (b *Lister) narrow(width int, closing float64) {
	b.regrets = b.regrets[:0]
	for _, f := range b.fillings {
		b.regrets = append(b.regrets, f.regret)
	}
	q := scratch.QuotaOf(b.regrets, width)
	b.Lost = min(b.Lost, q.Limit+closing)
	b.fillings = slices.DeleteFunc(b.fillings, func(f filling) bool { return !q.Admits(f.regret) })
	b.meter.Add(15 * len(b.regrets))
}

// endSlot closes the fillings after this slot. A batch must take an order from
// its first slot and from its last: otherwise skipping that slot gives the
// same plan, or one with a later deadline. Where batches must be full, closing
// earlier may not be allowed, so there the last slot can be all late.
func (b *Lister) endSlot(r Request, last int32, free bool) {
	i := int(last - r.Slot)
	work := b.in.Slots[r.Slot].Remaining - b.in.Slots[last+1].Remaining
	kept, full := b.fillings[:0], b.FullAt(r.Slot, last+1)
	for _, f := range b.fillings {
		taken := b.taken + f.taken
		took := free || taken > f.before
		if regret := f.regret + b.closing[i]; (took || b.alone && i > 0) && regret <= r.Budget && r.Latest+taken >= full {
			b.Found = append(b.Found, Batch{
				LastSlot: last, Link: b.trail.Note(f.chain, last),
				Taken: taken, Left: work - taken, Penalty: b.penalty + f.penalty, Regret: regret,
			})
		}
		if (took || i > 0) && i+1 < len(b.cheapest) && f.regret+b.cheapest[i+1] <= r.Budget {
			f.before = taken
			kept = append(kept, f)
		}
	}
	b.meter.Add(10 * len(b.fillings))
	b.fillings = kept
}

var infinity = math.Inf(1)
