package main

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"batchplan/internal/generate"
	"batchplan/internal/testtools"
	"batchplan/planner"
)

func TestMain(m *testing.M) {
	if os.Getenv(childVariable) != "" {
		os.Exit(childMain())
	}
	os.Exit(m.Run())
}

// example is the paper's example, which costs 11, without its closing brace.
const example = `{"name":"example","customers":[{"setup":1,"delivery":4},{"setup":2,"delivery":2}],"jobs":[
	{"customer":1,"p":2,"d":5,"w":5},{"customer":0,"p":2,"d":7,"w":2},{"customer":0,"p":3,"d":10,"w":1},
	{"customer":1,"p":4,"d":11,"w":5},{"customer":1,"p":1,"d":12,"w":3}]`

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func bench(t *testing.T, args ...string) (string, error) {
	t.Helper()
	s, err := parseFlags(args, io.Discard)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = run(t.Context(), s, &out)
	return out.String(), err
}

func requireText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

// standIn leaves on PATH only a shell script with a peer's name.
func standIn(t *testing.T, name, script string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs a Unix shell")
	}
	t.Setenv("PATH", filepath.Dir(writeFile(t, name, "#!/bin/sh\n"+script)))
}

func TestAMissingPeerIsSkippedWithANote(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	cases := writeFile(t, "cases.jsonl", example+`,"known":{"separate":{"best":11,"bound":11}}}`)
	out, err := bench(t, "-cases", cases)
	if err != nil {
		t.Fatal(err)
	}
	requireText(t, out, "| example | 11 | proved |", "| 11 |\n", "apt-get install coinor-cbc", "`highs` is not on PATH")
}

func TestAContradictionFailsTheRun(t *testing.T) {
	standIn(t, "highs", `printf 'HiGHS 1.2.3\n  Status  Optimal\n  Primal bound  12\n  Dual bound  12\n  Timing  0.50 (total)\n'`)
	out, err := bench(t, "-cases", writeFile(t, "cases.jsonl", example+"}"), "-solvers", "batchplan,highs")
	if err == nil {
		t.Fatal("a proof of 12 beside a plan of 11 went unnoticed")
	}
	requireText(t, out, "version 1.2.3", "| 12 | proved | 0.500 |")
	requireText(t, err.Error(), "CONTRADICTION on example: HiGHS has a lower bound of 12, but batchplan has a plan that costs 11")
}

func TestAPeerThatFailsOrIsNotRunIsShown(t *testing.T) {
	standIn(t, "cbc", "echo out of memory; exit 3")
	for flag, want := range map[string]string{
		"-peer-variables=100": "CBC failed on example: exit status 3; out of memory",
		"-peer-books=^Z":      "| CBC | 0 of 0 |",
		"-peer-variables=10":  "| not run: 20 variables |",
	} {
		out, err := bench(t, "-cases", writeFile(t, "cases.jsonl", example+"}"), "-solvers", "cbc", flag)
		if err != nil {
			t.Fatal(err)
		}
		requireText(t, out, want)
	}
}

