package orders

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

const dueAdvice = "enter a date such as 2026-03-20, a date and time such as 2026-03-20 14:00, or leave it blank for no deadline"

// dueColumn holds what is decided for the column of due dates as a whole.
type dueColumn struct {
	order           value.DateOrder
	asked           bool // about day and month
	dated           bool // some cell is a date
	numbersAreDates bool // where they can be
	midnightIsTime  bool // 00:00 is meant, and is not just how a format shows a bare date
	hasTimes        bool
}

// chooseDue finds the due date, and a column after it that holds its time of day.
func (r *reader) chooseDue() {
	dues := fitting(r.table, header.Due)
	for _, clock := range candidates(r.table, header.Clock) {
		isTime := func(cell grid.Cell) bool {
			_, ok := value.TimeOfDay(cell)
			return ok && (cell.Style().Format == grid.Clock || strings.Contains(cell.Text, ":"))
		}
		i := slices.IndexFunc(dues, func(c *column) bool {
			return c.Index != clock.Index && (c.Index == clock.Index-1 || clock.Is(header.Due)) && c.mostly(looksLikeDate)
		})
		// A bare "Time" is the processing time unless another column is.
		spare := !clock.Is(header.Processing) || len(r.table.Candidates(header.Processing)) > 1 || r.table.Has(header.PerUnit)
		if i >= 0 && spare && clock.mostly(isTime) {
			r.columns[header.Clock] = clock
			dues = slices.DeleteFunc(dues, func(c *column) bool { return c.Index == clock.Index })
			break
		}
	}
	due := r.choose(dues)
	if clock := r.columns[header.Clock]; clock != nil && clock.Index != due.Index+1 && !clock.Is(header.Due) {
		delete(r.columns, header.Clock) // it goes with another date
	}
	r.columns[header.Due] = due
}

func looksLikeDate(cell grid.Cell) bool {
	if cell.Kind == grid.Number {
		return cell.Style().IsDate()
	}
	_, err := value.ParseDate(cell.Text)
	return err == nil
}

// surveyDues looks at the whole column before any of its cells is read.
func (r *reader) surveyDues() {
	c := r.columns[header.Due]
	if c == nil {
		return
	}
	var texts value.Dates
	var tally struct{ bare, serials, dateOnly, real, swappable, texts, beyondTwelve int }
	for _, row := range r.rows {
		cell := c.at(row)
		_, serial := value.AsDate(cell)
		switch {
		case r.hasNoDeadline(row):
		case cell.Kind == grid.Number && cell.Style().IsDate():
			t, _ := cell.Time()
			r.dues.hasTimes = r.dues.hasTimes || !value.IsMidnight(t)
			tally.real++
			tally.swappable += one(t.Day() <= 12)
			tally.dateOnly += one(cell.Style().Format == grid.Date)
		case isBareNumber(cell, c.decimal):
			tally.bare++
			tally.serials += one(serial)
		default:
			if d, err := value.ParseDate(cell.Text); err == nil {
				texts.See(d)
				r.dues.hasTimes = r.dues.hasTimes || d.Clock != 0
				tally.texts++
				tally.beyondTwelve += one(d.Proves() != "")
				tally.dateOnly += one(!d.Timed)
			}
		}
	}
	r.dues.dated = tally.real+tally.texts > 0
	if tally.bare > 0 && (c.Unit == planner.NoUnit || c.Unit == value.Days) {
		r.dues.numbersAreDates = r.dues.dated || r.numbersAreDates(tally.serials == tally.bare)
	}
	r.dues.dated = r.dues.dated || r.dues.numbersAreDates
	r.dues.midnightIsTime = r.dues.hasTimes && (tally.dateOnly > 0 || r.worksAtMidnight())
	r.settleDateOrder(texts)
	if tally.real > 1 && tally.swappable == tally.real && tally.texts > 0 && tally.beyondTwelve == tally.texts && r.realDatesScatter() {
		r.warn(c.head(), "the dates after the 12th are text and the others are real dates in many months, so Excel may have swapped their day and month",
			"check them, and if so import the orders again with the right date order")
	}
}

