package tags

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

// escapes matches how Excel stores characters that XML cannot hold.
var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// Text returns the text before the tag as a cell shows it.
func (s *Scanner) Text() string {
	text := strings.ToValidUTF8(html.UnescapeString(string(s.Before())), "\uFFFD")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// RichText joins the runs of text up to the end of the named element, without
// their phonetic readings.
func (s *Scanner) RichText(element string) string {
	var runs strings.Builder
	phonetic := false
	for s.Next() && !s.Is(element) {
		switch {
		case s.Is("rPh"):
			phonetic = !s.closing
		case s.Is("t") && s.closing && !phonetic:
			runs.WriteString(s.Text())
		}
	}
	return runs.String()
}
