package rows

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// runningSums adds up the work of the orders so far, and of those since the last total.
type runningSums struct{ all, part float64 }

func (s *runningSums) add(cell grid.Cell) {
	n, _ := column.Figure(cell)
	s.all, s.part = s.all+n, s.part+n
}

func (s runningSums) match(cell grid.Cell) bool {
	n, _ := column.Figure(cell)
	return n > 0 && min(math.Abs(n-s.all), math.Abs(n-s.part)) < 1e-6
}

// isTotal reports whether a row is a total or a subtotal. A word alone does not
// prove it, since "Total" can be a customer and "SUM-3" an id.
func (r *reader) isTotal(row *grid.Row, sums runningSums) bool {
	if r.isTableTotal(row) {
		return true
	}
	id, customer, due, work := r.at(header.Order, row), r.at(header.Customer, row), r.at(header.Due, row), r.columns.Work(row)
	if r.columns[header.Order] == nil && r.columns[header.Customer] == nil {
		id = r.at(header.Product, row)
	}
	undated, addsUp := !column.HasDigit(due) || due.Sum, sums.match(work)
	noCustomer := r.columns[header.Customer] != nil && isUnnamed(customer)
	lostID := r.columns[header.Order] != nil && isUnnamed(id) // where the orders have one
	known, idLabel, customerLabel := r.knows(customer), totalLabel(id), none
	if !known {
		customerLabel = totalLabel(customer)
	}
	switch {
	case work.Sum && (undated || noCustomer || isUnnamed(id) || idLabel != none || customerLabel != none):
		return true
	case idLabel == only: // "Subtotal", perhaps with its customer
		return undated || noCustomer || addsUp
	case idLabel == among: // "Total week 10"
		return (noCustomer || undated) && addsUp || undated && isUnnamed(customer) && (noCustomer || !column.HasDigit(work))
	case customerLabel == only: // the id may count the orders
		counts := id.Sum || id.Kind == grid.Number && id.Number == float64(len(r.rows))
		return lostID || addsUp && isUnnamed(id) || undated && (addsUp || counts || !column.HasDigit(id))
	case customerLabel == among: // "Acme total"
		return undated && isUnnamed(id) && (lostID || addsUp)
	case isUnnamed(id) && isUnnamed(customer) && (noCustomer || lostID || r.lacks(header.Product, row) || len(r.rows) > 1):
		return undated && (addsUp || isStars(id) || slices.ContainsFunc(r.table.Cells(row), func(cell grid.Cell) bool {
			return cell.Sum || totalLabel(cell) != none
		}))
	}
	return undated && isStars(id)
}

// isTableTotal reports whether Excel itself knows a row as the totals of a Table.
func (r *reader) isTableTotal(row *grid.Row) bool {
	return r.table.Sheet.InTotals(row, r.table.Left()) || r.table.Sheet.InTotals(row, r.table.Right())
}

// passTotal passes over a total, with a warning if it would make an order too.
func (r *reader) passTotal(row *grid.Row) {
	if due := r.at(header.Due, row); r.isWhole(row) && !r.isTableTotal(row) && !due.Formula && !r.columns.Work(row).Sum {
		r.Warn(r.corner(row), "the row is taken for a total, and is passed over", "if it is an order, give it another id")
	}
	r.ledger.Pass(row, totals)
}

// doubtTotal warns of an order that is called a total, though it is no sum of the rows above.
func (r *reader) doubtTotal(row *grid.Row) {
	id := r.at(header.Order, row)
	if label := totalLabel(id); label == only || label == among && (!r.isWhole(row) || !r.hasLikeID(row)) {
		r.Warn(r.columns[header.Order].Place(row), fmt.Sprintf("%s is planned as an order", value.Quote(id.Text)), "if it is a total, delete the row")
	}
}

func isUnnamed(cell grid.Cell) bool { return value.IsBlank(cell) || cell.Sum || isStars(cell) }

// isStars reports whether a cell has the asterisks with which ERP reports mark a subtotal.
func isStars(cell grid.Cell) bool { return cell.Text != "" && strings.Trim(cell.Text, "* ") == "" }

// How a text uses a word for a total.
const (
	none  = iota
	among // as its first or last word: "Acme total", but also "Total Packaging Ltd"
	only
)

func totalLabel(cell grid.Cell) int {
	if cell.Kind != grid.Text {
		return none
	}
	words := value.Words(cell.Text)
	switch {
	case len(words) == 0:
		return none
	case header.Total.HasKey(strings.Join(words, "")):
		return only
	case header.Total.HasKey(words[0]), header.Total.HasKey(words[len(words)-1]):
		return among
	}
	return none
}
