package lagrange

import (
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// demand is the machine time that the customers ask for at given prices, when
// each follows its cheapest route.
type demand struct {
	router
	toGo   []float64 // per slot
	load   []int64   // per slot: the length of the batch that opens there
	length []int64   // per slot, unless nil: that of the best batch from there, on the route or not
	cost   []float64 // per place: the cost of its route
	work   []int     // per task
}

// ordersPerTask is enough routing to be worth handing to another core.
const ordersPerTask = 1000

// at routes the customers from these places, and returns the sum of their costs.
func (d *demand) at(in *slotted.Instance, p *Prices, places []slotted.Place, workers int, m *work.Meter) (total float64) {
	d.reset(in, p, m)
	d.toGo, d.load = scratch.Resized(d.toGo, len(in.Slots)), scratch.Zeroed(d.load, len(in.Slots))
	d.cost = scratch.Resized(d.cost, len(places))
	tasks := min(len(places), 1+len(in.Orders)/ordersPerTask)
	d.work = scratch.Resized(d.work, tasks)
	if tasks == 1 {
		d.work[0] = d.route(places, d.cost)
	} else {
		work.InParallel(workers, tasks, func(_, task int) {
			from, to := task*len(places)/tasks, (task+1)*len(places)/tasks
			d.work[task] = d.route(places[from:to], d.cost[from:to])
		})
	}
	for _, cost := range d.cost {
		total += cost
	}
	for _, work := range d.work {
		m.Add(work)
	}
	return total
}

func (d *demand) route(places []slotted.Place, costs []float64) (work int) {
	for i, at := range places {
		c := &d.in.Customers[d.in.Slots[at.Slot].Customer]
		t := routeChoice{demand: d, customer: c, from: at, toGo: d.toGo[c.First : c.End+1], cost: infinity}
		t.findCheapest()
		costs[i] = t.cost
		work += 40 + t.work
	}
	return work
}

// routeChoice is the search for one customer's cheapest route in any mode open to it.
type routeChoice struct {
	*demand
	customer *slotted.Customer
	from     slotted.Place
	toGo     []float64
	cost     float64
	work     int
}

func (t *routeChoice) findCheapest() {
	c, from := t.customer, t.from.Slot
	if t.from.Mode == slotted.Punctual {
		t.work += t.punctualRoutes(c, from, t.toGo)
		if t.cost = t.toGo[from-c.First]; t.cost < infinity {
			t.follow(lateTerms{}, true)
		}
	}
	if t.from.Mode != slotted.Riding {
		t.work += t.lateRoutes(c, from, lateTerms{}, t.toGo)
		cost := t.toGo[from-c.First]
		if cost >= t.cost {
			return // riding costs at least as much as a free late batch
		}
		if t.from.Mode == slotted.Punctual {
			cost += float64(c.LateDelivery)
		}
		if cost < t.cost {
			t.cost = cost
			t.follow(lateTerms{}, false)
		}
	}
	if t.from.Mode != slotted.Paid && c.MayRide {
		t.ride(from, c.End-1)
	}
}

// ride looks for a cheaper route whose last batch opens between these slots.
// A route that undercharges its riders splits the range at its own last batch,
// while the work allows; left undercharged, it only weakens the bound.
func (t *routeChoice) ride(lastFrom, lastTo int32) {
	terms := t.riderTerms(lastFrom, lastTo)
	t.work += t.lateRoutes(t.customer, t.from.Slot, terms, t.toGo)
	cost := t.toGo[t.from.Slot-t.customer.First] + terms.RiderPrice*float64(t.from.Carried)
	if cost >= t.cost {
		return
	}
	last, riders := t.walk(terms, false, nil)
	if split := t.lastAtPrice(last, lastTo); riders > 0 && split < lastTo && t.work < mostRideWork && !t.watch.Ended() {
		t.ride(lastFrom, split)
		t.ride(split+1, lastTo)
		return
	}
	t.cost = cost
	t.follow(terms, false)
}

// follow makes the route just found the customer's demand.
func (t *routeChoice) follow(terms lateTerms, takeAll bool) {
	clear(t.load[t.from.Slot:t.customer.End])
	if _, riders := t.walk(terms, takeAll, t.load); t.length != nil {
		t.measure(terms, takeAll, riders)
	}
}

// walk goes along the route just found, and notes its batches in load unless
// that is nil. It returns where the last batch opens and the riders' time in it.
func (t *routeChoice) walk(terms lateTerms, takeAll bool, load []int64) (last int32, riders int64) {
	in, c := t.in, t.customer
	riders = t.from.Carried
	t.work += 2 * int(in.Slots[c.End].First-in.Slots[t.from.Slot].First)
	for a := t.from.Slot; a < c.End; {
		s, end := &in.Slots[a], t.step[a]
		switch end {
		case skipSlot:
			riders += s.Processing
			a++
			continue
		case lastBatch:
			if load != nil {
				load[a] = c.Setup + s.Remaining + riders
			}
			return a, riders
		}
		length := c.Setup + s.Remaining - in.Slots[end+1].Remaining
		if !takeAll {
			margin := t.tariff[a].Unit - terms.RiderPrice
			for j := s.First; j < in.Slots[end].End; j++ {
				if !in.Rates[j].Makes(margin) {
					length -= in.Orders[j].Processing
					riders += in.Orders[j].Processing
				}
			}
		}
		if load != nil {
			load[a] = length
		}
		a = end + 1
	}
	return c.End, riders
}

// measure notes the length of the best batch from each slot, in the mode of the route just found.
func (t *routeChoice) measure(terms lateTerms, takeAll bool, riders int64) {
	in, c := t.in, t.customer
	var after int64 // the length from the next slot, if its batch is no last one
	for a := c.End - 1; a >= c.First; a-- {
		s := &in.Slots[a]
		if terms.Riders && a >= terms.LastTo {
			t.length[a] = c.Setup + s.Remaining + riders
			continue
		}
		length, end := c.Setup, in.Slots[max(a, t.reach[a])].End
		if after > 0 && t.reach[a] == t.reach[a+1] && t.tariff[a].Unit == t.tariff[a+1].Unit {
			length, end = after, s.End
		}
		for j := s.First; j < end; j++ {
			if takeAll || in.Rates[j].Makes(t.tariff[a].Unit-terms.RiderPrice) {
				length += in.Orders[j].Processing
			}
		}
		t.work += 5 + 3*int(end-s.First)
		if t.length[a], after = length, length; t.step[a] == lastBatch {
			t.length[a] = c.Setup + s.Remaining + riders
		}
	}
}
