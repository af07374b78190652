// Package lumps is the second lower bound. Prices treat machine time as a fluid,
// but batches come in lumps, which leave priced time idle or do not fit.
//
// So this bound keeps machine time exact and relaxes the customers instead: a
// state-space relaxation (Christofides, Mingozzi and Toth 1981) to the states
// (turn, time). At each turn a path may take any one step of the slot in hand,
// whether or not that customer's steps join up. The conditions that they do get
// multipliers, here called potentials, and a step from slot a to slot b costs
//
//	its true cost + potential[b] − potential[a].
//
// Every real plan is such a path, and its potentials cancel, so the cheapest path
// is a lower bound for any potentials. It is found backwards, which also bounds
// every partial plan.
package lumps

import (
	"math"
	"slices"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// Bound climbs to the potentials that give the highest lumps bound, in the
// way that lagrange.Ascent climbs to prices. The zero value is ready.
type Bound struct {
	table
	ready    bool  // the table holds the best potentials, for plans within the last ceiling
	passRows int64 // the rows in one filling of the table

	best, trial            []float64 // shifts from the base
	subgradient, aggregate []float64
	change, direction      []float64
	stepSize               float64
}

// Tighten works on the bound, with as fine a table as leaves work for enough
// steps. It returns a bound that holds for all plans cheaper than best.
func (a *Bound) Tighten(best *slotted.Solution, prices *lagrange.Prices, memory int64, m *work.Meter) float64 {
	in := best.In
	if a.passRows == 0 {
		a.passRows = int64(rowsPerOrder * len(in.Orders))
	}
	cells := func() int {
		affordable := int64(float64(m.Left()) / (float64(a.passRows) * leastSteps * workPerCell))
		return int(min(affordable, mostCells, memory/256/int64(len(in.Turns))))
	}
	length, orders := best.TypicalBatch()
	fewest := max(fewestCells, int(cellsPerOrder*orders))
	if cells() < fewest {
		return 0
	}
	ceiling := slotted.CeilingBelow(best.Cost)
	if a.in == nil {
		// The table charges idle time in full, so its prices must not charge for any.
		var plain lagrange.Prices
		plain.Reset(in)
		copy(plain.Level, prices.Level)
		new(lagrange.Ascent).Run(in, in.Whole(), &plain, lagrange.Climb{Steps: priceSteps, StepSize: lagrange.LaterStepSize, Enough: infinity}, m)
		a.begin(in, &plain, ceiling, m)
	}
	a.ready = false
	if a.passRows = 1 + a.ruleOut(ceiling, m); cells() < fewest || m.Spent() {
		return 0
	}
	a.layOut(cells(), int64(min(lookBackBatches*length, math.MaxInt64/2)))
	return a.climb(ceiling, m)
}

// Potentials returns the potentials in the form of a price table, to which
// ExtraAt adds. It is nil unless the last tightening ran to its end.
func (a *Bound) Potentials() *lagrange.Table {
	if !a.ready {
		return nil
	}
	t := a.prices
	t.Costs, t.Worth = a.potential, slices.Clone(t.Worth)
	for level := range t.Worth {
		t.Worth[level] += a.shiftMargin
	}
	return &t
}

func (a *Bound) begin(in *slotted.Instance, prices *lagrange.Prices, ceiling float64, m *work.Meter) {
	a.reset(in, prices, ceiling, m)
	for _, vector := range []*[]float64{&a.best, &a.trial, &a.subgradient, &a.aggregate, &a.change, &a.direction} {
		*vector = make([]float64, len(a.base))
	}
}

// climb works on the potentials while the work lasts, and returns a bound that
// holds for all plans within ceiling. The table must be laid out.
func (a *Bound) climb(ceiling float64, m *work.Meter) float64 {
	before := m.Used()
	bound := a.evaluate(a.best, m)
	if a.ready = !m.Spent(); !a.ready {
		return 0
	}
	perFill := m.Used() - before
	if bound <= ceiling {
		a.findSubgradient(a.aggregate, m)
	}
	if a.stepSize == 0 {
		a.stepSize = firstStep * (ceiling + 1 - bound)
	}
	aggregateCost, atBest := bound-lagrange.Dot(a.aggregate, a.best), true
	for bound <= ceiling && m.Left() > 3*perFill && !m.Spent() {
		a.steer(a.aggregate, a.direction)
		for i, shift := range a.best {
			a.trial[i] = shift + a.stepSize*a.direction[i]
		}
		promised := aggregateCost + lagrange.Dot(a.aggregate, a.trial) - bound
		value := a.evaluate(a.trial, m)
		if m.Spent() {
			break // the table is half filled
		}
		if value > ceiling {
			copy(a.best, a.trial)
			return value
		}
		if atBest = value > bound; atBest {
			copy(a.best, a.trial)
		}
		a.findSubgradient(a.subgradient, m)
		aggregateCost += a.blend(promised+bound-value) * (value - lagrange.Dot(a.subgradient, a.trial) - aggregateCost)
		switch gain := value - bound; {
		case gain > goodStep*promised:
			a.stepSize *= stepAfterGood
		case gain > 0:
			a.stepSize *= stepAfterFair
		case -gain > badStep*promised:
			a.stepSize *= stepAfterBad
		}
		bound = max(bound, value)
	}
	if !atBest {
		a.evaluate(a.best, m)
	}
	a.ready = !m.Spent()
	return bound
}

// evaluate fills the table at these shifts, and returns its bound less a margin for rounding.
func (a *Bound) evaluate(shift []float64, m *work.Meter) float64 {
	var size float64
	for i, base := range a.base {
		a.potential[i] = base + shift[i]
		size += math.Abs(shift[i])
	}
	m.Add(12 * len(a.base))
	// The prices' margin covers sums of the size of the costs; this adds one for the shifts.
	a.shiftMargin = a.prices.RoundingMargin(a.in, size)
	return a.fill(m) - a.shiftMargin
}

// blend mixes in the latest subgradient, which showed the aggregate to overstate the bound by miss, and returns its share.
func (a *Bound) blend(miss float64) float64 {
	for i, subgradient := range a.subgradient {
		a.change[i] = subgradient - a.aggregate[i]
	}
	a.steer(a.change, a.direction)
	share := lagrange.PlaneShare(miss, a.stepSize*lagrange.Dot(a.change, a.direction))
	for i, change := range a.change {
		a.aggregate[i] += share * change
	}
	return share
}

// steer turns a subgradient into a direction. Besides each potential's own subgradient, a
// slot that the path leaves uncovered raises all potentials before it, in
// every mode: that is the price of the slot, which is what mostly needs to move.
func (a *Bound) steer(subgradient, direction []float64) {
	for k, c := range a.in.Customers {
		chains := a.of(int32(k))
		var uncovered, sum float64
		for s := int(c.First); s < int(c.End); s++ {
			for _, ch := range chains {
				uncovered += subgradient[ch.At+s]
			}
			direction[s] = uncovered // the first chain's entry serves as scratch
		}
		for s := int(c.End) - 1; s >= int(c.First); s-- {
			sum += coverWeight * direction[s]
			for _, ch := range chains {
				direction[ch.At+s] = sum + subgradient[ch.At+s]
			}
		}
	}
}
