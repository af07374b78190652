package exact

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"batchplan/planner/internal/general/relax"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

const noPlan = math.MaxInt64

// newSearch returns a search at the prices of a climb of that many steps. It is not told their
// bound, so that the first passes are too low and the search has to do all the work itself.
func newSearch(t *testing.T, p *shop.Problem, steps int, memory int64) *Search {
	t.Helper()
	meter := work.NewMeter(t.Context(), work.Unlimited)
	model := relax.New(tariff.New(p), meter)
	ascent := relax.NewAscent(model, false)
	ascent.Begin(steps)
	ascent.Climb(meter, noPlan)
	return New(model, 0, 0, memory, meter)
}

// optimumOf returns the checked cost of the search's plan, or noPlan.
func optimumOf(t *testing.T, p *shop.Problem, steps int, known int64) int64 {
	t.Helper()
	s := newSearch(t, p, steps, 1<<30)
	s.Run(work.NewMeter(t.Context(), work.Unlimited), known)
	if s.Stuck() || s.Bound() < s.Cost() {
		t.Fatalf("the search ends with bound %d and cost %d", s.Bound(), s.Cost())
	}
	if s.Plan() == nil {
		return noPlan
	}
	if count, err := shop.Check(p, s.Plan()); err != nil || count.Total() != s.Cost() {
		t.Fatalf("the plan %v is said to cost %d, and the checker gives %d, %v", s.Plan(), s.Cost(), count.Total(), err)
	}
	return s.Cost()
}

func enumerated(p *shop.Problem) int64 {
	if plan, cost := shoptest.Optimum(p); plan != nil {
		return cost
	}
	return noPlan
}

// A known cost just above the optimum makes every bound as sharp as it can be.
func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range seeds.Count(2500) {
		features := shoptest.Mix(seed)
		p := shoptest.Random(seed, 3+int(seed%3), features)
		want := enumerated(p)
		known := want
		if want != noPlan {
			known += relax.New(tariff.New(p), work.NewMeter(t.Context(), 0)).Unit
		}
		if got := optimumOf(t, p, int(seed%4)*20, known); got != want {
			t.Fatalf("seed %d %v: cost %d, enumeration gives %d", seed, features, got, want)
		}
	}
}

// withoutRules adds an order that takes nothing, has a family and suits all machines.
// No time or cost changes, but no machine is plain any more.
func withoutRules(p *shop.Problem) *shop.Problem {
	q := *p
	extra := shop.Order{Customer: len(p.Customers)}
	q.Customers, q.Machines = append(slices.Clone(p.Customers), shop.Customer{}), slices.Clone(p.Machines)
	for m := range q.Machines {
		extra.Options = append(extra.Options, shop.Option{Machine: m, Deadline: shop.Never})
	}
	q.Orders = append(slices.Clone(p.Orders), extra)
	return &q
}

// The rules and the lists matter most beyond the reach of enumeration, which vouches for the search without them.
func TestRulesLoseNoOptimum(t *testing.T) {
	for seed := range seeds.Count(700) {
		features := shoptest.Mix(seed) &^ (shoptest.Families | shoptest.Releases)
		p := shoptest.Random(seed, 7+int(seed%3), features)
		if seed%2 == 0 {
			alignDues(p)
		}
		if got, want := optimumOf(t, p, 30, noPlan), optimumOf(t, withoutRules(p), 30, noPlan); got != want {
			t.Fatalf("seed %d %v: cost %d, and %d without the rules", seed, features, got, want)
		}
	}
}

// alignDues lets all days late begin together, as in a book of due dates. An order may then begin late by several.
func alignDues(p *shop.Problem) {
	for j := range p.Orders {
		if order := &p.Orders[j]; p.Day > 0 {
			order.Due -= (order.Due%p.Day + p.Day) % p.Day
		}
	}
}

