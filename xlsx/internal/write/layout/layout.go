// Package layout lays out the result sheets: what stands where, in which words.
//
// Planners point their own formulas at these sheets, so a row or column that
// has nothing to say in some plan is hidden, and never left out. New ones go at the end.
package layout

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/carry"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/layout/timeline"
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

const headerRow = show.HeaderRow

// drawing is a plan that is being laid out.
type drawing struct {
	Plan
	show.Formats
	book  *planner.OrderBook
	lines []show.Line
	tally [show.Outcomes]int

	customers bool // the book names some
	fixed     bool // it fixes or freezes some orders
}

func (p Plan) drawing() *drawing {
	book := p.Source.Book
	d := &drawing{Plan: p, Formats: show.FormatsFor(book), book: book, lines: show.Lines(book, p.Schedule), tally: show.Tally(p.Schedule.Batches...)}
	d.customers = d.anyCustomer(func(c planner.Customer) bool { return c.Name != "" })
	d.fixed = len(book.Frozen) > 0 || d.anyOrder(func(o planner.Order) bool { return o.FixedSequence > 0 })
	return d
}

func (d *drawing) anyOrder(has func(planner.Order) bool) bool {
	return slices.ContainsFunc(d.book.Orders, has)
}

func (d *drawing) anyCustomer(has func(planner.Customer) bool) bool {
	return d.anyOrder(func(o planner.Order) bool { return has(d.book.Customers[o.Customer]) })
}

// singly reports whether each order leaves by itself, so that batches are not worth a word.
func (d *drawing) singly() bool {
	return !d.customers && len(d.book.Orders) == len(d.Schedule.Batches) && len(d.book.Orders) > 0
}

func (d *drawing) manyMachines() bool { return len(d.lines) > 1 }

func (d *drawing) onTheRoad() bool {
	return d.Dated && d.anyCustomer(func(c planner.Customer) bool { return c.TransitDays > 0 })
}

// waitsForTrucks reports whether some batch leaves later than it is ready.
func (d *drawing) waitsForTrucks() bool {
	return slices.ContainsFunc(d.Schedule.Batches, func(b planner.Batch) bool { return b.Leaves.After(b.Ready.Clock) })
}

// penalty returns what an order pays, also in a schedule that its maker only marked as Charged.
func (d *drawing) penalty(o *planner.PlannedOrder) planner.Money {
	if !o.Charged {
		return 0
	}
	return max(o.Penalty, d.book.Orders[o.Order].LatePenalty)
}

// Sheets returns the sheets of a plan that has a Schedule.
func (p Plan) Sheets() []*page.Sheet {
	d := p.drawing()
	chart := d.begin(d.Tabs.Timeline, "Timeline")
	timeline.Draw(chart, d.book, d.Schedule)
	sheets := []*page.Sheet{d.schedule(), d.batches(), d.costs(), chart}
	if d.Changes != nil {
		sheets = append(sheets, d.changes())
	}
	return sheets
}

// begin returns a sheet with its title, and the line that tells a reader of
// this page alone which plan it is.
func (d *drawing) begin(name, title string) *page.Sheet {
	s := d.titled(name, title)
	s.Add(page.Note(d.headline() + " " + d.verdict()))
	return s
}

func (d *drawing) titled(name, title string) *page.Sheet {
	s := &page.Sheet{Name: name, Tab: page.Sky}
	s.Row(s.Add(page.Heading(title + ": " + d.Source.Name))).Height = titleHeight
	return s
}

const titleHeight = 30

// beginList is begin for a list to print, which shows no prices. endList completes it.
func (d *drawing) beginList(name, title string) *page.Sheet {
	s, key := d.titled(name, title), ""
	if d.Dated && len(d.book.Orders) > 0 {
		key = "Each day begins at a dark cell."
	} else if len(d.book.Orders) > 0 {
		key = "All times are " + d.UnitName() + ", counted from the start."
	}
	if d.tally[show.Late] > 0 {
		key += " Red rows are late."
	}
	s.Add(page.Note(d.headline()))
	show.AddKey(s, key)
	return s
}

// endList prints the lead columns and those from left to right, and puts what
// is for the planner alone above the columns between.
func (d *drawing) endList(s *page.Sheet, lead, left, right int, key string) {
	s.LeadColumns, s.PrintArea = lead, page.Range{Left: left, Top: 1, Right: right, Bottom: len(s.Rows)}
	show.FitPaper(s)
	if at := lead + slices.IndexFunc(s.Columns[lead:], func(c page.Column) bool { return !c.Hidden }) + 1; at < left {
		// Merged, or they would run on into the printed columns.
		*s.At(at, 2), *s.At(at, 3) = page.Note(d.verdict()).Across(left-at), page.Note(key+" Notes typed at the right are kept.").Across(left-at)
		s.At(at, 2).Look |= page.Wrapped
		s.At(at, 3).Look |= page.Wrapped
	}
}

func (d *drawing) headline() string {
	line := show.Count(len(d.book.Orders), "order", "orders")
	if d.singly() {
		line += ", each leaving by itself"
	} else {
		line += " in " + show.Count(len(d.Schedule.Batches), "delivery", "deliveries")
	}
	if d.manyMachines() {
		line += ", on " + show.Count(len(d.lines), "machine", "machines")
	}
	if start, _ := show.Span(d.lines); d.Dated && len(d.Schedule.Batches) > 0 {
		line += ", starting " + start.Clock.Format("Mon 2 Jan 2006 15:04")
	}
	line += "."
	if n := len(d.Source.LeftOut); n > 0 {
		line += " Left out: " + show.Count(n, "row", "rows") + "; see the summary."
	}
	return line
}

func (d *drawing) verdict() string {
	if d.NoMoney {
		return d.Spell(d.Schedule.TotalCost) + " in all: " + d.quality() + "."
	}
	return "Total cost " + d.Spell(d.Schedule.TotalCost) + ": " + d.quality() + "."
}

var opening = regexp.MustCompile(`^(Schedule|Batches|Costs|Lateness|Timeline|Changes): .*\n[\d,]+ orders?( in [\d,]+ deliver|, each leaving by itself)`)

// Recognise reports whether a sheet begins as those of a plan do. It is for a
// copy that has lost its mark, and whose headers would pass for those of orders.
func Recognise(sheet *grid.Sheet) bool {
	return opening.MatchString(sheet.At(sheet.Row(1), 1).Text + "\n" + sheet.At(sheet.Row(2), 1).Text)
}

// quality says in plain words how good the plan is.
func (d *drawing) quality() string {
	s, best, given := d.Schedule, d.moneyOr("cheapest", "best"), ""
	if d.fixed {
		given = ", given what is fixed"
	}
	if s.Status == planner.Optimal {
		return "proved " + best + given
	}
	gap := d.Spell(s.TotalCost - s.LowerBound)
	if s.LowerBound > 0 {
		// Rounded up, so that "at most" stays true.
		percent := 100 * float64(s.TotalCost-s.LowerBound) / float64(s.LowerBound)
		scale := 10.0
		if percent < 0.1 {
			scale = 100
		}
		gap = strconv.FormatFloat(math.Ceil(percent*scale)/scale, 'f', -1, 64) + "%"
	}
	words := "at most " + gap + " above the " + best + " possible" + given
	if s.Interrupted {
		return "not proved, as the search was interrupted; " + words
	}
	return words
}

// moneyOr picks the words for a book with money, or those for one without.
func (d *drawing) moneyOr(with, without string) string {
	if d.NoMoney {
		return without
	}
	return with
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
