package xlsx_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/internal/testtools"
	"batchplan/planner"
	"batchplan/templates"
	"batchplan/xlsx"
)

func samplePaths(t *testing.T) []string {
	root := testtools.Root(t)
	paths := []string{filepath.Join(root, "templates", "blank.xlsx")}
	for _, name := range []string{"paper-example", "weekly-orders", "several-weeks", "erp-export", "moulding-shop"} {
		paths = append(paths, filepath.Join(root, "samples", name+".xlsx"))
	}
	return paths
}

// booksIn returns the order books of a workbook that gives no error or warning.
func booksIn(t *testing.T, path string) []*planner.OrderBook {
	t.Helper()
	w, err := xlsx.Read(path, xlsx.ReadOptions{})
	must(t, err)
	wantMessages(t, w.Warnings)
	var books []*planner.OrderBook
	for _, sheet := range w.Sheets {
		if problems := slices.Concat(sheet.Errors, sheet.Warnings); len(problems) > 0 {
			t.Fatalf("%s: %q", path, problems)
		}
		books = append(books, sheet.Book)
	}
	return books
}

// sameBooks compares order books, which is stricter than comparing their plans.
func sameBooks(t *testing.T, path, original string) {
	t.Helper()
	got, want := booksIn(t, path), booksIn(t, original)
	if len(got) != len(want) {
		t.Fatalf("%s has %d order sheets, want %d", path, len(got), len(want))
	}
	for i := range want {
		sameBook(t, got[i], want[i])
	}
}

func solved(t *testing.T, book *planner.OrderBook) *planner.Schedule {
	t.Helper()
	schedule, err := planner.Solve(t.Context(), book, planner.Options{})
	must(t, err)
	if schedule.Status != planner.Optimal {
		t.Errorf("the plan is only %s", schedule.Status)
	}
	return schedule
}

func TestSamplesShowWhatTheyAreFor(t *testing.T) {
	paths := samplePaths(t)
	if s := solved(t, booksIn(t, paths[1])[0]); s.TotalCost != 11*planner.MoneyUnit || *s.HeuristicCost != s.TotalCost {
		t.Errorf("the paper's example costs %v, and %v by its heuristic", s.TotalCost, s.HeuristicCost)
	}
	for _, book := range []*planner.OrderBook{booksIn(t, saved(t, templates.Blank))[0], booksIn(t, paths[2])[0]} {
		s := solved(t, book)
		promised := slices.ContainsFunc(book.Orders, func(o planner.Order) bool { return o.MustBeOnTime })
		if !promised || s.LatePenalty == 0 || s.SharingSaves == 0 || s.Overload == nil {
			t.Errorf("%d orders: promised %t, penalties %v, sharing saves %v, overload %v", len(book.Orders), promised, s.LatePenalty, s.SharingSaves, s.Overload)
		}
	}
	weeks := booksIn(t, paths[3])
	for i, book := range weeks {
		if solved(t, book); len(weeks) != 3 || !book.Calendar.Start.Equal(march(23+7*i, 7)) {
			t.Errorf("week %d of %d starts on %v", i, len(weeks), book.Calendar.Start)
		}
	}
	export := booksIn(t, paths[4])[0]
	if solved(t, export); len(export.Orders) != 42 || len(export.Orders[0].ID) != len("0000710450") {
		t.Errorf("the export has %d orders, the first %q", len(export.Orders), export.Orders[0].ID)
	}
}

func TestTheMouldingShopUsesAllThatTheGeneralSearchPlans(t *testing.T) {
	book := booksIn(t, samplePaths(t)[5])[0]
	some := func(has func(planner.Order) bool) bool { return slices.ContainsFunc(book.Orders, has) }
	if len(book.Alternatives) == 0 || len(book.Changeovers) == 0 || book.Customers[0].TruckSize == 0 ||
		!some(func(o planner.Order) bool { return o.PenaltyPerDay > 0 && o.Load > 0 && !o.Earliest.Date.IsZero() }) {
		t.Errorf("got %+v", book)
	}
}

func TestTheExportPlansAlikeAsWorkbookAndAsText(t *testing.T) {
	folder := filepath.Join(testtools.Root(t), "samples", "metal-works")
	var plans [][]planner.Batch
	var books []*planner.OrderBook
	for _, name := range []string{"orders.xlsx", "orders.csv"} {
		sheet := firstSheet(t, filepath.Join(folder, name), xlsx.ReadOptions{Plant: filepath.Join(folder, xlsx.PlantName)})
		if wantMessages(t, sheet.Warnings); len(sheet.Book.Machines) != 12 || len(sheet.Book.Orders)+len(sheet.LeftOut) != 360 || len(sheet.LeftOut) == 0 {
			t.Fatalf("%s has %d machines and %d orders, and %d are left out", name, len(sheet.Book.Machines), len(sheet.Book.Orders), len(sheet.LeftOut))
		}
		schedule, err := planner.Solve(t.Context(), sheet.Book, planner.Options{})
		must(t, err)
		books, plans = append(books, sheet.Book), append(plans, schedule.Batches)
	}
	wantEqual(t, "the book", books[1], books[0])
	wantEqual(t, "the plan", plans[1], plans[0])
}

