package search

import (
	"context"
	"time"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/paper"
	"batchplan/planner/internal/search/promise"
	"batchplan/planner/internal/work"
)

// Outcome is the best plan and bound that Solve found. Plan is nil if it found
// no plan that keeps the promises.
type Outcome struct {
	model.Result
	Impossible bool  // it is proved that no plan keeps the promises
	Work       int64 // used
}

// Solve searches until the best plan is proved, ctx ends or about opt.Work is done.
//
// Under Shared and without opt.Start, the plan is never dearer than the one
// that the same work gives under Separate. Making sure can take that work again.
func Solve(ctx context.Context, p *model.Problem, opt Options) Outcome {
	opt.Workers = max(opt.Workers, 1)
	if opt.Start != nil {
		return improveOn(ctx, p, opt)
	}
	first := firstPlan(ctx, p, opt)
	if first.Plan == nil {
		return first
	}
	opt.Start = first.Plan
	solve := improveOn
	if p.Rule == model.Shared {
		solve = solveShared
	}
	found := solve(ctx, p, opt)
	found.Work += first.Work
	return found
}

// firstPlan is the paper's heuristic, unless that breaks a promise.
func firstPlan(ctx context.Context, p *model.Problem, opt Options) Outcome {
	plan := paper.Heuristic(p)
	if _, err := model.Check(p.Under(model.Separate), plan); err == nil {
		return Outcome{Result: model.Result{Plan: append(model.Plan{}, plan...)}}
	}
	m := work.NewMeter(ctx, opt.Work)
	plan, impossible := promise.Keep(p, opt.Workers, opt.Memory, m)
	return Outcome{Result: model.Result{Plan: plan}, Impossible: impossible, Work: m.Used()}
}

func improveOn(ctx context.Context, p *model.Problem, opt Options) Outcome {
	s := newState(p, opt.Start, opt)
	s.run(ctx)
	return Outcome{Result: s.result(), Work: s.used}
}

// solveShared starts from a short search under Separate, and runs the full one
// too unless a bound shows that it cannot be cheaper.
func solveShared(ctx context.Context, p *model.Problem, opt Options) Outcome {
	separate := opt
	separate.Progress = nil
	short, shortCtx := separate, ctx
	if deadline, timed := ctx.Deadline(); timed {
		var cancel context.CancelFunc
		shortCtx, cancel = context.WithTimeout(ctx, time.Until(deadline)/4)
		defer cancel()
	}
	if opt.Work != work.Unlimited {
		short.Work /= 8
		opt.Work -= short.Work
	}
	first := improveOn(shortCtx, p.Under(model.Separate), short)
	s := newState(p, first.Plan, opt)
	s.run(ctx)
	used := first.Work + s.used
	if s.best.Cost > first.LowerBound && !s.proved() && opt.Work != work.Unlimited {
		full := improveOn(ctx, p.Under(model.Separate), separate)
		s.offer(full.Plan)
		used += full.Work
	}
	return Outcome{Result: s.result(), Work: used}
}
