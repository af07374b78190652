package digest

import (
	"strconv"
	"strings"
)

var spelling = strings.NewReplacer(" ", "", "\n", "", "\r", "", "'", "", "_XLFN.", "", "_XLWS.", "", "TRUE()", "TRUE", "FALSE()", "FALSE")

// relative spells a formula the same in each cell that it is filled into, as
// Excel stores it only once for all of them and other programs once for each.
// It uses the room of an empty slice.
func relative(to []byte, formula string, column, row int) []byte {
	formula = strings.ToUpper(formula)
	for i := 0; i < len(formula); {
		length := 1
		switch c := formula[i]; {
		case c == '"' || c == '\'': // text, or the name of a sheet
			if end := strings.IndexByte(formula[i+1:], c); end >= 0 {
				length = end + 2
			}
		case c == '$' || i == 0 || !isWord(formula[i-1]):
			if r, ok := readReference(formula[i:]); ok {
				to, i = r.appendTo(to, column, row), i+r.length
				continue
			} else if r.length > 0 {
				length = r.length
			}
		}
		to, i = append(to, formula[i:i+length]...), i+length
	}
	if spelt := string(to); strings.ContainsAny(spelt, " \n\r'_") || strings.Contains(spelt, "E()") {
		return append(to[:0], spelling.Replace(spelt)...)
	}
	return to
}

func isWord(c byte) bool { return c == '_' || isDigit(c) || c|0x20 >= 'a' && c|0x20 <= 'z' }

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// reference is a cell that a formula names.
type reference struct {
	column, row           int
	fixedColumn, fixedRow bool
	length                int
}

// readReference reads the cell that a formula begins with. What only looks
// like one, as Q1! or LOG10( do, has a length all the same.
func readReference(formula string) (r reference, ok bool) {
	const lastColumn = 16384
	rest, fixed := strings.CutPrefix(formula, "$")
	letters := 0
	for ; letters < min(len(rest), 3) && rest[letters] >= 'A' && rest[letters] <= 'Z'; letters++ {
		r.column = 26*r.column + int(rest[letters]-'A') + 1
	}
	r.fixedColumn = fixed
	rest, r.fixedRow = strings.CutPrefix(rest[letters:], "$")
	digits := 0
	for digits < min(len(rest), 7) && isDigit(rest[digits]) {
		digits++
	}
	r.row, _ = integer(rest[:digits])
	if rest = rest[digits:]; letters == 0 || digits == 0 || rest != "" && isWord(rest[0]) {
		return reference{}, false
	}
	r.length = len(formula) - len(rest)
	return r, r.column <= lastColumn && !strings.HasPrefix(rest, "!") && !strings.HasPrefix(rest, "(")
}

// appendTo spells the reference as seen from a cell.
func (r reference) appendTo(to []byte, column, row int) []byte {
	add := func(n, from int, fixed bool) {
		if fixed {
			to, from = append(to, '$'), 0
		}
		to = strconv.AppendInt(to, int64(n-from), 10)
	}
	to = append(to, '[')
	add(r.column, column, r.fixedColumn)
	to = append(to, ',')
	add(r.row, row, r.fixedRow)
	return append(to, ']')
}
