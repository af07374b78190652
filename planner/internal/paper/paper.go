// Package paper holds the methods of Rasti-Barzoki and Hejazi's paper, "A
// branch and bound algorithm to minimize the total weighted number of tardy
// jobs and delivery costs with late deliveries for a supply chain-scheduling
// problem": its heuristic HA, its branch and bound, and a reconstruction of the
// dynamic program that it compares them with.
//
// All three plan under the Separate rule and ignore Problem.Rule and
// Order.Promised. docs/paper.md maps the paper's notation to the names here,
// and lists where the code departs from the printed text.
package paper

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/model"
)

// none stands for no order or no customer.
const none = -1

// book is a problem with its orders re-indexed in due order, as the paper has them.
type book struct {
	customers []model.Customer
	orders    []model.Order
	original  []int   // each order's index in the problem
	ordersOf  [][]int // each customer's orders, in due order
	rest      []rest  // per order
}

// rest sums up an order and the later ones of its customer: ω_u^k, if that
// order is the customer's first undecided one.
type rest struct {
	following           int // the customer's next order, or none
	processing, penalty int64
}

func newBook(p *model.Problem) *book {
	b := &book{
		customers: p.Customers,
		orders:    make([]model.Order, len(p.Orders)),
		original:  make([]int, len(p.Orders)),
		ordersOf:  make([][]int, len(p.Customers)),
		rest:      make([]rest, len(p.Orders)),
	}
	for j := range b.original {
		b.original[j] = j
	}
	slices.SortFunc(b.original, func(i, j int) int {
		return cmp.Or(cmp.Compare(p.Orders[i].Due, p.Orders[j].Due), cmp.Compare(i, j))
	})
	for j, original := range b.original {
		order := p.Orders[original]
		b.orders[j] = order
		b.ordersOf[order.Customer] = append(b.ordersOf[order.Customer], j)
	}
	for _, orders := range b.ordersOf {
		sum := rest{following: none}
		for _, j := range slices.Backward(orders) {
			sum.processing += b.orders[j].Processing
			sum.penalty += b.orders[j].Penalty
			b.rest[j], sum.following = sum, j
		}
	}
	return b
}

// customerOf returns the setup time and delivery cost of a batch that holds order j.
func (b *book) customerOf(j int) model.Customer { return b.customers[b.orders[j].Customer] }

// complete turns on-time batches, in machine order, into a plan with its cost.
// Every order that they leave out goes to its customer's late batch.
func (b *book) complete(onTime [][]int) model.Result {
	var result model.Result
	planned := make([]bool, len(b.orders))
	send := func(orders []int, late bool) {
		batch := model.Batch{Customer: b.orders[orders[0]].Customer, Orders: make([]int, len(orders)), Late: late}
		for i, j := range orders {
			batch.Orders[i], planned[j] = b.original[j], true
			if late {
				result.Cost += b.orders[j].Penalty
			}
		}
		result.Cost += b.customers[batch.Customer].Delivery
		result.Plan = append(result.Plan, batch)
	}
	for _, orders := range onTime {
		send(orders, false)
	}
	for _, orders := range b.ordersOf {
		if late := slices.DeleteFunc(slices.Clone(orders), func(j int) bool { return planned[j] }); len(late) > 0 {
			send(late, true)
		}
	}
	return result
}
