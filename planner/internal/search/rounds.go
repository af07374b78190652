package search

import (
	"context"
	"math"
	"time"
)

// rounds is one Run: the parts of the search, and how each has fared.
type rounds struct {
	*Search
	ctx   context.Context
	meter *meter
	began time.Time

	ascent     ascent
	priceBound float64
	idleClimbs int

	lumps    *lumpAscent // nil until there is work enough for it
	lumpRows int64       // in one filling of its table

	sweep       sweep
	beam, proof lastSweep

	solos solos
}

// lastSweep is what the last sweep of one kind cost, from which to size the next.
type lastSweep struct {
	width   int
	work    int64
	toBeat  int64
	crowded bool // memory allows no wider one
}

// Run searches until the best plan is proved, ctx ends or about that much work is done.
func (s *Search) Run(ctx context.Context, work int64) {
	r := rounds{Search: s, ctx: ctx, meter: newMeter(ctx, work), began: time.Now(), lumpRows: int64(lumpRowsPerOrder * len(s.in.orders))}
	r.report()
	r.step(r.sketch, work/4)
	r.openingStep(r.shapePrices)
	r.openingStep(func(m *meter) { r.climb(r.climbSteps()/4, firstStepSize, m) })
	r.step(func(m *meter) { r.runSweep(&r.beam, firstWidth, true, m) }, work/2)
	r.step(func(m *meter) { r.climb(r.climbSteps(), laterStepSize, m) }, r.left()/5)

	shares := r.shares()
	for round := r.meter.used*3/2 + firstRoundWork; !s.proved() && !r.meter.spent(); round = min(round, math.MaxInt64/8) * roundGrowth {
		if left := r.left(); left < 2*round {
			round = max(left, r.meter.used/100, firstRoundWork)
		}
		percent := round / 100
		r.meter.used += percent // so that even rounds with nothing to do come to an end
		r.step(r.refinePrices, shares.prices*percent)
		r.step(r.tighten, shares.lumps*percent)
		r.step(func(m *meter) { r.widen(&r.beam, true, m) }, shares.beam*percent)
		r.step(func(m *meter) { s.improver.improve(s.best, s.bound, m) }, shares.improve*percent)
		r.step(func(m *meter) { r.widen(&r.proof, false, m) }, shares.proof*percent)
		r.step(r.sweepAlone, shares.solo*percent)
	}
	s.settle()
	s.used += r.meter.used
}

func (r *rounds) shares() roundShares {
	switch {
	case len(r.in.customers) == 1 && len(r.in.dues) > manyLevelsPerCustomer:
		return sharesAlone
	case len(r.in.orders) > mostOrdersToProve:
		return sharesToImprove
	}
	return sharesToProve
}

// left returns the work left. With a deadline, that is judged from the pace so far.
func (r *rounds) left() int64 {
	deadline, timed := r.ctx.Deadline()
	if !timed {
		return r.meter.left()
	}
	inTime := float64(r.meter.used) * time.Until(deadline).Seconds() / max(time.Since(r.began).Seconds(), 1e-6)
	return min(r.meter.left(), int64(min(inTime, math.MaxInt64/8)))
}

// step gives one part of the search that much work.
func (r *rounds) step(do func(*meter), work int64) {
	if work == 0 || r.proved() || r.meter.spent() {
		return
	}
	share := r.meter.share(work)
	do(share)
	r.meter.used += share.used
	r.report()
}

// openingStep gives an ascent an eighth of the work. Before any pace is known,
// a deadline is shared out by the clock, so that time is left to find a plan.
func (r *rounds) openingStep(do func(*meter)) {
	const share = 8
	r.step(func(m *meter) {
		if deadline, timed := r.ctx.Deadline(); timed {
			ctx, cancel := context.WithTimeout(r.ctx, deadline.Sub(r.began)/share)
			defer cancel()
			m.done = ctx.Done()
		}
		do(m)
	}, r.meter.limit/share)
}

