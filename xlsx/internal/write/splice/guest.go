package splice

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"batchplan/xlsx/internal/tags"
)

// bringGuest puts the guest's sheets in their places.
func (s *splicer) bringGuest(fill filler) error {
	guest, err := newDonor(s.Guest)
	if err != nil {
		return err
	}
	styles, err := s.styles.mapFrom(s.Guest)
	if err != nil {
		return err
	}
	ids := make([]int, len(styles.entries["cellXfs"]))
	for old := range ids {
		ids[old] = styles.id("cellXfs", old)
	}
	oldParts := map[string]string{}
	for _, sheet := range s.host.Sheets {
		oldParts[sheet.Name] = sheet.Part
	}
	for _, sheet := range s.Guest.Sheets {
		codeName := s.codeName(oldParts[sheet.Name])
		guest.transfer = func(name string) (part, error) {
			if name != sheet.Part {
				return guest.copied(name), nil
			}
			return part{write: func(w io.Writer) error {
				return guest.Stream(name, func(r io.Reader) error { return restyle(w, r, ids, codeName) })
			}}, nil
		}
		if err := fill(sheet.Name, guest, sheet); err != nil {
			return err
		}
	}
	return nil
}

// codeName returns the name, still escaped, by which macros know a sheet of the host.
func (s *splicer) codeName(part string) (name []byte) {
	if s.host.File(part) != nil {
		_ = s.host.Stream(part, func(r io.Reader) error { // a sheet that cannot be read has none
			if t := tags.NewScanner(r); t.Next() && t.Next() && t.Is("sheetPr") {
				name = bytes.ReplaceAll(t.Attribute("codeName"), []byte(`"`), []byte("&quot;"))
			}
			return nil
		})
	}
	return name
}

// restyle copies a sheet of the guest with the host's style ids. In text every
// quote is escaped, so ` s="` can only be the style of a cell.
func restyle(w io.Writer, r io.Reader, ids []int, codeName []byte) error {
	const chunkSize, largestCell = 16 << 10, 1 << 20
	attribute, properties := []byte(` s="`), []byte("<sheetPr")
	chunks := bufio.NewScanner(r)
	chunks.Buffer(make([]byte, chunkSize), largestCell)
	chunks.Split(func(data []byte, _ bool) (int, []byte, error) {
		if end := bytes.LastIndexByte(data, '>') + 1; end > 0 {
			return end, data[:end], nil
		}
		return 0, nil, nil
	})
	var out []byte
	for chunks.Scan() {
		out = out[:0]
		before, rest, found := bytes.Cut(chunks.Bytes(), attribute)
		for ; found; before, rest, found = bytes.Cut(rest, attribute) {
			end := max(bytes.IndexByte(rest, '"'), 0)
			id, err := strconv.Atoi(string(rest[:end]))
			if err != nil || id >= len(ids) {
				return fmt.Errorf("internal error, no workbook written: unknown style %q", rest[:end])
			}
			out = strconv.AppendInt(append(append(out, before...), attribute...), int64(ids[id]), 10)
			rest = rest[end:]
		}
		if out = append(out, before...); len(codeName) > 0 && bytes.Contains(out, properties) {
			out, codeName = bytes.Replace(out, properties, fmt.Appendf(nil, `%s codeName="%s"`, properties, codeName), 1), nil
		}
		if _, err := w.Write(out); err != nil {
			return err
		}
	}
	return chunks.Err()
}
