package survey

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// chooseOrderSheets returns the sheets to read as orders, and those that are
// damaged and so may be.
func (s *survey) chooseOrderSheets() []*tab {
	choose := s.likeliestSheets
	if len(s.Sheets) > 0 {
		choose = s.namedSheets
	}
	chosen := choose()
	for _, t := range chosen {
		t.role = forOrders
	}
	return chosen
}

// likeliestSheets returns the surest kind of sheet that there is. One with only
// some of the headers is an error where there is no better one, and else a
// warning: it may be a list of something else.
func (s *survey) likeliestSheets() (chosen []*tab) {
	visible := s.visible()
	for _, t := range visible {
		s.search(t)
	}
	isNear := func(t *tab) bool { return t.found.Orders != nil && len(t.found.Orders.Rows) > 0 && t.role == idle }
	fits := isNear
	for _, surer := range []func(*tab) bool{(*tab).mayHaveOrders, (*tab).hasOrders, (*tab).hasDueOrders} {
		if slices.ContainsFunc(visible, surer) {
			fits = surer
		}
	}
	for _, t := range visible {
		switch near := t.found.Orders; {
		case t.err != nil || fits(t):
			chosen = append(chosen, t)
		case isNear(t) && (near.Score() > 2 || near.CanBePlanned()):
			fix := "if it is one, add or rename those columns"
			if near.CanBePlanned() {
				fix += ", or name the sheet with --sheet"
			}
			s.warnings = append(s.warnings, source.Problem{Sheet: t.Name, Cell: near.Corner(), Fix: fix,
				What: "this looks like a table of orders but lacks " + lacking(near) + ", and is not planned"})
		}
	}
	return chosen
}

func lacking(t *table.Table) string {
	var titles []string
	for _, f := range table.OrderFields {
		if (!t.Holds(f) || f == header.Due && t.IsScheduled()) && f != header.Order {
			titles = append(titles, strconv.Quote(f.Title()))
		}
	}
	return strings.Join(titles, " and ")
}

const wantedHeaders = `a row with the headers "Processing time" and "Due", or other usual names for them`

func (s *survey) namedSheets() []*tab {
	var names []string
	for _, t := range s.tabs {
		names = append(names, t.Name)
	}
	named := map[*tab]bool{}
	for _, name := range s.Sheets {
		i := slices.Index(names, name)
		if i < 0 {
			i = slices.IndexFunc(names, func(other string) bool { return value.NameKey(other) == value.NameKey(name) })
		}
		switch {
		case i < 0:
			p := source.Problem{What: "there is no sheet " + value.Quote(name) + " to read orders from", Fix: "the workbook has " + quoteNames(s.tabs)}
			if near := value.Nearest(name, names); near >= 0 {
				p.Fix = fmt.Sprintf("did you mean %q?", names[near])
			}
			s.errors = append(s.errors, p)
		case s.search(s.tabs[i]).err == nil && s.tabs[i].found.Orders == nil:
			p := s.problem(s.tabs[i], "there is no table of orders on it", "it needs "+wantedHeaders)
			if s.tabs[i].headers != nil {
				s.unknownHeaders = true
				p.What += " (its headers are " + quoteAll(s.tabs[i].headers) + ")"
			}
			s.errors = append(s.errors, p)
		default:
			named[s.tabs[i]] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(s.tabs), func(t *tab) bool { return !named[t] })
}

func quoteAll(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = value.Quote(text)
	}
	return strings.Join(quoted, ", ")
}

func (s *survey) noOrders() source.Problem {
	const mostSheets = 3
	p := source.Problem{
		What: fmt.Sprintf("there is no table of orders (looked at: %s)", quoteNames(s.visible())),
		Fix:  "a sheet needs " + wantedHeaders + `; name your own with --column, or start from "batchplan template"`,
	}
	unknown := slices.DeleteFunc(s.visible(), func(t *tab) bool { return t.headers == nil })
	for _, t := range unknown[:min(len(unknown), mostSheets)] {
		p.What += fmt.Sprintf("; sheet %q has the headers %s", t.Name, quoteAll(t.headers))
		p.Fix, s.unknownHeaders = "say which hold the processing time and the due date, with --column or in the plant workbook", true
	}
	for _, t := range s.tabs {
		if t.Hidden() && (s.search(t).hasOrders() || t.mayHaveOrders()) {
			p.Fix, s.unknownHeaders = fmt.Sprintf("sheet %q has one but is hidden: unhide it, or name it with --sheet", t.Name), false
		}
	}
	return p
}

// checkChosenColumns objects to a chosen header that no table has, for another
// column would be read in its place. The plant workbook serves other exports
// too, so its choices get only a warning.
func (s *survey) checkChosenColumns(chosen []*tab) {
	for _, f := range header.Choosable {
		text, ok := s.settings.Columns[f]
		if !ok || text == settings.None {
			continue
		}
		var without []source.Problem
		found := false
		for _, t := range chosen {
			if t.found.Orders == nil {
				continue
			}
			in := s.inputFor(t)
			tables := slices.Concat(allLists(t.found), in.Customers, in.Products, in.Priorities, []*table.Table{t.found.Orders})
			if slices.ContainsFunc(tables, func(t *table.Table) bool { return t.Has(f) && t.Candidates(f)[0].Rank(f) >= header.Chosen }) {
				found = true
				continue
			}
			fix := fmt.Sprintf(`check --column, or "Column for %s" on the Settings sheet`, f.Key())
			if s.settings.ChosenByPlant(f) {
				fix = fmt.Sprintf(`check "Column for %s" in %s`, f.Key(), s.Plant.Name)
			}
			without = append(without, source.Problem{Sheet: t.Name, Cell: t.found.Orders.Corner(), Fix: fix,
				What: fmt.Sprintf("no column has the header %s, which was chosen for %s", value.Quote(text), f.Key())})
		}
		if found || s.settings.ChosenByPlant(f) {
			s.warnings = append(s.warnings, without...)
		} else {
			s.errors = append(s.errors, without...)
		}
	}
}
