// Package sequence holds a plan that is being improved, and prices a change to
// it without counting everything again.
//
// A change takes a few batches out and puts a few in. The others only shift in
// time, and each knows how far it can shift at the same cost, so that passing
// it takes one comparison. A wait for material takes up a shift.
//
// Penalties rise in steps, which leaves a search blind between them. So changes
// are priced by a value beside the true cost: a batch that has just passed a step
// pays only a part of the rise, which grows to the whole along a ramp. A broken
// promise adds a fine to the value.
package sequence

import (
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
)

// The counted work of the inner loops.
const (
	sealWork      = 4
	stepWork      = 30
	stepOrderWork = 4
	hourlyWork    = 2
	valueWork     = 7
	settleWork    = 8
	editWork      = 8
)

// State is a plan that obeys every rule but the promises. It is not for concurrent use.
type State struct {
	table   *tariff.Table
	lines   [][]slot // each machine's batches
	home    []*Batch // of each order
	cost    int64
	broken  int  // batches with a broken promise
	stepped bool // some order has a penalty that is not by the hour
	work    int

	ramp      int64
	perRamp   float64
	fine      float64 // for a broken promise
	orderTime float64

	change change
	spare  []*Batch
	middle []slot
}

// slot is a batch in its place.
type slot struct {
	// While the batch before it ends at t with the same family, and t+busy is from
	// low to high, that is its ready time, its cost stays, and its value follows the slope.
	busy, low, high int64
	ready, floor    int64
	slope, base     float64 // base is the value at low
	cost            int64
	batch           *Batch
	before, after   int32 // the machine's family
	customer        int32
	broken          bool
}

func (sl *slot) value() float64 { return sl.base + sl.slope*float64(sl.ready-sl.low) }

// New returns a state without a plan, to Load one into.
func New(table *tariff.Table) *State {
	p := table.Problem
	s := &State{table: table, lines: make([][]slot, len(p.Machines)), home: make([]*Batch, len(p.Orders))}
	var total float64
	for j := range p.Orders {
		order := &p.Orders[j]
		s.stepped = s.stepped || order.Penalty > 0 || order.PerDay > 0
		total += float64(order.Options[0].Processing + order.Setup)
	}
	s.orderTime = max(1, total/float64(max(1, len(p.Orders))))
	return s
}

// Load replaces the state's plan, and sets the ramp, which is how long after a
// step its whole rise is charged, and the least fine for a broken promise. With
// no ramp, the value of a plan that keeps its promises is its cost.
func (s *State) Load(plan shop.Plan, ramp int64, fine float64) {
	s.Begin()
	s.cost, s.broken = 0, 0
	s.ramp, s.perRamp, s.fine = ramp, 1/float64(ramp+1), fine
	for m, batches := range plan {
		for i := range s.lines[m] {
			s.spare = append(s.spare, s.lines[m][i].batch)
		}
		s.lines[m] = s.lines[m][:0]
		for _, batch := range batches {
			b := s.fresh(m, batch.Customer)
			for _, j := range batch.Orders {
				b.Orders = append(b.Orders, s.table.Term(j, m))
			}
			s.seal(b)
			s.lines[m] = append(s.lines[m], s.adopt(b))
		}
		s.retime(m, 0, len(batches))
	}
	s.work += 10 * len(s.home)
}

// SetRamp changes the ramp.
func (s *State) SetRamp(ramp int64) {
	if ramp == s.ramp {
		return
	}
	s.ramp, s.perRamp = ramp, 1/float64(ramp+1)
	for _, line := range s.lines {
		for i := range line {
			s.settle(&line[i])
		}
	}
}

// Plan returns a copy of the plan.
func (s *State) Plan() shop.Plan {
	plan, orders := make(shop.Plan, len(s.lines)), make([]int, 0, len(s.home))
	for m, line := range s.lines {
		plan[m] = make([]shop.Batch, len(line))
		for i := range line {
			from := len(orders)
			for _, t := range line[i].batch.Orders {
				orders = append(orders, t.Order)
			}
			plan[m][i] = shop.Batch{Customer: int(line[i].customer), Orders: orders[from:len(orders):len(orders)]}
		}
	}
	s.work += 100 + 5*len(orders)
	return plan
}

// Cost returns the plan's true cost.
func (s *State) Cost() int64 { return s.cost }

// KeepsPromises reports whether no promised order is late.
func (s *State) KeepsPromises() bool { return s.broken == 0 }

// Value returns the sum that changes are priced by.
func (s *State) Value() float64 {
	var sum float64
	for _, line := range s.lines {
		for i := range line {
			sum += line[i].value()
		}
	}
	return sum
}

