package portfolio

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/paper"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

// numberedProblem is plain and under the separate rule. Up to all of its orders are fixed.
func numberedProblem(seed uint64, features shoptest.Features) *shop.Problem {
	p, rng := shoptest.Random(seed, 3+int(seed%4), features), rand.New(rand.NewPCG(seed, 1))
	p.Separate = true
	for _, j := range rng.Perm(len(p.Orders))[:1+rng.IntN(len(p.Orders))*rng.IntN(3)/2] {
		p.Machines[0].First = append(p.Machines[0].First, shop.Fixed{Order: j, Then: shop.Link(rng.IntN(6) / 5 * int(shop.NewBatch))})
	}
	return p
}

// leastSeparate tries every plan, with each batch after the fixed ones a late batch if it has a late order.
func leastSeparate(p *shop.Problem) int64 {
	shared, least := *p, shop.Never
	shared.Separate = false
	shoptest.EachPlan(&shared, func(plan shop.Plan, count shop.Count) {
		batches, made := slices.Clone(plan[0]), 0
		for b, batch := range batches {
			batches[b].Late = made >= len(p.Machines[0].First) && slices.ContainsFunc(batch.Orders, func(j int) bool { return count.Charged[j] })
			made += len(batch.Orders)
		}
		if count, err := shop.Check(p, shop.Plan{batches}); err == nil {
			least = min(least, count.Total())
		}
	})
	return least
}

func checkResult(t *testing.T, seed uint64, p *shop.Problem, found shop.Result, least int64, exact bool) {
	t.Helper()
	if found.Plan == nil {
		if found.Impossible != (least == shop.Never) && (exact || found.Impossible) {
			t.Fatalf("seed %d: %+v, but enumeration gives %d", seed, found, least)
		}
		return
	}
	count, err := shop.Check(p, found.Plan)
	if err != nil || count.Total() != found.Cost || found.LowerBound > least || found.Cost < least || exact && !found.Proved() {
		t.Fatalf("seed %d: %+v, %v; the checker counts %d, and enumeration gives %d", seed, found, err, count.Total(), least)
	}
}

func TestFixedSequencesAgreeWithEnumeration(t *testing.T) {
	joined := 0
	for seed := range seeds.Count(600) {
		p := numberedProblem(seed, shoptest.Mix(seed)&(shoptest.Ties|shoptest.Promises|shoptest.OwnSetups|shoptest.Huge))
		least := leastSeparate(p)
		checkResult(t, seed, p, Solve(t.Context(), p, Options{Workers: 1, Memory: 1 << 26, Work: int64(1 + seed*50)}), least, false)
		found := Solve(t.Context(), p, Options{Workers: 1, Memory: 1 << 26, Work: work.Default})
		checkResult(t, seed, p, found, least, true)
		if found.Plan == nil {
			continue
		}
		made := 0
		for b := 0; made < len(p.Machines[0].First); b++ {
			made += len(found.Plan[0][b].Orders)
		}
		joined += min(1, made-len(p.Machines[0].First))
	}
	if joined == 0 {
		t.Error("no order ever joined a fixed batch")
	}
}

func TestThePapersMethodsFollowAFixedSequence(t *testing.T) {
	for seed := range seeds.Count(200) {
		p := numberedProblem(seed, shoptest.Mix(seed)&(shoptest.Ties|shoptest.OwnSetups))
		least := leastSeparate(p)
		for _, exact := range []bool{true, false} {
			found := SolveWith(t.Context(), p, paper.DefaultWork, func(ctx context.Context, p *model.Problem, most int64) model.Result {
				if exact {
					return paper.BranchAndBound(ctx, p, paper.Limits{Work: most})
				}
				plan := paper.Heuristic(p)
				count, _ := model.Check(p, plan)
				return model.Result{Plan: plan, Cost: count.Total(), LowerBound: paper.LowerBound(p)}
			})
			if checkResult(t, seed, p, found, least, exact); found.Plan == nil {
				t.Fatalf("seed %d: no plan", seed)
			}
		}
	}
}
