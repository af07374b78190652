package shoptest

import (
	"testing"

	"batchplan/planner/internal/shop"
)

func TestEnumerationFindsTheKnownOptima(t *testing.T) {
	cases := Tiny(t)
	for _, c := range []Case{cases[41], cases[52], cases[80], cases[91], cases[102], cases[113]} {
		if _, cost := Optimum(c.Problem); cost != c.Best {
			t.Errorf("%s: enumeration gives %d, not %d", c.Name, cost, c.Best)
		}
	}
}

func TestRandomProblemsHavePlansWhoseCostsFit(t *testing.T) {
	for seed := range uint64(400) {
		features, plans := Mix(seed)&^Promises, 0
		EachPlan(Random(seed, 4, features), func(_ shop.Plan, count shop.Count) {
			if plans++; count.Total() < 0 || count.Total() >= 1<<62 {
				t.Fatalf("seed %d %v: a plan costs %d", seed, features, count.Total())
			}
		})
		if plans == 0 {
			t.Errorf("seed %d %v: no plan", seed, features)
		}
	}
}
