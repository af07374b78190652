package grid

import (
	"errors"
	"fmt"
	"io"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/tags"
)

// MaxCells bounds the filled cells of one sheet, and so its memory at about 1 GB.
const MaxCells = 20_000_000

var errTooManyCells = fmt.Errorf("it has more than %d million filled cells; remove the columns that planning does not need, or hide the sheet if it holds no orders", MaxCells/1_000_000)

// Book loads the sheets of one workbook. Close it after the last use of a sheet.
type Book struct {
	archive    *archive.Archive
	styles     []Style
	texts      []string // the shared strings
	calculator calculator
	chained    bool // it lists its formulas in the order of calculation, as Excel does when it saves
	distrusted bool // whoever made the file, and not an earlier run, asks Excel to calculate it on opening
}

// Open reads what the sheets of a workbook share. Data is the whole file.
func Open(a *archive.Archive, data []byte) (*Book, error) {
	styles, err := readStyles(a)
	if err != nil {
		return nil, err
	}
	b := &Book{archive: a, styles: styles, calculator: calculator{archive: a, data: data}}
	b.distrusted = a.CalculateOnLoad && !marker.Read(a).Calculate
	chain, _ := a.Related(a.WorkbookPart, "calcChain") // the next call reports any damage
	b.chained = len(chain) > 0
	parts, err := a.Related(a.WorkbookPart, "sharedStrings")
	if err != nil || len(parts) == 0 || a.File(parts[0]) == nil { // a cell that needs the part reports its lack
		return b, err
	}
	return b, a.Stream(parts[0], func(r io.Reader) error {
		s := tags.NewScanner(r)
		for s.Next() && len(b.texts) <= MaxCells {
			if s.Is("si") {
				b.texts = append(b.texts, trim(s.RichText("si")))
			}
		}
		if s.Err() != nil {
			return archive.Damaged(parts[0], s.Err())
		}
		return nil
	})
}

// Close frees what calculating formulas has taken.
func (b *Book) Close() { b.calculator.close() }

// Load reads a whole worksheet.
func (b *Book) Load(tab archive.Sheet) (*Sheet, error) {
	if tab.Part == "" {
		return nil, archive.Damaged(b.archive.WorkbookPart, errors.New("it links the sheet to no part"))
	}
	l := loader{sheet: &Sheet{Name: tab.Name, book: b, merges: map[int][]area{}}}
	err := b.archive.Stream(tab.Part, func(r io.Reader) error {
		err := l.read(tags.NewScanner(r))
		if err != nil && !errors.Is(err, errTooManyCells) {
			return archive.Damaged(tab.Part, err)
		}
		return err
	})
	if err == nil && l.hasTables {
		err = b.markTotals(l.sheet, tab.Part)
	}
	return l.sheet, err
}

func (b *Book) markTotals(sheet *Sheet, part string) error {
	parts, err := b.archive.Related(part, "table")
	if err != nil {
		return err
	}
	for _, part := range parts {
		var table struct {
			Range  string `xml:"ref,attr"`
			Totals int    `xml:"totalsRowCount,attr"`
		}
		if err := archive.Decode(b.archive, part, &table); err != nil {
			return err
		}
		if a, ok := parseArea(table.Range); ok && table.Totals > 0 {
			sheet.totals = append(sheet.totals, area{a.bottom, a.left, a.bottom, a.right})
		}
	}
	return nil
}
