// Package sweep is the branch and bound, in the form of a labelling algorithm
// (Irnich and Desaulniers 2005) over the slots in due order.
//
// A label is a partial plan: its machine time, its cost, and a key that says where
// each customer stands. It waits at the first turn that it has not decided. There
// it meets all labels with the same key, and only those that no other dominates
// are extended, by sending the slot late or by opening a batch. A label is dropped
// if a price table or the lumps bound shows that it cannot beat the best plan.
//
// A sweep has a width. With more labels than that it is a beam search (Ow and
// Morton 1988): it keeps those with the least bounds, and the least bound that it
// dropped is what it has proved. A sweep that drops none for width is a proof.
package sweep

import (
	"cmp"
	"math"

	"batchplan/planner/internal/search/lagrange"
	"batchplan/planner/internal/search/lumps"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/sweep/label"
	"batchplan/planner/internal/search/sweep/trail"
	"batchplan/planner/internal/work"
)

// Settings say how hard one sweep tries.
type Settings struct {
	Prices *lagrange.Prices // to start from
	ToBeat int64            // only cheaper plans are of interest
	Width  int              // live labels are cut back to this many when there are twice as many
	Tables int              // the most price tables to bound with; zero suits them to the width
	Lumps  *lumps.Bound     // a further bound for plans cheaper than toBeat, or nil

	// A sweep that refills lets its cutoff rise again when few labels are left,
	// and so reaches a plan. One that does not only raises the lower bound,
	// with less work, and finds a plan only if that is the cheapest.
	Refills bool

	Repricing float64 // work on new prices, as a share of the work on labels; zero is the usual share
	Workers   int
	Memory    int64
}

// Result is what a sweep found out.
type Result struct {
	BatchOf []int32 // a plan cheaper than toBeat, or nil
	cost    int64   // of that plan
	Bound   int64   // no plan costs less; at most toBeat, and zero if the sweep was cut short
	Width   int     // one that would have suited the work
	Crowded bool    // memory narrowed or ended the sweep
}

// Sweep holds the memory of a sweep, for the next to reuse. The zero value is ready.
type Sweep struct {
	set   Settings
	in    *slotted.Instance
	meter *work.Meter

	pool    label.Pool
	keySize int // the size of a key
	limits
	peak   int
	bounds bounds
	moves  moveLister
	trail  trail.Trail
	pricer repricer

	// Labels with a bound above cutoff are dropped. No plan was lost that costs less than lowest.
	cutoff, lowest float64
	lift           float64 // the next rise of the cutoff when refilling

	// The turn in hand.
	waiting       []*label.Block
	waitingLabels int
	reserved      []trail.Link // per block: the trail entry set aside for its first label
	duplicates    label.Duplicates
	keyCost       keyCost

	expanders []expander
	offspring []offspring
	compactAt int       // trail entries
	values    []float64 // scratch for trimBeam
	blockWork []int     // scratch for rebound
}

// Parents are expanded in chunks, a round of chunks at a time. The sizes are
// fixed, so the result does not depend on the number of workers.
const keysPerChunk, chunksPerRound = 128, 64

// Run looks for a plan cheaper than settings.ToBeat.
func (s *Sweep) Run(in *slotted.Instance, settings Settings, m *work.Meter) Result {
	s.begin(in, settings, m)
	end := int32(len(in.Turns))
	for s.pool.Live > 0 && s.pool.Next() < end {
		if s.pricer.isDue(s) {
			s.pricer.reprice(s)
		} else if !s.tidy() || s.pool.Live > 0 && !s.takeTurn() {
			return Result{Width: s.fittingWidth(), Crowded: s.crowded || !m.Spent()}
		}
	}
	result := Result{Bound: s.set.ToBeat, Width: s.fittingWidth(), Crowded: s.crowded}
	var best label.Label
	for _, p := range s.pool.Blocks() {
		for _, n := range p.Labels {
			if n.Cost < result.Bound {
				result.Bound, best = n.Cost, n
			}
		}
	}
	if result.Bound < s.set.ToBeat {
		result.BatchOf, result.cost = s.trail.BatchesOf(in, best.Trail, best.Move), best.Cost
	}
	result.Bound = slotted.WholeBound(s.lowest, result.Bound)
	return result
}

func (s *Sweep) ceiling() float64 { return slotted.CeilingBelow(s.set.ToBeat) }

