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
		days := newWorkingDays(book.Calendar)
		for _, batch := range schedule.Batches {
			for _, order := range batch.Orders {
				if _, clock := days.at(days.gone + order.Start.Elapsed); !clock.Equal(order.Start.Clock) {
					t.Fatalf("seed %d: the ruler says %v, the schedule %v", seed, clock, order.Start.Clock)
				}
			}
		}
		end := schedule.Batches[len(schedule.Batches)-1].Ready.Elapsed
		r := newRuler(book.Calendar, end)
		if length := r.step * planner.Duration(len(r.labels)); len(r.labels) > 16 || length < r.lead+end || length-r.step >= r.lead+end {
			t.Errorf("seed %d: the ruler %+v does not fit a plan that ends at %d", seed, r, end)
		}
	}
}

func TestRulerSkipsDaysOff(t *testing.T) {
	friday := time.Date(2026, 3, 6, 15, 0, 0, 0, time.UTC)
	r := newRuler(&planner.Calendar{
		Start: friday, WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Friday},
		Shifts: []planner.Shift{{From: 8 * time.Hour, To: 16 * time.Hour}}, Holidays: []time.Time{friday.AddDate(0, 0, 3)},
	}, 17*planner.Hour)
	if want := []string{"Fri 6 Mar", "Tue 10 Mar", "Wed 11 Mar"}; !slices.Equal(r.labels, want) || r.lead != 7*planner.Hour {
		t.Errorf("got %+v, want %q after 7 hours", r, want)
	}
}
