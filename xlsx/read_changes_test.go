package xlsx_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"batchplan/planner"
	"batchplan/xlsx"
	"batchplan/xlsx/internal/read/grid"
)

// variant is the clean order sheet while it is being changed. Its first line holds the headers.
type variant struct {
	lines  [][]string
	above  [][]string
	within [][]string // after the first order
	below  [][]string
	raised int   // the orders that stand above the headers
	doubts []int // the columns that a person might read otherwise than before
}

// The columns of the clean book.
const (
	idColumn = iota
	customerColumn
	timeColumn
	dueColumn
	penaltyColumn
)

func cellsOf(line string) []string { return strings.Split(line, " | ") }

func (v *variant) set(column int, cells string) {
	for i, cell := range cellsOf(cells) {
		if cell != "." {
			v.lines[i][column] = cell
		}
	}
}

func (v *variant) add(cells string) int {
	for i, cell := range cellsOf(cells) {
		v.lines[i] = append(v.lines[i], cell)
	}
	return len(v.lines[0]) - 1
}

func (v *variant) draw() string {
	orders := slices.Concat(v.lines[1:2], v.within, v.lines[2:])
	var text strings.Builder
	for _, line := range slices.Concat(v.above, orders[:v.raised], v.lines[:1], orders[v.raised:], v.below) {
		text.WriteString(strings.Join(line, " | ") + "\n")
	}
	return "== Orders\n" + text.String() + others
}

// change alters one part of a book. Two changes of one part are never paired.
type change struct {
	name  string
	part  int
	apply func(*variant)
}

const anyPart = -1

// respelt gives a column, header first, other cells that mean the same to a person. "." keeps a cell.
func respelt(column int, cells string) change {
	return change{cells, column, func(v *variant) { v.set(column, cells) }}
}

// trapped gives a column cells that mean something else, so the clean plan would be a misreading.
func trapped(column int, cells string) change {
	return change{cells, column, func(v *variant) { v.set(column, cells); v.doubts = append(v.doubts, column) }}
}

// rivalled moves a column's true values to a new one, and leaves others in their place.
func rivalled(column int, left, moved string) change {
	return change{moved, column, func(v *variant) { v.set(column, left); v.add(moved) }}
}

func beside(cells string) change { return change{cells, anyPart, func(v *variant) { v.add(cells) }} }

func rowAt(place func(*variant) *[][]string, line string) change {
	return change{line, anyPart, func(v *variant) { *place(v) = append(*place(v), cellsOf(line)) }}
}

func changes() []change {
	above := func(v *variant) *[][]string { return &v.above }
	within := func(v *variant) *[][]string { return &v.within }
	below := func(v *variant) *[][]string { return &v.below }
	return []change{
		respelt(idColumn, "Prod. Order No."),
		respelt(idColumn, "製造番号"),
		respelt(customerColumn, "Sold-to party | ACME | bölk"),
		respelt(timeColumn, "Run time (min) | 90 | 120 | 15"),
		respelt(timeColumn, "Run time (hh.mm) | 1.3 as 0.00 | 2 as 0.00 | 0.15 as 0.00"),
		respelt(timeColumn, `. | 90 as 0 "min" | . | 15 min`),
		respelt(timeColumn, "Dauer | 1,5 | 2,0 | 0,25"),
		respelt(timeColumn, ". | 0.0625 as h:mm | 2:00 | 0:15"),
		respelt(timeColumn, "Remaining hours"),
		respelt(dueColumn, "Delivery | 03.03.2026 | 04.03.2026 | 13.03.2026"),
		respelt(dueColumn, "Due date | 3/3/2026 | 3/4/2026 | 3/13/2026"),
		respelt(dueColumn, "Due date | 46084 | . | 20260313"),
		respelt(dueColumn, ". | . | . | KW 11"),
		respelt(dueColumn, ". | . | #2026-04-03 | 13/03/2026"), // as Excel leaves 04/03/2026
		respelt(dueColumn, "Delivery date | . | . | 11"),
		respelt(dueColumn, `. | . | . | 11 as "W"0`),
		respelt(penaltyColumn, "Penalty (k€) | 2.48075 | 0.9925 | 1.2"),
		respelt(penaltyColumn, `. | . | . | 1.2 as 0.0 "k€"`),
		respelt(penaltyColumn, ". | 2.480,75 € | 992,50 € | 1.200 €"),
		respelt(penaltyColumn, ". | . | . | $1,200"),
		respelt(penaltyColumn, ". | . | . | 1.2k"),
		trapped(timeColumn, `. | . | 2 as "€"0`),
		trapped(timeColumn, `. | . | 2 as 0 "days"`),
		trapped(timeColumn, `. | . | 2 as 0 "pcs/h"`),
		trapped(timeColumn, "Run (pcs/h)"),
		trapped(timeColumn, "Run time (per 100)"),
		trapped(timeColumn, "Run time (operator share)"),
		trapped(penaltyColumn, `. | . | . | 1200 as 0 "€/day"`),
		trapped(penaltyColumn, `. | . | . | 1200 as 0%`),
		trapped(penaltyColumn, "Penalty (per pallet)"),
		trapped(dueColumn, ". | . | March 4-6"),
		rivalled(timeColumn, "Run time (min) | 9 | 12 | 1.5", "Total time (min) | 90 | 120 | 15"),
		rivalled(timeColumn, "Run (pcs/h) | 200 | 150 | 1200", "Qty | 300 | 300 | 300"),
		rivalled(dueColumn, `Due | 5 as "$"0 | 6 as "$"0 | 7 as "$"0`, "Delivery date | #2026-03-03 | #2026-03-04 | #2026-03-13"),
		beside("Status | Released | not completed | partially shipped"),
		beside("Planned start | #2026-03-09 | #2026-03-09 | #2026-03-09"),
		beside("Order date | #2026-02-09 | #2026-02-10 | #2026-02-11"),
		beside("Notes | Total | Due | Hours"),
		beside("Priority | 1 | 2 | 3"),
		beside("Weight (kg) | 10 | 20 | 30"),
		beside("Shipped |  | no | "),
		rowAt(above, "Open orders | #2026-02-27"),
		rowAt(within, ""),
		rowAt(within, "Week 11"),
		rowAt(within, "Subtotal | Acme | 1.5 | #2026-03-03 | 2480.75"),
		rowAt(below, "Total |  | 3.75"),
		rowAt(below, " |  |  |  | 100"),
		rowAt(below, "*** End of report ***"),
		{"headers again", anyPart, func(v *variant) { v.within = append(v.within, v.lines[0]) }},
		{"an order above the headers", anyPart, func(v *variant) { v.raised = 1 }},
	}
}

