package xlsx

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout"
)

// survey decides what each sheet of a workbook is for.
type survey struct {
	cells    *grid.Book
	opt      ReadOptions
	tabs     []*inputTab // the planner's worksheets
	settings *settings.Settings
	words    *header.Vocabulary

	errors, warnings []source.Problem // of the workbook as a whole
	empty            []source.Problem // order tables without orders
}

// inputTab is a worksheet, and the tables that have been found on it.
type inputTab struct {
	archive.Sheet
	searched bool
	found    table.Found
	err      error
	role     string // what it is used for, if anything
}

func newSurvey(a *archive.Archive, cells *grid.Book, opt ReadOptions, now time.Time) *survey {
	s := &survey{cells: cells, opt: opt}
	marks := marker.Read(a)
	for _, sheet := range a.Sheets {
		if (sheet.Kind == "worksheet" || sheet.Kind == "" && !sheet.Hidden()) && !marks.IsResult(sheet.Name) {
			s.tabs = append(s.tabs, &inputTab{Sheet: sheet})
		}
	}
	s.readSettings(now)
	s.words = header.NewVocabulary(s.settings.Columns)
	return s
}

// readSettings reads the Settings sheet, even if it is hidden.
func (s *survey) readSettings(now time.Time) {
	var chosen *inputTab
	for _, t := range s.tabs {
		if rank := settings.SheetRank(t.Name); rank > 0 && (chosen == nil || rank > settings.SheetRank(chosen.Name)) {
			chosen = t
		}
	}
	var sheet *grid.Sheet
	var tables []*table.Table // which may stand on it too
	if chosen != nil {
		chosen.role = "settings"
		if loaded, err := s.cells.Load(chosen.Sheet); err != nil {
			s.errors = append(s.errors, source.Problem{Sheet: chosen.Name, What: err.Error()})
			chosen.searched = true
		} else {
			sheet, tables = loaded, table.Find(loaded, header.NewVocabulary(nil)).Customers
		}
	}
	s.settings = settings.Read(s.opt.flags(), settings.Sheet{Cells: sheet, Tables: tables, Sure: chosen != nil && settings.SheetRank(chosen.Name) > 1}, settings.Sheet{}, now)
	s.errors, s.warnings = append(s.errors, s.settings.Errors...), s.settings.Warnings
}

// search loads a sheet and finds its tables, once. The cells of a sheet
// without tables are not kept.
func (s *survey) search(t *inputTab) *inputTab {
	if !t.searched {
		var sheet *grid.Sheet
		if sheet, t.err = s.cells.Load(t.Sheet); t.err == nil && layout.Recognise(sheet) {
			s.warnings = append(s.warnings, source.Problem{Sheet: t.Name,
				What: "this is a copy of an earlier result, and is neither planned nor updated", Fix: "delete it when you no longer need it"})
		} else if t.err == nil {
			if t.found = table.Find(sheet, s.words); t.found.Orders == nil {
				t.found.Others = nil
			}
		}
		t.searched = true
	}
	return t
}

func (s *survey) visible() []*inputTab {
	return slices.DeleteFunc(slices.Clone(s.tabs), func(t *inputTab) bool { return t.Hidden() })
}

func (t *inputTab) hasOrders() bool { return t.found.Orders != nil && t.found.Orders.IsOrders() }

// chooseOrderSheets returns the sheets to read as orders, and those that are
// damaged and so may be. A sheet with only some of the headers is an error where
// there is no better one, and else a warning: it may be a list of something else.
func (s *survey) chooseOrderSheets() []*inputTab {
	var chosen []*inputTab
	if len(s.opt.Sheets) > 0 {
		chosen = s.namedSheets()
	} else {
		anyOrders := slices.ContainsFunc(s.visible(), func(t *inputTab) bool { return s.search(t).hasOrders() })
		for _, t := range s.visible() {
			switch near := s.search(t).found.Orders; {
			case t.err != nil || t.hasOrders():
				chosen = append(chosen, t)
			case near == nil || len(near.Rows) == 0 || t.role != "":
			case !anyOrders:
				chosen = append(chosen, t)
			case near.Score() > 2:
				s.warnings = append(s.warnings, source.Problem{Sheet: t.Name, Cell: near.Corner(),
					What: "this looks like a table of orders but lacks " + lacking(near) + ", and is not planned", Fix: "if it is one, add or rename those columns"})
			}
		}
	}
	for _, t := range chosen {
		t.role = "orders"
	}
	s.checkChosenColumns(chosen)
	return chosen
}

func lacking(t *table.Table) string {
	var titles []string
	for _, f := range table.OrderFields {
		if !t.Holds(f) && f != header.Order {
			titles = append(titles, strconv.Quote(f.Title()))
		}
	}
	return strings.Join(titles, " and ")
}

const wantedHeaders = `a row with the headers "Customer", "Processing time", "Due" and "Late penalty", or other usual names for them`

func (s *survey) namedSheets() []*inputTab {
	var names []string
	for _, t := range s.tabs {
		names = append(names, t.Name)
	}
	named := map[*inputTab]bool{}
	for _, name := range s.opt.Sheets {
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
			s.errors = append(s.errors, source.Problem{Sheet: names[i], What: "there is no table of orders on it", Fix: "it needs " + wantedHeaders})
		default:
			named[s.tabs[i]] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(s.tabs), func(t *inputTab) bool { return !named[t] })
}

