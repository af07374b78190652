// Package proof bounds the cost of a shop.Problem from below, and proves the optimum where it can.
//
// It takes turns between ever longer climbs for prices, in package relax, and a
// search that uses them, in package exact. Its results depend on the work and
// the costs that it is given, and on nothing else.
package proof

import (
	"context"
	"math"

	"batchplan/planner/internal/general/exact"
	"batchplan/planner/internal/general/relax"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// NoPlan is the cost to give while no plan is known that keeps the promises.
const NoPlan = math.MaxInt64

// climb is a run of one of two ascents. One that stretches gives the
// higher bound. One that does not gives the prices for a search, which follows it.
type climb struct {
	steps   int
	stretch bool
}

// The climb of 160 steps ends within a few thousandths of the best prices, and that of 1600 gains about one part in ten thousand.
var (
	withSearch    = []climb{{40, false}, {160, false}, {160, true}, {640, false}, {640, true}, {1600, false}}
	withoutSearch = []climb{{40, true}, {160, true}, {640, true}, {1600, true}}
)

// roughlyPriced is the most orders for which a search is worth trying at the prices of the first climb.
const roughlyPriced = 20

// leastMemory is what the prices may take whatever the limit, since without them the bound is zero.
const leastMemory = 64 << 20

// Prover works on one problem, a share of work at a time. It is not for concurrent use.
type Prover struct {
	problem *shop.Problem
	memory  int64

	table    *tariff.Table
	ascents  map[bool]*relax.Ascent // by climb.stretch
	climbs   []climb                // the first is under way, or came before the search
	foot     int64                  // the bound before that climb
	search   *exact.Search          // nil during a climb
	credit   int64                  // the work that the search may take before the next climb
	provable bool                   // a search may yet end

	bound, cost, planCost int64
	plan                  shop.Plan
	impossible            bool
}

// New returns a prover that keeps within about that many bytes. It does no work yet.
func New(p *shop.Problem, memory int64) *Prover {
	return &Prover{problem: p, memory: memory, cost: NoPlan, climbs: withSearch, provable: true}
}

// Bound returns a cost that no plan is below. It never falls.
func (p *Prover) Bound() int64 { return min(p.bound, p.cost) }

// Plan returns the last plan that the prover found itself, if any, and its cost.
func (p *Prover) Plan() (shop.Plan, int64) { return p.plan, p.planCost }

// Impossible reports whether it is proved that no plan keeps the promises.
func (p *Prover) Impossible() bool { return p.impossible }

// Done reports whether more work is of no use.
func (p *Prover) Done() bool { return p.impossible || len(p.climbs) == 0 || p.bound >= p.cost }

// Hopeful reports whether that much more work may well bring a proof, or a bound that is higher by a percent.
func (p *Prover) Hopeful(work int64) bool {
	if p.Done() || p.search == nil {
		return !p.Done() && (p.provable || len(p.climbs) > 1)
	}
	return p.search.Estimate() <= float64(work)
}

// Run goes on until the meter is spent or the prover is done. The cost is that of the best known plan.
func (p *Prover) Run(meter *work.Meter, cost int64) {
	for p.cost = min(p.cost, cost); !p.Done() && !meter.Spent(); {
		switch {
		case p.table == nil:
			p.begin(meter)
		case p.search == nil:
			p.ascend(meter)
		default:
			p.prove(meter)
		}
	}
	if p.Done() {
		p.table, p.ascents, p.search = nil, nil, nil
	}
}

func (p *Prover) begin(meter *work.Meter) {
	if relax.Bytes(p.problem) > max(p.memory, leastMemory) {
		p.climbs = nil
		return
	}
	p.table = tariff.New(p.problem)
	meter.Add(100 * len(p.problem.Orders))
	model := relax.New(p.table, meter)
	if model == nil {
		p.table = nil
		return
	}
	p.impossible = p.cost == NoPlan && lacksTime(model, meter)
	if p.provable = exact.Takes(model); !p.provable {
		p.climbs = withoutSearch
	}
	first := p.climbs[0]
	p.ascents = map[bool]*relax.Ascent{first.stretch: relax.NewAscent(model, first.stretch)}
	p.ascent().Begin(first.steps)
}

func (p *Prover) ascent() *relax.Ascent { return p.ascents[p.climbs[0].stretch] }

// raise takes note of a true bound. One above the dearest plan shows that there is none.
func (p *Prover) raise(bound int64) {
	p.bound, p.impossible = max(p.bound, bound), bound > p.ascent().Dearest
}

func (p *Prover) ascend(meter *work.Meter) {
	ascent, before := p.ascent(), meter.Used()
	ended := ascent.Climb(meter, min(p.cost, ascent.Dearest+1))
	p.raise(ascent.Bound())
	p.credit += 4 * (meter.Used() - before)
	switch {
	case !ended || p.Done():
	case p.cost == NoPlan && ascent.Overbooked():
		p.impossible = true
	case p.climbs[0].stretch || len(p.climbs) == len(withSearch) && ascent.Orders > roughlyPriced:
		p.climbOn(meter)
	default:
		p.search = exact.New(ascent.Model, ascent.Bound(), p.bound, p.memory, meter)
	}
}

// climbOn begins the next climb. Without a search to sharpen, the
// last is worth its work only if the one before gained half a percent.
func (p *Prover) climbOn(meter *work.Meter) {
	p.climbs, p.search, p.credit = p.climbs[1:], nil, 0
	if len(p.climbs) == 1 && !p.provable && (!p.climbs[0].stretch || p.bound-p.foot <= p.foot/200) {
		p.climbs = nil
	}
	if len(p.climbs) == 0 {
		return
	}
	next := p.climbs[0]
	if p.ascent() == nil {
		// Only a small problem needs a second model, which is made even if the context ends.
		whole := work.NewMeter(context.Background(), work.Unlimited)
		p.ascents[next.stretch] = relax.NewAscent(relax.New(p.table, whole), next.stretch)
		meter.Collect(whole)
	}
	p.foot = p.bound
	p.ascent().Begin(next.steps)
}

func (p *Prover) prove(meter *work.Meter) {
	if len(p.climbs) == 1 {
		p.credit = work.Unlimited
	}
	share := meter.Share(p.credit)
	p.search.Run(share, p.cost)
	meter.Collect(share)
	if plan := p.search.Plan(); plan != nil && p.search.Cost() < p.cost {
		p.plan, p.planCost, p.cost = plan, p.search.Cost(), p.search.Cost()
	}
	p.raise(p.search.Bound())
	p.credit -= share.Used()
	if p.provable = !p.search.Stuck(); !p.Done() && (!p.provable || p.credit <= 0) {
		p.climbOn(meter)
	}
}
