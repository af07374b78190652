package scratch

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

// Quota lets exactly the n least of some values pass, ties in the order asked.
type Quota struct {
	Limit float64
	Ties  int
}

// QuotaOf returns the quota for the n least values, of more than n. It reorders them.
func QuotaOf(values []float64, n int) Quota {
	limit, below := nthLeast(values, n)
	return Quota{Limit: limit, Ties: n - below}
}

// Admits reports whether a value passes. Ask once for each.
func (q *Quota) Admits(value float64) bool {
	if value == q.Limit && q.Ties > 0 {
		q.Ties--
		return true
	}
	return value < q.Limit
}
