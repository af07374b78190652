package splice

import (
	"bytes"
	"io"
	"regexp"
	"slices"

	"batchplan/xlsx/internal/archive"
)

var selectedTab = regexp.MustCompile(`<(?:[\w.-]+:)?sheetView\s(?:[^>]*\s)?tabSelected\s*=\s*["'](1|true)`)

// deselect turns tabSelected off in the host's sheets, and is the one change to
// a part of the planner's. Left on while another sheet is shown, it makes Excel
// open the two as a group, and whatever is typed into one overwrites the other.
func (s *splicer) deselect() error {
	for _, sheet := range s.host.Sheets {
		if s.host.File(sheet.Part) == nil || s.dropped.has(sheet.Part) {
			continue
		}
		var selected bool
		if err := s.withHead(sheet.Part, func(head []byte, _ io.Reader) error {
			selected = !bytes.Equal(unselected(head), head)
			return nil
		}); err != nil {
			return err
		}
		if !selected {
			continue
		}
		s.dropped.add(sheet.Part)
		s.written = append(s.written, part{name: sheet.Part, verbatim: true, write: func(w io.Writer) error {
			return s.withHead(sheet.Part, func(head []byte, rest io.Reader) error {
				if _, err := w.Write(unselected(head)); err != nil {
					return err
				}
				return copyAll(w, rest)
			})
		}})
	}
	return nil
}

// unselected returns the start of a sheet with the flag off, in the sheet's own encoding.
func unselected(head []byte) []byte {
	width, low := 1, 0 // the bytes of a character, and which of them holds an ASCII one
	switch {
	case bytes.HasPrefix(head, []byte("\xFF\xFE")):
		width = 2
	case bytes.HasPrefix(head, []byte("\xFE\xFF")):
		width, low = 2, 1
	}
	narrow := make([]byte, len(head)/width)
	for i := range narrow {
		narrow[i] = head[width*i+low]
	}
	zero := make([]byte, width)
	zero[low] = '0'
	for _, match := range slices.Backward(selectedTab.FindAllSubmatchIndex(narrow, -1)) {
		head = slices.Concat(head[:width*match[2]], zero, head[width*match[3]:])
	}
	return head
}

// withHead hands use the start of a sheet's bytes, where its views are, and the rest.
func (s *splicer) withHead(part string, use func(head []byte, rest io.Reader) error) error {
	const headSize = 16 << 10
	r, err := s.host.File(part).Open()
	if err != nil {
		return archive.Damaged(part, err)
	}
	defer func() { _ = r.Close() }()
	head, err := io.ReadAll(io.LimitReader(r, headSize))
	if err == nil {
		err = use(head, r)
	}
	if err != nil {
		return archive.Damaged(part, err)
	}
	return nil
}
