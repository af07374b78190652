package model

import (
	"errors"
	"fmt"
)

// Count is the checker's own account of a plan.
type Count struct {
	Delivery, Penalty int64
	Ready             []int64 // per batch
	Charged           []bool  // per order
}

// Total is the cost of the plan.
func (c Count) Total() int64 { return c.Delivery + c.Penalty }

// Check confirms that plan obeys every rule of p, and counts its cost. It
// shares no code with the solvers, so that it cannot share their mistakes.
func Check(p *Problem, plan Plan) (Count, error) {
	if err := checkMembers(p, plan); err != nil {
		return Count{}, err
	}
	if p.Rule == Separate {
		if err := checkLateBatches(p, plan); err != nil {
			return Count{}, err
		}
	}
	count := Count{Charged: make([]bool, len(p.Orders))}
	var now int64
	for b, batch := range plan {
		now += p.Customers[batch.Customer].Setup
		for _, j := range batch.Orders {
			now += p.Orders[j].Processing
		}
		count.Ready = append(count.Ready, now)
		count.Delivery += p.Customers[batch.Customer].Delivery
		for _, j := range batch.Orders {
			order := p.Orders[j]
			charged := now > order.Due
			if p.Rule == Separate {
				if charged && !batch.Late {
					return Count{}, fmt.Errorf("order %d is due at %d, but its on-time batch %d is ready at %d", j, order.Due, b, now)
				}
				charged = batch.Late
			}
			if !charged {
				continue
			}
			if order.Promised {
				return Count{}, fmt.Errorf("order %d is promised but late", j)
			}
			count.Charged[j] = true
			count.Penalty += order.Penalty
		}
	}
	return count, nil
}

// checkMembers confirms that each order is in exactly one batch, of its own customer.
func checkMembers(p *Problem, plan Plan) error {
	seen := make([]bool, len(p.Orders))
	for b, batch := range plan {
		if len(batch.Orders) == 0 {
			return fmt.Errorf("batch %d is empty", b)
		}
		for _, j := range batch.Orders {
			switch {
			case j < 0 || j >= len(p.Orders):
				return fmt.Errorf("batch %d holds the unknown order %d", b, j)
			case seen[j]:
				return fmt.Errorf("order %d is planned twice", j)
			case p.Orders[j].Customer != batch.Customer:
				return fmt.Errorf("batch %d holds order %d of another customer", b, j)
			}
			seen[j] = true
		}
	}
	for j, planned := range seen {
		if !planned {
			return fmt.Errorf("order %d is not planned", j)
		}
	}
	return nil
}

// checkLateBatches confirms that late batches come last, at most one per customer.
func checkLateBatches(p *Problem, plan Plan) error {
	hasLateBatch := make([]bool, len(p.Customers))
	for b, batch := range plan {
		if !batch.Late {
			if b > 0 && plan[b-1].Late {
				return errors.New("an on-time batch follows a late batch")
			}
			continue
		}
		if hasLateBatch[batch.Customer] {
			return fmt.Errorf("customer %d has two late batches", batch.Customer)
		}
		hasLateBatch[batch.Customer] = true
	}
	return nil
}
