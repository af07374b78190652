package lagrange

import (
	"context"
	"slices"
	"testing"

	"batchplan/planner/internal/model"
	"batchplan/planner/internal/modeltest"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/search/slotted/slottedtest"
	"batchplan/planner/internal/seeds"
	"batchplan/planner/internal/work"
)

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
		m, table, of := work.NewMeter(t.Context(), work.Default), Table{Price: FirstPrices(in)}, in.Whole()
		if seed%5 < 3 {
			of = partial.Remainder
		}
		new(Ascent).Run(in, of, table.Price, Climb{Steps: int(seed % 23), StepSize: WarmStepSize, Knots: int(seed % 7), Enough: float64(in.Dearest)}, m)
		table.Fill(in, partial.Turn, float64(partial.Best), m)
		level := in.LevelAt(partial.Turn)
		bound := float64(partial.Cost) + partial.ToGo(in, table.ToGo) + table.Price[level]*float64(partial.Time) - table.Worth[level]
		if bound > float64(partial.Best) {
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
		price := FirstPrices(in)
		how := Climb{Steps: int(seed % 23), StepSize: WarmStepSize, Knots: int(seed % 7), Enough: infinity}
		bound := a.Run(in, in.Whole(), price, how, work.NewMeter(t.Context(), work.Default))
		if bound-RoundingMargin(in, price, float64(want)) > float64(want) {
			t.Fatalf("seed %d: the prices give %v, above the optimum %d", seed, bound, want)
		}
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
