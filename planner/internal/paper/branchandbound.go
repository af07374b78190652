package paper

import (
	"context"
	"math/bits"
	"slices"

	"batchplan/planner/internal/model"
)

// BranchAndBound is the paper's exact method (its section 4): a best-first
// search of four branches a node, with HA's plan as the first upper bound. If
// ctx or the limits cut it short, it returns its best plan and a true bound.
func BranchAndBound(ctx context.Context, p *model.Problem, limits Limits) model.Result {
	b := newBook(p)
	s := &treeSearch{
		meter:    newMeter(ctx, limits),
		moore:    newMooreBound(b),
		best:     b.heuristic(),
		root:     newRoot(b),
		parent:   newRoot(b),
		child:    newRoot(b),
		links:    []link{{parent: none}},
		nodeWork: nodeWork(len(b.orders), len(b.customers)),
	}
	s.waiting.before = waitingNode.before
	return s.run()
}

// nodeWork is the work counted for one node: Moore's algorithm, a pass over the
// customers and the way through the queue. The weights are fitted to run times.
func nodeWork(orders, customers int) int { return orders*bits.Len(uint(orders))/5 + customers/4 + 12 }

// treeSearch keeps each node only as a link to its parent, and rebuilds it from
// the root when its turn comes. That takes no longer than its bound does, and
// makes a node's size the same for any number of orders.
type treeSearch struct {
	*meter
	moore    *mooreBound
	best     model.Result
	links    []link
	waiting  heap[waitingNode]
	nodeWork int

	root, parent, child *node
	path                []branch // scratch for rebuild
}

type link struct {
	parent int32
	branch branch
}

type waitingNode struct {
	bound       int64
	link, depth int32
}

// before puts the least bound first. Among equals the deepest node is nearest
// to a leaf, which ends the search if it meets the bound.
func (w waitingNode) before(other waitingNode) bool {
	if w.bound != other.bound {
		return w.bound < other.bound
	}
	return w.depth > other.depth
}

func (s *treeSearch) run() model.Result {
	var proved int64
	s.waiting.push(waitingNode{bound: s.root.lowerBound(s.moore)})
	for len(s.waiting.items) > 0 {
		next := s.waiting.pop()
		if p2(next.bound, s.best.Cost) {
			break // and with it every other waiting node
		}
		// Any cheaper plan lies below a waiting node, and none has a lower bound than this one.
		proved = max(proved, next.bound)
		if !s.expand(next) {
			s.best.LowerBound = min(proved, s.best.Cost)
			return s.best
		}
	}
	s.best.LowerBound = s.best.Cost
	return s.best
}

// expand queues a node's children, and reports whether the limits let it finish.
func (s *treeSearch) expand(w waitingNode) bool {
	if !s.holds(s.bytes()) || !s.spend(s.nodeWork) {
		return false
	}
	s.rebuild(w.link)
	for b := range s.parent.branches().each {
		if !s.spend(s.nodeWork) {
			return false
		}
		s.child.copyFrom(s.parent)
		s.child.take(b)
		switch bound := s.child.lowerBound(s.moore); {
		case p2(bound, s.best.Cost):
		case s.child.p1():
			s.best = s.child.result()
		default:
			s.waiting.push(waitingNode{bound: bound, link: int32(len(s.links)), depth: w.depth + 1})
			s.links = append(s.links, link{parent: w.link, branch: b})
		}
	}
	return true
}

// rebuild makes s.parent the node that a link stands for.
func (s *treeSearch) rebuild(at int32) {
	s.path = s.path[:0]
	for ; s.links[at].parent != none; at = s.links[at].parent {
		s.path = append(s.path, s.links[at].branch)
	}
	s.parent.copyFrom(s.root)
	for _, b := range slices.Backward(s.path) {
		s.parent.take(b)
	}
}

func (s *treeSearch) bytes() int64 {
	const linkBytes, waitingBytes = 8, 16
	return int64(len(s.links))*linkBytes + int64(len(s.waiting.items))*waitingBytes
}

// each yields the branches of a set one by one.
func (set branch) each(yield func(branch) bool) {
	for ; set != 0; set &= set - 1 {
		if !yield(1 << bits.TrailingZeros8(uint8(set))) {
			return
		}
	}
}
