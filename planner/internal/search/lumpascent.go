package search

import "math"

// lumpAscent climbs to the potentials that give the highest lumps bound, in the
// way that ascent climbs to prices. Any potentials give a true bound.
type lumpAscent struct {
	lumps
	ready bool // the table holds the best potentials, for plans within the last ceiling

	best, trial     []float64 // shifts from the base
	slope, mix      []float64
	change, heading []float64
	stepSize        float64
}

func newLumpAscent(in *instance, price []float64, ceiling float64, m *meter) *lumpAscent {
	a := &lumpAscent{}
	a.reset(in, price, ceiling, m)
	for _, vector := range []*[]float64{&a.best, &a.trial, &a.slope, &a.mix, &a.change, &a.heading} {
		*vector = make([]float64, len(a.base))
	}
	return a
}

// climb works on the potentials while the work lasts, and returns a bound that
// holds for all plans within ceiling. The table must be laid out.
func (a *lumpAscent) climb(ceiling float64, m *meter) float64 {
	before := m.used
	bound := a.evaluate(a.best, m)
	if a.ready = !m.spent(); !a.ready {
		return 0
	}
	perFill := m.used - before
	if bound <= ceiling {
		a.imbalance(a.mix, m)
	}
	if a.stepSize == 0 {
		a.stepSize = firstLumpStep * (ceiling + 1 - bound)
	}
	mixCost, atBest := bound-dot(a.mix, a.best), true
	for bound <= ceiling && m.left() > 3*perFill && !m.spent() {
		a.steer(a.mix, a.heading)
		for i, shift := range a.best {
			a.trial[i] = shift + a.stepSize*a.heading[i]
		}
		promised := mixCost + dot(a.mix, a.trial) - bound
		value := a.evaluate(a.trial, m)
		if m.spent() {
			break // the table is half filled
		}
		if value > ceiling {
			copy(a.best, a.trial)
			return value
		}
		if atBest = value > bound; atBest {
			copy(a.best, a.trial)
		}
		a.imbalance(a.slope, m)
		mixCost += a.blend(promised+bound-value) * (value - dot(a.slope, a.trial) - mixCost)
		switch gain := value - bound; {
		case gain > goodStep*promised:
			a.stepSize *= stepAfterGood
		case gain > 0:
			a.stepSize *= lumpStepAfterFair
		case -gain > badLumpStep*promised:
			a.stepSize *= stepAfterBad
		}
		bound = max(bound, value)
	}
	if !atBest {
		a.evaluate(a.best, m)
	}
	a.ready = !m.spent()
	return bound
}

// evaluate fills the table at these shifts, and returns its bound less a margin for rounding.
func (a *lumpAscent) evaluate(shift []float64, m *meter) float64 {
	var size float64
	for i, base := range a.base {
		a.potential[i] = base + shift[i]
		size += math.Abs(shift[i])
	}
	m.add(12 * len(a.base))
	// The prices' margin covers sums of the size of the costs; this adds one for the shifts.
	a.shiftMargin = a.in.margin(a.prices.price, size)
	return a.fill(m) - a.shiftMargin
}

// blend mixes in the latest slope, which showed the mix to overstate the bound by miss, and returns its share.
func (a *lumpAscent) blend(miss float64) float64 {
	for i, slope := range a.slope {
		a.change[i] = slope - a.mix[i]
	}
	a.steer(a.change, a.heading)
	share := mixShare(miss, a.stepSize*dot(a.change, a.heading))
	for i, change := range a.change {
		a.mix[i] += share * change
	}
	return share
}

// steer turns a slope into a direction. Besides each potential's own slope, a
// slot that the path leaves uncovered raises all potentials before it, in
// every mode: that is the price of the slot, which is what mostly needs to move.
func (a *lumpAscent) steer(slope, heading []float64) {
	for k, c := range a.in.customers {
		chains := a.of(int32(k))
		var uncovered, sum float64
		for s := int(c.first); s < int(c.end); s++ {
			for _, ch := range chains {
				uncovered += slope[ch.at+s]
			}
			heading[s] = uncovered // the first chain's entry serves as scratch
		}
		for s := int(c.end) - 1; s >= int(c.first); s-- {
			sum += coverWeight * heading[s]
			for _, ch := range chains {
				heading[ch.at+s] = sum + slope[ch.at+s]
			}
		}
	}
}
