package search

import (
	"cmp"
	"math"
	"slices"
)

// solo is the sweep for a book of one customer with many due times. Its
// batches are too long to list, but as no other batch comes between them, it
// can fill them order by order and keep only the front of times and costs.
type solo struct {
	in     *instance
	meter  *meter
	table  priceTable
	memory int64

	cutoff   float64 // points with a bound above it are dropped
	punctual bool    // no order may be late, and no late batch is paid

	arrivals [][]arrival // per slot: the ways to open a batch there
	held     int64       // arrivals in all
	front    []point
	spare    []point
}

// arrival is a point between two batches.
type arrival struct {
	point
	opened int32 // the slot at which the batch before opened, or none
}

const arrivalBytes, pointBytes = 48, 16 // an arrival's list may have as much room to spare

// soloResult is what a solo found out.
type soloResult struct {
	best  *solution // or nil; the cheapest plan without riders, if that is within the cutoff
	bound float64   // no plan costs less
	done  float64   // the share of the slots that the work and memory sufficed for
}

// run sweeps the plans with a late batch, and then those with no late order.
func (s *solo) run(in *instance, price []float64, cutoff float64, memory int64, m *meter) soloResult {
	s.in, s.meter, s.memory = in, m, memory
	defer func() { s.arrivals = nil }()
	var lanes lanes
	lanes.assign(in)
	s.table.price = price
	s.table.fill(in, &lanes, 0, cutoff, m)

	s.cutoff, s.punctual = cutoff, false
	result := s.sweep()
	if c := &in.customers[0]; c.mayRide {
		// Moving a plan's riders to a late batch adds only that batch's delivery.
		result.bound -= float64(c.lateDelivery)
	}
	// Full batches leave a punctual customer no choice, so this takes next to no work.
	s.cutoff, s.punctual, s.meter = infinity, true, &meter{limit: math.MaxInt64}
	punctual := s.sweep()
	if result.best == nil || punctual.best != nil && punctual.best.cost < result.best.cost {
		result.best = punctual.best
	}
	result.bound = min(result.bound, punctual.bound)
	m.used += s.meter.used
	return result
}

func (s *solo) sweep() soloResult {
	in, c := s.in, &s.in.customers[0]
	s.arrivals, s.held = make([][]arrival, c.end+1), 0
	allLate := arrival{opened: none}
	if !s.punctual {
		allLate.cost = c.lateDelivery
	}
	for a := range c.end + 1 {
		s.arrive(a, allLate)
		if s.punctual || in.slots[a].promised {
			break
		}
		allLate.cost += in.slots[a].penalty
	}
	for a := range c.end {
		s.settle(a)
		if !in.slots[a].overdue && !s.fillBatch(a, c.end, nil) {
			return soloResult{bound: s.leastBoundFrom(a), done: float64(a) / float64(c.end)}
		}
	}
	s.settle(c.end)
	plans := s.arrivals[c.end]
	if len(plans) == 0 {
		return soloResult{bound: math.Floor(s.cutoff) + 1, done: 1}
	}
	best := plans[len(plans)-1]
	return soloResult{best: newSolution(in, s.hosts(best)), bound: float64(best.cost), done: 1}
}

// bound is the least cost of a plan that goes on from p with a new batch at slot a or later.
func (s *solo) bound(a int32, p point) float64 {
	level := s.in.slots[a].level
	return float64(p.cost) + s.table.price[level]*float64(p.time) + s.table.paid[a] - s.table.worth[level]
}

func (s *solo) arrive(a int32, at arrival) {
	if s.bound(a, at.point) <= s.cutoff {
		s.arrivals[a] = append(s.arrivals[a], at)
		s.held++
	}
}

// leastBoundFrom bounds all plans when the slots before a are swept: each was
// dropped at the cutoff, or is matched by one that arrives at a or later.
func (s *solo) leastBoundFrom(a int32) float64 {
	least := s.cutoff
	for ; int(a) < len(s.arrivals); a++ {
		for _, at := range s.arrivals[a] {
			least = min(least, s.bound(a, at.point))
		}
	}
	return least
}

