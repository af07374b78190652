package testtools

import (
	"sync"
	"testing"

	"golang.org/x/sys/windows"
)

// Hold keeps a file open as Excel does one in OneDrive: with the rights to write
// and delete it, and letting others only read. The end of the test releases it too.
func Hold(tb testing.TB, path string) (release func()) {
	tb.Helper()
	const rights = windows.GENERIC_READ | windows.GENERIC_WRITE | windows.DELETE
	handle, err := windows.CreateFile(windows.StringToUTF16Ptr(path), rights, windows.FILE_SHARE_READ, nil, windows.OPEN_EXISTING, 0, 0)
	if err != nil {
		tb.Fatalf("%s: %v", path, err)
	}
	release = sync.OnceFunc(func() { _ = windows.CloseHandle(handle) })
	tb.Cleanup(release)
	return release
}
