package value

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"batchplan/planner"
)

// Units of time that have no fixed length in machine time, and so are known
// only to be refused.
const (
	Days   planner.TimeUnit = "days"
	Weeks  planner.TimeUnit = "weeks"
	Shifts planner.TimeUnit = "shifts"
)

var units = lookup(map[planner.TimeUnit]string{
	planner.Hours:   "h hr hrs hur hour hours std stdn stunde stunden heure heures hora horas ora ore u uur uren 小时 小時 时 시 godz godzin godziny saat",
	planner.Minutes: "m mn min mins minute minutes minuten minuto minutos minuti minuut 分 分钟 分鐘 분 minut minuty dk dakika",
	planner.Seconds: "s sec secs second seconds sek sekunde sekunden seconde secondes seconden seg segundo segundos secondo secondi 秒 초 sekund sekundy sn saniye",
	Days:            "d day days workdays workingdays tag tage tagen arbeitstage j jour jours dia dias giorno giorni gg dag dagen 天 dni dzień gün",
	Weeks:           "wk wks week weeks kw cw woche wochen semaine semaines semana semanas settimana settimane weken 周",
	Shifts:          "shift shifts schicht schichten turno turnos turni 班",
})

// Unit reads the name of a unit of time.
func Unit(text string) (planner.TimeUnit, bool) {
	if strings.ContainsAny(text, "/%") {
		return planner.NoUnit, false
	}
	unit, ok := units[Key(text)]
	return unit, ok
}

// IsFixed reports whether a unit has a fixed length.
func IsFixed(unit planner.TimeUnit) bool { return unit != Days && unit != Weeks && unit != Shifts }

// ErrNotDuration is the error for text that ParseSpan cannot read.
var ErrNotDuration = errors.New("is not a number or a duration")

// letter is one of a unit's name, once folded. \pL would cost a millisecond at every start.
const letter = `[a-z小时時分钟鐘秒]`

var (
	colons = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,6})?))? ?(` + letter + `*)\.?$`)
	parts  = regexp.MustCompile(`^(?:pt)?(?:(\d{1,9}) ?(` + letter + `+)\.?,? ?)(?:(\d{1,4}) ?(` + letter + `*)\.?,? ?)?(?:(\d{1,4}) ?(` + letter + `*)\.?)?$`)
)

// ParseSpan reads a duration of several parts: 1:30, 1:30:15, 1h30, 1 h 30 min
// or PT1H30M. With minutesFirst, 1:30 is a minute and a half.
func ParseSpan(text string, minutesFirst bool) (planner.Duration, error) {
	text, negative := strings.CutPrefix(Fold(text), "-")
	span, ok := spanWithColons(text, minutesFirst)
	if !ok {
		span, ok = spanWithUnits(text)
	}
	switch {
	case !ok:
		return 0, ErrNotDuration
	case negative:
		return -span, nil
	}
	return span, nil
}

func spanWithColons(text string, minutesFirst bool) (planner.Duration, bool) {
	m := colons.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	unit := units[m[4]]
	span := planner.Duration(atoi(m[1]))*planner.Hour + planner.Duration(atoi(m[2]))*planner.Minute
	if m[3] == "" && (unit == planner.Minutes || minutesFirst && m[4] == "") {
		return span / 60, true
	}
	seconds, _ := strconv.ParseFloat(strings.ReplaceAll(m[3], ",", "."), 64)
	rest, _ := Scale(seconds, int64(planner.Second))
	return span + planner.Duration(rest), m[4] == "" || unit == planner.Hours
}

func spanWithUnits(text string) (planner.Duration, bool) {
	m := parts.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	var span planner.Duration
	last := 60 * planner.Hour
	for i := 1; i < len(m) && m[i] != ""; i += 2 {
		unit, ok := units[m[i+1]]
		length := unit.Length()
		if m[i+1] == "" { // the 30 of 1h30
			length, ok = last/60, len(m[i]) == 2 && m[i] < "60" && last > planner.Second
		}
		if !ok || !IsFixed(unit) || length >= last {
			return 0, false
		}
		span, last = span+planner.Duration(atoi(m[i]))*length, length
	}
	return span, true
}

// atoi reads digits that a pattern has matched; none give zero.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
