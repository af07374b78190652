package relax

import (
	"math"
	"slices"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Line is the time of one machine, from the earliest end of its fixed orders.
type Line struct {
	// Slot i holds the times after Ends[i] and up to Ends[i+1], and slot 0 also
	// Ends[0]. The last slot never ends, and its price is always zero.
	Ends []int64
	Flat []bool // by slot: no order's penalty changes within it

	Fixed  int64 // the least cost of the fixed orders
	Broken bool  // one of them is promised, and sure to be late
	Family int   // after them
	Open   int   // the customer whose orders may join their last batch, or -1

	FirstStop int // the number of slot 0 among Model.Stops

	terms   []*tariff.Term // of the orders that are not fixed
	horizon int64

	shares map[int]float64 // by family, item.share
	spared float64         // the most time by which the shares overcharge the machine's first order

	price    []float64
	paid     []float64 // the price of all time up to each of Ends but the last
	views    []*view   // by first slot; nil where no order needs one
	released int       // how many views there are
	used     []float64 // by slot, the time that the relaxed plan takes
}

// newLine runs the fixed orders with a setup and a delivery only where a new batch
// is sure. No plan makes them sooner or for less.
func newLine(t *tariff.Table, machine int, fixed []bool) Line {
	l := Line{horizon: t.Horizon(machine), Family: shop.NoFamily, Open: -1}
	var now int64
	var linked []*tariff.Term
	for _, first := range t.Problem.Machines[machine].First {
		term := t.Term(first.Order, machine)
		if customer := t.Problem.Customers[term.Customer]; term.Customer != l.Open {
			now, l.Fixed, l.Open = now+customer.Setup, l.Fixed+customer.Delivery, term.Customer
		}
		now = max(now+t.Changeover(l.Family, term), term.Release) + term.Processing
		if term.Family != shop.NoFamily {
			l.Family = term.Family
		}
		if linked = append(linked, term); first.Then != shop.SameBatch {
			for _, member := range linked {
				l.Fixed += member.At(now)
				l.Broken = l.Broken || member.Promised && now > member.Deadline
			}
			linked = linked[:0]
		}
		if first.Then == shop.NewBatch {
			l.Open = -1
		}
	}
	l.Ends = []int64{now}
	l.terms = slices.DeleteFunc(slices.Clone(t.On(machine)), func(term *tariff.Term) bool { return fixed[term.Order] })
	if slices.ContainsFunc(l.terms, func(term *tariff.Term) bool { return term.Customer == l.Open }) {
		l.Fixed -= t.Problem.Customers[l.Open].Delivery // an order that joins is charged it again
	} else {
		l.Open = -1
	}
	return l
}

// Start returns the time at which the first slot begins.
func (l *Line) Start() int64 { return l.Ends[0] }

// Slot returns the slot that holds a time.
func (l *Line) Slot(time int64) int {
	slot, _ := slices.BinarySearch(l.Ends[1:], time)
	return slot
}

// Opens returns the first time in a slot.
func (l *Line) Opens(slot int) int64 { return l.Ends[slot] + int64(min(slot, 1)) }

// Worth returns the price of all time after a time in that slot.
func (l *Line) Worth(slot int, time int64) float64 {
	return l.paid[len(l.paid)-1] - l.paid[slot] - l.price[slot]*float64(time-l.Ends[slot])
}

// worth returns the price of all time, with what the shares of changeovers may overcharge.
func (l *Line) worth() float64 { return l.Worth(0, l.Start()) + l.spared*l.price[0] }

// cut ends a slot at each step of a penalty and at each release. If those are too
// many, it spreads the slots over the time for which the machine is likely to be busy.
func (l *Line) cut(t *tariff.Table, most int, meter *work.Meter) {
	reach := l.likelyEnd(t)
	if len(l.terms) <= 128 && l.cutEvery(0, l.horizon, most, meter) || l.cutEvery(0, reach, most, meter) {
		return
	}
	l.cutEvery((reach-l.Start())/int64(most)+1, reach, math.MaxInt, meter)
}

func (l *Line) likelyEnd(t *tariff.Table) int64 {
	var release, busy int64
	for _, term := range l.terms {
		release = max(release, term.Release)
		busy += (t.Problem.Customers[term.Customer].Setup + term.Setup + term.Processing) / int64(len(t.Terms(term.Order)))
	}
	return min(l.horizon, max(l.Start()+busy, release)+busy/4)
}

// cutEvery reports whether that many slots, none shorter than gap, reach that far.
func (l *Line) cutEvery(gap, reach int64, most int, meter *work.Meter) bool {
	l.Ends, l.Flat = l.Ends[:1], nil
	for from := l.Start(); ; from = l.Ends[len(l.Ends)-1] + 1 {
		meter.Add(6 * len(l.terms))
		end := l.nextStep(from)
		flat := end >= min(from+gap, l.horizon) && (from <= reach || end >= l.horizon)
		if !flat {
			end = l.nextStep(from + gap)
		}
		if from > reach || end >= l.horizon {
			l.Ends, l.Flat = append(l.Ends, math.MaxInt64), append(l.Flat, flat)
			break
		}
		if l.Ends, l.Flat = append(l.Ends, end), append(l.Flat, flat); len(l.Flat) > most {
			return false
		}
	}
	slots := len(l.Flat)
	l.price, l.paid, l.used, l.views = make([]float64, slots), make([]float64, slots), make([]float64, slots), make([]*view, slots)
	l.viewFrom(0)
	return true
}

// nextStep returns the first release, or last time before a penalty rises, that is not before from.
func (l *Line) nextStep(from int64) int64 {
	step := shop.Never
	if from >= l.horizon {
		return step
	}
	for _, term := range l.terms {
		if step = min(step, term.Until(from)); term.Release >= from && term.Release > l.Start() {
			step = min(step, term.Release)
		}
	}
	return step
}

// view holds, for work that cannot start before some slot, the least price from there to each
// slot. That never rises with time, so no stretch of such work that is done by the end of a
// slot is cheaper than the stretch that ends there, at these prices.
type view struct {
	low    []float64
	paid   []float64 // as Line.paid, at these prices
	source []int32   // the slot whose price each one is
}

func (l *Line) viewFrom(release int64) *view {
	slot := 0
	if release > l.Start() {
		slot = l.Slot(release + 1)
	}
	if slots := len(l.Flat); l.views[slot] == nil {
		l.released++
		l.views[slot] = &view{make([]float64, slots), make([]float64, slots), make([]int32, slots)}
	}
	return l.views[slot]
}

// reprice follows a change of l.price.
func (l *Line) reprice() {
	last := len(l.price) - 1
	for i := range last {
		l.paid[i+1] = l.paid[i] + l.price[i]*float64(l.Ends[i+1]-l.Ends[i])
	}
	for first, v := range l.views {
		if v == nil {
			continue
		}
		source := first
		for i := first; i < last; i++ {
			if l.price[i] <= l.price[source] {
				source = i
			}
			v.low[i], v.source[i] = l.price[source], int32(source)
			v.paid[i+1] = v.paid[i] + v.low[i]*float64(l.Ends[i+1]-l.Ends[i])
		}
		v.source[last] = int32(last)
	}
}

// charge returns the least price of a stretch of work that is done by the end of a slot.
// The stretch begins in slot *from or later, which it updates for the next slot's call.
func (l *Line) charge(v *view, time int64, slot int, from *int) float64 {
	begin := l.Ends[slot+1] - time
	if begin >= l.Ends[slot] {
		return v.low[slot] * float64(time)
	}
	for l.Ends[*from+1] < begin {
		*from++
	}
	return v.paid[slot+1] - v.paid[*from] - v.low[*from]*float64(begin-l.Ends[*from])
}

// use adds to l.used, that many times, a stretch that leaves some time after it to the end of a slot.
func (l *Line) use(v *view, time, after int64, slot int, times float64) {
	for ; time > 0 && slot >= 0; slot-- {
		length := l.Ends[slot+1] - l.Ends[slot]
		part := min(time, max(0, length-after))
		after = max(0, after-length)
		l.used[v.source[slot]] += times * float64(part)
		time -= part
	}
}
