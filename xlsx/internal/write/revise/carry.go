package revise

import (
	"context"
	"fmt"
	"slices"

	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/carry"
	"batchplan/xlsx/internal/write/earlier"
	"batchplan/xlsx/internal/write/layout"
)

// changes returns nil if there is no earlier plan.
func (r *revision) changes(before Earlier, plan layout.Plan) *carry.Changes {
	if before.Plan == nil {
		return nil
	}
	changes := carry.Compare(before.Plan, plan.Source, plan.Schedule)
	changes.File = r.nameOf(before.In)
	if before.Key != marker.Key(plan.Source.Name) {
		changes.Caveats = append(changes.Caveats, fmt.Sprintf("the earlier plan is that of sheet %q", before.Sheet))
	}
	return changes
}

// placeNotes carries every note of every file into the new plans, or else onto a sheet of their own.
func (r *revision) placeNotes(context.Context) error {
	places := map[string]*layout.Plan{}
	for i, plan := range r.plans {
		places[plan.Source.Name] = &r.plans[i]
	}
	planned := r.planned()
	var loose []earlier.Note
	for _, f := range r.files() {
		pairs, err := r.pair(f, planned)
		if err != nil {
			return err
		}
		followed := map[*earlier.Plan]bool{}
		for _, sheet := range planned {
			if old, plan := pairs[sheet.Name], places[sheet.Name]; old != nil {
				loose, followed[old] = append(loose, plan.Notes.Follow(old, sheet, plan.Schedule)...), true
			}
		}
		for _, old := range f.results.Plans {
			if !followed[old] && (f != r.Host || !r.staying[old.Tab]) {
				loose = append(loose, old.Notes...)
			}
		}
		loose = append(loose, f.results.Loose...)
	}
	before, err := r.Earlier(planned)
	for _, sheet := range planned {
		plan := places[sheet.Name]
		loose = plan.Notes.Adopt(loose, before[sheet.Name].Plan, sheet, plan.Schedule)
	}
	r.listLoose(loose)
	return err
}

func (r *revision) listLoose(notes []earlier.Note) {
	seen := map[[4]string]bool{} // two files may hold the same note
	notes = slices.DeleteFunc(notes, func(n earlier.Note) bool {
		key := [4]string{n.About.ID, n.About.Customer, fmt.Sprint(n.OnBatch, n.About.Due), n.Text}
		again := seen[key]
		seen[key] = true
		return again
	})
	if len(notes) == 0 {
		return
	}
	name := r.claim(marker.Mark{Role: marker.Notes}, "Earlier notes", "")
	r.sheets = append(r.sheets, layout.EarlierNotes(name, notes))
	if !slices.ContainsFunc(r.files(), func(f *File) bool { return len(f.results.Loose) > 0 }) {
		r.Revision.Warnings = append(r.Revision.Warnings, fmt.Sprintf("your notes on orders that are no longer planned are kept on sheet %q", name))
	}
}
