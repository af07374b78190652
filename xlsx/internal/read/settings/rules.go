package settings

import (
	"errors"
	"strings"
	"sync"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/delimited"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// rule says how one setting is read.
type rule struct {
	name   string
	others string         // further labels, as keys
	keys   []string       // of all its labels, the last of its name
	list   bool           // its value may go on in further cells
	days   []time.Weekday // for a label such as "Working hours Mon-Thu", which gives the rule of each
	figure bool           // its value is a number, whose meaning a label's brackets may change
	advice string
	set    func(s *Settings, cell grid.Cell, label string) error
}

// names returns the settings that a row with the rule's label gives.
func (r rule) names() []string {
	if r.days == nil {
		return []string{r.name}
	}
	var names []string
	for _, day := range r.days {
		names = append(names, weekdayLabel(day))
	}
	return names
}

// rules are applied in this order, since the first two say how to read the others.
var rules = sync.OnceValue(func() []rule {
	all := []rule{
		{name: "Date order", others: "datumsreihenfolge", advice: `enter "day first" or "month first"`, set: setDateOrder},
		{name: "Decimal mark", others: "decimalseparator dezimalzeichen", advice: `enter "point" or "comma"`, set: setDecimal},
		{name: "Start", others: "startdate planstart planningstart startdatum beginn planungsbeginn debut datededebut inicio fechadeinicio datadeinicio inizio datadiinizio 开始 开始日期",
			advice: "enter a date such as 2026-03-02, or a date and time such as 2026-03-02 06:00", set: setStart},
		{name: "Start time", others: "startzeit 开始时间", advice: "enter a time of day such as 06:00", set: setStartTime},
		{name: "Time unit", others: "timeunits zeiteinheit unitedetemps unidaddetiempo unitaditempo tijdseenheid unidadedetempo 时间单位",
			advice: "enter hours, minutes or seconds", set: setUnit},
		{name: "Working days", others: daysLabels, list: true, advice: "enter days such as Mon-Fri or Mon, Wed, Sat", set: addWorkingDays},
		{name: "Working hours", others: hoursLabels, list: true, advice: HoursAdvice, set: addShifts},
		{name: "Holidays", others: "holiday publicholidays bankholidays feiertage joursferies festivos festivita festivi feestdagen feriados 节假日 假日",
			list: true, advice: "enter one date in each cell, along the row or down from it, such as 2026-12-25", set: addHolidays},
		{name: "Dispatch cut-off", others: "cutoff cutofftime dispatchcutofftime despatchcutoff versandschluss", advice: "enter a time of day such as 15:00", set: setCutOff},
		{name: "Currency", others: "wahrung devise moneda valuta moeda 货币 币种", advice: "enter a sign or code such as € or CHF", set: setCurrency},
		{name: "Text encoding", others: "encoding codepage zeichensatz", advice: "enter one such as windows-1252, windows-1250, shift_jis or gbk", set: setEncoding},
		{name: "Late orders", others: "lateorder lateorderrule", advice: `enter "separate" or "shared"`, set: setLateOrders},
		{name: "Time limit", others: "zeitlimit", advice: "enter a duration such as 30 s or 2 min", figure: true, set: setTimeLimit},
		{name: "Default late penalty", others: "defaultpenalty latepenalty", advice: "enter an amount such as 150", figure: true, set: setLatePenalty},
		{name: "Default setup time", others: "defaultsetup setuptime", advice: "enter a number in the time unit, or a duration such as 30 min", figure: true, set: setSetupTime},
		{name: "Default delivery cost", others: "defaultdelivery deliverycost", advice: "enter an amount such as 80", figure: true, set: setDeliveryCost},
		{name: "Default penalty per day", others: "penaltyperday latepenaltyperday defaultlatepenaltyperday", advice: "enter an amount such as 10", figure: true, set: setPenaltyPerDay},
		{name: "Leave out status", others: "leaveoutstatuses leaveout", list: true, advice: "enter the values, such as Blocked, Quote", set: addLeaveOut},
		{name: "Repeated orders", advice: `enter "each", "once" or "sum"`, set: setRepeated},
		{name: "Most days early", others: "maxdaysearly maximumdaysearly", advice: "enter a whole number of days, such as 5", figure: true, set: setMostDaysEarly},
		{name: "Frozen days", others: "frozenperiod frozenzone", advice: "enter a whole number of working days, such as 2", figure: true, set: setFrozenDays},
	}
	for day := range time.Weekday(7) {
		all = append(all, weekdayRule(day))
	}
	for _, field := range header.Choosable {
		all = append(all, rule{name: columnLabel(field), advice: "enter the column's header", set: func(s *Settings, cell grid.Cell, _ string) error {
			if s.Columns[field] = cell.String(); strings.EqualFold(cell.Text, None) {
				s.Columns[field] = None
			}
			return nil
		}})
	}
	for i, r := range all {
		all[i].keys = append(strings.Fields(r.others), value.Key(r.name))
	}
	return all
})

func columnLabel(f header.Field) string { return "Column for " + f.Key() }

var errUnknown = errors.New("is not understood")

func setDateOrder(s *Settings, cell grid.Cell, _ string) error {
	switch key := value.Key(cell.Text); {
	case strings.HasPrefix(key, "d"), strings.HasPrefix(key, "tag"), strings.HasPrefix(key, "ttmm"):
		s.DateOrder = value.DayFirst
	case strings.HasPrefix(key, "m"):
		s.DateOrder = value.MonthFirst
	default:
		return errUnknown
	}
	return nil
}

func setDecimal(s *Settings, cell grid.Cell, _ string) error {
	switch strings.TrimPrefix(value.Fold(cell.Text), "decimal ") {
	case ".", "point", "dot", "period", "punkt":
		s.Decimal = value.Point
	case ",", "comma", "komma":
		s.Decimal = value.Comma
	default:
		return errUnknown
	}
	return nil
}

func setUnit(s *Settings, cell grid.Cell, _ string) error {
	unit, ok := value.Unit(cell.Text)
	if !ok || !value.IsFixed(unit) {
		s.Unit = planner.Hours // so that the sheets are checked without asking for it again
		return errors.New("is not a unit that batchplan counts in")
	}
	s.Unit = unit
	return nil
}

func setCurrency(s *Settings, cell grid.Cell, _ string) error {
	if cell.Kind != grid.Text || len([]rune(cell.Text)) > 20 {
		return errors.New("is not a currency")
	}
	s.Currency = cell.Text
	return nil
}

func setEncoding(s *Settings, cell grid.Cell, _ string) error {
	e, err := delimited.EncodingNamed(cell.String())
	s.Encoding = e.Name
	return err
}

func setRepeated(s *Settings, cell grid.Cell, _ string) error {
	switch key := value.Key(cell.Text); key {
	case "each":
		s.Repeated = ""
	case "once", "sum":
		s.Repeated = key
	default:
		return errUnknown
	}
	return nil
}

func setLateOrders(s *Settings, cell grid.Cell, _ string) error {
	rule, _, _ := strings.Cut(cell.Text, "(")
	switch value.Key(rule) {
	case "separate", "separately":
		s.LateOrders = planner.Separate
	case "shared", "share":
		s.LateOrders = planner.Shared
	default:
		return errUnknown
	}
	return nil
}

func addLeaveOut(s *Settings, cell grid.Cell, _ string) error {
	for status := range strings.FieldsFuncSeq(cell.String(), func(r rune) bool { return strings.ContainsRune(",;、\n", r) }) {
		if status = strings.TrimSpace(status); status != "" {
			s.LeaveOut = append(s.LeaveOut, status)
		}
	}
	return nil
}
