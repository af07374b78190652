// Package tariff tells quickly what an order pays on a machine, by the time at
// which its batch is ready. The penalty never falls with that time, and rises in
// steps: at the deadline, and with each day or hour late that is begun.
//
// The searches and the bounds share this package. The checker does not use it.
package tariff

import "batchplan/planner/internal/shop"

// Table holds a problem's terms. It never changes, so tasks may share it.
type Table struct {
	Problem *shop.Problem

	byOrder   [][]Term
	byMachine [][]*Term
	horizons  []int64
}

// Term is an order on one of its machines, with the fields of shop.Order.
type Term struct {
	shop.Option
	Order, Customer, Family       int
	Setup, Load                   int64
	Penalty, PerDay, PerHour, Due int64
	Promised                      bool

	clock *clock // nil without a rate
}

// New returns the table of p, in time that is linear in the size of p.
func New(p *shop.Problem) *Table {
	t := &Table{Problem: p, byOrder: make([][]Term, len(p.Orders)), byMachine: make([][]*Term, len(p.Machines))}
	count := 0
	for j := range p.Orders {
		count += len(p.Orders[j].Options)
	}
	terms, known := make([]Term, 0, count), clocks{}
	for j := range p.Orders {
		o := &p.Orders[j]
		for _, option := range o.Options {
			term := Term{
				Option: option, Order: j, Customer: o.Customer, Family: o.Family, Setup: o.Setup, Load: o.Load,
				Penalty: o.Penalty, PerDay: o.PerDay, PerHour: o.PerHour, Due: o.Due, Promised: o.Promised,
			}
			if o.PerDay > 0 || o.PerHour > 0 {
				term.clock = known.of(p, p.Machines[option.Machine].Arrivals[o.Customer])
			}
			terms = append(terms, term)
			t.byMachine[option.Machine] = append(t.byMachine[option.Machine], &terms[len(terms)-1])
		}
		t.byOrder[j] = terms[len(terms)-len(o.Options):]
	}
	t.findHorizons()
	return t
}

func (t *Table) findHorizons() {
	longestInto := make([]int64, len(t.Problem.Changeovers))
	for _, row := range t.Problem.Changeovers {
		for to, time := range row {
			longestInto[to] = max(longestInto[to], time)
		}
	}
	for _, terms := range t.byMachine {
		var release, busy int64
		for _, term := range terms {
			changeover := term.Setup
			if term.Family != shop.NoFamily && len(longestInto) > 0 {
				changeover = max(changeover, longestInto[term.Family])
			}
			release = max(release, term.Release)
			busy += t.Problem.Customers[term.Customer].Setup + changeover + term.Processing
		}
		t.horizons = append(t.horizons, release+busy)
	}
}

// Terms returns an order's terms, in the order of its Options.
func (t *Table) Terms(order int) []Term { return t.byOrder[order] }

// On returns the terms of the orders that a machine can make.
func (t *Table) On(machine int) []*Term { return t.byMachine[machine] }

// Term returns the order on that machine, or nil if the machine cannot make it.
func (t *Table) Term(order, machine int) *Term {
	terms := t.byOrder[order]
	for i := range terms {
		if terms[i].Machine == machine {
			return &terms[i]
		}
	}
	return nil
}

// Horizon returns a time by which the machine is done in every plan without needless waits.
func (t *Table) Horizon(machine int) int64 { return t.horizons[machine] }

// Changeover returns the time before an order on a machine that is set up for a family.
func (t *Table) Changeover(from int, to *Term) int64 {
	if from == shop.NoFamily || to.Family == shop.NoFamily {
		return to.Setup
	}
	if from == to.Family {
		return 0
	}
	if times := t.Problem.Changeovers; times != nil && times[from][to.Family] >= 0 {
		return times[from][to.Family]
	}
	return to.Setup
}

// At returns the order's penalty if its batch is ready at that time. It takes no notice of a promise.
func (t *Term) At(ready int64) int64 {
	if ready <= t.Deadline {
		return 0
	}
	cost := t.Penalty
	if c := t.clock; c != nil {
		lateBy := c.arrival(c.find(ready), ready) - t.Due
		if t.PerDay > 0 {
			cost += begun(lateBy, c.day) * t.PerDay
		}
		if t.PerHour > 0 {
			cost += begun(lateBy, c.hour) * t.PerHour
		}
	}
	return cost
}

// Until returns the last time at which the order pays what it does at ready, and
// is as much in time. It is shop.Never if there is no further step.
func (t *Term) Until(ready int64) int64 {
	if ready <= t.Deadline {
		return t.Deadline
	}
	c := t.clock
	if c == nil {
		return shop.Never
	}
	piece := c.find(ready)
	lateBy, allowed := c.arrival(piece, ready)-t.Due, shop.Never
	if t.PerDay > 0 {
		allowed = begun(lateBy, c.day) * c.day
	}
	if t.PerHour > 0 {
		allowed = min(allowed, begun(lateBy, c.hour)*c.hour)
	}
	return c.lastBy(piece, t.Due+allowed)
}

func begun(lateBy, period int64) int64 {
	if period == 1 {
		return lateBy
	}
	return (lateBy + period - 1) / period
}
