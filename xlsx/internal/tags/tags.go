// Package tags walks the tags of an XML part, and fails unless they nest and
// close. It copies and allocates nothing per tag, which makes it many times
// faster than encoding/xml on a sheet of a million rows.
package tags

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"slices"
)

const (
	maxToken = 16 << 20 // far above the 32,767 characters that a cell can hold
	// The buffer starts small, for a workbook of many small parts, and doubles up to this.
	firstBuffer, usualBuffer = 2 << 10, 64 << 10
)

var errBrokenTag = errors.New("it holds a broken tag")

// Scanner stands on one tag at a time. An empty element counts as a start tag
// and an end tag. The bytes that it returns hold until the next tag.
type Scanner struct {
	in     io.Reader
	inErr  error
	buffer []byte
	used   int // the bytes of buffer that are scanned
	err    error

	name       span // without its prefix
	attributes []attribute
	before     span   // the text before the tag, or the last piece of it
	joined     []byte // all that text, if a comment or a CDATA section divides it

	open                    []byte // the names of the open elements, each after a "<"
	closing, empty, started bool
}

// span is a place in the buffer.
type span struct{ from, to int }

type attribute struct{ name, value span }

// NewScanner returns a scanner that stands before the first tag of UTF-8 text.
func NewScanner(r io.Reader) *Scanner { return &Scanner{in: r} }

// Err returns why Next has returned false; nil at the proper end of the part.
func (s *Scanner) Err() error { return s.err }

// Name returns the name of the tag, without its prefix.
func (s *Scanner) Name() []byte { return s.bytes(s.name) }

// Is reports whether the tag has a name, whatever its prefix.
func (s *Scanner) Is(name string) bool { return string(s.Name()) == name }

// Closing reports whether the tag is an end tag, or the end of an empty element.
func (s *Scanner) Closing() bool { return s.closing }

// Empty reports whether the tag starts an element such as <c/>, which holds nothing.
func (s *Scanner) Empty() bool { return s.empty }

// Attribute returns the value of one of the tag's attributes, still escaped, or nil.
func (s *Scanner) Attribute(name string) []byte {
	for _, a := range s.attributes {
		if a.name.to-a.name.from == len(name) && string(s.bytes(a.name)) == name {
			return s.bytes(a.value)
		}
	}
	return nil
}

// IsSet reports whether an attribute is true.
func (s *Scanner) IsSet(name string) bool {
	value := s.Attribute(name)
	return string(value) == "1" || string(value) == "true"
}

// Before returns the text before the tag, still escaped.
func (s *Scanner) Before() []byte {
	if len(s.joined) > 0 {
		return s.joined
	}
	return s.bytes(s.before)
}

func (s *Scanner) bytes(place span) []byte { return s.buffer[place.from:place.to] }

// Next moves to the next tag, and reports whether there is one.
func (s *Scanner) Next() bool {
	s.before, s.joined = span{}, s.joined[:0]
	if s.empty {
		s.empty, s.closing = false, true
		return true
	}
	for s.err == nil {
		start := s.used
		if start < len(s.buffer) && s.buffer[start] != '<' {
			start += max(0, bytes.IndexByte(s.buffer[start:], '<'))
		}
		switch {
		case start+1 >= len(s.buffer) || s.buffer[start] != '<':
		case s.buffer[start+1] == '!' || s.buffer[start+1] == '?':
			if s.passOver(start) {
				continue
			}
		case s.readTag(start):
			return s.err == nil
		}
		if !s.readMore() {
			break
		}
	}
	return false
}

// readMore drops the scanned bytes and adds new ones. It reports whether there may be any.
func (s *Scanner) readMore() bool {
	rest := s.buffer[s.used:]
	switch {
	case len(rest)+len(s.joined) > maxToken:
		s.err = errors.New("it holds a text of impossible length")
	case s.inErr == nil:
		size := max(firstBuffer, min(2*cap(s.buffer), usualBuffer), 2*len(rest))
		s.name, s.attributes, s.used = span{}, s.attributes[:0], 0
		s.buffer = append(slices.Grow(s.buffer[:0], size), rest...)
		for len(s.buffer) < cap(s.buffer) && s.inErr == nil {
			var n int
			n, s.inErr = s.in.Read(s.buffer[len(s.buffer):cap(s.buffer)])
			s.buffer = s.buffer[:len(s.buffer)+n]
		}
		return true
	case !errors.Is(s.inErr, io.EOF):
		s.err = s.inErr
	case !s.started || len(s.open) > 0 || bytes.IndexByte(rest, '<') >= 0:
		s.err = errors.New("it ends too early")
	}
	return false
}

