package timeline

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// Lanes are painted in narrow cells, since a chart's bar cannot change colour as often as a machine's work does.
const (
	mostSlots    = 132
	slotWidth    = 1.15 // characters
	laneColumns  = 3    // before the slots
	lanesPerPage = 17
	dueMark      = "▲"
)

// slot is a cell of a lane. Those of one batch and colour make a block.
type slot struct {
	color page.Color
	batch int
}

// lanes gives each machine a row of blocks, with its due times marked below.
func (d *drawing) lanes() {
	s := d.sheet
	start, end := show.Span(d.lines)
	horizon := d.horizon(start, end)
	d.scale = newRuler(d.book, start, horizon)
	perPiece := mostSlots / len(d.scale.labels)
	slots := perPiece * len(d.scale.labels)

	key := "A lane for each machine, and a block for each order. "
	if slices.ContainsFunc(d.book.Customers, func(c planner.Customer) bool { return c.Name != "" }) {
		key = "A lane for each machine, and a numbered block for each batch. "
	}
	key += dueMark + " marks when an order must be ready, in red if it is late." + d.scaleKey()
	if slices.ContainsFunc(d.book.Machines, func(m planner.Machine) bool { return len(m.Shifts)+len(m.WorkingDays)+len(m.Exceptions) > 0 }) {
		key += " A block runs on through hours in which only other machines work."
	}
	if horizon != end {
		key += " A few orders lie beyond its end."
	}
	show.AddKey(s, key)
	legend := s.Add()
	for i, cell := range d.legend() {
		const width = 16
		*s.At(laneColumns+1+i*width, legend) = cell.Across(width - 1)
	}
	*s.Row(s.Add()) = page.Row{Height: 8, Exact: true}
	header := show.AddHeader(s, show.Words("Machine").UpTo(32), show.Centred("Late"), show.Centred("Finishes"))
	for i, label := range d.scale.labels {
		cell := page.Header(label).With(page.Parted | page.Small).Across(perPiece)
		if d.scale.title == "Day" {
			cell = cell.With(page.Centred)
		}
		*s.At(laneColumns+1+i*perPiece, header) = cell
	}
	for range slots {
		s.Columns = append(s.Columns, page.Column{Width: slotWidth})
	}
	for i, line := range d.lines {
		if i > 0 && i%lanesPerPage == 0 {
			s.PageBreaks = append(s.PageBreaks, len(s.Rows)+1)
		}
		d.addLane(line, slots, perPiece)
	}
	s.FrozenRows, s.FrozenColumns = header, 1
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: len(s.Columns), Bottom: len(s.Rows)}
}

// horizon returns where the lanes end. A few stragglers must not squeeze all other work into a corner.
func (d *drawing) horizon(start, end planner.Moment) planner.Moment {
	var finishes []planner.Moment
	for _, batch := range d.schedule.Batches {
		for _, order := range batch.Orders {
			finishes = append(finishes, order.Finish)
		}
	}
	slices.SortFunc(finishes, show.Compare)
	whole, most := newRuler(d.book, start, end), finishes[len(finishes)*19/20]
	if taken := whole.place(most) - whole.place(start); taken > 0 && 2*taken < whole.place(end)-whole.place(start) {
		return most
	}
	return end
}

// slotAt returns the border between slots that is nearest to a place.
func (d *drawing) slotAt(place planner.Duration, slots int) int {
	return int(math.Round(min(float64(place)/float64(d.scale.length()), 1) * float64(slots)))
}

