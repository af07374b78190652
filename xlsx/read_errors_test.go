package xlsx_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"batchplan/planner"
	"batchplan/xlsx"
)

func TestErrorsSayWhereWhatAndHow(t *testing.T) {
	customers := func(table string) string { return orderSheet + "== Customers\n" + table + settingsSheet }
	for _, c := range []struct {
		name, book string
		want       []string
	}{
		{"all at once, by column", "== Orders\n" + heads + "A1 | Acme | soon | #2026-03-03 | -5\nA2 | Acne | -1 | 31.02.2026 | 10 as 0%\nA3 | | | soon | \n" + others, []string{
			`sheet "Orders", cell B3: customer "Acne" is not in the table … (also in B4); did you mean "Acme"?`,
			`cell C2: processing time "soon" is not a number or a duration; enter`, `cell C3: processing time "-1" is negative`, "cell C4: the processing time is blank",
			`cell D3: due date "31.02.2026" is not a day of the calendar`, `cell D4: due date "soon" is not a date`,
			`cell E2: late penalty "-5" is negative`, `cell E3: late penalty "1000%" is a percentage`, "cell E4: the late penalty is blank … Default late penalty"}},
		{"one message for one cause", with(1, "Customer", "Zed", "Bolk", "Zed") + others,
			[]string{`cell B2: customer "Zed" … (also in B4); add it there`, `cell B3: … did you mean "Bölk"?`}},
		{"a slip beside defaults", with(1, "Customer", "Acme Ltd") + others + "Default setup time | 1\nDefault delivery cost | 1\n", []string{`did you mean "Acme"?`}},
		{"an unfinished last row", orderSheet + "A4 | Acme\n" + others, []string{"cell C5: the processing time is blank"}},
		{"a bad row after a gap", orderSheet + "\nA4 | Zed | 1\n" + others, []string{`cell B6: customer "Zed"`}},
		{"an unknown customer after a gap", orderSheet + "\nRush | Zed | 1 | | 5\n" + others, []string{`cell B6: customer "Zed"`}},
		{"an unknown customer called Total", around("", "A9 | Total | 1 | | 5\n", "") + others, []string{`cell B3: customer "Total"`}},
		{"a product called Total", with(5, "Product") + " | | 1 | #2026-03-03 | 1 | Total station\n" + others, []string{"cell B5: the customer is blank"}},
		{"a row without a customer", around("", "A9 | | 1 | #2026-03-03 | 1\n", "") + others, []string{"cell B3: the customer is blank"}},
		{"a first row of words", "== Orders\n" + heads + "first | Acme | long | soon | high\n" + rows + others, []string{"cell C2", "cell D2", "cell E2"}},
		{"error values", with(2, "Processing time", "=1/0 is #DIV/0!", "=NOSUCH(1)", "=[1]Rates!A1") + others,
			[]string{`cell C2: processing time "#DIV/0!" is an error value; mend the formula`, "cell C3: … is a formula without a stored result (also in C4); open the workbook in Excel"}},
		{"an error value is no blank due date", with(3, "Due", "=NA() is #N/A", "=Z99") + others, []string{`cell D2: due date "#N/A"`, "cell D3: … without a stored result"}},
		{"1.5 turned into a date", with(2, "Processing time", "#2026-05-01") + others, []string{`cell C2: processing time "2026-05-01" is shown as a date`}},
		{"too large", with(4, "Late penalty", "1e13") + strings.Replace(others, "0.5", "1e12", 1), []string{"cell E2: … too large", `sheet "Customers", cell B2: … too large`}},
		{"a century of work", with(2, "Processing time", "1e6") + others, []string{"more than 100 years"}},
		{"ranges and words", with(4, "Late penalty", "100-200", "5k", "TRUE") + others, []string{"cell E2: … not a number", "cell E3: … not a number", "cell E4: … not a number"}},
		{"days", with(2, "Duration (days)", "1", "0", "0") + others, []string{`cell C2: processing time "1" is in days`}},
		{"thousands or decimals", with(4, "Late penalty", "1,250") + others, []string{`cell E2: late penalty "1,250" can be read … "Decimal mark"`}},
		{"two currencies", with(4, "Late penalty", "5 €", "$5") + others, []string{"cell E3: this is in $, but cell E2 is in €"}},
		{"day or month", with(3, "Due", "03/03/2026", "04/03/2026", "05/03/2026") + others, []string{`cell D3: due date "04/03/2026" can be read with the day or the month first … "Date order"`}},
		{"day and month", with(3, "Due", "13/03/2026", "03/14/2026", "05/03/2026") + others, []string{`cell D3: … month first, but "13/03/2026" in cell D2`}},
		{"against the date order", with(3, "Due", "03/14/2026") + others + "Date order | day first\n", []string{"cell D2: … is not a date with the day first"}},
		{"dates that are none", with(3, "Due", "5 March", "KW 12/13", "12 as d/m/yy") + others, []string{"cell D2: … has no year", "cell D3: … is not a date", "cell D4: … before 1971"}},
		{"dates that could pass for numbers", with(3, "Due", "'05.03", "5.3.") + others, []string{"cell D2: … has no year", "cell D3: … has no year"}},
		{"a time alone", with(3, "Due", "0.5 as h:mm", "14:00") + others, []string{"cell D2: … without a date", "cell D3: … without a date"}},
		{"numbers under a header of dates", with(3, "Due date", "260303", "12") + others, []string{`cell D2: due date "260303" is not a date, which "Due date" promises`, "cell D3"}},
		{"no unit beside dates", orderSheet + customerSheet, []string{`cell C2: processing time "1.5" has no unit … --time-unit`, `sheet "Customers", cell B2: setup time "0.5" has no unit`}},
		{"no unit beside durations", "== Orders\n" + heads + "1 | Acme | 1:30 | 5 h | 1\n" + customerSheet, []string{`setup time "0.5" has no unit`}},
		{"a unit for the setups only", orderSheet + strings.Replace(customerSheet, "Setup time", "Setup (min)", 1) + startOnly, []string{`processing time "1.5" has no unit`}},
		{"a bad unit", with(2, "Run time | UoM", "90 | MIN", "2 | H", "9 | PCS") + others, []string{`cell D4: time unit "PCS" is not a unit of time`}},
		{"maybe", with(5, "Must be on time", "maybe") + others, []string{`cell F2: … "maybe" is not a yes or a no`}},
		{"two candidates", strings.Replace(with(5, "Deadline", "#2026-03-09"), " Due ", "Needed on", 1) + others,
			[]string{`cell D1: "Needed on" (column D) and "Deadline" (column F) could each be the due date … --column due="Needed on"`}},
		{"priority", with(4, "Priority") + others, []string{`no "Late penalty" column ("Priority" is not taken … --late-penalty`}},
		{"cargo", with(4, "Weight (kg)") + others, []string{`no "Late penalty" column ("Weight (kg)" is not taken`}},
		{"a percentage per day", with(4, "Penalty (%/day)") + others, []string{`"Penalty (%/day)" is a rate`}},
		{"any date", with(3, "Date") + others, []string{`cell A1: the orders have no "Due" column (not used: "Date"); add a column "Due"`}},
		{"no processing time", with(2, "Qty") + others, []string{`no "Processing time" column … "Quantity" and "Time per unit"`}},
		{"no quantity", with(2, "Cycle time") + others, []string{`no "Quantity" column`}},
		{"two headers only", headed("Order | Customer | X | Y | Z") + others, []string{`"Processing time"`, `"Due"`, `"Late penalty"`}},
		{"a mistyped choice", clean + "Column for due | Wanted\n", []string{`no column has the header "Wanted"`}},
		{"two tables of orders", orderSheet + "\nOrder | Customer | Due | Processing time | Late penalty\nB1 | Acme | #2026-03-03 | 1 | 1\n" + others, []string{"cell A6: a second table of orders"}},
		{"an order below the customers", orderSheet + "\n" + customerTable + "A4 | Acme | 1 | #2026-03-03 | 1\n" + settingsSheet, []string{"cell A9: this row looks like an order, but stands below other headers"}},
		{"no orders", "== Orders\n" + heads + others, []string{"there are no orders below these headers"}},
		{"no table", "== Notes\nHello\n" + others, []string{`there is no table of orders (looked at: "Notes", "Customers", "Settings"); a sheet needs … "Processing time"`}},
		{"a hidden table", "== Orders hidden\n" + heads + rows + others, []string{`sheet "Orders" has one but is hidden`}},
		{"no delivery costs", customers("Customer | Setup time | Freight per kg\n" + customerRows), []string{`sheet "Customers", cell A1: the customers have no "Delivery cost" column ("Freight per kg" is a rate`}},
		{"bad customers", customers("Customer | Setup time | Delivery cost | Transit days\nAcme | | dear\nBölk | 1 | 1 | 1.5\n"),
			[]string{`cell B2: the setup time of "Acme" is blank`, `cell C2: delivery cost "dear" is not a number`, "cell D3: … not a whole number of days"}},
		{"a customer twice", customers(customerTable + "ACME | 0.5 | 90\n"), []string{`cell C4: the delivery cost of "Acme" is "90" here but "80" in cell C2`}},
		{"order rows that disagree", with(5, "Delivery cost", "80", "1", "90") + others, []string{`cell F4: the delivery cost of "Acme" is "90" here but "80" in cell F2`}},
		{"bad settings and a bad row", with(2, "Processing time", "x") + customerSheet + `== Settings
Start | 03/04/2026
Time unit | fortnights
Working days | Mon-Fry
Working hours | 08:00-12:00, 11:00-16:00
Holidays | #2026-04-03 | 31.04.2026
Dispatch cut-off | late
Late orders | together
Time limit | 0
Default late penalty | -1
`, []string{"cell B1: Start … day or the month first", "cell B2: Time unit", "cell B3: Working days", "cell B4: … overlap", "cell C5: Holidays",
			"cell B6: Dispatch cut-off", `cell B7: Late orders "together" … "separate" or "shared"`, "cell B8: Time limit", "cell B9: … negative", `sheet "Orders", cell C2`}},
		{"a setting twice", clean + "Time unit | minutes\n", []string{`cell B3: Time unit is "minutes" here but "hours" in cell B2`}},
	} {
		t.Run(c.name, func(t *testing.T) { wantMessages(t, errorsOf(drawn(t, c.book), xlsx.ReadOptions{}), c.want...) })
	}
}

