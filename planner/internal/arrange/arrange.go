// Package arrange settles what the cost leaves open, the way people would want it.
//
// It is a local search that never raises the cost. Among plans of one cost it
// prefers fewer late orders, then less lateness, then a machine that is done
// sooner, then less time for changeovers, and last the order of the due times.
package arrange

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
)

const (
	mostPasses = 8
	// These keep the time linear: they suffice to finish a machine of several thousand orders.
	leastLooks, looksPerOrder = 20_000_000, 500
)

// Plan returns a valid plan for p, arranged. In a dated book, late work goes as
// early as it can. Otherwise the late batches at the end only change places, as in the paper.
func Plan(p *shop.Problem, plan shop.Plan, dated bool) shop.Plan {
	var lines []line
	for _, l := range timing.Lines(p, plan) {
		lines = append(lines, line{Line: l, most: leastLooks/len(plan) + looksPerOrder*l.Looked, floor: l.Fixed})
		lines[l.Index].prepare(dated)
	}
	for pass, changed := 0, true; changed && pass < mostPasses; pass++ {
		changed = false
		for _, l := range lines {
			changed = l.pullBatches() || changed
			if dated {
				changed = l.pullLateOrders() || changed
				changed = l.handOver(lines) || changed
			}
		}
	}
	arranged := make(shop.Plan, len(lines))
	for m, l := range lines {
		if dated {
			l.joinFreeBatches()
		}
		l.sortOrders()
		arranged[m] = l.Batches
	}
	return arranged
}

type line struct {
	*timing.Line
	floor int // no batch before this one moves
	most  int // orders to time
}

func (l line) tired() bool { return l.Looked > l.most }

// take makes an edit if its sign is at most worst: -1 asks for a gain, 0 for no loss.
func (l line) take(worst, from, to int, batches ...shop.Batch) bool {
	if l.Try(from, to, batches...).Sign() > worst {
		return false
	}
	l.Replace(from, to, batches...)
	return true
}

// prepare puts the batches in the order that leaves the most slack for late work.
func (l *line) prepare(dated bool) {
	l.sortOrders()
	if dated {
		l.splitFreeBatches()
		l.sortOnTimeBatches()
		l.deferOnTimeOrders()
	}
	tail := len(l.Batches)
	for tail > l.Fixed && l.isAllLate(tail-1) {
		tail--
	}
	l.sortLateBatches(tail)
	if !dated {
		l.floor = tail
	}
}

func (l line) isAllLate(b int) bool {
	return l.Batches[b].Late || l.Steps[b].Late == len(l.Batches[b].Orders)
}

func (l line) byDue(i, j int) int {
	return cmp.Or(cmp.Compare(l.Option(i).Deadline, l.Option(j).Deadline), cmp.Compare(l.Orders[i].Due, l.Orders[j].Due), cmp.Compare(i, j))
}

func (l line) mostUrgent(batch shop.Batch) int { return slices.MinFunc(batch.Orders, l.byDue) }

// sortOrders lets the orders of each batch go by due time.
func (l line) sortOrders() {
	for b := l.Fixed; b < len(l.Batches); b++ {
		if batch := l.Batches[b]; !slices.IsSortedFunc(batch.Orders, l.byDue) {
			batch.Orders = slices.SortedFunc(slices.Values(batch.Orders), l.byDue)
			l.take(0, b, b+1, batch)
		}
	}
}

// sortOnTimeBatches is an insertion sort by deadline, in which a batch stops where the next swap would do harm.
func (l line) sortOnTimeBatches() {
	for next := l.Fixed + 1; next < len(l.Batches) && !l.tired(); next++ {
		for b := next; b > l.Fixed && l.Steps[b].Late+l.Steps[b-1].Late == 0; b-- {
			first, second := l.Batches[b-1], l.Batches[b]
			if l.Option(l.mostUrgent(first)).Deadline <= l.Option(l.mostUrgent(second)).Deadline || !l.take(0, b-1, b+1, second, first) {
				break
			}
		}
	}
}

// sortLateBatches puts the batch with the least time per order first, which
// gives the least total lateness when every order is late (Smith's rule).
func (l line) sortLateBatches(from int) {
	perOrder := map[int]float64{} // by a batch's first order
	for b := from; b < len(l.Batches); b++ {
		perOrder[l.Batches[b].Orders[0]] = float64(l.Length(b)) / float64(len(l.Batches[b].Orders))
	}
	l.take(0, from, len(l.Batches), slices.SortedFunc(slices.Values(l.Batches[from:]), func(a, b shop.Batch) int {
		return cmp.Or(cmp.Compare(perOrder[a.Orders[0]], perOrder[b.Orders[0]]), l.byDue(a.Orders[0], b.Orders[0]))
	})...)
}

// isFree reports whether nothing is saved by sending a customer's orders together.
func (l line) isFree(customer int) bool {
	return l.Customers[customer].Setup == 0 && l.Customers[customer].Delivery == 0
}

// splitFreeBatches lets no order wait for another without a reason.
func (l line) splitFreeBatches() {
	var split []shop.Batch
	for _, batch := range l.Batches[l.Fixed:] {
		size := len(batch.Orders)
		if l.isFree(batch.Customer) {
			size = 1
		}
		for orders := range slices.Chunk(batch.Orders, size) {
			split = append(split, shop.Batch{Customer: batch.Customer, Orders: orders, Late: batch.Late})
		}
	}
	l.take(0, l.Fixed, len(l.Batches), split...)
}

// joinFreeBatches sends neighbours together that are on time and due together.
func (l line) joinFreeBatches() {
	var joined []shop.Batch
	for b := l.Fixed; b < len(l.Batches); b++ {
		batch, last := l.Batches[b], len(joined)-1
		if j := batch.Orders[0]; last >= 0 && len(batch.Orders) == 1 && l.isFree(batch.Customer) && l.Steps[b].Wait == 0 &&
			joined[last].Customer == batch.Customer && !batch.Late && !joined[last].Late && l.Steps[b].Late+l.Steps[b-1].Late == 0 &&
			l.Orders[joined[last].Orders[0]].Due == l.Orders[j].Due && l.Fits(joined[last], j) {
			joined[last] = timing.With(joined[last], j)
		} else {
			joined = append(joined, batch)
		}
	}
	l.take(0, l.Fixed, len(l.Batches), joined...)
}
