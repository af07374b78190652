package value

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/read/grid"
)

func text(t string) grid.Cell { return grid.Cell{Kind: grid.Text, Text: t} }

func TestAmounts(t *testing.T) {
	for typed, want := range map[string]string{
		"12": "12", "+12.": "12", ".5": "0.5", "0,125": "0.125", "1234,567": "1234.567", "1.234.567": "1234567", "1,234.5": "1234.5",
		"1 234,5": "1234.5", "1'234.50": "1234.5", "1,23,456.00": "123456", "1.5E+03": "1500", "１２．５": "12.5",
		"€12,-": "12", "Fr. 12.–": "12", "Fr.5": "5", "R$ 1.234,50": "1234.5", "12 zł": "12", "100元": "100", "12 Euro": "12",
	} {
		if got, _, err := Amount(text(typed), 0, planner.MoneyUnit); err != nil || got.String() != want {
			t.Errorf("%q: got %v, %v, want %s", typed, got, err, want)
		}
	}
	for want, texts := range map[error][]string{
		ErrNotNumber:   {"", "free", "1,2,3", "12,34.5", "1.234,5.6", "1 2", "1-2", "1/2", "5%", "5k", "<5", "5 kg", "0x10", "1e999", "NaN", "1..2"},
		ErrNegative:    {"-5", "5-", "(5)", "−5", "€ -5", "(1,234.50 €)"},
		ErrDecimalMark: {"1,234", "1.234", "$ 12.500"},
		ErrTooLarge:    {"1000000000001", "1e300"},
	} {
		for _, typed := range texts {
			if got, _, err := Amount(text(typed), 0, planner.MoneyUnit); !errors.Is(err, want) {
				t.Errorf("%q: got %v, %v, want %v", typed, got, err, want)
			}
		}
	}
}

func TestAmountsSurviveEverySpelling(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		cents := random.Int64N(int64(math.Pow10(1 + random.IntN(14))))
		marks := [][2]string{{",", "."}, {".", ","}, {" ", ","}, {"'", "."}, {"", ","}}[random.IntN(5)]
		whole := fmt.Sprint(cents / 100)
		for i := len(whole) - 3; i > 0; i -= 3 {
			whole = whole[:i] + marks[0] + whole[i:]
		}
		for _, cell := range []grid.Cell{text(fmt.Sprintf("%s%s%02d", whole, marks[1], cents%100)), {Kind: grid.Number, Number: float64(cents) / 100}} {
			if got, _, err := Amount(cell, 0, planner.MoneyUnit); err != nil || int64(got) != cents*10_000 {
				t.Fatalf("%q: got %v, %v", cell, got, err)
			}
		}
	}
}

func TestLengths(t *testing.T) {
	for typed, want := range map[string]float64{
		"1:30": 5400, "36:00:30": 129630, "0:00:01,5": 1.5, "1:30 h": 5400, "1:30 min": 90, "-0:30": -1800, "90min": 5400, "1,5 Std.": 5400,
		"1h30": 5400, "1h 5m": 3900, "2 min 30": 150, "1 hour, 30 minutes": 5400, "PT1H30M15S": 5415, "1小时30分钟": 5400, "45 s": 45,
	} {
		span, err := Length(text(typed), 0, false)
		if got := span.Number * span.Unit.Length().In(planner.Seconds); err != nil || got != want || span.Unit == planner.NoUnit {
			t.Errorf("%q: got %v, %v, want %v s", typed, span, err, want)
		}
	}
	for _, typed := range []string{"1:75", "1:5", "1h5", "1h75", "30 min 1 h", "1-2 h", "1 1/2 h", "5 kg", "5 min/pc", "2 €", "1:30 pm", "1 d 2 h", "1.500 h"} {
		if span, err := Length(text(typed), 0, false); err == nil {
			t.Errorf("%q: got %v", typed, span)
		}
	}
}

