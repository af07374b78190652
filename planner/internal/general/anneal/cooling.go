package anneal

import "math"

// cooling is the course of a run's temperature and ramp.
type cooling struct {
	first, last float64
	widest      int64
}

// newCooling returns the course for a heat. The unit is what a mild worsening
// costs, and effort is a chain's work for each order.
func newCooling(heat Heat, unit, fine float64, widest int64, effort float64) cooling {
	switch heat {
	case Warm:
		return cooling{K("wt0", 0.12) * unit, K("wt1", 0.03) * unit, int64(float64(widest) * K("ww", 0.1))}
	case Melting:
		return cooling{fine, fine / 50, 0}
	}
	// A short run cannot rebuild what great heat would melt.
	first := min(K("tmax", 0.9), max(0.1, K("t0", 0.6)*math.Pow(effort/5e5, K("te", 0.3))))
	return cooling{first * unit, K("t1", 0.04) * unit, widest}
}

// at returns the temperature and the ramp when that share of the run is done.
// The temperature falls geometrically. The ramp halves, and then closes, so
// that the last stages see the true costs.
func (c cooling) at(done float64) (temperature float64, ramp int64) {
	closing, closed := K("closing", 0.75), K("closed", 0.94)
	width := math.Pow(K("wr", 0.5), done) * max(0, min(1, (closed-done)/(closed-closing)))
	return c.first * math.Pow(c.last/c.first, done), int64(width * float64(c.widest))
}
