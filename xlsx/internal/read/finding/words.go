package finding

import (
	"fmt"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/read/value"
)

// Some lists the first of many items, and counts the others.
func Some(items []string) string { return someOf(len(items), func(i int) string { return items[i] }) }

// SomeQuoted is Some for the planner's own texts.
func SomeQuoted(texts []string) string {
	return someOf(len(texts), func(i int) string { return value.Quote(texts[i]) })
}

// AllQuoted lists all of the planner's own texts.
func AllQuoted(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = value.Quote(text)
	}
	return List(quoted)
}

func someOf(n int, item func(int) string) string {
	const most = 8
	var items []string
	for i := range n {
		if i == most-1 && n > most {
			return List(append(items, strconv.Itoa(n-i)+" more"))
		}
		items = append(items, item(i))
	}
	return List(items)
}

// List returns "a, b and c".
func List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Count returns "1 order" or "3 orders".
func Count(n int, noun string) string { return strconv.Itoa(n) + " " + Plural(n, noun, noun+"s") }

// Plural returns the form that suits n.
func Plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// Rows returns "row 3" or "rows 3, 5 and 9 to 20", for rising numbers.
func Rows(rows []int) string {
	const mostRuns = 8
	var runs []string
	for i := 0; i < len(rows); {
		n := 1
		for i+n < len(rows) && rows[i+n] == rows[i]+n {
			n++
		}
		switch {
		case len(runs) == mostRuns-1 && i+n < len(rows):
			n = len(rows) - i
			runs = append(runs, strconv.Itoa(n)+" more")
		case n > 2:
			runs = append(runs, fmt.Sprintf("%d to %d", rows[i], rows[i+n-1]))
		default:
			n, runs = 1, append(runs, strconv.Itoa(rows[i]))
		}
		i += n
	}
	return Plural(len(rows), "row ", "rows ") + List(runs)
}
