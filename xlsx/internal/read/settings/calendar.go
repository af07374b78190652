package settings

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/value"
)

func (s *Settings) moment(cell grid.Cell) (time.Time, bool, error) {
	if date, ok := value.AsDate(cell); ok {
		cell = date
	} else if cell.Kind == grid.Number && !cell.Style().IsDate() {
		return time.Time{}, false, value.ErrNotDate
	}
	return value.Moment(cell, s.textOrder)
}

func setStart(s *Settings, cell grid.Cell, label string) (err error) {
	if !s.Start.IsZero() { // the time of day, in the next cell
		return setStartTime(s, cell, label)
	}
	switch value.Key(cell.Text) {
	case "today":
		s.Start = s.Today
	case "tomorrow":
		s.Start = s.Today.AddDate(0, 0, 1)
	default:
		s.Start, s.StartTimed, err = s.moment(cell)
		s.StartSaved = cell.Today
	}
	if err == nil && s.Start.Year() > 9000 {
		err = errors.New("is too far away")
	}
	if err != nil {
		s.Start = time.Time{}
	}
	return err
}

func setStartTime(s *Settings, cell grid.Cell, label string) error {
	clock, ok := value.TimeOfDay(cell)
	switch {
	case !ok && s.Start.IsZero():
		return setStart(s, cell, label)
	case !ok:
		return errNotClock
	case s.Start.IsZero():
		return errors.New("has no Start date to go with")
	}
	s.Start, s.StartTimed = s.Start.Truncate(24*time.Hour).Add(clock), true
	return nil
}

func addWorkingDays(s *Settings, cell grid.Cell, _ string) error {
	days, err := value.ParseWorkingDays(cell.String())
	s.WorkingDays = append(s.WorkingDays, days...)
	slices.Sort(s.WorkingDays)
	s.WorkingDays = slices.Compact(s.WorkingDays)
	return err
}

func addShifts(s *Settings, cell grid.Cell, _ string) error {
	shifts, err := value.ParseShifts(cell.String(), s.Shifts)
	if err == nil {
		s.Shifts = shifts
	} else if hoursAfterDay.MatchString(value.Fold(cell.Text)) {
		return errHoursByDay
	}
	return err
}

var (
	hoursAfterDay  = regexp.MustCompile(`\b(mon|tue|wed|thu|fri|sat|sun|mo\b|do\b|fr\b|sa\b|freitag|samstag)[a-z]*\W+\d[\d:.]*\s*(-|to )`)
	errHoursByDay  = errors.New("names weekdays")
	errPartHoliday = errors.New("has a time of day, but a holiday is a whole day")
)

// remedy returns the fix for an error that a rule's general advice does not fit.
func remedy(err error) string {
	switch {
	case errors.Is(err, errHoursByDay):
		return `enter the usual hours here, and give each day that differs a row of its own, such as "Working hours Fri"`
	case errors.Is(err, errPartHoliday):
		return "enter the date alone, or give that day's working hours on a Calendar sheet"
	case errors.Is(err, errRate):
		return `enter the amount for each day late as "Default penalty per day"`
	case errors.Is(err, errLooseRange):
		return "enter each range in one cell, such as 2026-12-24 to 2026-12-31"
	}
	return ""
}

// holiday reads a day without work.
func (s *Settings) holiday(cell grid.Cell) (time.Time, error) {
	t, _, err := s.moment(cell)
	if err == nil && !value.IsMidnight(t) {
		err = errPartHoliday
	}
	return t, err
}

// listedDates cuts a text into its dates, each as the first and last day of a range.
func listedDates(text string) [][2]string {
	isDate := func(text string) bool {
		_, err := value.ParseDate(text)
		return err == nil
	}
	if isDate(text) { // which may have a comma in it
		return [][2]string{{text, text}}
	}
	separators := ";\n、"
	if !strings.ContainsAny(text, separators) {
		separators = ","
	}
	var ranges [][2]string
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		item, _, _ = strings.Cut(item, "(") // the holiday's name
		halves := value.SplitRange(item)
		if i := slices.IndexFunc(halves, func(h [2]string) bool { return isDate(h[0]) && isDate(h[1]) }); i >= 0 {
			ranges = append(ranges, halves[i])
		} else if strings.TrimSpace(item) != "" {
			ranges = append(ranges, [2]string{item, item})
		}
	}
	return ranges
}

func addHolidays(s *Settings, cell grid.Cell, _ string) error {
	const day, longest = 24 * time.Hour, 366
	if cell.Kind != grid.Text {
		t, err := s.holiday(cell)
		s.Holidays = append(s.Holidays, t)
		return err
	}
	if isRangeWord(cell) {
		return errLooseRange
	}
	if key := value.Key(cell.Text); key == "none" || key == "keine" {
		return nil
	}
	for _, ends := range listedDates(cell.Text) {
		first, err := s.holiday(grid.Cell{Kind: grid.Text, Text: ends[0]})
		if err != nil {
			return err
		}
		last, err := s.holiday(grid.Cell{Kind: grid.Text, Text: ends[1]})
		if err != nil {
			return err
		}
		if last.Before(first) || last.Sub(first) > longest*day {
			return errors.New("has a range that runs backwards or for more than a year")
		}
		for t := first; !t.After(last); t = t.Add(day) {
			s.Holidays = append(s.Holidays, t)
		}
	}
	return nil
}

var errNotClock = errors.New("is not a time of day")

func setCutOff(s *Settings, cell grid.Cell, _ string) error {
	clock, ok := value.TimeOfDay(cell)
	if !ok && value.Key(cell.Text) != "endofday" && value.Key(cell.Text) != "none" {
		return errNotClock
	}
	s.CutOff = clock % (24 * time.Hour)
	return nil
}
