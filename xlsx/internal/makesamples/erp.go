package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/write/form"
)

// erpExport is a report as an ERP system prints it: titles, a margin, other
// names for the columns, numbers and dates as text, a unit column, a page break
// with its headers, subtotals, and the customers beside the orders.
func erpExport(b *form.Book) {
	const headerRow, perPage = 5, 24
	s := b.Sheet("Open orders")
	columns := []form.Column{
		{Header: "Prod. Order", Width: 13, Look: form.Look{Format: form.AsText}}, form.Words("Client", 27), form.Words("Material", 17), form.Figures("Qty", 8, ""), form.Words("Work Ctr", 10),
		form.Figures("Run time", 10, ""), form.Words("UoM", 7), form.Words("Required date", 15), form.Figures("Priority", 9, ""), form.Figures("Penalty (EUR)", 15, form.AsAmount),
	}
	s.Columns(headerRow, 2, columns...)
	s.Check(s.File.SetColWidth(s.Name, "A", "A", 2))
	s.Row(1, 2, form.Text("Production order list: open orders").Formatted(form.Look{Bold: true, Size: 14}))
	s.Check(s.File.MergeCell(s.Name, "B1", "K1"))
	s.Row(2, 2, form.Text("Plant 0100, printed 27.02.2026 17:42").Formatted(form.Look{Note: true}))
	s.Row(3, 2, form.Text("Status: released").Formatted(form.Look{Note: true}))

	orders := drawOrders(7, 42, 710_450, monday, []int{1, 2, 3, 4, 7, 8, 9, 10, 11}, 2)
	slices.SortStableFunc(orders, func(a, b order) int { return cmp.Compare(a.due.Unix(), b.due.Unix()) })
	row, total := headerRow, 0.0
	for i, o := range orders {
		if row++; i == perPage {
			s.Row(row, 2, form.Text("Subtotal").Formatted(form.Look{Bold: true}))
			s.Row(row, 11, form.Number(total))
			s.Headers(row+2, 2, columns...)
			row += 3
		}
		penalty := 3.25 * float64(o.penalty)
		total += penalty
		s.Row(row, 2, erpRow(i, o, penalty)...)
	}
	s.Row(row+1, 2, form.Text("Total").Formatted(form.Look{Bold: true}))
	s.Row(row+1, 11, form.Number(total))
	s.Row(row+3, 2, form.Text("*** End of report ***").Formatted(form.Look{Note: true}))

	s.Columns(headerRow, 13, form.Words("Client", 25), form.Figures("Changeover (min)", 18, ""), form.Figures("Freight (EUR)", 15, ""))
	for i, c := range customers {
		s.Row(headerRow+1+i, 13, form.Text(c.name), form.Number(c.setup), form.Text(germanAmount(1.5*float64(c.delivery))))
	}
	settings(b, set("Start", form.Text("02.03.2026")), set("Working days", form.Text("Mo-Fr")), set("Working hours", form.Text("7:00-15:30")))
	notes := b.Sheet("Notes")
	notes.Row(1, 1, form.Text("Exported every Friday evening. The freight rates and the Settings sheet are added by the planner."))
}

func erpRow(i int, o order, penalty float64) []form.Cell {
	name := o.customer.name
	if i%5 == 1 {
		name = strings.ToUpper(name) + "  "
	}
	run, unit := form.Number(o.hours*60), "MIN"
	if o.hours >= 2 {
		run, unit = form.Text(strings.ReplaceAll(fmt.Sprintf("%.2f", o.hours), ".", ",")), "H"
	}
	amount := form.Number(penalty)
	if penalty >= 1000 || i%4 == 0 {
		amount = form.Text(" " + germanAmount(penalty))
	}
	return []form.Cell{
		form.Text(fmt.Sprintf("%010d", o.id)), form.Text(name), form.Text(strings.ToUpper(o.product)), form.Number(o.quantity), form.Text("LASER1"),
		run, form.Text(unit), form.Text(o.due.Format("02.01.2006")), form.Number(1 + o.id%3), amount,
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
