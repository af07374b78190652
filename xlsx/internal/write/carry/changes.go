package carry

import (
	"cmp"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/earlier"
)

var worstFirst = []Kind{NowLate, Later, NowOnTime, Earlier, New, Gone}

// Compare returns how a sheet's schedule differs from an earlier plan.
func Compare(plan *earlier.Plan, sheet *source.Sheet, schedule *planner.Schedule) *Changes {
	m, book := match(plan, sheet, schedule), sheet.Book
	changes, lineOf := &Changes{Caveats: caveats(plan, sheet)}, m.lineNamer()
	for _, batch := range schedule.Batches {
		for _, planned := range batch.Orders {
			order := book.Orders[planned.Order]
			c := Change{Kind: New, ID: order.ID, Customer: book.Customers[order.Customer].Name, Order: planned.Order, Remark: cmp.Or(lineOf(m.now[planned.Order]), order.Line)}
			c.Now = &Shipment{Leaves: cmp.Or(batch.Leaves, batch.Ready.Clock), Due: order.Due, Late: planned.Missed}
			if book.Calendar == nil {
				c.Now.Ready = batch.Ready.Elapsed
			}
			if old := m.older[planned.Order]; old != none {
				c.Was = shipment(plan.Orders[old])
				c.Kind = kindOf(c.Was, c.Now, plan.Dated)
			}
			if c.Kind == "" {
				changes.Unchanged++
			} else {
				changes.Orders = append(changes.Orders, c)
			}
		}
	}
	if plan.Deleted > 0 && slices.ContainsFunc(changes.Orders, func(c Change) bool { return c.Kind == New }) {
		changes.Caveats = append(changes.Caveats, "rows were deleted from the earlier schedule, and their orders count as new")
	}
	leftOut := map[string][]source.LeftOut{}
	for _, row := range sheet.LeftOut {
		if !sheet.RowsForIDs {
			leftOut[row.ID] = append(leftOut[row.ID], row)
		}
	}
	for i, o := range plan.Orders {
		if m.newer[i] == none {
			remark := slices.DeleteFunc([]string{lineOf(m.old[i]), whyGone(m.old[i], leftOut[o.ID])}, func(part string) bool { return part == "" })
			changes.Orders = append(changes.Orders, Change{Kind: Gone, ID: o.ID, Customer: o.Customer, Order: none, Was: shipment(o), Remark: strings.Join(remark, "; ")})
		}
	}
	slices.SortStableFunc(changes.Orders, func(a, b Change) int {
		if a.Kind != b.Kind || a.Customer == b.Customer {
			return cmp.Compare(slices.Index(worstFirst, a.Kind), slices.Index(worstFirst, b.Kind))
		}
		return cmp.Compare(fold(a.Customer), fold(b.Customer))
	})
	return changes
}

// lineNamer returns a function that tells an order from the others with its id, where there is need.
func (m *matching) lineNamer() func(identity) string {
	orders := map[string]int{}
	for _, o := range m.now {
		orders[o.id]++
	}
	for i, o := range m.old {
		if m.newer[i] == none {
			orders[o.id]++
		}
	}
	return func(o identity) string {
		switch {
		case o.line != "":
			return "line " + o.line
		case orders[o.id] > 1 && !m.idsAreRowsOnly:
			return o.product
		}
		return ""
	}
}

// whyGone returns why an order was left out, if the rows with its id that may be its line agree on that.
func whyGone(o identity, rows []source.LeftOut) (why string) {
	for _, row := range rows {
		switch {
		case o.line != "" && o.line != spellLine(earlier.Spell(row.Line)):
		case o.line == "" && o.product != "" && o.product != earlier.Spell(row.Product):
		case why != "" && why != "left out: "+row.Why:
			return ""
		default:
			why = "left out: " + row.Why
		}
	}
	return why
}

func shipment(o earlier.Order) *Shipment {
	return &Shipment{Leaves: o.Leaves, Ready: o.Ready, Due: o.Due, Late: o.Late}
}

// kindOf returns no Kind if there is no news. With dates, only another day is news.
func kindOf(was, now *Shipment, wasDated bool) Kind {
	moved := 0
	switch {
	case wasDated && !was.Leaves.IsZero() && !now.Leaves.IsZero():
		moved = cmp.Compare(spellLeaving(now.Leaves, 0), spellLeaving(was.Leaves, 0))
	case !wasDated && now.Leaves.IsZero():
		moved = cmp.Compare((now.Ready-was.Ready)/grain, 0)
	}
	switch {
	case now.Late && !was.Late:
		return NowLate
	case was.Late && !now.Late:
		return NowOnTime
	case moved > 0:
		return Later
	case moved < 0:
		return Earlier
	}
	return ""
}

func caveats(plan *earlier.Plan, sheet *source.Sheet) (caveats []string) {
	if sheet.RowsForIDs {
		caveats = append(caveats, `the ids are only row numbers, so orders were matched by customer, due time, processing time and their other columns; add a column "Order" to be sure`)
	}
	switch dated := sheet.Book.Calendar != nil; {
	case len(plan.Orders) == 0:
	case dated != plan.Dated:
		caveats = append(caveats, "only one of the two plans has dates, so it cannot be told which orders leave later or earlier")
	case !dated:
		caveats = append(caveats, "without dates, the times of each plan count from its own start")
	}
	return caveats
}
