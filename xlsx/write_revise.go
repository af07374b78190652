package xlsx

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout"
	"batchplan/xlsx/internal/write/page"
	"batchplan/xlsx/internal/write/splice"
)

// revision works out which result sheets a run draws, keeps and takes out.
type revision struct {
	host  *archive.Archive
	marks marker.Marks
	names page.Names

	plans   []layout.Plan
	notes   []layout.Note          // about the workbook as a whole
	current map[string]marker.Mark // the result sheets after the run, by name
}

// revise returns the sheets to draw, the summary first, and all else that changes in the workbook.
func (w *Workbook) revise(host *archive.Archive, marks marker.Marks, results []Result) ([]*page.Sheet, splice.Change, error) {
	r := &revision{host: host, marks: marks, names: page.Names{}, current: map[string]marker.Mark{}}
	for _, sheet := range host.Sheets {
		r.names.Take(sheet.Name)
	}
	summary := r.claim(marker.Mark{Role: marker.Summary}, "Plan summary", "")
	planned, err := w.plansOf(results)
	if err != nil {
		return nil, splice.Change{}, err
	}
	for _, sheet := range host.Sheets {
		if plan, ok := planned[sheet.Name]; ok {
			r.add(plan, w.digestOf(plan.Source))
		} else if marks.HasPlan(sheet.Name) {
			r.keepOrDrop(w, sheet.Name)
		}
	}
	for _, warning := range w.Warnings {
		r.notes = append(r.notes, layout.Note{Where: "Workbook", Text: warning})
	}
	vacant, change, err := r.clearUp()
	sheets := []*page.Sheet{layout.Summary(summary, r.plans, r.notes)}
	for _, plan := range r.plans {
		if plan.Schedule != nil {
			sheets = append(sheets, plan.Sheets()...)
		}
	}
	return append(sheets, vacant...), change, err
}

// plansOf returns the sheets that were planned or have failed, by name.
func (w *Workbook) plansOf(results []Result) (map[string]layout.Plan, error) {
	plans := map[string]layout.Plan{}
	for _, sheet := range w.Sheets {
		if sheet.source != nil && sheet.Book == nil {
			plans[sheet.Name] = layout.Plan{Source: sheet.source}
		}
	}
	for _, result := range results {
		at := slices.IndexFunc(w.Sheets, func(s Sheet) bool { return s.Name == result.Sheet && s.source != nil })
		if at < 0 {
			return nil, fmt.Errorf("there is a result for %q, which is no order sheet of this workbook", result.Sheet)
		}
		read := *w.Sheets[at].source
		read.Book = w.Sheets[at].Book
		plan := layout.Plan{Source: &read}
		if result.Err != nil {
			read.Errors = append(slices.Clone(read.Errors), source.Problem{What: result.Err.Error()})
		} else if err := checkFit(read.Book, result.Schedule); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", result.Sheet, err)
		} else {
			plan.Schedule = result.Schedule
		}
		plans[result.Sheet] = plan
	}
	return plans, nil
}

// checkFit catches a schedule that was made for another sheet.
func checkFit(book *planner.OrderBook, schedule *planner.Schedule) error {
	errOther := errors.New("the result holds no schedule for this sheet's orders")
	if book == nil || schedule == nil {
		return errOther
	}
	orders := 0
	for _, batch := range schedule.Batches {
		orders += len(batch.Orders)
		if len(batch.Orders) == 0 || slices.ContainsFunc(batch.Orders, func(o planner.PlannedOrder) bool {
			return o.Order < 0 || o.Order >= len(book.Orders) || book.Orders[o.Order].Customer != batch.Customer
		}) {
			return errOther
		}
	}
	if orders != len(book.Orders) {
		return errOther
	}
	return nil
}

func (r *revision) add(plan layout.Plan, digest string) {
	if name := plan.Source.Name; plan.Schedule != nil || plan.Earlier != nil {
		claim := func(role marker.Role, ending string) string {
			return r.claim(marker.Mark{Role: role, Plan: marker.Key(name), Digest: digest}, name, ending)
		}
		plan.Tabs = layout.Tabs{
			Schedule: claim(marker.Schedule, " Schedule"), Batches: claim(marker.Batches, " Batches"),
			Costs: claim(marker.Costs, " Costs"), Timeline: claim(marker.Timeline, " Timeline"),
		}
	}
	r.plans = append(r.plans, plan)
}

// claim returns the name for a result sheet: the one that it had, since the
// planner's formulas use it, or else a new one.
func (r *revision) claim(mark marker.Mark, stem, ending string) string {
	name, ok := r.marks.Find(mark.Role, mark.Plan)
	if !ok {
		name = r.names.New(stem, ending)
	}
	r.current[name] = mark
	return name
}

// clearUp takes out the result sheets that are left over, empties those that
// must stay for the planner's formulas, and marks all that remain.
func (r *revision) clearUp() (vacant []*page.Sheet, change splice.Change, err error) {
	var own, leftOver []string
	for _, sheet := range r.host.Sheets {
		_, isOwn := r.marks.Own[sheet.Name]
		if _, current := r.current[sheet.Name]; isOwn && !current {
			leftOver = append(leftOver, sheet.Name)
		}
		if isOwn {
			own = append(own, sheet.Name)
		} else if r.marks.IsResult(sheet.Name) {
			r.current[sheet.Name] = marker.Mark{Role: marker.Kept}
			r.notes = append(r.notes, layout.Note{
				Where: sheet.Name, Text: "this is a renamed or copied result of an earlier run; it is kept as yours, and shows that earlier plan",
			})
		}
	}
	// Only a formula that could see the old results needs calculating again.
	change = splice.Change{DropName: marker.IsMark, Calculate: len(own) > 0}
	needed, err := splice.Mentioned(r.host, leftOver, own, marker.IsMark)
	for _, name := range leftOver {
		if mark := r.marks.Own[name]; slices.Contains(needed, name) {
			vacant, r.current[name] = append(vacant, layout.Vacant(name)), marker.Mark{Role: mark.Role, Plan: mark.Plan}
		} else {
			change.Remove = append(change.Remove, name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.current)) {
		change.AddNames = append(change.AddNames, r.current[name].On(name))
	}
	return vacant, change, err
}
