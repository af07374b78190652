package value

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
)

// weekdayNames has the days of one language in each row, from Sunday.
var weekdayNames = [][7]string{
	{"sundays", "mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays"},
	{"sonntag", "montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag"},
	{"dimanche", "lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi"},
	{"domingo", "lunes", "martes", "miercoles", "jueves", "viernes", "sabado"},
	{"domenica", "lunedi", "martedi", "mercoledi", "giovedi", "venerdi", "sabato"},
	{"zondag", "maandag", "dinsdag", "woensdag", "donderdag", "vrijdag", "zaterdag"},
	{"domingo", "segunda", "terca", "quarta", "quinta", "sexta", "sabado"},
	{"周日", "周一", "周二", "周三", "周四", "周五", "周六"},
	{"星期日", "星期一", "星期二", "星期三", "星期四", "星期五", "星期六"},
}

// weekday returns the one day of a language whose name starts with word.
func weekday(names *[7]string, word string) (day time.Weekday, ok bool) {
	matches := 0
	for i, name := range names {
		if strings.HasPrefix(name, word) {
			day, matches = time.Weekday(i), matches+1
		}
	}
	return day, matches == 1
}

func isWeekday(word string) bool {
	return word == "feira" || len(word) > 1 && slices.ContainsFunc(weekdayNames, func(names [7]string) bool {
		_, ok := weekday(&names, word)
		return ok
	})
}

var (
	until       = regexp.MustCompile(` ?(?:-|~|\.\.|至|到) ?| (?:to|through|thru|till|until|bis|a|au|al|as|tot|t/m|ate) `)
	separator   = regexp.MustCompile(`[,;、&+/|]| (?:and|und|et|y|e|en) `)
	besideRange = regexp.MustCompile(`(\d) (\d)`) // two shifts with only a space between them
	weekWords   = strings.NewReplacer("-feira", "", "weekdays", "mon-fri", "every day", "mon-sun", "everyday", "mon-sun",
		"all days", "mon-sun", "daily", "mon-sun", "taglich", "mon-sun", "7 days", "mon-sun", "24/7", "mon-sun")
	hourWords = lookup(map[bool]string{true: "24 24h 24hours 247 allday"})
)

// ParseWorkingDays reads days and ranges of days, such as "Mon-Thu, Sat". It
// returns them from Sunday on.
func ParseWorkingDays(text string) ([]time.Weekday, error) {
	if text = weekWords.Replace(Fold(text)); text == "all" {
		text = "mon-sun"
	}
	items := strings.Fields(separator.ReplaceAllString(strings.ReplaceAll(until.ReplaceAllString(text, "-"), ".", ""), " "))
	var found []time.Weekday
	for i := range weekdayNames {
		days := daysIn(&weekdayNames[i], items)
		switch {
		case days == nil, i > 0 && len(text) == 1:
		case i == 0:
			return days, nil
		case found != nil && !slices.Equal(found, days):
			return nil, errors.New("means other days in other languages")
		default:
			found = days
		}
	}
	if found == nil {
		return nil, errors.New("is not a list of days")
	}
	return found, nil
}

func daysIn(names *[7]string, items []string) []time.Weekday {
	var days []time.Weekday
	for _, item := range items {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		day, firstOK := weekday(names, from)
		last, lastOK := weekday(names, to)
		if !firstOK || !lastOK {
			return nil
		}
		for ; day != last; day = (day + 1) % 7 {
			days = append(days, day)
		}
		days = append(days, last)
	}
	slices.Sort(days)
	return slices.Compact(days)
}

// SplitRange cuts text such as "8:00-16:00" or "24.12.2026 to 31.12.2026" at
// each place where a range could be cut.
func SplitRange(text string) (halves [][2]string) {
	text = Fold(text)
	for _, cut := range until.FindAllStringIndex(text, 10) {
		halves = append(halves, [2]string{text[:cut[0]], text[cut[1]:]})
	}
	return halves
}

// ParseShifts reads working hours, such as "08:00-12:00, 12:30-16:30". A shift
// that ends no later than it starts ends on the next day. They are added to
// the earlier ones.
func ParseShifts(text string, earlier []planner.Shift) ([]planner.Shift, error) {
	const day = 24 * time.Hour
	if hourWords[Key(text)] && !strings.Contains(text, "-") {
		text = "00:00-24:00"
	}
	shifts := slices.Clone(earlier)
	text = besideRange.ReplaceAllString(Fold(strings.ReplaceAll(text, "\n", ",")), "$1,$2")
	for _, item := range separator.Split(text, -1) {
		if strings.TrimSpace(item) == "" {
			continue
		}
		halves := SplitRange(item)
		if len(halves) != 1 {
			return nil, errNotShifts
		}
		from, fromOK := ParseClock(halves[0][0])
		to, toOK := ParseClock(halves[0][1])
		if !fromOK || !toOK || from == day {
			return nil, errNotShifts
		}
		if to <= from {
			if isAfternoon(halves[0], from, to) {
				return nil, errors.New("may end in the afternoon or on the next morning")
			}
			to += day
		}
		shifts = append(shifts, planner.Shift{From: from, To: to})
	}
	return orderShifts(shifts)
}

var errNotShifts = errors.New("is not a list of working hours")

// isAfternoon reports whether a shift is spelled like "9-5", on a clock of 12 hours.
func isAfternoon(halves [2]string, from, to time.Duration) bool {
	return from < 13*time.Hour && to < from && to >= time.Hour && !strings.HasPrefix(halves[1], "0") && !strings.Contains(halves[1], "m")
}

// orderShifts sorts the shifts of a day, and fails if they overlap. The small
// hours after a break in a night shift belong to that night.
func orderShifts(shifts []planner.Shift) ([]planner.Shift, error) {
	const day = 24 * time.Hour
	if len(shifts) == 0 {
		return nil, errNotShifts
	}
	for i := 1; i < len(shifts); i++ {
		night, next := shifts[i-1], shifts[i]
		if pause := next.From + day - night.To; night.To > day && next.From < 6*time.Hour && pause >= 0 && pause <= 2*time.Hour {
			shifts[i] = planner.Shift{From: next.From + day, To: next.To + day}
		}
	}
	slices.SortFunc(shifts, func(a, b planner.Shift) int { return cmp.Compare(a.From, b.From) })
	for i, shift := range shifts {
		next := shifts[0].From + day
		if i+1 < len(shifts) {
			next = shifts[i+1].From
		}
		if shift.To > next {
			return nil, errors.New("has shifts that overlap")
		}
	}
	return shifts, nil
}

// ShowClock returns a time since midnight as 08:30.
func ShowClock(clock time.Duration) string {
	if clock > 24*time.Hour {
		clock -= 24 * time.Hour
	}
	return fmt.Sprintf("%02d:%02d", clock/time.Hour, clock/time.Minute%60)
}
