package xlsx_test

import (
	"archive/zip"
	"bytes"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"batchplan/internal/testtools"
	"batchplan/xlsx"
)

const firstPart = "xl/worksheets/sheet1.xml"

// edited returns a book with each old text of a part replaced by its new one.
func edited(t *testing.T, book, part string, oldNew ...string) map[string]string {
	t.Helper()
	parts := drawParts(book)
	for pair := range slices.Chunk(oldNew, 2) {
		if !strings.Contains(parts[part], pair[0]) {
			t.Fatalf("%s has no %q", part, pair[0])
		}
		parts[part] = strings.ReplaceAll(parts[part], pair[0], pair[1])
	}
	return parts
}

func TestReadsWhatOtherProgramsWrite(t *testing.T) {
	rewrite := func(pattern, to string) map[string]string {
		parts := drawParts(clean)
		parts[firstPart] = regexp.MustCompile(pattern).ReplaceAllString(parts[firstPart], to)
		return parts
	}
	wide := drawParts(clean)
	for name, text := range wide {
		wide[name], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + text)
	}
	backslashed := map[string]string{}
	for name, text := range drawParts(clean) {
		backslashed[strings.ReplaceAll(strings.ToUpper(name), "/", `\`)] = text
	}
	from1904 := with(3, "Due", "44622 as d/m/y", "44623 as d/m/y", "44632 as d/m/y") + strings.Replace(others, "#2026-03-02", "44621 as d/m/y", 1)
	from1904 = strings.Replace(from1904, " 1.5 ", "0.0625 as h:mm", 1)
	const acme = `<is><t xml:space="preserve">Acme</t></is>`
	for name, parts := range map[string]map[string]string{
		"prefixed":          rewrite(`<(/?)(\w)`, "<${1}x:$2"),
		"indented":          rewrite(`><(c|row|v|/c|/row)\b`, ">\r\n  <$1"),
		"without addresses": rewrite(` r="\w+"`, ""),
		"single quotes":     rewrite(`="([^"]*)"`, " = '$1'"),
		"rows out of order": rewrite(`(<row r="1".*?</row>)(.*</row>)`, "$2$1"),
		"UTF-16":            wide,
		"Latin-1":           edited(t, clean, firstPart, "<worksheet", `<?xml version="1.0" encoding="ISO-8859-1"?><worksheet`, "ö", "\xf6"),
		"part names":        backslashed,
		"1904":              edited(t, from1904, "xl/workbook.xml", "<sheets>", `<workbookPr date1904="true"/><sheets>`),
		"Strict dates":      edited(t, clean, firstPart, `><v>46084</v>`, ` t="d"><v>2026-03-03T00:00:00</v>`, `><v>46085</v>`, ` t="d"><v>2026-03-04</v>`),
		"rich text":         edited(t, clean, firstPart, acme, `<is><r><rPr><b/></rPr><t>&#65;_x0063_</t></r><!-- <t>x</t> --><r><t><![CDATA[me]]></t></r><rPh><t>アクメ</t></rPh></is>`),
		"a stray cell": edited(t, clean, firstPart, "</sheetData>",
			`<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData><controls><from><row>3</row></from></controls>`),
	} {
		t.Run(name, func(t *testing.T) {
			sheet := firstSheet(t, saved(t, zipped(t, parts)), xlsx.ReadOptions{})
			sameBook(t, sheet.Book, cleanBook())
			wantMessages(t, sheet.Warnings)
		})
	}
}

