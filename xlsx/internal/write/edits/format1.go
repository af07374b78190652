package edits

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/digest"
)

// editedSinceFormat1 asks the mark about values and formulas. It knows nothing
// of comments and highlights, so those count if the incoming workbook lacks them.
func (f *File) editedSinceFormat1(ctx context.Context, incoming *File) (bool, error) {
	// A kept sheet was part of the digest if the input had it, and not if it was kept later.
	values, err := digest.Format1(ctx, f.Archive, f.Marks.IsResult)
	if err == nil && values != f.Marks.File.Digest && len(f.Marks.Kept) > 0 {
		values, err = digest.Format1(ctx, f.Archive, func(sheet string) bool { return f.Marks.Own[sheet].Role != "" })
	}
	if err != nil || values != f.Marks.File.Digest || incoming == nil {
		return values != f.Marks.File.Digest, err
	}
	// In a file that nobody has saved, what a changed input lacks is only out of date.
	if same, err := digest.Format1(ctx, incoming.Archive, incoming.Marks.IsResult); err != nil || same != values && !f.savedAgain() {
		return false, err
	}
	ours, err := f.markings(ctx)
	if err != nil {
		return false, err
	}
	theirs, err := incoming.markings(ctx)
	for marking := range ours {
		if !theirs[marking] {
			return true, err
		}
	}
	return false, err
}

// savedAgain reports whether a spreadsheet program has saved the file: none leaves texts inline.
func (f *File) savedAgain() bool {
	return !slices.ContainsFunc(f.Sheets, func(sheet archive.Sheet) bool {
		if f.Marks.Own[sheet.Name].Role != marker.Summary {
			return false
		}
		data, _ := f.Read(sheet.Part)
		return bytes.Contains(data, []byte(`t="inlineStr"`))
	})
}

// markings returns the comments and the cells that stand out, on the sheets that are no results, without their places.
func (f *File) markings(ctx context.Context) (map[string]bool, error) {
	book, err := f.book(ctx)
	if err != nil {
		return nil, err
	}
	found := map[string]bool{}
	for _, sheet := range f.Sheets {
		if f.Marks.IsResult(sheet.Name) {
			continue
		}
		for _, comment := range book.Comments(ctx, sheet) {
			_, words, _ := strings.Cut(comment, ":")
			found[words] = true
		}
		_, _ = book.Walk(ctx, sheet, func(_ int, cells []digest.Cell) { // as far as it can be read
			for _, cell := range cells {
				if emphasis := cell.Look.Emphasis(); emphasis != 0 {
					found[fmt.Sprintf("%d %s", emphasis, cell.Typed)] = true
				}
			}
		})
	}
	return found, ctx.Err()
}

//go:embed format1.txt
var format1Words string

// fixedWords matches all that format 1 wrote of its own accord, formulas included.
var fixedWords = sync.OnceValue(func() *regexp.Regexp {
	lines := slices.DeleteFunc(strings.Split(format1Words, "\n"), func(line string) bool { return line == "" || line[0] == '#' })
	return regexp.MustCompile(`^(?:` + strings.Join(lines, "|") + `)$`)
})

var format1Colors = []digest.Color{
	0, 0xFFFFFFFF, 0xFFEEF2F6, 0xFFCAD0D6, 0xFF5F6B76, 0xFF1F3A56, 0xFF1F5FA8, 0xFF6C9BC7, 0xFFA3331F, 0xFFFBE9E5, 0xFFE2A63C, 0xFFFDF4DD,
}

// typedOnFormat1 has no digests to go by. But format 1 is known in full: every
// cell had one of a few looks, and every text was either a fixed one or stood on
// another sheet too. Only a number that was typed over a number can pass unseen.
func (f *File) typedOnFormat1(ctx context.Context) (map[string]bool, error) {
	typed := map[string]bool{}
	var seen *witnesses
	for i, sheet := range f.Sheets {
		mark := f.Marks.Own[sheet.Name]
		if !mark.Format1 {
			continue
		}
		book, err := f.book(ctx)
		if err != nil {
			return nil, err
		}
		if seen == nil {
			seen = f.gatherWitnesses(ctx, book)
		}
		check := format1Sheet{witnesses: seen, index: i, role: mark.Role}
		fills, damage := book.Walk(ctx, sheet, check.row)
		for fill := range fills {
			check.typed = check.typed || !slices.Contains(format1Colors, fill)
		}
		if damage == nil && (check.typed || len(book.Comments(ctx, sheet))+book.Shapes(ctx, sheet) > 0) {
			typed[sheet.Name] = true
		}
	}
	return typed, ctx.Err()
}

