package planner

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// The limits keep every sum that a plan can reach inside an int64.
const (
	maxTotalCost   = 4_000_000_000_000 * MoneyUnit
	maxTotalTime   = 4_000_000_000_000 * Second
	maxLoad        = 1_000_000 * 1_000_000 * LoadUnit
	maxYears       = 100 // from the start to the end of the work
	maxTransitDays = 10_000
	maxFamilies    = 3_000 // with a table of changeovers, which is held in full
	lastYear       = 10_000
)

var (
	errTooLong = errors.New("the processing and setup times add up to more than can be planned; check them and their unit")
	errTooDear = fmt.Errorf("the late penalties and delivery costs add up to more than %s; give them in thousands", maxTotalCost)
)

// Validate returns the first reason why b cannot be planned, or nil.
func (b *OrderBook) Validate() error {
	_, err := measure(b)
	return err
}

// checkFields confirms all that can be seen without the calendar.
func (b *OrderBook) checkFields() error {
	for _, customer := range b.Customers {
		if customer.SetupTime < 0 || customer.DeliveryCost < 0 || customer.TruckSize < 0 || customer.TransitDays < 0 || customer.TransitDays > maxTransitDays {
			return fmt.Errorf("customer %q has a negative setup time, delivery cost or truck size, or transit days outside 0 to %d", customer.Name, maxTransitDays)
		}
	}
	var load Load
	for _, order := range b.Orders {
		if err := b.checkOrder(order); err != nil {
			return fmt.Errorf("order %q %w", order.ID, err)
		}
		if order.Load > maxLoad-load {
			return errors.New("the loads add up to more than can be planned; give them in a larger unit")
		}
		load += order.Load
	}
	for _, a := range b.Alternatives {
		if a.Order < 0 || a.Order >= len(b.Orders) || a.Machine < 0 || a.Machine >= len(b.Machines) || a.ProcessingTime < 0 {
			return errors.New("an alternative has no order, no machine or a negative time")
		}
	}
	switch {
	case slices.ContainsFunc(b.Changeovers, func(c Changeover) bool { return c.Time < 0 || c.Time > maxTotalTime }):
		return errors.New("a changeover time is negative, or longer than can be planned")
	case b.MostDaysEarly != nil && (*b.MostDaysEarly < 0 || b.Calendar == nil):
		return errors.New(`"Most days early" needs due dates, and must not be negative`)
	case b.Calendar == nil && slices.ContainsFunc(b.Machines, Machine.hasOwnHours):
		return errors.New("a machine has working hours of its own, which need dates; give due dates or a start")
	}
	return nil
}

func (b *OrderBook) checkOrder(order Order) error {
	if order.Customer < 0 || order.Customer >= len(b.Customers) {
		return errors.New("has no customer")
	}
	dated, customer := order.Due.Kind == DueOn || order.Due.Kind == DueAt, b.Customers[order.Customer]
	switch {
	case order.Machine < 0 || order.Machine >= max(len(b.Machines), 1):
		return errors.New("has no machine")
	case order.ProcessingTime < 0 || order.LatePenalty < 0:
		return errors.New("has a negative processing time or late penalty")
	case order.SetupTime < 0 || order.PenaltyPerDay < 0 || order.PenaltyPerHour < 0 || order.Load < 0:
		return errors.New("has a negative setup time, load, or penalty per day or hour")
	case customer.TruckSize > 0 && order.Load > customer.TruckSize:
		return errors.New("has a load that its customer's truck cannot take; split the order")
	case order.Due.Kind < NoDeadline || order.Due.Kind > DueAt:
		return errors.New("has an unknown kind of due time")
	case dated && !inRange(order.Due.Date) || !inRange(order.Earliest.Date):
		return fmt.Errorf("is due outside the years 1 to %d, or has such an earliest start", lastYear)
	case b.Calendar != nil:
		return nil
	case dated || !order.Earliest.Date.IsZero():
		return errors.New("has a due date or a date for its earliest start, but the book has no calendar")
	case order.Due.Kind == NoDeadline:
		return nil
	case customer.TransitDays > 0:
		return errors.New("has transit days, which need dates; give due dates, or clear the transit days")
	case customer.DeliveryDays != [7]bool{}:
		return errors.New("has delivery days, which need dates; give due dates, or clear the delivery days")
	case order.PenaltyPerDay > 0:
		return errors.New("has a penalty per day, which needs dates; give due dates, or a penalty per hour")
	case order.PenaltyPerHour > 0 && b.Unit == NoUnit:
		return errors.New(`has a penalty per hour, but the times have no unit; set "Time unit"`)
	case order.PenaltyPerHour > 0 && order.Due.After < -maxTotalTime:
		return errors.New("is overdue by more than can be planned")
	}
	return nil
}

func inRange(t time.Time) bool { return t.Year() >= 1 && t.Year() <= lastYear }

// checkTotals confirms that no plan passes the limits of time and cost, and finds each machine's horizon.
func (m *measures) checkTotals() error {
	m.horizons = make([]Duration, len(m.book.machines()))
	lastRelease := make([]Duration, len(m.horizons))
	for j, order := range m.book.Orders {
		for _, w := range m.ways[j] {
			lastRelease[w.machine] = max(lastRelease[w.machine], w.release)
			if !addWithin(&m.horizons[w.machine], maxTotalTime, w.processing, m.book.Customers[order.Customer].SetupTime, m.longestChangeover(order)) {
				return errTooLong
			}
		}
	}
	for machine := range m.horizons {
		if !addWithin(&m.horizons[machine], maxTotalTime, lastRelease[machine]) {
			return errTooLong
		}
		if m.clocks != nil && m.horizons[machine] > max(0, m.clocks.reach(m.clocks.machines[machine], maxYears)) {
			return fmt.Errorf("the orders take more than %d years of working time; check the time unit, the working hours and any earliest starts", maxYears)
		}
	}
	var cost Money
	for j, order := range m.book.Orders {
		var rates float64
		for _, w := range m.ways[j] {
			if order.PenaltyPerDay > 0 || order.PenaltyPerHour > 0 {
				days, hours := m.lateBy(j, w.machine, m.horizons[w.machine])
				rates = max(rates, float64(days)*float64(order.PenaltyPerDay)+float64(hours)*float64(order.PenaltyPerHour))
			}
		}
		if rates > float64(maxTotalCost) || !addWithin(&cost, maxTotalCost, order.LatePenalty, m.book.Customers[order.Customer].DeliveryCost, Money(rates)) {
			return errTooDear
		}
	}
	return nil
}

// addWithin adds amounts that are not negative to a sum, and reports whether that stayed within most.
func addWithin[T Duration | Money](sum *T, most T, amounts ...T) bool {
	for _, amount := range amounts {
		if amount > most-*sum {
			return false
		}
		*sum += amount
	}
	return true
}
