package solo

import (
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

func TestAgreesWithEnumerationAtAnyCutoffAndLimit(t *testing.T) {
	for seed := range seeds.Count(8000) {
		p := modeltest.Small(seed)
		for j := range p.Orders {
			p.Orders[j].Customer = 0
		}
		want, feasible := modeltest.Optimum(p)
		if !feasible || len(p.Orders) == 0 {
			continue
		}
		separate, _ := modeltest.Optimum(p.Under(model.Separate))
		in := slotted.New(p)
		price := lagrange.FirstPrices(in)
		new(lagrange.Ascent).Run(in, in.Whole(), price, lagrange.Climb{Steps: int(seed % 13), StepSize: 0.3, Enough: float64(in.Dearest)}, work.NewMeter(t.Context(), work.Default))
		for _, cutoff := range []int64{separate / 2, separate - 1, separate, separate + 3, in.Dearest} {
			for _, limit := range []int64{int64(seed%40) * 60, 1 << 30} {
				most, memory := limit, int64(1<<30)
				if seed%7 == 0 {
					most, memory = memory, most
				}
				got := new(Sweep).Run(in, price, float64(cutoff), memory, work.NewMeter(t.Context(), most))
				if got.Bound > float64(want) {
					t.Fatalf("seed %d, cutoff %d: %+v, enumeration gives %d", seed, cutoff, got, want)
				}
				cost := in.Dearest
				if got.Best != nil {
					cost = modeltest.Cost(t, p, got.Best.Plan(p))
				}
				if got.Done < 1 {
					continue
				}
				if cutoff >= separate && cost > separate || p.Rule == model.Separate && got.Bound < float64(min(cutoff+1, want)) {
					t.Fatalf("seed %d, cutoff %d: %+v costs %d, enumeration gives %d", seed, cutoff, got, cost, separate)
				}
			}
		}
	}
}

// Past enumeration's reach, the general sweep is the second method.
func TestAgreesWithTheGeneralSweep(t *testing.T) {
	for seed := range seeds.Count(24) {
		p := modeltest.Overloaded(seed, 40, 1)
		in, m := slotted.New(p), work.NewMeter(t.Context(), work.Default)
		price := lagrange.FirstPrices(in)
		want := new(sweep.Sweep).Run(in, sweep.Settings{Price: price, ToBeat: in.Dearest, Width: sweep.Widest, Workers: 1, Memory: 1 << 28}, m)
		got := new(Sweep).Run(in, price, float64(in.Dearest), 1<<28, m)
		if cost := modeltest.Cost(t, p, got.Best.Plan(p)); cost != want.Bound || got.Bound != float64(cost) {
			t.Errorf("seed %d: cost %d and bound %v, the general sweep gives %d", seed, cost, got.Bound, want.Bound)
		}
	}
}
