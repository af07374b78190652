// Package report tells the user what became of each workbook: in plain lines,
// as JSON, in a summary workbook, and on the way in the progress display.
package report

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"batchplan/internal/run"
	"batchplan/planner"
)

// Problems prints a workbook's warnings and errors. Each line names the
// workbook, so that it can be read on its own in a log.
func Problems(warnings, errors io.Writer, outcome run.Outcome) {
	for _, warning := range warningsOf(outcome) {
		printLine(warnings, "warning: %s: %s", outcome.Input, warning)
	}
	for _, message := range outcome.AllErrors() {
		printLine(errors, "error: %s: %s", outcome.Input, message)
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

// Plans prints a few lines on each plan of a workbook that was saved.
func Plans(w io.Writer, outcome run.Outcome) {
	if outcome.Output == "" {
		return
	}
	printLine(w, "%s -> %s", outcome.Input, outcome.Output)
	for _, sheet := range outcome.Sheets {
		if sheet.Schedule == nil {
			printLine(w, "  %s: not planned", sheet.Name)
			continue
		}
		printLine(w, "  %s: total cost %s, %s", sheet.Name, money(sheet.Schedule.TotalCost, sheet.Book.Currency), standing(sheet.Schedule))
		printIndented(w, "", planDetails(sheet.Book, sheet.Schedule))
		printIndented(w, "assumed: ", sheet.Assumptions)
	}
}

func planDetails(book *planner.OrderBook, s *planner.Schedule) []string {
	charged, readyInTime := lateness(s)
	orders := fmt.Sprintf("%s: %d on time, %d late", count(len(book.Orders), "order", "orders"), len(book.Orders)-charged, charged-readyInTime)
	if readyInTime > 0 {
		orders += fmt.Sprintf(", %d ready in time but charged with a late batch", readyInTime)
	}
	lines := []string{
		orders,
		fmt.Sprintf("%s for %s, late penalties %s", count(len(s.Batches), "delivery", "deliveries"),
			money(s.DeliveryCost, book.Currency), money(s.LatePenalty, book.Currency)),
	}
	if len(s.Batches) > 0 {
		machine := "the machine finishes at "
		if book.Calendar != nil {
			machine = "the machine works from " + s.Batches[0].Start.Clock.Format(dayLayout+" 15:04") + " to "
		}
		lines = append(lines, machine+moment(s.Batches[len(s.Batches)-1].Ready, book))
	}
	if s.Overload != nil {
		lines = append(lines, fmt.Sprintf("the work due by %s lacks %s of machine time",
			moment(s.Overload.ReadyBy, book), duration(s.Overload.Lacking, book)))
	}
	if s.SharingSaves > 0 {
		lines = append(lines, fmt.Sprintf("letting late orders share deliveries would save at least %s (--late-orders shared)",
			money(s.SharingSaves, book.Currency)))
	}
	return lines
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
		printIndented(w, "assumed: ", sheet.Assumptions)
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
