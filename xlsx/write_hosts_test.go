package xlsx

import (
	"errors"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"batchplan/internal/testtools"
	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/write/splice"
)

// spliceRepeatedly writes results into a copy of host again and again, checks
// that no harm comes to it, and returns the copy.
func spliceRepeatedly(t *testing.T, host string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), filepath.Base(host))
	var first []byte
	for run, from := 0, host; run < 4; run, from = run+1, out {
		w, results := graft(t, from, busyBook(8, 3))
		noError(t, w.Write(t.Context(), out, results, WriteOptions{}))
		if run == 1 { // the first with a sheet of changes
			first = fileBytes(t, out)
			checkUnharmed(t, host, out)
		}
	}
	checkUnharmed(t, host, out)
	if before, after := len(first), len(fileBytes(t, out)); after > before+25 {
		t.Errorf("the file grew from %d to %d bytes", before, after)
	}
	if before, after := tabsAt(t, host), tabsAt(t, out); len(after) != len(before)+6 || !slices.Equal(after[:len(before)], before) {
		t.Errorf("the sheets %q became %q", before, after)
	}
	return out
}

func checkUnharmed(t *testing.T, host, out string) {
	t.Helper()
	before, after := partsAt(t, host), partsAt(t, out)
	for name, content := range before {
		switch base := path.Base(name); base {
		case "[Content_Types].xml", "workbook.xml.rels", "calcChain.xml":
		case "workbook.xml", "styles.xml":
			checkOnlyAdded(t, name, content, after[name])
		default:
			if after[name] != strings.NewReplacer(`tabSelected="1"`, `tabSelected="0"`, `tabSelected="true"`, `tabSelected="0"`).Replace(content) {
				t.Errorf("%s has changed", name)
			}
		}
	}
	if was, is := strays(t, host), strays(t, out); len(is) > len(was) {
		t.Errorf("parts without a link and links without a part: %q, and before %q", is, was)
	}
}

// checkOnlyAdded wants every element of before at its place in after, with its attributes and text.
func checkOnlyAdded(t *testing.T, name, before, after string) {
	t.Helper()
	a, b := etree.NewDocument(), etree.NewDocument()
	noError(t, b.ReadFromString(after))
	if a.ReadFromString(before) != nil || a.Root() == nil {
		return // empty, or not in UTF-8
	}
	var compare func(old, fresh *etree.Element)
	compare = func(old, fresh *etree.Element) {
		for _, attr := range old.Attr {
			ours := slices.Contains([]string{"count", "activeTab", "firstSheet", "fullCalcOnLoad"}, attr.Key)
			if !ours && fresh.SelectAttrValue(attr.FullKey(), "missing") != attr.Value {
				t.Errorf("%s: %s has lost %s=%q", name, old.GetPath(), attr.FullKey(), attr.Value)
			}
		}
		if strings.TrimSpace(old.Text()) != strings.TrimSpace(fresh.Text()) {
			t.Errorf("%s: the text of %s has changed", name, old.GetPath())
		}
		rest := fresh.ChildElements()
		for _, child := range old.ChildElements() {
			at := slices.IndexFunc(rest, func(e *etree.Element) bool { return e.FullTag() == child.FullTag() })
			if at < 0 {
				t.Errorf("%s has lost %s", name, child.GetPath())
				return
			}
			compare(child, rest[at])
			rest = rest[at+1:]
		}
	}
	compare(a.Root(), b.Root())
}

// strays returns the parts that nothing links to, and those that are spoken of but missing.
func strays(t *testing.T, file string) []string {
	t.Helper()
	a, parts := archiveAt(t, file), partsAt(t, file)
	var found []string
	for _, m := range regexp.MustCompile(`PartName="/([^"]*)"`).FindAllStringSubmatch(parts["[Content_Types].xml"], -1) {
		if a.File(m[1]) == nil {
			found = append(found, m[1])
		}
	}
	delete(parts, "[Content_Types].xml")
	seen := map[string]bool{}
	for queue := []string{""}; len(queue) > 0; queue = queue[1:] {
		delete(parts, queue[0])
		delete(parts, archive.RelationshipsPart(queue[0]))
		links, err := a.Relationships(queue[0])
		noError(t, err)
		for _, link := range links {
			if !link.External && !seen[link.Part] {
				seen[link.Part], queue = true, append(queue, link.Part)
				if a.File(link.Part) == nil {
					found = append(found, link.Part)
				}
			}
		}
	}
	return slices.AppendSeq(found, maps.Keys(parts))
}

