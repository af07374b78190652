package xlsx

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/internal/testtools"
	"batchplan/xlsx/internal/write/edits"
)

// saveTo solves as the command does, and returns what it would tell.
func saveTo(t *testing.T, from, to string) Saved {
	t.Helper()
	w, err := Read(from, ReadOptions{})
	noError(t, err)
	noError(t, w.Follow(to, ""))
	noError(t, w.CanWrite(to, WriteOptions{}))
	saved, err := w.Save(t.Context(), to, quickPlans(t, w), WriteOptions{})
	noError(t, err)
	return saved
}

func keptTabs(t *testing.T, path string) []string {
	t.Helper()
	return slices.DeleteFunc(tabsAt(t, path), func(tab string) bool { return !strings.Contains(tab, "(kept") })
}

func restyle(sheet, cell string, change func(*excelize.Style)) func(*excelize.File) error {
	return func(f *excelize.File) error {
		id, _ := f.GetCellStyle(sheet, cell)
		style, err := f.GetStyle(id)
		if err != nil {
			return err
		}
		change(style)
		id, err = f.NewStyle(style)
		return errors.Join(err, f.SetCellStyle(sheet, cell, cell, id))
	}
}

func highlight(sheet, cell string) func(*excelize.File) error {
	return restyle(sheet, cell, func(s *excelize.Style) {
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFFF00"}}
	})
}

func strike(sheet, cell string) func(*excelize.File) error {
	return restyle(sheet, cell, func(s *excelize.Style) { s.Font.Strike = true })
}

func comment(sheet, cell, text string) func(*excelize.File) error {
	return func(f *excelize.File) error {
		return f.AddComment(sheet, excelize.Comment{Cell: cell, Author: "Ann", Text: text})
	}
}

func formatFolder(t *testing.T, format string) (book, plan string) {
	t.Helper()
	dir := t.TempDir()
	noError(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", format))))
	return filepath.Join(dir, "book.xlsx"), filepath.Join(dir, "book.plan.xlsx")
}

func TestWhatCountsAsTypedOn(t *testing.T) {
	const schedule, batches, costs, timeline, summary = "Orders Schedule", "Orders Batches", "Orders Costs", "Orders Timeline", "Plan summary"
	book, first := formatFolder(t, "format-1")
	second := filepath.Join(filepath.Dir(book), "second.xlsx")
	saveTo(t, book, second)
	for _, plan := range []string{first, second} {
		rows := rowsAt(t, plan, schedule)
		onTime := 1 + slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "On time") })
		under := func(header string) string { return cellName(slices.Index(rows[3], header)+1, onTime) }
		finder := 1 + slices.IndexFunc(rowsAt(t, plan, batches), func(row []string) bool { return slices.Contains(row, "Type an order") })
		for what, c := range map[string]struct {
			edit func(*excelize.File) error
			kept string
		}{
			"a remark beside the table": {setCell(schedule, "AZ9", "Ann knows"), schedule},
			"a tick in a blank cell":    {setCell(schedule, under("Promised"), "x"), schedule},
			"a remark as the reason":    {setCell(schedule, under("Reason"), "rush"), schedule},
			"another status":            {setCell(schedule, under("Status"), "done"), schedule},
			"a word after the id":       {setCell(schedule, under("Order"), rows[onTime-1][2]+" ok"), schedule},
			"in a carried column":       {setCell(schedule, cellName(17, onTime), "the blue one"), schedule},
			"a number in a blank cell":  {func(f *excelize.File) error { return f.SetCellInt(schedule, under("Late by"), 3) }, schedule},
			"another leaving day":       {func(f *excelize.File) error { return f.SetCellFloat(schedule, under("Leaves"), 46200, 0, 64) }, schedule},
			"a formula":                 {func(f *excelize.File) error { return f.SetCellFormula(costs, "D7", "C7*1.2") }, costs},
			"a comment":                 {comment(batches, "B5", "ring first"), batches},
			"a highlight":               {highlight(schedule, under("Order")), schedule},
			"a blank cell highlighted":  {highlight(schedule, under("Promised")), schedule},
			"a strike":                  {strike(batches, "B6"), batches},
			"on the summary":            {setCell(summary, "C5", "agreed"), summary},
			"under the chart":           {setCell(timeline, "A300", "agreed"), timeline},
			"a text box": {func(f *excelize.File) error {
				return f.AddShape(batches, &excelize.Shape{Cell: "B2", Type: "rect", Paragraph: []excelize.RichTextRun{{Text: "agreed"}}})
			}, batches},

			"an order looked up": {setCell(batches, cellName(4, finder), "4711"), ""},
			"a wider column":     {func(f *excelize.File) error { return f.SetColWidth(schedule, "C", "C", 40) }, ""},
			"a row filtered out": {func(f *excelize.File) error { return f.SetRowVisible(schedule, onTime, false) }, ""},
		} {
			edited := filepath.Join(t.TempDir(), "edited.xlsx")
			noError(t, os.WriteFile(edited, fileBytes(t, plan), 0o600))
			editAt(t, edited, c.edit)
			typedOn, err := edits.Of(archiveAt(t, edited)).TypedOn(t.Context())
			noError(t, err)
			// Where format 1 has to go by other sheets, it may keep those too.
			if c.kept != "" && !typedOn[c.kept] || len(typedOn) > 1 && plan == second || c.kept == "" && len(typedOn) > 0 {
				t.Errorf("%s in %s: the sheets typed on are %v", what, filepath.Base(plan), typedOn)
			}
		}
	}
}

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row)
	return name
}

