package sequence

import (
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
)

// Batch is one delivery. Only a draft's Orders may be changed, until it is put into a change.
type Batch struct {
	Orders            []*tariff.Term
	Customer, Machine int
	Place             int // its index on the machine, while it is in the plan

	// Begun at t, with a changeover c before its lead order, it is ready at
	// max(t+busy+c, early+c, late): the orders' releases before and from that order.
	busy, early, late int64
	lead              *tariff.Term // the first order with a family
	family            int          // of the last order with one

	load, delivery       int64
	hourlyAfter, promise int64 // the first deadline of an order with an hourly rate, and of a promised one

	steps   [4]step // the last few that were asked for
	known   int     // how many were
	sealed  bool
	planned bool
}

// step is a tariff.Step with the cost that it adds to the one before, or -1 until that is needed.
type step struct {
	tariff.Step
	rise float64
}

// Load returns what a batch of the plan puts on its truck.
func (b *Batch) Load() int64 { return b.load }

// Lead returns the first order of a planned batch that has a family, or nil.
func (b *Batch) Lead() *tariff.Term { return b.lead }

// seal sums up a draft's orders, and reports whether they fit the truck.
func (s *State) seal(b *Batch) bool {
	customer := &s.table.Problem.Customers[b.Customer]
	busy, early, late := customer.Setup, -shop.Never, -shop.Never
	b.lead, b.family, b.load, b.delivery = nil, shop.NoFamily, 0, customer.Delivery
	b.hourlyAfter, b.promise, b.known, b.sealed = shop.Never, shop.Never, 0, true
	for _, t := range b.Orders {
		changeover := t.Setup
		if t.Family != shop.NoFamily {
			if b.lead == nil {
				b.lead, changeover = t, 0
			} else {
				changeover = s.table.Changeover(b.family, t)
			}
			b.family = t.Family
		}
		busy += changeover
		if b.lead == nil {
			early = max(early, t.Release-busy)
		} else {
			late = max(late, t.Release-busy)
		}
		busy += t.Processing
		b.load += t.Load
		if t.PerHour > 0 {
			b.hourlyAfter = min(b.hourlyAfter, t.Deadline)
		}
		if t.Promised {
			b.promise = min(b.promise, t.Deadline)
		}
	}
	b.busy, b.early, b.late = busy, early+busy, late+busy
	s.work += sealWork * len(b.Orders)
	return customer.Truck == 0 || b.load <= customer.Truck
}

// timing returns how long a batch takes after a family, the time before which
// it cannot be ready, and the family that it leaves.
func (s *State) timing(b *Batch, after int) (busy, floor int64, family int) {
	if b.lead == nil {
		return b.busy, b.early, after
	}
	changeover := s.table.Changeover(after, b.lead)
	return b.busy + changeover, max(b.early+changeover, b.late), b.family
}

func (s *State) stepAt(b *Batch, ready int64) *step {
	for i := range min(b.known, len(b.steps)) {
		if st := &b.steps[i]; st.From <= ready && ready <= st.To {
			return st
		}
	}
	st := &b.steps[b.known%len(b.steps)]
	st.Step, st.rise = tariff.StepAt(b.Orders, ready), -1
	b.known++
	s.work += stepWork + stepOrderWork*len(b.Orders)
	return st
}

// value returns what the search sees of a batch's cost, when it is ready at that time.
func (s *State) value(b *Batch, ready int64) float64 {
	value := float64(b.delivery)
	if s.stepped {
		st := s.stepAt(b, ready)
		value += float64(st.Cost)
		if into := ready - st.From; into < s.ramp && st.From > 0 {
			if st.rise < 0 {
				st.rise = float64(st.Cost - tariff.StepAt(b.Orders, st.From-1).Cost)
				s.work += stepWork + stepOrderWork*len(b.Orders)
			}
			value -= st.rise * float64(s.ramp-into) * s.perRamp
		}
	}
	if ready > b.hourlyAfter {
		value += float64(tariff.Hourly(b.Orders, ready))
		s.work += hourlyWork * len(b.Orders)
	}
	if ready > b.promise {
		value += s.breach(b, ready)
	}
	s.work += valueWork
	return value
}

// breach charges each broken promise, and the more the later it is, which shows the way to keep it.
func (s *State) breach(b *Batch, ready int64) float64 {
	var sum float64
	for _, t := range b.Orders {
		if t.Promised && ready > t.Deadline {
			sum += 1 + float64(ready-t.Deadline)/s.orderTime
		}
	}
	s.work += len(b.Orders)
	return sum * s.fine
}
