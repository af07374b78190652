package relax

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// loading is the best that a party can do in one slot of one machine.
type loading struct {
	gain        float64 // after the fees
	trucks      float64
	changeovers float64 // their time
	stretched   bool
}

// load bounds the gain of one or more batches of d.picks, and sets the part of each that they take.
// Each batch pays the fee, and changeovers cost that rate. The rebate is gained in any case.
//
// One batch gains no more than its truck holds, and no more than its best set of tools
// leaves after the changeovers. Several gain no more than their trucks hold together.
func (d *dual) load(g *group, rate, fee, rebate, truck float64) loading {
	var total, load float64
	for _, p := range d.picks {
		total, load = total+p.gain, load+float64(p.Load)
	}
	d.steps += 20 + 4*len(d.picks)
	room := math.Inf(1)
	one, several := loading{gain: total - fee, trucks: 1}, loading{gain: total - 2*fee, trucks: 2}
	if truck > 0 && load > truck {
		room = truck
		one.gain, several = d.byTrucks(room, fee)
	}
	one.gain, several.gain = one.gain+rebate, several.gain+rebate
	if g.tours != nil && one.gain > max(0, several.gain) {
		tools, gain := d.byTools(g.tours, rate)
		if gain += rebate - fee; gain < one.gain {
			if one.gain, one.changeovers = gain, g.tours[tools]; gain >= several.gain {
				for i := range d.picks {
					if p := &d.picks[i]; p.tool&^tools != 0 {
						p.part = 0
					}
				}
				return one
			}
		}
	}
	if several.gain > one.gain {
		one = several
	}
	d.fill(room * one.trucks)
	return one
}

// byTrucks sorts the picks by their gain per load, and returns the most that one truck and
// several gain if an order may be split (Dantzig's bound). Each further truck gains less.
func (d *dual) byTrucks(room, fee float64) (one float64, several loading) {
	for i := range d.picks {
		p := &d.picks[i]
		if p.ratio = math.Inf(1); p.Load > 0 {
			p.ratio = p.gain / float64(p.Load)
		}
	}
	slices.SortFunc(d.picks, func(a, b pick) int { return cmp.Compare(b.ratio, a.ratio) })
	d.steps += 6 * len(d.picks) * bits.Len(uint(len(d.picks)))
	var gain, load float64
	several.gain = math.Inf(-1)
	for trucks, next := 1.0, 0; ; trucks++ {
		for ; next < len(d.picks) && load+float64(d.picks[next].Load) <= trucks*room; next++ {
			gain, load = gain+d.picks[next].gain, load+float64(d.picks[next].Load)
		}
		net := gain - trucks*fee
		if next < len(d.picks) {
			net += d.picks[next].ratio * (trucks*room - load)
		}
		switch {
		case trucks == 1:
			one = net
		case net <= several.gain:
			return one, several
		default:
			several = loading{gain: net, trucks: trucks}
		}
	}
}

// fill takes the picks in their order until the room is used up.
func (d *dual) fill(room float64) {
	for i := range d.picks {
		p := &d.picks[i]
		if load := float64(p.Load); load > room {
			p.part, room = room/load, 0
		} else {
			room -= load
		}
	}
}

// byTools returns the set of tools that gains most after its changeovers at that price, and the gain.
func (d *dual) byTools(tours []float64, price float64) (best uint8, most float64) {
	var gains [mostTools + 2]float64 // the last is for orders without a tool
	var all uint8
	for _, p := range d.picks {
		gains[bits.TrailingZeros8(p.tool)] += p.gain
		all |= p.tool
	}
	for set := -all & all; set != 0; set = (set - all) & all {
		d.sums[set] = d.sums[set&(set-1)] + gains[bits.TrailingZeros8(set)]
		if gain := d.sums[set] - price*tours[set]; gain > most {
			best, most = set, gain
		}
	}
	d.steps += 2 << bits.OnesCount8(all)
	return best, most + gains[len(gains)-1]
}
