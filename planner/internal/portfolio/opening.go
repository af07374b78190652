package portfolio

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
)

// closed stands for the time by which a batch is ready, if no further order joins it.
const closed = -1

// opening is a way to batch a machine's first fixed orders.
type opening struct {
	before   *opening // all but its last batch
	from, to int      // that batch, as places in the fixed sequence
	done     int64    // when those orders are made
	by       int64    // other orders may join the batch as long as it is ready by then
	cost     int64    // as if it were ready no sooner
}

// fixedWork batches the fixed orders of a problem with one machine, by dynamic programming over their sequence.
type fixedWork struct {
	timing.Machine
	links  []shop.Fixed
	orders []int
	fronts [][]*opening // the closed openings of the first 0, 1, 2 and so on of them
}

func newFixedWork(p *shop.Problem) *fixedWork {
	f := &fixedWork{Machine: timing.Machine{Problem: p}, links: p.Machines[0].First, fronts: [][]*opening{{{by: closed}}}}
	for i, link := range f.links {
		f.orders = append(f.orders, link.Order)
		var front []*opening
		if link.Then != shop.SameBatch {
			front = f.front(i+1, closed)
		}
		f.fronts = append(f.fronts, front)
	}
	return f
}

func (f *fixedWork) batch(from, to int) shop.Batch {
	return shop.Batch{Customer: f.Orders[f.orders[from]].Customer, Orders: f.orders[from:to:to]}
}

func (f *fixedWork) length(j int) int64 { return f.Orders[j].Setup + f.Option(j).Processing }

// front lists the openings of that many orders which keep the promises, the quickest
// first. One that is neither quicker nor cheaper than another is left out: what follows
// depends only on when it is done. Of equals, the one with the shorter last batch stays.
func (f *fixedWork) front(to int, by int64) []*opening {
	var all []*opening
	customer := f.Orders[f.orders[to-1]].Customer
	length := f.Customers[customer].Setup
	for from := to - 1; from >= 0 && f.Orders[f.orders[from]].Customer == customer && (from == to-1 || f.links[from].Then != shop.NewBatch); from-- {
		length += f.length(f.orders[from])
		score, scoredAt := timing.Score{}, int64(-1)
		for _, before := range f.fronts[from] {
			done := before.done + length
			if by != closed && done > by {
				break
			}
			if ready := max(done, by); ready != scoredAt {
				score, scoredAt = f.Charge(f.batch(from, to), ready, true), ready
			}
			if score.Broken == 0 {
				all = append(all, &opening{before: before, from: from, to: to, done: done, by: by, cost: before.cost + score.Cost})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *opening) int { return cmp.Or(cmp.Compare(a.done, b.done), cmp.Compare(a.cost, b.cost)) })
	var front []*opening
	for _, o := range all {
		if front == nil || o.cost < front[len(front)-1].cost {
			front = append(front, o)
		}
	}
	return front
}

// whole returns the closed openings of all fixed orders, the cheapest last.
func (f *fixedWork) whole() []*opening { return f.fronts[len(f.orders)] }

// openings lists a case for every way in which a cheapest plan can begin. Where orders
// may join the last fixed batch, it is ready between two deadlines, and each such span is a case.
func (f *fixedWork) openings(others []int) (cases []*opening) {
	if len(f.links) == 0 || f.links[len(f.links)-1].Then == shop.NewBatch {
		return f.whole()
	}
	last := f.Orders[f.orders[len(f.orders)-1]].Customer
	var joining, latest int64 // the most time that can join, and that the fixed orders can take
	joins := false
	for _, j := range others {
		if f.Orders[j].Customer == last {
			joining, joins = joining+f.length(j), true
		}
	}
	if c := f.Customers[last]; !joins || c.Setup+c.Delivery == 0 { // a batch of their own then costs nothing
		return f.whole()
	}
	for _, j := range f.orders {
		latest += f.Customers[f.Orders[j].Customer].Setup + f.length(j)
	}
	deadlines := []int64{latest + joining}
	for j := range f.Orders {
		if by := f.Option(j).Deadline; by >= 0 && by < latest+joining {
			deadlines = append(deadlines, by)
		}
	}
	slices.Sort(deadlines)
	previous := int64(-1)
	for _, by := range slices.Compact(deadlines) {
		// A batch that cannot be ready after the previous deadline belongs to an earlier case.
		cases = append(cases, slices.DeleteFunc(f.front(len(f.orders), by), func(o *opening) bool { return o.done+joining <= previous })...)
		previous = by
	}
	return cases
}

// batches lists an opening's batches.
func (f *fixedWork) batches(o *opening) (batches []shop.Batch) {
	for ; o.before != nil; o = o.before {
		batches = append(batches, f.batch(o.from, o.to))
	}
	slices.Reverse(batches)
	return batches
}
