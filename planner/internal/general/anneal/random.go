package anneal

import (
	"math"
	"math/bits"
	"sync"
)

// random is the SplitMix64 generator. Unlike those of math/rand it is inlined, and a move draws many times.
type random uint64

func (r *random) next() uint64 {
	*r += 0x9e3779b97f4a7c15
	z := uint64(*r)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below returns a number from 0 to n-1.
func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

func (r *random) oneIn(n int) bool { return r.below(n) == 0 }

// direction returns 1 or -1.
func (r *random) direction() int { return int(r.next()&2) - 1 }

// distance returns a number from 1 to about n. Short ones are the likeliest, but every scale has its turn.
func (r *random) distance(n int) int {
	scales := bits.Len(uint(n)) + 1
	scale := r.below(scales)
	if scale > 4 {
		scale = r.below(scales)
	}
	return 1 + r.below(min(1<<scale, max(n, 1)))
}

// exponentials returns evenly spaced quantiles of the exponential distribution.
var exponentials = sync.OnceValue(func() *[4096]float32 {
	var table [4096]float32
	for i := range table {
		table[i] = float32(-math.Log((float64(i) + 0.5) / float64(len(table))))
	}
	return &table
})
