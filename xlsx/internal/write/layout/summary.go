package layout

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/page"
)

// Note is a remark at the foot of the summary.
type Note struct{ Where, Text string }

// Summary returns the sheet that opens first: a column for each order sheet, and notes
// below, among which go the warnings about the workbook as a whole.
func Summary(name string, plans []Plan, warnings []Note) *page.Sheet {
	const labelWidth, planWidth, meaningWidth, noteColumns = 36, 25, 66, 4
	s := &page.Sheet{Name: name, Tab: page.Navy, Portrait: len(plans) <= 5, FrozenRows: headerRow}
	s.Row(s.Add(page.Heading("Plan summary"))).Height = titleHeight
	s.Add(page.Note("The machine sequence and the delivery batches, planned for the least late penalties plus delivery costs."))
	s.Add(alert(plans))

	columns := []column{{header: rowSheet, Column: page.Column{Min: labelWidth}}}
	all := make([]Figures, len(plans))
	for i, plan := range plans {
		columns = append(columns, column{header: plan.Source.Name, look: page.Right | page.Wrapped, Column: page.Column{Min: planWidth, Max: planWidth}})
		all[i] = plan.figures(i + 2)
	}
	addHeader(s, append(columns, column{Column: page.Column{Min: meaningWidth, Max: meaningWidth}})...)
	addFigures(s, all)
	across := min(len(plans)+1, noteColumns)
	if len(plans) > noteColumns {
		s.FrozenColumns = 1
	}
	for _, section := range noteSections(plans, warnings) {
		if len(section.notes) > 0 {
			addSection(s, section.title)
		}
		for _, note := range section.notes {
			cells := make([]page.Cell, 1+across)
			cells[0], cells[1] = page.Text(note.Where).With(page.Wrapped).In(page.Grey), sentence(note.Text).Across(across)
			addRow(s, page.NoColor, 0, cells...)
		}
	}
	s.Add()
	s.Add(page.Note("Every run replaces the result sheets. To keep one as it is, rename it or copy it."))
	return s
}

// alert returns the line that keeps a reader from taking a part for the whole.
func alert(plans []Plan) page.Cell {
	sheets, rows := 0, 0
	for _, plan := range plans {
		if plan.Tabs == (Tabs{}) {
			sheets++
		} else {
			rows += len(plan.Source.LeftOut)
		}
	}
	var missing []string
	if sheets > 0 {
		missing = append(missing, count(sheets, "sheet", "sheets"))
	}
	if rows > 0 {
		missing = append(missing, count(rows, "row", "rows"))
	}
	if len(missing) == 0 {
		return page.Cell{}
	}
	return page.Note("Not planned: " + strings.Join(missing, " and ") + ". See the notes below.").In(page.Rust).With(page.Bold)
}

func addFigures(s *page.Sheet, all []Figures) {
	for _, row := range summaryRows {
		cells, needed := []page.Cell{page.Text(row.label).With(row.look)}, row.heading
		for _, f := range all {
			cell, ok := f[row.label]
			cells, needed = append(cells, cell.With(row.look|page.Right)), needed || ok
		}
		cells = append(cells, page.Text(row.meaning).With(page.Wrapped|page.Indented).In(page.Grey))
		if row.heading {
			cells[0] = cells[0].In(page.Navy)
			addRow(s, page.Mist, page.Bold, cells...)
		} else {
			s.Row(addRow(s, page.NoColor, 0, cells...)).Hidden = !needed
		}
	}
	s.Row(headerRow + 1).Height = 26
}

type section struct {
	title string
	notes []Note
}

func noteSections(plans []Plan, general []Note) []section {
	var notPlanned, earlier, leftOut, warnings []Note
	assumed := map[string][]string{} // the sheets that each assumption holds for
	var assumptions []Note
	planned := 0
	for _, plan := range plans {
		name := plan.Source.Name
		notPlanned = append(notPlanned, problems(name, plan.Source.Errors)...)
		leftOut = append(leftOut, problems(name, plan.Source.BadRows())...)
		if plan.Tabs == (Tabs{}) {
			continue
		}
		planned++
		if plan.Earlier != nil {
			earlier = append(earlier, Note{name, "this run did not plan the sheet again; its orders, customers and settings have not changed since"})
		}
		warnings = append(warnings, problems(name, plan.Source.Warnings)...)
		for _, text := range plan.Source.Assumptions {
			if assumed[text] == nil {
				assumptions = append(assumptions, Note{Text: text})
			}
			assumed[text] = append(assumed[text], name)
		}
	}
	for i, note := range assumptions {
		if assumptions[i].Where = strings.Join(assumed[note.Text], ", "); len(assumed[note.Text]) == planned && planned > 1 {
			assumptions[i].Where = "All plans"
		}
	}
	slices.SortStableFunc(assumptions, func(a, b Note) int { return len(assumed[b.Text]) - len(assumed[a.Text]) })
	return []section{
		{"Sheets not planned", notPlanned}, {"Rows left out", leftOut},
		{"Warnings", unique(append(warnings, general...))}, {"Kept from an earlier run", earlier}, {"Assumptions", assumptions},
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

// sentence returns a cell of running text, which begins with a capital.
func sentence(text string) page.Cell { return page.Text(capital(text)).With(page.Wrapped) }

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
