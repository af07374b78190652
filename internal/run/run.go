// Package run takes many workbooks through reading, planning and saving. It
// finds them, names their results, shares the cores and the memory between
// them, and hands back each outcome in the order of the inputs.
package run

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx"
)

// Outcome is what became of one workbook.
type Outcome struct {
	Input    string
	Output   string // empty if nothing was written
	Sheets   []Sheet
	Errors   []string // of the workbook as a whole
	Warnings []string
	Plant    *NewPlant // if one was written for it

	wantsPlant bool
}

// Sheet is an order sheet as it was read, and its plan.
type Sheet struct {
	xlsx.Sheet
	Schedule *planner.Schedule // nil if the sheet was only checked, or has Errors
	Changes  *xlsx.Changes     // nil without an earlier plan
}

// AllErrors returns the errors of the workbook and of its sheets.
func (o Outcome) AllErrors() []string {
	return o.gather(o.Errors, func(s Sheet) []string { return s.Errors })
}

// AllWarnings returns the warnings of the workbook and of its sheets.
func (o Outcome) AllWarnings() []string {
	return o.gather(o.Warnings, func(s Sheet) []string { return s.Warnings })
}

// gather gives each message once: a fault in the Customers sheet comes with every order sheet.
func (o Outcome) gather(own []string, ofSheet func(Sheet) []string) []string {
	all := append([]string{}, own...)
	for _, sheet := range o.Sheets {
		all = append(all, ofSheet(sheet)...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(message string) bool {
		repeated := seen[message]
		seen[message] = true
		return repeated
	})
}

func (o *Outcome) fail(err error) {
	o.Errors = append(o.Errors, strings.Split(err.Error(), "\n")...)
}

func (s *Sheet) fail(err error) {
	s.Errors = append(s.Errors, fmt.Sprintf("sheet %q: %v", s.Name, err))
}

// lookAhead is how many outcomes may wait behind a slow workbook. It keeps the
// cores busy meanwhile, and the memory independent of the number of workbooks.
const lookAhead = 64

var errNotStarted = errors.New("not started before the interrupt; run again")

// inOrder does work on several jobs at once, and reports on the calling
// goroutine. Once ctx has ended it starts no more.
func inOrder(ctx context.Context, jobs []Job, cores int, work func(Job, *Outcome), report func(Outcome)) {
	open := newBudget(workbookBudget, cores)
	waiting := make(chan chan Outcome, lookAhead+cores)
	go func() {
		defer close(waiting)
		for _, job := range jobs {
			done := make(chan Outcome, 1)
			waiting <- done
			giveBack := open.take(workbookNeed(job.Input))
			if job.Err == nil && ctx.Err() != nil {
				job.Err = errNotStarted
			}
			go func() {
				defer giveBack()
				outcome := Outcome{Input: job.Input}
				if err := guarded(func() { work(job, &outcome) }); err != nil {
					outcome.fail(err)
				}
				done <- outcome
			}()
		}
	}()
	for done := range waiting {
		report(<-done)
	}
}

// guarded turns a panic into an error, so that a fault which one workbook
// brings out does not cost the others their plans.
func guarded(work func()) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v; this is a fault in batchplan, please report it", fault)
		}
	}()
	work()
	return nil
}

// read fills in the outcome's sheets. It returns nil if the file cannot be used.
func read(job Job, opt Options, outcome *Outcome) *xlsx.Workbook {
	if job.Err != nil {
		outcome.fail(job.Err)
		return nil
	}
	defer opt.Watch.Handling("reading", job.Input)()
	opt.Read.Plant = job.Plant
	workbook, err := xlsx.Read(job.Input, opt.Read)
	outcome.wantsPlant = errors.Is(err, xlsx.ErrWantsPlant) || err == nil && workbook.WantsPlant
	if err == nil {
		err = workbook.Follow(job.Output, opt.Previous)
	}
	if err != nil {
		outcome.fail(err)
		return nil
	}
	outcome.Warnings = append(outcome.Warnings, workbook.Warnings...)
	for _, sheet := range workbook.Sheets {
		outcome.Sheets = append(outcome.Sheets, Sheet{Sheet: sheet})
	}
	return workbook
}

// Check reads each workbook, and finds what would keep it from being planned.
// Of the options it takes Read, Previous and Watch.
func Check(ctx context.Context, jobs []Job, opt Options, cores int, report func(Outcome)) {
	inOrder(ctx, jobs, cores, func(job Job, outcome *Outcome) {
		read(job, opt, outcome)
		for i, sheet := range outcome.Sheets {
			if sheet.Book == nil {
				continue
			}
			if err := sheet.Book.Validate(); err != nil {
				outcome.Sheets[i].fail(err)
			}
		}
	}, report)
}
