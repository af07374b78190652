package value

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
)

// Errors about cells. Like all errors of this package, each completes a
// sentence that begins with the cell's value.
var (
	ErrDecimalMark  = errors.New("can be read with a decimal mark or a thousands mark")
	ErrFormula      = errors.New("is an error value")
	ErrUncalculated = errors.New("is a formula without a stored result")
	ErrNegative     = errors.New("is negative")
	ErrTooLarge     = errors.New("is too large")
	ErrIsDate       = errors.New("is shown as a date or time")
	ErrIsPercent    = errors.New("is a percentage")
)

// Advice returns what to do about an error of this package, or else otherwise.
func Advice(err error, otherwise string) string {
	switch {
	case errors.Is(err, ErrDecimalMark):
		return `enter it as a number, or set "Decimal mark" to "point" or "comma" on the Settings sheet`
	case errors.Is(err, ErrDateOrder):
		return `write it as year-month-day, or set "Date order" to "day first" or "month first" on the Settings sheet`
	case errors.Is(err, ErrFormula):
		return "mend the formula, or type the value"
	case errors.Is(err, ErrUncalculated):
		return "open the workbook in Excel and save it, or type the value"
	case errors.Is(err, ErrIsDate), errors.Is(err, ErrIsPercent):
		return "give the cell a number format and " + otherwise
	}
	return otherwise
}

// Quote returns a text for a message: in quotes, on one line, and not too long.
func Quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(strings.Join(strings.Fields(text), " "))
}

// IsBlank reports whether a cell is empty or holds only a dash.
func IsBlank(cell grid.Cell) bool {
	return cell.Kind == grid.Blank || cell.Kind == grid.Text && IsDash(cell.Text)
}

// Failure returns the error for a cell whose formula gave no value, or nil.
func Failure(cell grid.Cell) error {
	switch cell.Kind {
	case grid.Error:
		return ErrFormula
	case grid.Uncalculated:
		return ErrUncalculated
	}
	return nil
}

// Plain reads a cell that holds a number, and the label that is typed or shown with it.
func Plain(cell grid.Cell, decimal Mark) (n float64, label string, err error) {
	style := cell.Style()
	switch {
	case Failure(cell) != nil:
		return 0, "", Failure(cell)
	case cell.Kind == grid.Number && style.Format == grid.Plain:
		return cell.Number, style.Label, nil
	case cell.Kind == grid.Number && style.Format == grid.Percent:
		return 0, "", ErrIsPercent
	case cell.Kind == grid.Number:
		return 0, "", ErrIsDate
	}
	number, err := ParseNumber(cell.Text)
	if err != nil {
		return 0, "", err
	}
	n, ok := number.Value(decimal)
	if !ok {
		err = ErrDecimalMark
	}
	return n, number.Label, err
}

// MaxAmount is the largest amount in one cell, in the book's currency.
const MaxAmount = 1e12

// Amount reads a cell that holds money, counted in units of scale, and its
// currency if it shows one.
func Amount(cell grid.Cell, decimal Mark, scale planner.Money) (amount planner.Money, currency string, err error) {
	n, label, err := Plain(cell, decimal)
	if label != "" && !IsCurrency(label) {
		if label = ""; cell.Kind == grid.Text {
			err = ErrNotNumber
		}
	}
	millionths, _ := Scale(n, int64(scale))
	switch {
	case err != nil:
		return 0, "", err
	case millionths < 0:
		return 0, "", ErrNegative
	case millionths > MaxAmount*int64(planner.MoneyUnit):
		return 0, "", ErrTooLarge
	}
	return planner.Money(millionths), CurrencyName(label), nil
}

// Span is a length of time as one cell gives it.
type Span struct {
	Number float64
	Unit   planner.TimeUnit // NoUnit for a plain number
	Clock  bool             // it was given in hours, minutes and seconds, and Unit is Seconds
}

// Length reads a cell that holds a number or a duration. A duration cell is
// read to the millisecond, below which there is only the float's error.
func Length(cell grid.Cell, decimal Mark, minutesFirst bool) (Span, error) {
	style := cell.Style()
	// Some exports show 36 hours as noon on a day in January 1900.
	if cell.Kind == grid.Number && (style.IsDuration() || style.Format == grid.DateTime && cell.Number < 32) {
		return Span{math.Round(cell.Number*24*60*60*1000) / 1000, planner.Seconds, true}, nil
	}
	n, label, err := Plain(cell, decimal)
	unit, known := Unit(label)
	if cell.Kind == grid.Number || (known || label == "") && !errors.Is(err, ErrNotNumber) {
		return Span{Number: n, Unit: unit}, err
	}
	span, err := ParseSpan(cell.Text, minutesFirst)
	return Span{span.In(planner.Seconds), planner.Seconds, true}, err
}