func (r *rounds) report() {
	if r.opt.Progress != nil {
		r.opt.Progress(r.best.cost, r.bound)
	}
}

// shapePrices finds the prices' overall shape, if batches may span very many due times.
func (r *rounds) shapePrices(m *meter) {
	if len(r.in.dues) <= manyLevelsPerCustomer*len(r.in.customers) {
		return
	}
	for _, knots := range []int{4, 12, 36} {
		how := climbing{steps: shortClimb, stepSize: firstStepSize, knots: knots, enough: infinity, workers: r.opt.Workers}
		r.ascent.climb(r.in, r.in.outlook(), r.price, how, m)
	}
}

func (r *rounds) climb(steps int, stepSize float64, m *meter) {
	cost := float64(r.best.cost)
	how := climbing{steps: steps, stepSize: stepSize, enough: cost - 0.5, workers: r.opt.Workers}
	r.priceBound = r.ascent.climb(r.in, r.in.outlook(), r.price, how, m)
	r.raiseBound(r.priceBound - r.in.margin(r.price, cost))
}

// climbSteps is about what the prices need to settle: 80 for 100 due times, 450 for 5,000.
func (r *rounds) climbSteps() int { return 20 + int(6*math.Sqrt(float64(len(r.in.dues)))) }

// refinePrices climbs on until that has twice gained next to nothing.
func (r *rounds) refinePrices(m *meter) {
	if r.idleClimbs >= 2 {
		return
	}
	before, gap := r.priceBound, float64(r.best.cost)-r.priceBound
	r.climb(r.climbSteps(), laterStepSize, m)
	switch gain := r.priceBound - before; {
	case gain > gap/10:
		r.lumps = nil // its potentials were made for the old prices
	case gain < gap/100 && !m.spent():
		r.idleClimbs++
	}
}

// tighten works on the lumps bound, with as fine a table as leaves work for enough steps.
func (r *rounds) tighten(m *meter) {
	cells := func() int {
		affordable := int64(float64(m.left()) / (float64(r.lumpRows) * leastLumpSteps * workPerCell))
		return int(min(affordable, mostCells, r.opt.Memory/256/int64(len(r.in.turns))))
	}
	if cells() < fewestCells {
		return
	}
	ceiling := ceilingBelow(r.best.cost)
	if r.lumps == nil {
		r.lumps = newLumpAscent(r.in, r.price, ceiling, m)
	}
	r.lumps.ready = false
	if r.lumpRows = 1 + r.lumps.ruleOut(ceiling, m); cells() >= fewestCells && !m.spent() {
		r.lumps.layOut(cells(), int64(min(lookBackBatches*r.best.typicalBatch(), math.MaxInt64/2)))
		r.raiseBound(r.lumps.climb(ceiling, m))
	}
}

// widen runs the widest sweep that the work allows, if that can show anything new.
func (r *rounds) widen(last *lastSweep, refills bool, m *meter) {
	if last.width == 0 {
		*last = r.beam
	}
	wider := float64(m.left()) / float64(last.work+1)
	if !refills {
		wider *= proofDaring
	}
	width := int(min(float64(last.width)*wider, widest))
	if last.crowded {
		width = min(width, last.width)
	}
	if width > last.width || width > last.width/2 && r.best.cost < last.toBeat {
		r.runSweep(last, width, refills, m)
	}
}

func (r *rounds) runSweep(last *lastSweep, width int, refills bool, m *meter) {
	settings := r.opt.sweepSettings(r.price, r.best.cost, width, refills)
	settings.pacesItself = refills && last.width > 0
	if r.lumps != nil && r.lumps.ready {
		settings.lumps = &r.lumps.lumps
	}
	result := r.sweep.run(r.in, settings, m)
	*last = lastSweep{width: result.width, work: m.used, toBeat: r.best.cost, crowded: result.crowded}
	if result.host != nil {
		r.best = newSolution(r.in, result.host)
	}
	r.bound = max(r.bound, result.bound)
}
