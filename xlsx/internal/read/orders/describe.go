package orders

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// describe says how the sheet was read.
func (r *reader) describe(book *planner.OrderBook) {
	r.understand("Orders: %s in %s", count(len(r.rows), "order"), r.table.Range())
	for _, f := range append(slices.Clone(header.Choosable), header.Clock) {
		if c := r.columns[f]; c != nil {
			r.understand("%s: %s", f.Title(), r.describeUse(c))
		}
	}
	if carried := r.carried(); carried != nil {
		r.understand("Carried into the schedule: %s", some(headersOf(carried)))
	}
	for _, kind := range slices.Sorted(maps.Keys(r.passedOver)) {
		if rows := r.passedOver[kind]; len(rows) > 0 {
			r.understand("Passed over as %s: %s", kind, rowList(rows))
		}
	}
	for _, l := range r.customers.listings {
		t := l.names.table
		r.understand("Customers: sheet %q, %s, by %s", t.Sheet.Name, t.Range(), l.names)
		for _, f := range customerFields {
			if c := l.values[f]; c != nil {
				r.understand("%s: sheet %q, %s", f.Title(), t.Sheet.Name, r.describeUse(c))
			}
		}
		if unused := l.unused(); unused != nil {
			r.understand("Not used on sheet %q: %s", t.Sheet.Name, some(headersOf(unused)))
		}
	}
	if book.Unit != planner.NoUnit {
		r.understand("Time unit: %s", book.Unit)
	} else if len(r.errors) == 0 {
		r.understand("Time unit: none; all times are plain numbers on one scale")
	}
	if book.Currency != "" {
		r.understand("Currency: %s", book.Currency)
	}
	r.out.Understood = append(r.out.Understood, r.Plant.Describe(book)...)
}

func headersOf(columns []*column) (headers []string) {
	for _, c := range columns {
		headers = append(headers, value.Quote(c.Text))
	}
	return headers
}

func (r *reader) describeUse(c *column) string {
	text := c.String()
	switch isTime := c.field == header.Processing || c.field == header.PerUnit || c.field == header.Setup || c.field == header.Due && !r.dues.dated; {
	case c.units != nil:
		text += ", in the units of " + c.units.String()
	case isTime && c.Unit != planner.NoUnit:
		text += ", in " + string(c.Unit)
	case c.plain != nil && r.units.plain != planner.NoUnit:
		text += ", in " + string(r.units.plain)
	case c.field == header.Due && r.dues.order != "":
		text += ", " + string(r.dues.order) + " where typed as text"
	case c.Scale != 0:
		text += fmt.Sprintf(", where 1 stands for %s", c.Scale)
	}
	return text
}

// carried returns the columns that go into the schedule as they are.
func (r *reader) carried() []*column {
	var columns []*column
	for _, tc := range r.table.Columns {
		c := &column{Column: tc, table: r.table}
		isQuantity := r.columns[header.Quantity] != nil && r.columns[header.Quantity].Index == c.Index
		if (isQuantity || !r.uses(c.Index)) && !c.isEmpty() {
			columns = append(columns, c)
		}
	}
	return columns
}

func (r *reader) extraColumns() []source.Column {
	var extra []source.Column
	for _, c := range r.carried() {
		values := make([]source.Value, len(r.out.Rows))
		next := 0
		for _, row := range r.rows {
			if next < len(values) && r.out.Rows[next] == row.Number {
				values[next] = carry(c.at(row))
				next++
			}
		}
		extra = append(extra, source.Column{Header: strings.Join(strings.Fields(c.Text), " "), Values: values})
	}
	return extra
}

func carry(cell grid.Cell) source.Value {
	style := cell.Style()
	t, isDate := cell.Time()
	switch {
	case cell.Kind == grid.Blank:
		return source.Value{}
	case cell.Kind != grid.Number:
		return source.Value{Kind: source.Text, Text: cell.Text}
	case !style.IsDate():
		return source.Value{Kind: source.Number, Number: cell.Number, Format: style.Code}
	case isDate && cell.Number >= 1:
		return source.Value{Kind: source.Date, Date: t, Format: style.Code}
	}
	return source.Value{Kind: source.Number, Number: cell.Number}
}
