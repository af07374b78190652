package general_test

import (
	"context"
	"reflect"
	"testing"

	"batchplan/planner/internal/general"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
)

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

func TestAnnealingAloneFindsTheOptimum(t *testing.T) {
	for seed := range uint64(150) {
		p := shoptest.Random(seed, 1+int(seed%6), shoptest.Mix(seed))
		best, least := shoptest.Optimum(p)
		r := general.Solve(context.Background(), p, general.Options{Work: 4e6, PlanOnly: true})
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
	} {
		one := general.Solve(context.Background(), p, general.Options{Work: 3e7, Workers: 1})
		mustHold(t, len(p.Orders), p, one)
		if many := general.Solve(context.Background(), p, general.Options{Work: 3e7, Workers: 5}); !reflect.DeepEqual(one, many) {
			t.Errorf("%d orders: one worker gives %+v, and five %+v", len(p.Orders), one, many)
		}
	}
}
