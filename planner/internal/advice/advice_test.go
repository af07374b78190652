package advice

import (
	"context"
	"slices"
	"strings"
	"testing"

	"batchplan/planner/internal/arrange"
	"batchplan/planner/internal/portfolio"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/timing"
	"batchplan/planner/internal/work"
)

func solve(ctx context.Context, p *shop.Problem, start shop.Plan, most, toBeat int64) shop.Result {
	return portfolio.Solve(ctx, p, portfolio.Options{Workers: 1, Memory: 1 << 26, Work: most, Start: start, ToBeat: toBeat})
}

func optionsFor(p *shop.Problem, workers int) Options {
	return Options{Solve: solve, Workers: workers, Work: work.Default, Arrange: func(plan shop.Plan) shop.Plan { return arrange.Plan(p, plan, true) }}
}

// smallProblem is general for one seed in three, and otherwise plain, under each rule in turn.
func smallProblem(seed uint64) *shop.Problem {
	features := shoptest.Mix(seed / 3)
	if seed%3 > 0 {
		features &= shoptest.Ties | shoptest.Promises | shoptest.OwnSetups | shoptest.Fixed
	}
	p := shoptest.Random(seed, 3+int(seed%5)%3, features)
	p.Separate = seed%3 == 1
	return p
}

// everyPlan counts each plan. Under the separate rule, a batch with a late order is a late batch.
func everyPlan(p *shop.Problem) (counts []shop.Count) {
	shared := *p
	shared.Separate = false
	shoptest.EachPlan(&shared, func(plan shop.Plan, count shop.Count) {
		plan = shoptest.Clone(plan)
		made := 0
		for b, batch := range plan[0] {
			plan[0][b].Late = p.Separate && made >= len(p.Machines[0].First) && slices.ContainsFunc(batch.Orders, func(j int) bool { return count.Charged[j] })
			made += len(batch.Orders)
		}
		if count, err := shop.Check(p, plan); err == nil {
			counts = append(counts, count)
		}
	})
	return counts
}

func TestEveryReasonAgreesWithEnumeration(t *testing.T) {
	seen := map[Cause]int{}
	for seed := range seeds.Count(900) {
		p := smallProblem(seed)
		found := solve(t.Context(), p, nil, work.Default, 0)
		if found.Plan == nil {
			continue
		}
		plan, reasons := Explain(t.Context(), p, found, optionsFor(p, 2))
		base, err := shop.Check(p, plan)
		if err != nil || base.Total() != found.Cost {
			t.Fatalf("seed %d: the plan costs %d, not %d: %v", seed, base.Total(), found.Cost, err)
		}
		counts := everyPlan(p)
		for j, charged := range base.Charged {
			// least is what having j on time adds if only those orders may turn late; -1 if nothing will do.
			least := func(mayTurn func(int) bool) int64 {
				adds := int64(-1)
				for _, c := range counts {
					fits := !c.Charged[j]
					for i := range c.Charged {
						fits = fits && (!c.Charged[i] || base.Charged[i] || p.CanWait(i) || mayTurn(i))
					}
					if fits && (adds < 0 || c.Total()-base.Total() < adds) {
						adds = c.Total() - base.Total()
					}
				}
				return adds
			}
			r, explained := reasons[j]
			if explained != (charged && !p.CanWait(j)) {
				t.Fatalf("seed %d: order %d is charged: %t, and has a reason: %t", seed, j, charged, explained)
			}
			if !explained {
				continue
			}
			seen[r.Cause]++
			cheapest, harmless := least(func(int) bool { return true }), least(func(int) bool { return false })
			wrong := harmless == 0
			switch r.Cause {
			case OutOfReach: // another order before it can shorten its changeover
				wrong = cheapest >= 0 && p.Changeovers == nil && p.Orders[j].Family == shop.NoFamily
			case Fixed, Blocked:
				wrong = cheapest >= 0
			case Priced:
				pushed := r.Cheapest.PushesOut
				wrong = wrong || !r.Cheapest.Least || r.Cheapest.Adds != cheapest || r.Full != (harmless < 0) ||
					least(func(i int) bool { return slices.Contains(pushed, i) }) != cheapest ||
					len(pushed) > 0 && !r.Full && (r.Harmless == nil || r.Harmless.Adds != harmless || !r.Harmless.Least)
				for _, spared := range pushed {
					wrong = wrong || least(func(i int) bool { return i != spared && slices.Contains(pushed, i) }) == cheapest
				}
			default:
				wrong = true
			}
			if wrong {
				t.Fatalf("seed %d, order %d: %+v; enumeration adds %d, and %d with nobody pushed out", seed, j, r, cheapest, harmless)
			}
		}
	}
	for _, cause := range []Cause{OutOfReach, Fixed, Blocked, Priced} {
		if seen[cause] == 0 && !testing.Short() {
			t.Errorf("no seed has cause %d", cause)
		}
	}
}