func TestAColumnOfErrorsIsCutShort(t *testing.T) {
	var text strings.Builder
	for i := range 500 {
		fmt.Fprintf(&text, "B%d | Acme | x%[1]d | #2026-03-03 | 1\n", i)
	}
	got := errorsOf(drawn(t, orderSheet+text.String()+others), xlsx.ReadOptions{})
	if len(got) != 51 {
		t.Fatalf("got %d messages", len(got))
	}
	wantMessages(t, got[50:], "column C has more problems, in C55, … and 443 more")
}

func TestSkipBadRows(t *testing.T) {
	skip := xlsx.ReadOptions{SkipBadRows: true}
	book := around("", "B1 | Acme | x | never | 1\nB2 | Zed | 1 | #2026-03-03 | 1\nB3 | Broken | 1 | #2026-03-03 | 1\n", "") + customerSheet + "Broken | ? | 1\n" + settingsSheet
	sheet := firstSheet(t, drawn(t, book), skip)
	sameBook(t, sheet.Book, cleanBook())
	wantMessages(t, sheet.Warnings, `cell C3: order "B1" is left out: processing time "x" … also, … cell D3`, `cell B4: order "B2" is left out`,
		`sheet "Customers", cell B4: order "B3" (sheet "Orders", row 5) is left out`)

	wantMessages(t, errorsOf(drawn(t, with(2, "Processing time", "x", "y", "z")+others), skip), "cell C2", "cell C3", "cell C4")
	wantMessages(t, errorsOf(drawn(t, with(3, "Due", "04/03/2026")+others), skip), "day or the month first")
}

