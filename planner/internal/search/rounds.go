package search

import (
	"context"
	"math"
	"time"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/lumps"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep"
	"batchplan/planner/internal/work"
)

// rounds is one Run: the parts of the search, and how each has fared.
type rounds struct {
	*state
	ctx   context.Context
	meter *work.Meter
	began time.Time

	ascent     lagrange.Ascent
	priceBound float64
	idleClimbs int

	lumps lumps.Bound

	sweep       sweep.Sweep
	beam, proof lastSweep

	solos soloRounds
}

// lastSweep is what the last sweep of one kind cost, from which to size the next.
type lastSweep struct {
	width   int
	work    int64
	toBeat  int64
	crowded bool // memory allows no wider one
}

// run searches until the best plan is proved, ctx ends or about its work is done.
func (s *state) run(ctx context.Context) {
	r := rounds{state: s, ctx: ctx, meter: work.NewMeter(ctx, s.opt.Work), began: time.Now()}
	r.report()
	r.step(r.sketch, s.opt.Work/4)
	r.openingStep(r.shapePrices)
	r.openingStep(func(m *work.Meter) { r.climb(r.climbSteps()/4, lagrange.FirstStepSize, m) })
	r.step(func(m *work.Meter) { r.runSweep(&r.beam, firstWidth, true, m) }, s.opt.Work/2)
	r.step(func(m *work.Meter) { r.climb(r.climbSteps(), lagrange.LaterStepSize, m) }, r.left()/5)

	shares := r.shares()
	for round := r.meter.Used()*3/2 + firstRoundWork; !s.proved() && !r.meter.Spent(); round = min(round, math.MaxInt64/8) * roundGrowth {
		if left := r.left(); left < 2*round {
			round = max(left, r.meter.Used()/100, firstRoundWork)
		}
		percent := round / 100
		r.meter.Add(int(percent)) // so that even rounds with nothing to do come to an end
		r.step(r.refinePrices, shares.prices*percent)
		r.step(r.tighten, shares.lumps*percent)
		r.step(func(m *work.Meter) { r.widen(&r.beam, true, m) }, shares.beam*percent)
		r.step(func(m *work.Meter) { s.improver.Improve(s.best, s.bound, m) }, shares.improve*percent)
		r.step(func(m *work.Meter) { r.widen(&r.proof, false, m) }, shares.proof*percent)
		r.step(r.sweepAlone, shares.solo*percent)
	}
	s.settle()
	s.used += r.meter.Used()
}

func (r *rounds) shares() roundShares {
	switch {
	case len(r.in.Customers) == 1 && len(r.in.Dues) > manyLevelsPerCustomer:
		return sharesAlone
	case len(r.in.Orders) > mostOrdersToProve:
		return sharesToImprove
	}
	return sharesToProve
}

// left returns the work left. With a deadline, that is judged from the pace so far.
func (r *rounds) left() int64 {
	deadline, timed := r.ctx.Deadline()
	if !timed {
		return r.meter.Left()
	}
	inTime := float64(r.meter.Used()) * time.Until(deadline).Seconds() / max(time.Since(r.began).Seconds(), 1e-6)
	return min(r.meter.Left(), int64(min(inTime, math.MaxInt64/8)))
}

// step gives one part of the search that much work.
func (r *rounds) step(do func(*work.Meter), limit int64) {
	if limit == 0 || r.proved() || r.meter.Spent() {
		return
	}
	share := r.meter.Share(limit)
	do(share)
	r.meter.Collect(share)
	r.report()
}

// openingStep gives an ascent an eighth of the work. Before any pace is known,
// a deadline is shared out by the clock, so that time is left to find a plan.
func (r *rounds) openingStep(do func(*work.Meter)) {
	const share = 8
	r.step(func(m *work.Meter) {
		deadline, timed := r.ctx.Deadline()
		if !timed {
			do(m)
			return
		}
		ctx, cancel := context.WithTimeout(r.ctx, deadline.Sub(r.began)/share)
		defer cancel()
		clocked := work.NewMeter(ctx, m.Left())
		do(clocked)
		m.Collect(clocked)
	}, r.opt.Work/share)
}

func (r *rounds) report() {
	if r.opt.Progress != nil {
		r.opt.Progress(r.best.Cost, r.bound)
	}
}

// shapePrices finds the prices' overall shape, if batches may span very many due times.
func (r *rounds) shapePrices(m *work.Meter) {
	if len(r.in.Dues) <= manyLevelsPerCustomer*len(r.in.Customers) {
		return
	}
	for _, knots := range []int{4, 12, 36} {
		how := lagrange.Climb{Steps: lagrange.ShortClimb, StepSize: lagrange.FirstStepSize, Knots: knots, Enough: math.Inf(1), Workers: r.opt.Workers}
		r.ascent.Run(r.in, r.in.Whole(), r.price, how, m)
	}
}

func (r *rounds) climb(steps int, stepSize float64, m *work.Meter) {
	cost := float64(r.best.Cost)
	how := lagrange.Climb{Steps: steps, StepSize: stepSize, Enough: cost - 0.5, Workers: r.opt.Workers}
	r.priceBound = r.ascent.Run(r.in, r.in.Whole(), r.price, how, m)
	r.raiseBound(r.priceBound - lagrange.RoundingMargin(r.in, r.price, cost))
}

// climbSteps is about what the prices need to settle: 80 for 100 due times, 450 for 5,000.
func (r *rounds) climbSteps() int { return 20 + int(6*math.Sqrt(float64(len(r.in.Dues)))) }

// refinePrices climbs on until that has twice gained next to nothing.
func (r *rounds) refinePrices(m *work.Meter) {
	if r.idleClimbs >= 2 {
		return
	}
	before, gap := r.priceBound, float64(r.best.Cost)-r.priceBound
	r.climb(r.climbSteps(), lagrange.LaterStepSize, m)
	switch gain := r.priceBound - before; {
	case gain > gap/10:
		r.lumps.Forget() // its potentials were made for the old prices
	case gain < gap/100 && !m.Spent():
		r.idleClimbs++
	}
}

func (r *rounds) tighten(m *work.Meter) {
	r.raiseBound(r.lumps.Tighten(r.best, r.price, r.opt.Memory, m))
}

// widen runs the widest sweep that the work allows, if that can show anything new.
func (r *rounds) widen(last *lastSweep, refills bool, m *work.Meter) {
	if last.width == 0 {
		*last = r.beam
	}
	wider := float64(m.Left()) / float64(last.work+1)
	if !refills {
		wider *= proofDaring
	}
	width := int(min(float64(last.width)*wider, sweep.Widest))
	if last.crowded {
		width = min(width, last.width)
	}
	if width > last.width || width > last.width/2 && r.best.Cost < last.toBeat {
		r.runSweep(last, width, refills, m)
	}
}

func (r *rounds) runSweep(last *lastSweep, width int, refills bool, m *work.Meter) {
	settings := sweep.Settings{
		Price: r.price, ToBeat: r.best.Cost, Width: width, Lumps: &r.lumps,
		Refills: refills, PacesItself: refills && last.width > 0, Workers: r.opt.Workers, Memory: r.opt.Memory,
	}
	result := r.sweep.Run(r.in, settings, m)
	*last = lastSweep{width: result.Width, work: m.Used(), toBeat: r.best.Cost, crowded: result.Crowded}
	if result.BatchOf != nil {
		r.best = slotted.NewSolution(r.in, result.BatchOf)
	}
	r.bound = max(r.bound, result.Bound)
}
