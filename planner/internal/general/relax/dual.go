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
	fellows  int     // the orders there

	momentum
}

// dual computes the bound for given prices and rewards, and the relaxed plan that attains it.
type dual struct {
	*Model
	rewards [][]reward // by party and member; none for an order that leaves alone
	steps   int        // counted work

	// The relaxed plan takes a choice only in part if it wins by less than this share of its price or fee.
	// Otherwise all orders would flock to the cheapest of some like machines. The bound is not blurred.
	blur float64

	gains  []float64 // by slot and item of one group: the reward less the order's cost
	totals []float64 // by slot: the sum of the positive gains
	picks  []pick
	places []place
	visits []visit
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
		d.useOnce(rewards)
	}
	if math.IsInf(value, 1) {
		return value
	}
	return value - size*d.rounding(slots)
}

// Overbooked reports whether the promised orders need time that is worth more than all there
// is, at the present prices. Then no plan keeps the promises. The margin is that of dual.value.
func (m *Model) Overbooked() bool {
	var need, worth float64
	slots := 0
	for i := range m.Lines {
		line := &m.Lines[i]
		worth, slots = worth+line.Worth(0, line.Start())+line.spared*line.price[0], max(slots, len(line.price))
	}
	for _, party := range m.Parties {
		least, setup := slices.Repeat([]float64{math.Inf(1)}, len(party.Orders)), math.Inf(1)
		for _, g := range party.groups {
			for _, it := range g.items {
				if slot, from, setupFrom := it.first+len(it.penalty)-1, 0, 0; slot >= it.first {
					least[it.member] = min(least[it.member], it.price(g.line, slot, &from))
					if it.Promised {
						setup = min(setup, g.line.charge(g.line.views[0], g.setup, slot, &setupFrom))
					}
				}
			}
		}
		for _, price := range least {
			need += price
		}
		if !math.IsInf(setup, 1) {
			need += setup
		}
	}
	return need*(1-m.rounding(slots)) > worth*(1+m.rounding(slots))
}

func (m *Model) rounding(slots int) float64 {
	return float64(slots+16) * float64(2*m.cells+len(m.Lines)+2) * 0x1p-52
}

// price returns the least price of an item's time if it is ready in a slot. See Line.charge.
func (it *item) price(line *Line, slot int, from *int) float64 {
	return line.charge(it.prices, it.work, slot, from) + (float64(it.lead)+it.share)*line.views[0].low[slot]
}

func (it *item) use(line *Line, slot int, times float64) {
	line.use(it.prices, it.work, slot, times)
	line.used[line.views[0].source[slot]] += times * (float64(it.lead) + it.share)
}

// place is where an order that leaves alone is best off on one machine.
type place struct {
	*group
	slot        int
	cost, price float64
}

// cheapest returns an order's best place on a machine, if that costs less than the limit.
func (d *dual) cheapest(g *group, limit float64) place {
	it, best, from := &g.items[0], place{cost: limit}, 0
	for i, penalty := range it.penalty {
		if penalty >= best.cost {
			break
		}
		if price := it.price(g.line, it.first+i, &from); penalty+price < best.cost {
			best = place{g, it.first + i, penalty + price, price}
		}
		d.steps += 3
	}
	return best
}

// alone returns the least cost of an order that is its party's only one.
func (d *dual) alone(party *Party) float64 {
	least, limit := math.Inf(1), math.Inf(1)
	d.places = d.places[:0]
	for i := range party.groups {
		if p := d.cheapest(&party.groups[i], limit); p.group != nil {
			if d.places = append(d.places, p); p.cost < least {
				least, limit = p.cost, math.Nextafter(p.cost+d.blur*p.price, math.Inf(1))
			}
		}
	}
	var sum float64
	for _, p := range d.places {
		sum += max(0, limit-p.cost)
	}
	for _, p := range d.places {
		if p.cost < limit {
			p.items[0].use(p.line, p.slot, (limit-p.cost)/sum)
		}
	}
	d.steps += 10 + 15*len(d.places)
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

// visit is an order in a batch of the relaxed plan.
type visit struct {
	*item
	slot int
	part float64
}

// useOnce counts the time of each of a party's orders once: spread over its batches if it joins
// too many, and made up at its home if too few. A reward follows the price at its home, so this
// is about the slope that the prices meet, and far steadier than the count of visits.
func (d *dual) useOnce(rewards []reward) {
	for _, v := range d.visits {
		v.use(&d.Lines[v.Machine], v.slot, v.part/max(1, rewards[v.member].joined))
	}
	for j := range rewards {
		if r := &rewards[j]; r.home != nil && r.joined < 1 {
			r.home.use(&d.Lines[r.home.Machine], r.homeSlot, 1-r.joined)
		}
	}
	d.visits = d.visits[:0]
}

// take enters d.picks in the relaxed plan.
func (d *dual) take(g *group, slot int, best loading, fee float64, rewards []reward) {
	open := min(1, best.gain/(d.blur*fee))
	g.line.use(g.line.views[0], g.setup, slot, open*best.trucks)
	g.line.used[g.line.views[0].source[slot]] += open * best.changeovers
	for _, p := range d.picks {
		if p.part == 0 {
			continue
		}
		d.visits = append(d.visits, visit{p.item, slot, open * p.part})
		r := &rewards[p.member]
		if r.joined += open * p.part; p.gain > r.homeGain {
			r.home, r.homeSlot, r.homeGain, r.fee, r.fellows = p.item, slot, p.gain, fee, len(d.picks)
		}
	}
	d.steps += 10 * len(d.picks)
}
