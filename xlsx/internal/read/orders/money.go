package orders

import (
	"cmp"
	"fmt"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// numberColumns returns the columns in use whose cells may be numbers typed as text.
func (r *reader) numberColumns() []*column {
	var columns []*column
	for _, f := range []header.Field{header.Processing, header.Quantity, header.PerUnit, header.Due, header.Penalty} {
		columns = append(columns, r.columns[f])
	}
	for _, f := range customerFields {
		columns = append(columns, r.columns[f])
		for _, l := range r.customers.listings {
			columns = append(columns, l.values[f])
		}
	}
	return slices.DeleteFunc(columns, func(c *column) bool { return c == nil })
}

// settleDecimalMarks decides what "1,234" means in each column: by the
// setting, by the column's other numbers, or by those of the other columns.
func (r *reader) settleDecimalMarks() {
	columns := r.numberColumns()
	marks := make([]value.Marks, len(columns))
	var all value.Marks
	for i, c := range columns {
		rows := c.table.Rows
		if c.table == r.table {
			rows = r.rows
		}
		for _, row := range rows {
			if cell := c.at(row); cell.Kind == grid.Text {
				marks[i].See(cell.Text)
			}
		}
		all.Add(marks[i])
	}
	for i, c := range columns {
		c.decimal = cmp.Or(r.Settings.Decimal, marks[i].Decimal(), all.Decimal())
	}
}

// amount reads a cell that holds money.
func (r *reader) amount(c *column, row *grid.Row) (planner.Money, *finding) {
	cell := c.at(row)
	amount, label, err := value.Amount(cell, c.decimal, cmp.Or(c.Scale, planner.MoneyUnit))
	if err != nil {
		return 0, c.fault(row, err, "enter an amount from 0 up, such as 150")
	}
	r.currency.see(sighting{c.Currency, c.head(), true})
	r.currency.see(sighting{label, c.place(row), cell.Kind == grid.Text})
	return amount, nil
}

// sighting is a currency that the workbook names somewhere.
type sighting struct {
	label string
	at    place
	typed bool // and not only shown by a number format, which may be Excel's own choice
}

type currency struct {
	seen  []sighting // the first of each label, typed and not
	shown string
}

func (c *currency) see(s sighting) {
	if s.label != "" && !slices.ContainsFunc(c.seen, func(old sighting) bool { return old.label == s.label && old.typed == s.typed }) {
		c.seen = append(c.seen, s)
	}
}

// checkCurrency finds the currency to show, and objects to adding up two.
func (r *reader) checkCurrency() {
	money := []*column{r.columns[header.Penalty], r.columns[header.Delivery]}
	for _, c := range candidates(r.table, header.Currency) {
		// Beside a price it may be the currency of that price alone.
		typed := slices.ContainsFunc(money, func(m *column) bool { return m != nil && (m.Index == c.Index-1 || m.Index == c.Index+1) })
		for _, row := range r.rows {
			if label := c.at(row).Text; value.IsCurrency(label) {
				r.currency.see(sighting{label, c.place(row), typed})
			}
		}
	}
	seen := r.currency.seen
	if r.currency.shown = r.Settings.Currency; len(seen) == 0 {
		return
	}
	first := seen[max(0, slices.IndexFunc(seen, func(s sighting) bool { return s.typed }))]
	r.currency.shown = cmp.Or(r.Settings.Currency, first.label)
	for _, s := range seen {
		if value.SameCurrency(s.label, first.label) {
			continue
		}
		what := fmt.Sprintf("this is in %s, but %s is in %s", s.label, first.at.from(s.at), first.label)
		if s.typed {
			r.fail(s.at, what, "convert all amounts to one currency")
		} else {
			r.warn(s.at, what+"; the amounts are added up as they stand", "")
		}
	}
	if value.IsCurrency(r.currency.shown) && !value.SameCurrency(first.label, r.currency.shown) {
		r.warn(first.at, fmt.Sprintf("this is in %s, but the currency is set to %s; nothing is converted", first.label, r.currency.shown), "")
	}
}
