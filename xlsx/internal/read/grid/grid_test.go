package grid

import (
	"slices"
	"strings"
	"testing"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

func TestFormats(t *testing.T) {
	for want, codes := range map[Format][]string{
		Plain:    {"", "General", "@", "0.00E+00", `0.0 "h"`, `0\ \d\a\y\s`, `[Red]#,##0.00_);\(0\)`, `[$CHF-807] 0`, `General" min"`, `_-* #,##0\ [$€-407]_-`, `0"%"`},
		Percent:  {"0%", "0.00%;-0%"},
		Date:     {"m/d/yy", "DD.MM.YYYY", "[$-F800]dddd", "mmm", `yyyy"年"m"月"d"日";@`, builtinCode(14), builtinCode(31)},
		DateTime: {"d/m/yy h:mm", `yyyy\-mm\-dd\Thh:mm:ss`, builtinCode(22)},
		Clock:    {"h:mm", "[$-409]h:mm AM/PM", "mm:ss.0", builtinCode(20), builtinCode(32)},
		Elapsed:  {"[h]:mm", "[HH]:MM:SS", `[m] "min"`, builtinCode(46)},
	} {
		for _, code := range codes {
			if got := parseFormat(code).Format; got != want {
				t.Errorf("%q: got %d, want %d", code, got, want)
			}
		}
	}
}

func TestSums(t *testing.T) {
	for formula, want := range map[string]bool{ // in C10
		"SUM(C2:C9)": true, "SUBTOTAL(109,Orders[Hours])": true, "+sum($C$11:$C$99)": true,
		"SUM(A10:B10)": false, "SUM(D2:D9)": false, "SUM(Steps!C2:C9)": false, "SUM(C2:C9)*2": false, "SUM(Orders[[#This Row],[Cut]:[Bend]])": false,
	} {
		if got := sumsColumn([]byte(formula), 10, 3); got != want {
			t.Errorf("%s: got %t", formula, got)
		}
	}
}

func FuzzLoadingNeverPanics(f *testing.F) {
	f.Add(`<worksheet><sheetData><row r="1"><c r="A1" t="s"><f si="0">SUM(A2:A3)</f><v>0</v></c><c t="d"><v>12:00:00</v></c></row></sheetData><mergeCell ref="A1:B2"/></worksheet>`)
	f.Fuzz(func(t *testing.T, text string) {
		l := loader{sheet: &Sheet{book: &Book{archive: &archive.Archive{}, styles: []Style{{}}, texts: []string{"a"}}, merges: map[int][]area{}}}
		err := l.read(tags.NewScanner(strings.NewReader(text)))
		if err == nil && !slices.IsSortedFunc(l.sheet.Rows, func(a, b Row) int { return a.Number - b.Number }) {
			t.Errorf("the rows are out of order: %v", l.sheet.Rows)
		}
	})
}
