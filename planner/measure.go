package planner

import (
	"cmp"
	"fmt"
	"slices"

	"batchplan/planner/internal/calendar"
)

// measures are a valid book's dates as machine times.
type measures struct {
	book     *OrderBook
	clocks   *clocks    // nil for a book without dates
	ways     [][]way    // per order, its own machine first
	dues     []int64    // per order with a deadline: on the wall clock, or else in machine time
	horizons []Duration // per machine: no batch is ever ready later

	changeovers map[[2]string]Duration // from and to
	longestInto map[string]Duration
	frozen      []FrozenBatch // without the numbered orders
}

// way is an order on one of its machines.
type way struct {
	machine             int
	processing, release Duration
	readyBy             *Moment // nil without a deadline
}

// From this year on, a due date stands for "some day", and no earliest start is counted back from it.
const standInYear = 2099

func measure(book *OrderBook) (*measures, error) {
	if err := book.checkFields(); err != nil {
		return nil, err
	}
	m := &measures{book: book, changeovers: map[[2]string]Duration{}, longestInto: map[string]Duration{}}
	if book.Calendar != nil {
		var err error
		if m.clocks, err = book.clocks(); err != nil {
			return nil, err
		}
	}
	for _, c := range book.Changeovers {
		m.changeovers[[2]string{c.From, c.To}], m.longestInto[c.To] = c.Time, max(m.longestInto[c.To], c.Time)
	}
	if families := m.families(); len(book.Changeovers) > 0 && len(families) > maxFamilies {
		return nil, fmt.Errorf("the orders have %d families, and changeovers can be planned for %d; group like products in one family", len(families), maxFamilies)
	}
	m.listWays()
	if err := m.freeze(); err != nil {
		return nil, err
	}
	m.timeWays()
	return m, m.checkTotals()
}

func (m *measures) listWays() {
	m.ways = make([][]way, len(m.book.Orders))
	own := make([]way, len(m.ways))
	for j, order := range m.book.Orders {
		own[j] = way{machine: order.Machine, processing: order.ProcessingTime}
		m.ways[j] = own[j : j+1 : j+1]
	}
	for _, a := range m.book.Alternatives {
		if m.book.Orders[a.Order].FixedSequence <= 0 && m.wayOn(a.Order, a.Machine) == nil {
			m.ways[a.Order] = append(m.ways[a.Order], way{machine: a.Machine, processing: a.ProcessingTime})
		}
	}
}

func (m *measures) wayOn(j, machine int) *way {
	if i := slices.IndexFunc(m.ways[j], func(w way) bool { return w.machine == machine }); i >= 0 {
		return &m.ways[j][i]
	}
	return nil
}

// freeze confirms the frozen batches, and holds their orders to their machines.
func (m *measures) freeze() error {
	orders, seen := m.book.Orders, map[int]bool{}
	for _, batch := range m.book.Frozen {
		kept := FrozenBatch{Machine: batch.Machine}
		var load Load
		for _, j := range batch.Orders {
			if j < 0 || j >= len(orders) || seen[j] {
				return fmt.Errorf("a frozen batch holds order number %d, which is unknown or frozen twice", j)
			}
			if seen[j] = true; orders[j].FixedSequence > 0 {
				continue
			}
			kept.Orders, load = append(kept.Orders, j), load+orders[j].Load
			w, truck := m.wayOn(j, batch.Machine), m.book.Customers[orders[j].Customer].TruckSize
			if w == nil || orders[j].Customer != orders[kept.Orders[0]].Customer || truck > 0 && load > truck {
				return fmt.Errorf("order %q no longer fits the machine, the customer or the truck of its frozen batch", orders[j].ID)
			}
			m.ways[j] = []way{*w}
		}
		if len(kept.Orders) > 0 {
			m.frozen = append(m.frozen, kept)
		}
	}
	return nil
}

// timeWays finds each order's release and ready-by time on each of its machines.
func (m *measures) timeWays() {
	type journey struct {
		route *calendar.Route
		due   calendar.Clock
	}
	known := map[journey]*Moment{}
	m.dues = make([]int64, len(m.book.Orders))
	for j, order := range m.book.Orders {
		if m.dues[j] = int64(order.Due.After); m.clocks != nil && order.Due.Kind != NoDeadline {
			m.dues[j] = int64(m.clocks.due(order.Due))
		}
		for i := range m.ways[j] {
			w := &m.ways[j][i]
			w.release = max(m.materialRelease(j, w.machine), m.earlinessRelease(j, w.machine))
			switch {
			case order.Due.Kind == NoDeadline:
			case m.clocks == nil:
				w.readyBy = &Moment{Elapsed: order.Due.After}
			default:
				key := journey{m.route(j, w.machine), calendar.Clock(m.dues[j])}
				if w.readyBy = known[key]; w.readyBy == nil {
					by := key.route.ReadyBy(key.due)
					w.readyBy = &Moment{Elapsed: Duration(m.clocks.machines[w.machine].Elapsed(by)), Clock: by.Time()}
					known[key] = w.readyBy
				}
			}
		}
	}
}

