package lagrange

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/slotted/slottedtest"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

// drawPrices returns prices with any pivots, in any number of pieces.
func drawPrices(in *slotted.Instance, seed uint64) *Prices {
	rng, p := rand.New(rand.NewPCG(seed, 0)), FirstPrices(in)
	p.length = make([]float64, len(in.Slots))
	for a, s := range in.Slots {
		p.length[a] = float64(s.Due) * rng.Float64() * float64(rng.IntN(3))
	}
	p.setPivots(in)
	p.coarsen(in, 1+rng.IntN(12))
	return p
}

func TestTablesBoundEveryPartialPlan(t *testing.T) {
	tried, tight := 0, 0
	for seed := range seeds.Count(8000) {
		p := modeltest.Small(seed)
		in := slotted.New(p)
		partial, ok := slottedtest.Draw(p, in, seed)
		if !ok || in.Hopeless {
			continue
		}
		// Prices for the whole book and for just this remainder must both be safe.
		m, table, of := work.NewMeter(t.Context(), work.Default), Table{Prices: *drawPrices(in, seed)}, in.Whole()
		if seed%5 < 3 {
			of = partial.Remainder
		}
		new(Ascent).Run(in, of, &table.Prices, Climb{Steps: int(seed % 23), StepSize: WarmStepSize, Enough: float64(in.Dearest)}, m)
		table.Fill(in, partial.Turn, float64(partial.Best), m)
		bound := float64(partial.Cost) + partial.ToGo(in, table.ToGo) + table.TimeTerm(partial.Turn, partial.Time)
		if !partial.Allows(bound) {
			t.Fatalf("seed %d: the bound is %v for %+v", seed, bound, partial)
		}
		if tried++; bound > float64(partial.Best-1) {
			tight++
		}
	}
	if tight < tried/3 {
		t.Errorf("only %d of %d bounds meet the optimum", tight, tried)
	}
}

func TestAscentStaysBelowTheOptimumWithPricesThatNeverRise(t *testing.T) {
	var a Ascent
	for seed := range seeds.Count(4000) {
		p := modeltest.Small(seed)
		want, feasible := modeltest.Optimum(p)
		if !feasible {
			continue
		}
		in := slotted.New(p)
		prices := drawPrices(in, seed)
		how := Climb{Steps: int(seed % 23), StepSize: WarmStepSize, Enough: infinity}
		bound := a.Run(in, in.Whole(), prices, how, work.NewMeter(t.Context(), work.Default))
		if slotted.WholeBound(bound-prices.RoundingMargin(in, float64(want)), in.Dearest) > want {
			t.Fatalf("seed %d: the prices give %v, above the optimum %d", seed, bound, want)
		}
		price := prices.Level
		if slices.Reverse(price); !slices.IsSorted(price) || price[0] != 0 {
			t.Fatalf("seed %d: from the last level back, the prices are %v", seed, price)
		}
	}
}

func TestRoutesThatAreCutShortOnlyLowerTheBound(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(4) {
		p := modeltest.Overloaded(seed, 700, 1)
		p.Rule = model.Rule(seed % 2)
		in := slotted.New(p)
		bound := func(ctx context.Context) float64 {
			return new(Ascent).Run(in, in.Whole(), FirstPrices(in), Climb{}, work.NewMeter(ctx, work.Default))
		}
		if short, whole := bound(ended), bound(t.Context()); short >= whole {
			t.Errorf("seed %d: cut short %v, whole %v", seed, short, whole)
		}
	}
}
