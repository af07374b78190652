package generate

import (
	"reflect"
	"strings"
	"testing"

	"batchplan/planner"
)

func mustDraw(t *testing.T, class string, orders, customers int, seed uint64) *planner.OrderBook {
	t.Helper()
	book, err := Book(class, orders, customers, seed)
	if err != nil {
		t.Fatal(err)
	}
	return book
}

// span is the range and total of some numbers of a book.
type span struct{ least, most, total, count float64 }

func (s *span) add(value float64) {
	if s.count == 0 {
		s.least = value
	}
	*s = span{min(s.least, value), max(s.most, value), s.total + value, s.count + 1}
}

func (s *span) mean() float64 { return s.total / s.count }

// fills checks that the numbers stay in [least, most] and come near both ends.
func (s *span) fills(t *testing.T, what string, least, most float64) {
	t.Helper()
	near := max(1, (most-least)/20)
	if s.least < least || s.least > least+near || s.most > most || s.most < most-near {
		t.Errorf("%s runs from %v to %v, want %v to %v", what, s.least, s.most, least, most)
	}
}

type spans struct {
	processing, due, penalty, markup, setup, delivery, setupPerOrder span

	ordersOf map[int]int
	dueTimes map[planner.Duration]bool
}

func measure(book *planner.OrderBook) *spans {
	s := &spans{ordersOf: map[int]int{}, dueTimes: map[planner.Duration]bool{}}
	for _, customer := range book.Customers {
		s.setup.add(customer.SetupTime.In(planner.NoUnit))
		s.delivery.add(customer.DeliveryCost.Float())
	}
	for _, order := range book.Orders {
		s.processing.add(order.ProcessingTime.In(planner.NoUnit))
		s.due.add(order.Due.After.In(planner.NoUnit))
		s.penalty.add(order.LatePenalty.Float())
		s.markup.add(order.LatePenalty.Float() - order.ProcessingTime.In(planner.NoUnit))
		s.setupPerOrder.add(book.Customers[order.Customer].SetupTime.In(planner.NoUnit))
		s.ordersOf[order.Customer]++
		s.dueTimes[order.Due.After] = true
	}
	return s
}

func TestPaperClassesFollowTheRecipe(t *testing.T) {
	for class, factor := range map[string]float64{"A": 1, "B": 20} {
		s := measure(mustDraw(t, class, 5000, 500, 1))
		s.processing.fills(t, "processing time", 1, 100)
		s.penalty.fills(t, "penalty", 1, 100)
		s.setup.fills(t, "setup time", 0, 0.4*s.processing.mean())
		s.delivery.fills(t, "delivery cost", 0, factor*s.penalty.mean())
		s.due.fills(t, "due time", 0, s.processing.total+s.setupPerOrder.total)
	}
}

func TestOverloadedClassTiesPenaltyToProcessingTime(t *testing.T) {
	s := measure(mustDraw(t, "T", 5000, 500, 1))
	s.markup.fills(t, "penalty less processing time", 1, 20)
	s.delivery.fills(t, "delivery cost", 0, 2*s.penalty.mean())
	s.due.fills(t, "due time", 0, 0.6*s.processing.total)
}

func TestWeeklyClassHasTenCutOffsAndLargeCustomers(t *testing.T) {
	s := measure(mustDraw(t, "W", 5000, 500, 1))
	s.setup.fills(t, "setup time", 10, 45)
	s.delivery.fills(t, "delivery cost", 4000, 35000)
	if load := s.processing.total / s.due.most; len(s.dueTimes) != 10 || load < 0.95 || load > 1.251 {
		t.Errorf("%d due times at a load of %v", len(s.dueTimes), load)
	}
	if s.ordersOf[0] < 20*s.ordersOf[499] {
		t.Errorf("the first customer has %d orders and the last %d", s.ordersOf[0], s.ordersOf[499])
	}
}

func TestEveryCustomerHasAnOrder(t *testing.T) {
	for class := range recipes {
		for _, size := range [][2]int{{1, 1}, {25, 25}, {25, 20}, {25, 1}} {
			book := mustDraw(t, class, size[0], size[1], 7)
			if served := len(measure(book).ordersOf); len(book.Orders) != size[0] || served != size[1] {
				t.Errorf("class %s, size %v: %d orders for %d customers", class, size, len(book.Orders), served)
			}
		}
	}
}

func TestTheSeedDecidesTheBook(t *testing.T) {
	for class := range recipes {
		first := mustDraw(t, class, 20, 4, 1)
		if !reflect.DeepEqual(first, mustDraw(t, class, 20, 4, 1)) || reflect.DeepEqual(first, mustDraw(t, class, 20, 4, 2)) {
			t.Errorf("class %s: one seed must give one book, and another seed another", class)
		}
	}
}

func TestImpossibleRequestsAreExplained(t *testing.T) {
	for _, c := range []struct {
		class             string
		orders, customers int
		want              string
	}{
		{"Z", 5, 5, "choose A, B, T or W"},
		{"A", 0, 1, "cannot draw 0 orders"},
		{"A", MaxOrders + 1, 1, "choose from 1 to 1000000"},
		{"A", 5, 6, "choose from 1 to 5 customers"},
		{"A", 5, 0, "choose from 1 to 5 customers"},
	} {
		if _, err := Book(c.class, c.orders, c.customers, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestExtremesHaveTheirShapes(t *testing.T) {
	holds := map[string]func(*spans) bool{
		"one-due-date":         func(s *spans) bool { return len(s.dueTimes) == 1 && s.processing.total >= 100*s.due.most },
		"one-customer":         func(s *spans) bool { return len(s.ordersOf) == 1 && len(s.dueTimes) == 5000 },
		"one-order-each":       func(s *spans) bool { return float64(len(s.ordersOf)) == s.due.count },
		"all-alike":            func(s *spans) bool { return len(s.dueTimes) == 1 && s.markup.least == s.markup.most },
		"no-setup-or-delivery": func(s *spans) bool { return s.setup.most == 0 && s.delivery.most == 0 },
		"near-limits": func(s *spans) bool {
			work := s.processing.total + s.setupPerOrder.total
			return work > 3e12 && work < 4e12 && s.penalty.total > 2e12 && s.penalty.total < 4e12
		},
	}
	for _, extreme := range Extremes() {
		if !holds[extreme.Name](measure(extreme.Book())) {
			t.Errorf("%s lacks its shape", extreme.Name)
		}
	}
}

func TestTheSizesAreThePapers(t *testing.T) {
	sizes := PaperSizes()
	if len(sizes)*BooksPerSize != 600 || sizes[0] != (Size{"A", 5, 5}) || sizes[29] != (Size{"B", 25, 25}) {
		t.Errorf("got %v", sizes)
	}
}
