package column

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// ChooseCore finds the columns by which a row is known as an order: its id,
// customer, work, due date and penalty. With tabled, a table of products has times.
func (ch *Chooser) ChooseCore(tabled bool) {
	ch.chooseDue()
	ch.Choose(header.Order)
	ch.Choose(header.Customer)
	ch.chooseWork(tabled)
	ch.Choose(header.Penalty)
	ch.Choose(header.Promise)
}

// chooseDue finds the due date, and a column after it that holds its time of day.
func (ch *Chooser) chooseDue() {
	dues := ch.Fitting(header.Due)
	clock := ch.findClock(dues)
	dues = slices.DeleteFunc(dues, func(c *Column) bool { return clock != nil && c.Index == clock.Index })
	if i := slices.IndexFunc(dues, func(c *Column) bool { return c.Mostly(c.suits) }); i > 0 && dues[0].Mostly(isMoney) {
		ch.report.Warn(dues[0].Head(), fmt.Sprintf("%s holds money, so %s is taken as the due date", dues[0], dues[i]), "")
		dues = dues[i:]
	}
	due := ch.ChooseAmong(header.Due, dues)
	if due == nil {
		return
	}
	if clock != nil && (clock.Index == due.Index+1 || clock.Is(header.Due)) { // or else it goes with another date
		ch.Set[header.Clock] = clock
	}
	for _, other := range rivals(due, dues) {
		what, fix := fmt.Sprintf("%s is taken as the due date, not %s", due, other), "for that one, use "+Choice(header.Due, other.Text)
		switch {
		case !other.Mostly(IsDate):
		case ch.outshines(other, due), due.IsEmpty():
			ch.Ask(other, due)
		case !due.Mostly(IsDay):
			ch.report.Warn(due.Head(), what+", which has dates", fix)
		case other.Sureness() > header.Weak:
			ch.report.Assume("%s; %s", what, fix)
		}
	}
}

func (ch *Chooser) findClock(dues []*Column) *Column {
	isTime := func(cell grid.Cell) bool {
		_, ok := value.TimeOfDay(cell)
		return ok && (cell.Style().Format == grid.Clock || strings.Contains(cell.Text, ":"))
	}
	for _, clock := range Candidates(ch.Table, header.Clock) {
		dated := slices.ContainsFunc(dues, func(c *Column) bool {
			return c.Index != clock.Index && (c.Index == clock.Index-1 || clock.Is(header.Due)) && c.Mostly(IsDate)
		})
		// A bare "Time" is the processing time unless another column is.
		spare := !clock.Is(header.Processing) || len(ch.Table.Candidates(header.Processing)) > 1 || ch.Table.Has(header.PerUnit)
		if dated && spare && clock.Mostly(isTime) {
			return clock
		}
	}
	return nil
}

// rivals returns the columns with less sure names than the one in use, and other content.
func rivals(used *Column, columns []*Column) []*Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool {
		return c.Sureness() >= used.Sureness() || c.IsEmpty() || c.sameAs(used)
	})
}

// outshines reports whether the planner sees one column and not the other.
func (ch *Chooser) outshines(c, other *Column) bool {
	return ch.Table.Sheet.IsHidden(other.Index) && !ch.Table.Sheet.IsHidden(c.Index)
}

// AskAboutHidden asks if a field is read from a hidden column, while a visible one fits too.
func (ch *Chooser) AskAboutHidden(fields ...header.Field) {
	for _, f := range fields {
		if used := ch.Set[f]; used != nil && used.Sureness() < header.Chosen {
			for _, other := range rivals(used, Candidates(ch.Table, f)) {
				if ch.outshines(other, used) && other.Mostly(other.suits) && !ch.Uses(other.Index) {
					ch.Ask(other, used)
				}
			}
		}
	}
}

