// Package edits finds what the planner has put into a workbook since batchplan
// wrote it, and would lose if it were replaced.
package edits

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/digest"
	"batchplan/xlsx/internal/write/earlier"
)

// File is a workbook as it was at one time. It remembers what it has worked
// out, and may be used from many goroutines.
type File struct {
	*archive.Archive
	Marks marker.Marks

	cells    memo[*digest.Book]
	planners memo[string]
	typedOn  memo[map[string]bool]
}

// Of returns a workbook for examining.
func Of(a *archive.Archive) *File { return &File{Archive: a, Marks: marker.Read(a)} }

// memo holds a value once it has been worked out. An error, as from a context that has ended, is not held.
type memo[T any] struct {
	sync.Mutex
	value *T
}

func (m *memo[T]) get(workOut func() (T, error)) (T, error) {
	m.Lock()
	defer m.Unlock()
	if m.value != nil {
		return *m.value, nil
	}
	value, err := workOut()
	if err == nil {
		m.value = &value
	}
	return value, err
}

func (f *File) book(ctx context.Context) (*digest.Book, error) {
	return f.cells.get(func() (*digest.Book, error) { return digest.Open(ctx, f.Archive) })
}

// Digest sums up the sheets that are no results.
func (f *File) Digest(ctx context.Context) (string, error) {
	return f.planners.get(func() (string, error) {
		book, err := f.book(ctx)
		if err != nil {
			return "", err
		}
		return book.Sheets(ctx, f.Marks.IsResult)
	})
}

// Edited reports whether the sheets that are no results have changed since the
// file was marked. Edits that the incoming workbook has too do not count; it may be nil.
func (f *File) Edited(ctx context.Context, incoming *File) (bool, error) {
	if incoming != nil {
		go func() { _, _ = incoming.Digest(ctx) }() // wanted below, or for the new file's mark
	}
	now, err := f.Digest(ctx)
	if err != nil || now == f.Marks.File.Digest {
		return false, err
	}
	if incoming != nil {
		if same, err := incoming.Digest(ctx); err != nil || same == now {
			return false, err
		}
	}
	if f.Marks.File.Format1 {
		return f.editedSinceFormat1(ctx, incoming)
	}
	return true, nil
}

// Contents returns the digest of each result sheet that pick has a role for. A damaged sheet has none.
func (f *File) Contents(ctx context.Context, pick func(sheet string) marker.Role) (map[string]string, error) {
	sums := make([]string, len(f.Sheets))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, sheet := range f.Sheets {
		if role := pick(sheet.Name); role != "" {
			group.Go(func() error {
				book, err := f.book(ctx)
				if err != nil {
					return err
				}
				if sum, damage := book.Result(ctx, sheet, freeCells(role)); damage == nil {
					sums[i] = sum
				}
				return nil
			})
		}
	}
	err := cmp.Or(group.Wait(), ctx.Err())
	contents := map[string]string{}
	for i, sheet := range f.Sheets {
		contents[sheet.Name] = sums[i]
	}
	return contents, err
}

// TypedOn returns the Own result sheets that hold more, less or other than they were written with.
func (f *File) TypedOn(ctx context.Context) (map[string]bool, error) {
	return f.typedOn.get(func() (map[string]bool, error) {
		typed, err := f.typedOnFormat1(ctx)
		if err != nil {
			return nil, err
		}
		contents, err := f.Contents(ctx, func(sheet string) marker.Role {
			if mark := f.Marks.Own[sheet]; !mark.Format1 {
				return mark.Role
			}
			return ""
		})
		for sheet, content := range contents {
			if content != "" && content != f.Marks.Own[sheet].Content {
				typed[sheet] = true
			}
		}
		return typed, err
	})
}

// finderLabel stands two columns before the box on Batches in which to look up an order.
const finderLabel = "Type an order"

// freeCells returns what blanks the cells of a sheet that are there to be typed in.
func freeCells(role marker.Role) func(row []digest.Cell) {
	notes := 0 // their column
	return func(row []digest.Cell) {
		if notes == 0 && (role == marker.Schedule || role == marker.Batches || role == marker.Notes) {
			for _, cell := range row {
				if notes == 0 && string(cell.Typed) == earlier.NotesHeader {
					notes = cell.Column
				}
			}
			return
		}
		box, hasNote := 0, false
		for _, cell := range row {
			// Only the words of a note are carried over: no formula, and nothing that is struck.
			hasNote = hasNote || cell.Column == notes && cell.Kind != digest.Formula && cell.Look.Traits&digest.Struck == 0
			if role == marker.Batches && string(cell.Typed) == finderLabel {
				box = cell.Column + 2
			}
		}
		for i, cell := range row {
			if cell.Column == box || hasNote && (cell.Column == notes || role == marker.Notes && cell.Column < notes) {
				row[i].Typed = nil
			}
		}
	}
}
