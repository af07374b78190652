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
	for _, sheet := range outcome.Sheets {
		if sheet.Schedule == nil {
			printLine(w, "  %s: not planned", sheet.Name)
			continue
		}
		book, s := sheet.Book, sheet.Schedule
		printLine(w, "  %s: %s", sheet.Name, headline(sheet))
		printIndented(w, "", slices.Concat(resultLines(book, s), machineLines(book, s), adviceLines(book, s), s.Remarks))
		printIndented(w, "changes: ", changeLines(sheet))
		printIndented(w, "left out: ", leftOutLines(sheet))
		printIndented(w, "passed over: ", sheet.PassedOver)
		printIndented(w, "assumed: ", sheet.Assumptions)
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
	lines, deliveries := []string{orders}, count(len(s.Batches), "delivery", "deliveries")
	switch {
	case !book.NoMoney && (hasCustomers(book) || s.DeliveryCost > 0):
		lines = append(lines, fmt.Sprintf("%s for %s, late penalties %s", deliveries, amount(s.DeliveryCost, book), amount(s.LatePenalty, book)))
	case hasCustomers(book):
		lines = append(lines, deliveries)
	}
	// A book of abstract numbers is the paper's problem, whose users know that.
	if flat && !book.NoMoney && (book.Calendar != nil || book.Unit != planner.NoUnit) {
		lines = append(lines, "a late penalty is charged once, however late the order is")
	}
	return lines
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
		if len(o.Rescues) > 0 {
			line += " and get " + count(len(o.Rescues), "late order", "late orders") + " there in time"
		}
		lines = append(lines, line+"; the summary has the rows for the Calendar")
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

// leftOutLines gives the commonest reasons, but for those of bad rows, which have their warnings.
func leftOutLines(sheet run.Sheet) (lines []string) {
	const most = 3
	var reasons []string
	rows := map[string]int{}
	for _, row := range sheet.LeftOut {
		if rows[row.Why]++; rows[row.Why] == 1 {
			reasons = append(reasons, row.Why)
		}
	}
	slices.SortStableFunc(reasons, func(a, b string) int { return cmp.Compare(rows[b], rows[a]) })
	untold := len(sheet.LeftOut)
	for _, why := range reasons[:min(len(reasons), most)] {
		if !slices.ContainsFunc(sheet.Warnings, func(warning string) bool { return strings.Contains(warning, why) }) {
			lines, untold = append(lines, fmt.Sprintf("%s (%s)", count(rows[why], "row", "rows"), why)), untold-rows[why]
		}
	}
	if untold > 0 && len(lines) > 0 {
		lines = append(lines, count(untold, "more row", "more rows")+", which the summary lists")
	}
	return lines
}