// paint returns a machine's slots. No late order is lost in the rounding, nor any work between two waits.
func (d *drawing) paint(line show.Line, slots int) []slot {
	lane := make([]slot, slots)
	var short []show.Step
	for step := range line.Steps(d.book) {
		if d.scale.beyond(step.From) {
			break
		}
		start, end := d.scale.place(step.From), d.scale.place(step.To)
		if step.Task == show.Setup || step.Task == show.Changeover { // a short one must not fill the machine's hours off
			start = max(start, end-step.Length())
		}
		from, to := d.slotAt(start, slots), d.slotAt(end, slots)
		for i := from; i < to; i++ {
			lane[i] = slotOf(step)
		}
		if from == to && step.Task == show.Make {
			short = append(short, step)
		}
	}
	for _, step := range short {
		at := &lane[min(d.slotAt(d.scale.place(step.From), slots), slots-1)]
		if at.color != page.Rust && (step.Order.Missed || at.color != page.Sky && at.color != page.Amber) {
			*at = slotOf(step)
		}
	}
	return lane
}

func slotOf(step show.Step) slot {
	switch step.Task {
	case show.Make:
		return slot{colorOf(show.OutcomeOf(step.Order)), step.Batch}
	case show.Wait:
		return slot{page.Cream, step.Batch}
	}
	return slot{page.Slate, step.Batch}
}

func (d *drawing) addLane(line show.Line, slots, perPiece int) {
	finish, late := page.Text("Idle").With(page.Centred).In(page.Grey), page.Cell{}
	if len(line.Batches) > 0 {
		finish = d.Moment(line.End()).With(page.Centred)
	}
	if n := show.Tally(line.Batches...)[show.Late]; n > 0 {
		late = show.Whole(n).With(page.Centred | page.Bold).In(page.Rust)
	}
	blocks, marks := make([]page.Cell, slots), make([]page.Cell, laneColumns+slots)
	for i := 0; i < slots; i += perPiece {
		blocks[i].Look, marks[laneColumns+i].Look = page.Gridded, page.Gridded
	}
	lane := d.paint(line, slots)
	for from, to := 0, 1; from < slots; from, to = to, to+1 {
		for to < slots && lane[to] == lane[from] {
			to++
		}
		if color := lane[from].color; color != page.NoColor {
			clear(blocks[from:to])
			blocks[from] = swatch(d.blockLabel(lane[from], to-from), color).With(page.Small | page.Parted | page.Wrapped).Across(to - from)
		}
	}
	d.markDues(line, marks[laneColumns:])
	s := d.sheet
	row := s.Add(append([]page.Cell{show.Name(line.Name).With(page.Bold), late, finish}, blocks...)...)
	s.Row(row).Height, s.Row(row).Exact = d.laneHeight(), true
	*s.Row(show.AddRow(s, page.NoColor, 0, marks...)) = page.Row{Cells: marks, Height: 12, Exact: true}
}

// laneHeight fills about a page.
func (d *drawing) laneHeight() float64 { return max(20, min(60, float64(420/len(d.lines)))) }

// blockLabel returns the most that fits on a block of work.
func (d *drawing) blockLabel(block slot, slots int) string {
	if block.color == page.Slate || block.color == page.Cream {
		return ""
	}
	batch := d.schedule.Batches[block.batch]
	number, customer := strconv.Itoa(block.batch+1), d.book.Customers[batch.Customer].Name
	between := " · "
	if d.laneHeight() >= 28 {
		between = "\n"
	}
	firstWord, _, _ := strings.Cut(show.Clip(customer), " ")
	labels := []string{number + between + show.Clip(customer), number + between + firstWord, number}
	if customer == "" {
		labels = []string{show.Clip(d.book.Orders[batch.Orders[0].Order].ID)}
	}
	for _, label := range labels {
		if page.Fits(label, page.Small, float64(slots)*slotWidth-0.5) {
			return label
		}
	}
	return ""
}

func (d *drawing) markDues(line show.Line, marks []page.Cell) {
	for _, batch := range line.Batches {
		for _, order := range batch.Orders {
			place, ok := d.scale.placeDue(order.ReadyBy)
			if !ok {
				continue
			}
			mark, ink := &marks[max(d.slotAt(place, len(marks))-1, 0)], page.Grey
			if order.Missed || mark.Ink == page.Rust {
				ink = page.Rust
			}
			*mark = page.Text(dueMark).In(ink).With(mark.Look | page.Centred | page.Small)
		}
	}
}
