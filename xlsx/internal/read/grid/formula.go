package grid

import (
	"bytes"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"batchplan/xlsx/internal/archive"
)

var aggregate = regexp.MustCompile(`(?i)^[=+]*(?:SUM|SUBTOTAL|AVERAGE|COUNTA?|MAX|MIN)\((?:\d+,)?([^(),]+)\)$`)

// sumsColumn reports whether a formula sums up or counts cells of its own
// column that are all above it or all below it, as in a totals row.
func sumsColumn(formula []byte, row, column int) bool {
	if bytes.Count(formula, []byte("(")) != 1 { // spares a column of other formulas the pattern
		return false
	}
	match := aggregate.FindSubmatch(formula)
	if match == nil {
		return false
	}
	cells := string(match[1])
	if a, ok := parseArea(cells); ok {
		return a.left == column && a.right == column && (a.bottom < row || a.top > row)
	}
	return strings.HasSuffix(cells, "]") && strings.Count(cells, "[") == 1 && !strings.Contains(cells, "@") // Orders[Hours]
}

// calculationTime bounds the time spent on formulas without a stored result.
// Those that are left are reported, so the clock never changes a plan.
const calculationTime = 30 * time.Second

// maxCalculated bounds such formulas on one sheet. Excelize follows a chain of
// them by recursion, and an overflow of the stack cannot be recovered from.
const maxCalculated = 30_000

// calculator works out formulas with excelize, which loads the whole workbook
// and so is opened only when one is met.
type calculator struct {
	archive *archive.Archive
	data    []byte
	file    *excelize.File
	spent   time.Duration
	stopped bool // a calculation broke down or is still running
}

// calculate fills in an Uncalculated cell. One that stays so gets a text, and
// is not tried again.
func (s *Sheet) calculate(cell *Cell, ref string) {
	result, ok := "", false
	if s.uncalculated <= maxCalculated {
		result, ok = s.book.calculator.result(s.Name, ref)
	}
	switch {
	case !ok:
		cell.Text = "=…"
		return
	case strings.HasPrefix(result, "#"):
		cell.Kind, cell.Text = Error, result
	case result == "TRUE" || result == "FALSE":
		cell.Kind, cell.Text = Bool, result
	case len(result) > 1 && result[0] == '0' && result[1] != '.', !cell.setNumber(result): // "007" is text
		cell.setText(trim(result))
	}
	s.Calculated = append(s.Calculated, ref)
}

// confirm replaces a doubted 0 by another number, if the formula gives one. The
// 0 stands where the formula is beyond excelize, but not where time has run out.
func (s *Sheet) confirm(cell *Cell, ref string) {
	cell.doubted = false
	calculated := *cell
	switch result, ok := s.book.calculator.result(s.Name, ref); {
	case s.book.calculator.spent >= calculationTime:
		cell.Kind, cell.Text = Uncalculated, "=…"
	case ok && calculated.setNumber(result) && math.Abs(calculated.Number) > 1e-9: // Excel rounds a difference that small to 0
		*cell = calculated
		s.Calculated = append(s.Calculated, ref)
	}
}

func (c *calculator) result(sheet, ref string) (string, bool) {
	if c.stopped {
		return "", false
	}
	type answer struct {
		text       string
		ok, broken bool
	}
	done := make(chan answer, 1)
	began := time.Now()
	go func() { // excelize takes no context, and panics on some formulas
		defer func() {
			if recover() != nil {
				done <- answer{broken: true}
			}
		}()
		text, ok := c.evaluate(sheet, ref)
		done <- answer{text: text, ok: ok}
	}()
	select {
	case a := <-done:
		c.spent += time.Since(began)
		c.stopped = a.broken
		return a.text, a.ok
	case <-time.After(calculationTime - c.spent):
		c.spent, c.stopped = calculationTime, true
		return "", false
	}
}

var otherWorkbook = regexp.MustCompile(`\[(\d+|[^\]]+\.xls\w?)\]`)

func (c *calculator) evaluate(sheet, ref string) (string, bool) {
	if c.file == nil {
		// With this limit for a single sheet, excelize leaves no temporary file.
		limits := excelize.Options{UnzipSizeLimit: archive.MaxUnzippedSize, UnzipXMLSizeLimit: archive.MaxUnzippedSize}
		file, err := excelize.OpenReader(bytes.NewReader(c.data), limits)
		if err != nil {
			return "", false
		}
		if c.file = file; c.archive.Date1904 {
			countFrom1904(file, c.archive.Sheets)
		}
	}
	formula, err := c.file.GetCellFormula(sheet, ref)
	if err != nil || formula == "" || otherWorkbook.MatchString(formula) {
		return "", false
	}
	text, err := c.file.CalcCellValue(sheet, ref, excelize.Options{RawCellValue: true})
	// An empty result is believed only of a formula that can give one.
	return text, err == nil && (text != "" || strings.Contains(formula, `""`))
}

func (c *calculator) close() {
	if !c.stopped && c.file != nil {
		_ = c.file.Close() // it was only read
	}
}