// checkNoNewErrors wants the validator to find nothing in out that it does not find in one of its sources.
func checkNoNewErrors(t *testing.T, out string, sources ...string) {
	t.Helper()
	found := testtools.Validate(t, out)
	for ; len(found) > 0 && len(sources) > 0; sources = sources[1:] {
		before := testtools.Validate(t, sources[0])
		found = slices.DeleteFunc(found, func(e string) bool { return slices.Contains(before, e) })
	}
	if len(found) > 0 {
		t.Errorf("the validator finds %q", found)
	}
}

func TestWriteIntoRealWorkbooks(t *testing.T) {
	hosts, err := filepath.Glob(filepath.Join(testtools.Shared(t, "workbooks"), "*.xls?"))
	noError(t, err)
	for _, host := range hosts {
		t.Run(filepath.Base(host), func(t *testing.T) {
			t.Parallel()
			a, err := archive.Open(fileBytes(t, host))
			if err != nil {
				t.Skip("not readable:", err)
			}
			if a.Strict {
				w, _ := graft(t, host, busyBook(8, 3))
				if err := w.CanWrite(filepath.Join(t.TempDir(), "out.xlsx"), WriteOptions{}); !errors.Is(err, splice.ErrStrict) {
					t.Errorf("got %v, want the way out of Strict", err)
				}
				return
			}
			checkNoNewErrors(t, spliceRepeatedly(t, host), host)
		})
	}
}

const (
	mainNamespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	linkTypes     = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	typePrefix    = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// bareParts is the least that an exporter can write: no styles, views or default content types.
func bareParts() map[string]string {
	links := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" Type="` +
			linkTypes + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	override := func(part, kind string) string {
		return `<Override PartName="/` + part + `" ContentType="` + kind + `+xml"/>`
	}
	const linksType = "application/vnd.openxmlformats-package.relationships"
	return map[string]string{
		"[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			override("_rels/.rels", linksType) + override("xl/_rels/workbook.xml.rels", linksType) +
			override("xl/workbook.xml", typePrefix+"sheet.main") + override("xl/worksheets/sheet2.xml", typePrefix+"worksheet") + `</Types>`,
		"_rels/.rels":                links("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": links("worksheet", "/xl/worksheets/sheet2.xml"),
		"xl/workbook.xml": `<workbook xmlns="` + mainNamespace + `"><sheets><sheet name="Orders" sheetId="7" xmlns:l="` + linkTypes +
			`" l:id="rId1"/></sheets></workbook>`,
		"xl/worksheets/sheet2.xml": `<worksheet xmlns="` + mainNamespace + `"><sheetData><row><c><v>1</v></c></row></sheetData></worksheet>`,
	}
}

func addStyles(parts map[string]string, styles string) {
	parts["xl/styles.xml"] = styles
	replaceIn(parts, "[Content_Types].xml", `</Types>`, `<Override PartName="/xl/styles.xml" ContentType="`+typePrefix+`styles+xml"/></Types>`)
	replaceIn(parts, "xl/_rels/workbook.xml.rels", `</Relationships>`, `<Relationship Id="rId3" Type="`+linkTypes+`/styles" Target="styles.xml"/></Relationships>`)
}

func replaceIn(parts map[string]string, name, old, fresh string) {
	parts[name] = strings.Replace(parts[name], old, fresh, 1)
}

func TestWriteIntoOddWorkbooks(t *testing.T) {
	const thin = `<styleSheet xmlns="` + mainNamespace + `"><fills count="1"><fill><patternFill patternType="none"/></fill></fills>` +
		`<dxfs count="1"><dxf><numFmt numFmtId="164" formatCode="0.0"/></dxf></dxfs></styleSheet>`
	for name, alter := range map[string]func(parts map[string]string){
		"bare":           func(map[string]string) {},
		"thin styles":    func(parts map[string]string) { addStyles(parts, thin) },
		"empty styles":   func(parts map[string]string) { addStyles(parts, "") },
		"missing styles": func(parts map[string]string) { addStyles(parts, ""); delete(parts, "xl/styles.xml") },
		"prefixed": func(parts map[string]string) {
			addStyles(parts, thin)
			replaceIn(parts, "xl/worksheets/sheet2.xml", "<sheetData>", `<sheetViews><sheetView tabSelected="1" workbookViewId="0"/></sheetViews><sheetData>`)
			for _, name := range []string{"xl/workbook.xml", "xl/styles.xml", "xl/worksheets/sheet2.xml"} {
				parts[name] = "\uFEFF" + strings.NewReplacer("</", "</x:", "<", "<x:", "xmlns=", "xmlns:x=").Replace(parts[name])
			}
		},
		"1904": func(parts map[string]string) {
			replaceIn(parts, "xl/workbook.xml", "<sheets>", `<fileSharing readOnlyRecommended="1"/><workbookPr date1904="1"/><sheets>`)
		},
		"UTF-16": func(parts map[string]string) {
			parts["xl/workbook.xml"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().
				String(`<?xml version="1.0" encoding="UTF-16"?>` + parts["xl/workbook.xml"])
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			host, parts := filepath.Join(t.TempDir(), "host.xlsx"), bareParts()
			alter(parts)
			zipTo(t, host, parts)
			out := spliceRepeatedly(t, host)
			f := excelizeAt(t, out)
			if start, _ := f.GetCellValue("Orders Schedule", "F5"); start != "Mon 2 Mar 08:00" {
				t.Errorf("the first setup starts at %q", start)
			}
			if plain, err := f.GetStyle(0); err != nil || plain.Font.Bold || len(plain.Fill.Color) > 0 {
				t.Errorf("the planner's plain cells have the style %+v, %v", plain, err)
			}
			checkNoNewErrors(t, out)
		})
	}
}

