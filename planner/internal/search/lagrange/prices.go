package lagrange

import (
	"slices"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
	"batchplan/planner/internal/work"
)

// Prices are the multipliers of the relaxation, and the form in which they are charged.
type Prices struct {
	Level []float64 // per level, and a last one of zero

	// These are replaced and never changed, so copies may share them.
	pivot    []int32 // per slot; never after its level, and never falling within a customer
	earliest []int32 // per turn: the least pivot from that turn on
	pieces   []int32 // the first level of each run that has one price; nil if all are free

	length []float64 // per slot: the running mean of the best batch that opens there
	fits   int
}

// Reset makes all prices zero, and each slot's level its pivot. It reuses their memory, so no copy may be in use.
func (p *Prices) Reset(in *slotted.Instance) {
	*p = Prices{
		Level: scratch.Zeroed(p.Level, len(in.Dues)+1),
		pivot: scratch.Resized(p.pivot, len(in.Slots)), earliest: scratch.Resized(p.earliest, len(in.Turns)+1),
	}
	for a := range in.Slots {
		p.pivot[a] = in.Slots[a].Level
	}
	p.findEarliest(in)
}

// Clone returns a copy whose prices can change on their own.
func (p *Prices) Clone() Prices {
	return Prices{Level: slices.Clone(p.Level), pivot: p.pivot, earliest: p.earliest, pieces: p.pieces}
}

// Unit returns the price of time in a batch that opens at slot a.
func (p *Prices) Unit(a int32) float64 { return p.Level[p.pivot[a]] }

func (p *Prices) findEarliest(in *slotted.Instance) {
	p.earliest[len(in.Turns)] = int32(len(in.Dues))
	for turn, a := range slices.Backward(in.Turns) {
		p.earliest[turn] = min(p.earliest[turn+1], p.pivot[a])
	}
}

// FirstLevel returns the first level whose condition bears on a plan that goes
// on from that turn and time. No batch to come is charged for a level before
// the earliest pivot, and none can put a load on a due time that has passed.
func (p *Prices) FirstLevel(in *slotted.Instance, turn int32, time int64) int32 {
	level := p.earliest[turn]
	if int(level) == len(in.Dues) || in.Dues[level] >= time {
		return level
	}
	for last := in.Slots[in.Turns[turn]].Level; level < last; {
		if middle := (level + last) / 2; in.Dues[middle] < time {
			level = middle + 1
		} else {
			last = middle
		}
	}
	return level
}

// coarsen lets the price change at only that many levels from now on, closer
// together early on, where it falls fastest. When a batch spans hundreds of due
// times, prices that move one by one only chase its edges, and make routes slow.
func (p *Prices) coarsen(in *slotted.Instance, pieces int) {
	if p.pieces = nil; pieces >= len(in.Dues) {
		return
	}
	for i := range pieces {
		along := float64(i) / float64(pieces)
		p.pieces = append(p.pieces, int32(i+int(along*along*along*float64(len(in.Dues)-pieces))))
	}
}

// FitPivots moves each pivot towards where the best batch from its slot would
// begin. The bound may fall at first, and rises once the prices have followed.
func (a *Ascent) FitPivots(in *slotted.Instance, p *Prices, workers int, m *work.Meter) {
	if p.length == nil {
		p.length = make([]float64, len(in.Slots))
	}
	a.demand.length = make([]int64, len(in.Slots))
	a.demand.at(in, p, in.Whole().Places, workers, m)
	// The best batch flips between lengths as prices move, so a mean of them is taken.
	share := max(1/float64(p.fits+2), newInLength)
	for s, length := range a.demand.length {
		p.length[s] += share * (float64(length) - p.length[s])
	}
	a.demand.length = nil
	p.fits++
	p.setPivots(in)
	m.Add(60 * len(in.Slots))
}

// setPivots places the pivots by the lengths. Where a later batch would begin
// sooner, both meet halfway, since the routes need pivots that never fall.
func (p *Prices) setPivots(in *slotted.Instance) {
	p.pivot, p.earliest = slices.Clone(p.pivot), make([]int32, len(in.Turns)+1)
	var soonest []float64
	for _, c := range in.Customers {
		begins := func(a int32) float64 { return float64(in.Slots[a].Due) - p.length[a] }
		soonest = append(scratch.Resized(soonest, int(c.End-c.First)), infinity)
		for a := c.End - 1; a >= c.First; a-- {
			soonest[a-c.First] = min(soonest[a-c.First+1], begins(a))
		}
		latest := -infinity
		for a := c.First; a < c.End; a++ {
			latest = max(latest, begins(a))
			level, _ := slices.BinarySearch(in.Dues, int64((latest+soonest[a-c.First])/2)+1)
			p.pivot[a] = min(int32(level), in.Slots[a].Level)
		}
	}
	p.findEarliest(in)
}
