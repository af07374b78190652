package layout

import (
	"fmt"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/page"
)

// batches is the dispatch list.
func (d drawing) batches() *page.Sheet {
	const orders, delivery, penalties, cost = 3, 10, 11, 12 // columns that are added up
	s := d.begin(d.Tabs.Batches, "Batches")
	addKey(s, "A batch leaves when it is ready. Past its deadline, an order that is now on time would be late.")
	columns := []column{
		centred("Batch"), words("Customer").upTo(32), centred("Orders"), words("Order list").upTo(60),
		figures("Start"), figures("Ready"), figures("Arrival").hiddenIf(!d.dated), figures("Deadline"),
		words("Status"), figures("Delivery cost"), figures("Penalties"), figures("Cost"),
	}
	addHeader(s, columns...)
	for b, batch := range d.Schedule.Batches {
		row, customer := len(s.Rows)+1, d.book.Customers[batch.Customer]
		var penalty planner.Money
		for _, order := range batch.Orders {
			penalty += d.penalty(order)
		}
		var arrival page.Cell
		if d.dated {
			arrival = d.day(batch.Arrival)
		}
		result, status := batchStatus(batch)
		addRow(s, result.fill(), 0,
			serial(b+1), name(customer.Name).With(page.Bold), whole(len(batch.Orders)).With(page.Centred), page.Text(d.orderList(batch)).With(page.Wrapped),
			d.moment(batch.Start), d.moment(batch.Ready).With(page.Bold), arrival, d.deadline(batch.Deadline),
			result.cell(status), d.money(customer.DeliveryCost), d.penalties(penalty),
			d.money(customer.DeliveryCost+penalty).From(page.Ref(delivery, row)+"+"+page.Ref(penalties, row)))
	}
	last := len(s.Rows)
	s.FrozenRows, s.FrozenColumns = headerRow, 2
	s.Filter = page.Range{Left: 1, Top: headerRow, Right: len(columns), Bottom: last}
	if last == headerRow {
		s.Add(page.Note(noOrders))
		return s
	}
	s.Add() // keeps the totals out of sorting and filtering
	totals := make([]page.Cell, len(columns))
	totals[1] = page.Text("Total")
	for column, cell := range map[int]page.Cell{
		orders: whole(len(d.book.Orders)).With(page.Centred), delivery: d.money(d.Schedule.DeliveryCost),
		penalties: d.money(d.Schedule.LatePenalty), cost: d.money(d.Schedule.TotalCost),
	} {
		totals[column-1] = cell.From(sum(column, headerRow+1, last))
	}
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: len(columns), Bottom: addTotals(s, totals...)}
	d.addFinder(s)
	return s
}

func batchStatus(batch planner.Batch) (outcome, string) {
	switch n := tally(batch); {
	case n[late] == len(batch.Orders):
		return late, late.String()
	case n[late] > 0:
		return late, fmt.Sprintf("%d of %d late", n[late], len(batch.Orders))
	case n[charged] > 0:
		return charged, charged.String()
	}
	return onTime, onTime.String()
}

// orderList names a batch's orders, as far as the highest row that Excel allows
// can show them. It breaks its own lines: Excel would break SO-4172 at the hyphen.
func (d drawing) orderList(batch planner.Batch) string {
	const lineLength, mostLines = 45, 20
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
func (d drawing) addFinder(s *page.Sheet) {
	steps := len(d.book.Orders) + len(d.Schedule.Batches) // at most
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
	s.Add(page.Cell{}, page.Text("Type an order").In(page.Grey).Across(page.Overflow), page.Cell{}, name(id).On(page.Cream).With(page.Ruled))
	answer := page.Number(float64(found), `0;;"not in this plan"`).With(page.Left | page.Bold).
		From(fmt.Sprintf(`SUMPRODUCT(MAX(EXACT(UPPER(%s),UPPER(%s))*(%[2]s<>"")*%s))`, on(scheduleOrder), typed, on(scheduleBatch)))
	s.Add(page.Cell{}, page.Text("Its batch").In(page.Grey), page.Cell{}, answer)
}
