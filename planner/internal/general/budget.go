package general

import (
	"context"
	"time"

	"batchplan/planner/internal/work"
)

// budget is the search's meter. Where a deadline takes the place of a limit on
// work, it foresees how much work will fit, so that the last run is cold when
// the time is up. Only then does the clock bear on a choice.
type budget struct {
	*work.Meter
	began, deadline time.Time // zero unless the deadline is the limit
}

func newBudget(ctx context.Context, limit int64) budget {
	b := budget{Meter: work.NewMeter(ctx, limit)}
	if deadline, has := ctx.Deadline(); has && limit == work.Unlimited {
		b.began, b.deadline = time.Now(), deadline
	}
	return b
}

// left returns the work that is still to be had.
func (b *budget) left() int64 {
	if b.deadline.IsZero() {
		return b.Left()
	}
	// The pace so far, drawn towards a unit in two nanoseconds while there is little to go by.
	const prior = 10 * time.Millisecond
	pace := float64(b.Used()+int64(prior)/2) / float64(time.Since(b.began)+prior)
	return int64(min(pace*float64(time.Until(b.deadline)), float64(b.Left()/2)))
}
