package xlsx

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"batchplan/internal/testtools"
	"batchplan/planner"
	"batchplan/xlsx/internal/source"
)

// workedBook is small enough to plan on paper. P and N fill Monday morning and
// go first. Beta's two orders then share one late batch, which is ready in time for S.
func workedBook() *source.Sheet {
	const euro, hour = planner.MoneyUnit, planner.Hour
	monday := time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)
	book := busyBook(0, 0).Book // works 08:00-12:00 and 13:00-17:00
	book.Customers = []planner.Customer{
		{Name: "Alpha", SetupTime: hour / 2, DeliveryCost: 10 * euro, TransitDays: 1},
		{Name: "Beta", SetupTime: hour / 2, DeliveryCost: 20*euro + euro/2},
	}
	book.Orders = []planner.Order{
		{ID: "N", ProcessingTime: hour},
		{ID: "P", ProcessingTime: 5 * hour / 2, Due: planner.Due{Kind: planner.DueAt, Date: monday.Add(36 * time.Hour)}, MustBeOnTime: true},
		{ID: "007", Customer: 1, ProcessingTime: 2 * hour, Due: planner.Due{Kind: planner.DueAt, Date: monday.Add(9 * time.Hour)}, LatePenalty: 100 * euro},
		{ID: "S", Customer: 1, ProcessingTime: hour, Due: planner.Due{Kind: planner.DueOn, Date: monday}, LatePenalty: 5 * euro},
	}
	return &source.Sheet{
		Book: book, Assumptions: []string{"times are in hours"},
		LeftOut: []source.LeftOut{{Fault: &source.Problem{Sheet: "Orders", Cell: "C9", What: `"soon" is not a date`, Fix: "enter one"}}},
		Extra: []source.Column{{Header: "Status", Values: []source.Value{
			{Kind: source.Text, Text: "new"}, {Kind: source.Number, Number: 0.5, Format: "0%"}, {Kind: source.Date, Date: monday}, {},
		}}},
	}
}

// writeWorked writes workedBook with its only cheapest plan, which adjust may alter.
func writeWorked(t *testing.T, adjust func(*planner.Schedule)) string {
	t.Helper()
	host, sheet := blankHost(t, "Orders"), workedBook()
	w := &Workbook{path: host, data: fileBytes(t, host), Sheets: []Sheet{{Name: "Orders", Book: sheet.Book, source: sheet}}}
	sheet.Name = "Orders"
	schedule, err := planner.Solve(t.Context(), sheet.Book, planner.Options{SkipAdvice: true})
	noError(t, err)
	adjust(schedule)
	noError(t, w.Write(t.Context(), host, []Result{{Sheet: "Orders", Schedule: schedule}}, WriteOptions{}))
	return host
}

// wantLines wants each line, with "|" between its cells, at the start of a row.
func wantLines(t *testing.T, path, sheet string, lines ...string) {
	t.Helper()
	var rows []string
	for _, row := range rowsAt(t, path, sheet) {
		rows = append(rows, strings.Join(row, "|"))
	}
	for _, line := range lines {
		if !slices.ContainsFunc(rows, func(row string) bool { return strings.HasPrefix(row, line) }) {
			t.Errorf("%s has no row %q:\n%s", sheet, line, strings.Join(rows, "\n"))
		}
	}
}

