package sweep

import (
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
)

const none = -1

// columns keep a label's key short. A customer needs a place in the key only
// from its first slot to its last, so customers whose slots do not overlap in
// time take turns in one column. A book with one order per customer has one column.
type columns struct {
	leader   []int32 // per column: its first customer
	column   []int32 // per customer
	follower []int32 // per customer: the next in its column, or none
	byStart  []int32 // the customers, by their first turn
	finished []int32 // scratch: customers whose columns are free
}

func (l *columns) assign(in *slotted.Instance) {
	l.leader, l.byStart, l.finished = l.leader[:0], l.byStart[:0], l.finished[:0]
	l.column, l.follower = scratch.Resized(l.column, len(in.Customers)), scratch.Resized(l.follower, len(in.Customers))
	for _, a := range in.Turns {
		k := in.Slots[a].Customer
		if a == in.Customers[k].First {
			l.byStart, l.follower[k] = append(l.byStart, k), none
			if last := len(l.finished) - 1; last >= 0 {
				before := l.finished[last]
				l.finished, l.follower[before], l.column[k] = l.finished[:last], k, l.column[before]
			} else {
				l.column[k], l.leader = int32(len(l.leader)), append(l.leader, k)
			}
		}
		if a == in.Customers[k].End-1 {
			l.finished = append(l.finished, k)
		}
	}
}
