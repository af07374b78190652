package layout

import (
	"maps"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/write/page"
)

// Figures holds a plan's column of the summary, by the labels of its rows.
type Figures map[string]page.Cell

// The labels of the summary's rows.
const (
	rowSheet     = "Order sheet"
	rowTotal     = "Total cost"
	rowDelivery  = "Delivery costs"
	rowPenalties = "Late penalties"
	rowQuality   = "How good the plan is"
	rowBound     = "No plan can cost less than"

	rowOrders     = "Orders planned"
	rowOnTime     = "On time"
	rowLate       = "Late"
	rowCharged    = "In time, but charged"
	rowPromised   = "Promised orders, all on time"
	rowLeftOut    = "Rows left out"
	rowDeliveries = "Deliveries"
	rowRule       = "Late orders travel"
	rowSharing    = "Sharing batches would save at least"

	rowStart      = "Start"
	rowFinish     = "Finish"
	rowMachine    = "Machine time"
	rowSetups     = "Of which setups"
	rowLoad       = "Machine load"
	rowOverloaded = "Most overloaded due time"
	rowLacking    = "Machine time lacking by then"

	rowDueOrder        = "Due-date order"
	rowDueOrderSaving  = "Saving against due-date order"
	rowHeuristic       = "Rule of thumb"
	rowHeuristicSaving = "Saving against the rule of thumb"

	rowSchedule = "For the shop floor"
	rowBatches  = "For dispatch"
	rowCosts    = "Where the money goes"
	rowTimeline = "The plan as a chart"
)

// summaryRow is a row of figures, or a heading above some.
type summaryRow struct {
	label, meaning string
	look           page.Look
	heading        bool
}

var summaryRows = []summaryRow{
	{label: rowTotal, look: page.Bold | page.Large},
	{label: rowDelivery, look: page.Indented},
	{label: rowPenalties, look: page.Indented},
	{label: rowQuality},
	{label: rowBound, meaning: "A longer search (--time-limit) may close the gap."},

	{label: "Orders and deliveries", heading: true},
	{label: rowOrders},
	{label: rowOnTime, look: page.Indented},
	{label: rowLate, look: page.Indented},
	{label: rowCharged, look: page.Indented, meaning: "They ride with the late orders, and so pay their penalties too."},
	{label: rowPromised, meaning: `Marked "Must be on time", and kept so whatever it costs.`},
	{label: rowLeftOut, meaning: "They have errors, and are listed below."},
	{label: rowDeliveries},
	{label: rowRule},
	{label: rowSharing, look: page.Indented, meaning: `Late orders could ride in any batch of their customer. To switch, set "Late orders" to "shared" on the Settings sheet, or add --late-orders shared.`},

	{label: "Sheets", heading: true},
	{label: rowSchedule},
	{label: rowBatches},
	{label: rowCosts},
	{label: rowTimeline},

	{label: "Machine", heading: true},
	{label: rowStart},
	{label: rowFinish},
	{label: rowMachine},
	{label: rowSetups, look: page.Indented},
	{label: rowLoad, meaning: "The work, against the machine time up to the last due time."},
	{label: rowOverloaded, meaning: "More is due by then than the machine can make, in any plan."},
	{label: rowLacking, look: page.Indented, meaning: "It would take at least this much overtime to make it all."},

	{label: "What other plans would cost", heading: true},
	{label: rowDueOrder, meaning: "The earliest due first, unless promised, and each order shipped alone."},
	{label: rowDueOrderSaving, look: page.Indented},
	{label: rowHeuristic, meaning: "A quick published rule (HA) that batches orders without a search."},
	{label: rowHeuristicSaving, look: page.Indented},
}

// summaryRef returns the cell of a figure in a plan's column.
func summaryRef(column int, label string) string {
	for i, row := range summaryRows {
		if row.label == label {
			return page.Ref(column, headerRow+1+i)
		}
	}
	return ""
}

// ReadFigures returns a plan's column of a summary that an earlier run wrote.
func ReadFigures(summary *grid.Sheet, plan string) Figures {
	f, column := Figures{}, 0
	for i := range summary.Rows {
		row := &summary.Rows[i]
		label := summary.At(row, 1).Text
		if column == 0 {
			for _, cell := range row.Cells {
				if label == rowSheet && cell.Column > 1 && cell.Text == strings.TrimSpace(plan) {
					column = int(cell.Column)
				}
			}
			continue
		}
		if cell := summary.At(row, column); cell.Kind == grid.Number {
			f[label] = page.Number(cell.Number, cell.Style().Code)
		} else if cell.Kind == grid.Text {
			f[label] = sentence(cell.Text)
		}
		if label == summaryRows[len(summaryRows)-1].label { // the notes follow
			break
		}
	}
	return f
}

