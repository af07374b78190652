package planner

import (
	"fmt"
	"slices"

	"batchplan/planner/internal/advice"
	"batchplan/planner/internal/calendar"
)

// giveReasons words the reason of each charged order.
func (r *run) giveReasons(s *Schedule) {
	groups := make([]*group, len(s.Machines))
	for _, g := range r.groups {
		for _, m := range g.WholeMachines {
			groups[m] = g
		}
	}
	for _, batch := range s.Batches {
		g := groups[batch.Machine]
		for i, order := range batch.Orders {
			j, _ := slices.BinarySearch(g.WholeOrders, order.Order)
			if reason, known := g.reasons[j]; known && order.Charged {
				batch.Orders[i].Reason = wording{r.translation, g, order.Order, r.wayOn(order.Order, batch.Machine)}.sentence(reason)
			}
		}
	}
}

// wording puts one late order's reason into words.
type wording struct {
	*translation
	group *group
	order int
	way   *way // on the machine that makes it
}

func (w wording) sentence(reason advice.Reason) string {
	switch reason.Cause {
	case advice.OutOfReach:
		return w.outOfReach()
	case advice.Fixed:
		if w.book.Orders[w.order].FixedSequence > 0 {
			return "Its place in the fixed sequence is too late for it."
		}
		return "It is frozen in a batch that is ready too late for it."
	case advice.Blocked:
		return w.afterRelease() + w.blocked()
	case advice.Priced:
		return w.afterRelease() + w.priced(reason)
	case advice.Avoidable:
		return "It could be on time at no extra cost, but the search stopped short of that plan."
	case advice.Untried:
	}
	return w.afterRelease() + "No plan with it on time was found before the work for reasons ran out."
}

// release says what holds the order back, or nothing if it can start at once.
func (w wording) release() string {
	earliest := w.book.Orders[w.order].Earliest
	switch {
	case w.way.release == 0:
		return ""
	case w.materialRelease(w.order, w.way.machine) < w.way.release:
		return `"Most days early" holds it back until ` + w.clocks.machines[w.way.machine].Resume(int64(w.way.release)).Time().Format(dayLayout)
	case earliest.Date.IsZero():
		return "Its material comes after " + w.duration(earliest.After)
	case earliest.Timed:
		return "Its material comes on " + earliest.Date.Format(dayLayout+" at 15:04")
	}
	return "Its material comes on " + earliest.Date.Format(dayLayout)
}

func (w wording) afterRelease() string {
	if release := w.release(); release != "" {
		return release + ". "
	}
	return ""
}

func (w wording) outOfReach() string {
	order := w.book.Orders[w.order]
	customer := w.book.Customers[order.Customer]
	if w.isOverdue(w.order) {
		switch {
		case w.clocks == nil || calendar.Clock(w.dues[w.order]) < w.clocks.plant.Start():
			return "It was overdue before the start."
		case calendar.At(w.way.readyBy.Clock) >= w.clocks.plant.Start():
			return "Its machine is free only from " + w.clocks.machines[w.way.machine].Start().Time().Format(dayLayout+" at 15:04") + ", which is too late for it."
		case customer.TransitDays > 0 && customer.DeliveryDays == [7]bool{} && calendar.At(w.way.readyBy.Clock).Date() < w.clocks.plant.Start().Date():
			return "It was overdue before the start, allowing for its days in transit."
		}
		return "The last truck that gets it there in time left before the start."
	}
	lacking := maxTotalTime
	for _, way := range w.ways[w.order] {
		if way.readyBy.Elapsed >= 0 {
			lacking = min(lacking, max(customer.SetupTime+order.SetupTime, way.release)+way.processing-way.readyBy.Elapsed)
		}
	}
	if w.clocks != nil {
		lacking = (lacking + Minute - 1) / Minute * Minute
	}
	if release := w.release(); release != "" {
		return fmt.Sprintf("%s, too late to have it ready in time: that lacks %s of machine time.", release, w.duration(lacking))
	}
	return fmt.Sprintf("It cannot be ready in time even if made first: that lacks %s of machine time.", w.duration(lacking))
}

func (w wording) full() string {
	if len(w.ways[w.order]) > 1 {
		return "Its machines are full"
	}
	return "The machine is full"
}

func (w wording) blocked() string {
	var promises, fixed bool
	for _, o := range w.group.Orders {
		promises = promises || o.Promised
	}
	for _, m := range w.group.Machines {
		fixed = fixed || len(m.First) > 0
	}
	switch {
	case fixed && promises:
		return "It cannot be on time behind the fixed or frozen orders, together with those that must be."
	case fixed:
		return "It cannot be on time behind the fixed or frozen orders."
	}
	return w.full() + ": it cannot be on time together with the orders that must be."
}

func (w wording) priced(reason advice.Reason) string {
	cheapest := reason.Cheapest
	switch {
	case cheapest.Unnamed:
		return "Making it on time would " + w.adds(cheapest) + "."
	case len(cheapest.PushesOut) == 0 && cheapest.Deliveries >= cheapest.Adds:
		return "It is late only to save a delivery: it can be on time with nobody pushed out, but that would " + w.adds(cheapest) + "."
	case len(cheapest.PushesOut) == 0:
		return "It waits for orders whose lateness weighs more: making it on time would make them later still, and " + w.adds(cheapest) + "."
	}
	pushedOut := w.orderList(w.group.inBook(cheapest.PushesOut), mostNamed)
	gain, trade := w.adds(cheapest), "making it on time would "+w.adds(cheapest)+" and push out "+pushedOut
	if cheapest.Adds == 0 {
		gain, trade = "gain nothing", "it could change places with "+pushedOut+", and nothing would be gained"
	}
	switch {
	case reason.Full:
		return w.full() + ": " + trade + "."
	case reason.Harmless != nil:
		return "There is room for it with nobody pushed out, but that would " + w.adds(*reason.Harmless) + ". Pushing out " + pushedOut + " instead would " + gain + "."
	}
	return "It gives way to other orders: " + trade + "."
}

func (w wording) adds(price advice.Price) string {
	if price.Least {
		return "add " + w.amount(w.money(price.Adds))
	}
	return "add at most " + w.amount(w.money(price.Adds))
}
