package layout

import (
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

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

	rowDaily       = "Due-date order, a delivery a day"
	rowDailySaving = "Saving against that"
	rowFree        = "With nothing fixed or frozen"
	rowFixingCosts = "Fixing costs at least"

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

	rowOvertime        = "Overtime"
	rowOvertimeSaves   = "It would save at least"
	rowOvertimeRescues = "Late orders then on time"

	rowDaysLate    = "Days late, over all orders"
	rowLongest     = "Longest delay"
	rowChangeovers = "Changeovers"
	rowWaiting     = "Machine time spent waiting"
	rowTrucks      = "Trucks are full to"
	rowFixed       = "Orders in a fixed sequence"
	rowFrozen      = "Frozen orders"
	rowNews        = "Against the earlier plan"

	rowSchedule = "For the shop floor"
	rowBatches  = "For dispatch"
	rowCosts    = "Where the money goes"
	rowTimeline = "The plan as a chart"
	rowChanges  = "Whom to telephone"
)

// summaryRow is a row of figures, or a heading above some.
type summaryRow struct {
	label, meaning string
	look           page.Look
	heading        bool

	// Where no plan has money, a row has this label if it is set, and one that is only for money is hidden.
	plainLabel string
	onlyMoney  bool
}

// summaryRows never move, since formulas point at their figures.
var summaryRows = []summaryRow{
	{label: rowTotal, plainLabel: "Total lateness", look: page.Bold | page.Large},
	{label: rowDelivery, onlyMoney: true, look: page.Indented},
	{label: rowPenalties, onlyMoney: true, look: page.Indented},
	{label: rowQuality},
	{label: rowBound, plainLabel: "No plan can have less than", meaning: "The best plan lies between this and the total. A longer search (--time-limit) may close the gap."},

	{label: "Orders and deliveries", heading: true},
	{label: rowOrders},
	{label: rowOnTime, look: page.Indented},
	{label: rowLate, look: page.Indented},
	{label: rowCharged, look: page.Indented, meaning: "They ride with the late orders, and so pay their penalties too."},
	{label: rowPromised, meaning: `Marked "Must be on time", and kept so whatever it takes.`},
	{label: rowLeftOut, meaning: "They are not planned, and are listed below with the reasons."},
	{label: rowDeliveries},
	{label: rowRule},
	{label: rowSharing, look: page.Indented, meaning: `Late orders could ride in any batch of their customer. To switch, set "Late orders" to "shared" on the Settings sheet, or add --late-orders shared.`},

	{label: "This plan in comparison", heading: true},
	{label: rowDaily, plainLabel: "The earliest due first", meaning: "As by hand: earliest due first, a customer's orders of a day together."},
	{label: rowDailySaving, look: page.Indented | page.Bold},
	{label: rowFree, meaning: "The best plan found without the fixed sequence and the frozen days."},
	{label: rowFixingCosts, plainLabel: "Fixing adds at least", look: page.Indented | page.Bold},

	{label: "Machine", heading: true},
	{label: rowStart},
	{label: rowFinish},
	{label: rowMachine},
	{label: rowSetups, look: page.Indented},
	{label: rowLoad, meaning: "The work, against the machine time up to the last due time."},
	{label: rowOverloaded, meaning: "More is due by then than can be made, in any plan."},
	{label: rowLacking, look: page.Indented, meaning: "It would take at least this much overtime to make it all."},

	{label: "What other plans would cost", plainLabel: "How late other plans would be", heading: true},
	{label: rowDueOrder, meaning: "The earliest due first, unless promised, and each order shipped alone."},
	{label: rowDueOrderSaving, look: page.Indented},
	{label: rowHeuristic, meaning: "A quick published rule (HA) that batches orders without a search."},
	{label: rowHeuristicSaving, look: page.Indented},

	{label: "What overtime would buy", heading: true},
	{label: rowOvertime, meaning: "The best of a few measures, each planned in full. Its days are below."},
	{label: rowOvertimeSaves, look: page.Indented | page.Bold},
	{label: rowOvertimeRescues, look: page.Indented},

	{label: "More about the plan", heading: true},
	{label: rowDaysLate, onlyMoney: true, meaning: "Calendar days, each counted once it has begun."},
	{label: rowLongest},
	{label: rowChangeovers, meaning: "From one family to another. Their time counts among the setups."},
	{label: rowWaiting, meaning: "For an order's earliest start, as when its material has not come."},
	{label: rowTrucks, meaning: "On average, where there is a truck size."},
	{label: rowFixed},
	{label: rowFrozen, meaning: "They keep their machine, sequence and batches from the earlier plan."},
	{label: rowNews},

	{label: "Sheets", heading: true},
	{label: rowSchedule},
	{label: rowBatches},
	{label: rowCosts, plainLabel: "What is late, and why"},
	{label: rowTimeline},
	{label: rowChanges},
}

// summaryIndex returns the place in summaryRows of the row with either label, or -1.
func summaryIndex(label string) int {
	return slices.IndexFunc(summaryRows, func(row summaryRow) bool { return label != "" && (row.label == label || row.plainLabel == label) })
}

// summaryRef returns the cell of a figure in a plan's column.
func summaryRef(column int, label string) string {
	return page.Ref(column, headerRow+1+summaryIndex(label))
}

// Figures holds a plan's column of the summary, by the labels of its rows.
type Figures map[string]page.Cell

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
		at := summaryIndex(label)
		if at < 0 { // the notes follow
			break
		}
		if cell := summary.At(row, column); cell.Kind == grid.Number {
			f[summaryRows[at].label] = page.Number(cell.Number, cell.Style().Code)
		} else if cell.Kind == grid.Text {
			f[summaryRows[at].label] = show.Sentence(cell.Text)
		}
	}
	return f
}
