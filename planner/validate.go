package planner

import (
	"errors"
	"fmt"
	"time"

	"batchplan/planner/internal/calendar"
)

// The limits keep every sum that a plan can reach inside an int64.
const (
	maxTotalCost   = 4_000_000_000_000 * MoneyUnit
	maxTotalTime   = 4_000_000_000_000 * Second
	maxYears       = 100 // from the start to the end of the work
	maxTransitDays = 10_000
	lastYear       = 10_000
)

// Validate returns the first reason why b cannot be planned, or nil.
func (b *OrderBook) Validate() error {
	_, err := b.checkedCalendar()
	return err
}

// checkedCalendar validates b and returns its calendar, nil for a book without dates.
func (b *OrderBook) checkedCalendar() (*calendar.Calendar, error) {
	for _, customer := range b.Customers {
		if customer.SetupTime < 0 || customer.DeliveryCost < 0 || customer.TransitDays < 0 || customer.TransitDays > maxTransitDays {
			return nil, fmt.Errorf("customer %q has a negative setup time or delivery cost, or transit days outside 0 to %d", customer.Name, maxTransitDays)
		}
	}
	for _, order := range b.Orders {
		if err := b.validateOrder(order); err != nil {
			return nil, fmt.Errorf("order %q %w", order.ID, err)
		}
	}
	work, err := b.longestWork()
	if err != nil || b.Calendar == nil {
		return nil, err
	}
	working, err := b.Calendar.build()
	if err != nil {
		return nil, err
	}
	if int64(work) > working.Elapsed(calendar.At(b.Calendar.Start.AddDate(maxYears, 0, 0))) {
		return nil, fmt.Errorf("the orders take more than %d years of working time; check the time unit and the working hours", maxYears)
	}
	return working, nil
}

func (b *OrderBook) validateOrder(order Order) error {
	dated := order.Due.Kind == DueOn || order.Due.Kind == DueAt
	switch {
	case order.Customer < 0 || order.Customer >= len(b.Customers):
		return errors.New("has no customer")
	case order.ProcessingTime < 0 || order.LatePenalty < 0:
		return errors.New("has a negative processing time or late penalty")
	case order.Due.Kind < NoDeadline || order.Due.Kind > DueAt:
		return errors.New("has an unknown kind of due time")
	case dated && b.Calendar == nil:
		return errors.New("has a due date, but the book has no calendar")
	case dated && !inRange(order.Due.Date):
		return fmt.Errorf("is due outside the years 1 to %d", lastYear)
	case order.Due.Kind == DueAfter && b.Calendar == nil && b.Customers[order.Customer].TransitDays > 0:
		return errors.New("has transit days, which need dates; give due dates, or clear the transit days")
	}
	return nil
}

func inRange(t time.Time) bool { return t.Year() >= 1 && t.Year() <= lastYear }

// longestWork returns the machine time of shipping every order alone, which
// no plan exceeds, or an error if that plan's time or cost passes the limits.
func (b *OrderBook) longestWork() (Duration, error) {
	var work Duration
	var cost Money
	for _, order := range b.Orders {
		customer := b.Customers[order.Customer]
		if order.ProcessingTime > maxTotalTime-work || customer.SetupTime > maxTotalTime-work-order.ProcessingTime {
			return 0, errors.New("the processing and setup times add up to more than can be planned; check them and their unit")
		}
		if order.LatePenalty > maxTotalCost-cost || customer.DeliveryCost > maxTotalCost-cost-order.LatePenalty {
			return 0, fmt.Errorf("the late penalties and delivery costs add up to more than %s; give them in thousands", maxTotalCost)
		}
		work += order.ProcessingTime + customer.SetupTime
		cost += order.LatePenalty + customer.DeliveryCost
	}
	return work, nil
}

func (c *Calendar) build() (*calendar.Calendar, error) {
	if !inRange(c.Start) {
		return nil, fmt.Errorf("the start is outside the years 1 to %d", lastYear)
	}
	if c.CutOff < 0 || c.CutOff > 48*time.Hour {
		return nil, errors.New("the dispatch cut-off is not a time of day")
	}
	shifts := make([]calendar.Shift, len(c.Shifts))
	for i, shift := range c.Shifts {
		shifts[i] = calendar.Shift{From: shift.From.Microseconds(), To: shift.To.Microseconds()}
	}
	holidays := make([]calendar.Clock, len(c.Holidays))
	for i, holiday := range c.Holidays {
		holidays[i] = calendar.At(holiday)
	}
	return calendar.New(calendar.At(c.Start), c.WorkingDays, shifts, holidays)
}
