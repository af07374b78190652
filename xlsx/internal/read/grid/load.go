package grid

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"batchplan/xlsx/internal/tags"
)

// loader turns the XML of a worksheet into rows.
type loader struct {
	sheet     *Sheet
	row       Row
	store     []Cell // the latest block of the rows' cells
	column    int
	cells     int
	hasTables bool
	raw       []byte          // the value of the current cell
	sums      map[string]bool // the shared formulas that are sums, by index
	formulas  int
	zeros     int // formulas whose stored result is 0
}

func (l *loader) read(s *tags.Scanner) error {
	inData := false
	for s.Next() {
		var err error
		switch name := string(s.Name()); {
		case name == "sheetData": // a form control's anchor has a "row" too
			inData = !s.Closing()
		case s.Closing():
			if name == "row" && inData {
				l.endRow()
			}
		case name == "c" && inData:
			err = l.readCell(s)
		case name == "row" && inData:
			err = l.startRow(s)
		case name == "col":
			l.readColumns(s)
		case name == "mergeCell":
			if m, ok := parseArea(string(s.Attribute("ref"))); ok {
				l.sheet.merges[m.left] = append(l.sheet.merges[m.left], m)
			}
		case name == "tablePart":
			l.hasTables = true
		}
		if err != nil && s.Err() == nil {
			return err
		}
	}
	if s.Err() != nil {
		return s.Err()
	}
	return l.finish()
}

func (l *loader) readColumns(s *tags.Scanner) {
	first, _ := strconv.Atoi(string(s.Attribute("min")))
	last, _ := strconv.Atoi(string(s.Attribute("max")))
	if width, err := strconv.ParseFloat(string(s.Attribute("width")), 64); s.IsSet("hidden") || err == nil && width == 0 {
		l.sheet.hidden = append(l.sheet.hidden, area{left: first, right: last})
	}
}

func (l *loader) startRow(s *tags.Scanner) error {
	number := l.row.Number + 1
	if r := s.Attribute("r"); r != nil {
		number, _ = strconv.Atoi(string(r))
	}
	if number < 1 || number > maxRow {
		return fmt.Errorf("the row after row %d has an impossible number", l.row.Number)
	}
	hidden := s.IsSet("hidden") || string(s.Attribute("ht")) == "0"
	l.row, l.column = Row{Number: number, Hidden: hidden, Cells: l.row.Cells[:0]}, 0
	return nil
}

func (l *loader) endRow() {
	if row := l.row; len(row.Cells) > 0 {
		row.Cells = l.keep(row.Cells)
		if rows := l.sheet.Rows; len(rows) == cap(rows) { // append's small steps would copy a long sheet five times over
			l.sheet.Rows = append(make([]Row, 0, min(max(2*len(rows), 16), len(rows)+maxRow/2)), rows...)
		}
		l.sheet.Rows = append(l.sheet.Rows, row)
	}
}

// keep returns a copy of a row's cells. Many rows share a block, which spares a long sheet an allocation for each.
func (l *loader) keep(cells []Cell) []Cell {
	const largestBlock = 4096
	if len(l.store)+len(cells) > cap(l.store) {
		l.store = make([]Cell, 0, max(len(cells), min(2*cap(l.store), largestBlock)))
	}
	from := len(l.store)
	l.store = append(l.store, cells...)
	return slices.Clip(l.store[from:])
}

func (l *loader) readCell(s *tags.Scanner) error {
	l.column++
	if ref := s.Attribute("r"); ref != nil {
		row, column, ok := parseReference(ref)
		if ok && l.column == 1 { // a row need not give its number
			l.row.Number = row
		}
		if l.column = column; !ok || row != l.row.Number {
			return fmt.Errorf("row %d holds a cell named %.20q", l.row.Number, ref)
		}
	}
	if l.column > maxColumn {
		return fmt.Errorf("row %d has too many cells", l.row.Number)
	}
	if s.Empty() { // a format alone, of which a sheet may have millions
		s.Next()
		return nil
	}
	styles := l.sheet.book.styles
	cell := Cell{Column: int16(l.column), style: &styles[0]}
	if index := s.Attribute("s"); index != nil {
		if i, err := strconv.Atoi(string(index)); err == nil && i >= 0 && i < len(styles) {
			cell.style = &styles[i]
		}
	}
	var room [len("inlineStr")]byte
	storage := append(room[:0], s.Attribute("t")...)
	stored := l.readContent(s, &cell, string(storage) != "s" && string(storage) != "n" && len(storage) > 0)
	if cell.Formula && (!stored || len(l.raw) == 0 && string(storage) != "str" && string(storage) != "inlineStr") {
		cell.Kind = Uncalculated
	} else if err := l.setValue(&cell, string(storage)); err != nil {
		return fmt.Errorf("cell %s %w", Reference(l.row.Number, l.column), err)
	}
	return l.add(cell)
}

