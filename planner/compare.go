package planner

import (
	"context"
	"slices"

	"batchplan/planner/internal/baseline"
	"batchplan/planner/internal/calendar"
	"batchplan/planner/internal/shop"
)

// Each gets a share of the search's work, and enough for a week's book in any case.
const (
	sharingShare, leastSharingWork = 12, 40_000_000
	freeShare, leastFreeWork       = 4, 1_000_000_000
)

// compare prices the plans that rules of thumb give. In due order, only orders
// that really are late are charged, whatever the rule.
func (r *run) compare(s *Schedule) {
	shared, sequence := sharing(r.problem), r.dueOrder()
	s.DueOrderCost = r.costOf(shared, baseline.DueOrder(shared, sequence, nil))
	s.DailyBatchCost = r.costOf(shared, baseline.DueOrder(shared, sequence, r.shippingDay))
	// The paper's heuristic is blind to the features, so it would be no fair match.
	if len(r.book.features()) == 0 {
		s.HeuristicCost = r.costOf(r.problem, baseline.Heuristic(r.problem))
	}
}

// shippingDay is equal for orders that must be ready on one day or, without dates, at one time.
func (m *measures) shippingDay(j int) int64 {
	switch by := m.ways[j][0].readyBy; {
	case by == nil:
		return shop.Never
	case by.Elapsed < 0:
		return -shop.Never
	case m.clocks == nil:
		return int64(by.Elapsed)
	default:
		return int64((calendar.At(by.Clock) - 1).Date()) // midnight ends the day before
	}
}

func sharing(p *shop.Problem) *shop.Problem {
	shared := *p
	shared.Separate = false
	return &shared
}

// unmarked returns a plan without the marks of the separate rule.
func unmarked(plan shop.Plan) shop.Plan {
	copied := make(shop.Plan, len(plan))
	for m, batches := range plan {
		for _, batch := range batches {
			copied[m] = append(copied[m], shop.Batch{Customer: batch.Customer, Orders: batch.Orders})
		}
	}
	return copied
}

// costOf returns the cost of plan, or nil if it breaks a promise.
func (t *translation) costOf(p *shop.Problem, plan shop.Plan) *Money {
	count, err := shop.Check(p, plan)
	if err != nil {
		return nil
	}
	return new(t.money(count.Total()))
}

// advise adds what takes further searches.
func (r *run) advise(s *Schedule) {
	r.giveReasons(s)
	s.Overload, s.SharingSaves = r.overload(), r.sharingSaves()
	if r.opt.Method == Auto {
		s.FreeCost, s.Overtime = r.freeCost(s), r.overtime(s)
	}
}

func (r *run) sharingSaves() (saves Money) {
	if !r.problem.Separate {
		return 0
	}
	r.eachGroup(r.groups, (explainedBy+advisedBy)/2, func(ctx context.Context, g *group, _ float64) {
		p, plan := sharing(g.Problem), unmarked(g.found.Plan)
		// For another method, only the same batches are recounted, so that the saving is sharing's and not a better method's.
		if r.opt.Method == Auto {
			plan = r.solver(r.opt.Workers)(ctx, p, plan, r.workFor(g, sharingShare, leastSharingWork), 0).Plan
		}
		if cost := r.costOf(p, plan); cost != nil {
			saves += max(0, r.money(g.found.Cost)-*cost)
		}
	})
	return saves
}

// freeCost plans the book again with nothing fixed or frozen, from the plan in hand.
func (r *run) freeCost(s *Schedule) *Money {
	if len(r.frozen)+len(r.book.numbered()) == 0 {
		return nil
	}
	free, plan := r.replan(r.book.unfixed(), freeShare, leastFreeWork, advisedBy, func(machine int) bool { return len(r.problem.Machines[machine].First) > 0 })
	if plan == nil {
		return nil
	}
	// Nothing forbids the plan in hand once nothing is fixed.
	return new(min(free.money(plan.Cost), s.TotalCost))
}

// replan plans a changed book from the plan in hand, searching only the groups with a changed
// machine. Its result is checked, and nil if it breaks a promise.
func (r *run) replan(book *OrderBook, share, least int64, stage float64, changed func(machine int) bool) (*translation, *shop.Result) {
	t, err := translate(book, r.opt.LateOrders)
	if err != nil {
		return nil, nil
	}
	start, kept := r.whole(), map[int]*group{}
	for _, g := range r.groups {
		kept[g.WholeMachines[0]] = g
	}
	var open []*group
	whole := &shop.Result{Plan: start.Plan}
	for _, g := range groupsOf(t.problem) {
		if was := kept[g.WholeMachines[0]]; was != nil && len(was.Orders) == len(g.Orders) && !slices.ContainsFunc(g.WholeMachines, changed) {
			whole.LowerBound += was.found.LowerBound
		} else {
			open = append(open, g)
		}
	}
	left := max(start.Work/share, least)
	r.eachGroup(open, stage, func(ctx context.Context, g *group, part float64) {
		found := r.solver(r.opt.Workers)(ctx, g.Problem, g.Take(start.Plan), max(int64(part*float64(left)), least/100), 0)
		if left -= found.Work; found.Plan != nil {
			g.Put(t.problem, whole.Plan, found.Plan)
			whole.LowerBound += found.LowerBound
		}
	})
	count, err := shop.Check(t.problem, whole.Plan)
	if err != nil {
		return nil, nil
	}
	whole.Cost = count.Total()
	return t, whole
}
