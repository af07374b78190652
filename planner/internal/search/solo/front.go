package solo

import (
	"math"

	"batchplan/planner/internal/search/scratch"
	"batchplan/planner/internal/search/slotted"
)

// point is a partial plan's machine time and cost. A front of them goes by
// rising time and falling cost.
type point struct{ time, cost int64 }

// decide returns, in room's memory, the front after one more order, which is
// either made by due or, if it may be, late.
func decide(room, front []point, o slotted.Order, due int64, mayBeLate bool) []point {
	made, late := front, front
	for len(made) > 0 && made[len(made)-1].time+o.Processing > due {
		made = made[:len(made)-1]
	}
	if !mayBeLate {
		late = nil
	}
	next := scratch.Resized(room, len(made)+len(late))
	i, j, kept, least := 0, 0, 0, int64(math.MaxInt64)
	// The choices here are a toss-up, so they are written to compile without jumps.
	for i < len(made) && j < len(late) {
		time, cost := made[i].time+o.Processing, made[i].cost
		lateTime, lateCost := late[j].time, late[j].cost+o.Penalty
		first := min(time, lateTime)
		takesMade, takesLate := oneIf(time == first), oneIf(lateTime == first)
		cost = min(cost|int64(1-takesMade)*math.MaxInt64, lateCost|int64(1-takesLate)*math.MaxInt64)
		next[kept] = point{first, cost}
		i, j, kept, least = i+takesMade, j+takesLate, kept+oneIf(cost < least), min(least, cost)
	}
	next = next[:kept]
	for _, p := range made[i:] {
		if p.cost < least {
			next = append(next, point{p.time + o.Processing, p.cost})
		}
	}
	for _, p := range late[j:] {
		if p.cost+o.Penalty < least {
			next = append(next, point{p.time, p.cost + o.Penalty})
		}
	}
	return next
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

const workPerPoint = 7
