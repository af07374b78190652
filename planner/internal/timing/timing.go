// Package timing times and scores the batches of one machine, for the steps
// that touch up a finished plan or try a small change to it.
package timing

import (
	"cmp"
	"slices"
	"sort"

	"batchplan/planner/internal/shop"
)

// Machine is one machine of a problem.
type Machine struct {
	*shop.Problem
	Index int
}

// State is where a machine stands between two batches.
type State struct {
	Time   int64
	Family int
}

// Fresh is a machine before its first batch.
var Fresh = State{Family: shop.NoFamily}

// Option returns order j's times on the machine, or nil if it cannot make it.
func (m Machine) Option(j int) *shop.Option {
	options := m.Orders[j].Options
	for i := range options {
		if options[i].Machine == m.Index {
			return &options[i]
		}
	}
	return nil
}

// Changeover returns the time that order j needs after that family.
func (m Machine) Changeover(family, j int) int64 {
	order := &m.Orders[j]
	if family != shop.NoFamily && order.Family != shop.NoFamily {
		if family == order.Family {
			return 0
		}
		if m.Changeovers != nil && m.Changeovers[family][order.Family] >= 0 {
			return m.Changeovers[family][order.Family]
		}
	}
	return order.Setup
}

// Run is a batch as it is made.
type Run struct {
	End               State
	Changeovers, Wait int64
}

// Make runs a batch from that state.
func (m Machine) Make(s State, batch shop.Batch) (run Run) {
	s.Time += m.Customers[batch.Customer].Setup
	for _, j := range batch.Orders {
		option, changeover := m.Option(j), m.Changeover(s.Family, j)
		wait := max(0, option.Release-s.Time-changeover)
		run.Changeovers, run.Wait = run.Changeovers+changeover, run.Wait+wait
		s.Time += changeover + wait + option.Processing
		if family := m.Orders[j].Family; family != shop.NoFamily {
			s.Family = family
		}
	}
	run.End = s
	return run
}

// Fits reports whether order j can join a batch of its customer without overfilling the truck.
func (m Machine) Fits(batch shop.Batch, j int) bool {
	room := m.Customers[batch.Customer].Truck
	if room == 0 {
		return true
	}
	for _, i := range batch.Orders {
		room -= m.Orders[i].Load
	}
	return m.Orders[j].Load <= room
}

// Rates returns what order j pays by the day and by the hour if it is ready then.
func (m Machine) Rates(j int, ready int64) (total int64) {
	order := &m.Orders[j]
	if order.PerDay+order.PerHour == 0 || ready <= m.Option(j).Deadline {
		return 0
	}
	pieces := m.Machines[m.Index].Arrivals[order.Customer]
	piece := pieces[sort.Search(len(pieces), func(i int) bool { return pieces[i].From > ready })-1]
	lateBy := piece.At + piece.Slope*(ready-piece.From) - order.Due
	if order.PerDay > 0 {
		total += order.PerDay * (1 + (lateBy-1)/m.Day)
	}
	if order.PerHour > 0 {
		total += order.PerHour * (1 + (lateBy-1)/m.Hour)
	}
	return total
}

// Score tells how good some batches are. Each field counts only where those before it tie.
type Score struct {
	Broken   int // orders that are late though a promise or the separate rule forbids it
	Cost     int64
	Late     int     // orders that are charged
	Lateness float64 // machine time by which orders miss their deadlines
}

// Plus returns s + times*other.
func (s Score) Plus(times int, other Score) Score {
	return Score{s.Broken + times*other.Broken, s.Cost + int64(times)*other.Cost, s.Late + times*other.Late, s.Lateness + float64(times)*other.Lateness}
}

// Compare is negative if s is better than other.
func (s Score) Compare(other Score) int {
	return cmp.Or(cmp.Compare(s.Broken, other.Broken), cmp.Compare(s.Cost, other.Cost), cmp.Compare(s.Late, other.Late), cmp.Compare(s.Lateness, other.Lateness))
}

// Charge scores a batch that is ready then. A fixed one may be late under the separate rule too.
func (m Machine) Charge(batch shop.Batch, ready int64, fixed bool) Score {
	s := Score{Cost: m.Customers[batch.Customer].Delivery}
	for _, j := range batch.Orders {
		by := ready - m.Option(j).Deadline
		if by <= 0 && (!batch.Late || m.CanWait(j) && !m.Orders[j].Promised) {
			continue
		}
		s.Cost, s.Late, s.Lateness = s.Cost+m.Orders[j].Penalty+m.Rates(j, ready), s.Late+1, s.Lateness+float64(max(by, 0))
		if m.Orders[j].Promised || m.Separate && !batch.Late && !fixed {
			s.Broken++
		}
	}
	return s
}

// With returns the batch with order j added at its end.
func With(batch shop.Batch, j int) shop.Batch {
	batch.Orders = append(slices.Clip(batch.Orders), j)
	return batch
}

// Without returns the batch without order j, or no batch if nothing is left.
func Without(batch shop.Batch, j int) []shop.Batch {
	if len(batch.Orders) == 1 {
		return nil
	}
	batch.Orders = slices.DeleteFunc(slices.Clone(batch.Orders), func(i int) bool { return i == j })
	return []shop.Batch{batch}
}
