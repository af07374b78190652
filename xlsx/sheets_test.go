package xlsx

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/carry"
	"batchplan/xlsx/internal/write/layout"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

func inMarch(day int) time.Time { return time.Date(2026, 3, day, 0, 0, 0, 0, time.UTC) }

// sawAndPress is small enough to plan on paper. The saw makes a, changes over
// and waits until Tuesday for b; they share a truck, which arrives two days late
// for b. The press makes c on Monday, for Thursday's truck.
func sawAndPress() *source.Sheet {
	const euro, hour, pallet = planner.MoneyUnit, planner.Hour, planner.LoadUnit
	book := busyBook(0, 0).Book // works 08:00-12:00 and 13:00-17:00
	book.Machines = []planner.Machine{{Name: "Saw"}, {Name: "Press"}, {Name: "Spare"}}
	book.Changeovers = []planner.Changeover{{From: "Red", To: "Blue", Time: hour}}
	book.Customers = []planner.Customer{
		{Name: "Alba", DeliveryCost: 50 * euro, TransitDays: 1, TruckSize: 10 * pallet},
		{Name: "Brix", DeliveryCost: 20 * euro, DeliveryDays: [7]bool{time.Thursday: true}},
	}
	due := func(day int) planner.Due { return planner.Due{Kind: planner.DueOn, Date: inMarch(day)} }
	book.Orders = []planner.Order{
		{ID: "a", ProcessingTime: 2 * hour, Due: due(6), LatePenalty: 5 * euro, Family: "Red", Load: 4 * pallet, FixedSequence: 1},
		{
			ID: "b", ProcessingTime: 2 * hour, Due: due(2), LatePenalty: 5 * euro, PenaltyPerDay: 10 * euro,
			Family: "Blue", Load: 4 * pallet, FixedSequence: 2, Earliest: planner.Earliest{Date: inMarch(3)},
		},
		{ID: "c", Customer: 1, Machine: 1, ProcessingTime: hour, SetupTime: hour / 2, Due: due(6), LatePenalty: 5 * euro},
	}
	return &source.Sheet{Name: "Orders", Book: book, PassedOver: []string{"row 9 is a total"}}
}

// writeSheet plans a sheet and saves its results.
func writeSheet(t *testing.T, sheet *source.Sheet, adjust func(*planner.Schedule)) string {
	t.Helper()
	host := blankHost(t, "Orders")
	w, results := graft(t, host, busyBook(0, 0))
	w.Sheets[0].Book, w.Sheets[0].source = sheet.Book, sheet
	results[0].Schedule = quickPlan(t, sheet.Book)
	adjust(results[0].Schedule)
	noError(t, w.Write(t.Context(), host, results, WriteOptions{}))
	return host
}

func quickPlan(t *testing.T, book *planner.OrderBook) *planner.Schedule {
	t.Helper()
	schedule, err := planner.Solve(t.Context(), book, planner.Options{SkipAdvice: true})
	noError(t, err)
	return schedule
}

func asPlanned(*planner.Schedule) {}

