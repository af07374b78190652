// Package generate draws random order books, for the generate and experiment
// commands and for the benchmark.
package generate

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"batchplan/planner"
)

// MaxOrders is the most orders that a book may have. It keeps a book on one
// Excel sheet.
const MaxOrders = 1_000_000

// Name returns the name of a book, such as "A-25-5-1".
func Name(class string, orders, customers int, seed uint64) string {
	return fmt.Sprintf("%s-%d-%d-%d", class, orders, customers, seed)
}

// Book draws a book in which every customer has an order. The same arguments
// always give the same book. Times and costs are whole numbers. The classes:
//
//	A  the paper's class A: delivery cost up to the mean penalty
//	B  the paper's class B: delivery cost up to 20 times the mean penalty
//	T  overloaded: due times within 60% of the work, penalty tied to processing time
//	W  weekly: sizes like minutes and cents, ten daily cut-offs, a few large customers
func Book(class string, orders, customers int, seed uint64) (*planner.OrderBook, error) {
	recipe, known := recipes[class]
	switch {
	case !known:
		return nil, fmt.Errorf("there is no class %q; choose A, B, T or W", class)
	case orders < 1 || orders > MaxOrders:
		return nil, fmt.Errorf("cannot draw %d orders; choose from 1 to %d", orders, MaxOrders)
	case customers < 1 || customers > orders:
		return nil, fmt.Errorf("cannot spread %d orders over %d customers, as each gets at least one; choose from 1 to %d customers",
			orders, customers, orders)
	}
	d := newDraft(Name(class, orders, customers, seed), orders, customers)
	recipe(d)
	return d.book(), nil
}

var recipes = map[string]func(*draft){
	"A": func(d *draft) { d.drawPaper(1) },
	"B": func(d *draft) { d.drawPaper(20) },
	"T": (*draft).drawOverloaded,
	"W": (*draft).drawWeekly,
}

// draft is a book in whole numbers, being drawn.
type draft struct {
	rng                      *rand.Rand
	customer                 []int         // per order
	processing, due, penalty []int64       // per order
	setup, delivery          []int64       // per customer
	coin                     planner.Money // what a penalty or delivery cost of 1 stands for
}

// newDraft seeds from the whole name, so that books of one seed but different
// classes or sizes have nothing in common.
func newDraft(name string, orders, customers int) *draft {
	d := &draft{
		rng:        rand.New(rand.NewChaCha8(sha256.Sum256([]byte(name)))),
		customer:   make([]int, orders),
		processing: make([]int64, orders),
		due:        make([]int64, orders),
		penalty:    make([]int64, orders),
		setup:      make([]int64, customers),
		delivery:   make([]int64, customers),
		coin:       planner.MoneyUnit,
	}
	for j := range d.customer {
		d.customer[j] = j
		if j >= customers {
			d.customer[j] = d.rng.IntN(customers)
		}
	}
	return d
}

// drawPaper follows section 6 of the paper.
func (d *draft) drawPaper(deliveryFactor int64) {
	d.fill(d.processing, 1, 100)
	d.fill(d.penalty, 1, 100)
	d.drawCustomers(deliveryFactor)
	horizon := sum(d.processing)
	for _, k := range d.customer {
		horizon += d.setup[k]
	}
	d.fill(d.due, 0, horizon)
}

func (d *draft) drawOverloaded() {
	d.fill(d.processing, 1, 100)
	d.tiePenalties()
	d.drawCustomers(2)
	d.fill(d.due, 0, sum(d.processing)*6/10)
}

// tiePenalties makes all orders about equally worth their time, which is what
// makes a knapsack hard.
func (d *draft) tiePenalties() {
	for j, processing := range d.processing {
		d.penalty[j] = processing + d.between(1, 20)
	}
}

func (d *draft) drawCustomers(deliveryFactor int64) {
	orders := int64(len(d.customer))
	d.fill(d.setup, 0, 4*sum(d.processing)/(10*orders))
	d.fill(d.delivery, 0, deliveryFactor*sum(d.penalty)/orders)
}

func (d *draft) drawWeekly() {
	// The k-th customer gets orders in proportion to 1/k.
	shares, total := make([]float64, len(d.setup)), 0.0
	for k := range shares {
		total += 1 / float64(k+1)
		shares[k] = total
	}
	for j := len(shares); j < len(d.customer); j++ {
		d.customer[j], _ = slices.BinarySearch(shares, d.rng.Float64()*total)
	}
	for j := range d.processing {
		d.processing[j] = max(5, int64(math.Round(d.logNormal(3.6, 0.7))))
		d.penalty[j] = int64(math.Round(float64(d.processing[j]) * d.logNormal(5.5, 0.8)))
	}
	setups := []int64{10, 15, 20, 30, 45}
	for k := range d.setup {
		d.setup[k] = setups[d.rng.IntN(len(setups))]
	}
	d.fill(d.delivery, 4000, 35000)

	const days = 10
	load := 0.95 + 0.3*d.rng.Float64()
	day := int64(float64(sum(d.processing)) / load / days)
	for j := range d.due {
		d.due[j] = day * d.between(1, days)
	}
}

// book shuffles the orders, so that their sequence tells nothing.
func (d *draft) book() *planner.OrderBook {
	book := &planner.OrderBook{}
	for k := range d.setup {
		book.Customers = append(book.Customers, planner.Customer{
			Name:         "C" + strconv.Itoa(k+1),
			SetupTime:    planner.Duration(d.setup[k]) * planner.Second,
			DeliveryCost: planner.Money(d.delivery[k]) * d.coin,
		})
	}
	for i, j := range d.rng.Perm(len(d.customer)) {
		book.Orders = append(book.Orders, planner.Order{
			ID:             "J" + strconv.Itoa(i+1),
			Customer:       d.customer[j],
			ProcessingTime: planner.Duration(d.processing[j]) * planner.Second,
			Due:            planner.Due{Kind: planner.DueAfter, After: planner.Duration(d.due[j]) * planner.Second},
			LatePenalty:    planner.Money(d.penalty[j]) * d.coin,
		})
	}
	return book
}

// between includes both ends.
func (d *draft) between(least, most int64) int64 { return least + d.rng.Int64N(most-least+1) }

func (d *draft) fill(values []int64, least, most int64) {
	for i := range values {
		values[i] = d.between(least, most)
	}
}

func (d *draft) logNormal(mu, sigma float64) float64 { return math.Exp(mu + sigma*d.rng.NormFloat64()) }

func sum(values []int64) int64 {
	var total int64
	for _, value := range values {
		total += value
	}
	return total
}
