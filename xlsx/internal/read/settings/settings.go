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

	DateOrder value.DateOrder
	Decimal   value.Mark
	Currency  string
	Columns   map[header.Field]string

	LatePenalty, DeliveryCost *planner.Money
	SetupTime                 *value.Span

	LateOrders planner.LateRule
	TimeLimit  time.Duration

	Today    time.Time // at midnight
	Warnings []source.Problem
	Errors   []source.Problem

	entries   map[string]entry // by the names of their rules
	textOrder value.DateOrder  // DateOrder, or else what the dates among the settings prove
}

// Flags are the choices of the command line, as text.
type Flags struct {
	Start, TimeUnit                      string
	LatePenalty, SetupTime, DeliveryCost string
	Columns                              map[string]string
}

// entry is a setting as it was given.
type entry struct {
	sheet, label string    // no label for a list that begins below its label's row
	cells        []located // its value; for a list, all the cells along its row
	column       int       // of the label
	flag         string    // the flag that gave it, if any
}

type located struct {
	grid.Cell
	at grid.Address
}

// Read returns the settings of a sheet, which may be nil, under those of the
// flags. It passes over the tables that stand on the sheet.
func Read(sheet *grid.Sheet, tables []*table.Table, flags Flags, now time.Time) *Settings {
	s := &Settings{Columns: map[header.Field]string{}, Today: time.Date(now.Year(), now.Month(), now.Day(), 0, 0, 0, 0, time.UTC)}
	entries := map[string]entry{}
	if sheet != nil {
		entries = s.collect(sheet, tables)
	}
	maps.Copy(entries, flags.entries())
	s.entries = entries
	s.apply()
	return s
}

// apply sets what the entries say.
func (s *Settings) apply() {
	for _, rule := range rules() {
		e := s.entries[rule.name]
		if rule.name == "Start" {
			s.settleDateOrder(e, s.entries["Holidays"])
		}
		for i, cell := range e.cells {
			err := value.Failure(cell.Cell)
			if err == nil {
				err = rule.set(s, cell.Cell, e.label)
			}
			if err != nil && (i == 0 && e.label+e.flag != "" || errors.Is(err, errHoursByDay) || !isRemark(rule, cell.Cell)) {
				s.Errors = append(s.Errors, e.problem(rule, cell, err))
			}
		}
	}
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
	add("Default late penalty", "--late-penalty", f.LatePenalty)
	add("Default setup time", "--setup-time", f.SetupTime)
	add("Default delivery cost", "--delivery-cost", f.DeliveryCost)
	for name, text := range f.Columns {
		if field, ok := header.FieldNamed(name); ok {
			add(columnLabel(field), "--column", text)
		}
	}
	if _, ok := entries["Start"]; ok {
		entries["Start time"] = entry{}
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
	for _, p := range Read(nil, nil, f, time.Now()).Errors {
		// The workbook's settings may yet settle these two.
		if !strings.HasSuffix(p.What, value.ErrDateOrder.Error()) && !strings.HasSuffix(p.What, value.ErrDecimalMark.Error()) {
			problems = append(problems, errors.New(p.String()))
		}
	}
	return errors.Join(problems...)
}
