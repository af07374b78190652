package lagrange

import (
	"math"
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// Ascent climbs to the prices that give the highest lower bound.
//
// It is a proximal bundle method (Kiwiel 1983) that keeps a single plane, the
// aggregate of those seen so far. The subgradient is the demand for machine time
// beyond what there is, and each step moves the best prices along the aggregate's.
// Any prices give a true bound, so nothing here affects correctness.
type Ascent struct {
	demand demand

	prices Prices    // being tried
	starts []int32   // of the pieces, from the remainder's first level on, and then the number of levels
	load   []float64 // per level: the latest demand since the level before

	// Per piece.
	best, trial       []float64
	span, subgradient []float64
	aggregate         []float64 // of the subgradients
	weight            []float64 // resistance to a change of price

	pools         []pool
	aggregateCost float64 // cost of the aggregate without its machine time
	stepSize      float64
}

// pool is a run of levels with one price.
type pool struct {
	sum, weight float64
	end         int
}

// Climb says how to climb.
type Climb struct {
	Steps    int
	StepSize float64 // at first
	Enough   float64 // a bound at which to stop
	Workers  int
}

// Run replaces the prices with the best it finds, and returns their bound on the
// cost of o, without a margin for rounding.
func (a *Ascent) Run(in *slotted.Instance, o slotted.Remainder, p *Prices, how Climb, m *work.Meter) float64 {
	a.prepare(in, o, p)
	best, trial := a.best, a.trial
	copy(trial, best)
	bound := a.evaluate(in, o, how.Workers, m)
	copy(a.aggregate, a.subgradient)
	a.aggregateCost = bound - Dot(a.subgradient, trial)
	a.reweigh(best)
	a.stepSize = how.StepSize
	for step, misses := 0, 0; step < how.Steps && bound < how.Enough && !m.Spent(); step++ {
		a.project(best, trial)
		promised := a.aggregateCost + Dot(a.aggregate, trial) - bound
		if promised <= 1e-7*math.Abs(bound) {
			if a.stepSize >= 1 {
				break
			}
			a.stepSize *= 4
			continue
		}
		value := a.evaluate(in, o, how.Workers, m)
		a.blend(value-Dot(a.subgradient, trial), promised+bound-value)
		gain := value - bound
		switch {
		case gain > goodStep*promised:
			a.stepSize *= stepAfterGood
		case gain > 0:
			a.stepSize *= stepAfterFair
		case misses >= patience:
			a.stepSize, misses = a.stepSize/2, 0
		case -gain > badStep*promised:
			a.stepSize *= stepAfterBad
		}
		misses++
		if gain > 0 {
			bound, misses = value, 0
			copy(best, trial)
			a.reweigh(best)
		}
	}
	a.spread(best, p.Level)
	return bound
}

// prepare cuts the levels that bear on o into pieces, and reads their prices and machine time.
func (a *Ascent) prepare(in *slotted.Instance, o slotted.Remainder, p *Prices) {
	first, levels := p.FirstLevel(in, o.Turn, o.Time), int32(len(in.Dues))
	a.starts = append(a.starts[:0], first)
	if p.pieces != nil {
		after, _ := slices.BinarySearch(p.pieces, first+1)
		a.starts = append(a.starts, p.pieces[after:]...)
	}
	for level := first + 1; p.pieces == nil && level < levels; level++ {
		a.starts = append(a.starts, level)
	}
	for _, vector := range []*[]float64{&a.best, &a.trial, &a.span, &a.subgradient, &a.aggregate, &a.weight} {
		*vector = scratch.Resized(*vector, len(a.starts))
	}
	a.starts = append(a.starts, levels)
	a.prices = Prices{Level: scratch.Zeroed(a.prices.Level, len(p.Level)), pivot: p.pivot}
	before := o.Time
	for i := range a.best {
		due := in.Dues[a.starts[i+1]-1]
		a.best[i], a.span[i], before = p.Level[(a.starts[i]+a.starts[i+1])/2], float64(due-before), due
	}
}

// spread gives each level its piece's price, and those before the first piece that piece's.
func (a *Ascent) spread(pieces, levels []float64) {
	level := int32(0)
	for i, price := range pieces {
		for end := a.starts[i+1]; level < end; level++ {
			levels[level] = price
		}
	}
}

// evaluate returns the bound at the trial prices, and notes their subgradient.
func (a *Ascent) evaluate(in *slotted.Instance, o slotted.Remainder, workers int, m *work.Meter) float64 {
	a.spread(a.trial, a.prices.Level)
	cost := a.demand.at(in, &a.prices, o.Places, workers, m)
	a.load = scratch.Zeroed(a.load, len(in.Dues))
	for _, slot := range in.Turns[o.Turn:] {
		if length := a.demand.load[slot]; length != 0 {
			s, pivot := &in.Slots[slot], max(a.prices.pivot[slot], a.starts[0])
			a.load[pivot] += float64(length - (s.Due - in.Dues[pivot]))
			for level := pivot + 1; level <= s.Level; level++ {
				a.load[level] += float64(in.Dues[level] - in.Dues[level-1])
			}
		}
	}
	for i, span := range a.span {
		a.subgradient[i] = -span
		for _, load := range a.load[a.starts[i]:a.starts[i+1]] {
			a.subgradient[i] += load
		}
	}
	m.Add(100 + 12*len(a.span) + 2*len(in.Dues) + len(in.Turns))
	return cost - Dot(a.span, a.trial)
}

// reweigh lets each price move in proportion to its size: within one book,
// early prices can be a thousand times the late ones.
func (a *Ascent) reweigh(price []float64) {
	var total, value float64
	for i, span := range a.span {
		total += span
		value += span * price[i]
	}
	total = max(total, 1)
	floor, even := max(priceFloor*value/total, 1e-3/total), total/float64(len(a.span))
	for i, span := range a.span {
		a.weight[i] = (span + even) / (2 * (price[i] + floor))
	}
}

// project sets trial to best plus a step along the aggregate, and pools adjacent
// levels until the prices never rise and are never negative.
func (a *Ascent) project(best, trial []float64) {
	blocks := a.pools[:0]
	for i, weight := range a.weight {
		b := pool{sum: best[i]*weight + a.stepSize*a.aggregate[i], weight: weight, end: i + 1}
		for len(blocks) > 0 {
			before := &blocks[len(blocks)-1]
			if before.sum*b.weight > b.sum*before.weight {
				break
			}
			b.sum, b.weight = b.sum+before.sum, b.weight+before.weight
			blocks = blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	a.pools = blocks
	level, price := 0, math.MaxFloat64
	for _, b := range blocks {
		price = max(0, min(price, b.sum/b.weight)) // min: rounding must not let a price rise
		for ; level < b.end; level++ {
			trial[level] = price
		}
	}
}

// blend mixes in the latest demand, which cost that much and showed the aggregate
// to overstate the bound by miss. Its share minimises the next step's promise.
func (a *Ascent) blend(cost, miss float64) {
	var curvature float64
	level := 0
	for _, b := range a.pools {
		var change float64
		for ; level < b.end; level++ {
			change += a.subgradient[level] - a.aggregate[level]
		}
		if b.sum > 0 || change > 0 {
			curvature += change * change / b.weight
		}
	}
	share := PlaneShare(miss, a.stepSize*curvature)
	a.aggregateCost += share * (cost - a.aggregateCost)
	for i, excess := range a.subgradient {
		a.aggregate[i] += share * (excess - a.aggregate[i])
	}
}

// PlaneShare is the share of a new plane that makes the next step's promise least.
func PlaneShare(miss, curvature float64) float64 {
	if miss = max(miss, 0); miss < mostNewPlane*curvature {
		return miss / curvature
	}
	return mostNewPlane
}

// Dot returns the scalar product.
func Dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
