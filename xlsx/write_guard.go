package xlsx

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/disk"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/edits"
	"batchplan/xlsx/internal/write/revise"
	"batchplan/xlsx/internal/write/save"
)

// WriteOptions steer the writing of a workbook. The zero value loses nothing.
type WriteOptions struct {
	// Force replaces a file that batchplan did not write, that was edited
	// since, or that has a lock file beside it.
	Force bool
}

func checkExtension(path, want string) error {
	if !strings.EqualFold(filepath.Ext(path), want) {
		return fmt.Errorf("cannot write %s: Excel opens this workbook only if its name ends in %s", path, want)
	}
	return nil
}

// target is what stands at a path.
type target struct {
	path string
	file *revise.File // nil if there is no workbook
	err  error        // why what is there is none; nil if nothing is
}

var errTooLarge = errors.New("it is too large, or no file")

// examine returns a known file again if that is unchanged, with all that has been worked out about it.
func examine(path string, known *revise.File) target {
	t := target{path: path}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && info.Size() == 0:
		return t
	case err != nil, !disk.IsFile(info), info.Size() > archive.MaxFileSize:
		t.err = cmp.Or(err, errTooLarge)
		return t
	}
	data, err := disk.ReadFile(path)
	if t.err = err; err == nil && known != nil && known.Path == path && bytes.Equal(data, known.Data) {
		t.file = known
	} else if err == nil {
		t.file, t.err = revise.Open(path, data)
	}
	return t
}

// check returns an error if writing a file of that role over the target would
// lose someone's work. Edits are no loss if the incoming workbook, which may be nil, has them too.
func (t target) check(ctx context.Context, role marker.Role, incoming *edits.File) error {
	foreign := fmt.Errorf("%s exists, and batchplan did not write it for this purpose; choose another name, or add --force to replace it", t.path)
	switch _, unreadable := errors.AsType[*fs.PathError](t.err); {
	case unreadable:
		return fmt.Errorf("cannot tell whether %s may be replaced: %w", t.path, t.err)
	case t.err != nil:
		return foreign
	case t.file == nil:
		return nil
	case t.file.Marks.Newer:
		return newerFormat(t.path)
	case t.file.Marks.File.Role != role, role == marker.Tables && len(t.file.Marks.Own) > 0:
		return foreign
	}
	switch edited, err := t.file.Edited(ctx, incoming); {
	case err != nil:
		return cmp.Or(ctx.Err(), foreign)
	case !edited:
		return nil
	case incoming == nil:
		return fmt.Errorf("%s was edited after batchplan wrote it; choose another name, or add --force to replace it and lose those edits", t.path)
	}
	return fmt.Errorf("%s was edited after batchplan wrote it, and those edits would be lost (values, comments or highlights outside the result sheets); solve that file instead, choose another name with --out, or add --force to replace it", t.path)
}

// mayReplace returns an error if writing a file of that role at path would lose someone's work.
func mayReplace(ctx context.Context, path string, role marker.Role, opt WriteOptions, incoming *edits.File) error {
	if err := save.Check(path, opt.Force); err != nil || opt.Force {
		return err
	}
	return examine(path, nil).check(ctx, role, incoming)
}

func newerFormat(path string) error {
	return fmt.Errorf("%s holds results from a newer batchplan; update the program, or add --force to replace them", path)
}
