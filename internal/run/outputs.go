package run

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"batchplan/xlsx"
)

// Destination says where results go. At most one field is set; with none, each
// goes beside its order book.
type Destination struct {
	File    string // for a single workbook
	Folder  string
	InPlace bool
}

// Assign gives each job an output of its own that is no other job's input.
func (d Destination) Assign(jobs []Job) {
	var inputs, wanted, contested, ofWorkbooks fileSet
	for i, job := range jobs {
		if job.Err == nil && !xlsx.NamesText(job.Input) {
			ofWorkbooks.add(resultName(job.Input))
		} else if job.Err == nil && d.InPlace {
			jobs[i].Err = errors.New("only a workbook can take result sheets; run it without --in-place")
		}
	}
	for i, job := range jobs {
		if job.Err != nil {
			continue
		}
		jobs[i].Output = d.usualOutput(job.Input)
		if extension := filepath.Ext(job.Input); xlsx.NamesText(job.Input) && ofWorkbooks.has(resultName(job.Input)) { // the workbook of that name keeps its plan's
			jobs[i].Output = d.usualOutput(fmt.Sprintf("%s (%s)%s", strings.TrimSuffix(job.Input, extension), extension[1:], extension))
		}
		inputs.add(job.Input)
		if !wanted.add(jobs[i].Output) {
			contested.add(jobs[i].Output)
		}
	}
	// All who contest a name give it up, so that the order of the paths does
	// not decide whose plan is found under it.
	for i, job := range jobs {
		if job.Err != nil || SamePath(job.Input, job.Output) || !contested.has(job.Output) && !inputs.has(job.Output) {
			continue
		}
		for attempt := 1; inputs.has(jobs[i].Output) || !wanted.add(jobs[i].Output); attempt++ {
			jobs[i].Output = labelled(job, attempt)
		}
	}
}

func (d Destination) usualOutput(input string) string {
	switch {
	case d.InPlace:
		return input
	case d.File != "":
		return d.File
	case d.Folder != "":
		return filepath.Join(d.Folder, resultName(filepath.Base(input)))
	default:
		return resultName(input)
	}
}

// labelled puts the name of the input's folder into the output's:
// north/book.xlsx gives "book (north).plan.xlsx", then "book (north 2).plan.xlsx".
func labelled(job Job, attempt int) string {
	label := "root"
	if input, err := filepath.Abs(job.Input); err == nil {
		if folder := filepath.Base(filepath.Dir(input)); !strings.ContainsAny(folder, `/\`) {
			label = folder
		}
	}
	if attempt > 1 {
		label = fmt.Sprintf("%s %d", label, attempt)
	}
	extension := filepath.Ext(job.Input)
	if xlsx.NamesText(job.Input) {
		extension = ".xlsx"
	}
	stem := job.Output[:len(job.Output)-len(planSuffix+extension)]
	return fmt.Sprintf("%s (%s)%s%s", stem, label, planSuffix, extension)
}
