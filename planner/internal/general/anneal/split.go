package anneal

import (
	"slices"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

const (
	machinesPerChain = 2
	leastSplitEffort = 2e4 // each stage loads the whole plan into every chain
)

// worthSplitting reports whether chains do better to share out the machines of
// one plan than to keep a plan each. That needs several machines for each, so
// that orders can still change machines, and none with so many orders that it is left short of work.
func worthSplitting(plan shop.Plan, chains int, effort float64) bool {
	var all, most int
	for _, batches := range plan {
		orders := countOrders(batches)
		all, most = all+orders, max(most, orders)
	}
	return all >= machinesPerChain*chains*most && effort > leastSplitEffort
}

func countOrders(batches []shop.Batch) int {
	orders := 0
	for _, batch := range batches {
		orders += len(batch.Orders)
	}
	return orders
}

// shareOut deals the machines at random, each to the chain with the fewest orders so far.
func (a *Annealer) shareOut() {
	machines := make([]int, len(a.whole))
	for m := range machines {
		other := a.random.below(m + 1)
		machines[m], machines[other] = machines[other], m
	}
	orders := make([]int, len(a.chains))
	for _, m := range machines {
		owner := slices.Index(orders, slices.Min(orders))
		orders[owner] += countOrders(a.whole[m])
		for i, c := range a.chains {
			c.barred[m] = i != owner
		}
	}
}

// joinUp makes one plan of each chain's machines. No order has left a chain's machines, so it holds each once.
func (a *Annealer) joinUp(meter *work.Meter) {
	a.whole = make(shop.Plan, len(a.whole))
	for _, c := range a.chains {
		for m, batches := range c.state.Plan() {
			if !c.barred[m] {
				a.whole[m] = batches
			}
		}
	}
	first := a.chains[0]
	first.load(a.whole, a.ramp, a.fine)
	first.keepIfBest()
	first.count(meter)
}
