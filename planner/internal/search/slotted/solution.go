package slotted

import (
	"slices"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/work"
)

// LateBatch is the batch of an order in its customer's late batch.
const LateBatch = -1

// Solution is a plan as the search holds it. A batch is named by a slot of its
// customer, whose due time is the batch's deadline, and batches run in deadline
// order. An order in the batch of a slot after its own is a rider.
// Only its methods may change it.
type Solution struct {
	In      *Instance
	BatchOf []int32 // per order
	Cost    int64

	Slack []int64 // per level: its due time less the batches due by then

	Length    []int64 // per slot: of the batch that it names
	Opens     []bool  // per slot: it names a batch
	costs     []int64 // per customer
	load      []int64 // per level
	LateCount []int32 // per customer: the orders in its late batch
	saved     Change  // the batches before the last change
}

// Assignment gives one order a batch.
type Assignment struct{ Order, Batch int32 }

// Change is a set of assignments, to be made together.
type Change []Assignment

// NewSolution takes over a batch for each order, which must meet the deadlines.
func NewSolution(in *Instance, batchOf []int32) *Solution {
	s := &Solution{
		In: in, BatchOf: batchOf,
		Length: make([]int64, len(in.Slots)), Opens: make([]bool, len(in.Slots)), costs: make([]int64, len(in.Customers)),
		LateCount: make([]int32, len(in.Customers)), load: make([]int64, len(in.Dues)), Slack: make([]int64, len(in.Dues)),
	}
	for k := range in.Customers {
		s.tighten(int32(k))
		s.count(int32(k))
	}
	s.measure()
	return s
}

// SolutionOf reads a valid plan for the problem that in was made from.
func SolutionOf(in *Instance, rule model.Rule, plan model.Plan) *Solution {
	position := make([]int32, len(in.Orders))
	for j, o := range in.Orders {
		position[o.ID] = int32(j)
	}
	batchOf := make([]int32, len(in.Orders))
	var now int64
	for _, batch := range plan {
		now += in.customerOf(position[batch.Orders[0]]).Setup
		for _, id := range batch.Orders {
			now += in.Orders[position[id]].Processing
		}
		first := int32(LateBatch)
		for _, id := range batch.Orders {
			o := &in.Orders[position[id]]
			if onTime := now <= o.Due && (rule == model.Shared || !batch.Late); onTime && (first == LateBatch || o.Slot < first) {
				first = o.Slot
			}
		}
		for _, id := range batch.Orders {
			batchOf[position[id]] = first
		}
	}
	return NewSolution(in, batchOf)
}

// Plan lists the batches in machine order.
func (s *Solution) Plan(p *model.Problem) model.Plan {
	in := s.In
	members, late := make([][]int, len(in.Slots)), make([][]int, len(in.Customers))
	for j, o := range in.Orders {
		if h := s.BatchOf[j]; h == LateBatch {
			late[in.Slots[o.Slot].Customer] = append(late[in.Slots[o.Slot].Customer], int(o.ID))
		} else {
			members[h] = append(members[h], int(o.ID))
		}
	}
	plan := model.Plan{}
	add := func(orders []int, isLate bool) {
		if len(orders) > 0 {
			plan = append(plan, model.Batch{Customer: p.Orders[orders[0]].Customer, Orders: orders, Late: isLate})
		}
	}
	for _, a := range in.Turns {
		add(members[a], false)
	}
	for _, orders := range late {
		add(orders, true)
	}
	return plan
}

// IsLate reports whether order j is charged its penalty.
func (s *Solution) IsLate(j int32) bool {
	return s.BatchOf[j] == LateBatch || s.BatchOf[j] > s.In.Orders[j].Slot
}