// settle cuts a slot's arrivals down to their front.
func (s *solo) settle(a int32) {
	all := s.arrivals[a]
	slices.SortFunc(all, func(a, b arrival) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.cost, b.cost)) })
	front := all[:0]
	for _, at := range all {
		if len(front) == 0 || at.cost < front[len(front)-1].cost {
			front = append(front, at)
		}
	}
	s.arrivals[a] = slices.Clone(front)
	s.held -= int64(len(all) - len(front))
	s.meter.add(50 + 120*len(all))
}

// fillBatch opens a batch at slot a, decides the orders of the slots before
// end, and reports whether work and memory sufficed. It notes where the batch
// can close; or, if layers is not nil, the front before each order.
func (s *solo) fillBatch(a, end int32, layers *[][]point) bool {
	in, c := s.in, &s.in.customers[0]
	due := in.slots[a].due
	s.front = s.front[:0]
	for _, from := range s.arrivals[a] {
		if from.time+c.setup <= due {
			s.front = append(s.front, point{from.time + c.setup, from.cost + c.delivery})
		}
	}
	points := int64(0)
	for b := a; b < end && len(s.front) > 0; b++ {
		slot := &in.slots[b]
		front := s.hopeful(b)
		for _, o := range in.orders[slot.first:slot.end] {
			if layers != nil {
				*layers = append(*layers, slices.Clone(front))
			}
			front = decide(s.spare, front, o, due, !s.punctual && !o.promised)
			s.front, s.spare = front, s.front
			s.meter.add(40 + workPerPoint*len(front))
			// The points must fit in memory at once, should this batch be traced back.
			if points += int64(len(front)); layers == nil && !s.punctual &&
				(s.meter.spent() || points*pointBytes+s.held*arrivalBytes > s.memory) {
				return false
			}
		}
		if layers == nil {
			s.close(a, b+1)
		}
	}
	return true
}

// hopeful returns the front without the points at its ends that cannot stay
// within the cutoff. Going on at slot b saves at most a new batch's delivery and setup.
func (s *solo) hopeful(b int32) []point {
	c, front := &s.in.customers[0], s.front
	limit := s.cutoff + float64(c.delivery) + s.table.price[s.in.slots[b].level]*float64(c.setup)
	for len(front) > 0 && s.bound(b, front[0]) > limit {
		front = front[1:]
	}
	for len(front) > 0 && s.bound(b, front[len(front)-1]) > limit {
		front = front[:len(front)-1]
	}
	return front
}

// close ends the batch before slot next, at the points where it has no room for
// that slot. With room, it could take over what the next batch makes of the slot
// at no cost, which only puts that batch's deadline off.
func (s *solo) close(opened, next int32) {
	last := next == s.in.customers[0].end
	for _, p := range slices.Backward(s.front) {
		if !last && p.time+s.in.slots[next].processing <= s.in.slots[opened].due {
			break
		}
		s.arrive(next, arrival{p, opened})
	}
}

// hosts traces a finished plan back, by filling each of its batches again.
func (s *solo) hosts(at arrival) []int32 {
	in, c := s.in, &s.in.customers[0]
	host := slices.Repeat([]int32{lateBatch}, len(in.orders))
	for end := c.end; at.opened != none; {
		a, p := at.opened, at.point
		var layers [][]point
		s.fillBatch(a, end, &layers)
		for i, before := range slices.Backward(layers) {
			j := in.slots[a].first + int32(i)
			if made := (point{p.time - in.orders[j].processing, p.cost}); slices.Contains(before, made) {
				host[j], p = a, made
			} else {
				p.cost -= in.orders[j].penalty
			}
		}
		p = point{p.time - c.setup, p.cost - c.delivery}
		at, end = s.arrivals[a][slices.IndexFunc(s.arrivals[a], func(from arrival) bool { return from.point == p })], a
	}
	return host
}
