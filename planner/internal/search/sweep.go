package search

import "math"

// sweepSettings say how hard one sweep tries.
type sweepSettings struct {
	price  []float64 // the prices to start from, per level
	toBeat int64     // only cheaper plans are of interest
	width  int       // live nodes are cut back to this many when there are twice as many
	tables int       // the most price tables to bound with
	lumps  *lumps    // a further bound for plans cheaper than toBeat, or nil

	// A sweep that refills lets its cutoff rise again when few nodes are left,
	// and so reaches a plan. One that does not only raises the lower bound,
	// with less work, and finds a plan only if that is the cheapest.
	refills bool

	// A sweep that paces itself takes width as a first guess, and fits it to
	// the work it has, so as to be evenly wide and end in time.
	pacesItself bool

	repricing float64 // work on new prices, as a share of the work on nodes
	workers   int
	memory    int64
}

// sweepResult is what a sweep found out.
type sweepResult struct {
	host    []int32 // a plan cheaper than toBeat, or nil
	cost    int64   // of that plan
	bound   int64   // no plan costs less; at most toBeat, and zero if the sweep was cut short
	width   int     // one that would have suited the work
	crowded bool    // memory narrowed or ended the sweep
}

// sweep is the branch and bound. It visits the slots in due order. A node
// waits in the bucket of the first slot that it has not decided; there it
// meets all nodes with the same orders left, and only their front goes on.
type sweep struct {
	sweepSettings
	in    *instance
	meter *meter

	population
	pacer
	peak    int
	bounds  bounds
	chooser chooser
	trail   trail
	pricer  repricer

	// Nodes with a bound above cutoff are dropped. No plan was lost that costs less than lowest.
	cutoff, lowest float64
	lift           float64 // the next rise of the cutoff when refilling

	// The turn in hand.
	waiting      []*page
	waitingNodes int
	twins        twins
	tally        tally

	expanders []expander
	broods    []brood
	compactAt int       // trail entries
	values    []float64 // scratch for thin
}

// Parents are expanded in chunks, a round of chunks at a time. The sizes are
// fixed, so the result does not depend on the number of workers.
const keysPerChunk, chunksPerRound = 128, 64

func (s *sweep) run(in *instance, settings sweepSettings, m *meter) sweepResult {
	s.begin(in, settings, m)
	end := int32(len(in.turns))
	for s.live > 0 && s.next() < end {
		if s.pricer.isDue(s) {
			s.pricer.reprice(s)
		} else if !s.tidy() || !s.takeTurn() {
			return sweepResult{width: s.fittingWidth(), crowded: s.crowded || !m.spent()}
		}
	}
	result := sweepResult{bound: s.toBeat, width: s.fittingWidth(), crowded: s.crowded}
	var best node
	for _, p := range s.buckets[end] {
		for _, n := range p.nodes {
			if n.cost < result.bound {
				result.bound, best = n.cost, n
			}
		}
	}
	if result.bound < s.toBeat {
		result.host, result.cost = s.trail.hosts(in, best), best.cost
	}
	// Costs are whole numbers; the step down allows for one too large for a float.
	if lowest := math.Ceil(math.Nextafter(s.lowest, 0)); lowest < float64(result.bound) {
		result.bound = int64(max(0, lowest))
	}
	return result
}

// ceilingBelow is the highest bound of a node that can still beat that cost.
func ceilingBelow(cost int64) float64 {
	if ceiling := float64(cost - 1); int64(ceiling) >= cost-1 {
		return ceiling
	}
	return math.Nextafter(float64(cost-1), infinity)
}

func (s *sweep) ceiling() float64 { return ceilingBelow(s.toBeat) }

