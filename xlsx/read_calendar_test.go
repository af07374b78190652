package xlsx_test

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx"
)

func TestHolidaysInEveryLayout(t *testing.T) {
	want := []time.Time{march(4, 0), march(5, 0), march(6, 0)}
	for name, rows := range map[string]string{
		"below the value":        "Holidays | #2026-03-04\n | #2026-03-05\n | #2026-03-06",
		"below the label":        "Holidays\n#2026-03-04 | Stocktaking\n2026-03-05 to 2026-03-06",
		"with a gap":             "Holidays | #2026-03-04\n\n | #2026-03-05\n\n\n | #2026-03-06",
		"below headings":         "Holidays\n | Date | Name\n | #2026-03-04 | Fair\n | #2026-03-05\n | #2026-03-06",
		"a range in three cells": "Holidays | #2026-03-04 | to | #2026-03-06",
		"a dash between":         "Holidays\n | #2026-03-04 | - | 6 March 2026 | Shutdown",
	} {
		sheet := firstSheet(t, drawn(t, clean+rows), xlsx.ReadOptions{})
		if got := sheet.Book.Calendar.Holidays; !reflect.DeepEqual(got, want) || sheet.Warnings != nil {
			t.Errorf("%s: got %v and %q", name, got, sheet.Warnings)
		}
	}
}

func TestDaysAndShiftsRunDownTheRows(t *testing.T) {
	sheet := firstSheet(t, drawn(t, clean+"Setting | Value | Notes\nWorking days | Mon\n | Sat\n"+
		"Working hours | 06:00-14:00\n | | or else 05:00-06:00\n | 14:00-22:00 | 23:00-24:00"), xlsx.ReadOptions{})
	c := sheet.Book.Calendar
	if !reflect.DeepEqual(c.WorkingDays, []time.Weekday{time.Monday, time.Saturday}) ||
		!reflect.DeepEqual(c.Shifts, []planner.Shift{{From: 6 * time.Hour, To: 14 * time.Hour}, {From: 14 * time.Hour, To: 22 * time.Hour}}) {
		t.Errorf("got %v", c)
	}
}

func TestWhatTheCalendarCannotHoldIsRefused(t *testing.T) {
	for rows, want := range map[string]string{
		"Holidays | 2026-03-04 12:00-16:00":                         "a holiday is a whole day",
		"Holidays | #2026-03-04 12:00":                              "a holiday is a whole day",
		"Holidays | | \n | From | To\n | #2026-03-04 | #2026-03-06": `cell C4: Holidays "To" speaks of a range … in one cell`,
		"Working hours | Mon-Thu 08:00-16:00, Fri 08:00-12:00":      `names weekdays; … "Working hours Fri"`,
		"Working hours | 08:00-16:00 | Friday 08:00-12:00":          "cell C3: … names weekdays",
	} {
		wantMessages(t, errorsOf(drawn(t, clean+rows), xlsx.ReadOptions{}), want)
	}
}

func TestWhatHasNoEffectIsPointedOut(t *testing.T) {
	customers := func(header string) string {
		return orderSheet + "== Customers\nCustomer | Setup time | Delivery cost | " + header + "\n" + strings.ReplaceAll(customerRows, "\n", " | 2\n") + settingsSheet
	}
	checkForms(t, []form{
		{name: "a stray date", book: clean + "Closed on\n#2026-03-04", warnings: []string{`cell A4: "2026-03-04" belongs to no setting`}},
		{name: "a stray shift", book: clean + " | 14:00-22:00", warnings: []string{"cell B3: … belongs to no setting"}},
		{name: "a slip below a list", book: clean + "Calendar | Working days | Mon-Fri\n | Wroking hours | 06:00-14:00", warnings: []string{`did you mean "Working hours"?`}},
		{name: "a sheet of holidays", book: clean + "== Holidays\n#2026-03-04", warnings: []string{`sheet "Holidays" … the plan has no holidays`}},
		{name: "today as it was saved", book: strings.Replace(clean, "Start | #", "Start | =TODAY() is #", 1), warnings: []string{"still holds Mon 2026-03-02"}},
		{name: "another formula", book: strings.Replace(clean, "Start | #", "Start | =DATE(2026,3,2) is #", 1)},
		{name: "days of some kind", book: customers("Lead time (days)"), warnings: []string{`cell D1: "Lead time (days)" is not used … "Transit days"`}},
		{name: "terms of payment", book: customers("Payment days")},
	})
	far := firstSheet(t, drawn(t, with(3, "Due", "#2062-03-03", "#2099-12-31")+others), xlsx.ReadOptions{})
	wantMessages(t, far.Warnings, "cell D2: … more than 5 years after the start")
}

func TestNoDeadlineTakesNoDefaultPenalty(t *testing.T) {
	book := firstSheet(t, drawn(t, orderSheet+"A4 | Acme | 1\nA5 | Acme | 1 | #2026-03-03\n"+others), xlsx.ReadOptions{LatePenalty: "40"}).Book
	if stock, dated := book.Orders[3].LatePenalty, book.Orders[4].LatePenalty; stock != 0 || dated != 40*planner.MoneyUnit {
		t.Errorf("the penalties are %s and %s", stock, dated)
	}
}
