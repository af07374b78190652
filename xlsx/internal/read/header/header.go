package header

import (
	"regexp"
	"slices"
	"strings"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/value"
)

// Header is what the text above a column says.
type Header struct {
	Text string

	Unit         planner.TimeUnit
	Per          planner.TimeUnit // as in "pcs/h" or "€ per day"
	MinutesFirst bool             // as in "mm:ss"
	PointIsColon bool             // as in "hh.mm"
	DateOrder    value.DateOrder
	Currency     string
	Scale        planner.Money // what 1 stands for, as in "k€"; zero if the header is silent
	Measure      string        // what it counts in, if not pieces: "kg", "pallets"
	IsTotal      bool          // as in "Total time"
	Unread       string        // what stands in brackets, and is not understood

	ranks   ranks
	rate    rate
	counted bool // it speaks of pieces, as in "Run (pcs/h)"
}

// rate tells what a value is counted per.
type rate uint8

const (
	whole rate = iota // per order or delivery, which is what the fields hold
	perPiece
	perTime
	perOther // per kilogram, in percent, or a weight
)

// Rank returns how surely the header names a field.
func (h Header) Rank(f Field) Rank { return h.ranks[f] }

// Is reports whether the header can name a field.
func (h Header) Is(f Field) bool { return h.ranks[f] > 0 }

// Known reports whether the header is the name of any field.
func (h Header) Known() bool { return h.ranks != ranks{} }

// IsQualifier reports whether a text only qualifies a header, as "min", "€" or
// "dd/mm/yyyy" do in a row of units.
func IsQualifier(text string) bool {
	_, ok := Qualifier(text)
	return ok
}

// Qualifier reads a label such as "k€" or "pcs/h", and reports whether it knows all of it.
func Qualifier(text string) (Header, bool) {
	h := Header{Text: text}
	ok := h.qualify(tokens(text))
	return h, ok
}

// IsRate reports whether the header counts per something, or in a measure other than pieces.
func (h Header) IsRate() bool { return h.rate != whole }

// IsPerPiece reports whether the header counts per piece, and per nothing else.
func (h Header) IsPerPiece() bool { return h.rate == perPiece }

// IsPerTime reports whether the header counts per hour or day, and per nothing else.
func (h Header) IsPerTime() bool {
	return h.rate == perTime || h.rate == whole && h.Per != planner.NoUnit
}

// Means reports whether a number under h stands for the same as under other.
func (h Header) Means(other Header) bool {
	return h.Unit == other.Unit && h.Scale == other.Scale && h.rate == other.rate && h.Per == other.Per &&
		h.MinutesFirst == other.MinutesFirst && h.PointIsColon == other.PointIsColon
}

var (
	brackets  = regexp.MustCompile(`[(\[（【][^)\]）】]*[)\]）】]?`)
	plural    = regexp.MustCompile(`(?i)(hour|hr|minute|min|second|day|order|job|customer|client)\(s\)`)
	camelCase = regexp.MustCompile(`(\p{Ll}\p{Ll})(\p{Lu})`)
	hoursDot  = regexp.MustCompile(`(?i)\bhh?[.,]mm\b`)
	token     = regexp.MustCompile(`[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}ー]+|\p{Latin}{0,2}\p{Sc}|[\p{Latin}\p{Cyrillic}\p{Greek}]+|\d+|[/%#]`)
)

func tokens(text string) []string {
	words := token.FindAllString(value.Fold(camelCase.ReplaceAllString(text, "$1 $2")), -1)
	for i, word := range words {
		if word == "#" {
			words[i] = "no"
		}
	}
	return words
}

// Read returns what a text means as a header, where the planner has chosen none.
func Read(text string) Header {
	h := parse(text)
	// Some systems put the name of a table first: "JobHead_JobNum", "Work Orders/Status".
	if i := strings.IndexAny(text, "_./"); i > 0 && !h.Known() && TableName.Is(text[:i]) {
		h = parse(text[i+1:])
		h.Text = text
		for f, rank := range h.ranks {
			h.ranks[f] = min(rank, Likely)
		}
	}
	return h
}

func parse(text string) Header {
	h := Header{Text: text, PointIsColon: hoursDot.MatchString(text)}
	text = plural.ReplaceAllString(text, "$1")
	plain := true // nothing in brackets is beyond our understanding
	for _, inside := range brackets.FindAllString(text, -1) {
		if !h.qualify(tokens(inside)) {
			plain, h.Unread = false, inside
		}
	}
	words := tokens(brackets.ReplaceAllString(text, " "))
	if len(words) == 0 {
		return h
	}
	h.IsTotal = slices.ContainsFunc(words, Total.HasKey)
	if !h.name(words) {
		plain = false
		if !h.nameLoosely(words) {
			h.findUnit(words) // for a column that the planner chooses
			h.qualify(words[len(words)-1:])
		}
	}
	for f := range h.ranks {
		if !plain {
			h.ranks[f] = min(h.ranks[f], Synonym)
		}
	}
	h.applyRate()
	h.applyKind()
	return h
}

