package xlsx_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx"
)

const twoLines = "== Orders\nOrder | Customer | Processing time (h) | Due | Late penalty | Machine | Family\n" +
	"A | Acme | 8 | #2026-03-02 | 100 | L1 | Red\nB | Bölk | 8 | #2026-03-02 | 70 | L2 | Blue\n" + others

func hours(from, to int) []planner.Shift {
	return []planner.Shift{{From: time.Duration(from) * time.Hour, To: time.Duration(to) * time.Hour}}
}

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestHoursOfEachWeekday(t *testing.T) {
	friday := map[time.Weekday][]planner.Shift{time.Friday: hours(8, 13)}
	for rows, want := range map[string]map[time.Weekday][]planner.Shift{
		"Working hours Fri | 08:00-13:00":                                 friday,
		"Working hours (Friday) | 08:00 | 13:00":                          friday,
		"Arbeitszeit Freitag: 8-13":                                       friday,
		"Working hours Sat-Sun | 06:00-12:00\nWorking hours Wed | closed": {time.Saturday: hours(6, 12), time.Sunday: hours(6, 12), time.Wednesday: nil},
	} {
		wantEqual(t, rows, firstSheet(t, drawn(t, clean+rows), xlsx.ReadOptions{}).Book.Calendar.WeekdayShifts, want)
	}
}

func TestTheCalendarInEveryPlace(t *testing.T) {
	const head, first, second = "Date | Working hours | Until", "#2026-03-07 | 08:00-12:00", "9.3.2026 | closed | 11.3.2026"
	table := head + "\n" + first + "\n" + second + "\n"
	beside := func(line, more string) string { return strings.TrimSuffix(line, "\n") + " | | " + more + "\n" }
	for name, book := range map[string]string{
		"its own sheet":      clean + "== Calendar\n" + table,
		"hidden, and titled": clean + "== Calendar hidden\nCalendar\n" + head + " | Who\n" + first + "\n\n" + second,
		"in German":          clean + "== Kalender\nDatum | Arbeitszeit | Bis\n" + first + "\n" + second,
		"below the settings": clean + "\nCalendar\n" + table + "\nCurrency | €",
		"beside the orders":  "== Orders\n" + beside(heads, head) + beside(row1, first) + beside(row2, second) + row3 + others,
		"above the orders":   around(table+"\n", "", "") + others,
		"below the orders":   around("", "", "\n"+table) + others,
		"with a row twice":   clean + "== Calendar\n" + table + "#2026-03-10 | closed",
	} {
		sheet := firstSheet(t, drawn(t, book), xlsx.ReadOptions{})
		want := cleanBook()
		want.Calendar.Exceptions = []planner.Exception{{Date: march(7, 0), Until: march(7, 0), Shifts: hours(8, 12)}, {Date: march(9, 0), Until: march(11, 0)}}
		t.Run(name, func(t *testing.T) {
			sameBook(t, sheet.Book, want)
			wantMessages(t, sheet.Warnings)
		})
	}
}

func TestMachinesHaveTheirOwnDays(t *testing.T) {
	sheet := firstSheet(t, drawn(t, twoLines+"== Machines\nMachine | Working days | Working hours | Free from\nl1 | Mon-Tue | 22:00-06:00\nL2 | | 05:00-13:00 | #2026-03-03\n"+
		"== Calendar\nDate | Working hours | Machine\n#2026-03-01 | 22:00-06:00 | L1\n#2026-03-05 | closed | L1, L2\n#2026-03-06 | closed | L22"), xlsx.ReadOptions{})
	one, two := sheet.Book.Machines[0], sheet.Book.Machines[1]
	wantEqual(t, "the start", sheet.Book.Calendar.Start, march(2, 5))
	wantEqual(t, "when they are free", []time.Time{one.FreeFrom, two.FreeFrom}, []time.Time{march(2, 6), march(3, 5)})
	wantEqual(t, "their shifts", [][]planner.Shift{one.Shifts, two.Shifts}, [][]planner.Shift{hours(22, 30), hours(5, 13)})
	wantEqual(t, "their days", []int{len(one.WorkingDays), len(two.WorkingDays), len(one.Exceptions), len(two.Exceptions)}, []int{2, 0, 2, 1})
	wantMessages(t, sheet.Warnings, `cell C4: there is no machine "L22" … did you mean "L2"?`)
}

