package column

import (
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// HasDigit reports whether a cell is a number, or has one in its text.
func HasDigit(cell grid.Cell) bool {
	return cell.Kind == grid.Number || strings.ContainsAny(cell.Text, "0123456789")
}

// IsDate reports whether a cell is formatted or typed as a date.
func IsDate(cell grid.Cell) bool {
	if cell.Kind == grid.Number {
		return cell.Style().IsDate()
	}
	_, err := value.ParseDate(cell.Text)
	return err == nil
}

// IsNoDate reports whether a cell is blank, or is how an ERP system or a planner writes a blank date.
func IsNoDate(cell grid.Cell) bool {
	if cell.Kind == grid.Number {
		return cell.Number == 0 && cell.Style().IsDate()
	}
	nullDate := len(cell.Text) >= len("00000000") && strings.Trim(cell.Text, "0./-: ") == "" && !strings.HasPrefix(cell.Text, "00:")
	return value.IsBlank(cell) || nullDate || Says(cell, header.NoDeadline)
}

// Says reports whether a cell holds nothing but a word with a meaning.
func Says(cell grid.Cell, m header.Meaning) bool {
	return cell.Kind == grid.Text && !HasDigit(cell) && m.Is(cell.Text)
}

// IsDitto reports whether a cell says "as above".
func IsDitto(cell grid.Cell) bool {
	const longest = len("same as above")
	if cell.Kind != grid.Text || len(cell.Text) > longest {
		return false
	}
	return strings.Trim(cell.Text, `"'〃„“”’,-– `) == "" && strings.ContainsAny(cell.Text, `"'〃„“”’`) || Says(cell, header.Ditto)
}

// IsDated reports whether the header promises dates, as "Delivery date" does and "Due" does not.
func (c *Column) IsDated() bool {
	key := value.Key(c.Text)
	for i := range key {
		if len(key)-i > len("dt") && header.Dated.HasKey(key[i:]) {
			return c.Unit == planner.NoUnit
		}
	}
	return c.Unit == planner.NoUnit && header.Dated.In(c.Text)
}

func label(cell grid.Cell) string {
	_, label, _ := value.Plain(cell, value.Point)
	return label
}

func isMoney(cell grid.Cell) bool { return value.IsCurrency(label(cell)) }

func isFigure(cell grid.Cell) bool { return HasDigit(cell) && !cell.Style().IsDate() }

// IsAmount reports whether a cell can be read as money.
func IsAmount(cell grid.Cell) bool {
	_, label, err := value.Plain(cell, value.Point)
	return err == nil && header.IsQualifier(label) && !strings.Contains(label, "%") || Says(cell, header.Free)
}

func isCount(cell grid.Cell) bool {
	_, label, err := value.Plain(cell, value.Point)
	_, isTime := value.Unit(label)
	return err == nil && !value.IsCurrency(label) && !strings.Contains(label, "%") && (!isTime || label == "m")
}

func isLength(cell grid.Cell) bool {
	span, err := value.Length(cell, value.Point, false)
	return err == nil && value.IsFixed(span.Unit) && !isMoney(cell)
}

// IsDay reports whether a cell gives a day in one of the ways of a due date.
func IsDay(cell grid.Cell) bool {
	_, serial := value.AsDate(cell)
	_, isWeek := WeekIn(cell)
	return IsDate(cell) || serial && !isMoney(cell) || isWeek || Says(cell, header.AtOnce)
}

func isAnswer(cell grid.Cell) bool {
	_, _, ok := value.Answer(cell.String())
	return ok
}

func isWeekdays(cell grid.Cell) bool {
	_, err := value.ParseWorkingDays(cell.String())
	return err == nil && !HasDigit(cell)
}

// suits reports whether a cell is of the kind that a field holds.
func (c *Column) suits(cell grid.Cell) bool {
	switch c.Field {
	case header.Order, header.Machine, header.Family, header.Product:
		return !cell.Style().IsDate() && !cell.Style().IsDuration() && cell.Kind != grid.Bool
	case header.Due:
		return IsDay(cell) || IsNoDate(cell) || HasDigit(cell) && !isMoney(cell) && !c.Is(header.Delivery)
	case header.Processing, header.PerUnit, header.Quantity, header.Penalty:
		return HasDigit(cell) && (!cell.Style().IsDate() || cell.Number < 32)
	case header.Setup, header.Transit:
		return isFigure(cell)
	case header.Delivery:
		return isFigure(cell) && !IsDate(cell) || Says(cell, header.Free) && !c.Table.Has(header.Processing) // an order's "Collect" is no cost
	case header.Promise:
		return isAnswer(cell)
	case header.Rate, header.Open, header.Finished, header.Load, header.LoadPerUnit, header.TruckSize, header.Sequence:
		return isCount(cell)
	case header.Remaining:
		return isLength(cell) && (c.Unit == planner.NoUnit || value.IsFixed(c.Unit))
	case header.PerDay, header.PerHour:
		return IsAmount(cell)
	case header.Earliest:
		return IsDay(cell) || IsNoDate(cell) || isLength(cell) && !c.IsDated()
	case header.Shipped:
		return IsDay(cell) || IsNoDate(cell) || isAnswer(cell) || header.StateOf(cell.String()) != header.Unknown
	case header.DeliveryDays:
		return isWeekdays(cell) || Says(cell, header.Any)
	}
	return true
}

// misfit returns a row whose cell keeps the column from holding its field, or nil.
// The surer the header, the more of such cells count as slips, to be reported one
// by one. Rows that are no orders have no say.
func (c *Column) misfit(counts func(*grid.Row) bool) *grid.Row {
	basic := slices.Contains(header.Basic, c.Field)
	optional := !basic || c.Field == header.Promise || c.Field >= header.Setup
	switch rank := c.Sureness(); {
	case rank >= header.Chosen, basic && rank == header.Exact, !optional && rank == header.Synonym:
		return nil
	case (basic || rank == header.Exact) && c.Mostly(c.suits):
		return nil
	}
	for _, row := range c.Table.Rows {
		if cell := c.At(row); !value.IsBlank(cell) && !c.suits(cell) && !IsDitto(cell) && (basic || counts(row)) {
			return row
		}
	}
	return nil
}

// WeekIn returns the week that a cell names, as "KW 12" and "2026-W12" do.
func WeekIn(cell grid.Cell) (value.Week, bool) {
	if cell.Kind == grid.Number && cell.Style().Label == "" {
		return value.Week{}, false
	}
	return value.ParseWeek(cell.String(), header.Week.HasKey)
}

// AttachUnits gives the time columns of a table their columns of units: each
// takes the first to its right, or else the nearest to its left. A unit in a
// header makes that needless, unless no other column could be meant. Right after a
// time, a column of nothing but units counts whatever its header.
func AttachUnits(t *table.Table, times ...*Column) {
	times = slices.DeleteFunc(times, func(c *Column) bool { return c == nil })
	columns := slices.DeleteFunc(Candidates(t, header.Unit), func(c *Column) bool {
		follows := slices.ContainsFunc(times, func(each *Column) bool { return each.Index == c.Index-1 })
		return c.Sureness() < header.Exact && !c.Mostly(func(cell grid.Cell) bool {
			_, ok := value.Unit(cell.Text)
			return ok && (follows || !strings.EqualFold(cell.Text, "m")) // or metres
		})
	})
	slices.SortFunc(columns, func(a, b *Column) int { return a.Index - b.Index })
	for _, each := range times {
		for _, c := range columns {
			name := value.Key(c.Text)
			forOther := strings.HasPrefix(name, "setup") && each.Field != header.Setup || strings.HasPrefix(name, "run") && each.Field == header.Setup
			if !forOther && (each.Unit == planner.NoUnit || len(times) == 1) && (each.Units == nil || each.Units.Index < each.Index) {
				each.Units = c
			}
		}
		if next := slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Index == each.Index+1 && !c.Known() }); next >= 0 && each.Unit == planner.NoUnit {
			if c := (&Column{Column: t.Columns[next], Table: t, Field: header.Unit}); c.holdsOnlyUnits() {
				each.Units = c
			}
		}
	}
}

func (c *Column) holdsOnlyUnits() bool {
	sure := false // "S" and "M" may be sizes
	filled, units := c.tally(func(cell grid.Cell) bool {
		unit, ok := value.Unit(cell.Text)
		sure = sure || len(cell.Text) > 1 || unit == planner.Hours
		return ok && value.IsFixed(unit)
	})
	return sure && units == filled
}
