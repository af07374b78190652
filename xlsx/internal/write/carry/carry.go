// Package carry works out what passes from an earlier plan to the next: the
// work that is frozen, the planner's notes, and the list of what has changed.
package carry

import (
	"time"

	"batchplan/planner"
)

// Kind is how an order's news reads.
type Kind string

// The kinds of change, worst news first. That an order is now late or on time beats that it has moved.
const (
	NowLate   Kind = "now late"
	Later     Kind = "later"
	NowOnTime Kind = "now on time"
	Earlier   Kind = "earlier"
	New       Kind = "new"
	Gone      Kind = "gone"
)

// Changes is how a plan differs from the earlier one.
type Changes struct {
	File      string   // the name of the earlier plan's workbook; empty if it is the plan being replaced
	Orders    []Change // worst news first, and within each Kind by customer
	Unchanged int      // orders in both plans that are not listed
	Caveats   []string // such as that the ids are only row numbers
}

// Change is the news of one order.
type Change struct {
	Kind         Kind
	ID, Customer string
	Order        int       // index into the book's orders; -1 if it is Gone
	Was, Now     *Shipment // Was is nil if it is New, and Now if it is Gone
	Remark       string    // such as why it is gone; mostly empty
}

// Shipment is when an order leaves in one plan.
type Shipment struct {
	Leaves time.Time        // zero in a plan without dates
	Ready  planner.Duration // machine time since the start; only in a plan without dates
	Due    planner.Due
	Late   bool // it misses its due time, whatever it is charged
}

// Notes is what the planner has typed under Notes, placed in the new plan.
type Notes struct {
	Orders  map[int]string // on the Schedule, by index into the book's orders
	Batches map[int]string // on Batches, by index into the schedule's batches
}
