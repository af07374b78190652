package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"batchplan/planner"
)

// money writes an exact amount as people do: €1,250.50, CHF 80.
func money(amount planner.Money, currency string) string {
	whole, fraction, _ := strings.Cut(amount.String(), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if fraction != "" {
		whole += fmt.Sprintf(".%s%s", fraction, strings.Repeat("0", max(0, 2-len(fraction))))
	}
	if utf8.RuneCountInString(currency) > 1 {
		currency += " "
	}
	return currency + whole
}

// amount writes money, or what stands for it in a book that has none.
func amount(m planner.Money, book *planner.OrderBook) string {
	if !book.NoMoney {
		return money(m, book.Currency)
	}
	unit := counted(book)
	if m == planner.MoneyUnit {
		unit = strings.Replace(unit, "s", "", 1)
	}
	return money(m, "") + " " + unit
}

// counted names what a book without money counts.
func counted(book *planner.OrderBook) string {
	if slices.ContainsFunc(book.Orders, hasRate) {
		return "days late"
	}
	return "late orders"
}

func hasRate(o planner.Order) bool { return o.PenaltyPerDay > 0 || o.PenaltyPerHour > 0 }

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// gap is the most that cost can lie above the cheapest plan's, rounded up so
// that "at most" stays true, and as on the Plan summary. lowerBound must be positive.
func gap(cost, lowerBound planner.Money) string {
	percent, steps := 100*float64(cost-lowerBound)/float64(lowerBound), 10.0
	if percent < 0.1 {
		steps = 100
	}
	return strconv.FormatFloat(math.Ceil(percent*steps)/steps, 'f', -1, 64) + "%"
}

// standing says how good a plan is known to be.
func standing(book *planner.OrderBook, s *planner.Schedule) string {
	best, given := "cheapest", ""
	if book.NoMoney {
		best = "best"
	}
	if len(book.Frozen) > 0 || slices.ContainsFunc(book.Orders, func(o planner.Order) bool { return o.FixedSequence > 0 }) {
		given = ", given what is fixed"
	}
	if s.Status == planner.Optimal {
		return "proved " + best + given
	}
	text := "not proved"
	if s.Interrupted {
		text = "interrupted, not proved"
	}
	if s.LowerBound > 0 {
		text += ": at most " + gap(s.TotalCost, s.LowerBound) + " above the " + best + " possible" + given
	}
	return text
}

func duration(d planner.Duration, book *planner.OrderBook) string {
	unit := book.Unit
	if book.Calendar != nil {
		unit = planner.Hours
	}
	number := d.In(unit)
	if math.Abs(number) >= 1 {
		number = math.Round(100*number) / 100
	} else {
		number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', 2, 64), 64) // never rounded to nothing
	}
	symbols := map[planner.TimeUnit]string{planner.Hours: " h", planner.Minutes: " min", planner.Seconds: " s"}
	return strconv.FormatFloat(number, 'f', -1, 64) + symbols[unit]
}

const dayLayout = "Mon 2 Jan 2006"

func moment(m planner.Moment, book *planner.OrderBook) string {
	if book.Calendar == nil {
		return "time " + duration(m.Elapsed, book)
	}
	if m.Clock.Equal(m.Clock.Truncate(24 * time.Hour)) {
		return "the end of " + m.Clock.AddDate(0, 0, -1).Format(dayLayout) // its 00:00 would read as a day later
	}
	return m.Clock.Format(dayLayout + " 15:04")
}

// lateness counts the orders that pay their penalty, and those among them that
// are ready in time all the same.
func lateness(s *planner.Schedule) (charged, readyInTime int) {
	for _, batch := range s.Batches {
		for _, order := range batch.Orders {
			if order.Charged {
				charged++
				if !order.Missed {
					readyInTime++
				}
			}
		}
	}
	return charged, readyInTime
}

// machineName is empty for a book that names none, and for the plant as a whole.
func machineName(book *planner.OrderBook, machine int) string {
	if machine < 0 || machine >= len(book.Machines) {
		return ""
	}
	return book.Machines[machine].Name
}

// workingHours writes shifts as the Calendar table takes them.
func workingHours(shifts []planner.Shift) string {
	spans := make([]string, len(shifts))
	for i, shift := range shifts {
		spans[i] = time.Time{}.Add(shift.From).Format("15:04") + "-" + time.Time{}.Add(shift.To).Format("15:04")
	}
	return strings.ReplaceAll(strings.Join(spans, ", "), "-00:00", "-24:00")
}
