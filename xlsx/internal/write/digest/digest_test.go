package digest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"batchplan/xlsx/internal/archive"
)

// The cell styles are: plain, yellow, pale yellow, green, the theme's pale blue, that blue spelled out, struck, and white.
const styles = `<styleSheet><fonts><font><color theme="1"/></font><font><b val="false"/><strike/></font></fonts><fills><fill/>` +
	`<fill><patternFill patternType="solid"><fgColor rgb="FFFFFF00"/></patternFill></fill>` +
	`<fill><patternFill patternType="solid"><fgColor indexed="43"/></patternFill></fill>` +
	`<fill><patternFill patternType="solid"><fgColor rgb="FF00B050"/></patternFill></fill>` +
	`<fill><patternFill patternType="solid"><fgColor theme="4" tint="0.7999"/></patternFill></fill>` +
	`<fill><patternFill patternType="solid"><fgColor rgb="FFDAE3F3"/></patternFill></fill>` +
	`<fill><patternFill patternType="solid"><fgColor theme="0"/></patternFill></fill></fills>` +
	`<cellXfs><xf/><xf fillId="1"/><xf fillId="2"/><xf fillId="3"/><xf fillId="4"/><xf fillId="5"/><xf fontId="1"/><xf fillId="6"/></cellXfs></styleSheet>`

