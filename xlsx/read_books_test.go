package xlsx_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"batchplan/planner"
	"batchplan/xlsx"
)

// brought is a book as a planner brings it, and what must come of it. Work starts
// on Monday 2 March 2026 and runs Mon-Fri, 08:00-16:00.
type brought struct {
	name, book string
	opt        xlsx.ReadOptions
	plant      string

	plan     string   // as outcome tells it
	warnings []string // with that plan
	assumes  string   // part of one of its assumptions
	refusal  string   // or else the only error
}

// outcome tells a plan in one line: its cost, each order with the moment in March
// at which it is ready and a "!" if it is late, and the orders that are left out.
func outcome(t *testing.T, sheet xlsx.Sheet) string {
	t.Helper()
	s := solved(t, sheet.Book)
	var orders []string
	for _, batch := range s.Batches {
		for _, o := range batch.Orders {
			line := sheet.Book.Orders[o.Order].ID + map[bool]string{true: "!"}[o.Missed]
			if sheet.Book.Calendar != nil {
				line += batch.Ready.Clock.Format(" 2 15:04")
			}
			orders = append(orders, line)
		}
	}
	slices.Sort(orders)
	for _, row := range sheet.LeftOut {
		orders = append(orders, "not "+row.ID)
	}
	return fmt.Sprintf("cost %v: %s.", s.TotalCost, strings.Join(orders, ", "))
}

func checkBrought(t *testing.T, books []brought) {
	for _, b := range books {
		t.Run(b.name, func(t *testing.T) {
			path := drawn(t, b.book)
			if b.plant != "" {
				b.opt.Plant = drawn(t, b.plant)
			}
			if b.refusal != "" {
				wantMessages(t, errorsOf(path, b.opt), b.refusal)
				return
			}
			sheet := firstSheet(t, path, b.opt)
			wantMessages(t, []string{outcome(t, sheet)}, cmp.Or(b.plan, "a plan to compare with"))
			wantMessages(t, sheet.Warnings, b.warnings...)
			wantMessages(t, []string{strings.Join(sheet.Assumptions, "\n")}, b.assumes)
		})
	}
}

const (
	five = "Order | Customer | Processing time (h) | Due | Late penalty"
	// Only one of the first two can be on time.
	orderA, orderB, orderC = "A | Alba | 8 | #2026-03-02 | 100", "B | Brix | 8 | #2026-03-02 | 70", "C | Alba | 4 | #2026-03-06 | 50"

	terms      = "== Customers\nCustomer | Setup time (min) | Delivery cost"
	freeTerms  = terms + "\nAlba | 0 | 0\nBrix | 0 | 0\n"
	inHours    = "Time unit | hours"
	aBeforeB   = "cost 70: A 2 16:00, B! 3 16:00"
	twoAtOnce  = "cost 0: A 2 16:00, B 2 16:00."
	mondayOnly = " | #2026-03-02 | 100"
)

// bare returns a book of orders and a start, to which further settings and sheets can be added.
func bare(lines ...string) string {
	return "== Orders\n" + strings.Join(lines, "\n") + "\n" + startOnly
}

// free is bare with two customers who cost nothing.
func free(lines ...string) string { return freeTerms + bare(lines...) }

func timedBy(headers string) string { return "Order | Customer | " + headers + " | Due | Late penalty" }

func dueUnder(header, hours, due string) string {
	return free(strings.Replace(five, "Due", header, 1), "A | Alba | "+hours+" | "+due+" | 100")
}

func choosing(fieldsAndHeaders ...string) xlsx.ReadOptions {
	opt := xlsx.ReadOptions{Columns: map[string]string{}}
	for pair := range slices.Chunk(fieldsAndHeaders, 2) {
		opt.Columns[pair[0]] = pair[1]
	}
	return opt
}

