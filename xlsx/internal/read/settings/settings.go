// Package settings reads the Settings sheet, and the flags that beat it.
package settings

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// Settings hold what the planner has set. A field is zero where they are silent.
type Settings struct {
	Start       time.Time
	StartTimed  bool // Start has a time of day
	StartSaved  bool // Start is what TODAY() or NOW() gave when the workbook was last saved
	Unit        planner.TimeUnit
	WorkingDays []time.Weekday
	Shifts      []planner.Shift
	Holidays    []time.Time
	CutOff      time.Duration

	WeekdayShifts map[time.Weekday][]planner.Shift // an entry without shifts is a day off

	DateOrder value.DateOrder
	Decimal   value.Mark
	Currency  string
	Encoding  string                  // of text files that are not Unicode
	Columns   map[header.Field]string // a header, or None
	LeaveOut  []string                // further values of a status that leave an order out

	LatePenalty, PenaltyPerDay, DeliveryCost *planner.Money
	SetupTime                                *value.Span

	Repeated string // how rows that repeat an order count: "once", "sum", or empty for each as an order

	MostDaysEarly *int
	FrozenDays    int

	LateOrders planner.LateRule
	TimeLimit  time.Duration

	Today    time.Time // at midnight
	Warnings []source.Problem
	Errors   []source.Problem

	entries       map[string]entry // by the names of their rules
	plantHolidays entry
	textOrder     value.DateOrder // DateOrder, or else what the dates among the settings prove
}

// None is the header that turns a field's column off.
const None = "none"

// Flags are the choices of the command line, as text.
type Flags struct {
	Start, TimeUnit, Encoding, Repeated  string
	LatePenalty, SetupTime, DeliveryCost string
	Columns                              map[string]string
}

// entry is a setting as it was given.
type entry struct {
	sheet, label string    // no label for a list that begins below its label's row
	cells        []located // its value; for a list, all the cells along its row
	column       int       // of the label
	flag         string    // the flag that gave it, if any
	ofPlant      bool      // it stands in the plant workbook
}

type located struct {
	grid.Cell
	at grid.Address
}

// Sheet is a sheet of settings. The zero value has none.
type Sheet struct {
	Cells  *grid.Sheet
	Tables []*table.Table // which stand on it too, and are passed over
	Sure   bool           // its name says that it is meant for batchplan
}

// Read returns the settings that the flags give, or else the order workbook's
// own sheet, or else the plant workbook's. The holidays of both sheets count.
func Read(flags Flags, own, plant Sheet, now time.Time) *Settings {
	s := &Settings{Columns: map[header.Field]string{}, Today: time.Date(now.Year(), now.Month(), now.Day(), 0, 0, 0, 0, time.UTC)}
	s.entries = s.collect(plant)
	for name, e := range s.entries {
		e.ofPlant = true
		s.entries[name] = e
	}
	s.plantHolidays = s.entries["Holidays"]
	delete(s.entries, "Holidays")
	for _, entries := range []map[string]entry{s.collect(own), flags.entries()} {
		if _, ok := entries["Start"]; ok {
			delete(s.entries, "Start time")
		}
		maps.Copy(s.entries, entries)
	}
	s.apply()
	return s
}

// apply sets what the entries say.
func (s *Settings) apply() {
	for _, rule := range rules() {
		e := s.entries[rule.name]
		switch rule.name {
		case "Start":
			s.settleDateOrder(e, s.entries["Holidays"], s.plantHolidays)
		case "Holidays":
			s.applyEntry(rule, s.plantHolidays)
		}
		s.applyEntry(rule, e)
	}
}

func (s *Settings) applyEntry(r rule, e entry) {
	if r.figure && len(e.cells) > 0 && readLabel(e.label).Unread != "" {
		s.Warnings = append(s.Warnings, source.Problem{Sheet: e.sheet, Cell: e.cells[0].at.String(), Fix: "if it changes what the value means, work it into the value",
			What: fmt.Sprintf("%s in the label of %s is not understood, and is passed over", value.Quote(readLabel(e.label).Unread), r.name)})
	}
	for i, cell := range e.cells {
		err := value.Failure(cell.Cell)
		if err == nil {
			err = r.set(s, cell.Cell, e.label)
		}
		if err != nil && (i == 0 && e.label+e.flag != "" || errors.Is(err, errHoursByDay) || !isRemark(r, cell.Cell)) {
			s.Errors = append(s.Errors, e.problem(r, cell, err))
		}
	}
}

