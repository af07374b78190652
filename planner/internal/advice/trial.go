package advice

import (
	"slices"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
)

// workPerLook is the work of timing one order.
const workPerLook = 12

// rescue is a plan that has a late order on time.
type rescue struct {
	plan shop.Plan
	Price
}

// beats prefers the cheaper plan, and then the one that pushes out fewer.
func (r *rescue) beats(other *rescue) bool {
	return r != nil && (other == nil || r.Adds < other.Adds || r.Adds == other.Adds && len(r.PushesOut) < len(other.PushesOut))
}

// attempt is one order's trial while it runs.
type attempt struct {
	*explainer
	order              int
	searchWork, used   int64
	cheapest, harmless *rescue
}

// try prices having order j on time: by insertion, and by searches if they get any work.
func (e *explainer) try(j int, searchWork int64) (t trial, used int64) {
	a := &attempt{explainer: e, order: j, searchWork: searchWork}
	t = trial{edition: e.edition, searched: searchWork > 0}
	a.insert()
	least, leastHarmless := e.bound, e.bound
	if t.searched {
		free := a.solve(a.cheapest, 0, func(int) bool { return false })
		if free.Impossible {
			t.Cause = Blocked
			return t, a.used
		}
		least = max(least, free.LowerBound)
		if a.cheapest != nil && len(a.cheapest.PushesOut) > 0 {
			strict := a.solve(a.harmless, 0, e.isProtected)
			t.Full, leastHarmless = strict.Impossible, strict.LowerBound
			a.spare()
		}
	}
	if a.cheapest == nil {
		return t, a.used
	}
	t.Cause, t.Cheapest, t.cost = Priced, a.cheapest.Price, e.count.Total()+a.cheapest.Adds
	t.Cheapest.Least = t.cost <= least
	if a.harmless != nil && len(t.Cheapest.PushesOut) > 0 {
		t.Harmless = new(a.harmless.Price)
		t.Harmless.Least = e.count.Total()+t.Harmless.Adds <= max(least, leastHarmless)
	}
	if a.isBetter(a.cheapest) {
		t.Cause, t.better = Avoidable, a.cheapest.plan
	}
	return t, a.used
}

// isBetter compares a plan with the one explained. Every plan taken is better
// than the last by this one order of merit, so the taking ends.
func (a *attempt) isBetter(r *rescue) bool {
	if r.Adds != 0 {
		return r.Adds < 0
	}
	score := func(plan shop.Plan) timing.Score { return timing.Total(timing.Lines(a.Problem, plan)...) }
	if fewer := score(r.plan).Late - timing.Total(a.lines...).Late; fewer != 0 || a.searchWork == 0 {
		return fewer < 0
	}
	a.used += int64(len(a.Orders)) * 200 * workPerLook
	return score(a.Arrange(r.plan)).Compare(score(a.Arrange(a.plan))) < 0
}

// solve plans again with the order promised, and those for which keeps holds.
func (a *attempt) solve(start *rescue, toBeat int64, keeps func(int) bool) shop.Result {
	changed := *a.Problem
	changed.Orders = slices.Clone(a.Orders)
	for j := range changed.Orders {
		changed.Orders[j].Promised = changed.Orders[j].Promised || j == a.order || keeps(j)
	}
	from := a.plan
	if start != nil {
		from = start.plan
	}
	found := a.Solve(a.ctx, &changed, from, a.searchWork, toBeat)
	if a.used += found.Work + int64(len(a.Orders))*100*workPerLook; found.Plan != nil {
		a.offer(found.Plan)
	}
	return found
}

// spare drops from the orders that are pushed out each one that need not be, at that price.
func (a *attempt) spare() {
	const mostSpared = 6
	suspects := a.cheapest.PushesOut
	for _, suspect := range suspects[:min(len(suspects), mostSpared)] {
		if pushed := a.cheapest.PushesOut; len(pushed) > 1 && slices.Contains(pushed, suspect) {
			dearer := a.count.Total() + a.cheapest.Adds + 1 // such a plan would spare nobody at that price
			a.solve(a.cheapest, dearer, func(j int) bool { return a.isProtected(j) && (j == suspect || !slices.Contains(pushed, j)) })
		}
	}
}

// offer has the checker count a plan, and keeps it if it is the best of its kind.
func (a *attempt) offer(plan shop.Plan) {
	a.used += int64(len(a.Orders)) * 2 * workPerLook
	count, err := shop.Check(a.Problem, plan)
	if err != nil || count.Charged[a.order] {
		return
	}
	r := &rescue{plan, Price{Adds: count.Total() - a.count.Total(), Deliveries: count.Delivery - a.count.Delivery}}
	for j, charged := range count.Charged {
		if charged && a.isProtected(j) {
			r.PushesOut = append(r.PushesOut, j)
		}
	}
	if r.beats(a.cheapest) {
		a.cheapest = r
	}
	if len(r.PushesOut) == 0 && r.beats(a.harmless) {
		a.harmless = r
	}
}