// tighten moves a customer's work as late as it can go at no cost: each order
// into the last batch that keeps it on time, each deadline up to the batch's
// first due time, and late orders into the late batch or else the last one.
// Work that only moves later cannot make another batch late.
func (s *Solution) tighten(k int32) {
	in, c := s.In, &s.In.Customers[k]
	first, end := in.ordersOf(c)
	hasLateBatch := !c.MayRide
	clear(s.Opens[c.First:c.End])
	for j := first; j < end; j++ {
		if s.BatchOf[j] == LateBatch {
			hasLateBatch = true
		} else if !s.IsLate(j) {
			s.Opens[s.BatchOf[j]] = true
		}
	}
	for j := first; j < end; j++ {
		if s.IsLate(j) {
			// A batch of riders alone is no cheaper than a late batch.
			hasLateBatch = hasLateBatch || !s.Opens[s.BatchOf[j]]
			s.BatchOf[j] = LateBatch
		}
	}
	current, opens := int32(LateBatch), false
	for a := c.First; a < c.End; a++ {
		opens = opens || s.Opens[a]
		for j := in.Slots[a].First; j < in.Slots[a].End; j++ {
			if s.BatchOf[j] != LateBatch {
				if opens {
					current, opens = a, false
				}
				s.BatchOf[j] = current
			}
		}
	}
	for j := first; j < end && !hasLateBatch; j++ {
		if s.BatchOf[j] == LateBatch {
			s.BatchOf[j] = current
		}
	}
}

// count brings the cost and the loads up to date with a customer's batches.
func (s *Solution) count(k int32) {
	in, c := s.In, &s.In.Customers[k]
	for a := c.First; a < c.End; a++ {
		s.load[in.Slots[a].Level] -= s.Length[a]
		s.Length[a], s.Opens[a] = 0, false
	}
	var cost, lateDelivery int64
	s.LateCount[k] = 0
	for j, end := in.ordersOf(c); j < end; j++ {
		if s.IsLate(j) {
			cost += in.Orders[j].Penalty
		}
		h := s.BatchOf[j]
		if h == LateBatch {
			lateDelivery = c.LateDelivery
			s.LateCount[k]++
			continue
		}
		if !s.Opens[h] {
			s.Opens[h], s.Length[h], cost = true, c.Setup, cost+c.Delivery
		}
		s.Length[h] += in.Orders[j].Processing
	}
	for a := c.First; a < c.End; a++ {
		s.load[in.Slots[a].Level] += s.Length[a]
	}
	s.Cost += cost + lateDelivery - s.costs[k]
	s.costs[k] = cost + lateDelivery
}

// measure brings the slack up to date, and reports whether all deadlines are met.
func (s *Solution) measure() bool {
	var used, least int64
	for level, due := range s.In.Dues {
		used += s.load[level]
		s.Slack[level], least = due-used, min(least, due-used)
	}
	return least >= 0
}

// Apply makes a change, and reports whether the deadlines are still met.
// Either way undo takes it back.
func (s *Solution) Apply(c Change, m *work.Meter) bool {
	touched := s.customersOf(c)
	s.saved = s.saved[:0]
	for _, k := range touched {
		for j, end := s.In.ordersOf(&s.In.Customers[k]); j < end; j++ {
			s.saved = append(s.saved, Assignment{j, s.BatchOf[j]})
		}
	}
	for _, to := range c {
		s.BatchOf[to.Order] = to.Batch
	}
	for _, k := range touched {
		s.tighten(k)
		s.count(k)
	}
	m.Add(200 + 30*len(s.saved) + 2*len(s.Slack))
	return s.measure()
}

// Undo takes back the last change.
func (s *Solution) Undo() {
	for _, to := range s.saved {
		s.BatchOf[to.Order] = to.Batch
	}
	for _, k := range s.customersOf(s.saved) {
		s.count(k)
	}
	s.measure()
}

func (s *Solution) customersOf(c Change) []int32 {
	var customers []int32
	for _, to := range c {
		if k := s.In.Slots[s.In.Orders[to.Order].Slot].Customer; len(customers) == 0 || customers[len(customers)-1] != k {
			customers = append(customers, k)
		}
	}
	slices.Sort(customers)
	return slices.Compact(customers)
}

// BatchFor returns the customer's last batch in which order j would be on time, or lateBatch.
func (s *Solution) BatchFor(j int32) int32 {
	for a, first := s.In.Orders[j].Slot, s.In.customerOf(j).First; a >= first; a-- {
		if s.Opens[a] {
			return a
		}
	}
	return LateBatch
}

// TypicalBatch returns the length of the batch in which an average unit of
// machine time lies, and how many average orders that is.
func (s *Solution) TypicalBatch() (length, orders float64) {
	var sum, squares, processing float64
	for a, length := range s.Length {
		sum, squares = sum+float64(length), squares+float64(length)*float64(length)
		processing += float64(s.In.Slots[a].Processing)
	}
	length = squares / max(sum, 1)
	return length, min(length/max(processing, 1), 1) * float64(len(s.In.Orders))
}
