package value

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
)

// The errors of ParseDate and Date.In.
var (
	ErrNotDate   = errors.New("is not a date")
	ErrNoYear    = errors.New("has no year")
	ErrNoSuchDay = errors.New("is not a day of the calendar")
	ErrDateOrder = errors.New("can be read with the day or the month first")
)

// DateOrder tells how to read 03/04/2026. Its zero value is "not known".
type DateOrder string

// The date orders.
const (
	DayFirst   DateOrder = "day first"
	MonthFirst DateOrder = "month first"
)

// Date is a date that was typed as text.
type Date struct {
	Clock   time.Duration // since midnight
	Timed   bool          // a time of day was given
	ordered bool          // the year came first, or the month by name
	dotted  bool

	year, first, second int // if ordered, first is the day
}

// In returns the day, at midnight, where order settles what the spelling leaves open.
func (d Date) In(order DateOrder) (time.Time, error) {
	day, month := d.first, d.second
	if !d.ordered {
		if order == "" {
			order = d.proves()
		}
		if order == "" && day != month {
			return time.Time{}, ErrDateOrder
		}
		if order == MonthFirst {
			day, month = month, day
		}
	}
	t := time.Date(d.year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if t.Day() != day || int(t.Month()) != month {
		return time.Time{}, ErrNoSuchDay
	}
	return t, nil
}

func (d Date) proves() DateOrder {
	switch {
	case d.ordered:
		return ""
	case d.first > 12:
		return DayFirst
	case d.second > 12:
		return MonthFirst
	}
	return ""
}

// Proves returns the one order in which the date is a day, if there is just one.
func (d Date) Proves() DateOrder {
	if _, err := d.In(d.proves()); err != nil {
		return ""
	}
	return d.proves()
}

var (
	clockAtEnd = regexp.MustCompile(`(?:^|[ t,日])(\d{1,2}(?:(?::\d\d){1,2}(?:[.,]\d+)?(?: ?[ap]\.?m\.?| ?uhr| ?hrs| ?h)?|h(?:\d\d)?|(?:\.\d\d)? ?(?:[ap]\.?m\.?|uhr)|[时点](?:\d\d?分)?))(?: ?(?:z|utc|gmt|[cem]e?[sd]?t)?(?:[+-]\d\d(?::?\d\d)?)?)$`)
	dateToken  = regexp.MustCompile(`\d+|\pL+`)
	clockParts = regexp.MustCompile(`^(\d{1,2})(?:[:.hu时点](?:(\d\d)分?(?::(\d\d)(?:[.,]\d+)?)?)?)? ?(?:([ap])\.?m\.?|uhr|uur|hrs|h)?$`)
)

// ParseClock reads a time of day from 0:00 to 24:00: 8, 8:30, 8.30, 8h30, 0830 or 4:30 pm.
func ParseClock(text string) (time.Duration, bool) {
	text = Fold(text)
	if len(text) == 4 && IsDigits(text) {
		text = text[:2] + ":" + text[2:]
	}
	m := clockParts.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	hour, minute, second := atoi(m[1]), atoi(m[2]), atoi(m[3])
	if m[4] != "" {
		if hour > 12 {
			return 0, false
		}
		if hour %= 12; m[4] == "p" {
			hour += 12
		}
	}
	clock := time.Duration(hour*3600+minute*60+second) * time.Second
	return clock, minute < 60 && second < 60 && clock <= 24*time.Hour
}

// ParseDate reads a date, with or without a time of day. A time zone is left
// aside, since every time is the plant's wall clock.
func ParseDate(text string) (Date, error) {
	text = Fold(text)
	var d Date
	if len(text) > 100 {
		return d, ErrNotDate
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r == ':' || unicode.IsLetter(r) }) {
		if m := clockAtEnd.FindStringSubmatchIndex(text); m != nil {
			if d.Clock, d.Timed = ParseClock(text[m[2]:m[3]]); !d.Timed {
				return d, ErrNotDate
			}
			text = text[:m[2]]
		}
	}
	numbers, month, ok := splitDate(text)
	if len(numbers) == 1 && len(numbers[0]) == len("20060102") && month == 0 {
		numbers = []string{numbers[0][:4], numbers[0][4:6], numbers[0][6:]}
	}
	switch {
	case !ok || strings.ContainsAny(text, ":?"):
		return d, ErrNotDate
	case month != 0 && isRangeOfDays(text, numbers):
		return d, ErrNotDate
	case month != 0:
		return d, d.setNamed(numbers, month)
	case len(numbers) == 2 && len(numbers[0]) <= 2 && len(numbers[1]) <= 2:
		return d, ErrNoYear
	case len(numbers) != 3 || len(numbers[1]) > 2:
		return d, ErrNotDate
	case len(numbers[0]) == 4 || strings.Contains(text, "年"):
		d.ordered = true
		return d, d.set(numbers[0], numbers[2], atoi(numbers[1]))
	}
	d.dotted = strings.Contains(text, numbers[0]+".")
	return d, d.set(numbers[2], numbers[0], atoi(numbers[1]))
}

