package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"batchplan/internal/progress"
	"batchplan/planner"
	"batchplan/xlsx"
)

// Watch shows a run's searches in a progress display, whose total starts as
// the number of workbooks. Of several searches it shows the one that has run
// longest, which is the one being waited for.
type Watch struct {
	Display *progress.Display

	mu      sync.Mutex
	running []search // oldest first
}

type search struct {
	book   *planner.OrderBook
	status string
}

// Opened corrects the guess of one sheet per workbook.
func (w *Watch) Opened(sheets int) { w.Display.Grow(sheets - 1) }

// Improved notes a search's best cost and bound.
func (w *Watch) Improved(input string, sheet xlsx.Sheet, cost, lowerBound planner.Money) {
	status := "best " + amount(cost, sheet.Book)
	if lowerBound > cost/2 { // a gap of hundreds of percent only says that the proof has not begun
		status += ", gap " + gap(cost, lowerBound)
	}
	status = printable(fmt.Sprintf("%s (%s in %s)", status, sheet.Name, filepath.Base(input)))

	w.mu.Lock()
	defer w.mu.Unlock()
	if i := slices.IndexFunc(w.running, func(s search) bool { return s.book == sheet.Book }); i >= 0 {
		w.running[i].status = status
	} else {
		w.running = append(w.running, search{sheet.Book, status})
	}
	w.Display.Status(w.running[0].status)
}

// Searched counts a sheet as done.
func (w *Watch) Searched(sheet xlsx.Sheet) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.running = slices.DeleteFunc(w.running, func(s search) bool { return s.book == sheet.Book })
	w.Display.Step()
	if len(w.running) == 0 {
		w.Display.Status("")
	} else {
		w.Display.Status(w.running[0].status)
	}
}

// Handling shows what is being done to a file, such as "reading", until end is called.
func (w *Watch) Handling(verb, path string) (end func()) {
	return w.Display.During(printable(verb + " " + filepath.Base(path)))
}
