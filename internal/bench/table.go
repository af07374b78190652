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
	again    outcome // batchplan's with the limit of -also; without one, the first outcome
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
	outcomes := r.outcomes
	if r.again != outcomes[0] {
		outcomes, solvers = append(slices.Clone(outcomes), r.again), append(slices.Clone(solvers), solvers[0])
	}
	for i, o := range outcomes {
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
	out      io.Writer
	solvers  []solver
	settings settings
	rows     []row
	begun    bool // the header of the rows is printed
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

func (t *table) printHead(skipped []string) {
	s := t.settings
	fmt.Fprintf(t.out, "Rule: %s, where a book can follow it. Machine: %s/%s, %d cores.\n\n", s.options.LateOrders, runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, solver := range t.solvers {
		if solver.label != ourName {
			solver.description += fmt.Sprintf("; one thread; limit: %v", s.peerLimit)
			if s.together {
				solver.description += "; the peers run side by side"
			}
		}
		fmt.Fprintf(t.out, "- %s: %s\n", solver.label, solver.description)
	}
	for _, note := range skipped {
		fmt.Fprintf(t.out, "- %s\n", note)
	}
}

func (t *table) printRow(r row) {
	t.rows = append(t.rows, r)
	if t.settings.brief && !slices.ContainsFunc(r.outcomes, func(o outcome) bool { return !o.Proved }) {
		return
	}
	header, cells := []string{"Book"}, []string{r.name}
	for i, o := range r.outcomes {
		header, cells = append(header, t.solvers[i].label+" cost", "Gap", "s"), append(cells, o.cells()...)
		if i > 0 || !t.hasOurs() {
			continue
		}
		header, cells = append(header, "MB"), append(cells, figure(float64(o.memory)/1e6))
		if also := t.settings.also; also > 0 {
			header, cells = append(header, fmt.Sprintf("After %g s", also.Seconds()), "Gap"), append(cells, r.again.cells()[:2]...)
		}
	}
	if t.settings.cases != "" {
		header, cells = append(header, "Best known"), append(cells, "-")
		if r.known != nil {
			cells[len(cells)-1] = amount(r.known.Best)
		}
	}
	if !t.begun {
		t.printHeader(header...)
	}
	t.begun = true
	t.printLine(cells...)
}

// cells returns the cost, the gap and the time.
func (o outcome) cells() []string {
	cost, gap := amount(o.Cost), "-"
	switch {
	case o.trouble != "":
		cost = o.trouble
	case o.Proved:
		gap = "proved"
	case o.boundOnly && math.IsInf(o.Bound, 0):
		cost = "no bound"
	case o.boundOnly:
		cost = "at least " + amount(math.Floor(o.Bound))
	case math.IsInf(o.Cost, 0):
		cost = "no plan"
	case !math.IsInf(o.Bound, 0):
		gap = fmt.Sprintf("%.2f%%", math.Ceil(1e4*(o.Cost-o.Bound)/o.Cost)/100) // so that only a proof shows as none
	}
	return []string{cost, gap, figure(o.Seconds)}
}

func (t *table) printSummary() {
	if len(t.solvers) == 1 {
		t.printHeader("Solver", "Proved", "Slowest proof, s")
		t.printLine(t.totals(0)[:3]...)
	} else {
		t.printHeader("Solver", "Proved", "Slowest proof, s", "Both proved", "× time", "Least × time", "× cost", "× memory")
		for i := range t.solvers {
			t.printLine(t.totals(i)...)
		}
		fmt.Fprint(t.out, "\nEach × is a peer's figure over batchplan's, as a geometric mean: of time over the books that both proved, "+
			"of cost and memory over those that both planned.\n")
	}
	for _, r := range t.rows {
		for i, o := range r.outcomes {
			if o.detail != "" {
				fmt.Fprintf(t.out, "\n%s %s on %s: %s\n", t.solvers[i].label, o.trouble, r.name, o.detail)
			}
		}
	}
}

func (t *table) totals(solver int) []string {
	compare := t.hasOurs() && solver > 0
	var run, proved int
	var slowest float64
	var times, costs, memories ratios
	for _, r := range t.rows {
		o, ours := r.outcomes[solver], r.outcomes[0]
		if o.trouble != leftOut {
			run++
		}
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
	return []string{
		t.solvers[solver].label, fmt.Sprintf("%d of %d", proved, run), figure(slowest),
		both, figure(times.geometricMean()), least, cost, figure(memories.geometricMean()),
	}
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
	text := strconv.FormatFloat(value, 'f', 2, 64)
	for i := len(text) - len("000.00"); i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return strings.TrimSuffix(text, ".00")
}

// figure shows a measurement to three digits; zero stands for none.
func figure(value float64) string {
	if value <= 0 {
		return "-"
	}
	return strconv.FormatFloat(value, 'f', max(0, 2-int(math.Floor(math.Log10(value)))), 64)
}