func quoteNames(tabs []*inputTab) string {
	var names []string
	for _, t := range tabs {
		names = append(names, strconv.Quote(t.Name))
	}
	return cmp.Or(strings.Join(names, ", "), "no worksheet of yours")
}

func (s *survey) noOrders() source.Problem {
	p := source.Problem{
		What: fmt.Sprintf("there is no table of orders (looked at: %s)", quoteNames(s.visible())),
		Fix:  "a sheet needs " + wantedHeaders + `; name your own with --column, or start from "batchplan template"`,
	}
	for _, t := range s.tabs {
		if t.Hidden() && s.search(t).hasOrders() {
			p.Fix = fmt.Sprintf("sheet %q has one but is hidden: unhide it, or name it with --sheet", t.Name)
		}
	}
	return p
}

// checkChosenColumns objects to a chosen header that no table has, for another
// column would be read in its place.
func (s *survey) checkChosenColumns(chosen []*inputTab) {
	for _, f := range header.Choosable {
		text, ok := s.settings.Columns[f]
		if !ok {
			continue
		}
		var without []source.Problem
		found := false
		for _, t := range chosen {
			if t.found.Orders == nil {
				continue
			}
			if slices.ContainsFunc(slices.Concat(t.found.Customers, s.customersFor(t), []*table.Table{t.found.Orders}), func(t *table.Table) bool {
				return t.Has(f) && t.Candidates(f)[0].Rank(f) >= header.Chosen
			}) {
				found = true
				continue
			}
			without = append(without, source.Problem{Sheet: t.Name, Cell: t.found.Orders.Corner(),
				What: fmt.Sprintf("no column has the header %s, which was chosen for %s", value.Quote(text), f.Key()),
				Fix:  fmt.Sprintf(`check --column, or "Column for %s" on the Settings sheet`, f.Key())})
		}
		if found {
			s.warnings = append(s.warnings, without...)
		} else {
			s.errors = append(s.errors, without...)
		}
	}
}

// customersFor returns the tables of customers on other sheets than orders. It
// takes the first kind of sheet that has any: one named for customers, hidden or
// not; then, unless orders has its own table, one that holds no orders, another
// order sheet, and last a hidden one.
func (s *survey) customersFor(orders *inputTab) []*table.Table {
	exact := func(t *inputTab) bool { return value.Key(t.Name) == "customers" }
	named := func(t *inputTab) bool {
		return s.words.Read(t.Name).Is(header.Customer) || exact(t)
	}
	own := len(orders.found.Customers) > 0
	for _, fits := range []func(*inputTab) bool{
		exact,
		func(t *inputTab) bool { return named(t) && !t.Hidden() },
		named,
		func(t *inputTab) bool { return !own && !t.Hidden() && !s.search(t).hasOrders() },
		func(t *inputTab) bool { return !own && !t.Hidden() && !givesCustomers(orders) },
		func(*inputTab) bool { return !own && !givesCustomers(orders) && s.settings.DeliveryCost == nil },
	} {
		var tables []*table.Table
		for _, t := range s.tabs {
			if t == orders || !fits(t) {
				continue
			}
			switch found := s.search(t).found.Customers; {
			case len(found) > 0:
				tables, t.role = append(tables, found...), cmp.Or(t.role, "customers")
			case named(t) && t.err != nil:
				addOnce(&s.errors, source.Problem{Sheet: t.Name, What: t.err.Error()})
			case named(t) && !t.hasOrders() && !own && !givesCustomers(orders):
				addOnce(&s.warnings, source.Problem{Sheet: t.Name, What: "there is no table of customers on it",
					Fix: `it needs a row with the headers "Customer", "Setup time" and "Delivery cost"`})
			}
		}
		if tables != nil {
			return tables
		}
	}
	return nil
}

// givesCustomers reports whether the order rows carry their customers' values.
func givesCustomers(t *inputTab) bool {
	return t.found.Orders.Has(header.Setup) && t.found.Orders.Has(header.Delivery)
}

func addOnce(problems *[]source.Problem, p source.Problem) {
	if !slices.Contains(*problems, p) {
		*problems = append(*problems, p)
	}
}

// mentionOtherSheets tells, with the first order sheet, what became of the others.
func (s *survey) mentionOtherSheets(first *source.Sheet) {
	var idle, hidden []*inputTab
	for _, t := range s.tabs {
		switch {
		case t.role == "settings":
			first.Understood = append(first.Understood, fmt.Sprintf("Settings: sheet %q", t.Name))
		case t.role == "" && settings.NamesHolidays(t.Name) && s.settings.Holidays == nil && first.Book != nil && first.Book.Calendar != nil:
			s.warnings = append(s.warnings, source.Problem{Sheet: t.Name, What: "this sheet is not read, so the plan has no holidays",
				Fix: `list the days without work beside "Holidays" on the Settings sheet`})
		case t.role != "" || len(s.opt.Sheets) > 0:
		case t.Hidden():
			hidden = append(hidden, t)
		default:
			idle = append(idle, t)
		}
	}
	if idle != nil {
		first.Understood = append(first.Understood, "Sheets passed over: "+quoteNames(idle))
	}
	if hidden != nil {
		first.Understood = append(first.Understood, "Hidden sheets passed over: "+quoteNames(hidden))
	}
}
