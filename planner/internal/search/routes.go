package search

// With a price on machine time the customers no longer compete, and each
// one's cheapest way through its slots is a shortest path, called a route.
// Time in a batch costs the price of the level at which the batch opens.

// lateTerms say what a route may do with a late order.
type lateTerms struct {
	// For riders, the last batch opens at a slot from lastFrom to lastTo and
	// takes all that remains. Prices never rise, so charging the riders' time
	// at the price of lastTo never overstates it.
	riders           bool
	lastFrom, lastTo int32
	riderPrice       float64
}

// Marks in router.step, which otherwise holds the last slot of the batch to open.
const (
	skipSlot  = -1
	lastBatch = -2
)

// router finds routes. Its tables are indexed by slot, so that different
// customers can be routed at the same time.
type router struct {
	in    *instance
	price []float64 // per level
	step  []int32   // the first step of the cheapest route from each slot
	watch *meter    // only asked whether the context has ended
}

// givesUp reports whether the context has ended, but looks only now and then.
// If so it leaves the slots up to a at a cost of zero, which is a true bound.
func (r *router) givesUp(c *customer, from, a int32, toGo []float64, late bool) bool {
	const slotsPerLook = 256
	if (a-from)%slotsPerLook != slotsPerLook-1 || !r.watch.ended() {
		return false
	}
	for ; a >= from; a-- {
		if toGo[a-c.first], r.step[a] = 0, a; late {
			r.step[a] = skipSlot
		}
	}
	return true
}

// punctualRoutes fills toGo with the cost from each slot on if no order is
// late, and returns the work done. Here toGo and the others of its kind are
// indexed from the customer's first slot.
func (r *router) punctualRoutes(c *customer, from int32, toGo []float64) (work int) {
	slots := r.in.slots
	toGo[c.end-c.first] = 0
	reach := c.end - 1
	for a := c.end - 1; a >= from && !r.givesUp(c, from, a, toGo, false); a-- {
		price := r.price[slots[a].level]
		best, end := infinity, a
		if a < c.end-1 && price == r.price[slots[a+1].level] && slots[a].due-c.setup >= slots[a].remaining-slots[reach+1].remaining && !slots[a].overdue {
			// A second batch at the same price would only add a setup and a delivery.
			best, end = toGo[a+1-c.first]+price*float64(slots[a].processing), reach
		}
		if best == infinity && !slots[a].overdue {
			// reach is safe for the reason given in lateRoutes.
			for b := a; b <= reach; b++ {
				length := c.setup + slots[a].remaining - slots[b+1].remaining
				if length > slots[a].due {
					break
				}
				if cost := float64(c.delivery) + price*float64(length) + toGo[b+1-c.first]; cost < best {
					best, end = cost, b
				}
			}
			work += 2 * int(reach-a)
		}
		toGo[a-c.first], r.step[a] = best, end
		if best < infinity {
			reach = end
		}
	}
	return work + 6*int(c.end-from)
}

// lateRoutes fills toGo with the cost from each slot on if orders may be late
// on these terms, and returns the work done.
func (r *router) lateRoutes(c *customer, from int32, terms lateTerms, toGo []float64) (work int) {
	slots, rates := r.in.slots, r.in.rates
	top := c.end // the routes end here
	toGo[top-c.first] = 0
	if terms.riders {
		top = terms.lastTo
		for a := max(top, from); a <= c.end; a++ {
			toGo[a-c.first] = infinity
		}
		toGo[top-c.first], r.step[top] = r.lastBatchCost(c, top), lastBatch
	}
	reach, open, lastPrice := top-1, infinity, -1.0
	for a := top - 1; a >= from && !r.givesUp(c, from, a, toGo, true); a-- {
		s := &slots[a]
		price := r.price[s.level]
		// Every order is charged the riders' price, late or not, and a batch only the difference.
		margin, sum := price-terms.riderPrice, float64(c.delivery)+price*float64(c.setup)
		switch {
		case s.overdue:
			open = infinity
		case price == lastPrice:
			// At an unchanged price, this slot either ends its batch or joins the next slot's best.
			own := slotCost(rates[s.first:s.end], margin) + terms.riderPrice*float64(s.processing)
			if alone := sum + toGo[a+1-c.first]; alone <= open {
				open, reach = alone, a
			}
			open += own
			work += int(s.end - s.first)
		default:
			// Each slot costs this batch at least what it costs the batch opened
			// one slot later, so this one need not reach further than that.
			limit := reach
			open = infinity
			for b := a; b <= limit; b++ {
				t := &slots[b]
				sum += slotCost(rates[t.first:t.end], margin) + terms.riderPrice*float64(t.processing)
				if cost := sum + toGo[b+1-c.first]; cost < open {
					open, reach = cost, b
				}
			}
			work += int(slots[limit].end-s.first) + 2*int(limit-a)
		}
		lastPrice = price

		best, step := open, reach
		if skip := float64(s.penalty) + terms.riderPrice*float64(s.processing) + toGo[a+1-c.first]; !s.promised && skip < best {
			best, step = skip, skipSlot
		}
		if terms.riders && a >= terms.lastFrom {
			if last := r.lastBatchCost(c, a); last <= best {
				best, step = last, lastBatch
			}
		}
		toGo[a-c.first], r.step[a] = best, step
	}
	return work + 8*int(top-from+1)
}

// slotCost is the cost of orders that each are either made at that price or late.
func slotCost(orders []rate, price float64) (cost float64) {
	for _, o := range orders {
		cost += min(price*o.processing, o.penalty)
	}
	return cost
}

// makes reports whether a batch takes an order when its time has that price.
func (o rate) makes(price float64) bool { return price*o.processing <= o.penalty }

// lastBatchCost is the cost of one batch for slot a and all after it, without the riders.
func (r *router) lastBatchCost(c *customer, a int32) float64 {
	s := &r.in.slots[a]
	if s.overdue || c.setup+s.remaining > s.due {
		return infinity
	}
	return float64(c.delivery) + r.price[s.level]*float64(c.setup+s.remaining)
}

// lastAtPrice returns the last of the customer's slots, up to limit, that has slot a's price.
func (r *router) lastAtPrice(a, limit int32) int32 {
	slots := r.in.slots
	for a < limit && r.price[slots[a+1].level] == r.price[slots[a].level] {
		a++
	}
	return a
}

func (r *router) riderTerms(lastFrom, lastTo int32) lateTerms {
	return lateTerms{riders: true, lastFrom: lastFrom, lastTo: lastTo, riderPrice: r.price[r.in.slots[lastTo].level]}
}

// goingOnSaves is the most that a batch can save by going on after slot b
// instead of closing: the next batch's delivery and setup, as that batch's
// time is no dearer. If both are free, going on is never needed.
func (r *router) goingOnSaves(c *customer, b int32) float64 {
	if c.delivery+c.setup == 0 {
		return -infinity
	}
	return float64(c.delivery) + r.price[r.in.slots[b+1].level]*float64(c.setup)
}
