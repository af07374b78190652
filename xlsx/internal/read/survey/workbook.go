package survey

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/plant"
	"batchplan/xlsx/internal/read/settings"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/source"
)

// File is an opened workbook. The zero value is one without sheets.
type File struct {
	Archive *archive.Archive
	Cells   *grid.Book
	Name    string // for messages; empty for the workbook with the orders
}

// workbook holds the planner's worksheets of one file, and what has been found on them.
type workbook struct {
	File
	tabs     []*tab
	words    *header.Vocabulary
	isResult func(*grid.Sheet) bool

	errors, warnings []source.Problem
}

// tab is a worksheet, and the tables that have been found on it.
type tab struct {
	archive.Sheet
	role role

	searched bool
	found    table.Found
	plant    plant.Tables
	headers  []string // of what looks like a table, on a sheet without a known one
	err      error
}

// role is what a sheet is used for.
type role uint8

const (
	idle role = iota
	forSettings
	forOrders
	forTables
)

func newWorkbook(f File, isResult func(*grid.Sheet) bool) *workbook {
	w := &workbook{File: f, isResult: isResult, words: header.NewVocabulary(nil)}
	if f.Archive == nil {
		return w
	}
	marks := marker.Read(f.Archive)
	for _, sheet := range f.Archive.Sheets {
		if (sheet.Kind == "worksheet" || sheet.Kind == "" && !sheet.Hidden()) && !marks.IsResult(sheet.Name) {
			w.tabs = append(w.tabs, &tab{Sheet: sheet})
		}
	}
	return w
}

func (w *workbook) problem(t *tab, what, fix string) source.Problem {
	return source.Problem{Sheet: w.nameOf(t), What: what, Fix: fix}
}

// nameOf returns what messages call a sheet.
func (w *workbook) nameOf(t *tab) string {
	if w.Name == "" {
		return t.Name
	}
	return t.Name + " in " + w.Name
}

// settingsSheet loads the Settings sheet, even if it is hidden.
func (w *workbook) settingsSheet() settings.Sheet {
	var chosen *tab
	best := 0
	for _, t := range w.tabs {
		if rank := settings.SheetRank(t.Name); rank > best {
			chosen, best = t, rank
		}
	}
	if chosen == nil {
		return settings.Sheet{}
	}
	chosen.role = forSettings
	sheet, err := w.Cells.Load(chosen.Sheet)
	if err != nil {
		w.errors, chosen.searched = append(w.errors, w.problem(chosen, err.Error(), "")), true
		return settings.Sheet{}
	}
	plant.Take(sheet, w.words)
	tables := allLists(table.Find(sheet, w.words))
	sheet.Name = w.nameOf(chosen)
	return settings.Sheet{Cells: sheet, Tables: tables, Sure: best > 1}
}

func allLists(found table.Found) []*table.Table {
	return slices.Concat(found.Customers, found.Products, found.Priorities)
}

// search loads a sheet and finds its tables, once. The cells of a sheet
// without tables are not kept.
func (w *workbook) search(t *tab) *tab {
	if t.searched {
		return t
	}
	t.searched = true
	var sheet *grid.Sheet
	if sheet, t.err = w.Cells.Load(t.Sheet); t.err != nil {
		return t
	}
	if w.isResult(sheet) {
		w.warnings = append(w.warnings, w.problem(t, "this is a copy of an earlier result, and is neither planned nor updated", "delete it when you no longer need it"))
		return t
	}
	t.plant = plant.Take(sheet, w.words)
	t.found = table.Find(sheet, w.words)
	sheet.Name = w.nameOf(t)
	t.plant.Rename(sheet.Name)
	if t.found.Orders == nil {
		t.found.Others = nil
		if guess := table.Guess(sheet, w.words); guess != nil && allLists(t.found) == nil && t.role != forSettings {
			t.headers = guess.Headers()
		}
	}
	return t
}

func (w *workbook) visible() []*tab {
	return slices.DeleteFunc(slices.Clone(w.tabs), func(t *tab) bool { return t.Hidden() })
}

func (t *tab) hasOrders() bool { return t.found.Orders != nil && t.found.Orders.IsOrders() }

func (t *tab) plainlyHasOrders() bool { return t.hasOrders() && t.found.Orders.IsPlainlyOrders() }

// hasDueOrders leaves out what may be a schedule that is kept beside the orders.
func (t *tab) hasDueOrders() bool { return t.hasOrders() && !t.found.Orders.IsScheduled() }

// mayHaveOrders reports whether a sheet has a table that is planned where no sheet hasOrders.
func (t *tab) mayHaveOrders() bool {
	return t.found.Orders != nil && t.found.Orders.CanBePlanned() && t.role != forSettings
}

func (t *tab) use() { t.role = cmp.Or(t.role, forTables) }

func quoteNames(tabs []*tab) string {
	var names []string
	for _, t := range tabs {
		names = append(names, strconv.Quote(t.Name))
	}
	return cmp.Or(strings.Join(names, ", "), "no worksheet of yours")
}

func addOnce(problems *[]source.Problem, p source.Problem) {
	if !slices.Contains(*problems, p) {
		*problems = append(*problems, p)
	}
}
