package relax

import "math"

// reward is what an order gets for joining a batch.
type reward struct {
	amount float64
	joined float64 // how many batches it joins in the relaxed plan

	// Its home is the batch in which it gained most, when it last joined any.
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
	stretch bool       // see dual.stretched
	steps   int        // counted work
	size    float64    // of all that the bound adds up

	// The relaxed plan takes a choice only in part if it wins by less than this share of its price or fee.
	// Otherwise all orders would flock to the cheapest of some like machines. The bound is not blurred.
	blur float64

	gains        []float64 // by slot and item of one group: the reward less the order's cost
	totals       []float64 // by slot: the sum of the positive gains
	picks, spare []pick
	places       []place
	visits       []visit
	sums         [1 << mostTools]float64
}

// value returns the bound, less a margin for rounding, and fills in Line.used and reward.joined.
func (d *dual) value() float64 {
	var value float64
	d.size = 0
	add := func(amount float64) { value, d.size = value+amount, d.size+math.Abs(amount) }
	for i := range d.Lines {
		line := &d.Lines[i]
		line.reprice()
		clear(line.used)
		line.used[0] -= line.spared
		add(float64(line.Fixed))
		add(-line.worth())
		d.steps += (20 + line.released) * len(line.price)
	}
	for k := range d.Parties {
		party, rewards := &d.Parties[k], d.rewards[k]
		if rewards == nil {
			add(d.alone(party))
			continue
		}
		for j := range rewards {
			add(rewards[j].amount)
			rewards[j].joined, rewards[j].homeGain = 0, 0
		}
		for i := range party.groups {
			add(-d.batches(party, &party.groups[i], rewards))
		}
		d.useOnce(rewards)
	}
	if math.IsInf(value, 1) {
		return value
	}
	return value - d.size*d.rounding()
}

// rounding returns the most by which a bound errs, as a share of the size of all that it adds up.
//
// Times are subtracted as integers. Each number that is then added up is made of prices, rewards,
// and costs that are below a reward or part of the result, by a few operations and a sum over slots.
// It thus errs by less than (slots+16)·2⁻⁵² of the size, and there are at most two for each cell.
func (m *Model) rounding() float64 {
	slots := 0
	for i := range m.Lines {
		slots = max(slots, len(m.Lines[i].price))
	}
	return float64(slots+16) * float64(2*m.cells+len(m.Lines)+2) * 0x1p-52
}

// price returns the least price of an item's time if it is ready in a slot. See Line.charge.
func (it *item) price(line *Line, slot int, from *int) float64 {
	return line.charge(it.prices, it.work, slot, from) + (float64(it.lead)+it.share)*line.views[0].low[slot]
}

func (it *item) use(line *Line, slot int, times float64) {
	line.use(it.prices, it.work, 0, slot, times)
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
