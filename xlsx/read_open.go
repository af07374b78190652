package xlsx

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/disk"
	"batchplan/xlsx/internal/read/delimited"
	"batchplan/xlsx/internal/read/grid"
	"batchplan/xlsx/internal/read/survey"
	"batchplan/xlsx/internal/read/value"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/layout"
)

// textExtensions are those of the files that may be text. Many an export calls its text .xls.
var textExtensions = []string{".csv", ".tsv", ".txt", ".xls"}

// NamesText reports whether path is named like a file that Read takes as text, if it is that.
func NamesText(path string) bool {
	return slices.Contains(textExtensions, strings.ToLower(filepath.Ext(path)))
}

// IsTextTable reports whether path is a text file that begins like a table.
func IsTextTable(path string) bool {
	const headSize = 64 << 10
	f, err := disk.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	head, err := io.ReadAll(io.LimitReader(f, headSize))
	return err == nil && delimited.IsTable(head)
}

// input is a file of orders and its plant workbook, opened.
type input struct {
	survey.Input
	raw, data []byte          // the file, and the workbook that it is or was made into
	text      *delimited.File // nil for a workbook
}

func openInput(path string, opt ReadOptions) (*input, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	in := &input{Input: survey.Input{Sheets: opt.Sheets, Flags: opt.flags(), SkipBadRows: opt.SkipBadRows, Now: time.Now(), IsResult: layout.Recognise}}
	err := in.openPlant(opt.Plant)
	if err == nil {
		err = in.openOrders(path)
	}
	if err != nil {
		in.close()
		return nil, err
	}
	return in, nil
}

func (in *input) openPlant(path string) error {
	if path == "" {
		return nil
	}
	data, err := readFile(path)
	if err == nil {
		in.Plant, err = openWorkbook(data, filepath.Base(path))
	}
	if err != nil {
		return fmt.Errorf("the plant workbook %s: %w", path, err)
	}
	return nil
}

func (in *input) openOrders(path string) (err error) {
	if in.raw, err = readFile(path); err != nil {
		return err
	}
	if in.data = in.raw; NamesText(path) && delimited.IsText(in.raw) {
		if in.text, err = delimited.Read(in.raw, survey.Settings(in.Input).Encoding); err != nil {
			return err
		}
		if in.data, err = in.text.Workbook(); err != nil {
			return err
		}
		in.text.Rows = nil // the workbook has them now
	}
	in.Orders, err = openWorkbook(in.data, "")
	return err
}

func openWorkbook(data []byte, name string) (survey.File, error) {
	a, err := archive.Open(data)
	if err != nil {
		return survey.File{}, err
	}
	cells, err := grid.Open(a, data)
	if err != nil {
		return survey.File{}, err
	}
	return survey.File{Archive: a, Cells: cells, Name: name}, nil
}

func (in *input) close() {
	for _, f := range []survey.File{in.Orders, in.Plant} {
		if f.Cells != nil {
			f.Cells.Close()
		}
	}
}

// mentionText tells how a text file was cut into the cells of its sheet.
func (in *input) mentionText(sheet *source.Sheet) {
	text := in.text
	if text == nil {
		return
	}
	sheet.Understood = slices.Insert(sheet.Understood, 0, fmt.Sprintf("Text file: %s, with a %s between columns", text.Encoding, text.SeparatorName()))
	if text.Sample != "" {
		sheet.Assumptions = append(sheet.Assumptions, fmt.Sprintf("the letters are %s, as in %s; --encoding names others", text.Encoding, value.Quote(text.Sample)))
	}
	for _, d := range text.Doubts {
		sheet.Warnings = append(sheet.Warnings, source.Problem{Sheet: sheet.Name, Cell: grid.Reference(d.Row, 1), What: d.What, Fix: d.Fix})
	}
}

func readFile(path string) ([]byte, error) {
	f, err := disk.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file; check its name and folder")
	case err != nil:
		return nil, fmt.Errorf("the file cannot be opened (%w); check that you may read it, and close any program that locks it", withoutPath(err))
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case info.IsDir():
		return nil, errors.New("this is a folder, not a workbook")
	case !disk.IsFile(info):
		return nil, errors.New("this is not a file")
	case info.Size() > archive.MaxFileSize:
		return nil, fmt.Errorf("the file is larger than %d MB; copy the orders, customers and settings into a new workbook", archive.MaxFileSize>>20)
	}
	data, err := disk.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("the file cannot be read (%w); copy it to this computer, and close any program that locks it", withoutPath(err))
	}
	return data, nil
}

// withoutPath drops the file's name from an error, since the caller shows it.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
