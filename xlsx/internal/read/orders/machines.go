package orders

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

// machines holds those of the book. It has none if nothing names one.
type machines struct {
	names   []string
	index   map[string]int    // by the keys of the names
	byText  map[string][]int  // what each cell has been read as; nil is any
	unknown map[string]string // for a list of machines, the one that their table lacks
	all     []int
	saidAny bool
}

var betweenMachines = regexp.MustCompile(`[,;/|+&\n、，]| (?i:or|oder|ou|o|of) `)

// listMachines finds the machines: those of their table, and those that the orders and their products name.
func (r *reader) listMachines(drafts []draft) {
	ms := &r.machines
	*ms = machines{index: map[string]int{}, byText: map[string][]int{}, unknown: map[string]string{}, all: []int{0}}
	if r.isOff(header.Machine) {
		return
	}
	listed := r.Plant.MachineNames()
	cells := r.machineCells(drafts)
	known := map[string]bool{}
	for _, name := range listed {
		known[value.NameKey(name)] = true
	}
	for _, c := range cells {
		known[value.NameKey(c.text)] = true
	}
	for _, c := range r.products.Columns() {
		for i := 0; c.Field == header.Machine && i < len(c.Table.Rows); i++ {
			known[value.NameKey(c.At(c.Table.Rows[i]).String())] = true
		}
	}
	choices := make([][]string, len(cells))
	for i, c := range cells {
		choices[i] = r.splitMachines(c, known, listed)
	}
	others := slices.Concat(choices...)
	slices.SortStableFunc(others, func(a, b string) int { return cmp.Compare(sortKey(a), sortKey(b)) })
	for _, name := range slices.Concat(listed, others) {
		if _, ok := ms.index[value.NameKey(name)]; !ok {
			ms.index[value.NameKey(name)], ms.names = len(ms.names), append(ms.names, name)
		}
	}
	for i, c := range cells {
		for _, name := range choices[i] {
			if machine := ms.index[value.NameKey(name)]; !slices.Contains(ms.byText[c.text], machine) {
				ms.byText[c.text] = append(ms.byText[c.text], machine)
			}
		}
	}
	for i := 1; i < len(ms.names); i++ {
		ms.all = append(ms.all, i)
	}
	if len(listed) > 0 && len(ms.names) > len(listed) {
		r.Warn(r.Sheet(), fmt.Sprintf(`the orders name %s that the table of machines lacks, and that %s the plant's hours`,
			finding.Count(len(ms.names)-len(listed), "machine"), finding.Plural(len(ms.names)-len(listed), "works", "work")), "correct the name, or "+lists.ToPaste(ms.names[len(listed):]))
	}
}

var digits = regexp.MustCompile(`\d+`)

// sortKey puts "M2" before "M10".
func sortKey(name string) string {
	return digits.ReplaceAllStringFunc(value.Fold(name), func(n string) string { return fmt.Sprintf("%020s", n) })
}

// machineCell is the first cell with some text that names machines.
type machineCell struct {
	text string
	at   finding.Place
}

func (r *reader) machineCells(drafts []draft) []machineCell {
	var cells []machineCell
	texts, products := map[string]bool{}, map[*lists.Entry]bool{}
	see := func(c *column.Column, row *grid.Row) {
		if cell := c.At(row); !value.IsBlank(cell) && !texts[cell.String()] && value.Failure(cell) == nil && !column.Says(cell, header.Any) {
			texts[cell.String()], cells = true, append(cells, machineCell{cell.String(), c.Place(row)})
		}
	}
	for i := range drafts {
		d := &drafts[i]
		if see(r.column(header.Machine), d.row); products[d.product] {
			continue
		}
		products[d.product] = true
		for _, m := range slices.Concat(d.product.Rows(header.Machine), d.product.Rows(speedFields...)) {
			see(m.Set[header.Machine], m.Row)
		}
	}
	return cells
}

// splitMachines returns the names in a list, if each is a known machine. Else the text is one name, such as "Press 2, left".
func (r *reader) splitMachines(c machineCell, known map[string]bool, listed []string) []string {
	var names, unknown []string
	for _, part := range betweenMachines.Split(c.text, -1) {
		if part = strings.TrimSpace(part); part != "" && !known[value.NameKey(part)] {
			unknown = append(unknown, part)
		} else if part != "" {
			names = append(names, part)
		}
	}
	switch {
	case len(names)+len(unknown) < 2 || slices.ContainsFunc(listed, func(name string) bool { return value.NameKey(name) == value.NameKey(c.text) }):
	case unknown == nil:
		return names
	case names != nil && listed != nil:
		r.machines.unknown[c.text] = unknown[0]
		return nil
	case names != nil || strings.ContainsAny(c.text, ",;"):
		r.Warn(c.at, fmt.Sprintf("%s is read as the name of one machine, since no machine %s is known", value.Quote(c.text), value.Quote(unknown[0])),
			`if it is a choice, list the machines in a table "Machines"`)
	}
	return []string{c.text}
}

// machinesOf returns the machines that a cell names, or nil for any.
func (r *reader) machinesOf(c *column.Column, row *grid.Row) ([]int, *finding.Finding) {
	if !c.Has(row) {
		return nil, nil
	}
	cell := c.At(row)
	if err := value.Failure(cell); err != nil {
		return nil, c.Fault(row, err, "")
	}
	if name, ok := r.machines.unknown[cell.String()]; ok {
		return nil, c.Fault(row, fmt.Errorf("names %s, which is not in the table of machines", value.Quote(name)), "add it there, or correct the name")
	}
	return r.machines.byText[cell.String()], nil
}

// anyMachine returns the machines for an order that names none.
func (r *reader) anyMachine() []int {
	if ms := &r.machines; len(ms.names) > 1 && !ms.saidAny {
		ms.saidAny = true
		r.Assume(`an order that names no machine can be made on any of the %d; to narrow that, fill in its "Machine"`, len(ms.names))
	}
	return r.machines.all
}
