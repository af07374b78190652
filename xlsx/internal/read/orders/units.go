package orders

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// units keeps track of what the book's times are counted in. A cell's own unit
// beats its row's, then its header's, then the book's.
type units struct {
	plain    planner.TimeUnit // of a number that has none of its own
	borrowed *column          // the processing times, if plain is only their unit
	abstract bool             // the book counts in days, as in abstract units

	stated       planner.TimeUnit // by the first time that has one, where clock times count as hours
	varied       bool             // other times state other units
	columns      []*column        // those with a plain number
	plainDefault bool             // the default setup time is in use, and is a plain number
	inDays       *finding         // the first time in days, in case the book is not abstract after all
}

// shown returns the unit in which the results give times.
func (u *units) shown() planner.TimeUnit {
	if u.plain == planner.NoUnit && u.varied {
		return planner.Hours
	}
	return cmp.Or(u.plain, u.stated)
}

func (u *units) state(span value.Span) {
	unit := span.Unit
	if span.Clock {
		unit = planner.Hours
	}
	u.stated = cmp.Or(u.stated, unit)
	u.varied = u.varied || unit != u.stated
}

func (u *units) useDefault(span value.Span) {
	if span.Unit != planner.NoUnit {
		u.state(span)
	} else if span.Number != 0 {
		u.plainDefault = true
	}
}

// length returns a span times a quantity. Past the limit it returns that, and false.
func (u *units) length(span value.Span, quantity float64) (planner.Duration, bool) {
	length, ok := value.Scale(span.Number*quantity, int64(cmp.Or(span.Unit, u.plain).Length()))
	return planner.Duration(length), ok
}

// attachUnits gives the time columns of a table their columns of units: each
// takes the first to its right, or else the nearest to its left. A unit in a
// header makes that needless, unless no other column could be meant.
func attachUnits(t *table.Table, times ...*column) {
	times = slices.DeleteFunc(times, func(c *column) bool { return c == nil })
	columns := slices.DeleteFunc(candidates(t, header.Unit), func(c *column) bool {
		follows := slices.ContainsFunc(times, func(time *column) bool { return time.Index == c.Index-1 })
		return c.Rank(header.Unit) < header.Exact && !c.mostly(func(cell grid.Cell) bool {
			_, ok := value.Unit(cell.Text)
			return ok && (follows || !strings.EqualFold(cell.Text, "m")) // or metres
		})
	})
	slices.SortFunc(columns, func(a, b *column) int { return a.Index - b.Index })
	for _, time := range times {
		for _, c := range columns {
			name := value.Key(c.Text)
			forOther := strings.HasPrefix(name, "setup") && time.field != header.Setup || strings.HasPrefix(name, "run") && time.field == header.Setup
			if !forOther && (time.Unit == planner.NoUnit || len(times) == 1) && (time.units == nil || time.units.Index < time.Index) {
				time.units = c
			}
		}
	}
}

// settleUnit decides what a plain number stands for: the unit that is set, or
// else that of the processing times.
func (r *reader) settleUnit() {
	work := cmp.Or(r.columns[header.Processing], r.columns[header.PerUnit])
	if r.units.plain = r.Settings.Unit; r.units.plain != planner.NoUnit || work == nil {
		return
	}
	unit := work.Unit
	for i := 0; work.Unit == planner.NoUnit && work.units != nil && i < len(r.rows); i++ {
		next, _ := value.Unit(work.units.at(r.rows[i]).Text)
		if i > 0 && next != unit {
			return
		}
		unit = next
	}
	if r.units.abstract = unit == value.Days; value.IsFixed(unit) {
		r.units.plain, r.units.borrowed = unit, work
	}
}

const durationAdvice = "enter a number such as 1.5, or a duration such as 1:30 or 90 min"

// duration reads a cell that holds a length of time, times a quantity.
func (r *reader) duration(c *column, row *grid.Row, quantity float64) (planner.Duration, *finding) {
	span, fault := r.span(c, row, durationAdvice)
	length, ok := r.units.length(span, quantity)
	switch {
	case fault != nil:
		return 0, fault
	case length < 0:
		return 0, c.fault(row, value.ErrNegative, durationAdvice)
	case !ok:
		return 0, c.fault(row, value.ErrTooLarge, durationAdvice)
	}
	return length, nil
}

