package relax

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Menu holds what a party of up to 64 orders pays at each stop, at the prices of the moment.
// It leaves out trucks and changeovers, so it holds for the rest of any plan that has begun.
type Menu struct {
	Fees     []float64   // by stop
	Costs    [][]float64 // by member and stop; infinite where it cannot be ready
	Cheapest [][]float64 // by member and stop: the least of Costs from there on

	// Duals holds, by member, its part of the last result of Least.
	Duals []float64
	Steps int // counted work, for the caller to collect

	ranked [][]int32 // by member, its stops by rising cost
	slack  []float64
}

// Menu returns a party's menu.
func (m *Model) Menu(party *Party) *Menu {
	endless := func() []float64 { return slices.Repeat([]float64{math.Inf(1)}, m.Stops+1) }
	menu := &Menu{Fees: endless(), Duals: make([]float64, len(party.Orders)), slack: endless()}
	for range party.Orders {
		menu.Costs = append(menu.Costs, endless())
	}
	delivery := float64(m.Table.Problem.Customers[party.Customer].Delivery)
	for _, g := range party.groups {
		line, from := g.line, 0
		for slot := line.Slot(line.Start() + g.setup); slot < len(line.Flat); slot++ {
			menu.Fees[line.FirstStop+slot] = delivery + line.charge(line.views[0], g.setup, slot, &from)
		}
		for _, it := range g.items {
			it.share, from = 0, 0
			for i, penalty := range it.penalty {
				menu.Costs[it.member][line.FirstStop+it.first+i] = penalty + it.price(line, it.first+i, &from)
			}
		}
	}
	for _, costs := range menu.Costs {
		cheapest, ranked := endless(), []int32{}
		for stop := m.Stops - 1; stop >= 0; stop-- {
			if cheapest[stop] = min(cheapest[stop+1], costs[stop]); len(party.Orders) > 1 && !math.IsInf(costs[stop], 1) {
				ranked = append(ranked, int32(stop))
			}
		}
		slices.SortStableFunc(ranked, func(a, b int32) int { return cmp.Compare(costs[a], costs[b]) })
		menu.Cheapest, menu.ranked = append(menu.Cheapest, cheapest), append(menu.ranked, ranked)
		menu.Steps += 10*m.Stops + 30*len(ranked)
	}
	if len(party.Orders) == 1 {
		for stop := range menu.Fees {
			menu.Fees[stop] = delivery
		}
	}
	return menu
}

// Least bounds what some members pay if they use only the stops from one on.
//
// It is Erlenkotter's dual ascent (1978). The members raise their duals in turn, as long as
// what they offer beyond their own costs at a stop does not exceed its fee. Any batches then
// cost at least the sum of the duals.
func (menu *Menu) Least(members uint64, from int) float64 {
	return menu.LeastCapped(members, from, 0, 0)
}

// LeastCapped is Least where the members in capped may also go to one more stop, whose fee is paid.
func (menu *Menu) LeastCapped(members uint64, from int, capped uint64, stop int) float64 {
	var reached [64]int // by member, how many of its ranked stops its dual has reached
	var ceilings [64]float64
	copy(menu.slack[from:], menu.Fees[from:])
	rising := members
	for left := members; left != 0; left &= left - 1 {
		j := bits.TrailingZeros64(left)
		if ceilings[j] = math.Inf(1); capped>>j&1 == 1 {
			ceilings[j] = menu.Costs[j][stop]
		}
		if menu.Duals[j] = min(menu.Cheapest[j][from], ceilings[j]); math.IsInf(menu.Duals[j], 1) {
			return math.Inf(1)
		}
	}
	for rising != 0 {
		for left := rising; left != 0; left &= left - 1 {
			if j := bits.TrailingZeros64(left); !menu.raise(j, int32(from), &reached[j], ceilings[j]) {
				rising &^= 1 << j
			}
		}
	}
	var sum float64
	for left := members; left != 0; left &= left - 1 {
		sum += menu.Duals[bits.TrailingZeros64(left)]
	}
	menu.Steps += 40 + (len(menu.Fees)-from)/4
	return sum
}

// raise lifts a member's dual towards the cost of its next stop, and reports whether it got there.
func (menu *Menu) raise(j int, from int32, reached *int, ceiling float64) bool {
	ranked, costs, dual := menu.ranked[j], menu.Costs[j], menu.Duals[j]
	n := *reached
	for n < len(ranked) && (ranked[n] < from || costs[ranked[n]] <= dual) {
		n++
	}
	*reached = n
	target, free := ceiling, false
	if n < len(ranked) && costs[ranked[n]] < ceiling {
		target, free = costs[ranked[n]], true
	}
	rise := target - dual
	for _, stop := range ranked[:n] {
		if stop >= from && menu.slack[stop] < rise {
			rise, target, free = menu.slack[stop], dual+menu.slack[stop], false
		}
	}
	for _, stop := range ranked[:n] {
		menu.slack[stop] -= rise
	}
	menu.Duals[j] = target
	menu.Steps += 12 + 2*n
	return free
}
