package advice

import (
	"math"
	"slices"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
)

const (
	mostMachinesTried = 3
	mostEjections     = 30
	// After this many ejections, an order that makes all the room that is lacking is preferred at any price.
	thriftyEjections = 3
	// Orders are ejected from among this many before the batch that lacks room.
	ejectionWindow = 400
)

// insert prices the order without a search. It goes into its customer's last batch
// that is early enough, or into one of its own, and other orders make room.
func (a *attempt) insert() {
	j, home := a.order, a.places[a.order]
	if home.fixed {
		return
	}
	rest := slices.Clone(a.plan)
	batches := rest[home.machine]
	rest[home.machine] = slices.Concat(batches[:home.batch], timing.Without(batches[home.batch], j), batches[home.batch+1:])
	alone, tried := shop.Batch{Customer: a.Orders[j].Customer, Orders: []int{j}}, 0
	for _, option := range a.Orders[j].Options {
		m, l := option.Machine, a.lines[option.Machine]
		// The order's own batch is too late, so those before it have their old times.
		end := len(l.Batches)
		if m == home.machine {
			end = home.batch
		}
		own, host := -1, -1
		for b := l.Fixed; b <= end && l.Before(b).Time <= option.Deadline; b++ {
			if l.Make(l.Before(b), alone).End.Time <= option.Deadline {
				own = b
			}
			if b < end && l.Batches[b].Customer == alone.Customer && !l.Batches[b].Late && l.Fits(l.Batches[b], j) &&
				l.Make(l.Before(b), timing.With(l.Batches[b], j)).End.Time <= option.Deadline {
				host = b
			}
			a.used += 2 * workPerLook
		}
		if own >= 0 {
			a.makeRoom(rest, l, slices.Insert(slices.Clone(rest[m]), own, alone))
		}
		if host >= 0 {
			a.makeRoom(rest, l, slices.Replace(slices.Clone(rest[m]), host, host+1, timing.With(rest[m][host], j)))
		}
		if tried += min(max(own, host)+1, 1); tried == mostMachinesTried {
			return
		}
	}
}

// makeRoom offers a plan with these batches on a machine, and then the one in
// which just enough orders have gone to the end for no other to turn late.
func (a *attempt) makeRoom(plan shop.Plan, l *timing.Line, crowded []shop.Batch) {
	offer := func(batches []shop.Batch) { a.offer(slices.Replace(slices.Clone(plan), l.Index, l.Index+1, batches)) }
	var ejected []ejection
	batches := crowded
	for b, lacking := a.firstHarm(l, batches, nil); b >= 0; b, lacking = a.firstHarm(l, batches, ejected) {
		if len(ejected) == 0 && !a.Separate {
			offer(batches)
		}
		tails := a.tails(batches, b)
		j := a.cheapestToEject(l, batches[:b+1], lacking, tails, len(ejected) >= thriftyEjections)
		if j < 0 || len(ejected) == mostEjections {
			return
		}
		ejected = append(ejected, ejection{j, b})
		batches = a.eject(l, batches, ejected[len(ejected)-1:])
	}
	// A later ejection may have made an earlier one needless.
	for i := len(ejected) - 2; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(ejected), i, i+1)
		if spared := a.eject(l, crowded, fewer); !a.harms(l, spared, fewer) {
			ejected, batches = fewer, spared
		}
	}
	offer(batches)
}

// ejection sends an order to the end, behind the batch that lacked room.
type ejection struct{ order, behind int }

func (a *attempt) eject(l *timing.Line, batches []shop.Batch, ejections []ejection) []shop.Batch {
	batches = slices.Clone(batches)
	for _, e := range ejections {
		j, customer := e.order, a.Orders[e.order].Customer
		from := slices.IndexFunc(batches, func(b shop.Batch) bool { return b.Customer == customer && slices.Contains(b.Orders, j) })
		tail := len(batches) - 1
		for tail > max(e.behind, from) && (batches[tail].Customer != customer || !a.takesLate(batches[tail])) {
			tail--
		}
		if tail > max(e.behind, from) && l.Fits(batches[tail], j) {
			batches[tail] = timing.With(batches[tail], j)
		} else {
			batches = append(batches, shop.Batch{Customer: customer, Orders: []int{j}, Late: a.Separate})
		}
		batches = slices.Replace(batches, from, from+1, timing.Without(batches[from], j)...)
		a.used += int64(len(batches)) * workPerLook
	}
	return batches
}

func (a *attempt) takesLate(batch shop.Batch) bool {
	return batch.Late || !a.Separate && a.count.Charged[batch.Orders[0]]
}

func (a *attempt) harms(l *timing.Line, batches []shop.Batch, ejected []ejection) bool {
	b, _ := a.firstHarm(l, batches, ejected)
	return b >= 0
}

// firstHarm returns the first batch in which an order turns late, and by how much; or -1.
func (a *attempt) firstHarm(l *timing.Line, batches []shop.Batch, ejected []ejection) (b int, lacking int64) {
	now := timing.Fresh
	for b, batch := range batches {
		now = l.Make(now, batch).End
		a.used += int64(len(batch.Orders)) * workPerLook
		for _, j := range batch.Orders {
			if by := now.Time - l.Option(j).Deadline; by > lacking && (j == a.order || !a.count.Charged[j]) &&
				!slices.ContainsFunc(ejected, func(e ejection) bool { return e.order == j }) {
				lacking = by
			}
		}
		if lacking > 0 {
			return b, lacking
		}
	}
	return -1, 0
}

// tails returns the customers with a batch after batch b in which late orders can ride.
func (a *attempt) tails(batches []shop.Batch, b int) map[int]bool {
	tails := map[int]bool{}
	for _, batch := range batches[b+1:] {
		if a.takesLate(batch) {
			tails[batch.Customer] = true
		}
	}
	a.used += int64(len(batches)-b) * workPerLook
	return tails
}

// cheapestToEject returns the order that makes room at the least price for its time, or -1.
func (a *attempt) cheapestToEject(l *timing.Line, batches []shop.Batch, lacking int64, tails map[int]bool, atOnce bool) int {
	best, enough, looked, end := math.Inf(1), false, 0, l.Before(len(l.Batches)).Time
	order := -1
	for b := len(batches) - 1; b >= l.Fixed && looked < ejectionWindow; b-- {
		customer := a.Customers[batches[b].Customer]
		hasTail := tails[batches[b].Customer]
		looked += len(batches[b].Orders)
		for _, j := range batches[b].Orders {
			price, room := l.Rates(j, end), l.Option(j).Processing
			if !a.count.Charged[j] {
				price += a.Orders[j].Penalty
			}
			if !hasTail {
				price += customer.Delivery
			}
			if len(batches[b].Orders) == 1 {
				price, room = price-customer.Delivery, room+customer.Setup
			}
			if j == a.order || a.Orders[j].Promised || room == 0 {
				continue
			}
			ratio, suffices := float64(price)/float64(min(room, lacking)), atOnce && room >= lacking
			if suffices && !enough || suffices == enough && ratio < best {
				best, enough, order = ratio, suffices, j
			}
		}
	}
	a.used += int64(looked) * workPerLook
	return order
}