func (ch *Chooser) chooseWork(tabled bool) {
	t := ch.Table
	hasQuantity := t.Has(header.Quantity) || t.Has(header.Open)
	byQuantity := hasQuantity && (t.Has(header.PerUnit) || len(ch.speeds()) > 0)
	times := slices.DeleteFunc(ch.Fitting(header.Processing), func(c *Column) bool {
		return c.Sureness() <= header.Weak && (byQuantity || c.Is(header.Load) && (tabled || t.Has(header.Remaining)))
	})
	whole := ch.ChooseAmong(header.Processing, times)
	ch.Choose(header.Remaining)
	if whole == nil && ch.Set[header.Remaining] == nil && !byQuantity && !tabled {
		whole = ch.guessTime()
	}
	needed, partial := ch.LacksTimes(), t.Has(header.Open) || t.Has(header.Finished)
	if needed || partial && len(ch.Fitting(header.PerUnit)) < 2 {
		ch.Choose(header.PerUnit)
		ch.ChooseSpeed()
	}
	if whole == nil || needed && byQuantity || partial || tabled {
		ch.Choose(header.Quantity)
	}
	ch.chooseOpen()
	if whole != nil {
		ch.askAboutTotal(whole, rivals(whole, times))
	}
}

// guessTime takes the one column with an unknown name and a unit of time for the processing time.
func (ch *Chooser) guessTime() *Column {
	times := slices.DeleteFunc(ch.Unused(ch.Table), func(c *Column) bool {
		return c.Known() || c.Unit == planner.NoUnit || !value.IsFixed(c.Unit) || c.IsRate() || c.Per != planner.NoUnit || !c.Mostly(isLength)
	})
	if len(times) != 1 || ch.isOff(header.Processing) || ch.Set[header.Due] == nil {
		return nil
	}
	c := times[0]
	c.Field, ch.Set[header.Processing] = header.Processing, c
	ch.report.Warn(c.Head(), c.String()+" is taken as the processing time of the whole order, since no other column has a time",
		"if that is right, confirm it with "+Choice(header.Processing, c.Text))
	return c
}

// LacksTimes reports whether some order has no processing time of its own.
func (ch *Chooser) LacksTimes() bool {
	return ch.Set[header.Processing] == nil || slices.ContainsFunc(ch.Table.Rows, func(row *grid.Row) bool {
		return !ch.Set[header.Processing].Has(row) && (ch.Set[header.Customer].Has(row) || ch.Set[header.Due].Has(row))
	})
}

// ChooseSpeed finds the column of units per hour.
func (ch *Chooser) ChooseSpeed() { ch.ChooseAmong(header.Rate, ch.speeds()) }

// speeds leaves out a bare "Rate", which may as well be a price.
func (ch *Chooser) speeds() []*Column {
	return slices.DeleteFunc(ch.Fitting(header.Rate), func(c *Column) bool { return c.Sureness() <= header.Weak && c.Per == "" })
}

// chooseOpen finds the quantity that is left to make, or else the one that is made.
func (ch *Chooser) chooseOpen() {
	quantity := ch.Set[header.Quantity]
	isPart := func(c *Column) bool {
		if c.Sureness() > header.Weak {
			return true
		}
		if quantity == nil {
			return c.Field == header.Open && ch.Set[header.Processing] == nil
		}
		if c.Is(header.Shipped) && !slices.ContainsFunc(ch.Table.Rows, func(row *grid.Row) bool { return number(c, row) > 1 }) {
			return false // 1 is a yes
		}
		i := slices.IndexFunc(ch.Table.Rows, func(row *grid.Row) bool { return quantity.Has(row) && number(c, row) > number(quantity, row) })
		if i >= 0 && c.Field == header.Open {
			ch.Reject(c, ch.Table.Rows[i])
		}
		return i < 0 || c.Field == header.Finished && number(c, ch.Table.Rows[i]) < 2*number(quantity, ch.Table.Rows[i])
	}
	parts := func(f header.Field) []*Column {
		return slices.DeleteFunc(ch.Fitting(f), func(c *Column) bool { return !isPart(c) })
	}
	if ch.ChooseAmong(header.Open, parts(header.Open)) == nil && quantity != nil {
		ch.ChooseAmong(header.Finished, parts(header.Finished))
	}
}

// number returns the figure in a cell, near enough to compare columns by.
func number(c *Column, row *grid.Row) float64 {
	n, _, err := value.Plain(c.At(row), 0)
	if err != nil {
		n, _ = Figure(c.At(row))
	}
	return n
}