func TestSheetsOfSeveralMachines(t *testing.T) {
	path := writeSheet(t, sawAndPress(), func(s *planner.Schedule) {
		s.FreeCost, s.DailyBatchCost = new(90*planner.MoneyUnit), new(140*planner.MoneyUnit)
		s.Warnings, s.Remarks = []string{"look twice"}, []string{"read it so"}
	})
	wantLines(t, path, "Plan summary",
		"Total cost|€95", "How good the plan is|Proved cheapest, given what is fixed", "Saving against that|€45", "Fixing costs at least|€5",
		"Finish|Tue 3 Mar 2026 10:00", "Machine time|6:30 h", "Of which setups|1:30 h", "Machine time spent waiting|5:00 h",
		"Days late, over all orders|2", "Changeovers|1", "Trucks are full to|80%", "Orders in a fixed sequence|2",
		"Saw|Tue 3 Mar 10:00|2|1|5:00 h", "Press|Mon 2 Mar 09:30|1|", "Spare|Idle|0",
		"Orders|Look twice", "Orders|Read it so", "Orders|Row 9 is a total")
	wantLines(t, path, "Orders Schedule",
		"3 orders in 2 deliveries, on 3 machines, starting Mon 2 Mar 2026 08:00.",
		"Step|Task|Order|Batch|Customer|Start|Finish|Duration|Leaves|Due|Ready by|Slack|Late by|Status|Penalty|Promised|Reason|Machine|Work|Notes|Done|",
		"2|Changeover||1|Alba|Mon 2 Mar 10:00|Mon 2 Mar 11:00|1:00 h||||||||||Saw|To Blue",
		"3|Wait||1|Alba|Mon 2 Mar 11:00|Tue 3 Mar 08:00|5:00 h||||||||||Saw|Material for b",
		"4 fixed|Make|b|1|Alba|Tue 3 Mar 08:00|Tue 3 Mar 10:00|2:00 h|Tue 3 Mar 10:00|Mon 2 Mar|Fri 27 Feb 23:59||2 days|Late|€25|||Saw|Blue|||Wed 4 Mar|2|Blue|Tue 3 Mar|4|fixed",
		"5|Setup||2|Brix|Mon 2 Mar 08:00|Mon 2 Mar 08:30|0:30 h||||||||||Press|For c",
		"6|Make|c|2|Brix|Mon 2 Mar 08:30|Mon 2 Mar 09:30|1:00 h|Thu 5 Mar")
	wantLines(t, path, "Orders Batches",
		"1|Alba|2|a, b|Mon 2 Mar 08:00|Tue 3 Mar 10:00|Wed 4 Mar|Thu 5 Mar 23:59|1 of 2 late|€50|€25|€75|Tue 3 Mar 10:00|Saw|8|80%")
	wantLines(t, path, "Orders Costs", "Total||€95|100%", "Alba|b|1|Fri 27 Feb 23:59|Tue 3 Mar 10:00|2 days|€25|Late||€5|2|€10")
	wantLines(t, path, "Orders Timeline", "Saw|1|Tue 3 Mar 10:00|1\nAlba", "Spare||Idle")
}

// exportWithoutMoney has neither customers nor money, and more finished rows than open ones.
func exportWithoutMoney(machines int) *source.Sheet {
	sheet := busyBook(4*machines, 1)
	book := sheet.Book
	book.NoMoney, book.Currency, book.Customers = true, "", make([]planner.Customer, len(book.Orders))
	for j := range book.Orders {
		o := &book.Orders[j]
		o.Customer, o.Machine, o.ProcessingTime, o.LatePenalty, o.PenaltyPerDay = j, j%machines, 6*planner.Hour, 0, planner.MoneyUnit
		o.Due.Date = inMarch(3)
	}
	for m := range machines {
		book.Machines = append(book.Machines, planner.Machine{Name: fmt.Sprint("M", m+1)})
	}
	for row := range 300 {
		sheet.LeftOut = append(sheet.LeftOut, source.LeftOut{ID: fmt.Sprint("done ", row), Row: 1000 + row, Why: "it is done"})
	}
	return sheet
}

// inView returns the text of the cells that are not hidden.
func inView(t *testing.T, f *excelize.File, sheet string) (texts []string) {
	t.Helper()
	rows, err := f.GetRows(sheet)
	noError(t, err)
	for r, row := range rows {
		rowShown, _ := f.GetRowVisible(sheet, r+1)
		for c, text := range row {
			letter, _ := excelize.ColumnNumberToName(c + 1)
			if columnShown, _ := f.GetColVisible(sheet, letter); rowShown && columnShown && text != "" {
				texts = append(texts, text)
			}
		}
	}
	return texts
}

func TestSheetsWithoutMoneyOrCustomersSpeakOfNeither(t *testing.T) {
	foreign := regexp.MustCompile(`(?i)cost[^s]|cost$|cheap|money|penalt|customer|pays?\b`)
	for _, machines := range []int{1, 3} {
		path := writeSheet(t, exportWithoutMoney(machines), asPlanned)
		f := excelizeAt(t, path)
		for _, sheet := range f.GetSheetList() {
			for _, text := range inView(t, f, sheet) {
				if foreign.MatchString(text) {
					t.Errorf("%d machines: %s says %q", machines, sheet, text)
				}
			}
		}
		// Of four orders of six hours, two are done on Wednesday.
		wantLines(t, path, "Plan summary", fmt.Sprintf("Total lateness|%d days late", 2*machines),
			"Left out: 300 rows.", "Orders, 300 rows|It is done", "Row 1299|done 299|It is done")
		wantLines(t, path, "Orders Costs", fmt.Sprintf("Total|%d|%d", 4*machines, 2*machines))
	}
}

