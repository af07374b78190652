package splice

import (
	"io"
	"regexp"

	"batchplan/xlsx/internal/archive"
)

var selectedTab = regexp.MustCompile(`(<(?:[\w.-]+:)?sheetView\s(?:[^>]*\s)?tabSelected\s*=\s*["'])(?:1|true)`)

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
			selected = selectedTab.Match(head)
			return nil
		}); err != nil {
			return err
		}
		if !selected {
			continue
		}
		s.dropped.add(sheet.Part)
		s.written = append(s.written, part{sheet.Part, func(w io.Writer) error {
			return s.withHead(sheet.Part, func(head []byte, rest io.Reader) error {
				if _, err := w.Write(selectedTab.ReplaceAll(head, []byte("${1}0"))); err != nil {
					return err
				}
				return copyAll(w, rest)
			})
		}})
	}
	return nil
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
