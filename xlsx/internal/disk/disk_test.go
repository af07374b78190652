package disk

import (
	"errors"
	"io/fs"
	"path/filepath"
	"testing"
	"testing/fstest"
)

func TestReparsePointsAreFiles(t *testing.T) {
	for mode, want := range map[fs.FileMode]bool{
		0o644: true, fs.ModeIrregular | 0o666: true,
		fs.ModeDir: false, fs.ModeDir | fs.ModeIrregular: false, fs.ModeNamedPipe: false, fs.ModeDevice | fs.ModeCharDevice: false,
	} {
		info, err := fstest.MapFS{"book.xlsx": {Mode: mode}}.Stat("book.xlsx")
		if err != nil || IsFile(info) != want {
			t.Errorf("%v: got %v, want a file: %t", mode, err, want)
		}
	}
}

func TestAMissingFileIsToldFromOtherFaults(t *testing.T) {
	if _, err := ReadFile(filepath.Join(t.TempDir(), "gone.xlsx")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
