package xlsx

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/internal/testtools"
	"batchplan/planner"
)

// twoWeeks saves a planner's workbook whose weeks cost 10 and 25, and returns
// its path and that of its result.
func twoWeeks(t *testing.T) (book, plan string) {
	t.Helper()
	f := excelize.NewFile()
	noError(t, f.SetSheetName("Sheet1", "Week 1"))
	header := []any{"Order", "Customer", "Processing time", "Due", "Late penalty"}
	for _, sheet := range []struct {
		name string
		rows [][]any
	}{
		{"Week 1", [][]any{header, {"a", "Acme", 2, 9, 50}, {"b", "Acme", 3, 9, 50}}},
		{"Week 2", [][]any{header, {"c", "Acme", 2, 1, 15}}},
		{"Customers", [][]any{{"Customer", "Setup time", "Delivery cost"}, {"Acme", 1, 10}}},
		{"Notes", [][]any{{"Call Acme", true}}},
	} {
		_, err := f.NewSheet(sheet.name)
		noError(t, err)
		for i, row := range sheet.rows {
			noError(t, f.SetSheetRow(sheet.name, "A"+string(rune('1'+i)), &row))
		}
	}
	noError(t, f.SetCellFormula("Notes", "C1", "TODAY()+'Week 1'!C2"))
	book = filepath.Join(t.TempDir(), "book.xlsx")
	noError(t, f.SaveAs(book))
	return book, strings.TrimSuffix(book, ".xlsx") + ".plan.xlsx"
}

func readAndPlan(t *testing.T, path string, sheets ...string) (*Workbook, []Result) {
	t.Helper()
	w, err := Read(path, ReadOptions{Sheets: sheets})
	noError(t, err)
	return w, plansBy(t, w, planner.Options{LateOrders: w.LateOrders})
}

func solveTo(t *testing.T, from, to string, sheets ...string) {
	t.Helper()
	w, results := readAndPlan(t, from, sheets...)
	noError(t, w.CanWrite(to, WriteOptions{}))
	noError(t, w.Write(t.Context(), to, results, WriteOptions{}))
}

// wantRefusal wants both CanWrite and Write to refuse, and the target as it was.
func wantRefusal(t *testing.T, from, to, words string) {
	t.Helper()
	before := fileBytes(t, to)
	w, results := readAndPlan(t, from)
	for _, err := range []error{w.CanWrite(to, WriteOptions{}), w.Write(t.Context(), to, results, WriteOptions{})} {
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
	wantUntouched(t, to, before)
}

func wantUntouched(t *testing.T, path string, before []byte) {
	t.Helper()
	left, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "*.tmp"))
	if !slices.Equal(before, fileBytes(t, path)) || len(left) > 0 {
		t.Errorf("%s has changed, or %q is left behind", path, left)
	}
}

func resultTabs(sheet string) []string {
	return []string{sheet + " Schedule", sheet + " Batches", sheet + " Costs", sheet + " Timeline"}
}

var plannersTabs = []string{"Week 1", "Week 2", "Customers", "Notes"}

// wantTabs passes over the Changes of a plan that is there, which come and go with the earlier plan.
func wantTabs(t *testing.T, path string, groups ...[]string) {
	t.Helper()
	want := slices.Concat(groups...)
	got := slices.DeleteFunc(tabsAt(t, path), func(tab string) bool {
		sheet, changes := strings.CutSuffix(tab, " Changes")
		return changes && slices.Contains(want, sheet+" Batches")
	})
	if !slices.Equal(got, want) {
		t.Errorf("got the sheets %q, want %q", got, want)
	}
	if found := strays(t, path); len(found) > 0 {
		t.Errorf("stray parts: %q", found)
	}
}

var summaryTab = []string{"Plan summary"}

func setCell(sheet, cell, text string) func(*excelize.File) error {
	return func(f *excelize.File) error { return f.SetCellStr(sheet, cell, text) }
}

func TestEditsToTheResultNeedForce(t *testing.T) {
	book, plan := twoWeeks(t)
	solveTo(t, book, plan)
	editAt(t, book, setCell("Week 2", "E2", "16"))
	editAt(t, plan, setCell("Week 1 Schedule", "A1", "seen")) // a result sheet is kept, and stops nothing
	solveTo(t, book, plan)
	wantLines(t, plan, "Plan summary", "Total cost|10|26")

	editAt(t, plan, setCell("Week 2", "E2", "17"))
	wantRefusal(t, book, plan, "those edits would be lost")
	solveTo(t, plan, plan)
	wantRefusal(t, book, plan, "those edits would be lost") // they are still only there
	editAt(t, book, setCell("Week 2", "E2", "17"))
	solveTo(t, book, plan)

	editAt(t, plan, setCell("Notes", "A2", "and Beta"))
	wantRefusal(t, book, plan, "--force")
	w, results := readAndPlan(t, book)
	noError(t, w.Write(t.Context(), plan, results, WriteOptions{Force: true}))
}

