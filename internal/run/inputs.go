package run

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"batchplan/xlsx"
)

// Job is one workbook to work on.
type Job struct {
	Input  string
	Output string // set by Destination.Assign
	Plant  string // the plant workbook that holds for it, if any
	Err    error  // why Input names no workbook
}

// Find turns files, folders and wildcards into jobs, in the order given and by
// name within each. No file comes twice, and no summary or plant workbook at all.
// Plant is the plant workbook for all, NoPlant, or empty for the one beside each.
// The warnings name files that were passed over but may hold orders.
func Find(paths []string, plant string) (jobs []Job, warnings []string) {
	f := finder{plant: plant}
	for _, path := range paths {
		f.addPath(path)
	}
	jobs = withoutResults(f.jobs)
	switch {
	case len(jobs) > 0 || len(paths) == 0:
	case f.isPlant(paths[0]):
		jobs = []Job{{Input: paths[0], Err: errors.New("this is the plant workbook, which is never planned itself; name the export of orders beside it")}}
	default:
		jobs = []Job{{Input: paths[0], Err: errors.New("this is a lock file or a summary, not an order book; name the workbook itself")}}
	}
	return jobs, f.warnings
}

type finder struct {
	plant    string
	jobs     []Job
	warnings []string
	seen     fileSet
}

func (f *finder) addPath(path string) {
	if runtime.GOOS == "windows" {
		path = strings.TrimSuffix(path, `"`) // what is left of "C:\Orders\", whose last \ escapes the quote
	}
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		f.addFolder(path)
	case isLockFile(path) || IsSummary(path) || err == nil && f.isPlant(path):
		// The shell's own *.xlsx brings these along.
	case err == nil:
		f.addFile(path)
	case strings.ContainsAny(path, "*?"):
		f.addMatches(path)
	case errors.Is(err, fs.ErrNotExist):
		f.fail(path, errors.New("there is no such file or folder"+missingHint(path)))
	default:
		f.fail(path, fmt.Errorf("it cannot be opened: %w", cause(err)))
	}
}

func (f *finder) addFile(path string) {
	// Go calls the reparse points of Windows, such as OneDrive's files, irregular.
	if info, err := os.Stat(path); err == nil && info.Mode().Type()&^fs.ModeIrregular != 0 {
		f.fail(path, errors.New("this is not a file")) // reading a pipe would wait for ever
	} else if f.seen.add(path) {
		f.jobs = append(f.jobs, Job{Input: path, Plant: f.plantFor(path)})
	}
}

func (f *finder) fail(path string, err error) {
	f.jobs = append(f.jobs, Job{Input: path, Err: err})
}

func (f *finder) addFolder(folder string) {
	files, err := filesIn(folder)
	if err != nil {
		f.fail(folder, err)
	} else if !f.addListed(files, "") {
		f.fail(folder, errors.New("this folder holds no .xlsx or .xlsm order book; its subfolders and .plan workbooks are not searched"+textHint(files)))
	}
}

// addMatches expands a wildcard, which the shells of Windows leave to the program.
func (f *finder) addMatches(pattern string) {
	matches, _ := filepath.Glob(globPattern(pattern)) // globPattern escapes all that could be malformed
	var files []string
	for _, match := range matches {
		if info, err := os.Stat(match); err != nil || !info.IsDir() {
			files = append(files, match)
		} else if inside, err := filesIn(match); err != nil {
			f.fail(match, err)
		} else {
			files = append(files, inside...)
		}
	}
	if !f.addListed(files, pattern) {
		f.fail(pattern, errors.New("no .xlsx or .xlsm order book matches this pattern"))
	}
}

// addListed adds the order books among files that were not named one by one,
// and reports whether there were any. A folder holds all kinds of text, so such
// a file counts only if the pattern asks for it or there is a plant workbook.
func (f *finder) addListed(files []string, pattern string) (found bool) {
	wantsResults := strings.Contains(strings.ToLower(filepath.Base(pattern)), planSuffix+".")
	for _, file := range files {
		extension := strings.ToLower(filepath.Ext(file))
		switch {
		case isLockFile(file) || strings.HasPrefix(filepath.Base(file), ".") || f.isPlant(file):
		case xlsx.NamesText(file) && (xlsx.NamesText(pattern) || f.plantFor(file) != "") && xlsx.IsTextTable(file):
			f.addFile(file)
			found = true
		case slices.Contains([]string{".xls", ".xlsb", ".ods"}, extension):
			f.warnings = append(f.warnings, fmt.Sprintf("%s: passed over; if it holds orders, save it as .xlsx", file))
		case IsWorkbook(file) && (wantsResults || !isResult(file)) && !IsSummary(file):
			f.addFile(file)
			found = true
		}
	}
	return found
}

func textHint(files []string) string {
	if i := slices.IndexFunc(files, func(file string) bool { return xlsx.NamesText(file) && xlsx.IsTextTable(file) }); i >= 0 {
		return fmt.Sprintf(", nor its text files until it has a plant workbook: name %s itself", files[i])
	}
	return ""
}

func filesIn(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("this folder cannot be read: %w", cause(err))
	}
	var files []string
	for _, entry := range entries {
		if !entry.IsDir() {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	return files, nil
}

// withoutResults drops each result whose own order book is among the jobs, as
// happens when a shell expands *.xlsx on a second run.
func withoutResults(jobs []Job) []Job {
	var results fileSet
	for _, job := range jobs {
		if job.Err == nil && !isResult(job.Input) {
			results.add(resultName(job.Input))
		}
	}
	return slices.DeleteFunc(jobs, func(job Job) bool { return job.Err == nil && isResult(job.Input) && results.has(job.Input) })
}

// globPattern makes pattern work as on Windows, everywhere: only * and ? are
// special, and beside them letters match in either case.
func globPattern(pattern string) string {
	volume := filepath.VolumeName(pattern)
	parts := strings.Split(filepath.ToSlash(pattern[len(volume):]), "/")
	for i, part := range parts {
		wild := strings.ContainsAny(part, "*?")
		var escaped strings.Builder
		for _, r := range part {
			switch lower, upper := unicode.ToLower(r), unicode.ToUpper(r); {
			case r == '[':
				escaped.WriteString("[[]")
			case r == '\\':
				escaped.WriteString(`\\`)
			case wild && lower != upper:
				fmt.Fprintf(&escaped, "[%c%c]", lower, upper)
			default:
				escaped.WriteRune(r)
			}
		}
		parts[i] = escaped.String()
	}
	return volume + filepath.FromSlash(strings.Join(parts, "/"))
}

// missingHint covers the extension that Windows hides from its users.
func missingHint(path string) string {
	for _, extension := range append(workbookExtensions, ".csv", ".txt") {
		if _, err := os.Stat(path + extension); err == nil {
			return "; did you mean " + path + extension + "?"
		}
	}
	return `; check the spelling, and put a name with spaces in "quotes"`
}

// cause strips the operation and the path, which the message gives in its own words.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}
