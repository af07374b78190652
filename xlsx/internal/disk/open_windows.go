package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// Open opens a file for reading, and lets others do anything to it meanwhile.
// Excel holds a OneDrive workbook with the right to delete it, and Windows then
// refuses every reader that does not share that right, as os.Open does not.
func Open(path string) (*os.File, error) {
	const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	name, err := WindowsName(path)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	// Backup semantics open a folder too, as os.Open does.
	handle, err := windows.CreateFile(name, windows.GENERIC_READ, shareAll, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(handle), path), nil
}

// WindowsName spells a path for the system's own calls, which take a long one
// only with the prefix that package os adds by itself.
func WindowsName(path string) (*uint16, error) {
	const longest = 247 // of a folder, which must leave room for a short name
	full, err := filepath.Abs(path)
	switch {
	case err != nil, len(full) <= longest, strings.HasPrefix(full, `\\?\`), strings.HasPrefix(full, `\\.\`):
	case strings.HasPrefix(full, `\\`):
		path = `\\?\UNC` + full[1:]
	default:
		path = `\\?\` + full
	}
	return windows.UTF16PtrFromString(path)
}
