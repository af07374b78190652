package planner

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"batchplan/planner/internal/advice"
	"batchplan/planner/internal/arrange"
	"batchplan/planner/internal/model"
	"batchplan/planner/internal/paper"
	"batchplan/planner/internal/portfolio"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Under a time limit, each stage ends by its share of it.
const searchedBy, explainedBy, advisedBy = 0.88, 0.94, 0.98

// Reasons get a share of the search's work, and enough for a week's book in any case.
const explainShare, leastExplainWork = 5, 500_000_000

// group is a set of machines that is planned by itself.
type group struct {
	shop.Group
	found   shop.Result
	reasons map[int]advice.Reason
}

// groupsOf lists the smallest first, so that the work which their proofs leave goes to the others.
func groupsOf(p *shop.Problem) (groups []*group) {
	for _, g := range shop.Split(p) {
		groups = append(groups, &group{Group: g})
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(len(a.Orders), len(b.Orders)) })
	return groups
}

// eachGroup visits groups in turn. Each is told its share of the orders that are
// left, and gets that share of the time up to the end of the stage.
func (r *run) eachGroup(groups []*group, stage float64, visit func(ctx context.Context, g *group, share float64)) {
	left := 0
	for _, g := range groups {
		left += len(g.Orders)
	}
	for _, g := range groups {
		share := float64(len(g.Orders)) / float64(left)
		ctx, cancel := r.until(stage, share)
		visit(ctx, g, share)
		cancel()
		left -= len(g.Orders)
	}
}

// until returns a context for a share of the time up to the end of a stage, if there is a time limit.
func (r *run) until(stage, share float64) (context.Context, context.CancelFunc) {
	if r.opt.TimeLimit == 0 {
		return context.WithCancel(r.ctx)
	}
	left := time.Until(r.began.Add(time.Duration(stage * float64(r.opt.TimeLimit))))
	return context.WithTimeout(r.ctx, time.Duration(share*float64(left)))
}

// workFor returns a group's work for a piece of advice: a share of its search's,
// or else a least amount, which shrinks more slowly than the groups grow in number.
func (r *run) workFor(g *group, share, least int64) int64 {
	return max(g.found.Work/share, int64(float64(least)/math.Sqrt(float64(len(r.groups)))))
}

// search finds a plan and a bound for each group, within the work or the time for all.
func (r *run) search() (err error) {
	stage, left := searchedBy, int64(work.Default)
	if r.opt.SkipAdvice {
		stage = 1
	}
	report := r.reporter()
	r.eachGroup(r.groups, stage, func(ctx context.Context, g *group, share float64) {
		if err != nil {
			return
		}
		opt := portfolio.Options{Workers: r.opt.Workers, Memory: r.opt.MemoryLimit, Work: work.Unlimited}
		if r.opt.TimeLimit == 0 {
			opt.Work = int64(share * float64(max(left, work.Default/100)))
		}
		if report != nil {
			opt.Progress = func(cost, bound int64) { report(g, cost, bound) }
		}
		if r.opt.Method == Auto {
			g.found = portfolio.Solve(ctx, g.Problem, opt)
		} else {
			g.found = portfolio.SolveWith(ctx, g.Problem, r.paperWork(g), r.followPaper)
		}
		if left -= min(g.found.Work, opt.Work); g.found.Plan == nil {
			err = r.brokenPromises(g)
		} else if report != nil {
			report(g, g.found.Cost, g.found.LowerBound)
		}
	})
	return err
}

// reporter returns what passes on a group's progress as the book's, or nil if nobody listens.
// A group that has not had its turn counts with the first plan of its search.
func (r *run) reporter() func(g *group, cost, bound int64) {
	if r.opt.Progress == nil {
		return nil
	}
	type figures struct{ cost, bound int64 }
	var total figures
	last := map[*group]figures{}
	ended, end := context.WithCancel(r.ctx)
	end()
	for _, g := range r.groups[min(1, len(r.groups)):] {
		last[g] = figures{cost: portfolio.Solve(ended, g.Problem, portfolio.Options{Workers: 1, Memory: r.opt.MemoryLimit, Work: 1, PlanOnly: true}).Cost}
		total.cost += last[g].cost
	}
	return func(g *group, cost, bound int64) {
		total, last[g] = figures{total.cost + cost - last[g].cost, total.bound + bound - last[g].bound}, figures{cost, bound}
		r.opt.Progress(r.money(total.cost), r.money(total.bound))
	}
}

// paperWork returns a group's work in the units of the paper's methods.
func (r *run) paperWork(g *group) int64 {
	if r.opt.TimeLimit > 0 {
		return work.Unlimited
	}
	return paper.DefaultWork * int64(len(g.Orders)) / int64(len(r.book.Orders))
}

// followPaper runs one of the paper's methods.
func (r *run) followPaper(ctx context.Context, p *model.Problem, most int64) model.Result {
	limits := paper.Limits{Memory: r.opt.MemoryLimit, Work: most}
	switch r.opt.Method {
	case Paper:
		return paper.BranchAndBound(ctx, p, limits)
	case DynamicProgram:
		return paper.DynamicProgram(ctx, p, limits)
	}
	plan := paper.Heuristic(p)
	count, _ := model.Check(p, plan) // schedule reports a failure
	return model.Result{Plan: plan, Cost: count.Total(), LowerBound: paper.LowerBound(p)}
}

// solver plans changed problems on that many cores.
func (r *run) solver(workers int) advice.Solver {
	const atOnce = 8 // searches that share the memory, on any number of cores
	return func(ctx context.Context, p *shop.Problem, start shop.Plan, most, toBeat int64) shop.Result {
		return portfolio.Solve(ctx, p, portfolio.Options{Workers: workers, Memory: r.opt.MemoryLimit / atOnce, Work: most, Start: start, ToBeat: toBeat})
	}
}

// conclude explains and arranges each group's plan. Either can make it cheaper.
func (r *run) conclude() {
	r.eachGroup(r.groups, explainedBy, func(ctx context.Context, g *group, _ float64) {
		if _, err := shop.Check(g.Problem, g.found.Plan); err != nil {
			return // schedule reports it
		}
		opt := advice.Options{
			Solve: r.solver(1), Workers: r.opt.Workers, Work: r.workFor(g, explainShare, leastExplainWork), KeepsPlan: r.opt.Method != Auto,
			Arrange: func(plan shop.Plan) shop.Plan { return arrange.Plan(g.Problem, plan, r.clocks != nil) },
		}
		// Reasons are relative to the cost and to which orders are late, so they start again if arranging changes those.
		const mostRounds = 4
		for round := 1; ; round, opt.Work = round+1, opt.Work/2 {
			if !r.opt.SkipAdvice {
				g.found.Plan, g.reasons = advice.Explain(ctx, g.Problem, g.found, opt)
			}
			explained, _ := shop.Check(g.Problem, g.found.Plan)
			plan := opt.Arrange(g.found.Plan)
			arranged, _ := shop.Check(g.Problem, plan)
			same := arranged.Total() == explained.Total() && slices.Equal(arranged.Charged, explained.Charged)
			if g.found.Cost = min(g.found.Cost, explained.Total()); !same && round == mostRounds {
				return
			}
			if g.found.Plan, g.found.Cost = plan, min(g.found.Cost, arranged.Total()); same || r.opt.SkipAdvice {
				return
			}
		}
	})
}
