package search

import (
	"context"
	"slices"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
)

// canKeep enumerates whether these orders alone can all be at most grace late.
func canKeep(p *model.Problem, orders []int, grace int64) bool {
	only := &model.Problem{Customers: p.Customers}
	for _, j := range orders {
		o := p.Orders[j]
		o.Due += grace
		only.Orders = append(only.Orders, o)
	}
	_, feasible := modeltest.Optimum(only)
	return feasible
}

func TestPromisesAndClashesAgreeWithEnumeration(t *testing.T) {
	largest := 0
	for seed := range seeds(4000) {
		p := modeltest.Random(seed, 8)
		p.Rule = model.Rule(seed % 2)
		modeltest.Promise(p, seed, 1+int(seed%3))
		for j, o := range p.Orders {
			// Most clashes would otherwise be one hopeless order.
			p.Orders[j].Promised = o.Promised && (seed%5 == 0 || o.Due >= o.Processing+p.Customers[o.Customer].Setup)
		}
		want, feasible := modeltest.Optimum(p)
		plan, clash := KeepPromises(t.Context(), p, testOptions, DefaultWork)
		if feasible != (plan != nil) || feasible != (clash == nil) {
			t.Fatalf("seed %d: plan %v and clash %v, but feasible is %v", seed, plan, clash, feasible)
		}
		if feasible {
			s := New(p, plan, testOptions)
			s.Run(t.Context(), DefaultWork)
			if got := s.Result(); checkedCost(t, p, got.Plan) != want || got.LowerBound != want {
				t.Fatalf("seed %d: cost %d, bound %d, enumeration gives %d", seed, got.Cost, got.LowerBound, want)
			}
			continue
		}
		largest = max(largest, len(clash.Orders))
		if !clash.Minimal || canKeep(p, clash.Orders, clash.Short-1) || !canKeep(p, clash.Orders, clash.Short) {
			t.Fatalf("seed %d: %+v is not short by just that", seed, clash)
		}
		for i := range clash.Orders {
			if !canKeep(p, slices.Delete(slices.Clone(clash.Orders), i, i+1), 0) {
				t.Fatalf("seed %d: %v still clash without order %d", seed, clash.Orders, clash.Orders[i])
			}
		}
	}
	if largest < 4 {
		t.Errorf("the largest clash tried has only %d orders", largest)
	}
}

func TestNoTimeIsNotImpossible(t *testing.T) {
	p := modeltest.Overloaded(1, 50, 5)
	p.Orders[0].Due, p.Orders[0].Promised = 1000, true
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if plan, clash := KeepPromises(ended, p, testOptions, DefaultWork); plan != nil || clash != nil {
		t.Errorf("got %v and %v, want neither", plan, clash)
	}
}
