// Package search finds the cheapest plan, and proves it so where it can.
//
// Some cheapest plan runs its on-time batches in order of deadline, and cuts
// each customer's on-time orders into consecutive runs in due order. A plan is
// then feasible if, for every due time, the batches with a deadline up to it
// fit. Those conditions are all that ties the customers together.
//
// The search has three parts, which take turns with ever more work:
//
//   - The ascent puts a price on machine time in place of those conditions.
//     That gives a lower bound, for the whole book and for any partial plan.
//   - The sweep is a branch and bound over the slots in due order, which merges
//     partial plans with the same orders left. Kept narrow it finds plans;
//     when it never has to drop a node for lack of width, it is a proof.
//   - The improver frees a small part of the best plan and sweeps that.
package search

import (
	"context"
	"math"
	"time"

	"batchplan/planner/internal/model"
)

// DefaultWork takes about ten seconds on two cores.
const DefaultWork = 15_000_000_000

// Options say what a search may use. The number of workers changes no result.
type Options struct {
	Workers  int
	Memory   int64                   // bytes
	Progress func(cost, bound int64) // may be nil
}

// sweepSettings give a wider sweep more price tables, as it has more nodes to spread their cost over.
func (opt Options) sweepSettings(price []float64, toBeat int64, width int, refills bool) sweepSettings {
	return sweepSettings{
		price: price, toBeat: toBeat, width: width, refills: refills,
		tables: int(min(mostTables, fewestTables*math.Pow(float64(width), tablesGrowth))), repricing: repricingShare,
		workers: opt.Workers, memory: opt.Memory,
	}
}

// Search holds the best plan and bound found so far for one problem.
type Search struct {
	problem *model.Problem
	opt     Options
	in      *instance
	best    *solution
	bound   int64
	price   []float64
	used    int64 // work

	ascent     ascent
	priceBound float64
	idleClimbs int
	sweep      sweep
	improver   improver
	lumps      *lumpAscent // nil until there is work enough for it
	lumpRows   int64       // in one filling of its table
	beam       pacing
	proof      pacing
}

// pacing is what the last sweep of one kind cost, from which to size the next.
type pacing struct {
	width  int
	work   int64
	toBeat int64
	capped bool // memory allows no wider one
}

// New prepares a search from a valid plan for p.
func New(p *model.Problem, start model.Plan, opt Options) *Search {
	s := &Search{problem: p, opt: opt, in: newInstance(p)}
	s.best = solutionOf(s.in, p.Rule, start)
	s.price, s.lumpRows = s.in.firstPrices(), int64(rowsPerOrder*len(p.Orders))
	s.improver = improver{workshops: make([]workshop, min(opt.Workers, partsPerRound)), price: s.price, memory: opt.Memory / 4 / partsPerRound}
	for _, c := range s.in.customers {
		s.bound += c.delivery // each has orders, so gets a delivery
	}
	return s
}

// Result returns the best plan and bound so far.
func (s *Search) Result() model.Result {
	return model.Result{Plan: s.best.plan(s.problem), Cost: s.best.cost, LowerBound: s.bound}
}

// Work returns the work done so far.
func (s *Search) Work() int64 { return s.used }

// Offer replaces the best plan with this valid one if that is cheaper, and reports whether it was.
func (s *Search) Offer(plan model.Plan) bool {
	taken := false
	// Under the Shared rule an order counted late can turn out to be on time,
	// so a plan is read again until its cost is just what the checker counts.
	for offered := solutionOf(s.in, s.problem.Rule, plan); offered.cost < s.best.cost; taken = true {
		s.best = offered
		offered = solutionOf(s.in, s.problem.Rule, offered.plan(s.problem))
	}
	return taken
}

func (s *Search) proved() bool { return s.bound >= s.best.cost }

// Run searches until the best plan is proved, ctx ends or about that much work is done.
func (s *Search) Run(ctx context.Context, work int64) {
	m, began := newMeter(ctx, work), time.Now()
	// With a deadline, the work left is judged from the pace so far.
	left := func() int64 {
		deadline, timed := ctx.Deadline()
		if !timed {
			return m.left()
		}
		return int64(min(float64(m.left()), float64(m.used)*time.Until(deadline).Seconds()/time.Since(began).Seconds()))
	}
	step := func(do func(*meter), work int64) {
		if !s.proved() && !m.spent() {
			share := m.share(work)
			do(share)
			m.used += share.used
			s.report()
		}
	}
	s.report()
	step(s.shapePrices, work/8)
	step(func(m *meter) { s.climb(firstSteps, firstStepSize, m) }, work/8)
	step(func(m *meter) { s.run(&s.beam, firstWidth, true, m) }, work/2)
	step(func(m *meter) {
		s.climb(int(moreSteps+stepsPerRootLevel*math.Sqrt(float64(len(s.in.dues)))), laterStepSize, m)
	}, left()/5)
	for round := int64(firstRound * float64(m.used+100_000)); !s.proved() && !m.spent(); round = min(round, math.MaxInt64/8) * int64(roundGrowth) {
		if rest := left(); rest < 2*round {
			round = max(rest, m.used/100, 1_000_000)
		}
		m.used += round / 100 // so that even rounds with nothing to do come to an end
		share := func(of float64) int64 { return int64(float64(round) * of) }
		step(s.refinePrices, share(climbShare))
		step(s.tighten, share(lumpShare))
		step(func(m *meter) { s.widen(&s.beam, true, m) }, share(beamShare))
		step(func(m *meter) { s.improver.improve(s.best, s.bound, m) }, share(improveShare))
		step(func(m *meter) { s.widen(&s.proof, false, m) }, share(1-lumpShare-beamShare-improveShare))
	}
	s.settle()
	s.used += m.used
	s.sweep, s.lumps = sweep{}, nil // their memory can be large
}

