package splice

import (
	"regexp"
	"strings"
)

// span is the sheets that a reference in a formula names: one, or all from first to last.
type span struct {
	first, last string
	external    bool // they are in another workbook
}

const sheetName = `'(?:[^']|'')+'|(?:\[\d+\])?[\pL\pN_.]+|\[\d+\]`

var (
	// A cell before a colon and an error value are matched too, so that they are not taken for sheets.
	sheetReference = regexp.MustCompile(`\$?[A-Z]{1,3}\$?\d+:|#[A-Z/0]+!|(` + sheetName + `)(?::(` + sheetName + `))?!`)
	// Text is matched too, so that nothing in it is taken for a reference.
	textOrReference = regexp.MustCompile(`"[^"]*"|` + sheetReference.String())
)

// spanOf reads a match of sheetReference. Excel writes 'A 1:A 2'!, and LibreOffice 'A 1':'A 2'!.
func spanOf(match []string) span {
	names := unquote(match[1])
	if match[2] != "" {
		names += ":" + unquote(match[2])
	}
	first, last, several := strings.Cut(names, ":")
	if !several {
		last = first
	}
	return span{first, last, strings.Contains(names, "[")}
}

func unquote(name string) string {
	if len(name) < 2 || name[0] != '\'' {
		return name
	}
	return strings.ReplaceAll(name[1:len(name)-1], "''", "'")
}

func (s span) String() string {
	names := s.first
	if s.last != s.first {
		names += ":" + s.last
	}
	return "'" + strings.ReplaceAll(names, "'", "''") + "'!"
}

// redirect changes the sheets that a formula names. Where move finds none,
// the reference becomes #REF!, as when a sheet is deleted in Excel.
func redirect(formula string, move func(span) (span, bool)) string {
	if !strings.Contains(formula, "!") {
		return formula
	}
	return textOrReference.ReplaceAllStringFunc(formula, func(found string) string {
		old := spanOf(textOrReference.FindStringSubmatch(found))
		if old.first == "" {
			return found
		}
		switch moved, ok := move(old); {
		case !ok:
			return "#REF!"
		case moved == old:
			return found
		default:
			return moved.String()
		}
	})
}
