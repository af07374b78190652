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
	draw func() (*planner.OrderBook, error)

	known    *known    // from a file of cases, or nil
	recorded *recorded // likewise
}

// known is the best cost ever seen for a book, and a proved lower bound.
type known struct{ Best, Bound float64 }

// recorded is what native HiGHS reached in an earlier run, under the separate rule.
type recorded struct{ Cost, Bound, Seconds float64 }

var suiteNames = []string{"paper", "medium", "large", "huge", "extreme"}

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
					draw: func() (*planner.OrderBook, error) { return generate.Book(class, orders, customers, seed) },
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
	case "extreme":
		for _, extreme := range generate.Extremes() {
			entries = append(entries, entry{
				name: extreme.Name,
				draw: func() (*planner.OrderBook, error) { return extreme.Book(), nil },
			})
		}
	}
	return entries
}

// caseLine is one line of a file of cases. Times and costs are whole numbers.
type caseLine struct {
	Name      string
	Customers []struct{ Setup, Delivery int64 }
	Jobs      []struct {
		Customer int   // index into Customers
		P, D, W  int64 // processing time, due time, late penalty
	}
	Known map[planner.LateRule]*known // optional
	HiGHS *recorded                   // optional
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
		e := entry{name: line.Name, draw: line.book, known: line.Known[rule]}
		if rule == planner.Separate {
			e.recorded = line.HiGHS
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func (c caseLine) book() (*planner.OrderBook, error) {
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
