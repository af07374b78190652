package orders

import (
	"cmp"
	"fmt"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/measure"
	"batchplan/xlsx/internal/read/rows"
	"batchplan/xlsx/internal/read/value"
)

// An export may repeat an order for each of its components, or for each of its steps.

// dropRepeats keeps only the first row of each order, if that was asked for.
func (r *reader) dropRepeats() {
	if r.Settings.Repeated != "once" {
		return
	}
	ids, seen := r.column(header.Order), map[string]bool{}
	r.rows = slices.DeleteFunc(r.rows, func(row *grid.Row) bool {
		id := ids.At(row).String()
		if seen[id] {
			r.ledger.Pass(row, rows.CountedOnce)
			return true
		}
		seen[id] = hasID(ids, row)
		return false
	})
}

func hasID(ids *column.Column, row *grid.Row) bool {
	return ids.Has(row) && value.Failure(ids.At(row)) == nil
}

// settleRepeats adds up the rows of each order if that was asked for, and else warns of them.
func (r *reader) settleRepeats(drafts []draft) []draft {
	if r.column(header.Order) == nil {
		return drafts
	}
	if r.Settings.Repeated == "sum" {
		return r.addUpRepeats(drafts)
	}
	r.warnOfRepeats(drafts)
	return drafts
}

// addUpRepeats makes one order of the rows that have one id, customer and machine.
// It has the first row's other values.
func (r *reader) addUpRepeats(drafts []draft) []draft {
	type key struct {
		id, customer string
		machine      int
	}
	first := map[key]int{}
	kept := drafts[:0]
	for _, d := range drafts {
		k := key{d.ID, d.customer.Name, d.Machine}
		i, seen := first[k]
		if !seen || !hasID(r.column(header.Order), d.row) || !slices.EqualFunc(kept[i].others, d.others, func(a, b planner.Alternative) bool { return a.Machine == b.Machine }) {
			first[k], kept = len(kept), append(kept, d)
			continue
		}
		sum := &kept[i]
		sum.ProcessingTime, sum.SetupTime = plus(sum.ProcessingTime, d.ProcessingTime), plus(sum.SetupTime, d.SetupTime)
		for j, other := range d.others {
			sum.others[j].ProcessingTime = plus(sum.others[j].ProcessingTime, other.ProcessingTime)
		}
		if d.Due != sum.Due {
			r.Warn(r.column(header.Due).Place(d.row), "the row is added to an order with another due date, which holds", "")
		}
		sum.faults = append(sum.faults, d.faults...)
		r.ledger.Pass(d.row, rows.AddedUp)
	}
	return kept
}

func plus(a, b planner.Duration) planner.Duration { return min(a+b, value.MaxScaled) }

func (r *reader) warnOfRepeats(drafts []draft) {
	ids := r.column(header.Order)
	first := make(map[string]*draft, len(drafts))
	repeated := map[string]bool{}
	var example *draft
	alike := false  // some rows of an order have one product, or one time
	routed := false // or they are on different machines
	var all, once planner.Duration
	for i := range drafts {
		d := &drafts[i]
		all = plus(all, d.ProcessingTime)
		if earlier := first[d.ID]; earlier != nil && hasID(ids, d.row) {
			alike = alike || d.product == earlier.product || d.ProcessingTime == earlier.ProcessingTime
			routed = routed || d.product == earlier.product && d.Machine != earlier.Machine
			repeated[d.ID], example = true, cmp.Or(example, d)
		} else {
			first[d.ID], once = d, plus(once, d.ProcessingTime)
		}
	}
	if example == nil || r.Failed() { // the totals would mean nothing
		return
	}
	if !alike {
		r.Assume("each line of an order with several products, such as %s, is planned by itself", value.Quote(example.ID))
		return
	}
	what := fmt.Sprintf("order %s is repeated from row %d", value.Quote(example.ID), first[example.ID].row.Number)
	if len(repeated) > 1 {
		what += fmt.Sprintf(", as one of %d with several rows", len(repeated))
	}
	if routed {
		r.Warn(ids.Place(example.row), what+", on other machines; each step is planned by itself, and does not wait for the one before",
			`give each step its own due date and "Earliest start", or export only the next step of each order`)
		return
	}
	unit := r.measure.Unit()
	r.Warn(ids.Place(example.row), fmt.Sprintf("%s, and each row is planned as an order: the %[2]d rows take %[3]s, or %[4]s if each order counts once (%[5]s)",
		what, len(drafts), measure.ShowDuration(all, unit), measure.ShowDuration(once, unit), finding.Count(len(first), "order")),
		`if the rows are an order's components, pass --repeated-orders once, and if they are its steps, --repeated-orders sum; or set "Repeated orders" on the Settings sheet`)
}
