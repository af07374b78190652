package lagrange

import (
	"math"
	"slices"

	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// Shape finds the overall shape of the prices and their pivots, from no more
// than the first level's price. It takes few pieces, unless the batches turn out to be many.
func (a *Ascent) Shape(in *slotted.Instance, p *Prices, steps, workers int, m *work.Meter) {
	pieces := piecesPerCustomer * len(in.Customers)
	p.coarsen(in, pieces)
	a.shape(in, p, steps, workers, m)
	batches := 0
	for _, length := range a.demand.load {
		if length > 0 {
			batches++
		}
	}
	if finer := piecesPerBatch * batches; p.pieces != nil && finer > 2*pieces && m.Left() > m.Used() {
		p.coarsen(in, finer)
		a.shape(in, p, steps, workers, m)
	}
}

// shape climbs from even multipliers.
//
// How long batches are depends on how fast the price falls, which within one
// book can differ a millionfold. So this ascent moves the logarithms of the
// multipliers, each by its own overload against the running size of that, as
// Adam does (Kingma and Ba 2015). It ends near the top, and Run goes on from there.
func (a *Ascent) shape(in *slotted.Instance, p *Prices, steps, workers int, m *work.Meter) {
	whole := in.Whole()
	a.prepare(in, whole, p)
	pieces := len(a.best)
	multiplier := slices.Repeat([]float64{a.best[0] / float64(pieces)}, pieces)
	mean, square := make([]float64, pieces), make([]float64, pieces)
	began, budget := m.Used(), float64(m.Left())
	for step := 0; step < steps && !m.Spent(); step++ {
		var price, overload float64
		for i := pieces - 1; i >= 0; i-- {
			price += multiplier[i]
			a.trial[i] = price
		}
		if a.spread(a.trial, p.Level); step%stepsPerFit == stepsPerFit-1 {
			a.FitPivots(in, p, workers, m)
			a.prices.pivot = p.pivot
		}
		a.evaluate(in, whole, workers, m)
		along := max(float64(step)/float64(steps), float64(m.Used()-began)/budget)
		size := firstShapeStep * math.Pow(lastShapeStep/firstShapeStep, along)
		for i, excess := range a.subgradient {
			overload += excess
			mean[i] += newInMean * (overload - mean[i])
			square[i] += max(newInSquare, 1/float64(step+1)) * (overload*overload - square[i])
			multiplier[i] *= math.Exp(size * mean[i] / math.Sqrt(square[i]+1))
		}
		m.Add(15 * pieces)
	}
}
