package search

import "slices"

// brood is the children of one chunk of parents.
type brood struct {
	page
	parents int
}

// expander is one worker's scratch memory for making children.
type expander struct {
	front             frontier
	tally             tally
	parents, children []node
	key               []state
	toGo              []float64
	slack             []float64 // per parent: how far its bound under table 0 may rise
}

// expand makes the children of the groups with these leaders whose bounds lie
// above from and within the cutoff. It only reads the sweep, apart from the
// trail entries reserved for these parents.
func (e *expander) expand(s *sweep, leaders []groupRef, from float64, out *brood) {
	out.clear()
	out.parents, out.work = 0, 0
	e.tally.copyFrom(&s.tally)
	for _, leader := range leaders {
		page, g := leader.in(s.waiting)
		key := page.key(g, s.lanes)
		out.work += e.tally.moveTo(&s.bounds, key)
		if e.gather(s, leader, out); len(e.parents) > 0 {
			e.branch(s, key, page.groups[g].hash, from, out)
		}
	}
}

// gather merges the groups with one key into e.parents.
func (e *expander) gather(s *sweep, leader groupRef, out *brood) {
	e.parents = e.parents[:0]
	for ref := leader; ref != none; ref = s.twins.next[ref] {
		page, g := ref.in(s.waiting)
		reserved := page.reserved + link(page.start(g))
		for i, n := range page.nodesOf(g) {
			if n.bound > s.cutoff {
				continue
			}
			if n.move != 0 {
				at := reserved + link(i)
				s.trail.entries[at] = entry{before: n.trail, value: n.move}
				n.trail, n.move = at, 0
			}
			e.parents = append(e.parents, n)
		}
		out.work += 40
	}
	out.work += 8 * len(e.parents)
	if s.twins.next[leader] != none {
		e.parents = e.front.of(e.parents)
	}
	out.parents += len(e.parents)
}

// branch applies the menu of the customer whose turn it is to e.parents.
func (e *expander) branch(s *sweep, key []state, hash uint64, from float64, out *brood) {
	b, slot := &s.bounds, &s.in.slots[s.chooser.slot]
	lane := b.lanes.lane[slot.customer]
	menu := &s.chooser.menus[s.chooser.menuOf[key[lane]]]

	price, rest := b.row(b.price, slot.level)[0], e.tally.toGo[0]-b.row(b.worth, slot.level)[0]
	mostSlack := -infinity
	e.slack = e.slack[:0]
	for _, n := range e.parents {
		slack := s.cutoff - (float64(n.cost) + price*float64(n.time) + rest)
		e.slack, mostSlack = append(e.slack, slack), max(mostSlack, slack)
	}
	e.key = append(e.key[:0], key...)
	e.key[lane] = laneDone
	othersTurn := b.turn[laneDone]
	for _, other := range e.key {
		othersTurn = min(othersTurn, b.turn[other])
	}
	out.work += len(key)

	for _, r := range menu.runs {
		moves := menu.moves[r.start:r.end]
		if moves[0].rise > mostSlack {
			break
		}
		out.work += e.apply(moves, mostSlack, slot.due)
		if len(e.children) == 0 {
			continue
		}
		to := moves[0].to
		g := group{hash: hash - stateHash(key[lane]) + stateHash(to), turn: min(othersTurn, b.turn[to])}
		out.work += 25 + b.count + len(e.children)*(8+b.count/2)
		if e.bound(s, key[lane], to, from, &g); len(e.children) > 0 {
			e.key[lane] = to
			out.add(g, e.key, e.children)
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
			if n.time+m.time > due {
				break
			}
			if m.rise <= e.slack[i] && n.time+m.time >= m.full {
				e.children = append(e.children, node{time: n.time + m.time, cost: n.cost + m.cost, trail: n.trail, move: m.batch})
			}
		}
		// Merging now and then keeps the scratch memory near the size of the front.
		if len(e.children) > mergeAt {
			work += 12 * len(e.children)
			e.children = e.front.of(e.children)
			mergeAt = max(mergeAt, 2*len(e.children))
		}
	}
	work += 5 + used*(3+2*len(e.parents))
	if used > 1 {
		work += 12 * len(e.children)
		e.children = e.front.of(e.children)
	}
	return work
}

// bound prices e.children at their own next turn, and keeps those above from and within the cutoff.
func (e *expander) bound(s *sweep, before, after state, from float64, g *group) {
	b := &s.bounds
	out, in := b.row(b.toGo, int32(before)), b.row(b.toGo, int32(after))
	e.toGo = resized(e.toGo, len(in))
	for i, sum := range e.tally.toGo {
		e.toGo[i] = sum - out[i] + in[i]
	}
	e.children, g.floor = b.sift(e.children, e.toGo, g.turn, s.cutoff)
	if from > -infinity {
		e.children = slices.DeleteFunc(e.children, func(n node) bool { return n.bound <= from })
	}
}
