package timing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/shop"
	"batchplan/planner/internal/shoptest"
)

func TestEditsAgreeWithTheChecker(t *testing.T) {
	for seed := range seeds.Count(300) {
		p := shoptest.Random(seed, 5, shoptest.Mix(seed)&^shoptest.Promises)
		plan, _ := shoptest.Optimum(p)
		lines, rng := Lines(p, plan), rand.New(rand.NewPCG(seed, 0))
		for range 10 {
			l := lines[rng.IntN(len(lines))]
			if len(l.Batches) == l.Fixed {
				continue
			}
			from := l.Fixed + rng.IntN(len(l.Batches)-l.Fixed)
			to := from + 1 + rng.IntN(len(l.Batches)-from)
			shuffled := slices.Clone(l.Batches[from:to])
			rng.Shuffle(len(shuffled), func(a, b int) { shuffled[a], shuffled[b] = shuffled[b], shuffled[a] })
			before, ended, change := Total(lines...), l.Before(len(l.Batches)).Time, l.Try(from, to, shuffled...)
			l.Replace(from, to, shuffled...)
			plan[l.Index] = l.Batches
			count, err := shop.Check(p, plan)
			if err != nil || count.Total() != before.Cost+change.Cost || count.Total() != Total(lines...).Cost ||
				count.Ready[l.Index][len(l.Batches)-1] != ended+change.End {
				t.Fatalf("seed %d: from %+v, %+v was predicted; the checker gives %+v, %v", seed, before, change, count, err)
			}
		}
	}
}
