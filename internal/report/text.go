// Package report tells the user what became of each workbook: in plain lines,
// as JSON, in a summary workbook, and on the way in the progress display.
package report

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"batchplan/internal/run"
)

// Problems prints a workbook's warnings and errors. Each names the
// workbook, so that it can be read on its own in a log.
func Problems(warnings, errors io.Writer, outcome run.Outcome) {
	for _, warning := range warningsOf(outcome) {
		printMessage(warnings, "warning", outcome.Input, warning)
	}
	for _, message := range outcome.AllErrors() {
		printMessage(errors, "error", outcome.Input, message)
	}
}

// printMessage keeps the lines and tabs below a message's first line: they are rows to paste.
func printMessage(w io.Writer, kind, input, message string) {
	lines := strings.Split(message, "\n")
	printLine(w, "%s: %s: %s", kind, input, lines[0])
	for _, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		for i := range cells {
			cells[i] = printable(cells[i])
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
}

// warningsOf returns the warnings from reading, and then those about each plan.
func warningsOf(outcome run.Outcome) []string {
	all := outcome.AllWarnings()
	for _, sheet := range outcome.Sheets {
		all = append(all, planWarnings(sheet)...)
	}
	return all
}

func planWarnings(sheet run.Sheet) (warnings []string) {
	if sheet.Schedule != nil {
		for _, warning := range sheet.Schedule.Warnings {
			warnings = append(warnings, fmt.Sprintf("sheet %q: %s", sheet.Name, warning))
		}
	}
	return warnings
}

// Readings prints what was understood and assumed of each sheet of a workbook.
func Readings(w io.Writer, outcome run.Outcome) {
	if len(outcome.Sheets) == 0 {
		return
	}
	printLine(w, "%s", outcome.Input)
	for _, sheet := range outcome.Sheets {
		if len(sheet.Errors) > 0 {
			printLine(w, "  %s: cannot be planned as it is", sheet.Name)
		} else {
			printLine(w, "  %s: %s, ready to plan", sheet.Name, count(len(sheet.Book.Orders), "order", "orders"))
		}
		printIndented(w, "", sheet.Understood)
		notesOf(sheet).writeTo(w)
	}
}

// Tally counts the workbooks of a run.
type Tally struct {
	workbooks, failed int
}

// Add counts one more.
func (t *Tally) Add(outcome run.Outcome) {
	t.workbooks++
	if len(outcome.AllErrors()) > 0 {
		t.failed++
	}
}

// Failed reports whether any workbook had an error.
func (t *Tally) Failed() bool { return t.failed > 0 }

// Print closes the report on several workbooks with how many are in the good state.
func (t *Tally) Print(w io.Writer, good string) {
	switch {
	case t.workbooks < 2:
	case t.failed == 0:
		printLine(w, "%d workbooks %s", t.workbooks, good)
	default:
		printLine(w, "%d of %d workbooks %s, %d with errors", t.workbooks-t.failed, t.workbooks, good, t.failed)
	}
}

func printIndented(w io.Writer, label string, lines []string) {
	for _, line := range lines {
		printLine(w, "    %s%s", label, line)
	}
}

func printLine(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, printable(fmt.Sprintf(format, args...)))
}

// printable keeps the line breaks and escape codes of a cell or a file name off the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
