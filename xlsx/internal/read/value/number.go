package value

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// ErrNotNumber is the error for text that holds no number, or more than one.
var ErrNotNumber = errors.New("is not a number")

// Mark is a decimal mark, or zero where that is not known.
type Mark byte

// The decimal marks.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// Number is a number that was typed as text.
type Number struct {
	Label string // what stood before or after it, such as "€" or "min"

	// Mark is the decimal mark that the spelling proves. For an Ambiguous
	// number such as 1,234 it is the mark that may also set off thousands.
	Mark      Mark
	Ambiguous bool

	value, asThousands float64
}

// Value returns the number where decimal is the decimal mark. It fails for an
// ambiguous number if the mark is not known.
func (n Number) Value(decimal Mark) (float64, bool) {
	if n.Ambiguous && decimal != n.Mark {
		return n.asThousands, decimal != 0
	}
	return n.value, true
}

var exponent = regexp.MustCompile(`^(\d+[.,]?\d*)([eE][+-]?\d{1,3})$`)

// ParseNumber reads one number, with its sign and the label beside it.
func ParseNumber(text string) (Number, error) {
	text = tidy(text)
	first, last := strings.IndexFunc(text, isDigit), strings.LastIndexFunc(text, isDigit)
	if first < 0 {
		return Number{}, ErrNotNumber
	}
	before, digits, after := text[:first], text[first:last+1], text[last+1:]
	if rest := strings.TrimRight(before, ".,"); len(rest) == first-1 && strings.TrimRightFunc(rest, unicode.IsLetter) == rest {
		before, digits = rest, "0"+text[first-1:last+1] // .5, but not Fr.5
	}
	if len(after) >= 2 && (after[:2] == ",-" || after[:2] == ".-") { // a whole amount
		digits, after = digits+after[:1]+"00", strings.TrimLeft(after[1:], "-")
	}
	negative := strings.Contains(before, "-") || strings.HasPrefix(after, "-") || strings.Contains(before, "(") && strings.Contains(after, ")")
	before, after = strings.Trim(before, " +-("), strings.TrimLeft(strings.Trim(after, " -)"), ".")
	n, err := parseDigits(digits)
	if n.Label = strings.TrimSpace(before + " " + after); negative {
		n.value, n.asThousands = -n.value, -n.asThousands
	}
	return n, err
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// IsDigits reports whether text is a run of digits and nothing else.
func IsDigits(text string) bool { return text != "" && strings.TrimLeftFunc(text, isDigit) == "" }

func parseDigits(digits string) (Number, error) {
	if strings.ContainsAny(digits, "eE") && exponent.MatchString(digits) {
		return plain(strings.ReplaceAll(digits, ",", "."), 0)
	}
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return grouped(digits, "", 0)
	}
	mark, whole, fraction := Mark(digits[last]), digits[:last], digits[last+1:]
	if strings.IndexByte(whole, byte(mark)) >= 0 { // 1.234.567
		return grouped(digits, "", Point+Comma-mark)
	}
	n, err := grouped(whole, fraction, mark)
	if err == nil && len(fraction) == 3 && len(whole) <= 3 && whole[0] != '0' {
		n.Ambiguous = true
		n.asThousands, err = strconv.ParseFloat(whole+fraction, 64)
	}
	return n, err
}

// grouped reads a number whose whole part may have its digits in groups: of
// three, or of two before the last three, as in India.
func grouped(whole, fraction string, decimal Mark) (Number, error) {
	if i := strings.IndexAny(whole, "., '"); i >= 0 {
		groups := strings.Split(whole, whole[i:i+1])
		for j, group := range groups {
			indian := len(group) == 2 && whole[i] == ',' && j < len(groups)-1
			if j == 0 && (len(group) > 3 || group[0] == '0') || j > 0 && len(group) != 3 && !indian {
				return Number{}, ErrNotNumber
			}
		}
		whole = strings.Join(groups, "")
	}
	if !IsDigits(whole + fraction) {
		return Number{}, ErrNotNumber
	}
	return plain(whole+"."+fraction, decimal)
}

func plain(text string, decimal Mark) (Number, error) {
	n, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return Number{}, ErrNotNumber
	}
	return Number{value: n, Mark: decimal}, nil
}

// Marks gathers which decimal marks the numbers of a column prove.
type Marks struct{ point, comma bool }

// See takes note of a text.
func (m *Marks) See(text string) {
	if n, err := ParseNumber(text); err == nil && !n.Ambiguous {
		m.point, m.comma = m.point || n.Mark == Point, m.comma || n.Mark == Comma
	}
}

// Add takes note of all that other has seen.
func (m *Marks) Add(other Marks) { m.point, m.comma = m.point || other.point, m.comma || other.comma }

// Decimal returns the one mark that was seen, or zero.
func (m Marks) Decimal() Mark {
	switch {
	case m.point == m.comma:
		return 0
	case m.point:
		return Point
	}
	return Comma
}

// MaxScaled is the largest result of Scale, which leaves room to add two.
const MaxScaled = 4e18

// Scale returns n times unit as the nearest integer, where n stands for its
// first 15 digits, as in Excel. Past MaxScaled it returns that, and false.
func Scale(n float64, unit int64) (int64, bool) {
	product := n * float64(unit)
	switch {
	case !(math.Abs(product) <= MaxScaled):
		return int64(math.Copysign(MaxScaled, n)), false
	case math.Abs(product) < 1e14: // the float's error is far below one half
		return int64(math.Round(product)), true
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(n, 'g', 15, 64))
	scaled, err := strconv.ParseInt(exact.Mul(exact, big.NewRat(unit, 1)).FloatString(0), 10, 64)
	return scaled, err == nil
}
