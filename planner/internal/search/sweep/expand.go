package sweep

import (
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/sweep/label"
	"batchplan/planner/internal/search/sweep/trail"
)

// offspring is the children of one chunk of parents.
type offspring struct {
	label.Block
	parents, work int
}

// expander is one worker's scratch memory for making children.
type expander struct {
	dominance         label.Dominance
	keyCost           keyCost
	parents, children []label.Label
	key               []label.State
	toGo              []float64
	slack             []float64 // per parent: how far its bound under table 0 may rise
}

// expand makes the children of the groups with these leaders whose bounds lie
// above from and within the cutoff. It only reads the sweep, apart from the
// trail entries reserved for these parents.
func (e *expander) expand(s *Sweep, leaders []label.GroupRef, from float64, out *offspring) {
	out.Clear()
	out.parents, out.work = 0, 0
	e.keyCost.copyFrom(&s.keyCost)
	for _, leader := range leaders {
		p, g := leader.Locate()
		block := s.waiting[p]
		key := block.Key(g)
		out.work += e.keyCost.moveTo(&s.bounds, key)
		if e.gather(s, leader, out); len(e.parents) > 0 {
			e.branch(s, key, block.Groups[g].Hash, from, out)
		}
	}
}

// gather merges the groups with one key into e.parents.
func (e *expander) gather(s *Sweep, leader label.GroupRef, out *offspring) {
	e.parents = e.parents[:0]
	for ref := leader; ref != label.NoGroup; ref = s.duplicates.Next[ref] {
		p, g := ref.Locate()
		block := s.waiting[p]
		reserved := s.reserved[p] + trail.Link(block.Start(g))
		for i, n := range block.LabelsOf(g) {
			if n.Bound > s.cutoff {
				continue
			}
			if n.Move != 0 {
				at := reserved + trail.Link(i)
				s.trail.Record(at, n.Trail, n.Move)
				n.Trail, n.Move = at, 0
			}
			e.parents = append(e.parents, n)
		}
		out.work += 40
	}
	out.work += 8 * len(e.parents)
	if s.duplicates.Next[leader] != label.NoGroup {
		e.parents = e.dominance.Front(e.parents)
	}
	out.parents += len(e.parents)
}

// branch applies the move list of the customer whose turn it is to e.parents.
func (e *expander) branch(s *Sweep, key []label.State, hash uint64, from float64, out *offspring) {
	b, slot := &s.bounds, &s.in.Slots[s.moves.slot]
	column := b.columns.column[slot.Customer]
	list := &s.moves.lists[s.moves.listOf[key[column]]]

	mostSlack := -infinity
	e.slack = e.slack[:0]
	for _, n := range e.parents {
		slack := s.cutoff - (float64(n.Cost) + e.keyCost.toGo[0] + b.tables[0].TimeTerm(slot.Turn, n.Time))
		e.slack, mostSlack = append(e.slack, slack), max(mostSlack, slack)
	}
	e.key = append(e.key[:0], key...)
	e.key[column] = columnDone
	othersTurn := b.turn[columnDone]
	for _, other := range e.key {
		othersTurn = min(othersTurn, b.turn[other])
	}
	out.work += len(key)

	for _, r := range list.runs {
		moves := list.moves[r.start:r.end]
		if moves[0].rise > mostSlack {
			break
		}
		out.work += e.apply(moves, mostSlack, slot.Due)
		if len(e.children) == 0 {
			continue
		}
		to := moves[0].to
		g := label.Group{Hash: hash - label.Hash(key[column]) + label.Hash(to), Turn: min(othersTurn, b.turn[to])}
		out.work += 25 + b.count + len(e.children)*(8+b.count/2)
		if e.bound(s, key[column], to, from, &g); len(e.children) > 0 {
			e.key[column] = to
			out.Add(g, e.key, e.children)
			out.work += 30 + len(key)/2 + 6*len(e.children)
		}
	}
}

// apply puts into e.children the front of all parents after these moves.
func (e *expander) apply(moves []move, mostSlack float64, due int64) (work int) {
	e.children = e.children[:0]
	used, mergeAt := 0, 1<<14
	for ; used < len(moves) && moves[used].rise <= mostSlack; used++ {
		m := &moves[used]
		for i := range e.parents {
			n := &e.parents[i]
			if n.Time+m.time > due {
				break
			}
			if m.rise <= e.slack[i] && n.Time+m.time >= m.full {
				e.children = append(e.children, label.Label{Time: n.Time + m.time, Cost: n.Cost + m.cost, Trail: n.Trail, Move: m.batch})
			}
		}
		// Merging now and then keeps the scratch memory near the size of the front.
		if len(e.children) > mergeAt {
			work += 12 * len(e.children)
			e.children = e.dominance.Front(e.children)
			mergeAt = max(mergeAt, 2*len(e.children))
		}
	}
	work += 5 + used*(3+2*len(e.parents))
	if used > 1 {
		work += 12 * len(e.children)
		e.children = e.dominance.Front(e.children)
	}
	return work
}

// bound prices e.children at their own next turn, and keeps those above from and within the cutoff.
func (e *expander) bound(s *Sweep, before, after label.State, from float64, g *label.Group) {
	b := &s.bounds
	out, in := b.row(b.toGo, int32(before)), b.row(b.toGo, int32(after))
	e.toGo = scratch.Resized(e.toGo, len(in))
	for i, sum := range e.keyCost.toGo {
		e.toGo[i] = sum - out[i] + in[i]
	}
	e.children, g.Floor = b.prune(e.children, e.toGo, g.Turn, s.cutoff)
	if from > -infinity {
		e.children = slices.DeleteFunc(e.children, func(n label.Label) bool { return n.Bound <= from })
	}
}
