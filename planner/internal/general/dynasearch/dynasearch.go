// Package dynasearch sequences orders that leave one by one from one machine,
// and pay by the hour: the problem of total weighted tardiness.
//
// A step of its descent makes the best set of moves that do not overlap, which a
// dynamic program finds (Congram, Potts and van de Velde 2002). The moves are
// swaps and insertions (Grosso, Della Croce and Tadei 2004). At a local optimum a
// few random swaps start the next descent. This changes which orders are late
// more readily than annealing does.
package dynasearch

import (
	"math/rand/v2"
	"slices"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

const (
	mostOrders = 200 // a step looks at every pair
	kickSwaps  = 6
	leash      = 5 // descents after which a walk returns to its best sequence
)

// Takes reports whether a problem is of this package's kind. Its orders must take
// the same time in any sequence, and gain nothing by sharing a batch.
func Takes(p *shop.Problem) bool {
	if len(p.Machines) != 1 || len(p.Machines[0].First) > 0 || len(p.Orders) < 2 || len(p.Orders) > mostOrders {
		return false
	}
	seen, hourly := make([]bool, len(p.Customers)), false
	for j := range p.Orders {
		o := &p.Orders[j]
		customer := p.Customers[o.Customer]
		if seen[o.Customer] && customer.Setup+customer.Delivery > 0 || o.Family != shop.NoFamily || o.Options[0].Release > 0 || o.Promised {
			return false
		}
		seen[o.Customer], hourly = true, hourly || o.PerHour > 0
	}
	return hourly
}

// job is an order, with the time that it and its setups take.
type job struct {
	*tariff.Term
	time int64
	rate float64 // about what it pays for each unit of time, once it is late
}

// Walk is one iterated descent. It is not for concurrent use.
type Walk struct {
	descent
	random   *rand.Rand
	delivery int64
	best     []job
	least    int64 // its penalties
	descents int   // since the walk was last there
}

// New returns a walk for a problem that the package takes. It has no plan until it is offered one.
func New(table *tariff.Table, seed uint64) *Walk {
	w := &Walk{random: rand.New(rand.NewPCG(seed, 0))}
	for _, t := range table.On(0) {
		customer := table.Problem.Customers[t.Customer]
		j := job{Term: t, time: customer.Setup + t.Setup + t.Processing}
		if end := table.Horizon(0); t.Deadline < end {
			j.rate = float64(t.At(end)-t.Penalty) / float64(end-t.Deadline)
		}
		w.jobs, w.delivery = append(w.jobs, j), w.delivery+customer.Delivery
	}
	w.places = make([]place, len(w.jobs)+1)
	return w
}

// Offer moves the walk to a plan of that cost, if it knows none as cheap.
func (w *Walk) Offer(plan shop.Plan, cost int64) {
	if w.best != nil && w.least+w.delivery <= cost {
		return
	}
	byOrder := slices.SortedFunc(slices.Values(w.jobs), func(a, b job) int { return a.Order - b.Order })
	w.jobs = w.jobs[:0]
	for _, batch := range plan[0] {
		for _, j := range batch.Orders {
			w.jobs = append(w.jobs, byOrder[j])
		}
	}
	w.best, w.least, w.descents = slices.Clone(w.jobs), w.measure(), 0
}

// Run goes on until the meter is spent, or the walk has a plan that costs no more than floor.
func (w *Walk) Run(floor int64, meter *work.Meter) {
	for w.least+w.delivery > floor && !meter.Spent() {
		penalties, gained := w.step()
		if penalties < w.least {
			w.best, w.least, w.descents = append(w.best[:0], w.jobs...), penalties, 0
		}
		if !gained {
			w.kick()
		}
		meter.Add(w.work)
		w.work = 0
	}
}

func (w *Walk) kick() {
	if w.descents++; w.descents > leash {
		w.descents = 0
		copy(w.jobs, w.best)
	}
	for range kickSwaps {
		a, b := w.random.IntN(len(w.jobs)), w.random.IntN(len(w.jobs))
		w.jobs[a], w.jobs[b] = w.jobs[b], w.jobs[a]
	}
}

// Best returns the best plan of the walk, and its cost.
func (w *Walk) Best() (shop.Plan, int64) {
	batches := make([]shop.Batch, len(w.best))
	for i, j := range w.best {
		batches[i] = shop.Batch{Customer: j.Customer, Orders: []int{j.Order}}
	}
	return shop.Plan{batches}, w.least + w.delivery
}