func TestPlansWithWhatThereIs(t *testing.T) {
	const overdue, distant = "A | Alba | 1 | #2026-02-27 | 100", "B | Brix | 80 | #2026-06-30 | 100"
	freight := bare(five+" | Freight", orderC+" | 12", "D"+orderC[1:]+" | 30")
	checkBrought(t, []brought{
		{name: "times and due times only", book: "== Orders\nJob | Processing time | Due\nJ1 | 4 | 9\nJ2 | 3 | 3", plan: "cost 0: J1, J2.", assumes: "each late order counts 1"},
		{name: "hours and dates only", book: bare("Order | Hours | Due date", "A | 8 | #2026-03-03", "B | 8 | #2026-03-02"),
			plan: "cost 0: A 3 16:00, B 2 16:00.", assumes: `no "Customer" column … no "Setup time" or "Delivery cost" … each day late counts 1`},
		{name: "no table of customers", book: bare(five, orderA, orderB), plan: aBeforeB},
		{name: "a column of lines", book: free(five+" | Line", orderA+" | L1", orderB+" | L2"), plan: twoAtOnce},
		{name: "lines in Portuguese", book: free(five+" | Centro de trabalho", orderA+" | 10", orderB+" | 20"), plan: twoAtOnce},
		{name: "machines turned off", book: free(five+" | Machine", orderA+" | L1", orderB+" | L2"), opt: choosing("machine", "none"), plan: aBeforeB},
		{name: "machines under an unknown header", book: bare("Order | Hours | Due | Where", "A | 8 | #2026-03-02 | L1"), plan: "cost 0", assumes: "all orders are made on one machine"},
		{name: "open quantity", book: free(timedBy("Quantity | Open quantity | Time per unit (min)"), "A | Alba | 600 | 0 | 1"+mondayOnly, "B | Brix | 600 | 60 | 1"+mondayOnly),
			plan: "cost 0: B 2 09:00, not A."},
		{name: "finished quantity", book: free(timedBy("Qty | Qty completed | Hours"), "A | Alba | 100 | 75 | 8"+mondayOnly), plan: "A 2 10:00.", assumes: "only its open share"},
		{name: "remaining hours", book: free(timedBy("Hours | Remaining hours"), "A | Alba | 20 | 4"+mondayOnly), plan: "A 2 12:00."},
		{name: "shipped already", book: free(five+" | Shipped date", orderA+" | #2026-02-27", orderB), plan: "cost 0: B 2 16:00, not A."},
		{name: "status", book: free(five+" | Status", orderA+" | Cancelled", orderB+" | Released", orderC+" | done"), plan: "cost 0: B 2 16:00, not A, not C."},
		{name: "statuses that are open", book: free(five+" | Status", orderA+" | Not completed", orderB+" | partially shipped"), plan: aBeforeB + "."},
		{name: "a status of the plant's own", book: free(five+" | Status", orderA+" | Quote", orderB) + "Leave out status | quote", plan: "B 2 16:00, not A."},
		{name: "nothing left", book: free(five+" | Status", orderA+" | done"), refusal: "cell A1: no order is left to make"},
		{name: "pieces per hour", book: free(timedBy("Qty | Pieces per hour"), "A | Alba | 400 | 100"+mondayOnly), plan: "A 2 12:00."},
		{name: "pieces per hour in Spanish", book: free(timedBy("Cant. | Pzas/hora"), "A | Alba | 400 | 100"+mondayOnly), plan: "A 2 12:00."},
		{name: "rates on another sheet", book: free(timedBy("Product | Quantity"), "A | Alba | Lid | 300"+mondayOnly) + "== Products\nProduct | Units per hour\nCap | 10\nLid | 100", plan: "A 2 11:00."},
		{name: "several pieces in a cycle", book: free(timedBy("Qty | Cycle time (s) | Cavities"), "A | Alba | 120 | 30 | 4"+mondayOnly),
			plan: "A 2 09:00.", warnings: []string{`cell E1: "Cavities" (column E) is not used`}},
		{name: "a time under an unknown name", book: bare("Order | Due | Bench (min)", "A | #2026-03-02 | 90"), plan: "A 2 09:30.", warnings: []string{"cell C1: … is taken as the processing time"}},
		{name: "units under an unknown name", book: free(timedBy("Run time | Measured in"), "A | Alba | 2 | H"+mondayOnly, "B | Brix | 30 | MIN | #2026-03-02 08:30 | 9") + inHours,
			plan: "cost 0: A 2 10:30, B 2 08:30."},
		{name: "priorities", book: free("Order | Customer | Hours | Due | Priority", "A | Alba | 8 | #2026-03-02 | 1", "B | Brix | 8 | #2026-03-02 | 3") + "== Priorities\nPriority | Late penalty\n1 | 500\n3 | 50",
			plan: "cost 50: A 2 16:00, B! 3 16:00."},
		{name: "freight turned off", book: freight, opt: xlsx.ReadOptions{Columns: map[string]string{"delivery": "none"}, DeliveryCost: "20"}, plan: "cost 20: C 2 16:00, D 2 16:00."},
		{name: "one freight that differs", book: freight, refusal: `cell F3: the delivery cost of "Alba" is "30" here … delivery=none`},
		{name: "freight of each order", book: strings.Replace(freight, " | 30", " | 30\nE"+orderC[1:]+" | 7", 1), plan: "cost 0", warnings: []string{"cell F1: … differs from order to order"}},
		{name: "setup of each order", book: bare(five+" | Setup time (h)", "A | Alba | 1 | #2026-03-06 | 9 | 0.5", "B | Alba | 1 | #2026-03-06 | 9 | 2"), plan: "cost 0 … 2 12:30"},
		{name: "customer on a group's first row", book: free(five, orderA, "C | | 4 | #2026-03-06 | 50", orderB, "D | | 4 | #2026-03-06 | 50"),
			plan: "cost 70: A 2 16:00, B! … C … D", warnings: []string{"cell B3: the customer is blank, and is taken from the row above (also in B5)"}},
		{name: "penalty filled down", book: free(five, orderA, "|||| 100", "|||| 100", "|||| 100"), plan: "cost 0: A 2 16:00."},
		{name: "free delivery", book: bare(five, orderA) + terms + "\nAlba | 0 | free", plan: "cost 0: A 2 16:00."},
		{name: "deliveries without penalties", book: bare("Order | Customer | Hours | Due", "A | Alba | 1 | #2026-03-02") + terms + "\nAlba | 0 | 5", refusal: `cell A1: the orders have no "Late penalty"`},
		{name: "dates headed Delivery", book: dueUnder("Delivery", "9", "#2026-03-02"), plan: "cost 100: A! 3 09:00."},
		{name: "dates that lost their format, beside large quantities", book: free(timedBy("Qty | Pieces per hour"), "A | Alba | 90000 | 10000 | 46083 | 100"),
			plan: "cost 100: A! 3 09:00.", warnings: []string{"cell E2: the number is read as a date"}},
		{name: "an empty column of products", book: free(timedBy("Product | Qty"), "A | Alba | | 5"+mondayOnly) + "== Products\nProduct | Units per hour\nLid | 9", refusal: `("Product" is empty)`},
		{name: "as soon as possible", book: free(five, orderC, "A | Brix | 8 | ASAP | 100"), plan: "cost 0: A 2 16:00"},
		{name: "to be decided", book: dueUnder("Due", "80", "TBD"), plan: "cost 0: A 13 16:00.", warnings: []string{"cell D2: there is no due date"}},
		{name: "a week's number, met", book: dueUnder("Due", "120", "KW 12"), plan: "cost 0: A 20 16:00."},
		{name: "a week's number, missed", book: dueUnder("Due", "121", "W12"), plan: "cost 100: A! 23 09:00."},
		{name: "an export and its plant workbook", book: "== Sheet1\nRef | Who | Mins | When\nA | Alba | 90 | #2026-03-02", plan: "cost 45: A 2 10:00.",
			plant: terms + "\nAlba | 30 | 45\n" + startOnly + "Time unit | minutes\nDefault late penalty | 80\n" +
				"Column for order | Ref\nColumn for customer | Who\nColumn for processing | Mins\nColumn for due | When"},
		{name: "a new customer", book: bare(five, orderA, orderB), plant: terms + "\nAlba | 0 | 0\n== Settings\nDefault setup time | 0\nDefault delivery cost | 0",
			plan: aBeforeB, warnings: []string{`cell B3: customer "Brix" is not in the table`, "1 new customer; paste … \nBrix"}},
		{name: "headers in Polish", book: bare("Zlecenie | Odbiorca | Czas | Na kiedy", "A | Alba | 8 | #2026-03-02"), refusal: `cell C2: … has no unit … "Odbiorca"`},
		{name: "unknown headers are shown", book: bare("Munka | Vevő | Idő | Mikorra", "A | Alba | 8 | #2026-03-02"), refusal: `no table of orders … "Munka", "Vevő", "Idő", "Mikorra"`},
		{name: "overdue, with room to spare", book: free(five, overdue, distant), plan: "cost 100: A! 2 09:00"},
	})
}