// Dates gathers what the text dates of a column say about day and month.
type Dates struct {
	dayFirst, monthFirst bool
	dotted, undotted     bool // among the dates that can be read both ways
}

// See takes note of a date.
func (ds *Dates) See(d Date) {
	ds.dayFirst = ds.dayFirst || d.Proves() == DayFirst
	ds.monthFirst = ds.monthFirst || d.Proves() == MonthFirst
	if _, err := d.In(""); errors.Is(err, ErrDateOrder) {
		ds.dotted, ds.undotted = ds.dotted || d.dotted, ds.undotted || !d.dotted
	}
}

// Mixed reports whether some dates have the day first and others the month.
func (ds Dates) Mixed() bool { return ds.dayFirst && ds.monthFirst }

// Open reports whether some dates can be read both ways.
func (ds Dates) Open() bool { return ds.dotted || ds.undotted }

// Order returns the order that the dates prove, or else day first if all open
// dates are spelled 03.04.2026, as is the custom wherever that is in use.
func (ds Dates) Order() (order DateOrder, proved bool) {
	switch {
	case ds.Mixed():
		return "", false
	case ds.dayFirst:
		return DayFirst, true
	case ds.monthFirst:
		return MonthFirst, true
	case ds.dotted && !ds.undotted:
		return DayFirst, false
	}
	return "", false
}

// The years in which a date is believed. Earlier ones are small numbers in a
// date format, or slips of the finger.
const firstYear = 1971

// Moment reads a cell that is formatted or typed as a date. Timed tells whether
// it has a time of day, which may be 00:00.
func Moment(cell grid.Cell, order DateOrder) (t time.Time, timed bool, err error) {
	switch {
	case Failure(cell) != nil:
		return t, false, Failure(cell)
	case cell.Kind == grid.Number:
		var ok bool
		if t, ok = cell.Time(); !ok {
			return t, false, ErrNotDate
		}
		timed = cell.Style().Format == grid.DateTime || !IsMidnight(t)
	default:
		d, err := ParseDate(cell.Text)
		if err == nil {
			t, err = d.In(order)
		}
		if errors.Is(err, ErrNoSuchDay) && d.Proves() != "" {
			err = fmt.Errorf("is not a date with the %s", order)
		}
		if err != nil {
			return t, false, err
		}
		t, timed = t.Add(d.Clock), d.Timed
	}
	if t.Year() < firstYear {
		return t, false, fmt.Errorf("is a date before %d", firstYear)
	}
	return t, timed, nil
}

// IsMidnight reports whether t, which is in UTC, is the beginning of a day.
func IsMidnight(t time.Time) bool { return t.Unix()%(24*60*60) == 0 }

// AsDate returns a cell that holds a bare number as the date it can stand for
// in this century: 20260302, or 46083, which is a date that has lost its format.
func AsDate(cell grid.Cell) (grid.Cell, bool) {
	if cell.Kind == grid.Text {
		n, label, err := Plain(cell, Point)
		if err != nil || label != "" {
			return cell, false
		}
		cell.Kind, cell.Number = grid.Number, n
	}
	if cell.Kind != grid.Number {
		return cell, false
	}
	if cell.Number >= 2000_01_01 && cell.Number <= 2099_12_31 || cell.Number == 9999_12_31 {
		cell.Kind, cell.Text = grid.Text, strconv.FormatFloat(cell.Number, 'f', -1, 64)
		_, err := ParseDate(cell.Text)
		return cell, err == nil
	}
	t, ok := cell.Time()
	return cell, ok && (t.Year() >= 2000 && t.Year() < 2100 || t.Year() == 9999)
}

// TimeOfDay reads a cell that holds a time from 0:00 to 24:00.
func TimeOfDay(cell grid.Cell) (time.Duration, bool) {
	if cell.Kind == grid.Number && (cell.Style().IsDuration() || cell.Number < 1) {
		return time.Duration(math.Round(cell.Number*24*60*60)) * time.Second, cell.Number >= 0 && cell.Number <= 1
	}
	return ParseClock(cell.String())
}
