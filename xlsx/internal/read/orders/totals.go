package orders

import (
	"math"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// runningSums adds up the work of the orders so far, and of those since the last total.
type runningSums struct{ all, part float64 }

func (s *runningSums) add(cell grid.Cell) { s.all, s.part = s.all+cell.Number, s.part+cell.Number }

func (s runningSums) match(cell grid.Cell) bool {
	return cell.Number > 0 && min(math.Abs(cell.Number-s.all), math.Abs(cell.Number-s.part)) < 1e-6
}

// isTotal reports whether a row is a total or a subtotal. A word alone does not
// prove it, since "Total" can be a customer and "SUM-3" an id.
func (r *reader) isTotal(row *grid.Row, sums runningSums) bool {
	if r.table.Sheet.InTotals(row, r.table.Left()) || r.table.Sheet.InTotals(row, r.table.Right()) {
		return true
	}
	id, customer, due, work := r.columns[header.Order].at(row), r.columns[header.Customer].at(row), r.columns[header.Due].at(row), r.work(row)
	undated, addsUp := !hasDigit(due) || due.Sum, sums.match(work)
	lostID := r.columns[header.Order] != nil && isUnnamed(id) // where the orders have one
	known, idLabel, customerLabel := r.customers.knows(customer), totalLabel(id), none
	if !known {
		customerLabel = totalLabel(customer)
	}
	switch {
	case work.Sum && (undated || isUnnamed(customer) || customerLabel != none):
		return true
	case idLabel == only: // "Subtotal", perhaps with its customer
		return undated || isUnnamed(customer)
	case idLabel == among: // "Total week 10"
		return isUnnamed(customer) || undated && (addsUp || !hasDigit(id))
	case customerLabel == only: // the id may count the orders
		counts := id.Sum || id.Kind == grid.Number && id.Number == float64(len(r.rows))
		return lostID || addsUp && isUnnamed(id) || undated && (addsUp || counts || !hasDigit(id))
	case customerLabel == among: // "Acme total"; sums of text cannot be checked
		return undated && isUnnamed(id) && (lostID || addsUp || work.Kind != grid.Number)
	case isUnnamed(id) && isUnnamed(customer) && r.columns[header.Customer] != nil:
		return undated && (addsUp || isStars(id) || slices.ContainsFunc(r.table.Cells(row), func(cell grid.Cell) bool {
			return cell.Sum || totalLabel(cell) != none
		}))
	}
	return undated && isStars(id)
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

var totalWords = strings.Fields(`total totals subtotal subtotals grandtotal sum average overall summe gesamt gesamtsumme
	zwischensumme ergebnis gesamtergebnis totaux soustotal totalgeneral somme totales suma totale subtotale totalecomplessivo
	totaal subtotaal eindtotaal totais totalgeral soma 合计 总计 小计 汇总 合計 總計`)

func totalLabel(cell grid.Cell) int {
	if cell.Kind != grid.Text {
		return none
	}
	words := value.Words(cell.Text)
	switch {
	case len(words) == 0:
		return none
	case slices.Contains(totalWords, strings.Join(words, "")):
		return only
	case slices.Contains(totalWords, words[0]), slices.Contains(totalWords, words[len(words)-1]):
		return among
	}
	return none
}
