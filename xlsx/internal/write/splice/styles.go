package splice

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"batchplan/xlsx/internal/archive"
)

const (
	firstCustomFormat = 164   // lower ids are built into Excel
	maxCellStyles     = 65000 // Excel repairs a file with more
)

var stylesSchema = []string{"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"}

// styles are the host's, whose ids stay as they are while donors' are appended.
// An equal style is used again, so that re-runs add nothing.
type styles struct {
	root       *etree.Element
	lists      map[string]*styleList // by their tags
	formats    map[string]int        // the custom number formats, by their codes
	nextFormat int
}

func (s *splicer) openStyles() error {
	guest, err := stylesOf(s.Guest)
	if err != nil {
		return err
	}
	root, err := s.hostStyles(guest)
	if err != nil {
		return err
	}
	s.styles = &styles{root: root, lists: map[string]*styleList{}, formats: map[string]int{}, nextFormat: firstCustomFormat}
	// Excel reserves the first entries: one of ours there would style every plain cell of the planner's.
	for tag, reserved := range map[string]int{"fonts": 1, "fills": 2, "borders": 1, "cellStyleXfs": 1, "cellXfs": 1} {
		list := ensure(root, tag, stylesSchema)
		for n := len(list.ChildElements()); n < reserved; n++ {
			adopt(list, guest.SelectElement(tag).ChildElements()[n])
		}
		s.styles.list(tag)
	}
	for _, e := range root.FindElements(".//numFmt") { // those of conditional formats too
		s.styles.nextFormat = max(s.styles.nextFormat, intAttr(e, "numFmtId")+1)
	}
	for _, e := range root.FindElements("numFmts/numFmt") {
		s.styles.formats[e.SelectAttrValue("formatCode", "")] = intAttr(e, "numFmtId")
	}
	return nil
}

func (s *splicer) checkStyles() error {
	if s.styles.list("cellXfs").count > maxCellStyles {
		return errors.New("the workbook has as many cell formats as Excel can hold; copy the orders, customers and settings into a new workbook")
	}
	return nil
}

// stylesOf returns the root of a donor's styles.
func stylesOf(a *archive.Archive) (*etree.Element, error) {
	parts, err := a.Related(a.WorkbookPart, "styles")
	if err != nil || len(parts) == 0 {
		return etree.NewElement("styleSheet"), err
	}
	doc, err := parse(a, parts[0])
	return doc.Root(), err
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
	} else if contentTypes(s.types).of(parts[0]) != stylesType {
		add(s.types.Root(), "Override", "PartName", "/"+parts[0], "ContentType", stylesType)
	}
	s.rewrite(parts[0], doc)
	return doc.Root(), nil
}

// format returns the host's id for a custom number format.
func (s *styles) format(code string) int {
	if _, ok := s.formats[code]; !ok {
		list := ensure(s.root, "numFmts", stylesSchema)
		add(list, "numFmt", "numFmtId", strconv.Itoa(s.nextFormat), "formatCode", code)
		setInt(list, "count", len(list.ChildElements()))
		s.formats[code] = s.nextFormat
		s.nextFormat++
	}
	return s.formats[code]
}

// styleList is one of the host's lists of fonts, fills and so on.
type styleList struct {
	list  *etree.Element
	count int
	ids   map[string]int // by describe
}

func (s *styles) list(tag string) *styleList {
	if s.lists[tag] == nil {
		l := &styleList{list: ensure(s.root, tag, stylesSchema), ids: map[string]int{}}
		for _, e := range l.list.ChildElements() {
			l.ids[describe(e)] = l.count
			l.count++
		}
		setInt(l.list, "count", l.count)
		s.lists[tag] = l
	}
	return s.lists[tag]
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

// styleMap gives the host's id for each style of a donor, which it adds when it is first asked for.
type styleMap struct {
	host    *styles
	entries map[string][]*etree.Element // the donor's lists, by their tags
	formats map[int]string
	ids     map[*etree.Element]int
}

func (s *styles) mapFrom(donor *archive.Archive) (*styleMap, error) {
	root, err := stylesOf(donor)
	if err != nil {
		return nil, err
	}
	m := &styleMap{host: s, entries: map[string][]*etree.Element{}, formats: map[int]string{}, ids: map[*etree.Element]int{}}
	for _, list := range root.ChildElements() {
		m.entries[list.Tag] = list.ChildElements()
	}
	for _, e := range m.entries["numFmts"] {
		m.formats[intAttr(e, "numFmtId")] = e.SelectAttrValue("formatCode", "")
	}
	return m, nil
}

// id returns the host's id for an entry of one of the donor's lists.
func (m *styleMap) id(list string, old int) int {
	if old < 0 || old >= len(m.entries[list]) {
		return 0
	}
	original := m.entries[list][old]
	if id, ok := m.ids[original]; ok {
		return id
	}
	e := plain(original)
	if list == "cellXfs" {
		for _, link := range [][2]string{{"fontId", "fonts"}, {"fillId", "fills"}, {"borderId", "borders"}} {
			if id := intAttr(e, link[0]); id >= 0 {
				setInt(e, link[0], m.id(link[1], id))
			}
		}
		if code, ok := m.formats[intAttr(e, "numFmtId")]; ok {
			setInt(e, "numFmtId", m.host.format(code))
		}
		setInt(e, "xfId", 0) // a cell's style holds all of its look, without the named style that it stems from
	} else if format := e.SelectElement("numFmt"); format != nil {
		setInt(format, "numFmtId", m.host.format(format.SelectAttrValue("formatCode", "")))
	}
	m.ids[original] = m.host.list(list).place(e)
	return m.ids[original]
}

// plain returns a copy of a style without the extensions that need namespaces and parts of their own.
func plain(e *etree.Element) *etree.Element {
	if fallback := e.FindElement("Fallback/*"); fallback != nil {
		e = fallback
	}
	e = e.Copy()
	e.Attr = slices.DeleteFunc(e.Attr, func(a etree.Attr) bool { return a.Space != "" || a.Key == "xmlns" })
	removeIf(e, func(child *etree.Element) bool { return child.Tag == "extLst" })
	return e
}
