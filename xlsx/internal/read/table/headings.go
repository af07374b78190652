package table

import (
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// headings returns the tables, still without rows, whose headers begin in row,
// which is all or part of the sheet's ith row.
func headings(sheet *grid.Sheet, i int, row *grid.Row, words *header.Vocabulary) []*Table {
	const titleRows = 20 // further down, no formula is calculated in the search for a header
	known := 0
	for j, cell := range row.Cells {
		if cell.Kind == grid.Uncalculated && i < titleRows {
			cell = sheet.At(&sheet.Rows[i], int(cell.Column))
			row.Cells[j] = cell
		}
		if cell.Kind == grid.Text && words.Read(cell.Text).Known() {
			known++
		}
	}
	if known == 0 {
		return nil
	}
	var below *grid.Row
	if i+1 < len(sheet.Rows) && sheet.Rows[i+1].Number == row.Number+1 {
		below = &sheet.Rows[i+1]
	}
	if known == 1 && (below == nil || slices.ContainsFunc(below.Cells, holdsValue)) {
		return nil
	}
	tables := split(sheet, row, labels(row, words))
	if below != nil {
		both := split(sheet, row, stack(sheet, row, below, words))
		if gain(both) > max(gain(tables), gain(split(sheet, below, labels(below, words)))) {
			tables = both
			for _, t := range tables {
				if !slices.ContainsFunc(t.Cells(below), holdsValue) {
					t.lastHeaderRow = below.Number
				}
			}
		}
	}
	return tables
}

// holdsValue reports whether a cell has a digit in it, as no header has but a
// scale such as "€ '000".
func holdsValue(cell grid.Cell) bool {
	digit := strings.IndexAny(cell.Text, "0123456789")
	return cell.Kind == grid.Number || cell.Kind == grid.Uncalculated ||
		digit == 0 || digit > 0 && (!strings.Contains(cell.Text, "000") || !header.IsQualifier(cell.Text))
}

func labels(row *grid.Row, words *header.Vocabulary) []Column {
	var columns []Column
	for _, cell := range row.Cells {
		if cell.Kind == grid.Text {
			columns = append(columns, Column{words.Read(cell.Text), int(cell.Column)})
		}
	}
	return columns
}

// stack reads two rows as one row of headers: "Late" over "penalty", "Run time"
// over "min", or "Times (min)" across "Setup" and "Run". Where the lower row
// holds values, the upper stands alone.
func stack(sheet *grid.Sheet, upper, lower *grid.Row, words *header.Vocabulary) []Column {
	above := map[int]string{}
	for _, c := range labels(upper, words) {
		for i := range sheet.Width(upper, c.Index) {
			above[c.Index+i] = c.Text
		}
	}
	columns := labels(upper, words)
	for _, run := range runs(sheet, lower, labels(lower, words)) {
		beside := func(cell grid.Cell) bool {
			return int(cell.Column) >= run[0].Index-1 && int(cell.Column) <= run[len(run)-1].Index+1 && holdsValue(cell)
		}
		if slices.ContainsFunc(lower.Cells, beside) {
			continue
		}
		for _, c := range run {
			c.Header = join(above[c.Index], c.Header, words)
			if i, ok := slices.BinarySearchFunc(columns, c.Index, func(c Column, index int) int { return c.Index - index }); ok {
				columns[i] = c
			} else {
				columns = slices.Insert(columns, i, c)
			}
		}
	}
	return columns
}

func join(above string, lower header.Header, words *header.Vocabulary) header.Header {
	if above == "" {
		return lower
	}
	upper := words.Read(above)
	if both := words.Read(above + " " + lower.Text); both.Known() {
		return both
	}
	switch {
	case upper.Known() && header.IsQualifier(lower.Text):
		return words.Read(above + " (" + lower.Text + ")")
	case !lower.Known() && upper.Known():
		upper.Unread = lower.Text
		return upper
	case lower.Unit == planner.NoUnit && upper.Unit != planner.NoUnit && value.IsFixed(upper.Unit) && isTime(lower):
		return words.Read(lower.Text + " (" + string(upper.Unit) + ")")
	}
	return lower
}

func isTime(h header.Header) bool {
	return h.Is(header.Processing) || h.Is(header.PerUnit) || h.Is(header.Setup)
}

// gain measures how much a reading of the headers has understood.
func gain(tables []*Table) int {
	gain := 0
	for _, t := range tables {
		gain += 100 * t.fields()
		for _, c := range t.Columns {
			if !c.isBasic() && slices.ContainsFunc(header.Choosable, c.Is) {
				gain += 10
			}
			if isTime(c.Header) && c.Unit != planner.NoUnit || c.Known() && (c.Currency != "" || c.DateOrder != "" || c.Scale != 0 || c.Per != planner.NoUnit) {
				gain++
			}
		}
	}
	return gain
}

// fields returns how many of the fields that shape a plan the table has.
func (t *Table) fields() int {
	count := 0
	for _, f := range header.Basic {
		if t.Has(f) || f == header.Customer && t.Has(header.Name) {
			count++
		}
	}
	return count
}

// runs cuts headers where there is a gap between them.
func runs(sheet *grid.Sheet, row *grid.Row, columns []Column) [][]Column {
	var runs [][]Column
	first := 0
	for i, c := range columns {
		if i+1 == len(columns) || columns[i+1].Index > c.Index+sheet.Width(row, c.Index) {
			runs, first = append(runs, columns[first:i+1:i+1]), i+1
		}
	}
	return runs
}

// split parts a row of headers into the tables that stand side by side. A gap
// alone does not part them, for tables have empty columns too: the headers
// after it must also begin again with a field.
func split(sheet *grid.Sheet, row *grid.Row, columns []Column) []*Table {
	var tables []*Table
	var between []Column // unknown headers, which count only inside a table
	for _, run := range runs(sheet, row, columns) {
		for _, part := range splitTouching(run) {
			next := &Table{Sheet: sheet, HeaderRow: row.Number, lastHeaderRow: row.Number, Columns: part}
			switch {
			case !slices.ContainsFunc(part, Column.Known):
				between = append(between, part...)
				continue
			case len(tables) == 0 || tables[len(tables)-1].endsBefore(next):
				tables = append(tables, next)
			default:
				last := tables[len(tables)-1]
				last.Columns = slices.Concat(last.Columns, between, part)
			}
			between = nil
		}
	}
	return slices.DeleteFunc(tables, func(t *Table) bool { return t.fields() < 2 && !t.CanBePlanned() && !t.isList() })
}

func (t *Table) isWhole() bool { return t.IsOrders() || t.CanBePlanned() || t.isCustomers() }

func (t *Table) endsBefore(next *Table) bool {
	if t.standsApartFrom(next) || next.standsApartFrom(t) {
		return true
	}
	repeats := t.Has(header.Customer) && next.Has(header.Name) || t.Has(header.Name) && next.Has(header.Customer) ||
		slices.ContainsFunc(OrderFields, func(f header.Field) bool { return t.Has(f) && next.Has(f) })
	return repeats && (next.isWhole() || t.isWhole() && next.fields() >= 2)
}

// splitTouching parts a table of customers from a table of orders that it
// touches. They are told apart by having the same header for the customer.
func splitTouching(run []Column) [][]Column {
	first := slices.IndexFunc(run, func(c Column) bool { return c.Is(header.Customer) })
	for i := first + 1; first >= 0 && i < len(run); i++ {
		if value.Key(run[i].Text) != value.Key(run[first].Text) {
			continue
		}
		for _, cut := range []int{i, i - 1} { // an order table begins with its Order column
			left, right := Table{Columns: run[:cut:cut]}, Table{Columns: run[cut:]}
			if cut > 0 && (left.IsOrders() && right.isCustomers() || left.isCustomers() && !left.Has(header.Order) && right.IsOrders()) {
				return [][]Column{left.Columns, right.Columns}
			}
		}
	}
	return [][]Column{run}
}
