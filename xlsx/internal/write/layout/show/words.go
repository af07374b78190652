package show

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// NoOrders stands on a sheet in place of an empty plan.
const NoOrders = "There are no orders to plan."

// Count returns a number and the right form of its noun.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return grouped(strconv.Itoa(n)) + " " + many
}

// Capital returns text with a capital first letter.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// Clip shortens a name for a label.
func Clip(text string) string {
	const longest = 24
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > longest {
		runes = append(runes[:longest-1], '…')
	}
	return string(runes)
}
