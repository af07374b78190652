// Package advice says why orders are late, and which promises clash.
//
// It learns both by solving a changed problem, and does not care which search
// answers. Every price is that of a real plan, and "cannot" is said only of what is proved.
package advice

import (
	"cmp"
	"context"
	"slices"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
	"batchplan/planner/internal/work"
)

// Solver plans a changed problem with about that much work. The start may be nil, or break promises.
// If toBeat is positive, it may stop once it knows that no plan costs less than that.
type Solver func(ctx context.Context, p *shop.Problem, start shop.Plan, work, toBeat int64) shop.Result

// Cause is why an order is late.
type Cause int

// The causes.
const (
	Untried    Cause = iota // no plan with it on time was found before the work ran out
	OutOfReach              // it is late on each of its machines even if made first
	Fixed                   // its place and batch are given
	Blocked                 // no plan has it on time beside the promises and the fixed orders
	Priced                  // Reason.Cheapest says what having it on time takes
	Avoidable               // a better plan has it on time, but this one was to be left as it is
)

// Reason explains one late order.
type Reason struct {
	Cause    Cause
	Cheapest Price
	// Harmless is the price with nobody pushed out, if Cheapest pushes some out and such a plan was found.
	Harmless *Price
	Full     bool // it is proved that there is no such plan
}

// Price is a plan with the order on time, set against the plan that is explained.
type Price struct {
	Adds       int64
	Deliveries int64 // what deliveries add, of that
	Least      bool  // no such plan adds less
	PushesOut  []int // orders that turn late
	Unnamed    bool  // whom it pushes out is not known
}

// Options steer Explain. The number of workers changes no result.
type Options struct {
	Solve   Solver
	Workers int
	Work    int64
	// Arrange settles a plan's ties, so that plans of one cost can be compared.
	Arrange   func(shop.Plan) shop.Plan
	KeepsPlan bool // take no better plan
}

const (
	// Beyond this, a search of the whole problem for each late order finds little in the work that there is.
	mostOrdersToSolve = 400
	trialsPerRound    = 8
	// A trial takes about three searches, of a fair share of the work, within these limits.
	searchesPerTrial, leastSearchWork, mostSearchWork = 3, 10_000_000, 200_000_000
	// What searches must leave for pricing all orders once more by insertion, after the plan has changed.
	reserveShare = 10
)

// Explain returns a reason for each late order of a plan. Whenever it comes upon a plan
// that costs less, or as much with less that is late, it explains and returns that one.
func Explain(ctx context.Context, p *shop.Problem, found shop.Result, opt Options) (shop.Plan, map[int]Reason) {
	e := &explainer{ctx: ctx, Problem: p, Options: opt, bound: found.LowerBound, trials: map[int]trial{}}
	e.adopt(found.Plan)
	meter := work.NewMeter(ctx, opt.Work)
	e.tryAll(meter, false)
	if len(p.Orders) <= mostOrdersToSolve {
		e.tryAll(meter, true)
		e.tryAll(work.NewMeter(ctx, opt.Work/reserveShare), false)
	}
	reasons := map[int]Reason{}
	for _, j := range e.late {
		reasons[j] = e.reason(j)
	}
	return e.plan, reasons
}

type explainer struct {
	*shop.Problem
	Options
	ctx   context.Context
	bound int64

	plan    shop.Plan
	edition int // counts the plans
	lines   []*timing.Line
	count   shop.Count
	places  []place // of each order
	late    []int   // dearest first
	trials  map[int]trial
}

type place struct {
	machine, batch int
	fixed          bool // the order's own place is given
}

// trial is what has been learnt of one late order.
type trial struct {
	Reason
	edition  int
	searched bool
	cost     int64     // of the Cheapest plan
	better   shop.Plan // than the one explained, if such was found
}

