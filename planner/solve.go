// Package planner finds the machine sequence and delivery batches with the
// least late penalties plus delivery costs.
//
// Solve takes an OrderBook and returns a Schedule that an independent checker
// has recounted. The package opens no files and prints nothing.
package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/paper"
)

// Solve plans the book. If ctx ends first, it returns the best plan so far.
func Solve(ctx context.Context, book *OrderBook, opt Options) (*Schedule, error) {
	opt.LateOrders, opt.Method = cmp.Or(opt.LateOrders, Separate), cmp.Or(opt.Method, Auto)
	t, err := translate(book, opt.LateOrders)
	if err != nil {
		return nil, err
	}
	began := time.Now()
	plan := paper.Heuristic(t.problem)
	found, method := model.Result{Plan: plan, LowerBound: paper.LowerBound(t.problem)}, Heuristic
	switch opt.Method {
	case Paper:
		found, err = runExact(ctx, paper.BranchAndBound, t.problem, opt)
		method = Paper
	case DynamicProgram:
		found, err = runExact(ctx, paper.DynamicProgram, t.problem, opt)
		method = DynamicProgram
	}
	if err != nil {
		return nil, err
	}
	searchTime := time.Since(began)
	s, err := t.timetable(t.arrange(found.Plan))
	if err != nil {
		return nil, fmt.Errorf("internal error, the plan failed its check: %w", err)
	}
	s.Method, s.LateOrders, s.Status, s.SearchTime = method, opt.LateOrders, Feasible, searchTime
	s.LowerBound = t.money(found.LowerBound)
	if s.LowerBound == s.TotalCost {
		s.Status = Optimal
	}
	s.HeuristicCost, s.DueOrderCost, s.Overload = t.costUnder(t.problem.Rule, plan), t.dueOrderCost(), t.overload()
	s.Interrupted = ctx.Err() != nil
	return s, nil
}

// runExact runs one of the paper's exact methods within the options' limits.
func runExact(ctx context.Context, solve func(context.Context, *model.Problem, paper.Limits) model.Result, p *model.Problem, opt Options) (model.Result, error) {
	if p.Rule != model.Separate {
		return model.Result{}, fmt.Errorf("method %s does not cover the shared rule for late orders; use method auto, or the separate rule", opt.Method)
	}
	if slices.ContainsFunc(p.Orders, func(o model.Order) bool { return o.Promised }) {
		return model.Result{}, fmt.Errorf("method %s does not cover orders that must be on time; use method auto", opt.Method)
	}
	limits := paper.Limits{Work: paper.DefaultWork, Memory: cmp.Or(opt.MemoryLimit, 1<<30)}
	if opt.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opt.TimeLimit)
		defer cancel()
		limits.Work = 0
	}
	return solve(ctx, p, limits), nil
}
