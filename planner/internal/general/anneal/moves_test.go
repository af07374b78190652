package anneal

import (
	"errors"
	"math"
	"testing"

	"batchplan/planner/internal/general/dispatch"
	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

// audit walks through plans, taking every move that has a price, and counts each plan afresh.
type audit struct {
	*chain
	t     *testing.T
	name  any
	ramp  int64
	fresh *sequence.State
	value float64 // of the plan, by a recount
}

func newAudit(t *testing.T, name any, p *shop.Problem, ramped bool) *audit {
	table := tariff.New(p)
	a := &audit{chain: newChain(newBook(table), 1), t: t, name: name, fresh: sequence.New(table)}
	var fine float64
	if ramped {
		a.ramp, fine = a.widest, 1000
	}
	a.load(dispatch.Plan(table, dispatch.Rule{Reach: 0.2}, work.NewMeter(t.Context(), 0)), a.ramp, fine)
	a.value = a.recount()
	return a
}

// recount returns the checker's cost. With a ramp and a fine, of which that knows nothing, it is the value of a new state.
func (a *audit) recount() float64 {
	plan := a.state.Plan()
	count, err := shop.Check(a.table.Problem, plan)
	if err != nil && !errors.Is(err, shop.ErrPromise) || count.Total() != a.state.Cost() || (err == nil) != a.state.KeepsPromises() {
		a.t.Fatalf("%v: %v costs %d, but the checker counts %d, %v", a.name, plan, a.state.Cost(), count.Total(), err)
	}
	if a.state.Fine() == 0 {
		return float64(count.Total())
	}
	a.fresh.Load(plan, a.ramp, a.state.Fine())
	return a.fresh.Value()
}

// take makes the drafted change if it obeys the rules, and reports whether it did.
func (a *audit) take() bool {
	price := a.state.Price(math.Inf(1))
	if math.IsInf(price, 1) {
		return false
	}
	rounding := 1e-9 * (1 + a.value + math.Abs(price))
	for _, limit := range []float64{price - 1 - 2*rounding, price + 2*rounding, price/2 - 2*rounding - 1} {
		if early := a.state.Price(limit); (early <= limit) != (price <= limit) {
			a.t.Fatalf("%v: the price is %v, but %v with the limit %v", a.name, price, early, limit)
		}
	}
	a.state.Commit()
	before := a.value
	if a.value = a.recount(); math.Abs(a.value-before-price) > rounding {
		a.t.Fatalf("%v: the price is %v, but the change to %v is %v", a.name, price, a.state.Plan(), a.value-before)
	}
	return true
}

func TestEveryMoveCostsWhatWasPredicted(t *testing.T) {
	for seed := range uint64(400) {
		p := shoptest.Random(seed, 2+int(seed%17), shoptest.Mix(seed))
		for _, ramped := range []bool{false, true} {
			a := newAudit(t, seed, p, ramped)
			for range 200 {
				if a.propose() {
					a.take()
				}
			}
		}
	}
}

func TestEveryMoveOnTheMenuFindsChanges(t *testing.T) {
	a := newAudit(t, "factory", shoptest.Factory("DRQMC", 60, 4, 2, 1), true)
	menu := a.menus[0]
	taken := make([]int, len(menu))
	for range 200 {
		for i, m := range menu {
			j := a.random.below(len(a.orders))
			b := a.state.Home(j)
			if a.state.Begin(); m(a.chain, b, a.table.Term(j, b.Machine)) && a.take() {
				taken[i]++
			}
		}
	}
	for i, n := range taken {
		if n == 0 {
			t.Errorf("move %d of the menu never found a change", i)
		}
	}
}