func TestAPeerThatOverrunsIsKilled(t *testing.T) {
	sleep := testtools.Program(t, "sleep")
	book, _ := generate.Book("A", 5, 2, 1)
	j := newJob("", book, newMIP(book, planner.Separate), settings{peerBooks: regexp.MustCompile(""), peerVariables: 1000, killAfter: 50 * time.Millisecond}, t.TempDir())
	sleeper := peer{log: cbcLog, command: func(ctx context.Context, _, _ string) *exec.Cmd { return exec.CommandContext(ctx, sleep, "600") }}
	if got, err := sleeper.solve(t.Context(), j); err != nil || got.cells()[0] != "killed" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestLogsOfUnfinishedRunsAreRead(t *testing.T) {
	for _, c := range []struct {
		format logFormat
		log    string
		want   string
	}{
		{highsLog, "  Status  Time limit reached\n  Primal bound  200\n  Dual bound  150\n  Timing  1.00\n  Timing 1.2345\n", "200|25.00%|1.23"},
		{highsLog, "  Status  Time limit reached\n  Primal bound  inf\n  Dual bound  -inf\n  Timing  2.00\n", "no plan|-|2.00"},
		{highsLog, "Presolve: Time limit reached\n  Timing 3\n", "no plan|-|3.00"},
		{cbcLog, "Result - Stopped on time limit\n\nObjective value:  200.000\nLower bound:  99.500\nTime (Wallclock seconds):  4.00\n", "200|50.25%|4.00"},
		{cbcLog, "Result - Stopped on time limit\n\nNo feasible solution found\nLower bound:  99\nTime (Wallclock seconds):  4.00\n", "no plan|-|4.00"},
		{cbcLog, "Result - Problem proven infeasible\n", "failed|-|-"},
	} {
		if got := strings.Join(c.format.read(process{log: c.log}).cells(), "|"); got != c.want {
			t.Errorf("got %s, want %s from:\n%s", got, c.want, c.log)
		}
	}
}

func TestMeansCoverOnlyBooksThatBothProved(t *testing.T) {
	var out strings.Builder
	tb := &table{out: &out, solvers: []solver{{label: ourName}, {label: "CBC"}}}
	ours := outcome{Cost: 10, Bound: 10, Proved: true, Seconds: 1}
	for _, theirs := range []outcome{
		{Cost: 10, Bound: 10, Proved: true, Seconds: 2},
		{Cost: 10, Bound: 10, Proved: true, Seconds: 8},
		{Cost: 80, Bound: math.Inf(-1), Seconds: 60},
	} {
		tb.printRow(row{outcomes: []outcome{ours, theirs}})
	}
	tb.printSummary()
	requireText(t, out.String(), "| CBC | 2 of 3 | 8.00 | 2 | 4.00 | 2.00 | 2.0000 | - |")
}

func TestCBCOnTheModelAgreesWithThePlanner(t *testing.T) {
	testtools.Program(t, "cbc")
	for _, rule := range []string{"separate", "shared"} {
		out, err := bench(t, "-suite", "paper", "-books", "-10-5-[1-5]$", "-solvers", "batchplan,cbc", "-rule", rule)
		if err != nil {
			t.Fatal(err)
		}
		requireText(t, out, "| batchplan | 10 of 10 |", "| CBC | 10 of 10 |")
	}
}

func TestSuitesHoldValidBooks(t *testing.T) {
	for name, want := range map[string]int{"paper": 600, "medium": 36, "large": 20, "huge": 2, "extreme": 6, "few": 7, "general": 16, "plant": 5} {
		entries := suite(name)
		if len(entries) != want {
			t.Errorf("suite %s has %d books, want %d", name, len(entries), want)
		}
		for _, e := range entries {
			book, _, err := e.draw(planner.Separate)
			if err == nil {
				err = book.Validate()
			}
			if err != nil {
				t.Errorf("%s: %v", e.name, err)
			}
		}
	}
}

func TestMistakesAreExplained(t *testing.T) {
	for want, args := range map[string][]string{
		"none of paper, medium":    {"-suite", "tiny"},
		"none of batchplan":        {"-solvers", "gurobi"},
		"none of separate, shared": {"-rule", "both"},
		"no book's name matches":   {"-books", "^Z"},
		"must be above zero":       {"-peer-time-limit", "0s"},
		"sets all other flags":     {"-suite", "all", "-brief"},
		"run each alone":           {"-suite", "medium,weeks"},
		"is not a flag":            {"medium"},
		"cases.jsonl: case 1":      {"-cases", writeFile(t, "cases.jsonl", example)},
	} {
		if _, err := bench(t, args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", args, err, want)
		}
	}
}

// CBC must meet the planner's proofs where the model is exact, and stay below them elsewhere.
func TestCBCOnTheDayModelAgreesWithThePlanner(t *testing.T) {
	testtools.Program(t, "cbc")
	var lines []byte
	for _, kinds := range []string{"D", "N", "DM", "DR", "DQ", "DRQMC"} {
		machines := 1 + 2*strings.Count(kinds, "M")
		book := drawGeneral(newDice(kinds), kinds, 7, 3, machines)
		for j := range book.Jobs { // a few days of work keep CBC quick
			job := &book.Jobs[j]
			job.P, job.Due, job.From = job.P/4+1, job.Due/3, job.From/3
		}
		line, err := json.Marshal(caseLine{Name: kinds, generalBook: book})
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, line...)
	}
	out, err := bench(t, "-cases", writeFile(t, "cases.jsonl", string(lines)), "-solvers", "batchplan,cbc")
	if err != nil {
		t.Fatal(err)
	}
	requireText(t, out, "| batchplan | 6 of 6 |", "| CBC | 3 of 6 |", "| at least ", "| 1.0000 |")
}

