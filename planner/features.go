package planner

import (
	"fmt"
	"slices"
)

// The work of batching a fixed sequence exactly can grow with the fourth power of its length.
const mostNumbered = 200

// features names what a book has that the paper's problem lacks, in a planner's words.
func (b *OrderBook) features() (names []string) {
	some := func(has func(Order) bool) bool { return slices.ContainsFunc(b.Orders, has) }
	rates := "penalties per day or hour"
	if b.NoMoney {
		rates = "days late to count"
	}
	for _, feature := range []struct {
		name string
		used bool
	}{
		{fmt.Sprintf("over %d numbered orders on a machine", mostNumbered), b.longestSequence() > mostNumbered},
		{rates, some(func(o Order) bool { return o.Due.Kind != NoDeadline && (o.PenaltyPerDay > 0 || o.PenaltyPerHour > 0) })},
		{"earliest starts", b.MostDaysEarly != nil || some(func(o Order) bool { return o.Earliest.After > 0 || !o.Earliest.Date.IsZero() })},
		{"truck sizes", some(func(o Order) bool { return o.Load > 0 && b.Customers[o.Customer].TruckSize > 0 })},
		{"changeovers", b.hasChangeovers()},
		{"machines to choose from", slices.ContainsFunc(b.Alternatives, func(a Alternative) bool { return a.Machine != b.Orders[a.Order].Machine })},
	} {
		if feature.used {
			names = append(names, feature.name)
		}
	}
	return names
}

func (b *OrderBook) longestSequence() (longest int) {
	lengths := map[int]int{}
	for _, j := range b.numbered() {
		lengths[b.Orders[j].Machine]++
		longest = max(longest, lengths[b.Orders[j].Machine])
	}
	return longest
}

func (b *OrderBook) hasChangeovers() bool {
	timed := map[string]bool{}
	for _, c := range b.Changeovers {
		timed[c.To] = timed[c.To] || c.Time > 0
	}
	return slices.ContainsFunc(b.Orders, func(o Order) bool { return o.Family != "" && (o.SetupTime > 0 || timed[o.Family]) })
}

// plain returns a copy of the book without its features, and so without what is fixed on account of them.
func (b *OrderBook) plain() *OrderBook {
	plain := b.unfixed()
	plain.Alternatives, plain.Changeovers, plain.MostDaysEarly = nil, nil, nil
	for j := range plain.Orders {
		o := &plain.Orders[j]
		if b.NoMoney && o.LatePenalty == 0 && o.PenaltyPerDay > 0 {
			o.LatePenalty = MoneyUnit
		}
		o.PenaltyPerDay, o.PenaltyPerHour, o.Earliest, o.Load, o.Family = 0, 0, Earliest{}, 0, ""
	}
	return plain
}

// unfixed returns a copy of the book in which nothing is fixed or frozen.
func (b *OrderBook) unfixed() *OrderBook {
	free := *b
	free.Orders, free.Frozen = slices.Clone(b.Orders), nil
	for j := range free.Orders {
		free.Orders[j].FixedSequence = 0
	}
	return &free
}
