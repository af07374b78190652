// Bench compares batchplan with the mixed-integer solvers HiGHS and CBC on the
// same books, and prints Markdown tables. Run it from the project's folder:
//
//	go run ./internal/bench -suite medium
//
// Each solver runs in a process of its own, and alone unless -together is given.
// A time is that of the search, without start-up and reading; memory is the
// process's peak. The exit code is 1 if batchplan fails or two answers contradict
// each other. The suite "weeks" instead follows batchplan's plans week by week,
// and "all" makes every table of docs/benchmark.md.
//
// The peers are optional, and run if "highs" and "cbc" are on PATH.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"batchplan/planner"
)

// settings are the command's flags.
type settings struct {
	suite, cases  string
	only          *regexp.Regexp
	peerBooks     *regexp.Regexp
	also          time.Duration // the limit of a second run of batchplan; 0 is none
	brief         bool          // no row for a book that every solver proves
	solvers       []string
	options       planner.Options
	peerLimit     time.Duration
	killAfter     time.Duration // a peer that runs this long is killed
	peerVariables int
	together      bool // the peers run side by side
}

func main() {
	if os.Getenv(childVariable) != "" {
		os.Exit(childMain())
	}
	s, err := parseFlags(os.Args[1:], os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	} else if err != nil {
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err = run(ctx, s, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

// parseFlags shows any mistake on stderr itself, as package flag does.
func parseFlags(args []string, stderr io.Writer) (settings, error) {
	s := settings{
		only:      regexp.MustCompile(""),
		peerBooks: regexp.MustCompile(""),
		solvers:   solverNames,
		options:   planner.Options{LateOrders: planner.Separate},
	}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.StringVar(&s.suite, "suite", "medium", "generated `books`, with commas between: "+strings.Join(suiteNames, ", "))
	flags.StringVar(&s.cases, "cases", "", "read the books from this `file` of JSON lines instead")
	flags.Func("books", "run only the books whose names match this `regexp`", func(value string) (err error) {
		s.only, err = regexp.Compile(value)
		return err
	})
	flags.Func("peer-books", "give the peers only the books whose names match this `regexp`", func(value string) (err error) {
		s.peerBooks, err = regexp.Compile(value)
		return err
	})
	flags.Func("solvers", "`names` with commas between (default "+strings.Join(solverNames, ",")+")", func(value string) error {
		s.solvers = strings.Split(value, ",")
		return allAmong(s.solvers, solverNames)
	})
	flags.Func("rule", "`rule` for late orders: separate (default) or shared", func(value string) error {
		s.options.LateOrders = planner.LateRule(value)
		return allAmong([]string{value}, []string{string(planner.Separate), string(planner.Shared)})
	})
	flags.IntVar(&s.options.Workers, "workers", 0, "batchplan's cores (default all); the peers use one")
	flags.DurationVar(&s.options.TimeLimit, "time-limit", 0, "batchplan's limit per book (default its counted work)")
	flags.DurationVar(&s.also, "also", 0, "run batchplan again with this limit, unless it has a proof by then")
	flags.BoolVar(&s.brief, "brief", false, "print no row for a book that every solver proves")
	flags.DurationVar(&s.peerLimit, "peer-time-limit", 30*time.Second, "the peers' limit per book")
	flags.IntVar(&s.peerVariables, "peer-variables", 1_000_000, "give the peers no model with more binary variables than this")
	flags.BoolVar(&s.together, "together", false, "run the two peers side by side, which halves the wait on two cores")
	if err := flags.Parse(args); err != nil {
		return s, err
	}
	// Peers seldom look at the clock while they read and presolve a large model.
	s.killAfter = 2*s.peerLimit + 10*time.Second
	err := allAmong(strings.Split(s.suite, ","), suiteNames)
	switch {
	case flags.NArg() > 0:
		err = fmt.Errorf("%q is not a flag; see -help", flags.Arg(0))
	case strings.Contains(s.suite, ",") && (strings.Contains(s.suite, weeksSuite) || strings.Contains(s.suite, allSuite)):
		err = fmt.Errorf("the suites %s and %s have tables of their own; run each alone", weeksSuite, allSuite)
	case s.suite == allSuite && flags.NFlag() > 1:
		err = fmt.Errorf("the suite %s sets all other flags itself", allSuite)
	case s.options.Workers < 0 || s.options.TimeLimit < 0 || s.also < 0 || s.peerLimit <= 0:
		err = errors.New("workers and time limits must be above zero")
	}
	if err != nil {
		fmt.Fprintln(stderr, "error:", err)
	}
	return s, err
}

func allAmong(values, choices []string) error {
	for _, value := range values {
		if !slices.Contains(choices, value) {
			return fmt.Errorf("%q is none of %s", value, strings.Join(choices, ", "))
		}
	}
	return nil
}

// run prints each row as it is finished, so that a long run shows its progress.
func run(ctx context.Context, s settings, out io.Writer) error {
	switch s.suite {
	case allSuite:
		return runParts(ctx, parts, out)
	case weeksSuite:
		return runSeasons(ctx, s, out)
	}
	entries, err := s.entries()
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "batchplan-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a leftover in the temporary folder does no harm

	solvers, skipped := findSolvers(ctx, s, folder)
	if len(solvers) == 0 {
		return fmt.Errorf("no solver to run\n%s", strings.Join(skipped, "\n"))
	}
	t := &table{out: out, solvers: solvers, settings: s}
	t.printHead(skipped)
	var faults []error
	for _, e := range entries {
		r, err := runBook(ctx, e, solvers, s, folder)
		if err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", e.name, err))
			break
		}
		t.printRow(r)
		faults = append(faults, r.faults(solvers)...)
	}
	t.printSummary()
	return errors.Join(faults...)
}

func runBook(ctx context.Context, e entry, solvers []solver, s settings, folder string) (row, error) {
	book, m, err := e.draw(s.options.LateOrders)
	if err != nil {
		return row{}, err
	}
	j := newJob(e.name, book, m, s, folder)
	r, errs := row{entry: e, outcomes: make([]outcome, len(solvers))}, make([]error, len(solvers))
	var running sync.WaitGroup
	for i, solver := range solvers {
		running.Go(func() { r.outcomes[i], errs[i] = solver.solve(ctx, j) })
		if !s.together || solver.label == ourName {
			running.Wait()
		}
	}
	running.Wait()
	if r.again = r.outcomes[0]; s.also > 0 && solvers[0].label == ourName && (!r.again.Proved || r.again.Seconds > s.also.Seconds()) {
		j.settings.options.TimeLimit = s.also
		r.again, err = solvers[0].solve(ctx, j)
	}
	return r, cmp.Or(ctx.Err(), errors.Join(errors.Join(errs...), err))
}
