package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"batchplan/internal/testtools"
)

// TestMain puts the program on PATH, for the scripts and for the other tests.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"batchplan": func() { os.Exit(Main()) },
		// The program as Windows starts it from the desktop or the Task Scheduler.
		"batchplan-in-own-window": func() {
			os.Exit(system{bufio.NewReader(os.Stdin), os.Stdout, os.Stderr, stopSignals(), true}.run(os.Args[1:]))
		},
	})
}

// TestScripts runs the program as a user does. Each script starts with the
// paper's example in example.txt, from which "workbook" makes a workbook.
func TestScripts(t *testing.T) {
	root := testtools.Root(t)
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "scripts"),
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", filepath.Join(root, "samples"))
			return os.WriteFile(filepath.Join(env.WorkDir, "example.txt"), []byte(example), 0o666)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":       exits,
			"interrupt":   interrupt,
			"workbook":    workbook,
			"setcell":     setCell,
			"cells":       cells,
			"files":       files,
			"windows1252": windows1252,
		},
	})
}

const example = `[Orders]
Order | Customer | Processing time | Due | Late penalty
1 | C2 | 2 | 5 | 5
2 | C1 | 2 | 7 | 2
3 | C1 | 3 | 10 | 1
4 | C2 | 4 | 11 | 5
5 | C2 | 1 | 12 | 3
[Customers]
Customer | Setup time | Delivery cost
C1 | 1 | 4
C2 | 2 | 2
`

// exits CODE PROGRAM ARGS... runs a program that must end with that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	requireExit(ts, ts.Exec(args[1], args[2:]...), args[0])
}

func requireExit(ts *testscript.TestScript, err error, code string) {
	var exit *exec.ExitError
	if !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != code {
		ts.Fatalf("the program ended with %v, not with exit code %s", err, code)
	}
}

// interrupt TIMES ARGS... runs batchplan and presses Ctrl-C once it shows a
// search under way, and again once it has answered, if TIMES is 2. It must exit with 130.
func interrupt(ts *testscript.TestScript, _ bool, args []string) {
	program := exec.Command("batchplan", args[1:]...)
	program.Dir, program.Stdout = ts.MkAbs("."), ts.Stdout()
	stderr, err := program.StderrPipe()
	ts.Check(err)
	ts.Check(program.Start())
	cues := []string{", gap "}
	if args[0] == "2" {
		cues = append(cues, "press Ctrl-C again")
	}
	for lines := bufio.NewScanner(io.TeeReader(stderr, ts.Stderr())); lines.Scan(); {
		if len(cues) > 0 && strings.Contains(lines.Text(), cues[0]) {
			cues = cues[1:]
			_ = program.Process.Signal(os.Interrupt) // it may have finished saving already
		}
	}
	requireExit(ts, program.Wait(), "130")
}

// workbook FILE TEXT... writes a workbook from "[Sheet]" lines and rows of cells between bars.
func workbook(ts *testscript.TestScript, _ bool, args []string) {
	file := excelize.NewFile()
	sheet, row := "", 0
	for _, source := range args[1:] {
		for line := range strings.Lines(ts.ReadFile(source)) {
			if name, ok := strings.CutPrefix(line, "["); ok {
				sheet, row = strings.TrimSuffix(strings.TrimSpace(name), "]"), 0
				_, err := file.NewSheet(sheet)
				ts.Check(err)
				continue
			}
			row++
			for column, text := range strings.Split(line, "|") {
				cell, err := excelize.CoordinatesToCellName(column+1, row)
				ts.Check(err)
				ts.Check(enter(file, sheet, cell, strings.TrimSpace(text)))
			}
		}
	}
	ts.Check(file.DeleteSheet("Sheet1"))
	ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(args[0])), 0o777))
	ts.Check(file.SaveAs(ts.MkAbs(args[0])))
}

// enter stores text as Excel does when it is typed: as a number if it is one.
func enter(file *excelize.File, sheet, cell, text string) error {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return file.SetCellFloat(sheet, cell, number, -1, 64)
	}
	if text == "" {
		return nil
	}
	return file.SetCellStr(sheet, cell, text)
}

// windows1252 FILE TEXT... writes texts as Excel saves CSV in Western Europe.
func windows1252(ts *testscript.TestScript, _ bool, args []string) {
	var text strings.Builder
	for _, source := range args[1:] {
		text.WriteString(strings.ReplaceAll(ts.ReadFile(source), "\n", "\r\n"))
	}
	data, err := charmap.Windows1252.NewEncoder().Bytes([]byte(text.String()))
	ts.Check(errors.Join(err, os.WriteFile(ts.MkAbs(args[0]), data, 0o666)))
}

// setcell FILE SHEET CELL TEXT edits a workbook.
func setCell(ts *testscript.TestScript, _ bool, args []string) {
	file, err := excelize.OpenFile(ts.MkAbs(args[0]))
	ts.Check(err)
	ts.Check(enter(file, args[1], args[2], args[3]))
	ts.Check(errors.Join(file.Save(), file.Close()))
}

// cells FILE prints a workbook in the form that "workbook" reads, with each link after its text.
func cells(ts *testscript.TestScript, _ bool, args []string) {
	file, err := excelize.OpenFile(ts.MkAbs(args[0]))
	ts.Check(err)
	for _, sheet := range file.GetSheetList() {
		rows, err := file.GetRows(sheet, excelize.Options{RawCellValue: true})
		ts.Check(err)
		fmt.Fprintf(ts.Stdout(), "[%s]\n", sheet)
		for r, row := range rows {
			for c := range row {
				cell, err := excelize.CoordinatesToCellName(c+1, r+1)
				ts.Check(err)
				if linked, target, _ := file.GetCellHyperLink(sheet, cell); linked {
					row[c] += " <" + target + ">"
				}
			}
			fmt.Fprintln(ts.Stdout(), strings.Join(row, " | "))
		}
	}
	ts.Check(file.Close())
}

// files FOLDER NAME... requires that the folder holds these files and no others, hidden ones included.
func files(ts *testscript.TestScript, _ bool, args []string) {
	var found []string
	ts.Check(fs.WalkDir(os.DirFS(ts.MkAbs(args[0])), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			found = append(found, path)
		}
		return err
	}))
	if got, want := strings.Join(found, ", "), strings.Join(args[1:], ", "); got != want {
		ts.Fatalf("%s holds %s\nwant %s", args[0], got, want)
	}
}
