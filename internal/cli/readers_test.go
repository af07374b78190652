package cli

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/internal/testtools"
)

// everyKindOfWorkbook returns the samples, and a file from each command that writes one.
func everyKindOfWorkbook(t *testing.T) []string {
	t.Chdir(copyOfSamples(t))
	for _, line := range []string{
		"template template.xlsx",
		"generate generated.xlsx --class w --orders 12 --customers 3",
		"plant erp-export.xlsx",
		"solve . --time-limit 0.2s --summary summary.xlsx",
		"solve paper-example.xlsx", // adds a sheet of changes
	} {
		var complaints strings.Builder
		if code := (system{stdout: io.Discard, stderr: &complaints}).run(strings.Fields(line)); code != exitOK {
			t.Fatalf("%s: exit code %d\n%s", line, code, &complaints)
		}
	}
	paths, _ := filepath.Glob("*.xlsx") // only a bad pattern is an error
	return paths
}

func copyOfSamples(t *testing.T) string {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join(testtools.Root(t), "samples"))); err != nil {
		t.Fatal(err)
	}
	return folder
}

// filledCells returns the cells in which excelize finds a value.
func filledCells(t *testing.T, path string) testtools.Filled {
	file, err := excelize.OpenFile(path, excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	filled := testtools.Filled{}
	for _, sheet := range file.GetSheetList() {
		rows, err := file.GetRows(sheet, excelize.Options{RawCellValue: true})
		if err != nil {
			t.Fatal(err)
		}
		for y, row := range rows {
			for x, value := range row {
				if name, _ := excelize.CoordinatesToCellName(x+1, y+1); value != "" {
					filled[sheet] = append(filled[sheet], name)
				}
			}
		}
	}
	return filled
}

func TestOtherLibrariesSeeEveryCellThatWeWrite(t *testing.T) {
	readers := testtools.Readers(t)
	paths := everyKindOfWorkbook(t)
	for name, read := range readers {
		for i, seen := range read(paths...) {
			for sheet, cells := range filledCells(t, paths[i]) {
				if lost := slices.DeleteFunc(cells, func(cell string) bool { return slices.Contains(seen[sheet], cell) }); len(lost) > 0 {
					t.Errorf("%s misses %d cells of %q in %s, from %s on", name, len(lost), sheet, paths[i], lost[0])
				}
			}
		}
	}
}
