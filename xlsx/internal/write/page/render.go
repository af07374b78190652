package page

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/xuri/excelize/v2"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/write/fresh"
)

// Render returns a fresh workbook that holds the sheets. It is only lightly
// compressed, since its parts are on their way into another file. Render
// empties the rows as it goes, which frees much memory in a large book.
func Render(ctx context.Context, sheets []*Sheet, date1904 bool) (*archive.Archive, error) {
	// With no folder to spill into, excelize keeps long sheets in memory, and
	// a run that is killed leaves nobody's orders behind.
	file := excelize.NewFile(excelize.Options{TmpDir: os.DevNull})
	defer func() { _ = file.Close() }()
	r := renderer{file: file, date1904: date1904, styles: map[Style]int{}, own: map[string][]byte{}}
	if err := file.SetSheetName(file.GetSheetName(0), sheets[0].Name); err != nil {
		return nil, fmt.Errorf("sheet %q: %w", sheets[0].Name, err)
	}
	for i, sheet := range sheets {
		if err := r.sheet(ctx, i, sheet); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", sheet.Name, err)
		}
	}
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	packer, _ := flate.NewWriter(nil, flate.BestSpeed) // only a bad level is an error
	z.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		packer.Reset(w)
		return packer, nil
	})
	file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return storer{z, r.own} })
	if _, err := file.WriteToBuffer(); err != nil {
		return nil, err
	}
	return archive.Open(data.Bytes())
}

// storer stores excelize's parts, or ours in their place.
type storer struct {
	*zip.Writer
	own map[string][]byte
}

func (s storer) Create(name string) (io.Writer, error) {
	w, err := s.Writer.Create(name)
	if part, ok := s.own[name]; ok && err == nil {
		_, err = w.Write(part)
		return io.Discard, err
	}
	return fresh.Mending(w), err
}

type renderer struct {
	file     *excelize.File
	date1904 bool
	styles   map[Style]int
	own      map[string][]byte // chart and drawing parts, by name
	charts   int
}

// sheet keeps the order that a StreamWriter needs: it loses in silence what comes too late.
func (r *renderer) sheet(ctx context.Context, index int, s *Sheet) error {
	if at, err := r.file.NewSheet(s.Name); err != nil {
		return err
	} else if at != index {
		return errors.New("two sheets have this name")
	}
	if len(s.Rows) > excelize.TotalRows || len(s.Columns) > excelize.MaxColumns {
		return errors.New("it would have more rows or columns than Excel can hold; split the orders over several sheets")
	}
	if err := errors.Join(r.filter(s), r.view(s), r.printing(s), r.links(s), r.chart(s)); err != nil {
		return err
	}
	stream, err := r.file.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	widths := s.Widths()
	s.makeRoom(widths)
	if err := layOut(stream, s, widths); err != nil {
		return err
	}
	if err := r.rows(ctx, stream, s, widths); err != nil {
		return err
	}
	const mostBreaks = 1026 // in Excel
	for _, row := range s.PageBreaks[:min(len(s.PageBreaks), mostBreaks)] {
		if err := stream.InsertPageBreak(Ref(1, row)); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (r *renderer) rows(ctx context.Context, stream *excelize.StreamWriter, s *Sheet, widths []float64) error {
	var cells []excelize.Cell
	var values []any
	for n, row := range s.Rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(cells) < len(row.Cells) {
			cells, values = make([]excelize.Cell, len(row.Cells)), make([]any, len(row.Cells))
		}
		clear(values)
		for i, cell := range row.Cells {
			if cell == (Cell{}) {
				continue
			}
			style, err := r.style(cell.Style)
			if err == nil && cell.Span > 1 {
				err = stream.MergeCell(Ref(i+1, n+1), Ref(i+int(cell.Span), n+1))
			}
			if err != nil {
				return err
			}
			cells[i] = excelize.Cell{StyleID: style, Formula: cell.Formula}
			r.setValue(&cells[i], cell)
			values[i] = &cells[i]
		}
		s.Rows[n] = Row{}
		options := excelize.RowOpts{Hidden: row.Hidden}
		if height := s.height(row, widths); height != rowHeight {
			options.Height = height
		}
		if err := stream.SetRow(Ref(1, n+1), values, options); err != nil {
			return err
		}
	}
	return nil
}

func (r *renderer) style(s Style) (int, error) {
	if id, ok := r.styles[s]; ok {
		return id, nil
	}
	id, err := r.file.NewStyle(s.excelize())
	r.styles[s] = id
	return id, err
}

func (r *renderer) setValue(to *excelize.Cell, c Cell) {
	switch c.kind {
	case blank:
	case text:
		to.Value = c.text
	case number:
		to.Value = c.number
	case date:
		// Excel counts a 29 February 1900, so its earlier dates are a day off.
		const day, unixEpoch, firstTrueDay, lastDay, shift1904 = 86400, 25569, 61, 2958465, 1462
		serial, shift := c.number/day+unixEpoch, 0.0
		if r.date1904 {
			shift = shift1904
		}
		if serial < max(firstTrueDay, shift) || serial >= lastDay+1 {
			to.Value = time.Unix(int64(c.number), 0).UTC().Format("2006-01-02 15:04")
		} else {
			to.Value = RoundUp(serial - shift)
		}
	}
}

// RoundUp returns a time in days with ten decimals, the most that a date can
// have in a file. Cut short instead, 19:00 would be shown as 18:59.
func RoundUp(days float64) float64 { return math.Ceil(days*1e10) / 1e10 }