func TestDates(t *testing.T) {
	for want, texts := range map[string][]string{
		"2026-03-20 00:00:00": {"2026-03-20", "2026.3.20", "20260320", "20/03/26", "3-20-2026", "20. 3. 2026", "20Mar2026", "2026-Mar-20", "Fri 20/03/2026",
			"Friday, March 20th, 2026", "Fr., 20. Mrz. 26", "ven. 20 mars 2026", "20 de marzo de 2026", "20 mrt 2026", "sexta-feira, 20 de março de 2026", "2026年3月20日 星期五"},
		"2026-03-03 00:00:00": {"3/3/2026", "mar 3 mar 2026", "mar. 03/03/2026"},
		"2026-09-01 00:00:00": {"1er sept. 2026", "1-set-26", "mar 1 sep 2026"},
		"2026-03-20 14:30:00": {"2026-03-20T14:30", "2026-03-20 14:30:00.000", "2026-03-20T14:30:00-05:00", "3/20/2026 2:30 PM", "20.03.2026, 14.30 Uhr",
			"20/03/2026 à 14h30", "March 20, 2026 at 2:30 p.m.", "2026年3月20日14时30分", "2026-03-20 14:30 UTC"},
	} {
		for _, typed := range texts {
			if got, _, err := Moment(text(typed), ""); err != nil || got.Format(time.DateTime) != want {
				t.Errorf("%q: got %v, %v, want %s", typed, got, err, want)
			}
		}
	}
	for want, texts := range map[error][]string{
		ErrNotDate:   {"", "soon", "March 2026", "week 12 2026", "20/03/202", "20/03/2026 25:00", "20/03/2026?", "before 20/03/2026", "1/2/3/2026", "20-25 March 2026", "5 jui 2026", "5 March April 2026"},
		ErrNoSuchDay: {"29/02/2026", "13/13/2026", "2026-13-01", "0/1/2026", "31 Apr 2026"},
		ErrNoYear:    {"20/03", "20 March"},
		ErrDateOrder: {"03/04/2026", "3-4-26"},
	} {
		for _, typed := range texts {
			if got, _, err := Moment(text(typed), ""); !errors.Is(err, want) {
				t.Errorf("%q: got %v, %v, want %v", typed, got, err, want)
			}
		}
	}
}

func TestDatesSurviveEverySpelling(t *testing.T) {
	layouts := map[DateOrder][]string{
		DayFirst:   {"02/01/2006 15:04", "2.1.06 15:04:05", "Mon 02-01-2006 3:04pm"},
		MonthFirst: {"1/2/2006 3:04 PM", "01-02-06 15:04"},
		"":         {time.RFC3339, time.RFC1123, "Monday, January 2, 2006 15:04", "02-Jan-06 15:04"},
	}
	for want := time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC); want.Year() < 2029; want = want.Add(23*time.Hour + 7*time.Minute) {
		for order, layouts := range layouts {
			for _, layout := range layouts {
				if got, _, err := Moment(text(want.Format(layout)), order); err != nil || !got.Equal(want) {
					t.Fatalf("%q: got %v, %v", want.Format(layout), got, err)
				}
			}
		}
	}
}

func TestWorkingDays(t *testing.T) {
	for want, texts := range map[string][]string{
		"12345":   {"Mon-Fri", "monday to friday", "M-F", "Mo.–Fr.", "lundi au vendredi", "lunes a viernes", "ma t/m vr", "segunda-feira a sexta-feira", "周一至周五", "Weekdays", "Mon Tues Wed Thurs Fri"},
		"01234":   {"Sun-Thu"},
		"0156":    {"Fri-Mon"},
		"1246":    {"Mo, Di, Do und Sa", "Mon-Tue; Thu & Sat"},
		"0123456": {"Mon-Sun", "every day", "all"},
		"":        {"", "5", "Mon-", "T", "ma-do", "Mon-Fri except Wed"},
	} {
		for _, typed := range texts {
			days, err := ParseWorkingDays(typed)
			var got strings.Builder
			for _, day := range days {
				fmt.Fprint(&got, int(day))
			}
			if got.String() != want || (err == nil) == (want == "") {
				t.Errorf("%q: got %v, %v, want %s", typed, days, err, want)
			}
		}
	}
}