// figures returns the plan's column of the summary. A row that it has nothing to say in is missing.
func (p Plan) figures(column int) Figures {
	f := Figures{}
	switch {
	case p.Schedule != nil:
		d := p.drawing()
		d.costFigures(f, column)
		d.orderFigures(f)
		d.machineFigures(f)
	case p.Earlier != nil:
		maps.Copy(f, p.Earlier)
	default:
		// Text, so that a formula that counts on the figure fails, and does not take it for 0.
		f[rowTotal] = page.Text("Not planned").In(page.Rust)
		f[rowQuality] = page.Text("See the notes below")
		return f
	}
	for label, link := range map[string][2]string{
		rowSchedule: {"Schedule", p.Tabs.Schedule}, rowBatches: {"Batches", p.Tabs.Batches},
		rowCosts: {"Costs", p.Tabs.Costs}, rowTimeline: {"Timeline", p.Tabs.Timeline},
	} {
		f[label] = page.Text(link[0]).To(page.Link{Sheet: link[1]})
	}
	return f
}

func (d drawing) costFigures(f Figures, column int) {
	s := d.Schedule
	// No formula leaves the sheet, so that a summary that is kept goes on showing its own plan.
	f[rowDelivery], f[rowPenalties] = d.money(s.DeliveryCost), d.money(s.LatePenalty)
	f[rowTotal] = d.money(s.TotalCost).From(summaryRef(column, rowDelivery) + "+" + summaryRef(column, rowPenalties))
	f[rowQuality] = sentence(d.quality())
	if s.Status != planner.Optimal {
		f[rowBound] = d.money(s.LowerBound)
	}
	compare := func(other *planner.Money, row, savingRow string) {
		if other == nil {
			f[row] = page.Text("Breaks a promise")
			return
		}
		f[row] = d.money(*other)
		f[savingRow] = d.money(*other - s.TotalCost).From(summaryRef(column, row) + "-" + summaryRef(column, rowTotal))
	}
	compare(s.DueOrderCost, rowDueOrder, rowDueOrderSaving)
	compare(s.HeuristicCost, rowHeuristic, rowHeuristicSaving)
	if s.SharingSaves > 0 {
		f[rowSharing] = d.money(s.SharingSaves)
	}
}

func (d drawing) orderFigures(f Figures) {
	n, promised := tally(d.Schedule.Batches...), 0
	for _, order := range d.book.Orders {
		if order.MustBeOnTime {
			promised++
		}
	}
	f[rowOrders], f[rowOnTime], f[rowLate], f[rowDeliveries] = whole(len(d.book.Orders)), whole(n[onTime]), whole(n[late]), whole(len(d.Schedule.Batches))
	for label, n := range map[string]int{rowCharged: n[charged], rowPromised: promised, rowLeftOut: len(d.Source.LeftOut)} {
		if n > 0 {
			f[label] = whole(n)
		}
	}
	f[rowRule] = page.Text("Separately, at the end")
	if d.Schedule.LateOrders == planner.Shared {
		f[rowRule] = page.Text("In any batch")
	}
}

func (d drawing) machineFigures(f Figures) {
	batches := d.Schedule.Batches
	if len(batches) == 0 {
		return
	}
	// The load is the work that has a deadline, with all setups, over the machine time before the last deadline.
	var setups, due, lastDue planner.Duration
	for _, batch := range batches {
		setups += d.book.Customers[batch.Customer].SetupTime
		for _, order := range batch.Orders {
			if order.ReadyBy != nil && !d.ample(order.ReadyBy.Elapsed-batch.Ready.Elapsed) {
				due, lastDue = due+d.book.Orders[order.Order].ProcessingTime, max(lastDue, order.ReadyBy.Elapsed)
			}
		}
	}
	end := batches[len(batches)-1].Ready
	f[rowFinish], f[rowMachine], f[rowSetups] = d.moment(end), d.duration(end.Elapsed), d.duration(setups)
	if d.dated {
		withYear := yearFormat + " " + d.clockFormat
		f[rowStart], f[rowFinish] = page.Date(batches[0].Start.Clock, withYear), page.Date(end.Clock, withYear)
	}
	if lastDue > 0 {
		f[rowLoad] = page.Number(float64(setups+due)/float64(lastDue), "0%")
	}
	if over := d.Schedule.Overload; over != nil {
		f[rowOverloaded], f[rowLacking] = d.deadline(&over.ReadyBy), d.duration(over.Lacking)
	}
}
