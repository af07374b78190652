package save

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

func oldFile(t *testing.T, perm fs.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "book.xlsx")
	if err := errors.Join(os.WriteFile(path, []byte("old"), perm), os.Chmod(path, perm)); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantAlone(t *testing.T, path, content string) {
	t.Helper()
	data, err := os.ReadFile(path)
	files, _ := os.ReadDir(filepath.Dir(path))
	if err != nil || string(data) != content || len(files) != 1 {
		t.Errorf("got %q, %v among %v, want %q and no other file", data, err, files, content)
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %q", err, words)
	}
}

func proceed() error { return nil }

func TestReplaceKeepsModeAndLink(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no modes, and links only for administrators")
	}
	path, link := oldFile(t, 0o664), filepath.Join(t.TempDir(), "link.xlsx")
	if err := errors.Join(os.Symlink(path, link), Replace(link, []byte("new"), 0o600, proceed)); err != nil {
		t.Fatal(err)
	}
	wantAlone(t, path, "new")
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o664 {
		t.Errorf("got %v, %v, want the old mode", info, err)
	}
}

// A kill can come at any time before the rename, which lastCheck stands in for.
func TestOldFileIsWholeUntilTheRename(t *testing.T) {
	path := oldFile(t, 0o600)
	err := Replace(path, []byte("new"), 0o600, func() error {
		data, _ := os.ReadFile(path)
		return errors.New("called off at " + string(data))
	})
	wantError(t, err, "called off at old")
	wantAlone(t, path, "old")
}

func TestRefusals(t *testing.T) {
	wantError(t, Check(oldFile(t, 0o400), true), "read-only")
	wantError(t, Check(t.TempDir(), true), "is a folder")
	wantError(t, CheckFolder(filepath.Join(t.TempDir(), "gone", "book.xlsx")), "there is no folder")
	for _, lock := range []string{"~$book.xlsx", ".~lock.book.xlsx#"} {
		path := oldFile(t, 0o600)
		if err := errors.Join(os.WriteFile(filepath.Join(filepath.Dir(path), lock), nil, 0o600), Check(path, true)); err != nil {
			t.Fatal(err)
		}
		wantError(t, Check(path, false), "is open in Excel")
	}
}

func TestExplain(t *testing.T) {
	for errno, words := range map[syscall.Errno]string{syscall.ENOSPC: "disk is full", syscall.EROFS: "read-only", syscall.EACCES: "read-only", syscall.EIO: "no file was changed"} {
		err := explain("book.xlsx", &fs.PathError{Op: "write", Path: "hidden.tmp", Err: errno})
		wantError(t, err, words)
		if strings.Contains(err.Error(), "hidden.tmp") {
			t.Errorf("%v names the temporary file", err)
		}
	}
}

func TestRetryWaitsTwoSecondsForWhatMayPass(t *testing.T) {
	held := errors.New("held")
	for _, c := range []struct {
		fault        error
		lasts, least time.Duration
		want         error
	}{{held, time.Second, time.Second, nil}, {held, time.Hour, 2 * time.Second, held}, {fs.ErrNotExist, time.Hour, 0, fs.ErrNotExist}} {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			err := retry(func(err error) bool { return errors.Is(err, held) }, func() error {
				if time.Since(began) < c.lasts {
					return c.fault
				}
				return nil
			})
			if took := time.Since(began); !errors.Is(err, c.want) || took < c.least || took > c.least+c.least/10 {
				t.Errorf("%v for %v: got %v after %v", c.fault, c.lasts, err, took)
			}
		})
	}
}
