// Package layout lays out the result sheets: what stands where, in which words.
//
// Planners point their own formulas at these sheets, so a row or column that
// has nothing to say in some plan is hidden, and never left out.
package layout

import (
	"fmt"
	"math"
	"regexp"
	"strconv"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/carry"
	"batchplan/xlsx/internal/write/page"
)

// Plan is an order sheet and what became of it.
type Plan struct {
	Source   *source.Sheet
	Schedule *planner.Schedule // nil if this run made none
	Earlier  Figures           // of an earlier run whose sheets are kept, or nil
	Tabs     Tabs              // zero without either

	Changes *carry.Changes // nil if there is no earlier plan
	Notes   carry.Notes
}

// Tabs names the sheets of one plan.
type Tabs struct{ Schedule, Batches, Costs, Timeline, Changes string }

// headerRow is where the first table of every sheet has its header.
const headerRow = 4

// drawing is a plan that is being laid out.
type drawing struct {
	Plan
	formats
	book *planner.OrderBook
}

func (p Plan) drawing() drawing {
	return drawing{Plan: p, formats: formatsFor(p.Source.Book), book: p.Source.Book}
}

// Sheets returns the four sheets of a plan that has a Schedule.
func (p Plan) Sheets() []*page.Sheet {
	d := p.drawing()
	return []*page.Sheet{d.schedule(), d.batches(), d.costs(), d.timeline()}
}

// begin returns a sheet with its title, and the line that tells a reader of
// this page alone which plan it is.
func (d drawing) begin(name, title string) *page.Sheet {
	s := &page.Sheet{Name: name, Tab: page.Sky}
	s.Row(s.Add(page.Heading(title + ": " + d.Source.Name))).Height = titleHeight
	line := count(len(d.book.Orders), "order", "orders") + " in " + count(len(d.Schedule.Batches), "delivery", "deliveries")
	if d.dated && len(d.Schedule.Batches) > 0 {
		line += ", starting " + d.Schedule.Batches[0].Start.Clock.Format("Mon 2 Jan 2006 15:04")
	}
	line += ". Total cost " + d.spell(d.Schedule.TotalCost) + ": " + d.quality() + "."
	if n := len(d.Source.LeftOut); n > 0 {
		line += " Left out: " + count(n, "row", "rows") + " with errors; see the summary."
	}
	s.Add(page.Note(line))
	return s
}

const titleHeight = 30

var opening = regexp.MustCompile(`^(Schedule|Batches|Costs|Timeline): .*\n[\d,]+ orders? in [\d,]+ deliver`)

// Recognise reports whether a sheet begins as those of a plan do. It is for a
// copy that has lost its mark, and whose headers would pass for those of orders.
func Recognise(sheet *grid.Sheet) bool {
	return opening.MatchString(sheet.At(sheet.Row(1), 1).Text + "\n" + sheet.At(sheet.Row(2), 1).Text)
}

// quality says in plain words how good the plan is.
func (d drawing) quality() string {
	s := d.Schedule
	if s.Status == planner.Optimal {
		return "proved cheapest"
	}
	gap := d.spell(s.TotalCost - s.LowerBound)
	if s.LowerBound > 0 {
		// Rounded up, so that "at most" stays true.
		percent := 100 * float64(s.TotalCost-s.LowerBound) / float64(s.LowerBound)
		scale := 10.0
		if percent < 0.1 {
			scale = 100
		}
		gap = strconv.FormatFloat(math.Ceil(percent*scale)/scale, 'f', -1, 64) + "%"
	}
	words := "at most " + gap + " above the cheapest possible"
	if s.Interrupted {
		return "not proved, as the search was interrupted; " + words
	}
	return words
}

// outcome is how an order fares.
type outcome int

const (
	onTime  outcome = iota
	charged         // pays its penalty for riding in a late batch, though that is ready in time
	late
	outcomes // their number
)

func outcomeOf(o planner.PlannedOrder) outcome {
	switch {
	case o.Missed:
		return late
	case o.Charged:
		return charged
	}
	return onTime
}

func (o outcome) String() string {
	return [...]string{onTime: "On time", charged: "In time, but charged", late: "Late"}[o]
}

// fill returns the background of a row.
func (o outcome) fill() page.Color {
	return [...]page.Color{onTime: page.NoColor, charged: page.Cream, late: page.Blush}[o]
}

// cell returns the words for a status, which stand out in a grey print too.
func (o outcome) cell(words string) page.Cell {
	if o == late {
		return page.Text(words).With(page.Bold).In(page.Rust)
	}
	return page.Text(words)
}

func tally(batches ...planner.Batch) (n [outcomes]int) {
	for _, batch := range batches {
		for _, order := range batch.Orders {
			n[outcomeOf(order)]++
		}
	}
	return n
}

// penalty returns what an order pays.
func (d drawing) penalty(o planner.PlannedOrder) planner.Money {
	if !o.Charged {
		return 0
	}
	return d.book.Orders[o.Order].LatePenalty
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%s %s", grouped(strconv.Itoa(n)), many)
}

// Vacant returns what is left of a result sheet whose plan is gone, while the
// planner's formulas still point at it. They must not take its blanks for zero costs.
func Vacant(name string) *page.Sheet {
	const columns, rows = 16, 3 // the top of every table, and the totals of the costs
	s := &page.Sheet{Name: name, Tab: page.Slate, Columns: make([]page.Column, columns)}
	s.Row(s.Add(page.Heading("No current plan"))).Height = titleHeight
	s.Add(page.Note("The last run made no plan for this sheet. It stays only because formulas in this workbook point at it; they show #N/A until there is a plan again."))
	for column := range columns {
		s.Columns[column].Min = 9
		for row := range rows {
			*s.At(column+1, headerRow+1+row) = page.Cell{Formula: "NA()"}.In(page.Slate)
		}
	}
	return s
}
