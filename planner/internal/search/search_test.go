package search

import (
	"context"
	"reflect"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/paper"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

func options(most int64) Options { return Options{Workers: 2, Memory: 1 << 28, Work: most} }

// solve holds the outcome's cost against the checker's.
func solve(ctx context.Context, t *testing.T, p *model.Problem, opt Options) Outcome {
	t.Helper()
	got := Solve(ctx, p, opt)
	if got.Plan != nil && modeltest.Cost(t, p, got.Plan) != got.Cost {
		t.Fatalf("the plan costs %d, not %d", modeltest.Cost(t, p, got.Plan), got.Cost)
	}
	return got
}

func TestKnownOptima(t *testing.T) {
	for _, rule := range []model.Rule{model.Separate, model.Shared} {
		for _, c := range modeltest.Traps(t, rule) {
			if got := solve(t.Context(), t, c.Problem, options(work.Default)); got.Cost != c.Best || !got.Proved() {
				t.Errorf("%s, rule %d: cost %d, bound %d, want %d", c.Name, rule, got.Cost, got.LowerBound, c.Best)
			}
		}
	}
}

func TestAgreesWithEnumerationAlsoWhenCutShort(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range seeds.Count(4000) {
		p := modeltest.Small(seed)
		want, feasible := modeltest.Optimum(p)
		got := solve(t.Context(), t, p, options(work.Default))
		if got.Impossible == feasible || feasible && (got.Cost != want || !got.Proved()) {
			t.Fatalf("seed %d: %+v, enumeration gives %d", seed, got, want)
		}
		for _, got := range []Outcome{
			solve(ended, t, p, options(work.Default)),
			solve(t.Context(), t, p, options(int64(seed%50)*400)),
			solve(t.Context(), t, p, Options{Workers: 1, Memory: int64(seed % 3000), Work: 100_000}),
		} {
			if feasible && (got.Impossible || got.LowerBound > want || got.Plan != nil && got.Cost < want) {
				t.Fatalf("seed %d: %+v, enumeration gives %d", seed, got, want)
			}
		}
	}
}

func TestCostToBeatHidesNoCheaperPlanAndSavesWork(t *testing.T) {
	for seed := range seeds.Count(1000) {
		p, opt := modeltest.Small(seed), options(work.Default)
		want, feasible := modeltest.Optimum(p)
		if !feasible {
			continue
		}
		for _, opt.ToBeat = range []int64{want/2 + 1, want, want + 1} {
			got := solve(t.Context(), t, p, opt)
			if got.LowerBound > want || got.LowerBound < min(want, opt.ToBeat) || want < opt.ToBeat && got.Cost != want {
				t.Fatalf("seed %d, %d to beat: %+v, enumeration gives %d", seed, opt.ToBeat, got, want)
			}
		}
	}
	var full, cut int64
	for seed := range uint64(5) {
		p, opt := modeltest.Overloaded(seed, 80, 8), options(work.Default)
		whole := solve(t.Context(), t, p, opt)
		if opt.ToBeat = whole.Cost + 1; solve(t.Context(), t, p, opt).Cost != whole.Cost {
			t.Errorf("seed %d: a cost to beat just above %d hides that plan", seed, whole.Cost)
		}
		opt.ToBeat = whole.Cost * 9 / 10
		full, cut = full+whole.Work, cut+solve(t.Context(), t, p, opt).Work
	}
	if cut >= full {
		t.Errorf("the work is %d with a cost to beat, and %d without", cut, full)
	}
}

func TestSharedIsNeverDearerThanSeparateOrTheStart(t *testing.T) {
	for seed := range seeds.Count(40) {
		p, opt := modeltest.Overloaded(seed, 120, 8), options(int64(seed)*100_000)
		separate := solve(t.Context(), t, p, opt)
		shared := solve(t.Context(), t, p.Under(model.Shared), opt)
		opt.Start = shared.Plan
		if again := solve(t.Context(), t, p.Under(model.Shared), opt); shared.Cost > separate.Cost || again.Cost > shared.Cost {
			t.Errorf("seed %d: separate %d, shared %d, and from that %d", seed, separate.Cost, shared.Cost, again.Cost)
		}
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	for seed := range seeds.Count(8) {
		p := modeltest.Overloaded(seed, 150+900*int(seed%2), 10)
		p.Rule = model.Rule(seed / 2 % 2)
		want := solve(t.Context(), t, p, Options{Workers: 1, Memory: 1 << 28, Work: 60_000_000})
		if got := solve(t.Context(), t, p, Options{Workers: 5, Memory: 1 << 28, Work: 60_000_000}); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: five workers give cost %d and bound %d, one gives %d and %d", seed, got.Cost, got.LowerBound, want.Cost, want.LowerBound)
		}
	}
}

func TestOneCustomerWithManyDueTimesIsProved(t *testing.T) {
	for seed := range uint64(2) {
		if got := solve(t.Context(), t, modeltest.Overloaded(seed, 130, 1), options(work.Default)); !got.Proved() {
			t.Errorf("seed %d: cost %d, bound %d", seed, got.Cost, got.LowerBound)
		}
	}
}

func TestOneCustomerWithThousandsOfDueTimesSoonBeatsTheHeuristic(t *testing.T) {
	for _, rule := range []model.Rule{model.Separate, model.Shared} {
		p := modeltest.Overloaded(1, 3000, 1).Under(rule)
		if got, first := solve(t.Context(), t, p, options(400_000_000)), modeltest.Cost(t, p, paper.Heuristic(p)); got.Cost >= first {
			t.Errorf("rule %d: the cost went from %d to %d", rule, first, got.Cost)
		}
	}
}

func TestOneCustomerAtTheLargestAmountsAgreesWithAnyBudget(t *testing.T) {
	for seed := range seeds.Count(12) {
		p := modeltest.Overloaded(seed, 120, 1).Under(model.Rule(seed % 2))
		modeltest.Enlarge(p, seed)
		short, long := solve(t.Context(), t, p, options(3_000_000)), solve(t.Context(), t, p, options(60_000_000))
		if max(short.LowerBound, long.LowerBound) > min(short.Cost, long.Cost) {
			t.Errorf("seed %d: costs %d and %d, but bounds %d and %d", seed, short.Cost, long.Cost, short.LowerBound, long.LowerBound)
		}
	}
}
