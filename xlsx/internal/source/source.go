// Package source holds what reading learns about a workbook, for the result
// sheets and the commands to show.
package source

import (
	"time"

	"batchplan/planner"
)

// Sheet is one order sheet.
type Sheet struct {
	Name string
	Book *planner.OrderBook // nil if Errors keep the sheet from being planned

	Rows  []int    // the sheet row of each order in Book
	Extra []Column // the planner's other columns

	Understood  []string // tables, columns, units and calendar as they were read
	Assumptions []string // what was taken for granted where the workbook is silent
	Warnings    []Problem
	Errors      []Problem
	LeftOut     []LeftOut // orders that are not planned

	// PassedOver tells, a line for each reason, of the filled rows that are no
	// orders, such as "rows 9 and 17 are totals".
	PassedOver []string
	// RowsForIDs is true if there is no column of ids, so that orders go by their row numbers.
	RowsForIDs bool
	// WantsFacts is true if some errors are for want of what a plant workbook holds.
	WantsFacts bool
	// NothingLeft is true if every order is done or cancelled, which the one error says.
	NothingLeft bool
	// FrozenDays is the setting of that name, in working days.
	FrozenDays int
}

// LeftOut is an order that is not planned.
type LeftOut struct {
	ID  string
	Row int
	Why string // such as `its status is "Cancelled"`; for a bad row, Fault in words
	// Fault is set for a bad row that was skipped on request.
	Fault *Problem

	Line, Product Value // as in the columns of those kinds
}

// BadRows returns the faults of the rows that were skipped on request.
func (s *Sheet) BadRows() []Problem {
	var faults []Problem
	for _, row := range s.LeftOut {
		if row.Fault != nil {
			faults = append(faults, *row.Fault)
		}
	}
	return faults
}

// Problem is something wrong or doubtful, in the planner's words.
type Problem struct {
	Sheet string // empty for the workbook as a whole
	Cell  string // such as "C7"; empty for a whole sheet
	What  string // quotes the value, if there is one
	Fix   string
}

// String returns the problem as one line: where, what, and how to fix it.
func (p Problem) String() string {
	line := p.What
	switch {
	case p.Cell != "":
		line = `sheet "` + p.Sheet + `", cell ` + p.Cell + ": " + line
	case p.Sheet != "":
		line = `sheet "` + p.Sheet + `": ` + line
	}
	if p.Fix != "" {
		line += "; " + p.Fix
	}
	return line
}

// Column is a column that planning does not use, carried into the schedule.
type Column struct {
	Header string
	Values []Value // one per order in Book

	// Describes is true for what an operator needs to know: the product, and how many are to be made.
	Describes bool
	// IsLine is true if it numbers the lines of each order, and IsProduct if it names what they make.
	IsLine, IsProduct bool
}

// Kind tells which field of a Value holds.
type Kind uint8

// The kinds of value.
const (
	Blank  Kind = iota
	Text        // Value.Text
	Number      // Value.Number, which for a duration or a time of day counts days
	Date        // Value.Date
)

// Value is the content of one cell.
type Value struct {
	Kind   Kind
	Text   string
	Number float64
	Date   time.Time
	Format string // the cell's number format code; empty for General
}
