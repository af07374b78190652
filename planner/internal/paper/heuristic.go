package paper

import (
	"cmp"
	"math/bits"
	"sort"

	"batchplan/planner/internal/model"
)

// Heuristic returns the plan of the paper's heuristic HA (its section 3), in
// O(n log n) time.
func Heuristic(p *model.Problem) model.Plan { return newBook(p).heuristic().Plan }

// heuristic runs steps 2 to 9; newBook is step 1.
func (b *book) heuristic() model.Result {
	return b.complete(b.formBatches(b.chooseOnTime()))
}

// dropsBefore reports whether order i takes more time per unit of penalty than
// order j. Ties go to the longer order, then to the one due later.
func (b *book) dropsBefore(i, j int) bool {
	x, y := &b.orders[i], &b.orders[j]
	if (x.Penalty == 0) != (y.Penalty == 0) {
		return x.Penalty == 0 // this ranks 0/0 too, which cross products tie with everything
	}
	xHigh, xLow := bits.Mul64(uint64(x.Processing), uint64(y.Penalty))
	yHigh, yLow := bits.Mul64(uint64(y.Processing), uint64(x.Penalty))
	return cmp.Or(
		cmp.Compare(xHigh, yHigh), cmp.Compare(xLow, yLow),
		cmp.Compare(x.Processing, y.Processing), cmp.Compare(i, j),
	) > 0
}

// chooseOnTime is steps 2 and 3: while an order ends late, with one setup for
// each run of a customer's orders, drop the order up to it with the most time
// per unit of penalty. A drop delays no order, so one pass is enough.
func (b *book) chooseOnTime() []bool {
	n := len(b.orders)
	kept := make([]bool, n)
	previous, next := make([]int, n), make([]int, n) // link the kept orders
	setup := func(before, j int) int64 {
		if j == none || before != none && b.orders[before].Customer == b.orders[j].Customer {
			return 0
		}
		return b.customerOf(j).Setup
	}
	candidates := heap[int]{before: b.dropsBefore}
	last, now := none, int64(0)
	for j, order := range b.orders {
		kept[j], previous[j], next[j] = true, last, none
		if last != none {
			next[last] = j
		}
		now += setup(last, j) + order.Processing
		last = j
		candidates.push(j)
		for kept[j] && now > order.Due {
			drop := candidates.pop()
			before, after := previous[drop], next[drop]
			kept[drop] = false
			now -= setup(before, drop) + b.orders[drop].Processing + setup(drop, after) - setup(before, after)
			if before != none {
				next[before] = after
			}
			if after != none {
				previous[after] = before
			} else {
				last = before
			}
		}
	}
	return kept
}

// batcher carries out steps 4 to 9 on the orders that steps 2 and 3 kept.
type batcher struct {
	*book
	queue []int // the kept orders by customer, then by due time
	head  []int // for each customer, where its first unsurveyed order stands in queue
	open  openBatch
	now   int64 // when the open batch is ready
}

// formBatches returns the on-time batches in machine order.
func (b *book) formBatches(kept []bool) [][]int {
	h := batcher{book: b, head: make([]int, len(b.customers))}
	for k, orders := range b.ordersOf {
		h.head[k] = len(h.queue)
		for _, j := range orders {
			if kept[j] {
				h.queue = append(h.queue, j)
			}
		}
	}
	h.open = newOpenBatch(b, h.queue)

	var batches [][]int
	for q, order := range b.orders {
		if k := order.Customer; !h.hasUnsurveyed(k) || h.queue[h.head[k]] != q {
			continue
		}
		if batch := h.fillBatch(order.Customer); len(batch) > 0 {
			batches = append(batches, batch)
		}
	}
	return batches
}

func (h *batcher) hasUnsurveyed(k int) bool {
	return h.head[k] < len(h.queue) && h.orders[h.queue[h.head[k]]].Customer == k
}

// fillBatch opens a batch with customer k's first unsurveyed order (steps 4
// and 5), offers it the following ones (step 6) and closes it.
func (h *batcher) fillBatch(k int) []int {
	first, start := h.head[k], h.now
	h.now += h.customers[k].Setup
	for h.hasUnsurveyed(k) && h.offer(first, h.head[k]) {
		h.head[k]++
		if h.open.size == 0 {
			h.now = start // no batch, so no setup
			return nil
		}
	}
	return h.open.close(first, h.head[k])
}

// offer is step 8 for q̂, the order at place in the queue, and the batch opened
// at first. It reports whether q̂ is decided; if not, the batch must close.
func (h *batcher) offer(first, place int) bool {
	qHat := h.queue[place]
	order := h.orders[qHat]
	for {
		// The batch is in due order, so N_o, the orders that q̂ would make late, is a prefix of it.
		ready := h.now + order.Processing
		length := sort.Search(place-first, func(i int) bool { return h.orders[h.queue[first+i]].Due >= ready })
		madeLate := h.open.summarise(first, first+length)
		switch {
		case h.open.size == 0 && ready > order.Due:
			// Correction: step 2 did not foresee the setups and orders that step
			// 8 puts ahead of this one, so it can be late even in its own batch.
			return true
		case madeLate.worst == none: // 8.1
			h.open.add(place)
			h.now = ready
			return true
		case madeLate.penalty >= h.customerOf(qHat).Delivery: // 8.2
			return false
		case h.dropsBefore(qHat, h.queue[madeLate.worst]): // 8.3, q̂ goes late
			return true
		default: // 8.3, an order of N_o goes late; N_o only shrinks, so 8.2 cannot follow
			h.open.remove(madeLate.worst)
			h.now -= h.orders[h.queue[madeLate.worst]].Processing
		}
	}
}
