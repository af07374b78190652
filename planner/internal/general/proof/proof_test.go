package proof

import (
	"testing"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

const memory = 256 << 20

// proved runs a prover to its end, and checks the plan that it finds.
func proved(t *testing.T, p *shop.Problem, cost, limit int64) *Prover {
	t.Helper()
	prover := New(p, memory)
	prover.Run(work.NewMeter(t.Context(), limit), cost)
	if plan, cost := prover.Plan(); plan != nil {
		if count, err := shop.Check(p, plan); err != nil || count.Total() != cost {
			t.Fatalf("the plan %v is said to cost %d, and the checker gives %d, %v", plan, cost, count.Total(), err)
		}
	}
	return prover
}

func TestTinyBooksAreProved(t *testing.T) {
	for _, c := range shoptest.Tiny(t) {
		prover := proved(t, c.Problem, NoPlan, 5_000_000)
		if _, cost := prover.Plan(); cost != c.Best || prover.Bound() != c.Best {
			t.Errorf("%s: cost %d and bound %d, want %d", c.Name, cost, prover.Bound(), c.Best)
		}
	}
}

func TestAgreesWithEnumerationAtEveryStage(t *testing.T) {
	for seed := range uint64(3000) {
		features := shoptest.Mix(seed)
		p := shoptest.Random(seed, 1+int(seed%5), features)
		best, optimum := shoptest.Optimum(p)
		prover := New(p, memory)
		for bound := int64(0); !prover.Done(); bound = prover.Bound() {
			prover.Run(work.NewMeter(t.Context(), 1+int64(seed%7)*2000), NoPlan)
			if best != nil && (prover.Bound() > optimum || prover.Bound() < bound) {
				t.Fatalf("seed %d %v: the bound goes from %d to %d, and the optimum is %d", seed, features, bound, prover.Bound(), optimum)
			}
		}
		if prover.Impossible() != (best == nil) {
			t.Fatalf("seed %d %v: impossible is %t, and enumeration gives %v", seed, features, prover.Impossible(), best)
		}
		if best == nil {
			continue
		}
		plan, cost := prover.Plan()
		if count, err := shop.Check(p, plan); err != nil || count.Total() != optimum || cost != optimum || prover.Bound() != optimum {
			t.Fatalf("seed %d %v: cost %d, bound %d, recount %d, %v; the optimum is %d", seed, features, cost, prover.Bound(), count.Total(), err, optimum)
		}
	}
}
