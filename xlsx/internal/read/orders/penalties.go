package orders

import (
	"fmt"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// penalty is one kind of penalty.
type penalty struct {
	field    header.Field
	of       func(*planner.Order) *planner.Money
	fallback *planner.Money
	defaults int // the orders that took it
}

// readPenalties gives each order each kind of penalty: its own, or else its
// priority's, its customer's or the default. One kind is enough.
func (r *reader) readPenalties(drafts []draft) {
	kinds := r.penaltyKinds()
	if kinds == nil {
		r.countLateness(drafts)
		return
	}
	var priorities []*lists.Entry
	tabled := r.priorities.Gives(table.PenaltyFields...)
	for i := range drafts {
		d := &drafts[i]
		var priority *lists.Entry
		if tabled {
			priority = r.priorities.Named(r.column(header.Priority).At(d.row))
		}
		found, own := false, false
		for k := range kinds {
			own = own || r.column(kinds[k].field).Has(d.row)
			found = r.readPenalty(&kinds[k], priority, d) || found
		}
		switch unlisted := priority != nil && !priority.Listed; {
		case own || !r.canBeLate(d):
			continue
		case unlisted && found:
			r.Warn(r.column(header.Priority).Place(d.row), fmt.Sprintf("priority %s is not in the table of priorities, and has no effect", value.Quote(priority.Name)), "")
		case !found:
			d.check(r.noPenalty(kinds, priority, d))
		}
		priorities = append(priorities, priority)
	}
	for _, k := range kinds {
		if k.defaults > 0 {
			r.Assume("the default %s of %s holds for %s without one", k.field.Noun(), k.fallback, finding.Count(k.defaults, "order"))
		}
	}
	r.priorities.WarnOfNewNames(priorities, r.Report)
	r.mentionPriorities(kinds)
}

// penaltyKinds returns the kinds of penalty that something gives, and that the book can count.
func (r *reader) penaltyKinds() []penalty {
	kinds := slices.DeleteFunc([]penalty{
		{field: header.Penalty, of: func(o *planner.Order) *planner.Money { return &o.LatePenalty }, fallback: r.Settings.LatePenalty},
		{field: header.PerDay, of: func(o *planner.Order) *planner.Money { return &o.PenaltyPerDay }, fallback: r.Settings.PenaltyPerDay},
		{field: header.PerHour, of: func(o *planner.Order) *planner.Money { return &o.PenaltyPerHour }},
	}, func(k penalty) bool {
		return r.column(k.field).IsEmpty() && k.fallback == nil &&
			(r.column(header.Priority) == nil || !r.priorities.Gives(k.field)) && (r.column(header.Customer) == nil || !r.customers.Gives(k.field))
	})
	if len(kinds) == 0 {
		return nil
	}
	var usable []penalty
	var faults []*finding.Finding
	for _, k := range kinds {
		at := r.Sheet()
		if c := r.column(k.field); c != nil {
			at = c.Head()
		}
		switch {
		case k.field == header.PerDay && !r.measure.IsDated():
			faults = append(faults, finding.At(at, `"Penalty per day" cannot be used, since the orders have no dates`, `give due dates, set "Start", or give a "Penalty per hour"`))
		case k.field == header.PerHour && !r.measure.IsDated() && r.measure.Unit() == planner.NoUnit:
			faults = append(faults, finding.Want(at, `"Penalty per hour" cannot be used, since the times have no unit`, `set "Time unit" on the Settings sheet, or pass --time-unit`))
		default:
			usable = append(usable, k)
		}
	}
	for _, f := range faults {
		if usable == nil {
			r.Add(f)
		} else {
			r.Warn(f.Place, f.What, f.Fix)
		}
	}
	if usable == nil {
		return kinds
	}
	return usable
}

func (r *reader) canBeLate(d *draft) bool {
	c := r.column(header.Due)
	return !d.MustBeOnTime && (c == nil || d.Due.Kind != planner.NoDeadline || !column.IsNoDate(c.At(d.row)))
}

func (r *reader) readPenalty(k *penalty, priority *lists.Entry, d *draft) bool {
	amount := k.of(&d.Order)
	if c := r.column(k.field); c.Has(d.row) {
		var fault *finding.Finding
		*amount, fault = r.measure.Amount(c, d.row)
		d.check(fault)
		return true
	}
	if !d.MustBeOnTime && !r.canBeLate(d) {
		return false
	}
	for _, e := range []*lists.Entry{priority, d.customer.entry} {
		if e != nil && e.Listed {
			if listed, found, faults := lists.Value(e, k.field, r.measure.Amount); found && (len(faults) == 0 || k.fallback == nil) {
				*amount, d.faults = listed, append(d.faults, faults...)
				return true
			} else if found {
				r.Warn(faults[0].Place, faults[0].What+", so the default holds", faults[0].Fix)
			}
		}
	}
	if k.fallback != nil {
		*amount = *k.fallback
		k.defaults++
	}
	return k.fallback != nil
}

// noPenalty returns the fault of an order without a penalty, where others have one.
func (r *reader) noPenalty(kinds []penalty, priority *lists.Entry, d *draft) *finding.Finding {
	fields := make([]header.Field, len(kinds))
	for i, k := range kinds {
		fields[i] = k.field
	}
	fix := `enter an amount (0 for none), or set "Default late penalty" on the Settings sheet`
	switch {
	case priority != nil && priority.Listed:
		return priority.Blank(fix, fields...)
	case priority != nil:
		return r.priorities.Unlisted(priority, r.column(header.Priority).Place(d.row))
	}
	for _, f := range fields {
		if c := r.column(f); !c.IsEmpty() {
			return c.Blank(d.row, fix)
		}
	}
	switch c := r.column(header.Customer); {
	case r.column(header.Priority) != nil && r.priorities.Gives(fields...):
		return r.column(header.Priority).Blank(d.row, `enter one from the table of priorities, or set "Default late penalty" on the Settings sheet`)
	case d.customer.entry.Listed:
		return d.customer.entry.Blank(fix, fields...)
	case d.customer.Name == "":
		return c.Blank(d.row, `enter the customer, whose penalty the order takes, or set "Default late penalty" on the Settings sheet`)
	default:
		return r.customers.Unlisted(d.customer.entry, c.Place(d.row))
	}
}

// countLateness plans a book without any penalty for the fewest days or orders late.
func (r *reader) countLateness(drafts []draft) {
	if slices.ContainsFunc(drafts, func(d draft) bool { return d.customer.DeliveryCost > 0 }) {
		if slices.ContainsFunc(drafts, func(d draft) bool { return r.canBeLate(&d) }) {
			r.lackPenalties()
		}
		return
	}
	r.noMoney = true
	const better = `add a column %q to weigh the orders`
	if r.measure.IsDated() {
		r.Assume("no penalties, so each day late counts 1; "+better, header.PerDay.Title())
	} else {
		r.Assume("no penalties, so each late order counts 1; "+better, header.Penalty.Title())
	}
	for i := range drafts {
		switch d := &drafts[i]; {
		case d.Due.Kind == planner.NoDeadline:
		case r.measure.IsDated():
			d.PenaltyPerDay = planner.MoneyUnit
		default:
			d.LatePenalty = planner.MoneyUnit
		}
	}
	r.mentionPriorities(nil)
}

func (r *reader) lackPenalties() {
	const otherwise = `give all orders one with --late-penalty or "Default late penalty"`
	without := ""
	if r.column(header.Delivery) != nil {
		without = "; to plan without those, use " + column.Choice(header.Delivery, "none")
	}
	if c := r.column(header.Penalty); c != nil {
		r.Add(finding.Want(c.Head(), "every late penalty is blank, so lateness cannot be weighed against the delivery costs", "enter them, or "+otherwise+without))
	} else {
		r.lack(header.Penalty, ", or "+otherwise+", so that lateness can be weighed against the delivery costs"+without)
	}
}

// mentionPriorities says that the orders' priorities, or the table of them, change nothing.
func (r *reader) mentionPriorities(kinds []penalty) {
	switch c, tabled := r.column(header.Priority), r.priorities.Gives(table.PenaltyFields...); {
	case c == nil && tabled:
		r.Warn(r.corner(), fmt.Sprintf(`the table of priorities on sheet %q has no effect, since the orders have no "Priority" column`, r.priorities.Listings[0].Table.Sheet.Name),
			"add one, or name yours with "+column.Choice(header.Priority, "Header"))
	case c != nil && !tabled && !slices.ContainsFunc(kinds, func(k penalty) bool { return r.column(k.field) != nil }):
		r.Assume(`%s has no effect; to make it count, give each priority a penalty in a table "Priorities"`, c)
	}
}
