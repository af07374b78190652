package proof

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"batchplan/internal/testtools"
	"batchplan/planner/internal/general/relax"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

const memory = 256 << 20

// proved runs a prover to its end, and checks the plan that it finds.
func proved(t *testing.T, p *shop.Problem, cost, limit int64) *Prover {
	t.Helper()
	prover := New(p, memory)
	prover.Run(work.NewMeter(t.Context(), limit), cost)
	if plan, cost := prover.Plan(); plan != nil {
		if count, err := shop.Check(p, plan); err != nil || count.Total() != cost {
			t.Fatalf("the plan %v is said to cost %d, and the checker gives %d, %v", plan, cost, count.Total(), err)
		}
	}
	return prover
}

func TestTinyBooksAreProved(t *testing.T) {
	for _, c := range shoptest.Tiny(t) {
		prover := proved(t, c.Problem, NoPlan, 5_000_000)
		if _, cost := prover.Plan(); cost != c.Best || prover.Bound() != c.Best {
			t.Errorf("%s: cost %d and bound %d, want %d", c.Name, cost, prover.Bound(), c.Best)
		}
	}
}

func TestAgreesWithEnumerationAtEveryStage(t *testing.T) {
	for seed := range seeds.Count(3000) {
		features := shoptest.Mix(seed)
		p := shoptest.Random(seed, 1+int(seed%5), features)
		best, optimum := shoptest.Optimum(p)
		prover := New(p, memory)
		for bound := int64(0); !prover.Done(); bound = prover.Bound() {
			prover.Run(work.NewMeter(t.Context(), 1+int64(seed%7)*2000), NoPlan)
			if best != nil && (prover.Bound() > optimum || prover.Bound() < bound) {
				t.Fatalf("seed %d %v: the bound goes from %d to %d, and the optimum is %d", seed, features, bound, prover.Bound(), optimum)
			}
		}
		if prover.Impossible() != (best == nil) {
			t.Fatalf("seed %d %v: impossible is %t, and enumeration gives %v", seed, features, prover.Impossible(), best)
		}
		if best == nil {
			continue
		}
		plan, cost := prover.Plan()
		if count, err := shop.Check(p, plan); err != nil || count.Total() != optimum || cost != optimum || prover.Bound() != optimum {
			t.Fatalf("seed %d %v: cost %d, bound %d, recount %d, %v; the optimum is %d", seed, features, cost, prover.Bound(), count.Total(), err, optimum)
		}
	}
}

func sharedCases(tb testing.TB) []shoptest.Case {
	tb.Helper()
	file, err := os.ReadFile(testtools.Shared(tb, "reference", "cases", "shop.jsonl"))
	if err != nil {
		tb.Fatal(err)
	}
	return shoptest.ReadCases(tb, bytes.NewReader(file))
}

// BenchmarkProver gives each book its best known cost, if it has one, and a tenth of the default work.
func BenchmarkProver(b *testing.B) {
	cases := sharedCases(b)
	for _, orders := range []int{30, 50} {
		for seed := range uint64(5) {
			cases = append(cases, shoptest.Case{Name: fmt.Sprintf("N-%d-%d", orders, seed), Problem: shoptest.Factory("N", orders, 1, 1, seed), Best: NoPlan})
		}
	}
	for _, c := range cases {
		b.Run(c.Name, func(b *testing.B) {
			for b.Loop() {
				prover, meter := New(c.Problem, memory), work.NewMeter(b.Context(), work.Default/10)
				prover.Run(meter, c.Best)
				b.ReportMetric(float64(meter.Used())/1e6, "Mwork")
				b.ReportMetric(100*float64(prover.Bound())/float64(prover.cost), "%best")
				if c.LP > 0 {
					b.ReportMetric(100*float64(prover.Bound())/float64(c.LP), "%lp")
				}
			}
		})
	}
}

func TestReferenceBooksGetTheirLinearBoundOrAProof(t *testing.T) {
	for _, c := range sharedCases(t) {
		p, limit, want := c.Problem, int64(20_000_000), c.LP-c.LP/100
		switch {
		case strings.HasPrefix(c.Name, "D-25-"):
			limit, want = 50_000_000, c.Best
		case len(p.Orders) > 300 || testing.Short():
			continue
		case p.Changeovers != nil:
			want = c.LP + 1
		}
		if bound := proved(t, p, c.Best+1, limit).Bound(); bound < want || bound > c.Best {
			t.Errorf("%s: the bound is %d, want %d to %d", c.Name, bound, want, c.Best)
		}
	}
}

