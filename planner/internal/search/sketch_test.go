package search

import (
	"context"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/paper"
)

func TestASketchIsAValidPlanAndBeatsTheHeuristic(t *testing.T) {
	for _, rule := range []model.Rule{model.Separate, model.Shared} {
		p := modeltest.Overloaded(1, 2*sketchLevelsPerCustomer, 1)
		p.Rule = rule
		r := rounds{Search: New(p, paper.Heuristic(p), testOptions)}
		before := r.best.cost
		r.sketch(newMeter(t.Context(), DefaultWork))
		if got := r.Result(); got.Cost >= before || checkedCost(t, p, got.Plan) != got.Cost {
			t.Errorf("rule %d: the cost went from %d to %d", rule, before, got.Cost)
		}
	}
}

func TestRoutesThatAreCutShortOnlyLowerTheBound(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(4) {
		p := modeltest.Overloaded(seed, 700, 1)
		p.Rule = model.Rule(seed % 2)
		in := newInstance(p)
		bound := func(ctx context.Context) float64 {
			return new(ascent).climb(in, in.outlook(), in.firstPrices(), climbing{}, newMeter(ctx, DefaultWork))
		}
		if short, whole := bound(ended), bound(t.Context()); short >= whole {
			t.Errorf("seed %d: cut short %v, whole %v", seed, short, whole)
		}
	}
}
