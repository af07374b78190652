package run

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"batchplan/xlsx"
)

// planSuffix stands before the extension in the name of a result.
const planSuffix = ".plan"

var workbookExtensions = []string{".xlsx", ".xlsm"}

// IsWorkbook reports whether path is named like a workbook that can be planned.
func IsWorkbook(path string) bool {
	return slices.Contains(workbookExtensions, strings.ToLower(filepath.Ext(path)))
}

// SummarySheet is the sheet by which a later run knows a summary of ours.
const SummarySheet = "Run summary"

// IsSummary reports whether path is the summary of an earlier run.
func IsSummary(path string) bool { return xlsx.HasTable(path, SummarySheet) }

// isLockFile knows the small file that Excel keeps beside an open workbook.
func isLockFile(path string) bool { return strings.HasPrefix(filepath.Base(path), "~$") }

func isResult(path string) bool {
	return !xlsx.NamesText(path) && strings.EqualFold(filepath.Ext(strings.TrimSuffix(path, filepath.Ext(path))), planSuffix)
}

// resultName turns book.xlsx or book.csv into book.plan.xlsx, and leaves that as it is.
func resultName(path string) string {
	extension := filepath.Ext(path)
	switch {
	case xlsx.NamesText(path):
		return strings.TrimSuffix(path, extension) + planSuffix + ".xlsx"
	case isResult(path):
		return path
	}
	return strings.TrimSuffix(path, extension) + planSuffix + extension
}

// fileSet knows a file under any of its names, and whether or not it exists
// yet. Windows and macOS take names for the same that differ in case or in how
// accents are stored. So here do two such names, unless they are plainly two files.
type fileSet struct {
	paths map[string][]string // by folded name
}

// add reports whether path is new to the set.
func (s *fileSet) add(path string) bool {
	if s.has(path) {
		return false
	}
	if s.paths == nil {
		s.paths = map[string][]string{}
	}
	key := foldedName(path)
	s.paths[key] = append(s.paths[key], path)
	return true
}

func (s *fileSet) has(path string) bool {
	return slices.ContainsFunc(s.paths[foldedName(path)], func(known string) bool { return !distinctFiles(known, path) })
}

// SamePath reports whether a and b name one file, which need not exist.
func SamePath(a, b string) bool { return foldedName(a) == foldedName(b) && !distinctFiles(a, b) }

func distinctFiles(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && !os.SameFile(first, second)
}

func foldedName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return strings.ToLower(norm.NFC.String(withoutLinks(path)))
}

// withoutLinks follows the links in as much of an absolute path as exists.
func withoutLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(withoutLinks(folder), filepath.Base(path))
	}
	return path
}
