package carry

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/earlier"
)

// Freeze returns the batches of an earlier plan that the sheet's FrozenDays hold
// still, and what could not stay as it was. The plan is nil if there is none.
//
// A batch is frozen if one of its open orders was to begin before the end of
// those days. It is frozen whole, or its delivery would change.
func Freeze(plan *earlier.Plan, sheet *source.Sheet) ([]planner.FrozenBatch, []source.Problem) {
	f := freezer{plan: plan, sheet: sheet, book: sheet.Book}
	switch {
	case f.book.Calendar == nil:
		f.warn(`"Frozen days" has no effect, as the orders have no dates`, `give them due dates, or number them under "Fixed sequence"`)
	case plan == nil:
		f.warn(`there is no earlier plan, so "Frozen days" holds nothing still this time`, "if there is one in another file, name it with --previous")
	case !plan.Dated && len(plan.Orders) > 0:
		f.warn(`the earlier plan has no dates, so "Frozen days" holds nothing still this time`, "")
	default:
		f.freeze()
	}
	return f.frozen, f.warnings
}

type freezer struct {
	plan  *earlier.Plan
	sheet *source.Sheet
	book  *planner.OrderBook

	newer        []int           // the book's order for each of the plan's
	end          time.Time       // of the frozen days
	alternatives map[[2]int]bool // by order and machine

	frozen   []planner.FrozenBatch
	warnings []source.Problem
}

func (f *freezer) warn(what, fix string) {
	f.warnings = append(f.warnings, source.Problem{Sheet: f.sheet.Name, What: what, Fix: fix})
}

func (f *freezer) freeze() {
	f.newer, f.end = match(f.plan, f.sheet, nil).newer, endOfDays(f.book.Calendar, f.sheet.FrozenDays)
	f.alternatives = map[[2]int]bool{}
	for _, a := range f.book.Alternatives {
		f.alternatives[[2]int{a.Order, a.Machine}] = true
	}
	var batches [][]int // the open orders of each, as places in the plan
	places := map[int]int{}
	for i, o := range f.plan.Orders {
		if f.newer[i] == none {
			continue
		}
		if o.Start.IsZero() || o.Batch == 0 {
			f.warn(fmt.Sprintf("order %q is not frozen, as its start or its batch was typed over on sheet %q", o.ID, f.plan.Tab), "")
			continue
		}
		if _, ok := places[o.Batch]; !ok {
			places[o.Batch], batches = len(batches), append(batches, nil)
		}
		batches[places[o.Batch]] = append(batches[places[o.Batch]], i)
	}
	// This keeps each machine's sequence, and merges those of machines that have become one.
	slices.SortStableFunc(batches, func(a, b []int) int { return f.plan.Orders[a[0]].Start.Compare(f.plan.Orders[b[0]].Start) })
	for _, batch := range batches {
		if f.plan.Orders[batch[0]].Start.Before(f.end) {
			f.add(batch)
		}
	}
}

// add freezes as much of a batch as still fits. Where its orders can no longer
// travel together it is split, and they keep their sequence.
func (f *freezer) add(batch []int) {
	first := len(f.frozen)
	var load planner.Load
	for _, i := range batch {
		was, o := f.plan.Orders[i], f.newer[i]
		machine, why := f.machineOf(was, o)
		if why = cmp.Or(why, f.waits(was, f.book.Orders[o])); why != "" {
			f.warn(fmt.Sprintf("order %q was in the frozen days, but %s, so it is planned anew", f.book.Orders[o].ID, why), "")
			continue
		}
		load += f.book.Orders[o].Load
		if len(f.frozen) > first {
			last := &f.frozen[len(f.frozen)-1]
			if why = f.misfit(last, o, machine, load); why == "" {
				last.Orders = append(last.Orders, o)
				continue
			}
			f.warn(fmt.Sprintf("frozen batch %d of the earlier plan is split before order %q, as %s; its orders keep their sequence", was.Batch, f.book.Orders[o].ID, why), "")
		}
		f.frozen, load = append(f.frozen, planner.FrozenBatch{Machine: machine, Orders: []int{o}}), f.book.Orders[o].Load
	}
}

// machineOf returns the machine that an order was on, or why it cannot stay there.
func (f *freezer) machineOf(was earlier.Order, order int) (machine int, why string) {
	own := f.book.Orders[order].Machine
	if was.Machine == "" || len(f.book.Machines) == 0 {
		return own, ""
	}
	machine = slices.IndexFunc(f.book.Machines, func(m planner.Machine) bool { return fold(m.Name) == fold(was.Machine) })
	if machine != own && !f.alternatives[[2]int{order, machine}] {
		return none, fmt.Sprintf("it can no longer be made on machine %q", was.Machine)
	}
	return machine, ""
}

// waits tells of an order that would keep its machine idle beyond the frozen days.
func (f *freezer) waits(was earlier.Order, order planner.Order) string {
	earliest := order.Earliest.Date
	if days := f.book.MostDaysEarly; days != nil && !order.Due.Date.IsZero() {
		if first := midnight(order.Due.Date).AddDate(0, 0, -*days); first.After(earliest) {
			earliest = first
		}
	}
	if day := midnight(earliest); day.Before(midnight(f.end)) || !day.After(was.Start) {
		return ""
	}
	return "it now cannot start before " + earliest.Format("Mon 2 Jan 2006")
}

// misfit returns why an order cannot join a batch, which would then have that load.
func (f *freezer) misfit(batch *planner.FrozenBatch, order, machine int, load planner.Load) string {
	customer := f.book.Orders[order].Customer
	switch truck := f.book.Customers[customer].TruckSize; {
	case customer != f.book.Orders[batch.Orders[0]].Customer:
		return "its orders are no longer for one customer"
	case machine != batch.Machine:
		return "its orders are no longer for one machine"
	case truck > 0 && load > truck:
		return "it no longer fits its truck"
	}
	return ""
}
