package scratch

import (
	"math/rand/v2"
	"slices"
	"testing"

	"batchplan/planner/internal/seeds"
)

func TestQuotaAdmitsJustTheLeast(t *testing.T) {
	for seed := range seeds.Count(800) {
		rng := rand.New(rand.NewPCG(seed, 0))
		values := make([]float64, 1+rng.IntN(100))
		for i := range values {
			values[i] = float64(rng.IntN(1 + int(seed%50)))
		}
		n := rng.IntN(len(values))
		q := QuotaOf(slices.Clone(values), n)
		got := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !q.Admits(v) })
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(values))[:n]) {
			t.Fatalf("seed %d: admitted %v as the %d least of %v", seed, got, n, values)
		}
	}
}
