package survey

import (
	"fmt"
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/orders"
	"batchplan/xlsx/internal/read/plant"
	"batchplan/xlsx/internal/read/table"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
)

// list is a kind of table whose rows give values to the orders.
type list struct {
	name  string
	sheet header.Meaning
	needs string
	in    func(*table.Found) *[]*table.Table
}

var (
	customers = &list{"Customers", header.CustomersSheet, `a row with the headers "Customer", "Setup time" and "Delivery cost"`,
		func(f *table.Found) *[]*table.Table { return &f.Customers }}
	products = &list{"Products", header.ProductsSheet, `the headers "Product", and "Time per unit" or "Units per hour"`,
		func(f *table.Found) *[]*table.Table { return &f.Products }}
	priorities = &list{"Priorities", header.PrioritiesSheet, `the headers "Priority", and "Late penalty" or "Penalty per day"`,
		func(f *table.Found) *[]*table.Table { return &f.Priorities }}
)

// shared holds what all order sheets have in common, so that many of them take no more than linear time.
type shared struct {
	plant    plant.Tables
	fallback table.Found // the plant workbook's lists
	ranked   map[*list]*[ranks][]*tab
}

// The ranks of the sheets on which an order sheet's lists are looked for. The first that has any counts.
const (
	exactlyNamed = iota // hidden or not
	namedVisible
	namedHidden
	withoutOrders // from here on, only for an order sheet without a list of its own
	withOrders
	hiddenSheet
	ranks
)

func (s *survey) inputFor(t *tab) orders.Input {
	return orders.Input{
		Found: t.found, Customers: s.listFor(t, customers), Products: s.listFor(t, products), Priorities: s.listFor(t, priorities),
		Fallback: s.shared.fallback, Plant: slices.Concat(s.shared.plant, t.plant.At(plant.OnOrderSheet)),
		Settings: s.settings, SkipBadRows: s.SkipBadRows,
	}
}

// gatherTables finds the tables that hold for every order sheet.
func (s *survey) gatherTables() {
	s.shared = shared{ranked: map[*list]*[ranks][]*tab{}}
	s.shared.plant = slices.Concat(s.ofPlant.plantTables().At(plant.InPlantWorkbook), s.plantTables().At(plant.InOrderWorkbook))
	for _, k := range []*list{customers, products, priorities} {
		s.shared.ranked[k] = &[ranks][]*tab{}
		for _, t := range s.tabs {
			rank := s.rank(t, k)
			s.shared.ranked[k][rank] = append(s.shared.ranked[k][rank], t)
		}
		for _, t := range s.ofPlant.tabs {
			if rank := s.ofPlant.rank(t, k); rank != hiddenSheet {
				tables := k.in(&s.shared.fallback)
				*tables = append(*tables, s.ofPlant.listsOn(t, k, rank <= namedHidden, true)...)
			}
		}
	}
	if s.Plant.Archive != nil && !slices.ContainsFunc(s.ofPlant.tabs, func(t *tab) bool { return t.role != idle }) {
		s.warnings = append(s.warnings, source.Problem{What: "the plant workbook " + s.Plant.Name + " has no settings and no tables", Fix: `"batchplan plant" writes one to fill in`})
	}
}

// plantTables returns the machines, calendars and changeovers on the sheets without orders.
func (w *workbook) plantTables() (tables plant.Tables) {
	for _, t := range w.tabs {
		kind := plant.KindNamed(t.Name)
		if t.Hidden() && kind == "" && t.role != forSettings || w.search(t).hasOrders() || t.role == forOrders && t.err == nil {
			continue
		}
		switch {
		case t.plant != nil:
			tables = append(tables, t.plant...)
			t.use()
		case kind == "":
		case t.err != nil:
			addOnce(&w.errors, w.problem(t, t.err.Error(), ""))
		case t.headers != nil:
			addOnce(&w.warnings, w.problem(t, "this sheet is not read, as its headers are "+quoteAll(t.headers),
				fmt.Sprintf("to count as the table %q, it needs %s", kind, kind.Needs())))
		}
	}
	return tables
}

func (w *workbook) rank(t *tab, k *list) int {
	named := k.sheet.Is(t.Name) || k == customers && w.words.Read(t.Name).Is(header.Customer)
	switch {
	case value.Key(t.Name) == value.Key(k.name):
		return exactlyNamed
	case named && !t.Hidden():
		return namedVisible
	case named:
		return namedHidden
	case t.Hidden():
		return hiddenSheet
	case t.role == forOrders || w.search(t).hasOrders():
		return withOrders
	}
	return withoutOrders
}

// listFor returns an order sheet's lists of a kind on other sheets.
func (s *survey) listFor(orders *tab, k *list) (tables []*table.Table) {
	last := hiddenSheet
	lacks := k != customers || !orders.found.Orders.Has(header.Setup) || !orders.found.Orders.Has(header.Delivery)
	switch {
	case len(*k.in(&orders.found)) > 0:
		last, lacks = namedHidden, false
	case !lacks:
		last = withoutOrders
	case k != customers || s.settings.DeliveryCost != nil:
		last = withOrders
	}
	for rank := 0; rank <= last && tables == nil; rank++ {
		for _, t := range s.shared.ranked[k][rank] {
			if t != orders {
				tables = append(tables, s.listsOn(t, k, rank <= namedHidden, lacks)...)
			}
		}
	}
	return tables
}

// listsOn returns a sheet's lists of a kind, and objects if it is named for them
// and is damaged, or has none though one is wanted.
func (w *workbook) listsOn(t *tab, k *list, named, wanted bool) []*table.Table {
	found := *k.in(&w.search(t).found)
	switch {
	case len(found) > 0:
		t.use()
	case named && t.err != nil:
		addOnce(&w.errors, w.problem(t, t.err.Error(), ""))
	case !named || t.hasOrders() || t.role == forOrders:
	case wanted && (k == customers || t.headers != nil):
		addOnce(&w.warnings, w.problem(t, "there is no table of "+strings.ToLower(k.name)+" on it", "it needs "+k.needs))
	}
	return found
}
