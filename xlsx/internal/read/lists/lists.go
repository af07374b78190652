// Package lists looks up customers, products and priorities by name, in all the
// tables that list them.
package lists

import (
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
)

// The places that give a value, of which the nearer wins.
const (
	inOrderRows = iota
	onThisSheet
	onOtherSheets
	inPlantWorkbook
	distances
)

// Tables are those of one kind, by where they stand.
type Tables struct{ OnSheet, Elsewhere, Plant []*table.Table }

// All returns the tables, the nearest first.
func (ts Tables) All() []*table.Table { return slices.Concat(ts.OnSheet, ts.Elsewhere, ts.Plant) }

// Give reports whether some table has a filled column that is named for one of the fields.
func (ts Tables) Give(fields ...header.Field) bool {
	return slices.ContainsFunc(ts.All(), func(t *table.Table) bool {
		return slices.ContainsFunc(fields, func(f header.Field) bool {
			return slices.ContainsFunc(column.Candidates(t, f), func(c *column.Column) bool { return !c.IsEmpty() })
		})
	})
}

// Listing is one table of a list.
type Listing struct {
	*column.Chooser
	Names    *column.Column
	distance int
}

// Mention is a row that is about one entry.
type Mention struct {
	*Listing
	Row *grid.Row
}

// Entry is a customer, a product or a priority.
type Entry struct {
	Name     string
	Position int  // among all the entries, as they are listed
	Listed   bool // in a table, and not only named by an order

	mentions [distances][]Mention
}

// List holds the entries of one kind by the keys of their names.
type List struct {
	Listings []*Listing

	field  header.Field
	byKey  map[string]*Entry
	byText map[string]*Entry // saves folding a name for each order
	names  []string          // of the listed entries
	hints  map[*Entry]string
}

// Reading says how to read the tables of a list.
type Reading struct {
	Orders *column.Chooser // whose column for the names may change to one that the tables know
	Report *finding.Report
	IsOff  func(header.Field) bool
	Choose func(*column.Chooser) // finds the columns of the values
}

// New returns the list of what a field names. A table of the plant workbook
// that has not been filled in is as good as none.
func New(field header.Field, tables Tables, how Reading) *List {
	l := &List{field: field, byKey: map[string]*Entry{}, byText: map[string]*Entry{}, hints: map[*Entry]string{}}
	for i, group := range [][]*table.Table{tables.OnSheet, tables.Elsewhere, tables.Plant} {
		for _, t := range group {
			listing := &Listing{Chooser: column.NewChooser(t, how.Report, how.IsOff), distance: onThisSheet + i}
			how.Choose(listing.Chooser)
			if listing.distance < inPlantWorkbook || slices.ContainsFunc(listing.Set[:], func(c *column.Column) bool { return !c.IsEmpty() }) {
				listing.Names = l.matchNames(t, how)
				l.read(listing)
			}
		}
	}
	padded := map[string][]*Entry{}
	for _, name := range l.names {
		if value.IsDigits(name) {
			padded[unpadded(name)] = append(padded[unpadded(name)], l.byKey[name])
		}
	}
	for key, entries := range padded {
		if len(entries) == 1 {
			l.byKey[key] = entries[0]
		}
	}
	return l
}

func (l *List) read(listing *Listing) {
	listing.Set[l.field], l.Listings = listing.Names, append(l.Listings, listing)
	for _, row := range listing.Table.Rows {
		cell := listing.Names.At(row)
		if value.IsBlank(cell) || value.Failure(cell) != nil {
			continue
		}
		e := l.add(cell.String())
		if !e.Listed {
			e.Listed, l.names = true, append(l.names, e.Name)
		}
		e.mentions[listing.distance] = append(e.mentions[listing.distance], Mention{listing, row})
	}
}

// matchNames returns the column of a table that has the most of the orders' names
// in it, for a table may have both codes and names. If none has any, the orders
// may have another column that fits, even under a header that is not known.
func (l *List) matchNames(t *table.Table, how Reading) *column.Column {
	listed := slices.Concat(column.Candidates(t, l.field), column.Candidates(t, header.Name))
	for _, c := range listed {
		c.Field = l.field
	}
	orders := how.Orders
	chosen, ordered := orders.Set[l.field], column.Candidates(orders.Table, l.field)
	switch {
	case orders.IsOff(l.field), chosen != nil && len(listed) == 1 && len(ordered) == 1:
		return listed[0]
	case chosen == nil:
		ordered = slices.DeleteFunc(orders.Unused(orders.Table), func(c *column.Column) bool { return slices.ContainsFunc(header.Choosable, c.Is) || c.Mostly(isNumber) })
	case chosen.Sureness() >= header.Chosen || len(l.Listings) > 0:
		ordered = []*column.Column{chosen}
	default:
		ordered = append([]*column.Column{chosen}, ordered...)
	}
	for _, from := range ordered {
		wanted := from.Keys()
		best, hits := mostAlike(listed, wanted)
		if hits == 0 || chosen == nil && 2*hits < len(wanted) {
			continue
		}
		if from.Field, orders.Set[l.field] = l.field, from; chosen == nil {
			how.Report.Assume("%s is taken as the %s, since sheet %q lists its names", from, from.Noun(), t.Sheet.Name)
		}
		return best
	}
	return listed[0]
}

func isNumber(cell grid.Cell) bool { return cell.Kind == grid.Number || value.IsDigits(cell.Text) }

func mostAlike(columns []*column.Column, wanted map[string]bool) (best *column.Column, most int) {
	for _, c := range columns {
		hits := 0
		for key := range c.Keys() {
			if wanted[key] {
				hits++
			}
		}
		if hits > most {
			best, most = c, hits
		}
	}
	return best, most
}

// unpadded returns a key that no name has.
func unpadded(code string) string { return " " + strings.TrimLeft(code, "0") }

// find returns the entry that a cell names, or nil. A code that is stored
// as a number in one table has lost the leading zeros that it has in the other.
func (l *List) find(cell grid.Cell) *Entry {
	name := cell.String()
	e, ok := l.byText[name]
	if !ok {
		if e = l.byKey[value.NameKey(name)]; e == nil && value.IsDigits(name) {
			e = l.byKey[unpadded(name)]
		}
		if e != nil {
			l.byText[name] = e
		}
	}
	return e
}

func (l *List) add(name string) *Entry {
	key := value.NameKey(name)
	if l.byKey[key] == nil {
		l.byKey[key] = &Entry{Name: name, Position: len(l.byKey)}
	}
	return l.byKey[key]
}

// Named returns the entry that a cell names, be it listed or not; nil if it names none.
func (l *List) Named(cell grid.Cell) *Entry {
	if value.IsBlank(cell) || value.Failure(cell) != nil {
		return nil
	}
	if e := l.find(cell); e != nil {
		return e
	}
	return l.add(cell.String())
}

// Knows reports whether a cell names an entry of a table.
func (l *List) Knows(cell grid.Cell) bool {
	if len(l.names) == 0 {
		return false
	}
	e := l.find(cell)
	return e != nil && e.Listed
}

// Columns returns the columns that are read in all the tables.
func (l *List) Columns() []*column.Column {
	var columns []*column.Column
	for _, listing := range l.Listings {
		columns = append(columns, listing.Set[:]...)
	}
	return slices.DeleteFunc(columns, func(c *column.Column) bool { return c == nil })
}

// Gives reports whether some table has a value for one of the fields.
func (l *List) Gives(fields ...header.Field) bool {
	return slices.ContainsFunc(l.Columns(), func(c *column.Column) bool { return slices.Contains(fields, c.Field) && !c.IsEmpty() })
}
