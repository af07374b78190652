// Package digest sums up what people have put into sheets, to tell later
// whether anyone has edited them: values, formulas, comments and highlights.
// Saving a workbook again, in whatever program, leaves a digest as it is.
//
// Digests are stored in workbooks. To change how one is made is to change the format.
package digest

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

// Book reads the sheets of one workbook. It may be used from many goroutines.
type Book struct {
	archive *archive.Archive
	texts   []text // the shared strings
	palette palette
	looks   []Look // by cell style
	format1 bool
}

// Open reads what the sheets of a workbook share.
func Open(ctx context.Context, a *archive.Archive) (*Book, error) {
	b := &Book{archive: a, palette: readPalette(a)}
	b.looks = b.palette.looks(a)
	return b, b.readTexts(ctx)
}

// Format1 returns the digest that format 1 made of the sheets that skip lets
// through. It covers values and formulas alone.
func Format1(ctx context.Context, a *archive.Archive, skip func(sheet string) bool) (string, error) {
	b := &Book{archive: a, format1: true}
	if err := b.readTexts(ctx); err != nil {
		return "", err
	}
	return b.Sheets(ctx, skip)
}

// Sheets returns the digest, in hexadecimal, of the sheets that skip lets through, in any order.
func (b *Book) Sheets(ctx context.Context, skip func(sheet string) bool) (string, error) {
	sum := sha256.New()
	for _, sheet := range slices.SortedFunc(slices.Values(b.archive.Sheets), func(a, b archive.Sheet) int { return cmp.Compare(a.Name, b.Name) }) {
		if skip(sheet.Name) {
			continue
		}
		_, _ = fmt.Fprintf(sum, "%q", sheet.Name)
		var line []byte
		// A damaged sheet beside the orders stops no plan, and counts as far as it can be read.
		_, _ = b.Walk(ctx, sheet, func(row int, cells []Cell) {
			line = line[:0]
			for _, cell := range cells {
				line = cell.appendTo(append(strconv.AppendInt(line, int64(row), 10), ','))
				if emphasis := cell.Look.Emphasis(); emphasis != 0 {
					line = strconv.AppendInt(append(line, 0), int64(emphasis), 10)
				}
			}
			sum.Write(line)
		})
		if !b.format1 {
			_, _ = io.WriteString(sum, strings.Join(b.Comments(ctx, sheet), ""))
		}
	}
	return short(sum), ctx.Err()
}

func (c Cell) appendTo(line []byte) []byte {
	line = append(strconv.AppendInt(line, int64(c.Column), 10), ',')
	line = append(strconv.AppendInt(line, int64(len(c.Typed)), 10), ',')
	return append(line, c.Typed...)
}

func short(sum hash.Hash) string { return hex.EncodeToString(sum.Sum(nil)[:8]) }

// Result returns the digest of a result sheet, whose rows may be sorted,
// filtered or spread out. Free is called with each row from the top down, and
// may blank the Typed of the cells that are there to be typed in.
func (b *Book) Result(ctx context.Context, sheet archive.Sheet, free func(cells []Cell)) (string, error) {
	var rows uint64 // a sum, so that their order does not count
	var line []byte
	fills, err := b.Walk(ctx, sheet, func(_ int, cells []Cell) {
		free(cells)
		line = line[:0]
		for _, cell := range cells {
			if len(cell.Typed) == 0 {
				continue
			}
			line = cell.settled().appendTo(line)
			rows += scatter(uint64(cell.Column)<<32 | uint64(cell.Look.Emphasis())) // a sort may leave the formats behind
		}
		if len(line) > 0 {
			sum := sha256.Sum256(line)
			rows += binary.BigEndian.Uint64(sum[:])
		}
	})
	sum := sha256.New()
	_, _ = fmt.Fprint(sum, rows, slices.Sorted(maps.Keys(fills)), b.Comments(ctx, sheet), b.Shapes(ctx, sheet))
	return short(sum), err
}

// settled returns a cell of a result sheet without what changes though nobody types in it.
func (c Cell) settled() Cell {
	const ticksPerDay = 864_000 // tenths of a second
	switch {
	case c.Kind == Formula && slices.Contains(c.Typed, '!'): // renaming or deleting the other sheet rewrites it
		c.Typed = c.Typed[:1]
	case c.Kind == Number && slices.Contains(c.Typed, '.'): // some programs round a time to the millisecond
		x, _ := strconv.ParseFloat(string(c.Typed), 64)
		c.Typed = strconv.AppendFloat(nil, math.Round(x*ticksPerDay)/ticksPerDay, 'g', 12, 64)
	}
	return c
}

// scatter is the finaliser of SplitMix64. Sums of its values differ for different multisets.
func scatter(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Comments returns the cell and the words of each comment on a sheet, sorted.
func (b *Book) Comments(ctx context.Context, sheet archive.Sheet) []string {
	words := map[string]string{}
	// Excel writes a thread as a plain comment too, and other programs keep only that.
	for _, kind := range []string{"threadedComment", "comments"} {
		cell := ""
		b.scanRelated(ctx, sheet.Part, kind, func(s *tags.Scanner) {
			switch {
			case s.Is("threadedComment") && !s.Closing():
				cell = string(s.Attribute("ref"))
			case s.Is("text") && s.Closing():
				words[cell] += s.Text()
			case s.Is("comment") && !s.Closing():
				cell = string(s.Attribute("ref"))
				words[cell] = s.RichText("comment")
			}
		})
	}
	var comments []string
	for cell, text := range words {
		comments = append(comments, cell+":"+strings.Join(strings.Fields(text), ""))
	}
	slices.Sort(comments)
	return comments
}

// Shapes counts what is drawn on a result sheet besides the one chart that it may have of its own.
func (b *Book) Shapes(ctx context.Context, sheet archive.Sheet) int {
	shapes, charts := 0, 0
	b.scanRelated(ctx, sheet.Part, "drawing", func(s *tags.Scanner) {
		switch {
		case s.Closing():
		case s.Is("sp"), s.Is("pic"), s.Is("cxnSp"), s.Is("contentPart"):
			shapes++
		case s.Is("graphicFrame"):
			charts++
		}
	})
	return shapes + max(charts-1, 0)
}

// scanRelated visits the tags of the parts of a kind that a part links to, as far as they can be read.
func (b *Book) scanRelated(ctx context.Context, part, kind string, visit func(*tags.Scanner)) {
	if part == "" {
		return
	}
	parts, _ := b.archive.Related(part, kind)
	for _, part := range parts {
		_ = b.scan(ctx, part, func(s *tags.Scanner) {
			for s.Next() {
				visit(s)
			}
		})
	}
}

func (b *Book) scan(ctx context.Context, part string, read func(*tags.Scanner)) error {
	return b.archive.Stream(part, func(r io.Reader) error {
		s := tags.NewScanner(watchedReader{r, ctx.Err})
		if read(s); s.Err() != nil {
			return cmp.Or(ctx.Err(), archive.Damaged(part, s.Err()))
		}
		return nil
	})
}

// watchedReader fails as soon as stop does.
type watchedReader struct {
	r    io.Reader
	stop func() error
}

func (w watchedReader) Read(p []byte) (int, error) {
	if err := w.stop(); err != nil {
		return 0, err
	}
	return w.r.Read(p)
}
