package save

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"batchplan/internal/testtools"
)

func TestReplaceWaitsForAScanner(t *testing.T) {
	for _, pattern := range []string{"book.xlsx", "*.tmp"} {
		path := oldFile(t, 0o600)
		err := Replace(path, []byte("new"), 0o600, func() error {
			scanned, err := filepath.Glob(filepath.Join(filepath.Dir(path), pattern))
			time.AfterFunc(200*time.Millisecond, testtools.Hold(t, scanned[0]))
			return err
		})
		if err != nil {
			t.Errorf("while %s is held: %v", pattern, err)
		}
		wantAlone(t, path, "new")
	}
}

func TestAFileThatStaysHeldIsCalledOpenAndSpared(t *testing.T) {
	path := oldFile(t, 0o600)
	release := testtools.Hold(t, path)
	wantError(t, Check(path, true), "is open in Excel or another program")
	wantError(t, Replace(path, []byte("new"), 0o600, proceed), "is open in Excel or another program")
	release()
	wantAlone(t, path, "old")
}

func TestReplaceTakesALongPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), strings.Repeat("é", 100), strings.Repeat("x", 200), "book.xlsx")
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{"first", "second"} {
		if err := Replace(path, []byte(content), 0o600, proceed); err != nil {
			t.Fatal(err)
		}
		wantAlone(t, path, content)
	}
}
