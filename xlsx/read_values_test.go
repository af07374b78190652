package xlsx_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx"
)

func TestReadsDurations(t *testing.T) {
	const minutes = "== Customers\nCustomer | Setup time | Delivery cost\nAcme | 30 | 80\nBölk | 15 | 120.5\n"
	times := func(cells ...string) string { return with(2, cells...) }
	checkForms(t, []form{
		{name: "float noise", book: times("Processing time", "1.5000000000000002", "1.9999999999999998", "2.5E-1") + others},
		{name: "time cells", book: times("Processing time (min)", "0.0625000000001 as h:mm", "0.08333333 as [h]:mm:ss", "0.01041667 as mm:ss") + others},
		{name: "text", book: times("Processing time", "1:30", "120 min", "0,25 h") + others},
		{name: "text in parts", book: times("Processing time", "1h30", "1 hr 60 mins", "PT15M") + others},
		{name: "minutes and seconds", book: times("Run time (mm:ss)", "90:00", "120:00", "15:00") + others},
		{name: "unit in the header", book: times("Processing time (min)", "90", "120", "15") + others},
		{name: "unit as the header", book: times("Minutes", "90", "120", "15") + others},
		{name: "unit in the format", book: times("Processing time", `90 as 0 "min"`, `2 as 0.0\ \h`, "0.25 as 0.00") + others},
		{name: "unit by flag", book: times("Processing time", "90", "120", "15") + minutes + settingsSheet, opt: xlsx.ReadOptions{TimeUnit: "min"}},
		{name: "unit column", book: times("Run time | UoM", "90 | MIN", "2 | H", "900 | s") + others},
		{name: "unit of the quantity", book: times("Qty | UoM | Run time", "5 | PCS | 1.5", "7 | M | 2", "9 | M | 0.25") + others},
		{name: "both kinds of unit", book: times("Qty | Unit | Run time | Unit", "5 | ST | 90 | MIN", "7 | KG | 2 | STD", "9 | ST | 15 | MIN") + others},
		{name: "unit of the processing time alone", book: times("Processing time (min)", "90", "120", "15") + minutes + startOnly,
			warnings: []string{`sheet "Customers", cell B2: setup time "30" has no unit, so the column is read in minutes`}},
		{name: "quantity times time per unit", book: times("Quantity | Time per unit", "1,500 pcs | 0.001", "3 | 0.666666666666667", "600 | 0.000017361111 as mm:ss.0") + others + "Decimal mark | point\n"},
		{name: "minutes per piece", book: times("Qty | Run time (min/pc)", "45 | 2", "240 | 0.5", "10 | 90 s") + others},
		{name: "either way", book: times("Processing time | Qty | Cycle time (s)", "1.5 | 1 | 1", " | 100 | 72", "0.25 | |") + others},
	})
}

func TestReadsAmounts(t *testing.T) {
	amounts := func(cells ...string) string { return with(4, append([]string{"Late penalty"}, cells...)...) + others }
	checkForms(t, []form{
		{name: "decimal commas", book: amounts("' 2.480,75", "992.5", "'1.200")},
		{name: "thousands commas", book: amounts("$2,480.75", "'992.50", "1,200")},
		{name: "spaces and apostrophes", book: amounts("2\u202f480,75 €", "EUR 992,5", "1’200.-")},
		{name: "mark from another column", book: strings.Replace(amounts("2480.75", "992.5", "'1.200"), "120.5", "120,50", 1)},
		{name: "mark from the settings", book: amounts("2480.75", "992.5", "1,200") + "Decimal mark | point\n"},
		{name: "formats", book: amounts("2480.75 as #,##0", `992.5 as [$€-407]\ #,##0.00;[Red]\-0`, `1200 as _-* #,##0\ "€"_-`)},
		{name: "thousands", book: with(4, "Penalty (k€)", "2.48075", "0.9925", "1.2") + others},
		{name: "default", book: amounts("2480.75", "992.5", "-") + "Default late penalty | 1200\n"},
		{name: "stored results", book: amounts("=1+1 is 2480.75", `=TEXT(1,"0") is 992,5`, "1200")},
		{name: "calculated results", book: amounts("=2480+0.75", "=C3*496.25", "=Customers!C2*15"), warnings: []string{"no result is stored for 3 formulas (E2, E3 and E4)"}},
	})
}

