package sweep

import (
	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep/label"
	"batchplan/planner/internal/work"
)

// repricer keeps the price tables fitted to the labels that are alive. The
// prices that suit the whole book are blind to a label that has used too much
// or too little time; prices solved for such a label see it, and its likes.
type repricer struct {
	tasks   []repricing
	first   int // tables from this one on are replaced in rotation; table 0 always is
	next    int
	cost    int64 // of the last repricing, or a guess
	lastAt  int64 // the meter's reading after it
	sampled uint64
}

// repricing is the solving of one table for one label.
type repricing struct {
	ascent    lagrange.Ascent
	remainder slotted.Remainder
	table     int
	meter     *work.Meter
}

func (r *repricer) reset(s *Sweep, tableCost int64) {
	r.first, r.next, r.sampled, r.lastAt = s.bounds.count, 0, 0, s.meter.Used()
	r.cost = tableCost * lagrange.ShortClimb * int64(r.batchSize(s))
}

func (r *repricer) batchSize(s *Sweep) int {
	return max(1, min(s.set.Tables-r.first+1, s.set.Tables/tablesPerRepricing))
}

// isDue reports whether the labels have had their share of the work since last time.
func (r *repricer) isDue(s *Sweep) bool {
	return float64(s.meter.Used()-r.lastAt)*s.set.Repricing > float64(r.cost)
}

func (r *repricer) reprice(s *Sweep) {
	before, turn := s.meter.Used(), s.pool.Next()
	for len(r.tasks) < r.batchSize(s) {
		r.tasks = append(r.tasks, repricing{})
	}
	tasks := r.tasks[:r.batchSize(s)]
	starts := make([]lagrange.Prices, len(tasks))
	for i := range tasks {
		starts[i] = r.prepare(s, &tasks[i], i == 0)
	}
	for i := range tasks {
		if i > 0 {
			tasks[i].table, r.next = r.first+r.next, (r.next+1)%(s.set.Tables-r.first)
		}
		s.bounds.tables[tasks[i].table].Prices = starts[i]
	}
	work.InParallel(s.set.Workers, len(tasks), func(_, i int) {
		t := &tasks[i]
		table := s.bounds.tables[t.table]
		if len(t.remainder.Places) > 0 { // else the label is a finished plan
			t.ascent.Run(s.in, t.remainder, &table.Prices, lagrange.Climb{Steps: lagrange.ShortClimb, StepSize: lagrange.WarmStepSize, Enough: infinity}, t.meter)
		}
		table.Fill(s.in, turn, float64(s.set.ToBeat), t.meter)
	})
	for i := range tasks {
		s.meter.Collect(tasks[i].meter)
		s.bounds.install(tasks[i].table, turn, s.meter)
	}
	r.rebound(s)
	r.cost, r.lastAt = s.meter.Used()-before, s.meter.Used()
}

// prepare picks a label for a task, the best or any, and returns the prices that bound it best so far.
func (r *repricer) prepare(s *Sweep, t *repricing, best bool) lagrange.Prices {
	r.sampled++
	wanted := int(label.Hash(label.State(r.sampled)) % uint64(s.pool.Live))
	var from *label.Block
	var index int
	for _, b := range s.pool.Blocks() {
		if !best {
			if wanted >= 0 && wanted < len(b.Labels) {
				from, index = b, wanted
			}
			wanted -= len(b.Labels)
			continue
		}
		for i := range b.Labels {
			if from == nil || b.Labels[i].Bound < from.Labels[index].Bound {
				from, index = b, i
			}
		}
	}
	g := from.GroupOf(index)
	n, key, turn := from.Labels[index], from.Key(g), from.Groups[g].Turn
	t.remainder = s.bounds.remainder(key, turn, n.Time, t.remainder.Places[:0])
	t.table, t.meter = 0, s.meter.Share(s.meter.Left())

	b := &s.bounds
	s.keyCost.moveTo(b, key)
	closest, highest := 0, -infinity
	for i, toGo := range s.keyCost.toGo {
		if bound := toGo + b.table(i).TimeTerm(turn, n.Time); bound > highest && (i == 0 || i >= r.first) {
			closest, highest = i, bound
		}
	}
	return b.tables[closest].Clone()
}

// rebound prices all live labels with the new tables. A sweep that refills
// then takes its cutoff from the new bounds.
func (r *repricer) rebound(s *Sweep) {
	limit, blocks := s.cutoff, s.pool.Blocks()
	if s.set.Refills {
		limit = s.ceiling()
	}
	s.keyCost.forget()
	s.keyCost.moveTo(&s.bounds, blocks[0].Key(0))
	s.blockWork = scratch.Resized(s.blockWork, len(blocks))
	work.InParallel(s.workersFor(s.pool.Live), len(blocks), func(worker, i int) {
		p, cost := blocks[i], &s.expanders[worker].keyCost
		cost.copyFrom(&s.keyCost)
		s.blockWork[i] = len(p.Labels) * (8 + s.bounds.count)
		p.Filter(func(g *label.Group, key []label.State, labels []label.Label) []label.Label {
			s.blockWork[i] += 20 + cost.moveTo(&s.bounds, key)
			labels, g.Floor = s.bounds.prune(labels, cost.toGo, g.Turn, limit)
			return labels
		})
	})
	for k, p := range blocks {
		s.meter.Add(s.blockWork[k])
		for i := range p.Labels {
			s.cutoff = max(s.cutoff, p.Labels[i].Bound)
		}
	}
	if s.pool.Repack(); s.set.Refills && s.pool.Live > s.set.Width {
		s.trimBeam()
	}
}
