// Package anneal improves a plan by simulated annealing (Kirkpatrick, Gelatt and
// Vecchi 1983). Random moves change the places of batches and the orders in
// them, and one that costs more is taken the less often the colder it has become.
// The ramps of package sequence narrow as it cools, and are gone at the end.
//
// Several chains cool side by side, in stages. After each, the cheaper are
// copied over the dearer: population annealing (Hukushima and Iba 2003). In a
// plant of many machines, they share out the machines of one plan instead.
package anneal

import (
	"math"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Heat says how much of its first plan a run gives up.
type Heat int

// The heats.
const (
	Warm    Heat = iota // keeps the plan's shape, and mends it here and there
	Hot                 // melts as much as the run has the work to rebuild
	Melting             // so hot that only the promises count, until they are kept
)

// Annealer makes one run after another on a problem. A run is Begin, and then
// for each stage Prepare, a Walk of each chain, which may run side by side, and Gather.
type Annealer struct {
	book   *book
	pool   []*chain
	chains []*chain // of this run
	random random

	cooling cooling
	fine    float64
	split   bool      // the chains share out the machines
	whole   shop.Plan // the plan that they then share

	temperature float64
	ramp        int64
}

// Effort is work for each order. A chain gains little from more than chainEffort, so
// a longer run has more of them. Less than stageEffort would not pay for a stage's copying.
const (
	chainEffort, mostChains = 2e6, 32
	stageEffort, mostStages = 2000, 100
)

// New returns an annealer for the table's problem.
func New(table *tariff.Table) *Annealer { return &Annealer{book: newBook(table)} }

// Begin starts a run from a plan of that cost, which may break promises. Length
// is the work that the whole run is to take. The number of chains is even.
func (a *Annealer) Begin(plan shop.Plan, cost int64, heat Heat, length int64, meter *work.Meter) (chains, stages int) {
	effort := float64(length) / float64(len(a.book.fixed))
	chains = 2 * int(max(1, min(mostChains, effort/chainEffort)/2))
	stages = int(max(4, min(mostStages, effort/float64(chains)/stageEffort)))
	for len(a.pool) < chains {
		a.pool = append(a.pool, newChain(a.book, uint64(len(a.pool))))
	}
	a.chains = a.pool[:chains]
	// The fine is more than all that there is to save, so breaking a promise never seems to gain.
	a.fine = 4*float64(cost) + 1000
	for _, c := range a.chains {
		clear(c.barred)
		c.load(plan, a.book.widest, a.fine)
		c.best, c.bestCost = nil, math.MaxInt64
		c.count(meter)
	}
	sample := meter.Share(length / 20)
	unit := a.chains[0].smallRise(sample)
	meter.Collect(sample)
	a.split, a.whole = heat != Melting && worthSplitting(plan, chains, effort), plan
	if !a.split {
		effort /= float64(chains)
	}
	a.cooling = a.book.newCooling(heat, unit, a.fine, effort)
	a.temperature = a.cooling.first
	return chains, stages
}

// Prepare readies the chains for a stage, when that share of the run is done.
func (a *Annealer) Prepare(done float64, meter *work.Meter) {
	before := a.temperature
	a.temperature, a.ramp = a.cooling.at(done)
	if a.split {
		a.shareOut()
	} else {
		a.resample(1/a.temperature-1/before, meter)
	}
}

// Walk takes one chain through the stage, until the meter is spent or it has a plan that costs floor.
func (a *Annealer) Walk(chain int, floor int64, meter *work.Meter) {
	c := a.chains[chain]
	if a.split {
		c.load(a.whole, a.ramp, a.fine)
	}
	c.state.SetRamp(a.ramp)
	c.walk(a.temperature, floor, meter)
}

// Gather ends a stage. It returns the stage's best plan that keeps every promise, if that is the best of the run, or else nil.
func (a *Annealer) Gather(meter *work.Meter) (best shop.Plan, cost int64) {
	if a.split {
		a.joinUp(meter)
	}
	cost = math.MaxInt64
	for _, c := range a.chains {
		if c.bestCost < cost {
			best, cost = c.best, c.bestCost
		}
	}
	for _, c := range a.chains {
		c.best, c.bestCost = nil, cost
	}
	return best, cost
}

// resample gives each chain as many copies, on average, as its weight in the
// Boltzmann distribution has grown by a rise in the inverse temperature.
func (a *Annealer) resample(colder float64, meter *work.Meter) {
	weights, least := make([]float64, len(a.chains)), math.Inf(1)
	for i, c := range a.chains {
		weights[i] = c.state.Value()
		least = min(least, weights[i])
	}
	var sum float64
	for i, value := range weights {
		weights[i] = math.Exp((least - value) * colder)
		sum += weights[i]
	}
	// Systematic resampling: one draw places evenly spaced marks along the weights.
	mark := float64(a.random.below(1<<20)) / (1 << 20)
	var parents, lost []*chain
	for i, c := range a.chains {
		copies := 0
		for mark -= weights[i] / sum * float64(len(weights)); mark < 0; mark++ {
			if copies++; copies > 1 {
				parents = append(parents, c)
			}
		}
		if copies == 0 {
			lost = append(lost, c)
		}
	}
	for i := range min(len(parents), len(lost)) {
		lost[i].load(parents[i].state.Plan(), a.ramp, a.fine)
		lost[i].count(meter)
	}
}
