package layout

import (
	"maps"

	"batchplan/planner"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// figures returns the plan's column of the summary. A row that it has nothing to say in is missing.
func (p Plan) figures(column int) Figures {
	f := Figures{}
	switch {
	case p.Schedule != nil:
		d := p.drawing()
		d.costFigures(f, column)
		d.orderFigures(f)
		d.machineFigures(f)
		d.furtherFigures(f)
	case p.Earlier != nil:
		maps.Copy(f, p.Earlier)
	default:
		// Text, so that a formula that counts on the figure fails, and does not take it for 0.
		f[rowTotal] = page.Text("Not planned").In(page.Rust)
		f[rowQuality] = page.Text("See the notes below")
		return f
	}
	for label, link := range map[string][2]string{
		rowSchedule: {"Schedule", p.Tabs.Schedule}, rowBatches: {"Batches", p.Tabs.Batches},
		rowCosts: {"Costs", p.Tabs.Costs}, rowTimeline: {"Timeline", p.Tabs.Timeline}, rowChanges: {"Changes", p.Tabs.Changes},
	} {
		if delete(f, label); link[1] != "" {
			f[label] = page.Text(link[0]).To(page.Link{Sheet: link[1]})
		}
	}
	return f
}

// setCounts sets the rows whose count is not zero.
func (f Figures) setCounts(counts map[string]int) {
	for label, n := range counts {
		if n > 0 {
			f[label] = show.Whole(n)
		}
	}
}

func (d *drawing) costFigures(f Figures, column int) {
	s := d.Schedule
	// No formula leaves the sheet, so that a summary that is kept goes on showing its own plan.
	f[rowDelivery], f[rowPenalties] = d.Money(s.DeliveryCost), d.Amount(s.LatePenalty)
	f[rowTotal] = d.Amount(s.TotalCost).From(summaryRef(column, rowDelivery) + "+" + summaryRef(column, rowPenalties))
	f[rowQuality] = show.Sentence(d.quality())
	if s.Status != planner.Optimal {
		bound := d.Amount(s.LowerBound)
		if d.fixed { // a free plan may well cost less
			bound.Format += show.Literal(" as fixed")
		}
		f[rowBound] = bound
	}
	promises := d.anyOrder(func(o planner.Order) bool { return o.MustBeOnTime })
	compare := func(other *planner.Money, row, savingRow string) {
		if other != nil {
			f[row] = d.Amount(*other)
			f[savingRow] = d.Amount(*other - s.TotalCost).From(summaryRef(column, row) + "-" + summaryRef(column, rowTotal))
		} else if promises {
			f[row] = page.Text("Breaks a promise")
		}
	}
	if d.customers && s.DailyBatchCost != nil {
		compare(s.DailyBatchCost, rowDaily, rowDailySaving)
	}
	compare(s.DueOrderCost, rowDueOrder, rowDueOrderSaving)
	if d.customers { // the rule is about batching
		compare(s.HeuristicCost, rowHeuristic, rowHeuristicSaving)
	}
	if s.FreeCost != nil {
		f[rowFree] = d.Amount(*s.FreeCost)
		f[rowFixingCosts] = d.Amount(s.TotalCost - *s.FreeCost).From(summaryRef(column, rowTotal) + "-" + summaryRef(column, rowFree))
	}
	if s.SharingSaves > 0 {
		f[rowSharing] = d.Amount(s.SharingSaves)
	}
	if o := s.Overtime; o != nil {
		f[rowOvertime], f[rowOvertimeSaves] = d.Duration(o.Added), d.Amount(o.Saves)
		f.setCounts(map[string]int{rowOvertimeRescues: len(o.Rescues)})
	}
}

func (d *drawing) orderFigures(f Figures) {
	f[rowOrders], f[rowOnTime], f[rowLate] = show.Whole(len(d.book.Orders)), show.Whole(d.tally[show.OnTime]), show.Whole(d.tally[show.Late])
	counts := map[string]int{rowCharged: d.tally[show.Charged], rowLeftOut: len(d.Source.LeftOut)}
	for _, batch := range d.Schedule.Batches {
		for _, planned := range batch.Orders {
			order := &d.book.Orders[planned.Order]
			if order.MustBeOnTime {
				counts[rowPromised]++
			}
			if order.FixedSequence > 0 {
				counts[rowFixed]++
			} else if batch.Frozen {
				counts[rowFrozen]++
			}
		}
	}
	f.setCounts(counts)
	if d.singly() {
		return
	}
	f[rowDeliveries] = show.Whole(len(d.Schedule.Batches))
	switch {
	case d.Schedule.LateOrders == planner.Shared:
		f[rowRule] = page.Text("In any batch")
	case d.Dated: // they go as early as they can
		f[rowRule] = page.Text("Separately")
	default:
		f[rowRule] = page.Text("Separately, at the end")
	}
}

// usage is where machine time goes.
type usage struct {
	busy, setups, waiting planner.Duration
	changeovers           int
}

func (d *drawing) usageOf(lines ...show.Line) (u usage) {
	for _, line := range lines {
		for step := range line.Steps(d.book) {
			switch step.Task {
			case show.Wait:
				u.waiting += step.Length()
				continue
			case show.Changeover:
				u.changeovers++
				u.setups += step.Length()
			case show.Setup:
				u.setups += step.Length()
			}
			u.busy += step.Length()
		}
	}
	return u
}

// load returns how busy some machines are together; a blank if nothing is due on them.
func load(machines ...planner.MachineLoad) page.Cell {
	var needed, available float64
	for _, m := range machines {
		if m.Available > 0 {
			needed, available = needed+float64(m.Needed), available+float64(m.Available)
		}
	}
	if available == 0 {
		return page.Cell{}
	}
	return page.Number(needed/available, "0%")
}

func (d *drawing) machineFigures(f Figures) {
	if len(d.Schedule.Batches) == 0 {
		return
	}
	start, end := show.Span(d.lines)
	u := d.usageOf(d.lines...)
	f[rowFinish], f[rowMachine] = d.WithYear(end), d.Duration(u.busy)
	if d.customers || u.setups > 0 {
		f[rowSetups] = d.Duration(u.setups)
	}
	if d.Dated {
		f[rowStart] = d.WithYear(start)
	}
	if cell := load(d.Schedule.Machines...); !cell.IsBlank() {
		f[rowLoad] = cell
	}
	if over := d.Schedule.Overload; over != nil {
		lacking := d.Duration(over.Lacking)
		if d.manyMachines() && over.Machine >= 0 {
			lacking.Format += show.Literal(" on " + show.Clip(d.lines[over.Machine].Name))
		}
		f[rowOverloaded], f[rowLacking] = d.Deadline(&over.ReadyBy), lacking
	}
	if u.waiting > 0 {
		f[rowWaiting] = d.Duration(u.waiting)
	}
	f.setCounts(map[string]int{rowChangeovers: u.changeovers})
}

func (d *drawing) furtherFigures(f Figures) {
	var days, longest, trucks int
	var full float64
	for b, batch := range d.Schedule.Batches {
		for _, order := range batch.Orders {
			days, longest = days+order.DaysLate, max(longest, order.DaysLate)
		}
		if size, load := d.book.Customers[batch.Customer].TruckSize, d.loadOf(&d.Schedule.Batches[b]); size > 0 && load > 0 {
			trucks, full = trucks+1, full+float64(load)/float64(size)
		}
	}
	if d.Rates && days > 0 {
		f[rowDaysLate], f[rowLongest] = show.Whole(days), show.Days(longest)
	}
	if trucks > 0 {
		f[rowTrucks] = page.Number(full/float64(trucks), "0%")
	}
	if d.Changes != nil {
		f[rowNews] = show.Sentence(d.news())
	}
}
