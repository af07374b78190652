package timing

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/shop"
)

// Line is a machine's batches, each with its times. It never changes a batch's list of orders.
type Line struct {
	Machine
	Batches []shop.Batch
	Steps   []Step // one for each batch
	Fixed   int    // the first batches, which hold an order with a fixed place
	Looked  int    // orders timed so far, for counting work
}

// Step is a batch's run and score.
type Step struct {
	Run
	Score
	Slack int64 // how much later it can be before another of its orders is late
}

// Lines times each machine of a plan.
func Lines(p *shop.Problem, plan shop.Plan) []*Line {
	lines := make([]*Line, len(plan))
	for m, batches := range plan {
		lines[m] = NewLine(Machine{p, m}, batches)
	}
	return lines
}

// NewLine times batches that begin with the machine's fixed orders.
func NewLine(m Machine, batches []shop.Batch) *Line {
	l := &Line{Machine: m}
	for made := 0; made < len(m.Machines[m.Index].First); l.Fixed++ {
		made += len(batches[l.Fixed].Orders)
	}
	l.Replace(0, 0, batches...)
	return l
}

// Total scores all of a plan's lines.
func Total(lines ...*Line) (total Score) {
	for _, l := range lines {
		for _, step := range l.Steps {
			total = total.Plus(1, step.Score)
		}
	}
	return total
}

// Before returns the state in which batch b begins, or in which the line ends.
func (l *Line) Before(b int) State {
	if b == 0 {
		return Fresh
	}
	return l.Steps[b-1].End
}

// Length returns the time that batch b takes, without its waits.
func (l *Line) Length(b int) int64 { return l.Steps[b].End.Time - l.Before(b).Time - l.Steps[b].Wait }

// Change is what an edit does to a line.
type Change struct {
	Score
	End, Changeovers int64
}

// Sign is negative for a change for the better: in the score, or else in the
// time at which the machine is done, or else in the time for changeovers.
func (c Change) Sign() int {
	return cmp.Or(c.Compare(Score{}), cmp.Compare(c.End, 0), cmp.Compare(c.Changeovers, 0))
}

// Try returns what Replace would change. Fixed batches must stay.
func (l *Line) Try(from, to int, batches ...shop.Batch) (c Change) {
	now := l.Before(from)
	add := func(batch shop.Batch) {
		run := l.Make(now, batch)
		now, l.Looked = run.End, l.Looked+len(batch.Orders)
		c.Score, c.Changeovers = c.Plus(1, l.Charge(batch, now.Time, false)), c.Changeovers+run.Changeovers
	}
	for _, batch := range batches {
		add(batch)
	}
	// Once the machine is in the state that it was in, the rest runs as before.
	for ; to < len(l.Batches) && now != l.Before(to); to++ {
		add(l.Batches[to])
	}
	var old Change
	for _, step := range l.Steps[from:to] {
		old.Score, old.Changeovers = old.Plus(1, step.Score), old.Changeovers+step.Changeovers
	}
	return Change{c.Plus(-1, old.Score), now.Time - l.Before(to).Time, c.Changeovers - old.Changeovers}
}

// Replace puts batches in the place of those from one index up to another.
func (l *Line) Replace(from, to int, batches ...shop.Batch) {
	was := l.Before(to)
	if len(batches) != to-from {
		l.Looked += (len(l.Batches) - to) / movesPerLook
	}
	l.Batches = slices.Replace(l.Batches, from, to, batches...)
	l.Steps = slices.Replace(l.Steps, from, to, make([]Step, len(batches))...)
	for b := from; b < len(l.Batches); b++ {
		if b >= from+len(batches) {
			if l.Before(b) == was {
				return
			}
			was = l.Steps[b].End
		}
		l.Steps[b] = l.step(b)
	}
}

// movesPerLook batches move in memory in the time that it takes to time an order.
const movesPerLook = 4

func (l *Line) step(b int) Step {
	batch := l.Batches[b]
	step := Step{Run: l.Make(l.Before(b), batch), Slack: shop.Never}
	step.Score = l.Charge(batch, step.End.Time, b < l.Fixed)
	for _, j := range batch.Orders {
		if slack := l.Option(j).Deadline - step.End.Time; slack >= 0 && !batch.Late {
			step.Slack = min(step.Slack, slack)
		}
	}
	l.Looked += len(batch.Orders)
	return step
}

// IsLate reports whether order j of batch b is charged.
func (l *Line) IsLate(b, j int) bool {
	return l.Steps[b].End.Time > l.Option(j).Deadline || l.Batches[b].Late && !l.CanWait(j)
}
