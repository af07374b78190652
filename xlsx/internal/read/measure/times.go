package measure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// units keeps track of what the book's times are counted in. A cell's own unit
// beats its row's, then its header's, then the book's.
type units struct {
	plain    planner.TimeUnit // of a number that has none of its own
	borrowed *column.Column   // the processing times, if plain is only their unit
	abstract bool             // the book counts in days, as in abstract units

	stated       planner.TimeUnit // by the first time that has one, where clock times count as hours
	varied       bool             // other times state other units
	plainAt      []plainNumber
	plainDefault bool             // the default setup time is in use, and is a plain number
	inDays       *finding.Finding // the first time in days, in case the book is not abstract after all
}

// plainNumber is the first number of a column that has no unit of its own.
type plainNumber struct {
	*column.Column
	row *grid.Row
}

func (u *units) hasPlain(c *column.Column) bool {
	return slices.ContainsFunc(u.plainAt, func(p plainNumber) bool { return p.Column == c })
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

// settleUnit decides what a plain number stands for: the unit that is set, or
// else that of the processing times.
func (r *Reader) settleUnit() {
	work := cmp.Or(r.columns[header.Processing], r.columns[header.Remaining], r.columns[header.PerUnit])
	if r.units.plain = r.settings.Unit; r.units.plain != planner.NoUnit || work == nil {
		return
	}
	unit := work.Unit
	for i := 0; work.Unit == planner.NoUnit && work.Units != nil && i < len(r.rows); i++ {
		next, _ := value.Unit(work.Units.At(r.rows[i]).Text)
		if i > 0 && next != unit {
			return
		}
		unit = next
	}
	if r.units.abstract = unit == value.Days; value.IsFixed(unit) {
		r.units.plain, r.units.borrowed = unit, work
	}
}

// DurationAdvice tells how to enter a time.
const DurationAdvice = "enter a number such as 1.5, or a duration such as 1:30 or 90 min"

// Duration reads a cell that holds a length of time, times a quantity.
func (r *Reader) Duration(c *column.Column, row *grid.Row, quantity float64) (planner.Duration, *finding.Finding) {
	span, fault := r.span(c, row, DurationAdvice)
	length, ok := r.units.length(span, quantity)
	switch {
	case fault != nil:
		return 0, fault
	case length < 0:
		return 0, c.Fault(row, value.ErrNegative, DurationAdvice)
	case !ok:
		return 0, c.Fault(row, value.ErrTooLarge, DurationAdvice)
	}
	return length, nil
}

// span reads a cell, and gives it the unit of its row or header if it has none.
func (r *Reader) span(c *column.Column, row *grid.Row, advice string) (value.Span, *finding.Finding) {
	cell := c.At(row)
	span, err := length(c, cell)
	if err != nil {
		return span, c.Fault(row, err, advice)
	}
	const day = 24 * 60 * 60
	if cell.Kind == grid.Text && span.Clock && isOnlyHoursAndMinutes(c, cell.Text) && span.Number > 0 &&
		(c.Unit == planner.Minutes || c.Unit == planner.NoUnit && c.Field != header.Due && (span.Number >= day || c.Field == header.PerUnit)) {
		r.Warn(c.Place(row), "the text with a colon is read as hours and minutes", `say which it is in the header: "(mm:ss)" for minutes and seconds, or else "(h)"`)
	}
	if cell.Kind == grid.Number && span.Clock {
		if c.Field != header.PerUnit {
			span.Number = math.Round(span.Number)
		}
		if cell.Style().Format == grid.Clock && cell.Number >= 1 {
			r.Warn(c.Place(row), fmt.Sprintf("the cell holds %s hours, though its format hides the whole days", cell), "give it the format [h]:mm to see them")
		}
	}
	if span.Unit == planner.NoUnit {
		var fault *finding.Finding
		if span.Unit, fault = unitOf(c, row); fault != nil {
			return span, fault
		}
		if span.Unit == planner.NoUnit && c.Units != nil && span.Number != 0 && r.settings.Unit != planner.NoUnit {
			r.Warn(c.Units.Place(row), fmt.Sprintf("the unit is blank, so the %s is read in %s", c.Noun(), r.settings.Unit), "")
		}
	}
	switch {
	case !value.IsFixed(span.Unit) && span.Number != 0:
		fault := c.Fault(row, fmt.Errorf("is in %s, whose length in machine time is open", span.Unit), "give it in hours, minutes or seconds")
		if c.Field == header.Due {
			fault.Fix = "give it as a date"
		}
		if !r.units.abstract || span.Unit != value.Days {
			return span, fault
		}
		r.units.inDays = cmp.Or(r.units.inDays, fault)
	case !value.IsFixed(span.Unit):
	case span.Unit != planner.NoUnit && c.Field == header.PerUnit && c != r.columns[header.PerUnit]:
		r.units.state(value.Span{Unit: planner.Hours}) // a product's seconds would be no unit for a plan
	case span.Unit != planner.NoUnit:
		r.units.state(span)
	case span.Number != 0 && !r.units.hasPlain(c):
		r.units.plainAt = append(r.units.plainAt, plainNumber{c, row})
	}
	return span, nil
}

func isOnlyHoursAndMinutes(c *column.Column, text string) bool {
	first, second, _ := strings.Cut(text, ":")
	return value.IsDigits(first) && value.IsDigits(second) && !c.MinutesFirst && !strings.Contains(value.Fold(c.Text), "h:m")
}

// length reads a duration, and honours or refuses whatever its header or format adds to the number.
func length(c *column.Column, cell grid.Cell) (value.Span, error) {
	span, err := value.Length(cell, c.Decimal, c.MinutesFirst)
	_, label, notPlain := value.Plain(cell, c.Decimal)
	switch {
	case notPlain != nil || span.Unit != planner.NoUnit:
	case label != "":
		q, ok := header.Qualifier(label)
		if ok && q.Unit != planner.NoUnit && q.Currency == "" && q.Scale == 0 && q.Per == "" && (!q.IsRate() || q.IsPerPiece() && c.Field == header.PerUnit) {
			n, _, _ := value.Plain(cell, c.Decimal)
			return value.Span{Number: n, Unit: q.Unit}, nil
		}
		if cell.Kind == grid.Number {
			return span, shownWith(label, "unit of time")
		}
	case c.PointIsColon:
		hours, part := math.Modf(span.Number)
		minutes := math.Round(part * 100)
		if math.Abs(minutes) >= 60 || math.Abs(part*100-minutes) > 1e-6 {
			return span, errors.New("is not hours and minutes, as the header says")
		}
		return value.Span{Number: (hours*60 + minutes) * 60, Unit: planner.Seconds, Clock: true}, err
	case c.MinutesFirst && span.Number != math.Trunc(span.Number):
		return span, errors.New("is not minutes and seconds, as the header says")
	}
	return span, err
}

// AtSpeed reads a cell that holds units per hour, and returns the time for a quantity.
func (r *Reader) AtSpeed(c *column.Column, row *grid.Row, quantity float64) (planner.Duration, *finding.Finding) {
	const advice = "enter how many are made in an hour, such as 120"
	speed, label, err := value.Plain(c.At(row), c.Decimal)
	q, known := r.qualifier(label)
	per := cmp.Or(q.Per, c.Per, planner.Hours)
	switch {
	case err != nil:
	case !known || q.Currency != "" || q.Scale != 0 || q.IsPerPiece() || q.Unit != planner.NoUnit && q.Per == planner.NoUnit || !value.IsFixed(per) || strings.Contains(label, "%"):
		err = shownWith(cmp.Or(label, c.Text), "speed per hour, minute or second")
	case speed <= 0:
		err = errors.New("is not above zero")
	}
	if err != nil {
		return 0, c.Fault(row, err, advice)
	}
	length, ok := value.Scale(quantity/speed/scaleOf(c), int64(per.Length()))
	if !ok {
		return 0, c.Fault(row, errors.New("is too small"), advice)
	}
	r.units.state(value.Span{Unit: planner.Hours})
	// Rounding up could make an order late that fits exactly, as three at 3 per hour do.
	if exact := quantity / speed / scaleOf(c) * float64(per.Length()); float64(length)-exact > 1e-3 {
		length--
	}
	return planner.Duration(length), nil
}

// DefaultSetup returns the default setup time, which is set, and how to show it.
func (r *Reader) DefaultSetup() (planner.Duration, string) {
	span := *r.settings.SetupTime
	r.units.useDefault(span)
	length, _ := r.units.length(span, 1) // settings keep it in range
	unit := cmp.Or(span.Unit, r.units.plain)
	if span.Clock {
		unit = planner.Minutes
	}
	return length, ShowDuration(length, unit)
}

// unitOf returns the unit that a row or the header gives to a plain number.
func unitOf(c *column.Column, row *grid.Row) (planner.TimeUnit, *finding.Finding) {
	const advice = "enter h, min or s"
	cell := c.Units.At(row)
	if value.IsBlank(cell) {
		return c.Unit, nil
	}
	unit, ok := value.Unit(cell.Text)
	switch {
	case !ok:
		return unit, c.Units.Fault(row, cmp.Or(value.Failure(cell), errors.New("is not a unit of time")), advice)
	case c.Unit != planner.NoUnit && unit != c.Unit:
		return unit, c.Units.Fault(row, fmt.Errorf("goes against the header %s", value.Quote(c.Text)), "take the unit out of the header, or correct the row")
	}
	return unit, nil
}

// checkUnits asks for the time unit if plain numbers stand beside dates or
// durations and nothing says what they count.
func (r *Reader) checkUnits() {
	const fix = `set "Time unit" on the Settings sheet, pass --time-unit, or put the unit in the header, as in "%s (min)"`
	u := &r.units
	onClock := r.IsDated() || u.stated != planner.NoUnit
	switch {
	case u.inDays != nil && onClock:
		r.Add(u.inDays)
	case u.inDays != nil:
		r.Assume("all times count days of machine time")
	}
	if !onClock || r.settings.Unit != planner.NoUnit {
		return
	}
	for _, c := range u.plainAt {
		number := value.Quote(c.At(c.row).String())
		if u.plain == planner.NoUnit || u.varied {
			what := fmt.Sprintf("%s %s has no unit: it could be hours, minutes or seconds", c.Noun(), number)
			if c.Sureness() <= header.Weak { // the column itself may be the wrong one
				what += fmt.Sprintf(" (its column is a guess among the headers %s)", finding.AllQuoted(c.Table.Headers()))
			}
			r.Add(finding.Want(c.Place(c.row), what, fmt.Sprintf(fix, c.Text)))
		} else {
			r.Warn(c.Place(c.row), fmt.Sprintf("%s %s has no unit, so the column is read in %s, like %s", c.Noun(), number, u.plain, value.Quote(u.borrowed.Text)),
				"if that is wrong, "+fmt.Sprintf(fix, c.Text))
		}
	}
	if u.plainDefault && u.plain == planner.NoUnit {
		r.Fail(r.Sheet(), "the default setup time has no unit: it could be hours, minutes or seconds", `give it one, as in "30 min", or set "Time unit" on the Settings sheet`)
	}
}

// ShowDuration returns such as "1.5 hours".
func ShowDuration(d planner.Duration, unit planner.TimeUnit) string {
	if d == unit.Length() {
		return strings.TrimSpace("1 " + strings.TrimSuffix(string(unit), "s"))
	}
	return strings.TrimSpace(strconv.FormatFloat(math.Round(d.In(unit)*1e4)/1e4, 'f', -1, 64) + " " + string(unit))
}