// Fine returns the least that a broken promise adds to the value.
func (s *State) Fine() float64 { return s.fine }

// OrderTime returns how long an order takes on average.
func (s *State) OrderTime() float64 { return s.orderTime }

// TakeWork returns the work done since it was last called.
func (s *State) TakeWork() int {
	work := s.work
	s.work = 0
	return work
}

// Home returns the batch that holds an order.
func (s *State) Home(order int) *Batch { return s.home[order] }

// Len returns the number of a machine's batches.
func (s *State) Len(machine int) int { return len(s.lines[machine]) }

// At returns the batch in a place.
func (s *State) At(machine, place int) *Batch { return s.lines[machine][place].batch }

// Start returns the time and the family with which a machine comes to a place, which may be its end.
func (s *State) Start(machine, place int) (time int64, family int) {
	if place == 0 {
		return 0, shop.NoFamily
	}
	before := &s.lines[machine][place-1]
	return before.ready, int(before.after)
}

// Ready returns when a batch of the plan is ready.
func (s *State) Ready(b *Batch) int64 { return s.lines[b.Machine][b.Place].ready }

// PlaceAt returns the number of a machine's batches that are ready by a time.
func (s *State) PlaceAt(machine int, time int64) int {
	line := s.lines[machine]
	low, high := 0, len(line)
	for low < high {
		if mid := (low + high) / 2; line[mid].ready <= time {
			low = mid + 1
		} else {
			high = mid
		}
		s.work += 2
	}
	return low
}

// Next returns the customer's first batch from a place on, in the direction 1 or -1, or nil.
func (s *State) Next(machine, place, direction, customer int) *Batch {
	line := s.lines[machine]
	var found *Batch
	i := place
	for ; uint(i) < uint(len(line)); i += direction {
		if int(line[i].customer) == customer {
			found = line[i].batch
			break
		}
	}
	s.work += 3 + (i-place)*direction/4
	return found
}

// adopt makes a batch its orders' home, and returns a slot for it that retime will fill.
func (s *State) adopt(b *Batch) slot {
	if !b.planned {
		for _, t := range b.Orders {
			s.home[t.Order] = b
		}
	}
	b.planned = true
	return slot{batch: b, customer: int32(b.Customer), before: unsettled}
}

// unsettled is a family that no machine has.
const unsettled = shop.NoFamily - 1

// retime brings a machine's slots up to date from a place on. Those from the
// place settled on are as they were, so it ends at the first of them that has not moved.
func (s *State) retime(machine, from, settled int) {
	line := s.lines[machine]
	now, family := s.Start(machine, from)
	i := from
	for ; i < len(line); i++ {
		sl := &line[i]
		known := int(sl.before) == family
		if !known {
			var after int
			sl.busy, sl.floor, after = s.timing(sl.batch, family)
			sl.before, sl.after = int32(family), int32(after)
		}
		now, family = max(now+sl.busy, sl.floor), int(sl.after)
		if known && now == sl.ready && i >= settled {
			break
		}
		sl.ready, sl.batch.Place = now, i
		if !known || now < sl.low || now > sl.high {
			s.settle(sl)
		}
	}
	s.work += i - from
}

// settle finds a slot's cost and value at its ready time, and how far these hold.
func (s *State) settle(sl *slot) {
	b, ready := sl.batch, sl.ready
	cost := b.delivery
	value := s.value(b, ready)
	sl.low, sl.high, sl.slope = max(sl.floor, 0), min(b.hourlyAfter, b.promise), 0
	if s.stepped {
		st := s.stepAt(b, ready)
		cost += st.Cost
		sl.high = min(sl.high, st.To)
		switch top := st.From + s.ramp; {
		case st.From == 0:
		case ready >= top:
			sl.low = max(sl.low, top)
		default:
			sl.low, sl.high, sl.slope = max(sl.low, st.From), min(sl.high, top), st.rise*s.perRamp
		}
	}
	if ready > b.hourlyAfter {
		cost += tariff.Hourly(b.Orders, ready)
	}
	if ready < sl.low || ready > sl.high {
		sl.low, sl.high = ready, ready
	}
	sl.base = value - sl.slope*float64(ready-sl.low)
	s.forget(sl)
	sl.cost, sl.broken = cost, ready > b.promise
	s.cost += cost
	if sl.broken {
		s.broken++
	}
	s.work += settleWork
}

// forget takes a slot out of the totals.
func (s *State) forget(sl *slot) {
	s.cost -= sl.cost
	if sl.broken {
		s.broken--
	}
}