func TestATypedOnResultIsKeptWhole(t *testing.T) {
	const costs, kept = "Orders Costs", "Orders Costs (kept)"
	for name, c := range map[string]struct{ format1, inPlace, libreOffice bool }{
		"in place": {inPlace: true}, "over the plan": {}, "format 1 in place": {format1: true, inPlace: true},
		"format 1 over the plan": {format1: true}, "over a plan from LibreOffice": {libreOffice: true},
	} {
		t.Run(name, func(t *testing.T) {
			book, plan := formatFolder(t, "format-1")
			if !c.format1 {
				saveTo(t, book, plan)
			}
			if c.inPlace {
				book = plan
			}
			editAt(t, plan, func(f *excelize.File) error {
				red, err := f.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: "FF0000"}})
				return errors.Join(err, setCell(costs, "F5", "<agreed> & signed")(f), highlight(costs, "F5")(f), comment(costs, "C7", "too dear")(f),
					f.SetCellFormula(costs, "F6", "'Orders Costs'!C7+Orders!A1"),
					f.SetConditionalFormat(costs, "C5:C7", []excelize.ConditionalFormatOptions{{Type: "cell", Criteria: ">", Value: "9", Format: &red}}))
			})
			if c.libreOffice {
				noError(t, os.WriteFile(plan, fileBytes(t, testtools.Convert(t, "xlsx", plan)[0]), 0o600))
			}
			before := rowsAt(t, plan, costs)
			for run := range 2 {
				saved := saveTo(t, book, plan)
				if said := strings.Contains(strings.Join(saved.Warnings, ""), `kept as "`+kept); said != (run == 0) || !slices.Equal(keptTabs(t, plan), []string{kept}) {
					t.Fatalf("run %d says %q, and leaves the sheets %q", run, saved.Warnings, tabsAt(t, plan))
				}
			}
			if got := rowsAt(t, plan, kept); !slices.EqualFunc(got, before, slices.Equal) || slices.Contains(rowsAt(t, plan, costs)[4], "<agreed> & signed") {
				t.Errorf("the kept sheet shows %q, and showed %q", got, before)
			}
			wantLooksKept(t, plan, kept)
			if found := strays(t, plan); len(found) > 0 {
				t.Errorf("stray parts: %q", found)
			}
			if !c.libreOffice && !c.format1 { // LibreOffice's own parts have errors
				checkNoNewErrors(t, plan)
			}
		})
	}
}

func wantLooksKept(t *testing.T, plan, kept string) {
	t.Helper()
	f := excelizeAt(t, plan)
	id, _ := f.GetCellStyle(kept, "F5")
	if style, err := f.GetStyle(id); err != nil || !slices.Equal(style.Fill.Color, []string{"FFFF00"}) {
		t.Errorf("the highlight has become %+v, %v", style, err)
	}
	if comments, _ := f.GetComments(kept); len(comments) != 1 || comments[0].Cell != "C7" {
		t.Errorf("the comments are %+v", comments)
	}
	if rules, _ := f.GetConditionalFormats(kept); len(rules["C5:C7"]) != 1 {
		t.Errorf("the conditional formats are %+v", rules)
	} else if style, err := f.GetConditionalStyle(*rules["C5:C7"][0].Format); err != nil || style.Font.Color != "FF0000" {
		t.Errorf("the conditional format has become %+v, %v", style, err)
	}
	if formula, _ := f.GetCellFormula(kept, "F6"); formula != "'"+kept+"'!C7+Orders!A1" {
		t.Errorf("the formula has become %s", formula)
	}
	charts := 0
	for name, content := range partsAt(t, plan) {
		if strings.HasPrefix(name, "xl/charts/chart") && strings.Contains(content, kept) {
			charts++
		}
	}
	if charts != 1 {
		t.Errorf("%d charts show the kept sheet", charts)
	}
}

