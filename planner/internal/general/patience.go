package general

import "batchplan/planner/internal/shop"

// patience tells when further rounds are unlikely to find a better plan.
type patience struct {
	orders int64
	idle   int // rounds in a row that found no better plan
	agreed int // those of them, in a row, that found one just as good afresh
}

// The work for each order that a round must have had before its failure means much.
const (
	agreedEffort = 1_000_000
	idleEffort   = 200_000 // times the orders, as good plans are rarer among more of them
)

// exhausted takes note of a round of that length, whose hot run ended at the cost found.
func (p *patience) exhausted(before, after shop.Result, found, length int64) bool {
	p.idle, p.agreed = p.idle+1, p.agreed+1
	if after.Plan != nil && (before.Plan == nil || after.Cost < before.Cost) {
		p.idle = 0
	}
	if p.idle == 0 || found != after.Cost {
		p.agreed = 0
	}
	effort := length / p.orders
	return p.agreed >= 2 && effort >= agreedEffort || p.idle >= 2 && effort >= idleEffort*p.orders
}

// closing reports whether a round has taken a fifth off the gap, at which pace a proof may come.
func closing(before, after shop.Result) bool {
	return after.Plan != nil && after.LowerBound-before.LowerBound > (after.Cost-before.LowerBound)/5
}
