package planner

import "time"

// LateRule says how late orders travel.
type LateRule string

const (
	// Separate sends a customer's late orders in one batch of their own, after
	// all on-time batches, and charges every order in it.
	Separate LateRule = "separate"
	// Shared lets a late order ride in any batch of its customer, and charges
	// only the orders that really are late.
	Shared LateRule = "shared"
)

// Method names a way to find the plan.
type Method string

// The methods. Only Auto covers the Shared rule and orders that must be on time.
const (
	Auto           Method = "auto"  // the fast search
	Heuristic      Method = "ha"    // the paper's heuristic alone
	Paper          Method = "paper" // the paper's branch and bound
	DynamicProgram Method = "dp"    // the dynamic program that the paper compares with
)

// Options steer Solve. The zero value works.
type Options struct {
	LateOrders LateRule // default Separate
	Method     Method   // default Auto

	// TimeLimit stops Solve by the clock. Without it, Solve stops at a proof
	// or after a fixed amount of counted work, and so always gives the same plan.
	TimeLimit time.Duration

	// Workers is the number of cores to use, by default all. It changes no plan.
	Workers int

	// MemoryLimit caps the search's tables, in bytes; by default 1 GiB. A
	// search that reaches it narrows or stops, and still returns a plan.
	MemoryLimit int64

	// SkipAdvice leaves out the late orders' reasons, the overload and the
	// saving from sharing, which take further searches.
	SkipAdvice bool

	// Progress, if set, is told of each better plan or bound, one call at a time.
	Progress func(cost, lowerBound Money)
}