// Any two changes of a clean book give the clean orders, a warning that names
// a cell of the changed column, or a refusal. And no row goes unexplained.
func TestPairsOfChangesAreNeverMisreadInSilence(t *testing.T) {
	all, random := changes(), rand.New(rand.NewPCG(1, 3))
	pairs, plans := 0, 0
	for _, first := range all {
		for _, i := range random.Perm(len(all))[:pairsPerChange] {
			second := all[i]
			if first.name == second.name || first.part == second.part && first.part != anyPart {
				continue
			}
			v := &variant{}
			for line := range strings.Lines(heads + rows) {
				v.lines = append(v.lines, cellsOf(strings.TrimSpace(line)))
			}
			first.apply(v)
			second.apply(v)
			w, err := xlsx.Read(drawn(t, v.draw()), xlsx.ReadOptions{})
			if pairs++; err != nil || w.Sheets[0].Book == nil {
				if refusal := fmt.Sprint(errorsOf(drawn(t, v.draw()), xlsx.ReadOptions{})); strings.Contains(refusal, "internal error") || !strings.Contains(refusal, "cell ") {
					t.Errorf("%s\n%s", refusal, v.draw())
				}
				continue
			}
			plans++
			if fault := v.misreading(w.Sheets[0]); fault != "" {
				t.Errorf("%s\n%s\n%q", fault, v.draw(), w.Sheets[0].Warnings)
			}
		}
	}
	if 2*plans < pairs {
		t.Errorf("only %d of %d books are planned", plans, pairs)
	}
}

const pairsPerChange = 16

// misreading returns what a planned sheet has got wrong without saying so.
func (v *variant) misreading(sheet xlsx.Sheet) string {
	warnsOf := func(cell string) bool {
		return slices.ContainsFunc(sheet.Warnings, func(w string) bool { return strings.Contains(w, "cell "+cell) })
	}
	got, want := sheet.Book, cleanBook()
	if len(got.Orders) != len(want.Orders) {
		row := len(v.above) + 1
		if v.raised == 0 || len(got.Orders) > len(want.Orders) {
			row += 2
		}
		if !warnsOf("A" + strconv.Itoa(row)) {
			return fmt.Sprintf("it has %d orders", len(got.Orders))
		}
		return ""
	}
	suspects := slices.Clone(v.doubts)
	for i, o := range got.Orders {
		w := want.Orders[i]
		for column, same := range []bool{o.ID == w.ID, o.Customer == w.Customer, o.ProcessingTime == w.ProcessingTime, o.Due == w.Due, o.LatePenalty == w.LatePenalty} {
			if !same {
				suspects = append(suspects, column)
			}
		}
		if rest := (planner.Order{ID: o.ID, Customer: o.Customer, ProcessingTime: o.ProcessingTime, Due: o.Due, LatePenalty: o.LatePenalty}); !reflect.DeepEqual(o, rest) {
			return fmt.Sprintf("order %s has more than it should: %+v", o.ID, o)
		}
	}
	for _, column := range suspects {
		if !warnsOf(grid.ColumnName(column + 1)) {
			return "nothing names column " + v.lines[0][column]
		}
	}
	return ""
}
