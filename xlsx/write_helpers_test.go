package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"batchplan/planner"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/source"
)

// busyBook returns a dated book with a little more work than time.
func busyBook(orders, customers int) *source.Sheet {
	random := rand.New(rand.NewPCG(uint64(orders), 1))
	start := time.Date(2026, 3, 2, 8, 0, 0, 0, time.UTC)
	book := &planner.OrderBook{Unit: planner.Hours, Currency: "€", Calendar: &planner.Calendar{
		Start:       start,
		WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday},
		Shifts:      []planner.Shift{{From: 8 * time.Hour, To: 12 * time.Hour}, {From: 13 * time.Hour, To: 17 * time.Hour}},
	}}
	for c := range customers {
		book.Customers = append(book.Customers, planner.Customer{
			Name: fmt.Sprint("Customer ", c+1), SetupTime: planner.Duration(1+c%3) * 10 * planner.Minute,
			DeliveryCost: planner.Money(40+random.IntN(80))*planner.MoneyUnit + planner.MoneyUnit/2, TransitDays: c % 2,
		})
	}
	sheet := &source.Sheet{Name: "Orders", Book: book, Extra: []source.Column{{Header: "Product"}}}
	for j := range orders {
		book.Orders = append(book.Orders, planner.Order{
			ID: fmt.Sprintf("%05d", j+1), Customer: random.IntN(customers), ProcessingTime: planner.Duration(1+random.IntN(6)) * 15 * planner.Minute,
			Due:         planner.Due{Kind: planner.DueOn, Date: start.Truncate(24*time.Hour).AddDate(0, 0, random.IntN(2+orders/7))},
			LatePenalty: planner.Money(20+random.IntN(400)) * planner.MoneyUnit,
		})
		sheet.Extra[0].Values = append(sheet.Extra[0].Values, source.Value{Kind: source.Text, Text: fmt.Sprint("Bracket ", random.IntN(90))})
	}
	return sheet
}

// graft returns the file at path as if Read had found those orders on its
// first sheet, so that any workbook can be a host, and quick plans for them.
func graft(tb testing.TB, path string, sheet *source.Sheet) (*Workbook, []Result) {
	tb.Helper()
	data := fileBytes(tb, path)
	sheet.Name = archiveAt(tb, path).Sheets[0].Name
	w := &Workbook{path: path, data: data, Sheets: []Sheet{{Name: sheet.Name, Book: sheet.Book, source: sheet}}}
	schedule, err := planner.Solve(tb.Context(), sheet.Book, planner.Options{Method: planner.Heuristic, SkipAdvice: true})
	if err != nil {
		tb.Fatal(err)
	}
	return w, []Result{{Sheet: sheet.Name, Schedule: schedule}}
}

// blankHost saves a workbook with one empty sheet, and returns its path.
func blankHost(tb testing.TB, sheet string) string {
	tb.Helper()
	path, f := filepath.Join(tb.TempDir(), "book.xlsx"), excelize.NewFile()
	noError(tb, f.SetSheetName("Sheet1", sheet))
	noError(tb, f.SaveAs(path))
	return path
}

func noError(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func fileBytes(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	noError(tb, err)
	return data
}

func archiveAt(tb testing.TB, path string) *archive.Archive {
	tb.Helper()
	a, err := archive.Open(fileBytes(tb, path))
	noError(tb, err)
	return a
}

func tabsAt(tb testing.TB, path string) []string {
	tb.Helper()
	var names []string
	for _, sheet := range archiveAt(tb, path).Sheets {
		names = append(names, sheet.Name)
	}
	return names
}

// partsAt unzips a file without the help of the code under test.
func partsAt(tb testing.TB, path string) map[string]string {
	tb.Helper()
	data := fileBytes(tb, path)
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	noError(tb, err)
	parts := map[string]string{}
	for _, f := range z.File {
		if _, twice := parts[f.Name]; twice {
			tb.Errorf("%s has %s twice", path, f.Name)
		}
		r, err := f.Open()
		noError(tb, err)
		content, err := io.ReadAll(r)
		noError(tb, err)
		if !f.FileInfo().IsDir() {
			parts[f.Name] = string(content)
		}
	}
	return parts
}

func zipTo(tb testing.TB, path string, parts map[string]string) {
	tb.Helper()
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		w, err := z.Create(name)
		noError(tb, err)
		_, err = io.WriteString(w, parts[name])
		noError(tb, err)
	}
	noError(tb, z.Close())
	noError(tb, os.WriteFile(path, data.Bytes(), 0o600))
}

func excelizeAt(tb testing.TB, path string) *excelize.File {
	tb.Helper()
	f, err := excelize.OpenFile(path)
	noError(tb, err)
	tb.Cleanup(func() { _ = f.Close() })
	return f
}

// editAt changes a workbook and saves it, as another program would.
func editAt(tb testing.TB, path string, change func(*excelize.File) error) {
	tb.Helper()
	f := excelizeAt(tb, path)
	noError(tb, change(f))
	noError(tb, f.Save())
}

// rowsAt returns a sheet as it is shown.
func rowsAt(tb testing.TB, path, sheet string) [][]string {
	tb.Helper()
	rows, err := excelizeAt(tb, path).GetRows(sheet)
	noError(tb, err)
	return rows
}

// briefly is time enough to find some plan for any sample.
var briefly = planner.Options{TimeLimit: 100 * time.Millisecond, Workers: 1, SkipAdvice: true}

// quickPlans returns plans without advice, for books that are soon proved.
func quickPlans(tb testing.TB, w *Workbook) []Result {
	tb.Helper()
	return plansBy(tb, w, planner.Options{Workers: 1, SkipAdvice: true})
}

func plansBy(tb testing.TB, w *Workbook, opt planner.Options) (results []Result) {
	tb.Helper()
	for _, sheet := range w.Sheets {
		if sheet.Book != nil {
			schedule, err := planner.Solve(tb.Context(), sheet.Book, opt)
			results = append(results, Result{Sheet: sheet.Name, Schedule: schedule, Err: err})
		}
	}
	return results
}
