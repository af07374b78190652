package search

import (
	"math"

	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep"
	"batchplan/planner/internal/work"
)

// deepening proves by iterative deepening (Korf 1985): a sweep of any width
// either finds the cheapest plan or shows that none lies below its target, and
// the target rises as the work allows. A sweep that knows its cutoff from the
// start does a small part of the work of one that comes down to it.
type deepening struct {
	target   int64   // of the last sweep that finished
	work     float64 // of that sweep
	growth   float64 // of the logarithm of the work, per unit of cost
	failures int
}

// next returns the target after the last for which that much work should suffice.
func (d *deepening) next(floor, bound, ceiling, left int64) int64 {
	if d.work == 0 {
		return bound + max(1, (ceiling-bound)/firstTargetShare>>(2*d.failures))
	}
	growth := max(d.growth, leastExponent/float64(max(d.target-floor, 1)))
	affordable := math.Log(float64(left) / d.work)
	if growth*float64(ceiling-d.target) < min(affordable+math.Log(proofDaring), math.Log(proofDaring*mostDeepening)) {
		return ceiling
	}
	// The steps are even, so that the last one uses what work there is.
	affordable += math.Log(deepeningAim)
	rise := affordable / max(1, math.Ceil(affordable/math.Log(mostDeepening)))
	if rise < math.Log(leastDeepening) {
		return 0
	}
	return d.target + max(1, int64(min(rise/growth, float64(ceiling-d.target))))
}

// note learns from a sweep. One that did not finish is taken to have needed several times its work.
func (d *deepening) note(target, used int64, finished bool) {
	work := float64(used + 1)
	if !finished {
		work *= unfinishedWork
		d.failures++
	}
	if d.work > 0 {
		d.growth = max(math.Log(work/d.work)/float64(max(target-d.target, 1)), growthKept*d.growth)
	}
	if finished {
		d.target, d.work = target, work
	}
}

// prove raises the bound by deepening, until it meets the best plan or the work would not suffice.
func (r *rounds) prove(m *work.Meter) {
	for finished := true; finished && !r.proved() && !m.Spent(); {
		target := min(r.proof.next(slotted.WholeBound(r.priceBound, r.bound), r.bound, r.toBeat(), min(m.Left(), r.left()-m.Used())), r.toBeat())
		if target <= r.proof.target {
			return
		}
		before := m.Used()
		finished = r.runSweep(sweep.Settings{ToBeat: target, Width: sweep.Widest}, m).Bound >= min(target, r.toBeat())
		r.proof.note(target, m.Used()-before, finished)
		r.report()
	}
}
