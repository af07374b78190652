package planner

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/calendar"
	"batchplan/planner/internal/model"
	"batchplan/planner/internal/shop"
)

// translation ties an order book to its integer problem.
type translation struct {
	*measures
	problem *shop.Problem

	// One unit of the problem's time and cost: the largest that divides every
	// amount. Small integers make equal nodes merge and bounds round up further.
	tick Duration
	coin Money
}

func translate(book *OrderBook, rule LateRule) (*translation, error) {
	m, err := measure(book)
	if err != nil {
		return nil, err
	}
	t := &translation{measures: m, problem: &shop.Problem{Separate: rule == Separate, Machines: make([]shop.Machine, len(book.machines()))}}
	t.findUnits()
	t.addOrders()
	t.addFamilies()
	t.addFixed()
	t.addArrivals()
	return t, nil
}

func (t *translation) findUnits() {
	for j, order := range t.book.Orders {
		customer := t.book.Customers[order.Customer]
		t.tick = model.GCD(model.GCD(t.tick, order.SetupTime), customer.SetupTime)
		for _, w := range t.ways[j] {
			t.tick = model.GCD(model.GCD(t.tick, w.processing), w.release)
		}
		for _, amount := range []Money{order.LatePenalty, order.PenaltyPerDay, order.PenaltyPerHour, customer.DeliveryCost} {
			t.coin = model.GCD(t.coin, amount)
		}
	}
	for _, c := range t.book.Changeovers {
		t.tick = model.GCD(t.tick, c.Time)
	}
	t.tick, t.coin = max(t.tick, 1), max(t.coin, 1)
}

func (t *translation) ticks(d Duration) int64 { return int64(d / t.tick) }
func (t *translation) coins(m Money) int64    { return int64(m / t.coin) }
func (t *translation) money(cost int64) Money { return Money(cost) * t.coin }

func (t *translation) addOrders() {
	p := t.problem
	p.Customers, p.Orders = make([]shop.Customer, len(t.book.Customers)), make([]shop.Order, len(t.book.Orders))
	options := make([]shop.Option, 0, len(t.book.Orders)+len(t.book.Alternatives))
	for j, order := range t.book.Orders {
		customer := t.book.Customers[order.Customer]
		p.Customers[order.Customer] = shop.Customer{Setup: t.ticks(customer.SetupTime), Delivery: t.coins(customer.DeliveryCost), Truck: int64(min(customer.TruckSize, maxLoad))}
		for _, w := range t.ways[j] {
			options = append(options, shop.Option{Machine: w.machine, Processing: t.ticks(w.processing), Release: t.ticks(w.release), Deadline: t.deadline(w, 0)})
		}
		o := shop.Order{
			Customer: order.Customer, Options: slices.Clip(options[len(options)-len(t.ways[j]):]), Load: int64(order.Load),
			Family: shop.NoFamily, Setup: t.ticks(order.SetupTime), Penalty: t.coins(order.LatePenalty), Due: shop.Never, Promised: order.MustBeOnTime,
		}
		if order.Due.Kind != NoDeadline {
			o.Due, o.PerDay, o.PerHour = min(t.dues[j], shop.Never), t.coins(order.PenaltyPerDay), t.coins(order.PenaltyPerHour)
		}
		if o.PerDay > 0 {
			p.Day = calendar.Day
		}
		if o.PerHour > 0 {
			p.Hour = int64(Hour)
		}
		p.Orders[j] = o
	}
}

// deadline returns the last tick at which a batch is at most grace late.
// Batches are ready on whole ticks, so rounding down loses nothing.
func (t *translation) deadline(w way, grace Duration) int64 {
	switch {
	case w.readyBy == nil:
		return shop.Never
	case min(w.readyBy.Elapsed, maxTotalTime)+grace < 0:
		return -1
	}
	return min(t.ticks(min(w.readyBy.Elapsed, maxTotalTime)+grace), shop.Never-1)
}

// addFamilies leaves them out where no change takes any time.
func (t *translation) addFamilies() {
	if !t.book.hasChangeovers() {
		return
	}
	families := t.families()
	for j, order := range t.book.Orders {
		if family, has := slices.BinarySearch(families, order.Family); has {
			t.problem.Orders[j].Family = family
		}
	}
	if len(t.book.Changeovers) == 0 {
		return
	}
	for _, from := range families {
		row := make([]int64, len(families))
		for i, to := range families {
			if time, listed := t.listedChangeover(from, to); !listed {
				row[i] = -1
			} else if from != to {
				row[i] = t.ticks(time)
			}
		}
		t.problem.Changeovers = append(t.problem.Changeovers, row)
	}
}

// numbered returns the orders with a fixed sequence, in that sequence.
func (b *OrderBook) numbered() (orders []int) {
	for j, order := range b.Orders {
		if order.FixedSequence > 0 {
			orders = append(orders, j)
		}
	}
	slices.SortStableFunc(orders, func(i, j int) int { return cmp.Compare(b.Orders[i].FixedSequence, b.Orders[j].FixedSequence) })
	return orders
}

func (t *translation) addFixed() {
	machines := t.problem.Machines
	for _, j := range t.book.numbered() {
		m := &machines[t.book.Orders[j].Machine]
		m.First = append(m.First, shop.Fixed{Order: j, Then: shop.EitherBatch})
	}
	for _, batch := range t.frozen {
		m := &machines[batch.Machine]
		if len(m.First) > 0 {
			m.First[len(m.First)-1].Then = shop.NewBatch
		}
		for _, j := range batch.Orders {
			m.First = append(m.First, shop.Fixed{Order: j, Then: shop.SameBatch})
		}
		m.First[len(m.First)-1].Then = shop.NewBatch
	}
}

func (t *translation) addArrivals() {
	if t.problem.Day+t.problem.Hour == 0 {
		return
	}
	known := map[*calendar.Route]shop.Arrivals{}
	steady := shop.Arrivals{{Slope: int64(t.tick)}}
	for m := range t.problem.Machines {
		arrivals := make([]shop.Arrivals, len(t.book.Customers))
		for k, customer := range t.book.Customers {
			if arrivals[k] = steady; t.clocks != nil {
				route := t.clocks.route(m, customer)
				if known[route] == nil {
					known[route] = t.arrivalsBy(route, t.clocks.machines[m])
				}
				arrivals[k] = known[route]
			}
		}
		t.problem.Machines[m].Arrivals = arrivals
	}
}

// arrivalsBy lists the arrivals along a route, up to the horizon of every machine with that calendar.
func (t *translation) arrivalsBy(route *calendar.Route, c *calendar.Calendar) shop.Arrivals {
	var horizon int64
	for m, own := range t.clocks.machines {
		if own == c {
			horizon = max(horizon, t.ticks(t.horizons[m]))
		}
	}
	tick := int64(t.tick)
	arrival := func(ready int64) int64 { return int64(route.Arrives(c.Finish(ready * tick))) }
	pieces := shop.Arrivals{{At: arrival(0)}}
	for from := int64(1); from <= horizon; {
		to := route.Steady(from*tick-1) / tick
		piece, last := shop.Piece{From: from, At: arrival(from)}, pieces[len(pieces)-1]
		if arrival(to) > piece.At {
			piece.Slope = tick
		}
		if piece.Slope != last.Slope || piece.At != last.At+last.Slope*(from-last.From) {
			pieces = append(pieces, piece)
		}
		from = to + 1
	}
	return pieces
}