func TestResultSheets(t *testing.T) {
	path := writeWorked(t, func(s *planner.Schedule) {
		s.Batches[1].Orders[0].Reason = "it cannot be ready in time"
		s.SharingSaves, s.DueOrderCost = 5*planner.MoneyUnit, nil
		s.Overload = &planner.Overload{ReadyBy: *s.Batches[0].Deadline, Lacking: 5 * planner.Hour / 2}
	})
	wantLines(t, path, "Plan summary",
		"Not planned: 1 row.", "Total cost|€135.50", "Delivery costs|€30.50", "Late penalties|€105.00", "How good the plan is|Proved cheapest",
		"On time|2", "Late|1", "In time, but charged|1", "Promised orders, all on time|1", "Rows left out|1", "Deliveries|2",
		"Sharing batches would save at least|€5.00|Late orders could ride",
		"Finish|Mon 2 Mar 2026 16:30", "Machine time|7:30 h", "Of which setups|1:00 h", "Machine load|81%",
		"Most overloaded due time|Mon 2 Mar 12:00", "Machine time lacking by then|2:30 h", "Due-date order|Breaks a promise",
		"Rule of thumb|€151.00", "Saving against the rule of thumb|€15.50",
		`Orders, cell C9|"soon" is not a date; enter one`, "Orders|Times are in hours")
	wantLines(t, path, "Orders Schedule",
		"4 orders in 2 deliveries, starting Mon 2 Mar 2026 08:00. Left out: 1 row; see the summary.|||||||Total cost €135.50: proved cheapest.",
		"Step|Task|Order|Batch|Customer|Start|Finish|Duration|Leaves|Due|Ready by|Slack|Late by|Status|Penalty|Promised|Status (Orders)|Reason",
		"1|Setup||1|Alpha|Mon 2 Mar 08:00|Mon 2 Mar 08:30|0:30 h",
		"2|Make|P|1|Alpha|Mon 2 Mar 08:30|Mon 2 Mar 11:00|2:30 h|Mon 2 Mar 12:00|Tue 3 Mar 12:00|Mon 2 Mar 12:00|0:00 h||On time||yes|50%",
		"3|Make|N|1|Alpha|Mon 2 Mar 11:00|Mon 2 Mar 12:00|1:00 h|Mon 2 Mar 12:00|none||||On time|||new",
		"4|Setup||2|Beta|Mon 2 Mar 13:00|",
		"5|Make|007|2|Beta|Mon 2 Mar 13:30|Mon 2 Mar 15:30|2:00 h|Mon 2 Mar 16:30|Mon 2 Mar 09:00|Mon 2 Mar 09:00||7:30 h|Late|€100.00||2026-03-02|It cannot be ready in time",
		"6|Make|S|2|Beta|Mon 2 Mar 15:30|Mon 2 Mar 16:30|1:00 h|Mon 2 Mar 16:30|Mon 2 Mar|Mon 2 Mar 23:59|0:30 h||In time, but charged|€5.00")
	wantLines(t, path, "Orders Batches",
		"Batch|Customer|Orders|Order list|Start|Ready|Arrival|Deadline|Status|Delivery cost|Penalties|Cost",
		"1|Alpha|2|P, N|Mon 2 Mar 08:00|Mon 2 Mar 12:00|Tue 3 Mar|Mon 2 Mar 12:00|On time|€10.00|",
		"2|Beta|2|007, S|Mon 2 Mar 13:00|Mon 2 Mar 16:30|Mon 2 Mar||1 of 2 late|€20.50|€105.00|€125.50",
		"|Total|4|||||||€30.50|€105.00|€135.50", "|Its batch||1")
	wantLines(t, path, "Orders Costs",
		"Deliveries|2|€30.50|23%", "Late penalties|2|€105.00|77%", "Total||€135.50|100%", "Beta|2|1|€20.50|€20.50|€105.00|€125.50|93%",
		"Beta|007|2|Mon 2 Mar 09:00|Mon 2 Mar 16:30|7:30 h|€100.00|Late|It cannot", "Beta|S|2|Mon 2 Mar 23:59|Mon 2 Mar 16:30||€5.00|In time, but charged")
	wantLines(t, path, "Orders Timeline",
		"Bar|From|To|Starts at|Setup|Late|In time, but charged|On time",
		"Batch 2 · Beta · order 007|Mon 2 Mar 13:00|Mon 2 Mar 15:30|4.00 h|0.50 h|2.00 h|0.00 h|0.00 h")
}

func TestUnprovedPlansSaySo(t *testing.T) {
	for words, adjust := range map[string]func(*planner.Schedule){
		"At most 0.4% above the cheapest possible":    func(s *planner.Schedule) { s.LowerBound = 135 * planner.MoneyUnit }, // 0.37%
		"At most 0.01% above":                         func(s *planner.Schedule) { s.LowerBound = s.TotalCost - 1 },
		"At most €135.50 above the cheapest possible": func(s *planner.Schedule) { s.LowerBound = 0 },
		"Not proved, as the search was interrupted; at most 100% above": func(s *planner.Schedule) {
			s.LowerBound, s.Interrupted = s.TotalCost/2, true
		},
	} {
		path := writeWorked(t, func(s *planner.Schedule) { s.Status = planner.Feasible; adjust(s) })
		wantLines(t, path, "Plan summary", "How good the plan is|"+words, "No plan can cost less than|€")
	}
}

