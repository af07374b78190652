package search

import (
	"slices"

	"batchplan/planner/internal/model"
)

// lateBatch is the host of an order in its customer's late batch.
const lateBatch = -1

// solution is a plan as the search holds it. A batch is named by a slot of its
// customer, whose due time is the batch's deadline, and batches run in deadline
// order. An order hosted by a slot after its own is a rider.
type solution struct {
	in   *instance
	host []int32 // per order
	cost int64

	slack []int64 // per level: its due time less the batches due by then

	length []int64 // per slot: of the batch that it names
	named  []bool  // per slot: it names a batch
	costs  []int64 // per customer
	load   []int64 // per level
	late   []int32 // per customer: the orders in its late batch
	saved  change  // the hosts before the last change
}

// hosting gives one order a host.
type hosting struct{ order, host int32 }

// change is a set of new hosts, to be made together.
type change []hosting

func newSolution(in *instance, host []int32) *solution {
	s := &solution{
		in: in, host: host,
		length: make([]int64, len(in.slots)), named: make([]bool, len(in.slots)), costs: make([]int64, len(in.customers)),
		late: make([]int32, len(in.customers)), load: make([]int64, len(in.dues)), slack: make([]int64, len(in.dues)),
	}
	for k := range in.customers {
		s.tighten(int32(k))
		s.count(int32(k))
	}
	s.measure()
	return s
}

// solutionOf reads a valid plan for the problem that in was made from.
func solutionOf(in *instance, rule model.Rule, plan model.Plan) *solution {
	position := make([]int32, len(in.orders))
	for j, o := range in.orders {
		position[o.id] = int32(j)
	}
	host := make([]int32, len(in.orders))
	var now int64
	for _, batch := range plan {
		now += in.customerOf(position[batch.Orders[0]]).setup
		for _, id := range batch.Orders {
			now += in.orders[position[id]].processing
		}
		first := int32(lateBatch)
		for _, id := range batch.Orders {
			o := &in.orders[position[id]]
			if onTime := now <= o.due && (rule == model.Shared || !batch.Late); onTime && (first == lateBatch || o.slot < first) {
				first = o.slot
			}
		}
		for _, id := range batch.Orders {
			host[position[id]] = first
		}
	}
	return newSolution(in, host)
}

// plan lists the batches in machine order.
func (s *solution) plan(p *model.Problem) model.Plan {
	in := s.in
	members, late := make([][]int, len(in.slots)), make([][]int, len(in.customers))
	for j, o := range in.orders {
		if h := s.host[j]; h == lateBatch {
			late[in.slots[o.slot].customer] = append(late[in.slots[o.slot].customer], int(o.id))
		} else {
			members[h] = append(members[h], int(o.id))
		}
	}
	plan := model.Plan{}
	add := func(orders []int, isLate bool) {
		if len(orders) > 0 {
			plan = append(plan, model.Batch{Customer: p.Orders[orders[0]].Customer, Orders: orders, Late: isLate})
		}
	}
	for _, a := range in.turns {
		add(members[a], false)
	}
	for _, orders := range late {
		add(orders, true)
	}
	return plan
}

func (s *solution) isLate(j int32) bool {
	return s.host[j] == lateBatch || s.host[j] > s.in.orders[j].slot
}

