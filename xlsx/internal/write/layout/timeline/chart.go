package timeline

import (
	"fmt"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// A chart with more bars than this cannot be read on a page.
const (
	mostOrderBars = 24
	mostBatchBars = 48
	groupBars     = 32
)

// bar is a stretch of the machine's time: an order, a batch or several batches. Its lengths are on the scale.
type bar struct {
	label          string
	from, to       planner.Moment
	setup, waiting planner.Duration
	work           [show.Outcomes]planner.Duration
	due            *planner.Moment // the earliest of its orders; nil for several batches

	first, last, orders int // its batches
	id                  string
}

// chart is a Gantt chart, made of stacked bars of which the first is invisible.
func (d *drawing) chart() {
	s := d.sheet
	start, end := show.Span(d.lines)
	d.scale = newRuler(d.book, start, end)
	bars, key := d.bars()
	s.Add(page.Note(key + d.scaleKey()))
	s.Add()
	// The chart's own legend would list its helper series too.
	legend := append([]page.Cell{{}}, d.legend()...)
	if len(d.schedule.Batches) <= mostBatchBars {
		legend = append(legend, page.Text("▎Must be ready").With(page.Centred))
	}
	s.Add(legend...)
	top := len(s.Rows) + 1
	bottom := top + max(len(bars), min(2*len(bars), 16)) + 2 // few bars are drawn thicker
	s.At(1, bottom)
	show.AddSection(s, "The figures behind the chart")
	s.Chart = d.gantt(bars)
	s.Chart.Place = page.Range{Left: 1, Top: top, Right: chartColumns, Bottom: bottom}
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: chartColumns, Bottom: bottom}
	s.Portrait, s.OnePage = len(bars) > 40, true
}

// In a batch the orders go by due time, so the late ones come first.
var stack = []show.Outcome{show.Late, show.Charged, show.OnTime}

// The columns of the chart's figures. The outcomes follow the setup.
const (
	barBefore, barSetup            = 4, 5
	chartColumns                   = 8
	barWaiting, barDue, barDueMark = 9, 10, 11
)

func (d *drawing) length(t planner.Duration) page.Cell {
	if !d.Dated {
		return d.Plain(t)
	}
	return page.Number(t.In(planner.Hours), `#,##0.00" h"`)
}

// addBars adds the table that the chart draws, and returns its header row.
func (d *drawing) addBars(bars []bar) int {
	s := d.sheet
	columns := []show.Column{show.Words("Bar").UpTo(60), show.Figures("From"), show.Figures("To"), show.Figures("Starts at"), show.Figures("Setup")}
	for _, o := range stack {
		columns = append(columns, show.Figures(o.String()))
	}
	columns = append(columns, show.Figures("Waiting"), show.Figures("Due at"), show.Figures("Due mark"))
	header := show.AddHeader(s, columns...)
	for i := range s.Columns { // the chart is as wide as they are
		s.Columns[i].Min = 16
	}
	s.Columns[0].Min = 40
	if d.Dated {
		show.AddRow(s, page.NoColor, 0, append(make([]page.Cell, 0, len(columns)), page.Text(d.scale.title))[:len(columns)]...)
	}
	mark := d.scale.length() / 250
	for _, b := range bars {
		cells := []page.Cell{page.Text(b.label), d.Moment(b.from), d.Moment(b.to), d.length(d.scale.place(b.from)), d.length(b.setup)}
		for _, o := range stack {
			cells = append(cells, d.length(b.work[o]))
		}
		cells = append(cells, d.length(b.waiting), page.Cell{}, page.Cell{})
		if due, ok := d.scale.placeDue(b.due); ok {
			cells[barDue-1], cells[barDueMark-1] = d.length(max(due-mark, 0)), d.length(mark) // the end of a day lies in that day
		}
		show.AddRow(s, page.NoColor, 0, cells...)
	}
	return header
}

func (d *drawing) gantt(bars []bar) *page.Chart {
	header := d.addBars(bars)
	top, bottom := header+1, len(d.sheet.Rows)
	series := func(column int, color page.Color) page.Series {
		return page.Series{Name: page.Down(column, header, header), Values: page.Down(column, top, bottom), Color: color}
	}
	chart := &page.Chart{
		Description: "The machine's setups and work over time, as in the table below the chart",
		NoLegend:    true,
		Categories:  page.Down(1, top, bottom),
		Series:      []page.Series{series(barBefore, page.NoColor), series(barSetup, page.Slate), series(barWaiting, page.Cream)},
		Marks:       []page.Series{series(barDue, page.NoColor), series(barDueMark, page.Black)},
	}
	for i, o := range stack {
		if d.tally[o] > 0 {
			chart.Series = append(chart.Series, series(barSetup+1+i, colorOf(o)))
		}
	}
	if d.Dated {
		d.addDates(chart)
		return chart
	}
	step := d.scale.step.In(d.book.Unit)
	chart.Axis = page.Axis{Step: step, Max: step * float64(len(d.scale.labels)), Format: show.RoundAxis(step, 1).Format}
	return chart
}

