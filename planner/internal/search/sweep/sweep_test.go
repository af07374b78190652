package sweep

import (
	"testing"

	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/lumps"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

// The sweep alone, with nothing to beat, must meet every pruning rule itself.
func TestAgreesWithEnumerationAtAnyWidthAndPrices(t *testing.T) {
	var s Sweep
	for seed := range seeds.Count(12000) {
		p := modeltest.Small(seed)
		in := slotted.New(p)
		want, feasible := modeltest.Optimum(p)
		if in.Hopeless {
			if feasible {
				t.Fatalf("seed %d: called hopeless, but costs %d", seed, want)
			}
			continue
		}
		if !feasible {
			want = in.Dearest
		}
		m := work.NewMeter(t.Context(), work.Default)
		set := drawSettings(in, min(in.Dearest, want+[]int64{1, 1, 5, 1 << 40, 0}[seed%5]), seed, m)
		for _, set.Width = range []int{1, 2, 5, 1 << 20} {
			for _, set.Refills = range []bool{false, true} {
				got := s.Run(in, set, m)
				if got.Bound > want {
					t.Fatalf("seed %d, width %d: %+v, enumeration gives %d", seed, set.Width, got, want)
				}
				if set.Width > 5 && (got.Bound != want || (got.BatchOf != nil) != (want < set.ToBeat)) {
					t.Fatalf("seed %d: a full sweep gives %+v, enumeration %d", seed, got, want)
				}
				if got.BatchOf != nil && modeltest.Cost(t, p, slotted.NewSolution(in, got.BatchOf).Plan(p)) > got.cost {
					t.Fatalf("seed %d, width %d: the plan costs more than %d", seed, set.Width, got.cost)
				}
			}
		}
	}
}

func drawSettings(in *slotted.Instance, toBeat int64, seed uint64, m *work.Meter) Settings {
	set := Settings{
		Prices: lagrange.FirstPrices(in), ToBeat: toBeat, Tables: 1 + int(seed%7), Repricing: float64(seed%3) * 20,
		Workers: 1, Memory: 1 << 28,
	}
	var ascent lagrange.Ascent
	ascent.Shape(in, set.Prices, int(seed%19), 1, m)
	ascent.Run(in, in.Whole(), set.Prices, lagrange.Climb{Steps: int(seed % 13), StepSize: 0.3, Enough: float64(in.Dearest)}, m)
	if seed%11 < 6 {
		set.Lumps = new(lumps.Bound)
		set.Lumps.Tighten(&slotted.Solution{In: in, Cost: toBeat}, set.Prices, set.Memory, m.Share(100_000))
	}
	return set
}
