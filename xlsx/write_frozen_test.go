package xlsx

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/planner"
)

// The files in testdata/format-1 are an input and its result as the first
// release wrote them. Never write them again: a later format gets a folder of its own.
func TestFormat1StillOpens(t *testing.T) {
	dir := t.TempDir()
	noError(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format-1"))))
	book, plan := filepath.Join(dir, "book.xlsx"), filepath.Join(dir, "book.plan.xlsx")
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
	editAt(t, plan, func(f *excelize.File) error {
		_, err := f.NewSheet("More")
		return errors.Join(err, f.CopySheet(0, len(f.GetSheetList())-1))
	})
	for range 2 {
		solveTo(t, plan, plan, "More")
		wantLines(t, plan, "Plan summary", "Orders|This run did not plan the sheet again")
	}
	solveTo(t, plan, plan)
	wantTabs(t, plan, tabsAt(t, frozen), []string{"More"}, resultTabs("More"))

	// Planners' formulas depend on where things stand.
	for _, sheet := range []string{"Orders Schedule", "Orders Batches", "Orders Costs"} {
		if was, is := rowsAt(t, frozen, sheet)[3], rowsAt(t, plan, sheet)[3]; len(is) < len(was) || !slices.Equal(was, is[:len(was)]) {
			t.Errorf("the headers of %s were %q, and are %q", sheet, was, is)
		}
	}
	for sheet, cell := range map[string]string{"Plan summary": "B5", "Orders Costs": "C7"} {
		if got := formulaResults(t, plan)[sheet+"!"+cell]; got != "3705" {
			t.Errorf("%s!%s holds %q, not the total cost", sheet, cell, got)
		}
	}
}
