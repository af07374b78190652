// Package slottedtest draws partial plans and finds their best completions by
// enumeration, against which tests hold the bounds.
package slottedtest

import (
	"math/rand/v2"
	"slices"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/search/slotted"
)

// Partial is the first turns of a plan.
type Partial struct {
	slotted.Remainder
	Cost int64 // so far
	Best int64 // of the cheapest whole plan that begins so
}

// Draw makes random moves for some turns of p. It reports false if they leave
// nothing to plan, or no way to keep the promises.
func Draw(p *model.Problem, in *slotted.Instance, seed uint64) (Partial, bool) {
	rng := rand.New(rand.NewPCG(seed, 4))
	partial := Partial{Remainder: in.Whole()}
	for _, a := range in.Turns[:rng.IntN(len(in.Turns))] {
		if at := &partial.Places[in.Slots[a].Customer]; at.Slot == a && !partial.move(in, at, rng) {
			return partial, false
		}
	}
	partial.Places = slices.DeleteFunc(partial.Places, func(at slotted.Place) bool { return in.Slots[at.Slot].First == in.Slots[at.Slot].End })
	partial.Turn = int32(len(in.Turns))
	for _, at := range partial.Places {
		partial.Turn = min(partial.Turn, in.Slots[at.Slot].Turn)
	}
	rest, feasible := partial.complete(p.Rule, in)
	partial.Best = partial.Cost + rest
	return partial, feasible && len(partial.Places) > 0
}

// move decides one or two slots, and reports whether it kept their promises.
func (p *Partial) move(in *slotted.Instance, at *slotted.Place, rng *rand.Rand) bool {
	s := &in.Slots[at.Slot]
	c := &in.Customers[s.Customer]
	at.Slot = min(at.Slot+1+rng.Int32N(2), c.End)
	opened, setup := false, c.Setup
	for _, o := range in.Orders[s.First:in.Slots[at.Slot].First] {
		if !s.Overdue && p.Time+setup+o.Processing <= s.Due && (o.Promised || rng.IntN(4) > 0) {
			p.Time, opened, setup = p.Time+setup+o.Processing, true, 0
			continue
		}
		if o.Promised {
			return false
		}
		p.Cost, at.Carried = p.Cost+o.Penalty, at.Carried+o.Processing
		if at.Mode == slotted.Punctual {
			at.Mode = slotted.Riding
		}
	}
	if opened {
		p.Cost += c.Delivery
	}
	if at.Mode == slotted.Riding && (!c.MayRide || at.Slot == c.End || rng.IntN(3) == 0) {
		at.Mode, p.Cost = slotted.Paid, p.Cost+c.LateDelivery
	}
	if at.Mode == slotted.Paid {
		at.Carried = 0
	}
	return true
}

// complete enumerates what remains. An overdue order stands in for a customer's
// late ones so far; if their batch is paid, it is too long to ride in another.
func (p *Partial) complete(rule model.Rule, in *slotted.Instance) (cost int64, feasible bool) {
	rest := &model.Problem{Rule: rule}
	var paid int64
	for k, at := range p.Places {
		c := &in.Customers[in.Slots[at.Slot].Customer]
		rest.Customers = append(rest.Customers, model.Customer{Setup: c.Setup, Delivery: c.Delivery})
		for _, o := range in.Orders[in.Slots[at.Slot].First:in.Slots[c.End].First] {
			rest.Orders = append(rest.Orders, model.Order{Customer: k, Processing: o.Processing, Due: o.Due - p.Time, Penalty: o.Penalty, Promised: o.Promised})
		}
		switch {
		case at.Mode == slotted.Riding:
			rest.Orders = append(rest.Orders, model.Order{Customer: k, Processing: at.Carried, Due: -1})
		case at.Mode == slotted.Paid && c.Delivery > 0:
			rest.Orders = append(rest.Orders, model.Order{Customer: k, Processing: in.Dues[len(in.Dues)-1] + 1, Due: -1})
			paid += c.Delivery
		}
	}
	cost, feasible = modeltest.Optimum(rest)
	return cost - paid, feasible
}

// Allows reports whether the bound lets a search keep this partial plan when it has to beat Best + 1.
func (p *Partial) Allows(bound float64) bool { return bound <= slotted.CeilingBelow(p.Best+1) }

// ToGo sums a bound over the places. Riders may still turn to a late batch, as they may in Best.
func (p *Partial) ToGo(in *slotted.Instance, toGo func(slotted.Place) float64) (sum float64) {
	for _, at := range p.Places {
		cost := toGo(at)
		if at.Mode == slotted.Riding {
			late := in.Customers[in.Slots[at.Slot].Customer].LateDelivery
			cost = min(cost, float64(late)+toGo(slotted.Place{Slot: at.Slot, Mode: slotted.Paid}))
		}
		sum += cost
	}
	return sum
}
