package label

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/sweep/trail"
)

// Label is a partial plan. Its key, held by its group, says where each customer stands.
type Label struct {
	Time, Cost int64
	Bound      float64    // no plan through it costs less
	Trail      trail.Link // the batches before its last move
	Move       trail.Link // the batch of its last move, if that opened one
}

// Dominance keeps, of labels with one key, those that no other matches in both
// time and cost. That is safe because the same orders remain for all of them,
// and whatever can follow a label can follow an earlier one at the same cost.
type Dominance struct {
	bands  []band
	sorted []Label
}

// band is a range of times.
type band struct {
	cost int64
	at   int
}

// Front returns the front of labels, by time, in labels' own memory.
func (f *Dominance) Front(labels []Label) []Label {
	if len(labels) < 2 {
		return labels
	}
	kept := labels[:0]
	for _, n := range f.byTime(labels) {
		last := len(kept) - 1
		switch {
		case last >= 0 && n.Cost >= kept[last].Cost:
		case last >= 0 && n.Time == kept[last].Time:
			kept[last] = n
		default:
			kept = append(kept, n)
		}
	}
	return kept
}

// byTime sorts the labels, and may leave out some that are not on the front.
func (f *Dominance) byTime(labels []Label) []Label {
	if len(labels) <= fewLabels {
		return sortedByTime(labels)
	}
	earliest, latest := labels[0].Time, labels[0].Time
	for i := range labels {
		earliest, latest = min(earliest, labels[i].Time), max(latest, labels[i].Time)
	}
	// The times are cut into about as many bands as there are labels.
	shift := bits.Len64(uint64(latest-earliest) / uint64(2*len(labels)))
	f.bands = scratch.Resized(f.bands, int((latest-earliest)>>shift)+1)
	for i := range f.bands {
		f.bands[i] = band{cost: math.MaxInt64}
	}
	for i := range labels {
		b := &f.bands[(labels[i].Time-earliest)>>shift]
		b.cost = min(b.cost, labels[i].Cost)
	}
	// A label must be cheaper than all in earlier bands; if a band is a single
	// time, it must also be that band's cheapest.
	least := int64(math.MaxInt64)
	for i, b := range f.bands {
		f.bands[i].cost, least = least-1, min(least, b.cost)
		if shift == 0 {
			f.bands[i].cost = min(f.bands[i].cost, b.cost)
		}
	}
	kept := labels[:0]
	for _, n := range labels {
		if b := &f.bands[(n.Time-earliest)>>shift]; n.Cost <= b.cost {
			b.at, kept = b.at+1, append(kept, n)
		}
	}
	at, fullest := 0, 0
	for i, b := range f.bands {
		f.bands[i].at, at, fullest = at, at+b.at, max(fullest, b.at)
	}
	f.sorted = scratch.Resized(f.sorted, len(kept))
	for _, n := range kept {
		b := &f.bands[(n.Time-earliest)>>shift]
		f.sorted[b.at], b.at = n, b.at+1
	}
	if shift > 0 && fullest > 4*fewLabels {
		slices.SortFunc(f.sorted, func(a, b Label) int { return cmp.Compare(a.Time, b.Time) })
	}
	return sortedByTime(f.sorted)
}

const fewLabels = 16

// sortedByTime is an insertion sort, for labels that are few or nearly sorted.
func sortedByTime(labels []Label) []Label {
	for i := 1; i < len(labels); i++ {
		n, j := labels[i], i
		for ; j > 0 && labels[j-1].Time > n.Time; j-- {
			labels[j] = labels[j-1]
		}
		labels[j] = n
	}
	return labels
}
