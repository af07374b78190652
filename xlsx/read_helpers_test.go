package xlsx_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx"
	"batchplan/xlsx/internal/read/grid"
)

// A test workbook is drawn as text. "== Name" begins a sheet, "== Name hidden"
// a hidden one. Each line is a row with "|" between its cells, hidden if it
// begins with "~", and "merge A1:B1" merges cells. A cell is
//
//	12.5              a number, if it can be one, and else text
//	'12.5             text
//	#2026-03-02       a date; with " 14:00" a date and time
//	0.0625 as h:mm    a number or a date in a format
//	=B2*2 is 4        a formula, with or without its stored result
//	#N/A, TRUE        an error value, a boolean
type drawing struct {
	formats []string
	parts   map[string]string
}

const mainSpace = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`

func drawParts(text string) map[string]string {
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	const rels = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">%s</Relationships>`
	d := drawing{parts: map[string]string{}}
	var tabs, links, formats, styles strings.Builder
	for i, sheet := range strings.Split("\n"+text, "\n== ")[1:] {
		title, rows, _ := strings.Cut(sheet, "\n")
		name, hidden := strings.CutSuffix(title, " hidden")
		state := map[bool]string{true: "hidden", false: "visible"}[hidden]
		fmt.Fprintf(&tabs, `<sheet name="%s" sheetId="%d" state="%s" r:id="s%[2]d"/>`, name, i+1, state)
		fmt.Fprintf(&links, `<Relationship Id="s%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, office)
		d.parts[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] = d.sheet(rows)
	}
	for i, code := range d.formats {
		fmt.Fprintf(&formats, `<numFmt numFmtId="%d" formatCode="%s"/>`, 164+i, html.EscapeString(code))
		fmt.Fprintf(&styles, `<xf numFmtId="%d"/>`, 164+i)
	}
	d.parts["[Content_Types].xml"] = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`
	d.parts["_rels/.rels"] = fmt.Sprintf(rels, `<Relationship Id="w" Type="`+office+`/officeDocument" Target="xl/workbook.xml"/>`)
	d.parts["xl/_rels/workbook.xml.rels"] = fmt.Sprintf(rels, links.String()+`<Relationship Id="f" Type="`+office+`/styles" Target="styles.xml"/>`)
	d.parts["xl/workbook.xml"] = `<workbook ` + mainSpace + ` xmlns:r="` + office + `"><sheets>` + tabs.String() + `</sheets></workbook>`
	d.parts["xl/styles.xml"] = `<styleSheet ` + mainSpace + `><numFmts>` + formats.String() + `</numFmts><cellXfs><xf/>` + styles.String() + `</cellXfs></styleSheet>`
	return d.parts
}

func (d *drawing) sheet(text string) string {
	var rows, merges strings.Builder
	for i, line := range strings.Split(text, "\n") {
		if cells, ok := strings.CutPrefix(line, "merge "); ok {
			fmt.Fprintf(&merges, `<mergeCell ref="%s"/>`, cells)
			continue
		}
		line, hidden := strings.CutPrefix(line, "~")
		fmt.Fprintf(&rows, `<row r="%d" hidden="%t">`, i+1, hidden)
		for j, cell := range strings.Split(line, "|") {
			if cell = strings.Trim(cell, " "); cell != "" {
				fmt.Fprintf(&rows, `<c r="%s"%s</c>`, grid.Reference(i+1, j+1), d.cell(cell))
			}
		}
		rows.WriteString("</row>")
	}
	return `<worksheet ` + mainSpace + `><sheetData>` + rows.String() + `</sheetData><mergeCells>` + merges.String() + `</mergeCells></worksheet>`
}

func (d *drawing) cell(text string) string {
	text, format, _ := strings.Cut(text, " as ")
	formula := ""
	if f, ok := strings.CutPrefix(text, "="); ok {
		f, text, _ = strings.Cut(f, " is ")
		formula = "<f>" + html.EscapeString(f) + "</f>"
	}
	for layout, code := range map[string]string{"#2006-01-02": "dd/mm/yyyy", "#2006-01-02 15:04": "dd/mm/yyyy hh:mm"} {
		if t, err := time.Parse(layout, text); err == nil {
			if text = fmt.Sprint(25569 + float64(t.Unix())/86400); format == "" {
				format = code
			}
		}
	}
	style := ""
	if format != "" {
		if !slices.Contains(d.formats, format) {
			d.formats = append(d.formats, format)
		}
		style = fmt.Sprintf(` s="%d"`, 1+slices.Index(d.formats, format))
	}
	_, err := strconv.ParseFloat(text, 64)
	escaped := html.EscapeString(strings.ReplaceAll(strings.TrimPrefix(text, "'"), `\n`, "\n"))
	switch {
	case text == "":
		return style + ">" + formula
	case err == nil:
		return style + ">" + formula + "<v>" + text + "</v>"
	case text == "TRUE" || text == "FALSE":
		return style + ` t="b"><v>` + map[string]string{"TRUE": "1", "FALSE": "0"}[text] + "</v>"
	case text[0] == '#' && len(text) > 1:
		return style + ` t="e">` + formula + "<v>" + text + "</v>"
	case formula != "":
		return style + ` t="str">` + formula + "<v>" + escaped + "</v>"
	}
	return style + ` t="inlineStr"><is><t xml:space="preserve">` + escaped + "</t></is>"
}

func zipped(tb testing.TB, parts map[string]string) []byte {
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	for name, content := range parts {
		w, err := z.Create(name)
		must(tb, err)
		_, err = w.Write([]byte(content))
		must(tb, err)
	}
	must(tb, z.Close())
	return data.Bytes()
}

func saved(tb testing.TB, data []byte) string {
	path := filepath.Join(tb.TempDir(), "book.xlsx")
	must(tb, os.WriteFile(path, data, 0o600))
	return path
}

func drawn(tb testing.TB, text string) string { return saved(tb, zipped(tb, drawParts(text))) }

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// firstSheet reads a workbook whose first order sheet is good.
func firstSheet(tb testing.TB, path string, opt xlsx.ReadOptions) xlsx.Sheet {
	tb.Helper()
	w, err := xlsx.Read(path, opt)
	must(tb, err)
	sheet := w.Sheets[0]
	if sheet.Book == nil {
		tb.Fatalf("errors:\n%s", strings.Join(sheet.Errors, "\n"))
	}
	sheet.Warnings = append(sheet.Warnings, w.Warnings...)
	return sheet
}

// errorsOf returns all the errors of a workbook.
func errorsOf(path string, opt xlsx.ReadOptions) []string {
	w, err := xlsx.Read(path, opt)
	if err != nil {
		return strings.Split(err.Error(), "\n")
	}
	var all []string
	for _, sheet := range w.Sheets {
		all = append(all, sheet.Errors...)
	}
	return all
}

// wantMessages checks that there is one message for each wanted text, in which
// " … " stands for anything.
func wantMessages(tb testing.TB, got []string, want ...string) {
	tb.Helper()
	ok := len(got) == len(want)
	for i := 0; ok && i < len(want); i++ {
		rest := got[i]
		for part := range strings.SplitSeq(want[i], " … ") {
			if _, rest, ok = strings.Cut(rest, part); !ok {
				break
			}
		}
	}
	if !ok {
		tb.Errorf("got messages:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// sameBook compares all that shapes a plan: the unit and currency are only for show.
func sameBook(tb testing.TB, got, want *planner.OrderBook) {
	tb.Helper()
	if !reflect.DeepEqual(got.Orders, want.Orders) || !reflect.DeepEqual(got.Customers, want.Customers) || !reflect.DeepEqual(got.Calendar, want.Calendar) {
		tb.Errorf("got\n%v\n%v\n%v\nwant\n%v\n%v\n%v", got.Orders, got.Customers, got.Calendar, want.Orders, want.Customers, want.Calendar)
	}
}

// The clean book, which every other form of it must equal.
const (
	heads = "Order | Customer | Processing time | Due | Late penalty\n"
	row1  = "A1 | Acme | 1.5 | #2026-03-03 | 2480.75\n"
	row2  = "A2 | Bölk | 2 | #2026-03-04 | 992.5\n"
	row3  = "A3 | Acme | 0.25 | #2026-03-13 | 1200\n"
	rows  = row1 + row2 + row3

	orderSheet    = "== Orders\n" + heads + rows
	customerRows  = "Acme | 0.5 | 80\nBölk | 0.25 | 120.5\n"
	customerTable = "Customer | Setup time | Delivery cost\n" + customerRows
	customerSheet = "== Customers\n" + customerTable
	startOnly     = "== Settings\nStart | #2026-03-02\n"
	settingsSheet = startOnly + "Time unit | hours\n"
	others        = customerSheet + settingsSheet
	clean         = orderSheet + others
)

func march(day, hour int) time.Time { return time.Date(2026, time.March, day, hour, 0, 0, 0, time.UTC) }

func cleanBook() *planner.OrderBook {
	on := func(day int) planner.Due { return planner.Due{Kind: planner.DueOn, Date: march(day, 0)} }
	return &planner.OrderBook{
		Customers: []planner.Customer{
			{Name: "Acme", SetupTime: 30 * planner.Minute, DeliveryCost: 80_000_000},
			{Name: "Bölk", SetupTime: 15 * planner.Minute, DeliveryCost: 120_500_000},
		},
		Orders: []planner.Order{
			{ID: "A1", Customer: 0, ProcessingTime: 90 * planner.Minute, Due: on(3), LatePenalty: 2480_750_000},
			{ID: "A2", Customer: 1, ProcessingTime: 2 * planner.Hour, Due: on(4), LatePenalty: 992_500_000},
			{ID: "A3", Customer: 0, ProcessingTime: 15 * planner.Minute, Due: on(13), LatePenalty: 1200_000_000},
		},
		Calendar: &planner.Calendar{
			Start:       march(2, 8),
			WorkingDays: []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday},
			Shifts:      []planner.Shift{{From: 8 * time.Hour, To: 16 * time.Hour}},
		},
	}
}

// with returns the clean order sheet with the cells of one column, counted from
// 0 and header first, replaced. Column 5 is a new one.
func with(column int, cells ...string) string {
	lines := strings.Split(heads+rows, "\n")
	for i, cell := range cells {
		row := append(strings.Split(lines[i], "|"), "")
		row[column] = cell
		lines[i] = strings.Join(row, "|")
	}
	return "== Orders\n" + strings.Join(lines, "\n")
}

// headed returns the clean order sheet under other headers.
func headed(headers string) string { return "== Orders\n" + headers + "\n" + rows }

// around returns the clean order sheet with rows above its headers, after its
// first order and below its last.
func around(above, within, below string) string {
	return "== Orders\n" + above + heads + row1 + within + row2 + row3 + below
}

// form is a way to keep the clean book, and the warnings that it gives.
type form struct {
	name, book string
	warnings   []string
	opt        xlsx.ReadOptions
}

func checkForms(t *testing.T, forms []form) {
	for _, f := range forms {
		t.Run(f.name, func(t *testing.T) {
			sheet := firstSheet(t, drawn(t, f.book), f.opt)
			sameBook(t, sheet.Book, cleanBook())
			wantMessages(t, sheet.Warnings, f.warnings...)
		})
	}
}