func TestBooksWithoutMoneyAreProvedQuickly(t *testing.T) {
	for seed := range uint64(10) {
		if prover := proved(t, shoptest.Factory("N", 40, 1, 1, seed), NoPlan, 20_000_000); !prover.Done() {
			t.Errorf("seed %d is not proved", seed)
		}
	}
}

func TestNoOrdersCostNothing(t *testing.T) {
	if plan, cost := proved(t, &shop.Problem{Machines: make([]shop.Machine, 2)}, NoPlan, 1_000_000).Plan(); plan == nil || cost != 0 {
		t.Errorf("got %v at %d", plan, cost)
	}
}

func TestGoesOnAfterItsContextEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	prover := New(shoptest.Factory("D", 10, 3, 1, 1), memory)
	prover.begin(work.NewMeter(ctx, work.Unlimited))
	if prover.Run(work.NewMeter(t.Context(), work.Unlimited), NoPlan); prover.plan == nil || prover.Bound() != prover.planCost {
		t.Errorf("it ends as %+v", prover)
	}
}

func TestGivesUpWhereThereIsNoHope(t *testing.T) {
	for name, p := range map[string]*shop.Problem{
		"too many orders":         shoptest.Factory("D", 200, 20, 1, 1),
		"too many for a customer": shoptest.Factory("D", 70, 1, 1, 1),
		"too many batches":        shoptest.Factory("DR", 40, 1, 1, 1),
	} {
		prover := New(p, memory)
		if !prover.Hopeful(work.Default) {
			t.Errorf("%s: no hope of a first bound", name)
		}
		if prover.Run(work.NewMeter(t.Context(), 100_000_000), NoPlan); !prover.Done() || prover.Hopeful(work.Default) || prover.Bound() == 0 {
			t.Errorf("%s: it ends as %+v", name, prover)
		}
	}
}

func TestSharesOfWorkChangeNothing(t *testing.T) {
	p := shoptest.Factory("DQ", 14, 4, 1, 1)
	whole, cut := proved(t, p, NoPlan, work.Unlimited), New(p, memory)
	for !cut.Done() {
		cut.Run(work.NewMeter(t.Context(), 5000), NoPlan)
	}
	if !reflect.DeepEqual(whole, cut) {
		t.Errorf("in one go it ends as %+v, and in shares as %+v", whole, cut)
	}
}

func TestLackOfTimeIsNeverClaimedWrongly(t *testing.T) {
	claims := 0
	for seed := range seeds.Count(3000) {
		p := shoptest.Random(seed, 4, shoptest.Mix(seed)|shoptest.Promises)
		for j := range p.Orders {
			p.Orders[j].Promised = p.Orders[j].Promised || p.Orders[j].Options[0].Deadline > 10
		}
		meter := work.NewMeter(t.Context(), work.Unlimited)
		if !lacksTime(relax.New(tariff.New(p), meter), meter) {
			continue
		}
		claims++
		if plan, _ := shoptest.Optimum(p); plan != nil {
			t.Fatalf("seed %d: %v keeps the promises", seed, plan)
		}
	}
	if claims < int(seeds.Count(500)) {
		t.Errorf("only %d claims were tested", claims)
	}
}

// 300 promised orders of 10 minutes each fill their machines from the release to the deadline, or overfill them.
func TestLargeBooksThatLackTimeAreImpossible(t *testing.T) {
	for _, c := range []struct {
		machines          int
		release, deadline int64
		impossible        bool
	}{{1, 0, 3000, false}, {1, 0, 2999, true}, {1, 500, 3499, true}, {3, 0, 1000, false}, {3, 0, 980, true}, {3, 500, 1480, true}} {
		p := &shop.Problem{Machines: make([]shop.Machine, c.machines), Customers: []shop.Customer{{Delivery: 100}, {Delivery: 70}}}
		for j := range 300 {
			order := shop.Order{Customer: j % 2, Family: shop.NoFamily, Promised: true}
			for m := range c.machines {
				order.Options = append(order.Options, shop.Option{Machine: m, Processing: 10, Release: c.release, Deadline: c.deadline})
			}
			p.Orders = append(p.Orders, order)
		}
		if got := proved(t, p, NoPlan, 100_000_000).Impossible(); got != c.impossible {
			t.Errorf("%+v: impossible is %t", c, got)
		}
	}
}
