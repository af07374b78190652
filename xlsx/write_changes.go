package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/carry"
	"batchplan/xlsx/internal/write/earlier"
	"batchplan/xlsx/internal/write/revise"
)

// Saved is what Save has to tell.
type Saved struct {
	Changes  map[string]*Changes // by order sheet; nil for one without an earlier plan
	Warnings []string            // such as that a result sheet was typed on, and is kept
}

// Changes is how a plan differs from the earlier one.
type Changes struct {
	Sheet   string   // the result sheet that lists them
	Orders  []Change // worst news first
	Caveats []string // such as that the ids are only row numbers
}

// Change is the news of one order.
type Change struct {
	ID   string
	Kind string // "now late", "later", "now on time", "earlier", "new" or "gone"
}

func savedOf(revision *revise.Revision) Saved {
	saved := Saved{Changes: map[string]*Changes{}, Warnings: revision.Warnings}
	for _, plan := range revision.Plans {
		if plan.Changes == nil {
			continue
		}
		changes := &Changes{Sheet: plan.Tabs.Changes, Caveats: plan.Changes.Caveats}
		for _, c := range plan.Changes.Orders {
			changes.Orders = append(changes.Orders, Change{ID: c.ID, Kind: string(c.Kind)})
		}
		saved.Changes[plan.Source.Name] = changes
	}
	return saved
}

// history is what a Workbook knows of earlier plans.
type history = revise.History

// Follow makes the plans that are to be saved at output follow on from earlier
// ones: those in the workbook at previous, or, if that is empty, those that they
// replace. Call it before planning. For a sheet with the setting Frozen days it
// sets the Book's Frozen, and adds Warnings of what cannot stay as it was.
func (w *Workbook) Follow(output, previous string) error {
	var sheets []*source.Sheet
	for _, sheet := range w.Sheets {
		if sheet.source != nil && sheet.Book != nil {
			sheets = append(sheets, sheet.asPlanned())
		}
	}
	if previous == "" && !slices.ContainsFunc(sheets, func(s *source.Sheet) bool { return s.FrozenDays > 0 }) {
		return nil
	}
	if _, err := w.lookAt(output); err != nil {
		return err
	}
	if err := w.openPrevious(previous); err != nil {
		return fmt.Errorf("the earlier plan in %s cannot be used: %w", previous, err)
	}
	before, err := w.history.Earlier(sheets)
	if err != nil {
		return err
	}
	for i := range w.Sheets {
		if sheet := &w.Sheets[i]; sheet.source != nil && sheet.Book != nil {
			sheet.follow(before[sheet.Name].Plan, previous)
		}
	}
	return nil
}

func (w *Workbook) openPrevious(path string) error {
	h := &w.history
	if h.Previous = nil; path == "" {
		return nil
	}
	t := examine(path, nil)
	switch {
	case t.file == nil:
		return cmp.Or(t.err, errors.New("there is no such file; check its name and folder"))
	case t.file.Marks.Newer:
		return errors.New("it is from a newer batchplan; update the program")
	}
	h.Previous = t.file
	for _, same := range []*revise.File{h.Host, h.Replaced} {
		if same != nil && slices.Equal(same.Data, t.file.Data) {
			h.Previous = same
		}
	}
	results, err := h.Previous.Results()
	if err == nil && !slices.ContainsFunc(results.Plans, func(p *earlier.Plan) bool { return p.Tab != "" }) {
		return errors.New("it holds no Schedule from batchplan; name a workbook that solve has written, such as book.plan.xlsx")
	}
	return err
}

// follow freezes what the sheet asks for. The plan is nil if there is no earlier one.
func (s *Sheet) follow(plan *earlier.Plan, previous string) {
	var warnings []source.Problem
	if s.source.FrozenDays > 0 {
		s.Book.Frozen, warnings = carry.Freeze(plan, s.asPlanned())
	}
	if plan == nil && previous != "" {
		warnings = []source.Problem{{Sheet: s.Name, What: previous + " holds no plan of this sheet or of its orders, so there is nothing to compare with or to freeze"}}
	}
	s.source.Warnings, s.Warnings = append(s.source.Warnings, warnings...), append(s.Warnings, lines(warnings)...)
}
