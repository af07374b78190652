package general_test

import (
	"context"
	"reflect"
	"testing"
	"testing/synctest"
	"time"

	"batchplan/planner/internal/general"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

const memory = 64 << 20

// mustHold fails unless a result's plan, if it has one, obeys the rules and costs what it says.
func mustHold(t *testing.T, name any, p *shop.Problem, r shop.Result) {
	t.Helper()
	if r.Plan == nil {
		return
	}
	if count, err := shop.Check(p, r.Plan); err != nil || count.Total() != r.Cost || r.LowerBound > r.Cost || r.Impossible {
		t.Fatalf("%v: result %+v, but the checker counts %d, %v", name, r, count.Total(), err)
	}
}

// seeds returns how many problems a test tries.
func seeds(all uint64) uint64 {
	if testing.Short() {
		return all / 10
	}
	return all
}

func TestSearchAgreesWithEnumeration(t *testing.T) {
	for seed := range seeds(400) {
		p := shoptest.Random(seed, 1+int(seed%6), shoptest.Mix(seed))
		best, least := shoptest.Optimum(p)
		for _, most := range []int64{1, 3e3, 3e4, 3e5, work.Default} {
			r := general.Solve(t.Context(), p, general.Options{Work: most, Memory: memory})
			mustHold(t, seed, p, r)
			wrong := best != nil && (r.Impossible || r.LowerBound > least)
			if unfinished := !r.Proved() && !r.Impossible; wrong || unfinished && most == work.Default {
				t.Errorf("seed %d (%v) with work %d: %+v, but %v costs %d", seed, shoptest.Mix(seed), most, r, best, least)
			}
		}
	}
}

func TestAnnealingAloneFindsTheOptimum(t *testing.T) {
	for seed := range seeds(120) {
		p := shoptest.Random(seed, 1+int(seed%6), shoptest.Mix(seed))
		best, least := shoptest.Optimum(p)
		r := general.Solve(t.Context(), p, general.Options{Work: 4e6, PlanOnly: true})
		mustHold(t, seed, p, r)
		if (r.Plan == nil) != (best == nil) || best != nil && r.Cost != least {
			t.Errorf("seed %d (%v): plan %v costs %d, but %v costs %d", seed, shoptest.Mix(seed), r.Plan, r.Cost, best, least)
		}
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	for _, p := range []*shop.Problem{
		shoptest.Factory("DRQMC", 40, 6, 2, 1),
		shoptest.Factory("DRQMC", 240, 10, 12, 2),
		shoptest.Factory("N", 60, 1, 1, 3),
		shoptest.Random(4, 60, shoptest.All&^(shoptest.NoMoney|shoptest.Ties|shoptest.Promises)),
	} {
		opt := general.Options{Work: 3e7, Workers: 1, Memory: memory}
		one := general.Solve(t.Context(), p, opt)
		mustHold(t, len(p.Orders), p, one)
		opt.Workers = 5
		if many := general.Solve(t.Context(), p, opt); !reflect.DeepEqual(one, many) {
			t.Errorf("%d orders: one worker gives %+v, and five %+v", len(p.Orders), one, many)
		}
		if one.Work > opt.Work+opt.Work/10 {
			t.Errorf("%d orders: used %d of the work %d", len(p.Orders), one.Work, opt.Work)
		}
	}
}

func TestAStartIsNeverLost(t *testing.T) {
	p := shoptest.Factory("DRQMC", 60, 6, 2, 1)
	start := general.Solve(t.Context(), p, general.Options{Work: 3e7, PlanOnly: true})
	for _, most := range []int64{1, 1e5, 5e6} {
		r := general.Solve(t.Context(), p, general.Options{Work: most, Start: start.Plan, Memory: memory})
		if mustHold(t, most, p, r); r.Plan == nil || r.Cost > start.Cost {
			t.Errorf("with work %d, a start at %d ends at %d", most, start.Cost, r.Cost)
		}
	}
}

// Promising what some plan has in time leaves a problem that can be solved, but seldom by the dispatching rule.
func TestTightPromisesAreKept(t *testing.T) {
	for seed := range seeds(10) {
		p := shoptest.Factory("DRQMC", 40, 6, 2, seed)
		count, _ := shop.Check(p, general.Solve(t.Context(), p, general.Options{Work: 2e6, PlanOnly: true}).Plan)
		for j, late := range count.Charged {
			p.Orders[j].Promised = !late
		}
		r := general.Solve(t.Context(), p, general.Options{Work: 2e7, PlanOnly: true})
		if mustHold(t, seed, p, r); r.Plan == nil {
			t.Errorf("seed %d: no plan keeps the promises", seed)
		}
	}
}

func TestProgressLeadsToTheResult(t *testing.T) {
	var costs, bounds []int64
	r := general.Solve(t.Context(), shoptest.Factory("DQ", 50, 6, 1, 1), general.Options{
		Work: 2e7, Workers: 2, Memory: memory,
		Progress: func(cost, bound int64) { costs, bounds = append(costs, cost), append(bounds, bound) },
	})
	last := len(costs) - 1
	if last < 2 || costs[last] != r.Cost || bounds[last] != r.LowerBound || r.LowerBound == 0 {
		t.Fatalf("reported the costs %v and bounds %v, and ended with %d and %d", costs, bounds, r.Cost, r.LowerBound)
	}
	for i := range last {
		if costs[i+1] > costs[i] || bounds[i+1] < bounds[i] {
			t.Errorf("report %d goes back: costs %v, bounds %v", i+1, costs, bounds)
		}
	}
}

func TestCancellingEndsTheSearchWithItsBestPlan(t *testing.T) {
	p := shoptest.Factory("DRQMC", 200, 10, 3, 1)
	for _, reports := range []int{0, 1, 8} {
		ctx, cancel := context.WithCancel(t.Context())
		if reports == 0 {
			cancel()
		}
		left, best := reports, int64(0)
		r := general.Solve(ctx, p, general.Options{Work: work.Unlimited, Workers: 2, Memory: memory, Progress: func(cost, _ int64) {
			if best, left = cost, left-1; left == 0 {
				cancel()
			}
		}})
		cancel()
		if mustHold(t, reports, p, r); r.Plan == nil || r.Cost != best || r.Work > 1e8 {
			t.Errorf("cancelled after %d reports: cost %d after work %d, but %d was reported", reports, r.Cost, r.Work, best)
		}
	}
}

// On the test's own clock, time passes only at each report.
func TestADeadlineEndsTheSearch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const limit, tick = time.Second, 90 * time.Millisecond
		p, began := shoptest.Factory("DRQMC", 200, 10, 3, 1), time.Now()
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		defer cancel()
		r := general.Solve(ctx, p, general.Options{Work: work.Unlimited, Memory: memory, Progress: func(_, _ int64) { time.Sleep(tick) }})
		mustHold(t, limit, p, r)
		if took := time.Since(began); r.Plan == nil || took < limit-tick || took > limit+3*tick {
			t.Errorf("took %v of %v, for the plan %v", took, limit, r.Plan)
		}
	})
}

func TestASmallProblemGetsLittleWork(t *testing.T) {
	r := general.Solve(t.Context(), shoptest.Factory("DRQMC", 10, 3, 2, 1), general.Options{PlanOnly: true})
	if r.Plan == nil || r.Work > work.Default/50 {
		t.Errorf("ten orders took the work %d", r.Work)
	}
}

func TestNoOrdersNeedNoSearch(t *testing.T) {
	if r := general.Solve(t.Context(), &shop.Problem{Machines: make([]shop.Machine, 2)}, general.Options{}); !r.Proved() || r.Cost != 0 {
		t.Errorf("got %+v", r)
	}
}
