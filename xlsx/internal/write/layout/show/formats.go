// Package show holds what all result sheets share: how amounts, moments and
// outcomes are shown, and how a table is drawn and fitted to paper.
package show

import (
	"cmp"
	"strings"
	"time"
	"unicode"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/page"
)

// Formats turns a plan's amounts into cells, with as many digits as its book needs.
type Formats struct {
	Dated   bool
	NoMoney bool // an amount of money counts late orders, or days late
	Rates   bool // some order pays for each day or hour late

	start time.Time
	unit  planner.TimeUnit

	before, after string // the currency, on its side of an amount
	cents         int    // decimals of money

	moneyFormat, plainFormat, clockFormat, loadFormat string
}

// FormatsFor returns the formats of a book.
func FormatsFor(book *planner.OrderBook) Formats {
	f := Formats{Dated: book.Calendar != nil, NoMoney: book.NoMoney, unit: book.Unit, clockFormat: "hh:mm"}
	decimals, loadDecimals := 0, 0
	for _, order := range book.Orders {
		customer := book.Customers[order.Customer]
		for _, m := range []planner.Money{order.LatePenalty, order.PenaltyPerDay, order.PenaltyPerHour, customer.DeliveryCost} {
			f.cents = max(f.cents, moneyDecimals(m))
		}
		for _, d := range []planner.Duration{order.ProcessingTime, order.SetupTime, customer.SetupTime, order.Due.After, order.Earliest.After} {
			decimals = max(decimals, timeDecimals(d, book.Unit))
		}
		if book.Unit == planner.Seconds || order.ProcessingTime > 0 && order.ProcessingTime < planner.Minute {
			f.clockFormat = "hh:mm:ss"
		}
		if order.Load%planner.LoadUnit != 0 {
			loadDecimals = 2
		}
		f.Rates = f.Rates || order.PenaltyPerDay > 0 || order.PenaltyPerHour > 0
	}
	for _, other := range book.Alternatives {
		decimals = max(decimals, timeDecimals(other.ProcessingTime, book.Unit))
	}
	for _, changeover := range book.Changeovers {
		decimals = max(decimals, timeDecimals(changeover.Time, book.Unit))
	}
	if f.Dated {
		f.start = book.Calendar.Start
	}
	if !f.NoMoney {
		f.placeCurrency(book.Currency)
	}
	f.moneyFormat, f.loadFormat = Literal(f.before)+Fixed(f.cents)+Literal(f.after), Fixed(loadDecimals)
	f.plainFormat = Fixed(decimals) + Literal(map[planner.TimeUnit]string{planner.Hours: " h", planner.Minutes: " min", planner.Seconds: " s"}[book.Unit])
	return f
}

const yearFormat = "ddd d mmm yyyy"

// dayFormat leaves out the year, unless the date could then be taken for another.
func (f Formats) dayFormat(t time.Time) string {
	if t.Sub(f.start).Abs() > 180*24*time.Hour {
		return yearFormat
	}
	return "ddd d mmm"
}

// Day returns a date without its time.
func (f Formats) Day(t time.Time) page.Cell { return page.Date(t, f.dayFormat(t)) }

// placeCurrency puts a sign before the amount, and a code or a word after it.
func (f *Formats) placeCurrency(currency string) {
	const longest = 12
	label := []rune(strings.Map(func(r rune) rune {
		if r == '"' || unicode.IsControl(r) {
			return -1
		}
		return r
	}, strings.TrimSpace(currency)))
	switch label = label[:min(len(label), longest)]; {
	case len(label) == 0:
	case unicode.Is(unicode.Sc, label[len(label)-1]):
		f.before = string(label)
	default:
		f.after = " " + string(label)
	}
}

func moneyDecimals(m planner.Money) int {
	decimals := 0
	for unit := planner.MoneyUnit; m%unit != 0; unit /= 10 {
		decimals++
	}
	if decimals == 1 {
		return 2
	}
	return min(decimals, 4)
}

func timeDecimals(d planner.Duration, unit planner.TimeUnit) int {
	const most, endless = 3, 2 // endless as a third of an hour is
	for decimals, step := 0, unit.Length(); decimals <= most; decimals, step = decimals+1, step/10 {
		if d%step == 0 {
			return decimals
		}
	}
	return endless
}

// Fixed returns the number format with that many decimals.
func Fixed(decimals int) string {
	return strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
}

// Literal returns text as a part of a number format.
func Literal(text string) string {
	if text == "" {
		return ""
	}
	return `"` + strings.ReplaceAll(text, `"`, "'") + `"`
}

