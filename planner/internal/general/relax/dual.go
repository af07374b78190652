package relax

import (
	"math"
	"slices"
)

// reward is what an order gets for joining a batch.
type reward struct {
	amount float64
	joined float64 // how many batches it joins in the relaxed plan

	// Its home is the cheapest batch that it joined when it last joined any.
	home     *item
	homeSlot int
	homeGain float64
	fee      float64 // of its home

	momentum
}

// dual computes the bound for given prices and rewards, and the relaxed plan that attains it.
type dual struct {
	*Model
	rewards [][]reward // by party and member; none for an order that leaves alone
	steps   int        // counted work

	gains  []float64 // by slot and item of one group: the reward less the order's cost
	totals []float64 // by slot: the sum of the positive gains
	picks  []pick
	sums   [1 << mostTools]float64
}

// pick is an order that gains by joining a batch.
type pick struct {
	*item
	gain  float64
	ratio float64 // gain per load
	part  float64 // how much of it is taken
}

// value returns the bound, less a margin for rounding, and fills in Line.used and reward.joined.
//
// Every number that is added up is made of prices, rewards, and costs below a reward or
// within the result, by at most a few operations per slot. Each thus errs by less than
// (slots+16)·2⁻⁵² of their total size, and there are fewer such numbers than twice the cells.
func (d *dual) value() float64 {
	var value, size float64
	slots := 0
	for i := range d.Lines {
		line := &d.Lines[i]
		line.reprice()
		clear(line.used)
		line.used[0] -= line.spared
		worth := line.Worth(0, line.Start()) + line.spared*line.price[0]
		value, size = value+float64(line.Fixed)-worth, size+float64(line.Fixed)+worth
		slots = max(slots, len(line.price))
		d.steps += 20 * len(line.price)
	}
	for k := range d.Parties {
		party, rewards := &d.Parties[k], d.rewards[k]
		if rewards == nil {
			cost := d.alone(party)
			value, size = value+cost, size+cost
			continue
		}
		for j := range rewards {
			r := &rewards[j]
			value, size = value+r.amount, size+r.amount
			r.joined, r.homeGain = 0, 0
		}
		for i := range party.groups {
			gain := d.batches(party, &party.groups[i], rewards)
			value, size = value-gain, size+gain
		}
	}
	if math.IsInf(value, 1) {
		return value
	}
	return value - size*float64(slots+16)*float64(2*d.cells+len(d.Lines)+2)*0x1p-52
}

// price returns the least price of an item's time if it is ready in a slot. See Line.charge.
func (it *item) price(line *Line, slot int, from *int) float64 {
	return line.charge(it.prices, it.work, slot, from) + (float64(it.lead)+it.share)*line.views[0].low[slot]
}

func (it *item) use(line *Line, slot int, times float64) {
	line.use(it.prices, it.work, slot, times)
	line.used[line.views[0].source[slot]] += times * (float64(it.lead) + it.share)
}

// cheapest returns the machine and slot in which an order of a party pays least, and how much.
func (d *dual) cheapest(it *item, line *Line, least float64) (int, float64) {
	best, from := -1, 0
	for i, penalty := range it.penalty {
		if penalty >= least {
			break
		}
		if cost := penalty + it.price(line, it.first+i, &from); cost < least {
			best, least = it.first+i, cost
		}
		d.steps += 3
	}
	return best, least
}

// alone returns the least cost of an order that is its party's only one.
func (d *dual) alone(party *Party) float64 {
	var best *group
	bestSlot, least := 0, math.Inf(1)
	for i := range party.groups {
		g := &party.groups[i]
		if slot, cost := d.cheapest(&g.items[0], g.line, least); slot >= 0 {
			best, bestSlot, least = g, slot, cost
		}
	}
	if best != nil {
		best.items[0].use(best.line, bestSlot, 1)
	}
	d.steps += 20
	return least + float64(d.Table.Problem.Customers[party.Customer].Delivery)
}

// batches returns the most that a party gains by batches on one machine.
func (d *dual) batches(party *Party, g *group, rewards []reward) float64 {
	line, n := g.line, len(g.items)
	slots := len(line.price)
	d.gains, d.totals = slices.Grow(d.gains[:0], n*slots)[:n*slots], slices.Grow(d.totals[:0], slots)[:slots]
	clear(d.gains)
	clear(d.totals)
	for j := range g.items {
		it := &g.items[j]
		amount, from := rewards[it.member].amount, 0
		for i, penalty := range it.penalty {
			if penalty >= amount {
				break
			}
			if slot := it.first + i; amount-penalty > 0 {
				if gain := amount - penalty - it.price(line, slot, &from); gain > 0 {
					d.gains[slot*n+j] = gain
					d.totals[slot] += gain
				}
			}
			d.steps += 3
		}
	}
	d.steps += 20*n + slots
	customer := d.Table.Problem.Customers[party.Customer]
	var sum float64
	from := 0
	for slot, total := range d.totals {
		if total <= float64(customer.Delivery) {
			continue
		}
		fee := float64(customer.Delivery) + line.charge(line.views[0], g.setup, slot, &from)
		if total <= fee {
			continue
		}
		if best := d.load(g, slot, fee, customer.Truck); best.gain > 0 {
			sum += best.gain
			d.take(g, slot, best, fee, rewards)
		}
	}
	return sum
}

// take enters d.picks in the relaxed plan.
func (d *dual) take(g *group, slot int, best loading, fee float64, rewards []reward) {
	g.line.use(g.line.views[0], g.setup, slot, best.trucks)
	g.line.used[g.line.views[0].source[slot]] += best.changeovers
	for _, p := range d.picks {
		if p.part == 0 {
			continue
		}
		p.use(g.line, slot, p.part)
		r := &rewards[p.member]
		if r.joined += p.part; p.gain > r.homeGain {
			r.home, r.homeSlot, r.homeGain, r.fee = p.item, slot, p.gain, fee
		}
	}
	d.steps += 10 * len(d.picks)
}
