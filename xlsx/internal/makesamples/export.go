package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/write/form"
)

// The export is that of an invented metal works, which makes each customer's parts on one of twelve work centres.
var (
	workCentres = []string{"BEND-1", "BEND-2", "LASER-1", "LASER-2", "LASER-3", "LATHE-1", "LATHE-2", "MILL-1", "MILL-2", "PRESS-1", "PRESS-2", "WELD-1"}
	priorities  = []struct {
		name    string
		penalty int
	}{{"High", 600}, {"Low", 80}, {"Normal", 200}}
	exportHeaders = []string{"Production order", "Customer name", "Item", "Quantity", "Remaining quantity", "Work centre", "Status", "Priority", "Delivery date"}
)

type part struct {
	name    string
	owner   customer
	centre  string
	perHour int
}

func parts() (parts []part) {
	random := rand.New(rand.NewPCG(11, 0))
	for i, c := range customers {
		for j, name := range c.products {
			parts = append(parts, part{name, c, workCentres[(i+5*j)%len(workCentres)], 10 * (2 + random.IntN(11))})
		}
	}
	return parts
}

type exportRow struct {
	part
	id, status, priority string
	quantity, left       int
	due                  time.Time
}

// exportRows returns three weeks of orders, a few of them overdue, begun, done or cancelled.
func exportRows() []exportRow {
	const orders, workingDays = 360, 15
	random, parts := rand.New(rand.NewPCG(12, 0)), parts()
	rows := make([]exportRow, orders)
	for i := range rows {
		p := parts[random.IntN(len(parts))]
		day := random.IntN(workingDays)
		r := exportRow{part: p, id: fmt.Sprintf("%08d", 260_401+i), status: "Released", priority: "Normal",
			quantity: p.perHour * (1 + random.IntN(10)) / 2, due: monday.AddDate(0, 0, day+day/5*2)}
		r.left = r.quantity
		switch luck := random.IntN(100); {
		case luck < 5:
			r.status, r.left, r.due = "Completed", 0, monday.AddDate(0, 0, -3-day%5)
		case luck < 7:
			r.status = "Cancelled"
		case luck < 9:
			r.status, r.left, r.due = "Started", r.quantity*3/5, monday.AddDate(0, 0, -3)
		}
		if luck := random.IntN(10); luck < 2 {
			r.priority = priorities[luck].name
		}
		rows[i] = r
	}
	return rows
}

func exportWorkbook(b *form.Book) {
	s := b.Sheet("Orders")
	var columns []form.Column
	for i, width := range []float64{17, 25, 17, 10, 19, 13, 12, 10, 14} {
		columns = append(columns, form.Words(exportHeaders[i], width))
	}
	columns[8].Format = "dd.mm.yyyy"
	s.Columns(1, 1, columns...)
	for i, r := range exportRows() {
		s.Row(i+2, 1, form.Text(r.id), form.Text(r.owner.name), form.Text(r.name), form.Number(r.quantity), form.Number(r.left),
			form.Text(r.centre), form.Text(r.status), form.Text(r.priority), form.Date(r.due))
	}
}

func exportText() ([]byte, error) {
	records := [][]string{exportHeaders}
	for _, r := range exportRows() {
		records = append(records, []string{r.id, r.owner.name, r.name, strconv.Itoa(r.quantity), strconv.Itoa(r.left), r.centre, r.status, r.priority, r.due.Format("02.01.2006")})
	}
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma = ';'
	err := w.WriteAll(records)
	return text.Bytes(), err
}

// exportPlant is the export's plant workbook, as its planner has filled it in.
func exportPlant(b *form.Book) {
	p := form.Plant{
		Export: "orders.xlsx", Headers: exportHeaders, Columns: map[header.Field]string{}, Names: map[header.Field][]string{header.Machine: workCentres},
		Given: map[string]string{
			"Start": monday.Format(time.DateOnly), "Working days": "Mon-Fri", "Working hours": "06:30-12:00, 12:30-15:30",
			"Working hours Fri": "06:30-12:30", "Currency": "€", "Late orders": "shared",
		},
	}
	for i, f := range []header.Field{header.Order, header.Customer, header.Product, header.Quantity, header.Open, header.Machine, header.Status, header.Priority, header.Due} {
		p.Columns[f] = exportHeaders[i]
	}
	for _, c := range customers {
		p.Names[header.Customer] = append(p.Names[header.Customer], c.name)
	}
	for _, part := range parts() {
		p.Names[header.Product] = append(p.Names[header.Product], part.name)
	}
	for _, priority := range priorities {
		p.Names[header.Priority] = append(p.Names[header.Priority], priority.name)
	}
	p.Draw(b)

	on := func(name string) form.Sheet { return form.Sheet{Book: b, Name: name} }
	for i, c := range customers {
		on("Customers").Row(i+2, 2, form.Number(c.setup), form.Number(c.delivery/2))
	}
	for i, part := range parts() {
		on("Products").Row(i+2, 3, form.Number(part.perHour))
	}
	for i, priority := range priorities {
		on("Priorities").Row(i+2, 2, form.Number(priority.penalty))
	}
	on("Machines").Row(4, 3, form.Text("06:00-14:00, 14:00-22:00"))
	on("Calendar").Row(2, 1, form.Date(monday.AddDate(0, 0, 8)), form.Text("closed"), form.Text("PRESS-2"))
}
