package layout

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// The columns of the Schedule whose places are fixed. The planner's own follow, and the reason.
const (
	scheduleOrder, scheduleBatch  = 3, 4
	scheduleStart, scheduleFinish = 6, 7
	scheduleFixed                 = 16 // their number
)

// The columns after the reason, counted from it. Those up to the tick are printed.
const afterMachine, afterWork, afterDone, afterArrives = 1, 2, 4, 5

// shopList is the Schedule while it is filled.
type shopList struct {
	*drawing
	sheet         *page.Sheet
	reason, width int // the reason's column, and the last one that holds anything
	described     work
	steps         int
}

// schedule is the shop floor's list: machine by machine, every step in its order.
func (d *drawing) schedule() *page.Sheet {
	s, columns := d.beginList(d.Tabs.Schedule, "Schedule"), d.scheduleColumns()
	show.AddHeader(s, columns...)
	l := shopList{drawing: d, sheet: s, described: d.work(), reason: scheduleFixed + len(d.Source.Extra) + 1, width: len(columns)}
	for l.width > l.reason+afterArrives && columns[l.width-1].Hidden {
		l.width-- // blank cells take memory too
	}
	for _, line := range d.lines {
		l.addLine(line)
	}
	s.FrozenRows, s.FrozenColumns = headerRow, scheduleOrder
	s.Filter = page.Range{Left: 1, Top: headerRow, Right: len(columns), Bottom: len(s.Rows)}
	if len(d.Schedule.Batches) == 0 {
		s.Add(page.Note(show.NoOrders))
	}
	d.endList(s, scheduleFinish, l.reason+afterMachine, l.reason+afterDone, d.scheduleKey())
	return s
}

func (d *drawing) scheduleKey() string {
	key := "A batch is ready when its last order is finished."
	if d.Dated {
		key = "Duration and slack count working time; lateness counts on the clock."
	}
	if d.tally[show.Charged] > 0 {
		key += ` "` + show.Charged.String() + `": the order rides with the late ones, and so pays its penalty.`
	}
	return key
}

func (d *drawing) scheduleColumns() []show.Column {
	none := func(has func(planner.Order) bool) bool { return !d.anyOrder(has) }
	described := len(d.work().columns) > 0 || !none(func(o planner.Order) bool { return o.Family != "" || o.Earliest != planner.Earliest{} })
	before := []show.Column{
		show.Centred("Step"), show.Words("Task"), show.Words("Order").UpTo(28),
		show.Centred("Batch").HiddenIf(d.singly()), show.Words("Customer").UpTo(32).HiddenIf(!d.customers),
		show.Figures("Start"), show.Figures("Finish"), show.Figures("Duration"),
		show.Figures("Leaves").HiddenIf(d.singly() && !d.waitsForTrucks()), show.Figures("Due"),
		show.Figures("Ready by").HiddenIf(!d.readyByDiffers()), show.Figures("Slack"), show.Figures("Late by"),
		show.Words("Status"), show.Figures("Penalty").HiddenIf(d.NoMoney),
		show.Words("Promised").HiddenIf(none(func(o planner.Order) bool { return o.MustBeOnTime })),
	}
	after := []show.Column{
		show.Words("Reason").UpTo(90).HiddenIf(d.tally[show.OnTime] == len(d.book.Orders)),
		show.Words("Machine").UpTo(24).HiddenIf(!d.manyMachines()), show.Words("Work").UpTo(44).HiddenIf(!described),
		notesColumn, show.Centred("Done"),
		show.Figures("Arrives").HiddenIf(!d.onTheRoad()), show.Figures("Days late").HiddenIf(!d.Dated || !d.Rates),
		show.Words("Family").HiddenIf(none(func(o planner.Order) bool { return o.Family != "" })),
		show.Figures("Earliest start").HiddenIf(none(func(o planner.Order) bool { return o.Earliest != planner.Earliest{} })),
		show.Figures("Load").HiddenIf(none(func(o planner.Order) bool { return o.Load > 0 })),
		show.Words("Fixed").HiddenIf(!d.fixed),
	}
	return slices.Concat(before, d.carriedColumns(slices.Concat(before, after)), after)
}

var notesColumn = show.Words("Notes").AtLeast(24).UpTo(36)

// readyByDiffers reports whether the time to be ready by says more than the due time does.
func (d *drawing) readyByDiffers() bool {
	return d.Dated && slices.ContainsFunc(d.Schedule.Batches, func(batch planner.Batch) bool {
		return slices.ContainsFunc(batch.Orders, func(o planner.PlannedOrder) bool {
			due := d.book.Orders[o.Order].Due
			if due.Kind == planner.DueOn {
				due.Date = show.WallClock(due.Date).Truncate(24*time.Hour).AddDate(0, 0, 1)
			}
			return o.ReadyBy != nil && !o.ReadyBy.Clock.Equal(show.WallClock(due.Date))
		})
	})
}