// addDates puts dates on a scale of working time. An axis cannot do that, so
// they are the pieces of a bar of their own.
func (d *drawing) addDates(chart *page.Chart) {
	s := d.sheet
	s.Add()
	show.AddHeader(s, show.Words("Scale"), show.Figures("Length"))
	for i, label := range d.scale.labels {
		row := show.AddRow(s, page.NoColor, 0, page.Text(label), d.length(d.scale.step))
		chart.Series = append(chart.Series, page.Series{
			Name: page.Down(1, row, row), Values: page.Down(2, row, row), Color: []page.Color{page.Mist, page.Line}[i%2], Labelled: true,
		})
	}
	step := d.scale.step.In(planner.Hours)
	chart.Axis = page.Axis{Step: step, Max: step * float64(len(d.scale.labels)), Unlabelled: true}
}

// bars returns the finest bars that fit on a page, and a sentence that says what they are.
func (d *drawing) bars() ([]bar, string) {
	batches := d.schedule.Batches
	switch {
	case len(d.book.Orders) <= mostOrderBars:
		return d.cut(func(*bar, int) bool { return true }), "One bar for each order, in machine order."
	case len(batches) <= mostBatchBars:
		return d.cut(func(b *bar, next int) bool { return next != b.last }), "One bar for each batch, in machine order; it is ready where its bar ends."
	}
	share := batches[len(batches)-1].Ready.Elapsed/groupBars + 1
	lateFrom := len(batches) // the late batches at the end get bars of their own
	for lateFrom > 0 && batches[lateFrom-1].Late {
		lateFrom--
	}
	return d.cut(func(b *bar, next int) bool {
		return next != b.last && (next == lateFrom || b.to.Elapsed/share > b.from.Elapsed/share)
	}), "Each bar adds up the setups and work of several batches in a row."
}

// cut gathers the steps into bars. After each order, ends tells whether the bar ends before a step of the next batch.
func (d *drawing) cut(ends func(b *bar, next int) bool) (bars []bar) {
	made := false
	for step := range d.lines[0].Steps(d.book) {
		if len(bars) == 0 || made && ends(&bars[len(bars)-1], step.Batch) {
			bars = append(bars, bar{from: step.From, first: step.Batch})
		}
		b, length := &bars[len(bars)-1], d.scale.place(step.To)-d.scale.place(step.From)
		b.to, b.last, made = step.To, step.Batch, step.Task == show.Make
		switch step.Task {
		case show.Make:
			b.work[show.OutcomeOf(step.Order)] += length
			b.orders, b.id = b.orders+1, d.book.Orders[step.Order.Order].ID
			if due := step.Order.ReadyBy; due != nil && (b.due == nil || show.Compare(*due, *b.due) < 0) {
				b.due = due
			}
		case show.Wait:
			b.waiting += length
		default:
			b.setup += length
		}
	}
	for i := range bars {
		if bars[i].label = d.label(bars[i]); len(d.schedule.Batches) > mostBatchBars {
			bars[i].due = nil
		}
	}
	return bars
}

func (d *drawing) label(b bar) string {
	customer := d.book.Customers[d.schedule.Batches[b.first].Customer].Name
	var parts []string
	switch {
	case b.first != b.last && customer == "":
	case b.first != b.last:
		parts = []string{fmt.Sprintf("Batches %d–%d", b.first+1, b.last+1)}
	case customer != "":
		parts = []string{fmt.Sprint("Batch ", b.first+1), show.Clip(customer)}
	}
	switch {
	case b.orders == 1 && (customer == "" || len(d.book.Orders) <= mostOrderBars):
		parts = append(parts, "order "+show.Clip(b.id))
	case customer == "":
		parts = append(parts, show.Count(b.orders, "order", "orders")+", up to "+show.Clip(b.id))
	default:
		parts = append(parts, show.Count(b.orders, "order", "orders"))
	}
	return show.Capital(strings.Join(parts, " · "))
}
