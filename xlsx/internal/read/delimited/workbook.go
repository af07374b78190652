package delimited

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/rivo/uniseg"

	"batchplan/xlsx/internal/read/grid"
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	mainSpace   = `http://schemas.openxmlformats.org/spreadsheetml/2006/main`
	linkSpace   = `http://schemas.openxmlformats.org/officeDocument/2006/relationships`
	openLinks   = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	typeStem    = `application/vnd.openxmlformats-officedocument.spreadsheetml.`
)

// fixedParts are the same for every text. Style 1 is text, and style 2 bold text.
var fixedParts = [][2]string{
	{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + typeStem + `sheet.main+xml"/>` +
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="` + typeStem + `worksheet+xml"/>` +
		`<Override PartName="/xl/styles.xml" ContentType="` + typeStem + `styles+xml"/></Types>`},
	{"_rels/.rels", openLinks + `<Relationship Id="rId1" Type="` + linkSpace + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
	{"xl/_rels/workbook.xml.rels", openLinks + `<Relationship Id="rId1" Type="` + linkSpace + `/worksheet" Target="worksheets/sheet1.xml"/>` +
		`<Relationship Id="rId2" Type="` + linkSpace + `/styles" Target="styles.xml"/></Relationships>`},
	{"xl/styles.xml", `<styleSheet xmlns="` + mainSpace + `"><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
		`<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		`<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`},
}

// SheetName is that of a text's one sheet. It does not follow the file's name,
// so that next week's export finds this week's plan.
const SheetName = "Orders"

// Workbook returns an .xlsx file with the rows as its one sheet. The same text gives the same bytes.
func (f *File) Workbook() ([]byte, error) {
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	z.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	workbook := [2]string{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + linkSpace + `"><bookViews><workbookView/></bookViews>` +
		`<sheets><sheet name="` + SheetName + `" sheetId="1" r:id="rId1"/></sheets></workbook>`}
	for _, part := range append([][2]string{workbook}, fixedParts...) {
		w, err := z.Create(part[0])
		if err == nil {
			_, err = io.WriteString(w, declaration+part[1])
		}
		if err != nil {
			return nil, err
		}
	}
	w, err := z.Create("xl/worksheets/sheet1.xml")
	if err == nil {
		err = f.writeSheet(bufio.NewWriter(w))
	}
	if err == nil {
		err = z.Close()
	}
	return data.Bytes(), err
}

// writeSheet leaves its errors to Flush, which returns the first.
func (f *File) writeSheet(w *bufio.Writer) error {
	widths := f.widths()
	all := "A1:" + grid.Reference(len(f.Rows), len(widths))
	fmt.Fprintf(w, `%s<worksheet xmlns="%s"><dimension ref="%s"/><cols>`, declaration, mainSpace, all)
	for i, width := range widths {
		fmt.Fprintf(w, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
	}
	fmt.Fprint(w, `</cols><sheetData>`)
	for i, row := range f.Rows {
		style := 1
		if i == f.headerRow {
			style = 2
		}
		fmt.Fprintf(w, `<row r="%d">`, i+1)
		for j, cell := range row {
			if cell != "" {
				fmt.Fprintf(w, `<c r="%s" s="%d" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`, grid.Reference(i+1, j+1), style, escaped(cell))
			}
		}
		fmt.Fprint(w, `</row>`)
	}
	fmt.Fprintf(w, `</sheetData><ignoredErrors><ignoredError sqref="%s" numberStoredAsText="1"/></ignoredErrors></worksheet>`, all)
	return w.Flush()
}

// widths returns a width for each column that shows its header and its first cells.
func (f *File) widths() []int {
	const least, most, margin, measuredRows = 8, 50, 3, 200
	var widths []int
	for i, row := range f.Rows {
		for len(widths) < len(row) {
			widths = append(widths, least)
		}
		for j := 0; j < len(row) && i >= f.headerRow && i < f.headerRow+measuredRows; j++ {
			widths[j] = max(widths[j], min(most, uniseg.StringWidth(row[j])+margin))
		}
	}
	return widths
}

// unwritable matches what XML cannot hold, and text that looks like Excel's spelling of that.
var unwritable = regexp.MustCompile(`[&<>\x00-\x08\x0B-\x1F\x{FFFE}\x{FFFF}]|_x[0-9A-Fa-f]{4}`)

func escaped(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r >= 0xFFFE || r == '&' || r == '<' || r == '>' || r == '_' }) {
		return cell
	}
	return unwritable.ReplaceAllStringFunc(cell, func(found string) string {
		switch first := []rune(found)[0]; first {
		case '&', '<', '>':
			return fmt.Sprintf("&#%d;", first)
		case '_':
			return "_x005F_" + found[1:]
		default:
			return fmt.Sprintf("_x%04X_", first)
		}
	})
}
