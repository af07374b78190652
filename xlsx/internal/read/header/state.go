package header

import (
	"slices"
	"strings"

	"batchplan/xlsx/internal/read/value"
)

// State is what a status says about an order.
type State uint8

// The states.
const (
	Unknown  State = iota
	ToMake         // such as "Released" or "Partially shipped"
	Doubtful       // such as "Cutting done": a part of it may be closed
	Closed         // done, shipped, cancelled or held
)

func isClosed(key string) bool { return Done.HasKey(key) || Cancelled.HasKey(key) || Held.HasKey(key) }

// StateOf reads a status. It is Closed only if all of it is understood.
func StateOf(text string) State {
	words := value.Words(text)
	if len(words) > 1 && value.IsDigits(words[0]) && !strings.ContainsAny(text, "%/") { // "90 - Closed"
		words = words[1:]
	}
	switch key := strings.Join(words, ""); {
	case strings.Contains(text, "?") && isClosed(key):
		return Doubtful
	case isClosed(key):
		return Closed
	case Underway.HasKey(key), slices.ContainsFunc(words, NotQuite.HasKey):
		return ToMake
	case !slices.ContainsFunc(words, isClosed):
		if slices.ContainsFunc(words, Underway.HasKey) {
			return ToMake
		}
		return Unknown
	}
	// SAP lists all that has happened to an order, in codes: "REL CNF DLV PRC".
	isCodes := text == strings.ToUpper(text) && !slices.ContainsFunc(words, func(word string) bool { return len(word) > 4 }) &&
		slices.ContainsFunc(words, Code.HasKey)
	if isCodes || !slices.ContainsFunc(words, func(word string) bool { return !isClosed(word) && !Aside.HasKey(word) }) {
		return Closed
	}
	return Doubtful
}
