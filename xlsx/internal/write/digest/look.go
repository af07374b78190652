package digest

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

// Look is as much of a cell's format as people mark cells with.
type Look struct {
	Fill, Ink Color // zero for none or white, and for black or nearly so
	Traits    Traits
	Wrapped   bool
	Align     string // such as "left"; empty for the general alignment
}

// Traits is a set of traits of a font.
type Traits uint8

// The traits.
const (
	Bold Traits = 1 << iota
	Italic
	Struck
)

// Color is 0xAARRGGBB, and opaque unless it is zero.
type Color uint32

// Emphasis sums up what stands out in a look; zero if nothing does. Colours
// count by their hue alone, since programs round the tints of a theme differently.
func (l Look) Emphasis() uint32 { return uint32(l.Traits) | l.Fill.hue()<<8 | l.Ink.hue()<<16 }

func (c Color) channels() (r, g, b int) {
	return int(c >> 16 & 0xFF), int(c >> 8 & 0xFF), int(c & 0xFF)
}

// hue tells none, grey, red, yellow, green, blue and purple apart. The borders
// lie clear of the colours of Office's themes.
func (c Color) hue() uint32 {
	const leastChroma = 8
	if c == 0 {
		return 0
	}
	r, g, b := c.channels()
	top := max(r, g, b)
	chroma := top - min(r, g, b)
	var degrees int
	switch {
	case chroma < leastChroma:
		return 1
	case top == r:
		degrees = 60 * (g - b) / chroma
	case top == g:
		degrees = 120 + 60*(b-r)/chroma
	default:
		degrees = 240 + 60*(r-g)/chroma
	}
	degrees = (degrees + 360 + 25) % 360 // red begins at 335
	hue := uint32(2)
	for _, border := range [...]int{37, 95, 195, 275} {
		if degrees >= border {
			hue++
		}
	}
	return hue
}

// palette holds the colours that a workbook's styles name by number, as RRGGBB.
type palette struct{ theme, indexed []string }

// eachTag visits the start tags of the workbook's part of a kind. Styles that
// cannot be read mark nothing.
func eachTag(a *archive.Archive, kind string, visit func(*tags.Scanner)) {
	if parts, _ := a.Related(a.WorkbookPart, kind); len(parts) > 0 {
		_ = a.Stream(parts[0], func(r io.Reader) error {
			for s := tags.NewScanner(r); s.Next(); {
				if !s.Closing() {
					visit(s)
				}
			}
			return nil
		})
	}
}

// within visits the start tags up to the end of the named element.
func within(s *tags.Scanner, element string, visit func()) {
	for s.Next() && !s.Is(element) {
		if !s.Closing() {
			visit()
		}
	}
}

func readPalette(a *archive.Archive) (p palette) {
	eachTag(a, "theme", func(s *tags.Scanner) {
		if s.Is("clrScheme") && p.theme == nil {
			within(s, "clrScheme", func() {
				if s.Is("srgbClr") {
					p.theme = append(p.theme, string(s.Attribute("val")))
				} else if s.Is("sysClr") {
					p.theme = append(p.theme, string(s.Attribute("lastClr")))
				}
			})
		}
	})
	if t := p.theme; len(t) >= 4 { // styles count the light colour of each pair first
		t[0], t[1], t[2], t[3] = t[1], t[0], t[3], t[2]
	}
	eachTag(a, "styles", func(s *tags.Scanner) {
		if s.Is("rgbColor") {
			p.indexed = append(p.indexed, string(s.Attribute("rgb")))
		}
	})
	p.indexed = append(p.indexed, excelize.IndexedColorMapping[min(len(p.indexed), 64):64]...) // the later ones are automatic
	return p
}

