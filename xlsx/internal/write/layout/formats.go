package layout

import (
	"cmp"
	"strings"
	"time"
	"unicode"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/page"
)

// formats turns a plan's amounts into cells, with as many digits as its book needs.
type formats struct {
	dated bool
	start time.Time
	unit  planner.TimeUnit

	before, after string // the currency, on its side of an amount
	cents         int    // decimals of money

	moneyFormat, plainFormat, clockFormat string
}

func formatsFor(book *planner.OrderBook) formats {
	f := formats{dated: book.Calendar != nil, unit: book.Unit, clockFormat: "hh:mm"}
	decimals := 0
	for _, order := range book.Orders {
		customer := book.Customers[order.Customer]
		f.cents = max(f.cents, moneyDecimals(order.LatePenalty), moneyDecimals(customer.DeliveryCost))
		for _, d := range []planner.Duration{order.ProcessingTime, customer.SetupTime, order.Due.After} {
			decimals = max(decimals, timeDecimals(d, book.Unit))
		}
		if book.Unit == planner.Seconds || order.ProcessingTime > 0 && order.ProcessingTime < planner.Minute {
			f.clockFormat = "hh:mm:ss"
		}
	}
	if f.dated {
		f.start = book.Calendar.Start
	}
	f.placeCurrency(book.Currency)
	f.moneyFormat = literal(f.before) + fixed(f.cents) + literal(f.after)
	f.plainFormat = fixed(decimals) + literal(map[planner.TimeUnit]string{planner.Hours: " h", planner.Minutes: " min", planner.Seconds: " s"}[book.Unit])
	return f
}

const yearFormat = "ddd d mmm yyyy"

// dayFormat leaves out the year, unless the date could then be taken for another.
func (f formats) dayFormat(t time.Time) string {
	if t.Sub(f.start).Abs() > 180*24*time.Hour {
		return yearFormat
	}
	return "ddd d mmm"
}

func (f formats) day(t time.Time) page.Cell { return page.Date(t, f.dayFormat(t)) }

// placeCurrency puts a sign before the amount, and a code or a word after it.
func (f *formats) placeCurrency(currency string) {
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

func fixed(decimals int) string {
	return strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
}

func literal(text string) string {
	if text == "" {
		return ""
	}
	return `"` + text + `"`
}

// grouped puts thousands marks into digits.
func grouped(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func (f formats) money(m planner.Money) page.Cell { return page.Number(m.Float(), f.moneyFormat) }

// penalties shows a dash for none, which lets the others stand out.
func (f formats) penalties(m planner.Money) page.Cell {
	return page.Number(m.Float(), f.moneyFormat+";-"+f.moneyFormat+`;"–"`)
}

// spell returns an amount for use in a sentence.
func (f formats) spell(m planner.Money) string {
	units, fraction, _ := strings.Cut(m.String(), ".")
	fraction += strings.Repeat("0", max(f.cents-len(fraction), 0))
	return f.before + strings.TrimSuffix(grouped(units)+"."+fraction, ".") + f.after
}

// plain returns machine time as a number in the book's unit.
func (f formats) plain(d planner.Duration) page.Cell { return page.Number(d.In(f.unit), f.plainFormat) }

// duration returns machine time: a true duration in a book with dates.
func (f formats) duration(d planner.Duration) page.Cell {
	if !f.dated {
		return f.plain(d)
	}
	return page.Number(page.RoundUp(d.In(planner.Hours)/24), "[h]"+f.clockFormat[2:]+literal(" h"))
}

// ample reports whether an order has years to spare, as with the 31 December
// 9999 that some programs export for "no deadline".
func (f formats) ample(slack planner.Duration) bool { return f.dated && slack > 20_000*planner.Hour }

func (f formats) slack(d planner.Duration) page.Cell {
	cell := f.duration(d)
	if f.ample(d) { // too many hours for some programs to show
		cell.Format = literal("ample")
	}
	return cell
}

func (f formats) clock(t time.Time) page.Cell { return page.Date(t, f.dayFormat(t)+" "+f.clockFormat) }

func (f formats) moment(m planner.Moment) page.Cell {
	if !f.dated {
		return f.plain(m.Elapsed)
	}
	return f.clock(m.Clock)
}

// deadline shows midnight as the last moment of the day before: nobody reads
// "Wed 00:00" as the end of Tuesday.
func (f formats) deadline(m *planner.Moment) page.Cell {
	switch {
	case m == nil:
		return page.Cell{}
	case f.dated && m.Clock.Equal(m.Clock.Truncate(24*time.Hour)):
		return f.clock(m.Clock.Add(-time.Second))
	}
	return f.moment(*m)
}

// due returns a due time as the planner gave it.
func (f formats) due(due planner.Due) page.Cell {
	switch due.Kind {
	case planner.DueAfter:
		return f.plain(due.After)
	case planner.DueOn:
		return f.day(due.Date)
	case planner.DueAt:
		return f.clock(due.Date)
	default:
		return page.Text("none").With(page.Right).In(page.Grey)
	}
}

// lateBy returns how long the customer waits, on the clock, for an order that is missed.
func (f formats) lateBy(order planner.PlannedOrder, ready planner.Moment) page.Cell {
	switch {
	case !order.Missed:
		return page.Cell{}
	case !f.dated:
		return page.Number(ready.Elapsed.In(f.unit)-order.ReadyBy.Elapsed.In(f.unit), f.plainFormat)
	}
	const day = 24 * 3600 * 1e6 // microseconds; a time.Duration ends at 292 years
	days := float64(ready.Clock.UnixMicro()-order.ReadyBy.Clock.UnixMicro()) / day
	short := "h" + f.clockFormat[2:]
	if days < 1.0/(24*60) {
		short = "h:mm:ss" // late by 0:00 would look like a mistake
	}
	if days < 1 {
		return page.Number(page.RoundUp(days), short+literal(" h"))
	}
	return page.Number(page.RoundUp(days), "#,##0.0"+literal(" days"))
}

// unitName says what the plain numbers of a book without dates count.
func (f formats) unitName() string { return cmp.Or(string(f.unit), "time units") }
