package digest

import (
	"bytes"
	"context"
	"html"
	"slices"
	"strconv"
	"strings"
	"time"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

// Kind tells what was typed into a cell.
type Kind uint8

// The kinds. A yes or no is a Number.
const (
	Text Kind = iota
	Number
	Formula
)

// Cell is a cell that holds something.
type Cell struct {
	Column int
	Kind   Kind
	// Typed is spelled the same whichever program has saved it. The result of a
	// formula does not count: that of TODAY() changes though nobody edits anything.
	Typed []byte
	Look  Look
}

// Walk visits the filled cells of a worksheet, row by row; they hold until
// visit returns. It returns the fills that occur, those of blank cells
// included, but for that of the workbook's plain cells.
func (b *Book) Walk(ctx context.Context, sheet archive.Sheet, visit func(row int, cells []Cell)) (fills map[Color]bool, err error) {
	if sheet.Kind != "worksheet" {
		return nil, nil
	}
	w := &walker{Book: b, visit: visit, shared: map[string]string{}, used: make([]bool, len(b.looks))}
	if !b.format1 {
		b.scanRelated(ctx, sheet.Part, "pivotTable", w.addPivotTable)
	}
	err = b.scan(ctx, sheet.Part, w.read)
	fills = map[Color]bool{}
	for style, look := range b.looks {
		if w.used[style] && look.Fill != 0 && look.Fill != b.looks[0].Fill {
			fills[look.Fill] = true
		}
	}
	return fills, err
}

type walker struct {
	*Book
	visit  func(row int, cells []Cell)
	shared map[string]string // formulas that several cells have in common, by id
	used   []bool            // by cell style
	arrays []area            // of the array formulas and pivot tables that have not ended above this row

	row, column    int
	cells          []Cell
	typed          []byte // holds the Typed of the row's cells
	value, formula []byte
}

// area is cells that hold only results.
type area struct{ left, top, right, bottom int }

func readArea(ref []byte) (a area, ok bool) {
	first, last, ok := bytes.Cut(ref, []byte(":"))
	a.left, a.top, _ = place(first)
	a.right, a.bottom, _ = place(last)
	return a, ok
}

// addPivotTable leaves out the cells of a pivot table, which each program labels in its own words.
func (w *walker) addPivotTable(s *tags.Scanner) {
	if a, ok := readArea(s.Attribute("ref")); ok && s.Is("location") && !s.Closing() {
		if filters, _ := integer(s.Attribute("rowPageCount")); filters > 0 {
			a.top -= filters + 1
		}
		w.arrays = append(w.arrays, a)
	}
}

func (w *walker) read(s *tags.Scanner) {
	for s.Next() {
		switch {
		case s.Closing():
		case s.Is("c"):
			w.readCell(s)
		case s.Is("row"): // rows and cells may leave out their places
			w.endRow()
			w.row, w.column = w.row+1, 0
			if n, ok := integer(s.Attribute("r")); ok {
				w.row = n
			}
			w.look(s.Attribute("s"))
		case s.Is("col"):
			w.look(s.Attribute("style"))
		}
	}
	w.endRow()
}

func (w *walker) endRow() {
	if len(w.cells) > 0 {
		w.visit(w.row, w.cells)
	}
	w.cells, w.typed = w.cells[:0], w.typed[:0]
	w.arrays = slices.DeleteFunc(w.arrays, func(a area) bool { return a.bottom <= w.row })
}

func (w *walker) look(style []byte) Look {
	if i, _ := integer(style); i < len(w.looks) {
		w.used[i] = true
		return w.looks[i]
	}
	return Look{}
}

func (w *walker) readCell(s *tags.Scanner) {
	w.column++
	if column, _, ok := place(s.Attribute("r")); ok {
		w.column = column
	}
	cell := Cell{Column: w.column, Look: w.look(s.Attribute("s"))}
	if s.Empty() {
		return
	}
	spilled := slices.ContainsFunc(w.arrays, func(a area) bool { return a.top <= w.row && a.left <= w.column && w.column <= a.right })
	var room [len("inlineStr")]byte
	storage := append(room[:0], s.Attribute("t")...)
	formula, inline := w.readContent(s)
	start := len(w.typed)
	switch {
	case spilled:
	// LibreOffice saves a yes or no, and an error, as a formula.
	case formula != "" && formula != "TRUE" && formula != "FALSE" && formula[0] != '#':
		cell.Kind, w.typed = Formula, append(append(w.typed, '='), formula...)
	case inline.words != "":
		w.typed, cell.Look = append(w.typed, inline.words...), inline.over(cell.Look)
	default:
		w.addValue(&cell, string(storage))
	}
	if cell.Typed = w.typed[start:]; len(cell.Typed) > 0 {
		w.cells = append(w.cells, cell)
	}
}

// readContent reads up to the end of a cell, and leaves its value in w.value.
func (w *walker) readContent(s *tags.Scanner) (formula string, inline text) {
	w.value = w.value[:0]
	for s.Next() && !s.Is("c") {
		switch {
		case s.Is("v") && s.Closing():
			w.value = append(w.value, s.Before()...)
		case s.Is("is"):
			inline = w.readText(s, "is")
		case s.Is("f"):
			formula = w.readFormula(s)
		}
	}
	return formula, inline
}

func (w *walker) readFormula(s *tags.Scanner) string {
	if a, ok := readArea(s.Attribute("ref")); ok && !w.format1 && string(s.Attribute("t")) == "array" {
		w.arrays = append(w.arrays, a)
	}
	id := string(s.Attribute("si"))
	if !s.Next() || len(s.Before()) == 0 {
		return w.shared[id]
	}
	w.formula = relative(w.formula[:0], html.UnescapeString(string(s.Before())), w.column, w.row)
	if id != "" {
		w.shared[id] = string(w.formula)
	}
	return string(w.formula)
}

func (w *walker) addValue(cell *Cell, storage string) {
	switch storage {
	case "s":
		if i, ok := integer(w.value); ok && i < len(w.texts) {
			w.typed, cell.Look = append(w.typed, w.texts[i].words...), w.texts[i].over(cell.Look)
			return
		}
	case "", "n":
		if w.addNumber(cell, bytes.TrimSpace(w.value)) {
			return
		}
	case "d":
		if days, ok := serial(string(w.value), w.archive.Date1904); ok && !w.format1 && w.addNumber(cell, strconv.AppendFloat(nil, days, 'g', -1, 64)) {
			return
		}
	case "b":
		cell.Kind = Number
	}
	w.typed = append(w.typed, w.tidy(html.UnescapeString(string(w.value)))...)
}

// addNumber leaves off the last few digits, in which programs differ.
func (w *walker) addNumber(cell *Cell, digits []byte) bool {
	const compared, stored = 12, 15
	if _, whole := integer(digits); whole && digits[0] != '0' {
		cell.Kind, w.typed = Number, append(w.typed, digits...)
		return true
	}
	x, err := strconv.ParseFloat(string(digits), 64)
	if err != nil {
		return false
	}
	if len(digits) > stored+1 && !w.format1 { // as LibreOffice will round it, which could tip the second rounding
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', stored-1, 64), 64)
	}
	cell.Kind, w.typed = Number, strconv.AppendFloat(w.typed, x, 'g', compared, 64)
	return true
}

// serial returns a date or a time of day in ISO form as the number that other programs save it as.
func serial(iso string, from1904 bool) (float64, bool) {
	const day, unixEpoch, shift1904 = 86400, 25569, 1462
	iso = strings.Trim(iso, "TZ \n")
	if t, err := time.Parse(time.TimeOnly, iso); err == nil {
		return t.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)).Seconds() / day, true
	}
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.Parse(layout, iso); err == nil {
			days := float64(t.UnixMilli())/1000/day + unixEpoch
			if from1904 {
				days -= shift1904
			}
			return days, true
		}
	}
	return 0, false
}

// integer reads up to nine digits.
func integer[T string | []byte](digits T) (n int, ok bool) {
	if len(digits) == 0 || len(digits) > 9 {
		return 0, false
	}
	for i := range len(digits) {
		if digits[i] < '0' || digits[i] > '9' {
			return 0, false
		}
		n = 10*n + int(digits[i]-'0')
	}
	return n, true
}

// place reads the name of a cell, such as "C7".
func place(name []byte) (column, row int, ok bool) {
	i := 0
	for ; i < min(len(name), 3) && name[i] >= 'A'; i++ {
		column = 26*column + int(name[i]|0x20-'a') + 1
	}
	row, ok = integer(name[i:])
	return column, row, ok && i > 0
}
