package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"batchplan/planner"
)

// model is a book as the peers get it.
type model interface {
	binaries() int // about how many variables it has, counted without building it
	exact() bool   // otherwise its optimum is only a lower bound
	write(io.Writer) error
}

// lp collects the sections of a file in the LP format of CPLEX, which both peers read.
type lp struct {
	costs, rows, bounds, integers, binaries []string
}

func (f *lp) binary(format string, indexes ...any) string {
	f.binaries = append(f.binaries, fmt.Sprintf(format, indexes...))
	return f.binaries[len(f.binaries)-1]
}

func (f *lp) cost(amount planner.Money, variable string) {
	f.costs = append(f.costs, amount.String()+" "+variable)
}

// carry adds a variable that is the sum of some terms, and has a limit.
func (f *lp) carry(terms []string, variable string, limit int64) {
	f.rows = append(f.rows, sum(terms)+" - "+variable+" = 0")
	f.bounds = append(f.bounds, fmt.Sprintf("0 <= %s <= %d", variable, limit))
}

func (f *lp) write(out io.Writer) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "Minimize\n cost: %s\nSubject To\n", sum(f.costs))
	for i, row := range f.rows {
		fmt.Fprintf(w, " r%d: %s\n", i, row)
	}
	section := func(name string, lines []string) {
		if len(lines) > 0 {
			fmt.Fprintf(w, "%s\n %s\n", name, strings.Join(lines, "\n "))
		}
	}
	section("Bounds", f.bounds)
	section("General", f.integers)
	section("Binary", f.binaries)
	fmt.Fprintln(w, "End")
	return w.Flush()
}

// sum puts each term on a line of its own, since the format limits a line's length.
func sum(terms []string) string { return strings.Join(terms, "\n  + ") }
