package search

// demand is the machine time that the customers ask for at given prices, when
// each follows its cheapest route.
type demand struct {
	router
	toGo []float64 // per slot
	load []int64   // per slot: the length of the batch that opens there
	cost []float64 // per place: the cost of its route
	work []int     // per task
}

// ordersPerTask is enough routing to be worth handing to another core.
const ordersPerTask = 1000

// at routes the customers from these places, and returns the sum of their costs.
func (d *demand) at(in *instance, price []float64, places []place, workers int, m *meter) (total float64) {
	d.in, d.price, d.watch = in, price, m
	d.step, d.toGo, d.load = resized(d.step, len(in.slots)), resized(d.toGo, len(in.slots)), zeroed(d.load, len(in.slots))
	d.cost = resized(d.cost, len(places))
	tasks := min(len(places), 1+len(in.orders)/ordersPerTask)
	d.work = resized(d.work, tasks)
	if tasks == 1 {
		d.work[0] = d.route(places, d.cost)
	} else {
		inParallel(workers, tasks, func(_, task int) {
			from, to := task*len(places)/tasks, (task+1)*len(places)/tasks
			d.work[task] = d.route(places[from:to], d.cost[from:to])
		})
	}
	for _, cost := range d.cost {
		total += cost
	}
	for _, work := range d.work {
		m.add(work)
	}
	return total
}

func (d *demand) route(places []place, costs []float64) (work int) {
	for i, at := range places {
		c := &d.in.customers[d.in.slots[at.slot].customer]
		t := trip{demand: d, customer: c, from: at, toGo: d.toGo[c.first : c.end+1], cost: infinity}
		t.findCheapest()
		costs[i] = t.cost
		work += 40 + t.work
	}
	return work
}

// trip is the search for one customer's cheapest route in any mode open to it.
type trip struct {
	*demand
	customer *customer
	from     place
	toGo     []float64
	cost     float64
	work     int
}

func (t *trip) findCheapest() {
	c, from := t.customer, t.from.slot
	if t.from.mode == punctual {
		t.work += t.punctualRoutes(c, from, t.toGo)
		if t.cost = t.toGo[from-c.first]; t.cost < infinity {
			t.follow(lateTerms{}, true)
		}
	}
	if t.from.mode != riding {
		t.work += t.lateRoutes(c, from, lateTerms{}, t.toGo)
		cost := t.toGo[from-c.first]
		if cost >= t.cost {
			return // riding costs at least as much as a free late batch
		}
		if t.from.mode == punctual {
			cost += float64(c.lateDelivery)
		}
		if cost < t.cost {
			t.cost = cost
			t.follow(lateTerms{}, false)
		}
	}
	if t.from.mode != paid && c.mayRide {
		t.ride(from, c.end-1)
	}
}

// ride looks for a cheaper route whose last batch opens between these slots.
// A route that undercharges its riders splits the range at its own last batch,
// while the work allows; left undercharged, it only weakens the bound.
func (t *trip) ride(lastFrom, lastTo int32) {
	terms := t.riderTerms(lastFrom, lastTo)
	t.work += t.lateRoutes(t.customer, t.from.slot, terms, t.toGo)
	cost := t.toGo[t.from.slot-t.customer.first] + terms.riderPrice*float64(t.from.carried)
	if cost >= t.cost {
		return
	}
	last, riders := t.walk(terms, false, nil)
	if split := t.lastAtPrice(last, lastTo); riders > 0 && split < lastTo && t.work < mostRideWork && !t.watch.ended() {
		t.ride(lastFrom, split)
		t.ride(split+1, lastTo)
		return
	}
	t.cost = cost
	t.follow(terms, false)
}

// follow makes the route just found the customer's demand.
func (t *trip) follow(terms lateTerms, takeAll bool) {
	clear(t.load[t.from.slot:t.customer.end])
	t.walk(terms, takeAll, t.load)
}

// walk goes along the route just found, and notes its batches in load unless
// that is nil. It returns where the last batch opens and the riders' time in it.
func (t *trip) walk(terms lateTerms, takeAll bool, load []int64) (last int32, riders int64) {
	in, c := t.in, t.customer
	riders = t.from.carried
	t.work += 2 * int(in.slots[c.end].first-in.slots[t.from.slot].first)
	for a := t.from.slot; a < c.end; {
		s, end := &in.slots[a], t.step[a]
		switch end {
		case skipSlot:
			riders += s.processing
			a++
			continue
		case lastBatch:
			if load != nil {
				load[a] = c.setup + s.remaining + riders
			}
			return a, riders
		}
		length := c.setup + s.remaining - in.slots[end+1].remaining
		if !takeAll {
			margin := t.price[s.level] - terms.riderPrice
			for j := s.first; j < in.slots[end].end; j++ {
				if !in.rates[j].makes(margin) {
					length -= in.orders[j].processing
					riders += in.orders[j].processing
				}
			}
		}
		if load != nil {
			load[a] = length
		}
		a = end + 1
	}
	return c.end, riders
}
