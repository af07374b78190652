package relax

import (
	"math"
	"slices"

	"batchplan/planner/internal/work"
)

// A step moves each price and reward by up to its pace times its own size.
const (
	firstPace = 0.3    // reaches prices of any size within a few dozen steps
	cooling   = 0.0133 // the part of its pace that a climb ends with
	restart   = 0.25   // the part of the last climb's first pace that the next begins with
	blurring  = 3      // dual.blur, in paces
	memory    = 0.8    // the weight of earlier slopes
)

// Ascent looks for the prices and rewards that give the highest bound, by a subgradient method.
type Ascent struct {
	dual
	best       float64
	bestPrices [][]float64

	direct, summed [][]momentum // by machine and slot
	changes        [][]float64
	guess          float64 // at a price, for the first steps from zero

	left         int // steps of this climb
	pace, shrink float64
	climbs       int
}

// momentum smooths one coordinate of the subgradient.
type momentum struct{ mean, square float64 }

// next returns the recent mean slope as a part of its recent size, which is -1 to 1.
func (m *momentum) next(slope float64) float64 {
	m.mean += (1 - memory) * (slope - m.mean)
	m.square += (1 - memory) * (slope*slope - m.square)
	if m.square < 1e-30 {
		*m = momentum{}
		return 0
	}
	return m.mean / math.Sqrt(m.square)
}

// NewAscent returns an ascent that changes the prices of m. With stretch, it counts that a batch's orders
// cannot all come last. That gives the higher bound, but worse prices for a Menu, which does not count it.
func NewAscent(m *Model, stretch bool) *Ascent {
	a := &Ascent{dual: dual{Model: m, stretch: stretch, rewards: make([][]reward, len(m.Parties))}, best: math.Inf(-1)}
	for i := range m.Lines {
		line := &m.Lines[i]
		slots := len(line.price)
		a.bestPrices, a.changes = append(a.bestPrices, make([]float64, slots)), append(a.changes, make([]float64, slots))
		a.direct, a.summed = append(a.direct, make([]momentum, slots)), append(a.summed, make([]momentum, slots))
	}
	a.guess = m.guessPrice()
	for k := range m.Parties {
		if party := &m.Parties[k]; len(party.Orders) > 1 {
			a.rewards[k] = a.firstRewards(party)
		}
	}
	return a
}

// guessPrice returns the median of what orders can lose for each unit of their time. A mean would follow one vast penalty.
func (m *Model) guessPrice() float64 {
	var ratios []float64
	for _, party := range m.Parties {
		delivery := float64(m.Table.Problem.Customers[party.Customer].Delivery) / float64(len(party.Orders))
		for _, g := range party.groups {
			for _, it := range g.items {
				loss := float64(it.At(g.line.horizon)) + delivery
				if it.Promised {
					loss += float64(m.Unit)
				}
				if time := it.work + it.lead + g.setup; loss > 0 && time > 0 {
					ratios = append(ratios, loss/float64(time))
				}
			}
		}
	}
	if len(ratios) == 0 {
		return 0
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// firstRewards gives each order its least cost, and an equal part of one delivery.
func (a *Ascent) firstRewards(party *Party) []reward {
	rewards := make([]reward, len(party.Orders))
	delivery := float64(a.Table.Problem.Customers[party.Customer].Delivery)
	for _, g := range party.groups {
		for i := range g.items {
			it := &g.items[i]
			if r := &rewards[it.member]; len(it.penalty) > 0 && (r.home == nil || it.penalty[0] < r.home.penalty[0]) {
				*r = reward{amount: it.penalty[0] + delivery/float64(len(rewards)), home: it, homeSlot: it.first, fee: delivery, fellows: len(rewards)}
			}
		}
	}
	return rewards
}

// Bound returns the best bound so far.
func (a *Ascent) Bound() int64 { return a.RoundUp(a.best) }

// Begin starts a climb of that many steps, from where the last one ended.
func (a *Ascent) Begin(steps int) {
	a.left, a.pace = steps, firstPace*math.Pow(restart, float64(a.climbs))
	a.shrink = math.Pow(cooling, 1/float64(steps))
	a.climbs++
}

// Climb goes on until the meter is spent or the bound reaches the goal. It reports
// whether the climb has ended, and then leaves the model at the best prices.
func (a *Ascent) Climb(meter *work.Meter, goal int64) bool {
	for ; a.left > 0 && a.Bound() < goal; a.left-- {
		if meter.Spent() {
			return false
		}
		a.blur = blurring * a.pace
		if value := a.value(); value > a.best {
			a.best = value
			for i := range a.Lines {
				copy(a.bestPrices[i], a.Lines[i].price)
			}
		}
		a.step()
		a.pace *= a.shrink
		meter.Add(a.steps)
		a.steps = 0
	}
	for i := range a.Lines {
		for slot, price := range a.bestPrices[i] {
			a.changes[i][slot] = price - a.Lines[i].price[slot]
		}
		copy(a.Lines[i].price, a.bestPrices[i])
		a.Lines[i].reprice()
	}
	a.moveRewards(0)
	return true
}

func (a *Ascent) step() {
	for i := range a.Lines {
		a.movePrices(i)
	}
	a.moveRewards(a.pace)
}

// movePrices raises a price for an overrun of its own slot, and for one of all the time up to any later slot.
func (a *Ascent) movePrices(machine int) {
	line, change := &a.Lines[machine], a.changes[machine]
	last := len(line.price) - 1
	var overrun float64
	for i := range last {
		over := line.used[i] - float64(line.Ends[i+1]-line.Ends[i])
		if overrun += over; line.price[i] == 0 && overrun < 0 {
			overrun = 0
		}
		change[i], line.used[i] = a.summed[machine][i].next(overrun), a.direct[machine][i].next(over)
	}
	var later float64
	spread, level := 1/math.Sqrt(float64(last)), 1.5*typical(line.price)+a.guess*a.pace
	for i := last - 1; i >= 0; i-- {
		size := a.pace * (line.price[i] + level)
		later += size * change[i] * spread * spread
		price := max(0, line.price[i]+later+size*line.used[i]*spread)
		change[i], line.price[i] = price-line.price[i], price
	}
}

// typical returns a mean of the positive prices that a few vast ones do not sway.
func typical(prices []float64) float64 {
	var roots, count float64
	for _, price := range prices {
		if price > 0 {
			roots, count = roots+math.Sqrt(price), count+1
		}
	}
	mean := roots / max(count, 1)
	return mean * mean
}

// moveRewards lets a reward follow the price at its home, so that a new price does not by itself
// throw the order out. It also takes off what an order gains at its home
// beyond the whole fee, which cannot raise the bound.
func (a *Ascent) moveRewards(pace float64) {
	for _, rewards := range a.rewards {
		for j := range rewards {
			r := &rewards[j]
			if r.home == nil {
				continue
			}
			work := float64(r.home.work)
			follow := work * a.changes[r.home.Machine][r.home.prices.source[r.homeSlot]]
			if r.joined > 1 {
				follow = min(follow, 0) // or it would climb with each machine that is the cheapest in turn
			}
			scale := (r.fee + 0.3*(r.amount+work*a.guess)) / math.Sqrt(float64(r.fellows))
			r.amount = max(0, r.amount-max(0, r.homeGain-r.fee)+follow+pace*scale*r.next(1-r.joined))
			r.homeGain = 0
		}
		a.steps += 10 * len(rewards)
	}
}
