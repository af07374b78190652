package search

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// node is a partial plan. Its key, held by its group, says where each customer stands.
type node struct {
	time, cost int64
	bound      float64 // no plan through it costs less
	trail      link    // the batches before its last move
	move       link    // the batch of its last move, if that opened one
}

// frontier keeps, of nodes with one key, those that no other matches in both
// time and cost. That is safe because the same orders remain for all of them,
// and whatever can follow a node can follow an earlier one at the same cost.
type frontier struct {
	bands  []band
	sorted []node
}

// band is a range of times.
type band struct {
	cost int64
	at   int
}

// of returns the front of nodes, by time, in nodes' own memory.
func (f *frontier) of(nodes []node) []node {
	if len(nodes) < 2 {
		return nodes
	}
	kept := nodes[:0]
	for _, n := range f.byTime(nodes) {
		last := len(kept) - 1
		switch {
		case last >= 0 && n.cost >= kept[last].cost:
		case last >= 0 && n.time == kept[last].time:
			kept[last] = n
		default:
			kept = append(kept, n)
		}
	}
	return kept
}

// byTime sorts the nodes, and may leave out some that are not on the front.
func (f *frontier) byTime(nodes []node) []node {
	if len(nodes) <= fewNodes {
		return sortedByTime(nodes)
	}
	earliest, latest := nodes[0].time, nodes[0].time
	for i := range nodes {
		earliest, latest = min(earliest, nodes[i].time), max(latest, nodes[i].time)
	}
	// The times are cut into about as many bands as there are nodes.
	shift := bits.Len64(uint64(latest-earliest) / uint64(2*len(nodes)))
	f.bands = resized(f.bands, int((latest-earliest)>>shift)+1)
	for i := range f.bands {
		f.bands[i] = band{cost: math.MaxInt64}
	}
	for i := range nodes {
		b := &f.bands[(nodes[i].time-earliest)>>shift]
		b.cost = min(b.cost, nodes[i].cost)
	}
	// A node must be cheaper than all in earlier bands; if a band is a single
	// time, it must also be that band's cheapest.
	least := int64(math.MaxInt64)
	for i, b := range f.bands {
		f.bands[i].cost, least = least-1, min(least, b.cost)
		if shift == 0 {
			f.bands[i].cost = min(f.bands[i].cost, b.cost)
		}
	}
	kept := nodes[:0]
	for _, n := range nodes {
		if b := &f.bands[(n.time-earliest)>>shift]; n.cost <= b.cost {
			b.at, kept = b.at+1, append(kept, n)
		}
	}
	at, fullest := 0, 0
	for i, b := range f.bands {
		f.bands[i].at, at, fullest = at, at+b.at, max(fullest, b.at)
	}
	f.sorted = resized(f.sorted, len(kept))
	for _, n := range kept {
		b := &f.bands[(n.time-earliest)>>shift]
		f.sorted[b.at], b.at = n, b.at+1
	}
	if shift > 0 && fullest > 4*fewNodes {
		slices.SortFunc(f.sorted, func(a, b node) int { return cmp.Compare(a.time, b.time) })
	}
	return sortedByTime(f.sorted)
}

const fewNodes = 16

// sortedByTime is an insertion sort, for nodes that are few or nearly sorted.
func sortedByTime(nodes []node) []node {
	for i := 1; i < len(nodes); i++ {
		n, j := nodes[i], i
		for ; j > 0 && nodes[j-1].time > n.time; j-- {
			nodes[j] = nodes[j-1]
		}
		nodes[j] = n
	}
	return nodes
}
