package search

import (
	"slices"

	"batchplan/planner/internal/model"
)

// sketch finds a first plan where each customer has so many due times that even
// one set of routes is slow. It plans a copy of the book with fewer of them.
func (r *rounds) sketch(m *meter) {
	if len(r.in.dues) <= sketchLevelsPerCustomer*len(r.in.customers) {
		return
	}
	rough := withFewerDueTimes(r.problem, r.in.dues, sketchLevels)
	in := newInstance(rough)
	price := in.firstPrices()
	// Half the work goes to the prices, so that the sweep can end.
	half := m.share(m.left() / 2)
	r.ascent.climb(in, in.outlook(), price, climbing{steps: sketchSteps, stepSize: firstStepSize, enough: infinity, workers: r.opt.Workers}, half)
	m.used += half.used
	settings := r.opt.sweepSettings(price, r.best.cost, firstWidth, true)
	settings.tables = 1
	if result := r.sweep.run(in, settings, m); result.host != nil {
		r.Offer(newSolution(in, result.host).plan(rough))
	}
}

// withFewerDueTimes moves each due time back to one of that many, so that every
// plan for the copy is one for p. Early ones move least, as early batches are short.
func withFewerDueTimes(p *model.Problem, dues []int64, levels int) *model.Problem {
	kept := make([]int64, levels)
	for i := range kept {
		kept[i] = dues[int64(len(dues))*int64(i*i)/int64(levels*levels)]
	}
	rough := &model.Problem{Customers: p.Customers, Orders: slices.Clone(p.Orders), Rule: model.Separate}
	for j, o := range rough.Orders {
		if i, exact := slices.BinarySearch(kept, o.Due); !exact && i > 0 && !o.Promised {
			rough.Orders[j].Due = kept[i-1]
		}
	}
	return rough
}
