package experiment

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"batchplan/internal/generate"
	"batchplan/planner"
)

func schedule(method planner.Method, bound, cost planner.Money, milliseconds int) *planner.Schedule {
	s := &planner.Schedule{
		Method: method, Status: planner.Feasible, SearchTime: time.Duration(milliseconds) * time.Millisecond,
		LowerBound: bound * planner.MoneyUnit, TotalCost: cost * planner.MoneyUnit,
	}
	if bound == cost {
		s.Status = planner.Optimal
	}
	return s
}

// threeBooks has the heuristic optimal on one book and 50% over on another,
// and a third that nothing proves.
func threeBooks(t *testing.T) Results {
	t.Helper()
	row := newRow(generate.Size{Class: "A", Orders: 10, Customers: 5})
	for _, book := range [][]*planner.Schedule{
		{schedule(planner.Heuristic, 5, 10, 1), schedule(planner.Paper, 10, 10, 10)},
		{schedule(planner.Heuristic, 5, 30, 2), schedule(planner.Paper, 20, 20, 20)},
		{schedule(planner.Heuristic, 5, 90, 3), schedule(planner.Paper, 40, 90, 3000)},
	} {
		if err := row.add(book); err != nil {
			t.Fatal(err)
		}
	}
	design := Design{Methods: []planner.Method{planner.Heuristic, planner.Paper}, TimeLimit: 3 * time.Second, FirstSeed: 1}
	return Results{Design: design, Rows: []Row{row}}
}

func TestTextShowsCountsTimesAndErrors(t *testing.T) {
	const want = `Class A (the paper's Table 2)

            | Solved | Mean time (ms) | HA error (%)
  n K Books | HA B&B |     HA     B&B |   mean worst
 10 5     3 |  1   2 |   2.00 1010.00 |  25.00 50.00
all       3 |  1   2 |   2.00 1010.00 |  25.00 50.00

Solved: HA 33.33%, B&B 66.67%
`
	if got := threeBooks(t).Text(); !strings.HasPrefix(got, want) || !strings.Contains(got, "method: 3s.") {
		t.Errorf("got:\n%s\nwant it to start with:\n%s", got, want)
	}
}

func TestMethodsThatContradictEachOtherAreAnError(t *testing.T) {
	row := newRow(generate.Size{})
	if err := row.add([]*planner.Schedule{schedule(planner.Paper, 10, 10, 1), schedule(planner.Auto, 9, 9, 1)}); err == nil {
		t.Error("two different optima went unnoticed")
	}
}

func TestExactMethodsSolveAllSmallBooks(t *testing.T) {
	sizes := generate.PaperSizes()
	sizes = []generate.Size{sizes[0], sizes[1], sizes[19]}
	results, err := Run(t.Context(), Design{Sizes: sizes, Methods: Methods(), Books: 5, FirstSeed: 1})
	if err != nil {
		t.Fatal(err)
	}
	classes := results.Classes()
	if len(classes) != 2 || classes[0].Total.Books != 10 || classes[1].Total.Books != 5 {
		t.Fatalf("got %+v", classes)
	}
	for _, row := range results.Rows {
		for _, method := range []planner.Method{planner.Paper, planner.DynamicProgram, planner.Auto} {
			if row.Solved[method] != 5 || len(row.Errors) != 5 {
				t.Errorf("%v: %s solved %d of 5", row.Size, method, row.Solved[method])
			}
		}
	}
}

func TestAnInterruptedRunKeepsItsFinishedBooks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	results, err := Run(ctx, Design{Sizes: generate.PaperSizes(), Methods: Methods(), Books: 3, FirstSeed: 7, Starting: func(book string) {
		if book == "A-10-5-8" {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || len(results.Rows) != 2 || results.Rows[0].Books != 3 || results.Rows[1].Books != 1 {
		t.Errorf("got %+v, %v", results.Rows, err)
	}
}
