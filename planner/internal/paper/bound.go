package paper

import (
	"cmp"
	"slices"

	"batchplan/planner/internal/model"
)

// LowerBound returns the paper's lower bound (its section 4-3) before any
// order is decided: one delivery for each customer with orders, plus Moore's
// bound on the penalties. It holds under both rules.
func LowerBound(p *model.Problem) int64 { return newBook(p).rootBound() }

func (b *book) rootBound() int64 { return newRoot(b).lowerBound(newMooreBound(b)) }

// lowerBound never exceeds the cost of a leaf that the four branches reach from
// n. To what is spent it adds the least penalties, and a delivery for each
// customer whose undecided orders have neither an open nor a late batch to join.
// Correction: the paper's second case counts a late batch's delivery twice.
func (n *node) lowerBound(moore *mooreBound) int64 {
	bound, open := n.cost+moore.penalties(n.now, n.decided), n.openCustomer()
	for k, j := range n.pending {
		if j != none && k != open && !n.hasLate[k] {
			bound += n.customers[k].Delivery
		}
	}
	return bound
}

// mooreBound bounds the penalties of the undecided orders.
type mooreBound struct {
	orders    []model.Order
	byPenalty []int       // lightest first
	longest   heap[int64] // scratch: processing times of the orders kept so far
}

func newMooreBound(b *book) *mooreBound {
	m := &mooreBound{orders: b.orders, byPenalty: make([]int, len(b.orders))}
	m.longest.before = func(x, y int64) bool { return x > y }
	for j := range m.byPenalty {
		m.byPenalty[j] = j
	}
	slices.SortFunc(m.byPenalty, func(i, j int) int { return cmp.Compare(b.orders[i].Penalty, b.orders[j].Penalty) })
	return m
}

// penalties never exceeds what the undecided orders cost on a machine that is
// free from now: Moore's algorithm finds the fewest that must be late, and no
// set of that size weighs less than the lightest orders. Setups and waiting
// for a batch are left out; they can only make more orders late.
func (m *mooreBound) penalties(now int64, decided []bool) int64 {
	m.longest.items = m.longest.items[:0]
	late := 0
	for j := range m.orders {
		if decided[j] {
			continue
		}
		order := &m.orders[j]
		now += order.Processing
		m.longest.push(order.Processing)
		if now > order.Due {
			now -= m.longest.pop()
			late++
		}
	}
	var sum int64
	for i := 0; late > 0; i++ {
		if j := m.byPenalty[i]; !decided[j] {
			sum += m.orders[j].Penalty
			late--
		}
	}
	return sum
}
