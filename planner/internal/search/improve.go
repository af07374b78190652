package search

import "math/rand/v2"

// workshop is one worker's means to solve parts of a plan.
type workshop struct {
	picker picker
	part   part
	ascent ascent
	sweep  sweep
}

// solvePart looks for a plan for w.part that costs less than toBeat.
func (w *workshop) solvePart(toBeat int64, width int, memory int64, m *meter) sweepResult {
	in := &w.part.in
	if in.hopeless {
		return sweepResult{bound: toBeat}
	}
	w.ascent.climb(in, in.outlook(), w.part.price, climbing{steps: partSteps, stepSize: warmStepSize, enough: float64(toBeat)}, m)
	return w.sweep.run(in, sweepSettings{
		price: w.part.price, toBeat: toBeat, width: width, tables: partTables,
		refills: true, repricing: partRepricing, workers: 1, memory: memory,
	}, m)
}

// improver makes a plan cheaper by solving small parts of it, one after another.
type improver struct {
	workshops []workshop // per worker
	price     []float64
	memory    int64 // per part
	tried     uint64
}

// partsPerRound is fixed, so that the result does not depend on the number of workers.
const partsPerRound = 8

// attempt is one part's search for a change.
type attempt struct {
	change change
	meter  *meter
}

// improve works on s until the work is spent or its cost reaches floor.
func (im *improver) improve(s *solution, floor int64, m *meter) {
	var attempts [partsPerRound]attempt
	// A round is not begun unless there is work for it.
	for s.cost > floor && !m.spent() && m.left() > leastRoundWork {
		first := im.tried
		im.tried += partsPerRound
		inParallel(len(im.workshops), partsPerRound, func(worker, i int) {
			attempts[i].meter = m.share(mostPartWork)
			attempts[i].change = im.try(&im.workshops[worker], s, first+uint64(i), attempts[i].meter)
		})
		for _, a := range attempts {
			m.used += a.meter.used
			// The parts were all cut from the same plan, so one change can spoil the next.
			if before := s.cost; a.change != nil && (!s.apply(a.change, m) || s.cost > before) {
				s.undo()
			}
		}
	}
}

func (im *improver) try(w *workshop, s *solution, number uint64, m *meter) change {
	w.picker.rng = rand.New(rand.NewPCG(number, 0x5eed))
	w.part.reset(s)
	w.picker.around(&w.part, w.picker.rng.Int32N(int32(len(s.in.turns))), partSize, im.price, m)
	w.part.build(im.price, m)
	if len(w.part.in.orders) == 0 {
		return nil
	}
	result := w.solvePart(w.part.cost, partWidth, im.memory, m)
	if result.host == nil {
		return nil
	}
	return w.part.changeFor(result.host)
}
