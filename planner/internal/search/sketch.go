package search

import (
	"math"
	"slices"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep"
	"batchplan/planner/internal/work"
)

// sketch finds a first plan where each customer has so many due times that even
// one set of routes is slow. It plans a copy of the book with fewer of them.
func (r *rounds) sketch(m *work.Meter) {
	if len(r.in.Dues) <= sketchLevelsPerCustomer*len(r.in.Customers) {
		return
	}
	rough := withFewerDueTimes(r.problem, r.in.Dues, sketchLevels)
	in := slotted.New(rough)
	price := lagrange.FirstPrices(in)
	// Half the work goes to the prices, so that the sweep can end.
	half := m.Share(m.Left() / 2)
	r.ascent.Run(in, in.Whole(), price, lagrange.Climb{Steps: sketchSteps, StepSize: lagrange.FirstStepSize, Enough: math.Inf(1), Workers: r.opt.Workers}, half)
	m.Collect(half)
	settings := sweep.Settings{Price: price, ToBeat: r.best.Cost, Width: firstWidth, Tables: 1, Refills: true, Workers: r.opt.Workers, Memory: r.opt.Memory}
	if result := r.sweep.Run(in, settings, m); result.BatchOf != nil {
		r.offer(slotted.NewSolution(in, result.BatchOf).Plan(rough))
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
