package model

import (
	"strings"
	"testing"
)

// paperExample is the paper's five orders for two customers.
func paperExample(rule Rule) *Problem {
	return &Problem{
		Rule:      rule,
		Customers: []Customer{{Setup: 1, Delivery: 4}, {Setup: 2, Delivery: 2}},
		Orders: []Order{
			{Customer: 1, Processing: 2, Due: 5, Penalty: 5},
			{Customer: 0, Processing: 2, Due: 7, Penalty: 2},
			{Customer: 0, Processing: 3, Due: 10, Penalty: 1},
			{Customer: 1, Processing: 4, Due: 11, Penalty: 5},
			{Customer: 1, Processing: 1, Due: 12, Penalty: 3},
		},
	}
}

func onTime(customer int, orders ...int) Batch { return Batch{Customer: customer, Orders: orders} }

func late(customer int, orders ...int) Batch {
	return Batch{Customer: customer, Orders: orders, Late: true}
}

func TestCountsCostsUnderBothRules(t *testing.T) {
	for _, c := range []struct {
		name              string
		rule              Rule
		plan              Plan
		delivery, penalty int64
	}{
		{"the paper's optimum", Separate, Plan{onTime(1, 0), onTime(1, 3, 4), late(0, 1, 2)}, 8, 3},
		{"a late batch is charged in full", Separate, Plan{late(0, 1, 2), late(1, 0, 3, 4)}, 6, 16},
		{"unless orders may share", Shared, Plan{late(0, 1, 2), late(1, 0, 3, 4)}, 6, 13},
		{"a late order rides along", Shared, Plan{onTime(1, 0, 3, 4), onTime(0, 1, 2)}, 6, 8},
	} {
		got, err := Check(paperExample(c.rule), c.plan)
		if err != nil || got.Delivery != c.delivery || got.Penalty != c.penalty {
			t.Errorf("%s: got %+v, %v; want %d + %d", c.name, got, err, c.delivery, c.penalty)
		}
	}
}

func TestRefusesBrokenPlans(t *testing.T) {
	p := paperExample(Separate)
	p.Orders[0].Promised = true
	for want, plan := range map[string]Plan{
		"is empty":             {onTime(1)},
		"unknown order":        {onTime(1, 5)},
		"planned twice":        {onTime(1, 0), onTime(1, 0)},
		"of another customer":  {onTime(1, 0, 1)},
		"is not planned":       {onTime(1, 0), late(0, 1, 2)},
		"follows a late batch": {onTime(1, 0), late(0, 1, 2), onTime(1, 3, 4)},
		"two late batches":     {onTime(1, 0), late(1, 3, 4), late(0, 1), late(0, 2)},
		"is due at 5":          {onTime(1, 0, 3, 4), late(0, 1, 2)},
		"promised but late":    {late(0, 1, 2), late(1, 0, 3, 4)},
	} {
		if _, err := Check(p, plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
