package exact

import (
	"cmp"
	"math/bits"
	"slices"

	"batchplan/planner/internal/general/relax"
	"batchplan/planner/internal/general/tariff"
	"batchplan/planner/internal/shop"
)

// mostWalked is the largest party whose batches can be built order by order.
const mostWalked = 16

// party is a relax.Party with its place in a set.
type party struct {
	*relax.Party
	terms   shop.Customer
	offset  uint
	members uint64
	menu    *relax.Menu
	rests   map[uint64]*rest
	on      []station // by machine
}

// station is a party on one machine.
type station struct {
	terms    []*tariff.Term // by member; nil where the machine cannot make it
	members  uint64         // those that it can
	before   [][]precedence // by member
	sequence []int          // the members in an order that suits every batch; nil with families
	movable  bool           // an order can move to a later batch without delaying anything
	listed   bool           // its batches come from lists
}

// machine is a relax.Line with what the search knows of it.
type machine struct {
	*relax.Line
	plain    bool    // it has no families and never waits, so a batch takes the same time anywhere
	later    float64 // what the machines after it add to a bound, beside their free orders
	needs    set     // the orders that no later machine can make
	openings []*opening
}

func (s *Search) addMachines() {
	s.machines = make([]machine, len(s.model.Lines)+1)
	later := 0.0
	for m := len(s.model.Lines) - 1; m >= 0; m-- {
		line := &s.model.Lines[m]
		s.machines[m] = machine{Line: line, plain: true, later: later, openings: s.openingsOf(m)}
		worth := line.Worth(0, line.Start())
		later, s.worth = later+float64(line.Fixed)-worth, s.worth+worth
	}
}

func (s *Search) addParties() {
	offset := uint(0)
	for k := range s.model.Parties {
		p := party{Party: &s.model.Parties[k], offset: offset, rests: map[uint64]*rest{}}
		if s.stuck = s.stuck || len(p.Orders) > 64; s.stuck {
			return
		}
		p.terms, p.members = s.table.Problem.Customers[p.Customer], 1<<len(p.Orders)-1
		p.menu, p.on = s.model.Menu(p.Party), make([]station, len(s.model.Lines))
		s.place(&p)
		s.parties, s.all, offset = append(s.parties, p), s.all.with(setOf(p.members, offset)), offset+uint(len(p.Orders))
		s.collect(&p)
		s.cached += int64(24 * (len(p.Orders) + 1) * s.model.Stops)
	}
	for k := range s.parties {
		for m := range s.model.Lines {
			s.prepare(k, m)
		}
	}
}

func (s *Search) place(p *party) {
	for j, order := range p.Orders {
		last := 0
		for i := range s.table.Terms(order) {
			term := &s.table.Terms(order)[i]
			at, machine := &p.on[term.Machine], &s.machines[term.Machine]
			if at.terms == nil {
				at.terms = make([]*tariff.Term, len(p.Orders))
			}
			at.terms[j], at.members, last = term, at.members|1<<j, max(last, term.Machine)
			machine.plain = machine.plain && term.Family == shop.NoFamily && term.Release <= machine.Start()
		}
		s.machines[last].needs = s.machines[last].needs.with(setOf(1<<j, p.offset))
	}
}

func (s *Search) prepare(k, m int) {
	p := &s.parties[k]
	at := &p.on[m]
	var load int64
	families := false
	for j, term := range at.terms {
		if term != nil {
			at.sequence, families = append(at.sequence, j), families || term.Family != shop.NoFamily
			load += min(term.Load, shop.Never-load)
		}
	}
	// An order's own setup may run while it waits, so in effect it is released that much sooner.
	// Jobs in order of release end as early as they can (Jackson, 1955).
	slices.SortStableFunc(at.sequence, func(i, j int) int {
		return cmp.Compare(at.terms[i].Release-at.terms[i].Setup, at.terms[j].Release-at.terms[j].Setup)
	})
	if families {
		at.sequence = nil
	}
	at.movable = s.machines[m].plain && (p.terms.Truck == 0 || load <= p.terms.Truck)
	at.listed = at.movable && bits.OnesCount64(at.members) > 1
	walked := !at.listed || slices.ContainsFunc(s.machines[m].openings, func(o *opening) bool { return o.takes(p) })
	s.stuck = s.stuck || walked && at.members>>mostWalked != 0
	s.findPrecedence(k, m)
}

// collect counts the work of a party's menu.
func (s *Search) collect(p *party) { s.steps, p.menu.Steps = s.steps+p.menu.Steps, 0 }

// left returns the members that are not done.
func (p *party) left(done set) uint64 { return p.members &^ done.from(p.offset) }

// inOrder returns the orders of a batch. See label.sequence.
func (p *party) inOrder(members, sequence uint64) []int {
	orders := make([]int, bits.OnesCount64(members))
	for i := range orders {
		if sequence == 0 {
			orders[i], members = p.Orders[bits.TrailingZeros64(members)], members&(members-1)
		} else {
			orders[i] = p.Orders[sequence>>(4*(len(orders)-1-i))&15]
		}
	}
	return orders
}

// rest is a set of a party's members that are still to be made.
type rest struct {
	party   *party
	members uint64
	least   []float64 // by stop, relax.Menu.Least plus 1; zero until it is needed
	lists   []list    // by stop
}

func (s *Search) restOf(p *party, members uint64) *rest {
	s.steps += 12
	r := p.rests[members]
	if r == nil {
		r = &rest{party: p, members: members, least: make([]float64, s.model.Stops+1)}
		p.rests[members] = r
		s.steps += 100 + s.model.Stops
		s.spend(120 + 8*s.model.Stops)
	}
	return r
}

// least bounds what the rest pays, at the model's prices, from a stop on.
func (s *Search) least(r *rest, stop int) float64 {
	if r.least[stop] == 0 {
		s.findLeast(r, stop)
	}
	return r.least[stop] - 1
}

func (s *Search) findLeast(r *rest, stop int) {
	switch menu := r.party.menu; {
	case r.members == 0:
		r.least[stop] = 1
	case r.party.members == 1:
		r.least[stop] = 1 + menu.Fees[stop] + menu.Cheapest[0][stop]
	default:
		r.least[stop] = 1 + menu.Least(r.members, stop)
		s.collect(r.party)
	}
}
