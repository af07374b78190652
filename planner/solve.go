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
	s, err := t.timetable(t.arrange(plan))
	if err != nil {
		return nil, fmt.Errorf("internal error, the plan failed its check: %w", err)
	}
	s.Method, s.LateOrders, s.Status, s.SearchTime = Heuristic, opt.LateOrders, Feasible, time.Since(began)
	if t.problem.Rule == model.Separate {
		s.LowerBound = t.money(paper.LowerBound(t.problem))
	}
	if s.LowerBound == s.TotalCost {
		s.Status = Optimal
	}
	s.HeuristicCost, s.DueOrderCost, s.Overload = t.costUnder(t.problem.Rule, plan), t.dueOrderCost(), t.overload()
	s.Interrupted = ctx.Err() != nil
	return s, nil
}
