// Package disk reads files that another program, such as Excel, may have open.
package disk

import (
	"bytes"
	"io/fs"
)

// ReadFile is os.ReadFile by way of Open.
func ReadFile(path string) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	_, err = data.ReadFrom(file)
	return data.Bytes(), err
}

// IsFile reports whether info is that of a file, and not of a folder, a pipe
// or a device. Unlike FileMode.IsRegular it accepts the reparse points of
// Windows, such as OneDrive's files, which Go calls irregular.
func IsFile(info fs.FileInfo) bool { return info.Mode().Type()&^fs.ModeIrregular == 0 }
