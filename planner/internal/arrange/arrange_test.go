package arrange

import (
	"reflect"
	"slices"
	"testing"

	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
	"batchplan/planner/internal/timing"
)

func TestArrangingNeverDoesHarm(t *testing.T) {
	for seed := range seeds.Count(200) {
		p, visits := shoptest.Random(seed, 5, shoptest.Mix(seed)), 0
		shoptest.EachPlan(p, func(plan shop.Plan, _ shop.Count) {
			if visits++; visits%17 != 1 {
				return
			}
			given := shoptest.Clone(plan)
			arranged := Plan(p, plan, seed%4 > 0)
			before, after := timing.Total(timing.Lines(p, plan)...), timing.Total(timing.Lines(p, arranged)...)
			after.Lateness *= 1 - 1e-12 // huge times are rounded
			if count, err := shop.Check(p, arranged); err != nil || count.Total() != after.Cost || after.Compare(before) > 0 || !reflect.DeepEqual(given, shoptest.Clone(plan)) {
				t.Fatalf("seed %d: %v with %+v became %v with %+v: %v", seed, given, before, arranged, after, err)
			}
		})
	}
}

func TestNoLateBatchCouldGoEarlierForNothing(t *testing.T) {
	for seed := range seeds.Count(300) {
		p := shoptest.Random(seed, 6, shoptest.Mix(seed)&(shoptest.Ties|shoptest.NoMoney|shoptest.OwnSetups))
		plan, _ := shoptest.Optimum(p)
		l := timing.Lines(p, Plan(p, plan, true))[0]
		for b, step := range l.Steps {
			for to := 0; to < b && step.Late == len(l.Batches[b].Orders); to++ {
				passesOnlyOnTime := !slices.ContainsFunc(l.Steps[to:b], func(s timing.Step) bool { return s.Late > 0 })
				if passesOnlyOnTime && l.Try(to, b+1, slices.Concat(l.Batches[b:b+1], l.Batches[to:b])...).Sign() < 0 {
					t.Fatalf("seed %d: in %v, batch %d could go to place %d", seed, l.Batches, b, to)
				}
			}
		}
	}
}

// job is an order of a customer of its own, on the first machine.
type job struct {
	time, release, deadline int64
	family                  int // counted from 1
}

func TestTiesAreSettledAsAPlannerWould(t *testing.T) {
	for name, c := range map[string]struct {
		jobs []job
		want []int
	}{
		"overdue work uses the slack":   {[]job{{time: 80, deadline: 600}, {time: 1, deadline: -1}}, []int{1, 0}},
		"but makes nobody late":         {[]job{{time: 8, deadline: 8}, {time: 80, deadline: 600}, {time: 1, deadline: -1}}, []int{0, 2, 1}},
		"on-time work goes by due time": {[]job{{time: 1, deadline: 90}, {time: 1, deadline: 70}, {time: 1, deadline: 80}}, []int{1, 2, 0}},
		"a wait for material is filled": {[]job{{time: 1, release: 20, deadline: 21}, {time: 5, deadline: 600}}, []int{1, 0}},
		"a family stays together":       {[]job{{1, 0, 70, 1}, {1, 0, 80, 2}, {1, 0, 90, 1}}, []int{0, 2, 1}},
	} {
		p, plan := &shop.Problem{Machines: make([]shop.Machine, 1)}, shop.Plan{nil}
		for j, o := range c.jobs {
			p.Customers = append(p.Customers, shop.Customer{Delivery: 1})
			p.Orders = append(p.Orders, shop.Order{
				Customer: j, Penalty: 1, Family: o.family - 1, Setup: int64(min(o.family, 1)),
				Options: []shop.Option{{Processing: o.time, Release: o.release, Deadline: o.deadline}},
			})
			plan[0] = append(plan[0], shop.Batch{Customer: j, Orders: []int{j}})
		}
		var got []int
		for _, batch := range Plan(p, plan, true)[0] {
			got = append(got, batch.Orders...)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