func TestBookWithoutDatesOrOrders(t *testing.T) {
	book := &planner.OrderBook{
		Unit: planner.Minutes, Currency: "CHF", Customers: []planner.Customer{{Name: "A", DeliveryCost: 1200 * planner.MoneyUnit}},
		Orders: []planner.Order{{ID: "1", ProcessingTime: 90 * planner.Second, Due: planner.Due{Kind: planner.DueAfter, After: -planner.Minute}}},
	}
	path := blankHost(t, "Orders")
	w, results := graft(t, path, &source.Sheet{Book: book})
	noError(t, w.Write(t.Context(), path, results, WriteOptions{}))
	wantLines(t, path, "Orders Schedule", "1|Make|1|1|A|0.0 min|1.5 min|1.5 min|1.5 min|-1.0 min|-1.0 min||2.5 min|Late|0 CHF")
	wantLines(t, path, "Plan summary", "Total cost|1,200 CHF")

	w, results = graft(t, path, busyBook(0, 0))
	noError(t, w.Write(t.Context(), path, results, WriteOptions{}))
	for _, sheet := range []string{"Schedule", "Batches", "Costs", "Timeline"} {
		wantLines(t, path, "Orders "+sheet, "There are no orders to plan.")
	}
}

func TestFarDatesShowTheirYear(t *testing.T) {
	sheet := workedBook()
	sheet.Book.Orders = sheet.Book.Orders[2:]
	sheet.Book.Orders[0].Due.Date, sheet.Extra = time.Date(1899, 1, 2, 9, 0, 0, 0, time.UTC), nil
	sheet.Book.Orders[1].Due.Date, sheet.Book.Orders[1].Customer = time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC), 0
	path := blankHost(t, "Orders")
	w, results := graft(t, path, sheet)
	noError(t, w.Write(t.Context(), path, results, WriteOptions{}))
	wantLines(t, path, "Orders Schedule",
		"4|Make|S|2|Alpha|Mon 2 Mar 11:00|Mon 2 Mar 12:00|1:00 h|Mon 2 Mar 12:00|Fri 31 Dec 9999|Thu 30 Dec 9999 23:59|ample|",
		"2|Make|007|1|Beta|Mon 2 Mar 08:30|Mon 2 Mar 10:30|2:00 h|Mon 2 Mar 10:30|1899-01-02 09:00|") // before Excel's first day
}

func TestSameInputGivesSameFile(t *testing.T) {
	w, results := graft(t, blankHost(t, "Orders"), busyBook(300, 20))
	a, b := filepath.Join(t.TempDir(), "a.xlsx"), filepath.Join(t.TempDir(), "b.xlsx")
	noError(t, errors.Join(w.Write(t.Context(), a, results, WriteOptions{}), w.Write(t.Context(), b, results, WriteOptions{})))
	if !slices.Equal(fileBytes(t, a), fileBytes(t, b)) {
		t.Error("two runs wrote different files")
	}
}

// awkward are names that mean something to a formula, a pattern, XML or the splice.
var awkward = []string{"=1+1", "A*", "AB", "O'Neil", "<b>", `a s="1"`, "&amp;", "_x0041_", "1E5", "@x", "-1", "TRUE", "工場", "{{.}}", "]]>"}

const awkwardSheet = `O'Neil & "Co" <1>!`

func writeAwkward(t *testing.T) string {
	t.Helper()
	sheet := busyBook(len(awkward)*2, len(awkward))
	sheet.Book.Currency = `"$`
	for i, name := range awkward {
		sheet.Book.Customers[i].Name, sheet.Book.Orders[i].ID, sheet.Book.Orders[i].Customer = name, name, i
	}
	path := blankHost(t, awkwardSheet)
	for range 2 {
		w, results := graft(t, path, sheet)
		noError(t, w.Write(t.Context(), path, results, WriteOptions{}))
	}
	return path
}

func TestAwkwardNamesStayText(t *testing.T) {
	path := writeAwkward(t)
	if tabs := tabsAt(t, path); len(tabs) != 7 {
		t.Fatalf("got the sheets %q", tabs)
	}
	rows := rowsAt(t, path, awkwardSheet+" Schedule")
	for _, name := range awkward {
		if !slices.ContainsFunc(rows, func(row []string) bool { return len(row) > 4 && row[2] == name && row[4] == name }) {
			t.Errorf("the schedule has no order %q of a customer of that name", name)
		}
	}
	const quoted = `'O''Neil & "Co" <1>! `
	for _, name := range archiveAt(t, path).Names {
		if !strings.HasPrefix(name.Formula, quoted) && !strings.HasPrefix(name.Formula, "'Plan summary'!") {
			t.Errorf("%s refers to %s", name.Name, name.Formula)
		}
	}
	checkNoNewErrors(t, path)
}

