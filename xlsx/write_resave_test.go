package xlsx

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/internal/testtools"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/write/edits"
	"batchplan/xlsx/internal/write/page"
	"batchplan/xlsx/internal/write/splice"
)

// wantUnedited saves plans again with LibreOffice, and wants no edit found in them before or after.
func wantUnedited(t *testing.T, plans ...string) {
	t.Helper()
	for _, path := range append(testtools.Convert(t, "xlsx", plans...), plans...) {
		file := edits.Of(archiveAt(t, path))
		edited, err := file.Edited(t.Context(), nil)
		noError(t, err)
		typedOn, err := file.TypedOn(t.Context())
		noError(t, err)
		if edited || len(typedOn) > 0 || len(file.Marks.Own) == 0 {
			t.Errorf("%s: edited %v, typed on %v, of the results %v", filepath.Base(path), edited, typedOn, len(file.Marks.Own))
		}
	}
}

func TestAMereSaveIsNoEdit(t *testing.T) {
	dir := t.TempDir()
	book, _ := twoWeeks(t)
	editAt(t, book, func(f *excelize.File) error {
		errs := []error{
			f.SetCellStr("Notes", "B3", "two LINES"),
			f.AddComment("Week 1", excelize.Comment{Cell: "A2", Author: "Ann", Text: "Rush\norder"}),
			f.SetCellRichText("Notes", "C3", []excelize.RichTextRun{{Text: "old", Font: &excelize.Font{Strike: true}}, {Text: " new"}}),
		}
		for i, style := range []excelize.Style{
			{Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFFF00"}}},
			{Fill: excelize.Fill{Type: "pattern", Pattern: 4, Color: []string{"0070C0"}}},
			{Fill: excelize.Fill{Type: "gradient", Color: []string{"FFFFFF", "5B9BD5"}}},
			{Font: &excelize.Font{Strike: true, Bold: true, ColorTheme: new(5), ColorTint: -0.25}},
		} {
			id, err := f.NewStyle(&style)
			cell := string(rune('A'+i)) + "1"
			errs = append(errs, err, f.SetCellStyle("Week 1", cell, cell, id))
		}
		return errors.Join(errs...)
	})
	parts := partsAt(t, book)
	notes := archiveAt(t, book).Sheets[3].Part
	parts["xl/sharedStrings.xml"] = strings.Replace(parts["xl/sharedStrings.xml"], "two LINES", "two_x000A_lines", 1)
	replaceIn(parts, notes, "</sheetData>", `<row r="8"><c r="A8" t="d"><v>2026-03-02T08:30:00</v></c>`+
		`<c r="B8"><f t="array" ref="B8:B9">_xlfn._xlws.SORT('Week 1'!C2:C3)</f><v>2</v></c><c r="C8"><f t="array" ref="C8:C9">'Week 1'!C2:C3*RAND()</f><v>1</v></c></row>`+
		`<row r="9"><c r="B9"><v>3</v></c><c r="C9"><v>2</v></c></row></sheetData>`)
	zipTo(t, book, parts)
	plans := []string{filepath.Join(dir, "odd.xlsx"), filepath.Join(dir, "format-1.xlsx")}
	solveTo(t, book, plans[0])
	solveTo(t, book, plans[0])
	noError(t, os.WriteFile(plans[1], fileBytes(t, filepath.Join("testdata", "format-1", "book.plan.xlsx")), 0o600))
	for _, sample := range sampleBooks(t) {
		w := readSample(t, sample)
		results, plan := plansBy(t, w, briefly), filepath.Join(dir, filepath.Base(sample))
		for range 2 {
			noError(t, w.Write(t.Context(), plan, results, WriteOptions{}))
		}
		plans = append(plans, plan)
	}
	wantUnedited(t, plans...)
}

func TestAMereSaveOfRealWorkbooksIsNoEdit(t *testing.T) {
	hosts, err := filepath.Glob(filepath.Join(testtools.Shared(t, "workbooks"), "*.xlsx"))
	noError(t, err)
	var plans []string
	for _, host := range hosts {
		if a, err := archive.Open(fileBytes(t, host)); err == nil && !a.Strict {
			w, results := graft(t, host, busyBook(8, 3))
			plans = append(plans, filepath.Join(t.TempDir(), filepath.Base(host)))
			noError(t, w.Write(t.Context(), plans[len(plans)-1], results, WriteOptions{}))
		}
	}
	wantUnedited(t, plans...)
}

// Other people's sheets stand for all that a planner may put on a result sheet.
// They gather in one workbook, whose styles and names each newcomer must get on with.
func TestRealSheetsMoveIntoAnotherWorkbook(t *testing.T) {
	donors, err := filepath.Glob(filepath.Join(testtools.Shared(t, "workbooks"), "*.xls?"))
	noError(t, err)
	guest, err := page.Render(t.Context(), []*page.Sheet{{Name: "Plan summary"}}, false)
	noError(t, err)
	out := blankHost(t, "Orders")
	var moved []string
	for d, path := range donors {
		donor, err := archive.Open(fileBytes(t, path))
		if err != nil || donor.Strict {
			continue
		}
		keep := splice.Keep{From: donor, Names: map[string]string{}}
		for i, sheet := range donor.Sheets {
			if what, _ := splice.Attachment(donor, sheet); what == "" && sheet.Kind == "worksheet" {
				keep.Names[sheet.Name] = fmt.Sprint("Kept ", d, " ", i)
			}
		}
		before := len(strays(t, out))
		data, err := splice.Apply(t.Context(), archiveAt(t, out), splice.Change{Guest: guest, Keep: keep})
		noError(t, err)
		noError(t, os.WriteFile(out, data, 0o600))
		for old, name := range keep.Names {
			if was, is := valuesAt(t, path, old), valuesAt(t, out, name); !slices.EqualFunc(was, is, slices.Equal) {
				t.Errorf("sheet %q of %s has changed", old, path)
			}
		}
		if was, is := strays(t, path), strays(t, out); len(is) > before+len(was) {
			t.Errorf("stray parts after %s: %q", path, is)
		}
		moved = append(moved, path)
	}
	checkNoNewErrors(t, out, moved...)
}

func valuesAt(t *testing.T, path, sheet string) [][]string {
	t.Helper()
	rows, err := excelizeAt(t, path).GetRows(sheet, excelize.Options{RawCellValue: true})
	noError(t, err)
	return rows
}
