package shop

import (
	"errors"
	"reflect"
	"testing"
)

// example has a day of 10, two machines, a truck for 3, two families and a fixed first order.
func example() *Problem {
	days := []Arrivals{{{At: 1}, {From: 11, At: 11}, {From: 21, At: 21}}, {{Slope: 1}}}
	return &Problem{
		Machines:    []Machine{{Arrivals: days, First: []Fixed{{Order: 0}}}, {Arrivals: days}},
		Customers:   []Customer{{Setup: 1, Delivery: 100, Truck: 3}, {Delivery: 50}},
		Changeovers: [][]int64{{0, 4}, {-1, 0}}, Day: 10, Hour: 2,
		Orders: []Order{
			{Options: []Option{{Processing: 2, Deadline: 10}}, Load: 2, Setup: 1, Penalty: 7, PerDay: 3, Due: 10},
			{Options: []Option{{Processing: 3, Release: 20, Deadline: Never}}, Load: 1, Family: 1},
			{Options: []Option{{Processing: 1, Deadline: Never}}, Load: 1, Setup: 2},
			{Customer: 1, Options: []Option{{Machine: 1, Processing: 5, Deadline: 2}}, Family: NoFamily, PerHour: 1, Due: 2},
		},
	}
}

func TestAPlanWorkedByHand(t *testing.T) {
	plan := Plan{{{Orders: []int{0, 1}}, {Orders: []int{2}}}, {{Customer: 1, Orders: []int{3}}}}
	want := Count{Delivery: 250, Penalty: 7 + 2*3 + 2, Ready: [][]int64{{23, 27}, {5}}, Charged: []bool{true, false, false, true}}
	p := example()
	if got, err := Check(p, plan); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	var total int64
	whole := make(Plan, 2)
	for _, g := range Split(p) {
		count, err := Check(g.Problem, g.Take(plan))
		if g.Put(p, whole, g.Take(plan)); err != nil || len(g.Machines) != 1 {
			t.Fatalf("a group of %d machines: %v", len(g.Machines), err)
		}
		total += count.Total()
	}
	if total != want.Total() || !reflect.DeepEqual(whole, plan) {
		t.Errorf("the groups cost %d and make up %v", total, whole)
	}
	p.Orders[0].Promised = true
	if _, err := Check(p, plan); !errors.Is(err, ErrPromise) {
		t.Errorf("a late promise gives %v", err)
	}
}

func TestFaultyPlansAreRefused(t *testing.T) {
	other := []Batch{{Customer: 1, Orders: []int{3}}}
	for fault, plan := range map[string]Plan{
		"a missing order":    {{{Orders: []int{0, 1}}}, other},
		"an order twice":     {{{Orders: []int{0, 1}}, {Orders: []int{2, 1}}}, other},
		"an empty batch":     {{{Orders: []int{0, 1}}, {Orders: []int{2}}, {}}, other},
		"a full truck":       {{{Orders: []int{0, 1, 2}}}, other},
		"the wrong machine":  {{{Orders: []int{0, 1}}, {Orders: []int{2}}, other[0]}, nil},
		"the wrong customer": {{{Orders: []int{0, 1}}, {Customer: 1, Orders: []int{2}}}, other},
		"the wrong first":    {{{Orders: []int{1, 0}}, {Orders: []int{2}}}, other},
	} {
		if _, err := Check(example(), plan); err == nil {
			t.Errorf("%s: accepted", fault)
		}
	}
}