func planOf(t *testing.T, sheet *source.Sheet) layout.Plan {
	t.Helper()
	tabs := layout.Tabs{Schedule: "Schedule", Batches: "Batches", Costs: "Costs", Timeline: "Timeline", Changes: "Changes"}
	return layout.Plan{Source: sheet, Schedule: quickPlan(t, sheet.Book), Tabs: tabs}
}

func TestListsPrintLargeEnoughAndAMachineToAPage(t *testing.T) {
	sheet := sawAndPress()
	long := strings.Repeat("Widerstandsschweißmaschinen ", 3)
	sheet.Book.Customers[0].Name, sheet.Book.Machines[0].Name, sheet.Book.Orders[0].ID = long, long, long
	sheet.Extra = []source.Column{{Header: "Product", Describes: true, Values: []source.Value{{Kind: source.Text, Text: long}}}}
	plan := planOf(t, sheet)
	plan.Notes.Orders = map[int]string{0: long}
	sheets := plan.Sheets()
	for _, list := range sheets[:2] {
		// A character is 7 pixels, of 96 to the inch; Letter on its side has 10.2 inches between the margins.
		if scale := 10.2 * 96 / 7 / show.PrintedWidth(list, list.Widths()); scale < 0.8 {
			t.Errorf("%s prints at %.0f%%", list.Name, 100*scale)
		}
	}
	if got, want := sheets[0].PageBreaks, []int{show.HeaderRow + 6}; !slices.Equal(got, want) { // after the saw's heading and four steps
		t.Errorf("pages begin at the rows %v, want %v", got, want)
	}
}

func TestTheOperatorIsToldWhatToMake(t *testing.T) {
	sheet := sawAndPress()
	sheet.Extra = []source.Column{
		{Header: "Item", Describes: true, Values: []source.Value{{Kind: source.Text, Text: "Valve"}, {Kind: source.Number, Number: 4711}}},
		{Header: "Price", Values: []source.Value{{Kind: source.Number, Number: 9}}},
		{Header: "Qty", Describes: true, Values: []source.Value{{Kind: source.Number, Number: 450}, {Kind: source.Text, Text: "1,200"}}},
	}
	rows := rowsAt(t, writeSheet(t, sheet, asPlanned), "Orders Schedule")
	work := slices.Index(rows[show.HeaderRow-1], "Work")
	if a, b := rows[show.HeaderRow+1][work], rows[show.HeaderRow+4][work]; a != "450 × Valve · Red" || b != "1,200 × Item 4711 · Blue" {
		t.Errorf("got %q and %q", a, b)
	}
}

func TestChangesAndNotesAreDrawn(t *testing.T) {
	sheet := sawAndPress()
	plan, due := planOf(t, sheet), sheet.Book.Orders[1].Due
	plan.Notes = carry.Notes{Orders: map[int]string{2: "=call"}, Batches: map[int]string{1: "by the gate"}}
	plan.Changes = &carry.Changes{File: "last.xlsx", Unchanged: 2, Caveats: []string{"ids are rows"}, Orders: []carry.Change{
		{
			Kind: carry.NowLate, ID: "b", Customer: "Alba", Order: 1, Now: &carry.Shipment{Leaves: inMarch(3).Add(10 * time.Hour), Due: due, Late: true},
			Was: &carry.Shipment{Leaves: inMarch(2).Add(16 * time.Hour), Due: planner.Due{Kind: planner.DueOn, Date: inMarch(4)}},
		},
		{Kind: carry.Gone, ID: "z", Customer: "Brix", Order: -1, Was: &carry.Shipment{Leaves: inMarch(2).Add(9 * time.Hour), Due: due}, Remark: "it is done"},
	}}
	guest, err := page.Render(t.Context(), plan.Sheets(), false)
	noError(t, err)
	parts := map[string]string{}
	for _, file := range guest.Files {
		data, err := guest.Read(file.Name)
		noError(t, err)
		parts[file.Name] = string(data)
	}
	path := blankHost(t, "Orders")
	zipTo(t, path, parts)
	wantLines(t, path, "Changes", "Against the plan in last.xlsx: 1 now late, 1 gone, 2 unchanged. Ids are rows.",
		"Now late|Alba|b|Mon 2 Mar 16:00|Tue 3 Mar 10:00|+1 day|Wed 4 Mar|Mon 2 Mar|Wed 4 Mar|Late",
		"Gone|Brix|z|Mon 2 Mar 09:00|||||Mon 2 Mar||It is done")
	for sheet, want := range map[string]string{"Schedule": "=call", "Batches": "by the gate"} {
		rows := rowsAt(t, path, sheet)
		notes := slices.Index(rows[show.HeaderRow-1], "Notes")
		if !slices.ContainsFunc(rows, func(row []string) bool { return len(row) > notes && row[notes] == want && slices.Contains(row, "c") }) {
			t.Errorf("%s lacks the note %q beside order c", sheet, want)
		}
	}
}

