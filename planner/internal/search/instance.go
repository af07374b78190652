package search

import (
	"cmp"
	"math"
	"slices"

	"batchplan/planner/internal/model"
)

// instance is a problem laid out for the search. The improvement step builds
// small ones for parts of a plan, and reuses their memory.
type instance struct {
	customers []customer
	slots     []slot  // by customer, then due time; each customer's end with an empty slot
	orders    []order // by slot
	rates     []rate  // per order
	dues      []int64 // the distinct due times, ascending; a "level" is an index into it
	turns     []int32 // the slots in due order, as the sweep visits them
	dearest   int64   // more than any plan costs
	hopeless  bool    // some promised order cannot be on time even if made first
}

type customer struct {
	setup, delivery int64
	lateDelivery    int64 // for the late batch; zero if that is already paid for
	mayRide         bool  // late orders may ride in the last batch instead
	first, end      int32 // slots; slots[end] is the empty one
}

// slot is the orders of one customer with one due time.
type slot struct {
	first, end  int32 // orders
	customer    int32
	level, turn int32
	due         int64
	processing  int64
	penalty     int64
	remaining   int64 // processing of this slot and the customer's later ones
	longest     int64 // the most processing in one of those slots
	promised    bool  // some order in it is
	overdue     bool  // its orders cannot be on time, so no batch opens here
}

type order struct {
	processing, penalty, due int64
	promised                 bool
	single                   bool  // in a part: it can only join a batch that is there anyway
	id                       int32 // its index in the problem or instance it came from
	slot                     int32
}

// rate is an order as the prices see it. A promised order has an infinite penalty.
type rate struct{ processing, penalty float64 }

var infinity = math.Inf(1)

// newInstance lays out p, leaving out the customers without orders.
func newInstance(p *model.Problem) *instance {
	ordersOf := make([][]order, len(p.Customers))
	for j, o := range p.Orders {
		ordersOf[o.Customer] = append(ordersOf[o.Customer],
			order{processing: o.Processing, penalty: o.Penalty, due: o.Due, promised: o.Promised, id: int32(j)})
	}
	in := &instance{}
	for k, c := range p.Customers {
		in.add(customer{setup: c.Setup, delivery: c.Delivery, lateDelivery: c.Delivery, mayRide: p.Rule == model.Shared}, ordersOf[k])
	}
	in.index()
	return in
}

func (in *instance) reset() {
	*in = instance{
		customers: in.customers[:0], slots: in.slots[:0], orders: in.orders[:0],
		rates: in.rates[:0], dues: in.dues[:0], turns: in.turns[:0],
	}
}

// add appends a customer with these orders, which it reorders.
func (in *instance) add(c customer, orders []order) {
	if len(orders) == 0 {
		return
	}
	for i, o := range orders {
		if o.due < c.setup+o.processing {
			orders[i].due = -1
			in.hopeless = in.hopeless || o.promised
		}
	}
	slices.SortFunc(orders, func(a, b order) int { return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.id, b.id)) })
	// Riding only saves the late batch's delivery, and takes machine time.
	c.mayRide = c.mayRide && c.lateDelivery > 0
	c.first = int32(len(in.slots))
	empty := func() slot {
		return slot{first: int32(len(in.orders)), end: int32(len(in.orders)), customer: int32(len(in.customers))}
	}
	for i, o := range orders {
		if i == 0 || o.due != orders[i-1].due {
			in.slots = append(in.slots, empty())
		}
		s := &in.slots[len(in.slots)-1]
		s.end++
		s.due, s.overdue = max(o.due, 0), o.due < 0
		s.processing += o.processing
		s.penalty += o.penalty
		in.dearest += o.penalty + max(c.delivery, c.lateDelivery)
		r := rate{float64(o.processing), float64(o.penalty)}
		if o.promised {
			s.promised, r.penalty = true, infinity
		}
		o.slot = int32(len(in.slots) - 1)
		in.orders, in.rates = append(in.orders, o), append(in.rates, r)
	}
	c.end = int32(len(in.slots))
	in.slots = append(in.slots, empty())
	for a := c.end - 1; a >= c.first; a-- {
		in.slots[a].remaining = in.slots[a].processing + in.slots[a+1].remaining
		in.slots[a].longest = max(in.slots[a].processing, in.slots[a+1].longest)
	}
	in.customers = append(in.customers, c)
}

// index numbers the turns and levels, once all customers are added.
func (in *instance) index() {
	in.dearest++
	for a, s := range in.slots {
		if s.first < s.end {
			in.turns = append(in.turns, int32(a))
		}
	}
	slices.SortFunc(in.turns, func(a, b int32) int {
		return cmp.Or(cmp.Compare(in.slots[a].due, in.slots[b].due), cmp.Compare(a, b))
	})
	for turn, a := range in.turns {
		s := &in.slots[a]
		if turn == 0 || s.due != in.dues[len(in.dues)-1] {
			in.dues = append(in.dues, s.due)
		}
		s.turn, s.level = int32(turn), int32(len(in.dues)-1)
	}
	for _, c := range in.customers {
		in.slots[c.end].turn, in.slots[c.end].level = int32(len(in.turns)), int32(len(in.dues))
	}
}

func (in *instance) ordersOf(c *customer) (first, end int32) {
	return in.slots[c.first].first, in.slots[c.end].first
}

func (in *instance) customerOf(order int32) *customer {
	return &in.customers[in.slots[in.orders[order].slot].customer]
}

// levelAt returns the level of a turn; past the last turn it is len(dues).
func (in *instance) levelAt(turn int32) int32 {
	if int(turn) == len(in.turns) {
		return int32(len(in.dues))
	}
	return in.slots[in.turns[turn]].level
}

// mode is what a customer has done about late orders so far.
type mode uint8

const (
	punctual mode = iota // none is late
	paid                 // the late batch is paid for, so more can join it
	riding               // the late ones wait to ride in the last batch
)

// place is how far one customer's orders are decided.
type place struct {
	slot    int32 // the first undecided one
	mode    mode
	carried int64 // processing time of the riders that wait
}

func (c *customer) start() place {
	if c.lateDelivery == 0 {
		return place{slot: c.first, mode: paid}
	}
	return place{slot: c.first}
}

// resized returns a slice of length n in s's memory if it fits, with any contents.
func resized[T any](s []T, n int) []T {
	return slices.Grow(s[:0], n)[:n]
}

// zeroed is resized with all elements zero.
func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}