func TestAnOverdueOrderGoesFirstUnderBothRules(t *testing.T) {
	book := firstSheet(t, drawn(t, free(five, "A | Alba | 1 | #2026-02-27 | 100", "B | Brix | 80 | #2026-06-30 | 100")), xlsx.ReadOptions{}).Book
	for _, rule := range []planner.LateRule{planner.Separate, planner.Shared} {
		s, err := planner.Solve(t.Context(), book, planner.Options{LateOrders: rule})
		must(t, err)
		wantEqual(t, "the cost", s.TotalCost, 100*planner.MoneyUnit)
		wantEqual(t, "the first batch", s.Batches[0].Ready.Clock, march(2, 9))
	}
}

func TestATextFileInALegacyCodePage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "orders.csv")
	must(t, os.WriteFile(path, []byte("Auftrag;Kunde;Dauer (h);Liefertermin\r\n007;M\xfcller;1,5;02.03.2026\r\n"), 0o600))
	sheet := firstSheet(t, path, xlsx.ReadOptions{Start: "2026-03-02"})
	wantEqual(t, "the plan", outcome(t, sheet), "cost 0: 007 2 09:30.")
	wantEqual(t, "the customer", sheet.Book.Customers[0].Name, "Müller")
}

func TestRepeatedOrders(t *testing.T) {
	book := bare("Order | Product | Hours | Due | Machine", "A | Lid | 2 | #2026-03-02 | L1", "A | Lid | 2 | #2026-03-02 | L1")
	checkBrought(t, []brought{
		{name: "unasked", book: book, plan: "A 2 10:00, A 2 12:00.", warnings: []string{"cell A3: … take 4 hours, or 2 hours if each order counts once"}},
		{name: "components", book: book, opt: xlsx.ReadOptions{RepeatedOrders: "once"}, plan: ": A 2 10:00."},
		{name: "steps", book: book + "Repeated orders | sum", plan: ": A 2 12:00."},
		{name: "steps on two machines", book: strings.Replace(book, "L1", "L2", 1), plan: "A 2 10:00, A 2 10:00.", warnings: []string{"cell A3: … does not wait for the one before"}},
		{name: "lines", book: strings.Replace(book, "Lid | 2", "Cap | 1", 1), plan: "cost 0", assumes: "each line of an order with several products"},
	})
}