func (s *Search) report() {
	if s.opt.Progress != nil {
		s.opt.Progress(s.best.cost, s.bound)
	}
}

// shapePrices finds the prices' overall shape, if batches may span very many due times.
func (s *Search) shapePrices(m *meter) {
	for knots := 4; knots <= 40 && len(s.in.dues) > levelsPerCustomer*len(s.in.customers); knots *= 3 {
		how := climbing{steps: firstSteps, stepSize: firstStepSize, knots: knots, enough: infinity, workers: s.opt.Workers}
		s.ascent.climb(s.in, s.in.outlook(), s.price, how, m)
	}
}

func (s *Search) climb(steps int, stepSize float64, m *meter) {
	cost := float64(s.best.cost)
	s.priceBound = s.ascent.climb(s.in, s.in.outlook(), s.price, climbing{steps: steps, stepSize: stepSize, enough: cost - 0.5, workers: s.opt.Workers}, m)
	s.raiseBound(s.priceBound - s.in.margin(s.price, cost))
}

// refinePrices climbs on until that has twice gained next to nothing.
func (s *Search) refinePrices(m *meter) {
	if s.idleClimbs >= 2 {
		return
	}
	before, gap := s.priceBound, float64(s.best.cost)-s.priceBound
	s.climb(int(moreSteps+stepsPerRootLevel*math.Sqrt(float64(len(s.in.dues)))), laterStepSize, m)
	switch gain := s.priceBound - before; {
	case gain > gap/10:
		s.lumps = nil // its potentials were made for the old prices
	case gain < gap/100 && !m.spent():
		s.idleClimbs++
	}
}

// raiseBound takes in a bound on the plans cheaper than the best. Costs are whole numbers, so it rounds up.
func (s *Search) raiseBound(bound float64) {
	if bound = math.Ceil(bound); bound > ceilingBelow(s.best.cost) {
		s.bound = s.best.cost
	} else {
		s.bound = max(s.bound, int64(max(bound, 0)))
	}
}

// tighten works on the lumps bound, with as fine a table as leaves work for enough steps.
func (s *Search) tighten(m *meter) {
	cells := func() int {
		affordable := 8 * m.left() / (s.lumpRows * int64(lumpSteps*lumpCellWork))
		return int(min(affordable, int64(mostCells), s.opt.Memory/256/int64(len(s.in.turns))))
	}
	if cells() < fewestCells {
		return
	}
	ceiling := ceilingBelow(s.best.cost)
	if s.lumps == nil {
		s.lumps = newLumpAscent(s.in, s.price, ceiling, m)
	}
	s.lumps.ready = false
	if s.lumpRows = 1 + s.lumps.ruleOut(ceiling, m); cells() >= fewestCells && !m.spent() {
		s.lumps.layOut(cells(), int64(min(lookBackBatches*s.best.typicalBatch(), math.MaxInt64/2)))
		s.raiseBound(s.lumps.climb(ceiling, m))
	}
}

// widen runs the widest sweep that the work allows, if that can show anything new.
func (s *Search) widen(last *pacing, refills bool, m *meter) {
	if last.width == 0 {
		*last = s.beam
	}
	// Sweeps that refill must reach the end, so they aim a little lower.
	aim := proofAim
	if refills {
		aim = beamAim
	}
	width := int(min(float64(last.width)*aim*float64(m.left())/float64(last.work+1), widest))
	if last.capped {
		width = min(width, last.width)
	}
	if width > last.width || width > last.width/2 && s.best.cost < last.toBeat {
		s.run(last, width, refills, m)
	}
}

func (s *Search) run(last *pacing, width int, refills bool, m *meter) {
	settings := s.opt.sweepSettings(s.price, s.best.cost, width, refills)
	if s.lumps != nil && s.lumps.ready {
		settings.lumps = &s.lumps.lumps
	}
	result := s.sweep.run(s.in, settings, m)
	*last = pacing{width: width, work: m.used, toBeat: s.best.cost, capped: result.crowded}
	if result.host != nil {
		s.best = newSolution(s.in, result.host)
	}
	s.bound = max(s.bound, result.bound)
}

// settle makes the best plan's cost just what the checker will count.
func (s *Search) settle() {
	if s.problem.Rule == model.Shared {
		s.Offer(s.best.plan(s.problem))
	}
}