func archiveOf(t *testing.T, rows string) *archive.Archive {
	t.Helper()
	links := ""
	for _, kind := range []string{"worksheet", "styles", "theme", "sharedStrings"} {
		links += fmt.Sprintf(`<Relationship Id="%s" Type="/%[1]s" Target="%[1]s.xml"/>`, kind)
	}
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="Orders" id="worksheet"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": "<Relationships>" + links + "</Relationships>",
		"xl/worksheet.xml":           "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"xl/styles.xml":              styles,
		"xl/sharedStrings.xml":       `<sst><si><t>Acme</t></si><si><t>two_x000A_lines</t></si></sst>`,
		"xl/theme.xml": `<theme><clrScheme><sysClr lastClr="000000"/><sysClr lastClr="FFFFFF"/>` +
			`<srgbClr val="44546A"/><srgbClr val="E7E6E6"/><srgbClr val="4472C4"/></clrScheme></theme>`,
	} {
		w, _ := z.Create(name)
		_, _ = w.Write([]byte(content))
	}
	_ = z.Close()
	a, err := archive.Open(data.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func bookOf(t *testing.T, rows string) *Book {
	t.Helper()
	b, err := Open(t.Context(), archiveOf(t, rows))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestOnlyEditsChangeTheDigest(t *testing.T) {
	sum := func(cells string) string {
		sum, err := bookOf(t, `<row r="1">`+cells+`</row>`).Sheets(t.Context(), func(string) bool { return false })
		if err != nil {
			t.Fatal(err)
		}
		return sum
	}
	styled := func(style int) string { return fmt.Sprintf(`<c s="%d"><v>1</v></c>`, style) }
	for _, c := range []struct {
		what, a, b string
		same       bool
	}{
		{"shared and inline text", `<c t="s"><v>0</v></c>`, `<c r="A1" t="inlineStr"><is><r><t>Ac</t></r><r><t>me</t></r><rPh><t>x</t></rPh></is></c>`, true},
		{"last digits", `<c><v>1.1000000000000001</v></c>`, `<c t="n"><v>1.1</v></c><c s="3"/>`, true},
		{"rounded twice", `<c><v>1.2345678901349997</v></c>`, `<c><v>1.234567890135</v></c>`, true},
		{"yes as a formula", `<c t="b"><v>1</v></c>`, `<c t="b"><f>TRUE()</f><v>1</v></c>`, true},
		{"another day", `<c><f>TODAY()</f><v>1</v></c>`, `<c><f>TODAY()</f><v>2</v></c>`, true},
		{"filled formula", `<c><f t="shared" si="0">LOG10(A2)*$C$1&amp;"B2"</f></c><c><f t="shared" si="0"/></c>`,
			`<c><f>LOG10(A2) * $C$1&amp;"B2"</f></c><c><f>LOG10(B2)*$C$1&amp;"B2"</f></c>`, true},
		{"spilled results", `<c><f t="array" ref="A1:B2">SORT(C1:D2)</f><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></c>`,
			`<c><f t="array" ref="A1:B1">SORT(C1:D2)</f><v>1</v></c><c t="e"><v>#NAME?</v></c>`, true},
		{"a date spelled out", `<c t="d"><v>2026-03-02T12:00:00</v></c>`, `<c><v>46083.5</v></c>`, true},
		{"an escaped line end", `<c t="s"><v>1</v></c>`, `<c t="inlineStr"><is><t>two&#10;lines</t></is></c>`, true},
		{"a tint spelled out", styled(4), styled(5), true},
		{"a shade of the same hue", styled(1), styled(2), true},
		{"white", styled(0), styled(7), true},

		{"a minute later", `<c><v>46083.5</v></c>`, `<c><v>46083.5007</v></c>`, false},
		{"moved", `<c r="A1"><v>1</v></c>`, `<c r="B1"><v>1</v></c>`, false},
		{"other reference", `<c><f>A2</f><v>1</v></c>`, `<c><f>A3</f><v>1</v></c>`, false},
		{"other text", `<c t="s"><v>0</v></c>`, `<c t="inlineStr"><is><t>Acne</t></is></c>`, false},
		{"beside a spill", `<c><f t="array" ref="A1:A2">C1:C2</f></c><c><v>2</v></c>`, `<c><f t="array" ref="A1:A2">C1:C2</f></c>`, false},
		{"highlighted", styled(0), styled(4), false},
		{"yellow turned green", styled(1), styled(3), false},
		{"struck", styled(0), styled(6), false},
		{"struck in part", `<c t="s"><v>0</v></c>`, `<c t="inlineStr"><is><r><t>Ac</t></r><r><rPr><strike/></rPr><t>me</t></r></is></c>`, false},
	} {
		if same := sum(c.a) == sum(c.b); same != c.same {
			t.Errorf("%s: the digests are the same: %v", c.what, same)
		}
	}
}

func TestResultMayBeSorted(t *testing.T) {
	sum := func(rows string) string {
		b := bookOf(t, rows)
		sum, err := b.Result(t.Context(), b.archive.Sheets[0], func([]Cell) {})
		if err != nil {
			t.Fatal(err)
		}
		return sum
	}
	row := func(style, a, b int) string {
		return fmt.Sprintf(`<row><c s="%d"><v>%d</v></c><c><v>%d</v></c></row>`, style, a, b)
	}
	if sum(`<row><c><v>0.4166666667</v></c><c><v>1.0000000001</v></c></row>`) != sum(`<row><c><v>0.416666666666667</v></c><c><v>1</v></c></row>`) {
		t.Error("rounding a time to the millisecond is an edit")
	}
	written := sum(row(1, 1, 2) + row(0, 3, 4))
	for rows, same := range map[string]bool{
		row(0, 3, 4) + row(1, 1, 2):                           true,
		row(1, 3, 4) + "<row/>" + row(0, 1, 2):                true,
		row(1, 3, 2) + row(0, 1, 4):                           false,
		row(1, 1, 2):                                          false,
		row(1, 1, 2) + row(1, 3, 4):                           false,
		row(1, 1, 2) + row(0, 3, 4) + `<row><c s="3"/></row>`: false,
	} {
		if got := sum(rows) == written; got != same {
			t.Errorf("%s: the digest is the same: %v", rows, got)
		}
	}
}

// Format 1 found the cells in a formula with this expression, and its digests must stay as they are.
var cellReference = regexp.MustCompile(`"[^"]*"|'[^']*'|(\$?)\b([A-Z]{1,3})(\$?)(\d{1,7})\b[!(]?`)

func relativeByExpression(formula string, column, row int) string {
	return spelling.Replace(cellReference.ReplaceAllStringFunc(strings.ToUpper(formula), func(reference string) string {
		m := cellReference.FindStringSubmatch(reference)
		x, err := excelize.ColumnNameToNumber(m[2])
		if err != nil || !strings.HasSuffix(reference, m[4]) {
			return reference
		}
		y, _ := strconv.Atoi(m[4])
		if m[1] == "" {
			x -= column
		}
		if m[3] == "" {
			y -= row
		}
		return fmt.Sprintf("[%s%d,%s%d]", m[1], x, m[3], y)
	}))
}

func TestRelativeAgreesWithTheExpression(t *testing.T) {
	pieces := strings.Split(`A|b|XFD|ZZ|$|$|1|20|1048576|!|(|)|"|'| |_xlfn.|TRUE()|:|+|é|.`, "|")
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		formula := ""
		for range random.IntN(9) {
			formula += pieces[random.IntN(len(pieces))]
		}
		if got, want := string(relative(nil, formula, 3, 7)), relativeByExpression(formula, 3, 7); got != want {
			t.Fatalf("%s: got %s, want %s", formula, got, want)
		}
	}
}

// Digests are made on goroutines of their own, where a panic would end the whole run.
func FuzzAnySheetHasADigest(f *testing.F) {
	f.Add(`<row r="1" s="9"><c r="A1" s="3" t="s"><v>7</v></c><c t="d"><v>T1</v></c><c><f t="array" ref="A:" si="0">$A$1&amp;"</f></c></row>`)
	f.Add(`<c t="inlineStr"><is><r><rPr><color theme="4" tint="NaN"/><color rgb="zzzzzz" tint="9"/></rPr><t>x</t></r></is></c>`)
	f.Fuzz(func(t *testing.T, rows string) {
		b := bookOf(t, rows)
		if sum, err := b.Sheets(t.Context(), func(string) bool { return false }); err != nil || len(sum) != 16 {
			t.Errorf("got %q, %v", sum, err)
		}
	})
}
