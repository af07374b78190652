package sequence_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"batchplan/planner/internal/general/dispatch"
	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

// moveOrder drafts a change that takes a random order to a random place, alone
// or into the batch there. It returns the plan that this should give.
func moveOrder(s *sequence.State, table *tariff.Table, rng *rand.Rand) shop.Plan {
	j := rng.IntN(len(table.Problem.Orders))
	from, term := s.Home(j), &table.Terms(j)[rng.IntN(len(table.Terms(j)))]
	m, place, want := term.Machine, rng.IntN(s.Len(term.Machine)+1), shoptest.Clone(s.Plan())
	s.Begin()
	rest, moved := s.Draft(from.Machine, from.Customer), s.Draft(m, from.Customer)
	rest.Orders = slices.DeleteFunc(append(rest.Orders, from.Orders...), func(t *tariff.Term) bool { return t.Order == j })
	left := &want[from.Machine][from.Place]
	left.Orders = slices.DeleteFunc(left.Orders, func(i int) bool { return i == j })
	if moved.Orders = append(moved.Orders, term); place < s.Len(m) && s.At(m, place) != from && s.At(m, place).Customer == from.Customer {
		moved.Orders = append(moved.Orders, s.At(m, place).Orders...)
		s.Replace(s.At(m, place), moved)
		want[m][place].Orders = slices.Insert(want[m][place].Orders, 0, j)
	} else {
		s.Insert(moved, place)
		want[m] = slices.Insert(want[m], place, shop.Batch{Customer: from.Customer, Orders: []int{j}})
	}
	s.Replace(from, rest)
	want[from.Machine] = slices.DeleteFunc(want[from.Machine], func(b shop.Batch) bool { return len(b.Orders) == 0 })
	return want
}

func TestAChangeIsRefusedOnlyIfItBreaksARule(t *testing.T) {
	var refused, made int
	for seed := range uint64(300) {
		p := shoptest.Random(seed, 2+int(seed%12), shoptest.Mix(seed))
		table, rng := tariff.New(p), rand.New(rand.NewPCG(seed, 0))
		s := sequence.New(table)
		s.Load(dispatch.Plan(table, dispatch.Rule{Reach: 0.2}, work.NewMeter(t.Context(), 0)), 3, 100)
		for range 60 {
			want := moveOrder(s, table, rng)
			count, err := shop.Check(p, want)
			allowed := err == nil || errors.Is(err, shop.ErrPromise)
			if price := s.Price(math.Inf(1)); allowed == math.IsInf(price, 1) {
				t.Fatalf("seed %d (%v): %v is priced %v, but the checker says %v", seed, shoptest.Mix(seed), want, price, err)
			}
			if !allowed {
				refused++
				continue
			}
			made++
			if s.Commit(); !samePlan(s.Plan(), want) || s.Cost() != count.Total() {
				t.Fatalf("seed %d (%v): got %v at %d, want %v at %d", seed, shoptest.Mix(seed), s.Plan(), s.Cost(), want, count.Total())
			}
		}
	}
	if refused < 1000 || made < 1000 {
		t.Errorf("only %d changes were refused and %d made", refused, made)
	}
}

func samePlan(a, b shop.Plan) bool {
	return slices.EqualFunc(a, b, func(a, b []shop.Batch) bool {
		return slices.EqualFunc(a, b, func(a, b shop.Batch) bool { return a.Customer == b.Customer && slices.Equal(a.Orders, b.Orders) })
	})
}

func TestARampSpreadsAPenaltyOverTime(t *testing.T) {
	for deadline, want := range map[int64]float64{20: 0, 19: 10, 15: 50, 10: 100, 0: 100} {
		s := sequence.New(tariff.New(&shop.Problem{
			Machines: make([]shop.Machine, 1), Customers: make([]shop.Customer, 1),
			Orders: []shop.Order{{Family: shop.NoFamily, Penalty: 100, Options: []shop.Option{{Processing: 20, Deadline: deadline}}}},
		}))
		if s.Load(shop.Plan{{{Orders: []int{0}}}}, 9, 0); math.Abs(s.Value()-want) > 1e-9 || (s.Cost() == 100) != (want > 0) {
			t.Errorf("deadline %d: value %v and cost %d, want the value %v", deadline, s.Value(), s.Cost(), want)
		}
	}
}
