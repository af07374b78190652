package cli

import (
	"io"
	"strings"
	"testing"
	"time"
)

func TestWordsAreSortedForTheFlagParser(t *testing.T) {
	for typed, want := range map[string]string{
		"solve a.xlsx --out b.xlsx":            "solve --out=b.xlsx -- a.xlsx",
		"a.xlsx":                               "solve -- a.xlsx",
		"testdata":                             "solve -- testdata",
		"--json a.xlsx -q b.xlsx":              "solve --json --quiet -- a.xlsx b.xlsx",
		"--quiet check a.xlsx":                 "check --quiet -- a.xlsx",
		"--sheet check a.xlsx":                 "solve --sheet=check -- a.xlsx",
		"--json a.xlsx check":                  "solve --json -- a.xlsx check",
		"solve check":                          "solve -- check",
		"a.xlsx --column due=On --sheet -1":    "solve --column=due=On --sheet=-1 -- a.xlsx",
		"a.xlsx --column=due=On -json=false":   "solve --column=due=On --json=false -- a.xlsx",
		"solve --json -- --odd.xlsx -h":        "solve --json -- --odd.xlsx -h",
		"help":                                 "--help",
		"help help":                            "--help",
		"-h":                                   "--help",
		"help check":                           "check --help --",
		"a.xlsx --nonsense --help":             "solve --help --",
		"version":                              "--version",
		"solve --version":                      "--version",
		"slove a.xlsx":                         `"slove" is not a command, a workbook or a folder; did you mean solve?`,
		"help chek":                            `"chek" is not a command, a workbook or a folder; did you mean check?`,
		"Template":                             `"Template" is not a command, a workbook or a folder; did you mean template?`,
		"xyzzy":                                `"xyzzy" is not a command, a workbook or a folder`,
		"a.xlsx --timelimit=3s":                "solve has no flag --timelimit; did you mean --time-limit?",
		"a.xlsx --output b.xlsx":               "solve has no flag --output; did you mean --out?",
		"a.xlsx --jsno":                        "solve has no flag --jsno; did you mean --json?",
		"check a.xlsx --in-place":              "check has no flag --in-place",
		"a.xlsx \u2013json":                    "\u2013json begins with a dash; type a flag with two hyphens: --json",
		"a.xlsx --out":                         "--out needs a value",
		"a.xlsx --out --json":                  "--out needs a value",
		"a.xlsx --summary= --sheet OrdersOnly": "--summary needs a value",
	} {
		line, err := parseLine(newApp(io.Discard, io.Discard), strings.Fields(typed))
		got := strings.Join(line.words()[1:], " ")
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", typed, got, want)
		}
	}
}

func TestParseTimeLimit(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"30s": 30 * time.Second, "30": 30 * time.Second, "0.5": 500 * time.Millisecond, "200ms": 200 * time.Millisecond,
		"5min": 5 * time.Minute, "2 Minutes": 2 * time.Minute, "1m30s": 90 * time.Second, "1.5 h": 90 * time.Minute,
		"0": 0, "-3s": 0, "soon": 0, "NaN": 0, "1e400": 0, "9999999999h": 0,
	} {
		if got, err := parseTimeLimit(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
}
