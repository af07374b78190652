package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"batchplan/internal/run"
	"batchplan/planner"
	"batchplan/xlsx"
)

// Summary gathers a row for each plan, and for each sheet or workbook that got none.
type Summary struct {
	Path string
	Time time.Time // of the run
	rows [][]xlsx.Cell
}

const moneyFormat, momentFormat = "#,##0.00", "yyyy-mm-dd hh:mm"

// summaryColumns are promised for good: see docs/commands.md. New ones go at the end.
var summaryColumns = []xlsx.Column{
	{Header: "Workbook"}, {Header: "Sheet"}, {Header: "Status"}, {Header: "Result"},
	{Header: "Total cost", Format: moneyFormat}, {Header: "Delivery cost", Format: moneyFormat},
	{Header: "Late penalties", Format: moneyFormat}, {Header: "Lower bound", Format: moneyFormat},
	{Header: "Sharing saves", Format: moneyFormat}, {Header: "Currency"},
	{Header: "Orders"}, {Header: "Charged as late"}, {Header: "Deliveries"},
	{Header: "Start", Format: momentFormat}, {Header: "Run at", Format: momentFormat},
	{Header: "Errors"}, {Header: "Warnings"}, {Header: "Rows left out"},
}

// Add adds a workbook's rows.
func (s *Summary) Add(outcome run.Outcome) {
	sheets := outcome.Sheets
	if len(sheets) == 0 {
		sheets = make([]run.Sheet, 1)
	}
	for _, sheet := range sheets {
		row := make([]xlsx.Cell, 0, len(summaryColumns))
		row = append(row, xlsx.TextCell(outcome.Input), xlsx.TextCell(sheet.Name))
		if sheet.Schedule == nil || outcome.Output == "" {
			row = append(row, xlsx.AlarmCell("not planned"))
			row = row[:len(summaryColumns)-4] // blank up to the time of the run
		} else {
			row = append(row, xlsx.TextCell(standing(sheet.Book, sheet.Schedule)), xlsx.LinkCell(filepath.Base(outcome.Output), s.linkTo(outcome.Output)))
			row = append(row, figures(sheet.Book, sheet.Schedule)...)
		}
		row = append(row, momentCell(s.Time), messages(outcome.Errors, sheet.Errors), messages(outcome.Warnings, sheet.Warnings, planWarnings(sheet)))
		if len(sheet.LeftOut) > 0 {
			row = append(row, xlsx.NumberCell(float64(len(sheet.LeftOut))))
		}
		s.rows = append(s.rows, row)
	}
}

// Write saves the summary, making its folder if need be.
func (s *Summary) Write(opt xlsx.WriteOptions) error {
	if err := os.MkdirAll(filepath.Dir(s.Path), 0o777); err != nil {
		return err
	}
	return xlsx.WriteTables(s.Path, []xlsx.Table{{Name: run.SummarySheet, Columns: summaryColumns, Rows: s.rows}}, opt)
}

func figures(book *planner.OrderBook, s *planner.Schedule) []xlsx.Cell {
	var cells []xlsx.Cell
	for _, amount := range []planner.Money{s.TotalCost, s.DeliveryCost, s.LatePenalty, s.LowerBound, s.SharingSaves} {
		cells = append(cells, xlsx.NumberCell(amount.Float()))
	}
	currency := book.Currency
	if book.NoMoney {
		currency = counted(book)
	}
	cells = append(cells, xlsx.TextCell(currency))
	charged, _ := lateness(s)
	for _, n := range []int{len(book.Orders), charged, len(s.Batches)} {
		cells = append(cells, xlsx.NumberCell(float64(n)))
	}
	if book.Calendar == nil {
		return append(cells, xlsx.Cell{})
	}
	return append(cells, momentCell(book.Calendar.Start))
}

// momentCell holds the wall clock of t as Excel counts it, in days.
func momentCell(t time.Time) xlsx.Cell {
	const unixEpoch, secondsPerDay = 25569, 24 * 60 * 60
	_, offset := t.Zone()
	return xlsx.NumberCell(unixEpoch + float64(t.Unix()+int64(offset))/secondsPerDay)
}

// messages keeps a row low enough to read; check lists them all.
func messages(lists ...[]string) xlsx.Cell {
	const most = 3
	all := slices.Concat(lists...)
	if len(all) > most+1 {
		all = append(all[:most], fmt.Sprintf("and %d more, which batchplan check lists", len(all)-most))
	}
	return xlsx.TextCell(strings.Join(all, "\n"))
}

// linkTo is relative where it can be, so that the links survive when the folder is moved or mailed.
func (s *Summary) linkTo(result string) string {
	from, errFrom := filepath.Abs(filepath.Dir(s.Path))
	to, errTo := filepath.Abs(result)
	if errFrom != nil || errTo != nil {
		return result
	}
	if relative, err := filepath.Rel(from, to); err == nil {
		return relative
	}
	return to // on another drive
}
