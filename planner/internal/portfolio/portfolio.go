// Package portfolio gives a problem to the search that suits it. Those who ask
// it to solve a problem need not know which one answers.
package portfolio

import (
	"context"

	"batchplan/planner/internal/general"
	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search"
	"batchplan/planner/internal/shop"
)

// Options say what a search may use. The number of workers changes no result.
type Options struct {
	Workers  int
	Memory   int64
	Work     int64                   // work.Unlimited leaves the end to the context
	Start    shop.Plan               // optional; it may break promises and the separate rule
	PlanOnly bool                    // the bound is not wanted
	Progress func(cost, bound int64) // may be nil
}

// Solve returns the best plan that it finds, and a first plan even if ctx has ended.
func Solve(ctx context.Context, p *shop.Problem, opt Options) shop.Result {
	if !isPlain(p) {
		return general.Solve(ctx, p, general.Options{
			Workers: opt.Workers, Memory: opt.Memory, Work: opt.Work, Start: opt.Start, PlanOnly: opt.PlanOnly, Progress: opt.Progress,
		})
	}
	plain := reduce(p)
	if plain.fixed.Broken > 0 {
		return shop.Result{Impossible: true}
	}
	how := search.Options{Workers: opt.Workers, Memory: opt.Memory, Work: opt.Work, Start: plain.narrow(opt.Start)}
	if opt.Progress != nil {
		how.Progress = func(cost, bound int64) { opt.Progress(plain.fixed.Cost+cost, plain.fixed.Cost+bound) }
	}
	found := search.Solve(ctx, plain.Problem, how)
	if found.Plan == nil && len(plain.Orders) > 0 {
		return shop.Result{Impossible: found.Impossible, Work: found.Work}
	}
	result := plain.widen(found.Result)
	result.Work = found.Work
	return result
}

// SolveWith applies a method for the paper's problem to p, which must be one
// but for its frozen batches, and have no promises.
func SolveWith(p *shop.Problem, method func(*model.Problem) model.Result) shop.Result {
	plain := reduce(p)
	return plain.widen(method(plain.Problem))
}
