package timeline

import (
	"math/rand/v2"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// unevenBook has machines with hours of their own, and orders from a minute to days long.
func unevenBook(seed uint64) *planner.OrderBook {
	random := rand.New(rand.NewPCG(seed, 0))
	start := time.Date(2026, 3, 2+random.IntN(7), random.IntN(24), 0, 0, 0, time.UTC)
	shifts := [][]planner.Shift{nil, {{From: 22 * time.Hour, To: 30 * time.Hour}}, {{From: 0, To: 24 * time.Hour}}}
	book := &planner.OrderBook{Customers: []planner.Customer{{Name: "A", SetupTime: 10 * planner.Minute}}, Unit: planner.Hours}
	book.Machines = make([]planner.Machine, 2+random.IntN(3))
	if seed%4 > 0 {
		book.Calendar = &planner.Calendar{
			Start: start, WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Friday}, Shifts: []planner.Shift{{From: 8 * time.Hour, To: 16 * time.Hour}},
			WeekdayShifts: map[time.Weekday][]planner.Shift{time.Saturday: {{From: 8 * time.Hour, To: 11 * time.Hour}}},
			Exceptions:    []planner.Exception{{Date: start.AddDate(0, 0, 3), Until: start.AddDate(0, 0, 5)}},
		}
	}
	for m := range book.Machines {
		if book.Machines[m].Name = string(rune('A' + m)); book.Calendar != nil {
			book.Machines[m].Shifts = shifts[random.IntN(3)]
		}
	}
	for range 1 + random.IntN(15) {
		book.Orders = append(book.Orders, planner.Order{
			Machine: random.IntN(len(book.Machines)), ProcessingTime: planner.Duration(1+random.IntN(1<<random.IntN(12))) * planner.Minute,
			Due: planner.Due{Kind: planner.DueAfter, After: planner.Duration(random.IntN(20)) * planner.Hour}, LatePenalty: planner.MoneyUnit,
		})
	}
	return book
}

func TestLanesShowLatenessWhereItIsAndNowhereElse(t *testing.T) {
	for seed := range uint64(200) {
		book := unevenBook(seed)
		schedule, err := planner.Solve(t.Context(), book, planner.Options{Method: planner.Heuristic, SkipAdvice: true})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		d := newDrawing(&page.Sheet{}, book, schedule)
		d.lanes()
		slots := len(d.sheet.Columns) - laneColumns
		for _, line := range d.lines {
			lane, mayBeRed := d.paint(line, slots), make([]bool, slots)
			for step := range line.Steps(book) {
				if step.Task != show.Make || !step.Order.Missed {
					continue
				}
				from, to := d.scale.place(step.From), d.scale.place(step.To)
				first, shown := min(d.slotAt(from, slots), slots-1), false
				for i := first; i < max(d.slotAt(to, slots), first+1); i++ {
					mayBeRed[i], shown = true, shown || lane[i].color == page.Rust
				}
				if !shown || from < 0 || to < from || to > d.scale.length() {
					t.Fatalf("seed %d: the late order %d, from %d to %d of %d, is not shown", seed, step.Order.Order, from, to, d.scale.length())
				}
			}
			for i, slot := range lane {
				if slot.color == page.Rust && !mayBeRed[i] {
					t.Fatalf("seed %d: slot %d of machine %s is red", seed, i, line.Name)
				}
			}
		}
	}
}
