package splice

import (
	"html"
	"io"
	"slices"
	"strings"

	"batchplan/xlsx/internal/archive"
)

// Mentioned returns those of some sheets that a formula, chart, pivot table or
// defined name outside the sheets that are going refers to. Excel takes a
// reference to a sheet that is not there for damage.
func Mentioned(host *archive.Archive, sheets, going []string, ignore func(archive.DefinedName) bool) ([]string, error) {
	if len(sheets) == 0 {
		return nil, nil
	}
	var parts, found []string
	for _, sheet := range host.Sheets {
		if slices.Contains(going, sheet.Name) {
			parts = append(parts, sheet.Part)
		}
	}
	gone, err := onlyThrough(host, parts)
	if err != nil {
		return nil, err
	}
	search := func(text string) {
		text = strings.ToLower(text)
		for _, sheet := range sheets {
			name := strings.ToLower(sheet)
			if strings.Contains(text, "'"+strings.ReplaceAll(name, "'", "''")+"'!") || strings.Contains(text, ` sheet="`+name+`"`) {
				found = append(found, sheet)
			}
		}
	}
	for _, name := range host.Names {
		if !ignore(name) && (name.Sheet < 0 || name.Sheet >= len(host.Sheets) || !slices.Contains(going, host.Sheets[name.Sheet].Name)) {
			search(name.Formula)
		}
	}
	gone.add(host.WorkbookPart)
	for _, f := range host.Files {
		// The properties list print areas by sheet, and are no reference.
		if name := partKey(f.Name); gone.has(name) || !strings.HasSuffix(name, ".xml") || strings.HasPrefix(name, "docprops/") {
			continue
		}
		_ = host.Stream(f.Name, func(r io.Reader) error { // what cannot be read refers to nothing
			data, err := io.ReadAll(r)
			search(html.UnescapeString(string(data)))
			return err
		})
	}
	return found, nil
}

// Attachment returns what has been built on a sheet that the rest of the
// workbook may depend on, such as "a pivot table"; or nothing.
func Attachment(host *archive.Archive, sheet archive.Sheet) (string, error) {
	kinds := map[string]string{"table": "a table", "pivotTable": "a pivot table", "slicer": "a slicer", "timeline": "a timeline filter"}
	links, err := host.Relationships(sheet.Part)
	for _, link := range links {
		if what, ok := kinds[link.Kind()]; ok {
			return what, nil
		}
	}
	return "", err
}
