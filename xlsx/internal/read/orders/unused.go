package orders

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// unused returns the filled columns of a table of customers that planning does not read.
func (l *listing) unused() []*column {
	var columns []*column
	for _, tc := range l.names.table.Columns {
		c := &column{Column: tc, table: l.names.table}
		isValue := slices.ContainsFunc(customerFields, func(f header.Field) bool { return l.values[f] != nil && l.values[f].Index == c.Index })
		if c.Index != l.names.Index && !isValue && !c.isEmpty() {
			columns = append(columns, c)
		}
	}
	return columns
}

var (
	transitWords = strings.Fields("day days leadtime deliverytime shippingtime tage lieferzeit jours dias giorni dagen 天数")
	paymentWords = strings.Fields("payment terms credit net zahlungsziel paiement pago pagamento")
)

// warnOfUnusedColumns points out the customers' columns that look as if they were meant to shape the plan.
func (r *reader) warnOfUnusedColumns() {
	for _, l := range r.customers.listings {
		for _, c := range l.unused() {
			words := append(value.Words(c.Text), value.Key(c.Text))
			hasAny := func(list []string) bool {
				return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(list, word) })
			}
			switch what := value.Quote(c.Text) + " is not used"; {
			case c.Is(header.Penalty) || c.Is(header.Promise):
				r.warn(c.head(), what, "penalties and promises are read only from the orders, so give them there")
			case l.values[header.Transit] == nil && c.mostly(hasDigit) && hasAny(transitWords) && !hasAny(paymentWords):
				r.warn(c.head(), what, fmt.Sprintf("if these are the days on the road, name the column %q", header.Transit.Title()))
			}
		}
	}
}
