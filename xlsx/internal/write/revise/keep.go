package revise

import (
	"context"
	"fmt"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/layout"
	"batchplan/xlsx/internal/write/page"
	"batchplan/xlsx/internal/write/splice"
)

// keepTypedOn saves the result sheets that the planner has made their own from
// the file that is replaced. Those of another host stay where they are.
func (r *revision) keepTypedOn(ctx context.Context) error {
	for _, sheet := range r.Host.Sheets {
		if _, kept := r.marks.Kept[sheet.Name]; kept {
			r.markKept(sheet.Name, keptBefore)
		}
	}
	worth, err := r.worthKeeping(ctx)
	if err != nil || len(worth) == 0 {
		return err
	}
	old := r.Replaced
	r.Keep = splice.Keep{From: old.Archive, Names: map[string]string{}}
	for _, sheet := range worth {
		_, kept := old.Marks.Kept[sheet.Name]
		if r.hindrance(sheet) != nil || old == r.Host && r.staying[sheet.Name] {
			continue
		}
		name := r.keptName(sheet.Name, kept)
		if r.Keep.Names[sheet.Name] = name; kept {
			r.markKept(name, keptBefore)
			continue
		}
		r.markKept(name, fmt.Sprintf("this is the earlier %q, which was typed on or marked; it is kept as yours, and shows that earlier plan", sheet.Name))
		r.Revision.Warnings = append(r.Revision.Warnings, fmt.Sprintf("sheet %q was typed on or marked, so it is kept as %q; delete that when you no longer need it", sheet.Name, name))
	}
	return nil
}

const keptBefore = "this is a renamed or copied result of an earlier run; it is kept as yours, and shows that earlier plan"

func (r *revision) markKept(name, why string) {
	r.current[name] = marker.Mark{Role: marker.Kept}
	r.notes = append(r.notes, layout.Note{Where: name, Text: why})
}

// keptName returns a free name for a sheet; its own, if it may keep that.
func (r *revision) keptName(name string, mayStay bool) string {
	for n := 1; ; n++ {
		candidate := page.Names{}.New(name, " (kept)")
		if n > 1 {
			candidate = page.Names{}.New(name, fmt.Sprintf(" (kept %d)", n))
		} else if mayStay {
			candidate = name
		}
		if r.names.New(candidate, "") == candidate {
			return candidate
		}
	}
}

// worthKeeping returns the result sheets of the file that is replaced whose like the
// host will not have. Those that were kept before come first, and so keep their names.
func (h History) worthKeeping(ctx context.Context) (sheets []archive.Sheet, err error) {
	old := h.Replaced
	if old == nil {
		return nil, nil
	}
	typedOn, err := old.TypedOn(ctx)
	if err != nil {
		return nil, err
	}
	theirs, ours := map[string]string{}, map[string]string{}
	if old != h.Host {
		if theirs, err = old.keptContents(ctx); err != nil {
			return nil, err
		}
		ours, err = h.Host.keptContents(ctx)
	}
	var typed []archive.Sheet
	for _, sheet := range old.Sheets {
		if content := theirs[sheet.Name]; content != "" && content != ours[sheet.Name] {
			sheets = append(sheets, sheet)
		} else if typedOn[sheet.Name] {
			typed = append(typed, sheet)
		}
	}
	return append(sheets, typed...), err
}

func (f *File) keptContents(ctx context.Context) (map[string]string, error) {
	return f.Contents(ctx, func(sheet string) marker.Role {
		if _, kept := f.Marks.Kept[sheet]; kept {
			return marker.Kept
		}
		return ""
	})
}

// hindrance returns why a sheet of the file that is replaced cannot come along.
func (h History) hindrance(sheet archive.Sheet) error {
	what, err := splice.Attachment(h.Replaced.Archive, sheet)
	switch {
	case err != nil:
		return err
	case what != "":
		what = "you have added " + what + " to it"
	case h.Replaced.Date1904 != h.Host.Date1904:
		what = "the two workbooks count their dates from different years"
	case h.Replaced.Strict:
		what = `it is saved as "Strict Open XML"`
	default:
		return nil
	}
	return fmt.Errorf("%s: your work on sheet %q cannot be carried over, as %s; solve that file instead, choose another name with --out, or add --force to replace it", h.Replaced.Path, sheet.Name, what)
}

// CheckKeeping returns an error if some of the planner's work on the result sheets would be lost.
func (h History) CheckKeeping(ctx context.Context) error {
	sheets, err := h.worthKeeping(ctx)
	for i := 0; err == nil && i < len(sheets); i++ {
		err = h.hindrance(sheets[i])
	}
	return err
}

// CheckAttachments refuses to replace a sheet of the host that the planner has
// built on: formulas and slicers elsewhere would point at nothing.
func (h History) CheckAttachments() error {
	for _, sheet := range h.Host.Sheets {
		if _, own := h.Host.Marks.Own[sheet.Name]; !own {
			continue
		}
		if what, err := splice.Attachment(h.Host.Archive, sheet); err != nil {
			return err
		} else if what != "" {
			return fmt.Errorf("sheet %q: this result sheet is due to be replaced, but you have added %s to it; rename the sheet to keep it, or delete it", sheet.Name, what)
		}
	}
	return nil
}