// grouped puts thousands marks into digits.
func grouped(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Money returns an amount with its currency.
func (f Formats) Money(m planner.Money) page.Cell { return page.Number(m.Float(), f.moneyFormat) }

// Penalties shows a dash for none, which lets the others stand out.
func (f Formats) Penalties(m planner.Money) page.Cell {
	return page.Number(m.Float(), f.moneyFormat+";-"+f.moneyFormat+`;"–"`)
}

// Spell returns an amount for use in a sentence.
func (f Formats) Spell(m planner.Money) string {
	if f.NoMoney {
		return grouped(m.String()) + " " + f.counted(m)
	}
	units, fraction, _ := strings.Cut(m.String(), ".")
	fraction += strings.Repeat("0", max(f.cents-len(fraction), 0))
	return f.before + strings.TrimSuffix(grouped(units)+"."+fraction, ".") + f.after
}

// counted names what an amount counts in a book without money.
func (f Formats) counted(m planner.Money) string {
	switch one := m == planner.MoneyUnit; {
	case f.Rates && one:
		return "day late"
	case f.Rates:
		return "days late"
	case one:
		return "late order"
	}
	return "late orders"
}

// Amount is Money, for a cell with no header to say what a book without money counts.
func (f Formats) Amount(m planner.Money) page.Cell {
	cell := f.Money(m)
	if f.NoMoney {
		cell.Format += Literal(" " + f.counted(m))
	}
	return cell
}

// Currency returns what stands before an amount, and after it.
func (f Formats) Currency() (before, after string) { return f.before, f.after }

// Load returns a share of a truck; a blank for none.
func (f Formats) Load(load planner.Load) page.Cell {
	if load == 0 {
		return page.Cell{}
	}
	return page.Number(float64(load)/float64(planner.LoadUnit), f.loadFormat)
}

// Plain returns machine time as a number in the book's unit.
func (f Formats) Plain(d planner.Duration) page.Cell { return page.Number(d.In(f.unit), f.plainFormat) }

// Duration returns machine time: a true duration in a book with dates.
func (f Formats) Duration(d planner.Duration) page.Cell {
	if !f.Dated {
		return f.Plain(d)
	}
	return page.Number(page.RoundUp(d.In(planner.Hours)/24), "[h]"+f.clockFormat[2:]+Literal(" h"))
}

// ample reports whether an order has years to spare, as with the 31 December
// 9999 that some programs export for "no deadline".
func (f Formats) ample(slack planner.Duration) bool { return f.Dated && slack > 20_000*planner.Hour }

// Slack returns the machine time that an order has to spare.
func (f Formats) Slack(d planner.Duration) page.Cell {
	cell := f.Duration(d)
	if f.ample(d) { // too many hours for some programs to show
		cell.Format = Literal("ample")
	}
	return cell
}

// Clock returns a date with its time.
func (f Formats) Clock(t time.Time) page.Cell { return page.Date(t, f.dayFormat(t)+" "+f.clockFormat) }

// Moment returns the clock, or in a book without dates the machine time.
func (f Formats) Moment(m planner.Moment) page.Cell {
	if !f.Dated {
		return f.Plain(m.Elapsed)
	}
	return f.Clock(m.Clock)
}

// Deadline shows midnight as the last moment of the day before: nobody reads
// "Wed 00:00" as the end of Tuesday.
func (f Formats) Deadline(m *planner.Moment) page.Cell {
	switch {
	case m == nil:
		return page.Cell{}
	case f.Dated && m.Clock.Equal(m.Clock.Truncate(24*time.Hour)):
		return f.Clock(m.Clock.Add(-time.Second))
	}
	return f.Moment(*m)
}

// Due returns a due time as the planner gave it.
func (f Formats) Due(due planner.Due) page.Cell {
	switch due.Kind {
	case planner.DueAfter:
		return f.Plain(due.After)
	case planner.DueOn:
		return f.Day(due.Date)
	case planner.DueAt:
		return f.Clock(due.Date)
	default:
		return page.Text("none").With(page.Right).In(page.Grey)
	}
}

// WithYear is Moment, with the year whatever the date.
func (f Formats) WithYear(m planner.Moment) page.Cell {
	if !f.Dated {
		return f.Plain(m.Elapsed)
	}
	return page.Date(m.Clock, yearFormat+" "+f.clockFormat)
}

// Leaves returns when a batch leaves.
func (f Formats) Leaves(batch *planner.Batch) page.Cell {
	return f.Moment(planner.Moment{Elapsed: batch.Ready.Elapsed, Clock: Departure(batch)})
}

// Earliest returns an earliest start as the planner gave it.
func (f Formats) Earliest(e planner.Earliest) page.Cell {
	switch {
	case e.Timed:
		return f.Clock(e.Date)
	case !e.Date.IsZero():
		return f.Day(e.Date)
	case e.After > 0:
		return f.Plain(e.After)
	}
	return page.Cell{}
}

// Days returns a whole number of days.
func Days(n int) page.Cell {
	if n == 1 || n == -1 {
		return page.Number(float64(n), `0" day"`)
	}
	return page.Number(float64(n), `#,##0" days"`)
}

// LateBy returns how long the customer waits for an order that is missed: the
// days that are counted against it, or else the time on the clock.
func (f Formats) LateBy(order *planner.Order, planned *planner.PlannedOrder, batch *planner.Batch) page.Cell {
	switch {
	case !planned.Missed:
		return page.Cell{}
	case !f.Dated:
		return page.Number(batch.Ready.Elapsed.In(f.unit)-planned.ReadyBy.Elapsed.In(f.unit), f.plainFormat)
	case order.PenaltyPerDay > 0 && planned.DaysLate > 0:
		return Days(planned.DaysLate)
	}
	const day = 24 * 3600 * 1e6 // microseconds; a time.Duration ends at 292 years
	days := float64(Departure(batch).UnixMicro()-planned.ReadyBy.Clock.UnixMicro()) / day
	short := "h" + f.clockFormat[2:]
	if days < 1.0/(24*60) {
		short = "h:mm:ss" // late by 0:00 would look like a mistake
	}
	if days < 1 {
		return page.Number(page.RoundUp(days), short+Literal(" h"))
	}
	return page.Number(page.RoundUp(days), "#,##0.0"+Literal(" days"))
}

// UnitName says what the plain numbers of a book without dates count.
func (f Formats) UnitName() string { return cmp.Or(string(f.unit), "time units") }