func TestAnUnfilledPlantWorkbookChangesNothing(t *testing.T) {
	paths := samplePaths(t)
	for _, orders := range []string{
		"Job | Hours | Due date\nJ1 | 4 | #2026-03-03",
		"Order | Customer | Hours | Due | Line | Priority | Product | Qty | Mould | Status\nA | Alba | 4 | #2026-03-03 | L1 | 1 | Cap | 5 | Red | open\n" +
			"B | Brix | 4 | #2026-03-03 | L2 | 2 | Lid | 5 | Blue | open\nC | Brix | 4 | #2026-03-03 | L1, L2 | 2 | Lid | 5 | Blue | done",
		"Order | Hours | Due | Release date | Pallets\nA | 4 | #2026-03-03 | see mail | some",
		"Order | Qty | Run time (min) | Total time (min) | Due\nA | 240 | 1 | 240 | #2026-03-03",
	} {
		paths = append(paths, drawn(t, "== Orders\n"+orders))
	}
	for _, path := range paths {
		plant := filepath.Join(t.TempDir(), xlsx.PlantName)
		_, err := xlsx.WritePlant(plant, path, xlsx.ReadOptions{})
		must(t, err)
		without, err := xlsx.Read(path, xlsx.ReadOptions{})
		must(t, err)
		with, err := xlsx.Read(path, xlsx.ReadOptions{Plant: plant})
		must(t, err)
		wantMessages(t, with.Warnings)
		for i, sheet := range without.Sheets {
			wantEqual(t, path, with.Sheets[i].Book, sheet.Book)
			wantEqual(t, path, slices.Concat(with.Sheets[i].Errors, with.Sheets[i].Warnings), slices.Concat(sheet.Errors, sheet.Warnings))
		}
	}
}

func TestSamplesSavedByLibreOffice(t *testing.T) {
	paths := samplePaths(t)
	for i, converted := range testtools.Convert(t, "xlsx", paths...) {
		sameBooks(t, converted, paths[i])
	}
}

func TestSamplesAreValid(t *testing.T) {
	folder := filepath.Join(testtools.Root(t), "samples", "metal-works")
	for _, path := range append(samplePaths(t), filepath.Join(folder, xlsx.PlantName)) {
		wantMessages(t, testtools.Validate(t, path))
	}
}

func TestSamplesRetyped(t *testing.T) {
	for _, path := range samplePaths(t) {
		for _, spelling := range []struct{ date, decimal string }{{"Mon 2.1.2006 15:04", ","}, {"January 2, 2006 3:04 PM", "."}} {
			f, err := excelize.OpenFile(path)
			must(t, err)
			for _, sheet := range f.GetSheetList() {
				retype(t, f, sheet, spelling.date, spelling.decimal)
			}
			data, err := f.WriteToBuffer()
			must(t, err)
			sameBooks(t, saved(t, data.Bytes()), path)
		}
	}
}

// retype turns every number and date of a sheet into text between spaces.
func retype(t *testing.T, f *excelize.File, sheet, layout, decimal string) {
	raw, err := f.GetRows(sheet, excelize.Options{RawCellValue: true})
	must(t, err)
	shown, err := f.GetRows(sheet)
	must(t, err)
	for r, row := range raw {
		for c, text := range row {
			ref := fmt.Sprintf("%c%d", 'A'+c, r+1)
			n, err := strconv.ParseFloat(text, 64)
			if kind, _ := f.GetCellType(sheet, ref); err != nil || kind != excelize.CellTypeUnset {
				continue
			}
			switch when, _ := excelize.ExcelDateToTime(n, false); {
			case strings.Contains(shown[r][c], "2026-") && when.Hour() == 0:
				day, _, _ := strings.Cut(layout, "2006")
				text = when.Format(day + "2006")
			case strings.Contains(shown[r][c], "2026-"):
				text = when.Format(layout)
			case strings.Contains(shown[r][c], ":"):
				text = shown[r][c]
			default:
				text = strings.ReplaceAll(text, ".", decimal)
			}
			must(t, f.SetCellStr(sheet, ref, " "+text+"\u00a0"))
		}
	}
}

func TestExtraColumnsReachTheSchedule(t *testing.T) {
	path := drawn(t, with(5, "Product | Ordered | Empty | Size", "Plate | #2026-02-01 | | 1.5", " | | | ", "TRUE | 7")+others)
	w, err := xlsx.Read(path, xlsx.ReadOptions{})
	must(t, err)
	out := filepath.Join(t.TempDir(), "out.xlsx")
	must(t, w.Write(t.Context(), out, []xlsx.Result{{Sheet: "Orders", Schedule: solved(t, w.Sheets[0].Book)}}, xlsx.WriteOptions{}))
	f, err := excelize.OpenFile(out)
	must(t, err)
	schedule, err := f.GetRows("Orders Schedule")
	must(t, err)
	for _, want := range []string{"Product Ordered Size", "Plate 01/02/2026 1.5", "TRUE 7"} {
		if !strings.Contains(fmt.Sprint(schedule), want) {
			t.Errorf("no row has %q: %q", want, schedule)
		}
	}
	sameBooks(t, out, path)
}
