package grid

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

// maxToken is far above the 32,767 characters that a cell can hold.
const maxToken = 16 << 20

// scanner walks the tags of an XML part, and fails unless they nest and
// close. It allocates nothing per tag, which makes it several times faster
// than encoding/xml on a sheet of a million cells.
type scanner struct {
	in  *bufio.Reader
	err error

	name    []byte // of the current tag, without its prefix
	closing bool   // the current tag is an end tag, or the end of an empty element

	tag, attributes []byte
	before          []byte // the text before the current tag, still escaped
	open            []byte // the names of the open elements, each after a "<"
	empty, started  bool
}

func newScanner(r io.Reader) *scanner { return &scanner{in: bufio.NewReader(r)} }

// next moves to the next tag. When it returns false, err tells why.
func (s *scanner) next() bool {
	s.before = s.before[:0]
	if s.empty {
		s.empty, s.closing = false, true
		return true
	}
	for s.err == nil {
		s.before = s.readThrough(s.before, '<')
		if errors.Is(s.err, io.EOF) && s.started && len(s.open) == 0 {
			s.err = nil
			return false
		}
		s.before = bytes.TrimSuffix(s.before, []byte("<"))
		s.tag = s.readThrough(s.tag[:0], '>')
		for s.err == nil && !isWhole(s.tag) {
			s.tag = s.readThrough(s.tag, '>')
		}
		if s.err != nil {
			break
		}
		if data, ok := bytes.CutPrefix(s.tag, []byte("![CDATA[")); ok {
			s.before = append(s.before, html.EscapeString(string(data[:len(data)-len("]]>")]))...)
		} else if s.tag[0] != '!' && s.tag[0] != '?' {
			return s.enter(s.tag[:len(s.tag)-1])
		}
	}
	if errors.Is(s.err, io.EOF) {
		s.err = errors.New("it ends too early")
	}
	return false
}

func (s *scanner) readThrough(to []byte, last byte) []byte {
	for s.err == nil {
		chunk, err := s.in.ReadSlice(last)
		to = append(to, chunk...)
		if len(to) > maxToken {
			err = errors.New("it holds a text of impossible length")
		}
		if err == nil {
			break
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			s.err = err
		}
	}
	return to
}

// isWhole reports whether the ">" that tag ends with really closes it.
func isWhole(tag []byte) bool {
	switch {
	case bytes.HasPrefix(tag, []byte("![CDATA[")):
		return bytes.HasSuffix(tag, []byte("]]>"))
	case bytes.HasPrefix(tag, []byte("!--")):
		return bytes.HasSuffix(tag, []byte("-->"))
	case tag[0] == '?':
		return bytes.HasSuffix(tag, []byte("?>"))
	}
	var quote byte
	for _, c := range tag {
		switch {
		case c == '<': // never part of a tag; enter reports it
			return true
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		}
	}
	return quote == 0
}

func (s *scanner) enter(tag []byte) bool {
	tag, s.closing = bytes.CutPrefix(tag, []byte("/"))
	tag, s.empty = bytes.CutSuffix(tag, []byte("/"))
	end := 0
	for end < len(tag) && tag[end] > ' ' {
		end++
	}
	name := tag[:end]
	s.name, s.attributes = name[bytes.IndexByte(name, ':')+1:], tag[end:]
	switch {
	case end == 0 || bytes.IndexByte(tag, '<') >= 0 || s.closing && s.empty:
		s.err = errors.New("it holds a broken tag")
	case s.closing:
		last := bytes.LastIndexByte(s.open, '<')
		if last < 0 || !bytes.Equal(s.open[last+1:], name) {
			s.err = fmt.Errorf("it closes %.40q out of turn", name)
			break
		}
		s.open = s.open[:last]
	case len(s.open) > maxToken:
		s.err = errors.New("it nests too deeply")
	case !s.empty:
		s.open = append(append(s.open, '<'), name...)
	}
	s.started = true
	return s.err == nil
}

// attribute returns the value of an attribute of the current tag, still
// escaped, or nil. It holds until the next tag.
func (s *scanner) attribute(name string) []byte {
	for rest := s.attributes; ; {
		equals := bytes.IndexByte(rest, '=')
		if equals < 0 {
			return nil
		}
		key := bytes.TrimSpace(rest[:equals])
		if rest = bytes.TrimSpace(rest[equals+1:]); len(rest) == 0 {
			return nil
		}
		end := bytes.IndexByte(rest[1:], rest[0])
		if end < 0 {
			return nil
		}
		if string(key) == name {
			return rest[1 : 1+end]
		}
		rest = rest[2+end:]
	}
}

func (s *scanner) isSet(name string) bool {
	value := string(s.attribute(name))
	return value == "1" || value == "true"
}

// escapes matches how Excel stores characters that XML cannot hold.
var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// text returns the text before the current tag.
func (s *scanner) text() string {
	text := strings.ToValidUTF8(html.UnescapeString(string(s.before)), "\uFFFD")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// richText joins the runs of text up to the end of the named element, without
// their phonetic readings.
func (s *scanner) richText(element string) string {
	var runs strings.Builder
	phonetic := false
	for s.next() && string(s.name) != element {
		switch {
		case string(s.name) == "rPh":
			phonetic = !s.closing
		case string(s.name) == "t" && s.closing && !phonetic:
			runs.WriteString(s.text())
		}
	}
	return runs.String()
}
