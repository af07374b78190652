package search

import "slices"

// repricer keeps the price tables fitted to the nodes that are alive. The
// prices that suit the whole book are blind to a node that has used too much
// or too little time; prices solved for such a node see it, and its likes.
type repricer struct {
	tasks   []repricing
	first   int // tables from this one on are replaced in rotation; table 0 always is
	next    int
	cost    int64 // of the last repricing, or a guess
	lastAt  int64 // the meter's reading after it
	sampled uint64
}

// repricing is the solving of one table for one node.
type repricing struct {
	ascent  ascent
	outlook outlook
	table   int
	meter   *meter
}

func (r *repricer) reset(s *sweep, tableCost int64) {
	r.first, r.next, r.sampled, r.lastAt = s.bounds.count, 0, 0, s.meter.used
	r.cost = tableCost * shortClimb * int64(r.batchSize(s))
}

func (r *repricer) batchSize(s *sweep) int {
	return max(1, min(s.tables-r.first+1, s.tables/tablesPerRepricing))
}

// isDue reports whether the nodes have had their share of the work since last time.
func (r *repricer) isDue(s *sweep) bool {
	return float64(s.meter.used-r.lastAt)*s.repricing > float64(r.cost)
}

func (r *repricer) reprice(s *sweep) {
	before, turn := s.meter.used, s.next()
	for len(r.tasks) < r.batchSize(s) {
		r.tasks = append(r.tasks, repricing{})
	}
	tasks := r.tasks[:r.batchSize(s)]
	starts := make([][]float64, len(tasks))
	for i := range tasks {
		starts[i] = r.prepare(s, &tasks[i], i == 0)
	}
	for i := range tasks {
		if i > 0 {
			tasks[i].table, r.next = r.first+r.next, (r.next+1)%(s.tables-r.first)
		}
		s.bounds.tables[tasks[i].table].price = starts[i]
	}
	inParallel(s.workers, len(tasks), func(_, i int) {
		t := &tasks[i]
		table := s.bounds.tables[t.table]
		if len(t.outlook.places) > 0 { // else the node is a finished plan
			t.ascent.climb(s.in, t.outlook, table.price, climbing{steps: shortClimb, stepSize: warmStepSize, enough: infinity}, t.meter)
		}
		table.fill(s.in, &s.bounds.lanes, turn, float64(s.toBeat), t.meter)
	})
	for i := range tasks {
		s.meter.used += tasks[i].meter.used
		s.bounds.install(tasks[i].table, turn, s.meter)
	}
	r.rebound(s)
	r.cost, r.lastAt = s.meter.used-before, s.meter.used
}

// prepare picks a node for a task, the best or any, and returns the prices that bound it best so far.
func (r *repricer) prepare(s *sweep, t *repricing, best bool) []float64 {
	r.sampled++
	wanted := int(stateHash(state(r.sampled)) % uint64(s.live))
	var from *page
	var index int
	for _, b := range s.pages() {
		if !best {
			if wanted >= 0 && wanted < len(b.nodes) {
				from, index = b, wanted
			}
			wanted -= len(b.nodes)
			continue
		}
		for i := range b.nodes {
			if from == nil || b.nodes[i].bound < from.nodes[index].bound {
				from, index = b, i
			}
		}
	}
	g := from.groupOf(index)
	n, key, turn := from.nodes[index], from.key(g, s.lanes), from.groups[g].turn
	t.outlook = s.bounds.outlook(key, turn, n.time, t.outlook.places[:0])
	t.table, t.meter = 0, s.meter.share(s.meter.left())

	b, level := &s.bounds, s.in.levelAt(turn)
	s.tally.moveTo(b, key)
	closest, highest := 0, -infinity
	for i, toGo := range s.tally.toGo {
		if bound := toGo + b.row(b.price, level)[i]*float64(n.time) - b.row(b.worth, level)[i]; bound > highest && (i == 0 || i >= r.first) {
			closest, highest = i, bound
		}
	}
	return slices.Clone(b.tables[closest].price)
}

// rebound prices all live nodes with the new tables. A sweep that refills
// then takes its cutoff from the new bounds.
func (r *repricer) rebound(s *sweep) {
	limit, pages := s.cutoff, s.pages()
	if s.refills {
		limit = s.ceiling()
	}
	s.tally.forget()
	s.tally.moveTo(&s.bounds, pages[0].key(0, s.lanes))
	inParallel(s.workersFor(s.live), len(pages), func(worker, i int) {
		p, tally := pages[i], &s.expanders[worker].tally
		tally.copyFrom(&s.tally)
		p.work = len(p.nodes) * (8 + s.bounds.count)
		p.filter(s.lanes, func(g *group, key []state, nodes []node) []node {
			p.work += 20 + tally.moveTo(&s.bounds, key)
			nodes, g.floor = s.bounds.sift(nodes, tally.toGo, g.turn, limit)
			return nodes
		})
	})
	for _, p := range pages {
		s.meter.add(p.work)
		for i := range p.nodes {
			s.cutoff = max(s.cutoff, p.nodes[i].bound)
		}
	}
	if s.repack(); s.refills && s.live > s.width {
		s.thin()
	}
}
