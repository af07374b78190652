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

// A sweep's memory is shared out so: half for the nodes, a quarter for the
// trail, and the rest for price tables, menus and scratch.

// pace narrows the sweep so that it ends within its memory and its work.
func (s *sweep) pace() {
	if s.meter.left() < s.hurryAt {
		s.width, s.hurryAt = max(1, min(s.width, s.live)/4), s.hurryAt/2
	}
	// Twice the width may be live while about as much again is being expanded.
	if bytes := s.population.bytes(s.waitingNodes); bytes > s.memory/8 {
		if fits := max(1, int(float64(s.live+s.waitingNodes)*float64(s.memory/6)/float64(bytes))); fits < s.width && s.live > 2*fits {
			s.width, s.crowded = fits, true
		}
	}
}

// trailLimit is the most trail entries that memory and the size of a link allow.
func trailLimit(memory int64) int { return int(min(memory/32, math.MaxInt32/2)) }

// tidy shortens the trail now and then, and reports whether the sweep fits its memory.
func (s *sweep) tidy() bool {
	limit := trailLimit(s.memory)
	for len(s.trail.entries) > min(s.compactAt, limit*3/4) {
		s.meter.add(2*len(s.trail.entries) + 10*s.live)
		s.trail.compact(s.pages())
		s.compactAt = 1<<16 + 2*len(s.trail.entries) + 4*s.live
		if len(s.trail.entries) > limit/2 {
			if s.live <= 1 {
				return false
			}
			s.width, s.crowded = min(s.width, s.live/2), true
			s.thin()
		}
	}
	return s.bounds.riderBytes() <= s.memory/8
}
