package revise

import (
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout"
)

// others is what is known of the order sheets that have results, but that this run did not plan.
type others struct {
	sheets  map[string]*source.Sheet
	summary *grid.Sheet // the old one; empty if that is gone
}

func (r *revision) readOthers() others {
	o := others{summary: &grid.Sheet{}}
	var names []string
	for _, sheet := range r.Host.Sheets {
		if _, ok := r.Run.Plans[sheet.Name]; !ok && r.marks.HasPlan(sheet.Name) {
			names = append(names, sheet.Name)
		}
	}
	if len(names) == 0 {
		return o
	}
	o.sheets = r.ReadAgain(names)
	cells, err := grid.Open(r.Host.Archive, r.Host.Data)
	if err != nil {
		return o
	}
	defer cells.Close()
	summary, _ := r.marks.Find(marker.Summary, "")
	for _, sheet := range r.Host.Sheets {
		if sheet.Name != summary {
			continue
		}
		if loaded, err := cells.Load(sheet); err == nil {
			o.summary = loaded
		}
	}
	return o
}

// keepOrDrop settles the results of a sheet that this run did not plan. They
// stay only if the sheet, read again, is just what they were made from. It
// reports whether the summary has a column for the sheet.
func (r *revision) keepOrDrop(name string, o others) (layout.Plan, bool) {
	sheet, ok := o.sheets[name]
	if !ok {
		r.notes = append(r.notes, layout.Note{Where: name, Text: "this sheet is now hidden or holds no orders, so its earlier results were taken out"})
		return layout.Plan{}, false
	}
	if !r.shows(sheet) {
		return layout.Plan{Source: &source.Sheet{Name: name, Errors: []source.Problem{{
			What: "this run did not plan the sheet, and its earlier results were taken out because they no longer match it",
			Fix:  "solve the workbook again without --sheet",
		}}}}, true
	}
	stay := func(role marker.Role) string {
		tab, ok := r.marks.Find(role, marker.Key(name))
		if !ok || r.marks.Own[tab].Digest == "" {
			return ""
		}
		r.current[tab], r.staying[tab] = r.marks.Own[tab], true
		return tab
	}
	return layout.Plan{Source: sheet, Earlier: layout.ReadFigures(o.summary, name), Tabs: layout.Tabs{
		Schedule: stay(marker.Schedule), Batches: stay(marker.Batches), Costs: stay(marker.Costs), Timeline: stay(marker.Timeline), Changes: stay(marker.Changes),
	}}, true
}

// shows reports whether all the result sheets of a plan are there, and were made from the sheet as it is now.
func (r *revision) shows(sheet *source.Sheet) bool {
	if sheet.Book == nil {
		return false
	}
	digests := map[bool]string{false: digestOf(sheet, r.LateOrders), true: format1DigestOf(sheet, r.LateOrders)}
	for _, role := range []marker.Role{marker.Schedule, marker.Batches, marker.Costs, marker.Timeline} {
		tab, _ := r.marks.Find(role, marker.Key(sheet.Name))
		if mark := r.marks.Own[tab]; mark.Digest == "" || mark.Digest != digests[mark.Format1] {
			return false
		}
	}
	return true
}
