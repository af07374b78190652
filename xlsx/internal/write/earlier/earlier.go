// Package earlier reads plans and the planner's notes back from result sheets
// of any format. It finds columns by their headers and takes rows in any order,
// since the sheets may have been sorted, filtered and saved by another program.
package earlier

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/read/grid"
)

// Results is what the result sheets of a workbook hold.
type Results struct {
	Plans []*Plan
	Loose []Note // those of the sheet for notes that have no order in any plan
}

// Plan is the plan of one order sheet.
type Plan struct {
	Key   string // marker.Key of the order sheet
	Sheet string // its name
	Tab   string // the name of the Schedule; empty if that is gone

	Orders  []Order  // each machine's in its order
	Deleted int      // orders that the Schedule's second line counts, but whose rows are gone
	Carried []string // the headers of the planner's own columns
	Dated   bool
	Notes   []Note
}

// Order is an order as the Schedule shows it.
type Order struct {
	ID, Customer string
	Due          planner.Due
	Duration     planner.Duration
	Unit         planner.TimeUnit // that it is shown in
	Carried      []string         // by Plan.Carried, as Spell has them

	Batch         int
	Machine       string
	Start, Leaves time.Time        // zero in a plan without dates, or if they were typed over
	Ready         planner.Duration // only in a plan without dates
	Late          bool

	step float64
}

// Note is a text under Notes.
type Note struct {
	Text    string
	Sheet   string // the order sheet
	OnBatch bool   // it stood on Batches
	Orders  []int  // into Plan.Orders: its order, or those of its batch; none if its row names no order
	About   Order  // the first of those, or as much as its row tells
}

// Read returns the plans in a workbook; data is the whole file. A result sheet
// that cannot be read holds none.
func Read(a *archive.Archive, data []byte, marks marker.Marks) (*Results, error) {
	results := &Results{}
	tabs := tabsOf(a, marks)
	if len(tabs) == 0 {
		return results, nil
	}
	cells, err := grid.Open(a, data)
	if err != nil {
		return nil, err
	}
	defer cells.Close()
	plans := map[string]*Plan{}
	for _, tab := range tabs {
		t := loadTable(cells, tab.sheet, !tab.mark.Format1)
		if t == nil {
			continue
		}
		if tab.mark.Role == marker.Notes {
			results.Loose = append(results.Loose, t.looseNotes()...)
			continue
		}
		if plans[tab.mark.Plan] == nil {
			_, name, _ := strings.Cut(t.sheet.At(t.sheet.Row(1), 1).Text, ": ")
			plans[tab.mark.Plan] = &Plan{Key: tab.mark.Plan, Sheet: name}
			results.Plans = append(results.Plans, plans[tab.mark.Plan])
		}
		if plan := plans[tab.mark.Plan]; tab.mark.Role == marker.Schedule {
			plan.readSchedule(t)
		} else {
			plan.readBatches(t)
		}
	}
	return results, nil
}

type tab struct {
	sheet archive.Sheet
	mark  marker.Mark
}

// tabsOf returns the sheets to read, the Schedules first. One that the planner
// has renamed since the last run still shows that run's plan.
func tabsOf(a *archive.Archive, marks marker.Marks) (tabs []tab) {
	for _, role := range []marker.Role{marker.Schedule, marker.Batches, marker.Notes} {
		for _, sheet := range a.Sheets {
			mark, own := marks.Own[sheet.Name]
			if !own {
				mark = marks.Kept[sheet.Name]
			}
			if other, replaced := marks.Find(role, mark.Plan); mark.Role == role && (!replaced || other == sheet.Name) {
				tabs = append(tabs, tab{sheet, mark})
			}
		}
	}
	return tabs
}

func (p *Plan) readSchedule(t *table) {
	p.Tab = t.sheet.Name
	carried := t.between("Promised", "Reason")
	for _, column := range carried {
		p.Carried = append(p.Carried, t.sheet.At(t.header, column).String())
	}
	var rows []*grid.Row
	for row := range t.rows() {
		if t.at(row, "Task").Text == "Make" || t.at(row, "Order").Kind != grid.Blank && t.at(row, "Batch").Kind == grid.Number {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b *grid.Row) int { return cmp.Compare(t.at(a, "Step").Number, t.at(b, "Step").Number) })
	places := map[int]int{} // of the orders, by their rows
	for i, row := range rows {
		order := t.order(row)
		for _, column := range carried {
			order.Carried = append(order.Carried, spellCell(t.sheet.At(row, column)))
		}
		p.Orders, places[row.Number], p.Dated = append(p.Orders, order), i, p.Dated || !order.Leaves.IsZero()
	}
	count, _, _ := strings.Cut(t.sheet.At(t.sheet.Row(2), 1).Text, " order")
	if written, err := strconv.Atoi(strings.ReplaceAll(count, ",", "")); err == nil {
		p.Deleted = max(written-len(p.Orders), 0)
	}
	batches := p.batches()
	for row, text := range t.notes() {
		var orders []int
		if i, ok := places[row.Number]; ok {
			orders = []int{i}
		} else { // a setup, a changeover or a wait belongs to the order that it comes before
			batch := batches[int(t.at(row, "Batch").Number)]
			if i := slices.IndexFunc(batch, func(i int) bool { return p.Orders[i].step > t.at(row, "Step").Number }); i >= 0 {
				orders = batch[i : i+1]
			}
		}
		p.addNote(Note{Text: text, Orders: orders, About: t.order(row)})
	}
}

func (p *Plan) readBatches(t *table) {
	batches := p.batches()
	for row, text := range t.notes() {
		first, _, _ := strings.Cut(t.at(row, "Order list").String(), ",")
		about := Order{ID: first, Customer: t.at(row, "Customer").String()}
		p.addNote(Note{Text: text, OnBatch: true, Orders: batches[int(t.at(row, "Batch").Number)], About: about})
	}
}

func (p *Plan) addNote(note Note) {
	if note.Sheet = p.Sheet; len(note.Orders) > 0 {
		note.About = p.Orders[note.Orders[0]]
	}
	p.Notes = append(p.Notes, note)
}

// batches returns the orders of each batch, by its number.
func (p *Plan) batches() map[int][]int {
	batches := map[int][]int{}
	for i, order := range p.Orders {
		if order.Batch > 0 {
			batches[order.Batch] = append(batches[order.Batch], i)
		}
	}
	return batches
}

func (t *table) looseNotes() (notes []Note) {
	for row, text := range t.notes() {
		notes = append(notes, Note{
			Text: text, Sheet: t.at(row, "Order sheet").String(), OnBatch: t.at(row, "Typed on").Text == "Batches", About: t.order(row),
		})
	}
	return notes
}
