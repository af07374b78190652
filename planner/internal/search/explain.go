package search

import (
	"context"
	"math/rand/v2"
	"slices"
)

// Cause is why an order is late.
type Cause int

// The causes.
const (
	OutOfReach    Cause = iota // it cannot be on time even if made first
	DearDelivery               // there is room for it in a batch of its own, which costs more than its penalty
	Displaces                  // there is no room; making some adds Reason.Adds and makes Reason.PushesOut late
	NoRoom                     // there is no room, and the work did not suffice to price making some
	BreaksPromise              // it cannot be on time together with the promised orders
	Avoidable                  // it could be on time at no extra cost, but the plan was to be left as it is
)

// Reason explains one late order.
type Reason struct {
	Cause     Cause
	Adds      int64
	Least     bool  // no plan with the order on time adds less
	PushesOut []int // orders of the problem
}

// trial is the result of planning again with one late order promised.
type trial struct {
	change change // nil if no such plan was found
	bound  int64  // no plan with the order on time costs less
	meter  *meter
}

// Explain returns a reason for each late order of the best plan, by its index
// in the problem. Whenever it comes upon a cheaper plan, it takes that.
func (s *Search) Explain(ctx context.Context, work int64) map[int]Reason {
	e := explainer{Search: s, meter: newMeter(ctx, work), trials: map[int32]trial{}, improves: true}
	for {
		s.best.fill(e.meter)
		s.settle()
		e.cost = s.best.cost
		e.tryLateOrders()
		// Reasons are relative to the plan, so they start again if it has changed.
		if reasons := e.reasons(); s.best.cost == e.cost {
			return reasons
		}
	}
}

// ExplainStart is Explain for the start plan as it was given, at that cost.
func (s *Search) ExplainStart(ctx context.Context, work, cost int64) map[int]Reason {
	e := explainer{Search: s, meter: newMeter(ctx, work), trials: map[int32]trial{}, cost: cost}
	if len(s.in.orders) > 0 {
		new(ascent).climb(s.in, s.in.outlook(), s.price, climbing{steps: shortClimb, stepSize: firstStepSize, enough: infinity}, e.meter)
	}
	e.tryLateOrders()
	return e.reasons()
}

type explainer struct {
	*Search
	meter    *meter
	trials   map[int32]trial
	cost     int64 // of the plan to explain
	improves bool
}

// tryLateOrders makes a trial for each order without room, dearest first, while the work lasts.
func (e *explainer) tryLateOrders() {
	g := gapsIn(e.best)
	open := slices.DeleteFunc(e.best.lateOrders(), func(j int32) bool {
		_, tried := e.trials[j]
		host, _ := g.insertion(j)
		return tried || host != lateBatch || e.in.slots[e.in.orders[j].slot].overdue
	})
	// Trials cost no more than a fair share, unless that would be too little for any.
	work := min(max(e.meter.left()/int64(len(open)+1), leastTrialWork), mostTrialWork)
	for round := range slices.Chunk(open, partsPerRound) {
		if e.meter.spent() {
			return
		}
		trials := make([]trial, len(round))
		inParallel(len(e.improver.workshops), len(round), func(worker, i int) {
			trials[i] = e.try(&e.improver.workshops[worker], round[i], e.meter.share(work))
		})
		for i, t := range trials {
			e.trials[round[i]], e.meter.used = t, e.meter.used+t.meter.used
		}
	}
}

// try plans again with order j promised: first a part around it, then, if the
// book is small, all of it, which can prove the figure.
func (e *explainer) try(w *workshop, j int32, m *meter) trial {
	t, cost := trial{meter: m}, e.in.dearest
	w.picker.rng = rand.New(rand.NewPCG(uint64(j), 0x1a7e))
	for size := trialSize; t.change == nil && size <= 16*trialSize && size < len(e.in.orders) && !m.spent(); size *= 4 {
		w.part.reset(e.best)
		w.part.promised = j
		w.picker.around(&w.part, e.in.slots[e.in.orders[j].slot].turn, size, e.price, m)
		w.part.build(e.price, m)
		if got := w.solvePart(w.part.in.dearest, trialWidth, e.improver.memory, m); got.host != nil {
			t.change, cost = w.part.changeFor(got.host), e.best.cost-w.part.cost+got.cost
		}
	}
	if len(e.in.orders) > mostOrdersToProve {
		return t
	}
	w.part.reset(e.best)
	w.part.promised = j
	for k, c := range e.in.customers {
		w.part.stretches = append(w.part.stretches, stretch{int32(k), c.first, c.end})
	}
	w.part.build(e.price, m)
	for width := trialWidth; t.bound < cost && !m.spent(); width = min(8*width, widest) {
		got := w.solvePart(cost, width, e.improver.memory, m)
		if t.bound = max(t.bound, got.bound); got.host != nil {
			t.change, cost = w.part.changeFor(got.host), got.cost
		}
	}
	return t
}

// reasons explains each late order of the best plan. Its answer is void if it made the plan cheaper.
func (e *explainer) reasons() map[int]Reason {
	reasons, g := map[int]Reason{}, gapsIn(e.best)
	for _, j := range e.best.lateOrders() {
		if !e.best.isLate(j) {
			continue // the plan has changed
		}
		o, before := &e.in.orders[j], e.best.cost
		reason := Reason{Cause: NoRoom}
		switch host, saves := g.insertion(j); {
		case e.in.slots[o.slot].overdue:
			reason.Cause = OutOfReach
		case host != lateBatch && saves < 0:
			reason.Cause = DearDelivery
		case host != lateBatch:
			reason.Cause = Avoidable
		case e.trials[j].bound >= e.in.dearest:
			reason.Cause = BreaksPromise
		case e.trials[j].change != nil:
			reason = e.weigh(j)
		}
		if reasons[int(o.id)] = reason; e.best.cost < before {
			g = gapsIn(e.best)
		}
	}
	return reasons
}

// weigh applies order j's trial to the best plan, counts what that does, and
// takes it back unless the plan is the cheaper for it. The plan may have
// changed since the trial, so the trial may no longer fit.
func (e *explainer) weigh(j int32) Reason {
	t, before := e.trials[j], e.best.cost
	fits := e.best.apply(t.change, e.meter) && !e.best.isLate(j)
	if fits && e.improves && e.best.cost < before {
		return Reason{}
	}
	defer e.best.undo()
	switch {
	case !fits:
		delete(e.trials, j)
		return Reason{Cause: NoRoom}
	case e.best.cost < e.cost:
		return Reason{Cause: Avoidable}
	}
	reason := Reason{Cause: Displaces, Adds: e.best.cost - e.cost, Least: e.best.cost <= max(t.bound, e.bound)}
	for _, was := range e.best.saved {
		if o := &e.in.orders[was.order]; e.best.isLate(was.order) && was.host != lateBatch && was.host <= o.slot {
			reason.PushesOut = append(reason.PushesOut, int(o.id))
		}
	}
	slices.Sort(reason.PushesOut)
	return reason
}
