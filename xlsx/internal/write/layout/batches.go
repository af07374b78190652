package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// The columns of Batches that formulas and the print look at.
const (
	batchOrders, batchList, batchReady       = 3, 4, 6
	batchDelivery, batchPenalties, batchCost = 10, 11, 12
	batchLeaves, batchLoad, batchDone        = 13, 15, 18
	batchTruck                               = 19
)

// batches is the dispatch list, in the order in which the trucks leave.
func (d *drawing) batches() *page.Sheet {
	s, columns := d.beginList(d.Tabs.Batches, "Batches"), d.batchColumns()
	show.AddHeader(s, columns...)
	all, days := d.Schedule.Batches, dayHeadings{}
	order := make([]int, len(all))
	for b := range order {
		order[b] = b
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(show.Departure(&all[a]).Compare(show.Departure(&all[b])), show.Compare(all[a].Ready, all[b].Ready))
	})
	for _, b := range order {
		cells, look := d.batchCells(b, len(s.Rows)+1), page.Look(0)
		if days.begins(show.Departure(&all[b])) {
			cells[batchLeaves-1], look = show.NewDay(cells[batchLeaves-1]), page.Band
		}
		result, _ := batchStatus(all[b])
		show.AddRow(s, result.Fill(), look, cells...)
	}
	s.FrozenRows, s.FrozenColumns = headerRow, 2
	s.Filter = page.Range{Left: 1, Top: headerRow, Right: len(columns), Bottom: len(s.Rows)}
	if len(all) == 0 {
		s.Add(page.Note(show.NoOrders))
	} else {
		d.addBatchTotals(s)
	}
	// Dispatch gets the ready times too, if they tell something or the page would be bare, and there is room.
	lead := batchList
	if d.waitsForTrucks() || !d.customers {
		s.LeadColumns, s.PrintArea = batchReady, page.Range{Left: batchLeaves, Right: batchDone}
		if show.PrintedWidth(s, s.Widths()) <= show.PaperWidth {
			lead = batchReady
		}
	}
	d.endList(s, lead, batchLeaves, batchDone, "Past its deadline, an order that is now on time would be late.")
	if len(all) > 0 && !d.singly() {
		d.addFinder(s)
	}
	return s
}

func (d *drawing) batchColumns() []show.Column {
	loads := d.anyOrder(func(o planner.Order) bool { return o.Load > 0 })
	trucks := loads && d.anyCustomer(func(c planner.Customer) bool { return c.TruckSize > 0 })
	return []show.Column{
		show.Centred("Batch"), show.Words("Customer").UpTo(32).HiddenIf(!d.customers),
		show.Centred("Orders").HiddenIf(d.singly()), show.Words("Order list").AtLeast(24).UpTo(60),
		show.Figures("Start"), show.Figures("Ready"), show.Figures("Arrival").HiddenIf(!d.Dated), show.Figures("Deadline"), show.Words("Status"),
		show.Figures("Delivery cost").HiddenIf(d.NoMoney), show.Figures("Penalties").HiddenIf(d.NoMoney), show.Figures("Cost").HiddenIf(d.NoMoney),
		show.Figures("Leaves"), show.Words("Machine").UpTo(24).HiddenIf(!d.manyMachines()),
		show.Figures("Load").HiddenIf(!loads), show.Figures("Truck full").HiddenIf(!trucks), notesColumn, show.Centred("Done"),
		show.Figures("Truck size").HiddenIf(!trucks),
	}
}

func (d *drawing) batchCells(b, row int) []page.Cell {
	batch := &d.Schedule.Batches[b]
	customer, load := d.book.Customers[batch.Customer], d.loadOf(batch)
	var penalty planner.Money
	for _, order := range batch.Orders {
		penalty += d.penalty(&order)
	}
	var arrival, full page.Cell
	if d.Dated {
		arrival = d.Day(batch.Arrival)
	}
	if customer.TruckSize > 0 && load > 0 {
		full = page.Number(float64(load)/float64(customer.TruckSize), "0%").From(page.Ref(batchLoad, row) + "/" + page.Ref(batchTruck, row))
	}
	number := show.Serial(b + 1)
	if batch.Frozen {
		number.Format += show.Literal(" frozen")
	}
	result, status := batchStatus(*batch)
	return []page.Cell{
		number, show.Name(customer.Name).With(page.Bold), show.Whole(len(batch.Orders)).With(page.Centred), page.Text(d.orderList(batch)).With(page.Wrapped),
		d.Moment(batch.Start), d.Moment(batch.Ready), arrival, d.Deadline(batch.Deadline), result.Cell(status),
		d.Money(customer.DeliveryCost), d.Penalties(penalty),
		d.Money(customer.DeliveryCost + penalty).From(page.Ref(batchDelivery, row) + "+" + page.Ref(batchPenalties, row)),
		d.Leaves(batch).With(page.Bold), show.Name(d.lines[batch.Machine].Name), d.Load(load), full,
		show.Name(d.Notes.Batches[b]), show.TickBox(), d.Load(customer.TruckSize),
	}
}

