package planner_test

import (
	"math/rand/v2"
	"testing"

	"batchplan/internal/generate"
	"batchplan/planner"
	"batchplan/planner/internal/seeds"
)

// The three exact methods share no bound and no search, so beyond the reach of
// enumeration they check each other.
func TestExactMethodsAgree(t *testing.T) {
	for seed := range seeds.Count(400) {
		rng := rand.New(rand.NewPCG(seed, 3))
		class, orders := string("ABTW"[seed%4]), 6+rng.IntN(11)
		customers := 1 + rng.IntN(6)
		book, err := generate.Book(class, orders, customers, seed)
		if err != nil {
			t.Fatal(err)
		}
		solve := func(method planner.Method) *planner.Schedule {
			s, err := planner.Solve(t.Context(), book, planner.Options{Method: method, SkipAdvice: true})
			if err != nil {
				t.Fatal(err)
			}
			return s
		}
		name, optimum := generate.Name(class, orders, customers, seed), solve(planner.DynamicProgram).TotalCost
		for _, method := range []planner.Method{planner.DynamicProgram, planner.Paper, planner.Auto} {
			if s := solve(method); s.Method != method || s.Status != planner.Optimal || s.TotalCost != optimum {
				t.Fatalf("%s, method %s: %s gives %v, %s; want %v, proved", name, method, s.Method, s.TotalCost, s.Status, optimum)
			}
		}
		if s := solve(planner.Heuristic); s.LowerBound > optimum || s.TotalCost < optimum {
			t.Fatalf("%s: the optimum %v is not between HA's bound %v and its cost %v", name, optimum, s.LowerBound, s.TotalCost)
		}
	}
}
