package search

import "math"

// solos is how the sweeps for one customer have fared. A sweep's window is its
// cutoff less the price bound.
type solos struct {
	solo
	window, work float64 // of the last one, had it finished
	cleared      float64 // the highest cutoff of one that finished
}

// sweepAlone widens the window of the sweep for one customer for as long as the work should suffice.
func (r *rounds) sweepAlone(m *meter) {
	for last := &r.solos; !r.proved() && !m.spent(); {
		ceiling := ceilingBelow(r.best.cost)
		if c := &r.in.customers[0]; c.mayRide {
			ceiling += float64(c.lateDelivery)
		}
		window := firstWindow * (ceiling - r.priceBound)
		if last.work > 0 {
			window = last.window * min(math.Pow(float64(m.left())/last.work, 1.0/windowExponent), mostWidening)
		}
		cutoff := min(r.priceBound+max(window, 1), ceiling)
		if cutoff <= last.cleared || cutoff < ceiling && window < leastWidening*(last.cleared-r.priceBound) {
			return
		}
		before := m.used
		result := last.run(r.in, r.price, cutoff, r.opt.Memory/2, m)
		last.window, last.work = cutoff-r.priceBound, float64(m.used-before)/max(result.done, 0.1)
		if result.best != nil && result.best.cost < r.best.cost {
			r.best = result.best
		}
		if r.raiseBound(result.bound); result.done < 1 {
			return
		}
		last.cleared = cutoff
	}
}
