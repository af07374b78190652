package planner_test

import (
	"context"
	"fmt"

	"batchplan/planner"
)

func ExampleSolve() {
	order := func(id string, customer int, hours, dueAfter planner.Duration, penalty planner.Money) planner.Order {
		return planner.Order{
			ID:             id,
			Customer:       customer,
			ProcessingTime: hours * planner.Hour,
			Due:            planner.Due{Kind: planner.DueAfter, After: dueAfter * planner.Hour},
			LatePenalty:    penalty * planner.MoneyUnit,
		}
	}
	book := &planner.OrderBook{
		Unit: planner.Hours,
		Customers: []planner.Customer{
			{Name: "C1", SetupTime: 1 * planner.Hour, DeliveryCost: 4 * planner.MoneyUnit},
			{Name: "C2", SetupTime: 2 * planner.Hour, DeliveryCost: 2 * planner.MoneyUnit},
		},
		Orders: []planner.Order{
			order("1", 1, 2, 5, 5), order("2", 0, 2, 7, 2), order("3", 0, 3, 10, 1), order("4", 1, 4, 11, 5), order("5", 1, 1, 12, 3),
		},
	}

	schedule, err := planner.Solve(context.Background(), book, planner.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("cost", schedule.TotalCost, schedule.Status)
	for _, batch := range schedule.Batches {
		fmt.Printf("%s after %v h:", book.Customers[batch.Customer].Name, batch.Ready.Elapsed.In(book.Unit))
		for _, planned := range batch.Orders {
			fmt.Print(" ", book.Orders[planned.Order].ID)
		}
		fmt.Println(", late:", batch.Late)
	}
	// Output:
	// cost 11 optimal
	// C2 after 4 h: 1, late: false
	// C2 after 11 h: 4 5, late: false
	// C1 after 17 h: 2 3, late: true
}
