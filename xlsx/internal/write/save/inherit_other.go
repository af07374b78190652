//go:build !linux && !darwin

package save

import (
	"io/fs"
	"os"
)

// inherit hands on the mode alone. On Windows, swap does the rest.
func inherit(file *os.File, _ string, old fs.FileInfo) { _ = file.Chmod(old.Mode().Perm()) }