func TestAnOriginalIsNeverReplacedUnasked(t *testing.T) {
	book, _ := twoWeeks(t)
	other, _ := twoWeeks(t)
	wantRefusal(t, book, other, "did not write it")
	solveTo(t, other, other)
	wantRefusal(t, book, other, "did not write it")
	noError(t, os.WriteFile(other, []byte("notes"), 0o600))
	wantRefusal(t, book, other, "did not write it")
}

func TestWriteStopsAtTheLastMoment(t *testing.T) {
	book, plan := twoWeeks(t)
	solveTo(t, book, plan)
	w, results := readAndPlan(t, book)
	before := fileBytes(t, plan)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := w.Write(ctx, plan, results, WriteOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v from a cancelled write", err)
	}
	results[0].Schedule, results[1].Schedule = results[1].Schedule, results[0].Schedule
	if err := w.Write(t.Context(), plan, results, WriteOptions{}); err == nil {
		t.Error("another sheet's schedule was written")
	}
	results[0].Schedule, results[1].Schedule = results[1].Schedule, results[0].Schedule

	editAt(t, book, setCell("Week 2", "E2", "16"))
	edited := fileBytes(t, book)
	for _, to := range []string{plan, book} {
		if err := w.Write(t.Context(), to, results, WriteOptions{Force: true}); err == nil || !strings.Contains(err.Error(), "was changed") {
			t.Errorf("got %v after the input was changed", err)
		}
	}
	wantUntouched(t, plan, before)
	wantUntouched(t, book, edited)

	noError(t, os.WriteFile(filepath.Join(filepath.Dir(book), "~$book.xlsx"), nil, 0o600))
	wantRefusal(t, book, book, "is open in Excel")
	solveTo(t, book, plan)
}

func TestPlannersSheetsWithOurNamesStay(t *testing.T) {
	book, _ := twoWeeks(t)
	editAt(t, book, func(f *excelize.File) error {
		_, err := f.NewSheet("week 1 COSTS")
		return errors.Join(err, f.SetSheetName("Notes", "Plan summary"))
	})
	ours := []string{"Plan summary (2)", "Week 1 Schedule", "Week 1 Batches", "Week 1 (2) Costs", "Week 1 Timeline"}
	for range 2 {
		solveTo(t, book, book)
		wantTabs(t, book, plannersTabs[:3], []string{"Plan summary", "week 1 COSTS"}, ours, resultTabs("Week 2"))
		wantLines(t, book, "Plan summary", "Call Acme")
	}
}

func TestRenamedResultIsKept(t *testing.T) {
	book, _ := twoWeeks(t)
	solveTo(t, book, book)
	parts := partsAt(t, book) // Excel renames a sheet in the defined names too
	parts["xl/workbook.xml"] = strings.ReplaceAll(parts["xl/workbook.xml"], "Week 2 Timeline", "As agreed")
	zipTo(t, book, parts)
	for range 2 {
		solveTo(t, book, book)
		wantTabs(t, book, plannersTabs, summaryTab, resultTabs("Week 1"), resultTabs("Week 2")[:3], []string{"As agreed", "Week 2 Timeline"})
		wantLines(t, book, "Plan summary", "As agreed|This is a renamed or copied result")
	}
}

func TestResultsThatLostTheirMarksAreNotOrders(t *testing.T) {
	book, _ := twoWeeks(t)
	solveTo(t, book, book, "Week 1")
	parts := partsAt(t, book)
	parts["xl/workbook.xml"] = strings.ReplaceAll(parts["xl/workbook.xml"], "_batchplan_", "_other_")
	zipTo(t, book, parts)
	solveTo(t, book, book)
	wantTabs(t, book, plannersTabs, summaryTab, resultTabs("Week 1"), []string{"Plan summary (2)"}, resultTabs("Week 1 (2)"), resultTabs("Week 2"))
	wantLines(t, book, "Plan summary (2)", "Total cost|10|25", `Workbook|Sheet "Week 1 Schedule": this is a copy of an earlier result`)
}

