package delimited

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"

	"batchplan/xlsx/internal/read/value"
)

// Encoding is a way to store text as bytes.
type Encoding struct {
	Name   string // as --encoding takes it
	Region string // in a planner's words; empty for Unicode

	codec     encoding.Encoding
	languages []language // of a code page with one byte for each letter
	common    [][2]byte  // of one with two: the ranges of first bytes of its everyday characters
	rare      bool       // it counts only where it fits better than all others
}

func (e Encoding) String() string {
	if e.Region == "" {
		return e.Name
	}
	return e.Region + " (" + e.Name + ")"
}

func (e Encoding) decode(data []byte) string {
	text, _ := e.codec.NewDecoder().Bytes(data) // a decoder replaces what it cannot read
	return string(text)
}

var codePages = []Encoding{
	{Name: "windows-1252", Region: "Western European", codec: charmap.Windows1252, languages: western},
	{Name: "windows-1250", Region: "Central European", codec: charmap.Windows1250, languages: central},
	{Name: "windows-1254", Region: "Turkish", codec: charmap.Windows1254, languages: turkish},
	{Name: "windows-1251", Region: "Cyrillic", codec: charmap.Windows1251, languages: cyrillic},
	{Name: "shift_jis", Region: "Japanese", codec: japanese.ShiftJIS, common: [][2]byte{{0x81, 0x83}, {0x88, 0x98}}},
	{Name: "gbk", Region: "Simplified Chinese", codec: simplifiedchinese.GBK, common: [][2]byte{{0xA1, 0xA3}, {0xB0, 0xD7}}},
	{Name: "big5", Region: "Traditional Chinese", codec: traditionalchinese.Big5, common: [][2]byte{{0xA1, 0xA1}, {0xA4, 0xC5}}},
	{Name: "euc-kr", Region: "Korean", codec: korean.EUCKR, common: [][2]byte{{0xA1, 0xA3}, {0xB0, 0xC8}}},
	{Name: "windows-1253", Region: "Greek", codec: charmap.Windows1253, languages: greek},
	{Name: "windows-1257", Region: "Baltic", codec: charmap.Windows1257, languages: baltic, rare: true},
	{Name: "cp850", Region: "Western European, DOS", codec: charmap.CodePage850, languages: western, rare: true},
	{Name: "macintosh", Region: "Western European, Mac", codec: charmap.Macintosh, languages: western, rare: true},
}

// EncodingNamed returns the encoding with a name such as "windows-1250", "1250" or "Central European".
func EncodingNamed(name string) (Encoding, error) {
	key := value.Key(name)
	for _, e := range codePages {
		if own := value.Key(e.Name); key == own || key == value.Key(e.Region) || key == value.Key(e.String()) || key == strings.TrimLeft(own, "cdinopsw") && value.IsDigits(key) {
			return e, nil
		}
	}
	codec, err := htmlindex.Get(name)
	if err != nil || codec == encoding.Replacement {
		return Encoding{}, errors.New("is not an encoding that batchplan knows")
	}
	name, _ = htmlindex.Name(codec)
	return Encoding{Name: name, codec: codec}, nil
}

// wideEncoding knows UTF-16 by its byte-order mark, or by the zero halves of its separators and digits.
func wideEncoding(data []byte) (Encoding, bool) {
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch often := len(head) / 8; {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), zeros[1] > often && zeros[1] > 4*zeros[0]:
		return Encoding{Name: "UTF-16", codec: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}, true
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), zeros[0] > often && zeros[0] > 4*zeros[1]:
		return Encoding{Name: "UTF-16", codec: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}, true
	}
	return Encoding{}, false
}

func (f *File) decode(data []byte, named string) (text string, err error) {
	wide, isWide := wideEncoding(data)
	switch {
	case isWide:
		f.Encoding = wide
	case utf8.Valid(data):
		f.Encoding = Encoding{Name: "UTF-8"}
		return string(data), nil
	case bytes.HasPrefix(data, []byte("\uFEFF")):
		f.Encoding = Encoding{Name: "UTF-8", codec: unicode.UTF8}
	case named != "":
		f.Encoding, err = EncodingNamed(named)
	default:
		f.Encoding, f.Sample, err = guess(data)
	}
	if err != nil {
		return "", err
	}
	text = f.Encoding.decode(data)
	if bad := strings.IndexRune(text, utf8.RuneError); bad >= 0 && !isWide {
		return "", fmt.Errorf("line %d has bytes that are no text in %s; export the file again, or name its encoding with --encoding",
			1+strings.Count(text[:bad], "\n"), f.Encoding)
	}
	return text, nil
}

// reading is a text as one code page has it.
type reading struct {
	Encoding
	words   []string // those that are not plain ASCII
	headers int      // how many are known
	odd     int      // how many bytes stand where its languages would not have them
}

// guess returns the code page in which most headers are known, and then fewest
// letters are odd. Where that leaves readings that differ, its error asks.
func guess(data []byte) (e Encoding, sample string, err error) {
	lines, size := unplainLines(data)
	var readings []reading
	for _, e := range codePages {
		text := e.decode(lines)
		if !strings.ContainsFunc(text, func(r rune) bool { return r == utf8.RuneError || r >= 0x80 && r < 0xA0 }) {
			readings = append(readings, reading{e, unplainWords(text), bestFit(text, 0).known, e.oddBytes(lines, text)})
		}
	}
	rank := func(a, b reading) int { return slices.Compare([]int{b.headers, a.odd}, []int{a.headers, b.odd}) }
	slices.SortStableFunc(readings, rank)
	best := readings[0] // the DOS code page reads any bytes
	told := 3*best.odd <= size || best.headers > readings[len(readings)-1].headers
	rivals := []reading{best}
	for _, r := range readings[1:] {
		same := slices.ContainsFunc(rivals, func(other reading) bool { return slices.Equal(r.words, other.words) })
		if !same && (!told || rank(best, r) == 0 && (!r.rare || best.rare)) {
			rivals = append(rivals, r)
		}
	}
	if len(rivals) > 1 {
		return e, "", question(rivals[:min(len(rivals), 4)])
	}
	return best.Encoding, best.words[0], nil
}

// unplainLines returns the first lines that are not plain ASCII, and how many of their bytes are not.
func unplainLines(data []byte) (lines []byte, size int) {
	for line := range bytes.FieldsFuncSeq(data, func(r rune) bool { return r == '\n' || r == '\r' }) {
		high := 0
		for _, b := range line {
			high += int(b >> 7)
		}
		if high > 0 && len(lines) < sampleSize {
			lines, size = append(append(lines, line...), '\n'), size+high
		}
	}
	return lines, size
}

func question(rivals []reading) error {
	at := 0
	for at+1 < min(len(rivals[0].words), len(rivals[1].words)) && rivals[0].words[at] == rivals[1].words[at] {
		at++
	}
	var choices []string
	for _, r := range rivals {
		choices = append(choices, fmt.Sprintf("%s in %s", value.Quote(r.words[min(at, len(r.words)-1)]), r.Encoding))
	}
	return fmt.Errorf(`the file does not say how its letters are stored, and one word reads %s; name the right one, as in --encoding %s `+
		`or as "Text encoding" on the Settings sheet of the plant workbook, or save the file from Excel as "CSV UTF-8"`, strings.Join(choices, ", or "), rivals[0].Name)
}
