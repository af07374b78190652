package sweep

import "batchplan/planner/internal/search/sweep/trail"

// limits is what a sweep knows of its own work and size. Narrowing never makes
// a result wrong: it only lowers the bound that the sweep can show.
type limits struct {
	firstWidth int
	hurryAt    int64 // the work left at which to narrow sharply
	hurried    int   // the live labels when that first happened
	roomFor    int   // the width that memory allows
	crowded    bool  // and that has narrowed the sweep
}

// fittingWidth returns about the width that the work done would have paid for throughout.
func (s *Sweep) fittingWidth() int {
	if s.hurried > 0 {
		return max(1, min(s.firstWidth, s.hurried)/hurriedBy)
	}
	return min(s.firstWidth, s.roomFor)
}

// A sweep's memory is shared out so: half for the labels, a quarter for the
// trail, and the rest for price tables, move lists and scratch.

// hurry narrows the sweep when its work or its memory is running out.
func (s *Sweep) hurry() {
	if s.meter.Left() < s.hurryAt {
		s.hurried = max(s.hurried, s.peak/2, 1)
		s.set.Width, s.hurryAt = max(1, min(s.set.Width, s.pool.Live)/4), s.hurryAt/2
	}
	// Twice the width may be live while about as much again is being expanded.
	if bytes := s.pool.Bytes(s.waitingLabels); bytes > s.set.Memory/8 {
		if fits := max(1, int(float64(s.pool.Live+s.waitingLabels)*float64(s.set.Memory/6)/float64(bytes))); fits < s.set.Width && s.pool.Live > 2*fits {
			s.narrowTo(fits)
		}
	}
}

func (s *Sweep) narrowTo(width int) { s.set.Width, s.roomFor, s.crowded = width, width, true }

// tidy shortens the trail now and then, and reports whether the sweep fits its memory.
func (s *Sweep) tidy() bool {
	limit := trail.Limit(s.set.Memory)
	for s.trail.Size() > min(s.compactAt, limit*3/4) {
		s.meter.Add(2*s.trail.Size() + 10*s.pool.Live)
		s.trail.Compact(s.pool.Links)
		s.compactAt = 1<<16 + 2*s.trail.Size() + 4*s.pool.Live
		if s.trail.Size() > limit/2 {
			if s.pool.Live <= 1 {
				return false
			}
			s.narrowTo(min(s.set.Width, s.pool.Live/2))
			s.trimBeam()
		}
	}
	return s.bounds.riderBytes() <= s.set.Memory/8
}
