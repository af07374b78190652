package planner

import (
	"errors"
	"fmt"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/search"
)

// firstPlan returns a plan that keeps every promise, or says why there is none.
func (r *run) firstPlan() (model.Plan, error) {
	if _, err := model.Check(r.problem.Under(model.Separate), r.heuristic); err == nil {
		return r.heuristic, nil
	}
	ctx, cancel := r.until(1)
	defer cancel()
	plan, clash := search.KeepPromises(ctx, r.problem, r.searchOptions(), r.work(search.DefaultWork))
	switch {
	case clash != nil:
		return nil, errors.New(r.describeClash(clash))
	case plan == nil:
		return nil, errors.New(`no plan that keeps every "Must be on time" was found in the time given, though one may exist; ` +
			"allow more time with --time-limit, or promise fewer orders")
	}
	return plan, nil
}

func (r *run) describeClash(clash *search.Clash) string {
	short := r.duration(r.shortfall(clash))
	if len(clash.Orders) == 1 {
		j := clash.Orders[0]
		why := "even if made first it would be " + short + " late"
		if r.readyBy[j].Elapsed < 0 {
			why = "it was overdue before the start"
		}
		return fmt.Sprintf(`order %s must be on time, but that is impossible: %s; move its due time, or clear its "Must be on time"`, r.book.Orders[j].ID, why)
	}
	fix := `move a due time, or clear "Must be on time" for one of them`
	if !clash.Minimal {
		fix = "time ran out before the list could be narrowed further; " + fix + " or more"
	}
	return fmt.Sprintf("%s must be on time, but together that is impossible: one of them would be at least %s late; %s",
		r.orderList(clash.Orders, len(clash.Orders)), short, fix)
}

// shortfall is a clash's Short in machine time. The problem's due times were
// rounded down to whole ticks, and what was cut off them is given back.
func (r *run) shortfall(clash *search.Clash) Duration {
	var cutOff Duration
	for _, j := range clash.Orders {
		cutOff = max(cutOff, r.readyBy[j].Elapsed%r.tick)
	}
	return Duration(clash.Short)*r.tick - cutOff
}
