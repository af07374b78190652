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

// rounds is one run: the parts of the search, and how each has fared.
type rounds struct {
	*state
	ctx   context.Context
	meter *work.Meter
	began time.Time

	ascent     lagrange.Ascent
	trial      lagrange.Prices // where the ascent stands, which after new pivots can be below the best
	priceBound float64
	idleClimbs int

	lumps lumps.Bound
	sweep sweep.Sweep
	beam  lastBeam
	proof deepening
}

// lastBeam is what the last beam search cost, from which to size the next.
type lastBeam struct {
	width   int
	work    int64
	toBeat  int64
	crowded bool // memory allows no wider one
}

// run searches until the best plan is proved, ctx ends or about its work is done.
func (s *state) run(ctx context.Context) {
	r := rounds{
		state: s, ctx: ctx, meter: work.NewMeter(ctx, s.opt.Work), began: time.Now(),
		trial: s.prices.Clone(), priceBound: math.Inf(-1),
	}
	r.open()
	shares := sharesWhileImproving
	for size := r.meter.Used() + firstRoundWork; !s.proved() && !r.meter.Spent(); size *= roundGrowth {
		size = max(fitRound(size, r.left()), r.meter.Used()/100, firstRoundWork)
		before := s.best.Cost
		r.round(size, shares)
		if shares = sharesWhileImproving; s.best.Cost == before {
			shares = sharesOnceStalled
		}
	}
	s.settle()
	s.used += r.meter.Used()
}

// open finds prices and a first plan of the search's own.
func (r *rounds) open() {
	r.report()
	firstBeam := func(m *work.Meter) { r.runBeam(firstWidth, m) }
	if !r.longBatches() {
		// Rough prices are enough to prove a small book.
		r.openingStep(func(m *work.Meter) { r.climb(r.climbSteps()/4, lagrange.FirstStepSize, m) })
		r.step(firstBeam, r.opt.Work/2)
	}
	r.openingStep(func(m *work.Meter) {
		r.ascent.Shape(r.in, &r.trial, 2*r.climbSteps(), r.opt.Workers, m)
	})
	r.openingStep(func(m *work.Meter) { r.climb(r.climbSteps()/4, lagrange.LaterStepSize, m) })
	if r.longBatches() {
		r.step(firstBeam, r.opt.Work/2)
	}
}

// longBatches reports whether a batch may span very many due times.
func (r *rounds) longBatches() bool {
	return len(r.in.Dues) > manyLevelsPerCustomer*len(r.in.Customers)
}

// fitRound returns about that size, such that rounds which grow from it use just
// the work that is left. A last round no larger than the one before would show nothing new.
func fitRound(size, left int64) int64 {
	if left/2 < size {
		return left
	}
	fitted := min(left, math.MaxInt64/8) / roundGrowth * (roundGrowth - 1)
	for fitted/2 > size {
		fitted /= roundGrowth
	}
	return fitted
}

// round gives each part its share. What one leaves goes to those after it.
func (r *rounds) round(size int64, shares roundShares) {
	end, rest := r.meter.Used()+size, int64(100)
	r.meter.Add(int(size / 100)) // so that even rounds with nothing to do come to an end
	give := func(do func(*work.Meter), share int64) {
		r.step(do, max(end-r.meter.Used(), size/200*rest)/rest*share)
		rest -= share
	}
	give(r.refinePrices, shares.prices)
	give(r.tighten, shares.lumps)
	give(r.widenBeam, shares.beam)
	give(r.improve, shares.improve)
	give(r.prove, rest)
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

func (r *rounds) climb(steps int, stepSize float64, m *work.Meter) {
	cost := float64(r.best.Cost)
	how := lagrange.Climb{Steps: steps, StepSize: stepSize, Enough: float64(r.toBeat()) - 0.5, Workers: r.opt.Workers}
	if bound := r.ascent.Run(r.in, r.in.Whole(), &r.trial, how, m); bound > r.priceBound {
		r.priceBound, *r.prices = bound, r.trial.Clone()
		r.raiseBound(bound - r.prices.RoundingMargin(r.in, cost))
	}
}

// climbSteps is about what the prices need to settle: 80 for 100 due times.
func (r *rounds) climbSteps() int {
	return min(20+int(6*math.Sqrt(float64(len(r.in.Dues)))), mostClimbSteps)
}

// refinePrices fits the pivots and climbs on, until that has twice gained next to nothing.
func (r *rounds) refinePrices(m *work.Meter) {
	for r.idleClimbs < 2 && !r.proved() && !m.Spent() {
		before, gap := r.priceBound, float64(r.best.Cost)-r.priceBound
		r.ascent.FitPivots(r.in, &r.trial, r.opt.Workers, m)
		if r.climb(r.climbSteps(), lagrange.LaterStepSize, m); r.priceBound-before < gap/300 && !m.Spent() {
			r.idleClimbs++
		}
	}
}

func (r *rounds) tighten(m *work.Meter) {
	r.raiseBound(r.lumps.Tighten(r.best, r.prices, r.opt.Memory, m))
}

func (r *rounds) improve(m *work.Meter) {
	r.improver.Improve(r.best, r.bound, m)
}

// widenBeam runs the widest beam that the work allows, if that can show anything new.
func (r *rounds) widenBeam(m *work.Meter) {
	last := r.beam
	width := int(min(float64(last.width)*float64(m.Left())/float64(last.work+1), sweep.Widest))
	if last.crowded {
		width = min(width, last.width)
	}
	if width > last.width || width > last.width/2 && r.toBeat() < last.toBeat {
		r.runBeam(width, m)
	}
}

func (r *rounds) runBeam(width int, m *work.Meter) {
	toBeat := r.toBeat()
	result := r.runSweep(sweep.Settings{ToBeat: toBeat, Width: width, Refills: true}, m)
	r.beam = lastBeam{width: result.Width, work: m.Used(), toBeat: toBeat, crowded: result.Crowded}
}

// runSweep completes the settings, and takes in the plan and the bound.
func (r *rounds) runSweep(settings sweep.Settings, m *work.Meter) sweep.Result {
	settings.Prices, settings.Lumps, settings.Workers, settings.Memory = r.prices, &r.lumps, r.opt.Workers, r.opt.Memory
	result := r.sweep.Run(r.in, settings, m)
	if result.BatchOf != nil {
		r.best = slotted.NewSolution(r.in, result.BatchOf)
	}
	r.bound = max(r.bound, result.Bound)
	return result
}