func TestNoStaleResults(t *testing.T) {
	book, _ := twoWeeks(t)
	solveTo(t, book, book)
	editAt(t, book, func(f *excelize.File) error {
		_, err := f.NewSheet("Last")
		return errors.Join(err, f.SetCellStr("Week 1", "C2", "long"),
			f.SetDefinedName(&excelize.DefinedName{Name: "Mine", RefersTo: "Last!$A$1", Scope: "Last"}))
	})
	solveTo(t, book, book)
	wantTabs(t, book, plannersTabs, summaryTab, resultTabs("Week 2"), []string{"Last"})
	wantLines(t, book, "Plan summary", "Not planned: 1 sheet.", "Total cost|Not planned|25", "Week 1, cell C2|")
	for _, name := range excelizeAt(t, book).GetDefinedName() {
		if name.Scope != "Workbook" && !strings.Contains(name.RefersTo, name.Scope) {
			t.Errorf("%s of sheet %q refers to %s", name.Name, name.Scope, name.RefersTo)
		}
	}

	editAt(t, book, func(f *excelize.File) error {
		return errors.Join(f.SetCellStr("Week 1", "C2", "2"), f.SetSheetName("Week 2", "Week 3"))
	})
	solveTo(t, book, book)
	wantTabs(t, book, []string{"Week 1", "Week 3", "Customers", "Notes", "Plan summary", "Last"}, resultTabs("Week 1"), resultTabs("Week 3"))

	editAt(t, book, func(f *excelize.File) error { return f.SetSheetVisible("Week 3", false) })
	solveTo(t, book, book)
	wantTabs(t, book, []string{"Week 1", "Week 3", "Customers", "Notes", "Plan summary", "Last"}, resultTabs("Week 1"))
	wantLines(t, book, "Plan summary", "Week 3|This sheet is now hidden")
}

func TestOtherSheetsResultsStayOnlyWhileTrue(t *testing.T) {
	book, _ := twoWeeks(t)
	solveTo(t, book, book, "Week 1")
	editAt(t, book, setCell("Week 2", "E2", "16"))
	for range 2 {
		solveTo(t, book, book, "Week 2")
		wantTabs(t, book, plannersTabs, summaryTab, resultTabs("Week 1"), resultTabs("Week 2"))
		wantLines(t, book, "Plan summary", "Total cost|10|26", "How good the plan is|Proved cheapest|Proved cheapest", "Week 1|This run did not plan the sheet again")
	}
	editAt(t, book, setCell("Customers", "C2", "11"))
	solveTo(t, book, book, "Week 2")
	wantTabs(t, book, plannersTabs, summaryTab, resultTabs("Week 2"))
	wantLines(t, book, "Plan summary", "Total cost|Not planned|27", "Week 1|This run did not plan the sheet, and its earlier results were taken out")
}

func TestPlannersFormulasFollowTheResults(t *testing.T) {
	book, _ := twoWeeks(t)
	solveTo(t, book, book)
	editAt(t, book, func(f *excelize.File) error {
		return errors.Join(f.SetCellFormula("Notes", "A2", "'Week 2 Costs'!C7*2"),
			f.SetCellFormula("Notes", "B2", `VLOOKUP('Week 2'!A2&"",'Week 2 Schedule'!C:D,2,FALSE)`), f.SetCellStr("Week 2", "C2", "long"))
	})
	solveTo(t, book, book)
	wantTabs(t, book, plannersTabs, summaryTab, resultTabs("Week 1"), []string{"Week 2 Schedule", "Week 2 Costs"})
	wantLines(t, book, "Week 2 Costs", "No current plan")
	failed := filepath.Join(t.TempDir(), "failed.xlsx")
	noError(t, os.WriteFile(failed, fileBytes(t, book), 0o600))

	editAt(t, book, setCell("Week 2", "C2", "2"))
	solveTo(t, book, book)
	if !strings.Contains(partsAt(t, book)["xl/workbook.xml"], `fullCalcOnLoad="1"`) {
		t.Error("Excel is not asked to recalculate")
	}
	checkNoNewErrors(t, failed)
	converted := testtools.Convert(t, "xlsx", failed, book)
	wantLines(t, converted[0], "Notes", "#N/A|#N/A")
	wantLines(t, converted[1], "Notes", "50|1")
}

func TestSheetsThatArePlannersWorkOrNewerAreRefused(t *testing.T) {
	book, plan := twoWeeks(t)
	solveTo(t, book, plan)
	solveTo(t, book, book)
	editAt(t, book, func(f *excelize.File) error { return f.AddTable("Week 1 Costs", &excelize.Table{Range: "A4:D6"}) })
	wantRefusal(t, book, book, "you have added a table")

	parts := partsAt(t, plan)
	parts["xl/workbook.xml"] = strings.ReplaceAll(parts["xl/workbook.xml"], "_batchplan_2_", "_batchplan_3_")
	zipTo(t, plan, parts)
	wantRefusal(t, plan, plan, "newer batchplan")
}

func TestResultsSurviveASaveInLibreOffice(t *testing.T) {
	book, plan := twoWeeks(t)
	solveTo(t, book, plan)
	converted := testtools.Convert(t, "xlsx", plan, book)
	saved := converted[0]
	noError(t, os.WriteFile(plan, fileBytes(t, saved), 0o600))
	solveTo(t, book, plan) // a save is no edit

	for _, sheets := range [][]string{{"Week 2"}, nil} {
		solveTo(t, saved, saved, sheets...)
		wantTabs(t, saved, plannersTabs, summaryTab, resultTabs("Week 1"), resultTabs("Week 2"))
		wantLines(t, saved, "Plan summary", "Total cost|10|25")
	}
	checkNoNewErrors(t, saved, converted[1])
}
