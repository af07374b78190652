package main

import (
	"fmt"
	"math/rand/v2"

	"batchplan/xlsx/internal/write/form"
)

var (
	colours = []string{"White", "Grey", "Blue", "Black"} // from light to dark
	presses = []string{"Press 1", "Press 2", "Press 3"}

	// mouldings have their pieces per hour on each press that can make them.
	mouldings = []struct {
		name, colour string
		perHour      [3]int
		perPallet    int
	}{
		{"Lid 120", "White", [3]int{600, 750, 0}, 2000},
		{"Tub 1 l", "White", [3]int{400, 500, 0}, 1000},
		{"Cable clip", "Grey", [3]int{1200, 0, 0}, 5000},
		{"Junction box", "Grey", [3]int{200, 250, 250}, 800},
		{"Crate 20 l", "Blue", [3]int{0, 80, 120}, 200},
		{"Scoop", "Blue", [3]int{300, 400, 0}, 1250},
		{"Plant pot 5 l", "Black", [3]int{0, 200, 300}, 500},
		{"Seed tray", "Black", [3]int{0, 0, 240}, 400},
	}

	buyers = []struct {
		name                    string
		delivery, truck, perDay int
		days                    string
		buys                    []int // indexes into mouldings
	}{
		{"Buttercross Dairy", 110, 12, 180, "", []int{0, 1}},
		{"Fernwhistle Nurseries", 140, 16, 60, "Tue, Thu", []int{6, 7}},
		{"Ohmbury Electrical", 70, 8, 120, "", []int{2, 3}},
		{"Pebblewick Homeware", 95, 10, 50, "Mon, Wed, Fri", []int{1, 4, 5}},
		{"Saltmarrow Fisheries", 160, 16, 90, "", []int{4, 5}},
	}
)

// moulding is two weeks of an invented moulding shop, with all that the general search plans.
func moulding(b *form.Book) {
	mouldingOrders(b.Sheet("Orders"))
	s := b.Customers("Setup time (min)")
	for i, c := range buyers {
		s.Row(i+2, 1, form.Text(c.name), form.Number(10), form.Number(c.delivery), nil, form.Number(c.truck), form.Text(c.days), nil, form.Number(c.perDay))
	}
	s, row := b.Products(), 2
	for _, m := range mouldings {
		for i, perHour := range m.perHour {
			if perHour > 0 {
				s.Row(row, 1, form.Text(m.name), nil, form.Number(perHour), form.Text(presses[i]), form.Text(m.colour), form.Number(1/float64(m.perPallet)))
				row++
			}
		}
	}
	s = b.Changeovers(colours...)
	for from := range colours {
		for to := range colours {
			if from < to {
				s.Row(from+2, to+2, form.Number(20))
			} else if from > to { // a dark colour takes long to purge
				s.Row(from+2, to+2, form.Number(30+30*(from-to)))
			}
		}
	}
	s = b.Machines()
	for i, press := range presses {
		s.Row(i+2, 1, form.Text(press))
	}
	s.Row(3, 3, form.Text("06:00-22:00"))
	b.Calendar().Row(2, 1, form.Date(monday.AddDate(0, 0, 2)), form.Text("closed"), form.Text(presses[2]))
	settings(b, set("Start", day(monday)), set("Working days", form.Text("Mon-Fri")), set("Working hours", form.Text("06:00-14:00")),
		set("Dispatch cut-off", clock(15)), set("Currency", form.Text("€")))
}

func mouldingOrders(s form.Sheet) {
	const orders, workingDays = 40, 9
	random := rand.New(rand.NewPCG(5, 0))
	s.Columns(1, 1, form.Words("Order", 11), form.Words("Customer", 25), form.Words("Product", 16), form.Figures("Quantity", 11, form.AsWhole),
		form.Figures("Earliest start", 18, form.AsDay), form.Figures("Due", 18, form.AsDay))
	on := func(day int) form.Cell { return form.Date(monday.AddDate(0, 0, day+day/5*2)) }
	for i := range orders {
		c := buyers[random.IntN(len(buyers))]
		m := mouldings[c.buys[random.IntN(len(c.buys))]]
		due := 1 + random.IntN(workingDays)
		var material form.Cell
		if random.IntN(4) == 0 && due > 2 {
			material = on(due - 1 - random.IntN(2))
		}
		s.Row(i+2, 1, form.Text(fmt.Sprint("M-", 3301+i)), form.Text(c.name), form.Text(m.name), form.Number(m.perPallet*(1+random.IntN(4))), material, on(due))
	}
}
