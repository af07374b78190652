package relax

import (
	"math"
	"math/rand/v2"
	"testing"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/work"
)

func climbed(t *testing.T, p *shop.Problem, climbs ...int) *Ascent {
	t.Helper()
	meter := work.NewMeter(t.Context(), work.Unlimited)
	a := NewAscent(New(tariff.New(p), meter), len(p.Orders) != 3)
	for _, steps := range climbs {
		a.Begin(steps)
		a.Climb(meter, math.MaxInt64)
	}
	return a
}

// The climb seeks out any price at which the bound is too high, and small problems leave it no slack.
func TestNoPricesLiftTheBoundAboveTheOptimum(t *testing.T) {
	tight := 0
	for seed := range seeds.Count(3000) {
		features := shoptest.Mix(seed)
		if seed%3 == 0 {
			features |= shoptest.Families
		}
		p := shoptest.Random(seed, 1+int(seed%5), features)
		plan, optimum := shoptest.Optimum(p)
		if plan == nil {
			continue
		}
		a := climbed(t, p, 100)
		if a.Bound() == optimum {
			tight++
		}
		if a.Overbooked() {
			t.Fatalf("seed %d %v: said to be overbooked", seed, features)
		}
		a.stir(rand.New(rand.NewPCG(seed, 0)))
		if bound := max(a.Bound(), a.RoundUp(a.value())); bound > optimum || a.Overbooked() {
			t.Fatalf("seed %d %v: the bound %d exceeds the optimum %d", seed, features, bound, optimum)
		}
	}
	if tight < int(seeds.Count(1000)) {
		t.Errorf("only %d bounds meet the optimum", tight)
	}
}

// stir sets prices and rewards that no climb would, up to a million times too high.
func (a *Ascent) stir(rng *rand.Rand) {
	scale := math.Pow(10, 7*rng.Float64()-1)
	for _, line := range a.Lines {
		for i := range len(line.price) - 1 {
			line.price[i] = scale * a.guess * rng.Float64()
		}
	}
	for _, rewards := range a.rewards {
		for j := range rewards {
			rewards[j].amount *= scale * rng.Float64()
		}
	}
}

// Orders that fill the machine exactly make the bound zero at any price. It is then
// the difference of two vast sums, and only the margin keeps rounding from lifting it.
func TestMarginCoversRounding(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := &shop.Problem{Machines: make([]shop.Machine, 1), Customers: []shop.Customer{{}}}
		var total int64
		for range 50 {
			time := 1 + rng.Int64N(1<<55)
			total += time
			p.Orders = append(p.Orders, shop.Order{Family: shop.NoFamily, Penalty: 1<<55 + rng.Int64N(1<<54), Options: []shop.Option{{Processing: time}}})
		}
		for j := range p.Orders {
			p.Orders[j].Options[0].Deadline = total
		}
		p.Orders = append(p.Orders, shop.Order{Family: shop.NoFamily, Options: []shop.Option{{Processing: 1, Deadline: shop.Never}}})
		a := climbed(t, p)
		a.Lines[0].price[0] = rng.Float64()
		if bound := a.RoundUp(a.value()); bound != 0 {
			t.Fatalf("seed %d: the bound is %d, though no order need be late", seed, bound)
		}
	}
}

// A batch of 30 orders fits on no machine, though the three together have time for them all.
func TestABatchTakesOneStretchOfOneMachine(t *testing.T) {
	p := &shop.Problem{Machines: make([]shop.Machine, 3), Customers: []shop.Customer{{Delivery: 100}}}
	for range 30 {
		order := shop.Order{Family: shop.NoFamily, Penalty: 50}
		for m := range p.Machines {
			order.Options = append(order.Options, shop.Option{Machine: m, Processing: 10, Deadline: 100})
		}
		p.Orders = append(p.Orders, order)
	}
	if bound := climbed(t, p, 40, 160, 640).Bound(); bound <= 200 || bound > 300 {
		t.Errorf("the bound is %d, and the optimum 300", bound)
	}
}

// One customer's orders are all due at once, on a machine that has time for them but not for their changeovers.
func TestChangeoversRaiseTheBound(t *testing.T) {
	for name, delivery := range map[string]int64{"within a batch": 50, "orders that leave alone": 0} {
		p := &shop.Problem{Machines: make([]shop.Machine, 1), Customers: []shop.Customer{{Delivery: delivery}}}
		for j := range 20 {
			p.Orders = append(p.Orders, shop.Order{Family: j % 4, Setup: 10, Penalty: 8, Options: []shop.Option{{Processing: 10, Deadline: 200}}})
		}
		// Four changeovers make four orders late.
		if bound, optimum := climbed(t, p, 40, 160).Bound(), 2*delivery+4*8; bound <= delivery+8 || bound > optimum {
			t.Errorf("%s: the bound is %d, and the optimum %d", name, bound, optimum)
		}
	}
}

// Fewer slots than steps must only weaken the bound. The due times are drawn around a plan, which is then nearly the best.
func TestThinnedSlots(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := shoptest.Random(seed, 60, shoptest.PerHour|shoptest.OwnSetups)
		plan := shop.Plan{nil}
		var now int64
		for k := range p.Customers {
			batch := shop.Batch{Customer: k}
			now += p.Customers[k].Setup
			for j := range p.Orders {
				if order := &p.Orders[j]; order.Customer == k {
					order.Family, batch.Orders = 100*k+len(batch.Orders)/(4+int(seed%2)), append(batch.Orders, j)
					now += order.Options[0].Processing + order.Setup
				}
			}
			for _, j := range batch.Orders {
				p.Orders[j].Due = now - rng.Int64N(30)
				p.Orders[j].Options[0].Deadline = max(-1, p.Orders[j].Due)
			}
			if batch.Orders != nil {
				plan[0] = append(plan[0], batch)
			}
		}
		count, err := shop.Check(p, plan)
		if bound := climbed(t, p, 60).Bound(); err != nil || bound > count.Total() {
			t.Errorf("seed %d: the bound is %d, and a plan costs %d, %v", seed, bound, count.Total(), err)
		}
	}
}