func TestASheetInUTF16IsDeselected(t *testing.T) {
	const part = "xl/worksheets/sheet2.xml"
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		sheet := func(selected string) string {
			views := `<sheetViews><sheetView tabSelected="` + selected + `" workbookViewId="0"/></sheetViews><sheetData>`
			text, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(strings.Replace(bareParts()[part], "<sheetData>", views, 1))
			noError(t, err)
			return text
		}
		host, parts := filepath.Join(t.TempDir(), "host.xlsx"), bareParts()
		parts[part] = sheet("true")
		zipTo(t, host, parts)
		w, results := graft(t, host, busyBook(8, 3))
		noError(t, w.Write(t.Context(), host, results, WriteOptions{}))
		if got := partsAt(t, host)[part]; got != sheet("0") {
			t.Errorf("the sheet has become %q", got)
		}
	}
}

func TestOnlyTheSummaryIsSelected(t *testing.T) {
	w, out := manySheets(t, 30) // more result sheets than are rendered at once
	noError(t, w.Write(t.Context(), out, quickPlans(t, w), WriteOptions{}))
	wantLines(t, out, "Line 29 Costs", "Costs: Line 29")
	a, parts := archiveAt(t, out), partsAt(t, out)
	for _, sheet := range a.Sheets {
		if selected := regexp.MustCompile(`tabSelected="(1|true)"`).MatchString(parts[sheet.Part]); selected != (sheet.Name == "Plan summary") {
			t.Errorf("sheet %q is selected: %v", sheet.Name, selected)
		}
	}
	if f := excelizeAt(t, out); f.GetSheetName(f.GetActiveSheetIndex()) != "Plan summary" {
		t.Errorf("the workbook opens at sheet %d", f.GetActiveSheetIndex())
	}
	for _, name := range a.Names {
		if name.Sheet >= 0 && !strings.Contains(name.Formula, a.Sheets[name.Sheet].Name) {
			t.Errorf("%s of sheet %q refers to %s", name.Name, a.Sheets[name.Sheet].Name, name.Formula)
		}
	}
}

func TestRerunDropsTheCalculationChain(t *testing.T) {
	book := spliceRepeatedly(t, blankHost(t, "Orders"))
	parts := partsAt(t, book) // as Excel saves it
	parts["xl/calcChain.xml"] = `<calcChain xmlns="` + mainNamespace + `"><c r="Z99" i="2"/></calcChain>`
	replaceIn(parts, "[Content_Types].xml", `</Types>`, `<Override PartName="/xl/calcChain.xml" ContentType="`+typePrefix+`calcChain+xml"/></Types>`)
	replaceIn(parts, "xl/_rels/workbook.xml.rels", `</Relationships>`, `<Relationship Id="chain" Type="`+linkTypes+`/calcChain" Target="calcChain.xml"/></Relationships>`)
	zipTo(t, book, parts)
	w, results := graft(t, book, busyBook(8, 3))
	noError(t, w.Write(t.Context(), book, results, WriteOptions{}))
	for name, content := range partsAt(t, book) {
		if strings.Contains(name+content, "calcChain") {
			t.Errorf("%s still speaks of the chain", name)
		}
	}
}

func TestMacrosKeepTheirExtension(t *testing.T) {
	dir := t.TempDir()
	host := filepath.Join(dir, "book.xlsm")
	noError(t, excelize.NewFile().SaveAs(host))
	w, results := graft(t, host, busyBook(8, 3))
	if err := w.Write(t.Context(), filepath.Join(dir, "out.xlsx"), results, WriteOptions{Force: true}); err == nil || !strings.Contains(err.Error(), "ends in .xlsm") {
		t.Errorf("got %v, want a demand for .xlsm", err)
	}
	noError(t, w.Write(t.Context(), filepath.Join(dir, "out.XLSM"), results, WriteOptions{}))
	if files, _ := os.ReadDir(dir); len(files) != 2 {
		t.Errorf("the folder holds %v", files)
	}
}
