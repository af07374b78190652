package dynasearch

// descent is a sequence of jobs, and the tables of a step on it.
type descent struct {
	jobs   []job
	places []place // one more than the jobs
	work   int
}

// A move rearranges a stretch of jobs.
type move int8

const (
	stay     move = iota
	swap          // its ends
	postpone      // the first goes last
	advance       // the last goes first
)

// place sums up the jobs before it.
type place struct {
	time, paid int64
	rate       float64 // of the late ones
	least      int64   // what they pay after the best moves among them
	from       int     // where the last of those moves begins
	move       move
}

// The counted work of looking at a pair of jobs, and of pricing one job.
const pairWork, jobWork = 7, 2

// measure sums up the sequence, and returns its penalties.
func (d *descent) measure() int64 {
	for i, j := range d.jobs {
		before, at := &d.places[i], &d.places[i+1]
		at.time, at.rate = before.time+j.time, before.rate
		at.paid = before.paid + j.At(at.time)
		if at.time > j.Deadline {
			at.rate += j.rate
		}
	}
	return d.places[len(d.jobs)].paid
}

// step makes the best moves that do not overlap. Each leaves the jobs outside
// its stretch at their times, so their gains add up. It returns the penalties afterwards.
func (d *descent) step() (penalties int64, gained bool) {
	before, n := d.measure(), len(d.jobs)
	for end := 1; end <= n; end++ {
		d.choose(end)
	}
	for end := n; end > 0; end = d.places[end].from {
		stretch := d.jobs[d.places[end].from:end]
		first, last := stretch[0], stretch[len(stretch)-1]
		switch d.places[end].move {
		case stay:
		case swap:
			stretch[0], stretch[len(stretch)-1] = last, first
		case postpone:
			stretch[copy(stretch, stretch[1:])] = first
		case advance:
			copy(stretch[1:], stretch)
			stretch[0] = last
		}
	}
	d.work += pairWork * n * n / 2
	return d.places[n].least, d.places[n].least < before
}

// choose finds the best last move for the jobs before a place.
func (d *descent) choose(end int) {
	at, beforeLast, last := &d.places[end], &d.places[end-1], &d.jobs[end-1]
	at.least, at.from, at.move = beforeLast.least+at.paid-beforeLast.paid, end-1, stay
	for from := end - 2; from >= 0; from-- {
		start, second, first := &d.places[from], &d.places[from+1], &d.jobs[from]
		firstLast, lastFirst := first.At(at.time), last.At(start.time+last.time)
		if sum := start.least + firstLast; promising(sum, second, at, -first.time, at.least) {
			d.try(end, from, postpone, sum+d.shifted(from+1, end, -first.time))
		}
		if sum := start.least + lastFirst; promising(sum, start, beforeLast, last.time, at.least) {
			d.try(end, from, advance, sum+d.shifted(from, end-1, last.time))
		}
		if sum, shift := start.least+firstLast+lastFirst, last.time-first.time; promising(sum, second, beforeLast, shift, at.least) {
			d.try(end, from, swap, sum+d.shifted(from+1, end-1, shift))
		}
	}
}

// promising guesses whether a sum stays below a bar, with the jobs between two places
// shifted. Where penalties grow evenly it misses no gain: a shift can make more jobs
// late, and can save no more than the late ones' rates. Elsewhere it may miss a small one.
func promising(sum int64, from, to *place, shift, bar int64) bool {
	return float64(sum+to.paid-from.paid-bar)+float64(shift)*(to.rate-from.rate) < 0
}

// shifted returns what the jobs between two places pay after a shift.
func (d *descent) shifted(from, to int, shift int64) int64 {
	var sum int64
	for i := from; i < to; i++ {
		sum += d.jobs[i].At(d.places[i+1].time + shift)
	}
	d.work += jobWork * (to - from + 4)
	return sum
}

func (d *descent) try(end, from int, m move, penalties int64) {
	if at := &d.places[end]; penalties < at.least {
		at.least, at.from, at.move = penalties, from, m
	}
}
