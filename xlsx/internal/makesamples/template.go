package main

import (
	"fmt"
	"slices"
	"time"

	"batchplan/xlsx/internal/write/form"
)

const optionalTab = "BFBFBF"

func blank(b *form.Book) {
	howTo(b)
	exampleOrders(b.Sheet("Orders"))
	s := b.Customers("Setup time")
	for i, hours := range []float64{0.5, 0.25, 0.75} {
		s.Row(i+2, 1, form.Text(customers[i].name), form.Number(hours), form.Number(customers[i].delivery), form.Number(0))
	}
	exampleSettings(b)
	for _, s := range []form.Sheet{b.Calendar(), b.Machines(), b.Products(), b.Priorities(), b.Changeovers()} {
		s.Tint(optionalTab)
	}
}

func howTo(b *form.Book) {
	lines := func(texts ...string) (cells []form.Cell) {
		for _, text := range texts {
			cells = append(cells, form.Text(text))
		}
		return cells
	}
	b.Page("How to", slices.Concat(
		[]form.Cell{form.Title("Plan your orders with batchplan")},
		lines("batchplan finds the machine sequence and delivery batches with the least late penalties plus delivery costs.", ""),
		[]form.Cell{form.Heading("Four steps")},
		lines("1. On Settings, enter the day on which the work starts, and the machine's working days and hours.",
			"2. On Customers, replace the examples with your customers: the setup time before each batch, and the cost of each delivery.",
			"3. On Orders, replace the examples with your orders, one in each row. Columns that you add are carried into the schedule.",
			"4. Save and close this workbook, then drop it on batchplan, or run: batchplan solve followed by its name.",
			"The plan is written into a copy of the workbook beside it, whose name ends in .plan.xlsx.", ""),
		[]form.Cell{form.Heading("Good to know")},
		lines("A processing or setup time is a number in the time unit (1.5), or a duration with its unit (90 min).",
			"A due date without a time means that day's dispatch cut-off. An order without a due date has no deadline.",
			"The late penalty is what it costs you, once, if the order is late at all.",
			"Choose yes under Must be on time for an order that you have promised. It is never late, or you are told which promises clash.",
			"To plan several weeks or scenarios, copy the Orders sheet. Each order sheet is planned on its own.",
			"To give a sheet its own start or working hours, insert a row above its headers, with the setting and its value.",
			"To see how the workbook is understood, without planning it, run: batchplan check followed by its name.", ""),
		[]form.Cell{form.Heading("Later, if you need more")},
		lines("The grey columns on Orders and the grey tabs can stay empty. Each tab says on its right what it is for.",
			"Penalty per day: what each day late costs. Earliest start: when the material is there. Load: its share of the customer's truck.",
			"Machine: the one that makes it, or several to choose from, such as M1, M3. Family: its mould, colour or tool, for Changeovers.",
			"Product and Quantity give the time from Products, and Priority the penalty from Priorities.",
			"Status: an order that is done or cancelled is left out. Fixed sequence: numbered orders go first, in that order."),
	)...)
}

func exampleOrders(s form.Sheet) {
	text := form.Look{Format: form.AsText, Align: "left"}
	// Due has no format of its own, so that Excel shows a time wherever one is typed.
	basic := []form.Column{
		{Header: "Order", Width: 12, Look: text}, form.Words("Customer", 26), form.Figures("Processing time", 17, ""), form.Figures("Due", 23, ""),
		form.Figures("Late penalty", 14, form.AsAmount), {Header: "Must be on time", Width: 18, Look: form.Look{Align: "center"}}, form.Words("Notes", 30),
	}
	optional := []form.Column{
		form.Figures("Penalty per day", 16, form.AsAmount), form.Figures("Earliest start", 17, ""), form.Figures("Load", 8, ""),
		{Header: "Machine", Width: 13, Look: form.Look{Format: form.AsText, Align: "center"}}, {Header: "Family", Width: 11, Look: text},
		{Header: "Product", Width: 14, Look: text}, form.Figures("Quantity", 10, ""), {Header: "Priority", Width: 11, Look: form.Look{Align: "center"}},
		form.Words("Status", 10), form.Figures("Fixed sequence", 16, ""),
	}
	s.Columns(1, 1, slices.Concat(basic, optional)...)
	for i, c := range optional {
		s.Row(1, len(basic)+1+i, form.Text(c.Header).Formatted(form.Look{Note: true, Align: c.Align, Fill: "EDEDED"}))
	}
	noon := dueCell(monday.AddDate(0, 0, 1).Add(12 * time.Hour))
	on := func(day int) form.Cell {
		return form.Date(monday.AddDate(0, 0, day)).Formatted(form.Look{Format: form.AsDay, Align: "right"})
	}
	for i, o := range []struct {
		customer       int
		hours          float64
		due            form.Cell
		penalty        int
		promise, notes string
	}{
		{0, 3, on(0), 250, "", "Example: replace these rows"},
		{1, 2.5, on(0), 120, "", ""},
		{2, 4, noon, 300, "yes", "Promised for noon"},
		{0, 1.5, on(1), 180, "", ""},
		{1, 5, on(1), 90, "", ""},
		{2, 2, on(3), 200, "", ""},
		{1, 3, on(4), 150, "", ""},
	} {
		s.Row(i+2, 1, form.Text(fmt.Sprintf("%04d", 101+i)), form.Text(customers[o.customer].name), form.Number(o.hours), o.due,
			form.Number(o.penalty), form.Text(o.promise), form.Text(o.notes))
	}
	s.NamesFrom(form.Down("B"), "Customers")
	s.Duration("C")
	s.Dates(form.Down("D") + " " + form.Down("I"))
	s.Amount(form.Down("E") + " " + form.Down("H") + " " + form.Down("J"))
	s.Choices(form.Down("F"), "yes", "no")
}

func exampleSettings(b *form.Book) {
	values := map[string]form.Cell{
		"Start": form.Date(monday), "Time unit": form.Text("hours"), "Working days": form.Text("Mon-Fri"),
		"Working hours": form.Text("08:00-12:00, 12:30-16:30"), "Currency": form.Text("€"),
	}
	rows := append(form.Settings(), form.Setting{Label: "Column for order", Meaning: "The header of your own column, if batchplan does not know it or asks which of two is meant."})
	for _, field := range []string{"customer", "processing", "due", "penalty"} {
		rows = append(rows, form.Setting{Label: "Column for " + field})
	}
	b.Settings(append(rows, form.Holidays), func(s form.Setting) (form.Cell, string) { return values[s.Label], "" })
}
