package lagrange

import (
	"math"
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// lateTerms say what a route may do with a late order.
type lateTerms struct {
	// For riders, the last batch opens at a slot from lastFrom to lastTo and
	// takes all that remains. Prices never rise, so charging the riders' time
	// at the price of lastTo never overstates it.
	Riders           bool
	LastFrom, LastTo int32
	RiderPrice       float64
}

// Marks in router.step, which otherwise holds the last slot of the batch to open.
const (
	skipSlot  = -1
	lastBatch = -2
)

// Tariff is what the prices charge for a batch that opens at one slot.
type Tariff struct {
	Unit    float64 // for each unit of its length
	Rebate  float64 // as only the start of the batch is made at that price
	Opening float64 // its delivery and setup, less the rebate
}

// router finds routes. Its tables are indexed by slot, so that different
// customers can be routed at the same time.
type router struct {
	in     *slotted.Instance
	worth  []float64 // per level: all machine time, at the prices from this level on
	tariff []Tariff
	reach  []int32     // the last slot of the best batch from each slot
	ends   []int32     // scratch
	step   []int32     // the first step of the cheapest route from each slot
	watch  *work.Meter // only asked whether the context has ended
}

func (r *router) reset(in *slotted.Instance, p *Prices, m *work.Meter) {
	r.in, r.watch, r.ends = in, m, scratch.Resized(r.ends, len(in.Slots))
	r.reach, r.step = scratch.Resized(r.reach, len(in.Slots)), scratch.Resized(r.step, len(in.Slots))
	r.worth, r.tariff = scratch.Resized(r.worth, len(in.Dues)+1), scratch.Resized(r.tariff, len(in.Slots))
	r.worth[len(in.Dues)] = 0
	for level, due := range slices.Backward(in.Dues) {
		r.worth[level] = r.worth[level+1] + (p.Level[level]-p.Level[level+1])*float64(due)
	}
	for a, pivot := range p.pivot {
		s := &in.Slots[a]
		c, unit := &in.Customers[s.Customer], p.Level[pivot]
		rebate := float64(s.Due)*(unit-p.Level[s.Level]) - (r.worth[pivot] - r.worth[s.Level])
		r.tariff[a] = Tariff{Unit: unit, Rebate: rebate, Opening: float64(c.Delivery) + unit*float64(c.Setup) - rebate}
	}
	m.Add(len(in.Dues) + 2*len(in.Slots))
}

// givesUp reports whether the context has ended, but looks only now and then.
// If so it leaves the slots up to a at a cost of zero, which is a true bound.
func (r *router) givesUp(c *slotted.Customer, from, a int32, toGo []float64, late bool) bool {
	const slotsPerLook = 256
	if (a-from)%slotsPerLook != slotsPerLook-1 || !r.watch.Ended() {
		return false
	}
	for ; a >= from; a-- {
		if toGo[a-c.First], r.step[a], r.reach[a] = 0, a, a; late {
			r.step[a] = skipSlot
		}
	}
	return true
}

// punctualRoutes fills toGo with the cost from each slot on if no order is
// late, and returns the work done. Here toGo and the others of its kind are
// indexed from the customer's first slot.
func (r *router) punctualRoutes(c *slotted.Customer, from int32, toGo []float64) (work int) {
	slots := r.in.Slots
	toGo[c.End-c.First] = 0
	// ends holds the slots that can still be best to end at, from the furthest and cheapest to the nearest.
	ends, reach := r.ends[c.First:c.First], c.End-1
	for a := c.End - 1; a >= from && !r.givesUp(c, from, a, toGo, false); a-- {
		s, tariff := &slots[a], r.tariff[a]
		furthest := a
		if a == c.End-1 || tariff.Unit != r.tariff[a+1].Unit {
			ends, furthest = r.ends[c.First:c.First], reach // safe for the reason given in lateRoutes
		}
		for b := furthest; b >= a; b-- {
			for ; len(ends) > 0; ends = ends[:len(ends)-1] {
				last := ends[len(ends)-1]
				if tariff.Unit*float64(slots[b+1].Remaining-slots[last+1].Remaining)+toGo[last+1-c.First] < toGo[b+1-c.First] {
					break
				}
			}
			ends = append(ends, b)
		}
		work += 6 * int(furthest-a)
		for len(ends) > 0 && (s.Overdue || c.Setup+s.Remaining-slots[ends[0]+1].Remaining > s.Due) {
			ends = ends[1:]
		}
		toGo[a-c.First], reach = infinity, a
		if len(ends) > 0 {
			reach = ends[0]
			toGo[a-c.First] = tariff.Opening + tariff.Unit*float64(s.Remaining-slots[reach+1].Remaining) + toGo[reach+1-c.First]
		}
		r.step[a], r.reach[a] = reach, reach
	}
	return work + 8*int(c.End-from)
}

// lateRoutes fills toGo with the cost from each slot on if orders may be late
// on these terms, and returns the work done.
func (r *router) lateRoutes(c *slotted.Customer, from int32, terms lateTerms, toGo []float64) (work int) {
	slots, rates := r.in.Slots, r.in.Rates
	top := c.End // the routes end here
	toGo[top-c.First] = 0
	if terms.Riders {
		top = terms.LastTo
		for a := max(top, from); a <= c.End; a++ {
			toGo[a-c.First] = infinity
		}
		toGo[top-c.First], r.step[top] = r.lastBatchCost(c, top), lastBatch
	}
	reach, open, lastPrice := top-1, infinity, -1.0
	for a := top - 1; a >= from && !r.givesUp(c, from, a, toGo, true); a-- {
		s := &slots[a]
		price := r.tariff[a].Unit
		// Every order is charged the riders' price, late or not, and a batch only the difference.
		margin := price - terms.RiderPrice
		switch {
		case s.Overdue:
			open = infinity
		case price == lastPrice:
			// At an unchanged price, this slot either ends its batch or joins the next slot's best.
			own := SlotCost(rates[s.First:s.End], margin) + terms.RiderPrice*float64(s.Processing)
			if alone := toGo[a+1-c.First]; alone <= open {
				open, reach = alone, a
			}
			open += own
			work += int(s.End - s.First)
		default:
			// Each slot costs this batch at least what it costs the batch opened
			// one slot later, so this one need not reach further than that.
			limit, sum := reach, 0.0
			open = infinity
			for b := a; b <= limit; b++ {
				t := &slots[b]
				sum += SlotCost(rates[t.First:t.End], margin) + terms.RiderPrice*float64(t.Processing)
				if cost := sum + toGo[b+1-c.First]; cost < open {
					open, reach = cost, b
				}
			}
			work += int(slots[limit].End-s.First) + 2*int(limit-a)
		}
		lastPrice = price

		best, step := r.tariff[a].Opening+open, reach
		r.reach[a] = reach
		if skip := float64(s.Penalty) + terms.RiderPrice*float64(s.Processing) + toGo[a+1-c.First]; !s.Promised && skip < best {
			best, step = skip, skipSlot
		}
		if terms.Riders && a >= terms.LastFrom {
			if last := r.lastBatchCost(c, a); last <= best {
				best, step = last, lastBatch
			}
		}
		toGo[a-c.First], r.step[a] = best, step
	}
	return work + 8*int(top-from+1)
}

// SlotCost is the cost of orders that each are either made at that price or late.
func SlotCost(orders []slotted.Rate, price float64) (cost float64) {
	for _, o := range orders {
		cost += min(price*o.Processing, o.Penalty)
	}
	return cost
}

// lastBatchCost is the cost of one batch for slot a and all after it, without the riders.
func (r *router) lastBatchCost(c *slotted.Customer, a int32) float64 {
	s := &r.in.Slots[a]
	if s.Overdue || c.Setup+s.Remaining > s.Due {
		return infinity
	}
	return r.tariff[a].Opening + r.tariff[a].Unit*float64(s.Remaining)
}

// lastAtPrice returns the last of the customer's slots, up to limit, that has slot a's price.
func (r *router) lastAtPrice(a, limit int32) int32 {
	for a < limit && r.tariff[a+1].Unit == r.tariff[a].Unit {
		a++
	}
	return a
}

func (r *router) riderTerms(lastFrom, lastTo int32) lateTerms {
	return lateTerms{Riders: true, LastFrom: lastFrom, LastTo: lastTo, RiderPrice: r.tariff[lastTo].Unit}
}

var infinity = math.Inf(1)