func TestEachWeeksTicksAreKept(t *testing.T) {
	book, plan := twoWeeks(t)
	saveTo(t, book, plan)
	for _, tick := range []string{"first", "second"} {
		editAt(t, plan, setCell("Week 1 Schedule", "A3", tick))
		saveTo(t, book, plan)
	}
	wantLines(t, plan, "Week 1 Schedule (kept)", "first")
	wantLines(t, plan, "Week 1 Schedule (kept 2)", "second")
	editAt(t, plan, func(f *excelize.File) error { return f.DeleteSheet("Week 1 Schedule (kept)") })
	saveTo(t, book, plan)
	if got := keptTabs(t, plan); !slices.Equal(got, []string{"Week 1 Schedule (kept 2)"}) {
		t.Errorf("the kept sheets are %q", got)
	}

	editAt(t, plan, func(f *excelize.File) error {
		return errors.Join(setCell("Week 1 Costs", "F5", "mine")(f), f.AddTable("Week 1 Costs", &excelize.Table{Range: "A4:D6"}))
	})
	wantRefusal(t, book, plan, "cannot be carried over, as you have added a table")
}

func TestTypingDuringARunIsKept(t *testing.T) {
	book, plan := twoWeeks(t)
	solveTo(t, book, plan)
	w, results := readAndPlan(t, book)
	noError(t, w.CanWrite(plan, WriteOptions{}))
	editAt(t, plan, setCell("Week 1 Costs", "F5", "meanwhile"))
	noError(t, w.Write(t.Context(), plan, results, WriteOptions{}))
	wantLines(t, plan, "Week 1 Costs (kept)", "Deliveries|1|10|100%||meanwhile")
}

func TestMarkingsOnAPlansOrderSheetAreNotLost(t *testing.T) {
	for _, format1 := range []bool{false, true} {
		for _, edit := range []func(*excelize.File) error{comment("Orders", "B9", "rush"), highlight("Orders", "B9"), strike("Orders", "B9")} {
			book, plan := formatFolder(t, "format-1")
			if !format1 {
				saveTo(t, book, plan)
			}
			editAt(t, plan, edit)
			w, err := Read(book, ReadOptions{})
			noError(t, err)
			if err := w.CanWrite(plan, WriteOptions{}); err == nil || !strings.Contains(err.Error(), "those edits would be lost") {
				t.Errorf("format 1 %v: got %v", format1, err)
			}
			editAt(t, book, edit) // now the input has it too
			saveTo(t, book, plan)
		}
	}
}

func TestASumAcrossSheetsKeepsThem(t *testing.T) {
	for _, formula := range []string{"SUM('Week 1 Timeline:Week 2 Costs'!C7)", "SUM('Week 2 Costs':'Week 1 Timeline'!C7)"} {
		book, _ := twoWeeks(t)
		solveTo(t, book, book)
		editAt(t, book, func(f *excelize.File) error {
			return errors.Join(f.SetCellFormula("Notes", "A2", formula), f.SetCellStr("Week 2", "C2", "long"))
		})
		solveTo(t, book, book)
		wantTabs(t, book, plannersTabs, summaryTab, resultTabs("Week 1"), resultTabs("Week 2")[:3])
		wantLines(t, book, "Week 2 Costs", "No current plan")
	}
}

func TestMacrosStillKnowAReplacedSheet(t *testing.T) {
	book, _ := twoWeeks(t)
	solveTo(t, book, book)
	editAt(t, book, func(f *excelize.File) error {
		return errors.Join(setCell("Week 1 Costs", "F5", "mine")(f), f.SetSheetProps("Week 1 Costs", &excelize.SheetPropsOptions{CodeName: new("Sheet9")}))
	})
	solveTo(t, book, book)
	f := excelizeAt(t, book)
	for sheet, want := range map[string]string{"Week 1 Costs": "Sheet9", "Week 1 Costs (kept)": "", "Week 2 Costs": ""} {
		if props, err := f.GetSheetProps(sheet); err != nil || props.CodeName == nil || *props.CodeName != want {
			t.Errorf("%s has the properties %+v, %v", sheet, props, err)
		}
	}
}

func TestOurOwnWishToCalculateCastsNoDoubt(t *testing.T) {
	book, _ := twoWeeks(t)
	parts, week := partsAt(t, book), archiveAt(t, book).Sheets[1].Part
	replaceIn(parts, week, "<v>15</v>", "<f>_xlfn.LET(_xlpm.x,0,_xlpm.x)</f><v>0</v>")
	zipTo(t, book, parts)
	for run := range 4 {
		if w, _ := readAndPlan(t, book); len(w.Sheets[1].Errors) > 0 {
			t.Fatalf("run %d: %q", run, w.Sheets[1].Errors)
		}
		solveTo(t, book, book)
	}

	// The same wish of a program that cannot calculate stays a doubt.
	parts["xl/workbook.xml"] = strings.Replace(parts["xl/workbook.xml"], "<calcPr", `<calcPr fullCalcOnLoad="1"`, 1)
	zipTo(t, book, parts)
	for run := range 3 {
		solveTo(t, book, book)
		if w, _ := readAndPlan(t, book); len(w.Sheets[1].Errors) == 0 {
			t.Fatalf("after run %d the stored 0 is believed", run)
		}
	}
}
