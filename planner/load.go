package planner

import (
	"slices"

	"batchplan/planner/internal/calendar"
)

// ampleTime is so much machine time that a deadline beyond it stands for none.
const ampleTime = 20_000 * Hour

func (m *measures) machineLoads(s *Schedule) []MachineLoad {
	loads := make([]MachineLoad, len(m.book.machines()))
	for _, batch := range s.Batches {
		load := &loads[batch.Machine]
		load.Needed += batch.SetupDone.Elapsed - batch.Start.Elapsed
		for _, o := range batch.Orders {
			load.Needed += o.ChangeoverDone.Elapsed - o.ChangeoverStart.Elapsed
			if o.ReadyBy != nil && (m.clocks == nil || o.ReadyBy.Elapsed-batch.Ready.Elapsed <= ampleTime) {
				load.Needed += o.Finish.Elapsed - o.Start.Elapsed
				load.Available = max(load.Available, o.ReadyBy.Elapsed)
			}
		}
	}
	return loads
}

// demand adds up work that no plan can avoid: the orders, and one setup for each customer.
type demand struct {
	work  Duration
	setUp map[int]bool
}

func (d *demand) add(book *OrderBook, j int, processing Duration) {
	order := book.Orders[j]
	if d.work += processing; order.Family == "" {
		d.work += order.SetupTime
	}
	if d.setUp == nil {
		d.setUp = map[int]bool{}
	}
	if !d.setUp[order.Customer] {
		d.setUp[order.Customer], d.work = true, d.work+book.Customers[order.Customer].SetupTime
	}
}

// overload finds the due time by which the most machine time is lacking: on one
// machine for the orders that have no other or, if some have a choice, on all together.
func (m *measures) overload() (worst *Overload) {
	offer := func(o Overload) {
		if o.Lacking > 0 && (worst == nil || o.Lacking > worst.Lacking) {
			worst = &o
		}
	}
	inReach := func(w way) bool { return w.readyBy != nil && w.readyBy.Elapsed >= 0 }
	hasChoice := slices.ContainsFunc(m.ways, func(ways []way) bool { return len(ways) > 1 })
	machines := make([]demand, len(m.book.machines()))
	var plant demand
	var latest Moment
	var available Duration
	for _, j := range m.dueOrder() {
		own := m.ways[j][0]
		if !inReach(own) {
			continue
		}
		if len(m.ways[j]) == 1 {
			machines[own.machine].add(m.book, j, own.processing)
			offer(Overload{ReadyBy: *own.readyBy, Lacking: machines[own.machine].work - own.readyBy.Elapsed, Machine: own.machine})
		}
		if !hasChoice {
			continue
		}
		fastest, before := own.processing, latest
		for _, w := range m.ways[j] {
			if fastest = min(fastest, w.processing); w.readyBy.compare(latest) > 0 {
				latest = *w.readyBy
			}
		}
		if plant.add(m.book, j, fastest); latest != before {
			available = m.machineTimeBy(latest)
		}
		offer(Overload{ReadyBy: latest, Lacking: plant.work - available, Machine: -1})
	}
	return worst
}

// machineTimeBy returns the time that all machines have up to a moment, or at least as much as any plan needs.
func (m *measures) machineTimeBy(by Moment) (total Duration) {
	for machine, horizon := range m.horizons {
		own := by.Elapsed
		if m.clocks != nil {
			own = Duration(m.clocks.machines[machine].Elapsed(calendar.At(by.Clock)))
		}
		total = min(total+min(max(own, 0), horizon), maxTotalTime)
	}
	return total
}
