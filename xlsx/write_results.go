package xlsx

import (
	"errors"
	"fmt"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout"
)

// asPlanned returns the sheet as it was read, with the Book that it has now.
func (s Sheet) asPlanned() *source.Sheet {
	read := *s.source
	read.Book = s.Book
	return &read
}

// plansOf returns the sheets that were planned or have failed, by name.
func (w *Workbook) plansOf(results []Result) (map[string]layout.Plan, error) {
	plans, sheets := map[string]layout.Plan{}, map[string]Sheet{}
	for _, sheet := range w.Sheets {
		if sheets[sheet.Name] = sheet; sheet.source != nil && sheet.Book == nil {
			plans[sheet.Name] = layout.Plan{Source: sheet.source}
		}
	}
	for _, result := range results {
		if sheets[result.Sheet].source == nil {
			return nil, fmt.Errorf("there is a result for %q, which is no order sheet of this workbook", result.Sheet)
		}
		read := sheets[result.Sheet].asPlanned()
		plan := layout.Plan{Source: read}
		if result.Err != nil {
			read.Errors = append(slices.Clone(read.Errors), source.Problem{What: result.Err.Error()})
		} else if err := checkFit(read.Book, result.Schedule); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", result.Sheet, err)
		} else {
			plan.Schedule = result.Schedule
		}
		plans[result.Sheet] = plan
	}
	return plans, nil
}

// checkFit catches a schedule that was made for another sheet.
func checkFit(book *planner.OrderBook, schedule *planner.Schedule) error {
	errOther := errors.New("the result holds no schedule for this sheet's orders")
	if book == nil || schedule == nil {
		return errOther
	}
	orders := 0
	for _, batch := range schedule.Batches {
		orders += len(batch.Orders)
		if len(batch.Orders) == 0 || slices.ContainsFunc(batch.Orders, func(o planner.PlannedOrder) bool {
			return o.Order < 0 || o.Order >= len(book.Orders) || book.Orders[o.Order].Customer != batch.Customer
		}) {
			return errOther
		}
	}
	if orders != len(book.Orders) {
		return errOther
	}
	return nil
}

// readAgain returns order sheets that have no Result. One that cannot be read
// has no Book, and one that a run over all sheets has not found is left out.
func (w *Workbook) readAgain(names []string) map[string]*source.Sheet {
	sheets := map[string]*source.Sheet{}
	if len(w.options.Sheets) == 0 {
		for _, sheet := range w.Sheets {
			sheets[sheet.Name] = sheet.source
		}
		return sheets
	}
	opt := w.options
	opt.Sheets = names
	again, err := Read(w.path, opt)
	for _, name := range names {
		if sheets[name] = (&source.Sheet{Name: name}); err != nil && len(names) > 1 { // one sheet's fault is not the others'
			sheets[name] = w.readAgain([]string{name})[name]
		}
	}
	for i := 0; err == nil && i < len(again.Sheets); i++ {
		sheets[again.Sheets[i].Name] = again.Sheets[i].source
	}
	return sheets
}
