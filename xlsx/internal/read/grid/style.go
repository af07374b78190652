package grid

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"batchplan/xlsx/internal/archive"
)

// Format tells what a number format makes of a number.
type Format uint8

// The kinds of number format.
const (
	Plain    Format = iota
	Percent         // 15%
	Date            // 2026-03-02
	DateTime        // 2026-03-02 10:30
	Clock           // 10:30, which starts again after 24 hours
	Elapsed         // 36:00
)

// Style is what a cell's formatting says about its value.
type Style struct {
	Code   string // the number format; empty for General
	Format Format
	Label  string // the words or signs around a plain number, such as "min" or "€"
	Struck bool   // struck through

	digits   string // the pattern of a format such as "PO-"0000, with NUL for each digit
	from1904 bool
}

var general Style

// IsDate reports whether the style shows a day.
func (s *Style) IsDate() bool { return s.Format == Date || s.Format == DateTime }

// IsDuration reports whether the style shows hours, minutes or seconds alone.
func (s *Style) IsDuration() bool { return s.Format == Clock || s.Format == Elapsed }

// builtinCode returns the code that a format id stands for. Excel shows the
// dates among them in the reader's own spelling.
func builtinCode(id int) string {
	switch {
	case id == 32, id == 33, id == 34, id == 35, id == 55, id == 56, id == 75, id == 76: // East Asian and Thai
		return "h:mm:ss"
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 74, id == 81:
		return "yyyy-mm-dd"
	}
	return builtinCodes[id]
}

var builtinCodes = map[int]string{
	1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
	18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "yyyy-mm-dd hh:mm",
	37: "#,##0", 38: "#,##0", 39: "#,##0.00", 40: "#,##0.00", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 49: "@",
}

type stylesXML struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Fonts []struct {
		Strike *struct {
			Value string `xml:"val,attr"`
		} `xml:"strike"`
	} `xml:"fonts>font"`
	Cells []struct {
		Format int  `xml:"numFmtId,attr"`
		Font   uint `xml:"fontId,attr"`
	} `xml:"cellXfs>xf"`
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
			formats[xf.Format] = parseFormat(builtinCode(xf.Format))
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

// formatToken splits a number format into quoted text, brackets, escapes,
// padding, General and single characters.
var formatToken = regexp.MustCompile(`(?is)"[^"]*"?|\[[^\]]*\]?|[\\_*].|general|standard|am/pm|a/p|e[+-]|.`)

// parseFormat reads the first section of a format, which is for positive numbers.
func parseFormat(code string) Style {
	if code == "" || strings.EqualFold(code, "general") {
		return Style{}
	}
	var label, digits, signs string
	for _, token := range formatToken.FindAllString(code, -1) {
		if token == ";" {
			break
		}
		literal, sign := readToken(token)
		label, digits, signs = label+literal, digits+literal, signs+sign
		if sign == "0" {
			digits += "\x00"
		}
	}
	style := Style{Code: code}
	clock := strings.ContainsAny(signs, "hs")
	switch {
	case strings.Contains(signs, "["):
		style.Format = Elapsed
	case strings.ContainsAny(signs, "dy") && clock:
		style.Format = DateTime
	case clock:
		style.Format = Clock
	case strings.ContainsAny(signs, "dym") && !strings.ContainsAny(signs, "0#"):
		style.Format = Date
	case strings.Contains(signs, "%"):
		style.Format = Percent
	default:
		style.Label = strings.Trim(label, " \u00a0()-+")
		if signs != "" && strings.Trim(signs, "0") == "" {
			style.digits = digits
		}
	}
	return style
}

// readToken returns the text that a token shows as it stands, or else the
// sign by which it shows the number.
func readToken(token string) (literal, sign string) {
	lower := strings.ToLower(token)
	switch {
	case token[0] == '"':
		return strings.Trim(token, `"`), ""
	case token[0] == '\\':
		return token[1:], ""
	case strings.HasPrefix(token, "[$"): // a currency and a locale: [$€-407]
		currency, _, _ := strings.Cut(strings.TrimSuffix(token[2:], "]"), "-")
		return currency, ""
	case token[0] == '[' && strings.Trim(lower, "[hms]") == "":
		return "", "["
	case token[0] == '[', token[0] == '_', token[0] == '*':
		return "", ""
	case len(token) == 1 && strings.ContainsAny(lower, "0#?.,%@dymhs"):
		return "", lower
	case len(token) > 1 && token[0] < 0x80:
		return "", "#"
	}
	return token, ""
}

const secondsPerDay = 24 * 60 * 60

func (s *Style) time(days float64) (time.Time, bool) {
	year, month, day := 1899, time.December, 30
	if s.from1904 {
		year, month, day = 1904, time.January, 1
	} else if days < 60 { // Excel counts a 29 February 1900
		day++
	}
	if days < 0 || days > 3e6 {
		return time.Time{}, false
	}
	t := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	seconds := int64(math.Round(days * secondsPerDay))
	if seconds%secondsPerDay == 0 && float64(seconds)-days*secondsPerDay > 0.0005 {
		seconds-- // 23:59:59.999 is how databases end a day, and is no error of the float
	}
	t = time.Unix(t.Unix()+seconds, 0).UTC()
	return t, t.Year() <= 9999
}

// days is the inverse of time, for any date since March 1900.
func (s *Style) days(t time.Time) float64 {
	const day0 = 61
	t0, _ := s.time(day0)
	return day0 + (float64(t.Unix()-t0.Unix())+float64(t.Nanosecond())/1e9)/secondsPerDay
}

func (s *Style) show(n float64) string {
	t, ok := s.time(n)
	switch {
	case ok && s.IsDate() && n == math.Trunc(n):
		return t.Format(time.DateOnly)
	case ok && s.IsDate():
		return strings.TrimSuffix(t.Format(time.DateTime), ":00")
	case ok && s.IsDuration():
		seconds := int64(math.Round(n * secondsPerDay))
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
	case s.Format == Percent:
		return showNumber(n*100) + "%"
	case s.digits != "" && n >= 0 && n < 1e15 && n == math.Trunc(n):
		return fillDigits(s.digits, showNumber(n))
	}
	return showNumber(n)
}

// showNumber keeps the 15 digits that Excel keeps.
func showNumber(n float64) string {
	if math.Abs(n) >= 1e21 {
		return strconv.FormatFloat(n, 'g', -1, 64)
	}
	if n != math.Trunc(n) {
		n, _ = strconv.ParseFloat(strconv.FormatFloat(n, 'g', 15, 64), 64)
	}
	return strconv.FormatFloat(n, 'f', -1, 64)
}

// fillDigits puts digits into the places of a pattern. The first place takes
// all that the others have no room for.
func fillDigits(pattern, digits string) string {
	places := strings.Count(pattern, "\x00")
	digits = strings.Repeat("0", max(0, places-len(digits))) + digits
	for ; places > 0; places-- {
		take := len(digits) - places + 1
		pattern, digits = strings.Replace(pattern, "\x00", digits[:take], 1), digits[take:]
	}
	return strings.TrimSpace(pattern)
}
