package layout

import (
	"fmt"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/page"
)

// A chart with more bars than this cannot be read on a page.
const (
	mostOrderBars = 24
	mostBatchBars = 48
	groupBars     = 32
)

// bar is a stretch of the machine's time: an order, a batch or several batches.
type bar struct {
	label    string
	from, to planner.Moment
	setup    planner.Duration
	work     [outcomes]planner.Duration
}

// timeline is a Gantt chart, made of stacked bars of which the first is
// invisible. Its scale is working time: on the clock, nights and weekends
// would take up most of it, and make a short job look long.
func (d drawing) timeline() *page.Sheet {
	s := d.begin(d.Tabs.Timeline, "Timeline")
	s.OnePage = true
	bars, key := d.bars()
	if len(bars) == 0 {
		s.Add(page.Note(noOrders))
		s.Columns = []page.Column{{Min: 80}}
		return s
	}
	var scale ruler
	if d.dated {
		scale = newRuler(d.book.Calendar, bars[len(bars)-1].to.Elapsed)
		key += " The scale is working time: nights, breaks and days off are left out."
	}
	s.Add(page.Note(key))
	d.addLegend(s)
	top := len(s.Rows) + 1
	bottom := top + max(len(bars), min(2*len(bars), 16)) + 2 // few bars are drawn thicker
	s.At(1, bottom)
	addSection(s, "The figures behind the chart")
	s.Chart = d.gantt(s, bars, scale)
	s.Chart.Place = page.Range{Left: 1, Top: top, Right: len(s.Columns), Bottom: bottom}
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: len(s.Columns), Bottom: bottom}
	s.Portrait = len(bars) > 40
	return s
}

// In a batch the orders go by due time, so the late ones come first.
var stack = []outcome{late, charged, onTime}

func (o outcome) bar() page.Color {
	return [...]page.Color{onTime: page.Sky, charged: page.Amber, late: page.Rust}[o]
}

// addLegend explains the colours in cells. The chart's own legend would list its helper series too.
func (d drawing) addLegend(s *page.Sheet) {
	s.Add()
	cells, n := []page.Cell{{}, page.Text("Setup").On(page.Slate).With(page.Centred)}, tally(d.Schedule.Batches...)
	for o := range outcomes {
		if cell := page.Text(o.String()).On(o.bar()).With(page.Centred); o == late {
			cells = append(cells, cell.In(page.White))
		} else if o == onTime || n[o] > 0 {
			cells = append(cells, cell)
		}
	}
	s.Add(cells...)
}

// gantt adds the table of the bars, and returns the chart that draws it.
func (d drawing) gantt(s *page.Sheet, bars []bar, scale ruler) *page.Chart {
	const before, setup = 4, 5 // columns; the outcomes follow
	length := d.plain
	if d.dated {
		length = func(t planner.Duration) page.Cell { return page.Number(t.In(planner.Hours), `#,##0.00" h"`) }
	}

	columns := []column{words("Bar").upTo(60), figures("From"), figures("To"), figures("Starts at"), figures("Setup")}
	for _, o := range stack {
		columns = append(columns, figures(o.String()))
	}
	header := addHeader(s, columns...)
	for i := range s.Columns { // the chart is as wide as they are
		s.Columns[i].Min = 16
	}
	s.Columns[0].Min = 40
	if d.dated {
		addRow(s, page.NoColor, 0, append(make([]page.Cell, 0, len(columns)), page.Text(scale.title))[:len(columns)]...)
	}
	for _, b := range bars {
		cells := []page.Cell{page.Text(b.label), d.moment(b.from), d.moment(b.to), length(scale.lead + b.from.Elapsed), length(b.setup)}
		for _, o := range stack {
			cells = append(cells, length(b.work[o]))
		}
		addRow(s, page.NoColor, 0, cells...)
	}

	top, bottom := header+1, len(s.Rows)
	series := func(column int, color page.Color) page.Series {
		return page.Series{Name: page.Down(column, header, header), Values: page.Down(column, top, bottom), Color: color}
	}
	chart := &page.Chart{
		Description: "The machine's setups and work over time, as in the table below the chart",
		NoLegend:    true,
		Categories:  page.Down(1, top, bottom),
		Series:      []page.Series{series(before, page.NoColor), series(setup, page.Slate)},
	}
	n := tally(d.Schedule.Batches...)
	for i, o := range stack {
		if n[o] > 0 {
			chart.Series = append(chart.Series, series(setup+1+i, o.bar()))
		}
	}
	if d.dated {
		scale.draw(s, chart, length)
	} else {
		const ticks = 12
		chart.Axis = roundAxis(bars[len(bars)-1].to.Elapsed.In(d.unit), ticks)
		chart.Axis.Title = capital(d.unitName()) + " from the start"
	}
	return chart
}