func TestReadsDates(t *testing.T) {
	dates := func(cells ...string) string { return with(3, append([]string{"Due"}, cells...)...) + others }
	lost := []string{"cell D2: the number is read as a date that has lost its format (also in D3 and D4)"}
	checkForms(t, []form{
		{name: "iso", book: dates("2026-03-03", "2026/3/4", "2026年3月13日")},
		{name: "day first", book: dates("03/03/2026", "04/03/2026", "13/03/26")},
		{name: "month first", book: dates("3/3/2026", "3/4/2026", "3/13/2026")},
		{name: "dots", book: dates("03.03.2026", "4.3.26", "#2026-03-13")},
		{name: "order from the settings", book: dates("03/03/2026", "03/04/2026", "#2026-03-13") + "Date order | Month first\n"},
		{name: "order from the header", book: with(3, "Due (DD/MM/YYYY)", "03/03/2026", "04/03/2026", "#2026-03-13") + others},
		{name: "named months", book: dates("Tuesday, March 3rd, 2026", "04-MAR-26", "13. März 2026")},
		{name: "midnight throughout", book: dates("#2026-03-03 00:00", "2026-03-04T00:00:00Z", "3/13/2026 12:00:00 AM")},
		{name: "digits", book: dates("20260303", "'20260304", "20260313")},
		{name: "serial numbers", book: dates("46084", "'46085", "46094"), warnings: lost},
		{name: "float noise", book: dates("46083.9999999999 as d-mmm", "46085.0000000001 as [$-F800]dddd\\,\\ mmmm\\ dd", "46094 as yyyy\"年\"m\"月\"d\"日\"")},
	})
}

func TestDueTimes(t *testing.T) {
	on := func(day int) planner.Due { return planner.Due{Kind: planner.DueOn, Date: march(day, 0)} }
	at := func(day, hour int) planner.Due { return planner.Due{Kind: planner.DueAt, Date: march(day, hour)} }
	after := func(d planner.Duration) planner.Due { return planner.Due{Kind: planner.DueAfter, After: d} }
	for _, c := range []struct {
		name, book string
		want       []planner.Due
		warnings   []string
	}{
		{"times", with(3, "Due", "#2026-03-03 19:00", "4 Mar 2026 2 pm", "2026-03-13T08:00:00+09:00") + others, []planner.Due{at(3, 19), at(4, 14), at(13, 8)}, nil},
		{"a column of times", with(3, "Due date | Due time", "#2026-03-03 | 0.5 as h:mm", "#2026-03-04 | 14:00", "#2026-03-13 |") + others, []planner.Due{at(3, 12), at(4, 14), on(13)}, nil},
		{"a bare date in a format with times", with(3, "Due", "#2026-03-03 10:00", "#2026-03-04 00:00", "#2026-03-13 11:00") + others,
			[]planner.Due{at(3, 10), on(4), at(13, 11)}, []string{"cell D3: the time 00:00 is read as no time of day"}},
		{"midnight round the clock", with(3, "Due", "#2026-03-03 10:00", "#2026-03-04 00:00", "#2026-03-13 11:00") + others + "Working hours | 00:00-24:00\n",
			[]planner.Due{at(3, 10), at(4, 0), at(13, 11)}, nil},
		{"the ends of a day", with(3, "Due", "2026-03-03 24:00", "46085.99999996528 as d/m/yy h:mm") + others,
			[]planner.Due{at(4, 0), {Kind: planner.DueAt, Date: march(5, 0).Add(-time.Second)}, on(13)}, nil},
		{"a hidden time", with(3, "Due", "#2026-03-03 12:00 as d/m/yy") + others, []planner.Due{at(3, 12), on(4), on(13)}, []string{"cell D2: … its format hides"}},
		{"no deadline", with(3, "Due", "", "00.00.0000", "0 as d/m/yy") + others, make([]planner.Due, 3), []string{"cell D2: there is no due date … (also in D3 and D4)"}},
		{"machine time", with(3, "Due", "0.3", "-2", "1.5 as [h]:mm") + others, []planner.Due{after(18 * planner.Minute), after(-2 * planner.Hour), after(36 * planner.Hour)}, nil},
		{"numbers that look like dates", with(3, "Due", "260303", "260304", "260313") + others,
			[]planner.Due{after(260303 * planner.Hour), after(260304 * planner.Hour), after(260313 * planner.Hour)}, []string{"cell D1: … look like dates"}},
		{"a number among dates", with(3, "Due", "12") + others, []planner.Due{after(12 * planner.Hour), on(4), on(13)}, []string{"cell D2: among the dates stands a number"}},
		{"far away", with(3, "Due", "#9999-12-31", "31.12.9999", "1e300") + others, []planner.Due{
			{Kind: planner.DueOn, Date: time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC)}, {Kind: planner.DueOn, Date: time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC)}, after(4e18),
		}, []string{"among the dates stands a number"}},
		{"a wrong year", with(3, "Due", "#2025-03-03") + others, []planner.Due{{Kind: planner.DueOn, Date: march(3, 0).AddDate(-1, 0, 0)}, on(4), on(13)}, []string{"cell D2: … check its year"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			sheet := firstSheet(t, drawn(t, c.book), xlsx.ReadOptions{})
			for i, o := range sheet.Book.Orders {
				if o.Due != c.want[i] {
					t.Errorf("order %s is due %v, want %v", o.ID, o.Due, c.want[i])
				}
			}
			wantMessages(t, sheet.Warnings, c.warnings...)
		})
	}
}

