package run

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"batchplan/planner"
)

func numberedJobs(n int) []Job {
	jobs := make([]Job, n)
	for i := range jobs {
		jobs[i].Input = strconv.Itoa(i)
	}
	return jobs
}

// crowd records the most that were at work at once.
type crowd struct {
	mu        sync.Mutex
	now, most int
}

func (c *crowd) work(d time.Duration) {
	c.mu.Lock()
	c.now++
	c.most = max(c.most, c.now)
	c.mu.Unlock()
	time.Sleep(d)
	c.mu.Lock()
	c.now--
	c.mu.Unlock()
}

func TestOutcomesComeInOrderAndFewWaitBehindASlowOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const cores = 3
		var busy crowd
		var started atomic.Int64
		reported := 0
		inOrder(t.Context(), numberedJobs(500), cores, func(job Job, _ *Outcome) {
			started.Add(1)
			if job.Input == "0" {
				busy.work(time.Hour)
			}
			busy.work(time.Duration(len(job.Input)) * time.Second)
		}, func(outcome Outcome) {
			if outcome.Input != strconv.Itoa(reported) {
				t.Errorf("outcome %d is that of %s", reported, outcome.Input)
			}
			reported++
			if ahead := int(started.Load()) - reported; ahead > lookAhead+cores+1 {
				t.Errorf("%d outcomes are held", ahead)
			}
		})
		if reported != 500 || busy.most != cores {
			t.Errorf("%d reported, %d at once", reported, busy.most)
		}
	})
}

func TestAFaultOrAnInterruptIsReportedWhereItStruck(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var errors []string
	inOrder(ctx, numberedJobs(4), 1, func(job Job, outcome *Outcome) {
		switch {
		case job.Err != nil:
			outcome.fail(job.Err)
		case job.Input == "0":
			panic("out of range")
		case job.Input == "2":
			interrupt()
		}
	}, func(outcome Outcome) {
		first, _, _ := strings.Cut(strings.Join(outcome.Errors, ""), ";")
		errors = append(errors, first)
	})
	if want := []string{"internal error: out of range", "", "", "not started before the interrupt"}; !slices.Equal(errors, want) {
		t.Errorf("got %q, want %q", errors, want)
	}
}

func TestTheBudgetLimitsSearchesByCoresAndByMemory(t *testing.T) {
	for _, c := range []struct {
		orders, cores int
		method        planner.Method
		want          int
	}{
		{80, 1, planner.Auto, 1},
		{80, 4, planner.Auto, 4},
		{50_000, 16, planner.Auto, 2},
		{50_000, 16, planner.Heuristic, 16},
		{30, 16, planner.Paper, 2},
	} {
		synctest.Test(t, func(t *testing.T) {
			searches := newBudget(searchBudget, c.cores)
			need := searchNeed(&planner.OrderBook{Orders: make([]planner.Order, c.orders)}, c.method)
			var busy crowd
			var all sync.WaitGroup
			for range 40 {
				giveBack := searches.take(need)
				all.Go(func() {
					defer giveBack()
					busy.work(time.Second)
				})
			}
			all.Wait()
			if busy.most != c.want {
				t.Errorf("%+v: %d ran at once", c, busy.most)
			}
		})
	}
}
