package paper

import "batchplan/planner/internal/model"

// branch leads from a node to a child. Each is one bit, so that a set of
// branches is their union.
type branch uint8

const (
	join      branch = 1 << iota // branch 1: q̂ joins the open batch
	skip                         // branch 2: q̂ goes to its late batch
	openNext                     // branch 3: the open batch closes, and q opens the next
	skipNext                     // branch 4: q goes to its late batch
	allJoin                      // of P5: the open customer's undecided orders join, and the batch closes
	allLate                      // of P5: the open batch and those orders go to the late batch
	batchRest                    // of P12 and P13: at most one more batch for each customer

	fourBranches = join | skip | openNext | skipNext
)

// node is a partial plan, the paper's ω_c ω_o ω_u ω_e: closed batches, an open
// batch, undecided orders and late batches.
type node struct {
	*book
	decided []bool  // per order; false for ω_u
	batchOf []int32 // per order: its on-time batch, counted from 1, or 0
	pending []int   // per customer: its first undecided order, or none
	hasLate []bool  // per customer: TB^k is not empty
	progress
}

// progress is the part of a node that has a fixed size.
type progress struct {
	q           int   // the first undecided order, or none
	first       int   // ω_o(1), the open batch's first order, or none
	openPenalty int64 // of the orders in the open batch
	batches     int32 // closed and open
	now         int64 // when the last of them is ready: a setup per batch, plus processing
	cost        int64 // deliveries of all batches begun, plus penalties of ω_e
}

func newRoot(b *book) *node {
	n := &node{
		book:     b,
		decided:  make([]bool, len(b.orders)),
		batchOf:  make([]int32, len(b.orders)),
		pending:  make([]int, len(b.customers)),
		hasLate:  make([]bool, len(b.customers)),
		progress: progress{q: none, first: none},
	}
	for k, orders := range b.ordersOf {
		n.pending[k] = none
		if len(orders) > 0 {
			n.pending[k], n.q = orders[0], 0
		}
	}
	return n
}

func (n *node) copyFrom(other *node) {
	copy(n.decided, other.decided)
	copy(n.batchOf, other.batchOf)
	copy(n.pending, other.pending)
	copy(n.hasLate, other.hasLate)
	n.progress = other.progress
}

// openCustomer returns c(ω_o), or none.
func (n *node) openCustomer() int {
	if n.first == none {
		return none
	}
	return n.orders[n.first].Customer
}

// qHat returns q̂, the first undecided order of the open batch's customer, or none.
func (n *node) qHat() int {
	if n.first == none {
		return none
	}
	return n.pending[n.openCustomer()]
}

// take turns the node into its child along one branch.
func (n *node) take(b branch) {
	switch b {
	case join:
		n.add(n.qHat())
	case skip:
		n.sendLate(n.qHat())
	case openNext:
		n.open(n.q)
	case skipNext:
		n.sendLate(n.q)
	case allJoin:
		n.fillOpenBatch()
	case allLate:
		n.sendOpenBatchLate()
	case batchRest:
		n.batchRest()
	}
	if n.p3() {
		n.first = none
	}
}

// open closes the open batch and starts the next with order j.
func (n *node) open(j int) {
	n.first, n.openPenalty = j, 0
	n.batches++
	n.now += n.customerOf(j).Setup
	n.cost += n.customerOf(j).Delivery
	n.add(j)
}

func (n *node) add(j int) {
	n.batchOf[j] = n.batches
	n.now += n.orders[j].Processing
	n.openPenalty += n.orders[j].Penalty
	n.decide(j)
}

func (n *node) sendLate(j int) {
	if k := n.orders[j].Customer; !n.hasLate[k] {
		n.hasLate[k] = true
		n.cost += n.customers[k].Delivery
	}
	n.cost += n.orders[j].Penalty
	n.decide(j)
}

// decide takes j, its customer's first undecided order, out of ω_u.
func (n *node) decide(j int) {
	n.decided[j] = true
	n.pending[n.orders[j].Customer] = n.rest[j].following
	for n.q != none && n.decided[n.q] {
		if n.q++; n.q == len(n.orders) {
			n.q = none
		}
	}
}

func (n *node) fillOpenBatch() {
	for n.qHat() != none {
		n.add(n.qHat())
	}
}

// sendOpenBatchLate undoes the open batch, and sends its orders and its
// customer's undecided orders late.
func (n *node) sendOpenBatchLate() {
	k := n.openCustomer()
	for j := n.first; j != n.pending[k]; j = n.rest[j].following {
		if n.batchOf[j] == n.batches {
			n.batchOf[j] = 0
			n.now -= n.orders[j].Processing
		}
	}
	n.now -= n.customers[k].Setup
	n.cost += n.openPenalty - n.customers[k].Delivery
	n.batches--
	n.first = none
	n.sendRestLate(k)
}

func (n *node) sendRestLate(k int) {
	for n.pending[k] != none {
		n.sendLate(n.pending[k])
	}
}

// batchRest makes the leaf of P12 and P13.
func (n *node) batchRest() {
	n.fillOpenBatch()
	for n.q != none {
		if k := n.orders[n.q].Customer; n.hasLate[k] && n.rest[n.q].penalty < n.customers[k].Delivery {
			n.sendRestLate(k)
		} else {
			n.open(n.q)
			n.fillOpenBatch()
		}
	}
}

// result returns the plan of a leaf.
func (n *node) result() model.Result {
	onTime := make([][]int, n.batches)
	for j, batch := range n.batchOf {
		if batch > 0 {
			onTime[batch-1] = append(onTime[batch-1], j)
		}
	}
	return n.complete(onTime)
}