func (d *drawing) loadOf(batch *planner.Batch) (load planner.Load) {
	for _, order := range batch.Orders {
		load += d.book.Orders[order.Order].Load
	}
	return load
}

func (d *drawing) addBatchTotals(s *page.Sheet) {
	last := len(s.Rows)
	s.Add() // keeps the totals out of sorting and filtering
	totals := make([]page.Cell, len(s.Columns))
	if totals[1] = page.Text("Total"); !d.customers {
		totals[0] = totals[1] // in view
	}
	for column, cell := range map[int]page.Cell{
		batchOrders: show.Whole(len(d.book.Orders)).With(page.Centred), batchDelivery: d.Money(d.Schedule.DeliveryCost),
		batchPenalties: d.Money(d.Schedule.LatePenalty), batchCost: d.Money(d.Schedule.TotalCost),
	} {
		totals[column-1] = cell.From(show.Sum(column, headerRow+1, last))
	}
	s.Row(show.AddTotals(s, totals...)).Hidden = d.singly() && d.NoMoney
}

func batchStatus(batch planner.Batch) (show.Outcome, string) {
	switch n := show.Tally(batch); {
	case n[show.Late] == len(batch.Orders):
		return show.Late, show.Late.String()
	case n[show.Late] > 0:
		return show.Late, fmt.Sprintf("%d of %d late", n[show.Late], len(batch.Orders))
	case n[show.Charged] > 0:
		return show.Charged, show.Charged.String()
	}
	return show.OnTime, show.OnTime.String()
}

// orderList names a batch's orders, as far as the highest row that Excel allows
// can show them. It breaks its own lines: Excel would break SO-4172 at the hyphen.
func (d *drawing) orderList(batch *planner.Batch) string {
	const lineLength, mostLines = 42, 20
	var lines []string
	for i, order := range batch.Orders {
		id, last := d.book.Orders[order.Order].ID, len(lines)-1
		switch {
		case i > 0 && len(lines[last])+len(", ")+len(id) <= lineLength:
			lines[last] += ", " + id
		case len(lines) == mostLines:
			return fmt.Sprintf("%s\nand %d more; see the schedule", strings.Join(lines, ",\n"), len(batch.Orders)-i)
		default:
			lines = append(lines, id)
		}
	}
	return strings.Join(lines, ",\n")
}

// addFinder adds a box in which to type an order and read off its batch. It
// compares with EXACT, since MATCH would take an id such as A* for a pattern.
func (d *drawing) addFinder(s *page.Sheet) {
	steps := 3*len(d.book.Orders) + 2*len(d.Schedule.Batches) + len(d.lines) // at most
	on := func(column int) string { return page.Down(column, headerRow+1, headerRow+steps).On(d.Tabs.Schedule) }
	id, found := d.book.Orders[d.Schedule.Batches[0].Orders[0].Order].ID, 0
	for b, batch := range d.Schedule.Batches {
		for _, order := range batch.Orders {
			if strings.EqualFold(d.book.Orders[order.Order].ID, id) {
				found = b + 1 // of repeated ids, the last
			}
		}
	}
	s.Add()
	const box = 4 // under the order list
	typed := page.Ref(box, len(s.Rows)+1)
	s.Add(page.Cell{}, page.Text("Type an order").In(page.Grey).Across(page.Overflow), page.Cell{}, show.Name(id).On(page.Cream).With(page.Ruled))
	answer := page.Number(float64(found), `0;;"not in this plan"`).With(page.Left | page.Bold).
		From(fmt.Sprintf(`SUMPRODUCT(MAX(EXACT(UPPER(%s),UPPER(%s))*(%[2]s<>"")*%s))`, on(scheduleOrder), typed, on(scheduleBatch)))
	s.Add(page.Cell{}, page.Text("Its batch").In(page.Grey), page.Cell{}, answer)
}
