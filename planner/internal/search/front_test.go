package search

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFrontAgreesWithComparingAllPairs(t *testing.T) {
	var f frontier
	for seed := range seeds(800) {
		rng := rand.New(rand.NewPCG(seed, 0))
		nodes := make([]node, rng.IntN(400))
		span := []int64{3, 200, 1 << 61}[seed%3]
		for i := range nodes {
			// Cost falls with time, so that the front is long; some times crowd together.
			time := rng.Int64N(span) >> (20 * rng.IntN(1+int(seed%2)))
			nodes[i] = node{time: time, cost: span - time + rng.Int64N(9)}
		}
		want := slices.DeleteFunc(slices.Clone(nodes), func(n node) bool {
			return slices.ContainsFunc(nodes, func(o node) bool { return o != n && o.time <= n.time && o.cost <= n.cost })
		})
		slices.SortFunc(want, func(a, b node) int { return cmp.Compare(a.time, b.time) })
		if got := f.of(nodes); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("seed %d: %d nodes on the front, want %d", seed, len(got), len(want))
		}
	}
}

func TestQuotaAdmitsJustTheLeast(t *testing.T) {
	for seed := range seeds(800) {
		rng := rand.New(rand.NewPCG(seed, 0))
		values := make([]float64, 1+rng.IntN(100))
		for i := range values {
			values[i] = float64(rng.IntN(1 + int(seed%50)))
		}
		n := rng.IntN(len(values))
		q := quotaOf(slices.Clone(values), n)
		got := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !q.admits(v) })
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(values))[:n]) {
			t.Fatalf("seed %d: admitted %v as the %d least of %v", seed, got, n, values)
		}
	}
}
