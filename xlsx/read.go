package xlsx

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/orders"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/source"
)

// Validate returns what is wrong with the options, whatever workbook they are used on.
func (o ReadOptions) Validate() error { return o.flags().Check() }

func (o ReadOptions) flags() settings.Flags {
	return settings.Flags{
		Start: o.Start, TimeUnit: o.TimeUnit, Columns: o.Columns,
		LatePenalty: o.LatePenalty, SetupTime: o.SetupTime, DeliveryCost: o.DeliveryCost,
	}
}

// Read reads every order sheet of the workbook at path. A sheet that cannot be
// planned comes back with its Errors, and does not stop the others. Read itself
// fails when the file as a whole cannot be used; its error then has one line
// for each problem.
func Read(path string, opt ReadOptions) (*Workbook, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	a, err := archive.Open(data)
	if err != nil {
		return nil, err
	}
	cells, err := grid.Open(a, data)
	if err != nil {
		return nil, err
	}
	defer cells.Close()

	s := newSurvey(a, cells, opt, time.Now())
	w := &Workbook{LateOrders: s.settings.LateOrders, TimeLimit: s.settings.TimeLimit, path: path, data: data, options: opt}
	for _, sheet := range s.readOrderSheets() {
		w.Sheets = append(w.Sheets, publish(sheet))
	}
	w.Warnings = lines(s.warnings)
	if len(s.errors) > 0 {
		return nil, allProblems(s.errors, w.Sheets)
	}
	return w, nil
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file; check its name and folder")
	case err != nil:
		return nil, fmt.Errorf("the file cannot be opened (%w); check that you may read it, and close any program that locks it", withoutPath(err))
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case info.IsDir():
		return nil, errors.New("this is a folder, not a workbook")
	case info.Size() > archive.MaxFileSize:
		return nil, fmt.Errorf("the file is larger than %d MB; copy the orders, customers and settings into a new workbook", archive.MaxFileSize>>20)
	}
	data, err := io.ReadAll(io.LimitReader(f, archive.MaxFileSize))
	if err != nil {
		return nil, fmt.Errorf("the file cannot be read (%w); copy it to this computer, and close any program that locks it", withoutPath(err))
	}
	return data, nil
}

// withoutPath drops the file's name from an error, since the caller shows it.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// readOrderSheets reads the order sheets, and the sheets that are nearly one.
func (s *survey) readOrderSheets() []*source.Sheet {
	var sheets []*source.Sheet
	for _, t := range s.chooseOrderSheets() {
		if t.err != nil {
			sheets = append(sheets, &source.Sheet{Name: t.Name, Errors: []source.Problem{{Sheet: t.Name, What: t.err.Error()}}})
			continue
		}
		sheet := orders.Read(orders.Input{Found: t.found, Customers: s.customersFor(t), Settings: s.settings, SkipBadRows: s.opt.SkipBadRows})
		if sheet == nil {
			s.empty = append(s.empty, source.Problem{Sheet: t.Name, Cell: t.found.Orders.Corner(), What: "there are no orders below these headers", Fix: "enter one order in each row"})
			continue
		}
		sheets = append(sheets, sheet)
	}
	switch {
	case len(sheets) > 0:
		s.warnings = append(s.warnings, s.empty...)
		s.mentionOtherSheets(sheets[0])
	case len(s.empty) > 0:
		s.errors = append(s.errors, s.empty...)
	case len(s.opt.Sheets) == 0:
		s.errors = append(s.errors, s.noOrders())
	}
	return sheets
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
func allProblems(problems []source.Problem, sheets []Sheet) error {
	all := lines(problems)
	for _, sheet := range sheets {
		for _, line := range sheet.Errors {
			if !slices.Contains(all, line) {
				all = append(all, line)
			}
		}
	}
	return errors.New(strings.Join(all, "\n"))
}
