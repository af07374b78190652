package show

import (
	"batchplan/planner"
	"batchplan/xlsx/internal/write/page"
)

// Outcome is how an order fares.
type Outcome int

// The outcomes.
const (
	OnTime  Outcome = iota
	Charged         // pays its penalty for riding in a late batch, though that is ready in time
	Late
	Outcomes // their number
)

// OutcomeOf returns how an order fares.
func OutcomeOf(o *planner.PlannedOrder) Outcome {
	switch {
	case o.Missed:
		return Late
	case o.Charged:
		return Charged
	}
	return OnTime
}

func (o Outcome) String() string {
	return [...]string{OnTime: "On time", Charged: "In time, but charged", Late: "Late"}[o]
}

// Fill returns the background of a row.
func (o Outcome) Fill() page.Color {
	return [...]page.Color{OnTime: page.NoColor, Charged: page.Cream, Late: page.Blush}[o]
}

// Cell returns the words for a status, which stand out in a grey print too.
func (o Outcome) Cell(words string) page.Cell {
	if o == Late {
		return page.Text(words).With(page.Bold).In(page.Rust)
	}
	return page.Text(words)
}

// Tally counts the orders of some batches by their outcome.
func Tally(batches ...planner.Batch) (n [Outcomes]int) {
	for _, batch := range batches {
		for i := range batch.Orders {
			n[OutcomeOf(&batch.Orders[i])]++
		}
	}
	return n
}
