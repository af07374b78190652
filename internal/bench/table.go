package main

import (
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// row is one book's outcomes, in the order of the solvers.
type row struct {
	entry
	outcomes []outcome
}

// faults returns what cannot be right: a failure of ours, or a lower bound
// above the cost of a plan.
func (r row) faults(solvers []solver) []error {
	type claim struct {
		who         string
		cost, bound float64
		exact       bool
	}
	var claims []claim
	var faults []error
	for i, o := range r.outcomes {
		ours := solvers[i].label == ourName
		claims = append(claims, claim{solvers[i].label, o.Cost, o.Bound, ours})
		if ours && o.trouble != "" {
			faults = append(faults, fmt.Errorf("%s: %s %s: %s", r.name, ourName, o.trouble, o.detail))
		}
	}
	if r.known != nil {
		claims = append(claims, claim{"the file of cases", r.known.Best, r.known.Bound, true})
	}
	for _, a := range claims {
		for _, b := range claims {
			// The peers work and print in floating point.
			tolerance := 0.005 + 1e-9*math.Abs(b.cost)
			if a.exact && b.exact {
				tolerance = 0
			}
			if a.bound > b.cost+tolerance {
				faults = append(faults, fmt.Errorf("CONTRADICTION on %s: %s has a lower bound of %s, but %s has a plan that costs %s",
					r.name, a.who, amount(a.bound), b.who, amount(b.cost)))
			}
		}
	}
	return faults
}

// table prints rows as Markdown.
type table struct {
	out       io.Writer
	solvers   []solver
	showKnown bool // add the columns that only a file of cases can fill
	rows      []row
}

// hasOurs reports whether the first solver is ours, to which the ratios refer.
func (t *table) hasOurs() bool { return t.solvers[0].label == ourName }

func (t *table) printLine(cells ...string) {
	fmt.Fprintf(t.out, "| %s |\n", strings.Join(cells, " | "))
}

func (t *table) printHeader(cells ...string) {
	fmt.Fprintln(t.out)
	t.printLine(cells...)
	fmt.Fprintf(t.out, "|---|%s\n", strings.Repeat("--:|", len(cells)-1))
}

func (t *table) printHead(s settings, skipped []string) {
	fmt.Fprintf(t.out, "Rule: %s, where a book can follow it. Machine: %s/%s, %d cores.\n\n", s.options.LateOrders, runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	header := []string{"Book"}
	for i, solver := range t.solvers {
		if solver.label != ourName {
			solver.description += fmt.Sprintf("; one thread; limit: %v", s.peerLimit)
			if s.together {
				solver.description += "; the peers run side by side"
			}
		}
		fmt.Fprintf(t.out, "- %s: %s\n", solver.label, solver.description)
		header = append(header, solver.label+" cost", "bound", "s", "MB")
		if i > 0 && t.hasOurs() {
			header = append(header, "× time")
		}
	}
	for _, note := range skipped {
		fmt.Fprintf(t.out, "- %s\n", note)
	}
	if t.showKnown {
		header = append(header, "Best known", "Recorded HiGHS s")
		if t.hasOurs() {
			header = append(header, "× time")
		}
	}
	t.printHeader(header...)
}

func (t *table) printRow(r row) {
	t.rows = append(t.rows, r)
	cells := []string{r.name}
	for i, o := range r.outcomes {
		cells = append(cells, o.cells()...)
		if i > 0 && t.hasOurs() {
			cells = append(cells, timeRatio(o, r.outcomes[0]))
		}
	}
	if t.showKnown {
		best, then := "-", r.recordedOutcome()
		if r.known != nil {
			best = amount(r.known.Best)
			if ours := r.outcomes[0]; t.hasOurs() && ours.trouble == "" && ours.Cost != r.known.Best {
				best += fmt.Sprintf(" (ours %+.3f%%)", 100*(ours.Cost-r.known.Best)/max(r.known.Best, 1))
			}
		}
		cells = append(cells, best, figure(then.Seconds))
		if t.hasOurs() {
			cells = append(cells, timeRatio(then, r.outcomes[0]))
		}
	}
	t.printLine(cells...)
}

func (r row) recordedOutcome() outcome {
	if r.recorded == nil {
		return noAnswer("not recorded")
	}
	then := *r.recorded
	return outcome{Cost: then.Cost, Bound: then.Bound, Proved: then.Cost == then.Bound, Seconds: then.Seconds}
}

func (o outcome) cells() []string {
	cost, bound := amount(o.Cost), amount(o.Bound)
	switch {
	case o.trouble != "":
		cost = o.trouble
	case o.Proved:
		bound = "proved"
	case o.boundOnly:
		cost = "bound only"
	case math.IsInf(o.Cost, 0):
		cost = "no plan"
	case !math.IsInf(o.Bound, 0):
		bound += fmt.Sprintf(" (%.3f%%)", 100*(o.Cost-o.Bound)/o.Cost)
	}
	return []string{cost, bound, figure(o.Seconds), figure(float64(o.memory) / 1e6)}
}

// timeRatio is a peer's time for a proof over ours. If only one of them
// reached a proof, the true ratio lies beyond the one shown.
func timeRatio(peer, ours outcome) string {
	if peer.boundOnly || peer.Seconds == 0 || ours.Seconds == 0 || peer.detail != "" || ours.detail != "" {
		return "-"
	}
	ratio := figure(peer.Seconds / ours.Seconds)
	switch {
	case peer.Proved && ours.Proved:
		return ratio
	case ours.Proved:
		return "> " + ratio
	case peer.Proved:
		return "< " + ratio
	}
	return "-"
}

func (t *table) printSummary() {
	t.printHeader("Solver", "Proved", "Slowest proof, s", "Both proved", "× time", "Least × time", "× cost", "× memory")
	for i, solver := range t.solvers {
		t.printTotals(solver.label, t.hasOurs() && i > 0, func(r row) outcome { return r.outcomes[i] })
	}
	if slices.ContainsFunc(t.rows, func(r row) bool { return r.recorded != nil }) {
		t.printTotals("Recorded HiGHS", t.hasOurs(), row.recordedOutcome)
	}
	fmt.Fprint(t.out, "\nA bound is followed by its gap to the cost. Each × is a peer's figure over batchplan's.\n"+
		"The last table gives geometric means: of time over the books that both proved, of cost and memory over those that both planned.\n")
	if t.showKnown {
		fmt.Fprintln(t.out, "Recorded HiGHS is the native build's earlier run that the file of cases holds.")
	}
	for _, r := range t.rows {
		for i, o := range r.outcomes {
			if o.detail != "" {
				fmt.Fprintf(t.out, "\n%s %s on %s: %s\n", t.solvers[i].label, o.trouble, r.name, o.detail)
			}
		}
	}
}

func (t *table) printTotals(label string, compare bool, of func(row) outcome) {
	var proved int
	var slowest float64
	var times, costs, memories ratios
	for _, r := range t.rows {
		o, ours := of(r), r.outcomes[0]
		if o.Proved {
			proved, slowest = proved+1, max(slowest, o.Seconds)
		}
		if compare && o.Proved && ours.Proved {
			times.add(o.Seconds, ours.Seconds)
		}
		if compare && !math.IsInf(o.Cost+ours.Cost, 0) {
			costs.add(o.Cost, ours.Cost)
			memories.add(float64(o.memory), float64(ours.memory))
		}
	}
	both, least, cost := "-", "-", "-"
	if len(times) > 0 {
		both, least = strconv.Itoa(len(times)), figure(slices.Min(times))
	}
	if len(costs) > 0 {
		cost = fmt.Sprintf("%.4f", costs.geometricMean())
	}
	t.printLine(label, fmt.Sprintf("%d of %d", proved, len(t.rows)), figure(slowest),
		both, figure(times.geometricMean()), least, cost, figure(memories.geometricMean()))
}

type ratios []float64

// add leaves out a pair with a zero, which has no place in a geometric mean.
func (r *ratios) add(theirs, ours float64) {
	if theirs > 0 && ours > 0 {
		*r = append(*r, theirs/ours)
	}
}

// geometricMean is 0 if there are no ratios.
func (r ratios) geometricMean() float64 {
	if len(r) == 0 {
		return 0
	}
	var logs float64
	for _, ratio := range r {
		logs += math.Log(ratio)
	}
	return math.Exp(logs / float64(len(r)))
}

// amount shows money to the cent.
func amount(value float64) string {
	if math.IsInf(value, 0) {
		return "-"
	}
	return strings.TrimSuffix(strconv.FormatFloat(value, 'f', 2, 64), ".00")
}

// figure shows a measurement to three digits; zero stands for none.
func figure(value float64) string {
	if value <= 0 {
		return "-"
	}
	return strconv.FormatFloat(value, 'f', max(0, 2-int(math.Floor(math.Log10(value)))), 64)
}
