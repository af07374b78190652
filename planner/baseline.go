package planner

import (
	"slices"

	"batchplan/planner/internal/model"
)

// dueOrderCost is the cost of making the orders in due order and shipping each
// alone. Only orders that really are late are charged, whatever the rule.
func (t *translation) dueOrderCost() *Money {
	var plan model.Plan
	for _, j := range t.pullPromisesForward(t.dueOrder()) {
		plan = append(plan, model.Batch{Customer: t.problem.Orders[j].Customer, Orders: []int{j}})
	}
	return t.costUnder(model.Shared, plan)
}

// pullPromisesForward moves each promised order, shipped alone, just far enough
// forward to be on time, as a planner would. It fills the sequence from its end.
func (t *translation) pullPromisesForward(dueOrder []int) []int {
	orders := t.problem.Orders
	length := func(j int) int64 { return t.problem.Customers[orders[j].Customer].Setup + orders[j].Processing }
	var end int64
	for _, j := range dueOrder {
		end += length(j)
	}
	var sequence, waiting []int // both last first
	for _, j := range slices.Backward(dueOrder) {
		if orders[j].Promised {
			waiting = append(waiting, j)
		} else {
			sequence, end = append(sequence, j), end-length(j)
		}
		for len(waiting) > 0 && orders[waiting[0]].Due >= end {
			sequence, end, waiting = append(sequence, waiting[0]), end-length(waiting[0]), waiting[1:]
		}
	}
	sequence = append(sequence, waiting...)
	slices.Reverse(sequence)
	return sequence
}

func (t *translation) dueOrder() []int {
	orders := make([]int, len(t.book.Orders))
	for j := range orders {
		orders[j] = j
	}
	slices.SortFunc(orders, t.byDueTime)
	return orders
}

// costUnder returns the cost of plan under rule, or nil if it breaks a promise.
func (t *translation) costUnder(rule model.Rule, plan model.Plan) *Money {
	count, err := model.Check(t.problem.Under(rule), plan)
	if err != nil {
		return nil
	}
	return new(t.money(count.Total()))
}

// overload finds the due time by which the most machine time is lacking.
func (t *translation) overload() *Overload {
	var worst *Overload
	var work Duration
	setUp := make([]bool, len(t.book.Customers))
	for _, j := range t.dueOrder() {
		order, due := t.book.Orders[j], t.readyBy[j]
		if due == nil || due.Elapsed < 0 {
			continue
		}
		work += order.ProcessingTime
		if !setUp[order.Customer] {
			setUp[order.Customer] = true
			work += t.book.Customers[order.Customer].SetupTime
		}
		if lacking := work - due.Elapsed; lacking > 0 && (worst == nil || lacking > worst.Lacking) {
			worst = &Overload{ReadyBy: *due, Lacking: lacking}
		}
	}
	return worst
}
