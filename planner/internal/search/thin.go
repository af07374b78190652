package search

import (
	"math"
	"slices"
)

// thin keeps the nodes with the least bounds, and lowers the cutoff to theirs.
func (s *sweep) thin() {
	pages, least := s.pages(), infinity
	s.values = s.values[:0]
	for _, p := range pages {
		for i := range p.nodes {
			bound := p.nodes[i].bound
			if s.values = append(s.values, bound); bound < least {
				least = bound
			}
		}
	}
	q := quotaOf(s.values, s.width)
	s.cutoff, s.lowest, s.lift = q.limit, min(s.lowest, q.limit), (q.limit-least)*firstLift
	if !s.refills {
		// The sweep's bound is now at most q.limit rounded up, so a node above
		// the whole number before that can add nothing to what it shows.
		s.cutoff = min(math.Ceil(q.limit)-1, math.Nextafter(q.limit, -infinity))
		q = quota{limit: s.cutoff, ties: s.width}
	}
	for _, p := range pages {
		p.filter(s.lanes, func(_ *group, _ []state, nodes []node) []node {
			return slices.DeleteFunc(nodes, func(n node) bool { return !q.admits(n.bound) })
		})
	}
	s.repack()
	s.meter.add(100 + len(s.values)*(30+s.lanes/8) + 2*int(s.to-s.from))
}

// workersFor returns how many workers are worth starting for that many nodes.
func (s *sweep) workersFor(nodes int) int { return min(s.workers, 1+nodes/2048) }