// overloadedFile saves a workbook with 18 hours of work a machine for two days of eight.
func overloadedFile(t *testing.T, hours string, machines ...string) string {
	t.Helper()
	orders := [][]any{{"Order", "Customer", "Processing time (h)", "Due", "Late penalty", "Machine"}}
	for j := range 5 * len(machines) {
		orders = append(orders, []any{j + 1, "Alba", 2, "2026-03-03", 100, machines[j%len(machines)]})
		orders = append(orders, []any{j + 101, "Alba", 1.6, "2026-03-03", 100, machines[j%len(machines)]})
	}
	path := blankHost(t, "Orders")
	editAt(t, path, func(f *excelize.File) error {
		for name, rows := range map[string][][]any{"Orders": orders, "Settings": {
			{"Start", "2026-03-02"}, {"Working hours", hours}, {"Default setup time", "0 min"}, {"Default delivery cost", 5},
		}} {
			_, err := f.NewSheet(name)
			noError(t, err)
			for i := range rows {
				noError(t, f.SetSheetRow(name, "A"+strconv.Itoa(i+1), &rows[i]))
			}
		}
		return nil
	})
	return path
}

func planInPlace(t *testing.T, path string) *planner.Schedule {
	t.Helper()
	w, err := Read(path, ReadOptions{})
	noError(t, err)
	if len(w.Sheets) != 1 || w.Sheets[0].Book == nil {
		t.Fatalf("the workbook reads as %+v", w.Sheets)
	}
	schedule, err := planner.Solve(t.Context(), w.Sheets[0].Book, planner.Options{})
	noError(t, err)
	noError(t, w.Write(t.Context(), path, []Result{{Sheet: "Orders", Schedule: schedule}}, WriteOptions{}))
	return schedule
}

// pasteOvertime copies the summary's block, values and formats, to a new Calendar sheet.
func pasteOvertime(t *testing.T, f *excelize.File) {
	t.Helper()
	const summary = "Plan summary"
	rows, err := f.GetRows(summary, excelize.Options{RawCellValue: true})
	noError(t, err)
	top := slices.IndexFunc(rows, func(row []string) bool { return slices.Equal(row, []string{"Date", "Working hours", "Machine"}) })
	if top < 0 {
		t.Fatal("the summary has no rows to paste")
	}
	_, err = f.NewSheet("Calendar")
	noError(t, err)
	for r := top; len(rows[r]) > 0; r++ {
		for c, text := range rows[r] {
			from, to := page.Ref(c+1, r+1), page.Ref(c+1, r-top+1)
			style, err := f.GetCellStyle(summary, from)
			noError(t, err)
			noError(t, f.SetCellDefault("Calendar", to, text))
			noError(t, f.SetCellStyle("Calendar", to, to, style))
		}
	}
}

func TestPastedOvertimeSavesWhatItSays(t *testing.T) {
	for hours, machines := range map[string][]string{"08:00-12:00, 13:00-17:00": {""}, "06:00-14:00": {"Saw", "Press"}, "15:00-23:00": {"Saw"}} {
		path := overloadedFile(t, hours, machines...)
		before := planInPlace(t, path)
		if before.Overtime == nil {
			t.Fatalf("%s: no overtime is advised", hours)
		}
		editAt(t, path, func(f *excelize.File) error { pasteOvertime(t, f); return nil })
		if after := planInPlace(t, path); after.TotalCost > before.TotalCost-before.Overtime.Saves {
			t.Errorf("%s: the cost falls from %s to %s, but the advice said by %s", hours, before.TotalCost, after.TotalCost, before.Overtime.Saves)
		}
	}
}
