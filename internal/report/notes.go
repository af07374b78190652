package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"batchplan/internal/run"
)

// notes tell how a sheet was read.
type notes struct{ leftOut, passedOver, assumed []string }

func notesOf(sheet run.Sheet) notes {
	return notes{leftOutReasons(sheet), sheet.PassedOver, sheet.Assumptions}
}

// sharedNotes returns what holds for each of several plans, and need be said only once.
func sharedNotes(sheets []run.Sheet) notes {
	planned := slices.DeleteFunc(slices.Clone(sheets), func(s run.Sheet) bool { return s.Schedule == nil })
	if len(planned) < 2 {
		return notes{}
	}
	shared := notes{passedOver: planned[0].PassedOver, assumed: planned[0].Assumptions}
	for _, sheet := range planned[1:] {
		shared = shared.without(shared.without(notesOf(sheet)))
	}
	return shared
}

func (n notes) without(other notes) notes {
	less := func(list, others []string) []string {
		return slices.DeleteFunc(slices.Clone(list), func(note string) bool { return slices.Contains(others, note) })
	}
	return notes{n.leftOut, less(n.passedOver, other.passedOver), less(n.assumed, other.assumed)}
}

func (n notes) writeTo(w io.Writer) {
	printIndented(w, "left out: ", packed(n.leftOut))
	printIndented(w, "passed over: ", packed(n.passedOver))
	printIndented(w, "assumed: ", n.assumed)
}

// packed joins short phrases into lines that fit, with their label, in a window of 120 columns, as Windows opens.
func packed(phrases []string) (lines []string) {
	const room, separator = 100, "; "
	for _, phrase := range phrases {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+separator+phrase) <= room {
			lines[last] += separator + phrase
		} else {
			lines = append(lines, phrase)
		}
	}
	return lines
}

// leftOutReasons gives the commonest, but for those of bad rows, which have their warnings.
func leftOutReasons(sheet run.Sheet) (phrases []string) {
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
			// A reason speaks of one row, and "its" would not fit several.
			phrases = append(phrases, fmt.Sprintf("%s (%s)", count(rows[why], "row", "rows"), strings.TrimPrefix(why, "its ")))
			untold -= rows[why]
		}
	}
	if untold > 0 && len(phrases) > 0 {
		phrases = append(phrases, count(untold, "more row", "more rows")+" (see the summary)")
	}
	return phrases
}
