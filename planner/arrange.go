package planner

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/model"
)

// arrange settles what the cost leaves open, the way people would want it:
// orders within a batch go by due time, and the late batches at the end go in
// the sequence that keeps the orders' total lateness small. It never raises the cost.
func (t *translation) arrange(plan model.Plan) model.Plan {
	plan = slices.Clone(plan)
	for b := range plan {
		plan[b].Orders = slices.Clone(plan[b].Orders)
		slices.SortFunc(plan[b].Orders, t.byDueTime)
	}
	first := len(plan)
	for first > 0 && plan[first-1].Late {
		first--
	}
	var start Duration
	for _, batch := range plan[:first] {
		start += t.length(batch)
	}
	t.sequenceLate(plan[first:], start)
	return plan
}

func (t *translation) byDueTime(i, j int) int {
	a, b := t.readyBy[i], t.readyBy[j]
	switch {
	case a != nil && b != nil:
		return cmp.Or(a.compare(*b), cmp.Compare(i, j))
	case a != nil:
		return -1
	case b != nil:
		return 1
	}
	return cmp.Compare(i, j)
}

func (m Moment) compare(other Moment) int {
	return cmp.Or(cmp.Compare(m.Elapsed, other.Elapsed), m.Clock.Compare(other.Clock))
}

func (t *translation) length(batch model.Batch) Duration {
	length := t.book.Customers[batch.Customer].SetupTime
	for _, j := range batch.Orders {
		length += t.book.Orders[j].ProcessingTime
	}
	return length
}

// sequenceLate puts the batch with the least time per order first, which gives
// the least total lateness when every order is late (Smith's rule). Swaps of
// neighbours then allow for orders that are charged but can still be in time.
func (t *translation) sequenceLate(late []model.Batch, start Duration) {
	perOrder := make(map[int]float64, len(late)) // a customer has one late batch
	for _, batch := range late {
		perOrder[batch.Customer] = float64(t.length(batch)) / float64(len(batch.Orders))
	}
	slices.SortFunc(late, func(a, b model.Batch) int {
		return cmp.Or(cmp.Compare(perOrder[a.Customer], perOrder[b.Customer]), t.byDueTime(a.Orders[0], b.Orders[0]))
	})
	const maxPasses = 20 // keeps the time linear in the number of orders
	for pass, swapped := 0, true; swapped && pass < maxPasses; pass++ {
		swapped = false
		now := start
		for b := 0; b+1 < len(late); b++ {
			if t.lateness(now, late[b+1], late[b]) < t.lateness(now, late[b], late[b+1]) {
				late[b], late[b+1], swapped = late[b+1], late[b], true
			}
			now += t.length(late[b])
		}
	}
}

// lateness adds up how late the orders are if the batches run from now on.
func (t *translation) lateness(now Duration, batches ...model.Batch) float64 {
	var total float64
	for _, batch := range batches {
		now += t.length(batch)
		for _, j := range batch.Orders {
			if due := t.readyBy[j]; due != nil && now > due.Elapsed {
				total += float64(now) - float64(due.Elapsed)
			}
		}
	}
	return total
}
