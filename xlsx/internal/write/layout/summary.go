package layout

import (
	"cmp"
	"slices"
	"strings"

	"batchplan/xlsx/internal/write/layout/show"
	"batchplan/xlsx/internal/write/page"
)

// meaningColumns share the room for a row's meaning, so that the tables below have columns enough.
const meaningColumns = 4

// Summary returns the sheet that opens first: a column for each order sheet, and notes
// below, among which go the warnings about the workbook as a whole.
func Summary(name string, plans []Plan, warnings []Note) *page.Sheet {
	const labelWidth, planWidth, meaningWidth, noteColumns = 36, 25, 17, 4
	s := &page.Sheet{Name: name, Tab: page.Navy, Portrait: len(plans) <= 5, FrozenRows: headerRow}
	plain := noMoney(plans)
	s.Row(s.Add(page.Heading("Plan summary"))).Height = titleHeight
	if plain {
		s.Add(page.Note("The sequence of the work, planned for the least lateness."))
	} else {
		s.Add(page.Note("The machine sequence and the delivery batches, planned for the least late penalties plus delivery costs."))
	}
	s.Add(alert(plans))

	columns := []show.Column{show.Words(rowSheet).AtLeast(labelWidth)}
	all := make([]Figures, len(plans))
	for i, plan := range plans {
		columns = append(columns, show.Column{Header: plan.Source.Name, Look: page.Right | page.Wrapped}.AtLeast(planWidth).UpTo(planWidth))
		all[i] = plan.figures(i + 2)
	}
	for range meaningColumns {
		columns = append(columns, show.Column{}.AtLeast(meaningWidth).UpTo(meaningWidth))
	}
	show.AddHeader(s, columns...)
	addFigures(s, all, plain)
	if len(plans) > noteColumns {
		s.FrozenColumns = 1
	}
	across := min(len(plans), noteColumns) + meaningColumns
	urgent, rest := noteSections(plans, warnings)
	addNotes(s, across, urgent)
	top := len(s.Rows) + 1
	for _, plan := range plans {
		if plan.Schedule != nil && (plan.Schedule.Overtime != nil || len(plan.Source.Book.Machines) > 1) {
			d := plan.drawing()
			d.addOvertime(s, across)
			d.addMachines(s)
		}
	}
	if len(s.Rows) >= top {
		s.RepeatedRow = 1 // the header of the figures does not fit these tables
		if !s.Portrait || shownRows(s) > rowsToAPage {
			s.PageBreaks = []int{top}
		}
	}
	addNotes(s, across, rest)
	s.Add()
	s.Add(page.Note("Every run replaces the result sheets. Notes follow their orders; a sheet with anything else typed on it is kept under another name."))
	s.PrintArea = page.Range{Left: 1, Top: 1, Right: len(columns), Bottom: len(s.Rows)}
	addLeftOut(s, plans, across)
	return s
}

// rowsToAPage fit on an upright page of the summary, even if some are wrapped.
const rowsToAPage = 58

func shownRows(s *page.Sheet) (n int) {
	for _, row := range s.Rows {
		if !row.Hidden {
			n++
		}
	}
	return n
}

// noMoney reports whether there are plans, and none of them has money.
func noMoney(plans []Plan) bool {
	has := func(noMoney bool) bool {
		return slices.ContainsFunc(plans, func(p Plan) bool { return p.Source.Book != nil && p.Source.Book.NoMoney == noMoney })
	}
	return has(true) && !has(false)
}

// alert returns the line that keeps a reader from taking a part for the whole.
func alert(plans []Plan) page.Cell {
	sheets, bad, leftOut := 0, 0, 0
	for _, plan := range plans {
		if plan.Tabs == (Tabs{}) {
			sheets++
		} else {
			bad, leftOut = bad+len(plan.Source.BadRows()), leftOut+len(plan.Source.LeftOut)
		}
	}
	var missing []string
	if sheets > 0 {
		missing = append(missing, show.Count(sheets, "sheet", "sheets"))
	}
	if leftOut > 0 {
		missing = append(missing, show.Count(leftOut, "row", "rows"))
	}
	switch line := strings.Join(missing, " and ") + ". See the notes below."; {
	case sheets+bad > 0:
		return page.Note("Not planned: " + line).In(page.Rust).With(page.Bold)
	case leftOut > 0: // finished orders are no cause for alarm
		return page.Note("Left out: " + line)
	}
	return page.Cell{}
}

func addFigures(s *page.Sheet, all []Figures, plain bool) {
	heading := 0
	for _, row := range summaryRows {
		label := row.label
		if plain {
			label = cmp.Or(row.plainLabel, label)
		}
		cells, needed := make([]page.Cell, 1+len(all)+meaningColumns), false
		cells[0] = page.Text(label).With(row.look)
		for i, f := range all {
			cell, ok := f[row.label]
			cells[1+i], needed = cell.With(row.look|page.Right), needed || ok
		}
		if row.meaning != "" {
			cells[1+len(all)] = page.Text(row.meaning).With(page.Wrapped | page.Indented).In(page.Grey).Across(meaningColumns)
		}
		if row.heading {
			cells[0] = cells[0].In(page.Navy)
			heading = show.AddRow(s, page.Mist, page.Bold, cells...)
			s.Row(heading).Hidden = true
			continue
		}
		needed = needed && (!plain || !row.onlyMoney)
		s.Row(show.AddRow(s, page.NoColor, 0, cells...)).Hidden = !needed
		if needed && heading > 0 {
			s.Row(heading).Hidden = false
		}
	}
	s.Row(headerRow + 1).Height = 26
}