func TestFurtherColumns(t *testing.T) {
	const (
		trucks = terms + " | Truck size\nAlba | 0 | 10 | 10"
		speeds = "== Products\nProduct | Machine | Units per hour\nLid | L1 | 10\nLid | L2 | 40\nCap | L3 | 1"
	)
	loads := func(a, b string) string { return bare(five+" | Load", orderC+" | "+a, "D"+orderC[1:]+" | "+b) + trucks }
	lids := func(machine string) string {
		return free(timedBy("Product | Qty | Machine"), "A | Alba | Lid | 160 | "+machine+mondayOnly) + speeds
	}
	checkBrought(t, []brought{
		{name: "per day", book: free(five+" | Penalty per day", "A | Alba | 24 | #2026-03-02 | 100 | 10"), plan: "cost 120: A! 4 16:00."},
		{name: "per day by default", book: free(five, "A | Alba | 24 | #2026-03-02 | 100") + "Default penalty per day | 7", plan: "cost 114:"},
		{name: "per day of the customer", book: bare("Order | Customer | Hours | Due", "A | Alba | 24 | #2026-03-02") + terms + " | Penalty per day\nAlba | 0 | 0 | 9", plan: "cost 18:"},
		{name: "per hour", book: "== Orders\nOrder | Hours | Due (h) | Penalty per hour\nA | 5.5 | 3 | 10", plan: "cost 30: A!."},
		{name: "per day without dates", book: "== Orders\nOrder | Hours | Due (h) | Penalty per day\nA | 5 | 3 | 10", refusal: "cell D1: … the orders have no dates"},
		{name: "earliest start", book: free(five+" | Earliest start", orderC+" | #2026-03-04"), plan: "C 4 12:00."},
		{name: "material", book: free(five+" | Material available", orderC+" | #2026-03-04 10:00"), plan: "C 4 14:00.", assumes: "no order starts before"},
		{name: "a planned start", book: free(five+" | Planned start", orderC+" | #2026-03-04"), plan: "C 2 12:00."},
		{name: "a scheduled window", book: free(five+" | Earliest start date | Latest start date", orderC+" | #2026-03-04 | #2026-03-05"), plan: "C 2 12:00.", assumes: "own scheduling"},
		{name: "most days early", book: free(five, orderC) + "Most days early | 1", plan: "C 5 12:00."},
		{name: "loads that share a truck", book: loads("4", "6"), plan: "cost 10:"},
		{name: "loads that do not", book: loads("5", "6"), plan: "cost 20:"},
		{name: "a load that no truck takes", book: loads("5", "11"), refusal: `cell F3: … no truck can take order "D"`},
		{name: "loads in two units", book: loads("5 kg", "6 pallets"), refusal: "cell F3: … is in pallets, but cell F2 is in kg"},
		{name: "the faster machine", book: lids(""), plan: "cost 0: A 2 12:00."},
		{name: "the slower machine", book: lids("L1"), plan: "cost 100: A! 3 16:00."},
		{name: "a choice of machines", book: lids("L1, L2"), plan: "cost 0: A 2 12:00."},
		{name: "a machine that cannot make it", book: lids("L3"), refusal: `cell E2: machine "L3" cannot make product "Lid"`},
		{name: "a machine that is not listed", book: lids("L1, L9") + "\n== Machines\nMachine\nL1\nL2", refusal: `cell E2: … "L9", which is not in the table of machines`},
		{name: "a product that is not listed", book: strings.Replace(lids(""), "Lid", "Lids", 1), refusal: `cell C2: product "Lids" is not in the table … did you mean "Lid"?`},
		{name: "one family, one setup", book: bare("Order | Hours | Due | Family | Setup time (h)", "A | 1 | #2026-03-02 10:00 | Red | 1", "B | 1 | #2026-03-02 11:00 | Red | 1"),
			plan: "cost 0: A 2 10:00, B 2 11:00."},
		{name: "fixed sequence", book: free(five+" | Fixed sequence", orderA, orderB+" | 1"), plan: "cost 100: A! 3 16:00, B 2 16:00."},
		{name: "a sequence that is no number", book: free(five+" | Fixed sequence", orderA+" | 1.5"), refusal: "cell F2: … is not a whole number"},
		{name: "the export's own sequence", book: free(five+" | Sequence", orderA+" | 2", orderB+" | 1"), plan: aBeforeB},
	})
}

