// Package experiment repeats the experiment in section 6 of the paper: its
// methods, and the default one, on random books of 5 to 25 orders.
package experiment

import (
	"context"
	"fmt"
	"slices"
	"time"

	"batchplan/internal/generate"
	"batchplan/planner"
)

// Methods returns all methods in the order of the tables' columns.
func Methods() []planner.Method {
	return []planner.Method{planner.Heuristic, planner.Paper, planner.DynamicProgram, planner.Auto}
}

// Design says what to run.
type Design struct {
	Sizes     []generate.Size
	Methods   []planner.Method
	Books     int           // of each size
	FirstSeed uint64        // the books of a size have consecutive seeds
	TimeLimit time.Duration // for each book and method; zero is planner's counted work

	// These, if set, are called before and after each book.
	Starting func(book string)
	Finished func()
}

// Results holds a row for each size of which at least one book was finished.
type Results struct {
	Design Design
	Rows   []Row
}

// Row sums up the books of one size.
type Row struct {
	generate.Size
	Books int

	// Solved counts the books that an exact method proved, and those on which
	// the heuristic found an optimum that some method proved.
	Solved map[planner.Method]int
	Time   map[planner.Method]time.Duration // over all books, solved or not

	// Errors holds how far the heuristic's cost lies above the optimum, as a
	// fraction of it, for each book whose optimum was proved.
	Errors []float64
}

func newRow(size generate.Size) Row {
	return Row{Size: size, Solved: map[planner.Method]int{}, Time: map[planner.Method]time.Duration{}}
}

// Run solves one book at a time on one core, so that the times compare. If ctx
// ends, it returns the books that were finished, with ctx's error.
func Run(ctx context.Context, design Design) (Results, error) {
	results := Results{Design: design}
	for _, size := range design.Sizes {
		row := newRow(size)
		var err error
		for row.Books < design.Books && err == nil {
			err = row.runBook(ctx, design)
		}
		if row.Books > 0 {
			results.Rows = append(results.Rows, row)
		}
		if err != nil {
			return results, err
		}
	}
	return results, nil
}

// runBook adds the row's next book.
func (r *Row) runBook(ctx context.Context, design Design) error {
	seed := design.FirstSeed + uint64(r.Books)
	name := generate.Name(r.Class, r.Orders, r.Customers, seed)
	if design.Starting != nil {
		design.Starting(name)
	}
	book, err := generate.Book(r.Class, r.Orders, r.Customers, seed)
	if err != nil {
		return err
	}
	var schedules []*planner.Schedule
	for _, method := range design.Methods {
		schedule, err := planner.Solve(ctx, book,
			planner.Options{Method: method, TimeLimit: design.TimeLimit, Workers: 1, SkipAdvice: true})
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			return fmt.Errorf("book %s, method %s: %w", name, method, err)
		}
		schedules = append(schedules, schedule)
	}
	if err := r.add(schedules); err != nil {
		return fmt.Errorf("internal error on book %s: %w", name, err)
	}
	if design.Finished != nil {
		design.Finished()
	}
	return nil
}

// add counts what the methods made of one book.
func (r *Row) add(schedules []*planner.Schedule) error {
	for _, a := range schedules {
		for _, b := range schedules {
			if a.LowerBound > b.TotalCost {
				return fmt.Errorf("method %s claims that no plan costs less than %v, but method %s found one for %v",
					a.Method, a.LowerBound, b.Method, b.TotalCost)
			}
		}
	}
	r.Books++
	proof := slices.IndexFunc(schedules, func(s *planner.Schedule) bool { return s.Status == planner.Optimal })
	for _, s := range schedules {
		r.Time[s.Method] += s.SearchTime
		solved := s.Status == planner.Optimal
		if s.Method == planner.Heuristic && proof >= 0 {
			optimum := schedules[proof].TotalCost
			solved = s.TotalCost == optimum
			// Costs are whole units, so this changes nothing but an optimum of zero.
			r.Errors = append(r.Errors, (s.TotalCost-optimum).Float()/max(optimum.Float(), 1))
		}
		if solved {
			r.Solved[s.Method]++
		}
	}
	return nil
}

// MeanMilliseconds returns a method's mean time for a book.
func (r Row) MeanMilliseconds(method planner.Method) float64 {
	return r.Time[method].Seconds() * 1000 / float64(r.Books)
}

// HeuristicError returns the mean and the worst of Errors, or false if there are none.
func (r Row) HeuristicError() (mean, worst float64, known bool) {
	if len(r.Errors) == 0 {
		return 0, 0, false
	}
	for _, e := range r.Errors {
		mean += e / float64(len(r.Errors))
	}
	return mean, slices.Max(r.Errors), true
}

// Class is the part of the results that makes one of the paper's tables.
type Class struct {
	Name  string
	Rows  []Row
	Total Row // all its books together; its Size names only the class
}

// Classes splits the results into the paper's tables.
func (r Results) Classes() []Class {
	var classes []Class
	for _, row := range r.Rows {
		if len(classes) == 0 || classes[len(classes)-1].Name != row.Class {
			classes = append(classes, Class{Name: row.Class, Total: newRow(generate.Size{Class: row.Class})})
		}
		class := &classes[len(classes)-1]
		class.Rows = append(class.Rows, row)
		class.Total.Books += row.Books
		class.Total.Errors = append(class.Total.Errors, row.Errors...)
		for _, method := range r.Design.Methods {
			class.Total.Solved[method] += row.Solved[method]
			class.Total.Time[method] += row.Time[method]
		}
	}
	return classes
}
