package planner

import (
	"fmt"

	"batchplan/planner/internal/calendar"
	"batchplan/planner/internal/shop"
)

// timetable has the checker recount plan, and lays it out on the clock. The times,
// costs and late marks are then counted once more from the book's own amounts and
// each truck's arrival, so that a fault in translating the book cannot pass either.
func (t *translation) timetable(plan shop.Plan) (*Schedule, error) {
	count, err := shop.Check(t.problem, plan)
	if err != nil {
		return nil, err
	}
	frozen := map[int]bool{}
	for _, batch := range t.frozen {
		frozen[batch.Orders[0]] = true
	}
	s := &Schedule{Batches: []Batch{}}
	for m, batches := range plan {
		machine := worker{measures: t.measures, machine: m}
		for _, planned := range batches {
			batch := machine.make(planned)
			batch.Frozen = frozen[planned.Orders[0]]
			s.DeliveryCost += t.book.Customers[batch.Customer].DeliveryCost
			for _, order := range batch.Orders {
				if order.Charged != (count.Charged[order.Order] && !t.problem.CanWait(order.Order)) {
					return nil, fmt.Errorf("the calendar and the checker differ on whether order %q is late", t.book.Orders[order.Order].ID)
				}
				s.LatePenalty += order.Penalty
			}
			s.Batches = append(s.Batches, batch)
		}
	}
	s.TotalCost = s.DeliveryCost + s.LatePenalty
	if s.TotalCost != t.money(count.Total()) {
		return nil, fmt.Errorf("the schedule costs %s, but its plan %s", s.TotalCost, t.money(count.Total()))
	}
	return s, nil
}

// worker goes through one machine's batches.
type worker struct {
	*measures
	machine int
	now     Moment
	family  string
}

// finish returns the moment at which that much machine time has been worked.
func (w *worker) finish(elapsed Duration) Moment {
	if w.clocks == nil {
		return Moment{Elapsed: elapsed}
	}
	return Moment{Elapsed: elapsed, Clock: w.clocks.machines[w.machine].Finish(int64(elapsed)).Time()}
}

// resume moves on to the moment at which work begins after that much machine time, past any break.
func (w *worker) resume(elapsed Duration) {
	if w.now.Elapsed = elapsed; w.clocks != nil {
		w.now.Clock = w.clocks.machines[w.machine].Resume(int64(elapsed)).Time()
	}
}

// step works for that long. A step that takes no time stays where the step before it ended.
func (w *worker) step(length Duration) (from, to Moment) {
	if length == 0 {
		return w.now, w.now
	}
	w.resume(w.now.Elapsed)
	from, w.now = w.now, w.finish(w.now.Elapsed+length)
	return from, w.now
}

// changeover returns the time that an order needs before it, and notes its family.
func (w *worker) changeover(order Order) Duration {
	from := w.family
	if order.Family == "" {
		return order.SetupTime
	}
	if w.family = order.Family; from == order.Family {
		return 0
	}
	if time, listed := w.listedChangeover(from, order.Family); listed && from != "" {
		return time
	}
	return order.SetupTime
}

func (w *worker) make(planned shop.Batch) Batch {
	customer := w.book.Customers[planned.Customer]
	batch := Batch{Customer: planned.Customer, Machine: w.machine, Orders: make([]PlannedOrder, len(planned.Orders))}
	w.now = w.finish(w.now.Elapsed)
	batch.Start, batch.SetupDone = w.step(customer.SetupTime)
	for i, j := range planned.Orders {
		way, order := w.wayOn(j, w.machine), &batch.Orders[i]
		*order = PlannedOrder{Order: j, ReadyBy: way.readyBy}
		order.ChangeoverStart, order.ChangeoverDone = w.step(w.changeover(w.book.Orders[j]))
		if way.release > w.now.Elapsed {
			w.now = w.finish(way.release)
		}
		order.Start, order.Finish = w.step(way.processing)
	}
	batch.Ready = w.now
	batch.startWithWork()
	arrival := w.arrival(planned.Orders[0], w.machine, batch.Ready.Elapsed)
	if w.clocks != nil {
		batch.Leaves = w.clocks.route(w.machine, customer).Leaves(calendar.At(batch.Ready.Clock)).Time()
		batch.Arrival = calendar.Clock(arrival).Time()
	}
	w.charge(&batch, arrival, planned.Late)
	return batch
}

// startWithWork moves the steps that take no time at a batch's beginning past a break, to its first work.
func (b *Batch) startWithWork() {
	idle := []*Moment{&b.Start, &b.SetupDone}
	for i := 0; i < len(b.Orders) && idle[len(idle)-1].Elapsed == b.Start.Elapsed; i++ {
		o := &b.Orders[i]
		idle = append(idle, &o.ChangeoverStart, &o.ChangeoverDone, &o.Start, &o.Finish)
	}
	for i, moment := range idle {
		if moment.Elapsed > b.Start.Elapsed {
			for _, earlier := range idle[:i-1] {
				*earlier = *idle[i-1]
			}
			return
		}
	}
}

// charge works out what each order of a batch pays.
func (w *worker) charge(batch *Batch, arrival int64, lateBatch bool) {
	batch.Late = true
	for i := range batch.Orders {
		planned := &batch.Orders[i]
		order := w.book.Orders[planned.Order]
		days, hours := w.lateOn(planned.Order, arrival)
		planned.DaysLate, planned.HoursLate, planned.Missed = int(days), int(hours), hours > 0
		// An order with neither a deadline nor a penalty is not late even in a late batch.
		planned.Charged = planned.Missed || lateBatch && (planned.ReadyBy != nil || order.LatePenalty > 0)
		if planned.Charged {
			planned.Penalty = order.LatePenalty + Money(days)*order.PenaltyPerDay + Money(hours)*order.PenaltyPerHour
		}
		batch.Late = batch.Late && planned.Charged
		if !planned.Charged && planned.ReadyBy != nil && (batch.Deadline == nil || planned.ReadyBy.compare(*batch.Deadline) < 0) {
			batch.Deadline = planned.ReadyBy
		}
	}
}
