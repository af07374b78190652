package measure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

const quantityAdvice = "enter how many to make, such as 250"

// Quantity reads a cell that holds a number of units. What is open may be negative, if too many were made.
func (r *Reader) Quantity(c *column.Column, row *grid.Row) (float64, *finding.Finding) {
	n, label, err := value.Plain(c.At(row), c.Decimal)
	q, _ := r.qualifier(label)
	switch {
	case err != nil:
	case q.Scale != 0 || q.Currency != "" || q.Per != "" || strings.Contains(label, "%"): // "5k", "5%"
		err = shownWith(label, "unit of a quantity")
	case n < 0 && c.Field != header.Open:
		err = value.ErrNegative
	}
	if err != nil {
		return 0, c.Fault(row, err, quantityAdvice)
	}
	return n * scaleOf(c), nil
}

// CheckCounted objects to a quantity that counts other things than the time per unit
// or the speed does, as "3 pallets" does beside "Minutes per piece".
func (r *Reader) CheckCounted(quantity *column.Column, row *grid.Row, per *column.Column) *finding.Finding {
	counted := r.countedIn(quantity, row)
	if counted == "" || mentions(per.Text, counted) {
		return nil
	}
	what, fix := fmt.Sprintf("counts %s, but %s may not", value.Quote(counted), value.Quote(per.Text)), "give the quantity in the unit that the time is for"
	if r.countedIn(quantity, r.firstWith(quantity)) == counted && r.countsAlike(quantity) {
		r.Warn(quantity.Head(), "the quantity "+what, "if it does not, "+fix)
		return nil
	}
	return quantity.Fault(row, errors.New(what), fix)
}

func (r *Reader) firstWith(c *column.Column) *grid.Row {
	return r.rows[slices.IndexFunc(r.rows, c.Has)]
}

// countsAlike reports whether all the quantities of a column count the same thing.
func (r *Reader) countsAlike(c *column.Column) bool {
	alike, ok := r.alike[c]
	if !ok {
		first := r.countedIn(c, r.firstWith(c))
		alike = !slices.ContainsFunc(r.rows, func(row *grid.Row) bool { return c.Has(row) && r.countedIn(c, row) != first })
		r.alike[c] = alike
	}
	return alike
}

// countedIn returns what a cell or its header counts, or nothing for pieces.
func (r *Reader) countedIn(c *column.Column, row *grid.Row) string {
	_, label, _ := value.Plain(c.At(row), c.Decimal)
	if label == "" || header.Piece.Is(label) {
		return c.Measure
	}
	return value.Fold(label)
}

func mentions(text, word string) bool {
	return slices.ContainsFunc(value.Words(text), func(other string) bool { return sameWord(other, word) })
}

func sameWord(a, b string) bool { return strings.TrimSuffix(a, "s") == strings.TrimSuffix(b, "s") }

// Load reads a cell that holds a share of a truck, times a quantity. All loads and trucks must have one unit.
func (r *Reader) Load(c *column.Column, row *grid.Row, quantity float64) (planner.Load, *finding.Finding) {
	const advice, most = "enter a number such as 4", 1e9
	n, label, err := value.Plain(c.At(row), c.Decimal)
	q, _ := r.qualifier(label)
	unit := sighting{label: cmp.Or(value.Fold(label), c.Measure), at: c.Place(row)}
	if r.loadUnit.label == "" {
		r.loadUnit = unit
	}
	switch {
	case err != nil:
	case q.Scale != 0 || q.Currency != "" || strings.Contains(label, "%"):
		err = shownWith(label, "unit of a load")
	case n < 0:
		err = value.ErrNegative
	case n*quantity > most:
		err = value.ErrTooLarge
	case unit.label != "" && !sameWord(unit.label, r.loadUnit.label):
		return 0, c.Fault(row, fmt.Errorf("is in %s, but %s is in %s", unit.label, r.loadUnit.at.From(unit.at), r.loadUnit.label), "give all loads and truck sizes in one unit")
	}
	if err != nil {
		return 0, c.Fault(row, err, advice)
	}
	load, _ := value.Scale(n*quantity, int64(planner.LoadUnit))
	return planner.Load(load), nil
}

// TransitDays reads a cell that holds whole days.
func (r *Reader) TransitDays(c *column.Column, row *grid.Row) (int, *finding.Finding) {
	const most = 365
	days, label, err := value.Plain(c.At(row), c.Decimal)
	unit, isUnit := value.Unit(label)
	if !isUnit {
		unit = c.Unit
	}
	switch {
	case err != nil:
	case days < 0:
		err = value.ErrNegative
	case days > most:
		err = value.ErrTooLarge
	case days != math.Trunc(days), unit != planner.NoUnit && unit != value.Days, label != "" && !isUnit:
		err = errors.New("is not a whole number of days")
	}
	if err != nil {
		return 0, c.Fault(row, err, "enter whole working days, such as 2")
	}
	return int(days), nil
}

// Position reads a cell that numbers an order. Zero is none.
func (r *Reader) Position(c *column.Column, row *grid.Row) (int, *finding.Finding) {
	n, label, err := value.Plain(c.At(row), c.Decimal)
	if err == nil && (n < 0 || n > math.MaxInt32 || n != math.Trunc(n) || label != "") {
		err = errors.New("is not a whole number from 1 up")
	}
	if err != nil {
		return 0, c.Fault(row, err, "number the orders that go first 1, 2, 3, and leave the others blank")
	}
	return int(n), nil
}
