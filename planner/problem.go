package planner

import (
	"cmp"

	"batchplan/planner/internal/calendar"
	"batchplan/planner/internal/model"
)

// translation ties an order book to its integer problem.
type translation struct {
	book     *OrderBook
	calendar *calendar.Calendar // nil for a book without dates
	problem  *model.Problem
	readyBy  []*Moment // per order; nil without a deadline

	// One unit of the problem's time and cost: the largest that divides every
	// amount. Small integers make equal nodes merge and bounds round up further.
	tick Duration
	coin Money
}

func translate(book *OrderBook, rule LateRule) (*translation, error) {
	working, err := book.checkedCalendar()
	if err != nil {
		return nil, err
	}
	t := &translation{book: book, calendar: working, problem: &model.Problem{}}
	if rule == Shared {
		t.problem.Rule = model.Shared
	}
	var horizon Duration // no batch is ever ready later
	t.problem.Customers = make([]model.Customer, len(book.Customers))
	for _, order := range book.Orders {
		customer := book.Customers[order.Customer]
		t.tick = model.GCD(model.GCD(t.tick, order.ProcessingTime), customer.SetupTime)
		t.coin = model.GCD(model.GCD(t.coin, order.LatePenalty), customer.DeliveryCost)
		horizon += order.ProcessingTime + customer.SetupTime
	}
	t.tick, t.coin = max(t.tick, 1), max(t.coin, 1)

	for _, order := range book.Orders {
		customer := book.Customers[order.Customer]
		t.problem.Customers[order.Customer] = model.Customer{
			Setup:    int64(customer.SetupTime / t.tick),
			Delivery: int64(customer.DeliveryCost / t.coin),
		}
		readyBy := t.deadline(order.Due, customer.TransitDays)
		// Batches are ready on whole ticks, so rounding a due time down loses nothing.
		due := int64(horizon / t.tick)
		if readyBy != nil && readyBy.Elapsed < 0 {
			due = -1
		} else if readyBy != nil {
			due = min(due, int64(readyBy.Elapsed/t.tick))
		}
		t.readyBy = append(t.readyBy, readyBy)
		t.problem.Orders = append(t.problem.Orders, model.Order{
			Customer:   order.Customer,
			Processing: int64(order.ProcessingTime / t.tick),
			Due:        due,
			Penalty:    int64(order.LatePenalty / t.coin),
			Promised:   order.MustBeOnTime,
		})
	}
	return t, nil
}

// deadline returns when an order's batch must be ready, or nil if any time will do.
func (t *translation) deadline(due Due, transitDays int) *Moment {
	switch {
	case due.Kind == NoDeadline:
		return nil
	case due.Kind == DueAfter && t.calendar == nil:
		return &Moment{Elapsed: due.After}
	case due.Kind == DueAfter:
		// Further than this from the start, the clock would overflow and no work reaches.
		reach := Duration(t.calendar.Daily()) * 366 * maxYears
		moment := t.finish(min(max(due.After, -reach), reach) - Duration(t.calendar.Daily())*Duration(transitDays))
		return &moment
	}
	date := calendar.At(due.Date)
	timeOfDay := cmp.Or(t.book.Calendar.CutOff.Microseconds(), calendar.Day)
	lastCall := timeOfDay
	if due.Kind == DueAt {
		timeOfDay, lastCall = int64(date-date.Midnight()), calendar.Day
	}
	clock := t.calendar.LeaveBy(date.Midnight(), timeOfDay, lastCall, transitDays)
	return &Moment{Elapsed: Duration(t.calendar.Elapsed(clock)), Clock: clock.Time()}
}

// finish returns the moment at which that much machine time has been worked.
func (t *translation) finish(elapsed Duration) Moment {
	if t.calendar == nil {
		return Moment{Elapsed: elapsed}
	}
	return Moment{Elapsed: elapsed, Clock: t.calendar.Finish(int64(elapsed)).Time()}
}

// begin returns the moment at which work of that length begins, after any
// break. Work that takes no time does not wait for the break to end.
func (t *translation) begin(elapsed, length Duration) Moment {
	if t.calendar == nil || length == 0 {
		return t.finish(elapsed)
	}
	return Moment{Elapsed: elapsed, Clock: t.calendar.Resume(int64(elapsed)).Time()}
}

func (t *translation) money(cost int64) Money { return Money(cost) * t.coin }
