// Package archive opens a workbook's zip file within stated limits, and knows
// its parts, their relationships, its sheets and its defined names.
package archive

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// The limits are far above any order book, and keep a damaged file from
// filling the memory. The zip reader refuses a part that outgrows its stated size.
const (
	MaxFileSize     = 512 << 20
	MaxUnzippedSize = 2 << 30
	maxWholePart    = 256 << 20 // of a part that is decoded in one piece
)

// Archive is an opened workbook. Part names have no leading slash.
type Archive struct {
	Files []*zip.File // in the order of the zip

	WorkbookPart string // usually "xl/workbook.xml"
	Sheets       []Sheet
	Names        []DefinedName
	Date1904     bool
	Strict       bool // ISO 29500 Strict, which has namespaces of its own

	CalculateOnLoad bool // the workbook asks for all formulas to be calculated on opening

	byName map[string]*zip.File
}

// Open reads the directory and the workbook part of a file. Its errors say
// what the file is, if it is no workbook, and what to do.
func Open(data []byte) (*Archive, error) {
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no part is ever unpacked to disk
		return nil, describeOtherFile(data)
	}
	a := &Archive{Files: z.File, byName: make(map[string]*zip.File, len(z.File))}
	var size uint64
	for _, f := range z.File {
		if size += min(f.UncompressedSize64, MaxUnzippedSize+1); size > MaxUnzippedSize {
			return nil, fmt.Errorf("the workbook unpacks to more than %d GB; copy the orders, customers and settings into a new workbook", MaxUnzippedSize>>30)
		}
		a.byName[partKey(f.Name)] = f
	}
	if err := a.readWorkbook(); err != nil {
		if bytes.HasPrefix(data, compoundMagic) { // an .xls file can hold a zipped theme
			return nil, describeOtherFile(data)
		}
		return nil, err
	}
	return a, nil
}

// partKey folds the spellings of a part name that Excel takes as one.
func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// File returns the zip entry of a part, in any letter case, or nil.
func (a *Archive) File(part string) *zip.File { return a.byName[partKey(part)] }

// Read returns the bytes of a part as they are stored, checksum verified.
func (a *Archive) Read(part string) ([]byte, error) {
	r, err := a.open(part)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, Damaged(part, err)
	}
	return data, nil
}

func (a *Archive) open(part string) (io.ReadCloser, error) {
	f := a.File(part)
	if f == nil {
		return nil, Damaged(part, errors.New("it is missing"))
	}
	r, err := f.Open()
	if err != nil {
		return nil, Damaged(part, err)
	}
	return r, nil
}

// Stream hands an XML part to read, as UTF-8 without a byte-order mark. The
// checksum is verified when read reaches the end.
func (a *Archive) Stream(part string, read func(io.Reader) error) error {
	r, err := a.open(part)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	return read(asUTF8(r))
}

func asUTF8(r io.Reader) io.Reader {
	const declarationSize = 128
	b := bufio.NewReaderSize(r, declarationSize)
	head, _ := b.Peek(declarationSize) // an error comes again with the next read
	switch {
	case bytes.HasPrefix(head, []byte("\xEF\xBB\xBF")):
		_, _ = b.Discard(3)
		return b
	case bytes.HasPrefix(head, []byte("\xFF\xFE")), bytes.HasPrefix(head, []byte("\xFE\xFF")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(b)
	}
	declaration, _, _ := strings.Cut(string(head), "?>")
	_, rest, _ := strings.Cut(strings.ReplaceAll(declaration, "'", `"`), `encoding="`)
	label, _, _ := strings.Cut(rest, `"`)
	// Some exporters declare UTF-16 and write UTF-8.
	if enc, err := htmlindex.Get(label); err == nil && !strings.HasPrefix(strings.ToLower(label), "utf") {
		return enc.NewDecoder().Reader(b)
	}
	return b
}

// Decode unmarshals a whole XML part into the struct that v points to.
func Decode[T any](a *Archive, part string, v *T) error {
	if f := a.File(part); f != nil && f.UncompressedSize64 > maxWholePart {
		return Damaged(part, fmt.Errorf("it is larger than %d MB", maxWholePart>>20))
	}
	return a.Stream(part, func(r io.Reader) error {
		d := xml.NewDecoder(r)
		d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // Stream has converted it
		err := d.Decode(v)
		if err == nil {
			_, err = io.Copy(io.Discard, r) // for the checksum
		}
		if err != nil {
			return Damaged(part, err)
		}
		return nil
	})
}

// Damaged returns the error for a part that cannot be read.
func Damaged(part string, cause error) error {
	return fmt.Errorf("the file is damaged (%s: %w); open it in Excel, let Excel repair it and save it again, or go back to an earlier copy", part, cause)
}
