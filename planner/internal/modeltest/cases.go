package modeltest

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"io"
	"testing"

	"batchplan/planner/internal/model"
)

//go:embed traps.jsonl
var traps []byte

// Case is a problem with the best cost seen for it and a proved lower bound.
type Case struct {
	Name        string
	Problem     *model.Problem
	Best, Bound int64
}

// Traps returns the paper's example, the counter-examples to its errors and
// some edge cases, each with its optimum under rule.
func Traps(tb testing.TB, rule model.Rule) []Case {
	tb.Helper()
	return ReadCases(tb, bytes.NewReader(traps), rule)
}

// ReadCases reads one JSON case per line, and keeps those with known values under rule.
func ReadCases(tb testing.TB, lines io.Reader, rule model.Rule) []Case {
	tb.Helper()
	ruleName := map[model.Rule]string{model.Separate: "separate", model.Shared: "shared"}[rule]
	var cases []Case
	for decoder := json.NewDecoder(lines); decoder.More(); {
		var line struct {
			Name      string
			Customers []model.Customer
			Jobs      []struct {
				Customer int
				P, D, W  int64
			}
			Known map[string]struct{ Best, Bound int64 }
		}
		if err := decoder.Decode(&line); err != nil {
			tb.Fatal(err)
		}
		known, ok := line.Known[ruleName]
		if !ok {
			continue
		}
		p := &model.Problem{Customers: line.Customers, Rule: rule}
		for _, job := range line.Jobs {
			p.Orders = append(p.Orders, model.Order{Customer: job.Customer, Processing: job.P, Due: job.D, Penalty: job.W})
		}
		cases = append(cases, Case{Name: line.Name, Problem: p, Best: known.Best, Bound: known.Bound})
	}
	return cases
}

// Cost returns what the checker counts for a plan, and ends the test if the plan is invalid.
func Cost(tb testing.TB, p *model.Problem, plan model.Plan) int64 {
	tb.Helper()
	count, err := model.Check(p, plan)
	if err != nil {
		tb.Fatalf("%v\n%+v\n%+v", err, p, plan)
	}
	return count.Total()
}
