// Package solo is the sweep for a book of one customer with many due times.
//
// Its batches are too long to list. But no other batch comes between them, so it
// can fill them order by order and keep only the undominated pairs of time and
// cost: the dynamic program of Hochbaum and Landy (1994), pruned by the price
// bound. It drops all that lies above a cutoff. If a plan remains, that is the
// cheapest, and if none does, the cutoff is a lower bound.
package solo

import (
	"cmp"
	"context"
	"math"
	"slices"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// Sweep holds the memory of a sweep, for the next to reuse. The zero value is ready.
type Sweep struct {
	in     *slotted.Instance
	meter  *work.Meter
	table  lagrange.Table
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
	opened int32 // the slot at which the batch before opened, or noBatch
}

const noBatch = -1

const arrivalBytes, pointBytes = 48, 16 // an arrival's list may have as much room to spare

// result is what a sweep found out.
type result struct {
	Best  *slotted.Solution // or nil; the cheapest plan without riders, if that is within the cutoff
	Bound float64           // no plan costs less
	Done  float64           // the share of the slots that the work and memory sufficed for
}

// Run sweeps the plans with a late batch, and then those with no late order.
func (s *Sweep) Run(in *slotted.Instance, price []float64, cutoff float64, memory int64, m *work.Meter) result {
	s.in, s.meter, s.memory = in, m, memory
	defer func() { s.arrivals = nil }()
	s.table.Price = price
	s.table.Fill(in, 0, cutoff, m)

	s.cutoff, s.punctual = cutoff, false
	result := s.sweep()
	if c := &in.Customers[0]; c.MayRide {
		// Moving a plan's riders to a late batch adds only that batch's delivery.
		result.Bound -= float64(c.LateDelivery)
	}
	// Full batches leave a punctual customer no choice, so this takes next to no work.
	s.cutoff, s.punctual, s.meter = infinity, true, work.NewMeter(context.Background(), work.Unlimited)
	punctual := s.sweep()
	if result.Best == nil || punctual.Best != nil && punctual.Best.Cost < result.Best.Cost {
		result.Best = punctual.Best
	}
	result.Bound = min(result.Bound, punctual.Bound)
	m.Collect(s.meter)
	return result
}

func (s *Sweep) sweep() result {
	in, c := s.in, &s.in.Customers[0]
	s.arrivals, s.held = make([][]arrival, c.End+1), 0
	allLate := arrival{opened: noBatch}
	if !s.punctual {
		allLate.cost = c.LateDelivery
	}
	for a := range c.End + 1 {
		s.arrive(a, allLate)
		if s.punctual || in.Slots[a].Promised {
			break
		}
		allLate.cost += in.Slots[a].Penalty
	}
	for a := range c.End {
		s.settle(a)
		if !in.Slots[a].Overdue && !s.fillBatch(a, c.End, nil) {
			return result{Bound: s.leastBoundFrom(a), Done: float64(a) / float64(c.End)}
		}
	}
	s.settle(c.End)
	plans := s.arrivals[c.End]
	if len(plans) == 0 {
		return result{Bound: math.Floor(s.cutoff) + 1, Done: 1}
	}
	best := plans[len(plans)-1]
	return result{Best: slotted.NewSolution(in, s.batchesOf(best)), Bound: float64(best.cost), Done: 1}
}

// bound is the least cost of a plan that goes on from p with a new batch at slot a or later.
func (s *Sweep) bound(a int32, p point) float64 {
	level := s.in.Slots[a].Level
	return float64(p.cost) + s.table.Price[level]*float64(p.time) + s.table.ToGo(slotted.Place{Slot: a, Mode: slotted.Paid}) - s.table.Worth[level]
}

func (s *Sweep) arrive(a int32, at arrival) {
	if s.bound(a, at.point) <= s.cutoff {
		s.arrivals[a] = append(s.arrivals[a], at)
		s.held++
	}
}

// leastBoundFrom bounds all plans when the slots before a are swept: each was
// dropped at the cutoff, or is matched by one that arrives at a or later.
func (s *Sweep) leastBoundFrom(a int32) float64 {
	least := s.cutoff
	for ; int(a) < len(s.arrivals); a++ {
		for _, at := range s.arrivals[a] {
			least = min(least, s.bound(a, at.point))
		}
	}
	return least
}

// settle cuts a slot's arrivals down to their front.
func (s *Sweep) settle(a int32) {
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
	s.meter.Add(50 + 120*len(all))
}

// fillBatch opens a batch at slot a, decides the orders of the slots before
// end, and reports whether work and memory sufficed. It notes where the batch
// can close; or, if layers is not nil, the front before each order.
func (s *Sweep) fillBatch(a, end int32, layers *[][]point) bool {
	in, c := s.in, &s.in.Customers[0]
	due := in.Slots[a].Due
	s.front = s.front[:0]
	for _, from := range s.arrivals[a] {
		if from.time+c.Setup <= due {
			s.front = append(s.front, point{from.time + c.Setup, from.cost + c.Delivery})
		}
	}
	points := int64(0)
	for b := a; b < end && len(s.front) > 0; b++ {
		slot := &in.Slots[b]
		front := s.hopeful(b)
		for _, o := range in.Orders[slot.First:slot.End] {
			if layers != nil {
				*layers = append(*layers, slices.Clone(front))
			}
			front = decide(s.spare, front, o, due, !s.punctual && !o.Promised)
			s.front, s.spare = front, s.front
			s.meter.Add(40 + workPerPoint*len(front))
			// The points must fit in memory at once, should this batch be traced back.
			if points += int64(len(front)); layers == nil && !s.punctual &&
				(s.meter.Spent() || points*pointBytes+s.held*arrivalBytes > s.memory) {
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
func (s *Sweep) hopeful(b int32) []point {
	c, front := &s.in.Customers[0], s.front
	limit := s.cutoff + float64(c.Delivery) + s.table.Price[s.in.Slots[b].Level]*float64(c.Setup)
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
func (s *Sweep) close(opened, next int32) {
	last := next == s.in.Customers[0].End
	for _, p := range slices.Backward(s.front) {
		if !last && p.time+s.in.Slots[next].Processing <= s.in.Slots[opened].Due {
			break
		}
		s.arrive(next, arrival{p, opened})
	}
}

// batchesOf traces a finished plan back, by filling each of its batches again.
func (s *Sweep) batchesOf(at arrival) []int32 {
	in, c := s.in, &s.in.Customers[0]
	batchOf := slices.Repeat([]int32{slotted.LateBatch}, len(in.Orders))
	for end := c.End; at.opened != noBatch; {
		a, p := at.opened, at.point
		var layers [][]point
		s.fillBatch(a, end, &layers)
		for i, before := range slices.Backward(layers) {
			j := in.Slots[a].First + int32(i)
			if made := (point{p.time - in.Orders[j].Processing, p.cost}); slices.Contains(before, made) {
				batchOf[j], p = a, made
			} else {
				p.cost -= in.Orders[j].Penalty
			}
		}
		p = point{p.time - c.Setup, p.cost - c.Delivery}
		at, end = s.arrivals[a][slices.IndexFunc(s.arrivals[a], func(from arrival) bool { return from.point == p })], a
	}
	return batchOf
}

var infinity = math.Inf(1)
