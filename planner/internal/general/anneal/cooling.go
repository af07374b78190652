package anneal

import "math"

// cooling is the course of a run's temperature and ramp. Both fall
// geometrically, over most of the run, to a knee. There the plan has found its
// shape, and it is quenched while the ramp closes, so that the last stages see the true costs.
type cooling struct {
	first, knee, last float64 // temperatures
	widest, narrow    float64 // the ramp at the start and at the knee
}

// The shares of a run at which it passes the knee, and at which the ramp is gone.
const (
	kneeAt   = 0.78
	closedAt = 0.95
)

// Temperatures, in mild worsenings, and ramps, as shares of the widest. They were found by trial.
const (
	firstHeat, kneeHeat, lastHeat, warmHeat = 0.8, 0.085, 0.007, 0.04
	kneeRamp, warmRamp                      = 0.17, 0.1
)

// newCooling returns the course for a heat. The unit is what a mild worsening
// costs, and effort is a chain's work for each order.
func (b *book) newCooling(heat Heat, unit, fine, effort float64) cooling {
	widest := float64(b.widest)
	switch heat {
	case Warm:
		return cooling{warmHeat * unit, warmHeat / 2 * unit, lastHeat * unit, warmRamp * widest, warmRamp / 2 * widest}
	case Melting:
		return cooling{fine, fine / 25, fine / 50, 0, 0}
	}
	// A large book has finer details, which set at a lower heat and soon mend an overrun.
	detail := min(3, max(1, math.Cbrt(float64(len(b.fixed))/80)))
	knee := kneeHeat / detail
	// A short run cannot rebuild what great heat would melt.
	first := max(2*knee, firstHeat*min(1, math.Pow(effort/chainEffort, 0.25)))
	return cooling{first * unit, knee * unit, lastHeat * unit, widest, kneeRamp * detail * widest}
}

// at returns the temperature and the ramp when that share of the run is done.
func (c cooling) at(done float64) (temperature float64, ramp int64) {
	if done < kneeAt {
		return between(c.first, c.knee, done/kneeAt), int64(between(c.widest, c.narrow, done/kneeAt))
	}
	return between(c.knee, c.last, (done-kneeAt)/(1-kneeAt)), int64(c.narrow * max(0, closedAt-done) / (closedAt - kneeAt))
}

func between(from, to, share float64) float64 { return math.Pow(from, 1-share) * math.Pow(to, share) }
