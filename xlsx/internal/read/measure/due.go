package measure

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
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
	promised        bool // the header speaks of dates
}

// surveyDues looks at the whole column before any of its cells is read.
func (r *Reader) surveyDues() {
	c := r.columns[header.Due]
	if c == nil {
		return
	}
	var texts value.Dates
	var tally struct{ bare, serials, dateOnly, real, swappable, texts, beyondTwelve, weeks, urgent int }
	for _, row := range r.rows {
		cell := c.At(row)
		_, serial := value.AsDate(cell)
		switch _, isWeek := weekIn(c, cell); {
		case column.IsNoDate(cell):
		case isWeek:
			tally.weeks++
		case column.Says(cell, header.AtOnce):
			tally.urgent++
		case cell.Kind == grid.Number && cell.Style().IsDate():
			t, _ := cell.Time()
			r.dues.hasTimes = r.dues.hasTimes || !value.IsMidnight(t)
			tally.real++
			tally.swappable += one(t.Day() <= 12)
			tally.dateOnly += one(cell.Style().Format == grid.Date)
		case isBareNumber(cell, c.Decimal):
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
	r.dues.promised = c.IsDated()
	r.dues.dated = tally.real+tally.texts+tally.weeks > 0 || tally.urgent > 0 && tally.bare == 0
	if tally.bare > 0 && !c.Mostly(isLabelled) && (c.Unit == planner.NoUnit || c.Unit == value.Days) {
		r.dues.numbersAreDates = r.dues.dated || r.numbersAreDates(tally.serials == tally.bare)
	}
	r.dues.dated = r.dues.dated || r.dues.numbersAreDates
	r.dues.midnightIsTime = r.dues.hasTimes && (tally.dateOnly > 0 || r.worksAtMidnight())
	r.settleDateOrder(texts)
	if tally.swappable == tally.real && tally.beyondTwelve > 0 {
		r.warnOfSwap(c)
	}
}

func isLabelled(cell grid.Cell) bool { return cell.Style().Label != "" }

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

// warnOfSwap points out real dates with days up to 12 beside text dates with later
// ones. That is what Excel leaves of dates that it has opened in the wrong order.
func (r *Reader) warnOfSwap(c *column.Column) {
	for _, row := range r.rows {
		if cell := c.At(row); cell.Kind == grid.Number && cell.Style().IsDate() {
			if t, _ := cell.Time(); t.Day() != int(t.Month()) && !column.IsNoDate(cell) {
				r.Warn(c.Place(row), "the dates after the 12th are text and this one is a real date, so Excel may have swapped its day and month",
					"check it, and if so import the orders again with the right date order")
			}
		}
	}
}

// numbersAreDates decides about a column of bare numbers. They are dates if all
// could be, and as machine time would lie far beyond the work, where no planner
// puts every due time.
func (r *Reader) numbersAreDates(allCouldBe bool) bool {
	c := r.columns[header.Due]
	work, earliest := 0.0, 1e18
	for _, row := range r.rows {
		work += r.plainWork(row)
		if due, _, err := value.Plain(c.At(row), value.Point); err == nil {
			earliest = min(earliest, due)
		}
	}
	expected := strings.Contains(value.Key(c.Text), "dat") || !r.settings.Start.IsZero()
	switch {
	case allCouldBe && r.dues.promised && !r.settings.Start.IsZero():
		return true
	case work >= earliest/2:
	case allCouldBe && (expected || earliest > 1e7): // 20260302 can be little else
		return true
	case r.dues.promised && !r.settings.Start.IsZero(): // each cell is reported
	case allCouldBe, expected && earliest > 1e5 && work < earliest/100: // 260302, or the week 202610
		r.Warn(c.Head(), "these numbers are read as machine time since the start, but look like dates", "if they are, enter them as dates")
	}
	return false
}

// plainWork returns an order's time as a bare number, or 0 if that takes a speed or another table.
func (r *Reader) plainWork(row *grid.Row) float64 {
	in := func(f header.Field) float64 {
		n, _, _ := value.Plain(r.columns[f].At(row), value.Point)
		return n
	}
	return cmp.Or(in(header.Processing), in(header.Remaining), cmp.Or(in(header.Quantity), in(header.Open))*in(header.PerUnit))
}

func (r *Reader) worksAtMidnight() bool {
	const day = 24 * time.Hour
	return slices.ContainsFunc(r.settings.Shifts, func(s planner.Shift) bool { return s.From == 0 || s.To >= day })
}

func (r *Reader) settleDateOrder(texts value.Dates) {
	c := r.columns[header.Due]
	order, proved := texts.Order()
	switch r.dues.order = cmp.Or(c.DateOrder, r.settings.DateOrder); {
	case r.dues.order != "":
	case texts.Mixed():
		r.dues.asked = true
		r.failOnMixedDates()
	case order == "" && texts.Open():
		r.dues.order = r.borrowDateOrder()
	case order != "" && !proved:
		r.Assume("due dates such as 03.04.2026 have the day first")
		fallthrough
	default:
		r.dues.order = order
	}
}

// borrowDateOrder returns the order that the table's other dates prove, if they agree.
func (r *Reader) borrowDateOrder() value.DateOrder {
	var dates value.Dates
	var proof *column.Column
	for _, tc := range r.table.Columns {
		if c := (&column.Column{Column: tc, Table: r.table}); c.Mostly(column.IsDate) {
			for _, row := range r.rows {
				if d, err := value.ParseDate(c.At(row).Text); err == nil && d.Proves() != "" {
					dates.See(d)
					proof = c
				}
			}
		}
	}
	order, _ := dates.Order()
	if order != "" {
		r.Assume("the due dates have the %s, like those in %s", order, proof)
	}
	return order
}

func (r *Reader) failOnMixedDates() {
	c := r.columns[header.Due]
	first := func(order value.DateOrder) *grid.Row {
		return r.rows[slices.IndexFunc(r.rows, func(row *grid.Row) bool {
			d, err := value.ParseDate(c.At(row).Text)
			return err == nil && d.Proves() == order
		})]
	}
	day, month := first(value.DayFirst), first(value.MonthFirst)
	r.Fail(c.Place(month), fmt.Sprintf("due date %s has the month first, but %s in cell %s has the day first",
		value.Quote(c.At(month).Text), value.Quote(c.At(day).Text), c.Place(day).Cell()), "write all the dates one way")
}

// dayAndMonth matches the dates without a year that could pass for numbers: "05.03" and "5.3.".
var dayAndMonth = regexp.MustCompile(`^(0[1-9]\.(0[1-9]|1[0-2])|\d\d?\.\d\d?\.)$`)

// Due is a due time. Its date may still have to be moved to a working day.
type Due struct {
	planner.Due
	Vague Vagueness
}

// Vagueness tells how a date depends on the calendar.
type Vagueness uint8

// The kinds of vague date.
const (
	Exactly   Vagueness = iota
	FirstDay            // the first working day of the plan
	EndOfWeek           // the last working day of the week that begins on the date
)

// Due reads the due date of an order.
func (r *Reader) Due(row *grid.Row) (Due, *finding.Finding) {
	c := r.columns[header.Due]
	cell := c.At(row)
	switch week, isWeek := weekIn(c, cell); {
	case c == nil:
		return Due{}, nil
	case column.IsNoDate(cell):
		r.Warn(c.Place(row), "there is no due date, so the order has no deadline", "")
		return Due{}, nil
	case column.Says(cell, header.AtOnce) && !r.IsDated():
		r.Assume("%s means due at the start", value.Quote(cell.Text))
		return Due{Due: planner.Due{Kind: planner.DueAfter}}, nil
	case column.Says(cell, header.AtOnce):
		r.Assume("%s means due on the first working day", value.Quote(cell.Text))
		return Due{planner.Due{Kind: planner.DueOn, Date: r.start()}, FirstDay}, nil
	case isWeek:
		monday, fault := r.monday(c, row, week)
		r.Assume("the number of a week means its last working day; week 1 is the one with 4 January")
		return Due{planner.Due{Kind: planner.DueOn, Date: monday}, EndOfWeek}, fault
	}
	due, fault := r.readDue(c, row)
	return Due{Due: due}, fault
}

func (r *Reader) start() time.Time {
	if r.settings.Start.IsZero() {
		return r.settings.Today
	}
	return r.settings.Start.Truncate(24 * time.Hour)
}

// weekIn returns the week that a cell names, by itself or under a header such as "Due week".
func weekIn(c *column.Column, cell grid.Cell) (value.Week, bool) {
	if c == nil || cell.Style().IsDate() {
		return value.Week{}, false
	}
	week, ok := column.WeekIn(cell)
	if !ok && (c.Unit == value.Weeks || c.Sureness() == header.Faint) && namesWeek(c.Text) {
		return value.ParseWeek("w"+cell.String(), header.Week.HasKey)
	}
	return week, ok
}

func namesWeek(text string) bool {
	words := value.Words(text)
	return !slices.Contains(words, "in") && slices.ContainsFunc(words, func(word string) bool { return header.Week.HasKey(word) || strings.HasSuffix(word, "woche") })
}

func (r *Reader) monday(c *column.Column, row *grid.Row, week value.Week) (time.Time, *finding.Finding) {
	monday, ok := week.Monday(r.start())
	if !ok {
		return monday, c.Fault(row, fmt.Errorf("is not a week of %d", monday.AddDate(0, 0, -7).Year()), dueAdvice)
	}
	return monday, nil
}

func (r *Reader) readDue(c *column.Column, row *grid.Row) (due planner.Due, fault *finding.Finding) {
	cell := c.At(row)
	if cell.Kind == grid.Text && dayAndMonth.MatchString(cell.Text) {
		return due, c.Fault(row, value.ErrNoYear, dueAdvice)
	}
	if isBareNumber(cell, c.Decimal) {
		date, ok := value.AsDate(cell)
		if !ok || !r.dues.numbersAreDates || cell.Style().Label != "" {
			return r.readDueAfter(row)
		}
		if cell = date; date.Kind == grid.Number {
			r.Warn(c.Place(row), "the number is read as a date that has lost its format", "give the cell a date format to see it")
		}
	} else if cell.Kind == grid.Number && !cell.Style().IsDate() {
		return r.readDueAfter(row)
	}
	t, timed, err := value.Moment(cell, r.dues.order)
	switch {
	case errors.Is(err, value.ErrDateOrder):
		if !r.dues.asked { // a question about the column, which leaving out rows does not answer
			question := c.Fault(row, err, "")
			r.dues.asked, question.Want = true, true
			r.Add(question)
		}
		return due, nil
	case err != nil && cell.Kind == grid.Text && isSpan(cell):
		return r.readDueAfter(row)
	case err != nil:
		return due, c.Fault(row, err, dueAdvice)
	case timed && value.IsMidnight(t) && !r.dues.midnightIsTime && !strings.Contains(cell.Text, "24:00"):
		if timed = false; r.dues.hasTimes {
			r.Warn(c.Place(row), "the time 00:00 is read as no time of day, so the order is due by that day's dispatch cut-off", "for the beginning of the day, enter 00:01")
		}
	case timed && cell.Style().Format == grid.Date && cell.Kind == grid.Number:
		r.Warn(c.Place(row), "the due date holds a time of day that its format hides; the time counts", "")
	}
	if due = (planner.Due{Kind: planner.DueOn, Date: t}); timed {
		due.Kind = planner.DueAt
	}
	fault = r.addTimeOfDay(row, &due)
	return due, fault
}

func isSpan(cell grid.Cell) bool {
	span, err := value.Length(cell, value.Point, false)
	return err == nil && span.Unit != value.Weeks // "KW 12" is a week of the year
}

func (r *Reader) addTimeOfDay(row *grid.Row, due *planner.Due) *finding.Finding {
	c := r.columns[header.Clock]
	if value.IsBlank(c.At(row)) {
		return nil
	}
	clock, ok := value.TimeOfDay(c.At(row))
	if !ok {
		return c.Fault(row, cmp.Or(value.Failure(c.At(row)), errors.New("is not a time of day")), "enter a time such as 14:00, or leave it blank")
	}
	if clock != 0 { // an ERP system's blank
		*due = planner.Due{Kind: planner.DueAt, Date: due.Date.Truncate(24 * time.Hour).Add(clock)}
	}
	return nil
}

// readDueAfter reads a due time that is machine time since the start.
func (r *Reader) readDueAfter(row *grid.Row) (due planner.Due, fault *finding.Finding) {
	c := r.columns[header.Due]
	cell := c.At(row)
	timeOfDay := cell.Style().Format == grid.Clock && cell.Number < 1
	if _, ok := value.ParseClock(cell.Text); ok && strings.Contains(cell.Text, ":") {
		timeOfDay = true
	}
	if timeOfDay && r.IsDated() {
		return due, c.Fault(row, errors.New("is a time of day without a date"), dueAdvice)
	}
	span, fault := r.span(c, row, dueAdvice)
	const forHours = `for machine time since the start, put the unit in the header, as in "Due (h)"`
	switch bare := r.dues.promised && span.Unit == planner.NoUnit; {
	case fault != nil:
		return due, fault
	case bare && r.IsDated():
		return due, c.Fault(row, fmt.Errorf("is not a date, which %s promises", value.Quote(c.Text)), "enter a date such as 2026-03-20, or a week such as W12; "+forHours)
	case bare && r.units.plain != planner.NoUnit: // without any unit, it is the textbook's due date
		r.Warn(c.Place(row), fmt.Sprintf("the number under %s is read as %s of machine time since the start", value.Quote(c.Text), r.units.plain), "if a date is meant, enter it as one; "+forHours)
	case r.dues.dated:
		r.Warn(c.Place(row), "among the dates stands a number, which is read as machine time since the start", "if a date is meant, enter it as one")
	}
	after, _ := r.units.length(span, 1) // a due time past the limit is beyond all the work, or long overdue
	return planner.Due{Kind: planner.DueAfter, After: after}, nil
}