func (s *Sweep) begin(in *slotted.Instance, settings Settings, m *work.Meter) {
	s.set, s.in, s.meter = settings, in, m
	// A wider sweep gets more price tables, as it has more labels to spread their cost over.
	s.set.Tables = cmp.Or(s.set.Tables, int(min(mostTables, fewestTables*math.Sqrt(math.Sqrt(float64(s.set.Width))))))
	s.set.Repricing = cmp.Or(s.set.Repricing, repricingShare)
	s.set.Tables = max(1, min(s.set.Tables, int(s.set.Memory/8/lagrange.TableBytes(in))))
	var potentials *lagrange.Table
	if s.set.Lumps != nil {
		potentials = s.set.Lumps.Potentials()
	}
	if potentials != nil {
		s.set.Tables++
	}
	s.bounds.reset(in, s.set.Tables)
	s.keySize = len(s.bounds.columns.leader)
	s.pool.Reset(len(in.Turns), s.keySize)
	s.trail.Reset()
	s.moves.in, s.moves.trail, s.moves.meter, s.moves.bounds = in, &s.trail, m, &s.bounds
	s.moves.batches.Reset(in, &s.trail, s.keySize == 1, s.set.Memory, m)
	s.peak, s.compactAt = 0, 1<<16
	s.limits = limits{hurryAt: m.Left() / 4, firstWidth: s.set.Width, roomFor: Widest}
	s.cutoff, s.lowest, s.lift = s.ceiling(), infinity, 0
	for len(s.expanders) < s.set.Workers {
		s.expanders = append(s.expanders, expander{})
	}

	table := s.bounds.tables[0]
	table.Prices = s.set.Prices.Clone()
	before := m.Used()
	table.Fill(in, 0, float64(s.set.ToBeat), m)
	s.bounds.install(0, 0, m)
	tableCost := m.Used() - before
	if potentials != nil {
		s.bounds.installLumps(s.set.Lumps, potentials, m)
	}
	s.pricer.reset(s, tableCost)

	var root label.Group
	key := make([]label.State, s.keySize)
	for column, k := range s.bounds.columns.leader {
		key[column] = s.bounds.stateAt(in.Customers[k].Start())
		root.Hash += label.Hash(key[column])
	}
	s.keyCost.forget()
	s.keyCost.moveTo(&s.bounds, key)
	var labels []label.Label
	if labels, root.Floor = s.bounds.prune([]label.Label{{}}, s.keyCost.toGo, 0, s.cutoff); len(labels) > 0 {
		s.pool.File(root, key, labels)
	}
	m.Add(500 + 10*len(in.Slots))
}

// takeTurn expands the labels that wait for this turn, and reports whether it ran to the end.
func (s *Sweep) takeTurn() bool {
	turn, waiting, labels := s.pool.Take()
	defer s.pool.Release(waiting)
	s.waiting, s.waitingLabels = waiting, labels
	s.moves.width = s.firstWidth
	s.duplicates.Find(waiting, s.set.Workers)
	s.moves.survey(waiting, s.in.Turns[turn])
	s.meter.Add(200 + 20*len(s.duplicates.Leaders) + 4*labels + s.keyCost.moveTo(&s.bounds, waiting[0].Key(0)))
	s.reserved = s.reserved[:0]
	for _, p := range waiting {
		s.reserved = append(s.reserved, s.trail.Reserve(len(p.Labels)))
	}

	before := s.pool.Live
	for from := -infinity; ; {
		if !s.moves.list(s.cutoff) {
			return false
		}
		s.lowest = min(s.lowest, s.moves.lowest)
		parents, finished := s.expandAll(from)
		if !finished {
			return false
		}
		dwindles := s.pool.Live < (s.set.Width+1)/2 && s.pool.Live-before < max(parents, 1)
		if !s.set.Refills || !dwindles || s.cutoff >= s.ceiling() {
			return true
		}
		from = s.cutoff
		s.lift = max(s.lift, (s.ceiling()-s.cutoff)/1024)
		s.cutoff = min(max(s.cutoff+s.lift, math.Nextafter(s.cutoff, infinity)), s.ceiling())
		s.lift *= 2
	}
}

// expandAll files the children whose bounds lie above from and within the cutoff.
func (s *Sweep) expandAll(from float64) (parents int, finished bool) {
	// A round is short while children are plenty, so that the cutoff can fall in time.
	keys := 4
	for leaders := s.duplicates.Leaders; len(leaders) > 0; {
		round := leaders[:min(keys, len(leaders))]
		leaders = leaders[len(round):]
		chunks := (len(round) + keysPerChunk - 1) / keysPerChunk
		for len(s.offspring) < chunks {
			s.offspring = append(s.offspring, offspring{})
		}
		if chunks == 1 {
			s.expanders[0].expand(s, round, from, &s.offspring[0])
		} else {
			work.InParallel(s.set.Workers, chunks, func(worker, chunk int) {
				part := round[chunk*keysPerChunk:]
				s.expanders[worker].expand(s, part[:min(keysPerChunk, len(part))], from, &s.offspring[chunk])
			})
		}
		children := 0
		for i := range s.offspring[:chunks] {
			b := &s.offspring[i]
			for g, group := range b.Groups {
				s.pool.File(group, b.Key(g), b.LabelsOf(g))
			}
			parents, children = parents+b.parents, children+len(b.Labels)
			s.meter.Add(b.work)
		}
		s.peak = max(s.peak, s.pool.Live)
		if s.hurry(); s.pool.Live > 2*s.set.Width {
			s.trimBeam()
		}
		if s.meter.Spent() {
			return parents, false
		}
		keys = max(1, min(4*keys, keysPerChunk*chunksPerRound, len(round)*s.set.Width/(children+1)))
	}
	return parents, true
}

var infinity = math.Inf(1)
