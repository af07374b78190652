package planner

import (
	"context"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/seeds"
)

// bookOf writes a problem as a book in tenths of an hour and in cents.
func bookOf(p *model.Problem) *OrderBook {
	const tick, coin = Hour / 10, MoneyUnit / 100
	book := &OrderBook{Unit: Hours}
	for _, c := range p.Customers {
		book.Customers = append(book.Customers, Customer{SetupTime: Duration(c.Setup) * tick, DeliveryCost: Money(c.Delivery) * coin})
	}
	for _, o := range p.Orders {
		book.Orders = append(book.Orders, Order{
			Customer: o.Customer, ProcessingTime: Duration(o.Processing) * tick, MustBeOnTime: o.Promised,
			Due: Due{Kind: DueAfter, After: Duration(o.Due) * tick}, LatePenalty: Money(o.Penalty) * coin,
		})
	}
	return book
}

func mustSolve(t *testing.T, book *OrderBook, opt Options) *Schedule {
	t.Helper()
	s, err := Solve(t.Context(), book, opt)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func reasonsOf(book *OrderBook, s *Schedule) map[string]string {
	reasons := map[string]string{}
	for _, batch := range s.Batches {
		for _, order := range batch.Orders {
			if order.Charged || order.Reason != "" {
				reasons[book.Orders[order.Order].ID] = order.Reason
			}
		}
	}
	return reasons
}

func TestBooksAgreeWithEnumeration(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range seeds.Count(600) {
		p := modeltest.Random(seed, 7)
		if seed%3 == 0 {
			modeltest.Promise(p, seed, 5)
		}
		book := bookOf(p)
		separate, feasible := modeltest.Optimum(p)
		shared, _ := modeltest.Optimum(p.Under(model.Shared))
		for rule, optimum := range map[LateRule]int64{Separate: separate, Shared: shared} {
			want := Money(optimum) * MoneyUnit / 100
			s, err := Solve(t.Context(), book, Options{LateOrders: rule})
			if !feasible {
				if err == nil || !strings.Contains(err.Error(), "impossible") {
					t.Fatalf("seed %d: the promises clash, but the error is %v", seed, err)
				}
				continue
			}
			if err != nil || s.TotalCost != want || s.Status != Optimal {
				t.Fatalf("seed %d, %s: got %+v, %v; enumeration gives %s", seed, rule, s, err, want)
			}
			if saves := Money(optimum-shared) * MoneyUnit / 100; s.SharingSaves != saves {
				t.Fatalf("seed %d, %s: sharing saves %s, not %s", seed, rule, saves, s.SharingSaves)
			}
			for _, reason := range reasonsOf(book, s) {
				if reason == "" {
					t.Fatalf("seed %d, %s: a late order has no reason", seed, rule)
				}
			}
			cut, err := Solve(ended, book, Options{LateOrders: rule})
			if err != nil && strings.Contains(err.Error(), "in the time given") {
				continue
			}
			if err != nil || !cut.Interrupted || cut.LowerBound > want || cut.TotalCost < want {
				t.Fatalf("seed %d, %s: cut short it gives %+v, %v; enumeration gives %s", seed, rule, cut, err, want)
			}
		}
	}
}

// hoursBook has one customer with a delivery cost of 50 and no setup.
func hoursBook(orders ...Order) *OrderBook {
	return &OrderBook{Unit: Hours, Currency: "€", Customers: []Customer{{Name: "Alder", DeliveryCost: 50 * MoneyUnit}}, Orders: orders}
}

func hoursOrder(id string, hours, due Duration, penalty Money) Order {
	return Order{ID: id, ProcessingTime: hours * Hour, Due: Due{Kind: DueAfter, After: due * Hour}, LatePenalty: penalty * MoneyUnit}
}

func TestReasonsInWords(t *testing.T) {
	book := hoursBook(
		hoursOrder("overdue", 1, -1, 10), hoursOrder("long", 3, 2, 10), hoursOrder("dear", 4, 4, 500),
		hoursOrder("cheaper", 4, 4, 200), hoursOrder("slight", 1, 100, 5),
	)
	want := map[string]string{
		"overdue": "It was overdue before the start.",
		"long":    "It cannot be ready in time even if made first: that lacks 1 h of machine time.",
		"cheaper": "The machine is full: making it on time would add €300 and push out order dear.",
		"slight":  "It is late only to save a delivery: it can be on time with nobody pushed out, but that would add €45.",
	}
	s := mustSolve(t, book, Options{})
	if got := reasonsOf(book, s); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
	if s.Overload == nil || s.Overload.ReadyBy.Elapsed != 4*Hour || s.Overload.Lacking != 7*Hour {
		t.Errorf("overload %+v, want 7 h lacking after 4 h", s.Overload)
	}
	book.Orders[2].MustBeOnTime = true
	if got := reasonsOf(book, mustSolve(t, book, Options{}))["cheaper"]; !strings.Contains(got, "together with the orders that must be") {
		t.Errorf("beside a promise: %q", got)
	}
}

func TestClashNamesOrdersAndShortfall(t *testing.T) {
	book := hoursBook(hoursOrder("A", 3, 4, 1), hoursOrder("B", 1, 40, 1), hoursOrder("C", 2, 4, 1))
	book.Orders[2].Due.After += 15 * Minute
	for j := range book.Orders {
		book.Orders[j].MustBeOnTime = true
	}
	_, err := Solve(t.Context(), book, Options{})
	if want := "orders A and C must be on time, but together that is impossible: one of them would be at least 45 min late"; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestLateBatchesGoShortestPerOrderFirst(t *testing.T) {
	book := hoursBook(hoursOrder("slow", 9, -1, 1), hoursOrder("second", 1, -1, 1), hoursOrder("first", 1, -2, 1))
	book.Customers = append(book.Customers, Customer{Name: "Birch"})
	book.Orders[1].Customer, book.Orders[2].Customer = 1, 1
	var got []string
	for _, batch := range mustSolve(t, book, Options{}).Batches {
		for _, order := range batch.Orders {
			got = append(got, book.Orders[order.Order].ID)
		}
	}
	if want := []string{"first", "second", "slow"}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestAnOrderWithoutDeadlineOrPenaltyIsNeverLate(t *testing.T) {
	book := hoursBook(hoursOrder("overdue", 1, -1, 10), Order{ID: "stock", ProcessingTime: Hour})
	s := mustSolve(t, book, Options{})
	if reasons := reasonsOf(book, s); len(s.Batches) != 1 || len(reasons) != 1 || reasons["overdue"] == "" {
		t.Errorf("%d batches, and the reasons %q", len(s.Batches), reasons)
	}
}

func TestDueOrderCostChargesOnlyWhatIsLate(t *testing.T) {
	s := mustSolve(t, hoursBook(hoursOrder("A", 3, 2, 7), hoursOrder("B", 1, 4, 100), hoursOrder("C", 1, 4, 1000)), Options{})
	if want := (3*50 + 7 + 1000) * MoneyUnit; s.DueOrderCost == nil || *s.DueOrderCost != want {
		t.Errorf("got %v, want %s", s.DueOrderCost, want)
	}
}

func TestDueOrderPullsAPromiseJustFarEnoughForward(t *testing.T) {
	book := hoursBook(hoursOrder("A", 2, 2, 7), hoursOrder("B", 2, 4, 100), hoursOrder("C", 2, 5, 1000))
	book.Orders[2].MustBeOnTime = true
	if s, want := mustSolve(t, book, Options{}), (3*50+100)*MoneyUnit; s.DueOrderCost == nil || *s.DueOrderCost != want {
		t.Errorf("got %v, want %s for the sequence A, C, B", s.DueOrderCost, want)
	}
}

func TestDueOrderKeepsPromisesWheneverShippingAloneCan(t *testing.T) {
	for seed := range seeds.Count(2000) {
		p := modeltest.Random(seed, 7)
		modeltest.Promise(p, seed, 3)
		r, err := newRun(t.Context(), bookOf(p), Options{})
		if err != nil {
			t.Fatal(err)
		}
		can, now := true, int64(0)
		for _, j := range r.dueOrder() {
			if o := p.Orders[j]; o.Promised {
				now += p.Customers[o.Customer].Setup + o.Processing
				can = can && now <= o.Due
			}
		}
		var s Schedule
		r.compare(&s)
		if does := s.DueOrderCost != nil; does != can {
			t.Errorf("seed %d: keeps the promises: %t; made first they are kept: %t", seed, does, can)
		}
	}
}

func TestDatedBook(t *testing.T) {
	march := func(day, hour, minute int) time.Time { return time.Date(2026, 3, day, hour, minute, 0, 0, time.UTC) }
	book := hoursBook(
		Order{ID: "A", ProcessingTime: 3 * Hour, Due: Due{Kind: DueOn, Date: march(9, 0, 0)}, LatePenalty: 900 * MoneyUnit},
		Order{ID: "B", ProcessingTime: 4 * Hour, Due: Due{Kind: DueAt, Date: march(10, 9, 0)}, LatePenalty: 900 * MoneyUnit},
	)
	book.Customers[0].SetupTime, book.Customers[0].TransitDays = Hour, 1
	book.Calendar = &Calendar{
		Start:       march(6, 0, 0), // a Friday
		WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday},
		Shifts:      []Shift{{8 * time.Hour, 12 * time.Hour}, {13 * time.Hour, 17 * time.Hour}},
		CutOff:      15 * time.Hour,
	}
	s := mustSolve(t, book, Options{})
	if len(s.Batches) != 2 || s.LatePenalty != 0 {
		t.Fatalf("got %+v", s)
	}
	a, b := s.Batches[0], s.Batches[1]
	got := []time.Time{a.Start.Clock, a.Ready.Clock, a.Deadline.Clock, a.Arrival, b.Start.Clock, b.Ready.Clock, b.Deadline.Clock}
	want := []time.Time{march(6, 8, 0), march(6, 12, 0), march(6, 15, 0), march(9, 12, 0), march(6, 13, 0), march(9, 9, 0), march(9, 9, 0)}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestEdgesOfTheLimits(t *testing.T) {
	if s := mustSolve(t, &OrderBook{}, Options{LateOrders: Shared}); s.Status != Optimal || len(s.Batches) != 0 {
		t.Errorf("an empty book gives %+v", s)
	}
	book := hoursBook(hoursOrder("A", 0, 0, 0), hoursOrder("B", 0, 0, 0), hoursOrder("C", 0, 0, 0))
	for j := range book.Orders {
		book.Orders[j].ProcessingTime, book.Orders[j].LatePenalty = maxTotalTime/4+Duration(j), maxTotalCost/4+Money(j)
		book.Orders[j].Due.After = maxTotalTime/2 + 3
	}
	book.Customers[0].DeliveryCost = 1
	if s := mustSolve(t, book, Options{}); s.TotalCost != maxTotalCost/4+2 || s.Status != Optimal {
		t.Errorf("near the limits: %s, %s", s.TotalCost, s.Status)
	}
	book.Orders[0].LatePenalty = math.MaxInt64
	if err := book.Validate(); err == nil || !strings.Contains(err.Error(), "add up to more than") {
		t.Errorf("past the limits: %v", err)
	}
}

func TestMethodsSayWhatTheyDoNotCover(t *testing.T) {
	book := hoursBook(hoursOrder("A", 1, 1, 1))
	for _, method := range []Method{Heuristic, Paper, DynamicProgram} {
		book.Orders[0].MustBeOnTime = false
		if _, err := Solve(t.Context(), book, Options{Method: method, LateOrders: Shared}); err == nil || !strings.Contains(err.Error(), "shared rule") {
			t.Errorf("%s, shared: %v", method, err)
		}
		book.Orders[0].MustBeOnTime = true
		if _, err := Solve(t.Context(), book, Options{Method: method}); err == nil || !strings.Contains(err.Error(), "must be on time") {
			t.Errorf("%s, promised: %v", method, err)
		}
	}
}

func TestMoneyIsWrittenExactly(t *testing.T) {
	for m, want := range map[Money]string{0: "0", 10 * MoneyUnit: "10", 12_500_000: "12.5", -50_000: "-0.05", 1: "0.000001"} {
		if got := m.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
