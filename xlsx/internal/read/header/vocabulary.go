// Package header tells what a column holds from its header: the field, in any
// of the names in words.txt, and the unit or currency that the header adds.
package header

import (
	_ "embed"
	"strings"
	"sync"

	"batchplan/xlsx/internal/read/value"
)

// Field is something that a column can hold.
type Field uint8

// The fields, in the order of fieldNames.
const (
	Order Field = iota
	Customer
	Processing
	Due
	Penalty
	Promise
	Quantity
	PerUnit
	Setup
	Delivery
	Transit
	Name
	Unit
	Machine
	Status
	Currency
	Clock
	Ranking
	fieldCount
)

// fieldNames has each field's key in words.txt and --column, and its exact header.
var fieldNames = [fieldCount]struct{ key, title string }{
	{"order", "Order"}, {"customer", "Customer"}, {"processing", "Processing time"}, {"due", "Due"}, {"penalty", "Late penalty"},
	{"promise", "Must be on time"}, {"quantity", "Quantity"}, {"per-unit", "Time per unit"},
	{"setup", "Setup time"}, {"delivery", "Delivery cost"}, {"transit", "Transit days"},
	{"name", "Name"}, {"unit", "Time unit"}, {"machine", "Machine"}, {"status", "Status"}, {"currency", "Currency"},
	{"clock", "Time of day"}, {"rank", "Priority"},
}

// Choosable lists the fields whose column the planner can name.
var Choosable = []Field{Order, Customer, Processing, Due, Penalty, Promise, Quantity, PerUnit, Setup, Delivery, Transit}

// Key returns the name of f in --column.
func (f Field) Key() string { return fieldNames[f].key }

// Title returns the exact header of f.
func (f Field) Title() string { return fieldNames[f].title }

// Noun returns what a message calls a value of f.
func (f Field) Noun() string { return strings.ToLower(f.Title()) }

// FieldNamed returns the Choosable field with a key or an exact header.
func FieldNamed(name string) (Field, bool) {
	key := value.Key(name)
	for _, f := range Choosable {
		if key == value.Key(f.Key()) || key == value.Key(f.Title()) || f == Due && key == "duedate" {
			return f, true
		}
	}
	return 0, false
}

// Rank tells how surely a header names a field.
type Rank int8

// The ranks. The zero Rank is no match.
const (
	Refused Rank = iota - 1 // the field's name, but a rate or a percentage of it
	_
	Weak
	Synonym
	Exact
	Chosen // by the planner, who left out what the header has in brackets
	ChosenInFull
)

type ranks [fieldCount]Rank

//go:embed words.txt
var wordList string

// known maps the key of every header in wordList to its ranks.
var known = sync.OnceValue(func() map[string]ranks {
	fields := map[string]Field{}
	for f, name := range fieldNames {
		fields[name.key] = Field(f)
	}
	umlauts := strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")
	words := make(map[string]ranks, strings.Count(wordList, ","))
	var field Field
	var rank Rank
	add := func(name string) {
		key := value.Key(name)
		r := words[key]
		r[field] = max(r[field], rank)
		words[key] = r
	}
	for line := range strings.Lines(wordList) {
		if section, ok := strings.CutPrefix(line, "["); ok {
			key, level, _ := strings.Cut(strings.TrimRight(section, "]\r\n"), " ")
			field, rank = fields[key], map[string]Rank{"exact": Exact, "synonym": Synonym, "weak": Weak}[level]
		} else if _, names, ok := strings.Cut(line, ":"); ok && line[0] != '#' {
			for name := range strings.SplitSeq(names, ",") {
				add(name)
				if strings.ContainsAny(name, "äöü") {
					add(umlauts.Replace(name))
				}
			}
		}
	}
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
		v.chosen[choiceKey(text)] = append(v.chosen[choiceKey(text)], field)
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
	h = parse(text)
	if fields != nil {
		h.ranks = ranks{Name: h.ranks[Name]}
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
