package report

import (
	"cmp"
	"strings"
	"time"
	"unicode"

	"batchplan/planner"
	"batchplan/xlsx/internal/page"
)

// formats turns a plan's amounts into cells, with as many digits as its book needs.
type formats struct {
	dated bool
	unit  planner.TimeUnit

	before, after string // the currency, on its side of an amount
	cents         int    // decimals of money

	moneyFormat, plainFormat, dayFormat, clockFormat string
}

func formatsFor(book *planner.OrderBook, schedule *planner.Schedule) formats {
	f := formats{dated: book.Calendar != nil, unit: book.Unit, dayFormat: "ddd d mmm", clockFormat: "hh:mm"}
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
		if f.dated && !order.Due.Date.IsZero() && farApart(book.Calendar.Start, order.Due.Date) {
			f.dayFormat = "ddd d mmm yyyy"
		}
	}
	if n := len(schedule.Batches); f.dated && n > 0 && farApart(book.Calendar.Start, schedule.Batches[n-1].Ready.Clock) {
		f.dayFormat = "ddd d mmm yyyy"
	}
	f.placeCurrency(book.Currency)
	f.moneyFormat = literal(f.before) + fixed(f.cents) + literal(f.after)
	f.plainFormat = fixed(decimals) + literal(map[planner.TimeUnit]string{planner.Hours: " h", planner.Minutes: " min", planner.Seconds: " s"}[book.Unit])
	return f
}

// farApart reports whether a date without its year could be taken for another.
func farApart(a, b time.Time) bool { return a.Sub(b).Abs() > 180*24*time.Hour }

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

func (f formats) clock(t time.Time) page.Cell { return page.Date(t, f.dayFormat+" "+f.clockFormat) }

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
		return page.Date(due.Date, f.dayFormat)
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
