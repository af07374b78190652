package planner

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
)

// march returns a moment of March 2026, whose 2nd is a Monday.
func march(day, hour int) time.Time { return time.Date(2026, 3, day, hour, 0, 0, 0, time.UTC) }

func hours(from, to int) []Shift {
	return []Shift{{time.Duration(from) * time.Hour, time.Duration(to) * time.Hour}}
}

// datedBook works Mon-Fri, 08:00-16:00, for one customer with a delivery cost of 50.
func datedBook(orders ...Order) *OrderBook {
	book := hoursBook(orders...)
	book.Calendar = &Calendar{Start: march(2, 8), WorkingDays: []time.Weekday{1, 2, 3, 4, 5}, Shifts: hours(8, 16)}
	return book
}

func datedOrder(id string, hours Duration, day int, penalty Money) Order {
	return Order{ID: id, ProcessingTime: hours * Hour, Due: Due{Kind: DueOn, Date: march(day, 0)}, LatePenalty: penalty * MoneyUnit}
}

// randomShop returns a small dated book, in which each thing that a book can have is there or not.
func randomShop(seed uint64, orders int) *OrderBook {
	rng := rand.New(rand.NewPCG(seed, 7))
	some := func() int { return rng.IntN(3) / 2 }
	book := datedBook()
	c := book.Calendar
	c.CutOff = time.Duration(some()*(10+rng.IntN(8))) * time.Hour
	c.WeekdayShifts = []map[time.Weekday][]Shift{nil, {time.Friday: hours(8, 13), time.Wednesday: nil}}[some()]
	c.Exceptions = []Exception{{Date: march(3+rng.IntN(3), 0)}, {Date: march(7, 0), Shifts: hours(8, 12)}}[:2*some()]
	book.Machines = []Machine{{Name: "A"}, {Name: "B", Shifts: hours(22, 30), FreeFrom: march(2+rng.IntN(2), 0)}}[:2*some()]
	book.Customers = nil
	trucks, perDay, perHour, material, families, setups, choice, numbered := some(), some(), some()*some(), some(), some(), some(), some(), some()
	for range 2 {
		book.Customers = append(book.Customers, Customer{
			SetupTime: Duration(rng.IntN(3)) * 30 * Minute, DeliveryCost: Money(rng.IntN(4)) * 20 * MoneyUnit, TransitDays: some(),
			TruckSize: Load(trucks * 4), DeliveryDays: [7]bool{time.Tuesday: some() > 0, time.Friday: some() > 0},
		})
	}
	for j := range orders {
		o := datedOrder(strconv.Itoa(j), Duration(1+rng.IntN(9)), 1+rng.IntN(9), Money(rng.IntN(9)*10))
		o.Customer, o.Machine, o.Load = rng.IntN(2), rng.IntN(max(len(book.Machines), 1)), Load(rng.IntN(5))
		o.Due = []Due{o.Due, o.Due, o.Due, {Kind: DueAt, Date: o.Due.Date.Add(11 * time.Hour)}, {Kind: DueAfter, After: 12 * Hour}, {}}[rng.IntN(6)]
		o.PenaltyPerDay, o.PenaltyPerHour = Money(perDay*rng.IntN(20))*MoneyUnit, Money(perHour*rng.IntN(3))*MoneyUnit/2
		o.Family, o.SetupTime = []string{"", "red", "blue"}[families*rng.IntN(3)], Duration(setups*rng.IntN(3))*Hour
		o.FixedSequence = numbered * some() * (1 + rng.IntN(3))
		if material*some() > 0 {
			o.Earliest = Earliest{Date: march(2+rng.IntN(5), 10), Timed: some() > 0}
		}
		if choice > 0 && len(book.Machines) > 0 {
			book.Alternatives = append(book.Alternatives, Alternative{Order: j, Machine: 1 - o.Machine, ProcessingTime: 4 * Hour})
		}
		book.Orders = append(book.Orders, o)
	}
	book.Changeovers = []Changeover{{From: "red", To: "blue", Time: 3 * Hour}, {To: "red", Time: 45 * Minute}}[:2*families*some()]
	if some()*some() > 0 {
		book.MostDaysEarly = new(3)
	}
	if some()*some() > 0 {
		book.Frozen = []FrozenBatch{{Machine: book.Orders[1].Machine, Orders: []int{1}}, {Machine: book.Orders[0].Machine, Orders: []int{0}}}
	}
	return book
}

