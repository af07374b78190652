package paper

import (
	"context"
	"reflect"
	"runtime"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
)

type method func(context.Context, *model.Problem, Limits) model.Result

var exactMethods = map[string]method{"branch and bound": BranchAndBound, "dynamic program": DynamicProgram}

func forEachMethod(t *testing.T, test func(*testing.T, method)) {
	t.Helper()
	for name, solve := range exactMethods {
		t.Run(name, func(t *testing.T) { test(t, solve) })
	}
}

// requireTrue checks a result's plan, cost and bound against the optimum.
func requireTrue(t *testing.T, p *model.Problem, got model.Result, optimum int64) {
	t.Helper()
	if cost := recount(t, p, got.Plan); cost != got.Cost || got.LowerBound > optimum || cost < optimum {
		t.Fatalf("bound %d, cost %d, recounted %d, optimum %d\nproblem %+v", got.LowerBound, got.Cost, cost, optimum, p)
	}
}

func requireProof(t *testing.T, p *model.Problem, got model.Result, optimum int64) {
	t.Helper()
	if requireTrue(t, p, got, optimum); !got.Proved() {
		t.Fatalf("bound %d does not prove cost %d\nproblem %+v", got.LowerBound, got.Cost, p)
	}
}

func TestExactMethodsProveTheTraps(t *testing.T) {
	forEachMethod(t, func(t *testing.T, solve method) {
		for _, c := range modeltest.Traps(t, model.Separate) {
			requireProof(t, c.Problem, solve(t.Context(), c.Problem, Limits{}), c.Best)
		}
		empty := &model.Problem{Customers: []model.Customer{{Setup: 1, Delivery: 1}}}
		requireProof(t, empty, solve(t.Context(), empty, Limits{}), 0)
	})
}

func TestExactMethodsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(5000) {
		p := modeltest.Random(seed, 8)
		optimum, _ := modeltest.Optimum(p)
		for _, solve := range exactMethods {
			requireProof(t, p, solve(t.Context(), p, Limits{}), optimum)
		}
	}
}

func TestExactMethodsAgreeBeyondEnumeration(t *testing.T) {
	for seed := range uint64(400) {
		p := modeltest.Random(seed, 15)
		want := DynamicProgram(t.Context(), p, Limits{})
		requireProof(t, p, want, want.Cost)
		requireProof(t, p, BranchAndBound(t.Context(), p, Limits{}), want.Cost)
	}
}

func TestAMethodCutShortKeepsATrueBound(t *testing.T) {
	forEachMethod(t, func(t *testing.T, solve method) {
		raised := 0
		for seed := range uint64(500) {
			p := modeltest.Random(seed, 12)
			optimum, heuristic := DynamicProgram(t.Context(), p, Limits{}).Cost, recount(t, p, Heuristic(p))
			for _, limits := range []Limits{{Work: 1}, {Work: 300}, {Work: 3000}, {Memory: 1}, {Memory: 1000}, {Memory: 9000}} {
				got := solve(t.Context(), p, limits)
				requireTrue(t, p, got, optimum)
				if got.Cost > heuristic || got.LowerBound < LowerBound(p) || !reflect.DeepEqual(got, solve(t.Context(), p, limits)) {
					t.Fatalf("seed %d, %+v: %+v is worse than at the start, or not repeatable", seed, limits, got)
				}
				if !got.Proved() && got.LowerBound > LowerBound(p) {
					raised++
				}
			}
		}
		if raised < 20 {
			t.Errorf("only %d runs were cut short with a raised bound", raised)
		}
	})
}

// hard is far beyond both methods, so only a limit can end them.
func hard() *model.Problem { return overloaded(300, 20, 300, 50) }

func TestACancelledContextEndsAMethod(t *testing.T) {
	forEachMethod(t, func(t *testing.T, solve method) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		p := hard()
		got := solve(ctx, p, Limits{})
		if !reflect.DeepEqual(got.Plan, Heuristic(p)) || got.LowerBound != LowerBound(p) {
			t.Errorf("cost %d and bound %d are not those of the start", got.Cost, got.LowerBound)
		}
	})
}

func TestTheMemoryCapEndsAMethod(t *testing.T) {
	forEachMethod(t, func(t *testing.T, solve method) {
		const limit = 1 << 20
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		p := hard()
		got := solve(t.Context(), p, Limits{Memory: limit})
		runtime.ReadMemStats(&after)
		// All that was ever allocated, garbage included, is a generous stand-in for the peak.
		if allocated := after.TotalAlloc - before.TotalAlloc; got.Proved() || allocated > 4*limit {
			t.Errorf("allocated %d bytes under a cap of %d; proved: %v", allocated, limit, got.Proved())
		}
	})
}

// BenchmarkDefaultWork shows how long DefaultWork lasts on books that it cannot prove.
func BenchmarkDefaultWork(b *testing.B) {
	for name, solve := range exactMethods {
		for size, p := range map[string]*model.Problem{
			"40": overloaded(40, 10, 40, 50), "300": hard(), "50000": overloaded(50_000, 500, 50_000, 50),
		} {
			b.Run(name+"/"+size, func(b *testing.B) {
				for b.Loop() {
					solve(b.Context(), p, Limits{Work: DefaultWork, Memory: 1 << 30})
				}
			})
		}
	}
}