func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func isBareNumber(cell grid.Cell, decimal value.Mark) bool {
	_, label, err := value.Plain(cell, decimal)
	return (err == nil || errors.Is(err, value.ErrDecimalMark)) && (label == "" || cell.Kind == grid.Number)
}

// realDatesScatter reports whether the real dates have fewer days than months
// among them, as swapped ones do.
func (r *reader) realDatesScatter() bool {
	days, months := map[int]bool{}, map[time.Month]bool{}
	for _, row := range r.rows {
		if cell := r.columns[header.Due].at(row); cell.Kind == grid.Number && cell.Style().IsDate() {
			t, _ := cell.Time()
			days[t.Day()], months[t.Month()] = true, true
		}
	}
	return len(months) > len(days)
}

// numbersAreDates decides about a column of bare numbers. They are dates if all
// could be, and as machine time would lie far beyond the work, where no planner
// puts every due time.
func (r *reader) numbersAreDates(allCouldBe bool) bool {
	c := r.columns[header.Due]
	work, earliest := 0.0, 1e18
	for _, row := range r.rows {
		n, _, _ := value.Plain(r.work(row), value.Point)
		work += n
		if due, _, err := value.Plain(c.at(row), value.Point); err == nil {
			earliest = min(earliest, due)
		}
	}
	expected := strings.Contains(value.Key(c.Text), "dat") || !r.Settings.Start.IsZero()
	switch {
	case work >= earliest/2:
	case allCouldBe && (expected || earliest > 1e7): // 20260302 can be little else
		return true
	case allCouldBe, expected && earliest > 1e5 && work < earliest/100: // 260302, or the week 202610
		r.warn(c.head(), "these numbers are read as machine time since the start, but look like dates", "if they are, enter them as dates")
	}
	return false
}

func (r *reader) worksAtMidnight() bool {
	const day = 24 * time.Hour
	return slices.ContainsFunc(r.Settings.Shifts, func(s planner.Shift) bool { return s.From == 0 || s.To >= day })
}

func (r *reader) settleDateOrder(texts value.Dates) {
	c := r.columns[header.Due]
	order, proved := texts.Order()
	switch r.dues.order = cmp.Or(c.DateOrder, r.Settings.DateOrder); {
	case r.dues.order != "":
	case texts.Mixed():
		r.dues.asked = true
		r.failOnMixedDates()
	case order != "" && !proved:
		r.assume("due dates such as 03.04.2026 have the day first")
		fallthrough
	default:
		r.dues.order = order
	}
}

func (r *reader) failOnMixedDates() {
	c := r.columns[header.Due]
	first := func(order value.DateOrder) *grid.Row {
		return r.rows[slices.IndexFunc(r.rows, func(row *grid.Row) bool {
			d, err := value.ParseDate(c.at(row).Text)
			return err == nil && d.Proves() == order
		})]
	}
	day, month := first(value.DayFirst), first(value.MonthFirst)
	r.fail(c.place(month), fmt.Sprintf("due date %s has the month first, but %s in cell %s has the day first",
		value.Quote(c.at(month).Text), value.Quote(c.at(day).Text), c.place(day).cell()), "write all the dates one way")
}

// dayAndMonth matches the dates without a year that could pass for numbers: "05.03" and "5.3.".
var dayAndMonth = regexp.MustCompile(`^(0[1-9]\.(0[1-9]|1[0-2])|\d\d?\.\d\d?\.)$`)

var noDeadline = strings.Fields("none nodeadline noduedate keine keiner")

// hasNoDeadline reports whether the due date is blank, or is how an ERP system
// or a planner writes a blank.
func (r *reader) hasNoDeadline(row *grid.Row) bool {
	cell := r.columns[header.Due].at(row)
	if cell.Kind == grid.Number {
		return cell.Number == 0 && cell.Style().IsDate()
	}
	nullDate := len(cell.Text) >= len("00000000") && strings.Trim(cell.Text, "0./-: ") == "" && !strings.HasPrefix(cell.Text, "00:")
	return value.IsBlank(cell) || nullDate || cell.Kind == grid.Text && !hasDigit(cell) && slices.Contains(noDeadline, value.Key(cell.Text))
}

