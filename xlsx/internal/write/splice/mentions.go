package splice

import (
	"bytes"
	"html"
	"io"
	"regexp"
	"strings"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

// Mentioned returns the sheets that a formula, chart, pivot table or defined
// name refers to from outside the sheets that are going. Excel takes a
// reference to a sheet that is not there for damage, and a sum across sheets
// would lose one of its terms in silence.
func Mentioned(host *archive.Archive, going func(sheet string) bool, ignore func(archive.DefinedName) bool) (map[string]bool, error) {
	m := mentions{host: host, places: map[string]int{}, found: map[string]bool{}}
	var parts []string
	for i, sheet := range host.Sheets {
		if m.places[strings.ToLower(sheet.Name)] = i; going(sheet.Name) {
			parts = append(parts, sheet.Part)
		}
	}
	gone, err := onlyThrough(host, parts)
	if err != nil {
		return nil, err
	}
	for _, name := range host.Names {
		if !ignore(name) && (name.Sheet < 0 || name.Sheet >= len(host.Sheets) || !going(host.Sheets[name.Sheet].Name)) {
			m.search(name.Formula)
		}
	}
	gone.add(host.WorkbookPart)
	for _, f := range host.Files {
		// The properties list print areas by sheet, and are no reference.
		if name := partKey(f.Name); !gone.has(name) && strings.HasSuffix(name, ".xml") && !strings.HasPrefix(name, "docprops/") {
			_ = host.Stream(f.Name, m.searchPart) // what cannot be read refers to nothing
		}
	}
	return m.found, nil
}

type mentions struct {
	host   *archive.Archive
	places map[string]int // of the sheets, by their names in lower case
	found  map[string]bool
}

func (m mentions) searchPart(r io.Reader) error {
	s := tags.NewScanner(r)
	search := func(text []byte) {
		if bytes.Contains(text, quotedEnd) || bytes.Contains(text, escapedEnd) || bytes.IndexByte(text, ':') >= 0 && bytes.IndexByte(text, '!') >= 0 {
			m.search(html.UnescapeString(string(text)))
		}
	}
	for s.Next() {
		if s.Closing() {
			search(s.Before())
		} else if !s.Is("c") && !s.Is("row") {
			for _, attribute := range [...]string{"location", "fmlaLink", "fmlaRange"} { // of links and form controls
				search(s.Attribute(attribute))
			}
			if source := s.Attribute("sheet"); source != nil { // of a pivot table
				name := html.UnescapeString(string(source))
				m.add(span{first: name, last: name})
			}
		}
	}
	return s.Err()
}

// The name of a result sheet holds a space, and so is always quoted.
var quotedEnd, escapedEnd = []byte("'!"), []byte(";!")

// search looks into the formula's text too, which INDIRECT may turn into a reference.
func (m mentions) search(formula string) {
	for _, pattern := range []*regexp.Regexp{textOrReference, sheetReference} {
		for _, match := range pattern.FindAllStringSubmatch(formula, -1) {
			m.add(spanOf(match))
		}
	}
}

func (m mentions) add(s span) {
	first, hasFirst := m.places[strings.ToLower(s.first)]
	last, hasLast := m.places[strings.ToLower(s.last)]
	if !hasFirst {
		first = last
	}
	for i := min(first, last); hasLast && !s.external && i <= max(first, last); i++ {
		m.found[m.host.Sheets[i].Name] = true
	}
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
