package planner

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"batchplan/planner/internal/search"
)

// giveReasons words the reason of each charged order.
func (t *translation) giveReasons(s *Schedule, reasons map[int]search.Reason) {
	for _, batch := range s.Batches {
		for i, order := range batch.Orders {
			if reason, known := reasons[order.Order]; known && order.Charged {
				batch.Orders[i].Reason = t.sentence(order.Order, reason)
			}
		}
	}
}

func (t *translation) sentence(j int, reason search.Reason) string {
	order := t.book.Orders[j]
	customer := t.book.Customers[order.Customer]
	switch reason.Cause {
	case search.OutOfReach:
		due := t.readyBy[j].Elapsed
		switch {
		case due < 0 && customer.TransitDays > 0:
			return "It was overdue before the start, allowing for its days in transit."
		case due < 0:
			return "It was overdue before the start."
		}
		return fmt.Sprintf("It cannot be ready in time even if made first: that lacks %s of machine time.",
			t.duration(customer.SetupTime+order.ProcessingTime-due))
	case search.DearDelivery:
		return fmt.Sprintf("It rides with the late orders because its own delivery (%s) would cost more than its penalty (%s).",
			t.amount(customer.DeliveryCost), t.amount(order.LatePenalty))
	case search.Displaces:
		return "The machine is full: making it on time would " + t.consequence(reason) + "."
	case search.BreaksPromise:
		return "The machine is full: it cannot be on time together with the orders that must be."
	case search.Avoidable:
		return "It could be on time at no extra cost, but the search stopped short of that plan."
	case search.NoRoom:
	}
	return "The machine is full: there is no room before its due time unless other orders move."
}

func (t *translation) consequence(reason search.Reason) string {
	adds := "add " + t.amount(t.money(reason.Adds))
	switch {
	case reason.Adds == 0:
		adds = "cost no more"
	case !reason.Least:
		adds = "add at most " + t.amount(t.money(reason.Adds))
	}
	const mostNamed = 5
	switch pushedOut := slices.DeleteFunc(slices.Clone(reason.PushesOut), t.canWait); {
	case len(pushedOut) == 0 && reason.Adds == 0:
		return adds + ", but need other batches"
	case len(pushedOut) == 0:
		return adds + ", as the extra deliveries cost more than its penalty"
	case reason.Adds == 0:
		return adds + " but push out " + t.orderList(pushedOut, mostNamed)
	default:
		return adds + " and push out " + t.orderList(pushedOut, mostNamed)
	}
}

// orderList names orders, such as "orders 7, 9 and 12", up to that many.
func (t *translation) orderList(orders []int, most int) string {
	var names []string
	for _, j := range orders[:min(most, len(orders))] {
		names = append(names, t.book.Orders[j].ID)
	}
	if len(orders) == 1 {
		return "order " + names[0]
	}
	if len(orders) > most {
		names = append(names, fmt.Sprintf("%d more", len(orders)-most))
	}
	return "orders " + strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

// amount writes money exactly, with cents if it has any, and the book's currency.
func (t *translation) amount(m Money) string {
	text := m.String()
	if dot := strings.IndexByte(text, '.'); dot == len(text)-2 && dot >= 0 {
		text += "0"
	}
	switch currency := t.book.Currency; currency {
	case "":
		return text
	case "$", "€", "£", "¥":
		return currency + text
	default:
		return text + " " + currency
	}
}

// duration writes machine time in hours and minutes, or as a plain number in a book without a unit.
func (t *translation) duration(d Duration) string {
	seconds := strconv.FormatFloat(float64(d%Minute)/float64(Second), 'f', -1, 64)
	if t.book.Unit == NoUnit && t.calendar == nil {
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
