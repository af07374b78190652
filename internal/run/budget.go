package run

import (
	"context"
	"os"
	"runtime/debug"

	"golang.org/x/sync/semaphore"

	"batchplan/planner"
	"batchplan/xlsx"
)

// A search's memory limit can change its plan, and a workbook must get the same
// plan alone as in a folder. So every search keeps the planner's default limit,
// and the run keeps to its budget by how many it lets go at once.
const (
	searchLimit  = 1 << 30 // the planner's default
	searchBudget = 2 * searchLimit
	// What the default method takes per order on a book that it cannot prove.
	searchPerOrder = 5 << 20

	workbookBudget = 1 << 30 // for the workbooks that are open
	// Zipped rows swell about this much on their way to result sheets.
	workbookSwell = 100
	textSwell     = 30 // as text is not zipped
)

// limitHeap keeps garbage from doubling the budgets.
func limitHeap() (restore func()) {
	limit := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(limit, searchBudget+workbookBudget))
	return func() { debug.SetMemoryLimit(limit) }
}

// budget admits work while both its memory and a core are free.
type budget struct {
	free        *semaphore.Weighted
	size, least int64
}

// newBudget charges any work at least one core's share of size, so that no
// more than cores pieces run at once.
func newBudget(size int64, cores int) budget {
	return budget{semaphore.NewWeighted(size), size, size / int64(cores)}
}

// take waits its turn. Work that needs more than the whole budget runs alone.
func (b budget) take(need int64) (giveBack func()) {
	need = min(max(need, b.least), b.size)
	// An interrupt frees the budget soon enough, and the waiting still want their turn.
	_ = b.free.Acquire(context.Background(), need)
	return func() { b.free.Release(need) }
}

func searchNeed(book *planner.OrderBook, method planner.Method) int64 {
	switch method {
	case planner.Heuristic:
		return 0
	case planner.Paper, planner.DynamicProgram:
		return searchLimit // they can fill it with a few dozen orders
	default:
		return min(searchLimit, int64(len(book.Orders))*searchPerOrder)
	}
}

func workbookNeed(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0 // reading it will say what is wrong
	}
	if xlsx.NamesText(path) {
		return min(info.Size(), workbookBudget) * textSwell
	}
	return min(info.Size(), workbookBudget) * workbookSwell
}
