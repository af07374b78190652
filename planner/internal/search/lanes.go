package search

const none = -1

// lanes keep a node's key short. A customer needs a place in the key only
// from its first slot to its last, so customers whose slots do not overlap in
// time take turns in one lane. A book with one order per customer has one lane.
type lanes struct {
	leader   []int32 // per lane: its first customer
	lane     []int32 // per customer
	follower []int32 // per customer: the next in its lane, or none
	byStart  []int32 // the customers, by their first turn
	finished []int32 // scratch: customers whose lanes are free
}

func (l *lanes) assign(in *instance) {
	l.leader, l.byStart, l.finished = l.leader[:0], l.byStart[:0], l.finished[:0]
	l.lane, l.follower = resized(l.lane, len(in.customers)), resized(l.follower, len(in.customers))
	for _, a := range in.turns {
		k := in.slots[a].customer
		if a == in.customers[k].first {
			l.byStart, l.follower[k] = append(l.byStart, k), none
			if last := len(l.finished) - 1; last >= 0 {
				before := l.finished[last]
				l.finished, l.follower[before], l.lane[k] = l.finished[:last], k, l.lane[before]
			} else {
				l.lane[k], l.leader = int32(len(l.leader)), append(l.leader, k)
			}
		}
		if a == in.customers[k].end-1 {
			l.finished = append(l.finished, k)
		}
	}
}