// The timetable counts from the book and the calendar, and the enumeration from the translation.
func TestShopsAgreeWithEnumeration(t *testing.T) {
	for seed := range seeds.Count(250) {
		book := randomShop(seed, 5)
		translated, err := translate(book, Shared)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		least, visits := maxTotalCost, 0
		shoptest.EachPlan(translated.problem, func(plan shop.Plan, count shop.Count) {
			if least, visits = min(least, translated.money(count.Total())), visits+1; visits%23 == 1 {
				if _, err := translated.timetable(plan); err != nil {
					t.Fatalf("seed %d, plan %v: %v", seed, plan, err)
				}
			}
		})
		s := mustSolve(t, book, Options{LateOrders: Shared})
		if s.TotalCost != least || s.Status != Optimal {
			t.Fatalf("seed %d: %s, %s; enumeration gives %s", seed, s.TotalCost, s.Status, least)
		}
		for name, cost := range map[string]*Money{"due order": s.DueOrderCost, "daily batches": s.DailyBatchCost, "HA": s.HeuristicCost} {
			if (cost == nil) != (name == "HA" && len(book.features()) > 0) || cost != nil && *cost < least {
				t.Fatalf("seed %d: %s costs %v, and the cheapest plan %s", seed, name, cost, least)
			}
		}
		if s.FreeCost != nil {
			if free := mustSolve(t, book.unfixed(), Options{LateOrders: Shared}); *s.FreeCost != free.TotalCost {
				t.Fatalf("seed %d: with nothing fixed it costs %s, not %s", seed, free.TotalCost, s.FreeCost)
			}
		}
		if separate := mustSolve(t, book, Options{}); separate.LateOrders == Separate && separate.TotalCost-separate.SharingSaves != least {
			t.Fatalf("seed %d: separate costs %s and sharing saves %s, but it costs %s", seed, separate.TotalCost, separate.SharingSaves, least)
		}
		checkClocks(t, seed, book, s)
	}
}

// checkClocks confirms that each machine's times only go forward, and that nothing starts before its material is there.
func checkClocks(t *testing.T, seed uint64, book *OrderBook, s *Schedule) {
	t.Helper()
	moments := map[int][]time.Time{}
	for _, b := range s.Batches {
		moments[b.Machine] = append(moments[b.Machine], b.Start.Clock, b.SetupDone.Clock)
		for _, o := range b.Orders {
			moments[b.Machine] = append(moments[b.Machine], o.ChangeoverStart.Clock, o.ChangeoverDone.Clock, o.Start.Clock, o.Finish.Clock)
			earliest := book.Orders[o.Order].Earliest
			if !earliest.Timed {
				earliest.Date = earliest.Date.Truncate(24 * time.Hour)
			}
			if o.Start.Clock.Before(earliest.Date) || o.Charged == (o.Reason == "") {
				t.Fatalf("seed %d: %+v, with its material on %v", seed, o, earliest.Date)
			}
		}
		if !slices.IsSortedFunc(append(moments[b.Machine], b.Ready.Clock, b.Leaves, b.Arrival), time.Time.Compare) {
			t.Fatalf("seed %d: time goes back in %+v", seed, b)
		}
	}
}

func TestOvertimePastedBackSavesThatMuch(t *testing.T) {
	advised := 0
	for seed := range seeds.Count(150) {
		book := randomShop(seed, 7)
		s := mustSolve(t, book, Options{})
		if s.Overtime == nil {
			continue
		}
		advised++
		after := mustSolve(t, book.with(s.Overtime.Days), Options{SkipAdvice: true})
		if s.TotalCost-after.TotalCost != s.Overtime.Saves || s.Overtime.Added <= 0 {
			t.Fatalf("seed %d: %+v, but the cost goes from %s to %s", seed, s.Overtime, s.TotalCost, after.TotalCost)
		}
	}
	if advised < 30 && !testing.Short() {
		t.Errorf("overtime is advised for only %d books", advised)
	}
}

func TestOvertimeIsTheLeastThatHelps(t *testing.T) {
	s := mustSolve(t, datedBook(datedOrder("A", 17, 3, 500)), Options{})
	want := &Overtime{Days: []OvertimeDay{{Date: march(3, 0), Shifts: hours(8, 17), Machine: -1}}, Added: Hour, Saves: 500 * MoneyUnit, Rescues: []int{0}}
	if !reflect.DeepEqual(s.Overtime, want) {
		t.Errorf("got %+v", s.Overtime)
	}
}

func sequenceOf(book *OrderBook, s *Schedule) string {
	var batches []string
	for _, batch := range s.Batches {
		var ids string
		for _, order := range batch.Orders {
			ids += book.Orders[order.Order].ID
		}
		batches = append(batches, ids)
	}
	return strings.Join(batches, " ")
}

