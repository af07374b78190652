package testtools

import (
	"bytes"
	_ "embed" // the two scripts
	"encoding/json"
	"os/exec"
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

// Readers are other people's libraries, by name. Each opens some workbooks,
// and fails the test if it cannot.
var Readers = map[string]func(tb testing.TB, paths ...string) []Filled{"exceljs": exceljs, "openpyxl": openpyxl}

// exceljs opens workbooks with the npm package exceljs, which node finds by NODE_PATH.
func exceljs(tb testing.TB, paths ...string) []Filled {
	tb.Helper()
	node := Program(tb, "node")
	if exec.CommandContext(tb.Context(), node, "-e", "require.resolve('exceljs')").Run() != nil {
		missing(tb, "exceljs on NODE_PATH")
	}
	return readWith(tb, node, exceljsScript, paths)
}

// openpyxl opens workbooks with Python's openpyxl, in full and then in its
// read-only mode, whose findings it returns.
func openpyxl(tb testing.TB, paths ...string) []Filled {
	tb.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} { // only Debian's own sees Debian's packages
		if exec.CommandContext(tb.Context(), python, "-c", "import openpyxl").Run() == nil {
			return readWith(tb, python, openpyxlScript, paths)
		}
	}
	missing(tb, "python3 with openpyxl")
	return nil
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
