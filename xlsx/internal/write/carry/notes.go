package carry

import (
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/earlier"
)

// Follow places the notes of an earlier plan in a sheet's schedule, and returns
// those whose orders are gone. A batch's note goes where most of its orders go.
func (n *Notes) Follow(plan *earlier.Plan, sheet *source.Sheet, schedule *planner.Schedule) (loose []earlier.Note) {
	if len(plan.Notes) == 0 {
		return nil
	}
	newer, batches := match(plan, sheet, schedule).newer, batchOfEach(sheet.Book, schedule)
	for _, note := range plan.Notes {
		best, votes := none, map[int]int{}
		for _, old := range note.Orders {
			if order := newer[old]; order != none {
				if votes[batches[order]]++; best == none || votes[batches[order]] > votes[batches[best]] {
					best = order
				}
			}
		}
		if best == none {
			loose = append(loose, note)
		} else {
			n.add(note, best, batches[best])
		}
	}
	return loose
}

// Adopt places the loose notes whose orders have come back, or have moved to
// this sheet, and returns the rest. Only an order that is not in the sheet's
// earlier plan, which may be nil, takes one.
func (n *Notes) Adopt(loose []earlier.Note, plan *earlier.Plan, sheet *source.Sheet, schedule *planner.Schedule) (rest []earlier.Note) {
	if len(loose) == 0 {
		return nil
	}
	var old []identity
	about, places := make([]int, len(loose)), map[string]int{} // an order may have several notes
	for i, note := range loose {
		o := newIdentity(note.About.ID, note.About.Customer, note.About.Due, note.About.Duration)
		key := strings.Join(append([]string{o.id, o.customer}, o.traits...), "\x00")
		if _, ok := places[key]; !ok {
			places[key], old = len(old), append(old, o)
		}
		about[i] = places[key]
	}
	_, now := identify(&earlier.Plan{}, sheet, schedule)
	m := newMatching(old, now, sheet.RowsForIDs)
	if plan != nil {
		m.older = match(plan, sheet, schedule).older
	}
	// A loose note knows neither its line nor its product, so where those count only its very order may take it.
	if m.pairSame(); !sheet.RowsForIDs && !hasLines(sheet) {
		m.pairAlike()
	}
	batches := batchOfEach(sheet.Book, schedule)
	for i, note := range loose {
		if order := m.newer[about[i]]; order == none {
			rest = append(rest, note)
		} else {
			n.add(note, order, batches[order])
		}
	}
	return rest
}

func batchOfEach(book *planner.OrderBook, schedule *planner.Schedule) []int {
	batches := make([]int, len(book.Orders))
	for b, batch := range schedule.Batches {
		for _, order := range batch.Orders {
			batches[order.Order] = b
		}
	}
	return batches
}

func (n *Notes) add(note earlier.Note, order, batch int) {
	if n.Orders == nil {
		n.Orders, n.Batches = map[int]string{}, map[int]string{}
	}
	if note.OnBatch {
		n.Batches[batch] = join(n.Batches[batch], note.Text)
	} else {
		n.Orders[order] = join(n.Orders[order], note.Text)
	}
}

// join adds the lines of a note that a text does not have yet.
func join(text, note string) string {
	if text == "" {
		return note
	}
	known := strings.Split(text, "\n")
	for line := range strings.SplitSeq(note, "\n") {
		if !slices.Contains(known, line) {
			text += "\n" + line
		}
	}
	return text
}

func hasLines(sheet *source.Sheet) bool {
	return slices.ContainsFunc(sheet.Extra, func(c source.Column) bool { return c.IsLine || c.IsProduct }) ||
		slices.ContainsFunc(sheet.Book.Orders, func(o planner.Order) bool { return o.Line != "" })
}