func (l *shopList) addLine(line show.Line) {
	if l.manyMachines() && len(line.Batches) > 0 {
		l.addMachine(line)
	}
	batch, days := -1, dayHeadings{}
	for step := range line.Steps(l.book) {
		l.steps++
		cells, fill, look := l.stepCells(step), page.Mist, page.Look(0)
		cells[l.reason+afterMachine-1] = show.Name(line.Name)
		if step.Task == show.Make {
			fill = show.OutcomeOf(step.Order).Fill()
		}
		if step.Batch != batch && !l.singly() {
			batch, look = step.Batch, page.Overline
		}
		if days.begins(step.From.Clock) {
			cells[scheduleStart-1], look = show.NewDay(cells[scheduleStart-1]), page.Band
		}
		show.AddRow(l.sheet, fill, look, cells...)
	}
}

// dayHeadings follows a list through its days. One without dates has none.
type dayHeadings struct{ day time.Time }

func (h *dayHeadings) begins(clock time.Time) bool {
	day := clock.Truncate(24 * time.Hour)
	begins := !day.Equal(h.day)
	h.day = day
	return begins
}

// addMachine begins a machine's page. The heading's unseen step takes it back to its place after a sort.
func (l *shopList) addMachine(line show.Line) {
	n := show.Tally(line.Batches...)
	title := line.Name + ": " + show.Count(n[show.OnTime]+n[show.Charged]+n[show.Late], "order", "orders")
	if n[show.Late] > 0 {
		title += ", " + strconv.Itoa(n[show.Late]) + " late"
	}
	cells := make([]page.Cell, l.width)
	cells[0], cells[1] = page.Number(float64(l.steps)+0.5, ";;;"), page.Text(title).With(page.Bold|page.Large).In(page.Navy).Across(page.Overflow)
	cells[l.reason+afterMachine-1] = show.Name(line.Name).With(page.Bold)
	row := show.AddRow(l.sheet, page.Line, 0, cells...)
	l.sheet.Row(row).Height = 26
	if l.steps > 0 {
		l.sheet.PageBreaks = append(l.sheet.PageBreaks, row)
	}
}

// stepCells returns a step's row. Only the row that makes an order has its id, so that a lookup finds that one.
func (l *shopList) stepCells(step show.Step) []page.Cell {
	cells := append(make([]page.Cell, 0, l.width),
		show.Serial(l.steps), page.Text(string(step.Task)), page.Cell{}, show.Serial(step.Batch+1),
		show.Name(l.book.Customers[l.Schedule.Batches[step.Batch].Customer].Name),
		l.Moment(step.From), l.Moment(step.To), l.Duration(step.Length()))
	if step.Task == show.Make {
		return l.orderCells(cells, &l.Schedule.Batches[step.Batch], step.Order)
	}
	cells = cells[:l.width]
	if step.Order != nil {
		cells[l.reason+afterWork-1] = page.Text(preparation(step.Task, &l.book.Orders[step.Order.Order])).With(page.Wrapped).In(page.Grey)
	}
	return cells
}

func preparation(task show.Task, order *planner.Order) string {
	switch {
	case task == show.Changeover:
		return "To " + order.Family
	case task == show.Setup:
		return "For " + order.ID
	case order.Earliest == planner.Earliest{}:
		return "Too early for " + order.ID
	}
	return "Material for " + order.ID
}

// orderCells appends the rest of an order's row.
func (l *shopList) orderCells(cells []page.Cell, batch *planner.Batch, planned *planner.PlannedOrder) []page.Cell {
	order, result := &l.book.Orders[planned.Order], show.OutcomeOf(planned)
	var slack, penalty, promised, arrives, daysLate page.Cell
	if planned.ReadyBy != nil && !planned.Missed {
		slack = l.Slack(planned.ReadyBy.Elapsed - batch.Ready.Elapsed)
	}
	if planned.Charged {
		penalty = l.Money(l.penalty(planned))
	}
	if order.MustBeOnTime {
		promised = page.Text("yes").With(page.Bold)
	}
	if l.Dated {
		arrives = l.Day(batch.Arrival)
	}
	if planned.DaysLate > 0 {
		daysLate = show.Whole(planned.DaysLate)
	}
	fixed := fixing(batch, order)
	if fixed != "" {
		cells[0].Format += show.Literal(" " + fixed) // in view, and on paper
	}
	cells[scheduleOrder-1] = show.Name(order.ID).With(page.Bold)
	cells = append(cells, l.Leaves(batch), l.Due(order.Due), l.Deadline(planned.ReadyBy), slack, l.LateBy(order, planned, batch),
		result.Cell(result.String()), penalty, promised)
	for _, extra := range l.Source.Extra {
		cells = append(cells, carried(extra, planned.Order))
	}
	rest := [...]page.Cell{
		show.Sentence(planned.Reason), {}, page.Text(withFamily(l.described.of(planned.Order), order.Family)).With(page.Wrapped),
		show.Name(l.Notes.Orders[planned.Order]), show.TickBox(),
		arrives, daysLate, show.Name(order.Family), l.Earliest(order.Earliest), l.Load(order.Load), page.Text(fixed),
	}
	return append(cells, rest[:l.width-len(cells)]...)
}

// withFamily adds the colour or tool, which no changeover tells of a machine's first order.
func withFamily(work, family string) string {
	switch {
	case strings.Contains(work, family):
		return work
	case work == "":
		return family
	}
	return work + " · " + family
}

func fixing(batch *planner.Batch, order *planner.Order) string {
	switch {
	case order.FixedSequence > 0:
		return "fixed"
	case batch.Frozen:
		return "frozen"
	}
	return ""
}
