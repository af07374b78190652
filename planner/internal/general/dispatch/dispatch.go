// Package dispatch makes first plans by a rule. The machine that is free first
// takes the most urgent order that it can make, and fills the truck with that
// customer's orders that are due soon.
//
// Urgency is the weighted modified due date of Kanet and Li (2004): the longer
// of the time that an order takes and the time to its deadline, over its weight.
package dispatch

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Rule is one way to dispatch.
type Rule struct {
	// Reach says how soon an order must be due to join a batch, as a share of the plan's length.
	Reach float64
	// PromisesFirst makes the promised orders before all others, by their deadlines.
	PromisesFirst bool
}

const (
	// window is how many of a machine's waiting orders are compared, by their
	// deadlines. It keeps the time linear in the size of a large book.
	window = 600
	// waitWeight makes a wait for material count for more than work, as it makes nothing.
	waitWeight = 4
)

// candidate is an order that waits for a machine.
type candidate struct {
	*tariff.Term
	rate float64 // what it pays for being late by a good while, beside its Penalty
}

type machine struct {
	waiting []candidate // by deadline; orders that were planned since are dropped when met
	batches []shop.Batch
	now     int64
	family  int
	load    int64 // of the last batch
}

type dispatcher struct {
	table    *tariff.Table
	rule     Rule
	meter    *work.Meter
	machines []machine
	planned  []bool
	reach    int64
}

// Plan returns a plan that obeys every rule, but may break promises. It counts its work, and never stops early.
func Plan(table *tariff.Table, rule Rule, meter *work.Meter) shop.Plan {
	p := table.Problem
	d := &dispatcher{table: table, rule: rule, meter: meter, machines: make([]machine, len(p.Machines)), planned: make([]bool, len(p.Orders))}
	length := planLength(table)
	d.reach = int64(rule.Reach * float64(length))
	for m := range d.machines {
		d.machines[m] = machine{family: shop.NoFamily, waiting: d.queue(m, length/8+1)}
		d.makeFirst(m)
	}
	for m := d.freeFirst(); m != nil; m = d.freeFirst() {
		if term := d.mostUrgent(m); term != nil {
			d.open(m, term.Customer)
			d.add(m, term)
			d.fill(m, term)
		}
	}
	plan := make(shop.Plan, len(d.machines))
	for m := range plan {
		plan[m] = d.machines[m].batches
	}
	return plan
}

// planLength estimates how long a machine works.
func planLength(table *tariff.Table) int64 {
	var total float64
	for j := range table.Problem.Orders {
		total += float64(table.Terms(j)[0].Processing)
	}
	return int64(total / float64(max(1, len(table.Problem.Machines))))
}

func (d *dispatcher) queue(m int, goodWhile int64) []candidate {
	waiting := make([]candidate, 0, len(d.table.On(m)))
	for _, term := range d.table.On(m) {
		c := candidate{Term: term}
		if horizon := d.table.Horizon(m); term.Deadline < horizon {
			c.rate = max(0, float64(term.At(min(term.Deadline+goodWhile, horizon))-term.Penalty))
		}
		waiting = append(waiting, c)
	}
	slices.SortFunc(waiting, func(a, b candidate) int {
		if d.pressing(a.Term) != d.pressing(b.Term) {
			if d.pressing(a.Term) {
				return -1
			}
			return 1
		}
		return cmp.Or(cmp.Compare(a.Deadline, b.Deadline), cmp.Compare(a.Order, b.Order))
	})
	d.meter.Add(100 * len(waiting))
	return waiting
}

func (d *dispatcher) pressing(term *tariff.Term) bool { return d.rule.PromisesFirst && term.Promised }

