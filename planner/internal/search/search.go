// Package search finds the cheapest plan, and proves it so where it can.
//
// Some cheapest plan runs its on-time batches in order of deadline, and cuts
// each customer's on-time orders into consecutive runs in due order. A plan is
// then feasible if, for every due time, the batches with a deadline up to it
// fit. Those conditions are all that ties the customers together.
//
// The search has four parts, which take turns with ever more work:
//
//   - The ascent puts a price on machine time in place of those conditions.
//     That gives a lower bound, for the whole book and for any partial plan.
//   - The lumps bound adds what the prices cannot see: batches are indivisible.
//   - The sweep is a branch and bound over the slots in due order, which merges
//     partial plans with the same orders left. Kept narrow it finds plans;
//     when it never has to drop a node for lack of width, it is a proof.
//   - The improver frees a small part of the best plan and sweeps that.
package search

import (
	"math"

	"batchplan/planner/internal/model"
)

// DefaultWork takes about ten seconds on two cores.
const DefaultWork = 10_000_000_000

// Options say what a search may use. The number of workers changes no result.
type Options struct {
	Workers  int
	Memory   int64                   // bytes
	Progress func(cost, bound int64) // may be nil
	Work     int64                   // work.Unlimited if the context's deadline takes its place
	Start    model.Plan              // a valid plan to improve on; may be nil
}

// sweepSettings give a wider sweep more price tables, as it has more nodes to spread their cost over.
func (opt Options) sweepSettings(price []float64, toBeat int64, width int, refills bool) sweepSettings {
	return sweepSettings{
		price: price, toBeat: toBeat, width: width, refills: refills,
		tables: int(min(mostTables, fewestTables*math.Sqrt(math.Sqrt(float64(width))))), repricing: repricingShare,
		workers: opt.Workers, memory: opt.Memory,
	}
}

// Search holds the best plan and bound found so far for one problem.
type Search struct {
	problem *model.Problem
	opt     Options
	in      *instance
	best    *solution
	bound   int64
	price   []float64
	used    int64 // work

	improver improver
}

// New prepares a search from a valid plan for p.
func New(p *model.Problem, start model.Plan, opt Options) *Search {
	s := &Search{problem: p, opt: opt, in: newInstance(p)}
	s.best = solutionOf(s.in, p.Rule, start)
	s.price = s.in.firstPrices()
	s.improver = improver{workshops: make([]workshop, min(opt.Workers, partsPerRound)), price: s.price, memory: opt.Memory / 4 / partsPerRound}
	for _, c := range s.in.customers {
		s.bound += c.delivery // each has orders, so gets a delivery
	}
	return s
}

// Result returns the best plan and bound so far.
func (s *Search) Result() model.Result {
	return model.Result{Plan: s.best.plan(s.problem), Cost: s.best.cost, LowerBound: s.bound}
}

// Work returns the work done so far.
func (s *Search) Work() int64 { return s.used }

// Offer replaces the best plan with this valid one if that is cheaper, and reports whether it was.
func (s *Search) Offer(plan model.Plan) bool {
	taken := false
	// Under the Shared rule an order counted late can turn out to be on time,
	// so a plan is read again until its cost is just what the checker counts.
	for offered := solutionOf(s.in, s.problem.Rule, plan); offered.cost < s.best.cost; taken = true {
		s.best = offered
		offered = solutionOf(s.in, s.problem.Rule, offered.plan(s.problem))
	}
	return taken
}

func (s *Search) proved() bool { return s.bound >= s.best.cost }

// raiseBound takes in a bound on the plans cheaper than the best. Costs are whole numbers, so it rounds up.
func (s *Search) raiseBound(bound float64) {
	if bound = math.Ceil(bound); bound > ceilingBelow(s.best.cost) {
		s.bound = s.best.cost
	} else if bound > float64(s.bound) {
		s.bound = int64(bound)
	}
}

// settle makes the best plan's cost just what the checker will count.
func (s *Search) settle() {
	if s.problem.Rule == model.Shared {
		s.Offer(s.best.plan(s.problem))
	}
}
