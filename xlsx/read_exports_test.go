package xlsx_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"batchplan/planner"
	"batchplan/xlsx"
)

// listed tells each order of a book: its id, customer, machine, minutes of setup and of work, and due day.
func listed(sheet xlsx.Sheet) string {
	var orders []string
	for _, o := range sheet.Book.Orders {
		line := o.ID + " " + sheet.Book.Customers[o.Customer].Name
		if len(sheet.Book.Machines) > 0 {
			line += " @" + sheet.Book.Machines[o.Machine].Name
		}
		if o.SetupTime > 0 {
			line += fmt.Sprintf(" %g +", o.SetupTime.In(planner.Minutes))
		}
		line += fmt.Sprintf(" %g", o.ProcessingTime.In(planner.Minutes))
		if o.Due.Kind != planner.NoDeadline {
			line += o.Due.Date.Format(" Jan 2")
		}
		orders = append(orders, strings.Join(strings.Fields(line), " "))
	}
	for _, row := range sheet.LeftOut {
		orders = append(orders, "not "+row.ID)
	}
	return strings.Join(orders, ", ")
}

// The files are made up, under the headers that those systems write.
func TestExportsOfERPSystems(t *testing.T) {
	const speeds = "== Products\nProduct | Units per hour\nFG-100 | 120\nFG-200 | 40"
	exports := map[string]struct{ plant, want string }{
		"database":             {"", "41 @IM1 60 Mar 4, 42 @IM2 90 Mar 13, not 40"},
		"dynamics-bc-lines":    {speeds, "101001 60 Mar 4, 101002 90 Mar 13, not 101000"},
		"dynamics-bc-routing":  {"== Settings\nColumn for processing | none\nColumn for per-unit | Run Time", "101001 @100 20 + 240 Mar 4, 101002 @200 10 + 60 Mar 13"},
		"dynamics-finance":     {speeds, "P000101 60 Mar 4, P000102 90 Mar 13, not P000100"},
		"epicor-dashboard":     {"", "002231 @PRESS 240 Mar 3, 002232 @TRIM 90 Mar 12"},
		"epicor-query":         {"", "002231 Alba @PRESS 30 + 120 Mar 4, 002232 Alba @PRESS 15 + 90 Mar 13, not 002230"},
		"japanese":             {"", "A-41 青山 @L1 60 Mar 4, A-42 港 @L2 90 Mar 13, not A-40"},
		"korean":               {"", "A-41 한빛 @1호기 60 Mar 4, A-42 새솔 @2호기 90 Mar 13, not A-40"},
		"netsuite-operations":  {"", "Work Order #WO1041 @Press 1 30 + 60 Mar 4, Work Order #WO1042 @Press 2 15 + 60 Mar 13"},
		"netsuite-work-orders": {speeds, "WO1041 60 Mar 4, WO1042 90 Mar 13, not WO1040"},
		"odoo-orders":          {"== Settings\nTime unit | minutes", "WH/MO/00012 60 Mar 4, WH/MO/00013 90, not WH/MO/00011"},
		"odoo-work-orders":     {"== Settings\nTime unit | minutes", "WH/MO/00012 @Assembly Line 1 60 Mar 4, WH/MO/00013 @Assembly Line 2 90 Mar 13, not WH/MO/00011"},
		"polish":               {"", "A-41 Wisła @W1 60 Mar 4, A-42 Łoś @W2 90 Mar 13, not A-40"},
		"sage-works-orders":    {speeds, "WO00000041 ALB001 60 Mar 4, WO00000042 BRI001 90 Mar 13, not WO00000043"},
		"sage-x3":              {speeds, "OF0041 @PRESSE1 60 Mar 4, OF0042 @PRESSE2 90 Mar 13, not OF0040"},
		"sap-operations":       {"", "000001000231 @DREH1 30 + 150 Mar 4, 000001000232 @FRAES2 15 + 90 Mar 5, not 000001000233"},
		"sap-order-headers":    {speeds, "1000231 600 Mar 4, 1000232 540 Mar 5, 1000234 180 Mar 13, not 1000233"},
		"sap-portuguese":       {speeds, "5001 @1010 600 Mar 4, 5002 @1020 360 Mar 13, not 5003"},
		"sap-sales-lines":      {speeds, "40001 1001 60 Mar 4, 40001 1001 90 Mar 13, not 40002"},
		"spanish":              {"", "41 ALBA @1 60 Mar 4, 42 BRIX @2 90 Mar 13"},
		"traditional-chinese":  {"", "A-41 大安 @一線 60 Mar 4, A-42 永和 @二線 90 Mar 13, not A-40"},
		"turkish":              {"", "A-41 Işık @E1 60 Mar 4, A-42 Çınar @E2 90 Mar 13, not A-40"},
	}
	files, err := os.ReadDir(filepath.Join("testdata", "exports"))
	must(t, err)
	wantEqual(t, "the files", len(files), len(exports))
	for name, export := range exports {
		t.Run(name, func(t *testing.T) {
			opt := xlsx.ReadOptions{Start: "2026-03-02"}
			if export.plant != "" {
				opt.Plant = drawn(t, export.plant)
			}
			wantEqual(t, "the orders", listed(firstSheet(t, filepath.Join("testdata", "exports", name+".csv"), opt)), export.want)
		})
	}
}

