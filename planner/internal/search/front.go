package search

import (
	"cmp"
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
	atTime []int32
	sorted []node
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

// byTime sorts the nodes, and may leave out the dearer of those with one time.
func (f *frontier) byTime(nodes []node) []node {
	const few = 12
	if len(nodes) <= few {
		for i := 1; i < len(nodes); i++ {
			n, j := nodes[i], i
			for ; j > 0 && nodes[j-1].time > n.time; j-- {
				nodes[j] = nodes[j-1]
			}
			nodes[j] = n
		}
		return nodes
	}
	earliest, latest := nodes[0].time, nodes[0].time
	for i := range nodes {
		earliest, latest = min(earliest, nodes[i].time), max(latest, nodes[i].time)
	}
	if latest-earliest > 32*int64(len(nodes)) {
		slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(a.time, b.time) })
		return nodes
	}
	// Times this dense are sorted faster by a table.
	f.atTime, f.sorted = zeroed(f.atTime, int(latest-earliest)+1), f.sorted[:0]
	for i := range nodes {
		if at := &f.atTime[nodes[i].time-earliest]; *at == 0 || nodes[i].cost < nodes[*at-1].cost {
			*at = int32(i + 1)
		}
	}
	for _, at := range f.atTime {
		if at != 0 {
			f.sorted = append(f.sorted, nodes[at-1])
		}
	}
	return f.sorted
}

// nthLeast returns the value that would stand at index n if values were
// sorted, and how many values are below it. It reorders them.
func nthLeast(values []float64, n int) (value float64, below int) {
	from, to := 0, len(values)
	for {
		a, b, c := values[from], values[(from+to)/2], values[to-1]
		pivot := max(min(a, b), min(max(a, b), c))
		less, more := from, to
		for i := from; i < more; {
			switch v := values[i]; {
			case v < pivot:
				values[i], values[less] = values[less], v
				less, i = less+1, i+1
			case v > pivot:
				more--
				values[i], values[more] = values[more], v
			default:
				i++
			}
		}
		switch {
		case n < less:
			to = less
		case n >= more:
			from = more
		default:
			return pivot, less
		}
	}
}

// quota lets exactly the n least of some values pass, ties in the order asked.
type quota struct {
	limit float64
	ties  int
}

func quotaOf(values []float64, n int) quota {
	limit, below := nthLeast(values, n)
	return quota{limit: limit, ties: n - below}
}

func (q *quota) admits(value float64) bool {
	if value == q.limit && q.ties > 0 {
		q.ties--
		return true
	}
	return value < q.limit
}