func TestAnOverdueOrderGoesFirstWhereThatIsFree(t *testing.T) {
	for _, rule := range []LateRule{Separate, Shared} {
		book := datedBook(datedOrder("B", 80, 120, 100), datedOrder("A", 1, -1, 100))
		book.Customers[0].DeliveryCost = 0
		if s := mustSolve(t, book, Options{LateOrders: rule}); sequenceOf(book, s) != "A B" || s.TotalCost != 100*MoneyUnit {
			t.Errorf("%s: %s for %s", rule, sequenceOf(book, s), s.TotalCost)
		}
	}
}

func TestNumberedOrdersGoBeforeFrozenOnes(t *testing.T) {
	book := datedBook(datedOrder("A", 4, 2, 100), datedOrder("B", 4, 20, 100), datedOrder("C", 4, 20, 100), datedOrder("D", 1, 20, 100), datedOrder("E", 1, 20, 100))
	book.Frozen = []FrozenBatch{{Orders: []int{2, 3, 1}}}
	s := mustSolve(t, book, Options{})
	if got := sequenceOf(book, s); !strings.HasPrefix(got, "CDB ") || !s.Batches[0].Frozen || s.LateOrders != Separate || *s.FreeCost != 100*MoneyUnit {
		t.Errorf("frozen: %s under %s, and free for %s", got, s.LateOrders, s.FreeCost)
	}
	book.Orders[3].FixedSequence = 1
	for opt, want := range map[struct {
		rule   LateRule
		method Method
	}]string{{Separate, Auto}: "D CB A E", {Separate, Paper}: "D CB A E", {Shared, Auto}: "D CB AE"} {
		s := mustSolve(t, book, Options{LateOrders: opt.rule, Method: opt.method})
		if got := sequenceOf(book, s); got != want || s.LateOrders != opt.rule || s.Status != Optimal {
			t.Errorf("with a rush order, %v: %s, %s under %s", opt, got, s.Status, s.LateOrders)
		}
	}
	book.Orders[0].MustBeOnTime = true
	_, err := Solve(t.Context(), book, Options{})
	if want := `order A must be on time, but "Fixed sequence" puts order D first and "Frozen days" keeps orders C and B in place, which makes that impossible by at least 5 h`; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("with a promise: %v", err)
	}
}