// span reads a cell, and gives it the unit of its row or header if it has none.
func (r *reader) span(c *column, row *grid.Row, advice string) (value.Span, *finding) {
	cell := c.at(row)
	span, err := value.Length(cell, c.decimal, c.MinutesFirst)
	if err != nil {
		return span, c.fault(row, err, advice)
	}
	if cell.Kind == grid.Number && span.Clock {
		if c.field != header.PerUnit {
			span.Number = math.Round(span.Number)
		}
		if cell.Style().Format == grid.Clock && cell.Number >= 1 {
			r.warn(c.place(row), fmt.Sprintf("the cell holds %s hours, though its format hides the whole days", cell), "give it the format [h]:mm to see them")
		}
	}
	if span.Unit == planner.NoUnit {
		var fault *finding
		if span.Unit, fault = c.unitOf(row); fault != nil {
			return span, fault
		}
		if span.Unit == planner.NoUnit && c.units != nil && span.Number != 0 && r.Settings.Unit != planner.NoUnit {
			r.warn(c.units.place(row), fmt.Sprintf("the unit is blank, so the %s is read in %s", c.noun(), r.Settings.Unit), "")
		}
	}
	switch {
	case !value.IsFixed(span.Unit) && span.Number != 0:
		fault := c.fault(row, fmt.Errorf("is in %s, whose length in machine time is open", span.Unit), "give it in hours, minutes or seconds")
		if c.field == header.Due {
			fault.fix = "give it as a date"
		}
		if !r.units.abstract || span.Unit != value.Days {
			return span, fault
		}
		r.units.inDays = cmp.Or(r.units.inDays, fault)
	case !value.IsFixed(span.Unit):
	case span.Unit != planner.NoUnit:
		r.units.state(span)
	case span.Number != 0 && c.plain == nil:
		c.plain, r.units.columns = row, append(r.units.columns, c)
	}
	return span, nil
}

// unitOf returns the unit that a row or the header gives to a plain number.
func (c *column) unitOf(row *grid.Row) (planner.TimeUnit, *finding) {
	const advice = "enter h, min or s"
	cell := c.units.at(row)
	if value.IsBlank(cell) {
		return c.Unit, nil
	}
	unit, ok := value.Unit(cell.Text)
	switch {
	case !ok:
		return unit, c.units.fault(row, cmp.Or(value.Failure(cell), errors.New("is not a unit of time")), advice)
	case c.Unit != planner.NoUnit && unit != c.Unit:
		return unit, c.units.fault(row, fmt.Errorf("goes against the header %s", value.Quote(c.Text)), "take the unit out of the header, or correct the row")
	}
	return unit, nil
}

// checkUnits asks for the time unit if plain numbers stand beside dates or
// durations and nothing says what they count.
func (r *reader) checkUnits() {
	const fix = `set "Time unit" on the Settings sheet, pass --time-unit, or put the unit in the header, as in "%s (min)"`
	u := &r.units
	onClock := r.isDated() || u.stated != planner.NoUnit
	switch {
	case u.inDays != nil && onClock:
		r.errors = append(r.errors, *u.inDays)
	case u.inDays != nil:
		r.assume("all times count days of machine time")
	}
	if !onClock || r.Settings.Unit != planner.NoUnit {
		return
	}
	for _, c := range u.columns {
		number := value.Quote(c.at(c.plain).String())
		if u.plain == planner.NoUnit || u.varied {
			r.fail(c.place(c.plain), fmt.Sprintf("%s %s has no unit: it could be hours, minutes or seconds", c.noun(), number), fmt.Sprintf(fix, c.Text))
		} else {
			r.warn(c.place(c.plain), fmt.Sprintf("%s %s has no unit, so the column is read in %s, like %s", c.noun(), number, u.plain, value.Quote(u.borrowed.Text)),
				"if that is wrong, "+fmt.Sprintf(fix, c.Text))
		}
	}
	if u.plainDefault && u.plain == planner.NoUnit {
		r.fail(place{sheet: r.out.Name}, "the default setup time has no unit: it could be hours, minutes or seconds", `give it one, as in "30 min", or set "Time unit" on the Settings sheet`)
	}
}

func showDuration(d planner.Duration, unit planner.TimeUnit) string {
	return strings.TrimSpace(strconv.FormatFloat(d.In(unit), 'f', -1, 64) + " " + string(unit))
}