// formulaResults returns the stored result of each formula, by sheet and cell.
func formulaResults(t *testing.T, path string) map[string]string {
	t.Helper()
	results, parts := map[string]string{}, partsAt(t, path)
	for _, sheet := range archiveAt(t, path).Sheets {
		for _, m := range regexp.MustCompile(`<c r="(\w+)"[^>]*><f[^>]*>[^<]*</f><v>([^<]*)`).FindAllStringSubmatch(parts[sheet.Part], -1) {
			results[sheet.Name+"!"+m[1]] = m[2]
		}
	}
	return results
}

func TestLibreOfficeComputesTheCachedValues(t *testing.T) {
	large := blankHost(t, "Orders")
	w, results := graft(t, large, busyBook(500, 30))
	noError(t, w.Write(t.Context(), large, results, WriteOptions{}))
	paths := []string{large, writeWorked(t, func(*planner.Schedule) {}), writeAwkward(t),
		writeSheet(t, sawAndPress(), asPlanned), writeSheet(t, exportWithoutMoney(12), asPlanned)}

	var stripped []string
	for i, path := range paths {
		parts := partsAt(t, path)
		for name, content := range parts {
			parts[name] = regexp.MustCompile(`</f><v>[^<]*</v>`).ReplaceAllString(content, "</f>")
		}
		stripped = append(stripped, filepath.Join(t.TempDir(), fmt.Sprint(i, ".xlsx")))
		zipTo(t, stripped[i], parts)
	}
	for i, converted := range testtools.Convert(t, "xlsx", stripped...) {
		cached, computed := formulaResults(t, paths[i]), formulaResults(t, converted)
		if len(cached) < 20 || len(formulaResults(t, stripped[i])) > 0 {
			t.Fatalf("book %d has %d formulas, or was not stripped", i, len(cached))
		}
		for _, cell := range slices.Sorted(maps.Keys(cached)) {
			a, errA := strconv.ParseFloat(cached[cell], 64)
			b, errB := strconv.ParseFloat(computed[cell], 64)
			if errA != nil || errB != nil || math.Abs(a-b) > 1e-7 {
				t.Errorf("book %d, %s: cached %q, computed %q", i, cell, cached[cell], computed[cell])
			}
		}
	}
}

func TestColumnsAreInOrder(t *testing.T) {
	for name, content := range partsAt(t, writeWorked(t, func(*planner.Schedule) {})) {
		for i, m := range regexp.MustCompile(`<col min="(\d+)"`).FindAllStringSubmatch(content, -1) {
			if m[1] != strconv.Itoa(i+1) { // Excel repairs such a sheet, and the validator lets it pass
				t.Fatalf("%s lists column %s in place %d", name, m[1], i+1)
			}
		}
	}
}

// sampleBooks returns the samples that are workbooks of orders.
func sampleBooks(t *testing.T) []string {
	t.Helper()
	folder := filepath.Join(testtools.Root(t), "samples")
	samples, err := filepath.Glob(filepath.Join(folder, "*.xlsx"))
	noError(t, err)
	samples = slices.DeleteFunc(samples, func(path string) bool { return strings.HasSuffix(path, ".plan.xlsx") })
	return append(samples, filepath.Join(folder, "metal-works", "orders.xlsx"))
}

// readSample reads a sample with the plant workbook beside it, if there is one.
func readSample(t *testing.T, path string) *Workbook {
	t.Helper()
	var opt ReadOptions
	if plants, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "batchplan-plant.xlsx")); plants != nil {
		opt.Plant = plants[0]
	}
	w, err := Read(path, opt)
	noError(t, err)
	return w
}

func TestResultsOfTheSamplesAreValid(t *testing.T) {
	for _, sample := range sampleBooks(t) {
		t.Run(filepath.Base(sample), func(t *testing.T) {
			t.Parallel()
			w, out := readSample(t, sample), filepath.Join(t.TempDir(), "out.xlsx")
			results := plansBy(t, w, planner.Options{TimeLimit: 300 * time.Millisecond, Workers: 1}) // with advice
			for _, result := range results {
				noError(t, result.Err)
			}
			noError(t, w.Write(t.Context(), out, results, WriteOptions{}))
			checkUnharmed(t, sample, out)
			checkNoNewErrors(t, out, sample)
		})
	}
}
