package relax

import (
	"math"
	"slices"
)

// Overbooked reports whether the promised orders need time that is worth more than all there
// is, at the present prices. Then no plan keeps the promises. Each order is priced in its last slot, its cheapest.
func (m *Model) Overbooked() bool {
	var need, worth float64
	for i := range m.Lines {
		worth += m.Lines[i].worth()
	}
	for _, party := range m.Parties {
		least, setup := slices.Repeat([]float64{math.Inf(1)}, len(party.Orders)), math.Inf(1)
		for _, g := range party.groups {
			for _, it := range g.items {
				if slot, from, setupFrom := it.first+len(it.penalty)-1, 0, 0; slot >= it.first {
					least[it.member] = min(least[it.member], it.price(g.line, slot, &from))
					if it.Promised {
						setup = min(setup, g.line.charge(g.line.views[0], g.setup, slot, &setupFrom))
					}
				}
			}
		}
		for _, price := range least {
			need += price
		}
		if !math.IsInf(setup, 1) {
			need += setup
		}
	}
	return need*(1-m.rounding()) > worth*(1+m.rounding())
}
