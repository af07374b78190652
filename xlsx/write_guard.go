package xlsx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/write/digest"
	"batchplan/xlsx/internal/write/save"
	"batchplan/xlsx/internal/write/splice"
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

// mayReplace returns an error if writing a file of that role at path would
// lose someone's work. Edits are no loss if the new file has them too: incoming
// returns the digest of its cells, and may be nil.
func mayReplace(ctx context.Context, path string, role marker.Role, opt WriteOptions, incoming func() (string, error)) error {
	if err := save.Check(path, opt.Force); err != nil || opt.Force {
		return err
	}
	foreign := fmt.Errorf("%s exists, and batchplan did not write it for this purpose; choose another name, or add --force to replace it", path)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return nil
	} else if err != nil || info.Size() > archive.MaxFileSize {
		return foreign
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("cannot tell whether %s may be replaced: %w", path, err)
	}
	old, err := archive.Open(data)
	if err != nil {
		return foreign
	}
	marks := marker.Read(old)
	switch {
	case marks.Newer:
		return newerFormat(path)
	case marks.File.Role != role, role == marker.Tables && len(marks.Own) > 0:
		return foreign
	}
	now, err := plannersCells(ctx, old, marks)
	if err != nil {
		return cmp.Or(ctx.Err(), foreign)
	}
	if now == marks.File.Digest {
		return nil
	}
	if incoming == nil {
		return fmt.Errorf("%s was edited after batchplan wrote it; choose another name, or add --force to replace it and lose those edits", path)
	}
	if same, err := incoming(); err != nil || same == now {
		return err
	}
	return fmt.Errorf("%s was edited after batchplan wrote it, and those edits would be lost; solve that file instead, choose another name with --out, or add --force to replace it", path)
}

func newerFormat(path string) error {
	return fmt.Errorf("%s holds results from a newer batchplan; update the program, or add --force to replace them", path)
}

// checkAttachments refuses to replace a sheet that the planner has built on:
// formulas and slicers elsewhere would point at nothing.
func checkAttachments(a *archive.Archive, marks marker.Marks) error {
	for _, sheet := range a.Sheets {
		if _, own := marks.Own[sheet.Name]; !own {
			continue
		}
		if what, err := splice.Attachment(a, sheet); err != nil {
			return err
		} else if what != "" {
			return fmt.Errorf("sheet %q: this result sheet is due to be replaced, but you have added %s to it; rename the sheet to keep it, or delete it", sheet.Name, what)
		}
	}
	return nil
}

// plannersCells returns the digest of all sheets that a run does not replace.
func plannersCells(ctx context.Context, a *archive.Archive, marks marker.Marks) (string, error) {
	return digest.Of(ctx, a, func(sheet string) bool {
		_, own := marks.Own[sheet]
		return own
	})
}
