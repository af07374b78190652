// Package shoptest supplies problems for the tests of the general search, and
// solves small ones by trying every plan.
package shoptest

import (
	"math/rand/v2"
	"slices"
	"strings"

	"batchplan/planner/internal/shop"
)

// Features is a set of things that a random problem may have.
type Features uint

// The features. With none, a problem has one machine and flat penalties.
const (
	PerDay     Features = 1 << iota
	PerHour             // with arrivals that rise along with the ready time
	UnevenDays          // days of any length, days off, and arrivals that differ by customer and machine
	Releases
	Trucks
	Families // mostly with a table, which has gaps and no triangle inequality
	OwnSetups
	Machines // two or three, each with its own speeds, releases and deadlines
	Promises // they may be impossible to keep
	Fixed    // Machine.First, with every kind of link that some plan can honour
	Ties     // tiny amounts, many of them zero
	Huge     // amounts near the most that shop.Problem allows
	NoMoney  // every order is its own customer's, who takes no setup and no delivery cost

	All = NoMoney<<1 - 1
)

func (f Features) String() string {
	var names []string
	for i, name := range strings.Fields("PerDay PerHour UnevenDays Releases Trucks Families OwnSetups Machines Promises Fixed Ties Huge NoMoney") {
		if f>>i&1 == 1 {
			names = append(names, name)
		}
	}
	return "[" + strings.Join(names, " ") + "]"
}

// Mix returns the features for a seed: first none, then each alone, then all, and then sparse and dense mixes in turn.
func Mix(seed uint64) Features {
	switch {
	case seed == 0:
		return 0
	case seed < 32 && Features(1)<<(seed-1) <= All:
		return 1 << (seed - 1)
	case seed < 20:
		return All &^ NoMoney
	}
	rng := rand.New(rand.NewPCG(seed, 1))
	mix := Features(rng.Uint32()) & All
	if seed%2 == 0 {
		mix &= Features(rng.Uint32())
	}
	return mix &^ (Features(rng.Uint32()) & NoMoney)
}

// Random returns a problem of that many orders, in which the machines are about full.
func Random(seed uint64, orders int, features Features) *shop.Problem {
	d := dice{Rand: rand.New(rand.NewPCG(seed, uint64(features))), Features: features, p: &shop.Problem{}}
	d.p.Machines = make([]shop.Machine, 1)
	if d.has(Machines) {
		d.p.Machines = make([]shop.Machine, 2+d.IntN(2))
	}
	d.span = d.upTo(12)*int64(orders)/int64(len(d.p.Machines)) + 2
	d.addCustomers(orders)
	d.addChangeovers()
	for j := range orders {
		d.addOrder(j)
	}
	if d.has(Fixed) {
		d.fixOrders()
	}
	if d.has(PerDay | PerHour) {
		d.addArrivals()
	}
	if d.has(Huge) {
		d.enlarge()
	}
	for j := range d.p.Orders {
		d.addDeadlines(&d.p.Orders[j])
	}
	return d.p
}

type dice struct {
	*rand.Rand
	Features
	p    *shop.Problem
	span int64 // about the time that the work takes
}

const families = 3

func (d *dice) has(f Features) bool { return d.Features&f != 0 }

// upTo returns the largest amount of some kind.
func (d *dice) upTo(most int64) int64 {
	if d.has(Ties) {
		return 2
	}
	return most
}

func (d *dice) amount(most int64) int64 { return d.Int64N(d.upTo(most) + 1) }

// often returns an amount two times in three if the problem has that feature, and otherwise zero.
func (d *dice) often(f Features, most int64) int64 {
	if !d.has(f) || d.IntN(3) == 0 {
		return 0
	}
	return d.amount(most)
}

func (d *dice) addCustomers(orders int) {
	if d.has(NoMoney) {
		d.p.Customers = make([]shop.Customer, orders)
		return
	}
	for range 1 + d.IntN(2+orders/4) {
		customer := shop.Customer{Setup: d.amount(6), Delivery: d.amount(30)}
		if d.has(Trucks) && d.IntN(4) > 0 {
			customer.Truck = 4 + d.amount(5)
		}
		d.p.Customers = append(d.p.Customers, customer)
	}
}

func (d *dice) addChangeovers() {
	if !d.has(Families) || d.IntN(4) == 0 {
		return
	}
	gaps := d.Int64N(2)
	for range families {
		row := make([]int64, families)
		for to := range row {
			if row[to] = d.amount(12); d.Int64N(4) < gaps {
				row[to] = -1
			}
		}
		d.p.Changeovers = append(d.p.Changeovers, row)
	}
}

func (d *dice) addOrder(j int) {
	order := shop.Order{
		Customer: d.IntN(len(d.p.Customers)), Family: shop.NoFamily,
		Load: d.often(Trucks, 4), Setup: d.often(OwnSetups, 8),
		Penalty: d.amount(40), PerDay: d.often(PerDay, 20), PerHour: d.often(PerHour, 4),
		Due:      d.Int64N(d.span+d.span/4) - d.span/4,
		Promised: d.has(Promises) && d.IntN(4) == 0,
	}
	if order.Promised {
		order.Due += d.span / 2
	}
	if d.has(NoMoney) {
		order.Customer, order.Penalty, order.PerDay = j, 1, 0
		if d.has(PerDay) {
			order.Penalty, order.PerDay = 0, 1
		}
	}
	if d.has(Families) && d.IntN(5) > 0 {
		order.Family = d.IntN(families)
	}
	machines := d.Perm(len(d.p.Machines))
	for _, m := range machines[:1+d.IntN(len(machines))] {
		option := shop.Option{Machine: m, Processing: d.amount(18)}
		if d.has(Releases) && d.IntN(2) == 0 {
			option.Release = d.Int64N(d.span)
		}
		order.Options = append(order.Options, option)
	}
	d.p.Orders = append(d.p.Orders, order)
}

