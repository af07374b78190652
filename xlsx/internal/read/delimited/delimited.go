// Package delimited reads CSV, TSV and other text with separators, as Excel and
// ERP systems save it, and makes a workbook of it whose cells are all text.
package delimited

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"batchplan/xlsx/internal/read/header"
)

// File is a text file, cut into cells.
type File struct {
	Rows      [][]string // as Excel would number them: an empty line is a row too
	Separator byte
	Encoding  Encoding
	// Sample is a word that would read otherwise in another encoding, if that was guessed.
	Sample string
	Doubts []Doubt

	headerRow int // index into Rows
}

// Doubt is a row that may not have been cut as it was meant.
type Doubt struct {
	Row       int // from 1
	What, Fix string
}

// Excel's own limits, which the workbook of a text must keep.
const (
	maxRows, maxColumns = 1 << 20, 1 << 14
	maxCellLength       = 32767
)

// IsText reports whether data begins like plain text, and not like a web page, a PDF or a binary file.
func IsText(data []byte) bool {
	head := data[:min(len(data), 4096)]
	if e, ok := wideEncoding(head); ok {
		head = []byte(e.decode(head))
	}
	if 20*bytes.Count(head, []byte{0}) < len(head) { // some databases write a NUL for an empty text
		head = bytes.ReplaceAll(head, []byte{0}, nil)
	}
	start := strings.ToLower(strings.TrimLeft(string(head), "\uFEFF \t\r\n"))
	return start != "" && !bytes.ContainsFunc(head, func(r rune) bool { return r < '\t' }) &&
		!slices.ContainsFunc([]string{"<", "mime-version", "%pdf"}, func(mark string) bool { return strings.HasPrefix(start, mark) })
}

// IsTable reports whether data begins like a table, and not like a letter or a log.
func IsTable(data []byte) bool {
	if !IsText(data) {
		return false
	}
	head := data[:min(len(data), sampleSize)]
	text := string(head)
	if e, ok := wideEncoding(head); ok {
		text = e.decode(head)
	}
	text, separator := withoutHint(strings.TrimPrefix(text, "\uFEFF"))
	fit := bestFit(text, separator)
	return fit.known >= 2 || fit.columns >= 3 && fit.rows >= 2
}

// Read cuts a text file into cells. The encoding that is named, if any, holds
// for a file that is not Unicode.
func Read(data []byte, encoding string) (*File, error) {
	f := &File{}
	text, err := f.decode(data, encoding)
	if err != nil {
		return nil, err
	}
	text = strings.ReplaceAll(text, "\x00", "")
	text, hint := withoutHint(strings.TrimSuffix(strings.TrimPrefix(text, "\uFEFF"), "\x1a")) // DOS ends a file so
	fit := bestFit(text, hint)
	if fit.columns < 2 {
		return nil, errors.New("this text has no columns that commas, semicolons, tabs or | keep apart; export it as CSV, or open it in Excel and save it as .xlsx")
	}
	f.Separator, f.headerRow, f.Rows = fit.separator, fit.headerRow, split(text, fit.separator, maxRows+1)
	if err := f.checkSize(); err != nil {
		return nil, err
	}
	f.doubtRows(text)
	return f, nil
}

// withoutHint takes off the first line, "sep=;", by which a file tells Excel its separator.
func withoutHint(text string) (rest string, separator byte) {
	line, rest, _ := strings.Cut(text, "\n")
	line = strings.Trim(line, "\"\r")
	if len(line) >= 5 && strings.EqualFold(line[:4], "sep=") && line[4] < utf8.RuneSelf && strings.Trim(line[4:], line[4:5]) == "" {
		return rest, line[4]
	}
	return text, 0
}

// sampleSize is how much of a text shows its separator and its headers.
const sampleSize = 64 << 10

// fit tells how well a separator makes a table of a text.
type fit struct {
	separator     byte
	known         int // the most headers that one row has
	headerRow     int
	columns, rows int // the commonest width above one, and how many rows have it
}

// bestFit tries the usual separators, unless one is given. Known headers count
// most, as decimal commas can make as even a table as the semicolons between them.
func bestFit(text string, separator byte) fit {
	const sampleRows = 100
	separators := []byte("\t;,|")
	if separator != 0 {
		separators = []byte{separator}
	}
	words := header.NewVocabulary(nil)
	var best fit
	for _, separator := range separators {
		f, rows := fit{separator: separator}, split(text[:min(len(text), sampleSize)], separator, sampleRows)
		widths := map[int]int{}
		for i, row := range rows {
			if widths[len(row)]++; len(row) > 1 && widths[len(row)] > f.rows {
				f.columns, f.rows = len(row), widths[len(row)]
			}
			if known := len(slices.DeleteFunc(slices.Clone(row), func(cell string) bool { return !words.Read(strings.TrimSpace(cell)).Known() })); known > max(1, f.known) {
				f.known, f.headerRow = known, i
			}
		}
		if f.known == 0 {
			f.headerRow = max(0, slices.IndexFunc(rows, func(row []string) bool { return len(row) == f.columns }))
		}
		if slices.Compare([]int{f.known, f.rows, f.columns}, []int{best.known, best.rows, best.columns}) > 0 {
			best = f
		}
	}
	return best
}

func (f *File) checkSize() error {
	if len(f.Rows) > maxRows {
		return fmt.Errorf("the file has more than %d rows, which no sheet can hold; export only the open orders", maxRows)
	}
	for i, row := range f.Rows {
		if len(row) > maxColumns || slices.ContainsFunc(row, func(cell string) bool {
			return len(cell) > maxCellLength && utf8.RuneCountInString(cell) > maxCellLength
		}) {
			return fmt.Errorf("row %d is too long for a sheet; look for a missing line break or quotation mark there", i+1)
		}
	}
	return nil
}

// doubtRows notes the rows whose cells may have slipped into other columns or rows.
func (f *File) doubtRows(text string) {
	const most = 20
	doubt := func(i int, what, fix string) {
		if len(f.Doubts) < most {
			f.Doubts = append(f.Doubts, Doubt{i + 1, what, fix})
		}
	}
	width, separator := len(f.Rows[f.headerRow]), string(f.Separator)
	for i := f.headerRow + 1; i < len(f.Rows); i++ {
		row, above := f.Rows[i], f.Rows[i-1]
		switch {
		case len(row) > width && (strings.Join(row[width:], "") != "" || i > f.headerRow+1 && len(above) == width):
			doubt(i, fmt.Sprintf("the row has %d cells under %d headers, so its values may stand in the wrong columns", len(row), width),
				fmt.Sprintf("put a value that holds a %s in quotation marks", f.SeparatorName()))
		case slices.ContainsFunc(row, func(cell string) bool {
			return strings.Contains(cell, "\n") && strings.Count(cell, separator) >= width-1
		}):
			doubt(i, "a quotation mark makes one cell of several lines, which look like rows", "if they are, take out the mark")
		case i == len(f.Rows)-1 && len(row) > 1 && len(row) < width && len(above) == width && !strings.HasSuffix(text, "\n"):
			doubt(i, "the file ends in the middle of this row", "if it was cut off, export or copy it again")
		}
	}
}

// SeparatorName returns the separator as a word.
func (f *File) SeparatorName() string {
	if name, ok := map[byte]string{',': "comma", ';': "semicolon", '\t': "tab"}[f.Separator]; ok {
		return name
	}
	return fmt.Sprintf("%q", string(f.Separator))
}
