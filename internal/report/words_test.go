package report

import (
	"testing"
	"time"

	"batchplan/planner"
)

func TestMoney(t *testing.T) {
	for _, c := range []struct {
		amount         planner.Money
		currency, want string
	}{
		{0, "", "0"},
		{999 * planner.MoneyUnit, "€", "€999"},
		{1_250_500_000, "$", "$1,250.50"},
		{1_234_567_000_125, "CHF", "CHF 1,234,567.000125"},
	} {
		if got := money(c.amount, c.currency); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestStandingClaimsNoMoreThanIsProved(t *testing.T) {
	for want, s := range map[string]planner.Schedule{
		"proved cheapest": {Status: planner.Optimal, TotalCost: 7, LowerBound: 7, Interrupted: true},
		"not proved":      {Status: planner.Feasible, TotalCost: 7},
		"not proved: at most 0.01% above the cheapest possible":              {Status: planner.Feasible, TotalCost: 1e15 + 1, LowerBound: 1e15},
		"interrupted, not proved: at most 33.4% above the cheapest possible": {Status: planner.Feasible, TotalCost: 4, LowerBound: 3, Interrupted: true},
	} {
		if got := standing(&planner.OrderBook{}, &s); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMidnightIsTheEndOfTheDayBefore(t *testing.T) {
	book := &planner.OrderBook{Calendar: &planner.Calendar{}}
	for hour, want := range map[int]string{0: "the end of Sat 28 Feb 2026", 6: "Sun 1 Mar 2026 06:00"} {
		if got := moment(planner.Moment{Clock: time.Date(2026, 3, 1, hour, 0, 0, 0, time.UTC)}, book); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDuration(t *testing.T) {
	for _, c := range []struct {
		d    planner.Duration
		book planner.OrderBook
		want string
	}{
		{17 * planner.Second, planner.OrderBook{}, "17"},
		{90 * planner.Minute, planner.OrderBook{Unit: planner.Minutes}, "90 min"},
		{100 * planner.Minute, planner.OrderBook{Unit: planner.Minutes, Calendar: &planner.Calendar{}}, "1.67 h"},
		{planner.Second, planner.OrderBook{Unit: planner.Hours}, "0.00028 h"},
	} {
		if got := duration(c.d, &c.book); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