func TestReasonsOfAShopInWords(t *testing.T) {
	book := datedBook(datedOrder("material", 4, 4, 10), datedOrder("truck", 1, 2, 10), datedOrder("service", 1, 3, 10))
	book.Orders[0].Earliest.Date = march(5, 0)
	book.Customers = append(book.Customers, Customer{DeliveryDays: [7]bool{time.Friday: true}})
	book.Machines = []Machine{{Name: "L1"}, {Name: "L2", FreeFrom: march(4, 12)}}
	book.Orders[1].Customer, book.Orders[2].Machine = 1, 1
	book.Orders = append(book.Orders, datedOrder("road", 1, 2, 10), datedOrder("road and truck", 1, 3, 10))
	book.Customers = append(book.Customers, Customer{TransitDays: 1}, Customer{TransitDays: 1, DeliveryDays: [7]bool{time.Tuesday: true}})
	book.Orders[3].Customer, book.Orders[4].Customer = 2, 3
	want := map[string]string{
		"road":           "It was overdue before the start, allowing for its days in transit.",
		"road and truck": "The last truck that gets it there in time left before the start.",
		"material":       "Its material comes on Thu 5 Mar 2026, too late to have it ready in time: that lacks 4 h of machine time.",
		"truck":          "The last truck that gets it there in time left before the start.",
		"service":        "Its machine is free only from Wed 4 Mar 2026 at 12:00, which is too late for it.",
	}
	if got := reasonsOf(book, mustSolve(t, book, Options{})); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestWarnings(t *testing.T) {
	flat := datedBook(datedOrder("A", 80, 2, 10))
	rated := datedBook(flat.Orders[0])
	rated.Orders[0].PenaltyPerDay = MoneyUnit
	for _, c := range []struct {
		book *OrderBook
		opt  Options
		cost Money
		want string
	}{
		{flat, Options{}, 60, `order A is 11 days late; set "Default penalty per day"`},
		{rated, Options{}, 71, ""},
		{rated, Options{LateOrders: Separate}, 71, `the rule "separate" does not apply to a book with penalties per day or hour`},
		{rated, Options{Method: Paper}, 60, "method paper does not cover penalties per day or hour"},
	} {
		s := mustSolve(t, c.book, c.opt)
		if got := strings.Join(s.Warnings, "\n"); !strings.HasPrefix(got, c.want) || (got == "") != (c.want == "") || s.TotalCost != c.cost*MoneyUnit {
			t.Errorf("%+v: %s, and the warnings %q", c.opt, s.TotalCost, got)
		}
	}
}

func TestAClashIsMeasuredInTheBooksOwnTimes(t *testing.T) {
	book := hoursBook(hoursOrder("a", 10, 19, 1), hoursOrder("b", 20, 20, 1))
	book.Orders[0].MustBeOnTime, book.Orders[1].MustBeOnTime = true, true
	if _, err := Solve(t.Context(), book, Options{}); err == nil || !strings.Contains(err.Error(), "at least 10 h late") {
		t.Errorf("got %v", err)
	}
}

func TestNobodyIsLateOrPushedOutForNothing(t *testing.T) {
	book := hoursBook(hoursOrder("a", 55, 74, 9), hoursOrder("b", 11, 111, 2), hoursOrder("c", 12, 74, 0), hoursOrder("d", 50, 185, 5))
	book.Customers[0].DeliveryCost, book.Orders[3].MustBeOnTime = 9*MoneyUnit, true
	if reasons := reasonsOf(book, mustSolve(t, book, Options{})); len(reasons) > 0 {
		t.Errorf("all can be on time at the same cost: %q", reasons)
	}
	book = hoursBook(hoursOrder("a", 30, 50, 7), hoursOrder("b", 10, 75, 9), hoursOrder("c", 20, 50, 3), hoursOrder("d", 20, 75, 3))
	book.Customers[0].DeliveryCost = 4 * MoneyUnit
	for id, reason := range reasonsOf(book, mustSolve(t, book, Options{})) {
		if strings.Contains(reason, "push out order a") {
			t.Errorf("order %s: %s", id, reason)
		}
	}
	book = datedBook(datedOrder("A", 4, 3, 500), datedOrder("C", 8, 27, 500), datedOrder("B", 6, 3, 50))
	book.Customers, book.Orders[2].Customer = []Customer{{DeliveryCost: 100 * MoneyUnit}, {DeliveryCost: 100 * MoneyUnit}}, 1
	if got := reasonsOf(book, mustSolve(t, book, Options{}))["B"]; got != "It is late only to save a delivery: it can be on time with nobody pushed out, but that would add €50." {
		t.Errorf("order B: %s", got)
	}
}

func TestLargeAmountsWithDecimals(t *testing.T) {
	for seed := range seeds.Count(6) {
		rng, book := rand.New(rand.NewPCG(seed, 1)), hoursBook()
		book.Customers[0] = Customer{SetupTime: 10 * Hour, DeliveryCost: 500_000_000 * MoneyUnit}
		for j := range 120 {
			book.Orders = append(book.Orders, hoursOrder(strconv.Itoa(j), Duration(1+rng.IntN(50)), Duration(1+rng.IntN(2000)), 0))
			book.Orders[j].LatePenalty = Money(1+rng.Int64N(6e9)) * MoneyUnit / 3
		}
		if s := mustSolve(t, book, Options{SkipAdvice: true}); s.LowerBound > s.TotalCost || s.LowerBound < s.TotalCost/100*99 {
			t.Errorf("seed %d: it costs %s, and the bound is %s", seed, s.TotalCost, s.LowerBound)
		}
	}
}

// BenchmarkCalendar translates and lays out 100,000 orders over ten years.
func BenchmarkCalendar(b *testing.B) {
	for _, exceptions := range []int{0, 1000} {
		book, plan := datedBook(), shop.Plan{nil}
		for j := range 100_000 {
			book.Orders = append(book.Orders, Order{ProcessingTime: 12 * Minute, Due: Due{Kind: DueOn, Date: march(2+j*3650/100_000, 0)}})
			plan[0] = append(plan[0], shop.Batch{Orders: []int{j}})
		}
		for i := range exceptions {
			book.Calendar.Exceptions = append(book.Calendar.Exceptions, Exception{Date: march(3+i*3650/exceptions, 0), Shifts: hours(8, 12+i%7)})
		}
		book.Calendar.CutOff, book.Customers[0].TransitDays = 15*time.Hour, 2
		b.Run(strconv.Itoa(exceptions)+" exceptions", func(b *testing.B) {
			for b.Loop() {
				t, err := translate(book, Shared)
				if err == nil {
					_, err = t.timetable(plan)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