// readContent reads up to the end of a cell, leaves its value in l.raw, and
// reports whether it has one.
func (l *loader) readContent(s *tags.Scanner, cell *Cell, isText bool) (stored bool) {
	l.raw = l.raw[:0]
	for s.Next() && !s.Is("c") {
		switch name := string(s.Name()); {
		case name == "v" && s.Closing() && isText:
			l.raw, stored = append(l.raw[:0], s.Text()...), true
		case name == "v" && s.Closing():
			l.raw, stored = append(l.raw[:0], bytes.TrimSpace(s.Before())...), true
		case name == "is":
			l.raw, stored = append(l.raw[:0], s.RichText("is")...), true
		case name == "f" && !s.Closing():
			cell.Formula, cell.Sum = true, l.readFormula(s)
			cell.Today = bytes.Contains(s.Before(), []byte("TODAY(")) || bytes.Contains(s.Before(), []byte("NOW("))
		}
	}
	return stored
}

// readFormula reports whether the formula is a sum of its column.
func (l *loader) readFormula(s *tags.Scanner) bool {
	shared := string(s.Attribute("si"))
	if !s.Next() || len(s.Before()) == 0 {
		return l.sums[shared]
	}
	sum := sumsColumn(s.Before(), l.row.Number, l.column)
	if sum && shared != "" {
		if l.sums == nil {
			l.sums = map[string]bool{}
		}
		l.sums[shared] = true
	}
	return sum
}

func (l *loader) setValue(cell *Cell, storage string) error {
	if len(l.raw) == 0 {
		return nil
	}
	switch storage {
	case "s":
		i, err := strconv.Atoi(string(l.raw))
		if err != nil || i < 0 || i >= len(l.sheet.book.texts) {
			return errors.New("points at a text that is missing")
		}
		cell.setText(l.sheet.book.texts[i])
	case "b":
		cell.Kind, cell.Text = Bool, strings.ToUpper(strconv.FormatBool(string(l.raw) == "1" || string(l.raw) == "true"))
	case "e":
		cell.Kind, cell.Text = Error, string(l.raw)
	case "d":
		cell.setISODate(string(l.raw))
	case "", "n":
		if !cell.setNumber(string(l.raw)) {
			cell.setText(trim(string(l.raw)))
		}
	default:
		cell.setText(trim(string(l.raw)))
	}
	return nil
}

func (c *Cell) setText(text string) {
	if c.Kind, c.Text = Text, text; text == "" {
		c.Kind = Blank
	}
}

// longestClock, in days, tells a date from a time where the format does not.
const longestClock = 366

func (c *Cell) setNumber(text string) bool {
	n, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		return false
	}
	c.Kind, c.Number = Number, n
	if c.style.orDate && n >= longestClock {
		c.style = c.style.dated(n != math.Trunc(n))
	}
	return true
}

// setISODate reads a date as Strict files store it.
func (c *Cell) setISODate(text string) {
	for _, layout := range []string{"2006-01-02T15:04:05", time.RFC3339, time.DateOnly} {
		t, err := time.Parse(layout, text)
		if err != nil {
			continue
		}
		_, offset := t.Zone() // the wall clock counts
		c.Kind, c.Number = Number, c.style.days(t.Add(time.Duration(offset)*time.Second))
		if !c.style.IsDate() && (!c.style.IsDuration() || c.style.orDate && c.Number >= longestClock) {
			c.style = c.style.dated(true)
		}
		return
	}
	if t, err := time.Parse(time.TimeOnly, strings.Trim(text, "TZ")); err == nil && c.style.IsDuration() {
		c.Kind, c.Number = Number, t.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)).Seconds()/secondsPerDay
		return
	}
	c.setText(trim(text))
}

// trim also removes the invisible characters that come with pasted text.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r > 0x7F && unicode.Is(unicode.Cf, r) })
}

func (l *loader) add(cell Cell) error {
	if cell.Formula {
		l.formulas++
		if cell.Kind == Number && cell.Number == 0 {
			l.zeros++
		}
	}
	if cell.Kind == Blank {
		return nil
	}
	if l.cells++; l.cells > MaxCells {
		return errTooManyCells
	}
	l.row.Cells = append(l.row.Cells, cell)
	return nil
}

// finish puts rows, cells and merged ranges in order, which careless programs do not.
func (l *loader) finish() error {
	// Libraries that cannot calculate store 0 for every formula, and most ask Excel to calculate on opening.
	placeholders := l.zeros == l.formulas && l.sheet.book.distrusted
	doubtful := l.zeros == l.formulas && !placeholders && !l.sheet.book.chained && l.formulas <= maxCalculated
	rows := l.sheet.Rows
	slices.SortStableFunc(rows, func(a, b Row) int { return a.Number - b.Number })
	for i, row := range rows {
		if i > 0 && rows[i-1].Number == row.Number {
			return fmt.Errorf("row %d is there twice", row.Number)
		}
		slices.SortStableFunc(row.Cells, func(a, b Cell) int { return int(a.Column - b.Column) })
		for j, cell := range row.Cells {
			if j > 0 && row.Cells[j-1].Column == cell.Column {
				return fmt.Errorf("cell %s is there twice", Reference(row.Number, int(cell.Column)))
			}
			row.Cells[j].doubted = cell.Formula && doubtful
			if cell.Formula && placeholders {
				row.Cells[j].Kind = Uncalculated
			}
			if row.Cells[j].Kind == Uncalculated {
				l.sheet.uncalculated++
			}
		}
	}
	for _, merges := range l.sheet.merges {
		slices.SortFunc(merges, func(a, b area) int { return a.top - b.top })
	}
	return nil
}
