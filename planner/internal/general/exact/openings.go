package exact

import (
	"slices"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
)

// opening is a way to make a machine's first fixed orders, or all of them.
type opening struct {
	before     *opening // without the last batch
	orders     int
	time, cost int64
	family     int

	// If free orders are to join the last batch, these are its fixed ones, whose penalties are not yet in the cost.
	open []*tariff.Term
	load int64
}

func (o *opening) takes(p *party) bool { return o.open != nil && o.open[0].Customer == p.Customer }

// openingsOf cuts a machine's fixed orders into batches in every way that is not both later and dearer than another.
func (s *Search) openingsOf(machine int) []*opening {
	first := s.table.Problem.Machines[machine].First
	terms := make([]*tariff.Term, len(first))
	for i, fixed := range first {
		terms[i] = s.table.Term(fixed.Order, machine)
	}
	closed, open := make([][]*opening, len(first)+1), []*opening{}
	closed[0] = []*opening{{family: shop.NoFamily}}
	for begin := range first {
		customer := s.table.Problem.Customers[terms[begin].Customer]
		for _, before := range closed[begin] {
			if s.stuck = s.stuck || s.steps > mostAtOnce; s.stuck {
				return nil
			}
			o := opening{before: before, orders: begin, time: before.time + customer.Setup, cost: before.cost + customer.Delivery, family: before.family}
			for _, term := range terms[begin:] {
				if o.load += term.Load; term.Customer != terms[begin].Customer || customer.Truck > 0 && o.load > customer.Truck {
					break
				}
				o.time, o.family = s.make(term, o.time, o.family)
				o.orders++
				link := first[o.orders-1].Then
				if penalty, kept := s.penalties(terms[begin:o.orders], o.time); kept && link != shop.SameBatch {
					ended := o
					ended.cost += penalty
					closed[o.orders] = withOpening(closed[o.orders], &ended)
				}
				if link == shop.NewBatch {
					break
				}
				if o.orders == len(first) {
					o.open, open = terms[begin:], append(open, &o)
				}
			}
		}
	}
	return append(closed[len(first)], open...)
}

func withOpening(known []*opening, o *opening) []*opening {
	if slices.ContainsFunc(known, func(k *opening) bool { return k.time <= o.time && k.cost <= o.cost }) {
		return known
	}
	return append(slices.DeleteFunc(known, func(k *opening) bool { return o.time <= k.time && o.cost <= k.cost }), o)
}

// make returns the time and the family after one more order.
func (s *Search) make(term *tariff.Term, time int64, family int) (int64, int) {
	time = max(time+s.table.Changeover(family, term), term.Release) + term.Processing
	if term.Family != shop.NoFamily {
		family = term.Family
	}
	return time, family
}

// penalties returns what orders pay that are ready then, and whether their promises are kept.
func (s *Search) penalties(terms []*tariff.Term, ready int64) (sum int64, kept bool) {
	s.steps += 6 * len(terms)
	for _, term := range terms {
		if term.Promised && ready > term.Deadline {
			return 0, false
		}
		sum += term.At(ready)
	}
	return sum, true
}

func (o *opening) batches(p *shop.Problem, machine int) []shop.Batch {
	var batches []shop.Batch
	for ; o.before != nil; o = o.before {
		var batch shop.Batch
		for _, fixed := range p.Machines[machine].First[o.before.orders:o.orders] {
			batch.Customer, batch.Orders = p.Orders[fixed.Order].Customer, append(batch.Orders, fixed.Order)
		}
		batches = append(batches, batch)
	}
	slices.Reverse(batches)
	return batches
}
