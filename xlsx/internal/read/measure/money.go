package measure

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// Amount reads a cell that holds money.
func (r *Reader) Amount(c *column.Column, row *grid.Row) (planner.Money, *finding.Finding) {
	const advice = "enter an amount from 0 up, such as 150"
	cell := c.At(row)
	if column.Says(cell, header.Free) {
		return 0, nil
	}
	n, label, err := value.Plain(cell, c.Decimal)
	if err != nil {
		return 0, c.Fault(row, err, advice)
	}
	scale, currency, err := r.readLabel(c, cell, label)
	if err != nil {
		return 0, c.Fault(row, err, labelAdvice(err, advice))
	}
	amount, _, err := value.Amount(grid.Cell{Kind: grid.Number, Number: n}, c.Decimal, scale)
	if err == nil && cell.Kind == grid.Text && scale == planner.MoneyUnit {
		err = r.doubtDecimals(c, row, currency != "")
	}
	if err != nil {
		return 0, c.Fault(row, err, advice)
	}
	r.currency.see(sighting{c.Currency, c.Head(), true})
	r.currency.see(sighting{currency, c.Place(row), cell.Kind == grid.Text})
	return amount, nil
}

// dividing matches a number format that shows thousands of what the cell holds.
var dividing = regexp.MustCompile(`[0#],+([^0#,]|$)`)

var errRate = errors.New("is a rate")

func labelAdvice(err error, otherwise string) string {
	if errors.Is(err, errRate) {
		return `give the whole amount, or put a penalty for each day late in a column "Penalty per day"`
	}
	return otherwise
}

// readLabel returns the scale and the currency of an amount with a label such as "k€".
func (r *Reader) readLabel(c *column.Column, cell grid.Cell, label string) (scale planner.Money, currency string, err error) {
	scale = cmp.Or(c.Scale, planner.MoneyUnit)
	switch {
	case label == "":
		return scale, "", nil
	case value.IsCurrency(label) && (c.Scale == 0 || cell.Kind == grid.Number):
		return scale, value.CurrencyName(label), nil
	case value.IsCurrency(label):
		return 0, "", fmt.Errorf("goes against the header %s", value.Quote(c.Text))
	}
	q, known := r.qualifier(label)
	per := map[header.Field]planner.TimeUnit{header.PerDay: value.Days, header.PerHour: planner.Hours}[c.Field]
	switch divides := cell.Kind == grid.Number && dividing.MatchString(cell.Style().Code); {
	case divides:
		if q.Scale = 0; !q.IsRate() {
			return scale, q.Currency, nil
		}
	case cell.Kind == grid.Text && q.Currency == "" && q.Per == "": // "5k" may be a slip
		return 0, "", value.ErrNotNumber
	}
	switch {
	case (q.IsRate() || q.Per != "") && (!q.IsPerTime() || q.Per != per):
		return 0, "", fmt.Errorf("%w (%s)", errRate, label)
	case !known || q.Unit != planner.NoUnit && q.Per == "":
		return 0, "", shownWith(label, "currency")
	}
	return cmp.Or(q.Scale, scale), q.Currency, nil
}

// doubtDecimals objects to "1,200" as an amount with three decimals, where only other numbers suggest that.
func (r *Reader) doubtDecimals(c *column.Column, row *grid.Row, hasCurrency bool) error {
	text := c.At(row).Text
	if i := strings.LastIndexByte(text, byte(c.Decimal)); r.settings.Decimal != 0 || i < 0 || len(text)-i <= 3 {
		return nil
	}
	if n, _ := value.ParseNumber(text); n.Ambiguous && n.Mark == c.Decimal {
		if hasCurrency {
			return value.ErrDecimalMark
		}
		r.Warn(c.Place(row), "the amount is read with three decimals, not as thousands", `if that is wrong, enter it as a number; if right, set "Decimal mark"`)
	}
	return nil
}

// sighting is a currency that the workbook names somewhere.
type sighting struct {
	label string
	at    finding.Place
	typed bool // and not only shown by a number format, which may be Excel's own choice
}

type currency struct {
	seen  []sighting // the first of each label, typed and not
	shown string
}

func (c *currency) see(s sighting) {
	if s.label != "" && !slices.ContainsFunc(c.seen, func(old sighting) bool { return old.label == s.label && old.typed == s.typed }) {
		c.seen = append(c.seen, s)
	}
}

// checkCurrency finds the currency to show, and objects to adding up two.
func (r *Reader) checkCurrency() {
	money := []*column.Column{r.columns[header.Penalty], r.columns[header.PerDay], r.columns[header.PerHour], r.columns[header.Delivery]}
	for _, c := range column.Candidates(r.table, header.Currency) {
		// Beside a price it may be the currency of that price alone.
		typed := slices.ContainsFunc(money, func(m *column.Column) bool { return m != nil && (m.Index == c.Index-1 || m.Index == c.Index+1) })
		for _, row := range r.rows {
			if label := c.At(row).Text; value.IsCurrency(label) {
				r.currency.see(sighting{label, c.Place(row), typed})
			}
		}
	}
	// A default may go unused, so it only warns if it differs.
	r.settings.Currencies(func(currency, sheet string, at grid.Address) {
		r.currency.see(sighting{currency, finding.Place{Sheet: sheet, Row: at.Row, Column: at.Column}, false})
	})
	seen := r.currency.seen
	if r.currency.shown = r.settings.Currency; len(seen) == 0 {
		return
	}
	first := seen[max(0, slices.IndexFunc(seen, func(s sighting) bool { return s.typed }))]
	r.currency.shown = cmp.Or(r.settings.Currency, first.label)
	for _, s := range seen {
		if value.SameCurrency(s.label, first.label) {
			continue
		}
		what := fmt.Sprintf("this is in %s, but %s is in %s", s.label, first.at.From(s.at), first.label)
		if s.typed {
			r.Fail(s.at, what, "convert all amounts to one currency")
		} else {
			r.Warn(s.at, what+"; the amounts are added up as they stand", "")
		}
	}
	if value.IsCurrency(r.currency.shown) && !value.SameCurrency(first.label, r.currency.shown) {
		r.Warn(first.at, fmt.Sprintf("this is in %s, but the currency is set to %s; nothing is converted", first.label, r.currency.shown), "")
	}
}
