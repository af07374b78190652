package main

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"batchplan/planner"
)

// dayMIP states a general book as a mixed-integer program that gives each order a shipping day.
//
//	x_m_j_t  order j leaves machine m on day t
//	y_m_k_t  how many batches of customer k do so
//	c_m_t    machine time of all that has left by then; at most t days
//
// It is exact for penalties per day and a choice of machines. Trucks are filled as if loads
// could be split, earliest starts only limit the work between two days, and changeovers are
// left out. With any of those its optimum is a lower bound, and no plan.
type dayMIP struct {
	generalBook
	rule planner.LateRule
}

func newDayMIP(b generalBook, rule planner.LateRule) *dayMIP { return &dayMIP{b, rule} }

func (m *dayMIP) exact() bool {
	// The model shares deliveries, which the separate rule forbids in a book that can follow it.
	shared := m.rule == planner.Shared || m.anyJob(func(j caseJob) bool { return j.PerDay > 0 || len(j.Machines) > 1 })
	return shared && m.Changeovers == nil && !m.anyJob(func(j caseJob) bool { return j.release() > 0 || j.Load > 0 })
}

// on returns a machine's orders by customer, and the day by which it is done in any plan.
func (m *dayMIP) on(machine int) (orders [][]int, days int64) {
	orders = make([][]int, len(m.Customers))
	var release, busy int64
	for j, job := range m.Jobs {
		if slices.Contains(job.machines(), machine) {
			orders[job.Customer] = append(orders[job.Customer], j)
			release, busy = max(release, job.release()), busy+job.P+m.Customers[job.Customer].Setup
		}
	}
	return orders, (release + busy + day - 1) / day
}

func (m *dayMIP) fits(job caseJob, t int64) bool {
	return max(job.release(), m.Customers[job.Customer].Setup)+job.P <= t*day
}

func (m *dayMIP) binaries() int {
	count := 0
	for machine := range m.Machines {
		orders, days := m.on(machine)
		for _, mine := range orders {
			count += (len(mine) + min(1, len(mine))) * int(days)
		}
	}
	return count
}

func (m *dayMIP) write(out io.Writer) error {
	f, places := &lp{}, make([][]string, len(m.Jobs))
	for machine := range m.Machines {
		m.addMachine(f, machine, places)
	}
	for _, choices := range places {
		f.rows = append(f.rows, sum(choices)+" = 1")
	}
	return f.write(out)
}

func (m *dayMIP) addMachine(f *lp, machine int, places [][]string) {
	orders, days := m.on(machine)
	var before []string
	released := map[int64][]string{} // by release, the work that has left so far
	for t := int64(1); t <= days; t++ {
		work := before
		for k, customer := range m.Customers {
			fitting := slices.DeleteFunc(slices.Clone(orders[k]), func(j int) bool { return !m.fits(m.Jobs[j], t) })
			if len(fitting) == 0 {
				continue
			}
			y := fmt.Sprintf("y_%d_%d_%d", machine, k, t)
			f.cost(money(customer.Delivery), y)
			work = append(work, fmt.Sprintf("%d %s", customer.Setup, y))
			var loads []string
			for _, j := range fitting {
				job, x := m.Jobs[j], f.binary("x_%d_%d_%d", machine, j, t)
				if t > job.Due {
					f.cost(money(job.W+(t-job.Due)*job.PerDay), x)
				}
				time := fmt.Sprintf("%d %s", job.P, x)
				work, released[job.release()] = append(work, time), append(released[job.release()], time)
				places[j], loads = append(places[j], x), append(loads, fmt.Sprintf("%d %s", job.Load, x))
				f.rows = append(f.rows, x+" - "+y+" <= 0")
			}
			if customer.Truck == 0 {
				f.binaries = append(f.binaries, y)
			} else {
				f.integers, f.rows = append(f.integers, y), append(f.rows, fmt.Sprintf("%s - %d %s <= 0", sum(loads), customer.Truck, y))
			}
		}
		used := fmt.Sprintf("c_%d_%d", machine, t)
		f.carry(work, used, t*day)
		before = []string{used}
		f.limitFromReleases(released, t*day)
	}
}

// limitFromReleases keeps the work that is released at some time or later, and has left by the end, within that stretch.
func (f *lp) limitFromReleases(released map[int64][]string, end int64) {
	var later []string
	for _, release := range slices.Backward(slices.Sorted(maps.Keys(released))) {
		if later = append(later, released[release]...); release > 0 {
			f.rows = append(f.rows, fmt.Sprintf("%s <= %d", sum(later), end-release))
		}
	}
}
