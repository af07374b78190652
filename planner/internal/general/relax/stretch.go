package relax

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// stretched bounds the gain of a party's batches in a slot anew, if their work does not fit into it.
//
// So far each order was priced as if it were the last. But together they take one stretch of time,
// which reaches back into dearer slots, and not beyond the machine's start. For any rate, such a
// stretch costs at least its length at that rate, less a rebate: all that the time up to the slot's
// end is cheaper than the rate. Any rate is safe, and so is the lower of the two bounds.
// An order without a gain at its own least price adds nothing, and stays out.
func (d *dual) stretched(g *group, slot int, delivery, truck float64, plain loading) loading {
	line, other := g.line, plain.trucks*float64(g.setup)+plain.changeovers
	time := other
	for _, p := range d.picks {
		time += p.part * float64(p.work+p.lead)
	}
	if time <= float64(line.Ends[slot+1]-line.Ends[slot]) {
		return plain
	}
	low := line.views[0].low
	d.spare = append(d.spare[:0], d.picks...)
	for i := range d.picks {
		p := &d.picks[i]
		p.gain, p.ratio = p.reward.amount-p.penalty[slot-p.first]-p.share*low[slot], math.Inf(1)
		if time := p.work + p.lead; time > 0 {
			p.ratio = p.gain / float64(time)
		}
	}
	slices.SortFunc(d.picks, func(a, b pick) int { return cmp.Compare(b.ratio, a.ratio) })
	d.steps += 6*len(d.picks)*bits.Len(uint(len(d.picks))) + 2*slot
	rate := d.marginalRate(line, slot, other)
	var rebate float64
	for i := slot; i >= 0 && low[i] < rate; i-- {
		rebate += (rate - low[i]) * float64(line.Ends[i+1]-line.Ends[i])
	}
	d.picks = slices.DeleteFunc(d.picks, func(p pick) bool { return p.ratio < rate })
	for i := range d.picks {
		p := &d.picks[i]
		p.gain, p.part = max(0, p.gain-rate*float64(p.work+p.lead)), 1
	}
	best := d.load(g, rate, delivery+rate*float64(g.setup), rebate, truck)
	if best.gain >= plain.gain {
		d.picks, d.spare = d.spare, d.picks
		return plain
	}
	best.stretched, d.size = true, d.size+rebate
	return best
}

// marginalRate lays out the picks backward from the end of a slot, after some other time, for as long as they
// gain more than the time costs. It returns the rate at which that ends, and limits the last pick to what fits.
func (d *dual) marginalRate(line *Line, slot int, other float64) float64 {
	low := line.views[0].low
	room := float64(line.Ends[slot+1]-line.Ends[slot]) - other
	for i := range d.picks {
		p := &d.picks[i]
		time := float64(p.work + p.lead)
		if p.ratio <= low[slot] {
			break
		}
		for room < time && slot > 0 && low[slot-1] < p.ratio {
			slot--
			room += float64(line.Ends[slot+1] - line.Ends[slot])
		}
		if room < time && !math.IsInf(p.ratio, 1) {
			p.most = max(0, room) / time
			return p.ratio
		}
		room -= time
	}
	return low[slot]
}
