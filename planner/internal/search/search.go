// Package search finds the cheapest plan of a model.Problem, and proves it so
// where it can. It holds only the rounds, which give ever more work to these
// packages in turn. Each imports only those above it:
//
//	slotted   the problem laid out by slots, and plans in that form
//	lagrange  prices on machine time, and the lower bound that they give
//	lumps     a higher bound, which sees that batches are indivisible
//	sweep     the branch and bound, which as a beam search also finds plans
//	improve   large neighbourhood search
//	promise   a first plan that keeps the promises
//
// docs/method.md gives an overview and a glossary.
package search

import (
	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search/improve"
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
)

// Options say what a search may use. The number of workers changes no result.
type Options struct {
	Workers  int
	Memory   int64                   // bytes
	Progress func(cost, bound int64) // may be nil
	Work     int64                   // work.Unlimited if the context's deadline takes its place
	Start    model.Plan              // a valid plan to improve on; may be nil
	ToBeat   int64                   // if positive, no plan of this cost or more is wanted
}

// state holds the best plan and bound found so far for one problem.
type state struct {
	problem *model.Problem
	opt     Options
	in      *slotted.Instance
	best    *slotted.Solution
	bound   int64
	prices  *lagrange.Prices
	used    int64 // work

	improver *improve.Improver
}

// newState prepares a search from a valid plan for p.
func newState(p *model.Problem, start model.Plan, opt Options) *state {
	s := &state{problem: p, opt: opt, in: slotted.New(p)}
	s.best = slotted.SolutionOf(s.in, p.Rule, start)
	s.prices = lagrange.FirstPrices(s.in)
	s.improver = improve.New(s.prices, opt.Workers, opt.Memory/4)
	for _, c := range s.in.Customers {
		s.bound += c.Delivery // each has orders, so gets a delivery
	}
	return s
}

// result returns the best plan and bound so far.
func (s *state) result() model.Result {
	return model.Result{Plan: s.best.Plan(s.problem), Cost: s.best.Cost, LowerBound: s.bound}
}

// offer replaces the best plan with this valid one if that is cheaper.
func (s *state) offer(plan model.Plan) {
	// Under the Shared rule an order counted late can turn out to be on time,
	// so a plan is read again until its cost is just what the checker counts.
	for offered := slotted.SolutionOf(s.in, s.problem.Rule, plan); offered.Cost < s.best.Cost; {
		s.best = offered
		offered = slotted.SolutionOf(s.in, s.problem.Rule, offered.Plan(s.problem))
	}
}

// toBeat is the cost below which a plan is still wanted.
func (s *state) toBeat() int64 {
	if s.opt.ToBeat > 0 {
		return min(s.best.Cost, s.opt.ToBeat)
	}
	return s.best.Cost
}

// proved reports whether it is known that no wanted plan is left.
func (s *state) proved() bool { return s.bound >= s.toBeat() }

// raiseBound takes in a bound on the plans cheaper than the best.
func (s *state) raiseBound(bound float64) {
	s.bound = max(s.bound, slotted.WholeBound(bound, s.best.Cost))
}

// settle makes the best plan's cost just what the checker will count.
func (s *state) settle() {
	if s.problem.Rule == model.Shared {
		s.offer(s.best.Plan(s.problem))
	}
}
