// Package measure reads the times, amounts, quantities and dates of one order
// book. It settles for the book as a whole what one cell leaves open, such as
// its unit, and it honours or refuses all that a header or a format adds to a number.
package measure

import (
	"cmp"
	"fmt"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// Reader reads the cells of a table of orders, and of the tables that go with it.
type Reader struct {
	*finding.Report
	settings *settings.Settings
	table    *table.Table
	columns  *column.Set
	rows     []*grid.Row

	units    units
	currency currency
	dues     dueColumn
	earliest value.DateOrder
	loadUnit sighting
	labels   map[string]label
	alike    map[*column.Column]bool
}

// NewReader surveys the orders in some rows of a table. Others are the columns of the other tables.
func NewReader(ch *column.Chooser, rows []*grid.Row, others []*column.Column, s *settings.Settings, report *finding.Report) *Reader {
	r := &Reader{Report: report, settings: s, table: ch.Table, columns: &ch.Set, rows: rows, labels: map[string]label{}, alike: map[*column.Column]bool{}}
	r.settleDecimalMarks(append(others, ch.Set[:]...))
	r.settleUnit()
	r.surveyDues()
	r.surveyEarliest()
	return r
}

// Check reports what is left open once all the cells are read.
func (r *Reader) Check() {
	r.checkUnits()
	r.checkCurrency()
}

// IsDated reports whether the book needs a calendar.
func (r *Reader) IsDated() bool { return r.dues.dated || !r.settings.Start.IsZero() }

// Unit returns the unit in which the results give times.
func (r *Reader) Unit() planner.TimeUnit { return r.units.shown() }

// Currency returns the currency to show, after Check.
func (r *Reader) Currency() string { return r.currency.shown }

// Describe names a column, and says how its cells are read.
func (r *Reader) Describe(c *column.Column) string {
	text := c.String()
	isTime := c.Field == header.Processing || c.Field == header.Remaining || c.Field == header.PerUnit || c.Field == header.Setup || c.Field == header.Due && !r.dues.dated
	switch {
	case c.Units != nil:
		text += ", in the units of " + c.Units.String()
	case isTime && c.PointIsColon:
		text += ", in hours and minutes"
	case isTime && c.Unit != planner.NoUnit:
		text += ", in " + string(c.Unit)
	case r.units.hasPlain(c) && r.units.plain != planner.NoUnit:
		text += ", in " + string(r.units.plain)
	case c.Field == header.Due && r.dues.order != "":
		text += ", " + string(r.dues.order) + " where typed as text"
	case c.Scale != 0:
		text += fmt.Sprintf(", where 1 stands for %s", c.Scale)
	}
	return text
}

func holdsNumbers(c *column.Column) bool {
	switch c.Field {
	case header.Order, header.Customer, header.Name, header.Promise, header.Product, header.Status, header.Shipped, header.Priority,
		header.Machine, header.Family, header.Clock, header.DeliveryDays:
		return false
	}
	return true
}

// settleDecimalMarks decides what "1,234" means in each column: by the
// setting, by the column's other numbers, or by those of the other columns.
func (r *Reader) settleDecimalMarks(columns []*column.Column) {
	marks := make([]value.Marks, len(columns))
	var all value.Marks
	for i, c := range columns {
		if c == nil || !holdsNumbers(c) {
			continue
		}
		rows := c.Table.Rows
		if c.Table == r.table {
			rows = r.rows
		}
		for _, row := range rows {
			if cell := c.At(row); cell.Kind == grid.Text {
				marks[i].See(cell.Text)
			}
		}
		all.Add(marks[i])
	}
	for i, c := range columns {
		if c != nil {
			c.Decimal = cmp.Or(r.settings.Decimal, marks[i].Decimal(), all.Decimal())
		}
	}
}

// label is what stands beside a number, and whether all of that is understood.
type label struct {
	header.Header
	known bool
}

func (r *Reader) qualifier(text string) (header.Header, bool) {
	const remembered = 1000
	l, ok := r.labels[text]
	if !ok {
		if l.Header, l.known = header.Qualifier(text); len(r.labels) < remembered {
			r.labels[text] = l
		}
	}
	return l.Header, l.known
}

func shownWith(label, wanted string) error {
	return fmt.Errorf("is shown with %s, which is no %s", value.Quote(label), wanted)
}

func scaleOf(c *column.Column) float64 { return cmp.Or(c.Scale, planner.MoneyUnit).Float() }
