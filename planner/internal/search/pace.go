package search

import "math"

// pacer is what a sweep knows of its own speed and size. Narrowing never makes
// a result wrong: it only lowers the bound that the sweep can show.
type pacer struct {
	began      int64 // the meter's reading
	firstWidth int
	turn       int32
	area       float64 // the width, summed over the turns so far
	hurryAt    int64   // the work left at which to narrow sharply
	hurried    int     // the live nodes when that first happened
	roomFor    int     // the width that memory allows
	crowded    bool    // and that has narrowed the sweep
}

// pace spreads the work that is left evenly over the turns that are left.
func (s *sweep) pace(turn int32) {
	s.area += float64(s.width) * float64(turn-s.turn)
	s.turn = turn
	used, turnsLeft := float64(s.meter.used-s.began), float64(len(s.in.turns))-float64(turn)
	// The first turns say little, as the nodes are still few.
	if s.pacesItself && (used > float64(s.meter.left())/16 || int(turn) > len(s.in.turns)/4) && turn > 0 {
		fits := paceAim * float64(s.meter.left()) / used * s.area / turnsLeft
		s.width = max(1, int(min(fits, 4*float64(s.firstWidth), float64(s.roomFor))))
	}
}

// fittingWidth returns about the width that the work done would have paid for throughout.
func (s *sweep) fittingWidth() int {
	switch {
	case s.pacesItself:
		return max(1, int(s.area/float64(s.turn+1)))
	case s.hurried > 0:
		return max(1, min(s.firstWidth, s.hurried)/hurriedBy)
	}
	return min(s.firstWidth, s.roomFor)
}

// A sweep's memory is shared out so: half for the nodes, a quarter for the
// trail, and the rest for price tables, menus and scratch.

// hurry narrows the sweep when its work or its memory is running out.
func (s *sweep) hurry() {
	if !s.pacesItself && s.meter.left() < s.hurryAt {
		s.hurried = max(s.hurried, s.peak/2, 1)
		s.width, s.hurryAt = max(1, min(s.width, s.live)/4), s.hurryAt/2
	}
	// Twice the width may be live while about as much again is being expanded.
	if bytes := s.bytes(s.waitingNodes); bytes > s.memory/8 {
		if fits := max(1, int(float64(s.live+s.waitingNodes)*float64(s.memory/6)/float64(bytes))); fits < s.width && s.live > 2*fits {
			s.narrowTo(fits)
		}
	}
}

func (s *sweep) narrowTo(width int) { s.width, s.roomFor, s.crowded = width, width, true }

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
			s.narrowTo(min(s.width, s.live/2))
			s.thin()
		}
	}
	return s.bounds.riderBytes() <= s.memory/8
}
