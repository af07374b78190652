package layout

import (
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/page"
)

// The columns of the Schedule that other sheets look at.
const (
	scheduleOrder = 3
	scheduleBatch = 4
)

// schedule is the shop floor's list: every setup and order, in machine order.
func (d drawing) schedule() *page.Sheet {
	s := d.begin(d.Tabs.Schedule, "Schedule")
	addKey(s, d.scheduleKey())
	columns := d.scheduleColumns()
	addHeader(s, columns...)
	for b, batch := range d.Schedule.Batches {
		customer, first := d.book.Customers[batch.Customer], page.Overline
		if customer.SetupTime > 0 {
			cells := append(make([]page.Cell, 0, len(columns)),
				serial(len(s.Rows)+1-headerRow), page.Text("Setup"), page.Cell{}, serial(b+1), name(customer.Name),
				d.moment(batch.Start), d.moment(batch.SetupDone), d.duration(customer.SetupTime))
			addRow(s, page.Mist, first, cells[:len(columns)]...)
			first = 0
		}
		for _, order := range batch.Orders {
			cells := d.orderCells(append(make([]page.Cell, 0, len(columns)), serial(len(s.Rows)+1-headerRow)), b, order)
			addRow(s, outcomeOf(order).fill(), first, cells...)
			first = 0
		}
	}
	s.FrozenRows, s.FrozenColumns = headerRow, scheduleOrder
	s.Filter = page.Range{Left: 1, Top: headerRow, Right: len(columns), Bottom: len(s.Rows)}
	if len(d.Schedule.Batches) == 0 {
		s.Add(page.Note(noOrders))
	}
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: printedColumns(s), Bottom: len(s.Rows)}
	return s
}

const noOrders = "There are no orders to plan."

func (d drawing) scheduleKey() string {
	key := "A batch leaves when its last order is finished. All times are " + d.unitName() + ", counted from the start."
	if d.dated {
		key = "A batch leaves when its last order is finished. Duration and slack count working time; lateness counts on the clock."
	}
	if tally(d.Schedule.Batches...)[charged] > 0 {
		key += ` "` + charged.String() + `": the order rides with the late ones, and so pays its penalty.`
	}
	return key
}

func (d drawing) scheduleColumns() []column {
	n := tally(d.Schedule.Batches...)
	promised := slices.ContainsFunc(d.book.Orders, func(o planner.Order) bool { return o.MustBeOnTime })
	columns := []column{
		centred("Step"), words("Task"), words("Order").upTo(28), centred("Batch"), words("Customer").upTo(32),
		figures("Start"), figures("Finish"), figures("Duration"), figures("Leaves"), figures("Due"),
		figures("Ready by").hiddenIf(!d.readyByDiffers()), figures("Slack"), figures("Late by"),
		words("Status"), figures("Penalty"), words("Promised").hiddenIf(!promised),
	}
	reason := words("Reason").upTo(reasonWidth).hiddenIf(n[late]+n[charged] == 0)
	for _, extra := range d.Source.Extra {
		c := words(strings.Join(strings.Fields(extra.Header), " ")).upTo(36)
		if slices.ContainsFunc(append(columns, reason), func(other column) bool { return strings.EqualFold(other.header, c.header) }) {
			c.header += " (" + d.Source.Name + ")"
		}
		if !slices.ContainsFunc(extra.Values, func(v source.Value) bool { return v.Kind == source.Text }) {
			c.look = page.Right
		}
		columns = append(columns, c)
	}
	return append(columns, reason)
}

const reasonWidth = 90

// readyByDiffers reports whether the time to be ready by says more than the due time does.
func (d drawing) readyByDiffers() bool {
	return d.dated && slices.ContainsFunc(d.book.Orders, func(o planner.Order) bool {
		return o.Due.Kind == planner.DueAfter || o.Due.Kind == planner.DueOn && d.book.Calendar.CutOff%(24*time.Hour) != 0 ||
			o.Due.Kind != planner.NoDeadline && d.book.Customers[o.Customer].TransitDays > 0
	})
}

// orderCells appends the rest of an order's row.
func (d drawing) orderCells(cells []page.Cell, b int, planned planner.PlannedOrder) []page.Cell {
	batch, order, result := d.Schedule.Batches[b], d.book.Orders[planned.Order], outcomeOf(planned)
	var slack, penalty, promised page.Cell
	if planned.ReadyBy != nil && !planned.Missed {
		slack = d.slack(planned.ReadyBy.Elapsed - batch.Ready.Elapsed)
	}
	if planned.Charged {
		penalty = d.money(order.LatePenalty)
	}
	if order.MustBeOnTime {
		promised = page.Text("yes").With(page.Bold)
	}
	cells = append(cells,
		page.Text("Make"), name(order.ID).With(page.Bold), serial(b+1), name(d.book.Customers[batch.Customer].Name),
		d.moment(planned.Start), d.moment(planned.Finish), d.duration(order.ProcessingTime), d.moment(batch.Ready), d.due(order.Due),
		d.deadline(planned.ReadyBy), slack, d.lateBy(planned, batch.Ready), result.cell(result.String()), penalty, promised)
	for _, extra := range d.Source.Extra {
		cells = append(cells, carried(extra, planned.Order))
	}
	return append(cells, sentence(planned.Reason))
}

// carried returns a cell of the planner's own, in the planner's own format.
func carried(column source.Column, order int) page.Cell {
	if order >= len(column.Values) {
		return page.Cell{}
	}
	switch v := column.Values[order]; v.Kind {
	case source.Text:
		return page.Text(v.Text).With(page.Wrapped)
	case source.Number:
		return page.Number(v.Number, v.Format)
	case source.Date:
		if v.Format == "" {
			v.Format = "yyyy-mm-dd"
		}
		return page.Date(v.Date, v.Format)
	default:
		return page.Cell{}
	}
}

// printedColumns returns how many columns fit on paper at a size that can be
// read. The reasons are left to the Costs sheet, which prints them.
func printedColumns(s *page.Sheet) int {
	const always, room = 16, 250 // our own columns; characters across a page
	used := 0.0
	widths := s.Widths()
	for i, width := range widths[:len(widths)-1] {
		if !s.Columns[i].Hidden {
			used += width
		}
		if i >= always && used > room {
			return i
		}
	}
	return len(widths) - 1
}