// Figure returns the number in a cell before its column's decimal mark is known:
// "1,200" and "1.200" are both 1200. A duration counts hours.
func Figure(cell grid.Cell) (float64, bool) {
	if cell.Kind == grid.Number && !cell.Style().IsDuration() {
		return cell.Number, true
	}
	if n, err := value.ParseNumber(cell.Text); err == nil {
		return n.Value(value.Point + value.Comma - n.Mark)
	}
	span, err := value.Length(cell, value.Point, false)
	return span.Number / 3600, err == nil
}

// askAboutTotal asks if the time in use may be that of one piece, with that of the whole order beside it.
func (ch *Chooser) askAboutTotal(whole *Column, others []*Column) {
	first := func(f header.Field) *Column {
		if columns := Candidates(ch.Table, f); len(columns) > 0 {
			return columns[0]
		}
		return nil
	}
	quantity, setup := first(header.Quantity), first(header.Setup)
	in := func(c *Column, row *grid.Row) float64 {
		if c == nil || c.Unit == "" || whole.Unit == "" {
			return number(c, row)
		}
		return number(c, row) * float64(c.Unit.Length()) / float64(whole.Unit.Length())
	}
	for _, other := range others {
		var rows, product, explained int
		sum := 0.0
		for _, row := range ch.Table.Rows[:min(len(ch.Table.Rows), 1000)] {
			one, all, more := in(whole, row), in(other, row), in(setup, row)
			is := func(n float64) bool { return math.Abs(all-n) <= all/50 || math.Abs(all-n-more) <= all/50 }
			if sum += one; one <= 0 || all <= 0 {
				continue
			}
			if rows++; is(one) || is(sum) { // the same time, or a running total
				explained++
			} else if is(one * number(quantity, row)) {
				product++
			}
		}
		if 2*explained <= rows && rows > 0 && (2*product >= rows-explained || other.IsTotal && whole.Sureness() < header.Exact) {
			ch.Ask(other, whole)
		}
	}
}

// ChooseEarliest finds the column that says when an order's material is there.
func (ch *Chooser) ChooseEarliest() {
	c := ch.Choose(header.Earliest)
	if c == nil || c.Sureness() >= header.Exact {
		return
	}
	due := ch.Set[header.Due]
	undated := slices.IndexFunc(ch.Table.Rows, func(row *grid.Row) bool {
		return ch.counts(row) && !IsDay(c.At(row)) && !IsNoDate(c.At(row)) && !IsDitto(c.At(row))
	})
	switch {
	case undated >= 0 && c.Unit == planner.NoUnit && due != nil && due.Mostly(IsDay):
		ch.Set[header.Earliest] = nil
		ch.Reject(c, ch.Table.Rows[undated])
	case slices.ContainsFunc(ch.Table.Columns, func(other table.Column) bool { return header.Latest.In(other.Text) }):
		ch.Set[header.Earliest] = nil
		ch.report.Assume("%s is the export's own scheduling, and holds no order back; if it should, use %s", c, Choice(header.Earliest, c.Text))
	default:
		ch.report.Assume("no order starts before its %s; to lift that, use %s", c, Choice(header.Earliest, "none"))
	}
}

// ChooseMachine finds the column of machines. A bare "Line" of numbers may count
// the lines of each order, and then names no machines.
func (ch *Chooser) ChooseMachine(rows []*grid.Row) {
	ch.ChooseAmong(header.Machine, slices.DeleteFunc(ch.Fitting(header.Machine), func(c *Column) bool {
		if c.Sureness() > header.Weak || !c.Mostly(func(cell grid.Cell) bool { return value.IsDigits(cell.String()) }) || !ch.numbersLines(c, rows) {
			return false
		}
		ch.report.Assume("%s numbers the lines of the orders; if it names machines, say so with %s", c, Choice(header.Machine, c.Text))
		return true
	}))
}

func (ch *Chooser) numbersLines(c *Column, rows []*grid.Row) bool {
	const few = 3
	if len(rows) > few && len(c.Keys()) >= len(rows) {
		return true
	}
	return slices.ContainsFunc(Candidates(ch.Table, header.Order), func(id *Column) bool {
		lines := map[string]string{}
		return slices.ContainsFunc(rows, func(row *grid.Row) bool {
			line, seen := lines[id.At(row).String()]
			lines[id.At(row).String()] = c.At(row).String()
			return seen && id.Has(row) && line != c.At(row).String()
		})
	})
}
