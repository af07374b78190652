// Package survey decides what each sheet of a workbook, and of its plant
// workbook, is for, and has each order sheet read with the tables and settings
// that hold for it.
package survey

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/orders"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/source"
)

// Input is what is surveyed, and how.
type Input struct {
	Orders, Plant File

	Sheets      []string // the order sheets to read; by default all
	Flags       settings.Flags
	SkipBadRows bool
	Now         time.Time
	IsResult    func(*grid.Sheet) bool // knows a copy of a result sheet by its cells
}

// Result is what a workbook holds.
type Result struct {
	Sheets           []*source.Sheet // the order sheets, and those that are nearly one
	Settings         *settings.Settings
	Errors, Warnings []source.Problem // of the workbook as a whole

	// WantsPlant is true of a bare export that cannot be planned for want of what a plant workbook holds.
	WantsPlant bool
}

type survey struct {
	Input
	*workbook // with the orders
	ofPlant   *workbook
	settings  *settings.Settings
	shared    shared

	unknownHeaders bool // a table was seen, but not which of its columns to read
}

func newSurvey(in Input) *survey {
	s := &survey{Input: in, workbook: newWorkbook(in.Orders, in.IsResult), ofPlant: newWorkbook(in.Plant, in.IsResult)}
	s.settings = settings.Read(in.Flags, s.settingsSheet(), s.ofPlant.settingsSheet(), in.Now)
	s.errors, s.warnings = append(s.errors, s.settings.Errors...), s.settings.Warnings
	// The columns that are chosen are the export's: the plant's tables keep their own headers.
	s.words = header.NewVocabulary(s.settings.Columns)
	return s
}

// Settings returns the settings alone.
func Settings(in Input) *settings.Settings { return newSurvey(in).settings }

// Read reads the order sheets.
func Read(in Input) Result { return newSurvey(in).read() }

func (s *survey) read() Result {
	chosen := s.chooseOrderSheets()
	s.gatherTables()
	s.checkChosenColumns(chosen)
	var sheets []*source.Sheet
	var empty []source.Problem
	// Beside a sheet that plainly has orders, one that only may have is no reason to fail.
	plain := len(s.Sheets) == 0 && slices.ContainsFunc(chosen, (*tab).plainlyHasOrders)
	for _, t := range chosen {
		if t.err != nil {
			sheets = append(sheets, &source.Sheet{Name: t.Name, Errors: []source.Problem{s.problem(t, t.err.Error(), "")}})
			continue
		}
		switch sheet := orders.Read(s.inputFor(t)); {
		case sheet == nil:
			empty = append(empty, source.Problem{Sheet: t.Name, Cell: t.found.Orders.Corner(), What: "there are no orders below these headers", Fix: "enter one order in each row"})
		case len(sheet.Errors) > 0 && plain && !t.plainlyHasOrders():
			p := sheet.Errors[0]
			p.What = "this looks like a table of orders, but is not planned: " + p.What
			s.warnings = append(s.warnings, p)
		case sheet.NothingLeft:
			empty = append(empty, sheet.Errors...)
		default:
			sheets = append(sheets, sheet)
			s.mentionPlant(sheet)
		}
	}
	switch {
	case len(sheets) > 0:
		s.warnings = append(s.warnings, empty...)
		s.mentionOtherSheets(sheets[0])
	case len(empty) > 0:
		s.errors = append(s.errors, empty...)
	case len(s.Sheets) == 0:
		s.errors = append(s.errors, s.noOrders())
	}
	r := Result{Sheets: sheets, Settings: s.settings, Errors: append(s.errors, s.ofPlant.errors...), Warnings: append(s.warnings, s.ofPlant.warnings...)}
	r.WantsPlant = s.isBare() && (s.unknownHeaders || r.wants() != nil)
	return r
}

func (r Result) allErrors() []source.Problem {
	all := slices.Clone(r.Errors)
	for _, sheet := range r.Sheets {
		all = append(all, sheet.Errors...)
	}
	return all
}

// wants returns the errors that the facts in a plant workbook can mend.
func (r Result) wants() (wants []source.Problem) {
	for _, sheet := range r.Sheets {
		for _, p := range sheet.Errors {
			if sheet.WantsFacts || strings.Contains(p.Fix, "Settings sheet") {
				wants = append(wants, p)
			}
		}
	}
	return wants
}

// isBare reports whether there are orders alone. A planner who keeps settings or
// tables beside them would look there for what is missing.
func (s *survey) isBare() bool {
	return s.Plant.Archive == nil && !slices.ContainsFunc(s.tabs, func(t *tab) bool {
		return t.role == forSettings || len(t.found.Customers) > 0
	})
}

func (s *survey) mentionPlant(sheet *source.Sheet) {
	if s.Plant.Archive != nil {
		sheet.Assumptions = slices.Insert(sheet.Assumptions, 0, "the rest comes from the plant workbook, "+s.Plant.Name)
	}
}

// mentionOtherSheets tells, with the first order sheet, what became of the others.
func (s *survey) mentionOtherSheets(first *source.Sheet) {
	for _, w := range []*workbook{s.workbook, s.ofPlant} {
		in := ""
		if w.Name != "" {
			in = " in " + w.Name
		}
		var passed, hidden []*tab
		for _, t := range w.tabs {
			switch {
			case t.role == forSettings:
				first.Understood = append(first.Understood, fmt.Sprintf("Settings: sheet %q", w.nameOf(t)))
			case t.role == idle && settings.NamesHolidays(t.Name) && s.settings.Holidays == nil && first.Book != nil && first.Book.Calendar != nil:
				w.warnings = append(w.warnings, w.problem(t, "this sheet is not read, so the plan has no holidays",
					`list the days without work beside "Holidays" on the Settings sheet`))
			case t.role != idle || len(s.Sheets) > 0:
			case t.Hidden():
				hidden = append(hidden, t)
			default:
				passed = append(passed, t)
			}
		}
		if passed != nil {
			first.Understood = append(first.Understood, "Sheets passed over"+in+": "+quoteNames(passed))
		}
		if hidden != nil && in == "" {
			first.Understood = append(first.Understood, "Hidden sheets passed over: "+quoteNames(hidden))
		}
	}
}
