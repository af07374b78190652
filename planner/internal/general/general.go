// Package general plans a shop.Problem. A dispatching rule makes a first plan.
// Then rounds of growing length improve it by annealing, while lower bounds and
// a branch and bound work towards a proof. docs/general-method.md tells more.
package general

import (
	"context"
	"errors"

	"batchplan/planner/internal/general/anneal"
	"batchplan/planner/internal/general/dispatch"
	"batchplan/planner/internal/general/dynasearch"
	"batchplan/planner/internal/general/proof"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Options steer a search. The zero value takes one core and work.Default.
type Options struct {
	Workers int   // the cores to use; the result does not depend on it
	Memory  int64 // the bytes that proofs may take
	Work    int64 // the most counted work; work.Unlimited leaves the end to the context
	// Start is a plan to improve on, which may break promises but no other rule.
	// If it keeps them, the result costs no more.
	Start shop.Plan
	// Progress is called on Solve's goroutine, once there is a plan that keeps every promise.
	Progress func(cost, bound int64)
	PlanOnly bool // spend nothing on bounds
}

// search is the state of one call of Solve.
type search struct {
	opt      Options
	table    *tariff.Table
	budget   budget
	annealer *anneal.Annealer
	walks    []*dynasearch.Walk // nil unless the problem is of their kind
	prover   *proof.Prover      // nil if it has nothing to do

	result shop.Result
	// draft is a plan that breaks promises, for the next run to start from, or nil.
	draft     shop.Plan
	draftCost int64
}

// Solve returns the best plan that it finds, and a first plan even if ctx has ended.
func Solve(ctx context.Context, p *shop.Problem, opt Options) shop.Result {
	if opt.Work == 0 {
		opt.Work = work.Default
	}
	s := &search{opt: opt, budget: newBudget(ctx, opt.Work), table: tariff.New(p)}
	s.budget.Add(setupWork * len(p.Orders))
	started := opt.Start != nil && s.offer(withoutMarks(opt.Start))
	if s.result.Plan == nil {
		s.dispatch()
	}
	if !started && s.result.Plan != nil {
		s.draft = nil
	}
	if !opt.PlanOnly {
		s.prover = proof.New(p, opt.Memory)
	}
	s.rounds(started)
	s.result.Work = s.budget.Used()
	return s.result
}

// The counted work for each order, of building the tables and of checking a plan.
const (
	setupWork = 60
	checkWork = 20
)

// withoutMarks returns a plan in which an order is charged only if it is late.
func withoutMarks(plan shop.Plan) shop.Plan {
	plain := make(shop.Plan, len(plan))
	for m, batches := range plan {
		for _, batch := range batches {
			plain[m] = append(plain[m], shop.Batch{Customer: batch.Customer, Orders: batch.Orders})
		}
	}
	return plain
}

// dispatch tries rules while they take little of the work, and until one keeps the promises.
func (s *search) dispatch() {
	for _, first := range []bool{false, true} {
		for i, reach := range []float64{0.2, 0.1, 0.4, 0} {
			if i > 0 && (s.budget.Ended() || s.budget.Used() > s.budget.left()/20) {
				break
			}
			s.offer(dispatch.Plan(s.table, dispatch.Rule{Reach: reach, PromisesFirst: first}, s.budget.Meter))
		}
		if s.result.Plan != nil {
			return
		}
	}
}

// offer checks a plan and keeps it if it is the best so far, or as the first
// draft. It reports whether the plan obeys every rule but the promises.
func (s *search) offer(plan shop.Plan) bool {
	count, err := shop.Check(s.table.Problem, plan)
	s.budget.Add(checkWork * len(s.table.Problem.Orders))
	switch {
	case err == nil:
		s.keep(plan, count.Total())
	case !errors.Is(err, shop.ErrPromise):
		return false
	case s.draft == nil:
		s.draft, s.draftCost = plan, count.Total()
	}
	return true
}

// keep makes a plan the result, if it is better.
func (s *search) keep(plan shop.Plan, cost int64) {
	if s.result.Plan == nil || cost < s.result.Cost {
		s.result.Plan, s.result.Cost = plan, cost
		s.report()
	}
}

func (s *search) report() {
	if s.opt.Progress != nil && s.result.Plan != nil {
		s.opt.Progress(s.result.Cost, s.result.LowerBound)
	}
}
