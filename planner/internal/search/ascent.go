package search

import "math"

// outlook is what remains to be planned from some node.
type outlook struct {
	turn   int32   // the first undecided one
	time   int64   // machine time used so far
	places []place // of the customers that have undecided slots
}

func (in *instance) outlook() outlook {
	var o outlook
	for k := range in.customers {
		o.places = append(o.places, in.customers[k].start())
	}
	return o
}

// ascent climbs to the prices that give the highest lower bound.
//
// It is a proximal bundle method that keeps a single plane: a running mix of
// the demands seen so far. Each step moves the best prices towards that mix's
// overload. Any prices give a true bound, so nothing here affects correctness.
type ascent struct {
	demand demand

	curve curve

	// Per level: the prices being tried; then, from the outlook's first level on,
	// the machine time since the level before and the latest demand less that.
	prices, levelSpan, levelExcess []float64

	// Per knot of the curve.
	best, trial  []float64
	span, excess []float64
	mix          []float64 // running mix of excesses
	weight       []float64 // resistance to a change of price

	blocks   []block
	mixCost  float64 // cost of the mix without its machine time
	stepSize float64
}

// block is a run of levels with one price.
type block struct {
	sum, weight float64
	end         int
}

// climbing says how to climb.
type climbing struct {
	steps    int
	stepSize float64 // at first
	knots    int     // of the price curve; zero frees every level
	enough   float64 // a bound at which to stop
	workers  int
}

// climb replaces price with the best it finds, and returns their bound on the
// cost of o, without a margin for rounding. With knots, that can be a step back.
func (a *ascent) climb(in *instance, o outlook, price []float64, how climbing, m *meter) float64 {
	first := int(in.levelAt(o.turn))
	a.prepare(in, o, first, how.knots)
	best, trial := a.best, a.trial
	a.curve.sample(price[first:], best)
	copy(trial, best)
	bound := a.evaluate(in, o, first, how.workers, m)
	copy(a.mix, a.excess)
	a.mixCost = bound - dot(a.excess, trial)
	a.reweigh(best)
	a.stepSize = how.stepSize
	for step, misses := 0, 0; step < how.steps && bound < how.enough && !m.spent(); step++ {
		a.project(best, trial)
		promised := a.mixCost + dot(a.mix, trial) - bound
		if promised <= 1e-7*math.Abs(bound) {
			if a.stepSize >= 1 {
				break
			}
			a.stepSize *= 4
			continue
		}
		value := a.evaluate(in, o, first, how.workers, m)
		a.blend(value-dot(a.excess, trial), promised+bound-value)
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

func (a *ascent) prepare(in *instance, o outlook, first, knots int) {
	dues := in.dues[first:]
	a.curve.reset(dues, knots)
	for _, vector := range []*[]float64{&a.best, &a.trial, &a.span, &a.excess, &a.mix, &a.weight} {
		*vector = resized(*vector, a.curve.size())
	}
	a.prices = zeroed(a.prices, len(in.dues)+1)
	a.levelSpan, a.levelExcess = resized(a.levelSpan, len(dues)), resized(a.levelExcess, len(dues))
	before := o.time
	for i, due := range dues {
		a.levelSpan[i], before = float64(due-before), due
	}
	a.curve.gather(a.levelSpan, a.span)
}

// evaluate returns the bound at the trial prices, and notes their excess demand.
func (a *ascent) evaluate(in *instance, o outlook, first, workers int, m *meter) float64 {
	a.curve.spread(a.trial, a.prices[first:])
	cost := a.demand.at(in, a.prices, o.places, workers, m)
	for i, span := range a.levelSpan {
		a.levelExcess[i] = -span
	}
	for _, slot := range in.turns[o.turn:] {
		if load := a.demand.load[slot]; load != 0 {
			a.levelExcess[int(in.slots[slot].level)-first] += float64(load)
		}
	}
	a.curve.gather(a.levelExcess, a.excess)
	m.add(100 + 14*len(a.levelSpan) + len(in.turns))
	return cost - dot(a.levelSpan, a.prices[first:])
}

// reweigh lets each price move in proportion to its size: within one book,
// early prices can be a thousand times the late ones.
func (a *ascent) reweigh(price []float64) {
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

// project sets trial to best plus a step along the mix, and pools adjacent
// levels until the prices never rise and are never negative.
func (a *ascent) project(best, trial []float64) {
	blocks := a.blocks[:0]
	for i, weight := range a.weight {
		b := block{sum: best[i]*weight + a.stepSize*a.mix[i], weight: weight, end: i + 1}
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
	a.blocks = blocks
	level, price := 0, math.MaxFloat64
	for _, b := range blocks {
		price = max(0, min(price, b.sum/b.weight)) // min: rounding must not let a price rise
		for ; level < b.end; level++ {
			trial[level] = price
		}
	}
}

// blend mixes in the latest demand, which cost that much and showed the mix
// to overstate the bound by miss. Its share minimises the next step's promise.
func (a *ascent) blend(cost, miss float64) {
	var curvature float64
	level := 0
	for _, b := range a.blocks {
		var change float64
		for ; level < b.end; level++ {
			change += a.excess[level] - a.mix[level]
		}
		if b.sum > 0 || change > 0 {
			curvature += change * change / b.weight
		}
	}
	share := mixShare(miss, a.stepSize*curvature)
	a.mixCost += share * (cost - a.mixCost)
	for i, excess := range a.excess {
		a.mix[i] += share * (excess - a.mix[i])
	}
}

// mixShare is the share of a new plane that makes the next step's promise least.
func mixShare(miss, curvature float64) float64 {
	if miss = max(miss, 0); miss < mostNewDemand*curvature {
		return miss / curvature
	}
	return mostNewDemand
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
