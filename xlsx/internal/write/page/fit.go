package page

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Sizes are estimates, in digits of the sheet's font. They err on the wide
// side, since a number that does not fit is shown as ###.
const (
	padding  = 3  // the indent and the cell's margins
	usualMax = 42 // for text; a number always gets its room

	rowHeight    = 18 // points
	lineHeight   = 15
	filterHeight = 38 // lifts a header clear of its button
	maxRowHeight = 409
)

// Widths returns the width of each column, in characters.
func (s *Sheet) Widths() []float64 {
	widths := make([]float64, len(s.Columns))
	formats := formatWidths{}
	for _, row := range s.Rows {
		for i, cell := range row.Cells[:min(len(row.Cells), len(widths))] {
			if cell.kind == blank || cell.Span != 0 {
				continue
			}
			need := formats.of(cell)*cell.Look.scale() + padding
			if cell.Look&(Left|Right|Wrapped) == Right {
				need-- // it has no indent
			}
			if cell.kind == text {
				need = min(need, cmp.Or(s.Columns[i].Max, usualMax))
			}
			widths[i] = max(widths[i], need)
		}
	}
	for i, column := range s.Columns {
		widths[i] = cmp.Or(column.Width, min(math.Ceil(max(widths[i], column.Min, padding)), 255))
	}
	return widths
}

func (l Look) scale() float64 {
	if l&Bold != 0 {
		return 1.06 * l.fontSize() / fontSize
	}
	return l.fontSize() / fontSize
}

// makeRoom keeps filter buttons off the headers, and wraps a line that would run off the printed page.
func (s *Sheet) makeRoom(widths []float64) {
	if s.Filter.Bottom > s.Filter.Top {
		s.Row(s.Filter.Top).Height = filterHeight
	}
	across := cmp.Or(s.LeadColumns, s.PrintArea.Right)
	for _, row := range s.Rows[:s.PrintArea.Bottom] {
		if len(row.Cells) == 0 || row.Cells[0].Span != Overflow {
			continue
		}
		if line := &row.Cells[0]; textWidth(line.text)*line.Look.scale() > s.room(widths, 0, across) {
			*line = line.With(Wrapped).Across(across)
		}
	}
}

// room returns the width for text across some columns, from an index on.
func (s *Sheet) room(widths []float64, first, columns int) float64 {
	room := -float64(padding)
	for i := first; i < min(first+columns, len(widths)); i++ {
		if !s.Columns[i].Hidden || i == first {
			room += widths[i]
		}
	}
	return room
}

// height returns the points that a row needs.
func (s *Sheet) height(r Row, widths []float64) float64 {
	if r.Exact {
		return r.Height
	}
	height := max(r.Height, rowHeight)
	for i, cell := range r.Cells {
		lines := 1
		if cell.Look&Wrapped != 0 && cell.kind == text && i < len(widths) {
			lines = countLines(cell.text, max(s.room(widths, i, max(int(cell.Span), 1))/cell.Look.scale(), 1))
		}
		height = max(height, math.Ceil(float64(lines)*lineHeight*cell.Look.fontSize()/fontSize)+rowHeight-lineHeight)
	}
	return min(height, maxRowHeight)
}

func countLines(text string, room float64) int {
	const space, slack = 0.5, 0.01
	lines := 0
	for paragraph := range strings.SplitSeq(text, "\n") {
		lines++
		used := -space
		for word := range strings.SplitSeq(paragraph, " ") {
			w := textWidth(word)
			if used > 0 && used+space+w > room+slack {
				lines, used = lines+1, -space
			}
			for used += space + w; used > room+slack; used -= room {
				lines++
			}
		}
	}
	return lines
}

// Fits reports whether each line of a text fits in that many characters.
func Fits(text string, look Look, width float64) bool {
	return formatWidths(nil).of(Text(text))*look.scale() <= width
}

func textWidth(text string) float64 {
	sum := 0.0
	for _, r := range text {
		switch {
		case r >= '0' && r <= '9':
			sum++
		case strings.ContainsRune(" .,:;'!|ijlI", r):
			sum += 0.5
		case strings.ContainsRune("frt-()/", r):
			sum += 0.7
		case strings.ContainsRune("mwMW@%", r):
			sum += 1.7
		case unicode.IsUpper(r):
			sum += 1.25
		case r >= 0x1100 && (width.LookupRune(r).Kind() == width.EastAsianWide || width.LookupRune(r).Kind() == width.EastAsianFullwidth):
			sum += 2.1
		default:
			sum += 1.03
		}
	}
	return sum
}

// formatWidths remembers how much each number format adds to a number's whole digits.
type formatWidths map[string]float64

// unseen matches what takes no room in a number format: conditions, colours,
// locales, quotes, and the digits before the decimal point.
var unseen = regexp.MustCompile(`\[[^$hms][^\]]*\]|-[0-9A-Fa-f]+\]|["\\\[\]]|[_*].|#,##0`)

func (f formatWidths) of(c Cell) float64 {
	switch {
	case c.kind == text, c.kind == blank:
		widest := 0.0
		for line := range strings.SplitSeq(c.text, "\n") {
			widest = max(widest, textWidth(line))
		}
		return widest
	case c.Format == "" || c.Format == TextFormat:
		return float64(len(strconv.FormatFloat(c.number, 'g', 11, 64)))
	}
	extra, ok := f[c.Format]
	if !ok {
		// Every letter of a date or time stands for about a digit, but for the names.
		shown := strings.NewReplacer("dddd", "Wednesday", "mmmm", "September", "ddd", "Wed", "mmm", "May", "m", "0", "[h]", "00", "%", "00%").
			Replace(c.Format)
		for section := range strings.SplitSeq(unseen.ReplaceAllString(shown, ""), ";") {
			extra = max(extra, textWidth(section))
		}
		f[c.Format] = extra
	}
	if c.kind == date {
		return extra + 0.5 // "d" may have two digits
	}
	digits := math.Floor(math.Log10(max(math.Abs(c.number), 1))) + 1
	return extra + digits*7/6 + 0.5 // with thousands marks and a sign
}