// color returns the colour that a tag names; zero for an automatic one.
func (p palette) color(s *tags.Scanner) Color {
	const digits = len("RRGGBB")
	rgb := string(s.Attribute("rgb"))
	if i, ok := integer(s.Attribute("theme")); ok && i < len(p.theme) {
		rgb = p.theme[i]
	} else if i, ok := integer(s.Attribute("indexed")); ok && i < len(p.indexed) && rgb == "" {
		rgb = p.indexed[i]
	}
	if len(rgb) < digits {
		return 0
	}
	if tint, err := strconv.ParseFloat(string(s.Attribute("tint")), 64); err == nil {
		rgb = excelize.ThemeColor(rgb[len(rgb)-digits:], tint)
	}
	n, _ := strconv.ParseUint(rgb[len(rgb)-digits:], 16, 32)
	return Color(n) | 0xFF<<24
}

func (p palette) readFont(s *tags.Scanner, element string) (look Look) {
	const darkest = 0x48 // below it a colour passes for black
	within(s, element, func() {
		if s.Is("color") {
			ink := p.color(s)
			if r, g, b := ink.channels(); max(r, g, b) >= darkest {
				look.Ink = ink
			}
		} else if s.Attribute("val") == nil || s.IsSet("val") {
			look.Traits |= traitTags[string(s.Name())]
		}
	})
	return look
}

var traitTags = map[string]Traits{"b": Bold, "i": Italic, "strike": Struck}

// readFill returns the colour of a fill. A pattern or a gradient has the one
// that it blends into, since LibreOffice saves it as that.
func (p palette) readFill(s *tags.Scanner) Color {
	const black, white, whole = 0xFF000000, 0xFFFFFFFF, 8
	front, back, share := Color(black), Color(white), 0 // the share of the front, in eighths
	stops := 0
	within(s, "fill", func() {
		switch pattern := string(s.Attribute("patternType")); {
		case pattern == "solid":
			front, share = white, whole
		case strings.HasPrefix(pattern, "dark"), pattern == "mediumGray", s.Is("gradientFill"):
			share = whole / 2
		case strings.HasPrefix(pattern, "light"):
			share = whole / 4
		case strings.HasPrefix(pattern, "gray"):
			share = 1
		case s.Is("stop"):
			stops++
		case s.Is("fgColor"), s.Is("color") && stops == 1:
			front = cmp.Or(p.color(s), front)
		case s.Is("bgColor"), s.Is("color") && stops == 2:
			back = cmp.Or(p.color(s), back)
		}
	})
	blend := Color(black)
	for shift := 0; shift < 24; shift += 8 {
		blend |= ((front>>shift&0xFF)*Color(share) + (back>>shift&0xFF)*Color(whole-share)) / whole << shift
	}
	if share == 0 || blend == white {
		return 0
	}
	return blend
}

// looks returns the look of each cell style.
func (p palette) looks(a *archive.Archive) (looks []Look) {
	var fonts []Look
	var fills []Color
	eachTag(a, "styles", func(s *tags.Scanner) {
		switch list := string(s.Name()); list {
		case "fonts":
			eachEntry(s, list, "font", func() { fonts = append(fonts, p.readFont(s, "font")) })
		case "fills":
			eachEntry(s, list, "fill", func() { fills = append(fills, p.readFill(s)) })
		case "cellXfs":
			eachEntry(s, list, "xf", func() {
				var look Look
				if i, _ := integer(s.Attribute("fontId")); i < len(fonts) {
					look = fonts[i]
				}
				if i, _ := integer(s.Attribute("fillId")); i < len(fills) {
					look.Fill = fills[i]
				}
				within(s, "xf", func() {
					if s.Is("alignment") {
						look.Wrapped = s.IsSet("wrapText")
						look.Align = strings.TrimPrefix(string(s.Attribute("horizontal")), "general")
					}
				})
				looks = append(looks, look)
			})
		}
	})
	return looks
}

// eachEntry reads a list of styles, in which alternatives for other programs count as one entry.
func eachEntry(s *tags.Scanner, list, entry string, read func()) {
	within(s, list, func() {
		if s.Is("Choice") {
			within(s, "Choice", func() {})
		} else if s.Is(entry) {
			read()
		}
	})
}
