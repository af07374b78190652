package column

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// Chooser picks the columns of one table.
type Chooser struct {
	Set
	Table *table.Table

	report  *finding.Report
	isOff   func(header.Field) bool
	counts  func(*grid.Row) bool
	misfits []misfit
}

type misfit struct {
	*Column
	row *grid.Row
}

// NewChooser returns a chooser that finds no column for the fields that are turned off.
func NewChooser(t *table.Table, report *finding.Report, isOff func(header.Field) bool) *Chooser {
	return &Chooser{Table: t, report: report, isOff: isOff, counts: func(*grid.Row) bool { return true }}
}

// IsOff reports whether a field is turned off.
func (ch *Chooser) IsOff(f header.Field) bool { return ch.isOff(f) }

// JudgeBy lets only some rows decide whether a column fits.
func (ch *Chooser) JudgeBy(counts func(*grid.Row) bool) { ch.counts = counts }

// Fitting returns the free columns whose headers and cells suit a field, the surest first.
func (ch *Chooser) Fitting(f header.Field) []*Column {
	if ch.isOff(f) {
		return nil
	}
	columns := Candidates(ch.Table, f)
	if len(columns) > 0 && columns[0].Sureness() >= header.Chosen {
		return slices.DeleteFunc(columns, func(c *Column) bool { return c.Sureness() < header.Chosen })
	}
	return slices.DeleteFunc(columns, func(c *Column) bool {
		if ch.Uses(c.Index) && f != header.Product {
			return true
		}
		row := c.misfit(ch.counts)
		if row != nil {
			ch.Reject(c, row)
		}
		return row != nil || c.IsEmpty() && (c.Sureness() < header.Synonym || !slices.Contains(header.Basic, f)) && len(ch.Table.Rows) > 0
	})
}

// Reject notes that a column is not used because of its cell in a row.
func (ch *Chooser) Reject(c *Column, row *grid.Row) { ch.misfits = append(ch.misfits, misfit{c, row}) }

// Choose finds the column of a field. Between equals it asks.
func (ch *Chooser) Choose(f header.Field) *Column { return ch.ChooseAmong(f, ch.Fitting(f)) }

// ChooseAmong is Choose for some of the Fitting columns.
func (ch *Chooser) ChooseAmong(f header.Field, columns []*Column) *Column {
	if ch.Set[f] = nil; len(columns) == 0 {
		return nil
	}
	equals := equalsOf(columns)
	if named := slices.DeleteFunc(slices.Clone(equals), (*Column).isItemNumber); f == header.Product && len(named) > 0 {
		equals = named
	}
	first := equals[0]
	switch rank := first.Sureness(); {
	case len(equals) > 1 && (f == header.Order || f == header.Product): // which changes no plan
		if rank > header.Weak {
			first = slices.MaxFunc(equals, func(a, b *Column) int { return len(a.Keys()) - len(b.Keys()) })
		}
	case len(equals) > 1 && slices.Contains(header.Basic, f) && (f != header.Quantity || ch.Set[header.Processing] == nil):
		ch.Ask(equals...)
	case len(equals) > 1:
		ch.report.Warn(first.Head(), fmt.Sprintf("%s is taken as the %s, though %s fits as well", first, first.Noun(), equals[1]),
			"for that one, use "+Choice(f, equals[1].Text))
	case rank <= header.Weak && f != header.Order && f != header.Customer && !first.IsRate():
		ch.report.Assume("%s is taken as the %s", first, first.Noun())
	}
	ch.Set[f] = first
	return first
}

// isItemNumber reports whether a column may only number the lines of an order, as an "Item" of 10, 20, 30 does.
func (c *Column) isItemNumber() bool {
	filled, short := c.tally(func(cell grid.Cell) bool {
		return value.IsDigits(cell.String()) && len(strings.TrimLeft(cell.String(), "0")) <= 3
	})
	return short == filled
}

// equalsOf returns the surest columns, without those that are empty or say the same as another.
func equalsOf(columns []*Column) []*Column {
	equals := slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return c.Sureness() < columns[0].Sureness() })
	if len(equals) > 1 {
		equals = slices.CompactFunc(slices.DeleteFunc(equals, (*Column).IsEmpty), (*Column).sameAs)
	}
	if len(equals) == 0 {
		return columns[:1]
	}
	return equals
}

// sameAs reports whether two columns give the same plan. Names need only go
// together, as a customer's code and name do.
func (c *Column) sameAs(other *Column) bool {
	if c.Field != header.Customer && c.Field != header.Machine && c.Field != header.Family {
		return c.Means(other.Header) && !slices.ContainsFunc(c.Table.Rows, func(row *grid.Row) bool { return c.At(row).String() != other.At(row).String() })
	}
	there, back := map[string]string{"": ""}, map[string]string{"": ""}
	return !slices.ContainsFunc(c.Table.Rows, func(row *grid.Row) bool {
		a, b := c.At(row).String(), other.At(row).String()
		wantB, seenA := there[a]
		wantA, seenB := back[b]
		there[a], back[b] = b, a
		return seenA && wantB != b || seenB && wantA != a
	})
}

// Ask fails with the question which of some columns holds their field.
func (ch *Chooser) Ask(columns ...*Column) {
	var names []string
	for _, c := range columns {
		names = append(names, c.String())
	}
	first := columns[0]
	fix := "rename the one that is not, or choose with " + Choice(first.Field, first.Text)
	if value.Key(first.Text) == value.Key(columns[1].Text) {
		fix = "rename the one that is not"
	}
	ch.report.Add(finding.Want(first.Head(), fmt.Sprintf("%s could each be the %s", finding.List(names), first.Noun()), fix))
}

// WarnOfMisfits points out the columns that are named for a field which no column
// gives, and the headers that say more than was understood.
func (ch *Chooser) WarnOfMisfits() {
	said := map[int]bool{}
	for _, m := range ch.misfits {
		// A carrier under "Shipping" and a date under "Promised" are no slips, and a vague name promises nothing.
		basic := slices.Contains(header.Basic, m.Field)
		usual := basic && (m.Sureness() <= header.Weak || m.Field == header.Order || m.Field == header.Delivery || m.Mostly(IsDate))
		if !usual && !said[m.Index] && !ch.Uses(m.Index) && (ch.Set[m.Field] == nil || m.Field == header.Shipped) {
			said[m.Index] = true
			ch.report.Warn(m.Place(m.row), fmt.Sprintf("%s is not used, since %s is no %s", m.Column, value.Quote(m.At(m.row).String()), m.Noun()),
				"correct the cell, or turn the column off with "+Choice(m.Field, "none"))
		}
	}
	for _, c := range ch.Set {
		if c != nil && c.isDoubted() {
			ch.report.Warn(c.Head(), fmt.Sprintf("%s in the header is not understood, so each %s is read as it stands", value.Quote(c.Unread), c.Noun()),
				"if that is right, confirm it with "+Choice(c.Field, c.Text))
		}
	}
}

// isDoubted reports whether the header of a time or an amount says more than is understood.
func (c *Column) isDoubted() bool {
	measures := []header.Field{header.Processing, header.Remaining, header.PerUnit, header.Rate, header.Setup, header.Penalty, header.PerDay, header.PerHour, header.Delivery}
	return c.Unread != "" && c.Sureness() < header.Chosen && slices.Contains(measures, c.Field)
}
