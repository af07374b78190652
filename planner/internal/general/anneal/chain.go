package anneal

import (
	"math"
	"slices"

	"batchplan/planner/internal/general/sequence"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// chain is one random walk through plans.
type chain struct {
	*book
	state  *sequence.State
	random random
	work   int

	orders []int  // those that it may move
	barred []bool // the machines that it must leave alone
	late   []int  // promised orders that were late when the walk began

	best     shop.Plan // the best that it has met below bestCost and not handed over
	bestCost int64
	credit   int // work that may be spent on copying plans

	_ [64]byte // keeps chains on different cores out of one cache line
}

func newChain(b *book, seed uint64) *chain {
	c := &chain{book: b, state: sequence.New(b.table), random: random(seed), barred: make([]bool, len(b.table.Problem.Machines))}
	c.random = random(c.random.next())
	return c
}

// load gives the chain a plan, and all the machines that are not barred.
func (c *chain) load(plan shop.Plan, ramp int64, fine float64) {
	c.state.Load(plan, ramp, fine)
	c.orders = c.orders[:0]
	for m, batches := range plan {
		if !c.barred[m] {
			for _, batch := range batches {
				c.orders = append(c.orders, batch.Orders...)
			}
		}
	}
}

// moveWork is the counted work of choosing a move.
const moveWork = 34

// propose drafts a random change, and reports whether it found one.
func (c *chain) propose() bool {
	j := c.orders[c.random.below(len(c.orders))]
	if len(c.late) > 0 && !c.state.KeepsPromises() && c.random.oneIn(4) {
		j = c.late[c.random.below(len(c.late))]
	}
	b := c.state.Home(j)
	t := c.table.Term(j, b.Machine)
	c.state.Begin()
	c.work += moveWork
	if c.fixed[j] {
		return c.recut(b, t)
	}
	menu := c.menus[b.Customer]
	return menu[c.random.below(len(menu))](c, b, t)
}

// walk makes moves at one temperature until the meter is spent, or it has a plan that costs no more than floor.
func (c *chain) walk(temperature float64, floor int64, meter *work.Meter) {
	c.findLate()
	thresholds := exponentials()
	for len(c.orders) > 0 && c.bestCost > floor && !meter.Spent() {
		for range 16 {
			if !c.propose() {
				continue
			}
			// Metropolis's rule, with the draw made first so that pricing can stop early.
			limit := temperature * float64(thresholds[c.random.below(len(thresholds))])
			if c.state.Price(limit) <= limit {
				c.state.Commit()
				if c.credit >= 0 {
					c.keepIfBest()
				}
			}
		}
		c.count(meter)
	}
	c.keepIfBest()
	c.count(meter)
}

// copyCharge times the orders is the work that earns a copy of the plan. A
// large plan that falls in cost at every move is thus not copied at every move.
const copyCharge = 100

func (c *chain) keepIfBest() {
	if c.state.Cost() < c.bestCost && c.state.KeepsPromises() {
		c.best, c.bestCost = c.state.Plan(), c.state.Cost()
		c.credit -= copyCharge * len(c.orders)
	}
}

func (c *chain) count(meter *work.Meter) {
	done := c.work + c.state.TakeWork()
	c.work, c.credit = 0, min(c.credit+done, 10*copyCharge*len(c.orders))
	meter.Add(done)
}

func (c *chain) findLate() {
	c.late = c.late[:0]
	if c.state.KeepsPromises() {
		return
	}
	for _, j := range c.orders {
		b := c.state.Home(j)
		if t := c.table.Term(j, b.Machine); t.Promised && c.state.Ready(b) > t.Deadline {
			c.late = append(c.late, j)
		}
	}
	c.work += 3 * len(c.orders)
}

// smallRise returns what the milder of the worsening moves cost, from a sample. Temperatures are measured by it.
func (c *chain) smallRise(meter *work.Meter) float64 {
	var rises []float64
	c.late = c.late[:0]
	for range min(2000, 50*len(c.orders)) {
		if c.propose() {
			if rise := c.state.Price(math.Inf(1)); rise > 0.01 && rise < c.state.Fine()/2 {
				rises = append(rises, rise)
			}
		}
		if c.count(meter); meter.Spent() {
			break
		}
	}
	if len(rises) == 0 {
		return 1
	}
	slices.Sort(rises)
	return rises[len(rises)/3]
}
