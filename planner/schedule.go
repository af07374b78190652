package planner

import "time"

// Status tells whether a schedule is proved cheapest.
type Status string

// The statuses.
const (
	Optimal  Status = "optimal"  // LowerBound equals TotalCost
	Feasible Status = "feasible" // a cheaper plan may exist, down to LowerBound
)

// Schedule is a plan that the checker has recounted.
type Schedule struct {
	Method     Method
	LateOrders LateRule
	Status     Status
	Batches    []Batch // in machine order

	TotalCost    Money // DeliveryCost + LatePenalty
	DeliveryCost Money
	LatePenalty  Money
	LowerBound   Money // no plan costs less

	// HeuristicCost is the cost of the paper's heuristic's plan, and
	// DueOrderCost that of making the orders in due order and shipping each
	// alone, with those that must be on time moved forward as far as needed.
	// Each is nil if its plan makes such an order late.
	HeuristicCost, DueOrderCost *Money

	// SharingSaves is at least what the Shared rule would take off TotalCost.
	SharingSaves Money
	// Overload is nil if there is machine time enough before every due time.
	Overload *Overload

	SearchTime  time.Duration // the search alone, without the advice
	Interrupted bool          // the context ended the search
}

// Moment is a point in a schedule.
type Moment struct {
	Elapsed Duration  // machine time since the start
	Clock   time.Time // the wall clock, held in UTC; zero without a Calendar
}

// Batch is one delivery: a setup, then its orders.
type Batch struct {
	Customer  int // index into OrderBook.Customers
	Start     Moment
	SetupDone Moment
	Ready     Moment    // the batch leaves
	Arrival   time.Time // Ready plus the transit days; zero without a Calendar
	Deadline  *Moment   // the earliest ReadyBy of its uncharged orders; nil if there is none
	Late      bool      // every order in it is charged
	Orders    []PlannedOrder
}

// PlannedOrder is an order's place in its batch.
type PlannedOrder struct {
	Order         int // index into OrderBook.Orders
	Start, Finish Moment

	// ReadyBy is when the batch must be ready for this order to be on time,
	// transit allowed for; nil for an order without a deadline. Its Elapsed
	// is negative for an order that was overdue at the start.
	ReadyBy *Moment

	// Missed is true if the batch is ready after ReadyBy. Charged is true if
	// the penalty is paid: under Separate, that is so for all of a late batch,
	// even for an order that is not Missed, unless it has no deadline and no penalty.
	Missed, Charged bool

	Reason string // one sentence on why a charged order is late
}

// Overload is the due time by which the most machine time is lacking.
type Overload struct {
	ReadyBy Moment
	// Lacking is the work due by then, with one setup per customer, less the
	// machine time up to then. Orders overdue at the start are left out.
	Lacking Duration
}
