package shop

import (
	"errors"
	"fmt"
	"slices"
	"sort"
)

// ErrPromise is in the error for a plan whose only fault is a broken promise.
var ErrPromise = errors.New("a promised order is late")

// Count is the checker's own account of a plan.
type Count struct {
	Delivery, Penalty int64
	Ready             [][]int64 // per machine and batch
	Charged           []bool    // per order
}

// Total is the cost of the plan.
func (c Count) Total() int64 { return c.Delivery + c.Penalty }

// Check confirms that plan obeys every rule of p, and counts its cost. It
// shares no code with the searches, so that it cannot share their mistakes.
// With ErrPromise, the count is whole.
func Check(p *Problem, plan Plan) (Count, error) {
	if err := checkMembers(p, plan); err != nil {
		return Count{}, err
	}
	count := Count{Ready: make([][]int64, len(plan)), Charged: make([]bool, len(p.Orders))}
	var broken error
	for m, batches := range plan {
		if err := checkFirst(p.Machines[m].First, batches); err != nil {
			return Count{}, fmt.Errorf("machine %d: %w", m, err)
		}
		now, family, made := int64(0), NoFamily, 0
		for _, batch := range batches {
			now += p.Customers[batch.Customer].Setup
			for _, j := range batch.Orders {
				order := &p.Orders[j]
				option, _ := optionOn(order, m)
				now = max(now+changeover(p, family, order), option.Release) + option.Processing
				if order.Family != NoFamily {
					family = order.Family
				}
			}
			count.Ready[m] = append(count.Ready[m], now)
			count.Delivery += p.Customers[batch.Customer].Delivery
			for _, j := range batch.Orders {
				order := &p.Orders[j]
				option, _ := optionOn(order, m)
				missed := now > option.Deadline
				if made++; p.Separate && missed && !batch.Late && made > len(p.Machines[m].First) {
					return Count{}, fmt.Errorf("order %d is late in an on-time batch", j)
				}
				if count.Charged[j] = missed || batch.Late; count.Charged[j] {
					count.Penalty += order.Penalty
				}
				if missed && order.PerDay+order.PerHour > 0 {
					lateBy := arrival(p.Machines[m].Arrivals[order.Customer], now) - order.Due
					count.Penalty += begun(lateBy, p.Day)*order.PerDay + begun(lateBy, p.Hour)*order.PerHour
				}
				if count.Charged[j] && order.Promised {
					broken = fmt.Errorf("order %d: %w", j, ErrPromise)
				}
			}
		}
	}
	return count, broken
}

func optionOn(order *Order, machine int) (Option, bool) {
	for _, option := range order.Options {
		if option.Machine == machine {
			return option, true
		}
	}
	return Option{}, false
}

func changeover(p *Problem, from int, order *Order) int64 {
	switch {
	case order.Family == NoFamily || from == NoFamily:
		return order.Setup
	case order.Family == from:
		return 0
	case p.Changeovers != nil && p.Changeovers[from][order.Family] >= 0:
		return p.Changeovers[from][order.Family]
	}
	return order.Setup
}

func arrival(pieces Arrivals, ready int64) int64 {
	piece := pieces[sort.Search(len(pieces), func(i int) bool { return pieces[i].From > ready })-1]
	return piece.At + piece.Slope*(ready-piece.From)
}

func begun(lateBy, period int64) int64 {
	if period == 0 {
		return 0
	}
	return (lateBy + period - 1) / period
}

// checkMembers confirms that each order is in exactly one batch, which is of
// its own customer, on one of its machines, and fits the truck.
func checkMembers(p *Problem, plan Plan) error {
	if len(plan) != len(p.Machines) {
		return fmt.Errorf("the plan has %d machines, not %d", len(plan), len(p.Machines))
	}
	seen := make([]bool, len(p.Orders))
	for m, batches := range plan {
		for b, batch := range batches {
			if err := checkBatch(p, m, batch, seen); err != nil {
				return fmt.Errorf("batch %d of machine %d %w", b, m, err)
			}
		}
	}
	if j := slices.Index(seen, false); j >= 0 {
		return fmt.Errorf("order %d is not planned", j)
	}
	return nil
}

func checkBatch(p *Problem, machine int, batch Batch, seen []bool) error {
	if len(batch.Orders) == 0 {
		return errors.New("is empty")
	}
	var load int64
	for _, j := range batch.Orders {
		switch {
		case j < 0 || j >= len(p.Orders):
			return fmt.Errorf("holds the unknown order %d", j)
		case seen[j]:
			return fmt.Errorf("holds order %d, which is planned twice", j)
		case p.Orders[j].Customer != batch.Customer:
			return fmt.Errorf("holds order %d of another customer", j)
		}
		if _, can := optionOn(&p.Orders[j], machine); !can {
			return fmt.Errorf("holds order %d, which that machine cannot make", j)
		}
		seen[j], load = true, load+p.Orders[j].Load
	}
	if truck := p.Customers[batch.Customer].Truck; truck > 0 && load > truck {
		return fmt.Errorf("loads %d on a truck for %d", load, truck)
	}
	return nil
}

func checkFirst(first []Fixed, batches []Batch) error {
	for _, batch := range batches {
		for i, j := range batch.Orders {
			if len(first) == 0 {
				return nil
			}
			ends := i == len(batch.Orders)-1
			if fixed := first[0]; fixed.Order != j || batch.Late || fixed.Then == SameBatch && ends || fixed.Then == NewBatch && !ends {
				return fmt.Errorf("order %d is not in its fixed place and batch", fixed.Order)
			}
			first = first[1:]
		}
	}
	return nil
}
