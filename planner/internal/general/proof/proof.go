// Package proof bounds the cost of a shop.Problem from below, and proves the optimum where it can.
//
// It takes turns between ever longer climbs for prices, in package relax, and a
// search that uses them, in package exact. Its results depend on the work and
// the costs that it is given, and on nothing else.
package proof

import (
	"math"

	"batchplan/planner/internal/general/exact"
	"batchplan/planner/internal/general/relax"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// NoPlan is the cost to give while no plan is known that keeps the promises.
const NoPlan = math.MaxInt64

// climbs holds the steps of each climb. The second ends within a few thousandths
// of the best prices, and the last gains about one part in ten thousand.
var climbs = [...]int{40, 160, 640, 1600}

// roughlyPriced is the most orders for which a search is worth trying at the prices of the first climb.
const roughlyPriced = 20

// Prover works on one problem, a share of work at a time. It is not for concurrent use.
type Prover struct {
	problem *shop.Problem
	memory  int64

	model  *relax.Model
	ascent *relax.Ascent
	climb  int           // which of climbs is under way, or came before the search
	foot   int64         // the ascent's bound before that climb
	search *exact.Search // nil during a climb
	credit int64         // the work that the search may take before the next climb

	bound, cost, planCost int64
	plan                  shop.Plan
	impossible, exhausted bool
	stuck                 bool // the last search was
}

// New returns a prover that keeps within about that many bytes. It does no work yet.
func New(p *shop.Problem, memory int64) *Prover {
	return &Prover{problem: p, memory: memory, cost: NoPlan}
}

// Bound returns a cost that no plan is below. It never falls.
func (p *Prover) Bound() int64 { return min(p.bound, p.cost) }

// Plan returns the last plan that the prover found itself, if any, and its cost.
func (p *Prover) Plan() (shop.Plan, int64) { return p.plan, p.planCost }

// Impossible reports whether it is proved that no plan keeps the promises.
func (p *Prover) Impossible() bool { return p.impossible }

// Done reports whether more work is of no use.
func (p *Prover) Done() bool { return p.impossible || p.exhausted || p.bound >= p.cost }

// Hopeful reports whether that much more work may well bring a proof, or a bound that is higher by a percent.
func (p *Prover) Hopeful(work int64) bool {
	if p.Done() || p.search == nil {
		return !p.Done() && (p.climb <= 2 || !p.stuck)
	}
	return p.search.Estimate() <= float64(work)
}

// Run goes on until the meter is spent or the prover is done. The cost is that of the best known plan.
func (p *Prover) Run(meter *work.Meter, cost int64) {
	for p.cost = min(p.cost, cost); !p.Done() && !meter.Spent(); {
		switch {
		case p.model == nil:
			p.begin(meter)
		case p.search == nil:
			p.ascend(meter)
		default:
			p.prove(meter)
		}
		p.impossible = p.impossible || p.bound > p.model.Dearest
	}
	if p.Done() {
		p.model, p.ascent, p.search = nil, nil, nil
	}
}

func (p *Prover) begin(meter *work.Meter) {
	table := tariff.New(p.problem)
	meter.Add(100 * len(p.problem.Orders))
	p.model = relax.New(table, meter)
	p.impossible = p.cost == NoPlan && lacksTime(p.model, meter)
	p.ascent = relax.NewAscent(p.model)
	p.ascent.Begin(climbs[0])
}

func (p *Prover) ascend(meter *work.Meter) {
	before := meter.Used()
	ended := p.ascent.Climb(meter, min(p.cost, p.model.Dearest+1))
	p.bound, p.credit = max(p.bound, p.ascent.Bound()), p.credit+4*(meter.Used()-before)
	switch {
	case !ended || p.bound >= p.cost:
	case p.cost == NoPlan && p.model.Overbooked():
		p.impossible = true
	case p.climb == 0 && p.model.Orders > roughlyPriced:
		p.climbOn()
	default:
		p.search = exact.New(p.model, p.ascent.Bound(), p.bound, p.memory, meter)
	}
}

func (p *Prover) climbOn() {
	p.climb, p.search, p.credit, p.foot = p.climb+1, nil, 0, p.ascent.Bound()
	p.ascent.Begin(climbs[p.climb])
}

func (p *Prover) prove(meter *work.Meter) {
	last := p.climb == len(climbs)-1
	if last {
		p.credit = work.Unlimited
	}
	share := meter.Share(p.credit)
	p.search.Run(share, p.cost)
	meter.Collect(share)
	if plan := p.search.Plan(); plan != nil && p.search.Cost() < p.cost {
		p.plan, p.planCost, p.cost = plan, p.search.Cost(), p.search.Cost()
	}
	p.bound, p.credit = max(p.bound, p.search.Bound()), p.credit-share.Used()
	if p.stuck = p.search.Stuck(); p.stuck || p.credit <= 0 {
		// Without a search to sharpen, a climb is not worth its work once the last gained under half a percent.
		settled := p.climb >= 2 && p.stuck && p.ascent.Bound()-p.foot <= p.foot/200
		if p.exhausted = last || settled; !p.exhausted {
			p.climbOn()
		}
	}
}
