package search

import (
	"context"
	"reflect"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/paper"
)

var testOptions = Options{Workers: 2, Memory: 1 << 28}

func seeds(many uint64) uint64 {
	if testing.Short() {
		return many / 8
	}
	return many
}

// smallProblem covers both rules, with and without promises.
func smallProblem(seed uint64) *model.Problem {
	p := modeltest.Random(seed, 8)
	p.Rule = model.Rule(seed % 2)
	if seed%6 >= 4 {
		modeltest.Promise(p, seed, 4)
	}
	return p
}

func checkedCost(t *testing.T, p *model.Problem, plan model.Plan) int64 {
	t.Helper()
	count, err := model.Check(p, plan)
	if err != nil {
		t.Fatalf("%v\n%+v\n%+v", err, p, plan)
	}
	return count.Total()
}

func solve(t *testing.T, p *model.Problem, opt Options, work int64) model.Result {
	t.Helper()
	s := New(p, paper.Heuristic(p), opt)
	s.Run(t.Context(), work)
	result := s.Result()
	if cost := checkedCost(t, p, result.Plan); cost != result.Cost {
		t.Fatalf("the plan costs %d, not %d", cost, result.Cost)
	}
	return result
}

func TestKnownOptima(t *testing.T) {
	for _, rule := range []model.Rule{model.Separate, model.Shared} {
		for _, c := range modeltest.Traps(t, rule) {
			if got := solve(t, c.Problem, testOptions, DefaultWork); got.Cost != c.Best || !got.Proved() {
				t.Errorf("%s, rule %d: cost %d, bound %d, want %d", c.Name, rule, got.Cost, got.LowerBound, c.Best)
			}
		}
	}
}

func TestAgreesWithEnumerationAlsoWhenCutShort(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range seeds(4000) {
		p := modeltest.Random(seed, 8)
		p.Rule = model.Rule(seed % 2)
		want, _ := modeltest.Optimum(p)
		if got := solve(t, p, testOptions, DefaultWork); got.Cost != want || !got.Proved() {
			t.Fatalf("seed %d: cost %d, bound %d, enumeration gives %d", seed, got.Cost, got.LowerBound, want)
		}
		heuristic := checkedCost(t, p, paper.Heuristic(p))
		cancelled := New(p, paper.Heuristic(p), testOptions)
		cancelled.Run(ended, DefaultWork)
		for _, got := range []model.Result{
			cancelled.Result(),
			solve(t, p, testOptions, int64(seed%50)*400),
			solve(t, p, Options{Workers: 1, Memory: int64(seed % 3000)}, 100_000),
		} {
			if got.LowerBound > want || got.Cost < want || got.Cost > heuristic {
				t.Fatalf("seed %d: not bound %d <= optimum %d <= cost %d <= heuristic %d", seed, got.LowerBound, want, got.Cost, heuristic)
			}
		}
	}
}

// The sweep alone, with nothing to beat, must meet every pruning rule itself.
func TestSweepAgreesWithEnumerationAtAnyWidthAndPrices(t *testing.T) {
	var s sweep
	var a ascent
	for seed := range seeds(12000) {
		p := smallProblem(seed)
		in := newInstance(p)
		want, feasible := modeltest.Optimum(p)
		if in.hopeless {
			if feasible {
				t.Fatalf("seed %d: called hopeless, but costs %d", seed, want)
			}
			continue
		}
		if !feasible {
			want = in.dearest
		}
		m, price := newMeter(t.Context(), DefaultWork), in.firstPrices()
		bound := a.climb(in, in.outlook(), price, climbing{steps: int(seed % 13), stepSize: 0.3, knots: int(seed % 4), enough: float64(in.dearest)}, m)
		if feasible && bound-in.margin(price, float64(want)) > float64(want) {
			t.Fatalf("seed %d: the prices give %v, above the optimum %d", seed, bound, want)
		}
		toBeat := min(in.dearest, want+[]int64{1, 1, 5, 1 << 40, 0}[seed%5])
		var lumps *lumps
		if seed%11 < 6 {
			lumps = climbedLumps(t, in, price, toBeat, want, seed)
		}
		for _, width := range []int{1, 2, 5, 1 << 20} {
			for _, refills := range []bool{false, true} {
				got := s.run(in, sweepSettings{
					price: price, toBeat: toBeat, width: width, tables: 1 + int(seed%7), refills: refills, lumps: lumps,
					repricing: float64(seed%3) * 20, workers: 1, memory: 1 << 28,
				}, m)
				if got.bound > want {
					t.Fatalf("seed %d, width %d: %+v, enumeration gives %d", seed, width, got, want)
				}
				if width > 5 && (got.bound != want || (got.host != nil) != (want < toBeat)) {
					t.Fatalf("seed %d: a full sweep gives %+v, enumeration %d", seed, got, want)
				}
				if got.host != nil && checkedCost(t, p, newSolution(in, got.host).plan(p)) > got.cost {
					t.Fatalf("seed %d, width %d: the plan costs more than %d", seed, width, got.cost)
				}
			}
		}
	}
}

// climbedLumps checks the lumps bound with exact and coarse cells, and with any look back.
func climbedLumps(t *testing.T, in *instance, price []float64, toBeat, optimum int64, seed uint64) *lumps {
	t.Helper()
	m, ceiling := newMeter(t.Context(), 100_000), ceilingBelow(toBeat)
	a := newLumpAscent(in, price, ceiling, m)
	a.ruleOut(ceiling, m)
	a.layOut([]int{1, 3, 8, 200}[seed/2%4], []int64{0, 4, 1000}[seed/8%3])
	if bound := a.climb(ceiling, m); optimum < toBeat && bound > float64(optimum) {
		t.Fatalf("seed %d: the lumps give %v, above the optimum %d", seed, bound, optimum)
	}
	if !a.ready {
		return nil
	}
	return &a.lumps
}

func TestWorkersChangeNothing(t *testing.T) {
	for seed := range seeds(8) {
		p := modeltest.Overloaded(seed, 150+900*int(seed%2), 10)
		p.Rule = model.Rule(seed / 2 % 2)
		want := solve(t, p, Options{Workers: 1, Memory: 1 << 28}, 80_000_000)
		if got := solve(t, p, Options{Workers: 5, Memory: 1 << 28}, 80_000_000); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: five workers give cost %d and bound %d, one gives %d and %d", seed, got.Cost, got.LowerBound, want.Cost, want.LowerBound)
		}
	}
}
