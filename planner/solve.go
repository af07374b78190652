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

	"batchplan/planner/internal/shop"
)

const defaultMemoryLimit = 1 << 30

// Solve plans the book. If time runs out or ctx ends first, it returns the best
// plan so far with a true lower bound. Its errors are worded for a planner.
func Solve(ctx context.Context, book *OrderBook, opt Options) (*Schedule, error) {
	r, err := newRun(ctx, book, opt)
	if err != nil {
		return nil, err
	}
	searchBegan := time.Now()
	if err := r.search(); err != nil {
		return nil, err
	}
	searchTime := time.Since(searchBegan)
	r.conclude()
	s, err := r.schedule()
	if err != nil {
		return nil, fmt.Errorf("internal error, the plan failed its check: %w", err)
	}
	r.compare(s)
	if !r.opt.SkipAdvice {
		r.advise(s)
	}
	s.SearchTime, s.Interrupted = searchTime, ctx.Err() != nil
	r.comment(s)
	return s, nil
}

// run is one call of Solve.
type run struct {
	*translation
	ctx      context.Context
	began    time.Time
	opt      Options
	groups   []*group
	warnings []string
}

// newRun settles the rule, and translates the book as far as the method covers it.
func newRun(ctx context.Context, book *OrderBook, asked Options) (*run, error) {
	r := &run{ctx: ctx, began: time.Now(), opt: asked.withDefaults()}
	if err := cmp.Or(book.checkFields(), r.opt.check(book)); err != nil {
		return nil, err
	}
	switch features := book.features(); {
	case len(features) == 0:
	case r.opt.Method != Auto:
		if len(book.Frozen)+len(book.numbered()) > 0 {
			features = append(features, "fixed or frozen orders")
		}
		book = book.plain()
		r.warnings = append(r.warnings, fmt.Sprintf("method %s does not cover %s, so its plan and its costs take no account of that; use method auto", r.opt.Method, series(features)))
	default:
		if r.opt.LateOrders = Shared; asked.LateOrders == Separate {
			r.warnings = append(r.warnings, fmt.Sprintf(`the rule "separate" does not apply to a book with %s: a late order may ride in any batch of its customer, `+
				`and is charged only if it really is late; clear "Late orders", or set it to "shared"`, series(features)))
		}
	}
	var err error
	if r.translation, err = translate(book, r.opt.LateOrders); err != nil {
		return nil, err
	}
	r.groups = groupsOf(r.problem)
	return r, nil
}

func (opt Options) withDefaults() Options {
	opt.LateOrders, opt.Method = cmp.Or(opt.LateOrders, Separate), cmp.Or(opt.Method, Auto)
	opt.Workers = min(cmp.Or(opt.Workers, runtime.GOMAXPROCS(0)), 256)
	opt.MemoryLimit = cmp.Or(opt.MemoryLimit, defaultMemoryLimit)
	return opt
}

func (opt Options) check(book *OrderBook) error {
	switch {
	case opt.LateOrders != Separate && opt.LateOrders != Shared:
		return fmt.Errorf("%q is no rule for late orders; use separate or shared", opt.LateOrders)
	case !slices.Contains([]Method{Auto, Heuristic, Paper, DynamicProgram}, opt.Method):
		return fmt.Errorf("%q is no method; use auto, ha, paper or dp", opt.Method)
	case opt.Workers < 0 || opt.TimeLimit < 0 || opt.MemoryLimit < 0:
		return fmt.Errorf("workers (%d), time limit (%v) and memory limit (%d) must not be negative", opt.Workers, opt.TimeLimit, opt.MemoryLimit)
	case opt.Method != Auto && opt.LateOrders == Shared:
		return fmt.Errorf("method %s does not cover the shared rule for late orders; use method auto, or the separate rule", opt.Method)
	case opt.Method != Auto && slices.ContainsFunc(book.Orders, func(o Order) bool { return o.MustBeOnTime }):
		return fmt.Errorf("method %s does not cover orders that must be on time; use method auto", opt.Method)
	}
	return nil
}

// whole puts the groups' plans, costs and bounds together.
func (r *run) whole() shop.Result {
	whole := shop.Result{Plan: make(shop.Plan, len(r.problem.Machines))}
	for _, g := range r.groups {
		g.Put(r.problem, whole.Plan, g.found.Plan)
		whole.Cost, whole.LowerBound, whole.Work = whole.Cost+g.found.Cost, whole.LowerBound+g.found.LowerBound, whole.Work+g.found.Work
	}
	return whole
}

// schedule checks what was found, and puts it in the book's terms.
func (r *run) schedule() (*Schedule, error) {
	found := r.whole()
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
	s.Machines = r.machineLoads(s)
	return s, nil
}