// tighten moves a customer's work as late as it can go at no cost: each order
// into the last batch that keeps it on time, each deadline up to the batch's
// first due time, and late orders into the late batch or else the last one.
// Work that only moves later cannot make another batch late.
func (s *solution) tighten(k int32) {
	in, c := s.in, &s.in.customers[k]
	first, end := in.ordersOf(c)
	hasLateBatch := !c.mayRide
	clear(s.named[c.first:c.end])
	for j := first; j < end; j++ {
		if s.host[j] == lateBatch {
			hasLateBatch = true
		} else if !s.isLate(j) {
			s.named[s.host[j]] = true
		}
	}
	for j := first; j < end; j++ {
		if s.isLate(j) {
			// A batch of riders alone is no cheaper than a late batch.
			hasLateBatch = hasLateBatch || !s.named[s.host[j]]
			s.host[j] = lateBatch
		}
	}
	current, opens := int32(lateBatch), false
	for a := c.first; a < c.end; a++ {
		opens = opens || s.named[a]
		for j := in.slots[a].first; j < in.slots[a].end; j++ {
			if s.host[j] != lateBatch {
				if opens {
					current, opens = a, false
				}
				s.host[j] = current
			}
		}
	}
	for j := first; j < end && !hasLateBatch; j++ {
		if s.host[j] == lateBatch {
			s.host[j] = current
		}
	}
}

// count brings the cost and the loads up to date with a customer's hosts.
func (s *solution) count(k int32) {
	in, c := s.in, &s.in.customers[k]
	for a := c.first; a < c.end; a++ {
		s.load[in.slots[a].level] -= s.length[a]
		s.length[a], s.named[a] = 0, false
	}
	var cost, lateDelivery int64
	s.late[k] = 0
	for j, end := in.ordersOf(c); j < end; j++ {
		if s.isLate(j) {
			cost += in.orders[j].penalty
		}
		h := s.host[j]
		if h == lateBatch {
			lateDelivery = c.lateDelivery
			s.late[k]++
			continue
		}
		if !s.named[h] {
			s.named[h], s.length[h], cost = true, c.setup, cost+c.delivery
		}
		s.length[h] += in.orders[j].processing
	}
	for a := c.first; a < c.end; a++ {
		s.load[in.slots[a].level] += s.length[a]
	}
	s.cost += cost + lateDelivery - s.costs[k]
	s.costs[k] = cost + lateDelivery
}

// measure brings the slack up to date, and reports whether all deadlines are met.
func (s *solution) measure() bool {
	var used, least int64
	for level, due := range s.in.dues {
		used += s.load[level]
		s.slack[level], least = due-used, min(least, due-used)
	}
	return least >= 0
}

// apply makes a change, and reports whether the deadlines are still met.
// Either way undo takes it back.
func (s *solution) apply(c change, m *meter) bool {
	touched := s.customersOf(c)
	s.saved = s.saved[:0]
	for _, k := range touched {
		for j, end := s.in.ordersOf(&s.in.customers[k]); j < end; j++ {
			s.saved = append(s.saved, hosting{j, s.host[j]})
		}
	}
	for _, to := range c {
		s.host[to.order] = to.host
	}
	for _, k := range touched {
		s.tighten(k)
		s.count(k)
	}
	m.add(200 + 30*len(s.saved) + 2*len(s.slack))
	return s.measure()
}

func (s *solution) undo() {
	for _, to := range s.saved {
		s.host[to.order] = to.host
	}
	for _, k := range s.customersOf(s.saved) {
		s.count(k)
	}
	s.measure()
}

func (s *solution) customersOf(c change) []int32 {
	var customers []int32
	for _, to := range c {
		if k := s.in.slots[s.in.orders[to.order].slot].customer; len(customers) == 0 || customers[len(customers)-1] != k {
			customers = append(customers, k)
		}
	}
	slices.Sort(customers)
	return slices.Compact(customers)
}

// batchFor returns the customer's last batch in which order j would be on time, or lateBatch.
func (s *solution) batchFor(j int32) int32 {
	for a, first := s.in.orders[j].slot, s.in.customerOf(j).first; a >= first; a-- {
		if s.named[a] {
			return a
		}
	}
	return lateBatch
}

// typicalBatch returns the length of the batch in which an average unit of machine time lies.
func (s *solution) typicalBatch() float64 {
	var sum, squares float64
	for _, length := range s.length {
		sum, squares = sum+float64(length), squares+float64(length)*float64(length)
	}
	return squares / max(sum, 1)
}
