package main

import (
	"time"

	"batchplan/xlsx/internal/write/form"
)

// setting is a row of a Settings sheet.
type setting struct {
	label  string
	values []form.Cell
}

func set(label string, values ...form.Cell) setting { return setting{label, values} }

func day(t time.Time) form.Cell {
	return form.Date(t).Formatted(form.Look{Format: form.AsDay, Align: "left"})
}

func clock(hour int) form.Cell {
	return form.Number(float64(hour) / 24).Formatted(form.Look{Format: form.AsClock, Align: "left"})
}

func settings(b *form.Book, rows ...setting) {
	s := b.Sheet("Settings")
	s.Columns(1, 1, form.Words("Setting", 24), form.Words("Value", 28))
	s.Check(s.File.SetColWidth(s.Name, "C", "F", 16))
	for i, row := range rows {
		s.Row(i+2, 1, append([]form.Cell{form.Text(row.label)}, row.values...)...)
	}
}
