package search

import (
	"context"
	"sync"
	"sync/atomic"
)

// meter counts work. Every choice of the search rests on this count and never
// on the clock, so that a run repeats exactly. A unit is about a nanosecond
// of one core.
type meter struct {
	done        <-chan struct{}
	used, limit int64
}

func newMeter(ctx context.Context, limit int64) *meter {
	return &meter{done: ctx.Done(), limit: limit}
}

func (m *meter) add(work int) { m.used += int64(work) }

func (m *meter) left() int64 { return m.limit - m.used }

// spent reports whether the work is used up or the context has ended.
func (m *meter) spent() bool { return m.used >= m.limit || m.ended() }

func (m *meter) ended() bool {
	select {
	case <-m.done:
		return true
	default:
		return false
	}
}

// share returns a meter for one task, with at most that much of the work left.
// The caller adds what the task used.
func (m *meter) share(work int64) *meter {
	return &meter{done: m.done, limit: min(work, m.left())}
}

// inParallel runs tasks 0 to n-1 on up to that many workers. Which worker
// gets a task is left to chance, so a task's result must not depend on it.
func inParallel(workers, n int, run func(worker, task int)) {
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
