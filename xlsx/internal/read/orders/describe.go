package orders

import (
	"cmp"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/source"
)

// describe says how the sheet was read.
func (r *reader) describe(book *planner.OrderBook) {
	r.Understand("Orders: %s in %s", finding.Count(len(r.allRows), "order"), r.table.Range())
	for _, f := range append(slices.Clone(header.Choosable), header.Clock) {
		if c := r.column(f); c != nil && f != header.Status && f != header.Shipped {
			r.Understand("%s: %s", f.Title(), r.measure.Describe(c))
		}
	}
	for _, c := range r.status.Columns {
		r.Understand("%s: %s", c.Field.Title(), c)
	}
	if carried := r.carried(); carried != nil {
		r.Understand("Carried into the schedule: %s", column.Headers(carried))
	}
	r.Out.PassedOver = r.ledger.Lines()
	r.describeList("Customers", r.customers)
	r.describeList("Products", r.products)
	r.describeList("Priorities", r.priorities)
	if names := r.shop.Names; names != nil {
		r.Understand("Machines: %s", finding.SomeQuoted(names))
	}
	if book.Unit != planner.NoUnit {
		r.Understand("Time unit: %s", book.Unit)
	} else if !r.Failed() {
		r.Understand("Time unit: none; all times are plain numbers on one scale")
	}
	if book.Currency != "" {
		r.Understand("Currency: %s", book.Currency)
	}
	r.Out.Understood = append(r.Out.Understood, r.Plant.Describe(book)...)
}

func (r *reader) describeList(title string, list *lists.List) {
	for _, l := range list.Listings {
		sheet := l.Table.Sheet.Name
		r.Understand("%s: sheet %q, %s, by %s", title, sheet, l.Table.Range(), l.Names)
		for _, c := range l.Set {
			if c != nil && c != l.Names {
				r.Understand("%s: sheet %q, %s", c.Field.Title(), sheet, r.measure.Describe(c))
			}
		}
		if unused := l.Unused(l.Table); unused != nil {
			r.Understand("Not used on sheet %q: %s", sheet, column.Headers(unused))
		}
	}
}

// carried returns the columns that go into the schedule as they are: all but
// those that it shows in its own way.
func (r *reader) carried() []*column.Column {
	var shown column.Set
	for _, f := range append(slices.Clone(header.Basic), header.Clock) {
		shown[f] = r.column(f)
	}
	if shown[header.Quantity] = nil; !r.columns.LacksTimes() {
		shown[header.PerUnit] = nil
	}
	if c := shown[header.Setup]; c != nil && c.Sureness() < header.Exact && r.customers.Gives(header.Setup) {
		shown[header.Setup] = nil
	}
	return shown.Unused(r.table)
}

func (r *reader) extraColumns() []source.Column {
	planned := make([]*grid.Row, len(r.Out.Rows))
	for i, number := range r.Out.Rows {
		planned[i] = r.table.Sheet.Row(number)
	}
	quantity := cmp.Or(r.column(header.Open), r.column(header.Quantity))
	if all := column.Candidates(r.table, header.Quantity); quantity == nil && len(all) > 0 {
		quantity = all[0]
	}
	var extra []source.Column
	for _, c := range r.carried() {
		if i := slices.IndexFunc(r.columns.Set[:], func(used *column.Column) bool { return used != nil && used.Index == c.Index }); i >= 0 {
			c = r.columns.Set[i] // which knows its ditto marks
		}
		values := make([]source.Value, len(planned))
		for i, row := range planned {
			values[i] = carry(c.At(row))
		}
		isLine := r.lines != nil && r.lines.Index == c.Index
		isQuantity := quantity != nil && quantity.Index == c.Index && r.column(header.Finished) == nil
		extra = append(extra, source.Column{Header: strings.Join(strings.Fields(c.Text), " "), Values: values,
			Describes: isQuantity || !isLine && (c.Is(header.Product) || c.Field == header.Product || r.describesProduct(c)),
			IsLine:    isLine, IsProduct: c.Field == header.Product && c == r.column(header.Product)})
	}
	if r.column(header.Finished) != nil {
		open := source.Column{Header: header.Open.Title(), Values: make([]source.Value, len(planned)), Describes: true}
		for i, row := range planned {
			if n, _, fault := r.quantity(row); fault == nil {
				open.Values[i] = source.Value{Kind: source.Number, Number: n}
			}
		}
		extra = append(extra, open)
	}
	return extra
}

// describesProduct reports whether a column says in words what is made. A bare "Name" that differs for one product is somebody's.
func (r *reader) describesProduct(c *column.Column) bool {
	products, names := r.column(header.Product), map[string]string{}
	return header.Description.Is(c.Text) && !(c.Is(header.Name) && slices.ContainsFunc(r.allRows, func(row *grid.Row) bool {
		other, seen := names[products.At(row).String()]
		names[products.At(row).String()] = c.At(row).String()
		return seen && products.Has(row) && other != c.At(row).String()
	}))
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
