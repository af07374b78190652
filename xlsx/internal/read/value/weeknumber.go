package value

import (
	"slices"
	"strings"
	"time"
	"unicode"
)

// Week is a week of the year, as ISO 8601 counts them.
type Week struct {
	Year   int // zero if it is not given
	Number int
}

// ParseWeek reads "KW 12", "W12/26" or "2026-W12". The word stands before the
// number, since "2 weeks" is a length of time, unless it is Chinese or Korean.
func ParseWeek(text string, isWord func(string) bool) (Week, bool) {
	const longest = 24
	if len(text) > longest || !strings.ContainsFunc(text, unicode.IsLetter) {
		return Week{}, false
	}
	var letters, before, after []string
	for _, token := range dateToken.FindAllString(Fold(text), -1) {
		switch {
		case !IsDigits(token):
			letters = append(letters, token)
		case letters == nil:
			before = append(before, token)
		default:
			after = append(after, token)
		}
	}
	word, numbers := strings.Join(letters, ""), slices.Concat(before, after)
	if len(numbers) == 2 && (len(before) == 1 || len(numbers[0]) == len("2006")) {
		numbers[0], numbers[1] = numbers[1], numbers[0]
	}
	if len(numbers) == 0 || len(numbers) > 2 || len(numbers[0]) > 2 || !isWord(word) || len(after) == 0 && isASCII(word) && word != "kw" {
		return Week{}, false
	}
	w := Week{Number: atoi(numbers[0])}
	if len(numbers) == 2 {
		// "KW 12/13" and "KW 25-26" are two weeks.
		if w.Year = atoi(numbers[1]); len(numbers[1]) == 2 && len(before) == 0 && (w.Year == w.Number+1 || w.Year < 20 || strings.Contains(text, "-")) {
			return Week{}, false
		} else if len(numbers[1]) == 2 {
			w.Year += 2000
		}
	}
	return w, w.Number >= 1 && w.Number <= 53 && (len(numbers) == 1 || w.Year >= firstYear && w.Year <= 9999)
}

// Monday returns the week's first day. Without a year it takes the one from four
// months before near to eight after it. It fails for a week 53 that the year lacks.
func (w Week) Monday(near time.Time) (time.Time, bool) {
	in := func(year int) time.Time {
		fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC) // is always in week 1
		return fourth.AddDate(0, 0, 7*(w.Number-1)-(int(fourth.Weekday())+6)%7)
	}
	monday := in(w.Year)
	for year := near.Year() - 1; w.Year == 0 && monday.Before(near.AddDate(0, -4, 0)); year++ {
		monday = in(year)
	}
	_, number := monday.ISOWeek()
	return monday, number == w.Number
}
