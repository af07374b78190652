// Package work counts what a search does, so that it can stop at the same
// point on every run and on any number of cores.
//
// Every choice of a search rests on this count and never on the clock. Parallel
// work is cut into tasks of fixed size, each with a share of its own, and the
// shares are added up in a fixed order.
package work

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
)

const (
	// Default takes about ten seconds on two cores. A unit is about a nanosecond.
	Default = 10_000_000_000
	// Unlimited leaves it to the context to end a search.
	Unlimited = math.MaxInt64
)

// Meter counts work up to a limit. It is not for concurrent use: give each task a Share.
type Meter struct {
	done        <-chan struct{}
	used, limit int64
}

// NewMeter returns a meter that is spent at that limit, or when ctx ends.
func NewMeter(ctx context.Context, limit int64) *Meter {
	return &Meter{done: ctx.Done(), limit: limit}
}

// Add counts that much work.
func (m *Meter) Add(work int) { m.used += int64(work) }

// Used returns the work counted so far.
func (m *Meter) Used() int64 { return m.used }

// Left returns the work up to the limit, which is negative after an overrun.
func (m *Meter) Left() int64 { return m.limit - m.used }

// Spent reports whether the work is used up or the context has ended.
func (m *Meter) Spent() bool { return m.used >= m.limit || m.Ended() }

// Ended reports whether the context has ended.
func (m *Meter) Ended() bool {
	select {
	case <-m.done:
		return true
	default:
		return false
	}
}

// Share returns a meter for one task, with at most that much of the work left.
// The caller hands it to Collect afterwards.
func (m *Meter) Share(work int64) *Meter {
	return &Meter{done: m.done, limit: min(work, m.Left())}
}

// Collect counts what a share has used.
func (m *Meter) Collect(share *Meter) { m.used += share.used }

// InParallel runs tasks 0 to n-1 on up to that many workers. Which worker
// gets a task is left to chance, so a task's result must not depend on it.
func InParallel(workers, n int, run func(worker, task int)) {
	if workers <= 1 || n <= 1 {
		for task := range n {
			run(0, task)
		}
		return
	}
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < n; task = int(next.Add(1)) - 1 {
			run(worker, task)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, n); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}
