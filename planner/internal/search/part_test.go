package search

import (
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/paper"
)

// A part's plan must fit into the whole, and save there at least what it saves in the part.
func TestPartsPredictTheWhole(t *testing.T) {
	changes := 0
	for seed := range seeds(400) {
		p := modeltest.Random(seed, 300)
		p.Rule = model.Rule(seed % 2)
		s := New(p, paper.Heuristic(p), testOptions)
		w, m := &s.improver.workshops[0], newMeter(t.Context(), DefaultWork)
		for number := range uint64(5) {
			change := s.improver.try(w, s.best, seed*5+number, m)
			if change == nil {
				continue
			}
			changes++
			before := s.best.cost
			if !s.best.apply(change, m) || s.best.cost >= before {
				t.Fatalf("seed %d: a cheaper part takes the cost from %d to %d, or misses a deadline", seed, before, s.best.cost)
			}
			if cost := checkedCost(t, p, s.best.plan(p)); cost > s.best.cost {
				t.Fatalf("seed %d: the plan costs %d, not %d", seed, cost, s.best.cost)
			}
			if number%2 == 0 {
				if s.best.undo(); s.best.cost != before || checkedCost(t, p, s.best.plan(p)) > before {
					t.Fatalf("seed %d: undoing gives %d, not %d", seed, s.best.cost, before)
				}
			}
		}
	}
	if changes < 50 {
		t.Errorf("only %d changes were tried", changes)
	}
}
