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
	a := peek(path)
	return a != nil && marker.Read(a).File.Role == marker.Tables &&
		slices.ContainsFunc(a.Sheets, func(sheet archive.Sheet) bool { return sheet.Name == name })
}

// HasResults reports whether path is a workbook with result sheets.
func HasResults(path string) bool {
	a := peek(path)
	return a != nil && len(marker.Read(a).Own) > 0
}

// peek returns the workbook at path, or nil if there is none.
func peek(path string) *archive.Archive {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > archive.MaxFileSize {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	a, err := archive.Open(data)
	if err != nil {
		return nil
	}
	return a
}
