package show

import (
	"cmp"
	"iter"
	"time"

	"batchplan/planner"
)

// Line is one machine's part of a plan.
type Line struct {
	Machine int
	Name    string // empty if the book names none
	First   int    // the index of its first batch in the schedule
	Batches []planner.Batch
}

// Lines returns a line for each of the book's machines, idle ones too, or for its only one.
func Lines(book *planner.OrderBook, schedule *planner.Schedule) []Line {
	lines := make([]Line, max(len(book.Machines), 1))
	for m, machine := range book.Machines {
		lines[m] = Line{Machine: m, Name: machine.Name}
	}
	for b, batch := range schedule.Batches {
		line := &lines[batch.Machine]
		if line.Batches == nil {
			line.First = b
		}
		line.Batches = schedule.Batches[line.First : b+1]
	}
	return lines
}

// End returns when a line that is not idle has made its last order.
func (l Line) End() planner.Moment { return l.Batches[len(l.Batches)-1].Ready }

// Span returns when the first machine starts and the last one finishes; zero if there is no work.
func Span(lines []Line) (start, end planner.Moment) {
	found := false
	for _, line := range lines {
		if len(line.Batches) == 0 {
			continue
		}
		if !found || Compare(line.Batches[0].Start, start) < 0 {
			start = line.Batches[0].Start
		}
		if !found || Compare(line.End(), end) > 0 {
			end = line.End()
		}
		found = true
	}
	return start, end
}

// Compare orders moments by the clock if there is one, since machines differ in their hours.
func Compare(a, b planner.Moment) int {
	return cmp.Or(a.Clock.Compare(b.Clock), cmp.Compare(a.Elapsed, b.Elapsed))
}

// WallClock returns a time of the book as a schedule holds it.
func WallClock(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// Departure returns when a batch leaves, in a book with dates.
func Departure(batch *planner.Batch) time.Time { return cmp.Or(batch.Leaves, batch.Ready.Clock) }

// Task is what a machine does in a step.
type Task string

// The tasks.
const (
	Setup      Task = "Setup" // a customer's, or an order's own
	Changeover Task = "Changeover"
	Wait       Task = "Wait" // for an order's earliest start
	Make       Task = "Make"
)

// Step is a stretch of a machine's time.
type Step struct {
	Task     Task
	From, To planner.Moment
	Batch    int                   // index into the schedule's batches
	Order    *planner.PlannedOrder // the one that it makes or prepares for; nil for a customer's setup
}

// Length returns the machine time that a step takes.
func (s Step) Length() planner.Duration { return s.To.Elapsed - s.From.Elapsed }

// Steps yields every order of a line, and whatever takes time between them.
func (l Line) Steps(book *planner.OrderBook) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		if len(l.Batches) == 0 {
			return
		}
		now, going := l.Batches[0].Start, true
		emit := func(step Step) {
			if !going || step.Task != Make && step.Length() <= 0 {
				return
			}
			if step.From.Elapsed > now.Elapsed {
				going = yield(Step{Wait, now, step.From, step.Batch, step.Order})
			}
			going, now = going && yield(step), step.To
		}
		for i, batch := range l.Batches {
			emit(Step{Setup, batch.Start, batch.SetupDone, l.First + i, nil})
			for k := range batch.Orders {
				order, task := &batch.Orders[k], Changeover
				if book.Orders[order.Order].Family == "" {
					task = Setup
				}
				emit(Step{task, order.ChangeoverStart, order.ChangeoverDone, l.First + i, order})
				emit(Step{Make, order.Start, order.Finish, l.First + i, order})
			}
		}
	}
}