// passOver reads a comment, a CDATA section or a declaration, if the buffer holds all of it.
func (s *Scanner) passOver(start int) bool {
	rest, opener, closer := s.buffer[start:], "<!", ">"
	switch {
	case rest[1] == '?':
		opener, closer = "<?", "?>"
	case bytes.HasPrefix(rest, []byte("<!--")):
		opener, closer = "<!--", "-->"
	case bytes.HasPrefix(rest, []byte("<![CDATA[")):
		opener, closer = "<![CDATA[", "]]>"
	}
	content, after, whole := bytes.Cut(rest[len(opener):], []byte(closer))
	if !whole {
		return false
	}
	s.joined = append(s.joined, s.buffer[s.used:start]...)
	if closer == "]]>" {
		s.joined = append(s.joined, html.EscapeString(string(content))...)
	}
	s.used = len(s.buffer) - len(after)
	return true
}

// endsName marks the bytes at which the name of a tag, or its prefix, ends.
var endsName = func() (ends [256]bool) {
	for c := range ends {
		ends[c] = c <= ' ' || c == '/' || c == '>' || c == '<' || c == ':'
	}
	return ends
}()

// readTag reads a tag, if the buffer holds all of it.
func (s *Scanner) readTag(start int) bool {
	b, first := s.buffer, start+1
	closing := b[first] == '/'
	if closing {
		first++
	}
	name := span{first, first}
	for ; name.to < len(b); name.to++ {
		if c := b[name.to]; endsName[c] {
			if c != ':' {
				break
			}
			name.from = name.to + 1
		}
	}
	end := s.readAttributes(name.to)
	if end == len(b) {
		return false
	}
	if s.before = (span{s.used, start}); len(s.joined) > 0 {
		s.joined = append(s.joined, s.bytes(s.before)...)
	}
	s.name, s.used, s.started = name, end+1, true
	s.closing, s.empty = closing, b[end-1] == '/'
	switch {
	case b[end] == '<' || name.to == first || s.closing && s.empty:
		s.err, s.empty = errBrokenTag, false
	case !s.empty:
		s.nest(b[first:name.to])
	}
	return true
}

// readAttributes returns the place of the ">" that ends the tag, of a "<" that breaks it, or of the buffer's end.
func (s *Scanner) readAttributes(i int) int {
	b := s.buffer
	s.attributes = s.attributes[:0]
	for name := (span{i, i}); i < len(b); i++ {
		switch c := b[i]; {
		case c > '>':
		case c == '>' || c == '<':
			return i
		case c <= ' ' || c == '=':
			if name.to == name.from && i == name.from {
				name = span{i + 1, i + 1}
			} else if name.to == name.from {
				name.to = i
			}
		case c == '"' || c == '\'':
			from := i + 1
			for i = from; i < len(b) && b[i] != c && b[i] != '<'; {
				i++
			}
			if i == len(b) || b[i] == '<' {
				return i
			}
			s.attributes = append(s.attributes, attribute{name, span{from, i}})
			name = span{i + 1, i + 1}
		}
	}
	return i
}

func (s *Scanner) nest(name []byte) {
	last := len(s.open) - len(name) - 1
	switch {
	case s.closing && (last < 0 || s.open[last] != '<' || !bytes.Equal(s.open[last+1:], name)):
		s.err = fmt.Errorf("it closes %.40q out of turn", name)
	case s.closing:
		s.open = s.open[:last]
	case len(s.open) > maxToken:
		s.err = errors.New("it nests too deeply")
	default:
		s.open = append(append(s.open, '<'), name...)
	}
}
