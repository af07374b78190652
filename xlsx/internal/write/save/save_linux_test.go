package save

import (
	"syscall"
	"testing"
)

// A limit on the size of files makes the write fail halfway, as a full disk does.
func TestFailedWriteSparesTheOldFile(t *testing.T) {
	path := oldFile(t, 0o600)
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}); err != nil {
		t.Fatal(err)
	}
	err := Replace(path, make([]byte, 2<<20), 0o600, proceed)
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	wantError(t, err, "no file was changed")
	wantAlone(t, path, "old")
}
