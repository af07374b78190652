package xlsx

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/survey"
	"batchplan/xlsx/internal/source"
)

// Validate returns what is wrong with the options, whatever workbook they are used on.
func (o ReadOptions) Validate() error { return o.flags().Check() }

func (o ReadOptions) flags() settings.Flags {
	return settings.Flags{
		Start: o.Start, TimeUnit: o.TimeUnit, Encoding: o.Encoding, Repeated: o.RepeatedOrders, Columns: o.Columns,
		LatePenalty: o.LatePenalty, SetupTime: o.SetupTime, DeliveryCost: o.DeliveryCost,
	}
}

// Read reads every order sheet of the workbook or text file at path. A sheet that
// cannot be planned comes back with its Errors, and does not stop the others. Read
// itself fails when the file as a whole cannot be used; its error then has one
// line for each problem.
func Read(path string, opt ReadOptions) (*Workbook, error) {
	in, err := openInput(path, opt)
	if err != nil {
		return nil, err
	}
	defer in.close()

	found := survey.Read(in.Input)
	w := &Workbook{
		LateOrders: found.Settings.LateOrders, TimeLimit: found.Settings.TimeLimit, Warnings: lines(found.Warnings), WantsPlant: found.WantsPlant,
		path: path, data: in.data, options: opt,
	}
	if in.text != nil {
		w.text = in.raw
	}
	for _, sheet := range found.Sheets {
		in.mentionText(sheet)
		w.Sheets = append(w.Sheets, publish(sheet))
	}
	if len(found.Errors) == 0 {
		return w, nil
	}
	if err = errors.New(allProblems(found.Errors, w.Sheets)); found.WantsPlant {
		err = wantsPlantError{err}
	}
	return nil, err
}

func publish(sheet *source.Sheet) Sheet {
	const mostLeftOut = 100 // the result sheets list them all
	bad := sheet.BadRows()
	leftOut := lines(bad[:min(len(bad), mostLeftOut)])
	if more := len(bad) - mostLeftOut; more > 0 {
		leftOut = append(leftOut, source.Problem{Sheet: sheet.Name, What: fmt.Sprintf("%d more orders are left out", more)}.String())
	}
	rows := make([]LeftOut, len(sheet.LeftOut))
	for i, row := range sheet.LeftOut {
		rows[i] = LeftOut{ID: row.ID, Row: row.Row, Why: row.Why}
	}
	return Sheet{
		Name: sheet.Name, Book: sheet.Book, source: sheet, LeftOut: rows, PassedOver: sheet.PassedOver,
		Understood: sheet.Understood, Assumptions: sheet.Assumptions,
		Warnings: append(leftOut, lines(sheet.Warnings)...), Errors: lines(sheet.Errors),
	}
}

func lines(problems []source.Problem) []string {
	var lines []string
	for _, p := range problems {
		lines = append(lines, p.String())
	}
	return lines
}

// allProblems adds the problems of the sheets to those of the workbook, so that
// the planner can mend them all at once.
func allProblems(problems []source.Problem, sheets []Sheet) string {
	all := lines(problems)
	for _, sheet := range sheets {
		for _, line := range sheet.Errors {
			if !slices.Contains(all, line) {
				all = append(all, line)
			}
		}
	}
	return strings.Join(all, "\n")
}
