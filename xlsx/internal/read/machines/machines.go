// Package machines finds the machines of a book, and reads the cells that name
// one of them or a choice such as "M1, M3".
package machines

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/lists"
	"batchplan/xlsx/internal/read/value"
)

// Shop holds the machines of a book. It has none if nothing names one.
type Shop struct {
	Names []string

	report  *finding.Report
	listed  []string          // in the table of machines
	known   map[string]bool   // the keys of all that is named anywhere
	cells   []mention         // the first with each text
	byText  map[string][]int  // what each text has been read as; nil is any
	unknown map[string]string // for a list of machines, the one that their table lacks
	all     []int
}

type mention struct {
	text string
	at   finding.Place
}

// NewShop begins with the machines of their table. See every cell that names others, and then Settle.
func NewShop(listed []string, report *finding.Report) *Shop {
	s := &Shop{report: report, listed: listed, known: map[string]bool{}, byText: map[string][]int{}, unknown: map[string]string{}}
	for _, name := range listed {
		s.Know(name)
	}
	return s
}

// Know notes a name that can stand in a list, though no order may need that machine.
func (s *Shop) Know(name string) { s.known[value.NameKey(name)] = true }

// See notes a cell that names the machines of an order or of its product.
func (s *Shop) See(c *column.Column, row *grid.Row) {
	cell := c.At(row)
	if _, seen := s.byText[cell.String()]; !seen && !value.IsBlank(cell) && value.Failure(cell) == nil && !column.Says(cell, header.Any) {
		s.byText[cell.String()], s.cells = nil, append(s.cells, mention{cell.String(), c.Place(row)})
		s.Know(cell.String())
	}
}

// Settle numbers the machines: those of their table first, and then the others by name.
func (s *Shop) Settle() {
	choices := make([][]string, len(s.cells))
	for i, c := range s.cells {
		choices[i] = s.split(c)
	}
	others := slices.Concat(choices...)
	slices.SortStableFunc(others, func(a, b string) int { return cmp.Compare(sortKey(a), sortKey(b)) })
	index := map[string]int{}
	for _, name := range slices.Concat(s.listed, others) {
		if _, ok := index[value.NameKey(name)]; !ok {
			index[value.NameKey(name)], s.Names = len(s.Names), append(s.Names, name)
		}
	}
	for i, c := range s.cells {
		for _, name := range choices[i] {
			if machine := index[value.NameKey(name)]; !slices.Contains(s.byText[c.text], machine) {
				s.byText[c.text] = append(s.byText[c.text], machine)
			}
		}
	}
	if more := len(s.Names) - len(s.listed); len(s.listed) > 0 && more > 0 {
		s.report.Warn(s.report.Sheet(), fmt.Sprintf(`the orders name %s that the table of machines lacks, and that %s the plant's hours`,
			finding.Count(more, "machine"), finding.Plural(more, "works", "work")), "correct the name, or "+lists.ToPaste(s.Names[len(s.listed):]))
	}
}

var digits = regexp.MustCompile(`\d+`)

// sortKey puts "M2" before "M10".
func sortKey(name string) string {
	return digits.ReplaceAllStringFunc(value.Fold(name), func(n string) string { return fmt.Sprintf("%020s", n) })
}

var betweenMachines = regexp.MustCompile(`[,;/|+&\n、，]| (?i:or|oder|ou|o|of) `)

// split returns the names in a list, if each is a known machine. Else the text is one name, such as "Press 2, left".
func (s *Shop) split(c mention) []string {
	var names, unknown []string
	for _, part := range betweenMachines.Split(c.text, -1) {
		if part = strings.TrimSpace(part); part != "" && !s.known[value.NameKey(part)] {
			unknown = append(unknown, part)
		} else if part != "" {
			names = append(names, part)
		}
	}
	switch {
	case len(names)+len(unknown) < 2 || slices.ContainsFunc(s.listed, func(name string) bool { return value.NameKey(name) == value.NameKey(c.text) }):
	case unknown == nil:
		return names
	case names != nil && s.listed != nil:
		s.unknown[c.text] = unknown[0]
		return nil
	case names != nil || strings.ContainsAny(c.text, ",;"):
		s.report.Warn(c.at, fmt.Sprintf("%s is read as the name of one machine, since no machine %s is known", value.Quote(c.text), value.Quote(unknown[0])),
			`if it is a choice, list the machines in a table "Machines"`)
	}
	return []string{c.text}
}

// Named returns the machines that a cell names, or nil for any.
func (s *Shop) Named(c *column.Column, row *grid.Row) ([]int, *finding.Finding) {
	if !c.Has(row) {
		return nil, nil
	}
	cell := c.At(row)
	if err := value.Failure(cell); err != nil {
		return nil, c.Fault(row, err, "")
	}
	if name, ok := s.unknown[cell.String()]; ok {
		return nil, c.Fault(row, fmt.Errorf("names %s, which is not in the table of machines", value.Quote(name)), "add it there, or correct the name")
	}
	return s.byText[cell.String()], nil
}

// Any returns the machines for an order that names none.
func (s *Shop) Any() []int {
	if s.all != nil {
		return s.all
	}
	for i := range max(1, len(s.Names)) {
		s.all = append(s.all, i)
	}
	if len(s.all) > 1 {
		s.report.Assume(`an order that names no machine can be made on any of the %d; to narrow that, fill in its "Machine"`, len(s.all))
	}
	return s.all
}
