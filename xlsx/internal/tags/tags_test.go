package tags

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// standardTags returns the tags that encoding/xml finds, if the text is XML without a document type.
func standardTags(text string) (tags []string, ok bool) {
	d := xml.NewDecoder(strings.NewReader(text))
	for {
		token, err := d.Token()
		if err != nil {
			return tags, errors.Is(err, io.EOF) && len(tags) > 0
		}
		switch token := token.(type) {
		case xml.StartElement:
			tags = append(tags, token.Name.Local)
		case xml.EndElement:
			tags = append(tags, "/"+token.Name.Local)
		case xml.Directive:
			return nil, false
		}
	}
}

func FuzzScannerAgreesWithEncodingXML(f *testing.F) {
	f.Add(`<?xml version="1.0"?><x:a b='>"'><!-- <c> --><c r = "A1"/><t>&lt;<![CDATA[</t>]]></t></x:a>`)
	f.Fuzz(func(t *testing.T, text string) {
		var tags []string
		s := NewScanner(strings.NewReader(text))
		for s.Next() {
			tags = append(tags, map[bool]string{true: "/"}[s.Closing()]+string(s.Name()))
		}
		want, ok := standardTags(text)
		// encoding/xml lets a name begin or end with a colon, which namespaces forbid.
		if ok && !strings.Contains(strings.Join(want, ""), ":") && (s.Err() != nil || !slices.Equal(tags, want)) {
			t.Errorf("got %q, %v, want %q", tags, s.Err(), want)
		}
	})
}

func TestTheEndOfTheBufferMayFallAnywhere(t *testing.T) {
	const cell = `<x:c ref="no" r = 'A>1'` + "\n" + `s="2"><t>a&amp;<!-- > -->b<![CDATA[<&>]]>_x000A_</t><rPh><t>no</t></rPh></x:c>`
	for padding := firstBuffer - len(cell) - 8; padding < firstBuffer; padding++ {
		s := NewScanner(iotest.OneByteReader(strings.NewReader("<a>" + strings.Repeat(" ", padding) + cell + "</a>\n")))
		s.Next()
		s.Next()
		got := []string{string(s.Name()), string(s.Attribute("r")), string(s.Attribute("s")), s.RichText("c")}
		if want := []string{"c", "A>1", "2", "a&b<&>\n"}; !slices.Equal(got, want) || !s.Next() || s.Next() || s.Err() != nil {
			t.Fatalf("after %d spaces: got %q, %v, want %q", padding, got, s.Err(), want)
		}
	}
}

func TestDamageIsReported(t *testing.T) {
	for text, want := range map[string]string{
		"": "ends too early", "<a><b/>": "ends too early", "<a/><b": "ends too early", "<a><!-- </a>": "ends too early",
		"<ab></b>": "out of turn", "</a>": "out of turn", `<a b="<"/>`: "broken tag", "<a <b/>": "broken tag", "<>": "broken tag", "<a></a/>": "broken tag",
		"<a>" + strings.Repeat("x", 3*maxToken): "impossible length",
	} {
		s := NewScanner(strings.NewReader(text))
		for s.Next() {
			continue
		}
		if s.Err() == nil || !strings.Contains(s.Err().Error(), want) {
			t.Errorf("%.20q: got %v, want %q", text, s.Err(), want)
		}
	}
}
