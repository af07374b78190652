// Package value reads what planners type as text: numbers, amounts, durations,
// dates, shifts and names, in the spellings of several languages. Where a text
// can mean two things it returns both, and leaves the choice to its column.
package value

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// tidy turns full-width characters, typographic signs and every kind of space
// into their plain forms, and drops invisible characters.
func tidy(text string) string {
	if !isASCII(text) {
		text = strings.Map(func(r rune) rune {
			switch {
			case r == '−', unicode.Is(unicode.Pd, r):
				return '-'
			case r == '’', r == '‘', r == 'ʼ':
				return '\''
			case r == '“', r == '”':
				return '"'
			case unicode.Is(unicode.Cf, r):
				return -1
			}
			return r
		}, norm.NFKC.String(text))
	}
	if !strings.ContainsFunc(text, unicode.IsSpace) {
		return text
	}
	return strings.Join(strings.Fields(text), " ")
}

// Fold returns text in lower case, without accents and with plain signs.
func Fold(text string) string {
	text = strings.ToLower(tidy(text))
	if isASCII(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(plainLetters.Replace(text)))
}

// plainLetters replaces the letters that Unicode does not take apart.
var plainLetters = strings.NewReplacer("ß", "ss", "ı", "i", "ł", "l")

// Key returns the letters and digits of the folded text, by which headers and
// labels are compared.
func Key(text string) string {
	return strings.Map(func(r rune) rune {
		if isSign(r) {
			return -1
		}
		return r
	}, Fold(text))
}

func isSign(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// Words returns the runs of letters and digits in the folded text.
func Words(text string) []string { return strings.FieldsFunc(Fold(text), isSign) }

// NameKey returns what is left of a name without its case, spacing and Unicode
// form. Accents and punctuation stay: they can tell two customers apart.
func NameKey(name string) string {
	name = strings.ReplaceAll(tidy(name), " ", "")
	if isASCII(name) {
		return strings.ToLower(name)
	}
	return norm.NFKC.String(cases.Fold().String(name))
}

// Nearest returns the index of the name that text is most likely a slip for,
// or -1 if none is near.
func Nearest(text string, names []string) int {
	typed := Key(text)
	size := utf8.RuneCountInString(typed)
	best, least := -1, max(1, (size+1)/3)+1
	if size < 3 || size > 200 {
		least = 1 // any short code is a letter away from another
	}
	for i, name := range names {
		key := Key(name)
		distance := least
		if min(len(key), len(typed)) >= 3 && (strings.HasPrefix(key, typed) || strings.HasPrefix(typed, key)) {
			distance = min(len(key)+len(typed)-2*min(len(key), len(typed)), 1) // with or without its "Ltd"
		} else if abs(utf8.RuneCountInString(key)-size) < least {
			distance = levenshtein.ComputeDistance(typed, key)
		}
		if distance < least {
			best, least = i, distance
		}
	}
	return best
}

func abs(n int) int { return max(n, -n) }

// lookup maps each of the space-separated words of a list to the list's meaning.
func lookup[T comparable](lists map[T]string) map[string]T {
	words := map[string]T{}
	for meaning, list := range lists {
		for word := range strings.FieldsSeq(list) {
			words[Fold(word)] = meaning
		}
	}
	return words
}

var answers = lookup(map[bool]string{
	true:  "yes y true 1 x ✓ ✔ ☑ ☒ ✅ √ must ja j wahr waar oui vrai si s verdadero vero sim verdadeiro 是 是的 はい 예 tak evet",
	false: "no n false 0 - ☐ nein falsch nee onwaar non faux falso nao 否 不 不是 いいえ 아니오 nie hayır",
})

// YesNo reads a yes or a no.
func YesNo(text string) (yes, ok bool) {
	yes, ok = answers[strings.TrimRight(Fold(text), ".!")]
	return yes, ok
}

// Answer reads a yes or a no that may have a remark after it, as in "yes - by phone".
func Answer(text string) (yes, remark, ok bool) {
	if yes, ok = YesNo(text); ok {
		return yes, false, true
	}
	if i := strings.IndexAny(text, ",;:(-–"); i > 0 && !strings.ContainsFunc(text[:i], isDigit) {
		yes, ok = YesNo(strings.TrimSpace(text[:i]))
	}
	return yes, ok, ok
}

// IsDash reports whether text is only the dashes that stand for an empty cell.
func IsDash(text string) bool { return text != "" && strings.Trim(text, "-–—") == "" }
