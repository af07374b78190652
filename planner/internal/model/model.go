// Package model states the planning problem in integers and checks plans against it.
//
// One machine makes orders for several customers. Orders leave in batches of
// one customer. A batch takes the customer's setup time plus its orders'
// processing times, is ready when its last order is done, and costs the
// customer's delivery cost. A plan costs its deliveries plus the penalties of
// the orders it charges.
package model

// Rule says how late orders travel.
type Rule int

const (
	// Separate puts a customer's late orders in one batch of their own, after
	// all on-time batches, and charges every order in it.
	Separate Rule = iota
	// Shared lets a late order ride in any batch of its customer, and charges
	// an order only if its batch is ready after its due time.
	Shared
)

// Customer holds what each batch for one customer takes and costs.
type Customer struct {
	Setup    int64
	Delivery int64
}

// Order is one job for the machine.
type Order struct {
	Customer   int // index into Problem.Customers
	Processing int64
	Due        int64 // machine time since the start; negative if already overdue
	Penalty    int64
	Promised   bool // no plan may charge it
}

// Problem is an order book in integers. Only Due may be negative, and a
// customer may have no orders. Solvers never change it.
type Problem struct {
	Customers []Customer
	Orders    []Order
	Rule      Rule
}

// Batch is one delivery.
type Batch struct {
	Customer int
	Orders   []int // indexes into Problem.Orders
	Late     bool  // the customer's late batch under Separate; Shared ignores it
}

// Plan lists batches in machine order.
type Plan []Batch

// Result is a method's answer: LowerBound <= optimum <= Cost.
type Result struct {
	Plan       Plan
	Cost       int64
	LowerBound int64
}

// Proved reports whether no plan is cheaper than r.Plan.
func (r Result) Proved() bool { return r.LowerBound == r.Cost }

// Under returns the same orders and customers under another rule.
func (p *Problem) Under(rule Rule) *Problem {
	return &Problem{Customers: p.Customers, Orders: p.Orders, Rule: rule}
}