func (m *measures) route(j, machine int) *calendar.Route {
	return m.clocks.route(machine, m.book.Customers[m.book.Orders[j].Customer])
}

// materialRelease returns the machine time at which order j's material is there.
func (m *measures) materialRelease(j, machine int) Duration {
	earliest := m.book.Orders[j].Earliest
	if earliest.Date.IsZero() {
		return max(earliest.After, 0)
	}
	c, at := m.clocks.machines[machine], calendar.At(earliest.Date)
	if !earliest.Timed {
		at = c.DayBegins(at.Date())
	}
	return max(Duration(c.Elapsed(at)), 0)
}

// earlinessRelease returns the machine time from which MostDaysEarly lets order j start.
func (m *measures) earlinessRelease(j, machine int) Duration {
	if m.book.MostDaysEarly == nil || m.book.Orders[j].Due.Kind == NoDeadline || m.dueDay(j).At(0).Time().Year() >= standInYear {
		return 0
	}
	c := m.clocks.machines[machine]
	day := m.dueDay(j) - calendar.Date(min(*m.book.MostDaysEarly, 366*maxYears))
	return max(Duration(c.Elapsed(c.DayBegins(day))), 0)
}

// dueDay returns the day on which order j is due, in a book with dates.
func (m *measures) dueDay(j int) calendar.Date {
	if due := m.book.Orders[j].Due; due.Kind == DueOn {
		return calendar.At(due.Date).Date()
	}
	return calendar.Clock(m.dues[j]).Date()
}

// arrival returns when order j arrives if it is ready after that much machine time, on the scale of dues.
func (m *measures) arrival(j, machine int, ready Duration) int64 {
	if m.clocks == nil {
		return int64(ready)
	}
	return int64(m.route(j, machine).Arrives(m.clocks.machines[machine].Finish(int64(ready))))
}

// lateBy returns the days and the hours late that order j has begun, if it is ready then.
func (m *measures) lateBy(j, machine int, ready Duration) (days, hours int64) {
	return m.lateOn(j, m.arrival(j, machine, ready))
}

func (m *measures) lateOn(j int, arrival int64) (days, hours int64) {
	if m.book.Orders[j].Due.Kind == NoDeadline || arrival <= m.dues[j] {
		return 0, 0
	}
	by := arrival - max(m.dues[j], -int64(maxTotalTime)) - 1
	if m.clocks != nil {
		days = 1 + by/calendar.Day
	}
	return days, 1 + by/int64(Hour)
}

// families returns the orders' families, sorted.
func (m *measures) families() (families []string) {
	for _, order := range m.book.Orders {
		if order.Family != "" {
			families = append(families, order.Family)
		}
	}
	slices.Sort(families)
	return slices.Compact(families)
}

// listedChangeover returns the time between two families, if the book lists one.
func (m *measures) listedChangeover(from, to string) (Duration, bool) {
	if time, listed := m.changeovers[[2]string{from, to}]; listed {
		return time, true
	}
	time, listed := m.changeovers[[2]string{"", to}]
	return time, listed
}

func (m *measures) longestChangeover(order Order) Duration {
	if order.Family == "" {
		return order.SetupTime
	}
	return max(order.SetupTime, m.longestInto[order.Family])
}

// dueOrder lists the orders by the time at which they must be ready on their own machines.
func (m *measures) dueOrder() []int {
	orders := make([]int, len(m.book.Orders))
	for j := range orders {
		orders[j] = j
	}
	slices.SortFunc(orders, func(i, j int) int {
		switch a, b := m.ways[i][0].readyBy, m.ways[j][0].readyBy; {
		case a != nil && b != nil:
			return cmp.Or(a.compare(*b), cmp.Compare(i, j))
		case a != nil:
			return -1
		case b != nil:
			return 1
		}
		return cmp.Compare(i, j)
	})
	return orders
}

func (m Moment) compare(other Moment) int {
	return cmp.Or(m.Clock.Compare(other.Clock), cmp.Compare(m.Elapsed, other.Elapsed))
}
