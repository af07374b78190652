package header

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"batchplan/xlsx/internal/read/value"
)

// Meaning is a section of meanings.txt: the words for one thing in cells and sheet names.
type Meaning string

// The meanings.
const (
	Total      Meaning = "total"
	NoDeadline Meaning = "no-deadline"
	AtOnce     Meaning = "at-once"
	Free       Meaning = "free"
	Ditto      Meaning = "ditto"
	Any        Meaning = "any"
	Piece      Meaning = "piece"
	Week       Meaning = "week"
	Dated      Meaning = "dated"

	Done      Meaning = "done"
	Cancelled Meaning = "cancelled"
	Held      Meaning = "held"
	NotQuite  Meaning = "not-quite"
	Underway  Meaning = "underway"
	Code      Meaning = "code"
	Aside     Meaning = "aside"

	Description Meaning = "description"
	LineNumber  Meaning = "line-number"
	Latest      Meaning = "latest"
	Multiple    Meaning = "multiple"
	TableName   Meaning = "table-name"
	TransitHint Meaning = "transit-hint"
	PaymentHint Meaning = "payment-hint"

	CustomersSheet   Meaning = "customers-sheet"
	ProductsSheet    Meaning = "products-sheet"
	PrioritiesSheet  Meaning = "priorities-sheet"
	MachinesSheet    Meaning = "machines-sheet"
	CalendarSheet    Meaning = "calendar-sheet"
	ChangeoversSheet Meaning = "changeovers-sheet"

	// The columns and cells of the last three.

	FreeFrom       Meaning = "free-from"
	FirstDay       Meaning = "first-day"
	LastDay        Meaning = "last-day"
	FromFamily     Meaning = "from-family"
	ToFamily       Meaning = "to-family"
	ChangeoverTime Meaning = "changeover-time"
	GridCorner     Meaning = "grid-corner"
	Remark         Meaning = "remark"
	AllMachines    Meaning = "all-machines"
	OtherFamily    Meaning = "other-family"

	// The words that can stand beside a header's name.

	opening  Meaning = "opening"
	filler   Meaning = "filler"
	per      Meaning = "per"
	onePiece Meaning = "one-piece"
	oneWhole Meaning = "one-whole"
	measure  Meaning = "measure"
)

//go:embed meanings.txt
var meaningList string

var meanings = sync.OnceValue(func() map[string][]Meaning {
	words := map[string][]Meaning{}
	eachWord(meaningList, func(section, key string) { words[key] = append(words[key], Meaning(section)) })
	return words
})

// Is reports whether a text as a whole has the meaning.
func (m Meaning) Is(text string) bool { return m.HasKey(value.Key(text)) }

// HasKey is Is for a text that is folded already.
func (m Meaning) HasKey(key string) bool { return slices.Contains(meanings()[key], m) }

// In reports whether a text or one of its words has the meaning.
func (m Meaning) In(text string) bool {
	words := value.Words(text)
	return slices.ContainsFunc(words, m.HasKey) || m.HasKey(strings.Join(words, ""))
}

var umlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")

// eachWord calls add with the key of every entry in a list, and its section.
func eachWord(list string, add func(section, key string)) {
	var section string
	for line := range strings.Lines(list) {
		if rest, ok := strings.CutPrefix(line, "["); ok {
			section = strings.TrimRight(rest, "]\r\n")
		} else if _, names, ok := strings.Cut(line, ":"); ok && line[0] != '#' {
			for name := range strings.SplitSeq(names, ",") {
				add(section, value.Key(name))
				if strings.ContainsAny(name, "äöü") {
					add(section, value.Key(umlauts.Replace(name)))
				}
			}
		}
	}
}
