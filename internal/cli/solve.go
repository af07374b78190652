package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"batchplan/internal/progress"
	"batchplan/internal/report"
	"batchplan/internal/run"
	"batchplan/planner"
	"batchplan/xlsx"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "Plan every order sheet of each workbook, or of a folder of them",
		ArgsUsage: "PATH...",
		Description: `batchplan solve orders.xlsx
batchplan solve export.csv --previous last-week.plan.xlsx
batchplan solve orders.xlsx --late-orders shared --time-limit 30s
batchplan solve orders.xlsx --start "2026-03-02 10:30" --out late-start.xlsx
batchplan solve "books/*.xlsx" --out plans --summary plans/summary.xlsx`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "write to this `FILE|DIR`, not to NAME.plan.xlsx beside the input"},
			switchFlag("in-place", "add the result sheets to the workbook itself"),
			switchFlag("force", "replace an output that batchplan did not write, or that was edited since"),
			&cli.StringFlag{Name: "summary", Usage: "also write a workbook with one row per plan to `FILE`"},
			&cli.StringFlag{Name: "late-orders", Usage: "late orders go in `separate|shared` deliveries (default: separate)"},
			&cli.StringFlag{Name: "method", Usage: "search by `auto|ha|paper|dp` (default: auto)"},
			&cli.StringFlag{Name: "time-limit", Usage: "search each sheet for at most this `TIME`, such as 30s (default: a fixed amount of work)"},
			&cli.StringFlag{Name: "workers", Usage: "use at most `N` cores (default: all)"},
		}, readFlags(), reportFlags()),
		Action: solve,
	}
}

func solve(c *cli.Context) error {
	opt, err := solveOptions(c)
	if err != nil {
		return err
	}
	destination, err := destinationOf(c)
	if err != nil {
		return err
	}
	jobs, err := findJobs(c)
	if err != nil {
		return err
	}
	if destination.File != "" && len(jobs) > 1 {
		return usageErrorf("--out %s is one file, but there are %d workbooks; name a folder instead", destination.File, len(jobs))
	}
	destination.Assign(jobs)
	// A plant workbook holds for its whole folder, so none is written unasked in a run of many.
	opt.OfferPlant = len(jobs) == 1 && jobs[0].Input == c.Args().First() && !c.IsSet("plant")
	if err := cmp.Or(sparePlants(jobs, c.String("summary")), checkSummary(c.String("summary"), jobs)); err != nil {
		return err
	}
	// Searches running side by side are each offered all the workers, so this is what holds them to that many cores.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(opt.Solve.Workers))

	out := newPrinter(c, report.Plans, (*report.JSON).Plans)
	display := progress.Start(out.notes, "sheets", len(jobs))
	opt.Watch = &report.Watch{Display: display}
	summary := report.Summary{Path: c.String("summary"), Time: time.Now()}
	run.Plan(c.Context, jobs, opt, func(outcome run.Outcome) {
		display.Aside(func() { out.print(outcome) })
		if summary.Path != "" {
			summary.Add(outcome)
		}
	})
	var unwritten error
	if summary.Path != "" {
		end := opt.Watch.Handling("saving", summary.Path)
		unwritten = opt.Saving(func(context.Context) error { return summary.Write(opt.Write) })
		end()
	}
	display.Close()

	failure := out.close("planned")
	if unwritten != nil {
		return fmt.Errorf("the summary was not written: %w", unwritten)
	} else if summary.Path != "" {
		fmt.Fprintf(out.text, "summary -> %s\n", summary.Path)
	}
	return failure
}

func solveOptions(c *cli.Context) (run.Options, error) {
	read, err := readOptions(c)
	if err != nil {
		return run.Options{}, err
	}
	search, err := searchOptions(c)
	return run.Options{
		Read:     read,
		Previous: c.String("previous"),
		Solve:    search,
		Write:    xlsx.WriteOptions{Force: c.Bool("force")},
		Saving:   func(write func(context.Context) error) error { return saving(c.Context, write) },
	}, err
}

func searchOptions(c *cli.Context) (planner.Options, error) {
	rule, ruleErr := choice(c, "late-orders")
	method, methodErr := choice(c, "method")
	workers, workersErr := wholeNumber(c, "workers", 1, runtime.GOMAXPROCS(0))
	opt := planner.Options{LateOrders: planner.LateRule(rule), Method: planner.Method(method), Workers: min(workers, runtime.NumCPU())}
	err := cmp.Or(ruleErr, methodErr, workersErr)
	if err == nil && c.IsSet("time-limit") {
		opt.TimeLimit, err = parseTimeLimit(c.String("time-limit"))
	}
	return opt, err
}

// otherFormats are what a user may hope to get by --out, and would be puzzled to find as a folder.
var otherFormats = []string{".xls", ".xlsb", ".xltx", ".xltm", ".ods", ".csv", ".pdf", ".json", ".txt"}

func destinationOf(c *cli.Context) (run.Destination, error) {
	out := c.String("out")
	info, err := os.Stat(out)
	exists := err == nil
	switch {
	case out == "":
		return run.Destination{InPlace: c.Bool("in-place")}, nil
	case c.Bool("in-place"):
		return run.Destination{}, usageErrorf("--out and --in-place name different places; keep one")
	case exists && info.IsDir():
		return run.Destination{Folder: out}, nil
	case run.IsWorkbook(out):
		return run.Destination{File: out}, nil
	case exists || out == "-" || slices.Contains(otherFormats, strings.ToLower(filepath.Ext(out))):
		return run.Destination{}, usageErrorf("--out takes a folder or an .xlsx or .xlsm file, not %q", out)
	default:
		return run.Destination{Folder: out}, nil
	}
}

// sparePlants keeps the results and the summary off the plant workbooks, even under --force.
func sparePlants(jobs []run.Job, summary string) error {
	for _, job := range jobs {
		for _, path := range []string{job.Output, summary} {
			if strings.EqualFold(filepath.Base(path), xlsx.PlantName) || path != "" && job.Plant != "" && run.SamePath(path, job.Plant) {
				return usageErrorf("%s is the place of a plant workbook; choose another name", path)
			}
		}
	}
	return nil
}

// checkSummary keeps the summary off the results and off any order book, even under --force.
func checkSummary(path string, jobs []run.Job) error {
	if path == "" {
		return nil
	}
	if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return usageErrorf("--summary takes an .xlsx file, not %q", path)
	}
	for _, job := range jobs {
		if job.Err == nil && run.SamePath(path, job.Output) {
			return usageErrorf("--summary %s is where the plan for %s goes; choose another name", path, job.Input)
		}
	}
	if run.IsSummary(path) {
		return nil
	}
	if workbook, err := xlsx.Read(path, xlsx.ReadOptions{}); err == nil && len(workbook.Sheets) > 0 {
		return usageErrorf("--summary %s holds orders; choose another name", path)
	}
	return nil
}
