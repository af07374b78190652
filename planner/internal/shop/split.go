package shop

import "slices"

// Group is a set of machines that shares no order with the others. Batches are
// made on one machine, so a group is a problem of its own, and costs add up.
type Group struct {
	*Problem
	WholeMachines, WholeOrders []int // their indexes in the whole problem, rising
}

// Split returns the groups of p that have orders, by their first machine.
func Split(p *Problem) []Group {
	leader := make([]int, len(p.Machines))
	for m := range leader {
		leader[m] = m
	}
	find := func(m int) int {
		for leader[m] != m {
			leader[m], m = leader[leader[m]], leader[m]
		}
		return m
	}
	for _, order := range p.Orders {
		for _, option := range order.Options[1:] {
			a, b := find(order.Options[0].Machine), find(option.Machine)
			leader[max(a, b)] = min(a, b)
		}
	}
	groups := make([]Group, len(p.Machines))
	for m := range p.Machines {
		groups[find(m)].WholeMachines = append(groups[find(m)].WholeMachines, m)
	}
	for j, order := range p.Orders {
		g := &groups[find(order.Options[0].Machine)]
		g.WholeOrders = append(g.WholeOrders, j)
	}
	groups = slices.DeleteFunc(groups, func(g Group) bool { return len(g.WholeOrders) == 0 })
	for i, g := range groups {
		groups[i] = p.Part(g.WholeMachines, g.WholeOrders)
	}
	return groups
}

// Part returns the problem of some orders on some machines, both listed
// rising. The machines must be all that those orders can use.
func (p *Problem) Part(machines, orders []int) Group {
	g := Group{Problem: p, WholeMachines: machines, WholeOrders: orders}
	if len(machines) == len(p.Machines) && len(orders) == len(p.Orders) {
		return g
	}
	var customers []int
	for _, j := range orders {
		customers = append(customers, p.Orders[j].Customer)
	}
	slices.Sort(customers)
	customers = slices.Compact(customers)
	g.Problem = &Problem{Customers: pick(p.Customers, customers), Orders: pick(p.Orders, orders), Changeovers: p.Changeovers, Day: p.Day, Hour: p.Hour, Separate: p.Separate}
	for j := range g.Orders {
		order := &g.Orders[j]
		order.Customer, order.Options = position(customers, order.Customer), slices.Clone(order.Options)
		for i, option := range order.Options {
			order.Options[i].Machine = position(machines, option.Machine)
		}
	}
	for _, whole := range pick(p.Machines, machines) {
		var machine Machine
		if whole.Arrivals != nil {
			machine.Arrivals = pick(whole.Arrivals, customers)
		}
		for _, fixed := range whole.First {
			machine.First = append(machine.First, Fixed{position(orders, fixed.Order), fixed.Then})
		}
		g.Machines = append(g.Machines, machine)
	}
	return g
}

// Take returns the group's share of a plan for the whole problem.
func (g Group) Take(whole Plan) Plan {
	plan := make(Plan, len(g.WholeMachines))
	for m, batches := range pick(whole, g.WholeMachines) {
		plan[m] = renumber(g.Problem, batches, func(j int) int { return position(g.WholeOrders, j) })
	}
	return plan
}

// Put writes a plan for the group into one for the whole problem p.
func (g Group) Put(p *Problem, whole, plan Plan) {
	for m, batches := range plan {
		whole[g.WholeMachines[m]] = renumber(p, batches, func(j int) int { return g.WholeOrders[j] })
	}
}

func renumber(p *Problem, batches []Batch, index func(int) int) []Batch {
	renumbered := make([]Batch, len(batches))
	for b, batch := range batches {
		orders := make([]int, len(batch.Orders))
		for i, j := range batch.Orders {
			orders[i] = index(j)
		}
		renumbered[b] = Batch{Customer: p.Orders[orders[0]].Customer, Orders: orders, Late: batch.Late}
	}
	return renumbered
}

func pick[T any](all []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = all[index]
	}
	return picked
}

func position(rising []int, value int) int {
	i, _ := slices.BinarySearch(rising, value)
	return i
}
