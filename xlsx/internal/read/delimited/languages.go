package delimited

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// language tells which words could be of one language.
type language struct {
	letters string // in lower case, beside a to z if its script is Latin
	never   string // a pattern for spellings that it does not have
}

// The patterns settle the pairs of letters that share a byte in two code pages: ñ and ń, ã and ă, è and č, ø and ř.
const (
	vowel     = `[aeiouyáéíóúý]`
	consonant = `[b-df-hj-np-tv-xz]`
)

var (
	western = []language{
		{"äöüßé", ""},
		{"àâçéèêëîïôùûüœ", `è[aeiouá]|^[êè]` + vowel + `|[aeo]è|ê$`},
		{"áéíóúüñ", `ñ(` + consonant + `|$)`},
		{"áâãàçéêíóôõú", `ã[^oes]|õ[^e]`},
		{"àèéìòù", `[àèìòù].`},
		{"æøåéäöü", vowel + `[æø]|ø[ií]`},
		{"áéíóúýðþæö", `^ð|.þ|` + consonant + `æ$`},
	}
	central = []language{
		{"äöüßé", ""},
		{"ąćęłńóśźż", `^[ąęń]|^` + consonant + `ź|[ńćśź]` + vowel},
		{"áčďéěíňóřšťúůýžäôľ", consonant + `[čř]` + consonant + `|^[ěů]`},
		{"áéíóöőúüű", ""},
		{"čćđšž", consonant + `[čć]` + consonant},
		{"ăâîşţ", `ă[oe]`},
	}
	turkish  = []language{{"çğıöşüâi", `^ğ`}}
	baltic   = []language{{"ąčęėįšųūž", ""}, {"āčēģīķļņšūž", ""}, {"äöõüšž", ""}}
	cyrillic = []language{{"абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ", `[a-z]|^[ьъы]`}}
	greek    = []language{{"αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ", `[a-z]|ς.|[άέήίόύώ].*[άέήίόύώ]`}}
)

// signs matches the signs that are no letters, in the places where they are usual.
var signs = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`[\x{A0}’–—€№]|^[„“‘«]|[“”»®™…°ºª]$|^[£¥§×±·½¼¾]$|m[²³]$|^°[CF]$|^µ[mg]$`)
})

// unplainWords returns the runs of letters and unusual signs that are not plain ASCII.
func unplainWords(text string) []string {
	words := strings.FieldsFunc(text, func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) })
	return slices.DeleteFunc(words, func(word string) bool { return countUnplain(word) == 0 })
}

func countUnplain(word string) (n int) {
	for _, r := range word {
		if r >= utf8.RuneSelf {
			n++
		}
	}
	return n
}

// oddBytes counts the bytes of data that make unlikely text in e.
func (e Encoding) oddBytes(data []byte, text string) (odd int) {
	if e.common != nil {
		return e.oddPairs(data)
	}
	var spellers []func(string) bool
	for _, l := range e.languages {
		spellers = append(spellers, l.speller())
	}
	for _, run := range unplainWords(text) {
		for _, word := range unplainWords(signs().ReplaceAllString(run, " ")) {
			if lower := strings.ToLower(word); !isCased(word) || !slices.ContainsFunc(spellers, func(spells func(string) bool) bool { return spells(lower) }) {
				odd += countUnplain(word)
			}
		}
	}
	return odd
}

func (l language) speller() func(word string) bool {
	never := regexp.MustCompile(l.never)
	latin := strings.ContainsFunc(l.letters, func(r rune) bool { return unicode.Is(unicode.Latin, r) })
	return func(word string) bool {
		letters, unplain := utf8.RuneCountInString(word), countUnplain(word)
		switch {
		case strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf && !strings.ContainsRune(l.letters, r) }):
			return false
		case latin && unplain == letters: // as another script looks in a Latin code page
			return letters == 1 && strings.ContainsAny(word, "àéèøå")
		}
		return l.never == "" || !never.MatchString(word)
	}
}

// isCased reports whether a word has its capitals where words have them.
func isCased(word string) bool {
	runes := []rune(word)
	for i := 1; i < len(runes); i++ {
		lowerNear := unicode.IsLower(runes[i-1]) || i+1 < len(runes) && unicode.IsLower(runes[i+1])
		if runes[i] >= utf8.RuneSelf && unicode.IsUpper(runes[i]) && lowerNear {
			return false
		}
	}
	return true
}

// oddPairs counts the bytes that are no part of an everyday character of two bytes.
func (e Encoding) oddPairs(data []byte) (odd int) {
	isLetter := func(i int) bool { return i >= 0 && i < len(data) && data[i]|0x20 >= 'a' && data[i]|0x20 <= 'z' }
	afterPair := -1
	for i := 0; i+1 < len(data); i++ {
		first, second := data[i], data[i+1]
		switch {
		case first < utf8.RuneSelf:
			continue
		case e.Name == "shift_jis" && first >= 0xA1 && first <= 0xDF: // half-width kana, of one byte
			odd++
			continue
		}
		common := slices.ContainsFunc(e.common, func(r [2]byte) bool { return first >= r[0] && first <= r[1] })
		extended := second < 0xA1 && (e.Name == "gbk" || e.Name == "euc-kr")
		inLatinWord := isLetter(i+2) && (second < utf8.RuneSelf || isLetter(i-1)) || isLetter(i-1) && afterPair != i && second < utf8.RuneSelf
		if !common || extended || inLatinWord {
			odd += 1 + int(second>>7)
		}
		i, afterPair = i+1, i+2
	}
	return odd
}