// isRangeOfDays tells "March 27-28" from "Mar-27-28" and "March 27, 28", where 28 is the year.
func isRangeOfDays(text string, numbers []string) bool {
	if len(numbers) != 2 || len(numbers[0]) > 2 || len(numbers[1]) > 2 {
		return false
	}
	before, rest, _ := strings.Cut(text, numbers[0])
	between, after, _ := strings.Cut(rest, numbers[1])
	isMonth := func(word string) bool { return monthNumber(word) != 0 }
	if slices.ContainsFunc(Words(between), isMonth) {
		return false
	}
	return slices.ContainsFunc(Words(after), isMonth) || strings.ContainsAny(between, "-/&+") && !strings.HasSuffix(before, between)
}

// splitDate returns the numbers of a date, and its month if that is named.
func splitDate(text string) (numbers []string, month int, ok bool) {
	tokens := dateToken.FindAllString(text, -1)
	// A first "mar" is March or, in three languages, a Tuesday.
	mar := len(tokens) > 0 && tokens[0] == "mar"
	if mar {
		tokens = tokens[1:]
	}
	for _, token := range tokens {
		switch {
		case isDigit(rune(token[0])):
			numbers = append(numbers, token)
		case dateFillers[token]:
		case month == 0 && monthNumber(token) != 0:
			month = monthNumber(token)
		case !isWeekday(token):
			return nil, 0, false
		}
	}
	if mar && month == 0 && len(numbers) < 3 {
		month = int(time.March)
	}
	return numbers, month, true
}

func (d *Date) setNamed(numbers []string, month int) error {
	d.ordered = true
	switch {
	case len(numbers) == 1 && len(numbers[0]) <= 2:
		return ErrNoYear
	case len(numbers) != 2:
		return ErrNotDate
	case len(numbers[0]) == 4:
		return d.set(numbers[0], numbers[1], month)
	}
	return d.set(numbers[1], numbers[0], month)
}

func (d *Date) set(year, first string, second int) error {
	if len(year) != 2 && len(year) != 4 || len(first) > 2 {
		return ErrNotDate
	}
	d.year, d.first, d.second = atoi(year), atoi(first), second
	if len(year) == 2 {
		d.year += 2000
	}
	if _, err := d.In(""); errors.Is(err, ErrNoSuchDay) || d.first == 0 || d.second == 0 {
		return ErrNoSuchDay
	}
	return nil
}

var dateFillers = lookup(map[bool]string{true: "t st nd rd th of the at er le a de del di alle las as um den om o 年 月 日 号 년 월 일 r " +
	"火 水 木 金 土 月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日 화 수 목 금 토"})

// monthNames are in English, German, French, Spanish, Italian, Dutch, Portuguese, Polish and Turkish.
var monthNames = [12]string{
	"january januar janner janvier enero gennaio januari janeiro styczen stycznia ocak",
	"february februar fevrier febrero febbraio februari fevereiro luty lutego subat",
	"march marz maerz mrz mars marzo maart mrt marco marzec marca mart",
	"april avril abril aprile kwiecien kwietnia nisan",
	"may mai mayo maggio mei maio maja mayis",
	"june juni juin junio giugno junho czerwiec czerwca haziran",
	"july juli juillet julio luglio julho lipiec lipca temmuz",
	"august aout agosto augustus sierpien sierpnia agustos",
	"september septembre septiembre settembre setembro wrzesien wrzesnia eylul",
	"october oktober octobre octubre ottobre outubro pazdziernika ekim",
	"november novembre noviembre novembro listopada kasim",
	"december dezember decembre diciembre dicembre dezembro grudzien grudnia aralik",
}

// monthNumber returns the month whose name starts with word, or 0 unless there is just one.
func monthNumber(word string) int {
	found := 0
	for i, names := range monthNames {
		if len(word) >= 3 && (strings.HasPrefix(names, word) || strings.Contains(names, " "+word)) {
			if found != 0 {
				return 0
			}
			found = i + 1
		}
	}
	return found
}
