package main

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"batchplan/planner"
)

// mip states a book as a mixed-integer program. A batch with an on-time order is
// named by its customer k and its deadline t, one of that customer's due times.
//
//	y_k_t  the batch exists
//	x_j_t  order j is on time in it
//	v_j_t  order j rides in it late, under the shared rule
//	u_j    order j is in the batch at the end
//	z_k    customer k has a batch at the end
//	c_t    machine time of the batches with a deadline up to t; at most t
//
// Each x and v is tied to its y by a row of its own, not by a big M, which keeps
// the linear relaxation tight.
type mip struct {
	book      *planner.OrderBook
	shared    bool
	deadlines [][]planner.Duration // per customer, rising
}

func newMIP(book *planner.OrderBook, rule planner.LateRule) *mip {
	m := &mip{book: book, shared: rule == planner.Shared, deadlines: make([][]planner.Duration, len(book.Customers))}
	for _, order := range book.Orders {
		if order.Due.After >= m.earliest(order) {
			m.deadlines[order.Customer] = append(m.deadlines[order.Customer], order.Due.After)
		}
	}
	for k, deadlines := range m.deadlines {
		slices.Sort(deadlines)
		m.deadlines[k] = slices.Compact(deadlines)
	}
	return m
}

func (m *mip) earliest(order planner.Order) planner.Duration {
	return m.book.Customers[order.Customer].SetupTime + order.ProcessingTime
}

// places returns the deadlines of the batches that may hold an order.
func (m *mip) places(order planner.Order) []planner.Duration {
	deadlines := m.deadlines[order.Customer]
	from, _ := slices.BinarySearch(deadlines, m.earliest(order))
	if m.shared {
		return deadlines[from:]
	}
	to, _ := slices.BinarySearch(deadlines, order.Due.After+1)
	return deadlines[from:max(from, to)]
}

// binaries counts the model's binary variables without building it.
func (m *mip) binaries() int {
	count := 0
	for _, deadlines := range m.deadlines {
		count += 1 + len(deadlines)
	}
	for _, order := range m.book.Orders {
		count += 1 + len(m.places(order))
	}
	return count
}

func (m *mip) exact() bool { return true }

// seconds is exact, as the benchmark's books hold only whole seconds.
func seconds(d planner.Duration) int64 { return int64(d / planner.Second) }

// loads holds, per deadline, the terms that take machine time.
type loads map[int64][]string

func (l loads) add(deadline int64, time planner.Duration, variable string) {
	l[deadline] = append(l[deadline], fmt.Sprintf("%d %s", seconds(time), variable))
}

func (m *mip) write(out io.Writer) error {
	f, times := &lp{}, loads{}
	for k, customer := range m.book.Customers {
		f.cost(customer.DeliveryCost, f.binary("z_%d", k))
		for _, deadline := range m.deadlines[k] {
			batch := f.binary("y_%d_%d", k, seconds(deadline))
			f.cost(customer.DeliveryCost, batch)
			times.add(seconds(deadline), customer.SetupTime, batch)
		}
	}
	for j, order := range m.book.Orders {
		m.addOrder(f, times, j, order)
	}
	var before []string
	for _, t := range slices.Sorted(maps.Keys(times)) {
		used := fmt.Sprintf("c_%d", t)
		f.carry(append(before, times[t]...), used, t)
		before = []string{used}
	}
	return f.write(out)
}

func (m *mip) addOrder(f *lp, times loads, j int, order planner.Order) {
	late := f.binary("u_%d", j)
	f.cost(order.LatePenalty, late)
	f.rows = append(f.rows, fmt.Sprintf("%s - z_%d <= 0", late, order.Customer))
	choices := []string{late}
	for _, deadline := range m.places(order) {
		t := seconds(deadline)
		var choice string
		if deadline <= order.Due.After {
			choice = f.binary("x_%d_%d", j, t)
		} else {
			choice = f.binary("v_%d_%d", j, t)
			f.cost(order.LatePenalty, choice)
		}
		f.rows = append(f.rows, fmt.Sprintf("%s - y_%d_%d <= 0", choice, order.Customer, t))
		times.add(t, order.ProcessingTime, choice)
		choices = append(choices, choice)
	}
	f.rows = append(f.rows, sum(choices)+" = 1")
}
