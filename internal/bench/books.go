package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"batchplan/internal/generate"
	"batchplan/planner"
)

// entry is a book to run. It is drawn only when its turn comes, which keeps this process small.
type entry struct {
	name string
	draw func(planner.LateRule) (*planner.OrderBook, model, error)

	known *known // from a file of cases, or nil
}

// known is the best cost ever seen for a book, and a proved lower bound.
type known struct{ Best, Bound float64 }

var suiteNames = []string{"paper", "medium", "large", "huge", "extreme", "few", "general", "plant", weeksSuite, allSuite}

func (s settings) entries() ([]entry, error) {
	var entries []entry
	if s.cases != "" {
		var err error
		if entries, err = readCases(s.cases, s.options.LateOrders); err != nil {
			return nil, fmt.Errorf("%s: %w", s.cases, err)
		}
	} else {
		for name := range strings.SplitSeq(s.suite, ",") {
			entries = append(entries, suite(name)...)
		}
	}
	entries = slices.DeleteFunc(entries, func(e entry) bool { return !s.only.MatchString(e.name) })
	if len(entries) == 0 {
		return nil, fmt.Errorf("no book's name matches %q", s.only)
	}
	return entries, nil
}

func suite(name string) []entry {
	var entries []entry
	add := func(classes string, orders, customers int, seeds uint64) {
		for class := range strings.SplitSeq(classes, "") {
			for seed := uint64(1); seed <= seeds; seed++ {
				entries = append(entries, entry{
					name: generate.Name(class, orders, customers, seed),
					draw: plain(func() (*planner.OrderBook, error) { return generate.Book(class, orders, customers, seed) }),
				})
			}
		}
	}
	switch name {
	case "paper":
		for _, size := range generate.PaperSizes() {
			add(size.Class, size.Orders, size.Customers, generate.BooksPerSize)
		}
	case "medium":
		add("ABTW", 50, 10, 3)
		add("ABTW", 100, 10, 3)
		add("ABTW", 100, 25, 3)
	case "large":
		add("ABTW", 200, 10, 1)
		add("ABTW", 200, 40, 1)
		add("ABTW", 500, 25, 1)
		add("ABTW", 1000, 50, 1)
		add("ABTW", 5000, 100, 1)
	case "huge":
		add("WA", 50_000, 500, 1)
	case "few":
		add("ABT", 5000, 1, 1)
		add("B", 1000, 1, 1)
		add("B", 1000, 2, 1)
		add("A", 1000, 4, 1)
		add("B", 50_000, 1, 1)
	case "general":
		entries = generalSuite()
	case "plant":
		entries = []entry{generalEntry("P", 500, 40, 50, 1), generalEntry("N", 1500, 40, 50, 1)}
		for _, orders := range []int{500, 1500, 5000} {
			entries = append(entries, generalEntry("DRQMC", orders, orders/25, 50, 1))
		}
	case "extreme":
		for _, extreme := range generate.Extremes() {
			entries = append(entries, entry{
				name: extreme.Name,
				draw: plain(func() (*planner.OrderBook, error) { return extreme.Book(), nil }),
			})
		}
	}
	return entries
}

func generalSuite() []entry {
	var entries []entry
	add := func(orders, customers, seeds int, kinds ...string) {
		for _, kind := range kinds {
			machines := 1
			if strings.Contains(kind, "M") {
				machines = 3
			}
			for seed := 1; seed <= seeds; seed++ {
				entries = append(entries, generalEntry(kind, orders, customers, machines, seed))
			}
		}
	}
	add(25, 5, 3, "D")
	add(25, 5, 1, "DM")
	add(50, 10, 1, "N")
	add(80, 12, 3, "D")
	add(80, 12, 1, "DM", "DR", "DQ", "DC", "DRQMC")
	add(300, 25, 1, "D", "DRQMC")
	add(2000, 60, 1, "D")
	return entries
}

// plain gives a book of the paper's problem its model.
func plain(draw func() (*planner.OrderBook, error)) func(planner.LateRule) (*planner.OrderBook, model, error) {
	return func(rule planner.LateRule) (*planner.OrderBook, model, error) {
		book, err := draw()
		if err != nil {
			return nil, nil, err
		}
		return book, newMIP(book, rule), nil
	}
}

// caseLine is one line of a file of cases. Times and costs are whole numbers.
// With "machines" it is a generalBook, and otherwise the paper's problem.
type caseLine struct {
	Name string
	generalBook
	Known struct { // optional
		Separate, Shared *known // for the paper's problem
		known                   // for a general book
	}
}

func (c caseLine) entry(rule planner.LateRule) entry {
	switch {
	case c.Machines > 0:
		e := entry{name: c.Name, draw: c.draw}
		if c.Known.Best > 0 {
			e.known = &c.Known.known
		}
		return e
	case rule == planner.Shared:
		return entry{name: c.Name, draw: plain(c.plainBook), known: c.Known.Shared}
	}
	return entry{name: c.Name, draw: plain(c.plainBook), known: c.Known.Separate}
}

func readCases(path string, rule planner.LateRule) ([]entry, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close() //nolint:errcheck // only read

	var entries []entry
	for decoder := json.NewDecoder(file); decoder.More(); {
		var line caseLine
		if err := decoder.Decode(&line); err != nil {
			return nil, fmt.Errorf("case %d: %w", len(entries)+1, err)
		}
		entries = append(entries, line.entry(rule))
	}
	return entries, nil
}

func (c caseLine) plainBook() (*planner.OrderBook, error) {
	book := &planner.OrderBook{}
	for k, customer := range c.Customers {
		book.Customers = append(book.Customers, planner.Customer{
			Name:         "C" + strconv.Itoa(k+1),
			SetupTime:    planner.Duration(customer.Setup) * planner.Second,
			DeliveryCost: planner.Money(customer.Delivery) * planner.MoneyUnit,
		})
	}
	for j, order := range c.Jobs {
		book.Orders = append(book.Orders, planner.Order{
			ID:             "J" + strconv.Itoa(j+1),
			Customer:       order.Customer,
			ProcessingTime: planner.Duration(order.P) * planner.Second,
			Due:            planner.Due{Kind: planner.DueAfter, After: planner.Duration(order.D) * planner.Second},
			LatePenalty:    planner.Money(order.W) * planner.MoneyUnit,
		})
	}
	return book, book.Validate()
}
