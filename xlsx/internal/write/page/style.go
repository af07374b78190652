package page

import (
	"cmp"

	"github.com/xuri/excelize/v2"
)

// Color is one of the palette. Colours that carry a meaning differ in
// lightness too, so that a grey print tells them apart.
type Color uint8

// The palette.
const (
	NoColor Color = iota
	White
	Mist  // behind setups and headings
	Line  // between rows
	Slate // setups in charts
	Grey  // notes
	Black
	Navy  // titles and headers
	Blue  // links
	Sky   // on time, and deliveries
	Rust  // late, and penalties
	Blush // behind late orders
	Amber // charged, though ready in time
	Cream // behind those, and behind a cell to type in
)

// RGB returns c as six hexadecimal digits.
func (c Color) RGB() string {
	return [...]string{
		White: "FFFFFF", Mist: "EEF2F6", Line: "D5DBE1", Slate: "CAD0D6", Grey: "5F6B76", Black: "1D252C",
		Navy: "1F3A56", Blue: "1F5FA8", Sky: "6C9BC7", Rust: "A3331F", Blush: "FBE9E5", Amber: "E2A63C", Cream: "FDF4DD",
	}[c]
}

// Look is a set of traits of a cell.
type Look uint16

// The traits. Text stands left unless it is told otherwise.
const (
	Bold Look = 1 << iota
	Underlined
	Large
	Title
	Left // beats Right
	Right
	Centred // beats both
	Indented
	Wrapped
	Ruled    // a faint line below
	Overline // a firm line above
	Band     // a heavy line above
	Boxed    // a firm line all round
	Parted   // a white line on the left
	Gridded  // a faint line on the left
	Small
)

// Style is how a cell is shown.
type Style struct {
	Format    string // an Excel number format; empty for General
	Look      Look
	Ink, Fill Color
}

// TextFormat keeps a cell text even when someone edits it.
const TextFormat = "@"

const (
	fontName = "Calibri"
	fontSize = 11
)

func (l Look) fontSize() float64 {
	switch {
	case l&Title != 0:
		return 16
	case l&Large != 0:
		return 13
	case l&Small != 0:
		return 9
	}
	return fontSize
}

func (s Style) excelize() *excelize.Style {
	style := &excelize.Style{
		Font:      &excelize.Font{Family: fontName, Size: s.Look.fontSize(), Bold: s.Look&Bold != 0, Color: cmp.Or(s.Ink, Black).RGB()},
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: s.Look&Wrapped != 0, Indent: 1},
	}
	switch {
	case s.Look&Centred != 0:
		style.Alignment.Horizontal, style.Alignment.Indent = "center", 0
	case s.Look&(Left|Right) == Right:
		style.Alignment.Horizontal, style.Alignment.Indent = "right", 0
	case s.Look&Indented != 0:
		style.Alignment.Indent = 2
	}
	if s.Format != "" {
		style.CustomNumFmt = &s.Format
	}
	if s.Look&Underlined != 0 {
		style.Font.Underline = "single"
	}
	if s.Fill != NoColor {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{s.Fill.RGB()}}
	}
	style.Border = s.Look.borders()
	return style
}

// borders gives each side the first line that the look asks for.
func (l Look) borders() (borders []excelize.Border) {
	const thin, medium = 1, 2
	for _, line := range []struct {
		look   Look
		side   string
		weight int
		color  Color
	}{
		{Band, "top", medium, Navy}, {Overline | Boxed, "top", thin, Grey},
		{Boxed, "bottom", thin, Grey}, {Ruled, "bottom", thin, Line},
		{Boxed, "left", thin, Grey}, {Parted, "left", thin, White}, {Gridded, "left", thin, Line},
		{Boxed, "right", thin, Grey},
	} {
		if l&line.look != 0 && (borders == nil || borders[len(borders)-1].Type != line.side) {
			borders = append(borders, excelize.Border{Type: line.side, Style: line.weight, Color: line.color.RGB()})
		}
	}
	return borders
}

// Heading returns the title of a sheet.
func Heading(title string) Cell { return Text(title).With(Title | Bold).In(Navy).Across(Overflow) }

// Note returns a quiet line of explanation.
func Note(note string) Cell { return Text(note).In(Grey).Across(Overflow) }

// Header returns the head of a column.
func Header(name string) Cell { return Text(name).With(Bold).In(White).On(Navy) }
