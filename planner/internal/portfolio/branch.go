package portfolio

import (
	"context"
	"time"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Each search that ends unproved has had half of what was left, so after this many little is.
const mostUnproved = 8

// method solves the paper's problem.
type method func(context.Context, *model.Problem, search.Options) search.Outcome

// branching is a branch and bound over the openings of a plain problem.
type branching struct {
	*fixedWork
	ctx      context.Context
	opt      Options
	method   method
	others   []int // the orders that are not fixed
	best     shop.Result
	unproved int
}

func solvePlain(ctx context.Context, p *shop.Problem, opt Options, m method) shop.Result {
	b := &branching{fixedWork: newFixedWork(p), ctx: ctx, opt: opt, method: m, best: shop.Result{Cost: shop.Never}}
	if len(b.whole()) == 0 {
		return shop.Result{Impossible: true}
	}
	isFixed := make([]bool, len(p.Orders))
	for _, j := range b.orders {
		isFixed[j] = true
	}
	for j := range p.Orders {
		if !isFixed[j] {
			b.others = append(b.others, j)
		}
	}
	// The cheapest closed opening gives a first plan. Without fixed orders, it is the only case.
	cases, cheapest := b.openings(b.others), b.whole()[len(b.whole())-1:]
	only := len(b.others) == 0 || len(cases) == 1 && cases[0] == cheapest[0]
	bound := b.solve(cheapest, only)
	if !only {
		b.offer(opt.Start)
		bound = b.branch(cases, 0)
	}
	if b.best.Plan == nil {
		return shop.Result{Impossible: bound == shop.Never, Work: b.best.Work}
	}
	b.best.LowerBound = min(bound, b.best.Cost)
	return b.best
}

// branch returns a lower bound for the plans that begin with one of the cases, given one that is known.
func (b *branching) branch(cases []*opening, bound int64) int64 {
	if len(cases) == 0 {
		return shop.Never
	}
	if bound >= b.best.Cost || b.unproved >= mostUnproved || b.best.Work >= b.opt.Work || b.ctx.Err() != nil {
		return bound
	}
	if bound = max(bound, b.solve(cases, false)); len(cases) == 1 {
		return bound
	}
	return min(b.branch(cases[:len(cases)/2], bound), b.branch(cases[len(cases)/2:], bound))
}

// solve bounds the cases together, and plans a single one. Unless it is the only search, it gets half of the work and time left.
func (b *branching) solve(cases []*opening, only bool) (bound int64) {
	r, ctx := reduce(b.fixedWork, b.others, cases), b.ctx
	opt := search.Options{Workers: b.opt.Workers, Memory: b.opt.Memory, Work: b.opt.Work, Start: r.narrow(b.opt.Start)}
	if only && b.opt.ToBeat > 0 {
		opt.ToBeat = max(b.opt.ToBeat-r.offset, 1)
	}
	if deadline, limited := ctx.Deadline(); limited && !only {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	if opt.Work != work.Unlimited && !only {
		opt.Work = max((opt.Work-b.best.Work)/2, 1)
	}
	if b.opt.Progress != nil && b.best.Plan == nil && len(cases) == 1 {
		opt.Progress = func(cost, bound int64) {
			if !only {
				bound = -r.offset // another case may be cheaper
			}
			b.opt.Progress(r.offset+cost, r.offset+bound)
		}
	}
	found := b.method(ctx, r.Problem, opt)
	if b.best.Work += found.Work; found.Impossible {
		return shop.Never
	}
	if found.Plan == nil && len(r.Orders) > 0 {
		b.unproved++
		return 0
	}
	if !found.Proved() {
		b.unproved++
	}
	if plan := r.widen(b.batches(cases[0]), found.Plan); only {
		b.best.Plan, b.best.Cost = plan, r.offset+found.Cost
	} else if len(cases) == 1 {
		b.offer(plan)
	}
	return r.offset + found.LowerBound
}

// offer takes a plan that is valid, and cheaper than the best.
func (b *branching) offer(plan shop.Plan) {
	if count, err := shop.Check(b.Problem, plan); err == nil && count.Total() < b.best.Cost {
		b.best.Plan, b.best.Cost = plan, count.Total()
	}
}
