package general

import (
	"math"

	"batchplan/planner/internal/general/anneal"
	"batchplan/planner/internal/general/proof"
	"batchplan/planner/internal/work"
)

// provable is the number of orders up to which a proof is likely enough to get half of the work, and not a quarter.
const provable = 128

// run cools the best plan once, or the draft, with that much work, of which the prover gets a part.
// It returns the cost of the run's own best plan, or the largest number if it found none.
func (s *search) run(heat anneal.Heat, length int64) int64 {
	found := int64(math.MaxInt64)
	if s.over() {
		return found
	}
	plan, cost := s.result.Plan, s.result.Cost
	if s.draft != nil {
		plan, cost = s.draft, s.draftCost
	}
	end, last := s.budget.Used()+length, length >= s.budget.left()
	length -= s.proversPart(length)
	chains, stages := s.annealer.Begin(plan, cost, heat, length, s.budget.Meter)
	for stage := 0; stage < stages && !s.over(); stage++ {
		s.annealer.Prepare(float64(stage)/float64(stages-1), s.budget.Meter)
		left := s.budget.left()
		if !last {
			left = min(left, end-s.budget.Used())
		}
		s.stage(chains, left/int64(stages-stage), func(chain int, meter *work.Meter) {
			s.annealer.Walk(chain, s.result.LowerBound, meter)
		})
		if plan, cost := s.annealer.Gather(s.budget.Meter); plan != nil {
			found = cost
			s.keep(plan, cost)
		}
		s.hearProver()
		if heat == anneal.Melting && s.result.Plan != nil {
			break
		}
	}
	if s.result.Plan != nil {
		s.draft = nil
	}
	return found
}

// descend gives that much work to the walks of dynasearch, and to the prover.
func (s *search) descend(length int64) {
	const stages = 8
	for stage := 0; stage < stages && !s.over(); stage++ {
		s.stage(len(s.walks), length/stages, func(i int, meter *work.Meter) {
			s.walks[i].Offer(s.result.Plan, s.result.Cost)
			s.walks[i].Run(s.result.LowerBound, meter)
		})
		for _, walk := range s.walks {
			s.keep(walk.Best())
		}
		s.hearProver()
	}
}

// proversPart returns the prover's part of that much work.
func (s *search) proversPart(length int64) int64 {
	switch {
	case s.prover == nil:
		return 0
	case !s.proofInSight():
		return length / 16
	case len(s.table.Problem.Orders) <= provable:
		return length / 2
	}
	return length / 4
}

// stage runs the prover and the chains side by side. Their number is even, and
// the shares are such that the tasks fall into two equal halves, for two cores.
func (s *search) stage(chains int, length int64, walk func(chain int, meter *work.Meter)) {
	proving := s.proversPart(length)
	shares := []*work.Meter{s.budget.Share(proving)}
	for i := range chains {
		share := length / int64(chains)
		if proving == length/2 {
			share /= 2
		} else if i%2 == 1 {
			share -= proving / int64(chains/2)
		}
		shares = append(shares, s.budget.Share(share))
	}
	work.InParallel(s.opt.Workers, len(shares), func(_, task int) {
		switch {
		case task > 0:
			walk(task-1, shares[task])
		case proving > 0 && s.result.Plan == nil:
			s.prover.Run(shares[0], proof.NoPlan)
		case proving > 0:
			s.prover.Run(shares[0], s.result.Cost)
		}
	})
	for _, share := range shares {
		s.budget.Collect(share)
	}
}

// hearProver takes over what the prover has found.
func (s *search) hearProver() {
	if s.prover == nil {
		return
	}
	if plan, cost := s.prover.Plan(); plan != nil && (s.result.Plan == nil || cost < s.result.Cost) {
		s.offer(plan)
	}
	s.result.Impossible = s.prover.Impossible()
	if bound := s.prover.Bound(); bound > s.result.LowerBound && !s.result.Impossible {
		s.result.LowerBound = bound
		s.report()
	}
	if s.prover.Done() {
		s.prover = nil
	}
}