// makeFirst plans the orders whose places are given.
func (d *dispatcher) makeFirst(index int) {
	m, link := &d.machines[index], shop.NewBatch
	var term *tariff.Term
	for _, fixed := range d.table.Problem.Machines[index].First {
		term = d.table.Term(fixed.Order, index)
		if link != shop.SameBatch {
			d.open(m, term.Customer)
		}
		d.add(m, term)
		link = fixed.Then
	}
	if link != shop.SameBatch {
		return
	}
	// The last of them must not end its batch, so the lightest order that can joins it.
	var lightest *tariff.Term
	for _, c := range m.waiting {
		if d.fits(m, c.Term) && (lightest == nil || c.Load < lightest.Load) {
			lightest = c.Term
		}
	}
	if lightest != nil {
		d.add(m, lightest)
	}
}

// freeFirst returns the machine that is free first, of those that may have orders waiting.
func (d *dispatcher) freeFirst() *machine {
	var first *machine
	for i := range d.machines {
		if m := &d.machines[i]; len(m.waiting) > 0 && (first == nil || m.now < first.now) {
			first = m
		}
	}
	d.meter.Add(len(d.machines))
	return first
}

// front drops the planned orders from the head of a machine's queue, and returns that head.
func (d *dispatcher) front(m *machine) []candidate {
	end := min(window, len(m.waiting))
	kept := end
	for i := end - 1; i >= 0; i-- {
		if !d.planned[m.waiting[i].Order] {
			kept--
			m.waiting[kept] = m.waiting[i]
		}
	}
	m.waiting = m.waiting[kept:]
	d.meter.Add(50 + 4*end)
	return m.waiting[:end-kept]
}

func (d *dispatcher) mostUrgent(m *machine) *tariff.Term {
	var best *tariff.Term
	var bestUrgency float64
	for _, c := range d.front(m) {
		if d.pressing(c.Term) {
			return c.Term
		}
		setup := d.table.Problem.Customers[c.Customer].Setup + d.table.Changeover(m.family, c.Term)
		wait := max(0, c.Release-m.now-setup)
		takes, weight := setup+wait+c.Processing, c.rate
		if m.now+takes <= c.Deadline {
			weight += float64(c.Penalty)
		}
		urgency := weight / (1 + float64(max(takes, c.Deadline-m.now)) + waitWeight*float64(wait))
		if best == nil || urgency > bestUrgency {
			best, bestUrgency = c.Term, urgency
		}
	}
	return best
}

// fill adds orders to the batch that lead has opened, as long as that stays in time if it is.
func (d *dispatcher) fill(m *machine, lead *tariff.Term) {
	if customer := d.table.Problem.Customers[lead.Customer]; customer.Setup == 0 && customer.Delivery == 0 {
		return
	}
	due, limit := m.now+d.reach, shop.Never
	if m.now <= lead.Deadline {
		limit = lead.Deadline
	}
	for _, c := range d.front(m) {
		if !d.fits(m, c.Term) || d.pressing(lead) != d.pressing(c.Term) || c.Deadline > due || c.Release > m.now {
			continue
		}
		if m.now+d.table.Changeover(m.family, c.Term)+c.Processing > limit {
			continue
		}
		if d.add(m, c.Term); m.now <= c.Deadline {
			limit = min(limit, c.Deadline)
		}
	}
}

// fits reports whether an order can join the machine's last batch.
func (d *dispatcher) fits(m *machine, term *tariff.Term) bool {
	if term.Customer != m.batches[len(m.batches)-1].Customer || d.planned[term.Order] {
		return false
	}
	truck := d.table.Problem.Customers[term.Customer].Truck
	return truck == 0 || m.load+term.Load <= truck
}

func (d *dispatcher) open(m *machine, customer int) {
	m.batches = append(m.batches, shop.Batch{Customer: customer})
	m.now += d.table.Problem.Customers[customer].Setup
	m.load = 0
}

func (d *dispatcher) add(m *machine, term *tariff.Term) {
	batch := &m.batches[len(m.batches)-1]
	batch.Orders = append(batch.Orders, term.Order)
	m.now = max(m.now+d.table.Changeover(m.family, term), term.Release) + term.Processing
	m.load += term.Load
	if term.Family != shop.NoFamily {
		m.family = term.Family
	}
	d.planned[term.Order] = true
}
