// Package improve makes a plan cheaper by large neighbourhood search (Shaw 1998).
//
// It frees some orders around a random moment and holds the rest of the plan
// fixed. What remains is the same problem with earlier due times, which it solves
// with prices and a narrow sweep. It keeps the change unless that costs more.
package improve

import (
	"math/rand/v2"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep"
	"batchplan/planner/internal/work"
)

// worker is one worker's means to solve subproblems of a plan.
type worker struct {
	neighbourhood neighbourhood
	sub           subproblem
	ascent        lagrange.Ascent
	sweep         sweep.Sweep
}

// solve looks for a plan for w.subproblem that costs less than toBeat.
func (w *worker) solve(toBeat int64, width int, memory int64, m *work.Meter) sweep.Result {
	in := &w.sub.in
	if in.Hopeless {
		return sweep.Result{Bound: toBeat}
	}
	w.ascent.Run(in, in.Whole(), &w.sub.prices, lagrange.Climb{Steps: ascentSteps, StepSize: lagrange.WarmStepSize, Enough: float64(toBeat)}, m)
	return w.sweep.Run(in, sweep.Settings{
		Prices: &w.sub.prices, ToBeat: toBeat, Width: width, Tables: priceTables,
		Refills: true, Repricing: repricingShare, Workers: 1, Memory: memory,
	}, m)
}

// Improver makes a plan cheaper by solving small subproblems of it, one after another.
type Improver struct {
	workers []worker // per worker
	prices  *lagrange.Prices
	memory  int64 // per subproblem
	tried   uint64
}

// New returns an improver that is guided by these prices, whatever they are when it runs.
func New(prices *lagrange.Prices, workers int, memory int64) *Improver {
	return &Improver{workers: make([]worker, min(workers, subproblemsPerRound)), prices: prices, memory: memory / subproblemsPerRound}
}

// subproblemsPerRound is fixed, so that the result does not depend on the number of workers.
const subproblemsPerRound = 8

// attempt is one subproblem's search for a change.
type attempt struct {
	change slotted.Change
	meter  *work.Meter
}

// Improve works on s until the work is spent or its cost reaches floor.
func (im *Improver) Improve(s *slotted.Solution, floor int64, m *work.Meter) {
	var attempts [subproblemsPerRound]attempt
	// A round is not begun unless there is work for it.
	for s.Cost > floor && !m.Spent() && m.Left() > leastRoundWork {
		first := im.tried
		im.tried += subproblemsPerRound
		work.InParallel(len(im.workers), subproblemsPerRound, func(worker, i int) {
			attempts[i].meter = m.Share(mostSubproblemWork)
			attempts[i].change = im.try(&im.workers[worker], s, first+uint64(i), attempts[i].meter)
		})
		for _, a := range attempts {
			m.Collect(a.meter)
			// The subproblems were all cut from the same plan, so one change can spoil the next.
			if before := s.Cost; a.change != nil && (!s.Apply(a.change, m) || s.Cost > before) {
				s.Undo()
			}
		}
	}
}

func (im *Improver) try(w *worker, s *slotted.Solution, number uint64, m *work.Meter) slotted.Change {
	w.neighbourhood.rng = rand.New(rand.NewPCG(number, 0x5eed))
	w.sub.reset(s)
	w.neighbourhood.around(&w.sub, w.neighbourhood.rng.Int32N(int32(len(s.In.Turns))), subproblemSize, im.prices, m)
	w.sub.build(im.prices, m)
	if len(w.sub.in.Orders) == 0 {
		return nil
	}
	result := w.solve(w.sub.cost, beamWidth, im.memory, m)
	if result.BatchOf == nil {
		return nil
	}
	return w.sub.changeFor(result.BatchOf)
}
