// Package slotted lays a problem out by slots, and holds plans in that form.
//
// A slot is one customer's orders with one due time. Some cheapest plan runs its
// on-time batches in order of deadline, and cuts each customer's on-time orders
// into runs that are consecutive in due order (Steiner and Zhang 2009). So a
// batch is named by the slot at which it opens, whose due time is its deadline,
// and a plan is feasible if for every due time d
//
//	the lengths of the batches with a deadline up to d sum to at most d.
//
// Those conditions are all that ties the customers together.
package slotted

import (
	"cmp"
	"math"
	"slices"

	"batchplan/planner/internal/model"
)

// Instance is a problem laid out for the search. The improvement step builds
// small ones for parts of a plan, and reuses their memory.
type Instance struct {
	Customers []Customer
	Slots     []Slot  // by customer, then due time; each customer's end with an empty slot
	Orders    []Order // by slot
	Rates     []Rate  // per order
	Dues      []int64 // the distinct due times, ascending; a "level" is an index into it
	Turns     []int32 // the slots in due order, as the sweep visits them
	Dearest   int64   // more than any plan costs
	Hopeless  bool    // some promised order cannot be on time even if made first
}

// Customer is what a customer's batches take and cost, and where its slots are.
type Customer struct {
	Setup, Delivery int64
	LateDelivery    int64 // for the late batch; zero if that is already paid for
	MayRide         bool  // late orders may ride in the last batch instead
	First, End      int32 // slots; slots[end] is the empty one
}

// Slot is the orders of one customer with one due time.
type Slot struct {
	First, End  int32 // orders
	Customer    int32
	Level, Turn int32
	Due         int64
	Processing  int64
	Penalty     int64
	Remaining   int64 // processing of this slot and the customer's later ones
	Longest     int64 // the most processing in one of those slots
	Promised    bool  // some order in it is
	Overdue     bool  // its orders cannot be on time, so no batch opens here
}

// Order is an order in its slot. Its due time is -1 if it cannot be on time even if made first.
type Order struct {
	Processing, Penalty, Due int64
	Promised                 bool
	Single                   bool  // in a subproblem: it can only join a batch that is there anyway
	ID                       int32 // its index in the problem or instance it came from
	Slot                     int32
}

// Rate is an order as the prices see it. A promised order has an infinite penalty.
type Rate struct{ Processing, Penalty float64 }

var infinity = math.Inf(1)

// New lays out p, leaving out the customers without orders.
func New(p *model.Problem) *Instance {
	ordersOf := make([][]Order, len(p.Customers))
	for j, o := range p.Orders {
		ordersOf[o.Customer] = append(ordersOf[o.Customer],
			Order{Processing: o.Processing, Penalty: o.Penalty, Due: o.Due, Promised: o.Promised, ID: int32(j)})
	}
	in := &Instance{}
	for k, c := range p.Customers {
		in.Add(Customer{Setup: c.Setup, Delivery: c.Delivery, LateDelivery: c.Delivery, MayRide: p.Rule == model.Shared}, ordersOf[k])
	}
	in.Index()
	return in
}

// Reset empties the instance, to be built again with Add and Index.
func (in *Instance) Reset() {
	*in = Instance{
		Customers: in.Customers[:0], Slots: in.Slots[:0], Orders: in.Orders[:0],
		Rates: in.Rates[:0], Dues: in.Dues[:0], Turns: in.Turns[:0],
	}
}