// name looks for the longest known name that only qualifiers follow.
func (h *Header) name(words []string) bool {
	for n := len(words); n > 0; n-- {
		if words[n-1] == "/" || words[n-1] == "%" {
			continue
		}
		r, ok := known()[strings.ReplaceAll(strings.Join(words[:n], ""), "/", "")]
		if trial := *h; ok && trial.qualify(words[n:]) {
			*h = trial
			if h.ranks = r; !h.Is(Promise) { // "à l'heure" is no unit
				h.findUnit(words[:n])
			}
			return true
		}
	}
	return false
}

// nameLoosely reads "Estimated run time", "€ penalty" and "Kunde / Customer".
func (h *Header) nameLoosely(words []string) bool {
	if len(words) > 1 && (opening.HasKey(words[0]) || value.IsCurrency(words[0])) && h.name(words[1:]) {
		if value.IsCurrency(words[0]) {
			h.note(words[0])
		}
		h.ranks[Order], h.ranks[Customer], h.ranks[Name] = 0, 0, 0 // "Total orders" is a count
		if words[0] == "total" {                                   // and "Total due" an amount
			h.ranks[Due] = 0
		}
		for _, f := range []Field{Product, Status, Shipped, Earliest, Sequence} {
			h.ranks[f] = 0 // nor is "Planned shipped date" a fact
		}
		return true
	}
	for n := 1; n < len(words); n++ {
		first, second := *h, *h
		if !first.name(slices.DeleteFunc(slices.Clone(words[:n]), func(w string) bool { return w == "/" })) || !second.name(words[n:]) {
			continue
		}
		for f := range first.ranks {
			second.ranks[f] = min(first.ranks[f], second.ranks[f])
		}
		if second.Known() {
			*h = second
			h.findUnit(words[:n])
			return true
		}
	}
	return false
}

// findUnit takes the unit from a name such as "Run hours" or "Horas".
func (h *Header) findUnit(words []string) {
	for i, word := range words {
		for _, ending := range []string{"stunden", "minuten", "uren"} {
			if strings.HasSuffix(word, ending) {
				word = ending
			}
		}
		// A "Std" that comes first is "standard", and a single letter may be anything.
		if unit, ok := value.Unit(word); ok && h.Unit == planner.NoUnit && len(word) > 1 && (word != "std" || i == len(words)-1) {
			h.Unit = unit
		}
	}
}

// applyRate finds the field that holds a rate: a processing time per piece is a
// time per unit. It refuses every other rate, such as a delivery cost per kilogram.
func (h *Header) applyRate() {
	become := func(from, to Field) {
		if h.Is(from) {
			h.ranks[to] = max(h.ranks[to], min(h.ranks[from], Synonym))
		}
	}
	switch {
	case h.Is(Rate) && h.Measure != "" && h.Per != planner.NoUnit: // "Speed (kg/h)"
		h.Unit, h.rate = planner.NoUnit, perTime
	case h.rate == perPiece:
		if h.Is(Processing) && !h.Is(Load) || h.Is(Processing) && h.Unit != planner.NoUnit {
			h.ranks[PerUnit] = max(h.ranks[PerUnit], Synonym)
		}
		if h.Unit != planner.NoUnit { // "Run rate (min/unit)"
			become(Rate, PerUnit)
		}
		become(Load, LoadPerUnit)
	case h.rate == perOther || h.Per == planner.NoUnit:
	case h.Per == value.Days:
		become(Penalty, PerDay)
	case !value.IsFixed(h.Per):
	case h.Is(Penalty) && h.Per == planner.Hours:
		become(Penalty, PerHour)
	case h.Is(Quantity) || h.Is(Rate) || h.counted:
		for _, f := range []Field{Quantity, Processing, PerUnit} {
			become(f, Rate)
		}
		h.Unit, h.rate, h.ranks[Quantity] = planner.NoUnit, perTime, 0
	}
	for _, f := range []Field{Processing, Remaining, Penalty, Setup, Delivery, PerUnit} {
		if h.Is(f) && h.rate != whole && (f != PerUnit || h.rate != perPiece) {
			h.ranks[f] = Refused
		}
	}
	// A percentage, a speed per shift and a load per piece are not what these fields hold.
	if h.rate == perOther || h.rate == perPiece {
		h.ranks[PerDay], h.ranks[PerHour] = 0, 0
	}
	if !value.IsFixed(h.Per) || h.rate == perPiece {
		h.ranks[Rate], h.ranks[Load] = 0, 0
	}
	if h.rate == perTime || strings.Contains(h.Text, "%") {
		h.ranks[Open], h.ranks[Finished], h.ranks[Load] = 0, 0, 0
	}
}

