package layout

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// Note is a remark at the foot of the summary.
type Note struct{ Where, Text string }

type section struct {
	title string
	notes []Note
}

func addNotes(s *page.Sheet, across int, sections []section) {
	for _, section := range sections {
		if len(section.notes) > 0 {
			show.AddSection(s, section.title)
		}
		for _, note := range section.notes {
			cells := make([]page.Cell, 1+across)
			cells[0], cells[1] = page.Text(note.Where).With(page.Wrapped).In(page.Grey), show.Sentence(note.Text).Across(across)
			show.AddRow(s, page.NoColor, 0, cells...)
		}
	}
}

// noteSections returns the notes that a reader must not miss, and those that can wait until after the tables.
func noteSections(plans []Plan, general []Note) (urgent, rest []section) {
	var notPlanned, earlier, leftOut, passedOver, warnings, remarks []Note
	var planned []Plan
	for _, plan := range plans {
		name := plan.Source.Name
		notPlanned = append(notPlanned, problems(name, plan.Source.Errors)...)
		leftOut = append(leftOut, leftOutNotes(plan.Source)...)
		if plan.Tabs == (Tabs{}) {
			continue
		}
		planned = append(planned, plan)
		if plan.Earlier != nil {
			earlier = append(earlier, Note{name, "this run did not plan the sheet again; its orders, customers and settings have not changed since"})
		} else {
			warnings, remarks = append(warnings, notesOn(name, plan.Schedule.Warnings)...), append(remarks, notesOn(name, plan.Schedule.Remarks)...)
		}
		warnings = append(warnings, problems(name, plan.Source.Warnings)...)
		passedOver = append(passedOver, notesOn(name, plan.Source.PassedOver)...)
	}
	urgent = []section{{"Sheets not planned", notPlanned}, {"Rows left out", leftOut}, {"Warnings", unique(append(warnings, general...))}, {"Remarks", remarks}}
	return urgent, []section{{"Rows that are no orders", passedOver}, {"Kept from an earlier run", earlier}, {"Assumptions", assumptions(planned)}}
}

func notesOn(sheet string, texts []string) []Note {
	notes := make([]Note, len(texts))
	for i, text := range texts {
		notes[i] = Note{sheet, text}
	}
	return notes
}

// assumptions gives each once, with the sheets that it holds for.
func assumptions(plans []Plan) (notes []Note) {
	sheets := map[string][]string{}
	for _, plan := range plans {
		for _, text := range plan.Source.Assumptions {
			if sheets[text] == nil {
				notes = append(notes, Note{Text: text})
			}
			sheets[text] = append(sheets[text], plan.Source.Name)
		}
	}
	for i, note := range notes {
		if notes[i].Where = strings.Join(sheets[note.Text], ", "); len(sheets[note.Text]) == len(plans) && len(plans) > 1 {
			notes[i].Where = "All plans"
		}
	}
	slices.SortStableFunc(notes, func(a, b Note) int { return len(sheets[b.Text]) - len(sheets[a.Text]) })
	return notes
}

// leftOutNotes gives the bad rows one by one, and the others by their reason. addLeftOut has them all.
func leftOutNotes(sheet *source.Sheet) []Note {
	const mostBad, mostReasons = 20, 8
	bad := sheet.BadRows()
	notes := problems(sheet.Name, bad[:min(len(bad), mostBad)])
	var reasons []string
	rows := map[string]int{}
	for _, row := range sheet.LeftOut {
		if row.Fault == nil {
			if rows[row.Why]++; rows[row.Why] == 1 {
				reasons = append(reasons, row.Why)
			}
		}
	}
	slices.SortStableFunc(reasons, func(a, b string) int { return cmp.Compare(rows[b], rows[a]) })
	untold := len(sheet.LeftOut) - len(notes)
	for _, why := range reasons[:min(len(reasons), mostReasons)] {
		notes, untold = append(notes, Note{sheet.Name + ", " + show.Count(rows[why], "row", "rows"), strings.TrimPrefix(why, "its ")}), untold-rows[why]
	}
	if untold > 0 {
		notes = append(notes, Note{sheet.Name + ", " + show.Count(untold, "more row", "more rows"), "see the list at the foot of this sheet"})
	}
	return notes
}

// addLeftOut lists every row left out. It comes last, and is not printed: there may be thousands.
func addLeftOut(s *page.Sheet, plans []Plan, across int) {
	for _, plan := range plans {
		if len(plan.Source.LeftOut) == 0 {
			continue
		}
		show.AddSection(s, "Every row left out: "+plan.Source.Name)
		columns := append([]show.Column{show.Words("Row"), show.Words("Order"), show.Words("Why")}, make([]show.Column, across-2)...)
		show.AddHeader(s, columns...)
		for _, row := range plan.Source.LeftOut {
			s.Add(page.Text("Row "+strconv.Itoa(row.Row)).In(page.Grey), show.Name(row.ID), page.Text(show.Capital(row.Why)).Across(page.Overflow))
		}
	}
}

func problems(sheet string, list []source.Problem) []Note {
	notes := make([]Note, len(list))
	for i, p := range list {
		if notes[i].Where = sheet; p.Sheet != "" {
			notes[i].Where = p.Sheet
		}
		if p.Cell != "" {
			notes[i].Where += ", cell " + p.Cell
		}
		notes[i].Text = source.Problem{What: p.What, Fix: p.Fix}.String()
	}
	return notes
}

// unique drops repeats, as of a problem on the Customers sheet that each plan has met.
func unique(notes []Note) []Note {
	seen := map[Note]bool{}
	return slices.DeleteFunc(notes, func(n Note) bool {
		again := seen[n]
		seen[n] = true
		return again
	})
}
