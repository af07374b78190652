package xlsx

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"batchplan/planner"
	"batchplan/xlsx/internal/disk"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/revise"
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
	out, err := w.outputTo(path, opt)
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
// nothing that they depend on has changed. Notes on the earlier result sheets
// follow their orders, and one with anything else typed on it is kept under another name.
func (w *Workbook) Write(ctx context.Context, path string, results []Result, opt WriteOptions) error {
	_, err := w.Save(ctx, path, results, opt)
	return err
}

// Save is Write, and tells what has changed and what was kept.
func (w *Workbook) Save(ctx context.Context, path string, results []Result, opt WriteOptions) (Saved, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	out, err := w.outputTo(path, opt)
	if err != nil {
		return Saved{}, err
	}
	plans, err := w.plansOf(results)
	if err != nil {
		return Saved{}, err
	}
	if !out.inPlace {
		go func() { _, _ = out.Host.Digest(ctx) }() // while the sheets are drawn; fileMark collects it
	}
	if err := out.mayReplace(ctx); err != nil {
		return Saved{}, err
	}
	revision, err := revise.Revise(ctx, revise.Run{History: out.History, Plans: plans, Warnings: w.Warnings, LateOrders: w.LateOrders, ReadAgain: w.readAgain})
	if err != nil {
		return Saved{}, err
	}
	mark, err := out.fileMark(ctx)
	if err != nil {
		return Saved{}, err
	}
	if mark.Role != "" {
		revision.AddNames = append(revision.AddNames, mark.On(revision.Summary))
	}
	data, err := splice.Apply(ctx, out.Host.Archive, revision.Change)
	if err != nil {
		return Saved{}, err
	}
	if err := save.Replace(path, data, out.perm, func() error { return w.lastCheck(ctx, out) }); err != nil {
		return Saved{}, err
	}
	return savedOf(revision), nil
}

// lastCheck makes sure that the new file was made from the files as they are now.
func (w *Workbook) lastCheck(ctx context.Context, out *output) error {
	if err := save.Check(out.path, out.opt.Force); err != nil {
		return err
	}
	changed := func(path string) error {
		return fmt.Errorf("%s was changed or moved while it was being planned, so nothing was written; run again", path)
	}
	if now, err := disk.ReadFile(w.path); err != nil || !bytes.Equal(now, w.raw()) {
		return changed(w.path)
	}
	if !out.inPlace && !out.opt.Force {
		if now := examine(out.path, out.Replaced); now.file != out.Replaced || now.err != nil {
			return changed(out.path)
		}
	}
	return ctx.Err()
}

// output is a workbook on its way to a path.
type output struct {
	revise.History
	target
	opt     WriteOptions
	inPlace bool
	perm    fs.FileMode
}

// outputTo refuses what no state of the target could mend.
func (w *Workbook) outputTo(path string, opt WriteOptions) (*output, error) {
	out, err := w.lookAt(path)
	if err != nil {
		return nil, err
	}
	out.opt = opt
	if out.inPlace && w.text != nil {
		return nil, fmt.Errorf("%s is a text file, which cannot hold result sheets; leave out --in-place, or name a workbook with --out", path)
	}
	if out.Host.Strict {
		return nil, splice.ErrStrict
	}
	if out.Host.Marks.Newer && !opt.Force {
		return nil, newerFormat(w.path)
	}
	extension, err := splice.Extension(out.Host.Archive)
	if err == nil && !out.inPlace {
		err = checkExtension(path, extension)
	}
	if err != nil {
		return nil, err
	}
	return out, out.CheckAttachments()
}

// lookAt brings the history up to date with the file at path.
func (w *Workbook) lookAt(path string) (_ *output, err error) {
	if w.data == nil {
		return nil, errors.New("only a workbook from Read can be written")
	}
	h := &w.history
	if h.Host == nil {
		if h.Host, err = revise.Open(w.path, w.data); err != nil {
			return nil, err
		}
	}
	out := &output{perm: 0o666, target: target{path: path, file: h.Host}}
	if input, err := os.Stat(w.path); err == nil {
		out.perm = input.Mode().Perm()&0o666 | 0o600 // a copy of a private order book is private too
		target, err := os.Stat(path)
		out.inPlace = err == nil && os.SameFile(input, target)
	}
	if !out.inPlace {
		out.target = examine(path, h.Replaced)
	}
	h.Replaced = out.file
	out.History = *h
	return out, nil
}

func (out *output) mayReplace(ctx context.Context) error {
	if err := save.Check(out.path, out.opt.Force); err != nil || out.opt.Force || out.inPlace {
		return err
	}
	if err := out.check(ctx, marker.Copy, out.Host.File); err != nil {
		return err
	}
	return out.CheckKeeping(ctx)
}

// fileMark records the planner's sheets as they are copied. A file that is
// solved in place keeps its record: edits to a copy are still found nowhere else.
func (out *output) fileMark(ctx context.Context) (marker.Mark, error) {
	if out.inPlace {
		return out.Host.Marks.File, nil
	}
	digest, err := out.Host.Digest(ctx)
	return marker.Mark{Role: marker.Copy, Digest: digest}, err
}