func TestChangeoversAsListOrGrid(t *testing.T) {
	want := []planner.Changeover{{From: "Blue", To: "Red", Time: 45 * planner.Minute}, {From: "Red", To: "Blue", Time: 30 * planner.Minute}}
	for _, table := range []string{
		"== Changeovers\nFrom | To | Changeover time (min)\nred | Blue | 30\nBlue | Red | 45\nGreen | Red | 5",
		"== Changeovers\nFrom | To | Changeover time\nRed | Blue | 0.5\nBlue | Red | 0:45",
		"== Changeovers\nFrom \\ To (min) | Red | Blue\nRed | x | 30\nBlue | 45 | 0",
		"== Changeovers\nIn minutes\n | Blue | Red\nRed | 30\nBlue | - | 45",
		"== Changeovers\nTo \\ From | Red | Blue\nRed | | 45 min\nBlue | 30 min",
		"== Other\nChangeovers (min)\n | Red | Blue\nRed | | 30\nBlue | 45",
	} {
		sheet := firstSheet(t, drawn(t, twoLines+table), xlsx.ReadOptions{})
		wantEqual(t, table, sheet.Book.Changeovers, want)
		wantMessages(t, sheet.Warnings)
	}
	sheet := firstSheet(t, drawn(t, twoLines+"== Changeovers\nFrom | To | Changeover time\n | Red | 1"), xlsx.ReadOptions{})
	wantEqual(t, "from any family", sheet.Book.Changeovers, []planner.Changeover{{To: "Red", Time: planner.Hour}})
	wantMessages(t, sheet.Warnings, `no changeover leads to "Blue"`)
}

func TestContradictionsInThePlantNameTheirCells(t *testing.T) {
	const days, machines, changes = "== Calendar\nDate | Working hours | Until\n", "== Machines\nMachine | Working hours | Free from\n", "== Changeovers\nFrom | To | Changeover time\n"
	for rows, want := range map[string]string{
		days + "#2026-03-03 | closed | #2026-03-05\n#2026-03-04 | 8-12": `"Calendar", cell B3: … Wed 2026-03-04 … "8-12" here but "closed" in cell B2`,
		days + "#2026-03-05 | closed | #2026-03-03":                     "cell C2: … is before the date in cell A2",
		days + "#2026-03-05 | 8":                                        `cell B2: Working hours "8" is not a list`,
		days + "#2026-03-05":                                            "cell B2: the working hours are blank",
		days + " | closed":                                              "cell A2: the date is blank",
		days + "#2026-03-05 12:00 | closed":                             "cell A2: … has a time of day",
		days + "03/04/2026 | closed":                                    `cell A2: … "Date order"`,
		days + "#2026-03-05 | 8-12, 11-14":                              "cell B2: … overlap",
		days + "#2026-03-05 | 22:00-09:00":                              "cell B2: the work on Fri 2026-03-06 begins at 08:00, but … until 09:00",
		"Working hours | 22:00-06:00\n" + days + "#2026-03-05 | 05-12":  "cell B2: the work on Thu 2026-03-05 begins at 05:00",
		"Working hours | 22:00-06:00\nWorking hours Fri | 05:00-12:00":  "cell B4: the work on Friday begins at 05:00, … (cell B3)",
		"Working hours Fri | closed\nWorking hours Fri | 8-12":          "cell B4: … both closed and open",
		machines + "L1 | 6-14\nL1 | 14-22":                              `cell B3: Working hours of machine "L1" … in cell B2`,
		machines + "L1 | | soon":                                        `cell C2: Free from "soon"`,
		machines + " | 6-14":                                            "cell A2: the machine has no name",
		changes + "Red | Blue | 1\nRed | Blue | 2":                      `cell C3: … "2" here but "1" in cell C2`,
		changes + "Red | Blue | -1":                                     "cell C2: … is negative",
		changes + "Red | | 1":                                           "cell C2: … leads to no family",
		"Frozen days | 1.5":                                             "cell B3: … not a whole number of days",
		"Most days early (weeks) | 2":                                   "cell B3: … not a whole number of days",
		"Default late penalty | 10 | per day":                           `cell B3: … is a rate … "Default penalty per day"`,
	} {
		wantMessages(t, errorsOf(drawn(t, twoLines+rows), xlsx.ReadOptions{}), want)
	}
}

func TestSheetsOfOtherKindsStillPlan(t *testing.T) {
	checkForms(t, []form{
		{name: "a diary", book: clean + "== Calendar\nDate | Meeting\n#2026-03-04 | Audit", warnings: []string{`"Calendar": this sheet is not read … "Date" and "Working hours"`}},
		{name: "hours counted", book: clean + "== Kalender\nDatum | Hours\n#2026-03-04 | 7.5", warnings: []string{`cell B2: … so this is not read as a table`}},
		{name: "a remark in a label", book: clean + "Default late penalty (old rate) | 5", warnings: []string{`cell B3: "(old rate)" in the label … is not understood`}},
	})
}

