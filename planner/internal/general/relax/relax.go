// Package relax bounds the cost of a shop.Problem from below, by putting a price on machine time.
//
// Each machine's time is cut into slots, within which no penalty changes unless
// that takes too many. Time t on a machine has a price λ(t) ≥ 0. A machine does
// one thing at a time, so a plan uses time worth at most ∫λ, and
//
//	cost ≥ cost + the price of the time that it uses − ∫λ.
//
// The right side falls apart by customer. Each picks the machines and slots in
// which its batches are ready, paying a fee for each: the delivery and the price
// of the setup. Each order then pays its penalty there and the least price of
// its work. That is a facility location problem. It is relaxed in turn: an order
// gets a reward u for each batch that it joins, and need not join just one.
// Every batch is then a problem of its own, in which its length, trucks and
// changeovers count too. Any λ and u give a true bound, and [Ascent] looks for good ones.
//
// Sources: Fisher, "Optimal solution of scheduling problems using Lagrange
// multipliers" (1973); Cornuéjols, Fisher and Nemhauser, "Location of bank
// accounts to optimize float" (1977).
package relax

import (
	"cmp"
	"math"
	"slices"

	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/work"
)

// Model is a problem cut into slots and parties, with prices that start at zero.
type Model struct {
	Table   *tariff.Table
	Lines   []Line  // by machine
	Parties []Party // the largest first
	Orders  int     // those in the parties
	Stops   int     // the slots of all machines, numbered in turn

	Unit    int64 // divides the cost of every plan
	Dearest int64 // no plan costs more

	cells int // pairs of an item and a slot
}

// Bytes returns about the most memory that the model of a problem and its ascent take.
func Bytes(p *shop.Problem) int64 {
	var items int64
	for j := range p.Orders {
		items += int64(len(p.Orders[j].Options))
	}
	return 400*items + 8*min(32*items, 8_000_000)
}

// Party is a set of orders that may share batches, without the fixed ones.
// A customer whose batches take no time and cost nothing has a party for each
// order: cutting such a batch into its orders makes nothing later or dearer.
type Party struct {
	Customer int
	Orders   []int // the shortest first
	groups   []group
}

// group is a party on one machine.
type group struct {
	line  *Line
	setup int64 // what each batch is sure to take
	items []item
	tours []float64 // by set of tools, the least changeover time within a batch; nil if there is none
}

// item is an order on one machine.
type item struct {
	*tariff.Term
	member int // its place in Party.Orders

	work   int64   // done in one stretch, after the release
	lead   int64   // setups that may be done long before, while the machine waits
	share  float64 // its part of the first changeover to its family
	tool   uint8   // its family's bit in group.tours; zero without a family
	prices *view

	first   int       // the first slot in which it can be ready
	penalty []float64 // the least in each slot from first on, until its promise is broken
}

// New returns the model of a problem, in time that is about linear in its size.
// It returns nil if the meter's context ends meanwhile.
func New(t *tariff.Table, meter *work.Meter) *Model {
	m := &Model{Table: t, Lines: make([]Line, len(t.Problem.Machines))}
	fixed := make([]bool, len(t.Problem.Orders))
	for _, machine := range t.Problem.Machines {
		for _, first := range machine.First {
			fixed[first.Order] = true
		}
	}
	for i := range m.Lines {
		m.Lines[i] = newLine(t, i, fixed)
	}
	m.addParties(fixed)
	slots, allAlone := m.mostSlots(), len(m.Parties) == m.Orders
	for i := range m.Lines {
		if meter.Ended() {
			return nil
		}
		m.Lines[i].cut(t, slots, meter)
		m.Lines[i].shareChangeovers(t, allAlone)
		m.Lines[i].FirstStop, m.Stops = m.Stops, m.Stops+len(m.Lines[i].Flat)
	}
	for k := range m.Parties {
		if meter.Ended() {
			return nil
		}
		m.addGroups(&m.Parties[k], meter)
	}
	m.measureMoney()
	return m
}

func (m *Model) addParties(fixed []bool) {
	p := m.Table.Problem
	partyOf, needed := make([]int, len(p.Customers)), make([]bool, len(p.Customers))
	for i, machine := range p.Machines {
		if k := m.Lines[i].Open; k >= 0 {
			needed[k] = needed[k] || machine.First[len(machine.First)-1].Then == shop.SameBatch
		}
	}
	for j, order := range p.Orders {
		if fixed[j] {
			continue
		}
		k := order.Customer
		if c := p.Customers[k]; partyOf[k] == 0 || c.Setup == 0 && c.Delivery == 0 && !needed[k] {
			m.Parties = append(m.Parties, Party{Customer: k})
			partyOf[k] = len(m.Parties)
		}
		party := &m.Parties[partyOf[k]-1]
		party.Orders, m.Orders = append(party.Orders, j), m.Orders+1
	}
	for _, party := range m.Parties {
		slices.SortFunc(party.Orders, m.shortestFirst)
	}
	slices.SortFunc(m.Parties, func(a, b Party) int {
		return cmp.Or(len(b.Orders)-len(a.Orders), m.shortestFirst(a.Orders[0], b.Orders[0]))
	})
}