func TestZerosStoredForFormulasAreNotBelieved(t *testing.T) {
	book := with(4, "Late penalty", "=2480.75 is 0", "=E4-207.5 is 0", "=C3*600 is 0") + others
	parts := edited(t, book, "xl/workbook.xml", "</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`)
	sheet := firstSheet(t, saved(t, zipped(t, parts)), xlsx.ReadOptions{})
	sameBook(t, sheet.Book, cleanBook())
	wantMessages(t, sheet.Warnings, "batchplan has calculated it")
}

func TestExcelTablesAndStrikethrough(t *testing.T) {
	f, err := excelize.OpenFile(drawn(t, orderSheet+"3 | 2 | 1.25 | #2026-03-13 | 2480.75\n"+others))
	must(t, err)
	must(t, f.AddTable("Orders", &excelize.Table{Range: "A1:E5"}))
	data, err := f.WriteToBuffer()
	must(t, err)
	parts := unzipped(t, data.Bytes())
	parts["xl/tables/table1.xml"] = strings.Replace(parts["xl/tables/table1.xml"], " ref=", ` totalsRowCount="1" ref=`, 1)
	parts["xl/styles.xml"] = strings.Replace(drawParts(clean)["xl/styles.xml"], "<cellXfs><xf/>", `<fonts><font/><font><strike/></font></fonts><cellXfs><xf fontId="1"/>`, 1)
	sheet := firstSheet(t, saved(t, zipped(t, parts)), xlsx.ReadOptions{})
	sameBook(t, sheet.Book, cleanBook())
	wantMessages(t, sheet.Warnings, "rows 2 to 4 are struck through")
}

func unzipped(t *testing.T, data []byte) map[string]string {
	t.Helper()
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	parts := map[string]string{}
	for _, f := range z.File {
		r, err := f.Open()
		must(t, err)
		var content bytes.Buffer
		_, err = content.ReadFrom(r)
		must(t, err)
		parts[f.Name] = content.String()
	}
	return parts
}

func TestOtherFilesAreNamed(t *testing.T) {
	whole := zipped(t, drawParts(clean))
	const compound = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
	var huge bytes.Buffer
	z := zip.NewWriter(&huge)
	_, err := z.CreateRaw(&zip.FileHeader{Name: firstPart, UncompressedSize64: 3 << 30})
	must(t, err)
	must(t, z.Close())
	for want, data := range map[string][]byte{
		"is empty":                  {},
		"text file such as CSV":     []byte("\xEF\xBB\xBFOrder;Customer\r\n1;Acme\r\n"),
		"web page or XML":           []byte("<html><table>"),
		"old Excel 97-2003":         []byte(compound + "W\x00o\x00r\x00k\x00"),
		"encrypted":                 []byte(compound + strings.Join(strings.Split("EncryptedPackage", ""), "\x00") + "\x00"),
		"cut off":                   whole[:len(whole)/2],
		"not an Excel workbook":     {0, 1, 2, 3},
		"PDF":                       []byte("%PDF-1.7"),
		"unpacks to more than 2 GB": huge.Bytes(),
		".ods":                      zipped(t, map[string]string{"content.xml": "<a/>"}),
		"a zip file but not":        zipped(t, map[string]string{"book.txt": ""}),
		".xlsb":                     zipped(t, edited(t, clean, "_rels/.rels", "workbook.xml", "workbook.bin")),
	} {
		wantMessages(t, errorsOf(saved(t, data), xlsx.ReadOptions{}), want)
	}
	wantMessages(t, errorsOf(filepath.Join(t.TempDir(), "absent.xlsx"), xlsx.ReadOptions{}), "no such file")
	wantMessages(t, errorsOf(t.TempDir(), xlsx.ReadOptions{}), "a folder")
}

func TestDamageIsNeverHalfRead(t *testing.T) {
	damaged := func(parts map[string]string) {
		t.Helper()
		if got := errorsOf(saved(t, zipped(t, parts)), xlsx.ReadOptions{}); len(got) == 0 || !strings.Contains(got[0], "the file is damaged") {
			t.Errorf("got %q for\n%s", got, parts[firstPart])
		}
	}
	whole := drawParts(clean)
	for name, text := range whole {
		for size := 0; size < len(text) && name != "[Content_Types].xml"; size += 23 {
			parts := maps.Clone(whole)
			parts[name] = text[:size]
			damaged(parts)
		}
	}
	damaged(edited(t, clean, firstPart, `<c r="C2">`, `<c r="C2" t="s">`, "<v>1.5</v>", "<v>7</v>"))
	damaged(edited(t, clean, firstPart, "<v>2</v>", "<v>2"))
	damaged(edited(t, clean, firstPart, `r="C3"`, `r="C9"`))
	damaged(edited(t, clean, firstPart, `r="C3"`, `r="D3"`))
	damaged(edited(t, clean, firstPart, `r="C3"`, `r="ZZZZ3"`))
	delete(whole, firstPart)
	damaged(whole)
}

func TestAWrongChecksumIsDamage(t *testing.T) {
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	for name, text := range drawParts(clean) {
		w, err := z.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		must(t, err)
		_, err = w.Write([]byte(text))
		must(t, err)
	}
	must(t, z.Close())
	flipped := bytes.Replace(data.Bytes(), []byte("992.5"), []byte("892.5"), 1)
	wantMessages(t, errorsOf(saved(t, flipped), xlsx.ReadOptions{}), `sheet "Orders": the file is damaged … checksum`)
}

// None of these holds orders, but each must be read to its end.
func TestReadsRealWorkbooksThrough(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testtools.Shared(t, "workbooks"), "*.xls?"))
	must(t, err)
	for _, path := range paths {
		want := "there is no table of orders"
		if strings.Contains(path, "password-to-open") {
			want = "encrypted"
		}
		wantMessages(t, errorsOf(path, xlsx.ReadOptions{}), want)
	}
}

func FuzzReadSheet(f *testing.F) {
	f.Add(heads+rows, customerTable, "Start | #2026-03-02\nTime unit | h\nHolidays | 1.5.2026 - 3.5.2026\nWorking hours | 6-14, 22:00-06:00")
	f.Add("Start | 2.3.26\nJob | Client | Qty | Cycle time | UoM | Due date | Due time | Fine | | Name | Freight\n | | | s\n1 | a | 2 | 3 | s | 1/2/26 | 9:00 | 1,5 | | a | 1\nTotal\nmerge B4:B5", "", "Default setup time | 1")
	f.Fuzz(func(t *testing.T, orders, customers, settings string) {
		path := drawn(t, "== Orders\n"+orders+"\n== Customers\n"+customers+"\n== Settings\n"+settings)
		w, err := xlsx.Read(path, xlsx.ReadOptions{SkipBadRows: len(orders)%2 == 0})
		if err != nil {
			t.Skip()
		}
		for _, sheet := range w.Sheets {
			if (sheet.Book == nil) == (len(sheet.Errors) == 0) || sheet.Book != nil && (sheet.Book.Validate() != nil || len(sheet.Book.Orders) == 0) {
				t.Errorf("got %+v", sheet)
			}
		}
	})
}
