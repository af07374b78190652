package lagrange

import (
	"math"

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

	curve curve

	// Per level: the prices being tried; then, from the remainder's first level on,
	// the machine time since the level before and the latest demand less that.
	prices, levelSpan, levelSubgradient []float64

	// Per knot of the curve.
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
	Knots    int     // of the price curve; zero frees every level
	Enough   float64 // a bound at which to stop
	Workers  int
}

// Run replaces price with the best it finds, and returns their bound on the
// cost of o, without a margin for rounding. With knots, that can be a step back.
func (a *Ascent) Run(in *slotted.Instance, o slotted.Remainder, price []float64, how Climb, m *work.Meter) float64 {
	first := int(in.LevelAt(o.Turn))
	a.prepare(in, o, first, how.Knots)
	best, trial := a.best, a.trial
	a.curve.sample(price[first:], best)
	copy(trial, best)
	bound := a.evaluate(in, o, first, how.Workers, m)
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
		value := a.evaluate(in, o, first, how.Workers, m)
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
	a.curve.spread(best, price[first:])
	for level := range first {
		price[level] = price[first]
	}
	return bound
}

func (a *Ascent) prepare(in *slotted.Instance, o slotted.Remainder, first, knots int) {
	dues := in.Dues[first:]
	a.curve.reset(dues, knots)
	for _, vector := range []*[]float64{&a.best, &a.trial, &a.span, &a.subgradient, &a.aggregate, &a.weight} {
		*vector = scratch.Resized(*vector, a.curve.size())
	}
	a.prices = scratch.Zeroed(a.prices, len(in.Dues)+1)
	a.levelSpan, a.levelSubgradient = scratch.Resized(a.levelSpan, len(dues)), scratch.Resized(a.levelSubgradient, len(dues))
	before := o.Time
	for i, due := range dues {
		a.levelSpan[i], before = float64(due-before), due
	}
	a.curve.gather(a.levelSpan, a.span)
}

// evaluate returns the bound at the trial prices, and notes their excess demand.
func (a *Ascent) evaluate(in *slotted.Instance, o slotted.Remainder, first, workers int, m *work.Meter) float64 {
	a.curve.spread(a.trial, a.prices[first:])
	cost := a.demand.at(in, a.prices, o.Places, workers, m)
	for i, span := range a.levelSpan {
		a.levelSubgradient[i] = -span
	}
	for _, slot := range in.Turns[o.Turn:] {
		if load := a.demand.load[slot]; load != 0 {
			a.levelSubgradient[int(in.Slots[slot].Level)-first] += float64(load)
		}
	}
	a.curve.gather(a.levelSubgradient, a.subgradient)
	m.Add(100 + 14*len(a.levelSpan) + len(in.Turns))
	return cost - Dot(a.levelSpan, a.prices[first:])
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