// shortestFirst compares orders, and of equally long ones puts the more urgent first.
func (m *Model) shortestFirst(i, j int) int {
	a, b, customers := &m.Table.Terms(i)[0], &m.Table.Terms(j)[0], m.Table.Problem.Customers
	return cmp.Or(
		cmp.Compare(customers[a.Customer].Setup+a.Setup+a.Processing, customers[b.Customer].Setup+b.Setup+b.Processing),
		cmp.Compare(a.Deadline, b.Deadline), cmp.Compare(b.PerDay, a.PerDay), cmp.Compare(b.PerHour, a.PerHour),
		cmp.Compare(b.Penalty, a.Penalty), i-j)
}

// mostSlots keeps a pass over all items and slots to about a millisecond, but keeps a month of days
// apart unless the problem is vast. Orders that leave alone gain from finer slots; batches mostly slow down.
func (m *Model) mostSlots() int {
	items := 1
	for i := range m.Lines {
		items += len(m.Lines[i].terms)
	}
	perOrder := 2
	if len(m.Parties) == m.Orders {
		perOrder = 10
	}
	return max(8, min(32, 8_000_000/items), min(500_000/items, perOrder*m.Orders))
}

func (m *Model) addGroups(party *Party, meter *work.Meter) {
	customer, groupOf := m.Table.Problem.Customers[party.Customer], map[int]int{}
	for member, j := range party.Orders {
		for i := range m.Table.Terms(j) {
			term := &m.Table.Terms(j)[i]
			if groupOf[term.Machine] == 0 {
				g := group{line: &m.Lines[term.Machine], setup: customer.Setup}
				if g.line.Open == party.Customer {
					g.setup = 0 // one of its batches may have had its setup already
				}
				party.groups = append(party.groups, g)
				groupOf[term.Machine] = len(party.groups)
			}
			g := &party.groups[groupOf[term.Machine]-1]
			g.items = append(g.items, g.newItem(term, member, len(party.Orders) == 1))
			m.cells += len(g.line.Flat)
			meter.Add(100 + 5*len(g.line.Flat))
		}
	}
	for i := range party.groups {
		party.groups[i].findTours(m.Table, meter)
	}
}

// newItem counts the setup of an order that leaves alone as the order's own.
func (g *group) newItem(term *tariff.Term, member int, alone bool) item {
	line := g.line
	it := item{Term: term, member: member, work: term.Processing, share: line.shares[term.Family]}
	if term.Family == shop.NoFamily {
		it.lead = term.Setup
	}
	ready := max(line.Start()+g.setup+it.lead, term.Release) + term.Processing
	if alone {
		it.lead, g.setup = it.lead+g.setup, 0
	}
	if term.Release <= line.Start() {
		it.work, it.lead = it.work+it.lead, 0
	}
	it.prices, it.first = line.viewFrom(term.Release), line.Slot(ready)
	it.penalty = make([]float64, 0, len(line.Flat)-it.first)
	for slot := it.first; slot < len(line.Flat); slot++ {
		ready = max(ready, line.Opens(slot))
		if term.Promised && ready > term.Deadline {
			break
		}
		it.penalty = append(it.penalty, float64(term.At(min(ready, line.horizon))))
	}
	return it
}

func (m *Model) measureMoney() {
	for j, order := range m.Table.Problem.Orders {
		delivery, most := m.Table.Problem.Customers[order.Customer].Delivery, int64(0)
		for _, amount := range []int64{delivery, order.Penalty, order.PerDay, order.PerHour} {
			for amount != 0 {
				m.Unit, amount = amount, m.Unit%amount
			}
		}
		for _, term := range m.Table.Terms(j) {
			most = max(most, term.At(m.Table.Horizon(term.Machine)))
		}
		m.Dearest += min(delivery+most, shop.Never-m.Dearest)
	}
	m.Unit = max(m.Unit, 1)
}

// RoundUp returns the least cost that a plan can have if it has at least that. Beyond Dearest there is no plan.
func (m *Model) RoundUp(bound float64) int64 {
	if !(bound > 0) {
		return 0
	}
	if bound > float64(m.Dearest)*(1+1e-9) {
		return m.Dearest + m.Unit
	}
	return (int64(math.Ceil(bound)) + m.Unit - 1) / m.Unit * m.Unit
}
