package relax

import "slices"

// pick is an order that gains by joining a batch.
type pick struct {
	*item
	reward *reward
	gain   float64
	ratio  float64 // gain per load, or per time
	part   float64 // how much of it is taken
	most   float64 // the part for which there is time
}

// batches returns the most that a party gains by batches on one machine.
func (d *dual) batches(party *Party, g *group, rewards []reward) float64 {
	d.findGains(g, rewards)
	line, n, customer := g.line, len(g.items), d.Table.Problem.Customers[party.Customer]
	delivery, truck := float64(customer.Delivery), float64(customer.Truck)
	var sum float64
	from := 0
	for slot, total := range d.totals {
		if total <= delivery {
			continue
		}
		fee := delivery + line.charge(line.views[0], g.setup, slot, &from)
		if total <= fee {
			continue
		}
		d.picks, d.steps = d.picks[:0], d.steps+n
		for j, gain := range d.gains[slot*n : (slot+1)*n] {
			if it := &g.items[j]; gain > 0 {
				d.picks = append(d.picks, pick{item: it, reward: &rewards[it.member], gain: gain, part: 1, most: 1})
			}
		}
		best := d.load(g, line.views[0].low[slot], fee, 0, truck)
		if best.gain > 0 && d.stretch {
			best = d.stretched(g, slot, delivery, truck, best)
		}
		if best.gain > 0 {
			sum += best.gain
			d.take(g, slot, best, fee)
		}
	}
	return sum
}

func (d *dual) findGains(g *group, rewards []reward) {
	n, slots := len(g.items), len(g.line.price)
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
			slot := it.first + i
			if gain := amount - penalty - it.price(g.line, slot, &from); gain > 0 {
				d.gains[slot*n+j] = gain
				d.totals[slot] += gain
			}
			d.steps += 3
		}
	}
	d.steps += 20*n + slots
}

// visit is an order in a batch of the relaxed plan.
type visit struct {
	*item
	slot int
	part float64

	// In a stretched loading it takes that much time, with that much after it.
	stretched   bool
	time, after int64
}

// take enters d.picks in the relaxed plan.
func (d *dual) take(g *group, slot int, best loading, fee float64) {
	line, open := g.line, min(1, best.gain/(d.blur*fee))
	after := int64(best.trucks*float64(g.setup) + best.changeovers)
	if best.stretched {
		line.use(line.views[0], after, 0, slot, open)
	} else {
		line.use(line.views[0], g.setup, 0, slot, open*best.trucks)
		line.used[line.views[0].source[slot]] += open * best.changeovers
	}
	for _, p := range d.picks {
		part := min(p.part, p.most)
		if part == 0 {
			continue
		}
		v := visit{item: p.item, slot: slot, part: open * part}
		if best.stretched {
			v = visit{p.item, slot, open, true, int64(part * float64(p.work+p.lead)), after}
			after += v.time
		}
		d.visits = append(d.visits, v)
		r := p.reward
		if r.joined += open * part; p.gain >= r.homeGain {
			r.home, r.homeSlot, r.homeGain, r.fee, r.fellows = p.item, slot, p.gain, fee, len(d.picks)
		}
	}
	d.steps += 10 * len(d.picks)
}

// useOnce counts the time of each of a party's orders once: spread over its batches if it joins
// too many, and made up at its home if too few. A reward follows the price at its home, so this
// is about the slope that the prices meet, and far steadier than the count of visits.
func (d *dual) useOnce(rewards []reward) {
	for _, v := range d.visits {
		line, times := &d.Lines[v.Machine], v.part/max(1, rewards[v.member].joined)
		if v.stretched {
			line.use(line.views[0], v.time, v.after, v.slot, times)
			line.used[line.views[0].source[v.slot]] += times * v.share
		} else {
			v.use(line, v.slot, times)
		}
	}
	for j := range rewards {
		if r := &rewards[j]; r.home != nil && r.joined < 1 {
			r.home.use(&d.Lines[r.home.Machine], r.homeSlot, 1-r.joined)
		}
	}
	d.visits = d.visits[:0]
}
