package grid

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"strings"
	"testing"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

const links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

// related returns a list of relationships, each given by its kind and its target.
func related(pairs ...string) string {
	list := `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	for i := 0; i < len(pairs); i += 2 {
		list += fmt.Sprintf(`<Relationship Id="%s" Type="%s/%[1]s" Target="%[3]s"/>`, pairs[i], links, pairs[i+1])
	}
	return list + "</Relationships>"
}

// firstRow loads a workbook of one row, and returns its cells by column.
func firstRow(t *testing.T, from1904 bool, styles, cells string) func(column int) Cell {
	t.Helper()
	const main = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"xl/workbook.xml":            fmt.Sprintf(`<workbook %s xmlns:r=%q><workbookPr date1904="%t"/><sheets><sheet name="S" sheetId="1" r:id="worksheet"/></sheets></workbook>`, main, links, from1904),
		"_rels/.rels":                related("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": related("worksheet", "worksheets/sheet1.xml", "styles", "styles.xml"),
		"xl/styles.xml":              `<styleSheet ` + main + ` xmlns:mc="mc">` + styles + `</styleSheet>`,
		"xl/worksheets/sheet1.xml":   `<worksheet ` + main + `><sheetData><row r="1">` + cells + `</row></sheetData></worksheet>`,
	} {
		w, _ := z.Create(name)
		_, _ = io.WriteString(w, content)
	}
	_ = z.Close() // it all went to memory
	a, err := archive.Open(data.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	book, err := Open(a, data.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(book.Close)
	sheet, err := book.Load(a.Sheets[0])
	if err != nil {
		t.Fatal(err)
	}
	return func(column int) Cell { return sheet.At(sheet.Row(1), column) }
}

func TestEastAsianAndThaiFormats(t *testing.T) {
	for _, c := range []struct {
		ids          []int
		stored, want string
	}{
		{[]int{31, 34, 35, 52, 53, 55, 56, 71, 77}, "46083", "2026-03-02"},
		{[]int{34, 35, 52, 53, 55, 56, 77}, "46083.4375", "2026-03-02 10:30"},
		{[]int{32, 34, 35, 52, 53, 55, 56, 75, 76, 78, 79, 80}, "0.4375", "10:30"},
		{[]int{67, 68}, "0.25", "25%"},
	} {
		for _, id := range c.ids {
			at := firstRow(t, false, fmt.Sprintf(`<cellXfs><xf numFmtId="%d"/></cellXfs>`, id), "<c><v>"+c.stored+"</v></c>")
			if got := at(1).String(); got != c.want {
				t.Errorf("%s in format %d: got %s, want %s", c.stored, id, got, c.want)
			}
		}
	}
}

func TestAlternateContentCountsAsOneEntry(t *testing.T) {
	either := func(choice, fallback string) string {
		return `<mc:AlternateContent><mc:Choice Requires="hs">` + choice + `</mc:Choice><mc:Fallback>` + fallback + `</mc:Fallback></mc:AlternateContent>`
	}
	at := firstRow(t, false,
		`<fonts>`+either("<font/>", "<font/>")+`<font><strike/></font></fonts>`+
			`<cellXfs><xf/>`+either(`<xf numFmtId="20"/>`, `<xf numFmtId="9"/>`)+`<xf numFmtId="14" fontId="1"/></cellXfs>`,
		`<c s="1"><v>0.5</v></c><c s="2"><v>46083</v></c>`)
	if at(1).String() != "50%" || at(1).Style().Struck || at(2).String() != "2026-03-02" || !at(2).Style().Struck {
		t.Errorf("got %v and %v, want 50%% and a date that is struck through", at(1).Style(), at(2).Style())
	}
}

func TestAStoredZeroIsCheckedWhereEveryFormulaHasOne(t *testing.T) {
	at := firstRow(t, false, "", `<c r="A1"><v>100</v></c><c r="B1"><f>A1*0.09</f><v>0</v></c><c r="C1"><f>A1-100</f><v>0</v></c>`+
		`<c r="D1"><f>[1]Rates!A1</f><v>0</v></c><c r="E1"><f>_xlfn.LET(_xlpm.x,0,_xlpm.x)</f><v>0</v></c>`)
	if got := fmt.Sprint(at(2), at(3), at(4), at(5)); got != "9 0 0 0" {
		t.Errorf("got %s, want 9 0 0 0", got)
	}
}

func TestHiddenColumns(t *testing.T) {
	l := loader{sheet: &Sheet{book: &Book{}}}
	err := l.read(tags.NewScanner(strings.NewReader(`<worksheet><cols><col min="1" max="1" width="9"/><col min="2" max="3" width="9" hidden="1"/>` +
		`<col min="4" max="4" style="1"/><col min="5" max="5" width="0.0"/></cols></worksheet>`)))
	for i, want := range []bool{false, true, true, false, true, false} {
		if err != nil || l.sheet.IsHidden(i+1) != want {
			t.Errorf("column %d: got %v, want hidden: %t", i+1, err, want)
		}
	}
}

func TestUncalculatedDatesAreRightOrLeftToExcel(t *testing.T) {
	const left = "=…"
	for _, c := range []struct{ formula, want1900, want1904 string }{
		{"DATE(2026,3,2)", "2026-03-02", "2026-03-02"},
		{"A1+1", "2026-03-03", "2026-03-03"},
		{`IF(LEN("DATE(")<6,DATE(2026,(1+2),MAX(1,4))+1,0)`, "2026-03-05", "2026-03-05"},
		{`DATEVALUE("2026-03-09")`, "2026-03-09", "2026-03-09"},
		{"B1+DATE(2026,3,9)-A1", "2026-03-09", "2026-03-09"},
		{"WORKDAY(B1,5)", "2026-03-09", left},
		{"C1+1", "2026-03-10", left},
	} {
		for from1904, want := range map[bool]string{false: c.want1900, true: c.want1904} {
			monday := map[bool]string{false: "46083", true: "44621"}[from1904]
			at := firstRow(t, from1904, `<cellXfs><xf/><xf numFmtId="14"/></cellXfs>`, `<c r="A1"><f>DATE(2026,3,2)</f></c><c r="B1"><v>`+monday+
				`</v></c><c r="C1"><f>WORKDAY(B1,5)</f></c><c r="D1" s="1"><f>`+html.EscapeString(c.formula)+`</f></c>`)
			if got := at(4).String(); got != want {
				t.Errorf("%s, from 1904 %t: got %s, want %s", c.formula, from1904, got, want)
			}
		}
	}
}