func TestThePlantWorkbookAsksOnlyForWhatIsLacking(t *testing.T) {
	const lids = "== Orders\nOrder | Product | Qty | Due\nA | Lid | 5 | #2026-03-03\n"
	for book, want := range map[string][]string{
		lids: {"on the Products sheet"},
		lids + "== Routing\nProduct | Cycle time (s)\nLid | 30":                                  nil,
		"== Orders\nOrder | Duration | Due\nA | 5 | #2026-03-03":                                 {`: "Time unit"`},
		"== Orders\nOrder | Hours | Promise date | Request date\nA | 5 | #2026-03-03 | 4.3.2026": {`: "Column for due"`},
		"== Orders\nOrder | Hours | Due | Delivery cost\nA | 5 | #2026-03-03 | 20":               {`: "Default late penalty"`},
	} {
		steps, err := xlsx.WritePlant(filepath.Join(t.TempDir(), xlsx.PlantName), drawn(t, book), xlsx.ReadOptions{})
		must(t, err)
		wantMessages(t, steps, want...)
	}
}

func TestLinesOfOneOrderGetNames(t *testing.T) {
	for _, c := range []struct{ headers, first, second, want string }{
		{"Pos. | Product", "10 | Lid", "20 | Cup", "A (line 10), A (line 20), B"},
		{"Colour | Product", "red | Lid", "red | Cup", "A (Lid), A (Cup), B"},
		{"Pos. | Product", "10 | Lid", "10 | Lid", "A (row 2), A (row 3), B"},
	} {
		book := bare("Order | Hours | Due | "+c.headers, "A | 1 | #2026-03-03 | "+c.first, "A | 2 | #2026-03-03 | "+c.second, "B | 3 | #2026-03-03 | "+c.first)
		var names []string
		for _, o := range firstSheet(t, drawn(t, book), xlsx.ReadOptions{}).Book.Orders {
			names = append(names, o.Name())
		}
		wantEqual(t, "the names", strings.Join(names, ", "), c.want)
	}
}

func TestQuantitiesOfSalesLines(t *testing.T) {
	const speeds, columns = "== Products\nProduct | Units per hour\nLid | 10\n", "Order | Product | Qty | UOM | Due"
	checkBrought(t, []brought{
		{name: "a product in two units", book: speeds + bare(columns, "A | Lid | 10 | EA | #2026-03-02", "B | Lid | 20 | CS | #2026-03-03"),
			plan: "cost 0: A 2 09:00, B 2 11:00.", warnings: []string{`cell D3: product "Lid" is counted in "CS" here and in "EA" in row 2`}},
		{name: "two words for pieces", book: speeds + bare(columns, "A | Lid | 10 | EA | #2026-03-02", "B | Lid | 20 | pcs | #2026-03-03"),
			plan: "cost 0: A 2 09:00, B 2 11:00."},
		{name: "partly fulfilled", book: bare("Order | Quantity | Quantity Fulfilled/Received | Hours | Due", "A | 100 | 75 | 4 | #2026-03-02"),
			plan: "cost 0: A 2 09:00."},
	})
}

func TestADefaultGivesTheCurrency(t *testing.T) {
	for setting, want := range map[string]string{"Default delivery cost | $75": "$", "Default delivery cost (€) | 75": "€"} {
		sheet := firstSheet(t, drawn(t, bare(five, orderA)+"\n"+setting), xlsx.ReadOptions{})
		wantEqual(t, setting, sheet.Book.Currency, want)
	}
}
