package lagrange

import "batchplan/planner/internal/search/slotted"

// FirstPrices guesses the prices for the ascent to start from. Were there no
// setups or deliveries, the orders that save least per unit of time would make
// way whenever the machine is full, and set the price up to then. Batching also
// gives time a worth, guessed at a share of what the average order saves.
func FirstPrices(in *slotted.Instance) *Prices {
	prices := new(Prices)
	prices.Reset(in)
	price := prices.Level
	var made cheapestFirst
	var used, saves, takes float64
	for _, a := range in.Turns {
		s := &in.Slots[a]
		for j := s.First; j < s.End && !s.Overdue; j++ {
			if r := in.Rates[j]; r.Processing > 0 {
				used, takes, saves = used+r.Processing, takes+r.Processing, saves+float64(in.Orders[j].Penalty)
				if r.Penalty < infinity {
					made.push(share{r.Penalty / r.Processing, r.Processing})
				}
			}
		}
		for used > float64(s.Due) && len(made) > 0 {
			price[s.Level] = max(price[s.Level], made[0].price)
			if excess := used - float64(s.Due); excess < made[0].time {
				made[0].time, used = made[0].time-excess, float64(s.Due)
			} else {
				used -= made[0].time
				made.pop()
			}
		}
	}
	for _, c := range in.Customers {
		saves, takes = saves+float64(c.Delivery), takes+float64(c.Setup)
	}
	least := leastFirstPrice * (saves + 1) / (takes + 1)
	for level := len(in.Dues) - 1; level >= 0; level-- {
		price[level] = max(price[level], price[level+1], least)
	}
	return prices
}

// share is machine time given to an order, and what each unit of it saves.
type share struct{ price, time float64 }

// cheapestFirst is a binary heap.
type cheapestFirst []share

func (h *cheapestFirst) push(s share) {
	*h = append(*h, s)
	for heap, i := *h, len(*h)-1; i > 0 && heap[i].price < heap[(i-1)/2].price; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
}

func (h *cheapestFirst) pop() {
	last := len(*h) - 1
	heap := (*h)[:last]
	moved, i := (*h)[last], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].price < heap[child].price {
			child++
		}
		if moved.price <= heap[child].price {
			break
		}
		heap[i] = heap[child]
	}
	(*h)[i] = moved
	*h = heap
}
