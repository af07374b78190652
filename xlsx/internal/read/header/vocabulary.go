// Package header tells what a column holds from its header: the field, in any
// of the names in words.txt, and the unit or currency that the header adds.
package header

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"batchplan/xlsx/internal/read/value"
)

// Rank tells how surely a header names a field.
type Rank int8

// The ranks. The zero Rank is no match.
const (
	Refused Rank = iota - 1 // the field's name, but a rate or a percentage of it
	_
	Faint
	Weak
	Likely
	Synonym
	Exact
	Chosen // by the planner, who left out what the header has in brackets
	ChosenInFull
)

type ranks [FieldCount]Rank

//go:embed words.txt
var wordList string

// known maps the key of every header in wordList to its ranks.
var known = sync.OnceValue(func() map[string]ranks {
	fields := map[string]Field{}
	for f, name := range fieldNames {
		fields[name.key] = Field(f)
	}
	levels := map[string]Rank{"exact": Exact, "synonym": Synonym, "likely": Likely, "weak": Weak, "faint": Faint}
	words := make(map[string]ranks, strings.Count(wordList, ","))
	eachWord(wordList, func(section, key string) {
		name, level, _ := strings.Cut(section, " ")
		r, f := words[key], fields[name]
		r[f] = max(r[f], levels[level])
		words[key] = r
	})
	return words
})

// Vocabulary reads the headers of one workbook.
type Vocabulary struct {
	chosen map[string][]Field // by the key of the header
	seen   map[string]Header
}

// NewVocabulary returns a vocabulary in which the headers that the planner has
// chosen for some fields beat all others.
func NewVocabulary(chosen map[Field]string) *Vocabulary {
	v := &Vocabulary{chosen: map[string][]Field{}, seen: map[string]Header{}}
	for field, text := range chosen {
		if !IsNone(text) {
			v.chosen[choiceKey(text)] = append(v.chosen[choiceKey(text)], field)
		}
	}
	return v
}

func choiceKey(text string) string {
	if key := value.Key(text); key != "" {
		return key
	}
	return text // such as "#" or "€"
}

// Read returns what a text means as a header.
func (v *Vocabulary) Read(text string) Header {
	const longest, remembered = 120, 10_000
	h, ok := v.seen[text]
	if ok {
		return h
	}
	fields, rank := v.choice(text)
	// Every text of a sheet comes here, so ids, numbers and dates leave early.
	if fields == nil && (text == "" || len(text) > longest || endsInNumber(text)) {
		return Header{Text: text}
	}
	h = Read(text)
	if fields != nil {
		// The header keeps what it means in other tables, and a product can be its own family.
		product := h.ranks[Product]
		if clear(h.ranks[:Name]); slices.Contains(fields, Family) || slices.Contains(fields, Order) {
			h.ranks[Product] = product
		}
	}
	for _, f := range fields {
		h.ranks[f] = rank
	}
	if len(v.seen) < remembered {
		v.seen[text] = h
	}
	return h
}

func endsInNumber(text string) bool {
	last := text[len(text)-1]
	return last >= '0' && last <= '9' && !strings.HasSuffix(text, "'000")
}

// choice returns the fields for which a header was chosen, in full or without
// what it has in brackets.
func (v *Vocabulary) choice(text string) ([]Field, Rank) {
	if len(v.chosen) == 0 {
		return nil, 0
	}
	if fields := v.chosen[choiceKey(text)]; fields != nil {
		return fields, ChosenInFull
	}
	if i := strings.IndexAny(text, "([（"); i > 0 {
		return v.chosen[choiceKey(text[:i])], Chosen
	}
	return nil, 0
}
