package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
)

const allSuite = "all"

// part is one table of docs/benchmark.md, and the flags that make it.
type part struct{ title, flags string }

// parts take about 25 minutes on two cores. So the peers get a sample of the larger books, chosen by
// class and size and not by result. They run side by side, a core each, and never beside batchplan.
var parts = []part{
	{"The paper's sizes", "-suite paper -solvers batchplan -brief"},
	{"The paper's sizes, shared deliveries", "-suite paper -solvers batchplan -brief -rule shared"},
	{"50 to 100 orders", "-suite medium -together -brief"},
	{"50 to 100 orders, shared deliveries", "-suite medium -solvers batchplan -brief -rule shared"},
	{"General books", "-suite general -also 1s -together -peer-books ^(D-25|D-80|D-300|DM-25|DRQMC-80)-"},
	{"Plants of 50 machines", "-suite plant -solvers batchplan"},
	{"Twelve weeks", "-suite weeks -time-limit 250ms"},
	{"200 to 5,000 orders", "-suite large -also 1s -together -peer-books -200-10-|^[AW]-1000-"},
	{"200 to 5,000 orders, shared deliveries", "-suite large -solvers batchplan -rule shared"},
	{"Extreme shapes", "-suite huge,extreme,few -solvers batchplan"},
	{"Few customers, given a minute", "-suite few -books ^(B-1000-2|A-1000-4)- -solvers batchplan -time-limit 60s"},
	{"500 orders, given a minute", "-suite large -books -500- -solvers batchplan -time-limit 60s"},
}

// runParts goes on after a part that fails, since the others are still worth having.
func runParts(ctx context.Context, parts []part, out io.Writer) error {
	var faults []error
	for _, p := range parts {
		fmt.Fprintf(out, "## %s\n\n`%s`\n\n", p.title, p.command())
		began := time.Now()
		s, err := parseFlags(strings.Fields(p.flags), io.Discard)
		if err == nil {
			err = run(ctx, s, out)
		}
		if err != nil {
			fmt.Fprintf(out, "\nFAILED: %v\n", err)
			faults = append(faults, fmt.Errorf("%s: %w", p.title, err))
		}
		if ctx.Err() != nil {
			break
		}
		fmt.Fprintf(out, "\nThis took %.0f s.\n\n", time.Since(began).Seconds())
	}
	return errors.Join(faults...)
}

// command returns what repeats the part in a shell.
func (p part) command() string {
	words := strings.Fields(p.flags)
	for i, word := range words {
		if strings.ContainsAny(word, "^$|()[]") {
			words[i] = "'" + word + "'"
		}
	}
	return "go run ./internal/bench " + strings.Join(words, " ")
}
