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
	"runtime"
	"slices"
	"time"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/paper"
	"batchplan/planner/internal/search"
)

const defaultMemoryLimit = 1 << 30

// Solve plans the book. If time runs out or ctx ends first, it returns the best
// plan so far with a true lower bound. Its errors are worded for a planner.
func Solve(ctx context.Context, book *OrderBook, opt Options) (*Schedule, error) {
	r := run{ctx: ctx, began: time.Now(), opt: opt.withDefaults()}
	var err error
	if r.translation, err = translate(book, r.opt.LateOrders); err != nil {
		return nil, err
	}
	if err := r.checkOptions(); err != nil {
		return nil, err
	}
	searchBegan := time.Now()
	r.heuristic = paper.Heuristic(r.problem)
	var found outcome
	if r.opt.Method == Auto {
		found, err = r.searchFast()
	} else {
		found = r.followPaper()
	}
	if err != nil {
		return nil, err
	}
	s, err := r.schedule(found)
	if err != nil {
		return nil, fmt.Errorf("internal error, the plan failed its check: %w", err)
	}
	s.SearchTime = found.searchEnded.Sub(searchBegan)
	return s, nil
}

// run is one call of Solve.
type run struct {
	*translation
	ctx       context.Context
	began     time.Time
	opt       Options
	heuristic model.Plan
}

// outcome is what a method found, with its advice.
type outcome struct {
	model.Result
	searchEnded  time.Time
	reasons      map[int]search.Reason
	sharingSaves int64
}

func (opt Options) withDefaults() Options {
	opt.LateOrders, opt.Method = cmp.Or(opt.LateOrders, Separate), cmp.Or(opt.Method, Auto)
	opt.Workers = min(cmp.Or(opt.Workers, runtime.GOMAXPROCS(0)), 256)
	opt.MemoryLimit = cmp.Or(opt.MemoryLimit, defaultMemoryLimit)
	return opt
}

func (r *run) checkOptions() error {
	opt := r.opt
	switch {
	case opt.LateOrders != Separate && opt.LateOrders != Shared:
		return fmt.Errorf("%q is no rule for late orders; use separate or shared", opt.LateOrders)
	case !slices.Contains([]Method{Auto, Heuristic, Paper, DynamicProgram}, opt.Method):
		return fmt.Errorf("%q is no method; use auto, ha, paper or dp", opt.Method)
	case opt.Workers < 0 || opt.TimeLimit < 0 || opt.MemoryLimit < 0:
		return fmt.Errorf("workers (%d), time limit (%v) and memory limit (%d) must not be negative", opt.Workers, opt.TimeLimit, opt.MemoryLimit)
	case opt.Method != Auto && opt.LateOrders == Shared:
		return fmt.Errorf("method %s does not cover the shared rule for late orders; use method auto, or the separate rule", opt.Method)
	case opt.Method != Auto && slices.ContainsFunc(r.book.Orders, func(o Order) bool { return o.MustBeOnTime }):
		return fmt.Errorf("method %s does not cover orders that must be on time; use method auto", opt.Method)
	}
	return nil
}

// until returns a context that ends at that share of the time limit, if there is one.
func (r *run) until(share float64) (context.Context, context.CancelFunc) {
	if r.opt.TimeLimit == 0 {
		return context.WithCancel(r.ctx)
	}
	return context.WithDeadline(r.ctx, r.began.Add(time.Duration(share*float64(r.opt.TimeLimit))))
}

// followPaper runs one of the paper's methods. The advice leaves its plan as it is.
func (r *run) followPaper() outcome {
	ctx, cancel := r.until(r.searchShare())
	defer cancel()
	limits := paper.Limits{Work: paper.DefaultWork, Memory: r.opt.MemoryLimit}
	if r.opt.TimeLimit > 0 {
		limits.Work = 0
	}
	var found outcome
	switch r.opt.Method {
	case Paper:
		found.Result = paper.BranchAndBound(ctx, r.problem, limits)
	case DynamicProgram:
		found.Result = paper.DynamicProgram(ctx, r.problem, limits)
	default:
		count, _ := model.Check(r.problem, r.heuristic) // schedule reports a failure
		found.Result = model.Result{Plan: r.heuristic, Cost: count.Total(), LowerBound: paper.LowerBound(r.problem)}
	}
	found.searchEnded, found.Plan = time.Now(), r.arrange(found.Plan)
	r.progress(found.Cost, found.LowerBound)
	if !r.opt.SkipAdvice {
		ctx, cancel := r.until(explainedBy)
		defer cancel()
		found.reasons = search.New(r.problem, found.Plan, r.searchOptions()).ExplainStart(ctx, leastExplainWork, found.Cost)
		// Only the same batches are recounted, so the saving is sharing's and not a better method's.
		if shared, err := model.Check(r.problem.Under(model.Shared), found.Plan); err == nil {
			found.sharingSaves = found.Cost - shared.Total()
		}
	}
	return found
}

func (r *run) progress(cost, bound int64) {
	if r.opt.Progress != nil {
		r.opt.Progress(r.money(cost), r.money(bound))
	}
}

// schedule checks what a method found, and puts it in the book's terms.
func (r *run) schedule(found outcome) (*Schedule, error) {
	s, err := r.timetable(found.Plan)
	if err != nil {
		return nil, err
	}
	s.Method, s.LateOrders, s.Status = r.opt.Method, r.opt.LateOrders, Feasible
	s.LowerBound = r.money(found.LowerBound)
	if s.TotalCost != r.money(found.Cost) || s.LowerBound > s.TotalCost {
		return nil, fmt.Errorf("it costs %s, but the search gave %s and a bound of %s", s.TotalCost, r.money(found.Cost), s.LowerBound)
	}
	if s.LowerBound == s.TotalCost {
		s.Status = Optimal
	}
	s.HeuristicCost, s.DueOrderCost = r.costUnder(r.problem.Rule, r.heuristic), r.dueOrderCost()
	s.Interrupted = r.ctx.Err() != nil
	if !r.opt.SkipAdvice {
		s.Overload, s.SharingSaves = r.overload(), r.money(found.sharingSaves)
		r.giveReasons(s, found.reasons)
	}
	return s, nil
}
