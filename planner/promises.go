package planner

import (
	"errors"
	"fmt"
	"slices"

	"batchplan/planner/internal/advice"
	"batchplan/planner/internal/work"
)

// brokenPromises says why a group has no plan.
func (r *run) brokenPromises(g *group) error {
	if !g.found.Impossible {
		return errors.New(`no plan that keeps every "Must be on time" was found in the time given, though one may exist; ` +
			"allow more time with --time-limit, or promise fewer orders")
	}
	ctx, cancel := r.until(1, 1)
	defer cancel()
	grace := advice.Grace{Enough: int64(slices.Max(r.horizons)), Deadline: func(j, machine int, grace int64) int64 {
		return r.deadline(*r.wayOn(g.WholeOrders[j], g.WholeMachines[machine]), Duration(grace))
	}}
	clash := advice.FindClash(ctx, g.Problem, r.solver(r.opt.Workers), grace, work.Default/2)
	orders, short := g.inBook(clash.Orders), r.duration(Duration(clash.Short))
	const fix = `move its due time, or clear its "Must be on time"`
	switch j := orders[0]; {
	case clash.Fixing:
		return fmt.Errorf(`%s must be on time, but %s, which makes that impossible by at least %s; %s, or clear "Must be on time"`,
			r.orderList(orders, len(orders)), r.fixing(g), short, r.unfixing())
	case len(orders) == 1 && r.isOverdue(j):
		return fmt.Errorf("order %s must be on time, but that is impossible: it was overdue before the start; %s", r.book.Orders[j].Name(), fix)
	case len(orders) == 1 && r.ways[j][0].release > 0:
		return fmt.Errorf("order %s must be on time, but that is impossible: from its earliest start it would be %s late; %s", r.book.Orders[j].Name(), short, fix)
	case len(orders) == 1 && len(r.frozen)+len(r.book.numbered()) == 0:
		return fmt.Errorf("order %s must be on time, but that is impossible: even if made first it would be %s late; %s", r.book.Orders[j].Name(), short, fix)
	case len(orders) == 1:
		return fmt.Errorf("order %s must be on time, but that is impossible: it would be at least %s late; %s", r.book.Orders[j].Name(), short, fix)
	}
	fixes := `move a due time, or clear "Must be on time" for one of them`
	if !clash.Minimal {
		fixes = "time ran out before the list could be narrowed further; " + fixes + " or more"
	}
	return fmt.Errorf("%s must be on time, but together that is impossible: one of them would be at least %s late; %s", r.orderList(orders, len(orders)), short, fixes)
}

// inBook returns the book's indexes of some of the group's orders.
func (g *group) inBook(orders []int) (whole []int) {
	for _, j := range orders {
		whole = append(whole, g.WholeOrders[j])
	}
	return whole
}

func (m *measures) isOverdue(j int) bool {
	return !slices.ContainsFunc(m.ways[j], func(w way) bool { return w.readyBy == nil || w.readyBy.Elapsed >= 0 })
}

// fixing says what goes first on a group's machines.
func (r *run) fixing(g *group) string {
	var numbered, frozen []int
	for _, machine := range g.Machines {
		for _, f := range machine.First {
			if j := g.WholeOrders[f.Order]; r.book.Orders[j].FixedSequence > 0 {
				numbered = append(numbered, j)
			} else {
				frozen = append(frozen, j)
			}
		}
	}
	var parts []string
	if numbered != nil {
		parts = append(parts, `"Fixed sequence" puts `+r.orderList(numbered, mostNamed)+" first")
	}
	if frozen != nil {
		parts = append(parts, `"Frozen days" keeps `+r.orderList(frozen, mostNamed)+" in place")
	}
	return series(parts)
}

func (r *run) unfixing() string {
	if len(r.frozen) > 0 {
		return `give it a low number under "Fixed sequence", or freeze fewer days`
	}
	return `change the numbers under "Fixed sequence"`
}