// ChosenByPlant reports whether it is the plant workbook that names a field's column.
func (s *Settings) ChosenByPlant(f header.Field) bool { return s.entries[columnLabel(f)].ofPlant }

// HoursAt returns the sheet and cell that give a weekday's hours, if any do.
func (s *Settings) HoursAt(day time.Weekday) (sheet, cell string) {
	for _, name := range []string{weekdayLabel(day), "Working hours"} {
		if e := s.entries[name]; len(e.cells) > 0 {
			return e.sheet, e.cells[0].at.String()
		}
	}
	return "", ""
}

// isRemark reports whether a further cell of a list that could not be read is
// a remark on the list, and no slip in it.
func isRemark(r rule, cell grid.Cell) bool {
	words := value.Words(cell.Text)
	if r.name == "Holidays" { // a holiday's name, or a sentence
		const sentence = 7
		return cell.Kind == grid.Text && !isRangeWord(cell) && (!strings.ContainsAny(cell.Text, "0123456789") || len(words) >= sentence)
	}
	return cell.Kind == grid.Text && slices.ContainsFunc(words, func(word string) bool { return len(word) > 4 })
}

func (e entry) problem(r rule, cell located, err error) source.Problem {
	what := fmt.Sprintf("%s %v", value.Quote(cell.String()), err)
	fix := value.Advice(err, cmp.Or(remedy(err), r.advice))
	if e.flag != "" {
		return source.Problem{What: e.flag + " " + what, Fix: fix}
	}
	return source.Problem{Sheet: e.sheet, Cell: cell.at.String(), What: r.name + " " + what, Fix: fix}
}

func (s *Settings) settleDateOrder(entries ...entry) {
	var dates value.Dates
	for _, e := range entries {
		for _, cell := range e.cells {
			for _, text := range listedDates(cell.Text) {
				for _, end := range text {
					if d, err := value.ParseDate(end); err == nil {
						dates.See(d)
					}
				}
			}
		}
	}
	if s.textOrder = s.DateOrder; s.textOrder == "" {
		s.textOrder, _ = dates.Order()
	}
}

func (f Flags) entries() map[string]entry {
	entries := map[string]entry{}
	add := func(name, flag, text string) {
		if text = strings.TrimSpace(text); text != "" {
			entries[name] = entry{flag: flag, cells: []located{{Cell: grid.Cell{Kind: grid.Text, Text: text}}}}
		}
	}
	add("Start", "--start", f.Start)
	add("Time unit", "--time-unit", f.TimeUnit)
	add("Repeated orders", "--repeated-orders", f.Repeated)
	add("Text encoding", "--encoding", f.Encoding)
	add("Default late penalty", "--late-penalty", f.LatePenalty)
	add("Default setup time", "--setup-time", f.SetupTime)
	add("Default delivery cost", "--delivery-cost", f.DeliveryCost)
	for name, text := range f.Columns {
		if field, ok := header.FieldNamed(name); ok {
			add(columnLabel(field), "--column", text)
		}
	}
	return entries
}

// Check returns what is wrong with the flags whatever the workbook says.
func (f Flags) Check() error {
	var problems []error
	for _, name := range slices.Sorted(maps.Keys(f.Columns)) {
		if _, ok := header.FieldNamed(name); !ok {
			var keys []string
			for _, field := range header.Choosable {
				keys = append(keys, field.Key())
			}
			problems = append(problems, fmt.Errorf("--column: %s is not a field; use one of %s", value.Quote(name), strings.Join(keys, ", ")))
		} else if strings.TrimSpace(f.Columns[name]) == "" {
			problems = append(problems, fmt.Errorf(`--column: no header is given for %s; write --column %s="Header"`, name, name))
		}
	}
	for _, p := range Read(f, Sheet{}, Sheet{}, time.Now()).Errors {
		// The workbook's settings may yet settle these two.
		if !strings.HasSuffix(p.What, value.ErrDateOrder.Error()) && !strings.HasSuffix(p.What, value.ErrDecimalMark.Error()) {
			problems = append(problems, errors.New(p.String()))
		}
	}
	return errors.Join(problems...)
}
