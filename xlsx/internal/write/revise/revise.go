// Package revise works out what a run does to a workbook: which result sheets
// it draws, keeps and takes out, and what they take over from earlier ones.
package revise

import (
	"context"
	"maps"
	"slices"

	"batchplan/planner"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/edits"
	"batchplan/xlsx/internal/write/layout"
	"batchplan/xlsx/internal/write/page"
	"batchplan/xlsx/internal/write/splice"
)

// Run is what a run has to write.
type Run struct {
	History
	Plans      map[string]layout.Plan // of the sheets that were planned or have failed, by name
	Warnings   []string               // about the workbook as a whole
	LateOrders planner.LateRule       // as the workbook sets it

	// ReadAgain reads order sheets that have results but no Plans. It leaves out
	// those that are no order sheets any more.
	ReadAgain func(sheets []string) map[string]*source.Sheet
}

// Revision is what becomes of the workbook.
type Revision struct {
	splice.Change
	Summary  string        // the name of that sheet
	Plans    []layout.Plan // in the order of their sheets
	Warnings []string
}

// revision is a Revision that is being worked out.
type revision struct {
	Run
	Revision
	marks marker.Marks // the host's
	names page.Names

	plans   []layout.Plan
	notes   []layout.Note          // about the workbook as a whole
	current map[string]marker.Mark // the result sheets after the run, by name
	staying map[string]bool        // those of them that are not drawn again
	sheets  []*page.Sheet          // to draw after those of the plans
}

// Revise draws the result sheets, and returns all that changes in the host.
func Revise(ctx context.Context, run Run) (*Revision, error) {
	r := &revision{Run: run, marks: run.Host.Marks, names: page.Names{}, current: map[string]marker.Mark{}, staying: map[string]bool{}}
	for _, sheet := range r.Host.Sheets {
		r.names.Take(sheet.Name)
	}
	for _, warning := range run.Warnings {
		r.notes = append(r.notes, layout.Note{Where: "Workbook", Text: warning})
	}
	r.Summary = r.claim(marker.Mark{Role: marker.Summary}, "Plan summary", "")
	for _, step := range []func(context.Context) error{r.listPlans, r.placeNotes, r.keepTypedOn, r.clearUp, r.draw} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	r.Revision.Plans = r.plans
	return &r.Revision, nil
}

// planned returns the sheets that have a new schedule, in the workbook's order.
func (r *revision) planned() (sheets []*source.Sheet) {
	for _, sheet := range r.Host.Sheets {
		if plan := r.Run.Plans[sheet.Name]; plan.Schedule != nil {
			sheets = append(sheets, plan.Source)
		}
	}
	return sheets
}

func (r *revision) listPlans(context.Context) error {
	before, err := r.Earlier(r.planned())
	if err != nil {
		return err
	}
	others := r.readOthers()
	for _, sheet := range r.Host.Sheets {
		plan, ok := r.Run.Plans[sheet.Name]
		switch {
		case plan.Schedule != nil:
			plan.Changes = r.changes(before[sheet.Name], plan)
			r.nameTabs(&plan, marker.Mark{Plan: marker.Key(sheet.Name), Digest: digestOf(plan.Source, r.LateOrders)})
		case !ok && r.marks.HasPlan(sheet.Name):
			plan, ok = r.keepOrDrop(sheet.Name, others)
		}
		if ok {
			r.plans = append(r.plans, plan)
		}
	}
	return nil
}

func (r *revision) nameTabs(plan *layout.Plan, mark marker.Mark) {
	claim := func(role marker.Role, ending string) string {
		mark.Role = role
		return r.claim(mark, plan.Source.Name, ending)
	}
	plan.Tabs = layout.Tabs{
		Schedule: claim(marker.Schedule, " Schedule"), Batches: claim(marker.Batches, " Batches"),
		Costs: claim(marker.Costs, " Costs"), Timeline: claim(marker.Timeline, " Timeline"),
	}
	if plan.Changes != nil {
		plan.Tabs.Changes = claim(marker.Changes, " Changes")
	}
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

// clearUp takes out the result sheets that are left over, and empties those that must stay for the planner's formulas.
func (r *revision) clearUp(context.Context) error {
	var leftOver []string
	for _, sheet := range r.Host.Sheets {
		_, own := r.marks.Own[sheet.Name]
		if _, current := r.current[sheet.Name]; own && !current {
			leftOver = append(leftOver, sheet.Name)
		}
	}
	if len(leftOver) == 0 {
		return nil
	}
	needed, err := splice.Mentioned(r.Host.Archive, r.isReplaced, marker.IsMark)
	r.Remove = map[string]bool{}
	for _, name := range leftOver {
		if mark := r.marks.Own[name]; needed[name] {
			r.sheets, r.current[name] = append(r.sheets, layout.Vacant(name)), marker.Mark{Role: mark.Role, Plan: mark.Plan}
		} else {
			r.Remove[name] = true
		}
	}
	return err
}

// isReplaced reports whether a sheet of the host is a result that this run draws again or takes out.
func (r *revision) isReplaced(sheet string) bool {
	_, own := r.marks.Own[sheet]
	return own && !r.staying[sheet]
}

// render makes the guests, and returns the digest of each of their sheets.
func (r *revision) render(ctx context.Context, sheets []*page.Sheet) (map[string]string, error) {
	const perGuest = 100 // excelize's time grows with the square of a workbook's sheets
	var guests []*archive.Archive
	contents := map[string]string{}
	for part := range slices.Chunk(sheets, perGuest) {
		guest, err := page.Render(ctx, part, r.Host.Date1904)
		if err != nil {
			return nil, err
		}
		sums, err := edits.Of(guest).Contents(ctx, func(sheet string) marker.Role { return r.current[sheet].Role })
		if err != nil {
			return nil, err
		}
		guests = append(guests, guest)
		maps.Copy(contents, sums)
	}
	r.Guest, r.More = guests[0], guests[1:]
	return contents, nil
}

// draw renders the sheets and marks them.
func (r *revision) draw(ctx context.Context) error {
	sheets := []*page.Sheet{layout.Summary(r.Summary, r.plans, r.notes)}
	for _, plan := range r.plans {
		if plan.Schedule != nil {
			sheets = append(sheets, plan.Sheets()...)
		}
	}
	sheets = append(sheets, r.sheets...)
	paper := page.PaperOf(r.Host.Archive, r.marks.IsResult)
	for _, sheet := range sheets {
		sheet.Paper = paper
	}
	contents, err := r.render(ctx, sheets)
	for _, name := range slices.Sorted(maps.Keys(r.current)) {
		mark := r.current[name]
		if content, drawn := contents[name]; drawn {
			mark.Content = content
		}
		r.AddNames = append(r.AddNames, mark.On(name))
	}
	// Only a formula that could see the old results needs calculating again.
	r.DropName, r.Calculate = marker.IsMark, len(r.marks.Own) > 0
	if r.Calculate && !r.Host.CalculateOnLoad || r.marks.Calculate && r.Host.CalculateOnLoad {
		r.AddNames = append(r.AddNames, marker.Mark{Role: marker.Calculate}.On(r.Summary))
	}
	return err
}
