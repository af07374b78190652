package timeline

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"batchplan/planner"
)

// The ruler walks the calendar itself, and must agree with the schedule's clock.
func TestWorkingDaysAgreeWithTheSchedule(t *testing.T) {
	shifts := [][]planner.Shift{
		{{From: 13 * time.Hour, To: 17 * time.Hour}, {From: 8 * time.Hour, To: 12 * time.Hour}},
		{{From: 22 * time.Hour, To: 30 * time.Hour}},
		{{From: 0, To: 24 * time.Hour}},
	}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		start := time.Date(2026, 3, 1, 0, 10*random.IntN(1008), 0, 0, time.FixedZone("", 3600*random.IntN(10)))
		book := &planner.OrderBook{Customers: []planner.Customer{{Name: "A"}}, Calendar: &planner.Calendar{
			Start: start, Shifts: shifts[seed%3], Holidays: []time.Time{start.AddDate(0, 0, random.IntN(5))},
			WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Thursday, time.Saturday}[:1+random.IntN(4)],
		}}
		for range 1 + random.IntN(12) {
			book.Orders = append(book.Orders, planner.Order{ProcessingTime: planner.Duration(1+random.IntN(1<<(seed%12))) * 10 * planner.Minute})
		}
		schedule, err := planner.Solve(t.Context(), book, planner.Options{Method: planner.Heuristic})
		if err != nil {
			t.Fatal(err)
		}
		first, end := schedule.Batches[0].Start, schedule.Batches[len(schedule.Batches)-1].Ready
		r := newRuler(book, first, end)
		lead := r.place(first)
		for _, batch := range schedule.Batches {
			for _, order := range batch.Orders {
				if _, clock := r.days.at(r.left + lead + order.Start.Elapsed); !clock.Equal(order.Start.Clock) {
					t.Fatalf("seed %d: the ruler says %v, the schedule %v", seed, clock, order.Start.Clock)
				}
				if got := r.place(order.Finish) - lead; got != order.Finish.Elapsed {
					t.Fatalf("seed %d: %v is placed at %d, not %d", seed, order.Finish.Clock, got, order.Finish.Elapsed)
				}
			}
		}
		if len(r.labels) > 16 || r.length() < r.place(end) || r.length()-r.step >= r.place(end) {
			t.Errorf("seed %d: the ruler %+v does not fit a plan that ends at %v", seed, r, end)
		}
	}
}

func TestRulerHasTheDaysAndHoursOfEveryMachine(t *testing.T) {
	at := func(day, hour int) planner.Moment {
		return planner.Moment{Clock: time.Date(2026, 3, day, hour, 0, 0, 0, time.UTC)}
	}
	hours := func(from, to int) []planner.Shift {
		return []planner.Shift{{From: time.Duration(from) * time.Hour, To: time.Duration(to) * time.Hour}}
	}
	book := &planner.OrderBook{Calendar: &planner.Calendar{
		WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Friday},
		Shifts:      hours(8, 16), Holidays: []time.Time{at(9, 0).Clock},
	}}
	friday, wednesday := at(6, 15), at(11, 16)
	r := newRuler(book, friday, wednesday)
	if want := []string{"Fri 6 Mar", "Tue 10 Mar", "Wed 11 Mar"}; !slices.Equal(r.labels, want) || r.place(friday) != 7*planner.Hour {
		t.Errorf("got %+v, want %q after 7 hours", r, want)
	}

	book.Calendar.Exceptions = []planner.Exception{{Date: at(10, 0).Clock}}
	book.Machines = []planner.Machine{{}, {Shifts: hours(22, 33), Exceptions: []planner.Exception{{Date: at(7, 0).Clock, Shifts: hours(8, 12)}}}}
	r = newRuler(book, friday, wednesday)
	if want := []string{"Fri 6 Mar", "Sat 7 Mar", "Wed 11 Mar"}; !slices.Equal(r.labels, want) || r.step != 18*planner.Hour {
		t.Errorf("got %+v, want %q of 18 hours", r, want)
	}
}
