package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// erpExport is a report as an ERP system prints it: titles, a margin, other
// names for the columns, numbers and dates as text, a unit column, a page break
// with its headers, subtotals, and the customers beside the orders.
func erpExport(b *book) {
	const headerRow, perPage = 5, 24
	s := b.sheet("Open orders")
	columns := []column{
		{"Prod. Order", 13, look{format: asText}}, words("Client", 27), words("Material", 17), figures("Qty", 8, ""), words("Work Ctr", 10),
		figures("Run time", 10, ""), words("UoM", 7), words("Required date", 15), figures("Priority", 9, ""), figures("Penalty (EUR)", 15, asAmount),
	}
	s.columns(headerRow, 2, columns...)
	s.check(s.file.SetColWidth(s.name, "A", "A", 2))
	s.row(1, 2, text("Production order list: open orders").formatted(look{bold: true, size: 14}))
	s.check(s.file.MergeCell(s.name, "B1", "K1"))
	s.row(2, 2, text("Plant 0100, printed 27.02.2026 17:42").formatted(look{note: true}))
	s.row(3, 2, text("Status: released").formatted(look{note: true}))

	orders := drawOrders(7, 42, 710_450, monday, []int{1, 2, 3, 4, 7, 8, 9, 10, 11}, 2)
	slices.SortStableFunc(orders, func(a, b order) int { return cmp.Compare(a.due.Unix(), b.due.Unix()) })
	row, total := headerRow, 0.0
	for i, o := range orders {
		if row++; i == perPage {
			s.row(row, 2, text("Subtotal").formatted(look{bold: true}))
			s.row(row, 11, number(total))
			s.headers(row+2, 2, columns...)
			row += 3
		}
		penalty := 3.25 * float64(o.penalty)
		total += penalty
		s.row(row, 2, erpRow(i, o, penalty)...)
	}
	s.row(row+1, 2, text("Total").formatted(look{bold: true}))
	s.row(row+1, 11, number(total))
	s.row(row+3, 2, text("*** End of report ***").formatted(look{note: true}))

	s.columns(headerRow, 13, words("Client", 25), figures("Changeover (min)", 18, ""), figures("Freight (EUR)", 15, ""))
	for i, c := range customers {
		s.row(headerRow+1+i, 13, text(c.name), number(c.setup), text(germanAmount(1.5*float64(c.delivery))))
	}
	b.settings(set("Start", text("02.03.2026")), set("Working days", text("Mo-Fr")), set("Working hours", text("7:00-15:30")))
	notes := b.sheet("Notes")
	notes.row(1, 1, text("Exported every Friday evening. The freight rates and the Settings sheet are added by the planner."))
}

func erpRow(i int, o order, penalty float64) []cell {
	name := o.customer.name
	if i%5 == 1 {
		name = strings.ToUpper(name) + "  "
	}
	run, unit := number(o.hours*60), "MIN"
	if o.hours >= 2 {
		run, unit = text(strings.ReplaceAll(fmt.Sprintf("%.2f", o.hours), ".", ",")), "H"
	}
	amount := number(penalty)
	if penalty >= 1000 || i%4 == 0 {
		amount = text(" " + germanAmount(penalty))
	}
	return []cell{
		text(fmt.Sprintf("%010d", o.id)), text(name), text(strings.ToUpper(o.product)), number(o.quantity), text("LASER1"),
		run, text(unit), text(o.due.Format("02.01.2006")), number(1 + o.id%3), amount,
	}
}

// germanAmount returns an amount below a million as "2.480,75".
func germanAmount(amount float64) string {
	cents := int(amount * 100)
	if cents < 1000_00 {
		return fmt.Sprintf("%d,%02d", cents/100, cents%100)
	}
	return fmt.Sprintf("%d.%03d,%02d", cents/1000_00, cents/100%1000, cents%100)
}
