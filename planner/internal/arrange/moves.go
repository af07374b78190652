package arrange

import (
	"slices"

	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/timing"
)

// mostTries limits the places that are timed in full for one batch or order.
const mostTries = 6

// canDelay reports whether batch b can be that much later at no cost.
func (l line) canDelay(b int, delay int64) bool {
	step := &l.Steps[b]
	if l.Looked++; step.Slack < delay {
		return false
	}
	if step.Late == 0 || l.Day+l.Hour == 0 {
		return true
	}
	l.Looked += len(l.Batches[b].Orders)
	return l.Charge(l.Batches[b], step.End.Time+delay, false).Cost == step.Cost
}

// placesForLate returns the places before batch b, best first, where a batch of
// that length and with that many late orders seems to lower the lateness.
func (l line) placesForLate(b int, length int64, late int) (places []int) {
	var gain, best float64
	for to := b - 1; to >= l.floor && l.canDelay(to, length); to-- {
		passed := &l.Steps[to]
		gain += float64(passed.End.Time-l.Before(to).Time) * float64(late)
		if passed.Lateness > 0 {
			gain -= float64(length) * float64(passed.Late)
		}
		if gain > best {
			best, places = gain, append(places, to)
		}
	}
	slices.Reverse(places)
	// If the best places fail for a changeover or a wait, ever more distant ones are tried.
	var tries []int
	for i := 0; i < len(places); i = 2*i + 1 {
		tries = append(tries, places[i])
	}
	return tries
}

// placesThatSave returns the places before batch b where it could fill a wait or spare a changeover.
func (l line) placesThatSave(b int) (places []int) {
	first := l.Batches[b].Orders[0]
	family, release := l.Orders[first].Family, l.Option(first).Release
	changes := family != shop.NoFamily && l.Changeover(l.Before(b).Family, first) > 0
	for to := b - 1; to >= l.floor && len(places) < mostTries && l.Steps[to].End.Time > release; to-- {
		fills := l.Steps[to].Wait > 0 && release < l.Before(to).Time+l.Steps[to].Wait
		if l.Looked++; fills || changes && l.Before(to).Family == family && l.Steps[to].Changeovers > 0 {
			places = append(places, to)
		}
	}
	return places
}

// pullBatches moves batches forward, and reports whether it did.
func (l line) pullBatches() (changed bool) {
	idles := slices.ContainsFunc(l.Steps, func(s timing.Step) bool { return s.Wait > 0 || s.End.Family != shop.NoFamily })
	for b := l.floor + 1; b < len(l.Batches) && !l.tired(); b++ {
		var places []int
		if l.Steps[b].Lateness > 0 {
			// Its neighbour is tried in any case, since orders that are charged need not all be late.
			places = append(l.placesForLate(b, l.Length(b), l.Steps[b].Late), b-1)
		}
		if idles {
			places = append(places, l.placesThatSave(b)...)
		}
		changed = slices.ContainsFunc(places, func(to int) bool {
			return l.take(-1, to, b+1, slices.Concat(l.Batches[b:b+1], l.Batches[to:b])...)
		}) || changed
	}
	return changed
}

// pullLateOrders moves late orders into earlier batches of their customers, or into ones of their own if that is free.
func (l line) pullLateOrders() (changed bool) {
	for b := l.floor; b < len(l.Batches) && !l.Separate; b++ {
		for _, j := range l.Batches[b].Orders {
			if l.tired() || len(l.Batches[b].Orders) == 1 {
				break
			}
			if count := len(l.Batches); l.IsLate(b, j) && l.pullOrder(b, j) {
				changed, b = true, b+len(l.Batches)-count
			}
		}
	}
	return changed
}

func (l line) pullOrder(b, j int) bool {
	customer, rest, length := l.Batches[b].Customer, timing.Without(l.Batches[b], j), l.Option(j).Processing
	var hosts []int
	for to := b - 1; to >= l.floor && l.canDelay(to, length); to-- {
		if l.Batches[to].Customer == customer && l.Fits(l.Batches[to], j) {
			hosts = append(hosts, to)
		}
	}
	slices.Reverse(hosts)
	for _, to := range hosts[:min(len(hosts), mostTries)] {
		if l.take(-1, to, b+1, slices.Concat([]shop.Batch{timing.With(l.Batches[to], j)}, l.Batches[to+1:b], rest)...) {
			return true
		}
	}
	alone := []shop.Batch{{Customer: customer, Orders: []int{j}}}
	return l.Customers[customer].Delivery == 0 && slices.ContainsFunc(append(l.placesForLate(b, l.Customers[customer].Setup+length, 1), b), func(to int) bool {
		return l.take(-1, to, b+1, slices.Concat(alone, l.Batches[to:b], rest)...)
	})
}

// deferOnTimeOrders makes room for late work: an order that is on time in its customer's next batch too goes there.
func (l line) deferOnTimeOrders() {
	if timing.Total(l.Line).Lateness == 0 {
		return
	}
	next, following := make([]int, len(l.Batches)), map[int]int{}
	for b, batch := range slices.Backward(l.Batches) {
		if next[b] = following[batch.Customer]; !batch.Late {
			following[batch.Customer] = b
		}
	}
	for b := l.Fixed; b < len(l.Batches); b++ {
		for _, j := range slices.Backward(l.Batches[b].Orders) {
			to := next[b]
			if to == 0 || l.Batches[b].Late || len(l.Batches[b].Orders) == 1 || l.tired() {
				break
			}
			if l.Steps[to].End.Time <= l.Option(j).Deadline && l.Fits(l.Batches[to], j) {
				l.take(0, b, to+1, slices.Concat(timing.Without(l.Batches[b], j), l.Batches[b+1:to], []shop.Batch{timing.With(l.Batches[to], j)})...)
			}
		}
	}
}

// handOver gives late batches to other machines that can have them ready sooner.
func (l line) handOver(lines []line) (changed bool) {
	for b := len(l.Batches) - 1; b >= l.floor && !l.tired(); b-- {
		batch := l.Batches[b]
		options := l.Orders[batch.Orders[0]].Options
		if l.Steps[b].Lateness == 0 || len(options) == 1 {
			continue
		}
		leaving := l.Try(b, b+1).Score
		for _, option := range options {
			other := lines[option.Machine]
			if other.Index == l.Index || other.tired() || slices.ContainsFunc(batch.Orders, func(j int) bool { return other.Option(j) == nil }) {
				continue
			}
			run, end := other.Make(timing.Fresh, batch), len(other.Batches)
			places := append(other.placesForLate(end, run.End.Time-run.Wait, l.Steps[b].Late), end)
			if i := slices.IndexFunc(places, func(to int) bool { return leaving.Plus(1, other.Try(to, to, batch).Score).Compare(timing.Score{}) < 0 }); i >= 0 {
				other.Replace(places[i], places[i], batch)
				l.Replace(b, b+1)
				changed = true
				break
			}
		}
	}
	return changed
}
