package testtools

import (
	"bytes"
	_ "embed" // the two scripts
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

var (
	//go:embed read_exceljs.cjs
	exceljsScript string
	//go:embed read_openpyxl.py
	openpyxlScript string
)

// Filled holds, by the name of each worksheet, the names of the cells in which
// a reader finds a value or a formula, row by row.
type Filled map[string][]string

// Reader opens workbooks, and fails the test if it cannot.
type Reader func(paths ...string) []Filled

// Readers returns other people's libraries, by name: exceljs, which node finds
// by NODE_PATH, and Python's openpyxl in its read-only mode.
func Readers(tb testing.TB) map[string]Reader {
	tb.Helper()
	runs := func(program string, args ...string) bool {
		return exec.CommandContext(tb.Context(), program, args...).Run() == nil
	}
	if !runs("node", "-e", "require.resolve('exceljs')") {
		missing(tb, "node with exceljs on NODE_PATH")
	}
	pythons := []string{"/usr/bin/python3", "python3"} // only Debian's own sees Debian's packages
	at := slices.IndexFunc(pythons, func(python string) bool { return runs(python, "-c", "import openpyxl") })
	if at < 0 {
		missing(tb, "python3 with openpyxl")
	}
	return map[string]Reader{
		"exceljs":  func(paths ...string) []Filled { return readWith(tb, "node", exceljsScript, paths) },
		"openpyxl": func(paths ...string) []Filled { return readWith(tb, pythons[at], openpyxlScript, paths) },
	}
}

func readWith(tb testing.TB, interpreter, script string, paths []string) []Filled {
	tb.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(tb.Context(), interpreter, append([]string{"-"}, paths...)...)
	command.Stdin, command.Stderr = strings.NewReader(script), &complaints
	output, err := command.Output()
	var books []Filled
	if err == nil {
		err = json.Unmarshal(output, &books)
	}
	if err != nil || len(books) != len(paths) {
		tb.Fatalf("%s: %v\n%s", interpreter, err, &complaints)
	}
	return books
}
