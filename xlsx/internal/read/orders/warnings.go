package orders

import (
	"fmt"
	"slices"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/value"
)

// warnOfOddities points out what is planned, or not used, although the planner may not expect it.
func (r *reader) warnOfOddities() {
	r.warnOfRowsThat("hidden or filtered out", func(row *grid.Row) bool { return row.Hidden })
	r.warnOfRowsThat("struck through", func(row *grid.Row) bool {
		return r.column(header.Customer).At(row).Style().Struck || r.column(header.Order).At(row).Style().Struck
	})
	for _, f := range []header.Field{header.Processing, header.Remaining, header.Quantity, header.Open, header.Penalty, header.PerDay, header.PerHour, header.Load} {
		for i, c := 0, r.column(f); c != nil && i < len(r.rows); i++ {
			if c.At(r.rows[i]).Merged {
				r.Warn(c.Place(r.rows[i]), "the cell is merged with the one above, and its "+c.Noun()+" counts in full for each order", "")
			}
		}
	}
	r.columns.WarnOfMisfits()
	r.warnOfRates()
	r.warnOfMultiples(r.columns)
	r.mentionOneMachine()
	sheets := []*grid.Sheet{r.table.Sheet}
	for _, l := range r.listings() {
		l.WarnOfMisfits()
		r.warnOfMultiples(l.Chooser)
		if !slices.Contains(sheets, l.Table.Sheet) {
			sheets = append(sheets, l.Table.Sheet)
		}
	}
	r.warnOfFormulas(sheets)
	r.warnOfUnusedTerms()
}

func (r *reader) listings() []*lists.Listing {
	return slices.Concat(r.customers.Listings, r.products.Listings, r.priorities.Listings)
}

func (r *reader) warnOfRowsThat(are string, test func(*grid.Row) bool) {
	var rows []int
	for _, row := range r.rows {
		if test(row) {
			rows = append(rows, row.Number)
		}
	}
	if rows != nil {
		r.Warn(r.Sheet(), fmt.Sprintf("%s %s %s, and %[2]s planned all the same", finding.Rows(rows), finding.Plural(len(rows), "is", "are"), are),
			`delete the rows that are not to be made, or mark them "done" in a column "Status"`)
	}
}

// warnOfRates points out a column such as "Penalty %", where the plan goes without penalties.
func (r *reader) warnOfRates() {
	for _, c := range r.columns.Unused(r.table) {
		if r.noMoney && c.Rank(header.Penalty) == header.Refused && !r.isOff(header.PerDay) && !r.isOff(header.PerHour) {
			r.Warn(c.Head(), c.String()+" is not used, since it is a rate that gives no amount", `add a column "Late penalty" or "Penalty per day" with the amounts`)
		}
	}
}

// warnOfMultiples points out a column such as "Cavities", by which a time per unit is for several units.
func (r *reader) warnOfMultiples(ch *column.Chooser) {
	perUnit := ch.Set[header.PerUnit]
	if perUnit == nil || perUnit.Sureness() >= header.Exact {
		return
	}
	for _, c := range ch.Unused(ch.Table) {
		if header.Multiple.Is(c.Text) {
			r.Warn(c.Head(), fmt.Sprintf("%s is not used, so %s counts for each single piece", c, perUnit), `give the time of one piece under "Time per unit"`)
		}
	}
}

// mentionOneMachine tells of a bare export whose machines may stand under a header that is not known.
func (r *reader) mentionOneMachine() {
	if !r.noMoney || len(r.shop.Names) > 0 || r.isOff(header.Machine) {
		return
	}
	if slices.ContainsFunc(r.columns.Unused(r.table), func(c *column.Column) bool { return !c.Known() && !c.Mostly(column.IsDate) }) {
		r.Assume(`all orders are made on one machine; if a column names several, choose it with "Column for machine"`)
	}
}

func (r *reader) warnOfFormulas(sheets []*grid.Sheet) {
	for _, sheet := range sheets {
		if cells := sheet.Calculated; len(cells) > 0 {
			r.Warn(finding.Place{Sheet: sheet.Name}, fmt.Sprintf("no result is stored for %s (%s), so batchplan has calculated it", finding.Count(len(cells), "formula"), finding.Some(cells)),
				"for Excel's own results, open the workbook there and save it")
		}
	}
}

// warnOfUnusedTerms points out the customers' columns that look as if they were meant to shape the plan.
func (r *reader) warnOfUnusedTerms() {
	for _, l := range r.customers.Listings {
		for _, c := range l.Unused(l.Table) {
			switch what := value.Quote(c.Text) + " is not used"; {
			case slices.ContainsFunc(header.Choosable, func(f header.Field) bool { return c.Is(f) && r.isOff(f) }):
			case c.Is(header.Promise):
				r.Warn(c.Head(), what, "promises are read only from the orders, so give them there")
			case c.Is(header.Penalty) || c.Rank(header.Penalty) == header.Refused:
				r.Warn(c.Head(), what, `for a customer's penalty, give amounts under "Late penalty" or "Penalty per day"`)
			case l.Set[header.Transit] == nil && c.Mostly(column.HasDigit) && header.TransitHint.In(c.Text) && !header.PaymentHint.In(c.Text):
				r.Warn(c.Head(), what, fmt.Sprintf("if these are the days on the road, name the column %q", header.Transit.Title()))
			}
		}
	}
}