func TestWarnsOfSwappedDates(t *testing.T) {
	// 3 and 4 March, opened by an Excel that expects the month first.
	book := with(3, "Due", "#2026-03-03", "#2026-04-03", "13/03/2026") + others
	wantMessages(t, firstSheet(t, drawn(t, book), xlsx.ReadOptions{}).Warnings, "cell D3: … Excel may have swapped its day and month")
}

func TestPlainNumbersNeedNoUnit(t *testing.T) {
	for _, headers := range []string{heads, "Order | Customer | Duration (days) | Due in days | Late penalty\n"} {
		sheet := firstSheet(t, drawn(t, "== Orders\n"+headers+"1 | Acme | 0.1 | 0.3 | 250000000.01\n2 | Acme | 0.2 | 46083 | 999999999999.99\n"+customerSheet), xlsx.ReadOptions{})
		book := sheet.Book
		first, second := book.Orders[0], book.Orders[1]
		if book.Unit != planner.NoUnit || book.Calendar != nil || first.ProcessingTime+second.ProcessingTime != first.Due.After ||
			second.Due.After != 46083*planner.Second || first.LatePenalty.String() != "250000000.01" || second.LatePenalty.String() != "999999999999.99" {
			t.Errorf("got %+v", book)
		}
		wantMessages(t, sheet.Warnings)
	}
}

func TestIDsStayAsShown(t *testing.T) {
	ids := func(book string) (ids []string, warnings []string) {
		sheet := firstSheet(t, drawn(t, book+others), xlsx.ReadOptions{})
		for _, o := range sheet.Book.Orders {
			ids = append(ids, o.ID)
		}
		return ids, sheet.Warnings
	}
	for _, c := range []struct {
		book           string
		want, warnings []string
	}{
		{with(0, "Order", "'007", "42 as 00000", `1234 as "PO-"000`), []string{"007", "00042", "PO-1234"}, nil},
		{with(0, "Order", "123456789012345", "1.1000000000000001", "'=1+1 <b>&"), []string{"123456789012345", "1.1", "=1+1 <b>&"}, nil},
		{with(0, "Order", "Total", "Total 2", "SUM-3"), []string{"Total", "Total 2", "SUM-3"}, []string{`"Total" is planned as an order`, "A3", "A4"}},
		{with(0, "Order", "A", "", "A"), []string{"A", "3", "A"}, []string{"cell A3: the order has no id", `cell A4: order "A" is repeated from row 2`}},
		{with(0, "Product"), []string{"2", "3", "4"}, nil},
	} {
		got, warnings := ids(c.book)
		if !slices.Equal(got, c.want) {
			t.Errorf("got ids %q, want %q", got, c.want)
		}
		wantMessages(t, warnings, c.warnings...)
	}
}