// witnesses knows where each value of a workbook stands.
type witnesses struct {
	sheets   map[string]int  // the index of its sheet, or several
	planners map[string]bool // it stands on a sheet that is no result
}

const several = -1

func (f *File) gatherWitnesses(ctx context.Context, book *digest.Book) *witnesses {
	w := &witnesses{sheets: map[string]int{}, planners: map[string]bool{}}
	for i, sheet := range f.Sheets {
		add := func(value string) {
			if first, ok := w.sheets[value]; !ok {
				w.sheets[value] = i
			} else if first != i {
				w.sheets[value] = several
			}
		}
		result := f.Marks.IsResult(sheet.Name)
		add(sheet.Name)
		_, _ = book.Walk(ctx, sheet, func(_ int, cells []digest.Cell) { // as far as it can be read
			for _, cell := range cells {
				value := string(cell.Typed)
				if add(value); !result {
					w.planners[value] = true
					continue
				}
				for item := range strings.SplitSeq(value, ", ") { // as of a batch's list of orders
					add(item)
				}
			}
		})
	}
	return w
}

// format1Sheet checks one result sheet, row by row.
type format1Sheet struct {
	*witnesses
	index int
	role  marker.Role

	reason  int  // the last column of the Schedule
	inNotes bool // below the figures of the summary
	typed   bool
}

// The columns of the Schedule.
const (
	orderColumn   = 3
	leavesColumn  = 9
	carriedColumn = 17 // the first of the planner's own
)

func (s *format1Sheet) row(_ int, cells []digest.Cell) {
	first, orderIsListed := string(cells[0].Typed), false
	for _, cell := range cells {
		if first == "Step" && string(cell.Typed) == "Reason" {
			s.reason = cell.Column
		}
		orderIsListed = orderIsListed || cell.Column == orderColumn && s.planners[string(cell.Typed)]
	}
	for _, cell := range cells {
		look, carried := cell.Look, s.role == marker.Schedule && cell.Column >= carriedColumn && cell.Column < s.reason
		switch {
		case look.Align == "", look.Traits&^digest.Bold != 0, !slices.Contains(format1Colors, look.Ink):
			s.typed = true
		case first == finderLabel:
		case carried && look.Wrapped && !orderIsListed: // the last trace of an order that has left its sheet
		case !s.isOurs(cell, first):
			s.typed = true
		}
	}
	s.inNotes = s.inNotes || first == "Saving against the rule of thumb"
}

func (s *format1Sheet) isOurs(cell digest.Cell, first string) bool {
	value := string(cell.Typed)
	if cell.Kind == digest.Number {
		return cell.Look.Align != "left" && (s.role != marker.Schedule || cell.Column != leavesColumn || s.witnessed(value))
	}
	switch {
	case fixedWords().MatchString(value):
		return true
	case cell.Kind == digest.Formula:
		return false
	case s.role == marker.Summary:
		return s.inNotes && cell.Column <= 2 || first == "Order sheet" && cell.Look.Align == "right"
	case first == "Step": // the header of a carried column may have the name of its sheet added
		value, _, _ = strings.Cut(value, " (")
		return s.witnessed(value) || s.witnessed(string(cell.Typed))
	}
	value = andMore.ReplaceAllString(value, "")
	return cell.Look.Wrapped && (s.witnessed(value) || !slices.ContainsFunc(strings.Split(value, ", "), func(item string) bool { return !s.witnessed(item) }))
}

var andMore = regexp.MustCompile(` and \d+ more; see the schedule$`)

// witnessed reports whether a value stands on another sheet too.
func (s *format1Sheet) witnessed(value string) bool {
	sheet, ok := s.sheets[value]
	return ok && sheet != s.index
}
