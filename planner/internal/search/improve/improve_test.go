package improve

import (
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/paper"
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

// A subproblem's plan must fit into the whole, and save there at least what it saves in the subproblem.
func TestSubproblemsPredictTheWhole(t *testing.T) {
	changes := 0
	for seed := range seeds.Count(400) {
		p := modeltest.Random(seed, 300)
		p.Rule = model.Rule(seed % 2)
		in := slotted.New(p)
		best, im := slotted.SolutionOf(in, p.Rule, paper.Heuristic(p)), New(lagrange.FirstPrices(in), 1, 1<<26)
		w, m := &im.workers[0], work.NewMeter(t.Context(), work.Default)
		for number := range uint64(5) {
			change := im.try(w, best, seed*5+number, m)
			if change == nil {
				continue
			}
			changes++
			before := best.Cost
			if !best.Apply(change, m) || best.Cost >= before {
				t.Fatalf("seed %d: a cheaper subproblem takes the cost from %d to %d, or misses a deadline", seed, before, best.Cost)
			}
			if cost := modeltest.Cost(t, p, best.Plan(p)); cost > best.Cost {
				t.Fatalf("seed %d: the plan costs %d, not %d", seed, cost, best.Cost)
			}
			if number%2 == 0 {
				if best.Undo(); best.Cost != before || modeltest.Cost(t, p, best.Plan(p)) > before {
					t.Fatalf("seed %d: undoing gives %d, not %d", seed, best.Cost, before)
				}
			}
		}
	}
	if changes < 50 {
		t.Errorf("only %d changes were tried", changes)
	}
}
