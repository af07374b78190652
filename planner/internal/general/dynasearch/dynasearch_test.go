package dynasearch_test

import (
	"testing"

	"batchplan/planner/internal/general/dispatch"
	"batchplan/planner/internal/general/dynasearch"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

func TestWalksCountAsTheCheckerAndReachTheOptimum(t *testing.T) {
	taken := 0
	for seed := range uint64(9000) {
		features := shoptest.PerHour | shoptest.NoMoney | shoptest.Mix(seed)
		if seed%2 == 0 {
			features &^= shoptest.NoMoney
		}
		p := shoptest.Random(seed, 2+int(seed%5), features)
		if !dynasearch.Takes(p) {
			continue
		}
		taken++
		table, meter := tariff.New(p), work.NewMeter(t.Context(), 300_000)
		first := dispatch.Plan(table, dispatch.Rule{}, meter)
		walk := dynasearch.New(table, seed)
		walk.Offer(first, 0)
		_, least := shoptest.Optimum(p)
		walk.Run(least, meter)
		plan, cost := walk.Best()
		count, err := shop.Check(p, plan)
		if err != nil || count.Total() != cost || cost != least {
			t.Fatalf("seed %d (%v): the walk counts %d, the checker %d (%v), and the least is %d", seed, features, cost, count.Total(), err, least)
		}
	}
	if taken < 200 {
		t.Errorf("only %d problems were of the walks' kind", taken)
	}
}
