package sweep

import (
	"math"
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/sweep/label"
)

// trimBeam keeps the labels with the least bounds, and lowers the cutoff to theirs.
func (s *Sweep) trimBeam() {
	blocks, least := s.pool.Blocks(), infinity
	s.values = s.values[:0]
	for _, p := range blocks {
		for i := range p.Labels {
			bound := p.Labels[i].Bound
			if s.values = append(s.values, bound); bound < least {
				least = bound
			}
		}
	}
	q := scratch.QuotaOf(s.values, s.set.Width)
	s.cutoff, s.lowest, s.lift = q.Limit, min(s.lowest, q.Limit), (q.Limit-least)*firstLift
	if !s.set.Refills {
		// The sweep's bound is now at most q.limit rounded up, so a label above
		// the whole number before that can add nothing to what it shows.
		s.cutoff = min(math.Ceil(q.Limit)-1, math.Nextafter(q.Limit, -infinity))
		q = scratch.Quota{Limit: s.cutoff, Ties: s.set.Width}
	}
	for _, p := range blocks {
		p.Filter(func(_ *label.Group, _ []label.State, labels []label.Label) []label.Label {
			return slices.DeleteFunc(labels, func(n label.Label) bool { return !q.Admits(n.Bound) })
		})
	}
	s.pool.Repack()
	s.meter.Add(100 + len(s.values)*(30+s.keySize/8) + 2*s.pool.Span())
}

// workersFor returns how many workers are worth starting for that many labels.
func (s *Sweep) workersFor(labels int) int { return min(s.set.Workers, 1+labels/2048) }
