package grid

import (
	"encoding/xml"
	"slices"

	"batchplan/xlsx/internal/archive"
)

// builtinCode returns the code that a format id stands for (ECMA-376, part 1,
// 18.8.30). Excel shows the dates among them in the reader's own spelling.
func builtinCode(id int) string {
	switch {
	case id == 32, id == 33, isTimeOrDate(id):
		return "h:mm:ss"
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 74, id == 81:
		return "yyyy-mm-dd"
	}
	return builtinCodes[id]
}

// isTimeOrDate reports whether a format id is a time of day in Chinese and a
// date in Japanese and Korean. The file does not say which it means.
func isTimeOrDate(id int) bool {
	return id == 34 || id == 35 || id == 52 || id == 53 || id == 55 || id == 56
}

var builtinCodes = map[int]string{
	1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
	18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "yyyy-mm-dd hh:mm",
	37: "#,##0", 38: "#,##0", 39: "#,##0.00", 40: "#,##0.00", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 49: "@",
	// Thai
	59: "0", 60: "0.00", 61: "#,##0", 62: "#,##0.00", 67: "0%", 68: "0.00%", 69: "# ?/?", 70: "# ??/??",
	75: "h:mm", 76: "h:mm:ss", 77: "yyyy-mm-dd hh:mm", 78: "mm:ss", 79: "[h]:mm:ss", 80: "mm:ss.0",
}

type stylesXML struct {
	Formats list[struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}] `xml:"numFmts"`
	Fonts list[struct {
		Strike *struct {
			Value string `xml:"val,attr"`
		} `xml:"strike"`
	}] `xml:"fonts"`
	Cells list[struct {
		Format int  `xml:"numFmtId,attr"`
		Font   uint `xml:"fontId,attr"`
	}] `xml:"cellXfs"`
}

// list holds the entries of an element. Hancom Office wraps some of them in
// AlternateContent, where they count like any other.
type list[T any] []T

func (l *list[T]) UnmarshalXML(d *xml.Decoder, _ xml.StartElement) error {
	for {
		token, err := d.Token()
		if _, end := token.(xml.EndElement); end || err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok {
			if err := l.add(d, &start); err != nil {
				return err
			}
		}
	}
}

func (l *list[T]) add(d *xml.Decoder, start *xml.StartElement) error {
	if start.Name.Local != "AlternateContent" {
		*l = append(*l, *new(T))
		return d.DecodeElement(&(*l)[len(*l)-1], start)
	}
	var alternatives struct {
		Choice   []list[T]
		Fallback []list[T]
	}
	err := d.DecodeElement(&alternatives, start)
	if all := slices.Concat(alternatives.Fallback, alternatives.Choice); len(all) > 0 {
		*l = append(*l, all[0]...)
	}
	return err
}

// readStyles returns the styles by the index that cells give, at least one.
func readStyles(a *archive.Archive) ([]Style, error) {
	var sheet stylesXML
	parts, err := a.Related(a.WorkbookPart, "styles")
	if err == nil && len(parts) > 0 && a.File(parts[0]) != nil {
		err = archive.Decode(a, parts[0], &sheet)
	}
	if err != nil {
		return nil, err
	}
	formats := map[int]Style{}
	for _, f := range sheet.Formats {
		formats[f.ID] = parseFormat(f.Code)
	}
	styles := make([]Style, max(1, len(sheet.Cells)))
	for i, xf := range sheet.Cells {
		if _, ok := formats[xf.Format]; !ok {
			builtin := parseFormat(builtinCode(xf.Format))
			builtin.orDate = isTimeOrDate(xf.Format)
			formats[xf.Format] = builtin
		}
		styles[i] = formats[xf.Format]
		if xf.Font < uint(len(sheet.Fonts)) {
			strike := sheet.Fonts[xf.Font].Strike
			styles[i].Struck = strike != nil && strike.Value != "0" && strike.Value != "false"
		}
	}
	for i := range styles {
		styles[i].from1904 = a.Date1904
	}
	return styles, nil
}
