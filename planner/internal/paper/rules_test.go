package paper

import (
	"math"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
)

// brancher gives the branches of a node under some choice of rules.
type brancher func(*node) branch

// unpruned is the four branches; P4 only takes away those that do not exist.
func unpruned(n *node) branch { return fourBranches &^ n.p4() }

func rulingOut(rule brancher) brancher {
	return func(n *node) branch { return unpruned(n) &^ rule(n) }
}

func replacing(rule brancher) brancher {
	return func(n *node) branch {
		if only := rule(n); only != 0 {
			return only
		}
		return unpruned(n)
	}
}

func childOf(n *node, b branch) *node {
	child := newRoot(n.book)
	child.copyFrom(n)
	child.take(b)
	return child
}

const noPlan = math.MaxInt64

// walk searches a whole tree, with no bound. It leaves it to the checker to say
// which leaves are plans, so any rule can be left out.
type walk struct {
	t        *testing.T
	p        *model.Problem
	branches brancher
	visit    func(n *node, cheapest int64) // optional; called for each inner node
	invalid  int                           // leaves that the checker refused
}

func (w *walk) fromRoot() int64 { return w.cheapest(newRoot(newBook(w.p))) }

func (w *walk) cheapest(n *node) int64 {
	if n.p1() {
		count, err := model.Check(w.p, n.result().Plan)
		if err != nil {
			w.invalid++
			return noPlan
		}
		if count.Total() != n.cost {
			w.t.Fatalf("a leaf counts %d, the checker %d\nproblem %+v", n.cost, count.Total(), w.p)
		}
		return n.cost
	}
	best := int64(noPlan)
	for b := range w.branches(n).each {
		best = min(best, w.cheapest(childOf(n, b)))
	}
	if w.visit != nil {
		w.visit(n, best)
	}
	return best
}

// The unpruned tree stands for P1, P3 and P4, without which there is no tree.
func TestEachRuleAloneKeepsTheOptimum(t *testing.T) {
	for name, branches := range map[string]brancher{
		"P1 P3 P4": unpruned,
		"P5":       replacing((*node).p5),
		"P6":       rulingOut((*node).p6),
		"P7":       rulingOut((*node).p7),
		"P8":       rulingOut((*node).p8),
		"P9":       rulingOut((*node).p9),
		"P10":      rulingOut((*node).p10),
		"P11":      rulingOut((*node).p11),
		"P12":      replacing((*node).p12),
		"P13":      replacing((*node).p13),
	} {
		t.Run(name, func(t *testing.T) {
			applied := 0
			for seed := range uint64(600) {
				w := walk{t: t, p: modeltest.Random(seed, 6), branches: branches}
				w.visit = func(n *node, _ int64) {
					if branches(n) != unpruned(n) {
						applied++
					}
				}
				if want, _ := modeltest.Optimum(w.p); w.fromRoot() != want {
					t.Fatalf("seed %d: the tree gives %d, enumeration %d", seed, w.fromRoot(), want)
				}
			}
			if applied < 100 && name != "P1 P3 P4" {
				t.Errorf("the rule applied at only %d nodes", applied)
			}
		})
	}
}

// A rule could lose the best plan below a node and yet keep the optimum by luck,
// so this holds the rules and the bound, and with it P2, to account at every node.
func TestRulesAndBoundHoldAtEveryNode(t *testing.T) {
	for seed := range uint64(600) {
		p := modeltest.Random(seed, 6)
		moore := newMooreBound(newBook(p))
		whole := walk{t: t, p: p, branches: unpruned}
		whole.visit = func(n *node, cheapest int64) {
			pruned := walk{t: t, p: p, branches: (*node).branches}
			if bound, kept := n.lowerBound(moore), pruned.cheapest(n); bound > cheapest || kept > cheapest {
				t.Fatalf("seed %d: bound %d, cheapest leaf %d, after pruning %d", seed, bound, cheapest, kept)
			}
		}
		whole.fromRoot()
	}
}

func TestAllRulesTogetherLeaveOnlyValidLeaves(t *testing.T) {
	for seed := range uint64(1000) {
		w := walk{t: t, p: modeltest.Random(seed, 7), branches: (*node).branches}
		if want, _ := modeltest.Optimum(w.p); w.fromRoot() != want || w.invalid > 0 {
			t.Fatalf("seed %d: %d invalid leaves, or the optimum %d is lost", seed, w.invalid, want)
		}
	}
}

func TestP10AsPrintedLosesTheOptimum(t *testing.T) {
	printed := rulingOut(func(n *node) branch {
		return when(n.qHat() != none && n.orders[n.first].Due <= n.now+n.orders[n.qHat()].Processing, join)
	})
	if got := (&walk{t: t, p: trap(t, "trap-p10"), branches: printed}).fromRoot(); got != 23 {
		t.Errorf("got %d, want 23 against the optimum 17", got)
	}
}

func TestP10OnQInPlaceOfQHatLosesTheOptimum(t *testing.T) {
	p := &model.Problem{
		Customers: []model.Customer{{Delivery: 5}, {}},
		Orders: []model.Order{
			{Processing: 1, Due: 2, Penalty: 9}, {Customer: 1, Processing: 5, Due: 7, Penalty: 9}, {Processing: 1, Due: 9, Penalty: 9},
		},
	}
	printed := rulingOut(func(n *node) branch {
		return when(n.qHat() != none && !n.openBatchHolds(n.orders[n.q].Processing), join)
	})
	optimum, _ := modeltest.Optimum(p)
	if got := (&walk{t: t, p: p, branches: printed}).fromRoot(); got != 10 || optimum != 5 {
		t.Errorf("got %d against the optimum %d, want 10 against 5", got, optimum)
	}
}

func TestP13AsPrintedLosesTheOptimum(t *testing.T) {
	printed := replacing(func(n *node) branch {
		closed := *n
		closed.first = none
		// Opening a batch with q closes the open one, and P12 then does the rest.
		return when(n.first != none && n.p12() == 0 && closed.restFits(), openNext)
	})
	if got := (&walk{t: t, p: trap(t, "trap-p13"), branches: printed}).fromRoot(); got != 15 {
		t.Errorf("got %d, want 15 against the optimum 13", got)
	}
}

func TestP7AndP8AsPrintedAcceptALateOrder(t *testing.T) {
	p := &model.Problem{
		Customers: []model.Customer{{Setup: 2, Delivery: 1}},
		Orders:    []model.Order{{Processing: 3, Due: 4, Penalty: 5}},
	}
	w := walk{t: t, p: p, branches: rulingOut(func(n *node) branch {
		return n.p6() | when(n.orders[n.q].Due < n.now+n.orders[n.q].Processing, openNext)
	})}
	if optimum := w.fromRoot(); optimum != 6 || w.invalid != 1 {
		t.Errorf("optimum %d with %d invalid leaves, want 6 with 1", optimum, w.invalid)
	}
}

func TestTheBoundAsPrintedExceedsTheOptimum(t *testing.T) {
	p := trap(t, "trap-bound")
	moore := newMooreBound(newBook(p))
	printed := func(n *node) int64 {
		bound := n.lowerBound(moore)
		if open := n.openCustomer(); open != none && n.hasLate[open] {
			for k, late := range n.hasLate {
				if late && k != open {
					bound += n.customers[k].Delivery
				}
			}
		}
		return bound
	}
	w := walk{t: t, p: p, branches: func(n *node) branch { return when(!p2(printed(n), 42), unpruned(n)) }}
	if got := w.fromRoot(); got < 42 {
		t.Errorf("got %d, want the optimum 41 to be lost once a plan of 42 is known", got)
	}
}
