package main

import (
	"math/rand/v2"
	"time"

	"batchplan/xlsx/internal/write/form"
)

// monday is when the dated samples start.
var monday = time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC)

// customer buys from an invented plant with one laser cutter.
type customer struct {
	name     string
	setup    int // minutes
	delivery int
	strict   int // a typical late penalty
	products []string
}

var customers = []customer{
	{"Amberwick Pumps", 20, 85, 260, []string{"Pump bracket", "Base plate", "Impeller blank"}},
	{"Bramblegate Kitchens", 15, 60, 140, []string{"Splash panel", "Shelf support", "Hood side"}},
	{"Cinderfell Stoves", 30, 120, 320, []string{"Fire door", "Baffle plate", "Ash pan"}},
	{"Dapplemoor Farm Gear", 25, 150, 180, []string{"Tine holder", "Hitch plate", "Chain guard"}},
	{"Elmsorrow Lifts", 35, 110, 540, []string{"Door sill", "Rail clip", "Car panel"}},
	{"Foxhollow Cycles", 15, 45, 110, []string{"Dropout", "Rack plate", "Brake mount"}},
	{"Glimmerdale Lighting", 10, 55, 130, []string{"Reflector", "Gear tray", "End cap"}},
	{"Hobblestone Trailers", 30, 170, 290, []string{"Gusset", "Mudguard stay", "Ramp hinge"}},
	{"Inkwater Marine", 25, 240, 150, []string{"Deck flange", "Hatch frame", "Cleat base"}},
	{"Juniper Vale Medical", 40, 95, 620, []string{"Trolley top", "Bed rail plate", "Monitor arm"}},
	{"Kettlewhistle Brewing", 20, 70, 160, []string{"Tank foot", "Sieve plate", "Valve panel"}},
	{"Lanternby Signs", 10, 40, 70, []string{"Letter set", "Sign tray", "Post cap"}},
}

type order struct {
	id       int
	customer customer
	product  string
	quantity int
	hours    float64
	due      time.Time // at midnight for a date without a time
	penalty  int
	promised bool
}

// drawOrders returns orders that are due on working days of the week from start
// on, and take about the given hours on average.
func drawOrders(seed uint64, count, firstID int, start time.Time, days []int, hours float64) []order {
	random := rand.New(rand.NewPCG(seed, 0))
	orders := make([]order, count)
	for i := range orders {
		c := customers[random.IntN(len(customers))]
		quarters := 1 + random.IntN(int(8*hours)-1)
		orders[i] = order{
			id:       firstID + i,
			customer: c,
			product:  c.products[random.IntN(len(c.products))],
			quantity: 5 * quarters * (2 + random.IntN(7)),
			hours:    float64(quarters) / 4,
			due:      start.AddDate(0, 0, days[random.IntN(len(days))]),
			penalty:  c.strict * (40 + random.IntN(121)) / 1000 * 10,
		}
	}
	return orders
}

func dueCell(due time.Time) form.Cell {
	if due.Hour() == 0 {
		return form.Date(due)
	}
	return form.Date(due).Formatted(form.Look{Format: form.AsMoment, Align: "right"})
}

func customerSheet(b *form.Book, transit map[string]int) {
	s := b.Sheet("Customers")
	s.Columns(1, 1, form.Words("Customer", 26), form.Figures("Setup time (min)", 18, form.AsWhole), form.Figures("Delivery cost", 15, form.AsAmount), form.Figures("Transit days", 14, form.AsWhole))
	for i, c := range customers {
		s.Row(i+2, 1, form.Text(c.name), form.Number(c.setup), form.Number(c.delivery), form.Number(transit[c.name]))
	}
}