func TestShifts(t *testing.T) {
	for want, texts := range map[string][]string{
		"[{8h0m0s 16h30m0s}]":                    {"08:00-16:30", "8 – 16.30 Uhr", "8h à 16h30", "0800-1630", "8am to 4:30 pm"},
		"[{0s 24h0m0s}]":                         {"00:00-24:00", "0:00-0:00", "24h", "24/7"},
		"[{6h0m0s 30h0m0s}]":                     {"06:00-06:00"},
		"[{22h0m0s 30h0m0s}]":                    {"22:00-06:00", "22-6", "10pm-6am"},
		"[{6h0m0s 14h0m0s} {22h0m0s 30h0m0s}]":   {"22:00-06:00, 06:00-14:00", "6-14\n22-6", "06:00-14:00 22:00-06:00"},
		"[{22h0m0s 26h0m0s} {26h30m0s 30h0m0s}]": {"22:00-02:00, 02:30-06:00"},
		"[{8h0m0s 12h0m0s} {12h30m0s 16h30m0s}]": {"08:00-12:00,12:30-16:30", "12:30-16:30 and 8-12"},
		"[]":                                     {"", "8", "9-5", "8:00-4:30", "08:00-25:00", "8:61-9", "8-12, 11-13", "22:00-07:00, 06:00-14:00", "8-12-16"},
	} {
		for _, typed := range texts {
			if shifts, err := ParseShifts(typed, nil); fmt.Sprint(shifts) != want || (err == nil) == (want == "[]") {
				t.Errorf("%q: got %v, %v, want %s", typed, shifts, err, want)
			}
		}
	}
}

func TestNearest(t *testing.T) {
	names := []string{"C1", "Acme Ltd", "Müller & Söhne", "Northwind"}
	for typed, want := range map[string]int{"acme": 1, "Acne Ltd.": 1, "Mueller + Soehne": 2, "Nortwhind": 3, "C2": -1, "Zenith": -1} {
		if got := Nearest(typed, names); got != want {
			t.Errorf("%q: got %d, want %d", typed, got, want)
		}
	}
}

func FuzzParsers(f *testing.F) {
	for _, seed := range []string{" 2.480,75 €", "(1'200.-)", "1,5e3", "1 h 30 min", "36:00:01.5", "Tue, 3 Mar 2026 2:30 pm", "20260303", "Mon-Thu, Sat", "22:00-02:00, 2.30-6"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		if amount, _, err := Amount(text(typed), Comma, planner.MoneyUnit); err == nil {
			if again, _, err := Amount(text(amount.String()), Point, planner.MoneyUnit); amount < 0 || err != nil || again != amount {
				t.Errorf("amount %v comes back as %v, %v", amount, again, err)
			}
		}
		if span, err := Length(text(typed), Point, false); err == nil && (math.IsNaN(span.Number) || math.IsInf(span.Number, 0)) {
			t.Errorf("span %v", span)
		}
		if when, _, err := Moment(text(typed), DayFirst); err == nil && when.Year() <= 9999 {
			if again, _, err := Moment(text(when.Format(time.DateTime)), ""); err != nil || !again.Equal(when) {
				t.Errorf("date %v comes back as %v, %v", when, again, err)
			}
		}
		days, daysErr := ParseWorkingDays(typed)
		if daysErr != nil {
			days = []time.Weekday{time.Monday}
		}
		shifts, shiftsErr := ParseShifts(typed, nil)
		if shiftsErr != nil {
			shifts = []planner.Shift{{To: time.Hour}}
		}
		book := planner.OrderBook{Calendar: &planner.Calendar{Start: time.Unix(0, 0), WorkingDays: days, Shifts: shifts}}
		if err := book.Validate(); err != nil {
			t.Errorf("calendar %v: %v", book.Calendar, err)
		}
	})
}
