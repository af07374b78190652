package cli

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"batchplan/internal/report"
	"batchplan/internal/run"
)

// findJobs turns the paths of solve or check into workbooks.
func findJobs(c *cli.Context) ([]run.Job, error) {
	if c.NArg() == 0 {
		return nil, usageErrorf("name a workbook or a folder, as in: batchplan %s orders.xlsx", c.Command.Name)
	}
	jobs, warnings := run.Find(c.Args().Slice(), c.String("plant"))
	if previous := c.String("previous"); previous != "" && len(jobs) > 1 {
		return nil, usageErrorf("--previous %s is the plan of one workbook, but there are %d; name one", previous, len(jobs))
	}
	if !c.Bool("quiet") {
		for _, warning := range warnings {
			fmt.Fprintln(c.App.ErrWriter, "warning:", warning)
		}
	}
	return jobs, nil
}

// printer shows each workbook's outcome as --json and --quiet ask.
type printer struct {
	text   io.Writer // results in plain lines
	notes  io.Writer // progress and warnings
	errors io.Writer
	json   *report.JSON // nil without --json
	tally  report.Tally

	asText func(io.Writer, run.Outcome)
	asJSON func(*report.JSON, run.Outcome)
}

func newPrinter(c *cli.Context, asText func(io.Writer, run.Outcome), asJSON func(*report.JSON, run.Outcome)) *printer {
	p := &printer{text: c.App.Writer, notes: c.App.ErrWriter, errors: c.App.ErrWriter, asText: asText, asJSON: asJSON}
	if c.Bool("quiet") {
		p.text, p.notes = io.Discard, io.Discard
	}
	if c.Bool("json") {
		p.text, p.json = io.Discard, report.NewJSON(c.App.Writer)
	}
	return p
}

func (p *printer) print(outcome run.Outcome) {
	p.tally.Add(outcome)
	p.asText(p.text, outcome)
	if p.json != nil {
		p.asJSON(p.json, outcome)
	}
	report.Problems(p.notes, p.errors, outcome)
	if outcome.Plant != nil { // the way out of the errors, and so shown with them
		fmt.Fprintf(p.errors, "\nWhat the export lacks can stand in a plant workbook. Wrote %s.\n", outcome.Plant.Path)
		tellSteps(p.errors, *outcome.Plant, outcome.Input)
	}
}

// close ends the report, calling the workbooks without errors good.
func (p *printer) close(good string) error {
	p.tally.Print(p.text, good)
	if p.json != nil {
		if err := p.json.Close(); err != nil {
			return err
		}
	}
	if p.tally.Failed() {
		return errReported
	}
	return nil
}
