package paper

import (
	"context"
	"slices"

	"batchplan/planner/internal/model"
)

// DynamicProgram is a reconstruction of Steiner and Zhang's pseudo-polynomial
// method, of which the paper gives only the order of its running time. If ctx or
// the limits cut it short, it returns HA's plan and a true bound.
//
// Stage i holds the partial plans that have decided i orders. What can follow
// one depends only on its state: how many of each customer's orders are decided,
// in due order; which late batches are paid; and the first order of the open
// batch. For K customers, K fixed, that makes O(n^(K+1)) states. A state keeps
// the partial plans that no other beats in both machine time and cost, so at
// most one for each whole time and at most one for each whole cost.
//
// It uses no bound and none of the pruning rules, so that it is a second
// opinion on the methods that do.
func DynamicProgram(ctx context.Context, p *model.Problem, limits Limits) model.Result {
	d := &dynamicProgram{book: newBook(p), meter: newMeter(ctx, limits)}
	d.stage.states = []state{{key: d.emptyKey(), front: []point{{last: decision{previous: none}}}}}
	for range d.orders {
		if !d.advance() {
			result := d.heuristic()
			result.LowerBound = max(d.rootBound(), d.stage.cheapest().cost)
			return result
		}
	}
	result := d.complete(d.onTimeBatches(d.stage.cheapest().last))
	result.LowerBound = result.Cost
	return result
}

type dynamicProgram struct {
	*book
	*meter
	stage, next stage
	trail       []decision // the last decisions of the points of all earlier stages
	moved       []point    // scratch for move
	merged      []point    // scratch for arrive
}

// choice is what becomes of an order.
type choice uint8

const (
	start choice = iota // no order yet
	goesLate
	opens
	joins
)

type decision struct {
	previous, order int32 // indexes into the trail and the orders
	choice          choice
}

// advance decides one more order in every partial plan, and reports whether the
// limits let it finish. If not, the current stage stands.
func (d *dynamicProgram) advance() bool {
	d.next = stage{index: map[key]int{}}
	for _, s := range d.stage.states {
		if !d.spend(stateWork+len(s.key.flags)) || !d.hasRoomFor(len(s.front)) {
			return false
		}
		base := len(d.trail)
		for _, at := range s.front {
			d.trail = append(d.trail, at.last)
		}
		// Batches run in the order of their first due times, so a new batch starts
		// with the most urgent order left; an open one is offered its customer's next.
		j, onTime := s.key.firstUndecided(), opens
		if s.key.first != none {
			for j, onTime = s.key.first, joins; s.key.has(j); d.spend(1) {
				j = d.rest[j].following
			}
		}
		if !d.move(s, base, j, goesLate) || !d.move(s, base, j, onTime) {
			return false
		}
	}
	d.stage = d.next
	return true
}

// move makes one choice for order j in all partial plans of a state, whose last
// decisions stand in the trail from base on.
func (d *dynamicProgram) move(from state, base, j int, c choice) bool {
	order, customer := d.orders[j], d.customerOf(j)
	first := from.key.first
	var time, cost int64
	switch c {
	case opens:
		first, time, cost = j, customer.Setup+order.Processing, customer.Delivery
	case joins:
		time = order.Processing
	default:
		cost = order.Penalty
		if !from.key.has(d.lateFlag(j)) {
			cost += customer.Delivery
		}
	}
	d.moved = d.moved[:0]
	for i, at := range from.front {
		if c != goesLate && at.time+time > d.orders[first].Due {
			break
		}
		d.moved = append(d.moved, point{at.time + time, at.cost + cost, decision{int32(base + i), int32(j), c}})
	}
	if len(d.moved) == 0 {
		return true
	}
	flags := d.flagsAfter(from.key, j, c == goesLate)
	if first == none || d.rest[j].following == none {
		return d.arrive(key{flags, none})
	}
	// The batch may stay open. It need not close after an order that it did not
	// take, since closing before that order leads to the same plans.
	return d.arrive(key{flags, first}) && (c == goesLate || d.arrive(key{flags, none}))
}

// arrive merges the moved partial plans into a state of the next stage.
func (d *dynamicProgram) arrive(k key) bool {
	s := d.next.state(k)
	size := len(s.front) + len(d.moved)
	if !d.spend(stateWork+len(k.flags)/8+pointWork*size) || !d.hasRoomFor(size) {
		return false
	}
	d.merged = mergeFronts(d.merged[:0], s.front, d.moved)
	d.next.bytes += int64(len(d.merged)-len(s.front)) * pointBytes
	s.front = append(s.front[:0], d.merged...)
	return true
}

// Work counted for looking a state up, and for merging a point.
const stateWork, pointWork = 20, 1

func (d *dynamicProgram) hasRoomFor(points int) bool {
	const decisionBytes = 12
	scratch := int64(points+len(d.moved)+len(d.merged)) * pointBytes
	return d.holds(d.stage.bytes + d.next.bytes + int64(len(d.trail))*decisionBytes + scratch)
}

// onTimeBatches follows the trail back from a plan's last decision.
func (d *dynamicProgram) onTimeBatches(last decision) [][]int {
	var decisions []decision
	for ; last.choice != start; last = d.trail[last.previous] {
		decisions = append(decisions, last)
	}
	var batches [][]int
	for _, step := range slices.Backward(decisions) {
		if step.choice == opens {
			batches = append(batches, nil)
		}
		if step.choice != goesLate {
			batches[len(batches)-1] = append(batches[len(batches)-1], int(step.order))
		}
	}
	return batches
}