// fixOrders links two fixed orders in one batch only if they may share it.
func (d *dice) fixOrders() {
	loads := make([]int64, len(d.p.Machines))
	for _, j := range d.Perm(len(d.p.Orders))[:min(len(d.p.Orders), 1+d.IntN(4))] {
		order := &d.p.Orders[j]
		order.Options = order.Options[:1]
		m := order.Options[0].Machine
		first, truck := d.p.Machines[m].First, d.p.Customers[order.Customer].Truck
		joins := len(first) > 0 && d.p.Orders[first[len(first)-1].Order].Customer == order.Customer &&
			(truck == 0 || loads[m]+order.Load <= truck) && d.IntN(2) == 0
		if joins {
			first[len(first)-1].Then = shop.SameBatch
		} else {
			loads[m] = 0
		}
		loads[m] += order.Load
		d.p.Machines[m].First = append(d.p.Machines[m].First, shop.Fixed{Order: j, Then: []shop.Link{shop.EitherBatch, shop.NewBatch}[d.IntN(2)]})
	}
}

// horizon is a time that no plan reaches.
func (d *dice) horizon() int64 { return d.span + int64(len(d.p.Orders))*d.upTo(6+12+18)*2 + 10 }

func (d *dice) addArrivals() {
	d.p.Day, d.p.Hour = 2+d.span/int64(2+d.IntN(4)), 1+d.Int64N(3)
	kinds := []shop.Arrivals{d.arrivals()}
	if d.has(UnevenDays) {
		kinds = append(kinds, d.arrivals(), d.arrivals())
	}
	for m := range d.p.Machines {
		for range d.p.Customers {
			d.p.Machines[m].Arrivals = append(d.p.Machines[m].Arrivals, kinds[d.IntN(len(kinds))])
		}
	}
}

func (d *dice) arrivals() shop.Arrivals {
	var pieces shop.Arrivals
	for from, at := int64(0), int64(0); from < d.horizon(); {
		length, pause, slope := d.p.Day, int64(0), int64(0)
		if d.has(PerHour) {
			slope = 1
		}
		if d.has(UnevenDays) {
			length, pause, slope = 1+d.Int64N(2*d.p.Day), d.Int64N(2)*d.Int64N(2*d.p.Day), d.Int64N(3)/2*(1+d.Int64N(2))
		}
		if slope == 0 && !d.has(UnevenDays) {
			pause = length
		}
		pieces = append(pieces, shop.Piece{From: from, At: at, Slope: slope})
		from, at = from+length, at+slope*length+pause
	}
	return pieces
}

// enlarge multiplies times and money so far that a float64 cannot hold their last digits, which it then stirs.
func (d *dice) enlarge() {
	n := int64(len(d.p.Orders))
	time, dearest := (1<<55)/d.horizon(), n*80
	for _, machine := range d.p.Machines {
		for _, pieces := range machine.Arrivals {
			late := arrival(pieces, d.horizon()) + d.span
			dearest = max(dearest, n*(80+(late/d.p.Day+1)*21+(late/d.p.Hour+1)*5))
		}
	}
	money := (1 << 61) / dearest
	grow := func(amount *int64, factor int64) {
		if *amount > 0 {
			*amount = *amount*factor + d.Int64N(3) - 1
		}
	}
	for k := range d.p.Customers {
		grow(&d.p.Customers[k].Setup, time)
		grow(&d.p.Customers[k].Delivery, money)
		d.p.Customers[k].Truck <<= 50
	}
	for _, row := range d.p.Changeovers {
		for to := range row {
			grow(&row[to], time)
		}
	}
	for j := range d.p.Orders {
		order := &d.p.Orders[j]
		order.Due, order.Load = order.Due*time, order.Load<<50
		grow(&order.Setup, time)
		grow(&order.Penalty, money)
		grow(&order.PerDay, money)
		grow(&order.PerHour, money)
		for i := range order.Options {
			grow(&order.Options[i].Processing, time)
			grow(&order.Options[i].Release, time)
		}
	}
	d.p.Day, d.p.Hour = d.p.Day*time, d.p.Hour*time
	for _, machine := range d.p.Machines {
		for k, pieces := range machine.Arrivals {
			machine.Arrivals[k] = slices.Clone(pieces)
			for i, piece := range pieces {
				machine.Arrivals[k][i] = shop.Piece{From: piece.From * time, At: piece.At * time, Slope: piece.Slope}
			}
		}
	}
}

func (d *dice) addDeadlines(order *shop.Order) {
	never := !order.Promised && d.IntN(12) == 0
	for i := range order.Options {
		option := &order.Options[i]
		switch arrivals := d.p.Machines[option.Machine].Arrivals; {
		case never:
			option.Deadline = shop.Never
		case arrivals != nil:
			option.Deadline = deadline(arrivals[order.Customer], order.Due)
		default:
			option.Deadline = max(-1, order.Due+order.Due*int64(option.Machine)/4)
		}
	}
}

func arrival(pieces shop.Arrivals, ready int64) int64 {
	for _, piece := range slices.Backward(pieces) {
		if piece.From <= ready {
			return piece.At + piece.Slope*(ready-piece.From)
		}
	}
	return pieces[0].At
}

// deadline returns the last ready time that arrives by due.
func deadline(pieces shop.Arrivals, due int64) int64 {
	early, late := int64(-1), int64(1)<<57
	if arrival(pieces, late) <= due {
		return shop.Never
	}
	for late-early > 1 {
		if middle := (early + late) / 2; arrival(pieces, middle) <= due {
			early = middle
		} else {
			late = middle
		}
	}
	return early
}
