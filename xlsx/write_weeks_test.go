package xlsx

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"batchplan/internal/testtools"
	"batchplan/planner"
)

// shop is a planner's world, as it goes from run to run.
type shop struct {
	*rand.Rand
	today    time.Time
	orders   [][]string // id, customer, hours, due, penalty, machine
	issued   int
	machines []string
}

var customersTable = [][]string{
	{"Customer", "Setup time (min)", "Delivery cost"}, {"Acme", "20", "60"}, {"Birch", "30", "45"}, {"Cedar", "10", "80"}, {"Dune", "0", "30"},
}

func (s *shop) due() string { return s.today.AddDate(0, 0, 1+s.IntN(12)).Format(time.DateOnly) }

func (s *shop) takeOrders(n int) {
	for range n * len(s.machines) {
		s.issued++
		s.orders = append(s.orders, []string{
			fmt.Sprint("SO-", s.issued), customersTable[1+s.IntN(4)][0], strconv.Itoa(2 + s.IntN(6)), s.due(),
			strconv.Itoa(50 + s.IntN(400)), s.machines[s.IntN(len(s.machines))],
		})
	}
}

// work lets days pass. Most of what was to be made by then is made, and some customers change their minds.
func (s *shop) work(days int, schedule []resultRow) {
	s.today = s.today.AddDate(0, 0, days)
	for _, row := range schedule {
		if row["Task"] == "Make" && number(row["Finish"]) < serialOf(s.today) && s.IntN(8) > 0 {
			s.orders = slices.DeleteFunc(s.orders, func(order []string) bool { return order[0] == row["Order"] })
		}
	}
	for range 3 {
		s.orders[s.IntN(len(s.orders))][3] = s.due()
	}
	s.takeOrders(2 * days)
	s.Shuffle(len(s.orders), func(i, j int) { s.orders[i], s.orders[j] = s.orders[j], s.orders[i] })
}

func (s *shop) ordersTable() [][]string {
	table := append([][]string{{"Order", "Customer", "Processing time (h)", "Due", "Late penalty", "Machine"}}, s.orders...)
	for i := 0; len(s.machines) == 1 && i < len(table); i++ {
		table[i] = table[i][:5]
	}
	return table
}

const frozenDays = 2

var settingsTable = [][]string{{"Setting", "Value"}, {"Working days", "Mon-Fri"}, {"Working hours", "08:00-16:00"}, {"Frozen days", strconv.Itoa(frozenDays)}}

// fill types tables into the sheets of a workbook, which it makes if need be.
func fill(t *testing.T, path string, tables map[string][][]string) {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		f := excelize.NewFile()
		noError(t, errors.Join(f.SetSheetName("Sheet1", slices.Max(slices.Collect(maps.Keys(tables)))), f.SaveAs(path)))
	}
	editAt(t, path, func(f *excelize.File) (err error) {
		for _, sheet := range slices.Sorted(maps.Keys(tables)) {
			_, made := f.NewSheet(sheet)
			old, _ := f.GetRows(sheet)
			for i := range max(len(old), len(tables[sheet])) {
				row := make([]string, len(tables[sheet][0]))
				if i < len(tables[sheet]) {
					row = tables[sheet][i]
				}
				err = errors.Join(err, made, f.SetSheetRow(sheet, cellName(1, i+1), &row))
			}
		}
		return err
	})
}

