package orders

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// column is a column that has been chosen for a field.
type column struct {
	table.Column
	table *table.Table
	field header.Field

	decimal value.Mark
	units   *column   // gives the time unit of each row, if any does
	plain   *grid.Row // the first row whose number has no unit of its own
}

// at returns the cell of a row, which is blank if there is no column.
func (c *column) at(row *grid.Row) grid.Cell {
	if c == nil {
		return grid.Cell{}
	}
	return c.table.Sheet.At(row, c.Index)
}

func (c *column) place(row *grid.Row) place { return place{c.table.Sheet.Name, row.Number, c.Index} }

func (c *column) head() place { return place{c.table.Sheet.Name, c.table.HeaderRow, c.Index} }

func (c *column) String() string { return describeColumn(c.Column) }

func describeColumn(c table.Column) string {
	return fmt.Sprintf("%s (column %s)", value.Quote(c.Text), grid.ColumnName(c.Index))
}

func (c *column) noun() string {
	switch c.field {
	case header.Due:
		return "due date"
	case header.Promise:
		return `"Must be on time" value`
	}
	return c.field.Noun()
}

func (c *column) fault(row *grid.Row, err error, advice string) *finding {
	return &finding{c.place(row), fmt.Sprintf("%s %s %v", c.noun(), value.Quote(c.at(row).String()), err), value.Advice(err, advice)}
}

func (c *column) blank(row *grid.Row, advice string) *finding {
	return &finding{c.place(row), "the " + c.noun() + " is blank", advice}
}

// mostly reports whether the column has values, and at least half of them pass a test.
func (c *column) mostly(test func(grid.Cell) bool) bool {
	const enough = 1000
	filled, passed := 0, 0
	for _, row := range c.table.Rows {
		if cell := c.at(row); !value.IsBlank(cell) {
			if filled++; test(cell) {
				passed++
			}
		}
		if filled == enough {
			break
		}
	}
	return filled > 0 && 2*passed >= filled
}

func (c *column) isEmpty() bool { return !c.mostly(func(grid.Cell) bool { return true }) }

func (c *column) sameAs(other *column) bool {
	return c.Unit == other.Unit && c.Scale == other.Scale && !slices.ContainsFunc(c.table.Rows, func(row *grid.Row) bool {
		return c.at(row).String() != other.at(row).String()
	})
}

func candidates(t *table.Table, f header.Field) []*column {
	var columns []*column
	for _, c := range t.Candidates(f) {
		columns = append(columns, &column{Column: c, table: t, field: f})
	}
	return columns
}

// choose returns the surest of the candidates. Between equals it asks, unless
// they hold the same, or only one holds anything, or they are weak names for the order.
func (r *reader) choose(columns []*column) *column {
	if len(columns) == 0 {
		return nil
	}
	first := columns[0]
	field, rank := first.field, first.Rank(first.field)
	equals := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return c.Rank(field) < rank })
	if len(equals) > 1 {
		equals = slices.CompactFunc(slices.DeleteFunc(equals, (*column).isEmpty), (*column).sameAs)
	}
	if len(equals) > 0 {
		first = equals[0]
	}
	switch {
	case len(equals) > 1 && (field != header.Order || rank > header.Weak):
		var names []string
		for _, c := range equals {
			names = append(names, c.String())
		}
		fix := "rename the one that is not, or choose with " + choice(field, first.Text)
		if value.Key(first.Text) == value.Key(equals[1].Text) {
			fix = "rename the one that is not"
		}
		r.fail(first.head(), fmt.Sprintf("%s could each be the %s", list(names), first.noun()), fix)
	case rank == header.Weak && field != header.Order && field != header.Customer:
		r.assume("%s is taken as the %s", first, first.noun())
	}
	return first
}

// choice tells the two ways to choose a column.
func choice(f header.Field, text string) string {
	return fmt.Sprintf(`--column %s=%s or "Column for %s" on the Settings sheet`, f.Key(), value.Quote(text), f.Key())
}

var errNotYesNo = errors.New("is not a yes or a no")

func hasDigit(cell grid.Cell) bool {
	return cell.Kind == grid.Number || strings.ContainsAny(cell.Text, "0123456789")
}

// fits reports whether the cells of a column bear out a header that may also
// mean something else, as "Shipping" or "Promised" may.
func (c *column) fits() bool {
	rank := c.Rank(c.field)
	switch {
	case rank >= header.Exact:
		return true
	case c.field == header.Promise:
		return c.mostly(func(cell grid.Cell) bool {
			_, ok := value.YesNo(cell.String())
			return ok
		})
	case slices.Contains(customerFields, c.field):
		return c.mostly(func(cell grid.Cell) bool { return hasDigit(cell) && !cell.Style().IsDate() }) || c.isEmpty()
	case rank == header.Weak && c.field != header.Order && c.field != header.Customer:
		return c.mostly(hasDigit)
	}
	return true
}

