package search

import (
	"slices"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/paper"
)

// optimumIf enumerates the least cost with these orders promised too.
func optimumIf(p *model.Problem, promised ...int) (int64, bool) {
	q := &model.Problem{Customers: p.Customers, Orders: slices.Clone(p.Orders), Rule: p.Rule}
	for _, j := range promised {
		q.Orders[j].Promised = true
	}
	return modeltest.Optimum(q)
}

func TestReasonsAgreeWithEnumeration(t *testing.T) {
	seen := map[Cause]int{}
	for seed := range seeds(3000) {
		p := smallProblem(seed)
		start, _ := KeepPromises(t.Context(), p, testOptions, DefaultWork)
		if start == nil {
			continue
		}
		s := New(p, start, testOptions)
		// Without a search first, the explaining itself has cheaper plans to find.
		if seed%5 > 0 {
			s.Run(t.Context(), DefaultWork)
		}
		reasons := s.Explain(t.Context(), DefaultWork)
		result := s.Result()
		count, err := model.Check(p, result.Plan)
		if err != nil || count.Total() != result.Cost {
			t.Fatalf("seed %d: the plan costs %d, not %d (%v)", seed, count.Total(), result.Cost, err)
		}
		for j, charged := range count.Charged {
			if reason, given := reasons[j]; charged && (!given || !isTrue(p, count, j, reason)) {
				t.Fatalf("seed %d: order %d is late, and the reason %+v is missing or untrue", seed, j, reason)
			} else if charged {
				seen[reason.Cause]++
			}
		}
	}
	for _, cause := range []Cause{OutOfReach, DearDelivery, Displaces, BreaksPromise} {
		if seen[cause] == 0 {
			t.Errorf("cause %d never came up", cause)
		}
	}
}

func isTrue(p *model.Problem, count model.Count, j int, reason Reason) bool {
	order := p.Orders[j]
	customer := p.Customers[order.Customer]
	withIt, feasible := optimumIf(p, j)
	// The orders that stay on time if order j gets in as the reason says.
	stay := []int{j}
	for i, charged := range count.Charged {
		if !charged && !slices.Contains(reason.PushesOut, i) && p.Orders[i].Penalty > 0 {
			stay = append(stay, i)
		}
	}
	asSaid, canBe := optimumIf(p, stay...)
	switch reason.Cause {
	case OutOfReach:
		return customer.Setup+order.Processing > order.Due
	case DearDelivery:
		return customer.Delivery > order.Penalty && canBe && asSaid <= count.Total()+customer.Delivery-order.Penalty
	case BreaksPromise:
		return !feasible
	case Displaces:
		return canBe && asSaid <= count.Total()+reason.Adds && (!reason.Least || withIt == count.Total()+reason.Adds)
	case NoRoom, Avoidable:
	}
	return false // these need a lack of work
}

func TestLargeBooksGetTrueReasonsWithLittleWork(t *testing.T) {
	for _, rule := range []model.Rule{model.Separate, model.Shared} {
		p := modeltest.Overloaded(7, 600, 15).Under(rule)
		s := New(p, paper.Heuristic(p), testOptions)
		s.Run(t.Context(), 60_000_000)
		before := s.Result().Cost
		reasons := s.Explain(t.Context(), 20_000_000)
		result := s.Result()
		count, err := model.Check(p, result.Plan)
		if err != nil || count.Total() != result.Cost || result.Cost > before {
			t.Fatalf("rule %d: cost %d, counted %d, before %d (%v)", rule, result.Cost, count.Total(), before, err)
		}
		causes := map[Cause]int{}
		for j, charged := range count.Charged {
			reason, given := reasons[j]
			if charged != given || reason.Adds < 0 || slices.ContainsFunc(reason.PushesOut, func(i int) bool { return count.Charged[i] }) {
				t.Fatalf("rule %d: order %d, charged %v, has the reason %+v", rule, j, charged, reason)
			}
			if charged {
				causes[reason.Cause]++
			}
		}
		if causes[Displaces] == 0 || causes[NoRoom] == 0 {
			t.Errorf("rule %d: want some orders with a figure and some without, got %v", rule, causes)
		}
	}
}
