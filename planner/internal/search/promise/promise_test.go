package promise

import (
	"context"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

func TestAgreesWithEnumeration(t *testing.T) {
	swept := 0
	for seed := range seeds.Count(4000) {
		p := modeltest.Random(seed, 8)
		p.Rule = model.Rule(seed % 2)
		modeltest.Promise(p, seed, 1+int(seed%3))
		for j, o := range p.Orders {
			// Most clashes would otherwise be one hopeless order.
			p.Orders[j].Promised = o.Promised && (seed%5 == 0 || o.Due >= o.Processing+p.Customers[o.Customer].Setup)
		}
		_, feasible := modeltest.Optimum(p)
		m := work.NewMeter(t.Context(), work.Default)
		plan, impossible := Keep(p, 2, 1<<28, m)
		if feasible != (plan != nil) || feasible == impossible {
			t.Fatalf("seed %d: plan %v and impossible %v, but feasible is %v", seed, plan, impossible, feasible)
		}
		if feasible {
			modeltest.Cost(t, p, plan)
		} else if m.Used() > int64(20*len(p.Orders)) {
			swept++
		}
	}
	if swept == 0 {
		t.Error("no clash took a sweep to prove")
	}
}

func TestNoTimeIsNotImpossible(t *testing.T) {
	p := modeltest.Overloaded(1, 50, 5)
	p.Orders[0].Due, p.Orders[0].Promised = 1000, true
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if plan, impossible := Keep(p, 1, 1<<28, work.NewMeter(ended, work.Default)); plan != nil || impossible {
		t.Errorf("got %v and %v, want neither", plan, impossible)
	}
}