func TestCustomersThatLookLikeSomethingElse(t *testing.T) {
	book := firstSheet(t, drawn(t, `== Orders
Customer | Processing time | Due | Late penalty
Total | 1 | | 1
Total Packaging | 2 | 5 | 1
1001 | 3 | 5 | 1
 | 4 | 5 | 1
merge A4:A5
== Customers
Customer | Setup time | Delivery cost
Total | 1 | 1
Total Packaging | 1 | 1
'001001 | 1 | 1
`), xlsx.ReadOptions{}).Book
	var names []string
	for _, o := range book.Orders {
		names = append(names, book.Customers[o.Customer].Name)
	}
	if want := []string{"Total", "Total Packaging", "001001", "001001"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

func TestPromises(t *testing.T) {
	for _, cells := range [][]string{{"Must be on time", "Yes", "no", ""}, {"Must be on time?", "TRUE", "FALSE", "FALSE"}, {"Promised", "x", "", "-"}, {"Fixtermin", "ja", "0", "nein"}} {
		text := with(5, cells...) + "| | | | | FALSE\n" // a checkbox that waits for an order
		book := firstSheet(t, drawn(t, strings.Replace(text, "2480.75", "", 1)+others), xlsx.ReadOptions{}).Book
		want := cleanBook()
		want.Orders[0].MustBeOnTime, want.Orders[0].LatePenalty = true, 0
		sameBook(t, book, want)
	}
}

func TestReadsAllSettings(t *testing.T) {
	w, err := xlsx.Read(drawn(t, orderSheet+"== Customers\nCustomer | Setup time | Delivery cost | Transit days\nAcme | 30 | 80 | 2 days\nBölk | 15 | 1\n"+`== Settings
Plant settings

 | Setting | Value
 | start: | 02/03/2026 06:30 | The first Monday
 | TIME UNIT | Minutes
 | Working days | Mon - Thu | Sat | every 2nd week
 | Working hours | 06:00-14:00 | 22:00-02:00; 02:30-06:00 | 2 shifts
 | Holidays | #2026-04-03 | Good Friday | 24/12/2026 - 25/12/2026 | 2026-12-31, 2027-01-01
 | | #2026-05-01
 | Dispatch cut-off | 0.625 as h:mm
 | Currency | CHF
 | Late orders | Shared
 | Time limit | 2 | minutes
 | Default late penalty | | for example 100
 | Workng hours | 08:00-09:00
`), xlsx.ReadOptions{})
	must(t, err)
	wantMessages(t, w.Warnings, `cell B15: "Workng hours" is not a setting … did you mean "Working hours"?`)
	wantMessages(t, w.Sheets[0].Errors)
	wantMessages(t, w.Sheets[0].Assumptions)
	day := func(year int, month time.Month, day int) time.Time {
		return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	}
	want := &planner.Calendar{
		Start:       march(2, 6).Add(30 * time.Minute),
		WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Saturday},
		Shifts:      []planner.Shift{{From: 6 * time.Hour, To: 14 * time.Hour}, {From: 22 * time.Hour, To: 26 * time.Hour}, {From: 26*time.Hour + 30*time.Minute, To: 30 * time.Hour}},
		Holidays:    []time.Time{day(2026, 4, 3), day(2026, 12, 24), day(2026, 12, 25), day(2026, 12, 31), day(2027, 1, 1), day(2026, 5, 1)},
		CutOff:      15 * time.Hour,
	}
	book := w.Sheets[0].Book
	if !reflect.DeepEqual(book.Calendar, want) {
		t.Errorf("got %v\nwant %v", book.Calendar, want)
	}
	if book.Unit != planner.Minutes || book.Currency != "CHF" || book.Customers[0].TransitDays != 2 || book.Orders[1].ProcessingTime != 2*planner.Minute ||
		w.LateOrders != planner.Shared || w.TimeLimit != 2*time.Minute {
		t.Errorf("got %+v in %+v", book, w)
	}
}

func TestStart(t *testing.T) {
	own := around("Start | #2026-03-03\n", "", "") + others
	for _, c := range []struct {
		name, book, flag string
		want             time.Time
	}{
		{"the flag beats a bad setting", strings.Replace(clean, "#2026-03-02", "soon", 1), "2026-03-01 10:00", march(1, 10)},
		{"the sheet beats the setting", own, "", march(3, 8)},
		{"the flag beats the sheet", own, "1 March 2026", march(1, 8)},
		{"a night begins in the evening", clean + "Working hours | 22:00-06:00\n", "", march(2, 22)},
		{"a time of its own", clean + "Start time | 11:00\n", "", march(2, 11)},
		{"an example is no shift", clean + "Setting | Value | Example\nWorking hours | 10:00-12:00 | 06:00-09:00\n", "", march(2, 10)},
		{"a time in the next cell", strings.Replace(clean, "#2026-03-02", "#2026-03-02 | 0.5 as h:mm", 1), "", march(2, 12)},
		{"numbered shifts", clean + "Shift 1 | 14:00-22:00\nShift 2 | 06:00-14:00\n", "", march(2, 6)},
		{"hours in two cells", clean + "Working hours | 0.25 as h:mm | 0.75 as h:mm\n", "", march(2, 6)},
	} {
		if got := firstSheet(t, drawn(t, c.book), xlsx.ReadOptions{Start: c.flag}).Book.Calendar.Start; !got.Equal(c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestShowsEachAssumption(t *testing.T) {
	before := time.Now().Format(time.DateOnly)
	sheet := firstSheet(t, drawn(t, orderSheet+customerSheet), xlsx.ReadOptions{TimeUnit: "hours"})
	wantMessages(t, sheet.Assumptions, "the work starts today", "Mon-Fri, 08:00-16:00", "the end of that day")
	if start := sheet.Book.Calendar.Start.Format(time.DateOnly); start != before && start != time.Now().Format(time.DateOnly) {
		t.Errorf("the work starts on %s", start)
	}
}
