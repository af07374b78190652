package xlsx

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"batchplan/planner"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/page"
	"batchplan/xlsx/internal/write/save"
	"batchplan/xlsx/internal/write/splice"
)

// Result is what came of planning one of a Workbook's sheets.
type Result struct {
	Sheet    string
	Schedule *planner.Schedule
	Err      error // why there is no Schedule for a sheet that was read well
}

// CanWrite returns the reason why Write would refuse path, so that no time is
// spent on plans that cannot be saved.
func (w *Workbook) CanWrite(path string, opt WriteOptions) error {
	out, err := w.outputTo(context.Background(), path, opt)
	if err != nil {
		return err
	}
	if err := out.mayReplace(context.Background()); err != nil {
		return err
	}
	return save.CheckFolder(path)
}

// Write saves the workbook at path, with result sheets in place of any from an
// earlier run. The path may be that of the workbook itself. After an error,
// or once ctx has ended, every file is as it was.
//
// An order sheet without a Result keeps the result sheets that it has, if
// nothing that they depend on has changed.
func (w *Workbook) Write(ctx context.Context, path string, results []Result, opt WriteOptions) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	out, err := w.outputTo(ctx, path, opt)
	if err != nil {
		return err
	}
	if !out.inPlace {
		go func() { _, _ = out.cells() }() // while the sheets are drawn; fileMark collects it
	}
	sheets, change, err := w.revise(out.host, out.marks, results)
	if err != nil {
		return err
	}
	if change.Guest, err = page.Render(ctx, sheets, out.host.Date1904); err != nil {
		return err
	}
	mark, err := out.fileMark()
	if err != nil {
		return err
	}
	if mark.Role != "" {
		change.AddNames = append(change.AddNames, mark.On(change.Guest.Sheets[0].Name))
	}
	data, err := splice.Apply(ctx, out.host, change)
	if err != nil {
		return err
	}
	return save.Replace(path, data, out.perm, func() error {
		if err := out.mayReplace(ctx); err != nil {
			return err
		}
		if now, err := os.ReadFile(w.path); err != nil || !bytes.Equal(now, w.data) {
			return fmt.Errorf("%s was changed or moved while it was being planned, so nothing was written; run again", w.path)
		}
		return ctx.Err()
	})
}

// output is a workbook on its way to a path.
type output struct {
	path    string
	opt     WriteOptions
	inPlace bool
	perm    fs.FileMode

	host  *archive.Archive
	marks marker.Marks
	cells func() (string, error) // the digest of the planner's cells
}

// outputTo refuses what no state of the target could mend.
func (w *Workbook) outputTo(ctx context.Context, path string, opt WriteOptions) (*output, error) {
	if w.data == nil {
		return nil, errors.New("only a workbook from Read can be written")
	}
	host, err := archive.Open(w.data)
	if err != nil {
		return nil, err
	}
	out := &output{path: path, opt: opt, perm: 0o666, host: host, marks: marker.Read(host)}
	out.cells = sync.OnceValues(func() (string, error) { return plannersCells(ctx, host, out.marks) })
	if input, err := os.Stat(w.path); err == nil {
		out.perm = input.Mode().Perm()&0o666 | 0o600 // a copy of a private order book is private too
		target, err := os.Stat(path)
		out.inPlace = err == nil && os.SameFile(input, target)
	}
	if host.Strict {
		return nil, splice.ErrStrict
	}
	if out.marks.Newer && !opt.Force {
		return nil, newerFormat(w.path)
	}
	extension, err := splice.Extension(host)
	if err == nil && !out.inPlace {
		err = checkExtension(path, extension)
	}
	if err != nil {
		return nil, err
	}
	return out, checkAttachments(host, out.marks)
}

func (out *output) mayReplace(ctx context.Context) error {
	if out.inPlace {
		return save.Check(out.path, out.opt.Force)
	}
	return mayReplace(ctx, out.path, marker.Copy, out.opt, out.cells)
}

// fileMark records the planner's cells as they are copied. A file that is
// solved in place keeps its record: edits to a copy are still found nowhere else.
func (out *output) fileMark() (marker.Mark, error) {
	if out.inPlace {
		return out.marks.File, nil
	}
	cells, err := out.cells()
	return marker.Mark{Role: marker.Copy, Digest: cells}, err
}
