package main

import (
	"fmt"
	"time"

	"batchplan/xlsx/internal/write/form"
)

func paperExample(b *form.Book) {
	s := b.Sheet("Orders")
	s.Columns(1, 1, form.Words("Order", 9), form.Words("Customer", 12), form.Figures("Processing time", 17, ""), form.Figures("Due", 9, ""), form.Figures("Late penalty", 14, ""))
	for i, o := range []struct {
		customer                 string
		processing, due, penalty int
	}{{"C2", 2, 5, 5}, {"C1", 2, 7, 2}, {"C1", 3, 10, 1}, {"C2", 4, 11, 5}, {"C2", 1, 12, 3}} {
		s.Row(i+2, 1, form.Number(i+1), form.Text(o.customer), form.Number(o.processing), form.Number(o.due), form.Number(o.penalty))
	}
	s = b.Sheet("Customers")
	s.Columns(1, 1, form.Words("Customer", 12), form.Figures("Setup time", 13, ""), form.Figures("Delivery cost", 15, ""))
	s.Row(2, 1, form.Text("C1"), form.Number(1), form.Number(4))
	s.Row(3, 1, form.Text("C2"), form.Number(2), form.Number(2))
}

func weeklyOrders(b *form.Book) {
	orders := drawOrders(3, 80, 4101, monday, []int{0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, 1)
	// Each reason for being late is there: overdue, out of reach, and the rest by overload.
	orders[0].due = monday.AddDate(0, 0, -3)
	orders[6].due, orders[6].hours, orders[6].quantity = monday.Add(9*time.Hour), 3.5, 420
	orders[17].due = monday.AddDate(0, 0, 1).Add(12 * time.Hour)
	orders[40].due = monday.AddDate(0, 0, 3).Add(10 * time.Hour)
	for _, i := range []int{11, 17, 33, 58} {
		orders[i].promised = true
	}
	orderSheet(b.Sheet("Orders"), 1, orders)
	customerSheet(b, map[string]int{"Inkwater Marine": 1})
	settings(b,
		set("Start", day(monday)),
		set("Time unit", form.Text("hours")),
		set("Working days", form.Text("Mon-Fri")),
		set("Working hours", form.Text("06:00-14:00, 14:30-22:00")),
		set("Dispatch cut-off", clock(18)),
		set("Currency", form.Text("€")),
		set("Late orders", form.Text("separate")),
	)
}

func orderSheet(s form.Sheet, headerRow int, orders []order) {
	promise := form.Column{Header: "Must be on time", Width: 18, Look: form.Look{Align: "center"}}
	s.Columns(headerRow, 1, form.Words("Order", 11), form.Words("Customer", 25), form.Words("Product", 17), form.Figures("Quantity", 11, form.AsWhole),
		form.Figures("Processing time (h)", 21, form.AsHours), form.Figures("Due", 22, form.AsDay), form.Figures("Late penalty", 15, form.AsAmount), promise)
	for i, o := range orders {
		var promised form.Cell
		if o.promised {
			promised = form.Text("yes")
		}
		s.Row(headerRow+1+i, 1, form.Text(fmt.Sprint("SO-", o.id)), form.Text(o.customer.name), form.Text(o.product), form.Number(o.quantity),
			form.Number(o.hours), dueCell(o.due), form.Number(o.penalty), promised)
	}
	s.Check(s.File.AutoFilter(s.Name, form.Ref(headerRow, 1)+":"+form.Ref(headerRow+len(orders), 8), nil))
	s.FitToPage() // which the filter has reset
}

// severalWeeks has three weeks around Easter, each with its own start.
func severalWeeks(b *form.Book) {
	easter := time.Date(2026, time.April, 5, 0, 0, 0, 0, time.UTC)
	for i, days := range [][]int{{0, 1, 2, 2, 3, 3, 4, 4}, {0, 1, 1, 2, 2, 3, 3}, {1, 2, 3, 3, 4, 4}} {
		week, start := 13+i, easter.AddDate(0, 0, 7*i-13)
		s := b.Sheet(fmt.Sprint("Week ", week))
		orderSheet(s, 3, drawOrders(uint64(week), 30-3*i, 5201+100*i, start, days, 1.125))
		s.Row(1, 1, form.Text("Start").Formatted(form.Look{Bold: true}), day(start))
	}
	customerSheet(b, nil)
	settings(b,
		set("Time unit", form.Text("hours")),
		set("Working days", form.Text("Mon-Fri")),
		set("Working hours", form.Text("07:00-12:00, 12:30-16:00")),
		set("Currency", form.Text("£")),
		set("Late orders", form.Text("shared")),
		set("Holidays", day(easter.AddDate(0, 0, -2)), day(easter.AddDate(0, 0, 1))),
	)
}
