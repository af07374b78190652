package survey

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/orders"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// Export is what a file of orders shows of its plant, and what it lacks.
type Export struct {
	Headers []string
	Columns map[header.Field]string   // the header that each field is read from, if any
	Names   map[header.Field][]string // the customers, products, machines, priorities and families
	// Unsure holds the guesses that are left out of Columns, since choosing them would change how the file is read.
	Unsure map[header.Field]string
	Wants  []source.Problem // what keeps it from being planned, and a plant workbook can mend

	HasSpeeds bool // in a table of products
}

// Describe returns the columns of the first order sheet, and the names on all of them.
func Describe(in Input) (Export, error) {
	s := newSurvey(in)
	plain := s.read()
	e := Export{Columns: map[header.Field]string{}, Names: map[header.Field][]string{}, Unsure: map[header.Field]string{}, Wants: plain.wants()}
	for _, t := range s.exportSheets() {
		seen := orders.Survey(s.inputFor(t))
		e.HasSpeeds = e.HasSpeeds || seen.HasSpeeds
		for f, names := range seen.Names {
			e.Names[f] = append(e.Names[f], names...)
		}
		if e.Headers == nil {
			e.Headers = t.found.Orders.Headers()
			for f, c := range seen.Columns {
				e.Columns[f] = strings.Join(strings.Fields(c.Text), " ")
			}
		}
	}
	if e.Headers == nil {
		return e, errors.New("there is no table in it: no sheet has a row of headers with orders below")
	}
	for f, names := range e.Names {
		e.Names[f] = distinct(names, f)
	}
	e.keepSureColumns(in, plain)
	maps.Copy(e.Columns, s.settings.Columns)
	return e, nil
}

// exportSheets returns the order sheets, or else the first sheet that has a table of any kind.
func (s *survey) exportSheets() []*tab {
	sheets := slices.DeleteFunc(slices.Clone(s.tabs), func(t *tab) bool { return t.role != forOrders || t.found.Orders == nil })
	for _, t := range s.visible() {
		if len(sheets) > 0 || t.headers == nil || len(s.Sheets) > 0 && !slices.Contains(s.Sheets, t.Name) {
			continue
		}
		if cells, err := s.Cells.Load(t.Sheet); err == nil {
			t.found.Orders, sheets = table.Guess(cells, s.words), []*tab{t}
		}
	}
	return sheets
}

// distinct returns each name once and in order, without the lists of machines such as "M1, M3".
func distinct(names []string, f header.Field) []string {
	byKey := map[string]string{}
	for _, name := range slices.Backward(names) {
		byKey[value.NameKey(name)] = name
	}
	names = nil
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		parts := strings.FieldsFunc(key, func(r rune) bool { return strings.ContainsRune(",;/|、", r) })
		if f != header.Machine || len(parts) < 2 || slices.ContainsFunc(parts, func(part string) bool { return byKey[part] == "" }) {
			names = append(names, byKey[key])
		}
	}
	return names
}

// keepSureColumns tries the guesses as choices. A choice silences questions and
// makes errors of values that do not fit, and a plant workbook that nobody has
// looked at must do neither.
func (e *Export) keepSureColumns(in Input, plain Result) {
	changesNothing := func(fields ...header.Field) bool {
		trial := in
		trial.Flags.Columns = map[string]string{}
		for _, f := range fields {
			trial.Flags.Columns[f.Key()] = e.Columns[f]
		}
		maps.Copy(trial.Flags.Columns, in.Flags.Columns)
		r := Read(trial)
		return len(r.allErrors()) == len(plain.allErrors()) &&
			slices.EqualFunc(r.Sheets, plain.Sheets, func(a, b *source.Sheet) bool {
				return slices.Equal(a.Understood, b.Understood) && len(a.Warnings) == len(b.Warnings)
			})
	}
	// Halving finds the few that change something with few readings.
	var sift func(fields []header.Field)
	sift = func(fields []header.Field) {
		switch {
		case len(fields) == 0 || changesNothing(fields...):
		case len(fields) == 1:
			e.Unsure[fields[0]] = e.Columns[fields[0]]
			delete(e.Columns, fields[0])
		default:
			sift(fields[:len(fields)/2])
			sift(fields[len(fields)/2:])
		}
	}
	sift(slices.Sorted(maps.Keys(e.Columns)))
}
