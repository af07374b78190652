// Package exact finds a cheapest plan for a shop.Problem, or proves that there is none below a cost.
//
// It is a dynamic program over sets (Held and Karp, 1962) with bounds (Morin and Marsten, 1976).
// It fills one machine after another, a batch at a time. A label stands for a begun plan: the
// orders done, the machine, its family, the time and the cost. A label is dropped if another of
// the same orders, machine and family is no later and no dearer, or if its cost and the bound of
// package relax on the rest exceed a ceiling. The ceiling rises from pass to pass, so each pass
// that ends without a plan raises the lower bound.
//
// # Why the rules are safe together
//
// Number the parties and their orders as relax.Model lists them. Rank batches by party, and then
// by their set of orders as a binary number. Of the cheapest plans, take the one whose last batch
// ranks highest, then its last but one, and so on. Each rule in rules.go forbids only what an
// exchange would mend at no cost, while it raises the rank of a later batch and leaves those after
// it alone. So if a label is as good as some beginning of that plan, it can go on as that plan
// does, at the same cost, and no rule forbids it.
package exact

import (
	"math"

	"batchplan/planner/internal/general/relax"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

const (
	// mostOrders is the most that a search takes on, beside the fixed ones.
	mostOrders = 128
	// dozen is the size up to which every problem is within reach.
	dozen = 12
	// mostCells limits the menus, which have a cell for each order and stop.
	mostCells = 1 << 19
	// mostAtOnce limits the work of a step that cannot be interrupted, to a fifth of a second.
	mostAtOnce = 100_000_000
	// mostInAll is the estimate of work beyond which a proof would not fit the memory anyway.
	mostInAll = 30_000_000_000
)

// Search is a search that can be resumed. The prices of its model must not change meanwhile.
type Search struct {
	model    *relax.Model
	table    *tariff.Table
	parties  []party
	machines []machine // and one more, for finished plans
	all      set
	worth    float64 // of all time

	bound, cost int64
	plan        shop.Plan

	root, reach float64 // a pass looks up to the bound at the root plus the reach
	lastWork    int64   // of the pass before
	estimate    float64
	pass        *pass
	spare       []label // the memory of the pass before
	outlook     outlook
	walk        walk

	steps        int // counted work, not yet on the meter
	room, cached int64
	stuck        bool
}

// Takes reports whether a problem is small enough to try.
func Takes(m *relax.Model) bool { return m.Orders <= mostOrders && m.Orders*m.Stops <= mostCells }

// New returns a search that keeps within about that many bytes. The root is the bound
// that the model's prices give, and the bound may be higher, from an earlier search.
func New(m *relax.Model, root, bound, memory int64, meter *work.Meter) *Search {
	s := &Search{model: m, table: m.Table, bound: bound, cost: m.Dearest + m.Unit, room: memory, root: float64(root)}
	if s.stuck = !Takes(m); !s.stuck {
		s.addMachines()
		s.addParties()
	}
	s.reach = max(float64(m.Unit), s.root/200, 1.25*float64(bound-root))
	s.settle(meter)
	return s
}

// Bound returns a cost that no plan is below. It exceeds the model's Dearest if there is no plan.
func (s *Search) Bound() int64 { return s.bound }

// Plan returns the last plan that it found, if any.
func (s *Search) Plan() shop.Plan { return s.plan }

// Cost returns the least cost that it found or was given.
func (s *Search) Cost() int64 { return s.cost }

// Stuck reports that the problem is too large for the search or for its memory.
func (s *Search) Stuck() bool { return s.stuck }

// Run looks for a plan below a known cost, until the bound meets the cost, it is stuck, or the meter is spent.
func (s *Search) Run(meter *work.Meter, cost int64) {
	s.cost = min(s.cost, cost)
	for !s.stuck && s.bound < s.cost && !meter.Spent() {
		if s.pass == nil {
			s.begin()
		}
		s.lower(s.cost - s.model.Unit)
		if !s.advance() && !s.stuck {
			s.end()
		}
		s.settle(meter)
		s.stuck = s.stuck || s.Estimate() > mostInAll
	}
	if s.stuck {
		s.pass, s.parties, s.spare = nil, nil, nil
	}
}

// Estimate guesses at the work of a proof. The work of a pass grows with about the fifth power
// of its reach. Quick passes tell nothing, and without a plan there is no reach to aim for.
func (s *Search) Estimate() float64 {
	if s.pass == nil || s.pass.work < 30_000_000 || s.model.Orders <= dozen || s.cost > s.model.Dearest {
		return s.estimate
	}
	ratio := max(1, (float64(s.cost)-s.root)/s.reach)
	s.estimate = float64(s.pass.work) * ratio * ratio * ratio * ratio * ratio
	return s.estimate
}

func (s *Search) settle(meter *work.Meter) {
	if s.pass != nil {
		s.pass.work += int64(s.steps)
	}
	meter.Add(s.steps)
	s.steps = 0
}

func (s *Search) begin() {
	s.pass = &pass{ceiling: math.MaxInt64, labels: s.spare[:0], layers: make([]layer, len(s.machines)*(s.model.Orders+2))}
	s.steps += 10 * len(s.pass.layers)
	// A pass that would end just short of the known cost is hardly quicker than the last one.
	if s.root+1.2*s.reach < float64(s.cost-s.model.Unit) {
		s.lower(max(s.bound, s.model.RoundUp(s.root+s.reach)))
	}
	s.lower(s.cost - s.model.Unit)
	s.keep(label{parent: none, family: idle, party: none})
}

// lower brings the ceiling down. A bound is a sum of some hundred floats of about the size of the
// ceiling or the worth of all time, each of which is right to 2⁻⁴⁰ of that. The margin is far wider.
func (s *Search) lower(ceiling int64) {
	if ceiling < s.pass.ceiling {
		s.pass.ceiling, s.pass.limit = ceiling, float64(ceiling)+1e-9*(float64(ceiling)+s.worth)
	}
}

// end widens the reach so that the next pass takes a few times the work.
func (s *Search) end() {
	s.bound = max(s.bound, min(s.cost, s.pass.ceiling+s.model.Unit))
	growth := float64(s.pass.work+20_000) / float64(s.lastWork+20_000)
	switch {
	case growth < 1.1 && s.lastWork > 0:
		s.reach *= 3
	case s.pass.work < 300_000 || growth < 1.6:
		s.reach *= 1.7
	default:
		s.reach *= 1.25
	}
	s.lastWork, s.spare, s.pass = s.pass.work, s.pass.labels, nil
}