func TestInsertionPricesALargePlanOnAnyNumberOfCores(t *testing.T) {
	for _, kinds := range []string{"separate", "", "DRQMC"} {
		p := shoptest.Factory(strings.TrimPrefix(kinds, "separate"), 450, 20, 1+len(kinds)%4, 1)
		p.Separate = kinds == "separate"
		found := solve(t.Context(), p, nil, work.Default/200, 0)
		plan, reasons := Explain(t.Context(), p, found, optionsFor(p, 1))
		_, again := Explain(t.Context(), p, found, optionsFor(p, 3))
		if count, err := shop.Check(p, plan); err != nil || count.Total() > found.Cost || len(reasons) == 0 {
			t.Fatalf("%q: %d reasons for a plan that went from %d to %d: %v", kinds, len(reasons), found.Cost, count.Total(), err)
		}
		for j, r := range reasons {
			if r.Cause != OutOfReach && (r.Cause != Priced || r.Cheapest.Unnamed || r.Cheapest.Adds < 0) || again[j].Cheapest.Adds != r.Cheapest.Adds {
				t.Errorf("%q, order %d: %+v, and on three cores %+v", kinds, j, r, again[j])
			}
		}
	}
}

func TestClashesAgreeWithEnumeration(t *testing.T) {
	clashes := 0
	for seed := range seeds.Count(600) {
		p := smallProblem(seed)
		for j := range p.Orders {
			p.Orders[j].Promised = p.Orders[j].Options[0].Deadline >= 0 && (uint64(j)+seed)%4 > 0
		}
		if slices.ContainsFunc(p.Orders, func(o shop.Order) bool {
			return o.Promised && slices.ContainsFunc(o.Options, func(option shop.Option) bool { return option.Deadline < 0 })
		}) || !solve(t.Context(), p, nil, work.Default, 0).Impossible {
			continue
		}
		clashes++
		deadline := func(j, m int) int64 { return timing.Machine{Problem: p, Index: m}.Option(j).Deadline }
		clash := FindClash(t.Context(), p, solve, Grace{Enough: shop.Never / 2, Deadline: func(j, m int, grace int64) int64 {
			return min(deadline(j, m)+grace, shop.Never)
		}}, work.Default)
		if short := leastLateness(p, clash.Orders); !clash.Minimal || short <= 0 || clash.Short != short {
			t.Fatalf("seed %d: %+v; by enumeration one of them is %d late", seed, clash, short)
		}
		for i := range clash.Orders {
			if others := slices.Delete(slices.Clone(clash.Orders), i, i+1); leastLateness(p, others) > 0 {
				t.Fatalf("seed %d: of %v, %v clash too", seed, clash.Orders, others)
			}
		}
	}
	if clashes < int(seeds.Count(50)) {
		t.Errorf("only %d seeds clash", clashes)
	}
}

// leastLateness returns the least time by which the latest of those orders is late, in any plan.
func leastLateness(p *shop.Problem, orders []int) int64 {
	free := *p
	free.Separate, free.Orders = false, slices.Clone(p.Orders)
	for j := range free.Orders {
		free.Orders[j].Promised = false
	}
	least := shop.Never
	shoptest.EachPlan(&free, func(plan shop.Plan, count shop.Count) {
		var worst int64
		for m, batches := range plan {
			for b, batch := range batches {
				for _, j := range batch.Orders {
					if slices.Contains(orders, j) {
						worst = max(worst, count.Ready[m][b]-timing.Machine{Problem: p, Index: m}.Option(j).Deadline)
					}
				}
			}
		}
		least = min(least, worst)
	})
	return least
}
