package planner

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	dayLayout = "Mon 2 Jan 2006"
	mostNamed = 5 // orders in one sentence
)

// series joins names as in "a, b and c".
func series(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

// counted names what a book without money counts.
func (m *measures) counted(plural bool) string {
	ending := map[bool]string{true: "s"}[plural]
	if slices.ContainsFunc(m.book.Orders, func(o Order) bool { return o.PenaltyPerDay > 0 }) {
		return "day" + ending + " late"
	}
	return "late order" + ending
}

// orderList names orders, such as "orders 7, 9 and 12", up to that many.
func (m *measures) orderList(orders []int, most int) string {
	var names []string
	for _, j := range orders[:min(most, len(orders))] {
		names = append(names, m.book.Orders[j].Name())
	}
	if len(orders) == 1 {
		return "order " + names[0]
	}
	if len(orders) > most {
		names = append(names, fmt.Sprintf("%d more", len(orders)-most))
	}
	return "orders " + series(names)
}

// amount writes money exactly, with cents if it has any, and the book's currency.
func (m *measures) amount(amount Money) string {
	text := amount.String()
	if m.book.NoMoney {
		return text + " " + m.counted(amount != MoneyUnit)
	}
	if dot := strings.IndexByte(text, '.'); dot == len(text)-2 && dot >= 0 {
		text += "0"
	}
	switch currency := m.book.Currency; currency {
	case "":
		return text
	case "$", "€", "£", "¥":
		return currency + text
	default:
		return text + " " + currency
	}
}

// duration writes machine time in hours and minutes, or as a plain number in a book without a unit.
func (m *measures) duration(d Duration) string {
	seconds := strconv.FormatFloat(float64(d%Minute)/float64(Second), 'f', -1, 64)
	if m.book.Unit == NoUnit && m.clocks == nil {
		if d == NoUnit.Length() {
			return "1 time unit"
		}
		return strconv.FormatFloat(d.In(NoUnit), 'f', -1, 64) + " time units"
	}
	var parts []string
	if d >= Hour {
		parts = append(parts, fmt.Sprintf("%d h", d/Hour))
	}
	if minutes := d % Hour / Minute; minutes > 0 {
		parts = append(parts, fmt.Sprintf("%d min", minutes))
	}
	if seconds != "0" || len(parts) == 0 {
		parts = append(parts, seconds+" s")
	}
	return strings.Join(parts, " ")
}
