package modeltest

import (
	"math/rand/v2"

	"batchplan/planner/internal/model"
)

// Random returns a problem of 1 to maxOrders orders under the Separate rule.
// Its ranges change with the seed, so that a run of seeds meets ties, zeros,
// overdue orders, tight and loose due times and customers without orders.
func Random(seed uint64, maxOrders int) *model.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...int64) int64 { return values[rng.IntN(len(values))] }
	upTo := func(most int64) int64 { return rng.Int64N(most + 1) }

	p := &model.Problem{}
	processing, penalty := pick(2, 6, 40), pick(2, 9, 100)
	setup, delivery := pick(0, 2, processing), pick(0, 3, penalty, 5*penalty)
	for range 1 + rng.IntN(4) {
		p.Customers = append(p.Customers, model.Customer{Setup: upTo(setup), Delivery: upTo(delivery)})
	}
	orders := max(1+rng.IntN(maxOrders), 1+rng.IntN(maxOrders))
	horizon := int64(orders) * (processing + setup) / pick(1, 2, 2, 3, 4)
	grain := 1 + horizon/pick(2, 4, 1000)
	for range orders {
		order := model.Order{
			Customer:   rng.IntN(len(p.Customers)),
			Processing: upTo(processing),
			Due:        (upTo(horizon)/grain + 1) * grain,
			Penalty:    upTo(penalty),
		}
		if rng.IntN(12) == 0 {
			order.Due = -upTo(1)
		}
		p.Orders = append(p.Orders, order)
	}
	return p
}

// Promise marks about one order in every as promised.
func Promise(p *model.Problem, seed uint64, every int) {
	rng := rand.New(rand.NewPCG(seed, 2))
	for j := range p.Orders {
		p.Orders[j].Promised = rng.IntN(every) == 0
	}
}

// Overloaded returns a problem of any size with too little machine time and
// penalties tied to processing time, which is the hardest kind to prove.
func Overloaded(seed uint64, orders, customers int) *model.Problem {
	rng := rand.New(rand.NewPCG(seed, 3))
	p := &model.Problem{}
	for range customers {
		p.Customers = append(p.Customers, model.Customer{Setup: rng.Int64N(20), Delivery: rng.Int64N(120)})
	}
	for range orders {
		processing := 1 + rng.Int64N(100)
		p.Orders = append(p.Orders, model.Order{
			Customer:   rng.IntN(customers),
			Processing: processing,
			Due:        rng.Int64N(30 * int64(orders)),
			Penalty:    processing + 1 + rng.Int64N(20),
		})
	}
	return p
}

// Small returns a problem that Optimum can solve. A run of seeds covers both
// rules, with and without promises, and amounts up to the largest.
func Small(seed uint64) *model.Problem {
	p := Random(seed, 8)
	p.Rule = model.Rule(seed % 2)
	if seed%6 >= 4 {
		Promise(p, seed, 4)
	}
	if seed%17 < 5 {
		Enlarge(p, seed)
	}
	return p
}

// largestSum is the most that a book's times may add up to, and its costs.
const largestSum = 4_000_000_000_000_000_000

// Enlarge multiplies the costs, the times or both, up to where a float64 cannot
// tell neighbours apart. A little noise then turns ties into the nearest of misses.
func Enlarge(p *model.Problem, seed uint64) {
	rng := rand.New(rand.NewPCG(seed, 5))
	var times, costs []*int64
	for k := range p.Customers {
		times, costs = append(times, &p.Customers[k].Setup), append(costs, &p.Customers[k].Delivery)
	}
	allTime, allCost := int64(1), int64(1)
	for j, o := range p.Orders {
		times, costs = append(times, &p.Orders[j].Processing, &p.Orders[j].Due), append(costs, &p.Orders[j].Penalty)
		c := p.Customers[o.Customer]
		allTime, allCost = max(allTime+o.Processing+c.Setup+1, o.Due), allCost+o.Penalty+c.Delivery+1
	}
	stretch := func(values []*int64, sum int64) {
		factor := largestSum / sum >> []int{0, 0, 8, 11, 20, 30}[rng.IntN(6)]
		for _, value := range values {
			if *value > 0 {
				*value = *value*factor - rng.Int64N(3)
			}
		}
	}
	which := rng.IntN(3)
	if which != 0 {
		stretch(costs, allCost)
	}
	if which != 1 {
		stretch(times, allTime)
	}
}
