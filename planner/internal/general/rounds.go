package general

import (
	"math"

	"batchplan/planner/internal/general/anneal"
	"batchplan/planner/internal/general/dynasearch"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

const (
	firstEffort = 20_000 // the first round's work for each order: a few hundred moves
	growth      = 4      // of each round over the one before
	// pairEffort times the square of the orders is the work after which more seldom finds a better plan.
	pairEffort = 600_000
	// brief is work that nobody minds waiting for: about a second.
	brief = work.Default / 10
)

// over reports whether there is nothing left to find, or no work to find it with.
func (s *search) over() bool {
	return s.result.Proved() || s.result.Impossible || s.budget.Spent() || s.budget.left() <= 0
}

// rounds makes runs of growing length. The short ones give a good plan early,
// and settle small problems. When a small problem has had the work that it
// deserves, more rounds follow only while they pay.
func (s *search) rounds(started bool) {
	if s.over() {
		return
	}
	s.annealer = anneal.New(s.table)
	if dynasearch.Takes(s.table.Problem) {
		s.walks = []*dynasearch.Walk{dynasearch.New(s.table, 0), dynasearch.New(s.table, 1)}
	}
	orders := int64(len(s.table.Problem.Orders))
	length, enough := firstEffort*orders, s.deserved(orders)
	if started {
		s.run(anneal.Warm, s.fit(length, enough))
	}
	for agreed := 0; !s.over(); {
		before := s.result
		if found := s.round(length, enough, started); before.Plan != nil && found == before.Cost {
			agreed++
		} else {
			agreed = 0
		}
		// Runs that melt the plan and come back to the same cost have likely found the least.
		settled := agreed >= 2 && s.budget.Used() >= brief && enough != work.Unlimited
		switch {
		case !settled && s.budget.Used() < enough-enough/10:
			length = min(length*growth, math.MaxInt64/64)
		case s.result.Plan != nil && !paid(before, s.result) && !s.proofInSight():
			return
		default:
			length, enough = max(length, s.budget.Used()/2), 0
		}
	}
}

// deserved returns the work for a problem's rounds, if the budget has it. Whoever
// gives more than the usual work, or a deadline in its place, wants all of it used.
func (s *search) deserved(orders int64) int64 {
	if s.opt.Work > work.Default {
		return work.Unlimited
	}
	return int64(min(pairEffort*float64(orders)*float64(orders), float64(s.opt.Work)))
}

// round makes a hot run, and returns the cost of that run's own best plan. While no plan
// keeps the promises, runs for those come first. A given start is likely to be
// better than what a hot run can reach with little work, so it is also mended by a warm one.
func (s *search) round(length, enough int64, started bool) int64 {
	if s.result.Plan == nil {
		s.run(anneal.Warm, s.fit(length, enough)/4)
	}
	if s.result.Plan == nil {
		s.run(anneal.Melting, s.fit(length, enough)/2)
	}
	if s.walks != nil {
		s.descend(s.fit(length, enough) * 2 / 3)
	}
	before := s.result.Cost
	found := s.run(anneal.Hot, s.fit(length, enough))
	if started && found > before {
		s.run(anneal.Warm, s.fit(length, enough))
	}
	return found
}

// fit returns the length of the next run: all the work that is left, or that
// is enough, if a much longer one could not follow.
func (s *search) fit(length, enough int64) int64 {
	left := s.budget.left()
	if used := s.budget.Used(); used < enough {
		left = min(left, enough-used)
	} else if length < left/2 {
		return length
	}
	if left/(2*growth) < length {
		return left
	}
	return length
}

// paid reports whether a round has gained a percent in the plan or in the bound.
func paid(before, after shop.Result) bool {
	return before.Plan == nil || max(before.Cost-after.Cost, after.LowerBound-before.LowerBound) > after.Cost/100
}

// proofInSight reports whether the prover may well end in its half of the work that is left.
func (s *search) proofInSight() bool {
	return s.prover != nil && s.prover.Hopeful(s.budget.left()/2)
}
