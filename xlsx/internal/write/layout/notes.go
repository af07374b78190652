package layout

import (
	"batchplan/planner"
	"batchplan/xlsx/internal/write/earlier"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// EarlierNotes lists the planner's notes whose orders are in no plan, with
// enough about each order to know it again.
func EarlierNotes(tab string, notes []earlier.Note) *page.Sheet {
	const notesWidth = 60
	s := &page.Sheet{Name: tab, Tab: page.Slate, FrozenRows: headerRow}
	s.Row(s.Add(page.Heading("Earlier notes"))).Height = titleHeight
	s.Add(page.Note("Your notes on orders that are no longer planned. If such an order comes back, so does its note."))
	show.AddKey(s, "Delete the rows that you no longer need, or the whole sheet.")
	columns := []show.Column{
		show.Words("Order sheet"), show.Words("Order").UpTo(28), show.Words("Customer").UpTo(32), show.Figures("Due"), show.Figures("Duration"), show.Words("Typed on"),
		show.Words(earlier.NotesHeader).AtLeast(notesWidth).UpTo(notesWidth),
	}
	show.AddHeader(s, columns...)
	for _, note := range notes {
		order, typedOn := note.About, "Schedule"
		if note.OnBatch {
			typedOn = "Batches"
		}
		var due, duration page.Cell
		switch order.Due.Kind {
		case planner.DueOn:
			due = page.Date(order.Due.Date, "ddd d mmm yyyy")
		case planner.DueAt:
			due = page.Date(order.Due.Date, "ddd d mmm yyyy hh:mm")
		case planner.DueAfter:
			due = machineTime(order.Due.After, order.Unit)
		default:
		}
		if order.Duration > 0 {
			duration = machineTime(order.Duration, order.Unit)
		}
		show.AddRow(s, page.NoColor, 0, show.Name(note.Sheet), show.Name(order.ID), show.Name(order.Customer), due, duration, page.Text(typedOn), show.Name(note.Text))
	}
	s.Filter = page.Range{Left: 1, Top: headerRow, Right: len(columns), Bottom: len(s.Rows)}
	show.FitPaper(s)
	return s
}

func machineTime(d planner.Duration, unit planner.TimeUnit) page.Cell {
	label := map[planner.TimeUnit]string{planner.Hours: `" h"`, planner.Minutes: `" min"`, planner.Seconds: `" s"`}[unit]
	return page.Number(d.In(unit), "#,##0.00"+label)
}
