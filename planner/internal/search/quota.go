package search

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
