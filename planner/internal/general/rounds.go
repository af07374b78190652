package general

import (
	"math"

	"batchplan/planner/internal/general/anneal"
	"batchplan/planner/internal/work"
)

var K = anneal.K

const (
	firstEffort = 20_000 // the first round's work for each order: a few hundred moves
	growth      = 4      // of each round over the one before
)

// over reports whether there is nothing left to find, or no work to find it with.
func (s *search) over() bool {
	return s.result.Proved() || s.result.Impossible || s.budget.Spent() || s.budget.left() <= 0
}

// rounds makes runs of growing length. The short ones give a good plan early,
// and settle small problems. A given start is likely to be better than what a
// hot run can reach with little work, so it is also mended by warm ones.
func (s *search) rounds(started bool) {
	if s.over() {
		return
	}
	s.annealer = anneal.New(s.table)
	orders := int64(len(s.table.Problem.Orders))
	length := firstEffort * orders
	if started {
		s.run(anneal.Warm, s.fit(length))
	}
	for watch := (patience{orders: orders}); !s.over(); length = min(length*growth, math.MaxInt64/64) {
		if s.result.Plan == nil {
			s.run(anneal.Warm, s.fit(length)/4)
		}
		if s.result.Plan == nil {
			s.run(anneal.Melting, s.fit(length)/2)
		}
		before := s.result
		found := s.run(anneal.Hot, s.fit(length))
		if started && found > before.Cost {
			s.run(anneal.Warm, s.fit(length))
		}
		// Whoever gives more than the usual work is waiting for a proof.
		hopeful := s.prover != nil && (s.opt.Work > work.Default || s.budget.Used() < work.Default/10 || closing(before, s.result))
		if watch.exhausted(before, s.result, found, length) && !hopeful {
			return
		}
	}
}

// fit returns the length of the next run: all that is left, if a longer one could not follow.
func (s *search) fit(length int64) int64 {
	if left := s.budget.left(); left/(growth+1) < length {
		return left
	}
	return length
}
