package run

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"batchplan/planner"
	"batchplan/xlsx"
)

// Options steer Plan.
type Options struct {
	Read  xlsx.ReadOptions
	Write xlsx.WriteOptions

	Previous string // the earlier plan, if it is not the one being replaced
	// OfferPlant has a plant workbook written for an export that cannot be planned without one.
	OfferPlant bool

	// Solve's late rule and time limit, where set, beat each workbook's own.
	// Its Workers must be set. Every search is offered them all, and Go's
	// scheduler shares them out, so the last long search gets every core.
	Solve planner.Options

	// Saving runs each write, with a context that outlives Plan's own.
	Saving func(write func(context.Context) error) error
	Watch  Watcher
}

// Watcher follows a run. It is called from many goroutines.
type Watcher interface {
	// Opened tells how many sheets of a workbook will be searched: none, if it failed.
	Opened(sheets int)
	Improved(input string, sheet xlsx.Sheet, cost, lowerBound planner.Money)
	Searched(sheet xlsx.Sheet)
	// Handling tells what is being done to a file, such as "reading", until end is called.
	Handling(verb, path string) (end func())
}

// Plan plans every order sheet of every job and saves the results. When ctx
// ends, the workbooks that are open are saved with their best plans so far.
func Plan(ctx context.Context, jobs []Job, opt Options, report func(Outcome)) {
	defer limitHeap()()
	p := planning{opt, newBudget(searchBudget, opt.Solve.Workers)}
	inOrder(ctx, jobs, opt.Solve.Workers, func(job Job, outcome *Outcome) {
		p.planWorkbook(ctx, job, outcome)
		warnOfOldPlans(job, outcome)
		if opt.OfferPlant && outcome.wantsPlant && outcome.Output == "" && ctx.Err() == nil {
			p.offerPlant(job, outcome)
		}
	}, report)
}

// warnOfOldPlans points out result sheets that this run has left as they were.
func warnOfOldPlans(job Job, outcome *Outcome) {
	switch {
	case outcome.Output == "" && xlsx.HasResults(job.Output):
		outcome.Warnings = append(outcome.Warnings, fmt.Sprintf("%s was not updated, so do not take it for the new plan", job.Output))
	case outcome.Output != "" && !SamePath(job.Input, job.Output) && xlsx.HasResults(job.Input):
		outcome.Warnings = append(outcome.Warnings, "its own result sheets still show an earlier plan; --in-place replaces them")
	}
}

type planning struct {
	Options
	searches budget
}

func (p planning) planWorkbook(ctx context.Context, job Job, outcome *Outcome) {
	workbook, sheets := p.open(job, outcome)
	p.Watch.Opened(len(sheets))
	if len(sheets) == 0 {
		return
	}
	opt := p.Solve
	opt.LateOrders = cmp.Or(opt.LateOrders, workbook.LateOrders)
	opt.TimeLimit = cmp.Or(opt.TimeLimit, workbook.TimeLimit)

	results := make([]xlsx.Result, len(sheets))
	var searching sync.WaitGroup
	for i, sheet := range sheets {
		giveBack := p.searches.take(searchNeed(sheet.Book, opt.Method))
		searching.Go(func() {
			defer giveBack()
			results[i] = p.search(ctx, job.Input, sheet, opt)
		})
	}
	searching.Wait()
	if !slices.ContainsFunc(results, func(r xlsx.Result) bool { return r.Err == nil }) {
		return // an earlier result is worth more than a workbook without a plan
	}

	p.save(workbook, job, results, outcome)
}

func (p planning) save(workbook *xlsx.Workbook, job Job, results []xlsx.Result, outcome *Outcome) {
	defer p.Watch.Handling("saving", job.Output)()
	var saved xlsx.Saved
	err := p.Saving(func(ctx context.Context) (err error) {
		saved, err = workbook.Save(ctx, job.Output, results, p.Write)
		return err
	})
	if err != nil {
		outcome.fail(err)
		return
	}
	outcome.Output, outcome.Warnings = job.Output, append(outcome.Warnings, saved.Warnings...)
	for i, sheet := range outcome.Sheets {
		outcome.Sheets[i].Changes = saved.Changes[sheet.Name]
	}
}

// open returns the workbook and its sheets to search: none, if their plans could not be saved.
func (p planning) open(job Job, outcome *Outcome) (*xlsx.Workbook, []*Sheet) {
	workbook := read(job, p.Options, outcome)
	if workbook == nil {
		return nil, nil
	}
	var sheets []*Sheet
	for i, sheet := range outcome.Sheets {
		if sheet.Book != nil {
			sheets = append(sheets, &outcome.Sheets[i])
		}
	}
	if len(sheets) == 0 {
		return nil, nil
	}
	err := p.Saving(func(context.Context) error { // finding out takes a trial file
		if err := os.MkdirAll(filepath.Dir(job.Output), 0o777); err != nil {
			return fmt.Errorf("the folder %s cannot be made: %w", filepath.Dir(job.Output), cause(err))
		}
		return workbook.CanWrite(job.Output, p.Write)
	})
	if err != nil {
		outcome.fail(err)
		return nil, nil
	}
	return workbook, sheets
}

func (p planning) search(ctx context.Context, input string, sheet *Sheet, opt planner.Options) xlsx.Result {
	defer p.Watch.Searched(sheet.Sheet)
	opt.Progress = func(cost, lowerBound planner.Money) { p.Watch.Improved(input, sheet.Sheet, cost, lowerBound) }
	var err error
	if fault := guarded(func() { sheet.Schedule, err = planner.Solve(ctx, sheet.Book, opt) }); fault != nil {
		err = fault
	}
	if err != nil {
		sheet.fail(err)
	}
	return xlsx.Result{Sheet: sheet.Name, Schedule: sheet.Schedule, Err: err}
}