// Each stand-in ends only once the other has begun.
func TestPeersRunSideBySide(t *testing.T) {
	meet := func(mine, theirs string) string {
		return "case $1 in --version|-quit) exit;; esac\n: >" + mine + "; until [ -e " + theirs + " ]; do :; done\n"
	}
	cbc := writeFile(t, "cbc", "#!/bin/sh\n"+meet("c", "h")+`printf 'Result - Optimal solution found\nObjective value: 11\n'`)
	standIn(t, "highs", meet("h", "c")+`printf '  Status  Optimal\n  Primal bound  11\n'`)
	t.Setenv("PATH", os.Getenv("PATH")+string(os.PathListSeparator)+filepath.Dir(cbc))
	out, err := bench(t, "-cases", writeFile(t, "cases.jsonl", example+"}"), "-together", "-peer-time-limit", "1s")
	if err != nil {
		t.Fatal(err)
	}
	requireText(t, out, "| HiGHS | 1 of 1 |", "| CBC | 1 of 1 |")
}

func TestAPenaltyPerDayLeavesNoOrderWaitingForWeeks(t *testing.T) {
	var without, with record
	for seed := 1; seed <= seasons; seed++ {
		for r, rate := range map[*record]rate{&without: rates[0], &with: rates[2]} {
			if err := (season{15, 5, rate, seed}).run(t.Context(), planner.Options{Workers: 1}, r); err != nil {
				t.Fatal(err)
			}
		}
	}
	if without.stale == 0 || with.stale > 0 || with.orders != without.orders {
		t.Errorf("without a penalty per day: %+v; with one: %+v", without, with)
	}
}

func TestEveryPartHasBooks(t *testing.T) {
	for _, p := range parts {
		s, err := parseFlags(strings.Fields(p.flags), io.Discard)
		if err != nil {
			t.Fatalf("%s: %v", p.title, err)
		}
		if s.suite == weeksSuite {
			continue
		}
		entries, err := s.entries()
		if err != nil || !slices.ContainsFunc(entries, func(e entry) bool { return s.peerBooks.MatchString(e.name) }) {
			t.Errorf("%s has no books, or none for the peers: %v", p.title, err)
		}
	}
}

func TestAPartThatFailsDoesNotStopTheNext(t *testing.T) {
	var out strings.Builder
	err := runParts(t.Context(), []part{
		{"None", "-books ^Z"},
		{"Rows", "-suite paper -books ^A-10-5-1$ -solvers batchplan -also 1ns"},
		{"Brief", "-suite paper -books ^A-10-5-2$ -solvers batchplan -brief"},
	}, &out)
	if err == nil || strings.Contains(out.String(), "| A-10-5-2 |") {
		t.Errorf("got %v and:\n%s", err, &out)
	}
	requireText(t, out.String(), "## Rows", "-books '^A-10-5-1$'", "| MB | After 1e-09 s | Gap |", "| A-10-5-1 |", "## Brief")
}

func TestAmountsHaveCommas(t *testing.T) {
	for value, want := range map[float64]string{0: "0", 999.5: "999.50", 1000: "1,000", -123456: "-123,456", 12345678.9: "12,345,678.90"} {
		if got := amount(value); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
