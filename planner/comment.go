package planner

import (
	"fmt"
	"slices"
)

const (
	longWait = 7    // days late
	wideGap  = 0.05 // as a share of the cost
)

// comment adds what a planner should know of the plan beside its figures.
func (r *run) comment(s *Schedule) {
	s.Warnings = r.warnings
	if warning := r.longWaits(s); warning != "" {
		s.Warnings = append(s.Warnings, warning)
	}
	if features := r.book.features(); len(features) > 0 && !s.Interrupted && float64(s.TotalCost-s.LowerBound) > wideGap*float64(s.TotalCost) {
		// The last ones weaken it most.
		s.Remarks = append(s.Remarks, "the wide gap need not mean a poor plan: the proof is weak where there are "+series(features[max(0, len(features)-2):]))
	}
}

// longWaits points out orders whose waiting costs nothing, and which the plan therefore leaves for more than a week.
func (r *run) longWaits(s *Schedule) string {
	var waiting []PlannedOrder
	for _, batch := range s.Batches {
		for _, o := range batch.Orders {
			if order := r.book.Orders[o.Order]; o.DaysLate > longWait && order.PenaltyPerDay == 0 && order.PenaltyPerHour == 0 {
				waiting = append(waiting, o)
			}
		}
	}
	if waiting == nil || r.opt.Method != Auto {
		return ""
	}
	worst := slices.MaxFunc(waiting, func(a, b PlannedOrder) int { return a.DaysLate - b.DaysLate })
	who := fmt.Sprintf("order %s is %d days late", r.book.Orders[worst.Order].Name(), worst.DaysLate)
	if len(waiting) > 1 {
		who = fmt.Sprintf("%d orders are more than a week late, order %s by %d days", len(waiting), r.book.Orders[worst.Order].Name(), worst.DaysLate)
	}
	return who + `; set "Default penalty per day" to make every day count`
}
