// Package shop states the general planning problem in integers, and checks
// plans against it.
//
// Each machine makes one batch after another, from its own time 0, which counts
// only the time in which it can work. A batch takes its customer's setup, and
// then for each order its changeover, a wait until its release time, and its
// processing time. It holds orders of one customer, fits that customer's truck,
// and is ready when its last order is done. A plan costs a delivery for each
// batch, and a penalty for each order whose batch is ready after its deadline.
//
// Package model states the special case that the paper treats.
package shop

// Problem is an order book in integers. Searches never change it. The cost of
// every plan without needless waits fits an int64 twice over, and so does its time.
type Problem struct {
	Machines  []Machine
	Customers []Customer
	Orders    []Order

	// Changeovers[from][to] is the time between two families. It is negative
	// where the order's own Setup holds, as it does everywhere if this is nil.
	// No triangle inequality is assumed.
	Changeovers [][]int64

	// Day and Hour are their lengths on the clock that Arrivals and Order.Due
	// share. Each is positive if some order has that rate.
	Day, Hour int64

	// Separate allows a late order only in a Late batch or a fixed place. The
	// general search is never given such a problem.
	Separate bool
}

// CanWait reports whether order j has neither a deadline nor a penalty, and so is not late even in a late batch.
func (p *Problem) CanWait(j int) bool {
	return p.Orders[j].Options[0].Deadline == Never && p.Orders[j].Penalty == 0
}

// Machine holds what differs between machines, beside the orders' Options.
type Machine struct {
	// Arrivals has an entry for each customer, and equal ones share their
	// memory. It may be nil if no order has a rate.
	Arrivals []Arrivals
	// First lists the orders that the machine must begin with, in that order.
	// Each has this machine as its only Option.
	First []Fixed
}

// Fixed is an order whose place is given.
type Fixed struct {
	Order int
	Then  Link // what follows it
}

// Link says whether the next order on a machine is in the same batch.
type Link int

// The links.
const (
	EitherBatch Link = iota // the search chooses; after the last Fixed, any order may join
	SameBatch
	NewBatch
)

// Arrivals maps the time at which a batch is ready to when it arrives, on the
// clock. It never falls. Its pieces go by From, the first from 0, and reach as
// far as any plan without needless waits.
type Arrivals []Piece

// Piece holds until the next one: ready at t, a batch arrives at At + Slope*(t-From).
type Piece struct{ From, At, Slope int64 }

// Customer holds what each batch for one customer takes and costs.
type Customer struct {
	Setup, Delivery int64
	Truck           int64 // the most load in a batch, and no less than any one order's; 0 is no limit
}

// NoFamily is the family of an order that needs no tool, and of a machine
// before its first order. Such an order leaves the machine's family as it was.
const NoFamily = -1

// Never is a Deadline that no plan misses.
const Never = int64(1) << 62

// Order is one job.
type Order struct {
	Customer int
	Options  []Option // at least one, and one at most for each machine
	Load     int64

	// An order without a Family always takes its Setup. One with a Family takes
	// nothing after the same family, and otherwise its changeover or its Setup.
	Family int
	Setup  int64

	// A late order pays Penalty, and the rates for each Day and each Hour that
	// is begun from Due to its arrival, which is then after Due.
	Penalty, PerDay, PerHour int64
	Due                      int64 // Never if there is none
	Promised                 bool  // no plan may charge it
}

// Option is a machine that can make an order, with the order's times on it.
type Option struct {
	Machine    int
	Processing int64
	Release    int64 // its processing, but not its changeover, waits for this
	Deadline   int64 // the last time at which its batch is in time; -1 if overdue, or Never
}

// Batch is one delivery.
type Batch struct {
	Customer int
	Orders   []int // in machine order
	// Late marks a late batch of the separate rule, all of whose orders are
	// charged, in time or not. The general search never sets it.
	Late bool
}

// Plan lists each machine's batches in their order.
type Plan [][]Batch

// Result is a search's answer: LowerBound <= optimum <= Cost.
type Result struct {
	Plan             Plan // nil if none was found that keeps every promise
	Cost, LowerBound int64
	Impossible       bool  // it is proved that there is none
	Work             int64 // counted work that was used
}

// Proved reports whether no plan is cheaper than r.Plan.
func (r Result) Proved() bool { return r.Plan != nil && r.LowerBound == r.Cost }
