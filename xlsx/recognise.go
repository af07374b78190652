package xlsx

import (
	"slices"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
)

// HasTable reports whether path is a workbook that WriteTables wrote and that
// has a sheet of that name.
func HasTable(path, name string) bool {
	f := examine(path, nil).file
	return f != nil && f.Marks.File.Role == marker.Tables &&
		slices.ContainsFunc(f.Sheets, func(sheet archive.Sheet) bool { return sheet.Name == name })
}

// HasResults reports whether path is a workbook with result sheets.
func HasResults(path string) bool {
	f := examine(path, nil).file
	return f != nil && len(f.Marks.Own) > 0
}
