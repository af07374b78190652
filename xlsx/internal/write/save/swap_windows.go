package save

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"unsafe"

	"golang.org/x/sys/windows"

	"batchplan/xlsx/internal/disk"
)

// swap gives the temporary file the name path. ReplaceFile, unlike a rename,
// hands on the old file's access list and streams, such as the Mark of the Web.
func swap(temporary, path string) error {
	aside := nameBeside(path, ".old")
	err := retry(mayBeHeld, func() error {
		err := replaceFile(path, temporary, aside)
		if err == nil || isHeld(err) {
			return err
		}
		// There is no old file, or it is aside already, or the drive can only rename.
		return os.Rename(temporary, path)
	})
	if err == nil {
		_ = remove(aside) // the new file is in place, whatever becomes of the old
		return nil
	}
	if _, noneAside := os.Lstat(aside); noneAside == nil && retry(mayBeHeld, func() error { return os.Rename(aside, path) }) != nil {
		return fmt.Errorf("%w; rename %s back", errSetAside, aside)
	}
	if mayBeHeld(err) { // Check has found that the file is not read-only
		return windows.ERROR_SHARING_VIOLATION
	}
	return err
}

var replaceFileW = windows.NewLazySystemDLL("kernel32.dll").NewProc("ReplaceFileW")

// replaceFile needs a name to put the old file aside under: without one, a
// failure halfway loses it.
func replaceFile(path, temporary, aside string) error {
	const ignoreMergeErrors = 2 // what cannot be handed on does not stop the save
	old, errOld := disk.WindowsName(path)
	fresh, errFresh := disk.WindowsName(temporary)
	backup, errBackup := disk.WindowsName(aside)
	if err := errors.Join(errOld, errFresh, errBackup); err != nil {
		return err
	}
	done, _, err := replaceFileW.Call(uintptr(unsafe.Pointer(old)), uintptr(unsafe.Pointer(fresh)), uintptr(unsafe.Pointer(backup)), ignoreMergeErrors, 0, 0)
	if done == 0 {
		return err
	}
	return nil
}

func isOneOf(err error, errnos ...windows.Errno) bool {
	errno, _ := errors.AsType[windows.Errno](err)
	return slices.Contains(errnos, errno)
}

// isHeld reports whether an error comes of another program's having the file open.
func isHeld(err error) bool {
	return isOneOf(err, windows.ERROR_SHARING_VIOLATION, windows.ERROR_LOCK_VIOLATION,
		windows.ERROR_UNABLE_TO_REMOVE_REPLACED, windows.ERROR_UNABLE_TO_MOVE_REPLACEMENT)
}

// mayBeHeld adds "access denied", which is what a rename onto an open file gives.
func mayBeHeld(err error) bool { return isHeld(err) || errors.Is(err, fs.ErrPermission) }

func isFull(err error) bool {
	return isOneOf(err, windows.ERROR_DISK_FULL, windows.ERROR_HANDLE_DISK_FULL)
}
