package xlsx

import (
	"os"
	"slices"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
)

// HasTable reports whether path is a workbook that WriteTables wrote and that
// has a sheet of that name.
func HasTable(path, name string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > archive.MaxFileSize {
		return false
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return false
	}
	a, err := archive.Open(data)
	if err != nil || marker.Read(a).File.Role != marker.Tables {
		return false
	}
	return slices.ContainsFunc(a.Sheets, func(sheet archive.Sheet) bool { return sheet.Name == name })
}
