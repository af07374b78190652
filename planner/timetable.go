package planner

import (
	"fmt"

	"batchplan/planner/internal/calendar"
	"batchplan/planner/internal/model"
)

// timetable has the checker recount plan, and lays it out on the clock. The
// costs and late marks are then counted once more from the book's own amounts,
// so that a fault in translating the book cannot pass either.
func (t *translation) timetable(plan model.Plan) (*Schedule, error) {
	count, err := model.Check(t.problem, plan)
	if err != nil {
		return nil, err
	}
	s := &Schedule{Batches: make([]Batch, len(plan))}
	var now Duration
	for b, planned := range plan {
		batch := t.layOut(planned, now, count.Charged)
		now = batch.Ready.Elapsed
		s.DeliveryCost += t.book.Customers[batch.Customer].DeliveryCost
		for _, order := range batch.Orders {
			if order.Missed && !order.Charged {
				return nil, fmt.Errorf("order %q is late but not charged", t.book.Orders[order.Order].ID)
			}
			if order.Charged {
				s.LatePenalty += t.book.Orders[order.Order].LatePenalty
			}
		}
		s.Batches[b] = batch
	}
	s.TotalCost = s.DeliveryCost + s.LatePenalty
	if s.TotalCost != t.money(count.Total()) {
		return nil, fmt.Errorf("the schedule costs %s, but its plan %s", s.TotalCost, t.money(count.Total()))
	}
	return s, nil
}

// canWait reports whether an order has neither a deadline nor a penalty, and so is not late even in a late batch.
func (t *translation) canWait(j int) bool {
	return t.readyBy[j] == nil && t.book.Orders[j].LatePenalty == 0
}

// layOut times one batch that starts after that much machine time.
func (t *translation) layOut(planned model.Batch, start Duration, charged []bool) Batch {
	customer := t.book.Customers[planned.Customer]
	ready := start + customer.SetupTime
	for _, j := range planned.Orders {
		ready += t.book.Orders[j].ProcessingTime
	}
	batch := Batch{Customer: planned.Customer, Start: t.begin(start, ready-start), Late: true}
	// A step that takes no time stays where the step before it ended.
	last := batch.Start
	step := func(length Duration) (from, to Moment) {
		if length == 0 {
			return last, last
		}
		from, last = t.begin(last.Elapsed, length), t.finish(last.Elapsed+length)
		return from, last
	}
	_, batch.SetupDone = step(customer.SetupTime)
	for _, j := range planned.Orders {
		order := PlannedOrder{Order: j, ReadyBy: t.readyBy[j], Charged: charged[j] && !t.canWait(j)}
		order.Start, order.Finish = step(t.book.Orders[j].ProcessingTime)
		order.Missed = order.ReadyBy != nil && ready > order.ReadyBy.Elapsed
		batch.Late = batch.Late && order.Charged
		if !order.Charged && order.ReadyBy != nil && (batch.Deadline == nil || order.ReadyBy.compare(*batch.Deadline) < 0) {
			batch.Deadline = order.ReadyBy
		}
		batch.Orders = append(batch.Orders, order)
	}
	batch.Ready = last
	if t.calendar != nil {
		batch.Arrival = t.calendar.Arrival(calendar.At(last.Clock), customer.TransitDays).Time()
	}
	return batch
}
