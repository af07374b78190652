package xlsx

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/planner"
)

// Each folder in testdata holds an input and its result as a release wrote
// them. Never write them again: a later format gets a folder of its own.
func TestFormat1StillOpens(t *testing.T) {
	book, plan := formatFolder(t, "format-1")
	frozen := filepath.Join("testdata", "format-1", "book.plan.xlsx")

	for _, path := range []string{book, plan} {
		w, results := readAndPlan(t, path)
		if len(w.Sheets) != 1 || len(results) != 1 || len(w.Warnings)+len(w.Sheets[0].Warnings) > 0 {
			t.Fatalf("%s is read as %+v", path, w.Sheets)
		}
		noError(t, results[0].Err)
		if got := results[0].Schedule; len(w.Sheets[0].Book.Orders) != 80 || got.Status != planner.Optimal || got.TotalCost != 3705*planner.MoneyUnit {
			t.Errorf("%s gives %d orders and a plan that is %s at %s", path, len(w.Sheets[0].Book.Orders), got.Status, got.TotalCost)
		}
	}

	// The old result is still known as ours, and as not edited.
	for _, from := range []string{plan, book} {
		noError(t, os.WriteFile(plan, fileBytes(t, frozen), 0o600))
		solveTo(t, from, plan)
		wantTabs(t, plan, tabsAt(t, frozen))
	}

	// Its results stay while the orders are as they were, beside those of a newer format.
	noError(t, os.WriteFile(plan, fileBytes(t, frozen), 0o600))
	wantResultsStay(t, plan)
	solveTo(t, plan, plan)
	wantTabs(t, plan, tabsAt(t, frozen), []string{"More"}, resultTabs("More"))

	wantHeadersStay(t, frozen, plan, "Orders Schedule", "Orders Batches", "Orders Costs")
	for sheet, cell := range map[string]string{"Plan summary": "B5", "Orders Costs": "C7"} {
		if got := formulaResults(t, plan)[sheet+"!"+cell]; got != "3705" {
			t.Errorf("%s!%s holds %q, not the total cost", sheet, cell, got)
		}
	}
}

// The result in testdata/format-2 is that of a second run: it has changes,
// notes, a note whose order is gone, and a kept sheet. All of its plan is frozen.
func TestFormat2StillOpens(t *testing.T) {
	frozen := filepath.Join("testdata", "format-2", "book.plan.xlsx")
	for _, inPlace := range []bool{false, true} {
		book, plan := formatFolder(t, "format-2")
		if inPlace {
			book = plan
		}
		saved := saveTo(t, book, plan)
		if got := news(saved, "Orders"); got != "" || len(saved.Warnings) > 0 {
			t.Errorf("the changes are %q, and the warnings %q", got, saved.Warnings)
		}
		if got, want := tabsAt(t, plan), tabsAt(t, frozen); !slices.Equal(got, want) {
			t.Errorf("got the sheets %q, want %q", got, want)
		}
		if n := wantFrozen(t, tableAt(t, frozen, "Orders Schedule"), tableAt(t, plan, "Orders Schedule"), math.Inf(1)); n != 13 {
			t.Errorf("%d orders were frozen", n)
		}
		wantLines(t, plan, "Plan summary", "Total cost|783")
		wantNotes(t, plan, "Orders Schedule", "Order", map[string]string{"SO-107": "blue labels"})
		wantNotes(t, plan, "Orders Batches", "Order list", map[string]string{"SO-111": "tail lift"})
		wantNotes(t, plan, "Earlier notes", "Order", map[string]string{"SO-101": "sample first"})
		wantHeadersStay(t, frozen, plan, "Orders Schedule", "Orders Batches", "Orders Costs", "Orders Changes", "Earlier notes")
	}
	book, plan := formatFolder(t, "format-2")
	wantResultsStay(t, plan)
	wantRefusal(t, book, plan, "those edits would be lost")
}

// wantHeadersStay wants the columns where they were, since planners' formulas depend on that.
func wantHeadersStay(t *testing.T, frozen, plan string, sheets ...string) {
	t.Helper()
	for _, sheet := range sheets {
		if was, is := rowsAt(t, frozen, sheet)[3], rowsAt(t, plan, sheet)[3]; len(is) < len(was) || !slices.Equal(was, is[:len(was)]) {
			t.Errorf("the headers of %s were %q, and are %q", sheet, was, is)
		}
	}
}

// wantResultsStay plans another sheet, and wants the old results known as still true.
func wantResultsStay(t *testing.T, plan string) {
	t.Helper()
	editAt(t, plan, func(f *excelize.File) error {
		more, err := f.NewSheet("More")
		return errors.Join(err, f.CopySheet(0, more))
	})
	for range 2 {
		solveTo(t, plan, plan, "More")
		wantLines(t, plan, "Plan summary", "Orders|This run did not plan the sheet again")
	}
}
