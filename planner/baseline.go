package planner

import (
	"slices"

	"batchplan/planner/internal/model"
)

// dueOrderCost is the cost of making the orders in due order and shipping each
// alone. Only orders that really are late are charged, whatever the rule.
func (t *translation) dueOrderCost() *Money {
	var plan model.Plan
	for _, j := range t.dueOrder() {
		plan = append(plan, model.Batch{Customer: t.problem.Orders[j].Customer, Orders: []int{j}})
	}
	return t.costUnder(model.Shared, plan)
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
