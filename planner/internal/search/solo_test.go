package search

import (
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/paper"
)

func TestSoloAgreesWithEnumerationAtAnyCutoffAndLimit(t *testing.T) {
	for seed := range seeds(8000) {
		p := smallProblem(seed)
		for j := range p.Orders {
			p.Orders[j].Customer = 0
		}
		want, feasible := modeltest.Optimum(p)
		if !feasible || len(p.Orders) == 0 {
			continue
		}
		separate, _ := modeltest.Optimum(p.Under(model.Separate))
		in := newInstance(p)
		price := in.firstPrices()
		new(ascent).climb(in, in.outlook(), price, climbing{steps: int(seed % 13), stepSize: 0.3, enough: float64(in.dearest)}, newMeter(t.Context(), DefaultWork))
		for _, cutoff := range []int64{separate / 2, separate - 1, separate, separate + 3, in.dearest} {
			for _, limit := range []int64{int64(seed%40) * 60, 1 << 30} {
				work, memory := limit, int64(1<<30)
				if seed%7 == 0 {
					work, memory = memory, work
				}
				got := new(solo).run(in, price, float64(cutoff), memory, newMeter(t.Context(), work))
				if got.bound > float64(want) {
					t.Fatalf("seed %d, cutoff %d: %+v, enumeration gives %d", seed, cutoff, got, want)
				}
				cost := in.dearest
				if got.best != nil {
					cost = checkedCost(t, p, got.best.plan(p))
				}
				if got.done < 1 {
					continue
				}
				if cutoff >= separate && cost > separate || p.Rule == model.Separate && got.bound < float64(min(cutoff+1, want)) {
					t.Fatalf("seed %d, cutoff %d: %+v costs %d, enumeration gives %d", seed, cutoff, got, cost, separate)
				}
			}
		}
	}
}

// Past enumeration's reach, the general sweep is the second method.
func TestSoloAgreesWithTheSweep(t *testing.T) {
	for seed := range seeds(24) {
		p := modeltest.Overloaded(seed, 40, 1)
		want := solve(t, p, testOptions, DefaultWork)
		s := New(p, paper.Heuristic(p), testOptions)
		got := new(solo).run(s.in, s.price, float64(s.best.cost), 1<<28, newMeter(t.Context(), DefaultWork))
		if cost := checkedCost(t, p, got.best.plan(p)); !want.Proved() || cost != want.Cost || got.bound != float64(cost) {
			t.Errorf("seed %d: cost %d and bound %v, the sweep gives %d and %d", seed, cost, got.bound, want.Cost, want.LowerBound)
		}
	}
}

func TestOneCustomerWithManyDueTimesIsProved(t *testing.T) {
	for seed := range uint64(2) {
		p := modeltest.Overloaded(seed, 130, 1)
		if got := solve(t, p, testOptions, DefaultWork); !got.Proved() {
			t.Errorf("seed %d: cost %d, bound %d", seed, got.Cost, got.LowerBound)
		}
	}
}
