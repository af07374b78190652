package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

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

// lp collects the sections of an LP file.
type lp struct {
	costs, rows, binaries []string
	loads                 map[int64][]string // per deadline, the terms that take machine time
}

// seconds is exact, as the benchmark's books hold only whole seconds.
func seconds(d planner.Duration) int64 { return int64(d / planner.Second) }

func (f *lp) binary(format string, indexes ...any) string {
	f.binaries = append(f.binaries, fmt.Sprintf(format, indexes...))
	return f.binaries[len(f.binaries)-1]
}

func (f *lp) cost(amount planner.Money, variable string) {
	f.costs = append(f.costs, amount.String()+" "+variable)
}

func (f *lp) load(deadline int64, time planner.Duration, variable string) {
	f.loads[deadline] = append(f.loads[deadline], fmt.Sprintf("%d %s", seconds(time), variable))
}

// write writes the model in the LP format of CPLEX, which both peers read.
func (m *mip) write(out io.Writer) error {
	f := &lp{loads: map[int64][]string{}}
	for k, customer := range m.book.Customers {
		f.cost(customer.DeliveryCost, f.binary("z_%d", k))
		for _, deadline := range m.deadlines[k] {
			batch := f.binary("y_%d_%d", k, seconds(deadline))
			f.cost(customer.DeliveryCost, batch)
			f.load(seconds(deadline), customer.SetupTime, batch)
		}
	}
	for j, order := range m.book.Orders {
		m.addOrder(f, j, order)
	}
	var before, bounds []string
	for _, t := range slices.Sorted(maps.Keys(f.loads)) {
		used := fmt.Sprintf("c_%d", t)
		f.rows = append(f.rows, sum(append(before, f.loads[t]...))+" - "+used+" = 0")
		before, bounds = []string{used}, append(bounds, fmt.Sprintf(" 0 <= %s <= %d\n", used, t))
	}

	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "Minimize\n cost: %s\nSubject To\n", sum(f.costs))
	for i, row := range f.rows {
		fmt.Fprintf(w, " r%d: %s\n", i, row)
	}
	fmt.Fprintf(w, "Bounds\n%sBinary\n %s\nEnd\n", strings.Join(bounds, ""), strings.Join(f.binaries, "\n "))
	return w.Flush()
}

func (m *mip) addOrder(f *lp, j int, order planner.Order) {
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
		f.load(t, order.ProcessingTime, choice)
		choices = append(choices, choice)
	}
	f.rows = append(f.rows, sum(choices)+" = 1")
}

// sum puts each term on a line of its own, since the format limits a line's length.
func sum(terms []string) string { return strings.Join(terms, "\n  + ") }
