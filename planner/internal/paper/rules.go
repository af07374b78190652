package paper

// This file holds the paper's pruning rules P1 to P13 (its section 4-1), one
// method each. P5, P12 and P13 return the branches that replace the usual four,
// or no branch if they do not apply. P4 and P6 to P11 return the branches that
// they rule out.

// branches returns the branches of a node that is not a leaf.
func (n *node) branches() branch {
	if only := n.p12() | n.p13(); only != 0 {
		return only
	}
	if only := n.p5(); only != 0 {
		return only
	}
	return fourBranches &^ (n.p4() | n.p6() | n.p7() | n.p8() | n.p9() | n.p10() | n.p11())
}

// p1 (P1) fathoms a leaf: with every order decided, it is a plan.
func (n *node) p1() bool { return n.q == none }

// p2 (P2) fathoms a node whose bound shows that it holds no cheaper plan than the best so far.
func p2(lowerBound, upperBound int64) bool { return lowerBound >= upperBound }

// p3 (P3) closes the open batch when its customer has no undecided order, since
// nothing is left to join it.
func (n *node) p3() bool { return n.first != none && n.qHat() == none }

// p4 (P4): without an open batch there is no q̂ to decide on.
func (n *node) p4() branch { return when(n.first == none, join|skip) }

// p5 (P5) applies when one delivery costs at least the penalties of the open
// batch and of its customer's undecided orders. Using a second batch for these
// orders, on time or late, is then no cheaper than sending them all late, which
// also frees the machine. So they travel together: late, or if they fit on time.
func (n *node) p5() branch {
	qHat := n.qHat()
	if qHat == none || n.customerOf(qHat).Delivery < n.openPenalty+n.rest[qHat].penalty {
		return 0
	}
	return allLate | when(n.openBatchHolds(n.rest[qHat].processing), allJoin)
}

// p6 (P6) sends q late at once if it cannot be on time even as the very next
// order, which takes a setup unless it can join the open batch. Waiting only
// makes it later, and the decision on q̂ can as well follow.
func (n *node) p6() branch {
	if n.first == none {
		return 0
	}
	q := n.orders[n.q]
	hopeless := n.lateInOwnBatch()
	if q.Customer == n.openCustomer() {
		hopeless = q.Due < n.now+q.Processing
	}
	return when(hopeless, join|skip|openNext)
}

// p7 (P7) is P6 for a node without an open batch.
// Correction: the paper leaves out the setup of q's batch.
func (n *node) p7() branch { return when(n.first == none && n.lateInOwnBatch(), join|skip|openNext) }

// p8 (P8): q may not open an on-time batch in which it is late.
// Correction: the paper leaves out that batch's setup, and so accepts late
// orders as on time.
func (n *node) p8() branch { return when(n.lateInOwnBatch(), openNext) }

// p9 (P9): q̂ may not join an on-time batch in which it is late.
// Correction: the paper writes q for q̂.
func (n *node) p9() branch {
	qHat := n.qHat()
	return when(qHat != none && n.orders[qHat].Due < n.now+n.orders[qHat].Processing, join)
}

// p10 (P10): q̂ may not make the open batch's first order late.
// Correction: the paper writes q for q̂, and refuses a batch that is ready
// exactly at its due time.
func (n *node) p10() branch {
	qHat := n.qHat()
	return when(qHat != none && !n.openBatchHolds(n.orders[qHat].Processing), join)
}

// p11 (P11): if q is q̂, branches 2 and 4 lead to the same node.
func (n *node) p11() branch { return when(n.qHat() == n.q, skip) }

// p12 (P12) goes straight to a leaf if the open batch can take all its
// customer's undecided orders, and one batch for each other customer is then in
// time for q, the most urgent. Time no longer counts, so each customer gets the
// least it can cost: nothing more for the open one, and for the others one
// delivery, or the penalties if they are less and the late batch is already paid.
func (n *node) p12() branch {
	qHat := n.qHat()
	return when(qHat != none && n.openBatchHolds(n.rest[qHat].processing) && n.restFits(), batchRest)
}

// p13 (P13) is P12 for a node in which no undecided order can join the open batch.
// Correction: the paper applies it to any node, and so closes a batch that could
// still take some orders without a further delivery.
func (n *node) p13() branch { return when(n.qHat() == none && n.restFits(), batchRest) }

func when(condition bool, branches branch) branch {
	if condition {
		return branches
	}
	return 0
}

// lateInOwnBatch reports whether q is late if it opens the next batch.
func (n *node) lateInOwnBatch() bool {
	return n.orders[n.q].Due < n.now+n.customerOf(n.q).Setup+n.orders[n.q].Processing
}

// openBatchHolds reports whether the open batch stays on time with more
// processing. Its first order is its most urgent.
func (n *node) openBatchHolds(processing int64) bool {
	return n.now+processing <= n.orders[n.first].Due
}

// restFits reports whether all undecided orders are done by q's due time, with
// one setup for each of their customers but the open one.
func (n *node) restFits() bool {
	end, open := n.now, n.openCustomer()
	for k, j := range n.pending {
		if j == none {
			continue
		}
		end += n.rest[j].processing
		if k != open {
			end += n.customers[k].Setup
		}
	}
	return end <= n.orders[n.q].Due
}
