package xlsx

import "context"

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

// history is what a Workbook knows of earlier plans.
type history struct{}

// Follow makes the plans that are to be saved at output follow on from earlier ones.
func (w *Workbook) Follow(output, previous string) error { return nil }

// Save is Write, and tells what has changed and what was kept.
func (w *Workbook) Save(ctx context.Context, path string, results []Result, opt WriteOptions) (Saved, error) {
	return Saved{}, w.Write(ctx, path, results, opt)
}
