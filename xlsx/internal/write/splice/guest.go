package splice

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

// bringGuest puts a guest's sheets in their places.
func (s *splicer) bringGuest(from *archive.Archive, fill filler) error {
	guest, err := newDonor(from)
	if err != nil {
		return err
	}
	styles, err := s.styles.mapFrom(from)
	if err != nil {
		return err
	}
	ids := make([]int, len(styles.entries["cellXfs"]))
	for old := range ids {
		ids[old] = styles.id("cellXfs", old)
	}
	for _, sheet := range from.Sheets {
		codeName := s.codeName(s.oldParts[sheet.Name])
		mendHead := func(head []byte) []byte {
			if len(codeName) > 0 {
				head = bytes.Replace(head, []byte("<sheetPr"), fmt.Appendf(nil, `<sheetPr codeName="%s"`, codeName), 1)
			}
			if from != s.Guest && sheet == from.Sheets[0] {
				head = unselected(head)
			}
			return head
		}
		guest.transfer = func(name string) (part, error) {
			if name != sheet.Part {
				return guest.copied(name), nil
			}
			return part{write: func(w io.Writer) error {
				return guest.Stream(name, func(r io.Reader) error { return restyle(w, r, ids, mendHead) })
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
			t := tags.NewScanner(r)
			if t.Next(); t.Next() && t.Is("sheetPr") { // the first within the root, if it is there
				name = bytes.ReplaceAll(t.Attribute("codeName"), []byte(`"`), []byte("&quot;"))
			}
			return nil
		})
	}
	return name
}

// restyle copies a sheet of the guest with the host's style ids. In text every
// quote is escaped, so ` s="` can only be the style of a cell. The sheet's head
// holds its properties and its views.
func restyle(w io.Writer, r io.Reader, ids []int, mendHead func([]byte) []byte) error {
	const chunkSize, largestCell = 16 << 10, 1 << 20
	attribute := []byte(` s="`)
	head, err := io.ReadAll(io.LimitReader(r, chunkSize))
	if err != nil {
		return err
	}
	chunks := bufio.NewScanner(io.MultiReader(bytes.NewReader(mendHead(head)), r))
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
		out = append(out, before...)
		if _, err := w.Write(out); err != nil {
			return err
		}
	}
	return chunks.Err()
}