func (s *sweep) begin(in *instance, settings sweepSettings, m *meter) {
	s.sweepSettings, s.in, s.meter = settings, in, m
	s.tables = max(1, min(s.tables, int(s.memory/8/in.tableBytes())))
	if s.lumps != nil {
		s.tables++
	}
	s.bounds.reset(in, s.tables)
	s.reset(len(in.turns), len(s.bounds.lanes.leader))
	s.trail.reset()
	s.chooser.memory, s.chooser.alone = s.memory, s.lanes == 1
	s.chooser.in, s.chooser.trail, s.chooser.meter, s.chooser.bounds = in, &s.trail, m, &s.bounds
	s.peak, s.compactAt = 0, 1<<16
	s.pacer = pacer{began: m.used, hurryAt: m.left() / 4, firstWidth: s.width, roomFor: widest}
	s.cutoff, s.lowest, s.lift = s.ceiling(), infinity, 0
	for len(s.expanders) < s.workers {
		s.expanders = append(s.expanders, expander{})
	}

	table := s.bounds.tables[0]
	table.price = append(table.price[:0], s.price...)
	before := m.used
	table.fill(in, &s.bounds.lanes, 0, float64(s.toBeat), m)
	s.bounds.install(0, 0, m)
	tableCost := m.used - before
	if s.lumps != nil {
		s.bounds.installLumps(s.lumps, m)
	}
	s.pricer.reset(s, tableCost)

	var root group
	key := make([]state, s.lanes)
	for lane, k := range s.bounds.lanes.leader {
		key[lane] = s.bounds.stateAt(in.customers[k].start())
		root.hash += stateHash(key[lane])
	}
	s.tally.forget()
	s.tally.moveTo(&s.bounds, key)
	var nodes []node
	if nodes, root.floor = s.bounds.sift([]node{{}}, s.tally.toGo, 0, s.cutoff); len(nodes) > 0 {
		s.file(root, key, nodes)
	}
	m.add(500 + 10*len(in.slots))
}

// takeTurn expands the nodes that wait for this turn, and reports whether it ran to the end.
func (s *sweep) takeTurn() bool {
	turn, waiting, nodes := s.take()
	defer s.release(waiting)
	s.pace(turn)
	s.waiting, s.waitingNodes = waiting, nodes
	s.chooser.width = max(min(max(s.width, s.firstWidth), int(s.memory>>14)), leastFillings)
	s.twins.find(waiting, s.lanes, s.workers)
	s.chooser.survey(waiting, s.in.turns[turn])
	s.meter.add(200 + 20*len(s.twins.leaders) + 4*nodes + s.tally.moveTo(&s.bounds, waiting[0].key(0, s.lanes)))
	for _, p := range waiting {
		p.reserved = link(len(s.trail.entries))
		s.trail.entries = append(s.trail.entries, make([]entry, len(p.nodes))...)
	}

	before := s.live
	for from := -infinity; ; {
		if !s.chooser.choose(s.cutoff) {
			return false
		}
		s.lowest = min(s.lowest, s.chooser.lowest)
		parents, finished := s.expandAll(from)
		if !finished {
			return false
		}
		dwindles := s.live < (s.width+1)/2 && s.live-before < max(parents, 1)
		if !s.refills || !dwindles || s.cutoff >= s.ceiling() {
			return true
		}
		from = s.cutoff
		s.lift = max(s.lift, (s.ceiling()-s.cutoff)/1024)
		s.cutoff = min(max(s.cutoff+s.lift, math.Nextafter(s.cutoff, infinity)), s.ceiling())
		s.lift *= 2
	}
}

// expandAll files the children whose bounds lie above from and within the cutoff.
func (s *sweep) expandAll(from float64) (parents int, finished bool) {
	// A round is short while children are plenty, so that the cutoff can fall in time.
	keys := 4
	for leaders := s.twins.leaders; len(leaders) > 0; {
		round := leaders[:min(keys, len(leaders))]
		leaders = leaders[len(round):]
		chunks := (len(round) + keysPerChunk - 1) / keysPerChunk
		for len(s.broods) < chunks {
			s.broods = append(s.broods, brood{})
		}
		if chunks == 1 {
			s.expanders[0].expand(s, round, from, &s.broods[0])
		} else {
			inParallel(s.workers, chunks, func(worker, chunk int) {
				part := round[chunk*keysPerChunk:]
				s.expanders[worker].expand(s, part[:min(keysPerChunk, len(part))], from, &s.broods[chunk])
			})
		}
		children := 0
		for i := range s.broods[:chunks] {
			b := &s.broods[i]
			for g, group := range b.groups {
				s.file(group, b.key(g, s.lanes), b.nodesOf(g))
			}
			parents, children = parents+b.parents, children+len(b.nodes)
			s.meter.add(b.work)
		}
		s.peak = max(s.peak, s.live)
		if s.hurry(); s.live > 2*s.width {
			s.thin()
		}
		if s.meter.spent() {
			return parents, false
		}
		keys = max(1, min(4*keys, keysPerChunk*chunksPerRound, len(round)*s.width/(children+1)))
	}
	return parents, true
}
