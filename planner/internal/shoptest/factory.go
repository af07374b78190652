package shoptest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"batchplan/planner/internal/shop"
)

// Factory returns a lifelike book of any size, for one to four weeks. The letters of kinds switch on
// D, penalties per day; R, releases; Q, trucks; M, a choice of up to three machines; C, changeovers;
// and N, no money: each order leaves by itself and counts 1 for each day late.
func Factory(kinds string, orders, customers, machines int, seed uint64) *shop.Problem {
	rng := rand.New(rand.NewPCG(seed, uint64(orders)))
	has := func(letter string) bool { return strings.Contains(kinds, letter) }
	spread := func(mu, sigma float64) float64 { return math.Exp(mu + sigma*rng.NormFloat64()) }
	days := int64(min(20, max(3, 4+orders/machines/5)))
	mean := (0.85 + 0.25*rng.Float64()) * float64(int64(machines)*days*day) / float64(orders)
	part := func(least, most float64) int64 { return 1 + int64(mean*(least+(most-least)*rng.Float64())) }
	b := book{Machines: machines, Customers: make([]shop.Customer, customers)}
	for k := range b.Customers {
		b.Customers[k] = shop.Customer{Setup: part(0.1, 0.5), Delivery: 40 + rng.Int64N(211)}
		if has("Q") {
			b.Customers[k].Truck = 8 + 2*rng.Int64N(5)
		}
	}
	if has("C") {
		for range 6 {
			b.Changeovers = append(b.Changeovers, []int64{part(0.05, 0.5), part(0.05, 0.5), part(0.05, 0.5), part(0.05, 0.5), part(0.05, 0.5), part(0.05, 0.5)})
		}
	}
	for j := range orders {
		size := spread(-0.18, 0.6)
		order := job{
			Customer: int(math.Pow(float64(customers+1), rng.Float64())) - 1, Family: rng.IntN(6), Machines: []int{rng.IntN(machines)},
			P: 1 + int64(mean*size), Due: 1 + rng.Int64N(days), W: int64(size * spread(4.8, 0.7)), Load: min(8, 1+int64(size*3*rng.Float64())),
		}
		if rng.IntN(12) == 0 || has("N") && rng.IntN(4) == 0 {
			order.Due = -rng.Int64N(5)
		}
		if has("D") {
			order.W, order.PerDay = order.W/3*rng.Int64N(2), 1+int64(size*spread(3.3, 0.7))
		}
		if has("N") {
			order.Customer, order.W, order.PerDay = j, 0, 1
		}
		if has("R") && order.Due > 1 && rng.IntN(2) == 0 {
			order.From = max(1, order.Due-rng.Int64N(6))
		}
		for range 2 {
			if m := rng.IntN(machines); has("M") && rng.IntN(2) == 0 && !slices.Contains(order.Machines, m) {
				order.Machines = append(order.Machines, m)
			}
		}
		b.Jobs = append(b.Jobs, order)
	}
	if has("N") {
		b.Customers = make([]shop.Customer, orders)
	}
	return b.problem()
}