func (r *reader) readDue(row *grid.Row, d *draft) *finding {
	c := r.columns[header.Due]
	cell := c.at(row)
	if c == nil {
		return nil
	}
	if r.hasNoDeadline(row) {
		r.warn(c.place(row), "there is no due date, so the order has no deadline", "")
		return nil
	}
	if cell.Kind == grid.Text && dayAndMonth.MatchString(cell.Text) {
		return c.fault(row, value.ErrNoYear, dueAdvice)
	}
	if isBareNumber(cell, c.decimal) {
		date, ok := value.AsDate(cell)
		if !ok || !r.dues.numbersAreDates {
			return r.readDueAfter(row, d)
		}
		if cell = date; date.Kind == grid.Number {
			r.warn(c.place(row), "the number is read as a date that has lost its format", "give the cell a date format to see it")
		}
	} else if cell.Kind == grid.Number && !cell.Style().IsDate() {
		return r.readDueAfter(row, d)
	}
	t, timed, err := value.Moment(cell, r.dues.order)
	switch {
	case errors.Is(err, value.ErrDateOrder):
		if !r.dues.asked { // a question about the column, which leaving out rows does not answer
			r.dues.asked, r.errors = true, append(r.errors, *c.fault(row, err, ""))
		}
		return nil
	case err != nil && cell.Kind == grid.Text && isSpan(cell):
		return r.readDueAfter(row, d)
	case err != nil:
		return c.fault(row, err, dueAdvice)
	case timed && value.IsMidnight(t) && !r.dues.midnightIsTime && !strings.Contains(cell.Text, "24:00"):
		if timed = false; r.dues.hasTimes {
			r.warn(c.place(row), "the time 00:00 is read as no time of day, so the order is due by that day's dispatch cut-off", "for the beginning of the day, enter 00:01")
		}
	case timed && cell.Style().Format == grid.Date && cell.Kind == grid.Number:
		r.warn(c.place(row), "the due date holds a time of day that its format hides; the time counts", "")
	}
	if d.Due = (planner.Due{Kind: planner.DueOn, Date: t}); timed {
		d.Due.Kind = planner.DueAt
	}
	return r.addTimeOfDay(row, &d.Due)
}

func isSpan(cell grid.Cell) bool {
	span, err := value.Length(cell, value.Point, false)
	return err == nil && span.Unit != value.Weeks // "KW 12" is a week of the year
}

func (r *reader) addTimeOfDay(row *grid.Row, due *planner.Due) *finding {
	c := r.columns[header.Clock]
	if value.IsBlank(c.at(row)) {
		return nil
	}
	clock, ok := value.TimeOfDay(c.at(row))
	if !ok {
		return c.fault(row, cmp.Or(value.Failure(c.at(row)), errors.New("is not a time of day")), "enter a time such as 14:00, or leave it blank")
	}
	if clock != 0 { // an ERP system's blank
		*due = planner.Due{Kind: planner.DueAt, Date: due.Date.Truncate(24 * time.Hour).Add(clock)}
	}
	return nil
}

// readDueAfter reads a due time that is machine time since the start.
func (r *reader) readDueAfter(row *grid.Row, d *draft) *finding {
	c := r.columns[header.Due]
	cell := c.at(row)
	timeOfDay := cell.Style().Format == grid.Clock && cell.Number < 1
	if _, ok := value.ParseClock(cell.Text); ok && strings.Contains(cell.Text, ":") {
		timeOfDay = true
	}
	if timeOfDay && r.isDated() {
		return c.fault(row, errors.New("is a time of day without a date"), dueAdvice)
	}
	span, fault := r.span(c, row, dueAdvice)
	if fault != nil {
		return fault
	}
	if r.dues.dated {
		r.warn(c.place(row), "among the dates stands a number, which is read as machine time since the start", "if a date is meant, enter it as one")
	}
	after, _ := r.units.length(span, 1) // a due time past the limit is beyond all the work, or long overdue
	d.Due = planner.Due{Kind: planner.DueAfter, After: after}
	return nil
}
