// Package portfolio gives a problem to the search that suits it. Those who ask
// it to solve a problem need not know which one answers.
package portfolio

import (
	"context"

	"batchplan/planner/internal/general"
	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Options say what a search may use. The number of workers changes no result.
type Options struct {
	Workers  int
	Memory   int64
	Work     int64                   // work.Unlimited leaves the end to the context
	Start    shop.Plan               // optional; it may break promises and the separate rule
	PlanOnly bool                    // the bound is not wanted
	ToBeat   int64                   // if positive, the search may stop once it knows that no plan costs less
	Progress func(cost, bound int64) // may be nil
}

// Solve returns the best plan that it finds, and a first plan even if ctx has ended.
func Solve(ctx context.Context, p *shop.Problem, opt Options) shop.Result {
	if !isPlain(p) {
		return general.Solve(ctx, p, general.Options{
			Workers: opt.Workers, Memory: opt.Memory, Work: opt.Work, Start: opt.Start, PlanOnly: opt.PlanOnly, Progress: opt.Progress,
		})
	}
	return solvePlain(ctx, p, opt, search.Solve)
}

// SolveWith applies one of the paper's methods to p, which must be its problem but
// for fixed orders, and have no promises. The method is told how much of the work it may use.
func SolveWith(ctx context.Context, p *shop.Problem, most int64, solve func(context.Context, *model.Problem, int64) model.Result) shop.Result {
	return solvePlain(ctx, p, Options{Work: most}, func(ctx context.Context, p *model.Problem, opt search.Options) search.Outcome {
		// These methods know no promises, so the stand-in gets a penalty above the cost of any plan that spares it.
		if last := len(p.Orders) - 1; last >= 0 && p.Orders[last].Promised {
			penalty := int64(1)
			for _, o := range p.Orders {
				penalty += o.Penalty + p.Customers[o.Customer].Delivery
			}
			p.Orders[last].Promised, p.Orders[last].Penalty = false, min(penalty, shop.Never-penalty) // less, lest sums overflow, still gives a bound
		}
		found := search.Outcome{Result: solve(ctx, p, opt.Work)}
		if !found.Proved() && opt.Work != work.Unlimited {
			found.Work = opt.Work
		}
		return found
	})
}
