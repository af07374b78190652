package lagrange

// curve ties the prices of all levels to those of a few knots, along straight
// lines. When a batch spans hundreds of due times, prices that move one by one
// only chase its edges; a curve with few knots finds their overall shape.
type curve struct {
	dues  []int64
	knots []int // levels, from the first to the last; none if each level is its own
}

// reset places that many knots, closer together early on, where prices fall fastest.
func (c *curve) reset(dues []int64, knots int) {
	c.dues, c.knots = dues, c.knots[:0]
	if knots < 2 || knots >= len(dues) {
		return
	}
	for i := range knots {
		along := float64(i) / float64(knots-1)
		c.knots = append(c.knots, i+int(along*along*float64(len(dues)-knots)))
	}
}

func (c *curve) size() int {
	if len(c.knots) == 0 {
		return len(c.dues)
	}
	return len(c.knots)
}

// sample reads the knots' prices off the levels'.
func (c *curve) sample(levels, knots []float64) {
	if len(c.knots) == 0 {
		copy(knots, levels)
	}
	for i, level := range c.knots {
		knots[i] = levels[level]
	}
}

// spread draws the levels' prices through the knots'.
func (c *curve) spread(knots, levels []float64) {
	copy(levels, knots)
	c.eachLevel(func(level, knot int, along float64) {
		// min and max: rounding must not let a price rise.
		levels[level] = max(knots[knot+1], knots[knot]-along*(knots[knot]-knots[knot+1]))
		if level > 0 {
			levels[level] = min(levels[level], levels[level-1])
		}
	})
}

// gather shares out an amount per level among the knots on either side.
func (c *curve) gather(levels, knots []float64) {
	if len(c.knots) == 0 {
		copy(knots, levels)
		return
	}
	clear(knots)
	c.eachLevel(func(level, knot int, along float64) {
		knots[knot] += (1 - along) * levels[level]
		knots[knot+1] += along * levels[level]
	})
}

// eachLevel visits the levels in order, with the knot before each and how far it is on the way to the next.
func (c *curve) eachLevel(visit func(level, knot int, along float64)) {
	level := 0
	for knot := 0; knot+1 < len(c.knots); knot++ {
		from, to := c.dues[c.knots[knot]], c.dues[c.knots[knot+1]]
		for ; level <= c.knots[knot+1]; level++ {
			visit(level, knot, float64(c.dues[level]-from)/float64(to-from))
		}
	}
}
