package main

import (
	"fmt"
	"time"
)

func paperExample(b *book) {
	s := b.sheet("Orders")
	s.columns(1, 1, words("Order", 9), words("Customer", 12), figures("Processing time", 17, ""), figures("Due", 9, ""), figures("Late penalty", 14, ""))
	for i, o := range []struct {
		customer                 string
		processing, due, penalty int
	}{{"C2", 2, 5, 5}, {"C1", 2, 7, 2}, {"C1", 3, 10, 1}, {"C2", 4, 11, 5}, {"C2", 1, 12, 3}} {
		s.row(i+2, 1, number(i+1), text(o.customer), number(o.processing), number(o.due), number(o.penalty))
	}
	s = b.sheet("Customers")
	s.columns(1, 1, words("Customer", 12), figures("Setup time", 13, ""), figures("Delivery cost", 15, ""))
	s.row(2, 1, text("C1"), number(1), number(4))
	s.row(3, 1, text("C2"), number(2), number(2))
}

func weeklyOrders(b *book) {
	orders := drawOrders(3, 80, 4101, monday, []int{0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, 1)
	// Each reason for being late is there: overdue, out of reach, and the rest by overload.
	orders[0].due = monday.AddDate(0, 0, -3)
	orders[6].due, orders[6].hours, orders[6].quantity = monday.Add(9*time.Hour), 3.5, 420
	orders[17].due = monday.AddDate(0, 0, 1).Add(12 * time.Hour)
	orders[40].due = monday.AddDate(0, 0, 3).Add(10 * time.Hour)
	for _, i := range []int{11, 17, 33, 58} {
		orders[i].promised = true
	}
	b.sheet("Orders").orders(1, orders)
	b.customerSheet(map[string]int{"Inkwater Marine": 1})
	b.settings(
		set("Start", day(monday)),
		set("Time unit", text("hours")),
		set("Working days", text("Mon-Fri")),
		set("Working hours", text("06:00-14:00, 14:30-22:00")),
		set("Dispatch cut-off", clock(18)),
		set("Currency", text("€")),
		set("Late orders", text("separate")),
	)
}

func (s sheet) orders(headerRow int, orders []order) {
	promise := column{"Must be on time", 18, look{align: "center"}}
	s.columns(headerRow, 1, words("Order", 11), words("Customer", 25), words("Product", 17), figures("Quantity", 11, asWhole),
		figures("Processing time (h)", 21, asHours), figures("Due", 22, asDay), figures("Late penalty", 15, asAmount), promise)
	for i, o := range orders {
		var promised cell
		if o.promised {
			promised = text("yes")
		}
		s.row(headerRow+1+i, 1, text(fmt.Sprint("SO-", o.id)), text(o.customer.name), text(o.product), number(o.quantity),
			number(o.hours), dueCell(o.due), number(o.penalty), promised)
	}
	s.check(s.file.AutoFilter(s.name, ref(headerRow, 1)+":"+ref(headerRow+len(orders), 8), nil))
	s.fitToPage() // which the filter has reset
}

// severalWeeks has three weeks around Easter, each with its own start.
func severalWeeks(b *book) {
	easter := time.Date(2026, time.April, 5, 0, 0, 0, 0, time.UTC)
	for i, days := range [][]int{{0, 1, 2, 2, 3, 3, 4, 4}, {0, 1, 1, 2, 2, 3, 3}, {1, 2, 3, 3, 4, 4}} {
		week, start := 13+i, easter.AddDate(0, 0, 7*i-13)
		s := b.sheet(fmt.Sprint("Week ", week))
		s.orders(3, drawOrders(uint64(week), 30-3*i, 5201+100*i, start, days, 1.125))
		s.row(1, 1, text("Start").formatted(look{bold: true}), day(start))
	}
	b.customerSheet(nil)
	b.settings(
		set("Time unit", text("hours")),
		set("Working days", text("Mon-Fri")),
		set("Working hours", text("07:00-12:00, 12:30-16:00")),
		set("Currency", text("£")),
		set("Late orders", text("shared")),
		set("Holidays", day(easter.AddDate(0, 0, -2)), day(easter.AddDate(0, 0, 1))),
	)
}
