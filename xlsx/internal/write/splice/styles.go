package splice

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"
)

const (
	firstCustomFormat = 164   // lower ids are built into Excel
	maxCellStyles     = 65000 // Excel repairs a file with more
)

var stylesSchema = []string{"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs"}

// mergeStyles appends the guest's styles to the host's, whose ids stay as they
// are. An equal style is used again, so that re-runs add nothing.
func (s *splicer) mergeStyles() error {
	guestDoc, err := parse(s.Guest, "xl/styles.xml")
	if err != nil {
		return err
	}
	guest := guestDoc.Root()
	host, err := s.hostStyles(guest)
	if err != nil {
		return err
	}
	formats := mergeFormats(host, guest)
	fonts, fills, borders := openList(host, guest, "fonts", 1), openList(host, guest, "fills", 2), openList(host, guest, "borders", 1)
	openList(host, guest, "cellStyleXfs", 1)
	cells := openList(host, guest, "cellXfs", 1)
	for _, original := range cells.guest {
		xf := original.Copy()
		for attribute, list := range map[string]*styleList{"fontId": fonts, "fillId": fills, "borderId": borders} {
			if id := intAttr(xf, attribute); id >= 0 {
				setInt(xf, attribute, list.place(list.guest[id]))
			}
		}
		if id, ok := formats[intAttr(xf, "numFmtId")]; ok {
			setInt(xf, "numFmtId", id)
		}
		s.styleIDs = append(s.styleIDs, cells.place(xf))
	}
	if cells.count > maxCellStyles {
		return errors.New("the workbook has as many cell formats as Excel can hold; copy the orders, customers and settings into a new workbook")
	}
	return nil
}

// hostStyles returns the root of the host's styles, which some exporters leave out.
func (s *splicer) hostStyles(guest *etree.Element) (*etree.Element, error) {
	parts, err := s.host.Related(s.host.WorkbookPart, "styles")
	if err != nil {
		return nil, err
	}
	doc := etree.NewDocument()
	doc.CreateElement("styleSheet").CreateAttr("xmlns", guest.NamespaceURI())
	const stylesType = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"
	if len(parts) == 0 {
		parts = []string{s.newPart("xl/styles.xml", stylesType)}
		s.link("styles", parts[0])
	} else if f := s.host.File(parts[0]); f != nil && f.UncompressedSize64 > 0 {
		if doc, err = parse(s.host, parts[0]); err != nil {
			return nil, err
		}
	} else if contentType(s.types, parts[0]) != stylesType {
		add(s.types.Root(), "Override", "PartName", "/"+parts[0], "ContentType", stylesType)
	}
	s.rewrite(parts[0], doc)
	return doc.Root(), nil
}

// mergeFormats returns the host's id for each custom number format of the guest.
func mergeFormats(host, guest *etree.Element) map[int]int {
	next := firstCustomFormat
	for _, e := range host.FindElements(".//numFmt") { // those of conditional formats too
		next = max(next, intAttr(e, "numFmtId")+1)
	}
	known := map[string]int{}
	for _, e := range host.FindElements("numFmts/numFmt") {
		known[e.SelectAttrValue("formatCode", "")] = intAttr(e, "numFmtId")
	}
	ids := map[int]int{}
	for _, e := range guest.FindElements("numFmts/numFmt") {
		code := e.SelectAttrValue("formatCode", "")
		if _, ok := known[code]; !ok {
			list := ensure(host, "numFmts", stylesSchema)
			add(list, "numFmt", "numFmtId", strconv.Itoa(next), "formatCode", code)
			setInt(list, "count", len(list.ChildElements()))
			known[code] = next
			next++
		}
		ids[intAttr(e, "numFmtId")] = known[code]
	}
	return ids
}

// styleList is one of the host's lists of fonts, fills and so on.
type styleList struct {
	list  *etree.Element
	count int
	ids   map[string]int // by describe
	guest []*etree.Element
}

// openList fills a list up with the entries that Excel reserves at its start:
// one of ours there would style every plain cell of the planner's.
func openList(host, guest *etree.Element, tag string, reserved int) *styleList {
	l := &styleList{list: ensure(host, tag, stylesSchema), ids: map[string]int{}, guest: guest.SelectElement(tag).ChildElements()}
	for n := len(l.list.ChildElements()); n < reserved; n++ {
		adopt(l.list, l.guest[n])
	}
	for _, e := range l.list.ChildElements() {
		l.ids[describe(e)] = l.count
		l.count++
	}
	setInt(l.list, "count", l.count)
	return l
}

// place returns the id of an entry, which it adds if there is no equal one.
func (l *styleList) place(e *etree.Element) int {
	key := describe(e)
	if _, ok := l.ids[key]; !ok {
		adopt(l.list, e)
		l.ids[key] = l.count
		l.count++
		setInt(l.list, "count", l.count)
	}
	return l.ids[key]
}

// describe returns the same text for elements that differ only in prefixes and order.
func describe(e *etree.Element) string {
	var items []string
	for _, a := range e.Attr {
		items = append(items, a.Key+"="+a.Value)
	}
	for _, child := range e.ChildElements() {
		items = append(items, describe(child))
	}
	slices.Sort(items)
	return e.Tag + "(" + strings.Join(items, " ") + ")"
}

// restyle copies a sheet of the guest with the host's style ids. In text every
// quote is escaped, so ` s="` can only be the style of a cell.
func (s *splicer) restyle(w io.Writer, r io.Reader) error {
	const chunkSize, largestCell = 32 << 10, 1 << 20
	attribute := []byte(` s="`)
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
			if err != nil || id >= len(s.styleIDs) {
				return fmt.Errorf("internal error, no workbook written: unknown style %q", rest[:end])
			}
			out = strconv.AppendInt(append(append(out, before...), attribute...), int64(s.styleIDs[id]), 10)
			rest = rest[end:]
		}
		out = append(out, before...)
		if _, err := w.Write(out); err != nil {
			return err
		}
	}
	return chunks.Err()
}
