// Package xlsx reads order books from Excel workbooks and writes schedules
// back as result sheets, leaving the planner's own sheets as they were: only
// the mark on the selected tab is cleared.
package xlsx

import (
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
)

// ReadOptions hold choices that beat the workbook's Settings sheet. Values
// are text as a planner would type it there; an empty one leaves it to the workbook.
type ReadOptions struct {
	Sheets  []string          // the order sheets to read; by default all
	Columns map[string]string // field, such as order, customer, processing, due or penalty, to header

	Start, TimeUnit                      string
	LatePenalty, SetupTime, DeliveryCost string // defaults for blank cells and missing columns

	SkipBadRows bool

	Plant          string // the path of a plant workbook, whose settings and tables hold where the file is silent
	RepeatedOrders string // how rows with one id count: "each", "once" or "sum"
	Encoding       string // of a text file that is not Unicode, such as "windows-1250"
}

// Workbook is a planner's file as it was when it was read.
type Workbook struct {
	Sheets   []Sheet
	Warnings []string // about the workbook as a whole

	// LateOrders and TimeLimit come from the Settings sheet, and are zero where it is silent.
	LateOrders planner.LateRule
	TimeLimit  time.Duration

	// WantsPlant is true if a sheet cannot be planned for want of what a plant workbook holds. See WritePlant.
	WantsPlant bool

	path    string
	data    []byte // the whole file, or the workbook that was made of its text
	text    []byte // the whole file, if it is text
	options ReadOptions
	history history
}

// raw returns the file as it was on the disk.
func (w *Workbook) raw() []byte {
	if w.text != nil {
		return w.text
	}
	return w.data
}

// Sheet is an order sheet, or a sheet that is nearly one.
type Sheet struct {
	Name string
	Book *planner.OrderBook // nil if Errors keep it from being planned

	Understood  []string // tables, columns, units and calendar as they were read
	Assumptions []string
	Warnings    []string // rows left out on request are among them
	Errors      []string // each with sheet, cell, value and fix

	LeftOut    []LeftOut // orders that are done, cancelled, held or unreadable
	PassedOver []string  // the filled rows that are no orders, a line for each reason

	source *source.Sheet
}

// LeftOut is an order that is not planned.
type LeftOut struct {
	ID  string
	Row int
	Why string
}