func TestLooseNamesNeverStopAPlan(t *testing.T) {
	const planned = "Order | Customer | Hours | Scheduled finish\nA1 | Acme | 2 | #2026-03-03"
	checkForms(t, []form{
		{name: "numbers for an earliest start", book: with(5, "Material available", "1", "2", "3") + others, warnings: []string{`cell F2: "Material available" (column F) is not used`}},
		{name: "a limit of each order", book: with(5, "Max load", "1", "2", "3") + others, warnings: []string{"cell F1: … differs from order to order"}},
		{name: "a schedule beside the orders", book: clean + "== Last week\n" + planned, warnings: []string{`"Last week" … lacks "Due"`}},
		{name: "a list of something else", book: clean + "== Stock\nCustomer | Due date | Open hours\nAcme | #2026-03-03 | some", warnings: []string{`"Stock" … but is not planned`}},
	})
}

func TestNothingIsMisreadInSilence(t *testing.T) {
	const nine = "A | Alba | 9 | #2026-03-02 | "
	checkBrought(t, []brought{
		{name: "an order above the headers", book: free(orderA, five, orderB), plan: aBeforeB, warnings: []string{"cell A1: this row stands above the headers, and is planned"}},
		{name: "headers sorted into the orders", book: free(orderA, orderB, five, orderC), plan: "cost 70: A … B! … C", warnings: []string{"cell A1: … (also in A2)"}},
		{name: "a week under a date header", book: dueUnder("Delivery date", "4", "12") + inHours, refusal: `cell D2: due date "12" is not a date`},
		{name: "a year under a date header", book: dueUnder("Due date", "4", "2026") + inHours, refusal: `cell D2: due date "2026" is not a date`},
		{name: "weeks in the format", book: dueUnder("Due", "4", `2 as 0\W`) + inHours, refusal: `cell D2: … is shown with "W"`},
		{name: "money due", book: free(five+" | Delivery date", `A | Alba | 9 | 2500 as "$"#,##0.00 | 100 | #2026-03-02`) + inHours, plan: "cost 100: A!", warnings: []string{"cell D1: … holds money"}},
		{name: "a speed, not a time", book: free(timedBy("Qty | Run (pcs/h)"), "A | Alba | 400 | 100"+mondayOnly), plan: "A 2 12:00."},
		{name: "time of one, and of all", book: free(timedBy("Qty | Run time (min) | Total time (min)"), "A | Alba | 240 | 1 | 240"+mondayOnly), refusal: `cell E1: "Total time (min)" … could each be`},
		{name: "an order that begins with Total", book: free(five, orderA, "Total overhaul | Brix | 7 | | 300"),
			plan: "cost 0: A 2 16:00, Total overhaul 3 15:00.", warnings: []string{"cell A3: … is planned as an order", "cell D3: there is no due date"}},
		{name: "a subtotal with a date", book: free(five, orderA, orderC, "Subtotal | Alba | 12 | #2026-03-06 | 150", orderB),
			plan: "cost 70: A … B! … C", warnings: []string{"cell A4: the row is taken for a total"}},
		{name: "day and month swapped in some", book: free(five, "A | Alba | 4 | #2026-12-03 | 9", "B | Alba | 4 | 13/03/2026 | 9"), plan: "cost 0", warnings: []string{"cell D2: … swapped its day and month"}},
		{name: "thousands in the format", book: free(five, nine+`1.2 as 0.0 "k€"`), plan: "cost 1200:"},
		{name: "a rate in the format", book: free(five, nine+`10 as 0 "€/day"`), refusal: "cell E2: … is a rate"},
		{name: "money as a setup time", book: bare(five, orderC) + inHours + "\n== Customers\nCustomer | Setup | Delivery cost\n" + `Alba | 30 as "€"0 | 0`, refusal: `cell B2: … is shown with "€"`},
		{name: "pallets, not pieces", book: free(timedBy("Qty | Minutes per piece"), "A | Alba | 60 | 1"+mondayOnly, "B | Alba | 3 pallets | 1"+mondayOnly), refusal: `cell C3: … counts "pallets"`},
		{name: "hours and minutes with a point", book: free(timedBy("Run time (hh.mm)"), "A | Alba | 1.3 as 0.00"+mondayOnly) + inHours, plan: "A 2 09:30."},
		{name: "thousands in a setting", book: free(five, nine) + "Default late penalty (k€) | 0.3", plan: "cost 300:"},
		{name: "dollars beside a decimal comma", book: free(five, "A | Alba | 9,5 | #2026-03-02 | $1,200"), refusal: "cell E2: … a decimal mark or a thousands mark"},
		{name: "a range of days", book: dueUnder("Due", "400", "March 27-28"), refusal: "cell D2: … is not a date"},
		{name: "holidays down from above the table", book: free("Holidays | #2026-03-20", " | #2026-03-03", "", five, "A | Alba | 16 | #2026-03-09 | 9"), plan: "A 4 16:00."},
		{name: "a start above the table", book: free("Start date | #2026-03-09", "", five, orderC), plan: "C! 9 12:00.", warnings: []string{"every due date is before the start"}},
		{name: "a ditto mark", book: bare(five, orderC, `D | " | 4 | #2026-03-06 | 50`) + "Default setup time | 0 min\nDefault delivery cost | 50",
			plan: "cost 50:", warnings: []string{"cell B3: … is read as the customer above it"}},
		{name: "a heading over finished orders", book: free(five, orderB, "", "Completed orders", orderA), plan: aBeforeB, warnings: []string{`cell A4: … "Completed orders" are planned all the same`}},
		{name: "a promise with a remark", book: free(five+" | Promised", orderA, orderB+" | yes - by phone"), plan: "cost 100: A! 3 16:00, B 2 16:00.", warnings: []string{"cell F3: … is read as yes"}},
		{name: "zeros stored for formulas never calculated", book: free(five, "A | Alba | =E2*0.09 is 0"+mondayOnly), plan: "cost 100: A! 3 09:00.", warnings: []string{"(C2), so batchplan has calculated it"}},
	})
}

func TestBuiltInFormatsOfOtherCountries(t *testing.T) {
	for _, c := range []struct{ id, row, plan string }{
		{"56", "A | Alba | 9 | 46083 as 0 | 100", "cost 100: A! 3 09:00."}, // a Japanese date
		{"79", "A | Alba | 0.25 as 0" + mondayOnly, "cost 0: A 2 14:00."},  // a Thai duration
	} {
		book := "== Orders\n" + timedBy("Processing time") + "\n" + c.row + "\n" + settingsSheet // its first format is the 0
		parts := edited(t, book, "xl/styles.xml", `<xf numFmtId="164"/>`, `<xf numFmtId="`+c.id+`"/>`)
		wantEqual(t, "format "+c.id, outcome(t, firstSheet(t, saved(t, zipped(t, parts)), xlsx.ReadOptions{})), c.plan)
	}
}