// Add appends a customer with these orders, which it reorders.
func (in *Instance) Add(c Customer, orders []Order) {
	if len(orders) == 0 {
		return
	}
	for i, o := range orders {
		if o.Due < c.Setup+o.Processing {
			orders[i].Due = -1
			in.Hopeless = in.Hopeless || o.Promised
		}
	}
	slices.SortFunc(orders, func(a, b Order) int { return cmp.Or(cmp.Compare(a.Due, b.Due), cmp.Compare(a.ID, b.ID)) })
	// Riding only saves the late batch's delivery, and takes machine time.
	c.MayRide = c.MayRide && c.LateDelivery > 0
	c.First = int32(len(in.Slots))
	empty := func() Slot {
		return Slot{First: int32(len(in.Orders)), End: int32(len(in.Orders)), Customer: int32(len(in.Customers))}
	}
	for i, o := range orders {
		if i == 0 || o.Due != orders[i-1].Due {
			in.Slots = append(in.Slots, empty())
		}
		s := &in.Slots[len(in.Slots)-1]
		s.End++
		s.Due, s.Overdue = max(o.Due, 0), o.Due < 0
		s.Processing += o.Processing
		s.Penalty += o.Penalty
		in.Dearest += o.Penalty + max(c.Delivery, c.LateDelivery)
		r := Rate{float64(o.Processing), float64(o.Penalty)}
		if o.Promised {
			s.Promised, r.Penalty = true, infinity
		}
		o.Slot = int32(len(in.Slots) - 1)
		in.Orders, in.Rates = append(in.Orders, o), append(in.Rates, r)
	}
	c.End = int32(len(in.Slots))
	in.Slots = append(in.Slots, empty())
	for a := c.End - 1; a >= c.First; a-- {
		in.Slots[a].Remaining = in.Slots[a].Processing + in.Slots[a+1].Remaining
		in.Slots[a].Longest = max(in.Slots[a].Processing, in.Slots[a+1].Longest)
	}
	in.Customers = append(in.Customers, c)
}

// Index numbers the turns and levels, once all customers are added.
func (in *Instance) Index() {
	in.Dearest++
	for a, s := range in.Slots {
		if s.First < s.End {
			in.Turns = append(in.Turns, int32(a))
		}
	}
	slices.SortFunc(in.Turns, func(a, b int32) int {
		return cmp.Or(cmp.Compare(in.Slots[a].Due, in.Slots[b].Due), cmp.Compare(a, b))
	})
	for turn, a := range in.Turns {
		s := &in.Slots[a]
		if turn == 0 || s.Due != in.Dues[len(in.Dues)-1] {
			in.Dues = append(in.Dues, s.Due)
		}
		s.Turn, s.Level = int32(turn), int32(len(in.Dues)-1)
	}
	for _, c := range in.Customers {
		in.Slots[c.End].Turn, in.Slots[c.End].Level = int32(len(in.Turns)), int32(len(in.Dues))
	}
}

func (in *Instance) ordersOf(c *Customer) (first, end int32) {
	return in.Slots[c.First].First, in.Slots[c.End].First
}

func (in *Instance) customerOf(order int32) *Customer {
	return &in.Customers[in.Slots[in.Orders[order].Slot].Customer]
}

// LevelAt returns the level of a turn; past the last turn it is len(dues).
func (in *Instance) LevelAt(turn int32) int32 {
	if int(turn) == len(in.Turns) {
		return int32(len(in.Dues))
	}
	return in.Slots[in.Turns[turn]].Level
}

// Makes reports whether a batch takes an order when its time has that price.
func (o Rate) Makes(price float64) bool { return price*o.Processing <= o.Penalty }

// CeilingBelow is the highest bound of a label that can still beat that cost.
func CeilingBelow(cost int64) float64 {
	if ceiling := float64(cost - 1); int64(ceiling) >= cost-1 {
		return ceiling
	}
	return math.Nextafter(float64(cost-1), infinity)
}

// WholeBound turns a lower bound into a cost from zero to most. Costs are whole
// numbers, so it rounds up, after a step down in case the bound is a cost that
// was too large for a float.
func WholeBound(bound float64, most int64) int64 {
	if bound = math.Ceil(math.Nextafter(bound, 0)); !(bound > 0) {
		return 0
	}
	return min(int64(min(bound, math.MaxInt64-1024)), most)
}