func TestOneBadSheetDoesNotStopTheOthers(t *testing.T) {
	path := drawn(t, "== Bad\n"+heads+"A1 | Acme | x\n== Near\nOrder | Customer | Due | Late penalty\nA1 | Acme | 1 | 1\n"+clean)
	w, err := xlsx.Read(path, xlsx.ReadOptions{})
	must(t, err)
	if len(w.Sheets) != 3 || w.Sheets[0].Book != nil || w.Sheets[1].Book != nil {
		t.Fatalf("got %+v", w.Sheets)
	}
	sameBook(t, w.Sheets[2].Book, cleanBook())
	wantMessages(t, errorsOf(path, xlsx.ReadOptions{Sheets: []string{"Orders"}}))
	wantMessages(t, errorsOf(path, xlsx.ReadOptions{Sheets: []string{"Ordres", "Customers"}}), `no sheet "Ordres" … did you mean "Orders"?`, `sheet "Customers": there is no table of orders`)
}

func TestValidateOptions(t *testing.T) {
	good := xlsx.ReadOptions{Start: "03/04/2026", TimeUnit: "min", LatePenalty: "1.250", SetupTime: "1:30", DeliveryCost: "80 €", Columns: map[string]string{"Due": "x"}}
	must(t, good.Validate())
	bad := xlsx.ReadOptions{Start: "soon", TimeUnit: "days", LatePenalty: "-1", SetupTime: "x", DeliveryCost: "free", Columns: map[string]string{"colour": "x", "due": ""}}
	wantMessages(t, errorsOf("absent.xlsx", bad), `--column: "colour" is not a field`, "--column: no header", `--start "soon"`, `--time-unit "days"`, "--late-penalty", "--setup-time", "--delivery-cost")
}

