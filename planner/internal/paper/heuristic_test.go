package paper

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
)

// recount returns the checker's cost for a plan.
func recount(t *testing.T, p *model.Problem, plan model.Plan) int64 {
	t.Helper()
	count, err := model.Check(p, plan)
	if err != nil {
		t.Fatalf("%v\nproblem %+v\nplan %+v", err, p, plan)
	}
	return count.Total()
}

func trap(t *testing.T, name string) *model.Problem {
	t.Helper()
	for _, c := range modeltest.Traps(t, model.Separate) {
		if c.Name == name {
			return c.Problem
		}
	}
	t.Fatalf("no case named %s", name)
	return nil
}

func TestHeuristicGivesThePapersPlanOnItsExample(t *testing.T) {
	p := trap(t, "paper-example")
	want := model.Plan{ // the paper writes it /1/45/23/
		{Customer: 1, Orders: []int{0}},
		{Customer: 1, Orders: []int{3, 4}},
		{Customer: 0, Orders: []int{1, 2}, Late: true},
	}
	plan := Heuristic(p)
	if cost := recount(t, p, plan); cost != 11 || !reflect.DeepEqual(plan, want) {
		t.Errorf("plan %v costs %d, want %v at 11", plan, cost, want)
	}
}

func TestHeuristicSendsLateAnOrderThatASecondSetupDelays(t *testing.T) {
	want := model.Plan{{Orders: []int{0}}, {Orders: []int{1}, Late: true}}
	if plan := Heuristic(trap(t, "trap-ha")); !reflect.DeepEqual(plan, want) {
		t.Errorf("plan %v, want %v", plan, want)
	}
}

func TestOptimumLiesBetweenBoundAndHeuristic(t *testing.T) {
	for seed := range uint64(3000) {
		p := modeltest.Random(seed, 7)
		optimum, _ := modeltest.Optimum(p)
		if bound, cost := LowerBound(p), recount(t, p, Heuristic(p)); bound > optimum || cost < optimum {
			t.Errorf("seed %d: bound %d, optimum %d, heuristic %d", seed, bound, optimum, cost)
		}
	}
}

func TestHeuristicMatchesThePrintedStepsDoneTheLongWay(t *testing.T) {
	for seed := range uint64(3000) {
		p := modeltest.Random(seed, 40)
		b := newBook(p)
		got, want := b.heuristic(), b.complete(plainBatches(b, plainOnTime(b)))
		if !reflect.DeepEqual(got, want) || got.Cost != recount(t, p, got.Plan) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func worstOf(b *book, orders []int) int {
	worst := orders[0]
	for _, j := range orders {
		if b.dropsBefore(j, worst) {
			worst = j
		}
	}
	return worst
}

func without(orders []int, drop int) []int {
	return slices.DeleteFunc(orders, func(j int) bool { return j == drop })
}

// plainOnTime is steps 2 and 3, starting afresh after each drop.
func plainOnTime(b *book) []int {
	var kept []int
	for j := range b.orders {
		kept = append(kept, j)
	}
	for i, now := 0, int64(0); i < len(kept); i++ {
		order := b.orders[kept[i]]
		if i == 0 || b.orders[kept[i-1]].Customer != order.Customer {
			now += b.customers[order.Customer].Setup
		}
		if now += order.Processing; now > order.Due {
			kept, i, now = without(kept, worstOf(b, kept[:i+1])), -1, 0
		}
	}
	return kept
}

// plainBatches is steps 4 to 9, scanning the open batch at each step.
func plainBatches(b *book, unsurveyed []int) [][]int {
	var batches [][]int
	for start := int64(0); len(unsurveyed) > 0; {
		k, open := b.orders[unsurveyed[0]].Customer, []int{}
		ready := func(orders []int) int64 {
			end := start + b.customers[k].Setup
			for _, j := range orders {
				end += b.orders[j].Processing
			}
			return end
		}
		for {
			at := slices.IndexFunc(unsurveyed, func(j int) bool { return b.orders[j].Customer == k })
			if at < 0 {
				break
			}
			qHat := unsurveyed[at]
			end := ready(open) + b.orders[qHat].Processing
			madeLate := slices.DeleteFunc(slices.Clone(open), func(j int) bool { return b.orders[j].Due >= end })
			var penalty int64
			for _, j := range madeLate {
				penalty += b.orders[j].Penalty
			}
			if len(madeLate) > 0 && penalty >= b.customers[k].Delivery {
				break
			}
			if worst := worstOf(b, append(madeLate, qHat)); worst != qHat {
				open = without(open, worst)
				continue
			}
			unsurveyed = without(unsurveyed, qHat)
			if len(madeLate) == 0 && end <= b.orders[qHat].Due {
				open = append(open, qHat)
			}
			if len(open) == 0 {
				break
			}
		}
		if len(open) > 0 {
			batches, start = append(batches, open), ready(open)
		}
	}
	return batches
}

func TestRatiosAreComparedExactly(t *testing.T) {
	const big = int64(1) << 60
	b := &book{orders: []model.Order{{Processing: big - 1, Penalty: big - 2}, {Processing: big, Penalty: big - 1}}}
	if !b.dropsBefore(0, 1) || b.dropsBefore(1, 0) {
		t.Error("the first order has the larger ratio, by less than a float64 can tell")
	}
}

// overloaded returns a problem with about twice the work that fits.
func overloaded(orders, customers int, dueDates, delivery int64) *model.Problem {
	rng := rand.New(rand.NewPCG(1, 1))
	p := &model.Problem{}
	for range customers {
		p.Customers = append(p.Customers, model.Customer{Setup: rng.Int64N(20), Delivery: delivery})
	}
	for j := range orders {
		p.Orders = append(p.Orders, model.Order{
			Customer:   j % customers,
			Processing: 1 + rng.Int64N(100),
			Due:        (1 + rng.Int64N(dueDates)) * int64(orders) * 25 / dueDates,
			Penalty:    1 + rng.Int64N(100),
		})
	}
	return p
}

func BenchmarkHeuristic(b *testing.B) {
	const n = 50_000
	for name, p := range map[string]*model.Problem{
		"500 customers":          overloaded(n, 500, n, 50),
		"one customer":           overloaded(n, 1, n, 50),
		"one dear customer":      overloaded(n, 1, n, 1<<40),
		"one due date":           overloaded(n, 500, 1, 50),
		"one order per customer": overloaded(n, n, n, 50),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Heuristic(p)
			}
		})
	}
}
