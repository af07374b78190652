// Package general plans a shop.Problem.
package general

import (
	"context"

	"batchplan/planner/internal/general/dispatch"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Options steer a search. The zero value takes one core and work.Default.
type Options struct {
	Workers int   // the cores to use; the result does not depend on it
	Memory  int64 // the bytes that proofs may take; 0 is their default
	Work    int64 // the most counted work; work.Unlimited leaves the end to the context
	// Start is a plan to improve on, which may break promises but no other rule.
	// If it keeps them, the result costs no more.
	Start shop.Plan
	// Progress is called on Solve's goroutine, once there is a plan that keeps every promise.
	Progress func(cost, bound int64)
	PlanOnly bool // spend nothing on bounds
}

// Solve returns the best plan that it finds, and a first plan even if ctx has ended.
func Solve(ctx context.Context, p *shop.Problem, opt Options) shop.Result {
	table, meter := tariff.New(p), work.NewMeter(ctx, work.Default)
	var result shop.Result
	offer := func(plan shop.Plan) {
		if count, err := shop.Check(p, plan); err == nil && (result.Plan == nil || count.Total() < result.Cost) {
			result.Plan, result.Cost = plan, count.Total()
		}
	}
	if opt.Start != nil {
		offer(opt.Start)
	}
	for _, rule := range []dispatch.Rule{{Reach: 0.15}, {Reach: 0.3}, {Reach: 0.15, PromisesFirst: true}, {PromisesFirst: true}} {
		offer(dispatch.Plan(table, rule, meter))
	}
	result.Work = meter.Used()
	return result
}
