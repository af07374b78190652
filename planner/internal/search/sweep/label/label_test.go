package label

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"batchplan/planner/internal/seeds"
)

func TestFrontAgreesWithComparingAllPairs(t *testing.T) {
	var f Dominance
	for seed := range seeds.Count(800) {
		rng := rand.New(rand.NewPCG(seed, 0))
		labels := make([]Label, rng.IntN(400))
		span := []int64{3, 200, 1 << 61}[seed%3]
		for i := range labels {
			// Cost falls with time, so that the front is long; some times crowd together.
			time := rng.Int64N(span) >> (20 * rng.IntN(1+int(seed%2)))
			labels[i] = Label{Time: time, Cost: span - time + rng.Int64N(9)}
		}
		want := slices.DeleteFunc(slices.Clone(labels), func(n Label) bool {
			return slices.ContainsFunc(labels, func(o Label) bool { return o != n && o.Time <= n.Time && o.Cost <= n.Cost })
		})
		slices.SortFunc(want, func(a, b Label) int { return cmp.Compare(a.Time, b.Time) })
		if got := f.Front(labels); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("seed %d: %d labels on the front, want %d", seed, len(got), len(want))
		}
	}
}

func TestDuplicatesAgreeWithAMap(t *testing.T) {
	var pool Pool
	var d Duplicates
	for seed := range seeds.Count(80) {
		rng := rand.New(rand.NewPCG(seed, 0))
		pool.Reset(1, 2)
		for range 1 + rng.IntN([]int{5, 300, 12000}[seed%3]) {
			// The hash leaves out half the key, so that unequal keys collide.
			key := []State{State(rng.IntN(1 + int(seed*seed))), State(rng.IntN(3))}
			pool.File(Group{Hash: Hash(key[0])}, key, make([]Label, 1+rng.IntN(4)))
		}
		_, blocks, _ := pool.Take()
		want := map[[2]State][]GroupRef{}
		for i, b := range blocks {
			for g := range b.Groups {
				want[[2]State(b.Key(g))] = append(want[[2]State(b.Key(g))], refOf(i, g))
			}
		}
		if d.Find(blocks, 1+int(seed%4)); len(d.Leaders) != len(want) {
			t.Fatalf("seed %d: %d keys, want %d", seed, len(d.Leaders), len(want))
		}
		for _, leader := range d.Leaders {
			var got []GroupRef
			for ref := leader; ref != NoGroup; ref = d.Next[ref] {
				got = append(got, ref)
			}
			b, g := leader.Locate()
			if slices.Sort(got); !slices.Equal(got, want[[2]State(blocks[b].Key(g))]) {
				t.Fatalf("seed %d: key %v chains the groups %v", seed, blocks[b].Key(g), got)
			}
		}
		pool.Release(blocks)
	}
}
