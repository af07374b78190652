// Package timeline draws a plan over time: one machine as a Gantt chart, and
// several as a lane each.
package timeline

import (
	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

type drawing struct {
	show.Formats
	sheet    *page.Sheet
	book     *planner.OrderBook
	schedule *planner.Schedule
	lines    []show.Line
	tally    [show.Outcomes]int
	scale    ruler
}

func newDrawing(s *page.Sheet, book *planner.OrderBook, schedule *planner.Schedule) *drawing {
	return &drawing{
		Formats: show.FormatsFor(book), sheet: s, book: book, schedule: schedule,
		lines: show.Lines(book, schedule), tally: show.Tally(schedule.Batches...),
	}
}

// Draw adds the timeline to a sheet that has its title.
func Draw(s *page.Sheet, book *planner.OrderBook, schedule *planner.Schedule) {
	switch d := newDrawing(s, book, schedule); {
	case len(schedule.Batches) == 0:
		s.Add(page.Note(show.NoOrders))
		s.Columns = []page.Column{{Min: 80}}
	case len(d.lines) > 1:
		d.lanes()
	default:
		d.chart()
	}
}

func (d *drawing) scaleKey() string {
	if d.Dated {
		return " The scale is working time: nights, breaks and days off are left out."
	}
	return " The scale is " + d.UnitName() + " from the start."
}

func colorOf(o show.Outcome) page.Color {
	return [...]page.Color{show.OnTime: page.Sky, show.Charged: page.Amber, show.Late: page.Rust}[o]
}

// swatch returns a cell in a colour, whose text can be read on it.
func swatch(text string, color page.Color) page.Cell {
	cell := page.Text(text).On(color).With(page.Centred)
	if color == page.Rust {
		return cell.In(page.White)
	}
	return cell
}

// legend explains the colours that the plan has.
func (d *drawing) legend() (cells []page.Cell) {
	var setups, waits bool
	for _, line := range d.lines {
		for step := range line.Steps(d.book) {
			setups, waits = setups || step.Task == show.Setup || step.Task == show.Changeover, waits || step.Task == show.Wait
		}
	}
	if setups {
		cells = append(cells, swatch("Setup", page.Slate))
	}
	if waits {
		cells = append(cells, swatch("Waiting", page.Cream))
	}
	for o := range show.Outcomes {
		if o != show.Charged || d.tally[o] > 0 {
			cells = append(cells, swatch(o.String(), colorOf(o)))
		}
	}
	return cells
}