// bars returns the finest bars that fit on a page, and a sentence that says what they are.
func (d drawing) bars() ([]bar, string) {
	switch batches := d.Schedule.Batches; {
	case len(d.book.Orders) <= mostOrderBars:
		return d.orderBars(), "One bar for each order, in machine order."
	case len(batches) <= mostBatchBars:
		bars := make([]bar, len(batches))
		for b := range batches {
			bars[b] = d.batchBar(b, b)
		}
		return bars, "One bar for each batch, in machine order; it leaves where its bar ends."
	}
	return d.groupBars(), "Each bar adds up the setups and work of several batches in a row."
}

func (d drawing) orderBars() []bar {
	var bars []bar
	for b, batch := range d.Schedule.Batches {
		customer := d.book.Customers[batch.Customer]
		for i, planned := range batch.Orders {
			order := d.book.Orders[planned.Order]
			one := bar{label: fmt.Sprintf("Batch %d · %s · order %s", b+1, clip(customer.Name), clip(order.ID)), from: planned.Start, to: planned.Finish}
			if i == 0 {
				one.from, one.setup = batch.Start, customer.SetupTime
			}
			one.work[outcomeOf(planned)] = order.ProcessingTime
			bars = append(bars, one)
		}
	}
	return bars
}

// groupBars cuts the batches into runs of about equal machine time.
func (d drawing) groupBars() []bar {
	batches := d.Schedule.Batches
	share := batches[len(batches)-1].Ready.Elapsed/groupBars + 1
	var bars []bar
	first, lateFrom := 0, len(batches) // the late batches at the end get bars of their own
	for lateFrom > 0 && batches[lateFrom-1].Late {
		lateFrom--
	}
	for b, batch := range batches {
		if b == len(batches)-1 || b+1 == lateFrom || batch.Ready.Elapsed/share > batches[first].Start.Elapsed/share {
			bars, first = append(bars, d.batchBar(first, b)), b+1
		}
	}
	return bars
}

func (d drawing) batchBar(first, last int) bar {
	batches := d.Schedule.Batches[first : last+1]
	b, orders := bar{from: batches[0].Start, to: batches[len(batches)-1].Ready}, 0
	for _, batch := range batches {
		b.setup += d.book.Customers[batch.Customer].SetupTime
		orders += len(batch.Orders)
		for _, order := range batch.Orders {
			b.work[outcomeOf(order)] += d.book.Orders[order.Order].ProcessingTime
		}
	}
	b.label = fmt.Sprintf("Batches %d–%d", first+1, last+1)
	if first == last {
		b.label = fmt.Sprintf("Batch %d · %s", first+1, clip(d.book.Customers[batches[0].Customer].Name))
	}
	b.label += " · " + count(orders, "order", "orders")
	return b
}

// clip shortens a name, so that the labels leave the chart its room.
func clip(text string) string {
	const longest = 24
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > longest {
		runes = append(runes[:longest-1], '…')
	}
	return string(runes)
}
