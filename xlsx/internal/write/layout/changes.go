package layout

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/xlsx/internal/write/carry"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// changes is the list of whom to telephone.
func (d *drawing) changes() *page.Sheet {
	s, list := d.begin(d.Tabs.Changes, "Changes"), d.Changes.Orders
	against := "the plan that this one replaces"
	if d.Changes.File != "" {
		against = "the plan in " + d.Changes.File
	}
	key := []string{"Against " + against + ": " + d.news()}
	for _, caveat := range d.Changes.Caveats {
		key = append(key, show.Capital(strings.TrimSuffix(caveat, ".")))
	}
	show.AddKey(s, strings.Join(key, ". ")+".")
	columns := []show.Column{
		show.Words("Change"), show.Words("Customer").UpTo(32).HiddenIf(!slices.ContainsFunc(list, func(c carry.Change) bool { return c.Customer != "" })),
		show.Words("Order").UpTo(28), show.Figures("Was to leave"), show.Figures("Now leaves"), show.Figures("Moved by"),
		show.Figures("Arrives").HiddenIf(!d.onTheRoad()), show.Figures("Due"), show.Figures("Was due").HiddenIf(!slices.ContainsFunc(list, dueMoved)),
		show.Words("Status"), show.Words("Remark").UpTo(44).HiddenIf(!slices.ContainsFunc(list, func(c carry.Change) bool { return c.Remark != "" })),
		show.Centred("Told"),
	}
	show.AddHeader(s, columns...)
	arrivals := make([]time.Time, len(d.book.Orders))
	for _, batch := range d.Schedule.Batches {
		for _, order := range batch.Orders {
			arrivals[order.Order] = batch.Arrival
		}
	}
	for i, change := range list {
		fill, look := page.NoColor, page.Look(0)
		if change.Kind == carry.NowLate {
			fill = show.Late.Fill()
		}
		if i > 0 && list[i-1].Kind != change.Kind {
			look = page.Band
		}
		show.AddRow(s, fill, look, d.changeCells(change, arrivals)...)
	}
	s.FrozenRows, s.FrozenColumns = headerRow, 3
	s.Filter = page.Range{Left: 1, Top: headerRow, Right: len(columns), Bottom: len(s.Rows)}
	if len(list) == 0 {
		s.Add(page.Note("Nothing has changed that a customer would notice."))
	}
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: len(columns), Bottom: len(s.Rows)}
	show.FitPaper(s)
	return s
}

// news counts the changes by kind.
func (d *drawing) news() string {
	var parts []string
	for rest := d.Changes.Orders; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Kind == rest[0].Kind {
			n++
		}
		parts, rest = append(parts, strconv.Itoa(n)+" "+string(rest[0].Kind)), rest[n:]
	}
	return strings.Join(append(parts, strconv.Itoa(d.Changes.Unchanged)+" unchanged"), ", ")
}

func dueMoved(c carry.Change) bool {
	return c.Was != nil && c.Now != nil && (c.Was.Due.After != c.Now.Due.After || !show.WallClock(c.Was.Due.Date).Equal(show.WallClock(c.Now.Due.Date)))
}

func (d *drawing) changeCells(c carry.Change, arrivals []time.Time) []page.Cell {
	var moved, arrives, due, wasDue, status page.Cell
	if c.Was != nil && c.Now != nil {
		moved = d.movedBy(c.Was, c.Now)
	}
	if dueMoved(c) || c.Now == nil && c.Was != nil {
		wasDue = d.Due(c.Was.Due)
	}
	if c.Now != nil {
		result := show.OnTime
		if c.Now.Late {
			result = show.Late
		}
		due, status = d.Due(c.Now.Due), result.Cell(result.String())
		if d.Dated {
			arrives = d.Day(arrivals[c.Order])
		}
	}
	return []page.Cell{
		page.Text(show.Capital(string(c.Kind))).With(page.Bold), show.Name(c.Customer), show.Name(c.ID).With(page.Bold),
		d.shipment(c.Was), d.shipment(c.Now).With(page.Bold), moved, arrives, due, wasDue, status, show.Sentence(c.Remark), show.TickBox(),
	}
}

func (d *drawing) shipment(s *carry.Shipment) page.Cell {
	switch {
	case s == nil:
		return page.Cell{}
	case s.Leaves.IsZero():
		return d.Plain(s.Ready)
	}
	return d.Clock(s.Leaves)
}

// movedBy counts calendar days, as a customer does.
func (d *drawing) movedBy(was, now *carry.Shipment) page.Cell {
	const day = 24 * time.Hour
	var cell page.Cell
	switch days := int(now.Leaves.Truncate(day).Sub(was.Leaves.Truncate(day)) / day); {
	case was.Leaves.IsZero() != now.Leaves.IsZero():
		return cell
	case now.Leaves.IsZero() && now.Ready != was.Ready:
		cell = d.Plain(now.Ready - was.Ready)
	case days != 0:
		cell = show.Days(days)
	default:
		return cell
	}
	cell.Format = "+" + cell.Format + ";-" + cell.Format
	return cell
}
