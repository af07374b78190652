package grid

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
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
	orDate   bool // a time of day in some languages and a date in others
}

var general Style

// IsDate reports whether the style shows a day.
func (s *Style) IsDate() bool { return s.Format == Date || s.Format == DateTime }

// IsDuration reports whether the style shows hours, minutes or seconds alone.
func (s *Style) IsDuration() bool { return s.Format == Clock || s.Format == Elapsed }

// dated returns the style with a date's format in place of its own.
func (s *Style) dated(timed bool) *Style {
	dated := Style{Code: "yyyy-mm-dd", Format: Date, Struck: s.Struck, from1904: s.from1904}
	if timed {
		dated.Code, dated.Format = "yyyy-mm-dd hh:mm", DateTime
	}
	return &dated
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
