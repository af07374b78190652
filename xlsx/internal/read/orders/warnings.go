package orders

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// warnOfRows points out the orders that are planned although the planner may not expect it.
func (r *reader) warnOfRows() {
	r.warnOfRowsThat("hidden or filtered out", "delete the rows that are not to be made", func(row *grid.Row) bool { return row.Hidden })
	r.warnOfRowsThat("struck through", "delete the rows that are not to be made", func(row *grid.Row) bool {
		return r.columns[header.Customer].at(row).Style().Struck || r.columns[header.Order].at(row).Style().Struck
	})
	for _, c := range candidates(r.table, header.Status) {
		r.warnOfRowsThat("done or cancelled according to "+c.String(), "delete the rows that are not to be made", func(row *grid.Row) bool {
			return slices.Contains(closedStates, value.Key(c.at(row).Text))
		})
	}
	for _, f := range []header.Field{header.Processing, header.Quantity, header.Penalty} {
		for _, row := range r.rows {
			if c := r.columns[f]; c.at(row).Merged {
				r.warn(c.place(row), "the cell is merged with the one above, and its "+c.noun()+" counts in full for each order", "")
			}
		}
	}
	r.warnOfRepeatedIDs()
	r.warnOfMachines()
}

var closedStates = strings.Fields(`done complete completed finished closed shipped delivered cancelled canceled deleted teco
	erledigt fertig abgeschlossen geliefert storniert termine annule livre terminado cancelado anulado entregado completato
	annullato consegnato gereed geannuleerd geleverd concluido entregue 已完成 完成 已取消 取消 已发货`)

func (r *reader) warnOfRowsThat(are, fix string, test func(*grid.Row) bool) {
	var rows []int
	for _, row := range r.rows {
		if test(row) {
			rows = append(rows, row.Number)
		}
	}
	switch len(rows) {
	case 0:
	case 1:
		r.warn(place{sheet: r.out.Name}, fmt.Sprintf("%s is %s, and is planned all the same", rowList(rows), are), fix)
	default:
		r.warn(place{sheet: r.out.Name}, fmt.Sprintf("%s are %s, and are planned all the same", rowList(rows), are), fix)
	}
}

func (r *reader) warnOfRepeatedIDs() {
	c := r.columns[header.Order]
	if c == nil {
		return
	}
	first := make(map[string]int, len(r.rows))
	for _, row := range r.rows {
		cell := c.at(row)
		id := cell.String()
		if earlier, ok := first[id]; !ok {
			first[id] = row.Number
		} else if id != "" && value.Failure(cell) == nil {
			r.warn(c.place(row), fmt.Sprintf("order %s is repeated from row %d, and each row is planned as an order", value.Quote(id), earlier), "")
		}
	}
}

func (r *reader) warnOfMachines() {
	for _, c := range candidates(r.table, header.Machine) {
		var names []string
		seen := map[string]bool{}
		for _, row := range r.rows {
			if name := c.at(row).String(); !value.IsBlank(c.at(row)) && !seen[value.NameKey(name)] {
				seen[value.NameKey(name)], names = true, append(names, value.Quote(name))
			}
		}
		if len(names) > 1 {
			r.warn(c.head(), fmt.Sprintf("the orders name %d machines (%s), but are planned on one machine", len(names), some(names)),
				"to plan each by itself, give each machine a sheet")
		}
	}
}

func (r *reader) warnOfFormulas() {
	sheets := []*grid.Sheet{r.table.Sheet}
	for _, l := range r.customers.listings {
		if sheet := l.names.table.Sheet; !slices.Contains(sheets, sheet) {
			sheets = append(sheets, sheet)
		}
	}
	for _, sheet := range sheets {
		if cells := sheet.Calculated; len(cells) > 0 {
			r.warn(place{sheet: sheet.Name}, fmt.Sprintf("no result is stored for %s (%s), so batchplan has calculated it", count(len(cells), "formula"), some(cells)),
				"for Excel's own results, open the workbook there and save it")
		}
	}
}
