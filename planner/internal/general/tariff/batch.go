package tariff

import "batchplan/planner/internal/shop"

// Step is a stretch of ready times, ends included, over which a batch has the
// same orders late and by the same days. From is 0 for the first, and To is
// shop.Never for the last.
type Step struct {
	From, To int64
	Cost     int64 // the penalties, but for those by the hour
}

// StepAt returns the step that holds a time. The orders are of one customer, on one machine.
func StepAt(batch []*Term, ready int64) Step {
	step := Step{To: shop.Never}
	var c *clock
	var piece int
	var arrival, before, until int64 // the step's arrivals are after before, and up to until
	for _, t := range batch {
		if ready <= t.Deadline {
			step.To = min(step.To, t.Deadline)
			continue
		}
		step.From = max(step.From, t.Deadline+1)
		step.Cost += t.Penalty
		if t.PerDay == 0 {
			continue
		}
		if c == nil {
			c, before, until = t.clock, -shop.Never, shop.Never
			piece = c.find(ready)
			arrival = c.arrival(piece, ready)
		}
		days := begun(arrival-t.Due, c.day)
		step.Cost += days * t.PerDay
		end := t.Due + days*c.day
		before, until = max(before, end-c.day), min(until, end)
	}
	if c != nil {
		step.From = max(step.From, c.lastBy(piece, before)+1)
		step.To = min(step.To, c.lastBy(piece, until))
	}
	return step
}

// Hourly returns the penalties by the hour, which a Step leaves out because they rise too often.
func Hourly(batch []*Term, ready int64) int64 {
	var cost int64
	for _, t := range batch {
		if c := t.clock; t.PerHour > 0 && ready > t.Deadline {
			cost += begun(c.arrival(c.find(ready), ready)-t.Due, c.hour) * t.PerHour
		}
	}
	return cost
}
