package experiment

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"batchplan/planner"
)

// labels name the methods as the paper's tables do.
var labels = map[planner.Method]string{
	planner.Heuristic: "HA", planner.Paper: "B&B", planner.DynamicProgram: "DP", planner.Auto: "Auto",
}

// title names a class's table.
func (c Class) title() string {
	return fmt.Sprintf("Class %s (the paper's Table %s)", c.Name, map[string]string{"A": "2", "B": "3"}[c.Name])
}

// shares says how much of a class each method solved.
func (r Results) shares(class Class) string {
	var shares []string
	for _, method := range r.Design.Methods {
		shares = append(shares, fmt.Sprintf("%s %.2f%%", labels[method], 100*float64(class.Total.Solved[method])/float64(class.Total.Books)))
	}
	return "Solved: " + strings.Join(shares, ", ")
}

// notes explain the tables.
func (r Results) notes() []string {
	limit := "a fixed amount of work, about 10 s"
	if r.Design.TimeLimit > 0 {
		limit = r.Design.TimeLimit.String()
	}
	return []string{
		"n: orders. K: customers. B&B: the paper's method. Auto: the default method.",
		"Solved: proved cheapest, or for HA, as cheap as a proved plan.",
		"HA error: its cost above the optimum, on the books that a method proved.",
		fmt.Sprintf("Limit per book and method: %s. One core. First seed: %d.", limit, r.Design.FirstSeed),
		"Mean times include the books on which a method stopped without a proof.",
	}
}

func (r Results) hasHeuristic() bool { return slices.Contains(r.Design.Methods, planner.Heuristic) }

// Text returns the tables for a terminal.
func (r Results) Text() string {
	var text strings.Builder
	for _, class := range r.Classes() {
		blocks := r.blocks(class)
		fmt.Fprintf(&text, "%s\n\n", class.title())
		for i := range blocks[0] {
			var line []string
			for _, block := range blocks {
				line = append(line, block[i])
			}
			fmt.Fprintln(&text, strings.TrimRight(strings.Join(line, " | "), " "))
		}
		fmt.Fprintf(&text, "\n%s\n\n", r.shares(class))
	}
	return text.String() + strings.Join(r.notes(), "\n") + "\n"
}

// blocks returns a table's groups of columns, each as lines of equal width.
func (r Results) blocks(class Class) [][]string {
	var methods []string
	for _, method := range r.Design.Methods {
		methods = append(methods, labels[method])
	}
	sizes, solved := [][]string{{"n", "K", "Books"}}, [][]string{methods}
	times, errors := [][]string{methods}, [][]string{{"mean", "worst"}}
	for _, row := range append(slices.Clone(class.Rows), class.Total) {
		size := []string{strconv.Itoa(row.Orders), strconv.Itoa(row.Customers), strconv.Itoa(row.Books)}
		if row.Orders == 0 {
			size[0], size[1] = "all", ""
		}
		var counts, means []string
		for _, method := range r.Design.Methods {
			counts = append(counts, strconv.Itoa(row.Solved[method]))
			means = append(means, fmt.Sprintf("%.2f", row.MeanMilliseconds(method)))
		}
		above := []string{"-", "-"}
		if mean, worst, known := row.HeuristicError(); known {
			above = []string{fmt.Sprintf("%.2f", 100*mean), fmt.Sprintf("%.2f", 100*worst)}
		}
		sizes, solved, times, errors = append(sizes, size), append(solved, counts), append(times, means), append(errors, above)
	}
	blocks := [][]string{align("", sizes), align("Solved", solved), align("Mean time (ms)", times)}
	if r.hasHeuristic() {
		blocks = append(blocks, align("HA error (%)", errors))
	}
	return blocks
}

// align sets cells flush right in their columns, under a heading.
func align(heading string, rows [][]string) []string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell))
		}
	}
	lines := []string{heading}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = fmt.Sprintf("%*s", widths[i], cell)
		}
		lines = append(lines, fmt.Sprintf("%*s", len(heading), strings.Join(cells, " ")))
	}
	lines[0] = fmt.Sprintf("%-*s", len(lines[1]), heading)
	return lines
}
