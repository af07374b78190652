package cli

import (
	"runtime"
	"slices"

	"github.com/urfave/cli/v2"

	"batchplan/internal/progress"
	"batchplan/internal/report"
	"batchplan/internal/run"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "Show how each workbook is understood, and list its problems",
		ArgsUsage: "PATH...",
		Description: `batchplan check orders.xlsx
batchplan check orders.xlsx --sheet Orders --column due=Due
batchplan check books --quiet`,
		Flags:  slices.Concat(readFlags(), reportFlags()),
		Action: check,
	}
}

func check(c *cli.Context) error {
	opt, err := readOptions(c)
	if err != nil {
		return err
	}
	jobs, err := findJobs(c)
	if err != nil {
		return err
	}
	out := newPrinter(c, report.Readings, (*report.JSON).Readings)
	display := progress.Start(out.notes, "workbooks", len(jobs))
	run.Destination{}.Assign(jobs) // for the earlier plan that solve would follow
	run.Check(c.Context, jobs, run.Options{Read: opt, Previous: c.String("previous"), Watch: &report.Watch{Display: display}}, runtime.GOMAXPROCS(0), func(outcome run.Outcome) {
		display.Step()
		display.Aside(func() { out.print(outcome) })
	})
	display.Close()
	return out.close("ready to plan")
}
