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
	LateOrders LateRule // the rule that was applied, which the book may have decided
	Status     Status
	Batches    []Batch // machine by machine, and each machine's in its order

	TotalCost    Money // DeliveryCost + LatePenalty
	DeliveryCost Money
	LatePenalty  Money // those per day and per hour included
	LowerBound   Money // no plan costs less, given what the book fixes or freezes

	// HeuristicCost is the cost of the paper's heuristic's plan, and
	// DueOrderCost that of making the orders in due order and shipping each
	// alone, with those that must be on time moved forward as far as needed.
	// Each is nil if its plan makes such an order late. HeuristicCost is nil too
	// where the book has what the paper's problem lacks, such as penalties per day.
	HeuristicCost, DueOrderCost *Money

	// DailyBatchCost is like DueOrderCost, but a customer's orders of one day go together.
	DailyBatchCost *Money
	// FreeCost is the cost of a plan in which nothing is fixed or frozen. It is
	// nil if nothing is, or if no such plan was found.
	FreeCost *Money

	// SharingSaves is at least what the Shared rule would take off TotalCost.
	SharingSaves Money
	// Overload is nil if there is machine time enough before every due time.
	Overload *Overload
	// Overtime is nil unless some was tried and would lower the cost.
	Overtime *Overtime
	// Machines has an entry for each of the book's, or for its only one.
	Machines []MachineLoad

	// Warnings tell what the plan does otherwise than was asked, and what in it
	// needs a second look. Remarks help to read it. Both are worded for a planner.
	Warnings, Remarks []string

	SearchTime  time.Duration // the search alone, without the advice
	Interrupted bool          // the context ended the search
}

// Moment is a point in a schedule.
type Moment struct {
	Elapsed Duration  // time that the machine could work since its start
	Clock   time.Time // the wall clock, held in UTC; zero without a Calendar
}

// Batch is one delivery: a setup, then its orders.
type Batch struct {
	Customer  int // index into OrderBook.Customers
	Start     Moment
	SetupDone Moment
	Ready     Moment    // its last order is done
	Leaves    time.Time // Ready, or the next truck; zero without a Calendar
	Arrival   time.Time // Leaves plus the transit days; zero without a Calendar
	Deadline  *Moment   // the earliest ReadyBy of its uncharged orders; nil if there is none
	Late      bool      // every order in it is charged
	Orders    []PlannedOrder

	Machine int  // index into OrderBook.Machines; 0 if it has none
	Frozen  bool // it is one of OrderBook.Frozen
}

// PlannedOrder is an order's place in its batch.
type PlannedOrder struct {
	Order         int // index into OrderBook.Orders
	Start, Finish Moment

	// Its changeover or own setup runs from ChangeoverStart to ChangeoverDone,
	// which are equal if it needs none. From then to Start it waits for its earliest start.
	ChangeoverStart, ChangeoverDone Moment

	// ReadyBy is when the batch must be ready for this order to be on time,
	// transit allowed for; nil for an order without a deadline. Its Elapsed
	// is negative for an order that was overdue at the start.
	ReadyBy *Moment

	// Missed is true if the batch is ready after ReadyBy. Charged is true if
	// the penalty is paid: under Separate, that is so for all of a late batch,
	// even for an order that is not Missed, unless it has no deadline and no penalty.
	Missed, Charged bool

	Penalty             Money // all that it pays
	DaysLate, HoursLate int   // those begun when it arrives; zero unless Missed. Days need a Calendar.

	Reason string // one sentence on why a charged order is late
}

// Overload is the due time by which the most machine time is lacking.
type Overload struct {
	ReadyBy Moment
	// Lacking is the work due by then, with one setup per customer, less the
	// machine time up to then. Orders overdue at the start are left out.
	Lacking Duration
	Machine int // index into OrderBook.Machines; -1 if orders that have a choice of machines count too
}

// MachineLoad is how busy one machine is.
type MachineLoad struct {
	// Needed is all setups and changeovers, and the work that has a deadline.
	// Available is the machine time up to the last deadline; zero if there is none.
	Needed, Available Duration
}

// Overtime is a measure that was planned for real. With its Days among the
// book's Exceptions, a plan costs Saves less, or better.
type Overtime struct {
	Days    []OvertimeDay
	Added   Duration // machine time, over all machines
	Saves   Money
	Rescues []int // indexes into OrderBook.Orders of late orders that are then on time
}

// OvertimeDay is one day with all its working hours, the usual ones included.
type OvertimeDay struct {
	Date    time.Time
	Shifts  []Shift
	Machine int // index into OrderBook.Machines; -1 for the whole plant
}