// applyKind drops the fields that a header's unit or currency does not suit:
// "Order (€)" is no id, and "Setup (€)" no time.
func (h *Header) applyKind() {
	isTime, isMoney := h.Unit != planner.NoUnit, h.Currency != "" || h.Scale != 0
	drop := func(when bool, to Rank, fields ...Field) {
		for _, f := range fields {
			if when && h.Is(f) {
				h.ranks[f] = to
			}
		}
	}
	if h.Is(Delivery) && h.Unit == value.Days { // "Shipping (days)"
		h.ranks[Transit] = Synonym
	}
	if h.Is(Open) && isTime { // "Balance (h)"
		h.ranks[Remaining] = max(h.ranks[Remaining], min(h.ranks[Open], Likely))
	}
	if h.Is(Order) && isTime && value.IsFixed(h.Unit) { // "Job hours"
		h.ranks[Processing] = Weak
	}
	drop(isTime || isMoney || h.rate != whole, 0, Order, Customer, Name, Promise, Product, Machine, Family, Status, Priority)
	drop(isMoney, 0, Processing, PerUnit, Setup, Due, Transit, Quantity, Open, Finished, Remaining, Rate, Shipped, Earliest, Load, TruckSize)
	drop(isTime, 0, Quantity, Open, Finished, Load, Delivery)
	drop(isTime, Refused, Penalty)
	drop(!value.IsFixed(h.Unit) && h.ranks[Due] > Weak, Weak, Due) // "Due week" and "Due in days" often stand beside the date
}

func isMeasure(word string) bool { return word == "%" || measure.HasKey(word) }

var scales = map[string]planner.Money{
	"k": 1e9, "000": 1e9, "000s": 1e9, "1000": 1e9, "thousand": 1e9, "thousands": 1e9, "tsd": 1e9, "千元": 1e9, "万元": 1e10,
	"mio": 1e12, "million": 1e12, "millions": 1e12, "cent": 1e4, "cents": 1e4, "ct": 1e4, "pence": 1e4,
}

// qualify takes note of units, currencies and rates, and reports whether it
// knew all the words.
func (h *Header) qualify(words []string) bool {
	switch pattern := strings.ReplaceAll(strings.Join(words, ""), "/", ""); {
	case strings.HasPrefix(pattern, "ddmm"), strings.HasPrefix(pattern, "ttmm"), strings.HasPrefix(pattern, "jjmm"), pattern == "dmy":
		h.DateOrder = value.DayFirst
		return true
	case strings.HasPrefix(pattern, "mmdd"), pattern == "mdy":
		h.DateOrder = value.MonthFirst
		return true
	case pattern == "mmss", pattern == "mss", pattern == "minsec":
		h.MinutesFirst = true
		return true
	case pattern == "hmm", pattern == "hmmss", pattern == "hmin", pattern == "yn", pattern == "yesno", pattern == "yyyymmdd":
		return true
	}
	understood := true
	for i := 0; i < len(words); i++ {
		switch word := words[i]; {
		case (word == "/" || per.HasKey(word)) && i+1 < len(words):
			i++
			if words[i] == "late" && i+1 < len(words) { // per late order
				i++
			}
			understood = h.per(words[i], word == "/") && understood
		case word == "s" && i > 0 && words[i-1] == "000":
		default:
			understood = h.note(word) && understood
		}
	}
	return understood
}

func (h *Header) per(word string, slash bool) bool {
	unit, isUnit := value.Unit(word)
	switch {
	case onePiece.HasKey(word):
		h.rate = max(h.rate, perPiece)
	case oneWhole.HasKey(word):
	case slash && isUnit && value.IsFixed(unit) && h.Unit == planner.NoUnit && h.Currency == "" && !h.counted:
		h.Unit, h.Per = unit, unit // "Run time / min" or "Penalty / h": the name decides
	case isUnit:
		h.Per, h.rate = unit, max(h.rate, perTime)
	default:
		h.rate = perOther
		return !slash || isMeasure(word)
	}
	return true
}

func (h *Header) note(word string) bool {
	unit, isUnit := value.Unit(word)
	switch {
	case isUnit && h.Unit != planner.NoUnit && unit != h.Unit: // "h or min" gives none
		h.Unit = planner.NoUnit
	case isUnit:
		h.Unit = unit
	case value.IsCurrency(word):
		h.Currency = value.CurrencyName(word)
	case scales[word] != 0:
		h.Scale = scales[word]
	case (word[0] == 'k' || word[0] == 't') && value.IsCurrency(word[1:]): // k€, TEUR
		h.Currency, h.Scale = value.CurrencyName(word[1:]), scales["k"]
	case word == "each", word == "每件":
		h.rate = max(h.rate, perPiece)
	case onePiece.HasKey(word):
		h.counted = true
	case word == "daily":
		h.Per, h.rate = value.Days, max(h.rate, perTime)
	case word == "hourly":
		h.Per, h.rate = planner.Hours, max(h.rate, perTime)
	case isMeasure(word):
		h.Measure, h.rate = word, perOther
	case strings.HasPrefix(word, "每"):
		h.rate = perOther
	default:
		return filler.HasKey(word)
	}
	return true
}