// Whatever happens to the cells around it, an intact order is planned or reported.
func TestNoOrderIsLostInSilence(t *testing.T) {
	odd := strings.Split("|Total|Acme total|Customer|Due|Hours|min|UoM|Qty|Setup time|Freight|Start|Name|Time|-|*|x|0|-1|1e300|1,234|1:30|€|(|TRUE|#N/A|"+
		"3/4/26|#2026-03-05|0.5 as h:mm|=SUM(C2:C3) is 3|=X is 0|Time per unit|Order|00.00.0000", "|")
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		lines := strings.Split("== Orders\n\n"+heads+row1+"\n"+row2+row3+"\n\n"+others, "\n")
		for range 1 + random.IntN(12) {
			if i := random.IntN(len(lines)); !strings.HasPrefix(lines[i], "==") && !strings.HasPrefix(lines[i], "A2") && !strings.HasPrefix(lines[i], "Order |") {
				cells := append(strings.Split(lines[i], "|"), make([]string, 8)...)
				cells[random.IntN(8)] = odd[random.IntN(len(odd))]
				lines[i] = strings.Join(cells, "|")
			}
		}
		text := strings.Join(lines, "\n")
		w, err := xlsx.Read(drawn(t, text), xlsx.ReadOptions{SkipBadRows: random.IntN(2) == 0})
		if err != nil {
			continue
		}
		sheet := w.Sheets[0]
		planned := sheet.Book != nil && slices.ContainsFunc(sheet.Book.Orders, func(o planner.Order) bool { return o.ID == "A2" })
		reported := len(sheet.Errors) > 0 || slices.ContainsFunc(sheet.Warnings, func(w string) bool { return strings.Contains(w, `"A2"`) })
		if !planned && !reported {
			t.Fatalf("order A2 is lost: %q\n%s", sheet.Warnings, text)
		}
	}
}
