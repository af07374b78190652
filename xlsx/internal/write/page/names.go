package page

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

// Names hands out sheet names that Excel accepts and that no other sheet has.
type Names map[string]bool

// Take notes a name as used.
func (n Names) Take(name string) { n[fold(name)] = true }

// New returns stem followed by ending, with the stem shortened and numbered as far as needed.
func (n Names) New(stem, ending string) string {
	const limit = 31 // UTF-16 units
	stem = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) || unicode.IsControl(r) {
			return '-'
		}
		return r
	}, strings.Trim(stem, "' "))
	for try := 1; ; try++ {
		tail := ending
		if try > 1 {
			tail = " (" + strconv.Itoa(try) + ")" + ending
		}
		name := strings.Trim(shorten(stem, limit-units(tail))+tail, "' ")
		if name != "" && !n[fold(name)] && fold(name) != fold("History") { // Excel keeps that name to itself
			n.Take(name)
			return name
		}
	}
}

func fold(name string) string { return strings.ToLower(strings.ToUpper(name)) }

func units(s string) int { return len(utf16.Encode([]rune(s))) }

// shorten cuts from the middle, since sheets of one workbook tend to differ at
// the end of their names, as in "Production orders week 12".
func shorten(s string, limit int) string {
	if units(s) <= limit {
		return s
	}
	runes := []rune(s)
	for keep := min(limit, len(runes)); ; keep-- {
		short := strings.TrimSpace(string(runes[:(keep+1)/2])) + "…" + strings.TrimSpace(string(runes[len(runes)-keep/2:]))
		if units(short) <= limit {
			return short
		}
	}
}
