package settings

import (
	"errors"
	"slices"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/value"
)

// The labels of the working week, as keys. They head columns of the plant's tables too.
const (
	hoursLabels = "workinghours workhours workingtime shift shifts shifthours arbeitszeit arbeitszeiten schichten horaires heuresdetravail " +
		"horario horariolaboral orariodilavoro werktijden werkuren horariodetrabalho 工作时间"
	daysLabels = "workingdays workdays workweek workingweek arbeitstage joursouvres jourstravailles diaslaborables giornilavorativi werkdagen diasuteis 工作日"
)

// NamesHours reports whether a label is one for "Working hours".
func NamesHours(label string) bool { return isAmong(hoursLabels, label) }

// NamesDays reports whether a label is one for "Working days".
func NamesDays(label string) bool { return isAmong(daysLabels, label) }

func isAmong(keys, label string) bool {
	return strings.Contains(" "+keys+" ", " "+value.Key(label)+" ")
}

// ruleForWeekdays reads a label such as "Working hours Fri", "Working hours
// (Mon-Thu)" or "Saturday shift".
func ruleForWeekdays(label string) (rule, bool) {
	const longest = 8
	words := strings.Fields(strings.NewReplacer("(", " ", ")", " ", ":", " ").Replace(label))
	for cut := 1; cut < len(words) && len(words) <= longest; cut++ {
		hours, named := strings.Join(words[:cut], " "), strings.Join(words[cut:], " ")
		if !NamesHours(hours) {
			hours, named = named, hours
		}
		if !NamesHours(hours) || len(named) < 2 { // "Shift F" names a shift
			continue
		}
		if days, err := value.ParseWorkingDays(strings.TrimPrefix(named, "on ")); err == nil {
			r := weekdayRule(days[0])
			r.days = days
			return r, true
		}
	}
	return rule{}, false
}

func weekdayLabel(day time.Weekday) string { return "Working hours " + day.String()[:3] }

// weekdayRule reads the hours of one weekday, such as "Working hours Fri".
func weekdayRule(day time.Weekday) rule {
	return rule{name: weekdayLabel(day), list: true, advice: HoursAdvice + `, or "closed"`, set: func(s *Settings, cell grid.Cell, _ string) error {
		earlier, given := s.WeekdayShifts[day]
		var shifts []planner.Shift
		var err error
		if !IsClosed(cell.Text) {
			shifts, err = value.ParseShifts(cell.String(), earlier)
		}
		switch {
		case err != nil:
			return err
		case given && (earlier == nil) != (shifts == nil):
			return errors.New("makes the day both closed and open")
		case s.WeekdayShifts == nil:
			s.WeekdayShifts = map[time.Weekday][]planner.Shift{}
		}
		s.WeekdayShifts[day] = shifts
		return nil
	}}
}

// HoursAdvice says how to type working hours.
const HoursAdvice = "enter hours on the 24-hour clock, such as 08:00-12:00, 12:30-16:30 or 22:00-06:00"

var closedWords = strings.Fields(`closed off dayoff none nowork shutdown down holiday geschlossen frei keine ferme cerrado chiuso gesloten fechado
	zamkniete kapali 休息 停产 休 休み 휴무`)

// IsClosed reports whether a text, in the place of working hours, says that there are none.
func IsClosed(text string) bool { return slices.Contains(closedWords, value.Key(text)) }

// NamesWeekdayHours reports whether a label is one such as "Working hours Fri".
func NamesWeekdayHours(label string) bool {
	_, ok := ruleForWeekdays(label)
	return ok
}
