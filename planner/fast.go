package planner

import (
	"math"
	"time"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search"
)

// Under a time limit, each stage ends by its share of it.
const (
	separateStartBy = 0.2 // the Separate plan from which a Shared search starts
	searchedBy      = 0.88
	explainedBy     = 0.94
	sharingTriedBy  = 0.98
)

// The advice gets a share of the search's work, and enough for a week's book in any case.
const (
	explainShare, leastExplainWork = 5, 300_000_000
	sharingShare, leastSharingWork = 12, 40_000_000
)

func (r *run) searchShare() float64 {
	if r.opt.SkipAdvice {
		return 1
	}
	return searchedBy
}

// work returns that much work, unless the clock takes its place.
func (r *run) work(work int64) int64 {
	if r.opt.TimeLimit > 0 {
		return math.MaxInt64
	}
	return work
}

func (r *run) searchOptions() search.Options {
	return search.Options{Workers: r.opt.Workers, Memory: r.opt.MemoryLimit}
}

// search runs the fast search under a rule, up to that work or that share of the time limit.
func (r *run) search(rule model.Rule, start model.Plan, work int64, share float64) *search.Search {
	opt := r.searchOptions()
	if rule == r.problem.Rule {
		opt.Progress = r.progress
	}
	ctx, cancel := r.until(share)
	defer cancel()
	s := search.New(r.problem.Under(rule), start, opt)
	s.Run(ctx, work)
	return s
}

// searchFast is the default method.
func (r *run) searchFast() (outcome, error) {
	start, err := r.firstPlan()
	if err != nil {
		return outcome{}, err
	}
	if r.problem.Rule == model.Shared {
		return r.conclude(r.searchShared(start), model.Shared), nil
	}
	s := r.searchSeparate(start)
	found := r.conclude(s, model.Separate)
	if !r.opt.SkipAdvice {
		shared := r.search(model.Shared, found.Plan, max(s.Work()/sharingShare, leastSharingWork), sharingTriedBy)
		found.sharingSaves = found.Cost - shared.Result().Cost
	}
	return found, nil
}

func (r *run) searchSeparate(start model.Plan) *search.Search {
	return r.search(model.Separate, start, r.work(search.DefaultWork), r.searchShare())
}

// searchShared starts from a short search under Separate. Its plan must never
// be dearer than that of a full one, so unless a bound rules that out, the
// full one is run too.
func (r *run) searchShared(start model.Plan) *search.Search {
	const firstWork = search.DefaultWork / 8
	first := r.search(model.Separate, start, r.work(firstWork), separateStartBy).Result()
	s := r.search(model.Shared, first.Plan, r.work(search.DefaultWork-firstWork), r.searchShare())
	if shared := s.Result(); shared.Cost > first.LowerBound && !shared.Proved() && r.opt.TimeLimit == 0 {
		s.Offer(r.conclude(r.searchSeparate(start), model.Separate).Plan)
	}
	return s
}

// conclude explains and arranges a search's plan. Either can make it cheaper.
func (r *run) conclude(s *search.Search, rule model.Rule) outcome {
	found := outcome{searchEnded: time.Now()}
	ctx, cancel := r.until(explainedBy)
	defer cancel()
	for work := max(s.Work()/explainShare, leastExplainWork); ; work /= 4 {
		if !r.opt.SkipAdvice {
			found.reasons = s.Explain(ctx, work)
		}
		found.Result = s.Result()
		found.Plan = r.arrange(found.Plan)
		// Under Shared, another sequence of the late batches can bring an order in on time.
		if rule == model.Separate || !s.Offer(found.Plan) {
			return found
		}
	}
}
