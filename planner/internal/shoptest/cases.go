package shoptest

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"io"
	"testing"

	"batchplan/planner/internal/shop"
)

//go:embed tiny.jsonl
var tiny []byte

// Case is a problem with the best cost seen for it, a proved lower bound, and
// the linear bound of its model by shipping days, which is zero if unknown.
type Case struct {
	Name            string
	Problem         *shop.Problem
	Best, Bound, LP int64
}

// Tiny returns 120 books of up to eight orders, each with its optimum.
func Tiny(tb testing.TB) []Case {
	tb.Helper()
	return ReadCases(tb, bytes.NewReader(tiny))
}

// ReadCases reads one JSON case per line.
func ReadCases(tb testing.TB, lines io.Reader) []Case {
	tb.Helper()
	var cases []Case
	for decoder := json.NewDecoder(lines); decoder.More(); {
		var line struct {
			book
			Name  string
			Known struct{ Best, Bound, LP int64 }
		}
		if err := decoder.Decode(&line); err != nil {
			tb.Fatal(err)
		}
		cases = append(cases, Case{line.Name, line.problem(), line.Known.Best, line.Known.Bound, line.Known.LP})
	}
	return cases
}

// book is a problem whose days all have the same minutes of work. The first is day 1.
type book struct {
	Machines    int
	Customers   []shop.Customer
	Jobs        []job
	Changeovers [][]int64
}

type job struct {
	Customer, Family      int
	P, Due, W, From, Load int64
	PerDay                int64 `json:"per_day"`
	Machines              []int
}

const day = 960

func (b book) problem() *shop.Problem {
	p := &shop.Problem{Machines: make([]shop.Machine, b.Machines), Customers: b.Customers, Changeovers: b.Changeovers, Day: 1}
	var latest int64
	totals := make([]int64, b.Machines)
	for _, job := range b.Jobs {
		order := shop.Order{Customer: job.Customer, Load: job.Load, Family: shop.NoFamily, Penalty: job.W, PerDay: job.PerDay, Due: job.Due}
		longest := job.P + b.Customers[job.Customer].Setup
		for _, row := range b.Changeovers {
			order.Family, longest = job.Family, max(longest, job.P+b.Customers[job.Customer].Setup+row[job.Family])
		}
		if job.Machines == nil {
			job.Machines = []int{0}
		}
		release := max(0, job.From-1) * day
		for _, m := range job.Machines {
			order.Options = append(order.Options, shop.Option{Machine: m, Processing: job.P, Release: release, Deadline: max(-1, job.Due*day)})
			totals[m] += longest
		}
		p.Orders, latest = append(p.Orders, order), max(latest, release)
	}
	days := shop.Arrivals{{}}
	for m, total := range totals {
		for d := int64(len(days)); (d-1)*day <= latest+total; d++ {
			days = append(days, shop.Piece{From: (d-1)*day + 1, At: d})
		}
		p.Machines[m].Arrivals = make([]shop.Arrivals, len(b.Customers))
	}
	for _, machine := range p.Machines {
		for k := range machine.Arrivals {
			machine.Arrivals[k] = days
		}
	}
	return p
}

// Tardiness returns the problem of total weighted tardiness on one machine.
func Tardiness(times, weights, dues []int64) *shop.Problem {
	p := &shop.Problem{Machines: make([]shop.Machine, 1), Customers: make([]shop.Customer, len(times)), Hour: 1}
	atOnce := shop.Arrivals{{Slope: 1}}
	for j, time := range times {
		p.Machines[0].Arrivals = append(p.Machines[0].Arrivals, atOnce)
		p.Orders = append(p.Orders, shop.Order{
			Customer: j, Family: shop.NoFamily, PerHour: weights[j], Due: dues[j],
			Options: []shop.Option{{Processing: time, Deadline: max(-1, dues[j])}},
		})
	}
	return p
}
