package form

import (
	"cmp"
	"strings"
)

// Setting is a row of the Settings sheet. One without a label is a heading.
type Setting struct {
	Label, Meaning string
	Format         string
	Choices        []string
}

// Settings returns all the settings but those that name columns, in parts under headings.
// The holidays come last, since their list runs down the sheet.
func Settings() []Setting {
	return []Setting{
		{Meaning: "Days and hours"},
		{"Start", "The day, or the day and time, at which the work starts. Blank means today.", AsDay, nil},
		{"Working days", "Such as Mon-Sat, or Mon, Wed, Fri. Blank means Mon-Fri.", AsText, nil},
		{"Working hours", "The shifts of each working day, such as 06:00-14:00, 14:30-22:00. Blank means 08:00-16:00.", AsText, nil},
		{"Working hours Fri", "Only if Friday differs. Insert a row like this for any other day that does.", AsText, nil},
		{"Dispatch cut-off", "The time of day at which the last truck leaves, such as 15:00. Blank means the end of the day.", AsClock, nil},
		{"Time unit", "What a plain number of processing or setup time counts.", "", []string{"hours", "minutes", "seconds"}},

		{Meaning: "Costs"},
		{"Default late penalty", "What it costs you, once, if an order without a penalty of its own is late.", "", nil},
		{"Default penalty per day", "What each day late costs. With this, no overdue order is put off for ever.", "", nil},
		{"Default setup time", "For customers without one, such as 30 min.", "", nil},
		{"Default delivery cost", "For customers without one.", "", nil},
		{"Currency", "Shown with the costs. Nothing is converted.", "", nil},

		{Meaning: "Only if you need them"},
		{"Late orders", "separate: each customer's late orders travel together at the end. shared: they may join any delivery.", "", []string{"separate", "shared"}},
		{"Most days early", "No order starts more than this many days before it is due.", "", nil},
		{"Frozen days", "What the last plan made in this many working days from the start stays as it was.", "", nil},
		{"Leave out status", "Orders that are done, shipped, cancelled or held are left out. Name further values here, such as Quote.", AsText, nil},
		{"Repeated orders", "If an order has several rows. each: every row is an order. once: only its first counts. sum: their times add up.", "", []string{"each", "once", "sum"}},
		{"Time limit", "How long to search for each sheet, such as 30 s. Blank gives the same plan on every run.", "", nil},
		{"Date order", "How to read a date that is text, such as 03/04/2026.", "", []string{"day first", "month first"}},
		{"Decimal mark", "How to read a number that is text, such as 1,250.", "", []string{"point", "comma"}},
	}
}

// Holidays is the last row of a Settings sheet.
var Holidays = Setting{"Holidays", "Days without work: one date in each cell, down from here.", AsDay, nil}

// Settings adds the Settings sheet. Value returns each setting's value and the colour that marks its cell, if any.
func (b *Book) Settings(rows []Setting, value func(Setting) (Cell, string)) Sheet {
	const holidayRows = 20
	s := b.Sheet("Settings")
	s.Columns(1, 1, Words("Setting", 28), Words("Value", 30), Column{"What it means", 100, Look{Note: true, Align: "left", Indent: 1}})
	for i, row := range rows {
		if row.Label == "" {
			s.Row(i+2, 1, Heading(row.Meaning))
			s.Check(s.File.SetRowHeight(s.Name, i+2, 26))
			continue
		}
		cell, fill := value(row)
		s.Row(i+2, 1, Text(row.Label), cell.Formatted(Look{Format: row.Format, Align: "left", Fill: cmp.Or(fill, "FFFFFF")}), Text(row.Meaning))
		if row.Choices != nil {
			s.Choices(Ref(i+2, 2), row.Choices...)
		}
		if row.Label == Holidays.Label {
			s.Check(s.File.SetCellStyle(s.Name, Ref(i+3, 2), Ref(i+2+holidayRows, 2), s.Style(Look{Format: AsDay, Align: "left"})))
		}
	}
	return s
}

// mentionedIn reports whether a message names a setting.
func (s Setting) mentionedIn(message string) bool { return strings.Contains(message, `"`+s.Label+`"`) }