func fitting(t *table.Table, f header.Field) []*column {
	return slices.DeleteFunc(candidates(t, f), func(c *column) bool { return !c.fits() })
}

func (r *reader) chooseColumns() {
	r.columns = map[header.Field]*column{}
	r.chooseDue()
	clock := r.columns[header.Clock]
	for _, f := range []header.Field{header.Order, header.Customer, header.Processing, header.Penalty, header.Promise} {
		r.columns[f] = r.choose(slices.DeleteFunc(fitting(r.table, f), func(c *column) bool {
			weakTime := f == header.Processing && c.Rank(f) == header.Weak && r.table.Has(header.PerUnit) && r.table.Has(header.Quantity)
			return weakTime || clock != nil && c.Index == clock.Index
		}))
	}
	whole := r.columns[header.Processing]
	lacks := func(row *grid.Row) bool {
		return value.IsBlank(whole.at(row)) && !value.IsBlank(r.columns[header.Customer].at(row))
	}
	if r.table.Has(header.PerUnit) && (whole == nil || slices.ContainsFunc(r.table.Rows, lacks)) {
		r.columns[header.PerUnit] = r.choose(fitting(r.table, header.PerUnit))
		r.columns[header.Quantity] = r.choose(fitting(r.table, header.Quantity))
	}
	for _, f := range customerFields {
		r.columns[f] = r.chooseCustomerValue(f)
	}
	attachUnits(r.table, r.columns[header.Processing], r.columns[header.PerUnit], r.columns[header.Setup])
}

// chooseCustomerValue returns the column of the order table that gives a value
// of each order's customer. Only its exact name beats a table of customers.
func (r *reader) chooseCustomerValue(f header.Field) *column {
	columns := slices.DeleteFunc(fitting(r.table, f), func(c *column) bool { return c.Rank(f) == header.Weak })
	tabled := slices.ContainsFunc(slices.Concat(r.Found.Customers, r.Customers), func(t *table.Table) bool { return t.Has(f) })
	if len(columns) > 0 && tabled && columns[0].Rank(f) < header.Exact {
		r.assume("the %s comes from the table of customers, not from %s", f.Noun(), columns[0])
		return nil
	}
	return r.choose(columns)
}

// requireColumns reports the columns that the order table lacks.
func (r *reader) requireColumns() {
	corner := place{r.out.Name, r.table.HeaderRow, r.table.Left()}
	lacks := func(f header.Field, otherwise string) {
		fix := fmt.Sprintf("add a column %q, or name yours with %s%s", f.Title(), choice(f, "Header"), otherwise)
		r.fail(corner, fmt.Sprintf("the orders have no %q column%s", f.Title(), r.instead(f)), fix)
	}
	if r.columns[header.Customer] == nil {
		lacks(header.Customer, "")
	}
	switch each := r.columns[header.PerUnit]; {
	case r.columns[header.Processing] != nil:
	case each == nil:
		lacks(header.Processing, `, or add "Quantity" and "Time per unit"`)
	case r.columns[header.Quantity] == nil:
		lacks(header.Quantity, "")
	}
	if r.columns[header.Due] == nil {
		lacks(header.Due, "")
	}
	if r.columns[header.Penalty] == nil && r.Settings.LatePenalty == nil {
		lacks(header.Penalty, `, or give all orders one with --late-penalty or "Default late penalty"`)
	}
	if r.columns[header.Order] == nil {
		r.assume(`there is no "Order" column, so each order goes by its row number`)
	}
}

// instead says what the table has in the place of a field that it lacks.
func (r *reader) instead(f header.Field) string {
	var unused []string
	for _, c := range r.table.Columns {
		switch {
		case c.Rank(f) == header.Refused:
			return fmt.Sprintf(" (%s is a rate, where the whole %s is needed)", value.Quote(c.Text), f.Noun())
		case f == header.Penalty && (c.Is(header.Priority) || c.Is(header.Weight)):
			return fmt.Sprintf(" (%s is not taken for one unasked: a penalty is money)", value.Quote(c.Text))
		case !r.uses(c.Index):
			unused = append(unused, value.Quote(c.Text))
		}
	}
	if len(unused) == 0 {
		return ""
	}
	return " (not used: " + some(unused) + ")"
}

func (r *reader) uses(index int) bool {
	for _, c := range r.columns {
		if c != nil && (c.Index == index || c.units != nil && c.units.Index == index) {
			return true
		}
	}
	return false
}
