package report

import (
	"strings"
	"testing"
	"time"

	"batchplan/internal/run"
	"batchplan/planner"
	"batchplan/xlsx"
)

// twoMachines is a plan with one late order, on the machine that starts later and finishes last.
func twoMachines() run.Sheet {
	const euro = planner.MoneyUnit
	at := func(day, hour int) planner.Moment {
		return planner.Moment{Clock: time.Date(2026, 3, day, hour, 0, 0, 0, time.UTC)}
	}
	return run.Sheet{
		Sheet: xlsx.Sheet{Name: "Orders", Book: &planner.OrderBook{
			Calendar: &planner.Calendar{}, Currency: "€", Machines: []planner.Machine{{Name: "Saw"}, {Name: "Press"}},
			Customers: []planner.Customer{{Name: "Alba"}}, Orders: []planner.Order{{ID: "a", LatePenalty: 3 * euro}, {ID: "b"}},
		}},
		Schedule: &planner.Schedule{
			Status: planner.Optimal, TotalCost: 3 * euro, LatePenalty: 3 * euro,
			Overload: &planner.Overload{ReadyBy: at(2, 17), Lacking: 2 * planner.Hour},
			Batches: []planner.Batch{
				{Start: at(3, 8), Ready: at(5, 9), Orders: []planner.PlannedOrder{{Missed: true, Charged: true, Penalty: 3 * euro, DaysLate: 3}}},
				{Start: at(2, 8), Ready: at(2, 9), Machine: 1, Orders: []planner.PlannedOrder{{Order: 1}}},
			},
		},
	}
}

func wantPrinted(t *testing.T, sheet run.Sheet, lines ...string) {
	t.Helper()
	var out strings.Builder
	Plans(&out, run.Outcome{Input: "a", Output: "b", Sheets: []run.Sheet{sheet}})
	if want := "a -> b\n  Orders: " + strings.Join(lines, "\n    ") + "\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestLinesOfAPlanWithEverything(t *testing.T) {
	sheet := twoMachines()
	sheet.Book.Orders[0].FixedSequence = 1
	sheet.Schedule.FreeCost, sheet.Schedule.Remarks = new(planner.MoneyUnit), []string{"a remark"}
	sheet.Schedule.Overtime = &planner.Overtime{Added: 2 * planner.Hour, Saves: 3 * planner.MoneyUnit, Rescues: []int{0}}
	sheet.Changes = &xlsx.Changes{Sheet: "Orders Changes", Orders: []xlsx.Change{{Kind: "now late"}, {Kind: "new"}, {Kind: "new"}}, Caveats: []string{"ids are rows"}}
	sheet.PassedOver, sheet.Assumptions = []string{"row 9 is a total"}, []string{"times are in hours"}
	for _, why := range []string{"held", "done", "done", "shipped", "cancelled"} {
		sheet.LeftOut = append(sheet.LeftOut, xlsx.LeftOut{Why: why})
	}
	wantPrinted(t, sheet,
		"total cost €3, proved cheapest, given what is fixed; 5 rows left out",
		"2 orders: 1 on time, 1 late",
		"2 deliveries for €0, late penalties €3 (each charged once, however late)",
		"2 machines work from Mon 2 Mar 2026 08:00 to Thu 5 Mar 2026 09:00, Saw last",
		"the work due by Mon 2 Mar 2026 17:00 lacks 2 h of machine time on Saw",
		"2 h of overtime would save at least €3 and rescue 1 order (see the summary)",
		"what is fixed or frozen adds at least €2",
		"a remark",
		`changes: 1 now late, 2 new (see "Orders Changes"); ids are rows`,
		"left out: 2 rows (done); 1 row (held); 1 row (shipped); 1 more row (see the summary)",
		"passed over: row 9 is a total",
		"assumed: times are in hours")
}

func TestWhatHoldsForEveryPlanIsSaidOnce(t *testing.T) {
	first, second := twoMachines(), twoMachines()
	first.Assumptions, second.Assumptions = []string{"hours", "Monday"}, []string{"Friday", "hours"}
	first.PassedOver = []string{strings.Repeat("a", 60), strings.Repeat("b", 38), "c"}
	var out strings.Builder
	Plans(&out, run.Outcome{Output: "b", Sheets: []run.Sheet{first, second, {}}})
	for _, want := range []string{
		"a; " + first.PassedOver[1] + "\n    passed over: c\n    assumed: Monday\n  Orders:",
		"on Saw\n    assumed: Friday\n  : not planned\n  For every plan:\n    assumed: hours\n",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestRowsToPasteKeepTheirLinesButNoEscapeCodes(t *testing.T) {
	var out strings.Builder
	Problems(&out, &out, run.Outcome{Input: "a\nb", Errors: []string{"add these:\nAlba\t1\n\x1bBrix"}})
	if want := "error: a b: add these:\nAlba\t1\n Brix\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestABookWithoutMoneyOrCustomersSpeaksOfNeither(t *testing.T) {
	sheet := twoMachines()
	sheet.Book.NoMoney, sheet.Book.Customers[0].Name, sheet.Schedule.Overload = true, "", nil
	sheet.Book.Orders[0] = planner.Order{PenaltyPerDay: planner.MoneyUnit}
	sheet.Schedule.Overtime = &planner.Overtime{Added: planner.Hour, Saves: 2 * planner.MoneyUnit}
	wantPrinted(t, sheet,
		"3 days late in all, proved best",
		"2 orders: 1 on time, 1 late, by up to 3 days",
		"2 machines work from Mon 2 Mar 2026 08:00 to Thu 5 Mar 2026 09:00, Saw last",
		"1 h of overtime would cut the days late by at least 2 (see the summary)")
	if got := amount(planner.MoneyUnit, &planner.OrderBook{NoMoney: true}); got != "1 late order" {
		t.Errorf("got %q", got)
	}
}
