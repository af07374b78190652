package lists

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/column"
	"batchplan/xlsx/internal/read/finding"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// InOrderRows returns the table of orders as a listing, for the values that it gives of their customers.
func InOrderRows(orders *column.Chooser, names *column.Column) *Listing {
	return &Listing{Chooser: orders, Names: names, distance: inOrderRows}
}

// Mention adds a row to those that are about the entry.
func (e *Entry) Mention(l *Listing, row *grid.Row) {
	e.mentions[l.distance] = append(e.mentions[l.distance], Mention{l, row})
}

// Rows returns the entry's rows in the nearest place that gives one of the fields, as far as they give one.
func (e *Entry) Rows(fields ...header.Field) []Mention {
	for i := 0; e != nil && i < distances; i++ {
		var rows []Mention
		for _, m := range e.mentions[i] {
			if slices.ContainsFunc(fields, func(f header.Field) bool { return m.Set[f].Has(m.Row) }) {
				rows = append(rows, m)
			}
		}
		if rows != nil {
			return rows
		}
	}
	return nil
}

// Value returns a value from the nearest place that gives one. All the rows there must agree.
func Value[T comparable](e *Entry, f header.Field, read func(*column.Column, *grid.Row) (T, *finding.Finding)) (v T, found bool, faults []finding.Finding) {
	const mostFaults = 10 // each comes with every order of the entry
	var first *Mention
	rows := e.Rows(f)
	for i := 0; i < len(rows) && len(faults) < mostFaults; i++ {
		next, fault := read(rows[i].Set[f], rows[i].Row)
		switch {
		case fault != nil:
			faults = append(faults, *fault)
		case first == nil:
			v, first = next, &rows[i]
		case next != v:
			faults = append(faults, *e.Disagreement(rows[i].Set[f], rows[i], first.Set[f], *first))
		}
	}
	return v, rows != nil, faults
}

// Disagreement returns the fault of two rows that give an entry different values.
func (e *Entry) Disagreement(c *column.Column, m Mention, other *column.Column, first Mention) *finding.Finding {
	at := c.Place(m.Row)
	fix := fmt.Sprintf("give each %s one %s", m.Names.Noun(), c.Noun())
	if m.distance == inOrderRows {
		fix += ", or turn the column off with " + column.Choice(c.Field, "none")
	}
	return finding.At(at, fmt.Sprintf("the %s of %s is %s here but %s in %s", c.Noun(), value.Quote(e.Name),
		value.Quote(c.At(m.Row).String()), value.Quote(other.At(first.Row).String()), other.Place(first.Row).From(at)), fix)
}

// Blank returns the fault of an entry that has a value for none of the fields, at the cell
// where one belongs: in a table if there is one. It returns nil if no row is about the entry.
func (e *Entry) Blank(fix string, fields ...header.Field) *finding.Finding {
	mentions := slices.Concat(slices.Concat(e.mentions[onThisSheet:]...), e.mentions[inOrderRows])
	for _, m := range mentions {
		for _, f := range fields {
			if c := m.Set[f]; c != nil && e.Name == "" {
				return c.Blank(m.Row, fix)
			} else if c != nil {
				return finding.Want(c.Place(m.Row), fmt.Sprintf("the %s of %s is blank", c.Noun(), value.Quote(e.Name)), fix)
			}
		}
	}
	if len(mentions) == 0 || mentions[0].Names == nil {
		return nil
	}
	return finding.Want(mentions[0].Names.Place(mentions[0].Row), fmt.Sprintf("no table gives the %s of %s", column.Noun(fields[0]), value.Quote(e.Name)), fix)
}

// Hint returns the listed name that an unlisted entry's is nearest to, if any is near.
func (l *List) Hint(e *Entry) string {
	const mostComparisons = 2_000_000
	hint, ok := l.hints[e]
	if !ok && len(l.hints)*len(l.names) < mostComparisons {
		if i := value.Nearest(e.Name, l.names); i >= 0 {
			hint = l.names[i]
		}
		l.hints[e] = hint
	}
	return hint
}

// Unlisted returns the fault of an order that names an entry which no table has.
func (l *List) Unlisted(e *Entry, at finding.Place) *finding.Finding {
	what := fmt.Sprintf("%s %s is not in the table of %s on sheet %q", l.field.Noun(), value.Quote(e.Name), l.plural(), l.Listings[0].Table.Sheet.Name)
	if hint := l.Hint(e); hint != "" {
		return finding.At(at, what, fmt.Sprintf("did you mean %s? If not, add it there", value.Quote(hint)))
	}
	return finding.At(at, what, "add it there, or correct the name")
}

func (l *List) plural() string {
	if l.field == header.Priority {
		return "priorities"
	}
	return l.field.Noun() + "s"
}

// WarnOfNewNames lists, ready to paste, the entries that have turned up since the plant workbook was filled in.
func (l *List) WarnOfNewNames(entries []*Entry, report *finding.Report) {
	i := slices.IndexFunc(l.Listings, func(listing *Listing) bool { return listing.distance == inPlantWorkbook })
	var names []string
	seen := map[*Entry]bool{}
	for _, e := range entries {
		if e != nil && !e.Listed && e.Name != "" && !seen[e] {
			seen[e], names = true, append(names, e.Name)
		}
	}
	if i >= 0 && names != nil {
		report.Warn(l.Listings[i].Names.Head(), fmt.Sprintf("the orders name %d new %s", len(names), finding.Plural(len(names), l.field.Noun(), l.plural())), ToPaste(names))
	}
}

// ToPaste returns advice that ends in names, one on each line.
func ToPaste(names []string) string {
	var text strings.Builder
	text.WriteString("paste " + finding.Plural(len(names), "this", "these") + " below the others, and fill in the rest:")
	for _, name := range names {
		text.WriteString("\n" + strings.Join(strings.Fields(name), " "))
	}
	return text.String()
}
