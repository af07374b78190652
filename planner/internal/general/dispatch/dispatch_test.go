package dispatch_test

import (
	"errors"
	"reflect"
	"testing"

	"batchplan/planner/internal/general/dispatch"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

func TestPlansObeyTheRules(t *testing.T) {
	for seed := range uint64(600) {
		p := shoptest.Random(seed, 1+int(seed%30), shoptest.Mix(seed))
		for _, rule := range []dispatch.Rule{{}, {Reach: 0.2}, {Reach: 1, PromisesFirst: true}} {
			plan := dispatch.Plan(tariff.New(p), rule, work.NewMeter(t.Context(), 0))
			if _, err := shop.Check(p, plan); err != nil && !errors.Is(err, shop.ErrPromise) {
				t.Fatalf("seed %d (%v), %+v: %v", seed, shoptest.Mix(seed), rule, err)
			}
		}
	}
}

func TestUrgentOrdersGoFirstUnlessOthersArePromised(t *testing.T) {
	p := shoptest.Tardiness([]int64{4, 4, 4}, []int64{1, 9, 5}, []int64{4, 4, 40})
	p.Orders[0].Promised = true
	for rule, want := range map[dispatch.Rule][]int{{}: {1, 0, 2}, {PromisesFirst: true}: {0, 1, 2}} {
		var got []int
		for _, batch := range dispatch.Plan(tariff.New(p), rule, work.NewMeter(t.Context(), 0))[0] {
			got = append(got, batch.Orders...)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%+v makes %v, want %v", rule, got, want)
		}
	}
}

func TestWorkIsLinearInALongQueue(t *testing.T) {
	var perOrder []int64
	for _, orders := range []int{2000, 8000} {
		p, meter := shoptest.Factory("DRQC", orders, orders/20, 1, 1), work.NewMeter(t.Context(), 0)
		if _, err := shop.Check(p, dispatch.Plan(tariff.New(p), dispatch.Rule{Reach: 0.2}, meter)); err != nil {
			t.Fatal(err)
		}
		perOrder = append(perOrder, meter.Used()/int64(orders))
	}
	if perOrder[1] > 2*perOrder[0] {
		t.Errorf("the work for each order grows from %d to %d", perOrder[0], perOrder[1])
	}
}
