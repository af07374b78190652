package lagrange

import (
	"math"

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

// router finds routes. Its tables are indexed by slot, so that different
// customers can be routed at the same time.
type router struct {
	in    *slotted.Instance
	price []float64   // per level
	step  []int32     // the first step of the cheapest route from each slot
	watch *work.Meter // only asked whether the context has ended
}

func (r *router) reset(in *slotted.Instance, price []float64, m *work.Meter) {
	r.in, r.price, r.watch, r.step = in, price, m, scratch.Resized(r.step, len(in.Slots))
}

// givesUp reports whether the context has ended, but looks only now and then.
// If so it leaves the slots up to a at a cost of zero, which is a true bound.
func (r *router) givesUp(c *slotted.Customer, from, a int32, toGo []float64, late bool) bool {
	const slotsPerLook = 256
	if (a-from)%slotsPerLook != slotsPerLook-1 || !r.watch.Ended() {
		return false
	}
	for ; a >= from; a-- {
		if toGo[a-c.First], r.step[a] = 0, a; late {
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
	reach := c.End - 1
	for a := c.End - 1; a >= from && !r.givesUp(c, from, a, toGo, false); a-- {
		price := r.price[slots[a].Level]
		best, end := infinity, a
		if a < c.End-1 && price == r.price[slots[a+1].Level] && slots[a].Due-c.Setup >= slots[a].Remaining-slots[reach+1].Remaining && !slots[a].Overdue {
			// A second batch at the same price would only add a setup and a delivery.
			best, end = toGo[a+1-c.First]+price*float64(slots[a].Processing), reach
		}
		if best == infinity && !slots[a].Overdue {
			// reach is safe for the reason given in lateRoutes.
			for b := a; b <= reach; b++ {
				length := c.Setup + slots[a].Remaining - slots[b+1].Remaining
				if length > slots[a].Due {
					break
				}
				if cost := float64(c.Delivery) + price*float64(length) + toGo[b+1-c.First]; cost < best {
					best, end = cost, b
				}
			}
			work += 2 * int(reach-a)
		}
		toGo[a-c.First], r.step[a] = best, end
		if best < infinity {
			reach = end
		}
	}
	return work + 6*int(c.End-from)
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
		price := r.price[s.Level]
		// Every order is charged the riders' price, late or not, and a batch only the difference.
		margin, sum := price-terms.RiderPrice, float64(c.Delivery)+price*float64(c.Setup)
		switch {
		case s.Overdue:
			open = infinity
		case price == lastPrice:
			// At an unchanged price, this slot either ends its batch or joins the next slot's best.
			own := SlotCost(rates[s.First:s.End], margin) + terms.RiderPrice*float64(s.Processing)
			if alone := sum + toGo[a+1-c.First]; alone <= open {
				open, reach = alone, a
			}
			open += own
			work += int(s.End - s.First)
		default:
			// Each slot costs this batch at least what it costs the batch opened
			// one slot later, so this one need not reach further than that.
			limit := reach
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

		best, step := open, reach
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
	return float64(c.Delivery) + r.price[s.Level]*float64(c.Setup+s.Remaining)
}

// lastAtPrice returns the last of the customer's slots, up to limit, that has slot a's price.
func (r *router) lastAtPrice(a, limit int32) int32 {
	slots := r.in.Slots
	for a < limit && r.price[slots[a+1].Level] == r.price[slots[a].Level] {
		a++
	}
	return a
}

func (r *router) riderTerms(lastFrom, lastTo int32) lateTerms {
	return lateTerms{Riders: true, LastFrom: lastFrom, LastTo: lastTo, RiderPrice: r.price[r.in.Slots[lastTo].Level]}
}

var infinity = math.Inf(1)
