package search

import (
	"math"

	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/solo"
	"batchplan/planner/internal/work"
)

// soloRounds is how the sweeps for one customer have fared. A sweep's window is its
// cutoff less the price bound.
type soloRounds struct {
	solo.Sweep
	window, work float64 // of the last one, had it finished
	cleared      float64 // the highest cutoff of one that finished
}

// sweepAlone widens the window of the sweep for one customer for as long as the work should suffice.
func (r *rounds) sweepAlone(m *work.Meter) {
	for last := &r.solos; !r.proved() && !m.Spent(); {
		ceiling := slotted.CeilingBelow(r.best.Cost)
		if c := &r.in.Customers[0]; c.MayRide {
			ceiling += float64(c.LateDelivery)
		}
		window := firstWindow * (ceiling - r.priceBound)
		if last.work > 0 {
			window = last.window * min(math.Pow(float64(m.Left())/last.work, 1.0/windowExponent), mostWidening)
		}
		cutoff := min(r.priceBound+max(window, 1), ceiling)
		if cutoff <= last.cleared || cutoff < ceiling && window < leastWidening*(last.cleared-r.priceBound) {
			return
		}
		before := m.Used()
		result := last.Run(r.in, r.price, cutoff, r.opt.Memory/2, m)
		last.window, last.work = cutoff-r.priceBound, float64(m.Used()-before)/max(result.Done, 0.1)
		if result.Best != nil && result.Best.Cost < r.best.Cost {
			r.best = result.Best
		}
		if r.raiseBound(result.Bound); result.Done < 1 {
			return
		}
		last.cleared = cutoff
	}
}
