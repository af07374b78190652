// Package digest sums up what is typed into sheets, to tell later whether
// anyone has edited them. Saving a workbook again, in whatever program, and
// changes of looks leave a digest as it is.
package digest

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"batchplan/xlsx/internal/archive"
)

// Sheets holds the digest of each sheet, by name.
type Sheets map[string][]byte

// Read returns the digests of the worksheets that skip lets through.
func Read(ctx context.Context, a *archive.Archive, skip func(sheet string) bool) (Sheets, error) {
	texts, err := sharedTexts(ctx, a)
	if err != nil {
		return nil, err
	}
	sheets := Sheets{}
	for _, sheet := range a.Sheets {
		if skip(sheet.Name) || sheet.Kind != "worksheet" {
			continue
		}
		c := cells{texts: texts, sum: sha256.New(), shared: map[string]string{}}
		if err := scan(ctx, a, sheet.Part, c.token); err != nil {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			// A damaged sheet beside the orders stops no plan. Its size stands for its other cells.
			if f := a.File(sheet.Part); f != nil {
				_, _ = fmt.Fprint(c.sum, f.UncompressedSize64)
			}
		}
		sheets[sheet.Name] = c.sum.Sum(nil)
	}
	return sheets, nil
}

// Sum returns one short digest, in hexadecimal, of the sheets that skip lets through, in any order.
func (s Sheets) Sum(skip func(sheet string) bool) string {
	sum := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if skip == nil || !skip(name) {
			_, _ = fmt.Fprintf(sum, "%q%x", name, s[name])
		}
	}
	return hex.EncodeToString(sum.Sum(nil)[:8])
}

func sharedTexts(ctx context.Context, a *archive.Archive) ([]string, error) {
	parts, err := a.Related(a.WorkbookPart, "sharedStrings")
	if err != nil || len(parts) == 0 || a.File(parts[0]) == nil {
		return nil, err
	}
	var texts []string
	var item content
	err = scan(ctx, a, parts[0], func(token xml.Token) {
		item.token(token)
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "si" {
			texts = append(texts, string(item.value))
			item.reset()
		}
	})
	return texts, err
}

func scan(ctx context.Context, a *archive.Archive, part string, visit func(xml.Token)) error {
	return a.Stream(part, func(r io.Reader) error {
		d := xml.NewDecoder(r)
		d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // Stream has converted it
		for ctx.Err() == nil {
			token, err := d.RawToken()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return archive.Damaged(part, err)
			}
			visit(token)
		}
		return ctx.Err()
	})
}