func number(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

func serialOf(day time.Time) float64 { return float64(day.Unix())/86400 + 25569 }

// routine is how a planner gets the orders to batchplan.
type routine struct {
	machines    []string
	libreOffice bool
	// export returns the input of a run and the name of its order sheet.
	export func(t *testing.T, s *shop, dir string) (input, sheet string)
}

func oneWorkbook(t *testing.T, s *shop, dir string) (input, sheet string) {
	input = filepath.Join(dir, "plan.xlsx")
	fill(t, input, map[string][][]string{"Orders": s.ordersTable(), "Customers": customersTable, "Settings": settingsTable})
	return input, "Orders"
}

func freshWorkbook(t *testing.T, s *shop, dir string) (input, sheet string) {
	sheet = s.today.Format("Export 2 Jan")
	input = filepath.Join(dir, sheet+".xlsx")
	fill(t, input, map[string][][]string{sheet: s.ordersTable()})
	return input, sheet
}

func freshText(t *testing.T, s *shop, dir string) (input, sheet string) {
	var text bytes.Buffer
	noError(t, csv.NewWriter(&text).WriteAll(s.ordersTable()))
	input = filepath.Join(dir, "orders.csv")
	noError(t, os.WriteFile(input, text.Bytes(), 0o600))
	return input, "Orders"
}

func TestATextFileIsNeverReplaced(t *testing.T) {
	input, _ := freshText(t, &shop{orders: [][]string{{"a", "Acme", "2", "2026-03-04", "50"}}, machines: []string{""}}, t.TempDir())
	w, err := Read(input, ReadOptions{})
	noError(t, err)
	if err := w.Write(t.Context(), input, quickPlans(t, w), WriteOptions{Force: true}); err == nil || !strings.Contains(err.Error(), "is a text file") {
		t.Errorf("got %v", err)
	}
}

func TestSeveralWeeks(t *testing.T) {
	for name, r := range map[string]routine{
		"one workbook":                       {machines: []string{""}, export: oneWorkbook},
		"one workbook, saved in LibreOffice": {machines: []string{"M1", "M2"}, export: oneWorkbook, libreOffice: true},
		"a fresh export":                     {machines: []string{"M1", "M2"}, export: freshWorkbook},
		"a fresh text file":                  {machines: []string{""}, export: freshText},
	} {
		t.Run(name, r.play)
	}
}

// play plans on four Mondays and on two Wednesdays between them.
func (r routine) play(t *testing.T) {
	dir := t.TempDir()
	plan, plant := filepath.Join(dir, "plan.xlsx"), filepath.Join(dir, "plant.xlsx")
	fill(t, plant, map[string][][]string{"Customers": customersTable, "Settings": settingsTable})
	s := &shop{Rand: rand.New(rand.NewPCG(16, 1)), today: time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC), machines: r.machines}
	s.takeOrders(16)
	notes, kinds, frozen := map[string]string{}, map[string]bool{}, 0
	var before []resultRow
	for run, days := range []int{2, 5, 7, 2, 5, 7} {
		input, sheet := r.export(t, s, dir)
		w, err := Read(input, ReadOptions{Start: s.today.Format(time.DateOnly), Plant: plant})
		noError(t, err)
		noError(t, w.Follow(plan, ""))
		if warned := strings.Contains(strings.Join(w.Sheets[0].Warnings, ""), "no earlier plan"); warned != (run == 0) || w.Sheets[0].Book == nil {
			t.Fatalf("run %d: %q, %q", run, w.Sheets[0].Warnings, w.Sheets[0].Errors)
		}
		schedule, err := planner.Solve(t.Context(), w.Sheets[0].Book, briefly)
		noError(t, err)
		saved, err := w.Save(t.Context(), plan, []Result{{Sheet: sheet, Schedule: schedule}}, WriteOptions{})
		noError(t, err)

		now := tableAt(t, plan, sheet+" Schedule")
		if run > 0 {
			frozen += wantFrozen(t, before, now, serialOf(s.today)+frozenDays) // no weekend falls into these days
			wantTrueChanges(t, before, plan, sheet, saved)
			wantEveryNote(t, plan, sheet, s, notes)
			for _, change := range saved.Changes[sheet].Orders {
				kinds[change.Kind] = true
			}
		}
		typed := map[string]string{}
		for range 3 {
			id := s.orders[s.IntN(len(s.orders))][0]
			typed[id] = fmt.Sprint("note ", run, " on ", id)
		}
		typeNotes(t, plan, sheet+" Schedule", "Order", typed)
		maps.Copy(notes, typed)
		if run%2 == 1 {
			reverseRows(t, plan, sheet+" Schedule")
		}
		if r.libreOffice && run%3 == 1 {
			noError(t, os.WriteFile(plan, fileBytes(t, testtools.Convert(t, "xlsx", plan)[0]), 0o600))
		}
		before = now
		s.work(days, now)
	}
	if kept := keptTabs(t, plan); len(kept) > 0 || len(kinds) < 4 || frozen < 10 {
		t.Errorf("the sheets %q are kept, after changes of the kinds %v and %d frozen orders", kept, kinds, frozen)
	}
}