func TestSettingsAboveTheOrders(t *testing.T) {
	calendar := func(above string) *planner.Calendar {
		return firstSheet(t, drawn(t, around(above+"\n\n", "", "")+others), xlsx.ReadOptions{}).Book.Calendar
	}
	wantEqual(t, "a start date", calendar("Start date | #2026-03-03").Start, march(3, 8))
	wantEqual(t, "a report's period", calendar("Start date | #2026-01-01\nEnd date | #2026-01-31").Start, march(2, 8))
	wantEqual(t, "holidays downwards", calendar("Holidays | #2026-03-20\n | #2026-03-03").Holidays, []time.Time{march(20, 0), march(3, 0)})
	wantEqual(t, "a short Friday", calendar("Working hours Fri | 8-12").WeekdayShifts[time.Friday], hours(8, 12))
}

func TestScalesInSettings(t *testing.T) {
	for _, row := range []string{"Default late penalty (k€) | 0.3", "Default late penalty | 0.3 | k€"} {
		book := firstSheet(t, drawn(t, with(4, "Late penalty", "")+others+row), xlsx.ReadOptions{}).Book
		wantEqual(t, row, book.Orders[0].LatePenalty, 300*planner.MoneyUnit)
	}
}

func TestAFlagBeatsTheWorkbookWhichBeatsThePlant(t *testing.T) {
	plant := drawn(t, "== Settings\nStart | #2026-01-05\nStart time | 11:00\nWorking hours | 6-14\nDispatch cut-off | 12:00\nHolidays | #2026-03-19\n"+
		"== Calendar\nDate | Working hours | Until\n#2026-03-03 | closed | #2026-03-05")
	book := clean + "Dispatch cut-off | 13:00\nHolidays | #2026-03-20\n== Calendar\nDate | Working hours\n#2026-03-04 | 8-10"
	sheet := firstSheet(t, drawn(t, book), xlsx.ReadOptions{Plant: plant})
	c := sheet.Book.Calendar
	wantEqual(t, "the start", c.Start, march(2, 6))
	wantEqual(t, "the cut-off", c.CutOff, 13*time.Hour)
	wantEqual(t, "the holidays", c.Holidays, []time.Time{march(19, 0), march(20, 0)})
	wantEqual(t, "the days", c.Exceptions, []planner.Exception{{Date: march(3, 0), Until: march(5, 0)}, {Date: march(4, 0), Until: march(4, 0), Shifts: hours(8, 10)}})
	wantEqual(t, "the flag's start", firstSheet(t, drawn(t, book), xlsx.ReadOptions{Plant: plant, Start: "2026-03-09"}).Book.Calendar.Start, march(9, 6))

	broken := drawn(t, "== Settings\nWorking hours | early\n== Calendar\nDate | Working hours\n#2026-03-03")
	wantMessages(t, errorsOf(drawn(t, clean), xlsx.ReadOptions{Plant: broken}), `sheet "Settings in book.xlsx", cell B1`, `sheet "Calendar in book.xlsx", cell B2`)
}

// Random rows in both workbooks, against a plain count of each day's hours.
func TestTheRowThatHoldsForEachDay(t *testing.T) {
	const days, work = 12, 30
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		var open [days + 30]int // hours from 08:00, by days since the start
		for day := range open {
			open[day] = 8
		}
		tables := [2]string{"== Calendar\nDate | Working hours | Machine | Until\n", "== Calendar\nDate | Working hours | Machine | Until\n"}
		for _, machine := range []string{"", "L1"} { // from the weakest rows to the strongest
			for i := range tables {
				for first := random.IntN(4); first < days; first += 4 + random.IntN(3) {
					last, length := first+random.IntN(3), 1+random.IntN(6)
					tables[i] += fmt.Sprintf("#2026-03-%02d | 08:00-%02d:00 | %s | #2026-03-%02d\n", 2+first, 8+length, machine, 2+last)
					for day := first; day <= last; day++ {
						open[day] = length
					}
				}
			}
		}
		orders := fmt.Sprintf("== Orders\nOrder | Hours | Due | Machine\nA | %d | #2026-03-31 | L1\nB | 1 | #2026-03-31 | L2\n%sWorking days | Mon-Sun\n", work, startOnly)
		book := firstSheet(t, drawn(t, orders+tables[1]), xlsx.ReadOptions{Plant: drawn(t, tables[0])}).Book
		day, left := 0, work
		for ; left > open[day]; day++ {
			left -= open[day]
		}
		wantEqual(t, fmt.Sprint("seed ", seed), solved(t, book).Batches[0].Ready.Clock, march(2+day, 8+left))
	}
}