func (e *explainer) adopt(plan shop.Plan) {
	e.plan, e.edition, e.lines = plan, e.edition+1, timing.Lines(e.Problem, plan)
	e.count, _ = shop.Check(e.Problem, plan) // the caller checks what it is given back
	e.places, e.late = make([]place, len(e.Orders)), nil
	pays := map[int]int64{}
	for m, l := range e.lines {
		made := 0
		for b, batch := range l.Batches {
			for _, j := range batch.Orders {
				made++
				e.places[j] = place{m, b, made <= len(e.Machines[m].First)}
				if l.IsLate(b, j) {
					e.late, pays[j] = append(e.late, j), e.Orders[j].Penalty+l.Rates(j, l.Steps[b].End.Time)
				}
			}
		}
	}
	slices.SortFunc(e.late, func(i, j int) int { return cmp.Or(cmp.Compare(pays[j], pays[i]), cmp.Compare(i, j)) })
}

// isProtected reports whether order j is on time, and could be otherwise.
func (e *explainer) isProtected(j int) bool { return !e.count.Charged[j] && !e.CanWait(j) }

// plainCause returns the cause that needs no trial, or Untried.
func (e *explainer) plainCause(j int) Cause {
	order := &e.Orders[j]
	alone := shop.Batch{Customer: order.Customer, Orders: []int{j}}
	switch {
	case !slices.ContainsFunc(order.Options, func(o shop.Option) bool {
		return e.lines[o.Machine].Make(timing.Fresh, alone).End.Time <= o.Deadline
	}):
		return OutOfReach
	case e.places[j].fixed && e.isTied(j):
		return Fixed
	}
	return Untried
}

// isTied reports whether fixed order j is late however the fixed orders are cut into batches.
func (e *explainer) isTied(j int) bool {
	l, now := e.lines[e.places[j].machine], timing.Fresh
	first, reached := e.Machines[l.Index].First, false
	for i, f := range first {
		customer := e.Orders[f.Order].Customer
		if i > 0 && first[i-1].Then != shop.NewBatch && e.Orders[first[i-1].Order].Customer == customer {
			now.Time -= e.Customers[customer].Setup
		}
		now = l.Make(now, shop.Batch{Customer: customer, Orders: []int{f.Order}}).End
		if reached = reached || f.Order == j; reached && f.Then != shop.SameBatch {
			break
		}
	}
	return now.Time > l.Option(j).Deadline
}

// tryAll makes a trial for each late order that has none against today's plan, while the work lasts.
func (e *explainer) tryAll(meter *work.Meter, searches bool) {
	isOpen := func(j int) bool {
		t := e.trials[j]
		return e.count.Charged[j] && t.Cause != Blocked && (t.edition != e.edition || searches && !t.searched) && e.plainCause(j) == Untried
	}
	for edition := 0; edition != e.edition; {
		edition = e.edition
		open := slices.DeleteFunc(slices.Clone(e.late), func(j int) bool { return !isOpen(j) })
		var each int64
		if searches {
			each = min(max(meter.Left()/int64(searchesPerTrial*len(open)+1), leastSearchWork), mostSearchWork)
		}
		for round := range slices.Chunk(open, trialsPerRound) {
			if meter.Spent() {
				return
			}
			e.tryRound(slices.DeleteFunc(round, func(j int) bool { return !isOpen(j) }), each, meter)
		}
	}
}

func (e *explainer) tryRound(orders []int, searchWork int64, meter *work.Meter) {
	trials, used := make([]trial, len(orders)), make([]int64, len(orders))
	work.InParallel(e.Workers, len(orders), func(_, i int) { trials[i], used[i] = e.try(orders[i], searchWork) })
	var better shop.Plan
	for i, t := range trials {
		if meter.Add(int(used[i])); better == nil && !e.KeepsPlan {
			better = t.better
		}
		t.better = nil
		e.trials[orders[i]] = t
	}
	if better != nil {
		e.adopt(better)
		meter.Add(len(e.Orders) * 10 * workPerLook)
	}
}

func (e *explainer) reason(j int) Reason {
	t, tried := e.trials[j]
	switch cause := e.plainCause(j); {
	case cause != Untried || !tried:
		return Reason{Cause: cause}
	case t.edition == e.edition || t.Cause == Blocked:
		return t.Reason
	case t.Cause != Untried && t.cost > e.count.Total():
		// The trial was against an earlier plan, but its cost is still that of a real one.
		return Reason{Cause: Priced, Cheapest: Price{Adds: t.cost - e.count.Total(), Unnamed: true}}
	}
	return Reason{Cause: Untried}
}
