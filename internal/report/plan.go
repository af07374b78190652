package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"batchplan/internal/run"
	"batchplan/planner"
)

// Plans prints a few lines on each plan of a workbook that was saved.
func Plans(w io.Writer, outcome run.Outcome) {
	if outcome.Output == "" {
		return
	}
	printLine(w, "%s -> %s", outcome.Input, outcome.Output)
	shared := sharedNotes(outcome.Sheets)
	for _, sheet := range outcome.Sheets {
		if sheet.Schedule == nil {
			printLine(w, "  %s: not planned", sheet.Name)
			continue
		}
		book, s := sheet.Book, sheet.Schedule
		printLine(w, "  %s: %s", sheet.Name, headline(sheet))
		printIndented(w, "", slices.Concat(resultLines(book, s), machineLines(book, s), adviceLines(book, s), s.Remarks))
		printIndented(w, "changes: ", changeLines(sheet))
		notesOf(sheet).without(shared).writeTo(w)
	}
	if len(shared.passedOver)+len(shared.assumed) > 0 {
		printLine(w, "  For every plan:")
		shared.writeTo(w)
	}
}

func headline(sheet run.Sheet) string {
	line := amount(sheet.Schedule.TotalCost, sheet.Book)
	if !sheet.Book.NoMoney {
		line = "total cost " + line
	} else if slices.ContainsFunc(sheet.Book.Orders, hasRate) {
		line += " in all" // and not the plan as a whole
	}
	line += ", " + standing(sheet.Book, sheet.Schedule)
	if n := len(sheet.LeftOut); n > 0 {
		line += "; " + count(n, "row", "rows") + " left out"
	}
	return line
}

func hasCustomers(book *planner.OrderBook) bool {
	return slices.ContainsFunc(book.Customers, func(c planner.Customer) bool { return c.Name != "" })
}

func resultLines(book *planner.OrderBook, s *planner.Schedule) []string {
	charged, readyInTime := lateness(s)
	orders := fmt.Sprintf("%s: %d on time, %d late", count(len(book.Orders), "order", "orders"), len(book.Orders)-charged, charged-readyInTime)
	if readyInTime > 0 {
		orders += fmt.Sprintf(", %d ready in time but charged with a late batch", readyInTime)
	}
	longest, flat := 0, false
	for _, batch := range s.Batches {
		for _, planned := range batch.Orders {
			order := book.Orders[planned.Order]
			longest = max(longest, planned.DaysLate)
			flat = flat || planned.Missed && planned.Penalty > 0 && !hasRate(order)
		}
	}
	if longest > 0 && slices.ContainsFunc(book.Orders, hasRate) {
		orders += ", by up to " + count(longest, "day", "days")
	}
	deliveries := count(len(s.Batches), "delivery", "deliveries")
	// A book of abstract numbers is the paper's problem, whose users know how its penalties count.
	once := flat && !book.NoMoney && (book.Calendar != nil || book.Unit != planner.NoUnit)
	penalties := "late penalties " + amount(s.LatePenalty, book)
	if once && slices.ContainsFunc(book.Orders, hasRate) {
		penalties += ` (a "Late penalty" is charged once)`
	} else if once {
		penalties += " (each charged once, however late)"
	}
	switch {
	case !book.NoMoney && (hasCustomers(book) || s.DeliveryCost > 0):
		return []string{orders, deliveries + " for " + amount(s.DeliveryCost, book) + ", " + penalties}
	case hasCustomers(book):
		return []string{orders, deliveries}
	case once:
		return []string{orders, penalties}
	}
	return []string{orders}
}

func machineLines(book *planner.OrderBook, s *planner.Schedule) []string {
	if len(s.Batches) == 0 {
		return nil
	}
	compare := func(a, b planner.Moment) int {
		return cmp.Or(a.Clock.Compare(b.Clock), cmp.Compare(a.Elapsed, b.Elapsed))
	}
	first := slices.MinFunc(s.Batches, func(a, b planner.Batch) int { return compare(a.Start, b.Start) })
	last := slices.MaxFunc(s.Batches, func(a, b planner.Batch) int { return compare(a.Ready, b.Ready) })
	works, finishes, which := "the machine works", "the machine finishes", ""
	if n := len(book.Machines); n > 1 {
		works, finishes, which = fmt.Sprint(n, " machines work"), fmt.Sprint(n, " machines finish"), ", "+machineName(book, last.Machine)+" last"
	}
	lines := []string{finishes + " at " + moment(last.Ready, book) + which}
	if book.Calendar != nil {
		lines[0] = works + " from " + first.Start.Clock.Format(dayLayout+" 15:04") + " to " + moment(last.Ready, book) + which
	}
	if over := s.Overload; over != nil {
		line := fmt.Sprintf("the work due by %s lacks %s of machine time", moment(over.ReadyBy, book), duration(over.Lacking, book))
		if len(book.Machines) > 1 && over.Machine >= 0 {
			line += " on " + machineName(book, over.Machine)
		}
		lines = append(lines, line)
	}
	return lines
}

func adviceLines(book *planner.OrderBook, s *planner.Schedule) (lines []string) {
	if o := s.Overtime; o != nil {
		line := fmt.Sprintf("%s of overtime would save at least %s", duration(o.Added, book), amount(o.Saves, book))
		if book.NoMoney {
			line = fmt.Sprintf("%s of overtime would cut the %s by at least %s", duration(o.Added, book), counted(book), money(o.Saves, ""))
		}
		if len(o.Rescues) > 0 {
			line += " and rescue " + count(len(o.Rescues), "order", "orders")
		}
		lines = append(lines, line+" (see the summary)")
	}
	if s.SharingSaves > 0 {
		lines = append(lines, fmt.Sprintf("letting late orders share deliveries would save at least %s (--late-orders shared)", amount(s.SharingSaves, book)))
	}
	switch {
	case s.FreeCost == nil:
	case *s.FreeCost < s.TotalCost:
		lines = append(lines, "what is fixed or frozen adds at least "+amount(s.TotalCost-*s.FreeCost, book))
	default:
		lines = append(lines, "no better plan was found without what is fixed or frozen")
	}
	return lines
}

// changeLines counts the changes by kind, in one line; the sheet has the rest.
func changeLines(sheet run.Sheet) []string {
	changes := sheet.Changes
	if changes == nil {
		return nil
	}
	var parts []string
	for rest := changes.Orders; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Kind == rest[0].Kind {
			n++
		}
		parts, rest = append(parts, fmt.Sprint(n, " ", rest[0].Kind)), rest[n:]
	}
	line := "none against the earlier plan"
	if len(parts) > 0 {
		line = fmt.Sprintf(`%s (see "%s")`, strings.Join(parts, ", "), changes.Sheet)
	}
	return []string{strings.Join(append([]string{line}, changes.Caveats...), "; ")}
}