// From each beginning of each plan, the bound must not exceed what that plan costs.
func TestBoundHoldsFromEveryPartialPlan(t *testing.T) {
	for seed := range seeds.Count(600) {
		features := shoptest.Mix(seed)
		p := shoptest.Random(seed, 4, features)
		s := newSearch(t, p, 5+int(seed%3)*30, 1<<30)
		s.begin()
		shoptest.EachPlan(p, func(plan shop.Plan, count shop.Count) {
			s.pass.ceiling = noPlan
			s.lower(count.Total())
			var made []int
			var cost int64
			for m, batches := range plan {
				begun := len(made)
				for b, batch := range batches {
					ready := count.Ready[m][b]
					made, cost = append(made, batch.Orders...), cost+p.Customers[batch.Customer].Delivery
					for _, j := range batch.Orders {
						cost += s.table.Term(j, m).At(ready)
					}
					if len(made)-begun < len(p.Machines[m].First) {
						continue
					}
					if bound := float64(cost) + s.boundOfRest(made, m, ready); bound > s.pass.limit {
						t.Fatalf("seed %d %v: after batch %d of machine %d, the bound is %f; %v costs %d", seed, features, b, m, bound, plan, count.Total())
					}
				}
			}
		})
	}
}

func (s *Search) boundOfRest(made []int, machine int, time int64) float64 {
	m := &s.machines[machine]
	bound := m.later - m.Worth(m.Slot(time), time)
	for k := range s.parties {
		var left uint64
		for member, j := range s.parties[k].Orders {
			if !slices.Contains(made, j) {
				left |= 1 << member
			}
		}
		bound += s.least(s.restOf(&s.parties[k], left), m.FirstStop+m.Slot(time))
	}
	return bound
}

func TestPenaltiesRiseAsFastAsClaimed(t *testing.T) {
	for seed := range seeds.Count(600) {
		p := shoptest.Random(seed, 5, shoptest.Mix(seed)&^(shoptest.Huge|shoptest.Promises))
		s := &Search{table: tariff.New(p)}
		for _, a := range s.table.On(0) {
			for _, b := range s.table.On(0) {
				for time := s.risesAsFastFrom(a, b); time < s.table.Horizon(0); time++ {
					if a.At(time+1)-a.At(time) < b.At(time+1)-b.At(time) {
						t.Fatalf("seed %d: at %d, order %d rises less than order %d", seed, time, a.Order, b.Order)
					}
				}
			}
		}
	}
}

func TestFullMemoryLeavesATrueBound(t *testing.T) {
	stuck := 0
	for seed := range seeds.Count(200) {
		p := shoptest.Random(seed, 8, shoptest.Mix(seed))
		s := newSearch(t, p, 20, 20_000)
		if s.Run(work.NewMeter(t.Context(), work.Unlimited), noPlan); s.Stuck() {
			stuck++
		}
		if want := optimumOf(t, p, 20, noPlan); s.Bound() > want {
			t.Fatalf("seed %d: the bound %d exceeds the optimum %d", seed, s.Bound(), want)
		}
	}
	if stuck < int(seeds.Count(50)) {
		t.Errorf("only %d searches ran out of memory", stuck)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	s := newSearch(t, shoptest.Factory("D", 60, 10, 1, 1), 1, 1<<30)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	meter := work.NewMeter(ctx, work.Unlimited)
	if s.Run(meter, noPlan); meter.Used() > 0 {
		t.Errorf("it did %d of work", meter.Used())
	}
}

func TestSetsSpanBothWords(t *testing.T) {
	for offset := range uint(126) {
		s := setOf(0b101, offset)
		if s.from(offset) != 0b101 || s.size() != 2 || !s.holds(setOf(1, offset+2)) || s.holds(setOf(1, offset+1)) {
			t.Errorf("offset %d gives %v", offset, s)
		}
	}
}

// The search leaves long batches, trucks and changeovers out of its own bound, so it can vouch for
// the bound that counts them, on problems with more orders and families than enumeration takes.
func TestStretchedBoundStaysBelowTheOptimum(t *testing.T) {
	const orders = 9
	for seed := range seeds.Count(120) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := shoptest.Random(seed, orders, shoptest.Mix(seed)&^shoptest.Huge)
		if p.Changeovers = nil; seed%2 == 0 {
			for j := range p.Orders {
				p.Orders[j].Family = min(j, rng.IntN(4*orders))
				p.Changeovers = append(p.Changeovers, make([]int64, orders))
				for to := range orders {
					p.Changeovers[j][to] = rng.Int64N(12) - 1
				}
			}
		}
		meter := work.NewMeter(t.Context(), work.Unlimited)
		ascent := relax.NewAscent(relax.New(tariff.New(p), meter), true)
		ascent.Begin(200)
		ascent.Climb(meter, noPlan)
		if optimum := optimumOf(t, p, 30, noPlan); ascent.Bound() > optimum {
			t.Fatalf("seed %d: the bound %d exceeds the optimum %d", seed, ascent.Bound(), optimum)
		}
	}
}
