package lumps

import (
	"testing"

	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/slotted/slottedtest"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

// Cells are exact or coarse, and the table looks back any distance.
func TestBoundsTheBookAndEveryPartialPlan(t *testing.T) {
	raised := 0
	for seed := range seeds.Count(8000) {
		p := modeltest.Small(seed)
		in := slotted.New(p)
		partial, ok := slottedtest.Draw(p, in, seed)
		if !ok || in.Hopeless {
			continue
		}
		m, price := work.NewMeter(t.Context(), 100_000), lagrange.FirstPrices(in)
		fluid := new(lagrange.Ascent).Run(in, in.Whole(), price, lagrange.Climb{Steps: int(seed % 13), StepSize: 0.3, Enough: infinity}, m)
		ceiling := slotted.CeilingBelow(partial.Best + 1 + int64(seed%3))
		var b Bound
		b.begin(in, price, ceiling, m)
		b.ruleOut(ceiling, m)
		b.layOut([]int{1, 3, 8, 200}[seed/2%4], []int64{0, 4, 1000}[seed/8%3])
		whole := b.climb(ceiling, m)
		if want, _ := modeltest.Optimum(p); slotted.WholeBound(whole, in.Dearest) > want {
			t.Fatalf("seed %d: the bound is %v, above the optimum %d", seed, whole, want)
		}
		if whole > fluid+0.5 {
			raised++
		}
		table, level := b.Potentials(), in.LevelAt(partial.Turn)
		if table == nil {
			continue
		}
		bound := float64(partial.Cost) + partial.ToGo(in, table.ToGo) + table.Level[level]*float64(partial.Time) - table.Worth[level]
		if bound += b.ExtraAt(partial.Turn, partial.Time); !partial.Allows(bound) {
			t.Fatalf("seed %d: the bound is %v for %+v", seed, bound, partial)
		}
	}
	if raised < 100 {
		t.Errorf("only %d bounds are above the prices' own", raised)
	}
}