func ordersIn(schedule []resultRow) map[string]resultRow {
	orders := map[string]resultRow{}
	for _, row := range schedule {
		if row["Task"] == "Make" {
			orders[row["Order"]] = row
		}
	}
	return orders
}

// wantFrozen wants each machine to begin with the batches that it was to begin
// before the end, less the orders that are done. It returns how many orders that is.
func wantFrozen(t *testing.T, before, now []resultRow, end float64) (orders int) {
	t.Helper()
	open := ordersIn(now)
	sequences := func(schedule []resultRow, end float64) map[string]string {
		byMachine, batch, counts := map[string]string{}, "", false
		for _, row := range schedule {
			if open[row["Order"]] == nil {
				continue
			}
			if row["Batch"] != batch {
				if batch, counts = row["Batch"], number(row["Start"]) < end; counts {
					byMachine[row["Machine"]] += "|"
				}
			}
			if counts {
				byMachine[row["Machine"]] += " " + row["Order"]
			}
		}
		return byMachine
	}
	got := sequences(now, math.Inf(1))
	for machine, want := range sequences(before, end) {
		if orders += strings.Count(want, " "); !strings.HasPrefix(got[machine]+"|", want+"|") {
			t.Errorf("machine %q makes %s, but was frozen at %s", machine, got[machine], want)
		}
	}
	return orders
}

// wantTrueChanges recounts the changes from the two Schedules.
func wantTrueChanges(t *testing.T, before []resultRow, plan, sheet string, saved Saved) {
	t.Helper()
	was, is := ordersIn(before), ordersIn(tableAt(t, plan, sheet+" Schedule"))
	want := map[string]string{}
	for id := range was {
		want[id] = "gone"
	}
	for id, now := range is {
		old := was[id]
		switch moved := math.Floor(number(now["Leaves"])) - math.Floor(number(old["Leaves"])); {
		case old == nil:
			want[id] = "new"
		case now["Status"] == "Late" && old["Status"] != "Late":
			want[id] = "now late"
		case now["Status"] != "Late" && old["Status"] == "Late":
			want[id] = "now on time"
		case moved > 0:
			want[id] = "later"
		case moved < 0:
			want[id] = "earlier"
		default:
			delete(want, id)
		}
	}
	got := map[string]string{}
	var order []string
	for i, row := range tableAt(t, plan, sheet+" Changes") {
		id, kind := row["Order"], strings.ToLower(row["Change"])
		got[id] = kind
		order = append(order, fmt.Sprint(slices.Index([]string{"now late", "later", "now on time", "earlier", "new", "gone"}, kind), row["Customer"]))
		if math.Abs(number(row["Was to leave"])-number(was[id]["Leaves"])) > 1.0/86400 || row["Now leaves"] != is[id]["Leaves"] || saved.Changes[sheet].Orders[i] != (Change{id, kind}) {
			t.Errorf("the change of %s is %v", id, row)
		}
	}
	if !maps.Equal(got, want) || !slices.IsSorted(order) {
		t.Errorf("the changes are %v in the order %q, want %v", got, order, want)
	}
}

func wantEveryNote(t *testing.T, plan, sheet string, s *shop, notes map[string]string) {
	t.Helper()
	open, gone := map[string]string{}, maps.Clone(notes)
	for _, order := range s.orders {
		if note, ok := notes[order[0]]; ok {
			open[order[0]] = note
			delete(gone, order[0])
		}
	}
	wantNotes(t, plan, sheet+" Schedule", "Order", open)
	if len(gone) > 0 {
		wantNotes(t, plan, "Earlier notes", "Order", gone)
	}
}
