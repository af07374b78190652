// Package digest sums up what is typed into sheets, to tell later whether
// anyone has edited them. Saving a workbook again, in whatever program, and
// changes of looks leave a digest as it is.
package digest

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"

	"batchplan/xlsx/internal/archive"
)

// Of returns the digest, in hexadecimal, of the worksheets that skip lets through, in any order.
func Of(ctx context.Context, a *archive.Archive, skip func(sheet string) bool) (string, error) {
	texts, err := sharedTexts(ctx, a)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	for _, sheet := range slices.SortedFunc(slices.Values(a.Sheets), func(a, b archive.Sheet) int { return cmp.Compare(a.Name, b.Name) }) {
		if skip(sheet.Name) {
			continue
		}
		_, _ = fmt.Fprintf(sum, "%q", sheet.Name)
		if sheet.Kind != "worksheet" {
			continue
		}
		// A damaged sheet beside the orders stops no plan, and counts as far as it can be read.
		c := cells{texts: texts, sum: sum, shared: map[string]string{}}
		if err := scan(ctx, a, sheet.Part, c.token); err != nil && ctx.Err() != nil {
			return "", err
		}
	}
	return hex.EncodeToString(sum.Sum(nil)[:8]), nil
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
