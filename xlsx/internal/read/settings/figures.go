package settings

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/header"
	"batchplan/xlsx/internal/read/value"
)

// span reads a length of time, whose unit may stand in the label.
func (s *Settings) span(cell grid.Cell, label string) (value.Span, error) {
	span, err := value.Length(cell, s.Decimal, false)
	if span.Unit == planner.NoUnit {
		span.Unit = readLabel(label).Unit
	}
	switch {
	case err != nil:
		return value.Span{}, err
	case span.Number < 0:
		return value.Span{}, value.ErrNegative
	case span.Number > 1e9:
		return value.Span{}, value.ErrTooLarge
	case !value.IsFixed(span.Unit):
		return value.Span{}, errors.New("is not in hours, minutes or seconds")
	}
	return span, nil
}

func setTimeLimit(s *Settings, cell grid.Cell, label string) error {
	limit, err := time.ParseDuration(cell.Text) // as the flag takes it
	if err != nil {
		span, err := s.span(cell, label)
		if err != nil {
			return err
		}
		microseconds, _ := value.Scale(span.Number, int64(span.Unit.Length())) // a plain number counts seconds
		limit = time.Duration(min(microseconds, int64(1e6*planner.Hour))) * time.Microsecond
	}
	if limit <= 0 {
		return errors.New("leaves no time")
	}
	s.TimeLimit = limit
	return nil
}

// A default that is wrong is still set, so that the sheets are checked without
// asking for it again.

func setSetupTime(s *Settings, cell grid.Cell, label string) error {
	span, err := s.span(cell, label)
	s.SetupTime = &span
	return err
}

func setLatePenalty(s *Settings, cell grid.Cell, label string) (err error) {
	if s.LatePenalty, err = s.amount(cell, label); err == nil && readLabel(label).Per != planner.NoUnit {
		err = errRate
	}
	return err
}

func setPenaltyPerDay(s *Settings, cell grid.Cell, label string) (err error) {
	s.PenaltyPerDay, err = s.amount(cell, label)
	if per := readLabel(label).Per; err == nil && per != planner.NoUnit && per != value.Days {
		err = fmt.Errorf("is counted in %s by its label, and not in days", per)
	}
	return err
}

func setDeliveryCost(s *Settings, cell grid.Cell, label string) (err error) {
	s.DeliveryCost, err = s.amount(cell, label)
	return err
}

var errRate = errors.New("is a rate by its label, but this penalty is paid once")

// readLabel returns what a label says in its brackets.
func readLabel(label string) header.Header {
	_, inside, _ := strings.Cut(label, "(")
	if inside == "" {
		return header.Header{}
	}
	return header.Read("Value (" + inside)
}

// amount reads money, whose scale may stand in the label, as in "(k€)".
func (s *Settings) amount(cell grid.Cell, label string) (*planner.Money, error) {
	amount, _, err := value.Amount(cell, s.Decimal, cmp.Or(readLabel(label).Scale, planner.MoneyUnit))
	return &amount, err
}

func setMostDaysEarly(s *Settings, cell grid.Cell, label string) error {
	days, err := s.days(cell, label)
	if err == nil {
		s.MostDaysEarly = &days
	}
	return err
}

func setFrozenDays(s *Settings, cell grid.Cell, label string) (err error) {
	s.FrozenDays, err = s.days(cell, label)
	return err
}

func (s *Settings) days(cell grid.Cell, label string) (int, error) {
	const tenYears = 3660
	n, typed, err := value.Plain(cell, s.Decimal)
	switch unit, _ := value.Unit(typed); {
	case err != nil:
		return 0, err
	case n < 0:
		return 0, value.ErrNegative
	case n > tenYears:
		return 0, value.ErrTooLarge
	case n != math.Trunc(n) || typed != "" && unit != value.Days || cmp.Or(readLabel(label).Unit, value.Days) != value.Days:
		return 0, errors.New("is not a whole number of days")
	}
	return int(n), nil
}

// Currencies visits the default amounts that name a currency.
func (s *Settings) Currencies(visit func(currency, sheet string, at grid.Address)) {
	for _, name := range []string{"Default late penalty", "Default penalty per day", "Default delivery cost"} {
		if e := s.entries[name]; len(e.cells) > 0 {
			_, shown, _ := value.Amount(e.cells[0].Cell, s.Decimal, planner.MoneyUnit)
			if currency := cmp.Or(shown, readLabel(e.label).Currency); currency != "" {
				visit(currency, e.sheet, e.cells[0].at)
			}
		}
	}
}
